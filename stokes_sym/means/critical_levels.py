"""On a shear, tell a wave's critical level from a level where only a beat has no frequency.

A beat stays out of the mean unless its frequency vanishes at every level. A result fails at one
such level only if it divides by that frequency.
"""

from collections.abc import Iterable

import sympy as sp

from stokes_sym.means.kinematics import Kinematics, nonzero_factors, not_everywhere
from stokes_sym.output.formula import Term


def without_beats(
    flow: Kinematics, conditions: tuple[sp.Expr, ...], terms: Iterable[Term]
) -> tuple[sp.Expr, ...]:
    """Return the conditions, with each beat that these terms do not divide by weakened."""
    varying = _varying(flow, conditions)
    if not (varying and flow.weakens_beats and flow.averager.is_sheared):
        return conditions
    if flow.averager.has_growth:
        return conditions
    orders = sorted({*(flow.given_orders or [1])} - {0})
    if not (beats := varying - {*flow.conditions([flow.velocity(orders[0])])}):
        return conditions
    given = _denominators(flow, map(flow.term, [flow.current, *map(flow.velocity, orders)]))
    for d in _denominators(flow, terms):
        alike = {d} & varying or {c for c in varying if _are_proportional(flow, c, d)}
        if not (alike or d in given or d.is_Symbol):
            return conditions  # it may be any beat, written in another way
        beats -= alike
    kept = [c for c in conditions if c not in beats]
    weaker = (not_everywhere(beat, flow.axes, kept) for beat in beats)
    return nonzero_factors([*kept, *weaker])


def _varying(flow: Kinematics, factors: Iterable[sp.Expr]) -> set[sp.Expr]:
    return {f for f in factors if any(s.name in flow.axes for s in f.free_symbols)}


def _denominators(flow: Kinematics, terms: Iterable[Term]) -> set[sp.Expr]:
    """Return the factors that vary with position, and that these terms divide by."""
    below = []
    for term in terms:
        below += [p.base for p in term.atoms(sp.Pow) if not p.exp.is_nonnegative]
        below += term.atoms(sp.tan, sp.cot, sp.sec, sp.csc, sp.coth, sp.csch)
    return _varying(flow, nonzero_factors(below))


def _are_proportional(flow: Kinematics, first: sp.Expr, second: sp.Expr) -> bool:
    c, d = flow.ring(first), flow.ring(second)
    return all(flow.ring.is_zero(c * d.diff(axis) - d * c.diff(axis)) for axis in flow.axes)
