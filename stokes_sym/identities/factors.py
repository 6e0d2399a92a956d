"""Products of derivatives of fields, each taken at one level and one phase."""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from stokes_sym.identities.jets import Jet
from stokes_sym.identities.sizes import Budget

FREE, SURFACE = 0, -1
"""A level is FREE (z itself), SURFACE (z = 0, or no z at all) or bound, from 1 up. A phase is
FREE (which a mean ignores) or bound."""


class Factor(NamedTuple):
    jet: Jet
    level: int = FREE
    phase: int = FREE


Atom: TypeAlias = tuple[Factor, ...]
Monomial: TypeAlias = tuple[int, ...]
Terms: TypeAlias = dict[Monomial, fmpq]


def levels(factors: Iterable[Factor]) -> set[int]:
    return {factor.level for factor in factors if factor.level > 0}


def phases(factors: Iterable[Factor]) -> set[int]:
    return {factor.phase for factor in factors if factor.phase > 0}


def connected(
    factors: Iterable[Factor], level: int = FREE, phase: int = FREE
) -> list[list[Factor]]:
    """Group the factors that bound variables hold together, apart from this level and phase."""
    groups: list[tuple[set[int], list[Factor]]] = []
    for factor in factors:
        ties = {factor.level} if 0 < factor.level != level else set()
        if 0 < factor.phase != phase:
            ties.add(-factor.phase)
        joined = [group for group in groups if group[0] & ties]
        groups = [group for group in groups if not group[0] & ties]
        members = [member for _, group in joined for member in group]
        groups.append((ties.union(*(own for own, _ in joined)), [*members, factor]))
    return [members for _, members in groups]


def standard(factors: Sequence[Factor], budget: Budget) -> Atom:
    """Number the bound variables so that equal atoms look the same."""
    if not any(factor.level > 0 or factor.phase > 1 for factor in factors):
        return tuple(sorted(factors))
    candidates = []
    for order in itertools.permutations(phases(factors)):
        budget.spend(len(factors))
        renamed = {FREE: FREE} | {old: new for new, old in enumerate(order, 1)}
        content = {
            level: sorted((f.jet, renamed[f.phase]) for f in factors if f.level == level)
            for level in levels(factors)
        }
        ranks = {old: new for new, old in enumerate(sorted(content, key=content.__getitem__), 1)}
        candidates.append(
            sorted(Factor(f.jet, ranks.get(f.level, f.level), renamed[f.phase]) for f in factors)
        )
    return tuple(min(candidates))
