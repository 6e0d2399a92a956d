"""The declarations and assumptions of a claim, checked and made ready for use."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import fmpq

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.calculus import FUNCTIONS, SCALAR, VECTOR
from stokes_sym.identities.decay import restrict_decay
from stokes_sym.identities.definitions import Definition, names_used, read_definitions
from stokes_sym.identities.echelon import Echelon, accumulate
from stokes_sym.identities.evaluate import Evaluator, component_names
from stokes_sym.identities.fields import Fields
from stokes_sym.identities.jets import AXES, UNIT, Jet, Jets, Relation, Z
from stokes_sym.identities.normal import FREE, Atoms, Factor, Poly, levels
from stokes_sym.identities.notation import read_equation
from stokes_sym.identities.parts import by_parts
from stokes_sym.identities.scalars import Quotient, Scalar, difference, total
from stokes_sym.identities.sizes import MAX_ASSUMPTIONS, MAX_FIELDS, Budget, Size
from stokes_sym.identities.wording import shaped
from stokes_sym.reading.syntax import Node, parse
from stokes_sym.reading.tokens import Source, ascii_name

_GROUPS = {"vectors": VECTOR, "scalars": SCALAR, "forms": "1-form"}
_HORIZONTAL = (0, 1, 3)


class LinearTerm(NamedTuple):
    """A rational times constants times a jet, at z, at the surface or integrated."""

    coefficient: fmpq
    constants: tuple[int, ...]
    factor: Factor


@dataclass(frozen=True)
class Assumption:
    left: Node
    right: Node

    def differences(self, evaluator: Evaluator) -> list[Any]:
        left, right = evaluator.sides(self.left, self.right)
        return list(map(difference, left.parts, right.parts))


def size_of(name: str) -> Size:
    return Size(degree=int(name != "1"))


class Problem:
    """An assumption NAME == EXPRESSION defines that field, if the expression does not use it.
    The `constraints` are linear with constant coefficients, and the rest are `nonlinear`.
    """

    def __init__(self, fields: Fields) -> None:
        self.kinds, self.constants = _declarations(fields)
        self.definitions = read_definitions(fields.define)
        self.declared = [name for name in self.kinds if name not in list(AXES)]
        for name in self.definitions:
            if name in self.kinds:
                raise InputError(f"{name} is both a field or coordinate and a definition; keep one")
        if "pi" not in {*self.kinds, *self.definitions}:
            self.kinds["pi"] = SCALAR
            self.constants.append("pi")
        if len(fields.assumptions) > MAX_ASSUMPTIONS:
            raise LimitError(f"there are over {MAX_ASSUMPTIONS} assumptions; use fewer")
        self.assumptions = [
            Assumption(*read_equation(text, f"assumption {number}"))
            for number, text in enumerate(fields.assumptions, 1)
        ]
        for assumption in self.assumptions:
            assumption.differences(self.evaluator(size_of))
        relations = [a for a in self.assumptions if not self._defines(a)]
        sizes = self.evaluator(size_of)
        self.size: Size = total(
            [Size(), *(d for a in self.assumptions for d in a.differences(sizes))]
        )
        self.budget = Budget()
        self.constraints: list[Assumption] = []
        self.nonlinear: list[Assumption] = []
        self.linear: list[list[LinearTerm]] = []
        self._sort(relations)

    def evaluator(self, leaf: Callable[[str], Scalar], **modes: bool) -> Evaluator:
        return Evaluator(self.kinds, self.definitions, leaf, **modes)

    def _defines(self, assumption: Assumption) -> bool:
        """Take the assumption as a definition if it is one."""
        sides = assumption.left, assumption.right
        for field, body in (sides, sides[::-1]):
            name, used = field.text, names_used([body], self.definitions)
            if (
                field.kind != "name"
                or name not in self.declared
                or name in {*self.definitions, *used}
            ):
                continue
            varying = {*self.kinds} - {*self.constants, *self.definitions}
            if name not in self.constants or varying.isdisjoint(used):
                if self.evaluator(size_of).value(body, {}).number == 0:
                    body = _zero(body, self.kinds[name])
                self.definitions[name] = Definition(name, name, (), "", body)
                return True
        return False

    def jets(self) -> Jets:
        free = [name for name in self.kinds if name not in {*AXES, *self.definitions}]
        constants, components = (
            [part for name in names for part in component_names(name, self.kinds[name])]
            for names in (
                [name for name in free if name in self.constants],
                [name for name in free if name not in self.constants],
            )
        )
        return Jets(constants, components, self.budget)

    def leaves(self, atoms: Atoms) -> Callable[[str], Poly]:
        # Of a component's two generators, the later is the whole.
        generators = {name: generator for generator, name in enumerate(atoms.jets.names)}
        return lambda name: atoms.generator(generators[name])

    def _sort(self, assumptions: list[Assumption]) -> None:
        atoms = Atoms(self.jets())
        evaluator = self.evaluator(self.leaves(atoms))
        for assumption in assumptions:
            sizes = assumption.differences(self.evaluator(size_of))
            if any("inverse" in size.uses for size in sizes):
                self.nonlinear.append(assumption)
                continue
            relations = [linear_terms(poly) for poly in assumption.differences(evaluator)]
            if None in relations:
                self.nonlinear.append(assumption)
            else:
                self.constraints.append(assumption)
                self.linear += filter(None, relations)

    def vanishing(self, atoms: Atoms) -> list[Quotient]:
        """Return what the nonlinear assumptions give to vanish."""
        evaluator = self.evaluator(self.leaves(atoms), quotients=True)
        return [part for given in self.nonlinear for part in given.differences(evaluator)]

    def atoms(self, derivatives: int, deep: bool) -> tuple[Atoms, list[Poly]]:
        """Return atoms that obey the assumptions, and the assumptions on depth integrals.

        What is assumed at the surface is differentiated up to this many times. `deep` says that
        there is an integral to infinite depth.
        """
        jets = self.jets()
        jets.assume(_in_the_bulk(jets, terms) for terms in self.linear)
        atoms = Atoms(jets)
        if deep:
            free = Atoms(self.jets())
            linear = self.evaluator(self.leaves(free))
            relations = [d for given in self.constraints for d in given.differences(linear)]
            restrict_decay(jets, relations + [q.top for q in self.vanishing(atoms)])  # type: ignore[operator]
        if not self.size.uses & {"surface", "integral"}:
            return atoms, []
        evaluator = self.evaluator(self.leaves(atoms))
        edges = [d.surface() for a in self.constraints for d in _at_an_edge(a, evaluator)]
        consequences = [c for edge in edges for c in _consequences(edge, derivatives)]
        if not consequences:
            return atoms, []
        _assume_at_surface(atoms, by_parts(consequences))
        return atoms, [c.surface() for c in consequences]


def _zero(node: Node, kind: str) -> Node:
    """Return a zero that, unlike a plain 0, has the shape of its field."""
    return parse(Source(shaped(kind, ["0*x"] * 3), node.source.origin))


def linear_terms(poly: Poly) -> list[LinearTerm] | None:
    """Return the terms of a polynomial, or None if it is not linear with constant coefficients."""
    terms = []
    for monomial, coefficient in poly.terms.items():
        factors = [factor for atom in monomial for factor in poly.atoms.atoms[atom]]
        constants = [
            f.jet.generator for f in factors if f.jet.generator in poly.atoms.jets.constants
        ]
        others = [f for f in factors if f.jet.generator not in constants] or [Factor(Jet(UNIT))]
        if others[1:]:
            return None
        terms.append(LinearTerm(coefficient, tuple(sorted(constants)), others[0]))
    return terms


def _is_bulk(jets: Jets, term: LinearTerm) -> bool:
    return term.factor.level == FREE or term.factor.jet.generator < jets.first


def _in_the_bulk(jets: Jets, terms: list[LinearTerm]) -> Relation:
    """Return a relation itself, or its derivative in z if it holds a surface value or integral."""
    bulk = [term for term in terms if _is_bulk(jets, term)]
    relation = {jets.term(term.factor.jet, term.constants): term.coefficient for term in bulk}
    if len(bulk) == len(terms):
        return relation
    return jets.multiple(relation, jets.term(Jet(UNIT).shifted(Z), ())[1])


def _at_an_edge(assumption: Assumption, evaluator: Evaluator) -> list[Poly]:
    """Return what is left of an assumption once those on the bulk are in use."""
    return [poly for poly in assumption.differences(evaluator) if poly]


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
        return jets.whole(generator), not fixed, not constants, counts[Z], sum(counts), key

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


def _declarations(fields: Fields) -> tuple[dict[str, str], list[str]]:
    """Return the kind of each name, and the names that are constant."""
    kinds: dict[str, str] = {}
    for group, kind in _GROUPS.items():
        for name in map(_checked_name, fields.names(group)):
            if kinds.setdefault(name, kind) != kind:
                raise InputError(f"{name} is declared as a {kinds[name]} and a {kind}; keep one")
    constants = list(dict.fromkeys(map(_checked_name, fields.names("constants"))))
    kinds |= {name: SCALAR for name in constants if name not in kinds}
    if len(kinds) > MAX_FIELDS:
        raise LimitError(f"there are over {MAX_FIELDS} fields; declare fewer")
    return kinds | dict.fromkeys(AXES, SCALAR), constants


def _checked_name(written: str) -> str:
    name = ascii_name(written)
    if name is None:
        raise InputError(
            f"cannot declare {written[:40]!r}: use Latin letters and digits, or a Greek letter"
        )
    if name in list(AXES) or (name in FUNCTIONS and len(name) > 1):
        role = "function" if name in FUNCTIONS else "coordinate"
        raise InputError(f"{name} is a {role} and needs no declaration; name the field otherwise")
    return name
