"""A field at a displaced position, f(x + xi), order by order."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias, TypeVar

from stokes_sym.algebra.field import BaseRing, Field
from stokes_sym.algebra.lazy import LazySeries

Orders: TypeAlias = Callable[[int], Field]
Path: TypeAlias = tuple[int, ...]  # the axes of the derivatives that were taken, in rising order
V = TypeVar("V")


def taylor_increment(
    ring: BaseRing,
    f: Orders,
    xi: Sequence[tuple[str, Orders]],
    at: Callable[[Field], Field] = lambda field: field,
    lowest: int = 1,
) -> LazySeries[Field]:
    """Return the series of f(x + xi) - f(x).

    f starts at order `lowest`, and each named component of xi at order 1. Order n needs f only
    below n. `at` is applied to each derivative of f: it sets z = 0 in a surface condition.
    """

    @cache
    def coefficient(path: Path, n: int) -> Field:
        if not path:
            return f(n)
        return ring.tidy(coefficient(path[:-1], n).diff(xi[path[-1]][0]) / path.count(path[-1]))

    steps = [step for _, step in xi]
    return horner(ring.total, lambda path, n: at(coefficient(path, n)), steps, lowest)


def horner(
    total: Callable[[list[V]], V],
    coefficient: Callable[[Path, int], V],
    xi: Sequence[Callable[[int], Any]],
    lowest: int = 1,
) -> LazySeries[V]:
    """Return the series of Σ coefficient(path) Π xi[axis], over all paths but the empty one.

    Horner's rule keeps the cost polynomial in the order.
    """

    @cache
    def nested(path: Path, n: int) -> V:
        return total([coefficient(path, n), *products(path, n)])

    def products(path: Path, n: int) -> list[V]:
        return [
            nested((*path, axis), n - m) * step
            for axis in range(path[-1] if path else 0, len(xi))
            for m in range(1, n - lowest + 1)
            if (step := xi[axis](m))
        ]

    return LazySeries(lambda n: total(products((), n)))
