"""Exponential growth, kept apart from the rest of a value until it has cancelled.

cosh(k*(h + z))/sinh(k*h) is a bounded factor times exp(|k*(h + z)| - |k*h|). That exponent is a
`Growth`. It is computed so that h drops out exactly, even when it is infinite.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

import sympy as sp

from stokes_sym.output.code.angles import (
    Angle,
    Direction,
    Directions,
    Form,
    bracketed_sums,
    combine,
    common_units,
)
from stokes_sym.output.code.graph import Graph, Node, Powers
from stokes_sym.output.code.rational import Factor, Factors
from stokes_sym.output.code.survey import Holds, Survey

# A weighted sum of products, of nodes, and of the absolute values of directions.
Growth: TypeAlias = Mapping[sp.Expr | Direction | Node, Fraction]
_MAX_POWER = 128


class Exponentials:
    """Builds exponents, and the bounded parts of hyperbolic functions."""

    def __init__(
        self, graph: Graph, survey: Survey, directions: Directions, value: Callable[[sp.Expr], Node]
    ) -> None:
        self._graph = graph
        self._survey = survey
        self._directions = directions
        self._value = value
        self._rank: dict[object, int] = {}

    def along(self, direction: Direction, multiple: Fraction) -> Node:
        """Return `multiple` times the direction."""
        return self._graph.scale(multiple * direction.scale, self._product(direction.factors))

    def sinh(self, angle: Angle) -> Node:
        """Return 2 sinh(b) exp(-|b|)."""
        graph, direction = self._graph, angle.direction
        if direction.sign:
            return graph.scale(-direction.sign, self._expm1(angle))
        return graph.call("copysign", self._expm1(angle), self.along(direction, Fraction(1)))

    def cosh(self, angle: Angle) -> Node:
        """Return 2 cosh(b) exp(-|b|)."""
        return self._graph.add(self._graph.number(2), self._expm1(angle))

    def bounded(self, angle: Angle, factors: Factors) -> tuple[Powers, Growth]:
        """Return a factored ratio, without its number, as bounded powers and their growth."""
        beta = Angle(angle.direction, angle.unit * factors.step / 2)
        powers = Counter({self.sinh(beta): factors.sines, self.cosh(beta): factors.cosines})
        for factor in factors.others:
            powers[self._polynomial(beta, factor)] += factor.power
        size: Growth = {angle.direction: beta.unit * factors.degree}
        return powers, combine([(size, 1), (angle.direction.written, factors.drift * angle.unit)])

    def from_origin(self, angle: Angle) -> Node:
        """Return exp(|b| - |b0|), where b0 is b at the origin: exp(k*z) for b = k*(h + z)."""
        graph, direction = self._graph, angle.direction
        origin = self._directions.origin(direction)
        start, multiple = self._directions.along(origin)
        sign = graph.scale(1 if multiple > 0 else -1, self._sign(start))
        change, change_multiple = self._directions.along(
            combine([(direction.form, 1), (origin, -1)])
        )
        factors = Counter(map(self._value, change.factors))
        weight = graph.scale(angle.unit * change_multiple * change.scale, sign)
        same_side = graph.product(factors, weight)
        other_side = graph.subtract(
            graph.multiply(graph.scale(-angle.unit, sign), self.along(direction, Fraction(1))),
            graph.scale(angle.unit * abs(multiple), self._size(start)),
        )
        return graph.call("exp", graph.call("max", same_side, other_side))

    def powers(self, growths: Sequence[Growth]) -> list[tuple[Node, int]]:
        """Return exp of each growth as a power of as few exponentials as will do."""
        families: dict[frozenset[tuple[object, Fraction]], list[tuple[int, Fraction]]]
        families = defaultdict(list)
        for position, growth in enumerate(growths):
            if growth:
                first = min(growth, key=lambda key: self._rank.setdefault(key, len(self._rank)))
                size = abs(growth[first])
                shape = frozenset((key, weight / size) for key, weight in growth.items())
                families[shape].append((position, size))
        result = [(self._graph.one, 0)] * len(growths)
        for members in families.values():
            units = common_units((size for _, size in members), _MAX_POWER)
            nodes: dict[Fraction, Node] = {}
            for position, size in members:
                if (unit := units[size]) not in nodes:
                    exponent = self.exponent(combine([(growths[position], unit / size)]))
                    nodes[unit] = self._graph.call("exp", exponent)
                result[position] = nodes[unit], int(size / unit)
        return result

    def exponent(self, growth: Growth) -> Node:
        """Return the value of a growth."""
        graph = self._graph
        nodes = [graph.scale(w, key) for key, w in growth.items() if isinstance(key, Node)]
        rest = {key: weight for key, weight in growth.items() if not isinstance(key, Node)}
        return graph.sum([*nodes, self._in_best_form(rest)])

    def _in_best_form(self, growth: Mapping[sp.Expr | Direction, Fraction]) -> Node:
        """Multiplied out, k*(h + z) - k*h is exact; but q*(t - t0) + k*z loses its digits."""
        graph = self._graph
        written = {k: sp.Mul(*k.factors) if isinstance(k, Direction) else k for k in growth}
        bracketed = [key for key in growth if bracketed_sums(written[key]) or written[key].is_Add]
        deep = [key for key in growth if self._survey.has(written[key], Holds.BARE_DEPTH)]
        if not bracketed or set(bracketed) < set(deep):
            return self._collected(growth)[0]
        terms = [
            graph.scale(weight, self._size(key) if isinstance(key, Direction) else self._value(key))
            for key, weight in growth.items()
        ]
        monomials = [monomial for key in growth for monomial in self._form(key)]
        if len(set(monomials)) == len(monomials) and len(deep) < 2:
            return graph.sum(terms)
        total, addends = self._collected(growth)
        sizes = (graph.sum(graph.call("abs", each) for each in nodes) for nodes in (terms, addends))
        return graph.call("if_less", *sizes, graph.sum(terms), total)

    def _form(self, key: sp.Expr | Direction) -> Form:
        return key.form if isinstance(key, Direction) else self._directions.form(key)

    def _collected(self, growth: Mapping[sp.Expr | Direction, Fraction]) -> tuple[Node, list[Node]]:
        """Return a growth multiplied out, and the terms whose sizes set its rounding error."""
        graph = self._graph
        sizes = {k: w for k, w in growth.items() if isinstance(k, Direction) and not k.sign}
        plain = combine(
            (self._form(key), weight * key.sign if isinstance(key, Direction) else weight)
            for key, weight in growth.items()
            if key not in sizes
        )
        if len(sizes) > 1 or (sizes and plain):
            return self._by_signs(plain, sizes)
        if plain:
            addends = [graph.scale(weight, self._value(key)) for key, weight in plain.items()]
            return self.along(*self._directions.along(plain)), addends
        total = graph.sum(graph.scale(weight, self._size(d)) for d, weight in sizes.items())
        return total, [total]

    def _by_signs(
        self, plain: Form, sizes: Mapping[Direction, Fraction]
    ) -> tuple[Node, list[Node]]:
        """Write each |b| as sign(b)*b and collect: where signs agree, a weight is exactly zero."""
        graph = self._graph
        weights: dict[sp.Expr, list[tuple[Fraction, Node]]] = defaultdict(list)
        for monomial, weight in plain.items():
            weights[monomial].append((weight, graph.one))
        for direction, weight in sizes.items():
            for monomial, share in direction.form.items():
                weights[monomial].append((weight * share, self._sign(direction)))
        shared = [
            factor
            for factor in sp.Mul.make_args(next(iter(weights)))
            if all(factor in sp.Mul.make_args(monomial) for monomial in weights)
            and not self._is_extreme(factor)
        ]
        by_depth: dict[Node, list[Node]] = defaultdict(list)
        for monomial, signs in weights.items():
            factors = [factor for factor in sp.Mul.make_args(monomial) if factor not in shared]
            has_depth = any(self._survey.has(factor, Holds.BARE_DEPTH) for factor in factors)
            deep = list(filter(self._is_extreme, factors)) if has_depth else []
            rest = self._product([factor for factor in factors if factor not in deep])
            weight_node = graph.sum(graph.scale(weight, sign) for weight, sign in signs)
            if len(signs) > 1 and not deep and rest is not graph.one:
                rest = graph.unless_zero(weight_node, rest)
            by_depth[self._product(deep)].append(graph.multiply(weight_node, rest))
        parts, addends, outside = [], [], self._product(shared)
        for depth, terms in by_depth.items():
            total = graph.sum(terms)
            guarded = depth if depth is graph.one else graph.unless_zero(total, depth)
            parts.append(graph.multiply(total, guarded))
            addends += [graph.multiply(outside, graph.multiply(term, guarded)) for term in terms]
        return graph.multiply(outside, graph.sum(parts)), addends

    def _polynomial(self, beta: Angle, factor: Factor) -> Node:
        """Evaluate a factor as a homogeneous polynomial in two values between 0 and 1."""
        graph = self._graph
        if factor.even:
            rising = graph.power(self._expm1(beta), 2)
            falling = graph.call("exp", self._decay(beta))
        else:
            twice = self.along(beta.direction, 2 * beta.unit)
            rising, falling = (
                graph.call("exp", graph.call("min", exponent, graph.zero))
                for exponent in (twice, graph.negative(twice))
            )
        result = graph.zero
        for n, coefficient in enumerate(reversed(factor.coefficients)):
            result = graph.multiply(result, rising) if n else result
            if coefficient:
                result = graph.add(result, graph.scale(coefficient, graph.power(falling, n)))
        return result

    def _is_extreme(self, factor: sp.Expr) -> bool:
        """Whether a factor may be infinite or zero in deep water, as h and 1/sinh(k*h) are."""
        has = self._survey.has
        is_exponential = has(factor, Holds.EXPONENTIAL) and not has(factor, Holds.POINT)
        return is_exponential or has(factor, Holds.BARE_DEPTH)

    def _product(self, factors: Sequence[sp.Expr]) -> Node:
        """Extreme factors are lowered as one, so that their growths cancel."""
        extreme = list(filter(self._is_extreme, factors))
        if any(self._survey.has(factor, Holds.EXPONENTIAL) for factor in extreme):
            factors = [*(f for f in factors if f not in extreme), sp.Mul(*extreme)]
        return self._graph.product(Counter(map(self._value, factors)))

    def _sign(self, direction: Direction) -> Node:
        if direction.sign:
            return self._graph.number(direction.sign)
        return self._graph.call("copysign", self._graph.one, self.along(direction, Fraction(1)))

    def _size(self, direction: Direction) -> Node:
        if direction.sign:
            return self.along(direction, Fraction(direction.sign))
        return self._graph.call("abs", self.along(direction, Fraction(1)))

    def _decay(self, angle: Angle) -> Node:
        return self._graph.scale(-2 * angle.unit, self._size(angle.direction))

    def _expm1(self, angle: Angle) -> Node:
        return self._graph.call("expm1", self._decay(angle))
