"""Explicit fields: sums of polynomials times exponentials, sines and cosines.

Such terms are linearly independent, so a sum vanishes only if it is empty. Nothing here knows of
assumptions or normal forms: a mean is an average over the phase, and an integral is done.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import add, sub
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from stokes_sym.errors import InputError
from stokes_sym.identities.jets import AXES, NONE, Z
from stokes_sym.identities.scalars import OutOfReachError, difference
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.wording import joined

VARIABLES = (*AXES, "pi")
POLYNOMIALS = fmpq_mpoly_ctx.get(VARIABLES)
PHASE = 4
_HALF = fmpq(1, 2)

Rates = tuple[int | Fraction, ...]
Point = tuple[arb, ...]
"""Balls for x, y, z, t and the phase."""


class Mode(NamedTuple):
    """exp(rates . (x, y, z, t)) times the cosine or sine of waves . (x, y, z, t, phase)."""

    rates: Rates = NONE
    waves: Rates = (*NONE, 0)
    sine: bool = False


_PLAIN = Mode()


def _rational(number: int | Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)


class Function:
    def __init__(self, budget: Budget, terms: Iterable[tuple[Mode, fmpq_mpoly]] = ()) -> None:
        self.budget = budget
        self.terms: dict[Mode, fmpq_mpoly] = {}
        for mode, poly in terms:
            first = next(filter(None, mode.waves), 0)
            if first < 0:
                mode = Mode(mode.rates, tuple(-k for k in mode.waves), mode.sine)
                poly = -poly if mode.sine else poly
            if first or not mode.sine:
                self.terms[mode] = self.terms[mode] + poly if mode in self.terms else poly
        self.terms = {mode: poly for mode, poly in self.terms.items() if poly}
        budget.spend(1 + sum(3 + len(poly) // 8 for poly in self.terms.values()))

    def _new(self, terms: Iterable[tuple[Mode, fmpq_mpoly]]) -> "Function":
        return Function(self.budget, terms)

    @property
    def size(self) -> int:
        return sum(map(len, self.terms.values()))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Function") -> "Function":
        if not (self and other):
            return self or other
        return self._new([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: "Function") -> "Function":
        self.budget.spend(10 * len(self.terms) * len(other.terms) + self.size * other.size // 20)
        terms = []
        for a, p in self.terms.items():
            for b, q in other.terms.items():
                if _PLAIN in (a, b):
                    terms.append((b if a == _PLAIN else a, p * q))
                    continue
                rates, half, sine = (
                    tuple(map(add, a.rates, b.rates)),
                    p * q * _HALF,
                    a.sine != b.sine,
                )
                up, down = (tuple(map(op, a.waves, b.waves)) for op in (add, sub))
                terms.append((Mode(rates, up, sine), -half if a.sine and b.sine else half))
                terms.append((Mode(rates, down, sine), -half if b.sine and not a.sine else half))
        return self._new(terms)

    def scale(self, factor: fmpq) -> "Function":
        return self._new((mode, poly * factor) for mode, poly in self.terms.items())

    def diff(self, axis: int) -> "Function":
        terms = []
        for mode, poly in self.terms.items():
            terms.append((mode, poly.derivative(axis) + poly * _rational(mode.rates[axis])))
            if k := mode.waves[axis]:
                turned = mode._replace(sine=not mode.sine)
                terms.append((turned, poly * _rational(k if mode.sine else -k)))
        return self._new(terms)

    def mean(self) -> "Function":
        return self._new(term for term in self.terms.items() if not term[0].waves[PHASE])

    def surface(self) -> "Function":
        def level(rates: Rates) -> Rates:
            return (*rates[:Z], 0, *rates[Z + 1 :])

        return self._new(
            (Mode(level(mode.rates), level(mode.waves), mode.sine), poly.subs({"z": 0}))
            for mode, poly in self.terms.items()
        )

    def integral(self) -> "Function":
        terms = []
        for mode, poly in self.terms.items():
            if mode.rates[Z] <= 0 or mode.waves[Z]:
                raise InputError("this explicit field does not decay smoothly with depth")
            rate = _rational(mode.rates[Z])
            while poly:
                terms.append((mode, poly / rate))
                poly = -poly.derivative(Z) / rate
        return self._new(terms).surface()

    def at(self, height: "Function") -> "Function":
        result = self.surface()
        if height:
            self._check_polynomial()
        derivative, power, n = self.diff(Z), height, 1
        while height and derivative:
            result += derivative.surface() * power
            derivative, n = derivative.diff(Z), n + 1
            power = (power * height).scale(fmpq(1, n)) if derivative else power
        return result

    def between(self, bottom: "Function", top: "Function") -> "Function":
        self._check_polynomial()
        primitive = self._new((mode, poly.integral(Z)) for mode, poly in self.terms.items())
        return difference(primitive.at(top), primitive.at(bottom))

    def _check_polynomial(self) -> None:
        if any(mode.rates[Z] or mode.waves[Z] for mode in self.terms):
            raise OutOfReachError("it is not a polynomial in z")

    def number(self) -> fmpq | None:
        """Return the value, if this is a rational number."""
        if not self:
            return fmpq(0)
        constant = list(self.terms) == [_PLAIN] and self.terms[_PLAIN].is_constant()
        return self.terms[_PLAIN].coeffs()[0] if constant else None

    def apply(self, name: str, unit: fmpq_mpoly) -> "Function":
        """Return exp, sin or cos of a rational combination of the coordinates."""
        slopes = [self.diff(axis).number() for axis in range(4)]
        origin = dict.fromkeys(AXES, 0)
        if None in slopes or any(poly.subs(origin) for poly in self.terms.values()):
            raise OutOfReachError("its argument is not a rational combination of the coordinates")
        rates = tuple(Fraction(int(k.p), int(k.q)) for k in slopes if k is not None)
        mode = Mode(rates) if name == "exp" else Mode(NONE, (*rates, 0), name == "sin")
        return self._new([(mode, unit)])

    def value(self, point: Point) -> arb:
        result, variables = arb(0), (*point[:PHASE], arb.pi())
        for mode, poly in self.terms.items():
            self.budget.spend(2 + 2 * len(poly))
            value = arb(0)
            for powers, coefficient in poly.terms():
                factors = (v for v, n in zip(variables, powers, strict=True) for _ in range(n))
                value += math.prod(factors, start=arb(coefficient))
            if any(mode.rates):
                value *= _phase(mode.rates, point).exp()
            if any(mode.waves):
                angle = _phase(mode.waves, point)
                value *= angle.sin() if mode.sine else angle.cos()
            result += value
        return result

    def text(self, phase: str) -> str:
        terms = []
        for mode, poly in sorted(self.terms.items(), key=lambda term: term[0]):
            factors = [f"exp({_linear(mode.rates, AXES)})"] * any(mode.rates)
            if any(mode.waves):
                angle = _linear(mode.waves, (*AXES, phase))
                factors.append(f"{'sin' if mode.sine else 'cos'}({angle})")
            for powers, coefficient in poly.terms():
                names = [v for v, n in zip(VARIABLES, powers, strict=True) for _ in range(n)]
                terms.append((coefficient, names + factors))
        return joined(terms)


def _phase(rates: Rates, point: Point) -> arb:
    return sum(_rational(k) * value for k, value in zip(rates, point, strict=False) if k)


def _linear(rates: Rates, names: Sequence[str]) -> str:
    return joined((_rational(k), [name]) for k, name in zip(rates, names, strict=True) if k)
