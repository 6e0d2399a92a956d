"""Judge a chain of comparisons, link by link, from enclosures of its sides."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.ledger.numeric import Computed, Enclosures, Point, fraction
from stokes_sym.ledger.programs import Ball, RealBall
from stokes_sym.ledger.substitution import INFINITE
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.ledger.zeros import integrated, is_identically_zero
from stokes_sym.reading.syntax import parse_relation

_NONE = Fraction(0)
_SIMPLE = 100


class Link(NamedTuple):
    """One comparison. Its sides may be out by `absolute`, and by `relative` times the right side,
    or times the larger side if it is `symmetric`. A strict inequality is given no such slack.
    """

    left: sp.Expr
    sign: str
    right: sp.Expr
    absolute: Fraction = _NONE
    relative: Fraction = _NONE
    symmetric: bool = False


class Outcome(NamedTuple):
    true: bool | None
    left: Ball
    right: Ball


def links(text: str, builder: Builder) -> list[list[Link]]:
    """Return, for each sign of a chain, a link for each component."""
    sides, signs = parse_relation(text)
    return [
        [Link(left, sign, right) for left, right in builder.pairs(*pair)]
        for sign, pair in zip(signs, itertools.pairwise(sides), strict=True)
    ]


def every(truths: Iterable[bool | None]) -> bool | None:
    found = set(truths)
    return False if False in found else None if None in found else True


class Relation:
    """Links that are compiled once, and judged at many points."""

    def __init__(self, chain: Iterable[Link]) -> None:
        self.links = list(chain)
        self.sides = Enclosures([side for link in self.links for side in (link.left, link.right)])
        self.is_identity: Callable[[Link], bool] = cache(_is_identity)

    def judged(self, points: Sequence[Point], until_false: bool = False) -> list[list[Outcome]]:
        """Return each link's outcome at each point, with more digits wherever it is open.

        With `until_false`, no more work is spent once one link fails somewhere.
        """
        found: dict[int, list[Outcome]] = {}
        pending = list(range(len(points)))
        for bits in self.sides.precisions:
            rows = self.sides.at([points[i] for i in pending], bits) if pending else []
            for i, row in zip(pending, rows, strict=True):
                pairs = zip(self.links, row[::2], row[1::2], strict=True)
                new = [Outcome(_compared(link, a, b), a, b) for link, a, b in pairs]
                found[i] = list(map(_better, found.get(i, new), new))
                if bits or self.sides.computed:
                    found[i] = [
                        self._exactly(*pair, points[i])
                        for pair in zip(self.links, found[i], strict=True)
                    ]
            truths = {i: every(outcome.true for outcome in found[i]) for i in pending}
            if until_false and False in truths.values():
                break
            pending = [i for i in pending if truths[i] is None]
        return [found[i] for i in range(len(points))]

    def _exactly(self, link: Link, outcome: Outcome, point: Point) -> Outcome:
        """Settle a tie, which no ball can: both sides are finite, and their gap is a fraction."""
        if outcome.true is not None or not _is_comparable(link, outcome.left, outcome.right):
            return outcome
        gap = link.left - link.right
        if gap.has(Computed):
            return outcome
        values = {s: sp.Rational(fraction(point[s.name])) for s in link.left.free_symbols}
        values |= {s: sp.Rational(fraction(point[s.name])) for s in link.right.free_symbols}
        if self.is_identity(link):
            gap = sp.S.Zero
        elif gap.has(sp.Integral):
            simple = all(abs(v.p) * v.q <= _SIMPLE for v in values.values())  # as for a mode number
            if simple and self.is_identity(Link(gap.xreplace(values), "==", sp.S.Zero)):
                gap = sp.S.Zero
        elif not any(power.exp.free_symbols for power in gap.atoms(sp.Pow)):  # or it may be huge
            gap = gap.xreplace(values)
        if not gap.is_Rational:
            return outcome
        slack = link.absolute
        if link.relative and gap:
            sides = [abs(side.xreplace(values)) for side in (link.right, link.left)]
            if not all(side.is_Rational for side in sides):
                return outcome
            slack += link.relative * Fraction(str(max(sides[: 1 + link.symmetric])))
        return outcome._replace(true=_within(Fraction(gap.p, gap.q), link.sign, slack))


def _better(old: Outcome, new: Outcome) -> Outcome:
    finite = new.left.is_finite() and new.right.is_finite()
    return new if new.true is not None or (old.true is None and finite) else old


def _is_identity(link: Link) -> bool:
    try:
        gap = integrated(link.left - link.right)
        return not gap.has(Computed, *INFINITE) and is_identically_zero(gap)
    except InputError:
        return False


def _is_comparable(link: Link, left: Ball, right: Ball) -> bool:
    real = left.imag.is_zero() and right.imag.is_zero()
    return bool(left.is_finite() and right.is_finite() and (real or link.sign == "=="))


def _compared(link: Link, left: Ball, right: Ball) -> bool | None:
    ends = [link.left in INFINITE, link.right in INFINITE]
    if any(ends):
        finite = [v.is_finite() and v.imag.is_zero() for v in (left, right)]
        if not all(a or b for a, b in zip(ends, finite, strict=True)):
            return None
        a, b = (int(sp.sign(side)) if side in INFINITE else 0 for side in (link.left, link.right))
        return _within(Fraction(a - b), link.sign, _NONE)
    if not _is_comparable(link, left, right):
        return None
    if link.left == link.right:
        return "=" in link.sign
    size = abs(right).max(abs(left)) if link.symmetric else abs(right)
    slack = size * fmpq(*link.relative.as_integer_ratio()) + fmpq(*link.absolute.as_integer_ratio())
    if link.sign != "==":
        return _within((left - right).real, link.sign, slack)
    true = _within(abs(left - right), "<=", slack)
    # The root of a negative number is no counter-example to a statement about real ones.
    if true is False and not (left.imag.contains(0) and right.imag.contains(0)):
        return False if link.left.has(sp.I) or link.right.has(sp.I) else None
    return true


def _within(gap: RealBall, sign: str, slack: RealBall) -> bool | None:
    """Compare left minus right with zero. Balls compare as true only if all their points do."""
    excess = abs(gap) if sign == "==" else gap if "<" in sign else -gap
    if "=" in sign:
        return True if excess <= slack else False if excess > slack else None
    return True if excess < 0 else False if excess >= 0 else None
