"""The free waves of a sea, as arrays."""

import functools
import inspect
import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from stokes_sym.errors import LimitError
from stokes_sym.ocean.sea import derived

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.int64]

MAX_COMPONENTS = 20_000
_SAME = 1e-12  # wavevectors that agree to this are one wave


def check_count(count: int) -> None:
    if count > MAX_COMPONENTS:
        raise LimitError(
            f"{count:,} components is past the limit of {MAX_COMPONENTS:,}, as the work grows "
            "with the square of their number; use fewer"
        )


@dataclass(frozen=True)
class Components:
    """Distinct waves, with η₁ = Re Σ amplitude exp i(kx x + ky y − ωt) and ω > 0."""

    amplitude: Complexes
    kx: Floats
    ky: Floats
    k: Floats
    omega: Floats
    depth: float
    g: float

    @classmethod
    def merged(cls, amplitude: Complexes, kx: Floats, ky: Floats, depth: float, g: float) -> Self:
        """Add up repeated waves, whose cross terms belong to the mean, and drop empty ones."""
        k = np.hypot(kx, ky)
        # Cut the circle at an angle that nobody types, so that 180° meets −180°.
        angle = (np.arctan2(ky, kx) + math.e) % math.tau
        same = clusters(np.log(k), _SAME) * len(k) + clusters(angle, _SAME)
        _, first, wave = np.unique(same, return_index=True, return_inverse=True)
        total = np.bincount(wave, amplitude.real) + 1j * np.bincount(wave, amplitude.imag)
        kx, ky, k = kx[first], ky[first], k[first]
        omega = np.sqrt(g * k * np.tanh(k * depth))
        return cls(total, kx, ky, k, omega, depth, g).taken(np.flatnonzero(total))

    def __len__(self) -> int:
        return len(self.k)

    def taken(self, index: Indices) -> Self:
        names = ("amplitude", "kx", "ky", "k", "omega")
        return replace(self, **{name: getattr(self, name)[index] for name in names})

    def sorted_along(self, axis: int) -> Self:
        """Return the waves in rising order of their rate along x, y or t."""
        return self.taken(np.argsort(self.rates[axis], kind="stable"))

    @property
    def rates(self) -> Floats:
        """How fast each phase changes along x, y and t, in the shape (3, waves)."""
        return np.stack([self.kx, self.ky, -self.omega])

    def derived(self, name: str, **values: Any) -> Floats:
        """Evaluate a derived formula in this water. Values that it does not need are ignored."""
        function, arguments = _formula(name, math.isinf(self.depth))
        values |= {"g": self.g, "h": self.depth}
        result: Floats = function(*(values[argument] for argument in arguments))
        return result


@functools.cache
def _formula(name: str, deep: bool) -> tuple[Any, list[str]]:
    function = getattr(derived, name)
    if deep:
        function = getattr(derived, f"{name}_deep", function)
    return function, list(inspect.signature(function).parameters)


def clusters(values: Floats, gap: float) -> Indices:
    """Number the values from the lowest up, with a new number after each step over `gap`."""
    order = np.argsort(values)
    numbers = np.empty(len(values), np.int64)
    numbers[order] = np.cumsum(np.diff(values[order], prepend=values[order[:1]]) > gap)
    return numbers
