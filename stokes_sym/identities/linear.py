"""Assumptions that are linear with constant coefficients, in the bulk and at the surface."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import Echelon, accumulate
from stokes_sym.identities.factors import FREE, Factor, levels
from stokes_sym.identities.jets import UNIT, Jet, Jets, Relation, Z
from stokes_sym.identities.levels import at
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.parts import by_parts
from stokes_sym.identities.rational import product

_HORIZONTAL = (0, 1, 3)


class LinearTerm(NamedTuple):
    """A rational times constants times a jet, at z, at the surface or integrated."""

    coefficient: fmpq
    constants: tuple[int, ...]
    factor: Factor


def linear_terms(poly: Poly) -> list[LinearTerm] | None:
    """Return the terms of a polynomial, or None if it is not linear with constant coefficients."""
    terms = []
    for monomial, coefficient in poly.terms.items():
        factors = [factor for atom in monomial for factor in poly.atoms.atoms[atom]]
        constants = [
            f.jet.generator for f in factors if f.jet.generator in poly.atoms.jets.constants
        ]
        others = [f for f in factors if f.jet.generator not in constants] or [Factor(Jet(UNIT))]
        if others[1:] or poly.atoms.composite(others[0]):
            return None
        terms.append(LinearTerm(coefficient, tuple(sorted(constants)), others[0]))
    return terms


def _is_bulk(jets: Jets, term: LinearTerm) -> bool:
    return term.factor.level == FREE or term.factor.jet.generator < jets.first


def in_the_bulk(jets: Jets, terms: list[LinearTerm]) -> Relation:
    """Return a relation itself, or its derivative in z if it holds a surface value or integral."""
    bulk = [term for term in terms if _is_bulk(jets, term)]
    relation = {jets.term(term.factor.jet, term.constants): term.coefficient for term in bulk}
    if len(bulk) == len(terms):
        return relation
    return jets.multiple(relation, jets.term(Jet(UNIT).shifted(Z), ())[1])


def led_by_constants(atoms: Atoms) -> Iterator[Poly]:
    """Yield the consequences of the linear assumptions whose leading term holds a constant."""
    jets = atoms.jets

    def term(generator: int, powers: Sequence[int]) -> Poly:
        constants = [g for g, n in zip(jets.constants, powers[4:], strict=True) for _ in range(n)]
        factors = [Jet(generator, tuple(powers[:4])), *map(Jet, constants)]
        return product(atoms, map(atoms.jet, factors))

    for generator, rules in jets.rules.items():
        for lead, tail in (rule for rule in rules if any(rule[0][4:])):
            yield sum((term(*key).scale(-c) for key, c in tail.items()), term(generator, lead))


def assume_at_edges(atoms: Atoms, relations: Sequence[Poly], derivatives: int) -> list[Poly]:
    """Use what is left of the relations once those on the bulk are in use.

    Those on surface values go into `atoms`. Return all, for the sake of those on integrals.
    """
    zero = atoms.number(0)
    consequences = [c for r in relations if r for c in _consequences(at(r, zero), derivatives)]
    if consequences:
        _assume_at_surface(atoms, by_parts(consequences))
    return [at(consequence, zero) for consequence in consequences]


def _consequences(relation: Poly, derivatives: int) -> Iterator[Poly]:
    for start in (relation, relation.mean()):
        known: dict[tuple[int, ...], Poly] = {(): start}
        for n in range(1, derivatives + 1):
            for axes in itertools.combinations_with_replacement(_HORIZONTAL, n):
                known[axes] = known[axes[:-1]].diff(axes[-1])
        yield from filter(None, known.values())


def _assume_at_surface(atoms: Atoms, relations: list[Poly]) -> None:
    jets = atoms.jets

    def rank(key: tuple[Jet, tuple[int, ...]]) -> tuple[object, ...]:
        (generator, counts), constants = key
        fixed = generator < jets.first
        return jets.fluctuates(generator), not fixed, not constants, counts[Z], sum(counts), key

    echelon = Echelon(rank)
    for relation in relations:
        terms = linear_terms(relation) or []
        if not levels(term.factor for term in terms):
            row: dict[tuple[Jet, tuple[int, ...]], fmpq] = {}
            accumulate(
                row, (((term.factor.jet, term.constants), term.coefficient) for term in terms)
            )
            echelon.add(row)
    for (jet, constants), rule in echelon.rules.items():
        if jet.generator < jets.first:
            raise InputError("the assumptions contradict each other at the surface; remove one")
        # A rule may bring in constants only on lower jets, or rewriting would not end.
        if not constants and all(rank((j, ())) < rank((jet, ())) for j, _ in rule):
            atoms.at_surface[jet] = rule
    atoms.forget()
