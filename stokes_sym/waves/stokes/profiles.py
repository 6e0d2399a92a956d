"""Fields of one steady wave on balls, with the arithmetic that the recursions of the means need.

A field of order n is Σ c exp(lz) exp(imθ), with l = −n, −n + 2, … n and θ = x − t. Each harmonic
is a polynomial in exp(2z), formed only when it is asked for: a mean of order N then needs of
order n only the harmonics up to N − n.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.waves.stokes.steady import Terms


class Term(NamedTuple):
    """z**power * exp(rate * z) times cos mθ, or if it is odd, sin mθ."""

    m: int
    rate: int
    power: int = 0
    is_odd: bool = False


class Profiles:
    """A field that is even or odd in θ, so that c is real or imaginary. `at(m)` leaves the i out.

    `support` has the harmonics m ≥ 0. A stream function or a pressure may add `slope` times z,
    which only a derivative takes into a product.
    """

    __slots__ = ("_derivatives", "at", "is_odd", "order", "slope", "support")

    def __init__(
        self,
        order: int,
        is_odd: bool,
        support: Iterable[int],
        at: Callable[[int], arb_poly],
        slope: arb | None = None,
    ) -> None:
        self.order, self.is_odd, self.at, self.slope = order, is_odd, LazySeries(at), slope
        self.support = frozenset(m for m in support if m or not is_odd)
        self._derivatives: dict[str, Profiles] = {}

    @property
    def ring(self) -> "ProfileRing":
        return RING

    def __bool__(self) -> bool:
        return bool(self.support) or self.slope is not None

    def __neg__(self) -> "Profiles":
        return self * -1

    def __add__(self, other: "Profiles") -> "Profiles":
        return RING.total([self, other])

    def __sub__(self, other: "Profiles") -> "Profiles":
        return self + -other

    def __truediv__(self, divisor: int | Fraction) -> "Profiles":
        return self * (1 / Fraction(divisor))

    def __mul__(self, other: "Profiles | int | Fraction") -> "Profiles":
        if isinstance(other, Profiles):
            return self._times(other)
        if other == 1 or not self:
            return self
        factor = arb(other.numerator) / other.denominator
        slope = None if self.slope is None else self.slope * factor
        return Profiles(self.order, self.is_odd, self.support, lambda m: self.at(m) * factor, slope)

    def _times(self, other: "Profiles") -> "Profiles":
        assert self.slope is None and other.slope is None
        if not (self and other):
            return RING.zero
        signed = self.support | {-m for m in self.support}

        def at(m: int) -> arb_poly:
            total = arb_poly()
            for i in signed:
                if abs(j := m - i) in other.support:
                    product = self.at(abs(i)) * other.at(abs(j))
                    minus = (self.is_odd and i < 0) ^ (other.is_odd and j < 0)
                    minus ^= self.is_odd and other.is_odd
                    total = total - product if minus else total + product
            return total

        support = {abs(i + j) for i in signed for j in other.support}
        return Profiles(self.order + other.order, self.is_odd ^ other.is_odd, support, at)

    def turned(self, factor: Callable[[int], int | arb]) -> "Profiles":
        """Multiply harmonic m by i factor(m), for an odd factor."""
        sign = -1 if self.is_odd else 1
        return Profiles(
            self.order, not self.is_odd, self.support - {0}, lambda m: self.at(m) * factor(m) * sign
        )

    def diff(self, name: str) -> "Profiles":
        if name not in self._derivatives:
            self._derivatives[name] = self._derivative(name) if self else self
        return self._derivatives[name]

    def _derivative(self, name: str) -> "Profiles":
        if name != "z":
            return RING.zero if name == "y" else self.turned(lambda m: m if name == "x" else -m)

        def at(m: int) -> arb_poly:
            p = self.at(m)
            return p.derivative().left_shift(1) * 2 - p * self.order

        waves = Profiles(self.order, self.is_odd, self.support, at)
        return waves if self.slope is None else waves + uniform(self.order, self.slope)

    def terms(self) -> Iterator[tuple[Term, arb]]:
        for m in sorted(self.support):
            factor = -2 if self.is_odd else 2 if m else 1
            for i, c in enumerate(self.at(m).coeffs()):
                yield Term(m, 2 * i - self.order, 0, self.is_odd), c * factor
        if self.slope is not None:
            yield Term(0, 0, 1), self.slope


class ProfileRing:
    """The ring of these fields, and their averager."""

    is_sheared = False

    def __init__(self) -> None:
        self.ring, self.zero = self, Profiles(0, False, (), lambda m: arb_poly())

    def tidy(self, field: Profiles) -> Profiles:
        return field

    def total(self, fields: Iterable[Profiles]) -> Profiles:
        terms = [field for field in fields if field]
        if len(terms) < 2:
            return terms[0] if terms else self.zero
        ((order, is_odd),) = {(field.order, field.is_odd) for field in terms}
        slopes = [field.slope for field in terms if field.slope is not None]
        return Profiles(
            order,
            is_odd,
            frozenset().union(*(field.support for field in terms)),
            lambda m: sum([field.at(m) for field in terms if m in field.support], arb_poly()),
            sum(slopes, arb(0)) if slopes else None,
        )

    def mean(self, field: Profiles) -> Profiles:
        return Profiles(field.order, field.is_odd, field.support & {0}, field.at, field.slope)

    def integral(self, field: Profiles) -> Profiles:
        """Return the field of zero mean whose time derivative is field − mean."""
        return field.turned(lambda m: 1 / arb(m))


RING = ProfileRing()


def uniform(order: int, value: arb) -> Profiles:
    """Return a constant, of even order."""
    return Profiles(order, False, [0], lambda m: arb_poly([value]).left_shift(order // 2))


def of_order(terms: Terms, n: int) -> Profiles:
    """Return one order of an even series of the solver's."""
    rows: dict[int, list[arb]] = defaultdict(lambda: [arb(0)] * (n + 1))
    slope = None
    for (m, rate, power), row in terms.items():
        if row[n] != 0 and power:
            slope = row[n]
        elif row[n] != 0:
            rows[m][(rate + n) // 2] = row[n] / (2 if m else 1)
    return Profiles(n, False, rows, lambda m: arb_poly(rows[m]), slope)
