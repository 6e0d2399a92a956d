"""Any envelope, from evenly spaced samples or from an expression that is sampled here."""

import math
import os
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError, LimitError, warn
from stokes_sym.numerics.kernels import kernel
from stokes_sym.ocean.group.envelopes import Array
from stokes_sym.reading.expressions import exact
from stokes_sym.reading.headings import Column
from stokes_sym.reading.tables import read_table

MAX_SAMPLES = 2**20
_FEWEST = 8
_NEGLIGIBLE = 1e-12  # of the peak of A², or of its spectrum
_OPEN_END = 1e-4
_UNRESOLVED = 1e-3
_PROBED = 16.0  # the envelope is sought at sinh(s)/k, for |s| up to this
_PROBES_ON_A_LINE, _PROBES_EACH_WAY = 2**18 + 1, 1201
_AT_ONCE = 2**21


class Sampled:
    """A² is the band-limited function through its samples, and zero outside them.

    `values` has a row for each x. In two dimensions there is one column, and `y` is None.
    """

    def __init__(self, x: Array, y: Array | None, values: Array) -> None:
        self._square = values**2
        self.amplitude = float(np.abs(values).max())
        along, across = _Axis(x, self._square, 0), _Axis(y, self._square, 1)
        self._axes = along, across
        self.length, self.width = along.sigma, across.sigma
        self.centre = along.centre, across.centre
        self.reach = along.reach, across.reach
        self.band = along.band, across.band
        self.roughness = max(along.roughness, across.roughness)

    def square(self, x: Array, y: Array) -> tuple[Array, Array]:
        along, across = self._axes
        x, y = np.broadcast_arrays(x, y)
        results = np.zeros((2, x.size))
        step = max(1, _AT_ONCE // max(self._square.shape))
        for start in range(0, x.size, step):
            part = slice(start, start + step)
            rows = across.weights(y.flat[part]) @ self._square.T
            for order in (0, 1):
                results[order, part] = np.sum(along.weights(x.flat[part], order) * rows, axis=1)
        return results[0].reshape(x.shape), results[1].reshape(x.shape)

    def passage(self, y: Array) -> Array:
        along, across = self._axes
        levels, index = np.unique(y, return_inverse=True)
        passed = across.weights(levels) @ self._square.sum(axis=0) * along.step
        return np.asarray(np.maximum(passed, 0)[index].reshape(y.shape))

    def spectrum(self, kx: Array, ky: Array) -> Array:
        along, across = self._axes
        return across.transform(ky, along.transform(kx, self._square).T).T


class _Axis:
    """The samples along x or y. Without points, nothing varies along it."""

    def __init__(self, points: Array | None, square: Array, axis: int) -> None:
        self.points = points
        self.sigma = self.reach = math.inf
        self.centre = self.band = self.roughness = 0.0
        self.step = 1.0
        if points is None:
            return
        mass = square.sum(axis=1 - axis)
        self.step = float(points[-1] - points[0]) / (points.size - 1)
        self.centre = float(np.average(points, weights=mass))
        self.sigma = math.sqrt(2 * np.average((points - self.centre) ** 2, weights=mass))
        self.reach = max(self.centre - points[0], points[-1] - self.centre)
        spectrum = np.abs(np.fft.rfft(square, axis=axis)).max(axis=1 - axis)
        spectrum /= spectrum[0]
        self.roughness = float(spectrum[-max(2, spectrum.size // 10) :].max())
        last = np.flatnonzero(spectrum > _NEGLIGIBLE / 10)[-1] + 1
        self.band = min(2 * last / points.size, 1) * math.pi / self.step

    def weights(self, at: Array, order: int = 0) -> Array:
        """Return the weight of each sample in the value, or the slope, at each point."""
        if self.points is None:
            return np.ones((at.size, 1))
        s = (at[:, None] - self.points) / self.step
        weights = np.sinc(s)
        if order:
            near = np.abs(s) < 1e-3  # the quotient cancels here, so take its series
            series = -(np.pi**2) * s / 3 * (1 - (np.pi * s) ** 2 / 10)
            quotient = (np.cos(np.pi * s) - weights) / np.where(near, 1, s)
            weights = np.where(near, series, quotient) / self.step
        return np.asarray(weights * ((at >= self.points[0]) & (at <= self.points[-1]))[:, None])

    def transform(self, q: Array, values: Array) -> Array:
        """Return the trapezoidal Fourier integral of each column, with a row for each q."""
        if self.points is None:
            return np.repeat(values, q.size, axis=0)
        # Blocks of samples share one table of exponentials, and differ only by a phase.
        size = min(self.points.size, max(256, math.isqrt(self.points.size)))
        table = np.exp(-1j * np.outer(q, self.step * np.arange(size)))
        phases = np.exp(-1j * np.outer(q, self.points[::size] - self.centre))
        blocks = np.pad(values, ((0, -len(values) % size), (0, 0))).reshape(-1, size, len(values.T))
        sums = np.tensordot(table, blocks, axes=(1, 1))
        return np.asarray(np.einsum("qb,qbc->qc", phases, sums) * self.step)


class Expression(Sampled):
    """An envelope in x and y, sampled finely enough for its spectrum, and exact elsewhere."""

    def __init__(self, envelope: object, k: float) -> None:
        A = _checked_expression(envelope)
        x = sp.Symbol("x", real=True)
        self._A, self._slope = kernel(A), kernel(A.diff(x))
        box = _support(self._values, k, "y" not in self._A.arguments)
        counts = [129] * len(box)
        while math.prod(counts) <= MAX_SAMPLES:
            axes = [np.linspace(e[0], e[1], count) for e, count in zip(box, counts, strict=True)]
            across = axes[1] if axes[1:] else None
            super().__init__(axes[0], across, _on_grid(self._values, axes[0], across))
            if self.roughness < _NEGLIGIBLE:
                return
            rough = (axis.roughness >= _NEGLIGIBLE for axis in self._axes)
            counts = [2 * n - 1 if finer else n for n, finer in zip(counts, rough, strict=False)]
        raise ConvergenceError(
            f"the envelope is not resolved by {MAX_SAMPLES:,} samples: it has a kink, or a long "
            "tail. Smooth it, or give samples of your own"
        )

    def square(self, x: Array, y: Array) -> tuple[Array, Array]:
        A = self._values(x, y)
        return A**2, 2 * A * _call(self._slope, x, y)

    def _values(self, x: Array, y: Array) -> Array:
        return _call(self._A, x, y)


def _call(function: Any, x: Array, y: Array) -> Array:
    with np.errstate(all="ignore"):
        values = function(**{n: v for n, v in {"x": x, "y": y}.items() if n in function.arguments})
    return np.broadcast_to(values, np.broadcast_shapes(x.shape, y.shape))


def _checked_expression(envelope: object) -> sp.Expr:
    A = exact(envelope, "the envelope")
    names = {symbol.name for symbol in A.free_symbols}
    if others := sorted(names - {"x", "y"}):
        raise InputError(
            f"the envelope of a group holds x and y alone; put numbers for {', '.join(others)}"
        )
    if A.has(sp.I):
        raise InputError("the envelope of a group must be real; give its modulus")
    return A.xreplace({symbol: sp.Symbol(symbol.name, real=True) for symbol in A.free_symbols})


def _on_grid(A: Callable[[Array, Array], Array], x: Array, y: Array | None) -> Array:
    values = A(x[:, None], np.zeros(1) if y is None else y)
    if not (np.isfinite(values).all() and values.any()):
        raise InputError(
            "the envelope must be finite everywhere, and not zero near the origin; correct it, "
            "or give samples"
        )
    return values


def _support(A: Callable[[Array, Array], Array], k: float, is_plane: bool) -> list[Array]:
    """Return the ends of the range of x, and of y, outside which A² is negligible."""
    count = _PROBES_ON_A_LINE if is_plane else _PROBES_EACH_WAY
    probe = np.sinh(np.linspace(-_PROBED, _PROBED, count)) / k
    size = np.abs(_on_grid(A, probe, None if is_plane else probe))
    matters = size > math.sqrt(_NEGLIGIBLE) * size.max()
    box = []
    for axis, name in enumerate("x" if is_plane else "xy"):
        first, last = np.flatnonzero(matters.any(axis=1 - axis))[[0, -1]]
        if first == 0 or last == probe.size - 1:
            raise InputError(f"the envelope must fall to zero at large |{name}|, as a group's does")
        box.append(probe[[first - 1, last + 1]])
    return box


def read_samples(path: str | os.PathLike[str]) -> tuple[Array, ...]:
    """Read (x, A) or (x, y, A) from a table with a row for each sample, in any order."""
    metres = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
    known = {"x": Column(metres), "y": Column(metres), "amplitude": Column(metres, ("a",))}
    table = read_table(path, known, MAX_SAMPLES)
    if not table.values.keys() >= {"x", "amplitude"}:
        raise InputError(f"{path}: an envelope needs the columns x and amplitude, and perhaps y")
    given = [table.values[name] for name in "xy" if name in table.values]
    axes, places = zip(*(np.unique(c, return_inverse=True) for c in given), strict=True)
    shape = tuple(axis.size for axis in axes)
    if not math.prod(shape) == len(set(zip(*places, strict=True))) == len(table.lines):
        raise InputError(f"{path}: give one row for each point of a grid in x, or in x and y")
    values = np.empty(shape)
    values[places] = table.values["amplitude"]
    return (*axes, values)


def from_samples(samples: Sequence[Any]) -> Sampled:
    """Check (x, A) or (x, y, A), where A[i, j] is at x[i] and y[j]."""
    form = "give samples as (x, A), or as (x, y, A) with a row of A for each x"
    try:
        arrays = [np.asarray(part) for part in samples]
    except ValueError:
        raise InputError(form) from None
    if len(arrays) not in (2, 3) or any(array.dtype.kind not in "iuf" for array in arrays):
        raise InputError(f"{form}, all real; for a complex envelope give its modulus")
    *axes, values = (array.astype(float) for array in arrays)
    if any(axis.ndim != 1 for axis in axes) or values.shape != tuple(axis.size for axis in axes):
        raise InputError(f"{form}; the shapes are {', '.join(str(a.shape) for a in arrays)}")
    if values.size > MAX_SAMPLES:
        raise LimitError(f"{values.size:,} samples is past the limit of {MAX_SAMPLES:,}; use fewer")
    for name, axis in zip("xy", axes, strict=False):
        steps = np.diff(axis)
        if axis.size < _FEWEST or not (steps[0] > 0 and np.allclose(steps, steps[0], 1e-6, 0)):
            raise InputError(f"{name} must be {_FEWEST} or more evenly spaced, increasing numbers")
    if not (np.isfinite(values).all() and values.any()):
        raise InputError("the samples of the envelope must be finite, and not all zero")
    rim = max(np.abs(values.take([0, -1], axis)).max() for axis in range(values.ndim))
    if (rim / np.abs(values).max()) ** 2 > _OPEN_END:
        raise InputError(
            "the envelope must fall to 1% of its peak at the ends of its samples; taper it"
        )
    envelope = Sampled(axes[0], axes[1] if axes[1:] else None, values.reshape(axes[0].size, -1))
    if not min(envelope.length, envelope.width) > 0:
        raise InputError("the envelope lies within one sample; sample it more finely")
    if envelope.roughness > _UNRESOLVED:
        warn(
            f"The samples do not resolve the envelope: the spectrum of A^2 is still "
            f"{envelope.roughness:.2g} of its peak at their limit. Sample more finely, or smooth."
        )
    return envelope
