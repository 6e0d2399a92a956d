"""From SymPy to a graph that neither overflows in deep water nor cancels in shallow water."""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.output.code.angles import Direction, Directions, combine
from stokes_sym.output.code.functions import function_node
from stokes_sym.output.code.graph import Graph, Node, Powers, Stage
from stokes_sym.output.code.growth import Exponentials, Growth
from stokes_sym.output.code.harmonics import Harmonics
from stokes_sym.output.code.nesting import Product, nested_sum
from stokes_sym.output.code.rewriting import in_real_functions
from stokes_sym.output.code.survey import Holds, Survey, fraction
from stokes_sym.output.code.terms import MAX_SUM_POWER, Profile, Splitter, Term

_ONE = Fraction(1)
_MAX_LOG = 300
_SMALL_LOG = 30  # a coefficient below exp(-30) lessens the growth of its term


class Piece(NamedTuple):
    """number * powers * (the bounded parts of the profiles) * exp(growth).

    `coefficient` is the product of the factors that a user's values may make zero.
    """

    number: Node
    powers: Powers
    profiles: tuple[Profile, ...]
    growth: Growth
    coefficient: Node
    distributed: bool


class Lowering:
    """Builds the nodes of the expressions in a survey."""

    def __init__(self, survey: Survey) -> None:
        self.graph = Graph()
        self._survey = survey
        self._in_real_functions = in_real_functions(survey)
        survey.add(self._in_real_functions.values())
        self._directions = directions = Directions(survey)
        self._splitter = Splitter(survey, directions)
        self.value = functools.cache(lambda expression: self.total([expression]))
        self._exponentials = Exponentials(self.graph, survey, directions, self.value)
        self._atom = functools.cache(self._lower_atom)
        self._waves = Harmonics(self.graph, survey, directions, self._exponentials.along)
        self._from_origin = functools.cache(self._exponentials.from_origin)
        self._unbounded: set[Node] = set()
        for part in list(survey.cuts):
            self._atom(part)
            self._splitter.closed.add(part)

    def total(self, expressions: Iterable[sp.Expr]) -> Node:
        """Return the node of the sum of the expressions."""
        return nested_sum(self.graph, self._products(self._pieces(expressions), {}))

    def addends(self, expression: sp.Expr) -> list[Node]:
        """Return the terms of a sum, all divided by one positive factor that keeps them finite."""
        pieces = self._pieces([expression])
        products = self._products(pieces, self._leading_growth(pieces))
        return [self.graph.product(powers, coefficient) for coefficient, powers in products]

    def _pieces(self, expressions: Iterable[sp.Expr]) -> list[Piece]:
        return [self._piece(term) for term in self._splitter.terms(expressions)]

    def _piece(self, term: Term) -> Piece:
        number, powers = term.number, Counter[Node]()
        symbolic = Counter[Node]()
        growths: list[tuple[Growth, int]] = [(term.exponent, 1)]
        for atom, power in term.atoms.items():
            node, growth = self._atom(atom)
            if node is self.graph.zero and power < 0:
                raise InputError(f"the formula divides by {atom}, which is zero for all values")
            if abs(power) > MAX_SUM_POWER:
                node, growth = self._of_unit_size(node, growth)
            powers[node] += power
            growths.append((growth, power))
            if self._survey.has(atom, Holds.BARE_DEPTH) or self._survey.oscillates_with_depth(atom):
                self._unbounded.add(node)
            elif power > 0 and node.stage > Stage.CONSTANT:
                symbolic[node] += power
        for angle, ratio in term.ratios.items():
            factors = ratio.factors()
            bounded, growth = self._exponentials.bounded(angle, factors)
            number *= factors.number
            powers.update(bounded)
            growths.append((growth, 1))
        growths += [({b.direction: b.unit}, m + e) for b, m, e in term.profiles]
        coefficient, growth = self.graph.number(number), combine(growths)
        size = round(math.log(abs(number.numerator)) - math.log(number.denominator))
        if growth and abs(size) > _MAX_LOG:  # SymPy has already made 1e-434 of 1/sinh(1000.0)
            rescaling = self.graph.call("exp", self.graph.number(-size))
            coefficient = self.graph.multiply(coefficient, rescaling)
            growth = combine([(growth, 1), ({sp.S.One: Fraction(size)}, 1)])
        varying = self.graph.product(symbolic) if growth or term.distributed else self.graph.one
        return Piece(coefficient, powers, term.profiles, growth, varying, term.distributed)

    def _of_unit_size(self, node: Node, growth: Growth) -> tuple[Node, Growth]:
        """Move a value's size into its growth, so that a high power of neither is out of range."""
        if not growth or node.is_complex:
            return node, growth
        graph = self.graph
        size = graph.call("log", graph.call("abs", node))
        return graph.call("copysign", graph.one, node), combine([(growth, 1), ({size: _ONE}, 1)])

    def _products(self, pieces: Sequence[Piece], divisor: Growth) -> list[Product]:
        """Return the pieces over exp(divisor), with what growth is left turned into powers."""
        graph, exponentials = self.graph, self._exponentials
        monomials, growths = [], []
        for piece in pieces:
            growth = combine([(piece.growth, 1), (divisor, -1)]) if divisor else piece.growth
            at_origin = self._growth_at_origin(growth, piece.profiles)
            powers = Counter(piece.powers)
            for angle, sines, cosines in piece.profiles:
                decay = graph.one if at_origin is None else self._from_origin(angle)
                powers[graph.multiply(exponentials.sinh(angle), decay)] += sines
                powers[graph.multiply(exponentials.cosh(angle), decay)] += cosines
            monomials.append(powers)
            growths.append(growth if at_origin is None else at_origin)
        shared = exponentials.powers(growths)
        for piece, powers, (exponential, n) in zip(pieces, monomials, shared, strict=True):
            for node in [node for node in powers if node in self._unbounded and powers[node] > 0]:
                if n:  # h*exp(-2*k*h) is 0 at h = inf
                    powers[graph.unless_zero(exponential, node)] += powers.pop(node)
            raised = any(isinstance(key, Node) for key in divisor)
            raised |= piece.distributed and sum(piece.growth.values()) > 0
            if n and raised and piece.coefficient is not graph.one:
                # This exponential may overflow where none that the user wrote does.
                powers[graph.unless_zero(piece.coefficient, graph.power(exponential, n))] += 1
            else:
                powers[exponential] += n
        return [(p.number, m) for p, m in zip(pieces, monomials, strict=True)]

    def _growth_at_origin(self, growth: Growth, profiles: Sequence[Profile]) -> Growth | None:
        """Return the growth at z = 0, if it is a decay and only the profiles add to it elsewhere.

        Then one exponential per point serves all the harmonics.
        """
        if not profiles:
            return None
        parts: list[tuple[Growth, Fraction | int]] = [(growth, 1)]
        for angle, sines, cosines in profiles:
            if not (origin := self._directions.origin(angle.direction)):
                return None
            start, multiple = self._directions.along(origin)
            shift: Growth = {angle.direction: Fraction(-1), start: abs(multiple)}
            parts.append((shift, angle.unit * (sines + cosines)))
        rest = combine(parts)
        decays = all(isinstance(k, Direction) and not k.at_point and w < 0 for k, w in rest.items())
        return rest if decays else None

    def _leading_growth(self, pieces: Sequence[Piece]) -> Growth:
        """Return the growth of a sum: that of its largest term."""
        graph = self.graph
        growths = list({frozenset(p.growth.items()): p.growth for p in pieces}.values())
        if len(growths) < 2:
            return growths[0] if growths else {}
        keys = [key for growth in growths for key in growth]
        if all(isinstance(key, sp.Expr) and self._survey.has(key, Holds.POINT) for key in keys):
            return {}  # plain exponentials of the coordinates are left as they were written
        # A node may be infinite, as the logarithm of a zero is, so nodes go into the excess.
        finite = ({k: w for k, w in each.items() if not isinstance(k, Node)} for each in growths)
        lead: Growth = max(finite, key=lambda growth: sum(growth.values()))
        never_zero = any(p.growth == lead and p.coefficient is graph.one for p in pieces)
        rivals = [graph.zero] if never_zero else []
        for piece in pieces:
            gap = combine([(piece.growth, 1), (lead, -1)])
            if not (never_zero and all(isinstance(k, Direction) and gap[k] < 0 for k in gap)):
                rivals.append(graph.add(self._exponentials.exponent(gap), self._smallness(piece)))
        excess = functools.reduce(functools.partial(graph.call, "max"), dict.fromkeys(rivals))
        if not never_zero:  # if every coefficient is zero, any scale will do
            excess = graph.call("if_less", graph.number(-(10**300)), excess, excess, graph.zero)
        return lead if excess is graph.zero else combine([(lead, 1), ({excess: _ONE}, 1)])

    def _smallness(self, piece: Piece) -> Node:
        """Return 0 for an ordinary coefficient, about its logarithm for a tiny one, -inf for 0."""
        graph = self.graph
        if piece.coefficient is graph.one:
            return graph.zero
        size = graph.call("log", graph.call("abs", piece.coefficient))
        return graph.call("min", graph.add(size, graph.number(_SMALL_LOG)), graph.zero)

    def _scaled(self, expression: sp.Expr) -> tuple[Node, Growth]:
        """Return a bounded node, and the growth that it must be multiplied by."""
        pieces = self._pieces([expression])
        growth = self._leading_growth(pieces)
        return nested_sum(self.graph, self._products(pieces, growth)), growth

    def _lower_atom(self, atom: sp.Expr) -> tuple[Node, Growth]:
        graph = self.graph
        if atom in self._survey.arguments:
            stage = Stage.POINT if self._survey.has(atom, Holds.POINT) else Stage.PARAMETER
            is_complex = self._survey.has(atom, Holds.COMPLEX)
            return graph.argument(self._survey.arguments[atom], stage, is_complex), {}
        if atom in self._in_real_functions:
            return self._scaled(self._in_real_functions[atom])
        if atom.is_Pow:
            return self._power(atom.base, atom.exp)
        if atom.is_Add or atom.is_Mul or fraction(atom) is not None or self._splitter.knows(atom):
            return self._scaled(atom)
        if isinstance(atom, sp.Abs | sp.re | sp.im | sp.conjugate):
            node, growth = self._scaled(atom.args[0])
            return function_node(graph, atom, lambda _: node), growth
        if wave := self._waves.node(atom):
            return wave, {}
        return function_node(graph, atom, self.value), {}

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> tuple[Node, Growth]:
        graph = self.graph
        if (power := fraction(exponent)) is None:
            operands = [self.value(base), self.value(exponent)]
            if operands[1].is_complex and not operands[0].is_complex:
                operands[0] = graph.call("complex", operands[0])
            return graph.call("pow", *operands), {}
        node, growth = self._scaled(base)
        if abs(power) > MAX_SUM_POWER and power.denominator == 1:
            node, growth = self._of_unit_size(node, growth)
        elif abs(power) > MAX_SUM_POWER and growth and not node.is_complex:
            node, growth = graph.one, combine([(growth, 1), ({graph.call("log", node): _ONE}, 1)])
        if power.denominator > 2:
            node = graph.call("pow", node, graph.number(power))
        else:
            root = graph.call("sqrt", node) if power.denominator == 2 else node
            node = graph.power(root, power.numerator)
        return node, combine([(growth, power)])
