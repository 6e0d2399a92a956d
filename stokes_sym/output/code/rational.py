"""Rational functions of one exponential, exactly, and their well-conditioned factors.

Any expression in sinh, cosh, tanh and exp of multiples of an angle b is a ratio of polynomials in
exp(b). Sums are taken in that form, so whatever cancels does so before anything is rounded.

Multiplying out is safe only if it makes no new cancellation. A polynomial in sinh(b)**2 whose
coefficients have one sign has none, so any number of those may be multiplied, and one more whose
signs differ. `Ratio.is_symmetric`, `Ratio.has_one_sign` and `safe_sum` tell the cases apart.
"""

import functools
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import flint

Polynomial: TypeAlias = Any  # flint.fmpq_poly
_R = flint.fmpq_poly([0, 1])
_MAX_SPREAD = 10**150  # between the coefficients of one polynomial, which must all fit a double

_MAX_CANCELLATION = 500


class Factor(NamedTuple):
    """A polynomial to a power. If `even`, it is in S**2 (see `Factors`), and otherwise in R."""

    coefficients: tuple[Fraction, ...]
    power: int
    even: bool


class Factors(NamedTuple):
    """number * exp(drift * b) * S**sines * C**cosines * others.

    With beta = step * b / 2, S is 2 sinh(beta), C is 2 cosh(beta) and R is exp(2 beta). A factor
    in R of degree n is divided by R**(n/2). For large b the product of S, C and the others grows
    as exp(degree * |beta|). Powers of S carry all that vanishes in shallow water.
    """

    number: Fraction
    step: int
    drift: Fraction
    sines: int
    cosines: int
    others: tuple[Factor, ...]
    degree: int


@dataclass(frozen=True, eq=False)
class Ratio:
    """top / bottom, polynomials in exp(b) with no common factor."""

    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def number(value: Fraction) -> "Ratio":
        return Ratio(flint.fmpq_poly([flint.fmpq(*value.as_integer_ratio())]), _R**0)

    @staticmethod
    def of(function: str, multiple: int) -> "Ratio":
        """Return exp or a hyperbolic function, by name, of `multiple` times b."""
        one, rising = _R**0, _R ** abs(multiple)
        if function == "exp":
            return Ratio(rising, one) if multiple > 0 else Ratio(one, rising)
        sinh, cosh = (rising**2 - 1) * (1 if multiple > 0 else -1), rising**2 + 1
        pairs = {
            "sinh": (sinh, 2 * rising),
            "cosh": (cosh, 2 * rising),
            "tanh": (sinh, cosh),
            "coth": (cosh, sinh),
            "sech": (2 * rising, cosh),
            "csch": (2 * rising, sinh),
        }
        return Ratio(*pairs[function])

    @functools.cached_property
    def key(self) -> tuple[str, str]:
        lead = self.bottom.leading_coefficient()
        return str(self.top / lead), str(self.bottom / lead)

    @property
    def size(self) -> int:
        return int(max(self.top.degree(), self.bottom.degree()))

    @property
    def growths(self) -> tuple[int, int]:
        """The powers of exp(|b|) that it grows as, for large positive and large negative b."""
        top, bottom = (_lowest(p) for p in (self.top, self.bottom))
        return int(self.top.degree() - self.bottom.degree()), bottom - top

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: "Ratio") -> "Ratio":
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom // shared, other.bottom // shared
        return _reduced(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return _reduced(self.top * other.top, self.bottom * other.bottom)

    def __pow__(self, n: int) -> "Ratio":
        top, bottom = (self.top, self.bottom) if n > 0 else (self.bottom, self.top)
        return Ratio(top ** abs(n), bottom ** abs(n))

    @property
    def parity(self) -> int | None:
        """0 or 1 if only even or only odd multiples of b occur, and otherwise None."""
        parities = [{n % 2 for n, c in enumerate(p.coeffs()) if c} for p in (self.top, self.bottom)]
        if len(parities[0]) > 1 or len(parities[1]) > 1:
            return None
        return int(parities[0] != parities[1])

    @functools.cached_property
    def polynomials(self) -> tuple[Factor, ...]:
        """The factors other than powers of exp, sinh and cosh."""
        return self.factors().others if self else ()

    @property
    def is_symmetric(self) -> bool:
        """Whether every polynomial factor can be written in sinh**2."""
        return all(factor.even for factor in self.polynomials)

    @property
    def has_one_sign(self) -> bool:
        """Whether it is symmetric, and nothing cancels in any of its factors."""
        return self.is_symmetric and all(_one_sign(f.coefficients) for f in self.polynomials)

    def factors(self, halve: bool = False) -> Factors:
        """Factor a ratio that is not zero. beta is b, or b/2 if that is needed or asked for."""
        return self._factored(1) if halve else self._usual_factors

    @functools.cached_property
    def _usual_factors(self) -> Factors:
        return self._factored(1 if self.parity is None else 2)

    def _factored(self, step: int) -> Factors:
        top, bottom = _factors(self.top, step), _factors(self.bottom, step)
        below = tuple(factor._replace(power=-factor.power) for factor in bottom.others)
        return Factors(
            top.number / bottom.number,
            step,
            top.drift - bottom.drift,
            top.sines - bottom.sines,
            top.cosines - bottom.cosines,
            top.others + below,
            top.degree - bottom.degree,
        )


def safe_sum(ratios: Sequence[Ratio]) -> Ratio | None:
    """Return the sum, unless it would round worse than its terms do one by one.

    A sum that is not symmetric is evaluated in powers of exp(b), where any sinh(b) cancels.
    """
    total = functools.reduce(operator.add, ratios)
    for factor in total.polynomials:
        sizes = [abs(c) for c in factor.coefficients if c]
        if max(sizes) > _MAX_SPREAD * min(sizes):
            return None
    sides = (side for ratio in ratios for side in (ratio.top, ratio.bottom))
    if total.is_symmetric or all(_one_sign(p.coeffs()) for p in sides):
        return total
    return total if _cancels_at_infinity(total, ratios) and _is_tame_at_zero(total) else None


def _cancels_at_infinity(total: Ratio, ratios: Sequence[Ratio]) -> bool:
    """Whether the leading terms cancel for large |b|, so that apart they leave only rounding."""
    growths = zip(*(ratio.growths for ratio in ratios if ratio), strict=True)
    return any(own < max(apart) for own, apart in zip(total.growths, growths, strict=True))


def _is_tame_at_zero(ratio: Ratio) -> bool:
    """Whether its polynomials in exp(b) lose few digits at b = 0, where they cancel most."""
    uneven = (factor.coefficients for factor in ratio.polynomials if not factor.even)
    return all(sum(map(abs, c)) <= _MAX_CANCELLATION * abs(sum(c, Fraction())) for c in uneven)


def _one_sign(coefficients: Iterable[Fraction]) -> bool:
    return len({c > 0 for c in coefficients if c}) < 2


def in_powers_of_sinh(factors: Factors) -> list[tuple[Fraction, int, int]] | None:
    """Return the terms (number, m, e) of a sum of S**m C**e with e < 2, if there is such a sum.

    No sum of cosh(n b) is worse conditioned in this basis, and near b = 0 it is far better.
    """
    plain = all(factor.even and factor.power == 1 for factor in factors.others)
    if factors.drift or min(factors.sines, factors.cosines) < 0 or not plain:
        return None
    polynomial = (_R + 4) ** (factors.cosines // 2)  # C**2 = S**2 + 4
    for factor in factors.others:
        polynomial *= flint.fmpq_poly(
            [flint.fmpq(*c.as_integer_ratio()) for c in factor.coefficients]
        )
    return [
        (factors.number * _fraction(c), factors.sines + 2 * n, factors.cosines % 2)
        for n, c in enumerate(polynomial.coeffs())
        if c
    ]


def _reduced(top: Polynomial, bottom: Polynomial) -> Ratio:
    shared = top.gcd(bottom)
    return Ratio(top // shared, bottom // shared)


def _lowest(polynomial: Polynomial) -> int:
    return next(n for n, c in enumerate(polynomial.coeffs()) if c)


def _factors(polynomial: Polynomial, step: int) -> Factors:
    lowest = _lowest(polynomial)
    rest = flint.fmpq_poly(polynomial.coeffs()[lowest::step])
    degree = rest.degree()
    rest, sines = _divide_out(rest, 1)
    rest, cosines = _divide_out(rest, -1)
    # Full factoring could part a root from its reciprocal, and lose the symmetry.
    number, parts = rest.factor_squarefree()
    others = []
    for part, power in parts:
        even = part.coeffs() == part.coeffs()[::-1]
        shape = _in_sinh_squared(part) if even else part
        tidy = flint.fmpq_poly(shape.numer() // shape.numer().content())
        if tidy.numer().height_bits() > 53:  # keeps huge integers within the range of a double
            tidy /= max(map(abs, tidy.coeffs()))
        number *= (shape.leading_coefficient() / tidy.leading_coefficient()) ** power
        others.append(Factor(tuple(map(_fraction, tidy.coeffs())), power, even))
    drift = lowest + Fraction(step * degree, 2)
    return Factors(_fraction(number), step, drift, sines, cosines, tuple(others), degree)


def _divide_out(polynomial: Polynomial, root: int) -> tuple[Polynomial, int]:
    count = 0
    while polynomial(root) == 0:
        polynomial, count = polynomial // (_R - root), count + 1
    return polynomial, count


def _in_sinh_squared(palindrome: Polynomial) -> Polynomial:
    """Write P(R) / R**n, of degree 2n, in S**2 = R - 2 + 1/R."""
    middle, *upper = palindrome.coeffs()[palindrome.degree() // 2 :]
    result, before, current = middle * _R**0, 2 * _R**0, _R + 2
    for coefficient in upper:  # current is R**j + R**-j
        result += coefficient * current
        before, current = current, (_R + 2) * current - before
    return result


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))
