"""Split the terms of a flow into waves, without converting them into a ring.

A harmonic is recognised by its mark: the change of its phase between two arbitrary points of
space and time, as a large integer. Marks add when harmonics multiply.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy.utilities.iterables import connected_components

from stokes_sym.algebra.sampling import Sample, as_integer
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.reading.expressions import COORDINATES

Support: TypeAlias = frozenset[int]  # the waves that something involves

_COARSE = 2**40  # a sum of marks is compared without the digits that rounding touches
_MOST_SUMS = 200_000
_MOST_TERMS = 100_000


class Piece(NamedTuple):
    """Those summands of one order that share harmonics: one expression, or three components."""

    order: int
    expressions: tuple[sp.Expr, ...]
    support: Support


class _NotASumOfWavesError(Exception):
    pass


def pieces_of(written: WrittenFlow) -> list[Piece]:
    """Return the terms of order 1 and up in pieces, or none if their phases are not plain.

    Each piece of the lowest order is a wave. A piece of higher order that such waves could force
    belongs to them all, and any other is a wave of its own. The choice affects only the cost and
    the form of a result.
    """
    marks = _Marks(written)
    try:
        groups = {n: marks.grouped(t.expressions) for n, t in sorted(written.terms.items()) if n}
    except _NotASumOfWavesError:
        return []
    pieces, numbers = [], itertools.count()
    primary: dict[int, Support] = {}
    lowest = min((n for n in groups if groups[n]), default=1)
    for n, found in groups.items():
        forced = _forced(primary, n // lowest) if n > lowest else {}
        for expressions, held in found:
            supports = [forced.get(_coarse(mark)) for mark in held if mark]
            support = frozenset[int]().union(*filter(None, supports))
            if not (all(supports) and 0 < len(support) <= n):
                support = frozenset([next(numbers)])
            if n == lowest:
                primary |= dict.fromkeys(held, support)
            pieces.append(Piece(n, expressions, support))
    return pieces


def _forced(primary: dict[int, Support], count: int) -> dict[int, Support]:
    """Return the fewest waves that give each harmonic in a product of so many of them."""
    if len(primary) ** count > _MOST_SUMS:
        return {}
    forced: dict[int, Support] = {}
    for marks in itertools.combinations_with_replacement(primary, count):
        key, support = _coarse(sum(marks)), frozenset[int]().union(*map(primary.__getitem__, marks))
        forced[key] = min(forced.get(key, support), support, key=len)
    return forced


def _coarse(mark: int) -> int:
    return (mark + _COARSE // 2) // _COARSE


class _Marks:
    def __init__(self, written: WrittenFlow) -> None:
        symbols = {s for e in written.expressions for s in e.free_symbols if s.name in COORDINATES}
        self._coordinates, self._here = symbols, Sample()
        self._there = Sample({s: self._here(sp.Symbol(f"another {s}")) for s in symbols})
        self._known: dict[sp.Expr, frozenset[int]] = {}

    def grouped(self, parts: tuple[sp.Expr, ...]) -> list[tuple[tuple[sp.Expr, ...], set[int]]]:
        """Return the sums of the summands that share harmonics, each with its marks."""
        summands = [(i, s) for i, part in enumerate(parts) for s in self._summands(part) if s != 0]
        sizes = [sorted({_coarse(abs(mark)) for mark in self.of(s)}) for _, s in summands]
        links = [pair for own in sizes for pair in itertools.pairwise(own)]
        linked = connected_components((list(dict.fromkeys(itertools.chain(*sizes))), links))
        group_of = {size: n for n, group in enumerate(linked) for size in group}
        groups = defaultdict(list)
        for summand, own in zip(summands, sizes, strict=True):
            groups[group_of[own[0]]].append(summand)
        return [
            (
                tuple(sp.Add(*(s for j, s in group if i == j)) for i in range(len(parts))),
                {sign * mark for _, s in group for mark in self.of(s) for sign in (1, -1)},
            )
            for group in groups.values()
        ]

    def _summands(self, node: sp.Expr) -> Iterator[sp.Expr]:
        """Multiply out the sums of different harmonics, and nothing else."""
        if node.is_Add:
            for term in node.args:
                yield from self._summands(term)
        elif node.is_Mul or isinstance(node, sp.re | sp.im):
            choices = [
                list(self._summands(factor)) if self._is_mixed(factor) else [factor]
                for factor in node.args
            ]
            for count, factors in enumerate(itertools.product(*choices)):
                if count > _MOST_TERMS:
                    raise _NotASumOfWavesError
                is_same = factors == node.args
                yield node if is_same else node.func(*factors, evaluate=node.is_Mul)
        else:
            yield node

    def _is_mixed(self, node: sp.Expr) -> bool:
        return len({_coarse(abs(mark)) for mark in self.of(node)}) > 1

    def of(self, node: sp.Expr) -> frozenset[int]:
        """Return the marks of the harmonics that an expression may hold."""
        if node not in self._known:
            self._known[node] = frozenset(self._marks(node))
        return self._known[node]

    def _marks(self, node: sp.Expr) -> set[int]:
        if node.is_Atom or not node.has(*self._coordinates):
            return {0}
        if node.is_Add:
            return set[int]().union(*map(self.of, node.args))
        if node.is_Mul or (node.is_Pow and node.exp.is_Integer and node.exp > 0):
            marks = {0}
            for factor in node.args if node.is_Mul else [node.base] * int(node.exp):
                if len(marks) * len(self.of(factor)) > _MOST_SUMS:
                    raise _NotASumOfWavesError
                marks = {a + b for a in marks for b in self.of(factor)}
            return marks
        if isinstance(node, sp.re | sp.im | sp.conjugate):
            return {sign * mark for mark in self.of(node.args[0]) for sign in (1, -1)}
        if isinstance(node, sp.sin | sp.cos):
            mark = as_integer(self._there(node.args[0]).real, self._here(node.args[0]).real)
            return {mark, -mark}
        if isinstance(node, sp.exp) and node.has(sp.I):
            return {as_integer(self._there(node.args[0]).imag, self._here(node.args[0]).imag)}
        if any(symbol.name == "t" for symbol in node.free_symbols) and not isinstance(node, sp.exp):
            raise _NotASumOfWavesError
        return {0}
