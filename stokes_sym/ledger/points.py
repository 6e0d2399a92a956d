"""The points at which a statement is sampled."""

import itertools
import random
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal

from stokes_sym.errors import InputError
from stokes_sym.ledger.numeric import Point, show_point
from stokes_sym.ledger.relations import Relation, every, links
from stokes_sym.ledger.statements import AtPoints, UndecidedError, plain_name
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.limits import MAX_DIGITS, checked_order

MAX_SAMPLES = 1000
_DRAWS_PER_SAMPLE = 200
_DIGITS = 6
_EXACT = Context(MAX_DIGITS)


def variables(statement: AtPoints) -> list[str]:
    written = [*statement.over, *(name for point in statement.at for name in point)]
    return list(map(plain_name, written))


def positive_variables(statement: AtPoints) -> set[str]:
    """Return the variables that are positive at every point, which a limit may need to know."""
    if not statement.is_all_text:
        return set()
    least = [(name, min(ends)) for name, ends in statement.over.items()]
    least += [pair for point in statement.at for pair in point.items()]
    return set(variables(statement)) - {plain_name(name) for name, value in least if value <= 0}


def points(statement: AtPoints, builder: Builder) -> list[Point]:
    """Return the listed points, then seeded ones, all of which are shown to meet the conditions."""
    conditions = [
        Relation(itertools.chain(*links(text, builder))) for text in statement.assumptions
    ]

    def admissible(batch: Sequence[Point]) -> list[bool | None]:
        positive = statement.positive_names
        truths: list[bool | None] = [all(p.get(n, 1) > 0 for n in positive) for p in batch]
        for condition in conditions:
            chosen = [i for i, true in enumerate(truths) if true]
            for i, row in zip(chosen, condition.judged([batch[i] for i in chosen]), strict=True):
                truths[i] = every(outcome.true for outcome in row)
        return truths

    listed: list[Point] = [{plain_name(n): v for n, v in point.items()} for point in statement.at]
    for point, true in zip(listed, admissible(listed), strict=True):
        if true is None:
            raise UndecidedError(f"the point {show_point(point)} may break a condition")
        if not true:
            raise InputError(f"the point {show_point(point)} breaks a condition; choose another")
    if not statement.over:
        return listed or [{}]
    count = checked_order(statement.count, MAX_SAMPLES, "count")
    candidates = itertools.islice(_drawn(statement), count * _DRAWS_PER_SAMPLE)
    drawn: list[Point] = []
    size = count
    while len(drawn) < count:
        if not (batch := list(itertools.islice(candidates, size))):
            raise InputError("too few points in the ranges meet the conditions; narrow the ranges")
        found = list(itertools.compress(batch, admissible(batch)))
        drawn += found
        size = min(len(batch) * (count - len(drawn)) // max(len(found), 1), 4 * size) + 1
    return [*listed, *drawn[:count]]


def _drawn(statement: AtPoints) -> Iterator[Point]:
    draw = random.Random(0)
    ranges = {plain_name(n): [Decimal(str(e)) for e in ends] for n, ends in statement.over.items()}
    while True:
        yield {name: _between(a, b, draw.random()) for name, (a, b) in ranges.items()}


def _between(a: Decimal, b: Decimal, share: float) -> Decimal:
    """Return a short decimal at about this share of the way, and never outside the range."""
    width = _EXACT.subtract(b, a)
    x = _EXACT.fma(width, Decimal(share), a)
    short = Context(max(_DIGITS, x.adjusted() - width.adjusted() + 4)).plus(x)
    return min(max(short, min(a, b)), max(a, b)) if width else a
