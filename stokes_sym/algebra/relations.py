"""Apply the relations between generators: i**2 = -1, roots, and what each denominator stands for.

A relation gives a generator in terms of older ones, so one pass from newest to oldest is enough.
"""

from collections.abc import Mapping

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import IMAGINARY, Atom
from stokes_sym.algebra.field import Field, Relation, add_all


def tidied(field: Field) -> Field:
    """Apply the relations that cannot make a field much larger. Cheap enough for a recursion."""
    if not field:
        return field
    ring = field.ring
    if ring.slow_counter is not None:
        field = truncated(field, ring.slow_counter, ring.modulation or 0)
    if ring.eager:
        return _simplified(field, ring.eager)
    return _without_i_squared(field).stripped()


def cancelled(field: Field) -> Field:
    """Put a field over one denominator, kept in the shift, and cancel common factors."""
    field, ring = tidied(field), field.ring
    return _simplified(field, ring.relations) if ring.relations else field


def is_zero(field: Field) -> bool:
    """Decide whether a field vanishes identically, by every relation that the ring knows."""
    if len(field) == 1 and field.ring.slow_counter is None:
        return False  # no generator is zero
    return not numerator(field)


def numerator(field: Field) -> Field:
    """Return the field with every relation applied. Its polynomial is zero only if it is."""
    known = field.ring.relations | field.ring.hidden
    in_order = dict(sorted(known.items(), key=lambda item: item[0].index))
    return _without_i_squared(_all_reduced(tidied(field), in_order))


def conjugate(field: Field) -> Field | None:
    """Return the complex conjugate, or None if that takes more than a change of signs."""
    ring, (poly, shift) = field.ring, field.parts()
    degrees, mirrored = poly.degrees(), list(shift)
    for atom in field.atoms():
        if atom.index == IMAGINARY:
            continue
        if not atom.is_real or (atom.kind == "wave" and degrees[atom.index]):
            return None
        if atom.kind == "wave":
            mirrored[atom.index] *= -1
    if degrees[IMAGINARY] > 1:
        return None
    if degrees[IMAGINARY] == 1:
        poly = 2 * (poly % poly.context().gen(IMAGINARY)) - poly
    return Field(ring, -poly if shift[IMAGINARY] else poly, tuple(mirrored))


def truncated(field: Field, counter: Atom, most: int) -> Field:
    """Drop the terms with more than `most` factors of a generator."""
    poly, shift = field.parts()
    kept = most + 1 - shift[counter.index]
    if kept <= 0:
        return field.ring.zero
    return Field(field.ring, poly % poly.context().gen(counter.index) ** kept, shift)


def _simplified(field: Field, relations: Mapping[Atom, Relation]) -> Field:
    field = _without_i_squared(_all_reduced(field, relations)).stripped()
    if len(field) < 2:
        return field
    for atom, relation in reversed(list(relations.items())):
        field = _divided_out(field, atom, relation)
    return field.stripped()


def _all_reduced(field: Field, relations: Mapping[Atom, Relation]) -> Field:
    """Apply each of these relations, which are in the order of their generators."""
    poly, shift = field.parts()
    degrees = poly.degrees()
    for atom, relation in reversed(list(relations.items())):
        if degrees[atom.index] > 0 or (shift[atom.index] and not atom.is_divisor):
            reduced = _reduced(field, atom, relation)
            if reduced is not field:
                field, (poly, shift) = reduced, reduced.parts()
                degrees = poly.degrees()
    return field


def _without_i_squared(field: Field) -> Field:
    poly, shift = field.parts()
    if poly.degrees()[IMAGINARY] <= 0:
        return field
    i = poly.context().gen(IMAGINARY)
    if shift[IMAGINARY]:
        poly, shift = poly * i, (0, *shift[1:])
    return Field(field.ring, poly % (i * i + 1), shift)


def _reduced(field: Field, atom: Atom, relation: Relation) -> Field:
    """Keep the generator's lowest power as a factor, and lower the rest by its relation."""
    period, value = relation.period(atom), relation.value
    poly, shift = field.parts()
    if len(value) == 1 and relation is field.ring.relations.get(atom) and _is_root(relation):
        # Any power of sqrt(g*k) or sqrt(2) lowers without a new denominator.
        if not field or 0 <= shift[atom.index] < period - poly.degrees()[atom.index]:
            return field
        terms = (
            (part * value ** (n // period)).shifted([atom], [n % period])
            for n, part in field.by_power(atom).items()
        )
        return add_all(field.ring, terms)
    if poly.degrees()[atom.index] < period:
        return field
    parts = field.by_power(atom)
    lowest = min(parts)
    terms = (
        (part * value ** ((n - lowest) // period)).shifted([atom], [lowest + (n - lowest) % period])
        for n, part in parts.items()
    )
    return add_all(field.ring, terms)


def _is_root(relation: Relation) -> bool:
    """Whether the relation's value is a monomial that can be inverted without new generators."""
    return not any(inner in relation.value.ring.relations for inner in relation.value.atoms())


def _divided_out(field: Field, atom: Atom, relation: Relation) -> Field:
    """Cancel a denominator as often as the numerator holds it."""
    while len(relation.value) > 1 and field and field.parts()[1][atom.index] < 0:
        (poly, shift), (divisor, divisor_shift) = field.parts(), relation.value.parts()
        quotient = polys.exact_quotient(poly, divisor)
        if quotient is None:
            break
        lowered = tuple(s - d for s, d in zip(shift, divisor_shift, strict=True))
        field = Field(field.ring, quotient, lowered).shifted([atom], [relation.period(atom)])
    return field
