"""Make sure that an integral has a value, before it is cancelled or differentiated away."""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.ledger.numeric import Point, may_be_singular
from stokes_sym.ledger.statements import AtPoints, Explicit, UndecidedError, plain_name
from stokes_sym.ledger.substitution import INFINITE, any_point, is_finite_at
from stokes_sym.ledger.zeros import OWN, integrated

_MOST_LISTED = 3


def lost_integrals(parts: Iterable[sp.Expr], value: sp.Expr) -> set[sp.Integral]:
    """Return the integrals in the parts that their result does not hold."""
    before = {integral for part in parts for integral in part.atoms(sp.Integral)}
    return before and before - value.atoms(sp.Integral)


def check_converges(integral: sp.Integral, statement: Explicit) -> None:
    """One that holds symbols need converge only for some values, as x/x is 1 only for most."""
    ((x, start, stop), *inner), f = integral.limits, integral.function
    is_proper = not (inner or integral.has(*INFINITE) or may_be_singular(f, x))
    if is_proper or any(function.has(x) for function in f.atoms(AppliedUndef)):
        return  # an unspecified function is taken to be as smooth and as small as need be
    try:
        integrated(integral)
    except InputError:
        explicit = integral.xreplace(dict.fromkeys(integral.atoms(AppliedUndef), sp.S.One))
        if not any(is_finite_at(explicit, p) for p in _trial_points(explicit, statement)):
            written = f"the integral of {str(f)[:60]} from {start} to {stop}".replace(OWN, "")
            raise UndecidedError(f"{written} is not shown to converge") from None


def _trial_points(integral: sp.Expr, statement: Explicit) -> Iterator[Point]:
    """Yield the statement's own points if it has any, or else some on both sides of 1 and of 0."""
    first = any_point(integral)
    if isinstance(statement, AtPoints) and (statement.at or statement.over):
        middle = {name: (float(a) + float(b)) / 2 for name, (a, b) in statement.over.items()}
        for point in [*statement.at[:_MOST_LISTED], *[middle] * bool(middle)]:
            yield first | {plain_name(name): value for name, value in point.items()}
        return
    yield first
    if first:
        signed = [symbol.name for symbol in integral.free_symbols if not symbol.is_positive]
        yield {name: 1 / value for name, value in first.items()}
        yield from (first | {name: -first[name]} for name in sorted(signed))
