"""The values of a field on balls, at arrays of points."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import flint
import numpy as np
import sympy as sp
from flint import acb, arb, arf
from numpy.typing import ArrayLike, NDArray

from stokes_sym.errors import InputError
from stokes_sym.numerics.pade import approximants, jittered, spaced_orders
from stokes_sym.precision import ordinary, working
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.coefficients.balls import PrecisionError
from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.harmonics import Basis, Harmonics, unpack
from stokes_sym.solver.problem import AXES

_BLOCK = 1 << 18  # terms times points at once


class Wave:
    """The components of a quantity as functions of x, y, z and t, at given amplitudes.

    Each component is a sum of fields. The frequencies in the phases are summed through `order`,
    or with `resum` are Padé approximants of that order.
    """

    def __init__(
        self,
        expansion: Expansion,
        components: Sequence[Sequence[Harmonics]],
        amplitudes: Sequence[sp.Expr],
        order: int,
        resum: bool = False,
    ) -> None:
        basis, domain, problem = expansion.basis, expansion.domain, expansion.problem
        if not all(a.is_finite for a in amplitudes):
            raise InputError("an amplitude is infinite; give it a finite value")
        sizes, self._domain = [domain(a) for a in amplitudes], domain
        for fields in zip(*components, strict=True):
            domain.check(c for field in fields for _, _, c in field)
        self.components = [Sampled(basis, fields, sizes) for fields in components]
        terms = [term for part in self.components for term in part.terms]
        self.has_profile = any(power or rate != 0 for _, rate, power, _ in terms)
        self._slopes = {name: list(slopes) for name, slopes in basis.slopes.items()}
        origin = dict.fromkeys(AXES, sp.S.Zero)
        self._offsets = [domain(phase.xreplace(origin)) for phase in problem.phases.values()]
        if any(multiples for *_, multiples in terms):
            self.has_profile |= problem.is_unbounded
            for omega, shares in zip(expansion.frequencies.values(), basis.shares, strict=True):
                by_order = {
                    n: Sampled(basis, [omega(n)], sizes).ball([], domain.zero)
                    for n in range(1, order + 1)
                }
                correction = _resummed(by_order, order) if resum else sum(by_order.values())
                for i, share in shares.items():
                    self._slopes["t"][i] += share * correction
        self._floats = {name: [float(s.real) for s in row] for name, row in self._slopes.items()}

    def __call__(self, points: Mapping[str, Any]) -> list[NDArray[np.float64]]:
        """Return each component, at coordinates that broadcast together. One left out is 0."""
        shape = np.broadcast_shapes(*map(np.shape, points.values()))
        phases = [
            sum((row[i] * points.get(name, 0) for name, row in self._floats.items()), float(c.real))
            for i, c in enumerate(self._offsets)
        ]
        z = np.broadcast_to(points.get("z", 0.0), shape)
        return [part(phases, z) for part in self.components]

    def exactly(self, points: Mapping[str, Any], digits: int) -> list[NDArray[Any]]:
        """Return the same as mpmath numbers, for exact coordinates, at the precision in force."""
        arrays = dict(
            zip(points, np.broadcast_arrays(*map(np.asarray, points.values())), strict=True)
        )
        shape = np.broadcast_shapes(*map(np.shape, arrays.values()))
        results = [np.empty(shape, object) for _ in self.components]
        for index in np.ndindex(shape):
            given = {name: exact(np.asarray(a[index]).item(), name) for name, a in arrays.items()}
            if not all(value.is_finite for value in given.values()):
                raise InputError("with digits, every coordinate must be finite")
            at = defaultdict(acb, {name: self._domain(value) for name, value in given.items()})
            phases = [
                sum((row[i] * at[name] for name, row in self._slopes.items()), offset)
                for i, offset in enumerate(self._offsets)
            ]
            for result, part in zip(results, self.components, strict=True):
                result[index] = to_digits(part.ball(phases, at["z"]), digits)
        return results


def _resummed(terms: Mapping[int, Any], order: int) -> Any:
    """Return the Padé approximant of real balls, as the exact value of its midpoint."""
    orders = spaced_orders([n for n, term in terms.items() if term != 0], order)
    if not orders:
        return sum(terms.values())
    rows = [arf(terms[n].mid().man_exp()) for n in orders]
    *_, last = approximants(jittered(rows, rows[0] * arf((1, -flint.ctx.prec // 2))))
    return arb(last)


def size_of(field: Harmonics, amplitudes: Sequence[float]) -> float:
    """Return the root of the sum of the squares of a field's terms."""
    basis = field.ring

    @cache
    def monomial(powers: int) -> float:
        return math.prod(amplitudes[i] ** n if amplitudes[i] else 0 for i, n in unpack(powers))

    terms = ((c, key - (basis.harmonic(key) << basis.shift)) for _, key, c in field)
    return math.hypot(*(abs(complex(c)) * monomial(powers) for c, powers in terms))


def to_digits(value: Any, digits: int) -> Any:
    """Return a real ball as an mpmath number. One that holds zero is zero."""
    if value != 0 and value.rel_accuracy_bits() < 3.33 * digits + 4:
        raise PrecisionError(f"{digits} digits were not reached; ask for fewer")
    with working(digits + 5) as mp:
        return ordinary(mp.mpf(tuple(map(int, value.mid().man_exp())) if value != 0 else 0))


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
