"""What the calculus asks of a scalar, and series in eps of any kind of scalar."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from typing import Any, Protocol, Self, TypeVar

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.jets import Z


class Linear(Protocol):
    def __add__(self, other: Any, /) -> Self: ...
    def scale(self, factor: fmpq) -> Self: ...


class Scalar(Linear, Protocol):
    """A normal form, an explicit function or a bound on size. It is false only if it is zero."""

    def __mul__(self, other: Any, /) -> Self: ...
    def diff(self, axis: int) -> Self: ...
    def mean(self) -> Self: ...
    def surface(self) -> Self: ...
    def integral(self) -> Self: ...
    def inverse(self) -> Self: ...
    def apply(self, name: str, /, *others: Any) -> Self: ...
    def at(self, height: Any, /) -> Self: ...
    def between(self, bottom: Any, top: Any, /) -> Self: ...


class OutOfReachError(InputError):
    """The claim has a meaning, but no normal form here."""


S = TypeVar("S", bound=Linear)
T = TypeVar("T", bound=Scalar)


def total(scalars: Iterable[S]) -> S:
    return reduce(lambda a, b: a + b, scalars)


def difference(left: S, right: S) -> S:
    return left + right.scale(-ONE)


def derivative_name(name: str, index: int, arity: int) -> str:
    """Name a derivative of an unspecified function: F' or, with several arguments, F'1 and F'12."""
    if arity == 1:
        return name + "'"
    stem, _, indices = name.partition("'")
    return f"{stem}'{''.join(sorted(indices + str(index + 1)))}"


def slope(name: str, arguments: Sequence[T], index: int) -> T:
    """Return the derivative of a function by one of its arguments."""
    first, *others = arguments
    if name == "log":
        return first.inverse()
    if name == "cos":
        return first.apply("sin").scale(-ONE)
    known = {"exp": "exp", "sin": "cos"}
    return first.apply(known.get(name) or derivative_name(name, index, len(arguments)), *others)


class PowerSeries:
    """A series in eps whose terms are worked out when asked for, so it may be defined by itself.

    Terms outside the powers `low` to `high` are known to vanish.
    """

    def __init__(
        self, zero: Scalar, term: Callable[[int], Scalar], low: int = 0, high: float = math.inf
    ) -> None:
        self.zero, self.term, self.low, self.high = zero, term, low, high
        self.known: dict[int, Scalar] = {}

    def __getitem__(self, n: int) -> Scalar:
        if n not in self.known:
            self.known[n] = self.term(n) if self.low <= n <= self.high else self.zero
        return self.known[n]

    def __add__(self, other: "PowerSeries") -> "PowerSeries":
        low, high = min(self.low, other.low), max(self.high, other.high)
        return PowerSeries(self.zero, lambda n: self[n] + other[n], low, high)

    def __mul__(self, other: "PowerSeries") -> "PowerSeries":
        def term(n: int) -> Scalar:
            powers = range(
                int(max(self.low, n - other.high)), int(min(self.high, n - other.low)) + 1
            )
            return total(self[m] * other[n - m] for m in powers)

        return PowerSeries(self.zero, term, self.low + other.low, self.high + other.high)

    def _termwise(self, operation: Callable[[Scalar], Scalar]) -> "PowerSeries":
        return PowerSeries(self.zero, lambda n: operation(self[n]), self.low, self.high)

    def scale(self, factor: fmpq) -> "PowerSeries":
        return self._termwise(lambda term: term.scale(factor))

    def diff(self, axis: int) -> "PowerSeries":
        return self._termwise(lambda term: term.diff(axis))

    def mean(self) -> "PowerSeries":
        return self._termwise(lambda term: term.mean())

    def surface(self) -> "PowerSeries":
        return self._termwise(lambda term: term.surface())

    def integral(self) -> "PowerSeries":
        return self._termwise(lambda term: term.integral())

    def deps(self) -> "PowerSeries":
        low, high = max(self.low - 1, 0), max(self.high - 1, 0)
        return PowerSeries(self.zero, lambda n: self[n + 1].scale(fmpq(n + 1)), low, high)

    def inverse(self) -> "PowerSeries":
        if self.low:
            raise InputError("a divisor must have a term free of eps; multiply through")
        first = self[0].inverse()

        def term(n: int) -> Scalar:
            return (total(self[m] * result[n - m] for m in range(1, n + 1)) * first).scale(-ONE)

        result = PowerSeries(self.zero, lambda n: term(n) if n else first, 0, self._end())
        return result

    def apply(self, name: str, *others: "PowerSeries") -> "PowerSeries":
        arguments = self, *others
        return self._integrated(
            self[0].apply(name, *(other[0] for other in others)),
            lambda: total(slope(name, arguments, i) * a.deps() for i, a in enumerate(arguments)),
            others,
        )

    def at(self, height: "PowerSeries") -> "PowerSeries":
        return self._integrated(
            self[0].at(height[0]),
            lambda: self.deps().at(height) + self.diff(Z).at(height) * height.deps(),
            [height],
        )

    def between(self, bottom: "PowerSeries", top: "PowerSeries") -> "PowerSeries":
        return self._integrated(
            self[0].between(bottom[0], top[0]),
            lambda: (
                self.deps().between(bottom, top)
                + difference(self.at(top) * top.deps(), self.at(bottom) * bottom.deps())
            ),
            [bottom, top],
        )

    def _end(self, *others: "PowerSeries") -> float:
        """Return the last power in a function of these series."""
        return math.inf if any(series.high for series in (self, *others)) else 0

    def _integrated(
        self, first: Scalar, change: Callable[[], "PowerSeries"], others: Sequence["PowerSeries"]
    ) -> "PowerSeries":
        """Return the series with this first term and this derivative in eps."""
        known = cache(change)

        def term(n: int) -> Scalar:
            return known()[n - 1].scale(fmpq(1, n)) if n else first

        return PowerSeries(self.zero, term, 0, self._end(*others))
