"""Measure the order of the error in an approximation, from enclosures of that error."""

import itertools
from collections.abc import Sequence
from decimal import Context, Decimal
from typing import NamedTuple

from flint import arb, fmpq

from stokes_sym.errors import InputError
from stokes_sym.ledger.measured import COMPUTED
from stokes_sym.ledger.numeric import Point, fraction, show
from stokes_sym.ledger.points import points, positive_variables, variables
from stokes_sym.ledger.programs import Ball, RealBall
from stokes_sym.ledger.readings import decided
from stokes_sym.ledger.relations import Relation, every, links
from stokes_sym.ledger.statements import AtPoints, Evidence, Real, plain_name
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.reading.syntax import parse_relation

_SLACK = fmpq(1, 5)
_HALVES = (1, 2, 4)
# A term of lower order with a small coefficient, or the reverse, shows only far below the start.
_FAR_BELOW = ((10**12, 10**24), (10**3, 10**6))


class Order(NamedTuple):
    small: str
    order: Real
    start: Real
    relative: bool
    at_least: bool

    def met_by(self, slope: RealBall) -> bool | None:
        excess = slope - fmpq(*fraction(self.order).as_integer_ratio())
        bounds = [-excess] if self.at_least else [-excess, excess]
        return every(True if b < _SLACK else False if b >= _SLACK else None for b in bounds)


class _Measure(NamedTuple):
    steps: list[Decimal]
    errors: list[RealBall]
    slope: RealBall

    def words(self, small: str) -> str:
        steps = ", ".join(f"{float(step):.6g}" for step in self.steps)
        errors = ", ".join(show(error, 3) for error in self.errors)
        return f"{errors} at {small} = {steps}: of order {round(float(self.slope), 2) + 0:.2f}"


def decide_order(statement: AtPoints, wanted: Order) -> Evidence:
    wanted = wanted._replace(small=plain_name(wanted.small))
    sides, signs = parse_relation(statement.text)
    if signs != ["=="]:
        raise sides[-1].error("the order of an error needs LEFT == RIGHT")
    if not (wanted.order > 0 and wanted.start > 0):
        raise InputError("the order of an error, and the value it starts from, must be positive")

    def judge(builder: Builder) -> Evidence:
        relation = Relation(itertools.chain(*links(statement.text, builder)))
        return _judge(relation, points(statement, builder), wanted, statement.is_all_text)

    positive = positive_variables(statement) | ({wanted.small} if statement.is_all_text else set())
    return decided(statement, judge, [*variables(statement), wanted.small], positive)


def _judge(relation: Relation, places: list[Point], wanted: Order, goes_on: bool) -> Evidence:
    kind = "relative error" if wanted.relative else "error"
    found = [_measure(relation, places, wanted, _HALVES)]
    if wanted.met_by(found[0].slope) is None and all(map(relation.is_identity, relation.links)):
        return Evidence(wanted.at_least, "The sides are equal, with no error to measure.")
    if goes_on and not relation.sides.computed:
        below = (_measure(relation, places, wanted, divisors) for divisors in _FAR_BELOW)
        found += itertools.islice((m for m in below if wanted.met_by(m.slope) is not None), 1)
        if not found[1:]:
            return Evidence(None, f"The {kind} cannot be measured as {wanted.small} tends to 0.")
    true = wanted.met_by(found[-1].slope)
    if true is None:
        return Evidence(None, f"The {kind} has no finite value, or is too small to measure.")
    if wanted.met_by(found[0].slope) == true:
        found = found[:1]
    measures = "; but it is ".join(m.words(wanted.small) for m in found if m.slope.is_finite())
    return Evidence(
        true,
        f"The {kind} is {measures}, {'as' if true else 'not as'} stated "
        f"({'at least ' * wanted.at_least}{float(wanted.order):g})."
        + COMPUTED
        * relation.sides.computed,
    )


def _measure(
    relation: Relation, places: list[Point], wanted: Order, divisors: Sequence[int]
) -> _Measure:
    steps = [Context(MAX_DIGITS).divide(Decimal(str(wanted.start)), n) for n in divisors]
    grid = [{**point, wanted.small: step} for step in steps for point in places]
    for bits in relation.sides.precisions:
        rows, n = relation.sides.at(grid, bits), len(places)
        errors = [_error(rows[i : i + n], wanted.relative) for i in range(0, len(rows), n)]
        slope = (errors[-2] / errors[-1]).log() / arb(divisors[-1] // divisors[-2]).log()
        if slope.is_finite() and wanted.met_by(slope) is not None:
            break
    return _Measure(steps, errors, slope)


def _error(rows: Sequence[Sequence[Ball]], relative: bool) -> RealBall:
    pairs = [pair for row in rows for pair in zip(row[::2], row[1::2], strict=True)]
    size = _norm([right for _, right in pairs]) if relative else 1
    return _norm([left - right for left, right in pairs]) / size


def _norm(values: Sequence[Ball]) -> RealBall:
    return sum((abs(value) * abs(value) for value in values), start=arb(0)).sqrt()
