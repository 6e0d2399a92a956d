"""The declarations and assumptions of a claim, checked and made ready for use."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.calculus import SCALAR, component_names
from stokes_sym.identities.completion import is_local
from stokes_sym.identities.decay import restrict_decay
from stokes_sym.identities.declarations import declarations
from stokes_sym.identities.definitions import Definition, names_used, read_definitions
from stokes_sym.identities.elementary import Applied, NotPositiveError, merged, never_zero
from stokes_sym.identities.evaluate import Evaluator
from stokes_sym.identities.expression import Expression, numerator, without_root
from stokes_sym.identities.fields import Fields, ShapeError
from stokes_sym.identities.jets import AXES, NONE, Jet, Jets
from stokes_sym.identities.linear import LinearTerm, assume_at_edges, in_the_bulk, linear_terms
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.notation import read_chain
from stokes_sym.identities.scalars import OutOfReachError, difference, total
from stokes_sym.identities.sizes import MAX_ASSUMPTIONS, Budget, Size
from stokes_sym.identities.wording import shaped
from stokes_sym.reading.syntax import Node, parse
from stokes_sym.reading.tokens import Source


class Assumption(NamedTuple):
    left: Node
    right: Node

    def differences(self, evaluator: Evaluator) -> list[Any]:
        left, right = evaluator.sides(self.left, self.right)
        return list(map(difference, left.parts, right.parts))


def size_of(name: str) -> Size:
    return Size(degree=int(name != "1"))


class Problem:
    """An assumption NAME == EXPRESSION defines that field, if the expression does not use it.
    The other equations are `relations`: the `constraints` are linear with constant coefficients,
    and the rest `nonlinear`. Of those, `on_parameters` bear only on constants or on unspecified
    functions, and `on_functions` are the latter. In the `inequalities`, the left side is greater.
    """

    def __init__(self, fields: Fields) -> None:
        self.kinds, self.constants, functions = declarations(fields)
        self.unspecified = dict.fromkeys(functions, 0)
        self.definitions = read_definitions(fields.define)
        self.declared = [name for name in self.kinds if name not in list(AXES)]
        for name in self.definitions:
            if name in self.kinds or name in functions:
                raise InputError(f"{name} is both a field or coordinate and a definition; keep one")
        self.has_pi = "pi" not in {*self.kinds, *self.definitions}
        if self.has_pi:
            self.kinds["pi"] = SCALAR
            self.constants.append("pi")
        self.assumptions: list[Assumption] = []
        self.inequalities: list[Assumption] = []
        for number, text in enumerate(fields.assumptions, 1):
            self._read(text, number)
        self.relations = [a for a in self.assumptions if not self._defines(a)]
        sizes = self.evaluator(size_of)
        gaps = [gap for given in self.assumptions for gap in given.differences(sizes)]
        self.size: Size = total([Size(), *gaps, *self.positives(sizes)])
        self.constraints: list[Assumption] = []
        self.nonlinear: list[Assumption] = []
        self.on_parameters: list[Assumption] = []
        self.on_functions: list[Assumption] = []
        self.linear: list[list[LinearTerm]] = []
        self.may_vanish: set[Jet] = set()
        """The factors of a product that is given to vanish, as in k*f == 0."""
        self._sort()

    def evaluator(self, leaf: Callable[[str], Any], series: bool = False) -> Evaluator:
        return Evaluator(self.kinds, self.definitions, self.unspecified, leaf, series)

    def _read(self, text: str, number: int) -> None:
        trees, signs = read_chain(text, f"assumption {number}")
        for (left, right), sign in zip(itertools.pairwise(trees), signs, strict=True):
            if len(self.assumptions) + len(self.inequalities) >= MAX_ASSUMPTIONS:
                raise LimitError(f"there are over {MAX_ASSUMPTIONS} assumptions; use fewer")
            given = Assumption(right, left) if sign == "<" else Assumption(left, right)
            kind = self.evaluator(size_of).sides(*given)[0].kind
            if sign in ("<=", ">="):
                raise right.error(f"an inequality here is strict; write {sign[0]}")
            if sign != "==" and kind != SCALAR:
                raise right.error(
                    f"a {kind} has no sign; compare scalars, such as its length", ShapeError
                )
            if sign == "!=":
                gap = replace(left, kind="sum", children=(left, _negative(right)))
                square = replace(left, kind="product", children=(gap, gap))
                given = Assumption(square, parse("0"))
            (self.assumptions if sign == "==" else self.inequalities).append(given)

    def positives(self, evaluator: Evaluator) -> list[Any]:
        """Return what is given to be positive. A scalar notes that when its logarithm is taken."""
        gaps = [gap for given in self.inequalities for gap in given.differences(evaluator)]
        try:
            for gap in gaps:
                gap.apply("log")
        except (NotPositiveError, OutOfReachError):
            raise InputError("an inequality contradicts itself or the others; remove it") from None
        return gaps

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

    def jets(self, budget: Budget) -> Jets:
        free = [name for name in self.kinds if name not in {*AXES, *self.definitions}]
        constants, components = (
            [part for name in names for part in component_names(name, self.kinds[name])]
            for names in (
                [name for name in free if name in self.constants],
                [name for name in free if name not in self.constants],
            )
        )
        return Jets(constants, components, budget, self.has_pi)

    def leaves(self, atoms: Atoms) -> Callable[[str], Poly]:
        # Of a component's two generators, the later is the whole.
        generators = {name: generator for generator, name in enumerate(atoms.jets.names)}
        return lambda name: atoms.jet(Jet(generators[name]))

    def _sort(self) -> None:
        atoms = Atoms(self.jets(Budget()), Expression)
        evaluator = self.evaluator(self.leaves(atoms))
        for given in self.relations:
            polys = given.differences(evaluator)
            met = {jet for poly in polys for jet in poly.jets()}
            varying = [jet for jet in met if jet.generator not in atoms.jets.constants]
            if all(len(poly.terms) < 2 for poly in polys):
                self.may_vanish |= met
            relations = list(map(linear_terms, polys))
            if None not in relations and (varying or not met):
                self.constraints.append(given)
                self.linear += filter(None, relations)
                continue
            if any(never_zero(merged(poly)) for poly in polys):
                raise given.left.error("no real fields meet this assumption; check its signs")
            self.nonlinear.append(given)
            plain = len(varying) < 2 and all(jet.counts == NONE for jet in varying)
            if plain and all(map(is_local, polys)) and any(map(self._has_unspecified, polys)):
                self.on_functions.append(given)
            if not varying or given in self.on_functions:
                self.on_parameters.append(given)

    def _has_unspecified(self, poly: Poly) -> bool:
        composites = map(poly.atoms.composite, poly.factors())
        names = (c.name.partition("'")[0] for c in composites if isinstance(c, Applied))
        return any(name in self.unspecified for name in names)

    def vanishing(self, atoms: Atoms, assumptions: Iterable[Assumption]) -> list[Poly]:
        """Return what these assumptions give to vanish, and note the signs that are given."""
        evaluator = self.evaluator(self.leaves(atoms))
        self.positives(evaluator)
        parts = (part for given in assumptions for part in given.differences(evaluator))
        return [without_root(merged(part)) for part in parts]

    def atoms(self, derivatives: int, deep: bool) -> tuple[Atoms, list[Poly]]:
        """Return atoms that obey the linear assumptions, and those on depth integrals.

        What is assumed at the surface is differentiated up to this many times. `deep` says that
        there is an integral to infinite depth.
        """
        jets = self.jets(Budget())
        jets.assume(in_the_bulk(jets, terms) for terms in self.linear)
        atoms = Atoms(jets, Expression)
        if deep and (self.relations or self.inequalities):
            linear = self.vanishing(Atoms(self.jets(Budget()), Expression), self.constraints)
            nonlinear = list(map(numerator, self.vanishing(atoms, self.nonlinear)))
            positive = self.positives(self.evaluator(self.leaves(atoms)))
            restrict_decay(atoms, linear, nonlinear, positive)
        if not self.size.uses & {"surface", "integral", "level"}:
            return atoms, []
        return atoms, assume_at_edges(atoms, self.vanishing(atoms, self.constraints), derivatives)


def _negative(node: Node) -> Node:
    return replace(node, kind="negative", children=(node,))


def _zero(node: Node, kind: str) -> Node:
    """Return a zero that, unlike a plain 0, has the shape of its field."""
    return parse(Source(shaped(kind, ["0*x"] * 9), node.source.origin))
