"""Profiles in depth as short series in the wavenumber, which frees the sums from the level.

Ch(k, level) = Σₙ cₙ(level) Tₙ(x(k)) to rounding, with x linear in log(k + k₀), and so is Sh. A sum
over terms then needs only its moments, the sums with Tₙ in place of the profile, at any level.
Each cₙ is in turn a Chebyshev series in the level, so no point needs an exponential.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from stokes_sym.errors import ConvergenceError
from stokes_sym.ocean.sea import chebyshev
from stokes_sym.ocean.sea.components import Components, Floats, Indices

_PROFILES = ("Ch", "Sh")
_ROUNDING = 1e-15
_MOST_GROWTH = 4.0  # of k × level within a slab, which costs a factor e⁴ of accuracy


class Flat:
    """The series of a field with no profile."""

    size = 1

    @cached_property
    def basis(self) -> Floats:
        """Orthonormal mixtures of the moments (rank, size), which are all that `fields` reads."""
        return np.ones((1, 1))

    def rows(self, k: Floats) -> Floats:
        """Return what stands for the profile in each moment, in the shape (size, terms)."""
        return np.ones((1, len(k)))

    def fields(self, moments: Floats, levels: Floats) -> Floats:
        """Turn moments (points, fields, size) into values (points, fields)."""
        return moments[:, :, 0]


class _Stretch:
    """Maps [0, length] to [−1, 1], evenly up to `scale` and by the logarithm beyond."""

    def __init__(self, length: float, scale: float) -> None:
        self._scale, self._half = scale, math.log1p(length / scale) / 2

    def __call__(self, values: Floats) -> Floats:
        return np.log1p(values / self._scale) / (self._half or 1.0) - 1

    def nodes(self, count: int) -> Floats:
        return self._scale * np.expm1(
            (chebyshev.nodes(count if self._half else 1) + 1) * self._half
        )


class Profiles(Flat):
    """The series for wavenumbers up to `k_max`, between the least and the greatest of `levels`."""

    def __init__(
        self, waves: Components, names: Sequence[str], k_max: float, levels: Floats
    ) -> None:
        self._names = names
        low, self._high = float(levels.min()), float(levels.max())
        # Growth above z = 0 stays with each term, so that the series has only decay to follow.
        self._top = max(self._high, 0.0)
        reach = self._top - low + (waves.depth if math.isfinite(waves.depth) else 0.0)
        self._k = _Stretch(k_max, 1.5 / max(reach, 1 / k_max))
        self._drop = _Stretch(self._high - low, 1 / k_max + self._top - self._high)
        self._coefficients = self._expanded(waves)
        self.size = self._coefficients.shape[2]

    @cached_property
    def basis(self) -> Floats:
        _, weights, mixtures = np.linalg.svd(self._coefficients.reshape(-1, self.size), False)
        return mixtures[: max(np.count_nonzero(weights > _ROUNDING), 1)]

    def rows(self, k: Floats) -> Floats:
        rows = chebyshev.polynomials(self._k(k), self.size)
        if self._top:
            rows *= np.exp(k * self._top)
        return rows

    def fields(self, moments: Floats, levels: Floats) -> Floats:
        T = chebyshev.polynomials(self._drop(self._high - levels), self._coefficients.shape[1])
        series = dict(zip(_PROFILES, T.T @ self._coefficients, strict=True))
        values = [np.vecdot(moments[:, n], series[name]) for n, name in enumerate(self._names)]
        return np.stack(values, axis=1)

    def _expanded(self, waves: Components) -> Floats:
        """Return the coefficients above rounding: (profile, degree in level, degree in k)."""
        for count in (96, 192, 384, 768):
            k, z = self._k.nodes(count), self._high - self._drop.nodes(count)[:, None]
            values = np.stack([waves.derived(name, k1=k, z=z) for name in _PROFILES])
            values *= np.exp(-k * self._top)
            series = chebyshev.transform(len(z)).T @ values @ chebyshev.transform(count)
            _, in_level, in_k = np.nonzero(np.abs(series) > _ROUNDING)
            rows, size = int(in_level.max(initial=0)) + 2, int(in_k.max(initial=0)) + 2
            if max(rows, size) < 0.85 * count:
                return np.ascontiguousarray(series[:, :rows, :size])
        raise ConvergenceError(
            "the depth and the shortest wave are too far apart in scale; for deep water give inf"
        )


def slabs(levels: Floats, k_max: float) -> Iterator[Indices]:
    """Yield sets of points that one series can serve. NaN levels are left out."""
    number = np.maximum(np.ceil(levels * (k_max / _MOST_GROWTH)), 1)
    for slab in np.unique(number[np.isfinite(number)]):
        yield np.flatnonzero(number == slab)
