"""Check exact values against the equations that a flow was given."""

from collections.abc import Callable, Iterable

import sympy as sp

from stokes_sym.algebra.elimination import can_hold
from stokes_sym.algebra.ring import is_zero
from stokes_sym.algebra.sampling import Sample
from stokes_sym.errors import InputError
from stokes_sym.reading.expressions import NOT_FINITE

TOLERANCE = 1e-6  # relative to the terms, or to 1 for a single term, as in sin(m h) == 0


def terms_of(left: sp.Expr, right: sp.Expr) -> list[sp.Expr]:
    """Return the terms that must add up to zero."""
    return [term for side in (left, -right) for term in sp.Add.make_args(side) if term != 0]


def unsatisfied(left: sp.Expr, right: sp.Expr, where: str) -> InputError:
    return InputError(
        f"the flow gives {left} == {right}, which does not hold {where}. Choose values that "
        "satisfy it to six digits"
    )


def checked_equations(
    equations: Iterable[tuple[sp.Expr, sp.Expr]], at: Callable[[sp.Expr], sp.Expr], values: str
) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    """Return the equations with some values put in by `at`, less those that these satisfy."""
    remaining = []
    for left, right in equations:
        terms = list(map(at, terms_of(left, right)))
        zero, sample = sp.Add(*terms), Sample()
        if sp.Tuple(*terms).has(*NOT_FINITE):
            holds = False
        elif zero.is_number:
            size = sum(abs(sample(term)) for term in terms) if len(terms) > 1 else 1
            holds = abs(sample(zero)) <= TOLERANCE * size
        elif not (holds := is_zero(zero)) and can_hold(zero):
            remaining.append((at(left), at(right)))
            continue
        if not holds:
            raise unsatisfied(left, right, f"at {values}")
    return tuple(remaining)
