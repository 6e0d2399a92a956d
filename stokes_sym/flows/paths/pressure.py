"""When a field of the labels vanishes, and the potential of one whose curl does."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.atoms import IMAGINARY
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.integration import primitive
from stokes_sym.errors import InputError
from stokes_sym.geometry.vectors import Vector, gradient
from stokes_sym.means.kinematics import nonzero_factors


def vanishing_conditions(
    fields: Iterable[Field], nonzero: Iterable[sp.Expr] = ()
) -> tuple[sp.Expr, ...]:
    """Return the expressions whose vanishing makes every field vanish identically.

    They are the coefficients of the distinct functions of the coordinates. None are left if the
    fields are zero already, and the one expression 1 if no values will do.
    """
    known = set(nonzero_factors(nonzero))
    products = {
        frozenset(nonzero_factors([sp.factor(coefficient)])) - known
        for field in fields
        if not field.ring.is_zero(field)
        for coefficient in _coefficients(field)
    }
    needed = (sp.Mul(*p) for p in products if not any(other < p for other in products))
    return tuple(sorted(needed, key=lambda e: (sp.count_ops(e), str(e))))


def _coefficients(field: Field) -> Iterator[sp.Expr]:
    ring = field.ring
    field = ring.cancel(field)
    # An unspecified f(s) can balance any function of s, so its condition is an equation in s.
    functions = {f for atom in field.atoms() for f in atom.base.atoms(AppliedUndef)}
    arguments = {symbol.name for f in functions for symbol in f.free_symbols}
    shapes = [atom for atom in field.atoms() if not atom.depends <= arguments]
    for part in field.collect(shapes).values():
        part = part.stripped()
        waves = [atom for atom in part.atoms() if atom.kind != "power" or atom.index == IMAGINARY]
        shift = part.parts()[1]
        coefficient = ring.express(part.shifted(waves, [-shift[atom.index] for atom in waves]))
        if coefficient.has(sp.I):
            real, imaginary = sp.expand_mul(coefficient).as_independent(sp.I, as_Add=True)
            yield from (c for c in (real, sp.expand_mul(imaginary / sp.I)) if c != 0)
        elif coefficient != 0:
            yield coefficient


def potential_of(slope: Vector, labels: Sequence[sp.Symbol]) -> sp.Expr:
    """Return a function with these derivatives by the labels. Their curl must be zero.

    What depends on one label alone and has no closed integral is left as an Integral.
    """
    ring, axes = slope[0].ring, [label.name for label in labels]
    potential, left = ring.zero, []
    # An integral in one label often removes what is hard in another, so the easy ones go first.
    for attempt in (_by_parts, _by_parts, _looked_up):
        for i, label in enumerate(labels):
            if not ring.is_zero(slope[i]) and (part := attempt(slope[i], label)):
                potential = ring.total([potential, part])
                slope = (slope - gradient(part, axes)).map(ring.cancel)
    for rest, label in zip(slope, labels, strict=True):
        if not ring.is_zero(rest):
            if not all(ring.is_zero(rest.diff(name)) for name in axes if name != label.name):
                raise InputError(
                    f"a pressure exists, but its integral over {label} has no closed form that "
                    "we can find. Give the unspecified functions explicitly, or choose other labels"
                )
            left.append(sp.Integral(ring.express(rest), label))
    return sp.Add(ring.express(potential), *left)


def _by_parts(field: Field, label: sp.Symbol) -> Field | None:
    return primitive(field, label.name)


def _looked_up(field: Field, label: sp.Symbol) -> Field | None:
    """Integrate by SymPy's table, and believe the answer only if it differentiates back."""
    from sympy.integrals.manualintegrate import manualintegrate

    ring = field.ring
    terms = sp.Add.make_args(sp.expand_mul(ring.express(field)))
    guess = sp.Add(*(manualintegrate(term, label) for term in terms))
    guess = guess.replace(sp.Piecewise, _generic_branch)
    try:
        integral = ring(guess)
    except InputError:
        return None
    return integral if ring.is_zero(integral.diff(label.name) - field) else None


def _generic_branch(*branches: sp.Tuple) -> sp.Expr:
    return next(value for value, condition in branches if not isinstance(condition, sp.Eq))
