"""Decide an equation between explicit expressions: an exact zero, or a point where it fails."""

import itertools
import random
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError, LimitError
from stokes_sym.ledger.numeric import Computed, Enclosures, Point, show, show_point
from stokes_sym.ledger.readings import decided
from stokes_sym.ledger.relations import every, links
from stokes_sym.ledger.statements import Evidence, Explicit, UndecidedError
from stokes_sym.ledger.subexpressions import orders_of
from stokes_sym.ledger.substitution import INFINITE, NO_VALUE
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.ledger.zeros import integrated, is_identically_zero
from stokes_sym.reading.syntax import parse_relation

_TRIES, _DIVISORS = 12, (50, 5, 1000, 1 / 16, 10**6, 1 / 2**14)  # near 1, then farther each way
_PROOF = Evidence(True, "The difference of the sides is exactly zero.")


def decide_exact(statement: Explicit) -> Evidence:
    sides, signs = parse_relation(statement.text)
    if set(signs) != {"=="}:
        raise sides[-1].error("an exact statement is an equation; sample an inequality")

    def judge(builder: Builder) -> Evidence:
        found = []
        for number, group in enumerate(links(statement.text, builder), 1):
            for left, _, right, *_ in group:
                if left.has(Computed) or right.has(Computed):
                    raise sides[0].error(
                        "this holds a computed number, so it is not exact; sample it"
                    )
                true, text = _with_integrals(left, right)
                found.append(
                    Evidence(true, f"Link {number}. " * (len(signs) > 1 and not true) + text)
                )
                if true is False:
                    return found[-1]
        verdict = every(evidence.true for evidence in found)
        return next(evidence for evidence in found if evidence.true is verdict)

    return decided(statement, judge)


def _with_integrals(left: sp.Expr, right: sp.Expr) -> Evidence:
    """An integral with no closed form proves nothing, but its enclosure may refute."""
    try:
        closed = integrated(left), integrated(right)
    except InputError:
        with suppress(InputError, UndecidedError):
            if refuted := _refutation(left, right, waves=2):
                return refuted
        raise
    return _equation(*closed)


def _equation(left: sp.Expr, right: sp.Expr) -> Evidence:
    if any(side.has(*NO_VALUE, *INFINITE) for side in (left, right)):
        return Evidence(None, "A side is infinite or has no value.")
    try:
        if is_identically_zero(left - right):
            return _PROOF
        obstacle = "The difference did not reduce to zero"
    except LimitError:
        raise
    except InputError as error:  # a function outside the exact algebra
        obstacle = f"We {error}"
    refuted = _refutation(left, right, waves=1)
    if not refuted and (left.has(AppliedUndef) or right.has(AppliedUndef)):
        refuted = _refutation(left, right, waves=3)  # one plane wave has identities of its own
    return refuted or Evidence(None, f"{obstacle}. No counter-example was found.")


def _refutation(left: sp.Expr, right: sp.Expr, waves: int) -> Evidence | None:
    """Confirm by enclosures that the sides differ, since a test for zero may miss a relation."""
    draw = random.Random(0)
    unspecified = left.atoms(AppliedUndef) | right.atoms(AppliedUndef)
    kinds = sorted({(orders_of(f)[0], len(f.args)) for f in unspecified})
    examples = {kind: _example(kind[1], waves, draw) for kind in kinds}

    def explicit(f: AppliedUndef) -> sp.Expr:
        name, orders = orders_of(f)
        variables, body = examples[name, len(orders)].args
        return sp.Lambda(variables, body.diff(*zip(variables, orders, strict=True)))(*f.args)

    if examples:
        left, right = (
            side.replace(lambda part: isinstance(part, AppliedUndef), explicit)
            for side in (left, right)
        )
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    points: list[Point] = []
    for divisor, attempt in itertools.product(_DIVISORS, range(_TRIES)) if symbols else [(1, 0)]:
        signed = [s for s in symbols if attempt >= _TRIES // 2 and not s.is_positive]
        point = {s.name: draw.randint(11, 99) / divisor for s in symbols}
        points.append(point | {s.name: draw.randint(-99, 99) / divisor for s in signed})
    if left.has(sp.Integral) or right.has(sp.Integral):
        points = points[:_TRIES:4]  # each costs a quadrature
    sides, is_complex = Enclosures([left, right]), left.has(sp.I) or right.has(sp.I)
    for bits in (None, sides.precisions[-1]):
        rows = sides.at(points, bits) if bits else (sides.at([point])[0] for point in points)
        for place, (a, b) in zip(points, rows, strict=True):
            has_meaning = is_complex or (a.imag.is_zero() and b.imag.is_zero())
            if has_meaning and (a - b).is_finite() and not (a - b).contains(0):
                shown = [
                    f"{name}({str(list(f.variables))[1:-1]}) = {f.expr}"
                    for (name, _), f in examples.items()
                ]
                where = ", ".join([*shown, show_point(place)]).strip(", ")
                found = f"the left side is {show(a)} and the right side {show(b)}"
                found += f", which differ by {show(a - b, 3)}" * (show(a) == show(b))
                return Evidence(False, f"Counter-example{' at ' * bool(where)}{where}: {found}.")
    return None


def _example(count: int, waves: int, draw: random.Random) -> sp.Lambda:
    variables = sp.symbols(f"v1:{count + 1}", real=True)
    total = sp.Integer(waves + 1)
    for shift in range(1, waves + 1):
        rates = draw.sample(range(1, 20 + count), count)
        phase = sum(sp.Rational(rate, 11) * v for rate, v in zip(rates, variables, strict=True))
        total += sp.sin(phase + shift)
    return sp.Lambda(variables, total)
