"""Gaussian elimination of a sparse rectangular system, for several right sides at once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from stokes_sym.solver.coefficients.domain import Coefficient, Domain, Terms

Column = TypeVar("Column", bound=Hashable)


class Row(NamedTuple, Generic[Column]):
    """Σ entries[c] x[c] + forcing = 0, for each key of the forcing."""

    entries: dict[Column, Coefficient]
    forcing: Terms


class Solution(NamedTuple, Generic[Column]):
    """`values` hold if nothing is `unmet`, and are the only ones if there is no `null` vector."""

    values: dict[Column, Terms]
    unmet: list[Coefficient]
    null: list[Column]
    pivots: list[Coefficient]


def solve(
    domain: Domain,
    rows: Iterable[Row[Column]],
    columns: Sequence[Column],
    log_scale: Callable[[Column], float],
) -> Solution[Column]:
    """Solve the rows, which are used up. The shortest goes first, so that entries stay small."""
    pending, done, pivots = list(rows), list[tuple[Column, Row[Column]]](), []
    while shortest := min((len(row.entries) for row in pending if row.entries), default=0):
        candidates = [i for i, row in enumerate(pending) if len(row.entries) == shortest]
        choices = [(i, c, x) for i in candidates[:4] for c, x in pending[i].entries.items()]
        i, column, pivot = choices[0]
        if len(choices) > 1:
            i, column, pivot = min(choices, key=lambda c: domain.pivot_cost(c[2], log_scale(c[1])))
        entries, forcing = pending.pop(i)
        del entries[column]
        inverse = -1 / domain.settled(pivot)
        # The row now gives its column in the others: x = Σ entries x + forcing.
        row = Row(
            {c: x * inverse for c, x in entries.items()},
            {k: x * inverse for k, x in forcing.items()},
        )
        for other in pending:
            if column in other.entries:
                factor = other.entries.pop(column)
                _add(other.entries, row.entries, factor, domain.vanishes)
                _add(other.forcing, row.forcing, factor, domain.is_zero)
        done.append((column, row))
        pivots.append(pivot)
    unmet = [x for row in pending for x in row.forcing.values() if not domain.vanishes(x)]
    values: dict[Column, Terms] = {}
    if len(done) < len(columns):
        fixed = {column for column, _ in done}
        values[next(c for c in columns if c not in fixed)] = {0: domain.one}
    for column, row in [] if unmet else reversed(done):
        value = {} if len(done) < len(columns) else row.forcing
        for later, x in row.entries.items():
            _add(value, values.get(later, {}), x, domain.is_zero)
        values[column] = {k: domain.settled(x) for k, x in value.items() if not domain.vanishes(x)}
    if len(done) < len(columns):
        return Solution({}, unmet, [c for c in columns if values.get(c)], pivots)
    return Solution(values, unmet, [], pivots)


def _add(
    total: dict[Column, Coefficient],
    terms: dict[Column, Coefficient],
    factor: Coefficient,
    is_zero: Callable[[Coefficient], bool],
) -> None:
    for key, x in terms.items():
        if key not in total:
            total[key] = x * factor
        elif is_zero(value := total[key] + x * factor):
            del total[key]
        else:
            total[key] = value
