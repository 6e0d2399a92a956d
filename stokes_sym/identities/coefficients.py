"""Find one rational solution of polynomial equations in undetermined coefficients.

This is a seeded search and may fail. What is linear is eliminated. Where nothing is, one unknown
is given a small value, never one that makes a polynomial vanish that is wanted not to.
"""

import itertools
import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from stokes_sym.identities.echelon import ONE, accumulate
from stokes_sym.identities.explicit import VARIABLES, Function
from stokes_sym.identities.sizes import Budget

Sparse: TypeAlias = dict[tuple[int, ...], fmpq]
"""The coefficient of each product of unknowns, which are listed in order."""

_GENERAL_POINT = {name: fmpq(n) for name, n in zip(VARIABLES, (3, 7, -17, 29, 53), strict=True)}


def ring_with(unknowns: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get((*VARIABLES, *(f"c{n}" for n in range(unknowns))))


def equations(function: Function) -> list[Sparse]:
    """Return what must vanish if the function does."""
    found: dict[object, Sparse] = {}
    known = len(VARIABLES)
    for mode, poly in function.terms.items():
        function.budget.spend(8 * len(poly))
        for powers, coefficient in poly.terms():
            own = powers[known:]
            present = itertools.compress(itertools.count(), own)
            monomial = tuple(i for i in present for _ in range(own[i]))
            found.setdefault((mode, powers[:known]), {})[monomial] = coefficient
    return list(found.values())


def combination(functions: Iterable[Function]) -> Sparse:
    """Return a polynomial that vanishes if all these functions do, and hardly ever otherwise."""
    result: Sparse = {}
    weights = (fmpq(101**n) for n in itertools.count())
    for function in functions:
        function.budget.spend(10 * function.size)
        at_a_point = ((mode, poly.subs(_GENERAL_POINT)) for mode, poly in function.terms.items())
        for part in equations(Function(function.budget, at_a_point)):
            accumulate(result, part.items(), next(weights))
    return result


class _Polynomial(NamedTuple):
    terms: Sparse
    unknowns: set[int]
    degree: int


def _indexed(terms: Sparse) -> _Polynomial:
    return _Polynomial(terms, set().union(*terms), max(map(len, terms), default=0))


class Solver:
    """`zero` are to vanish and `nonzero` are not. Unknowns are given some of the `values`."""

    def __init__(
        self,
        zero: Sequence[Sparse],
        nonzero: Sequence[Sparse],
        draw: random.Random,
        budget: Budget,
        values: Sequence[int] = (1, 1, 1, -1, 2),
    ) -> None:
        self.zero, self.nonzero = list(map(_indexed, zero)), list(map(_indexed, nonzero))
        self.draw, self.budget, self.values = draw, budget, values
        self.steps: list[tuple[int, Sparse]] = []

    def solve(self, unknowns: int, sparse: bool = True) -> list[fmpq] | None:
        """Return the values, or None. With `sparse`, as many as can be are 0."""
        while self.zero:
            if not any(self._set(*choice) for choice in self._choices()):
                return None
        solved = {unknown for unknown, _ in self.steps}
        for unknown in (n for n in reversed(range(unknowns)) if n not in solved):
            values = [0] * sparse + [abs(self.draw.choice(self.values)), 3, 5]
            if not any(self._set(unknown, _constant(value)) for value in values):
                return None
        found: dict[int, fmpq] = {}
        for unknown, value in reversed(self.steps):
            terms = (c * math.prod(found[n] for n in m) for m, c in value.items())
            found[unknown] = sum(terms, fmpq(0))
        return [found[n] for n in range(unknowns)]

    def _choices(self) -> Iterator[tuple[int, Sparse]]:
        """Yield ways to remove one unknown. If a forced one fails, there is no other."""
        self.budget.spend(len(self.zero))
        self.zero.sort(key=lambda e: (len(e.terms), len(e.unknowns)))
        shortest = self.zero[0]
        linear = next((e.terms for e in self.zero if e.degree == 1), None)
        if linear and len(shortest.terms) + len(shortest.unknowns) > 2:
            yield _solved(linear, max(linear)[0])
            return
        unknowns = self.draw.sample(sorted(shortest.unknowns), len(shortest.unknowns))
        if len(shortest.terms) == 1:
            yield from ((unknown, {}) for unknown in unknowns)
            return
        for equation, *_ in self.zero[:3]:
            counts = Counter(n for monomial in equation for n in monomial)
            if lone := [m[0] for m in equation if len(m) == 1 and counts[m[0]] == 1]:
                yield _solved(equation, max(lone))
                return
        for unknown in unknowns:
            values = [0] * (self.draw.random() < 0.6) + [self.draw.choice(self.values)]
            yield from ((unknown, _constant(value)) for value in values)

    def _set(self, unknown: int, value: Sparse) -> bool:
        """Substitute for an unknown, unless that fails at once."""

        def substituted(polys: list[_Polynomial]) -> list[_Polynomial]:
            return [
                self._substituted(p.terms, unknown, value) if unknown in p.unknowns else p
                for p in polys
            ]

        nonzero = substituted(self.nonzero)
        if not all(poly.terms for poly in nonzero):
            return False
        zero = [poly for poly in substituted(self.zero) if poly.terms]
        if not all(poly.degree for poly in zero):
            return False
        self.zero, self.nonzero = zero, nonzero
        self.steps.append((unknown, value))
        return True

    def _substituted(self, poly: Sparse, unknown: int, value: Sparse) -> _Polynomial:
        self.budget.spend(3 + len(poly) // 2)
        result = {monomial: c for monomial, c in poly.items() if unknown not in monomial}
        for monomial in [m for m in poly if unknown in m] if value else ():
            rest, power = [n for n in monomial if n != unknown], monomial.count(unknown)
            self.budget.spend(4 * len(value) ** power)
            for choice in itertools.product(value.items(), repeat=power):
                key = tuple(sorted(rest + [n for m, _ in choice for n in m]))
                accumulate(result, [(key, math.prod(c for _, c in choice))], poly[monomial])
        return _indexed(result)


def solvable(zero: Sequence[Sparse], nonzero: Sequence[Sparse]) -> bool:
    """Whether nothing rules out a solution at a glance."""
    return all(nonzero) and not any(list(equation) == [()] for equation in zero)


def _constant(value: int) -> Sparse:
    return {(): fmpq(value)} if value else {}


def _solved(equation: Sparse, unknown: int) -> tuple[int, Sparse]:
    scale = -ONE / equation[unknown,]
    return unknown, {m: c * scale for m, c in equation.items() if m != (unknown,)}
