"""Gaussian elimination of a sparse rectangular system, for several right sides at once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from stokes_sym.solver.coefficients.domain import Coefficient, Domain, Terms

Column = TypeVar("Column", bound=Hashable)

_ROWS_SEARCHED = 4
_LARGE = 20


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
    pending, spent = list[Row[Column]](), list[Row[Column]]()
    for row in rows:
        (pending if row.entries else spent).append(row)
    done, pivots = list[tuple[Column, Row[Column]]](), []
    while pending:
        i, column = _pivot(domain, pending, log_scale)
        entries, forcing = pending.pop(i)
        pivot = entries[column]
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
                _add(other.forcing, row.forcing, factor)
        done.append((column, row))
        pivots.append(pivot)
        if not all(other.entries for other in pending):
            spent += [other for other in pending if not other.entries]
            pending = [other for other in pending if other.entries]
    unmet = [x for row in spent for x in row.forcing.values() if not domain.vanishes(x)]
    values: dict[Column, Terms] = {}
    if len(done) < len(columns):
        fixed = {column for column, _ in done}
        values[next(c for c in columns if c not in fixed)] = {0: domain.one}
    for column, row in [] if unmet else reversed(done):
        value = {} if len(done) < len(columns) else row.forcing
        for later, x in row.entries.items():
            _add(value, values.get(later, {}), x)
        values[column] = {key: domain.settled(x) for key, x in value.items()}
    if max(map(log_scale, values), default=0) > _LARGE:  # a tiny value may then matter
        domain.check_scaled(
            (x, log_scale(c)) for c, value in values.items() for x in value.values()
        )
    values = {
        column: {key: x for key, x in value.items() if not domain.is_zero(x)}
        for column, value in values.items()
    }
    if len(done) < len(columns):
        return Solution({}, unmet, [c for c in columns if values.get(c)], pivots)
    return Solution(values, unmet, [], pivots)


def _pivot(
    domain: Domain, rows: Sequence[Row[Column]], log_scale: Callable[[Column], float]
) -> tuple[int, Column]:
    lengths = [len(row.entries) for row in rows]
    shortest = min(lengths)
    candidates = [i for i, n in enumerate(lengths) if n == shortest][:_ROWS_SEARCHED]
    choices = [(i, column) for i in candidates for column in rows[i].entries]
    if len(choices) == 1:
        return choices[0]
    costs = [domain.pivot_cost(rows[i].entries[c], log_scale(c)) for i, c in choices]
    return choices[costs.index(min(costs))]


def _add(
    total: dict[Column, Coefficient],
    terms: dict[Column, Coefficient],
    factor: Coefficient,
    is_zero: Callable[[Coefficient], bool] = lambda x: False,
) -> None:
    """Add factor * terms. A right side keeps its zeros, since a ball's radius must carry on."""
    for key, x in terms.items():
        if key not in total:
            total[key] = x * factor
        elif is_zero(value := total[key] + x * factor):
            del total[key]
        else:
            total[key] = value
