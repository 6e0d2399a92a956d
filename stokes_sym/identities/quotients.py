"""Quotients of explicit functions, in exact arithmetic."""

from collections.abc import Callable
from functools import reduce

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.explicit import Function
from stokes_sym.identities.jets import Z
from stokes_sym.identities.scalars import OutOfReachError, difference


class Quotient:
    """A function over a product of powers of others. `divisors` lists all that have been met."""

    def __init__(
        self,
        top: Function,
        one: Function,
        divisors: list[Function],
        powers: dict[int, int] | None = None,
    ) -> None:
        self.top, self.one, self.divisors = top, one, divisors
        self.powers = powers or {}

    def _with(self, top: Function, powers: dict[int, int]) -> "Quotient":
        return Quotient(top, self.one, self.divisors, powers if top else None)

    def _over(self, divisor: Function, power: int = 1) -> "Quotient":
        if not divisor:
            raise InputError("this divides by zero; check the denominator and the assumptions")
        if (number := divisor.number()) is not None:
            return self.scale(number**-power)
        same = (i for i, known in enumerate(self.divisors) if not difference(known, divisor))
        i = next(same, len(self.divisors))
        self.divisors[i : i + 1] = [divisor]
        return self._with(self.top, self.powers | {i: self.powers.get(i, 0) + power})

    @property
    def bottoms(self) -> list[Function]:
        return [self.divisors[i] for i, power in self.powers.items() for _ in range(power)]

    def _raised(self, powers: dict[int, int]) -> Function:
        """Return the numerator over this denominator, which its own divides."""
        extra = [i for i, power in powers.items() for _ in range(power - self.powers.get(i, 0))]
        return reduce(lambda top, i: top * self.divisors[i], extra, self.top)

    def __bool__(self) -> bool:
        return bool(self.top)

    def __add__(self, other: "Quotient") -> "Quotient":
        powers = self.powers | {i: max(n, self.powers.get(i, 0)) for i, n in other.powers.items()}
        return self._with(self._raised(powers) + other._raised(powers), powers)

    def __mul__(self, other: "Quotient") -> "Quotient":
        powers = self.powers | {i: n + self.powers.get(i, 0) for i, n in other.powers.items()}
        return self._with(self.top * other.top, powers)

    def scale(self, factor: fmpq) -> "Quotient":
        return self._with(self.top.scale(factor), self.powers)

    def inverse(self) -> "Quotient":
        return self._with(self._with(self.one, {})._raised(self.powers), {})._over(self.top)

    def diff(self, axis: int) -> "Quotient":
        result = self._with(self.top.diff(axis), self.powers)
        for i, n in self.powers.items():
            if change := self.top * self.divisors[i].diff(axis):
                result += self._with(change.scale(fmpq(-n)), self.powers | {i: n + 1})
        return result

    def mean(self) -> "Quotient":
        if any(difference(self.divisors[i].mean(), self.divisors[i]) for i in self.powers):
            raise OutOfReachError("it takes a mean over a denominator that depends on the phase")
        return self._with(self.top.mean(), self.powers)

    def at(self, height: "Quotient") -> "Quotient":
        result = self._with(self.top.at(height.without_denominator()), {})
        for i, n in self.powers.items():
            result = result._over(self.divisors[i].at(height.top), n)
        return result

    def integrated(self, integral: Callable[[Function], Function]) -> "Quotient":
        if any(self.divisors[i].diff(Z) for i in self.powers):
            raise OutOfReachError("it takes a depth integral over a denominator that depends on z")
        return self._with(integral(self.top), self.powers)

    def without_denominator(self) -> Function:
        if self.powers:
            raise OutOfReachError("it has a quotient as a level or an argument")
        return self.top
