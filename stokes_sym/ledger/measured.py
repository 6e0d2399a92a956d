"""Decide statements by enclosures of their values: at no point, or at sample points."""

import itertools
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from stokes_sym.ledger.numeric import Point, fraction, show, show_point
from stokes_sym.ledger.points import points, positive_variables, variables
from stokes_sym.ledger.readings import decided
from stokes_sym.ledger.relations import Link, Outcome, Relation, every, links
from stokes_sym.ledger.statements import AtPoints, Evidence, Explicit, Real
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.reading.syntax import Node, parse_relation

COMPUTED = " The package's floating-point numbers are taken as given."
_TOLERANCE = 1e-9


def _printed_units(side: Node) -> list[Fraction]:
    """Return the unit of the last digit of each number, if the side is nothing but numbers."""
    if side.kind == "number":
        return [Fraction(10) ** int(Decimal(side.text).as_tuple().exponent)]
    units = [_printed_units(child) for child in side.children]
    return list(itertools.chain(*units)) if side.kind in ("negative", "list") and all(units) else []


def _units(sides: Sequence[Node], signs: Sequence[str], place: int) -> tuple[list[Fraction], bool]:
    """Return the units for the equation at this place in a chain, and whether its left is printed.

    An equation with no number takes the digits of the one that its run of == ends in.
    """
    run = len(list(itertools.takewhile("==".__eq__, signs[place:])))
    for side in (place + 1, place, place + run):
        if units := _printed_units(sides[side]):
            return units, side == place
    raise sides[place + 1].error("put the printed number alone on the right, or give a tolerance")


def _to_digits(link: Link, unit: Fraction, truncated: bool) -> list[Link]:
    if not truncated:
        return [link._replace(absolute=unit / 2)]
    value, printed, step = link.left, link.right, sp.Rational(unit)
    if not printed.is_Rational:
        return [link._replace(absolute=unit)]
    low = Link(value, ">=", printed) if printed > 0 else Link(value, ">", printed - step)
    high = Link(value, "<=", printed) if printed < 0 else Link(value, "<", printed + step)
    return [low, high]


def decide_number(
    statement: Explicit, tolerance: Real | None, absolute: Real | None, truncated: bool
) -> Evidence:
    sides, signs = parse_relation(statement.text)
    to_digits = tolerance is None and absolute is None
    how = "to the printed digits" + ", cut off and not rounded" * truncated
    if not to_digits:
        parts = [f"{float(tolerance):g} of its size"] if tolerance else []
        parts += [f"{float(absolute or 0):g}"] if absolute or not parts else []
        how = f"within {' plus '.join(parts)}"

    def tests(place: int, group: list[Link]) -> list[list[Link]]:
        """Return, for each component of one link, what must be true of it."""
        if signs[place] != "==":
            return [[link] for link in group]
        if not to_digits:
            slack = fraction(absolute or 0), fraction(tolerance or 0)
            return [[Link(*link[:3], *slack)] for link in group]
        units, turned = _units(sides, signs, place)
        group = [Link(link.right, "==", link.left) for link in group] if turned else group
        return [_to_digits(*pair, truncated) for pair in zip(group, itertools.cycle(units))]

    def judge(builder: Builder) -> Evidence:
        truths, sentences, computed = [], [], False
        for place, group in enumerate(links(statement.text, builder)):
            demands = tests(place, group)
            relation = Relation(itertools.chain(*demands))
            (row,) = relation.judged([{}], until_false=True)
            truths.append(every(outcome.true for outcome in row))
            computed |= relation.sides.computed
            each = len(demands[0])
            found = ", ".join(show(outcome.left, 8) for outcome in row[::each])
            wanted = ", ".join(show(outcome.right, 8) for outcome in row[::each])
            if each > 1:
                wanted = ", ".join(_printed(link) for link in group)
            verb = {True: "is", False: "is not", None: "is not known to be"}[truths[-1]]
            claim = f"{wanted} {how}" if signs[place] == "==" else f"{signs[place]} {wanted}"
            sentences.append(f"Computed {found}, which {verb} {claim}.")
            sentences += [_obstacle(outcome) for outcome in row if outcome.true is None][:1]
        return Evidence(every(truths), " ".join(sentences) + COMPUTED * computed)

    return decided(statement, judge)


def _printed(link: Link) -> str:
    return f"{float(link.right if link.right.is_Rational else link.left):.8g}"


def _obstacle(outcome: Outcome, place: str = "") -> str:
    sides = outcome.left, outcome.right
    if not all(side.is_finite() for side in sides):
        return (
            f"A side has no finite enclosure{place}. It may have no value, or hold an integral "
            "that diverges, decays too slowly, or needs its range split at a singularity."
        )
    if not all(side.imag.is_zero() for side in sides):
        return f"A side has no real value{place}, or is not known to."
    hint = " To compare with 0, give an absolute tolerance." * any(s.is_zero() for s in sides)
    return f"Left minus right is {show(sides[0] - sides[1], 3)}{place}, too close to call.{hint}"


def decide_sampled(statement: AtPoints, tolerance: Real | None, absolute: Real) -> Evidence:
    relative = _TOLERANCE if tolerance is None else tolerance

    def with_slack(link: Link) -> Link:
        return Link(*link[:3], fraction(absolute), fraction(relative), symmetric=True)

    def judge(builder: Builder) -> Evidence:
        chain = list(itertools.chain(*links(statement.text, builder)))
        slack = tolerance is not None or bool(absolute)
        relation = Relation(with_slack(one) if slack or one.sign == "==" else one for one in chain)
        places = points(statement, builder)
        rows = relation.judged(places, until_false=True)
        if _truth(rows) is None and not slack and any(one.sign in ("<=", ">=") for one in chain):
            # The sides may be equal, which no enclosure can show.
            rows, slack = Relation(map(with_slack, chain)).judged(places), True
        remark = COMPUTED * relation.sides.computed
        if not (true := _truth(rows)):
            return Evidence(true, _failure(true, chain, places, rows) + remark)
        signs, how = {one.sign for one in chain}, "True"
        if "==" in signs or (slack and signs & {"<=", ">="}):
            how = f"{'The sides agree' if signs == {'=='} else how} within {float(relative):g}"
            how += f" of their size, or {float(absolute):g}," if absolute else ""
        where = f"each of {len(places)} points" if places[1:] else show_point(places[0])
        return Evidence(
            True, f"{how} at {where or 'one point'}. This is sampled, not proved.{remark}"
        )

    return decided(statement, judge, variables(statement), positive_variables(statement))


def _truth(rows: list[list[Outcome]]) -> bool | None:
    return every(outcome.true for row in rows for outcome in row)


def _failure(
    true: bool | None, chain: list[Link], places: list[Point], rows: list[list[Outcome]]
) -> str:
    point, sign, outcome = next(
        (point, link.sign, outcome)
        for point, row in zip(places, rows, strict=True)
        for link, outcome in zip(chain, row, strict=True)
        if outcome.true is true
    )
    place = f" at {show_point(point)}" if point else ""
    if true is None:
        return _obstacle(outcome, place)
    left, right = show(outcome.left, 10), show(outcome.right, 10)
    gap = f", with a difference of {show(outcome.left - outcome.right, 3)}" * (left == right)
    return f"Counter-example{place}: it reads {left} {sign} {right}{gap}."
