"""Explicit fields under every operation of the language, for confirming a counter-example.

A result stays `Exact` while it can. Any other is a tree that can be differentiated, and enclosed at
a point by Arb's ball arithmetic. A ball without 0 shows that a value is not zero, at any precision.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import mul

from flint import arb, fmpq, fmpq_mpoly

from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.explicit import PHASE, Function, Mode, Point
from stokes_sym.identities.jets import Z
from stokes_sym.identities.quotients import Quotient
from stokes_sym.identities.scalars import OutOfReachError, slope, total
from stokes_sym.identities.sizes import MAX_DEGREE, Budget
from stokes_sym.identities.wording import bracketed, fraction

_PHASE_PIECES = 64
_DEPTH_PIECES = 12


def _moved(point: Point, axis: int, value: arb) -> Point:
    return (*point[:axis], value, *point[axis + 1 :])


def round_the_phase(point: Point) -> Iterator[Point]:
    """Yield points whose balls cover every phase, in equal parts."""
    for n in range(_PHASE_PIECES):
        yield _moved(point, PHASE, arb(2 * n + 1, 1) * arb.pi() / _PHASE_PIECES)


class Formula(ABC):
    """It is false only if it is exactly zero."""

    def __init__(self, one: "One", *parts: "Formula") -> None:
        self.one, self.parts = one, parts
        self._derivatives: dict[int, Formula] = {}
        self._last: tuple[Point, arb] | None = None

    @abstractmethod
    def _diff(self, axis: int) -> "Formula": ...

    @abstractmethod
    def _value(self, point: Point) -> arb: ...

    def text(self, phase: str) -> str:
        raise OutOfReachError("it has no closed form")

    def diff(self, axis: int) -> "Formula":
        if axis not in self._derivatives:
            self._derivatives[axis] = self._diff(axis)
        return self._derivatives[axis]

    def value(self, point: Point) -> arb:
        if self._last is None or self._last[0] is not point:
            self.one.budget.spend(2)
            self._last = point, self._value(point)
        return self._last[1]

    def _exactly(self, operation: Callable[..., Quotient], *others: "Formula") -> "Exact | None":
        quotients = [f.quotient for f in (self, *others) if isinstance(f, Exact)]
        try:
            return self.one.like(operation(*quotients)) if quotients[len(others) :] else None
        except OutOfReachError:
            return None

    def __add__(self, other: "Formula") -> "Formula":
        if not (self and other):
            return self or other
        exact = self._exactly(Quotient.__add__, other)
        return Sum(self.one, self, other) if exact is None else exact

    def __mul__(self, other: "Formula") -> "Formula":
        if not (self and other):
            return self and other
        if isinstance(self, Exact) and isinstance(other, Exact):
            return self.like(self.quotient * other.quotient)
        first, second = (other, self) if isinstance(other, Exact) else (self, other)
        if isinstance(second, Product) and all(
            isinstance(f, Exact) for f in (first, second.parts[0])
        ):
            first, second = first * second.parts[0], second.parts[1]
        return second if first.number() == 1 else Product(self.one, first, second)

    def number(self) -> fmpq | None:
        return None

    def scale(self, factor: fmpq) -> "Formula":
        return self * self.one.scale(factor)

    def inverse(self) -> "Formula":
        return self._exactly(Quotient.inverse) or self._noted(Applied("1/", self))

    def mean(self) -> "Formula":
        exact = self._exactly(Quotient.mean)
        return Mean(self.one, self) if exact is None else exact

    def surface(self) -> "Formula":
        return self.at(self.one.scale(fmpq(0)))

    def at(self, height: "Formula") -> "Formula":
        exact = self._exactly(Quotient.at, height)
        return exact if exact is not None else At(self.one, self, height) if self.diff(Z) else self

    def between(self, bottom: "Formula", top: "Formula") -> "Formula":
        def integral(f: Quotient, a: Quotient, b: Quotient) -> Quotient:
            return f.integrated(
                lambda numerator: numerator.between(
                    a.without_denominator(), b.without_denominator()
                )
            )

        exact = self._exactly(integral, bottom, top) if self else self
        return Between(self.one, self, bottom, top) if exact is None else exact

    def integral(self) -> "Formula":
        raise OutOfReachError("its integral to infinite depth has no closed form")

    def apply(self, name: str, *others: "Formula") -> "Formula":
        if name not in ("exp", "log", "sin", "cos"):
            return self.one.unspecified(name, [self, *others])
        if name == "log":
            return self.scale(fmpq(0)) if self.number() == 1 else self._noted(Applied(name, self))
        if name == "exp" and (power := self.as_power()):
            base, n = power
            if n.q == 1 and abs(n) <= MAX_DEGREE:
                return reduce(mul, [base if n > 0 else base.inverse()] * abs(int(n.p)))
        exact = self._exactly(
            lambda f: self.one.of(f.without_denominator().apply(name, self.one.unit)).quotient
        )
        return Applied(name, self) if exact is None else exact

    def as_power(self) -> "tuple[Formula, fmpq] | None":
        """Return b and n if this is a number n times log(b)."""
        number, last = (
            (self.parts[0].number(), self.parts[1]) if isinstance(self, Product) else (ONE, self)
        )
        is_log = isinstance(last, Applied) and last.name == "log"
        return (last.parts[0], number) if is_log and number else None

    def _noted(self, restricted: "Formula") -> "Formula":
        self.one.restricted.append(restricted)
        return restricted


class Exact(Formula):
    def __init__(self, one: "One", quotient: Quotient) -> None:
        super().__init__(one)
        self.quotient = quotient

    def like(self, quotient: Quotient) -> "Exact":
        return Exact(self.one, quotient)

    def __bool__(self) -> bool:
        return bool(self.quotient)

    def number(self) -> fmpq | None:
        return None if self.quotient.powers else self.quotient.top.number()

    def scale(self, factor: fmpq) -> "Exact":
        return self.like(self.quotient.scale(factor))

    def integral(self) -> "Exact":
        return self.like(self.quotient.integrated(Function.integral))

    def _diff(self, axis: int) -> Formula:
        return self.like(self.quotient.diff(axis)) if self else self

    def _value(self, point: Point) -> arb:
        bottoms = (bottom.value(point) for bottom in self.quotient.bottoms)
        return self.quotient.top.value(point) / math.prod(bottoms)

    def text(self, phase: str) -> str:
        return fraction(
            self.quotient.top.text(phase), (b.text(phase) for b in self.quotient.bottoms)
        )


class One(Exact):
    """The number 1, which holds what the formulas of one example share.

    `restricted` are the logarithms and inexact reciprocals met so far. `unspecified` gives the
    value of a function that the user declared.
    """

    def __init__(
        self,
        budget: Budget,
        unspecified: Callable[[str, Sequence[Formula]], Formula],
        unit: fmpq_mpoly,
    ) -> None:
        function = Function(budget, [(Mode(), unit)])
        super().__init__(self, Quotient(function, function, []))
        self.budget, self.unspecified, self.unit = budget, unspecified, unit
        self.restricted: list[Formula] = []

    def of(self, function: Function) -> Exact:
        return self.like(Quotient(function, self.quotient.one, self.quotient.divisors))

    def times(self, coefficient: fmpq | fmpq_mpoly, mode: Mode | None = None) -> Exact:
        return self.of(Function(self.budget, [(mode or Mode(), self.unit * coefficient)]))


class Sum(Formula):
    def _diff(self, axis: int) -> Formula:
        return total(part.diff(axis) for part in self.parts)

    def _value(self, point: Point) -> arb:
        return self.parts[0].value(point) + self.parts[1].value(point)

    def integral(self) -> Formula:
        return total(part.integral() for part in self.parts)

    def text(self, phase: str) -> str:
        return " + ".join(part.text(phase) for part in self.parts).replace("+ -", "- ")


class Product(Formula):
    def _diff(self, axis: int) -> Formula:
        a, b = self.parts
        return a.diff(axis) * b + a * b.diff(axis)

    def _value(self, point: Point) -> arb:
        return self.parts[0].value(point) * self.parts[1].value(point)

    def integral(self) -> Formula:
        for a, b in (self.parts, self.parts[::-1]):
            if not a.diff(Z):
                return a * b.integral()
        return super().integral()

    def text(self, phase: str) -> str:
        texts = (part.text(phase) for part in self.parts)
        return "*".join(f"({text})" if " " in text or text[0] == "-" else text for text in texts)


class Applied(Formula):
    def __init__(self, name: str, argument: Formula) -> None:
        super().__init__(argument.one, argument)
        self.name = name

    def _diff(self, axis: int) -> Formula:
        change = self.parts[0].diff(axis)
        if not change or self.name == "exp":
            return change * self
        if self.name == "1/":
            return (change * self * self).scale(-ONE)
        return change * slope(self.name, self.parts, 0)

    def _value(self, point: Point) -> arb:
        value = self.parts[0].value(point)
        return 1 / value if self.name == "1/" else getattr(value, self.name)()

    def text(self, phase: str) -> str:
        if self.name == "exp" and (power := self.parts[0].as_power()):
            base, n = power[0].text(phase), power[1]
            return f"sqrt({base})" if 2 * n == 1 else f"{bracketed(base)}^({n})"
        return f"{self.name}({self.parts[0].text(phase)})"


class Mean(Formula):
    def _diff(self, axis: int) -> Formula:
        return self.parts[0].diff(axis).mean()

    def _value(self, point: Point) -> arb:
        return sum(map(self.parts[0].value, round_the_phase(point))) / _PHASE_PIECES


class At(Formula):
    def _diff(self, axis: int) -> Formula:
        f, height = self.parts
        change = f.diff(Z).at(height) * height.diff(axis)
        return change if axis == Z else change + f.diff(axis).at(height)

    def _value(self, point: Point) -> arb:
        return self.parts[0].value(_moved(point, Z, self.parts[1].value(point)))


class Between(Formula):
    def _diff(self, axis: int) -> Formula:
        f, a, b = self.parts
        ends = f.at(b) * b.diff(axis) + (f.at(a) * a.diff(axis)).scale(-ONE)
        return ends if axis == Z else ends + f.diff(axis).between(a, b)

    def _value(self, point: Point) -> arb:
        """Use the midpoint rule, with its error term enclosed over each piece."""
        f, (a, b) = self.parts[0], (end.value(point) for end in self.parts[1:])
        width, curvature, result = (b - a) / _DEPTH_PIECES, f.diff(Z).diff(Z), arb(0)
        for n in range(_DEPTH_PIECES):
            middle, piece = (_moved(point, Z, a + width * arb(2 * n + 1, r) / 2) for r in (0, 1))
            if not f.value(piece).is_finite():
                return arb("nan")
            result += f.value(middle) + curvature.value(piece) * width * width / 24
        return result * width
