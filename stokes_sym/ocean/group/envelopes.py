"""What the mean flow needs to know of an envelope A, and the Gaussian one."""

import math
from functools import cache
from typing import Any, Protocol, TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_REACH, _BAND = 6.0, 12.5  # in units of σ and 1/σ: A² and its spectrum are below rounding there


class GroupEnvelope(Protocol):
    """A real envelope. Each pair holds a value along x and one along y.

    `length` and `width` are the σ of the Gaussian whose A² has the same spread; the width is inf in
    two dimensions. A² is negligible past `reach` from the `centre`, and its spectrum past `band`.
    """

    amplitude: float
    length: float
    width: float
    centre: tuple[float, float]
    reach: tuple[float, float]
    band: tuple[float, float]

    def square(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return A² and its derivative by x."""

    def passage(self, y: Array) -> Array:
        """Return the integral of A² over x."""

    def spectrum(self, kx: Array, ky: Array) -> Array:
        """Return ∬ A² exp(−i kx x − i ky y) about the centre, with a row for each kx."""


@cache
def gaussian_spectrum(is_plane: bool) -> sp.Expr:
    """Return the Fourier transform of A², for A = amplitude exp(−x²/2 length² − y²/2 width²)."""
    amplitude, length, width = sp.symbols("amplitude length width", positive=True)
    kx, ky = sp.symbols("kx ky", real=True)
    axes = [(kx, length)] if is_plane else [(kx, length), (ky, width)]
    return amplitude**2 * sp.Mul(
        *(sp.sqrt(sp.pi) * s * sp.exp(-((q * s) ** 2) / 4) for q, s in axes)
    )


class Gaussian:
    """A = amplitude exp(−x²/2 length² − y²/2 width²)."""

    def __init__(self, amplitude: float, length: float, width: float) -> None:
        self.amplitude, self.length, self.width = amplitude, length, width
        self.centre = (0.0, 0.0)
        self.reach = (_REACH * length, _REACH * width)
        self.band = (_BAND / length, _BAND / width)

    def square(self, x: Array, y: Array) -> tuple[Array, Array]:
        square = self.amplitude**2 * np.exp(-((x / self.length) ** 2) - (y / self.width) ** 2)
        return square, -2 * x / self.length**2 * square

    def passage(self, y: Array) -> Array:
        return math.sqrt(math.pi) * self.length * self.square(np.zeros(()), y)[0]

    def spectrum(self, kx: Array, ky: Array) -> Array:
        across = _transform(ky, self.width) if self.width < math.inf else np.ones_like(ky)
        return np.outer(self.amplitude**2 * _transform(kx, self.length), across)


def _transform(q: Array, sigma: float) -> Array:
    return np.asarray(math.sqrt(math.pi) * sigma * np.exp(-((q * sigma) ** 2) / 4))
