"""A series in the wave amplitude whose terms are computed when they are first asked for."""

import operator
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from stokes_sym.errors import InputError

V = TypeVar("V", covariant=True)
A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")

# Rings grow as they are used, and flows share them, so a public function that derives holds this.
# Threads lose nothing by it: FLINT and SymPy both keep the interpreter's own lock.
DERIVING = threading.RLock()


class LazySeries(Generic[V]):
    """f = Σ fₙ, given by a rule for fₙ. `f(n)` computes the term once and remembers it.

    The rule may use other terms of any series. A term that needs itself is an error. The class
    also serves as a decorator, so that a recurrence reads as it does on paper.

    >>> @LazySeries
    ... def catalan(n):
    ...     return sum(products(catalan, catalan, n - 1, lowest=(0, 0))) if n else 1
    >>> [catalan(n) for n in range(6)]
    [1, 1, 2, 5, 14, 42]

    Threads may share a series: two may compute one term, and both get the first result. A series
    can be pickled if its rule can, and its terms are then computed again.
    """

    __slots__ = ("_rule", "_terms", "_under_way", "name")

    def __init__(self, rule: Callable[[int], V], name: str = "") -> None:
        self._rule = rule
        self.name = name or getattr(rule, "__name__", "a series")
        self._terms: dict[int, V] = {}
        self._under_way: set[tuple[int, int]] = set()

    def __call__(self, n: int) -> V:
        if n in self._terms:
            return self._terms[n]
        mark = (threading.get_ident(), n)
        if mark in self._under_way:
            raise InputError(f"circular definition: order {n} of {self.name} needs itself")
        self._under_way.add(mark)
        try:
            return self._terms.setdefault(n, self._rule(n))
        finally:
            self._under_way.discard(mark)

    def __reduce__(self) -> tuple[Any, ...]:
        return LazySeries, (self._rule, self.name)

    def has(self, n: int) -> bool:
        """Whether order n is already computed."""
        return n in self._terms

    def map(self, function: Callable[[V], C]) -> "LazySeries[C]":
        """Return the series of function(fₙ), which is function(f) if that is linear."""
        return LazySeries(lambda n: function(self(n)), self.name)


def products(
    a: Callable[[int], A],
    b: Callable[[int], B],
    n: int,
    times: Callable[[A, B], Any] = operator.mul,
    lowest: tuple[int, int] = (1, 1),
) -> list[Any]:
    """Return the terms times(aₘ, bₙ₋ₘ) of order n in a product, whose factors start at `lowest`.

    A zero term is left out. The lower of two orders is looked at first, so a recurrence may hold
    its own unknown term wherever that is multiplied by zero.
    """
    terms = []
    for m in range(lowest[0], n - lowest[1] + 1):
        if (a(m) and b(n - m)) if 2 * m <= n else (b(n - m) and a(m)):
            terms.append(times(a(m), b(n - m)))
    return terms


def product(
    total: Callable[[list[Any]], C],
    a: Callable[[int], A],
    b: Callable[[int], B],
    times: Callable[[A, B], Any] = operator.mul,
    lowest: tuple[int, int] = (1, 1),
) -> LazySeries[C]:
    """Return the product of two series. `total` adds a list, and `times` is any bilinear map."""
    return LazySeries(lambda n: total(products(a, b, n, times, lowest)), "a product")
