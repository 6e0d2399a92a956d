"""Decide statements by their values: one number, sample points, or the order of an error."""

import itertools
import math
import operator
import random
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import mpmath as mp

from stokes_sym.errors import InputError
from stokes_sym.identities.fields import several
from stokes_sym.ledger.methods import AtPoints, ErrorOrder, Explicit, Number, Sampled
from stokes_sym.ledger.numeric import DIGITS, values_at
from stokes_sym.ledger.statements import Evidence
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.limits import checked_order
from stokes_sym.reading.syntax import Node, parse_relation

MAX_SAMPLES = 1000
_DRAWS_PER_SAMPLE = 200
_ORDER_SLACK = 0.2
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

Point = Mapping[str, float]


class Relation:
    """A chain of comparisons, built once and evaluated at many points."""

    def __init__(self, text: str, statement: Explicit, free: list[str]) -> None:
        builder = Builder(statement, free)
        self.sides, self.signs = parse_relation(text)
        self.links = [
            (left, sign, right)
            for sign, sides in zip(self.signs, itertools.pairwise(self.sides), strict=True)
            for left, right in builder.pairs(*sides)
        ]

    def values(self, point: Point) -> list[tuple[Any, str, Any]]:
        values = iter(values_at((side for a, _, b in self.links for side in (a, b)), point))
        return [(next(values), sign, next(values)) for _, sign, _ in self.links]


def _true(left: Any, sign: str, right: Any, slack: Any = 0) -> bool | None:
    """Compare two numbers. Only a sign that allows equality is given the slack."""
    if mp.isnan(left) or mp.isnan(right):
        return None
    close = left == right or bool(mp.isfinite(left - right) and abs(left - right) <= slack)
    if sign == "==":
        return close
    if mp.im(left) or mp.im(right):
        return None
    return bool(_COMPARE[sign](mp.re(left), mp.re(right))) or (close and "=" in sign)


def _all(truths: list[bool | None]) -> bool | None:
    return False if False in truths else None if None in truths else True


def show(number: Any, digits: int = 6) -> str:
    return (
        f"{complex(number):.{digits}g}" if mp.im(number) else f"{float(mp.re(number)):.{digits}g}"
    )


def show_point(point: Point) -> str:
    return ", ".join(f"{name} = {value:.12g}" for name, value in point.items())


def _printed_units(side: Node) -> list[float]:
    """Return the unit of the last digit of each number, as it is written."""
    if side.kind in ("negative", "list"):
        return [unit for child in side.children for unit in _printed_units(child)]
    if side.kind != "number":
        raise side.error("put the printed number alone on the right, or give a tolerance")
    return [10.0 ** int(Decimal(side.text).as_tuple().exponent)]


def decide_number(statement: Number) -> Evidence:
    relation = Relation(statement.text, statement, [])
    values = relation.values({})
    if "==" not in relation.signs:
        found = "; ".join(f"{show(a)} against {show(b)}" for a, _, b in values)
        return Evidence(_all([_true(*value) for value in values]), f"Computed: {found}.")
    if statement.tolerance is None and statement.absolute is None:
        how, units = "to the printed digits", _printed_units(relation.sides[-1])
        truths = [
            _to_digits(a, b, unit, statement.truncated)
            for (a, _, b), unit in zip(values, itertools.cycle(units))
        ]
        how += ", cut off and not rounded" if statement.truncated else ""
    else:
        relative, absolute = statement.tolerance or 0, statement.absolute or 0
        how = f"within {relative:g} of its size" if relative else f"within {absolute:g}"
        truths = [_true(a, sign, b, absolute + relative * abs(b)) for a, sign, b in values]
    true = _all(truths)
    found, wanted = (", ".join(show(value[i], 8) for value in values) for i in (0, 2))
    return Evidence(true, f"Computed {found}, which is {'' if true else 'not '}{wanted} {how}.")


def _to_digits(value: Any, printed: Any, unit: float, truncated: bool) -> bool | None:
    middle = printed + mp.sign(printed) * unit / 2 if truncated else printed
    return _true(value, "==", middle, unit / 2 * (1 + 1e-9))


def _variables(statement: AtPoints) -> list[str]:
    return [*statement.over, *(name for point in statement.at for name in point)]


def _points(statement: AtPoints) -> list[Point]:
    """Return the listed points, then seeded ones, all of which meet the conditions."""
    free = _variables(statement)
    conditions = [Relation(text, statement, free) for text in several(statement.where, "where")]

    def admissible(point: Point) -> bool:
        return all(_true(*value) for condition in conditions for value in condition.values(point))

    for point in statement.at:
        if not admissible(point):
            raise InputError(f"the point {show_point(point)} breaks a condition; choose another")
    if not statement.over:
        return list(statement.at) or [{}]
    count = checked_order(statement.count, MAX_SAMPLES, "count")
    draw = random.Random(0).uniform
    candidates = (
        {name: float(f"{draw(*ends):.6g}") for name, ends in statement.over.items()}
        for _ in range(count * _DRAWS_PER_SAMPLE)
    )
    drawn = list(itertools.islice(filter(admissible, candidates), count))
    if len(drawn) < count:
        raise InputError("too few points in the ranges meet the conditions; narrow the ranges")
    return [*statement.at, *drawn]


def decide_sampled(statement: Sampled) -> Evidence:
    relation = Relation(statement.text, statement, _variables(statement))
    points = _points(statement)
    for point in points:
        values = relation.values(point)
        place = f" at {show_point(point)}" if point else ""
        for left, sign, right in values:
            slack = statement.absolute + statement.tolerance * max(abs(left), abs(right))
            true = _true(left, sign, right, slack)
            if true is None:
                return Evidence(None, f"A side has no real value{place}.")
            if not true:
                found = f"{show(left, 10)} {sign} {show(right, 10)}"
                return Evidence(False, f"Counter-example{place}: it reads {found}.")
    how = f"The sides agree within {statement.tolerance:g}" if "==" in relation.signs else "True"
    how += f" of their size, or {statement.absolute:g}," if statement.absolute else ""
    where = f"each of {len(points)} points" if points[1:] else show_point(points[0]) or "one point"
    return Evidence(True, f"{how} at {where}. This is sampled, not proved.")


def decide_order(statement: ErrorOrder) -> Evidence:
    small = statement.small
    relation = Relation(statement.text, statement, [*_variables(statement), small])
    if relation.signs != ["=="]:
        raise relation.sides[-1].error("the order of an error needs LEFT == RIGHT")
    if not (statement.order > 0 and statement.start > 0):
        raise InputError("the order of an error, and the value it starts from, must be positive")
    points, steps = _points(statement), [statement.start / 2**n for n in range(3)]
    with mp.workdps(DIGITS):
        errors = [_error(relation, points, {small: step}, statement.relative) for step in steps]
    kind = "relative error" if statement.relative else "error"
    if not all(map(math.isfinite, errors)):
        return Evidence(None, f"The {kind} has no finite value.")
    if max(errors) < 10.0 ** (5 - DIGITS):
        return Evidence(
            statement.at_least, "The sides agree to rounding, with no error to measure."
        )
    slope = math.log2(errors[1] / errors[2]) if errors[1] and errors[2] else math.nan
    excess = slope - statement.order
    true = excess > -_ORDER_SLACK and (statement.at_least or excess < _ORDER_SLACK)
    return Evidence(
        true,
        f"The {kind} is {', '.join(show(e, 3) for e in errors)} at {small} = "
        f"{', '.join(map(show, steps))}: of order {round(slope, 2) + 0:.2f}, "
        f"{'as' if true else 'not as'} stated ({'at least ' * statement.at_least}"
        f"{statement.order:g}).",
    )


def _error(relation: Relation, points: list[Point], step: Point, relative: bool) -> float:
    values = [value for point in points for value in relation.values({**point, **step})]
    size = mp.norm([right for _, _, right in values]) if relative else 1
    return float(mp.norm([left - right for left, _, right in values]) / size) if size else math.inf
