"""Find when one exponent is a sum of others, as w is of w/(1 + q) and w q/(1 + q).

Exponentials get a generator for each monomial of their argument. Monomials are independent unless
a sum divides them, and a missed dependence would hide a zero such as cosh(u) - cosh(v) with u = v.
"""

from collections.abc import Callable, Sequence

import sympy as sp

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.field import Field, add_all
from stokes_sym.algebra.to_sympy import monomials

_MOST_DIVISORS = 4  # each one multiplies the size of the common denominator


def as_combination(
    new: sp.Expr,
    known: Sequence[sp.Expr],
    convert: Callable[[sp.Expr], Field],
    normal: Callable[[Field], Field] | None = None,
) -> dict[sp.Expr, sp.Rational]:
    """Return rational weights that make `new` out of known monomials, or else {new: 1}.

    `normal` applies any given equations, which may relate monomials too.
    """
    if new not in known and (normal or any(map(_has_divisor, (new, *known)))):
        bases = [b for b in known if b.is_number or b.free_symbols & new.free_symbols or new == 1]
        if normal:
            held = _generators(normal(convert(new)))
            bases = [b for b in known if b in bases or held & _generators(normal(convert(b)))]
        fields = [convert(base) for base in (*bases, new)]
        numerators = _over_one_denominator(list(map(normal, fields)) if normal else fields)
        columns = [{m: number for number, m in monomials(part)} for part in numerators]
        shapes = dict.fromkeys(shape for column in columns for shape in column)
        if columns and not columns[-1]:
            return {}
        if columns and all(any(shape in c for c in columns[:-1]) for shape in columns[-1]):
            reduced, pivots = sp.Matrix([[c.get(s, 0) for c in columns] for s in shapes]).rref()
            if len(bases) not in pivots:
                weights = {bases[j]: reduced[row, -1] for row, j in enumerate(pivots)}
                return {base: weight for base, weight in weights.items() if weight}
    return {new: sp.S.One}


def _generators(field: Field) -> set[Atom]:
    """Return the generators of the parameters, which are what given equations relate."""
    return {atom for atom in field.atoms() if not atom.depends}


def _has_divisor(monomial: sp.Expr) -> bool:
    return any(f.is_Pow and f.base.is_Add and f.exp.is_negative for f in sp.Mul.make_args(monomial))


def _over_one_denominator(fields: list[Field]) -> list[Field]:
    """Return the numerators, or nothing if the denominator is too large."""
    ring = fields[0].ring
    divisors = {atom for field in fields for atom in field.atoms() if atom.is_divisor}
    if len(divisors) > _MOST_DIVISORS:
        return []
    for atom in sorted(divisors, key=lambda atom: -atom.index):
        value, split = ring.relations[atom].value, [field.by_power(atom) for field in fields]
        lowest = min(n for parts in split for n in parts)
        fields = [add_all(ring, [p * value ** (n - lowest) for n, p in s.items()]) for s in split]
    return [ring.tidy(field) for field in fields]
