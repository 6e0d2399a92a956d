"""The values of a field on balls, at arrays of points."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from flint import acb
from numpy.typing import ArrayLike, NDArray

from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.harmonics import Basis, Harmonics, unpack

_BLOCK = 1 << 18  # terms times points at once


class Sampled:
    """A sum of fields at given amplitudes, as Σ Re exp(log c + λz + i m·θ) zᵖ.

    Make it while the balls' precision is in force. It can be called at any time.
    """

    def __init__(
        self, basis: Basis, fields: Iterable[Harmonics], amplitudes: Sequence[Coefficient]
    ) -> None:
        sums: dict[tuple[int, int, int], Coefficient] = defaultdict(acb)
        monomials: dict[int, Coefficient] = {}
        for shape, key, c in (term for field in fields for term in field):
            m = basis.harmonic(key)
            powers = key - (m << basis.shift)
            if powers not in monomials:
                monomials[powers] = math.prod(amplitudes[i] ** n for i, n in unpack(powers))
            sums[shape.exponent, shape.power, m] += c * monomials[powers]
        self.terms = [
            (c * 2 if m else c, basis.exponents[index], power, tuple(unpack(m)))
            for (index, power, m), c in sums.items()
            if c != 0
        ]
        count = max((m[-1][0] + 1 for *_, m in self.terms if m), default=0)
        self._multiples = np.zeros((len(self.terms), count))
        self._sizes = np.zeros(len(self.terms))
        self._units = np.zeros(len(self.terms), complex)
        for row, (c, _, _, multiples) in enumerate(self.terms):
            for i, n in multiples:
                self._multiples[row, i] = n
            value = complex(c)
            if not 1e-100 < abs(value) < 1e100:  # in deep water, c underflows as exp(λz) overflows
                size = abs(c).log().mid()
                self._sizes[row], value = float(size), complex(c * (-size).exp())
            self._units[row] = value
        self._rates = np.array([complex(term[1]) for term in self.terms], complex)
        self._powers = np.array([term[2] for term in self.terms], float)

    def __call__(self, phases: Sequence[ArrayLike], z: ArrayLike = 0.0) -> NDArray[np.float64]:
        """Return the values, for phases θ and heights that broadcast together."""
        *angles, heights = np.broadcast_arrays(*phases[: self._multiples.shape[1]], z)
        shape = np.broadcast_shapes(np.shape(z), *map(np.shape, phases))
        theta = np.reshape(angles, (len(angles), heights.size))
        flat, result = heights.astype(float).ravel(), np.zeros(heights.size)
        step = max(1, _BLOCK // max(1, len(self.terms)))
        for start in range(0, flat.size, step):
            part = slice(start, start + step)
            with np.errstate(all="ignore"):
                along = np.where(self._rates[:, None] == 0, 0, flat[part])  # z may be infinite
                size = np.exp(self._sizes[:, None] + self._rates.real[:, None] * along)
                angle = self._multiples @ theta[:, part] + np.angle(self._units)[:, None]
                if self._rates.imag.any():
                    angle = angle + self._rates.imag[:, None] * along
                if self._powers.any():
                    size = np.where(size == 0, 0, size * flat[part] ** self._powers[:, None])
                result[part] = np.abs(self._units) @ np.where(size == 0, 0, size * np.cos(angle))
        return np.array(np.broadcast_to(result.reshape(heights.shape), shape))

    def ball(self, phases: Sequence[Coefficient], z: Coefficient) -> Any:
        """Return the value at one point, as a real ball, at the precision in force."""
        total = acb(0)
        for c, rate, power, multiples in self.terms:
            angle = sum((phases[i] * n for i, n in multiples), acb(0))
            total += c * (rate * z + angle * acb(0, 1)).exp() * z**power
        return total.real
