"""Rational functions of parameters and square roots, with their denominators kept in factors.

A sum then needs no gcd: the common denominator is known, and cancelling is trial division. Roots
stay in denominators, because clearing them would multiply the size and add false resonances.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import TypeAlias

import flint
from flint.utils.flint_exceptions import DomainError

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import Poly

# The powers of the divisors, packed into one integer, so that denominators multiply by adding.
Denominator: TypeAlias = int

IMAGINARY = 0  # the index of the generator i
_BITS = 16
_MAX_NORM_TERMS = 400
_MAX_NORM_WORK = 300_000


@lru_cache(maxsize=65536)
def powers(below: Denominator) -> tuple[tuple[int, int], ...]:
    """Return the index and the power of each divisor."""
    count = below.bit_length() // _BITS + 1
    digits = ((i, (below >> _BITS * i) % (1 << _BITS)) for i in range(count))
    return tuple((i, n) for i, n in digits if n)


def packed(divisors: Iterable[tuple[int, int]]) -> Denominator:
    return sum(n << _BITS * i for i, n in divisors)


class RationalFunction:
    """top / below. The numerator is of degree one at most in each root, so zero is plain to see."""

    __slots__ = ("_inverse", "_top", "below", "tower")

    def __init__(self, tower: "Tower", top: Poly, below: Denominator = 0) -> None:
        self.tower, self._top, self.below = tower, top, below
        self._inverse: RationalFunction | None = None

    @property
    def top(self) -> Poly:
        if self._top.context() is not self.tower.context:
            self._top = self._top.project_to_context(self.tower.context)
        return self._top

    def __bool__(self) -> bool:
        return not self._top.is_zero()

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(self.tower, -self.top, self.below)

    def __add__(self, other: "RationalFunction | int") -> "RationalFunction":
        return self.tower.total([self, self.tower.one * other if isinstance(other, int) else other])

    __radd__ = __add__

    def __sub__(self, other: "RationalFunction | int") -> "RationalFunction":
        return self + -other

    def __rsub__(self, other: int) -> "RationalFunction":
        return -self + other

    def __mul__(self, other: "RationalFunction | int") -> "RationalFunction":
        if isinstance(other, int):
            return RationalFunction(self.tower, self.top * other, self.below if other else 0)
        return self.tower.fraction(polys.product(self.top, other.top), self.below + other.below)

    __rmul__ = __mul__

    def __truediv__(self, other: "RationalFunction | int") -> "RationalFunction":
        if isinstance(other, int):
            return RationalFunction(self.tower, self.top / other, self.below)
        return self * other**-1

    def __rtruediv__(self, other: int) -> "RationalFunction":
        return self**-1 * other

    def __pow__(self, n: int) -> "RationalFunction":
        if n == 1:
            return self
        if n >= 0:
            return self.tower.fraction(polys.power(self.top, n), self.below * n)
        if self._inverse is None:
            self._inverse = self.tower.inverse(self)
        return self._inverse**-n


class Tower:
    """Q(parameters)(i)(√r₁)(√r₂)…, where each radicand is a polynomial in older generators.

    The generators may obey further relations. `vanishes` sees those, and keeps a function that
    they make zero out of every denominator.
    """

    def __init__(self, vanishes: Callable[[RationalFunction], bool]) -> None:
        self.vanishes = vanishes
        self.count = 0
        self.radicands: dict[int, Poly] = {}
        self.divisors: list[Poly] = []
        self._grow(8)
        self.zero, self.one = (RationalFunction(self, self.context.constant(n)) for n in (0, 1))
        self.i = self.generator(self.adjoin(-self.one))

    def _grow(self, size: int) -> None:
        # The newest generator comes first, so that the square of a root leads its relation.
        self.context = flint.fmpq_mpoly_ctx.get([f"s{i}" for i in reversed(range(size))], "lex")
        self.gens: tuple[Poly, ...] = self.context.gens()[::-1]
        self.radicands = {i: r.project_to_context(self.context) for i, r in self.radicands.items()}
        self.divisors = [d.project_to_context(self.context) for d in self.divisors]
        self._relations = [(i, self.gens[i] ** 2 - r) for i, r in reversed(self.radicands.items())]
        self._expanded: dict[Denominator, Poly] = {}
        self._norms: dict[int, tuple[Poly, Poly] | None] = {}

    def adjoin(self, radicand: RationalFunction | None = None) -> int:
        """Add a parameter, or the root of a polynomial that is no square, and return its index."""
        index = self.count
        self.count += 1
        if index == len(self.gens):
            self._grow(index + 8 * (1 + index // 32))
        if radicand is not None:
            self.radicands[index] = radicand.top
            self._relations.insert(0, (index, self.gens[index] ** 2 - radicand.top))
        return index

    def generator(self, index: int) -> RationalFunction:
        return RationalFunction(self, self.gens[index])

    def present(self, poly: Poly) -> list[int]:
        """Return the generators in a polynomial, oldest first."""
        return [i for i, degree in enumerate(poly.degrees()[::-1]) if degree > 0]

    def within(self, poly: Poly) -> set[int]:
        """Return the generators in a polynomial, and those under its roots."""
        found = set(self.present(poly))
        for root in sorted(self.radicands, reverse=True):
            if root in found:
                found.update(self.present(self.radicands[root]))
        return found

    def roots_in(self, poly: Poly) -> list[int]:
        return [i for i in self.present(poly) if i in self.radicands]

    def derivative(self, poly: Poly, index: int) -> Poly:
        return poly.derivative(len(self.gens) - 1 - index)

    def rate(self, x: RationalFunction, index: int) -> RationalFunction:
        """Return the derivative by a parameter that is under no root."""
        tops = {x.below: self.derivative(x.top, index)}
        for i, n in powers(x.below):
            if not (slope := self.derivative(self.divisors[i], index)).is_zero():
                tops[x.below + packed([(i, 1)])] = x.top * slope * -n
        return self.over_one_denominator(tops)

    def flipped(self, poly: Poly, root: int) -> Poly:
        """Return a reduced polynomial with the other sign of one root."""
        odd = self.derivative(poly, root)
        return poly if odd.is_zero() else poly - odd * self.gens[root] * 2

    def reduced(self, poly: Poly) -> Poly:
        degrees = poly.degrees()
        for i, relation in self._relations:
            if degrees[-1 - i] > 1:
                poly %= relation
                if i != IMAGINARY:
                    degrees = poly.degrees()
        return poly

    def fraction(self, top: Poly, below: Denominator) -> RationalFunction:
        """Return top / below, reduced and cancelled."""
        if below:  # a factor that holds a root may be hidden by reducing, or shown by it
            top, below = self._cancelled(top, below)
        lowered = self.reduced(top)
        if lowered.is_zero():
            return self.zero
        if below and lowered is not top:
            lowered, below = self._cancelled(lowered, below)
        return RationalFunction(self, lowered, below)

    def _cancelled(self, top: Poly, below: Denominator) -> tuple[Poly, Denominator]:
        for i, power in powers(below):
            divisor = self.divisors[i]
            if len(divisor) == 1:
                common = top.gcd(divisor**power)
                if not common.is_one():
                    top, below = top / common, below - (int(common.total_degree()) << _BITS * i)
            elif len(top) > 1:
                try:
                    for _ in range(power):
                        top, below = top / divisor, below - (1 << _BITS * i)
                except DomainError:
                    pass
        return top, below

    def expanded(self, below: Denominator) -> Poly:
        if below not in self._expanded:
            factors = (polys.power(self.divisors[i], n) for i, n in powers(below))
            self._expanded[below] = math.prod(factors, start=self.one.top)
        return self._expanded[below]

    def total(self, terms: Iterable[RationalFunction]) -> RationalFunction:
        nonzero = [term for term in terms if term]
        if len(nonzero) < 2:
            return nonzero[0] if nonzero else self.zero
        tops: dict[Denominator, Poly] = {}
        for term in nonzero:
            tops[term.below] = tops[term.below] + term.top if term.below in tops else term.top
        return self.over_one_denominator(tops)

    def over_one_denominator(self, tops: Mapping[Denominator, Poly]) -> RationalFunction:
        """Return the sum of top / below."""
        if len(tops) == 1:
            ((common, top),) = tops.items()
            return self.fraction(top, common)
        highest: dict[int, int] = {}
        for below in tops:
            for i, n in powers(below):
                highest[i] = max(n, highest.get(i, 0))
        common, top = packed(highest.items()), self.zero.top
        for below, part in tops.items():
            top += part if below == common else polys.product(part, self.expanded(common - below))
        return self.fraction(top, common)

    def inverse(self, x: RationalFunction) -> RationalFunction:
        if not x:
            raise ZeroDivisionError
        number, factors = polys.factors(x.top)
        whole = math.prod((self._inverse_of_factor(f) ** n for f, n in factors), start=self.one)
        return self.fraction(self.expanded(x.below) * whole.top / number, whole.below)

    def _inverse_of_factor(self, factor: Poly) -> RationalFunction:
        roots = self.roots_in(factor)
        if IMAGINARY in roots or (roots and (len(factor) == 1 or self._is_small_number(factor))):
            other = self.flipped(factor, IMAGINARY if IMAGINARY in roots else roots[-1])
            return RationalFunction(self, other) / self.fraction(factor * other, 0)
        for root in roots:  # g*k1 + w1*w2 is w1*(w1 + w2), which only its product with w1 shows
            product = self.reduced(factor * self.gens[root])
            if (core := polys.exact_quotient(product, self.radicands[root])) is not None and (
                not self.radicands[root].is_constant()
                and core.total_degree() < factor.total_degree()
            ):
                return 1 / self.generator(root) / RationalFunction(self, core)
        if factor not in self.divisors:
            if self.vanishes(RationalFunction(self, factor)):
                raise ZeroDivisionError
            self.divisors.append(factor)
        return RationalFunction(self, self.one.top, packed([(self.divisors.index(factor), 1)]))

    def _is_small_number(self, poly: Poly) -> bool:
        present = self.present(poly)
        return len(present) < 4 and all(
            i in self.radicands and self.radicands[i].is_constant() for i in present
        )

    def lowest_terms(self, x: RationalFunction) -> RationalFunction:
        """Also cancel the divisors that hold roots, by way of their norms, where that is cheap."""
        top, below = x.top, x.below
        for i, power in powers(below):
            if (found := self._norm(i)) and len(top) * len(found[0]) < _MAX_NORM_WORK:
                for _ in range(power):
                    quotient = polys.exact_quotient(self.reduced(top * found[0]), found[1])
                    if quotient is None:
                        break
                    top, below = quotient, below - (1 << _BITS * i)
        x = x if below == x.below else self.fraction(top, below)
        return self._without_common_factor(x) if 2 < len(x.top) < _MAX_NORM_TERMS else x

    def size(self, x: RationalFunction) -> float:
        """Return the number of terms, and a little more for a higher degree."""
        parts = (x.top, *(self.divisors[i] for i, _ in powers(x.below)))
        return sum(len(p) + float(p.total_degree()) / 10 for p in parts)

    def _without_common_factor(self, x: RationalFunction) -> RationalFunction:
        """Clear a divisor of its roots if that halves the size, as a common factor does."""
        for i, power in powers(x.below):
            if len(self.divisors[i]) > 3 and (found := self._norm(i)):
                rest = self.fraction(x.top * found[0] ** power, x.below - packed([(i, power)]))
                cleared = rest / RationalFunction(self, found[1]) ** power
                if 2 * self.size(cleared) < self.size(x):
                    return self._with_radicands(self._without_common_factor(cleared))
        return x

    def _with_radicands(self, x: RationalFunction) -> RationalFunction:
        """Write 1/(1 + s) again for (s − 1)/(s² − 1), which is shorter and keeps its digits."""
        for radicand in list(self.radicands.values()):
            if self.roots_in(radicand):
                value = RationalFunction(self, radicand)
                raised, inverse = x * value, value**-1
                other = RationalFunction(self, raised.top, raised.below + inverse.below)
                if inverse.top.is_constant() and self.size(raised) < self.size(x):
                    x = RationalFunction(self, other.top * inverse.top, other.below)
        return x

    def _norm(self, i: int) -> tuple[Poly, Poly] | None:
        """Return what frees a divisor of roots, and the product."""
        if i not in self._norms:
            cofactor, norm = self.one.top, self.divisors[i]
            while (roots := self.roots_in(norm)) and len(norm) * len(cofactor) < _MAX_NORM_TERMS:
                other = self.flipped(norm, roots[-1])
                cofactor, norm = self.reduced(cofactor * other), self.reduced(norm * other)
            is_of_use = not (
                roots or cofactor.is_one() or self.vanishes(RationalFunction(self, norm))
            )
            self._norms[i] = (cofactor, norm) if is_of_use else None
        return self._norms[i]
