"""Families of special functions: their recurrences in the order, and their Wronskians.

Any two neighbours in a family give all its members. The test of zero uses the orders ν and ν + 1,
where ν has no whole part. A result is written with whichever two make it shortest.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import sympy as sp

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.field import Field, add_all

Convert: TypeAlias = Callable[[sp.Expr], Field]

# (A, B) as functions of n and x, where Z(n + 1) = A Z(n) + B Z(n - 1)
RECURRENCES: dict[sp.FunctionClass, Callable[[sp.Expr, sp.Expr], tuple[sp.Expr, sp.Expr]]] = {
    sp.besselj: lambda n, x: (2 * n / x, -sp.S.One),
    sp.bessely: lambda n, x: (2 * n / x, -sp.S.One),
    sp.besseli: lambda n, x: (-2 * n / x, sp.S.One),
    sp.besselk: lambda n, x: (2 * n / x, sp.S.One),
    sp.hermite: lambda n, x: (2 * x, -2 * n),
}
_FIRST_KIND = {sp.bessely: sp.besselj, sp.besselk: sp.besseli}


class Wronskian(NamedTuple):
    """f g = other + constant, where g is the given function."""

    f: sp.Expr
    other: sp.Expr
    constant: sp.Expr


def wronskian(g: sp.Expr) -> Wronskian | None:
    """Return the Wronskian in which this function of the second kind has the higher order."""
    x = g.args[-1] if g.args else g
    if isinstance(g, sp.airybiprime):
        return Wronskian(sp.airyai(x), sp.airyaiprime(x) * sp.airybi(x), 1 / sp.pi)
    if g.func not in _FIRST_KIND:
        return None
    n, first = g.args[0], _FIRST_KIND[g.func]
    other = first(n, x) * g.func(n - 1, x)
    if g.func is sp.bessely:
        return Wronskian(first(n - 1, x), other, -2 / (sp.pi * x))
    return Wronskian(first(n - 1, x), -other, 1 / x)


def in_lowest_orders(node: sp.Expr, convert: Convert) -> Field | None:
    """Return a special function in terms of simpler ones, or None if it is one of the simplest."""
    steps = _split_order(node)[1] if node.func in RECURRENCES else 1
    if steps not in (0, 1):
        return _from_neighbours(node, steps > 1, convert, convert)
    if steps == 1 and (known := wronskian(node)):
        return (convert(known.other) + convert(known.constant)) / convert(known.f)
    return None


def shortened(field: Field, convert: Convert) -> Field:
    """Return the field with the orders, and the use of Wronskians, that give the fewest terms."""
    families: dict[tuple[sp.Expr, sp.Expr], list[Atom]] = defaultdict(list)
    for atom in field.atoms():
        if atom.base.func in RECURRENCES and _is_polynomial_in(field, atom):
            families[_split_order(atom.base)[0], atom.base.args[1]].append(atom)
    for atoms in families.values():
        forms = (_with_wronskians(form, convert) for form in _in_pairs(field, atoms, convert))
        field = min(field, *forms, key=len)
    return min(field, _with_wronskians(field, convert), key=len)


def _split_order(node: sp.Expr) -> tuple[sp.Expr, int]:
    number = node.args[0].as_coeff_Add(rational=True)[0]
    whole = int(number.p // number.q)
    return node.args[0] - whole, whole


def _from_neighbours(node: sp.Expr, upward: bool, member: Convert, convert: Convert) -> Field:
    """Return Z(n, x) from the two members below it, or above it."""
    Z, (n, x) = node.func, node.args
    if upward:
        A, B = map(convert, RECURRENCES[Z](n - 1, x))
        return A * member(Z(n - 1, x)) + B * member(Z(n - 2, x))
    A, B = map(convert, RECURRENCES[Z](n + 1, x))
    return (member(Z(n + 2, x)) - A * member(Z(n + 1, x))) / B


def _in_pairs(field: Field, atoms: list[Atom], convert: Convert) -> Iterator[Field]:
    """Yield the field in terms of each two neighbouring orders near those of these generators."""
    steps = [_split_order(atom.base)[1] for atom in atoms]
    for lower in range(min(steps), max(steps) + 1):
        known: dict[sp.Expr, Field] = {}

        def member(node: sp.Expr, lower: int = lower, known: dict[sp.Expr, Field] = known) -> Field:
            above = _split_order(node)[1] - lower
            if above in (0, 1):
                return convert(node)
            if node not in known:
                known[node] = _from_neighbours(node, above > 1, member, convert)
            return known[node]

        form = field
        for atom in atoms:
            value, powers = member(atom.base), form.by_power(atom).items()
            form = add_all(field.ring, [part * value**n for n, part in powers])
        yield field.ring.tidy(form)


def _with_wronskians(field: Field, convert: Convert) -> Field:
    """Replace each product f g of a Wronskian, as often as it occurs."""
    ring = field.ring
    for g in field.atoms():
        known = wronskian(g.base)
        f = known and next((atom for atom in field.atoms() if atom.base == known.f), None)
        if known and f and _is_polynomial_in(field, f) and _is_polynomial_in(field, g):
            value = convert(known.other) + convert(known.constant)
            field = ring.total(
                (part * value ** min(powers)).shifted([f, g], [n - min(powers) for n in powers])
                for powers, part in field.collect([f, g]).items()
            )
    return field


def _is_polynomial_in(field: Field, atom: Atom) -> bool:
    return atom.unit == 1 and field.stripped().parts()[1][atom.index] >= 0
