"""Find the levels at which sign, abs or Piecewise make a flow change, and its form between them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise, permutations

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError

_STEPS = (sp.sign, sp.Abs, sp.Heaviside, sp.DiracDelta, sp.Rel)
_MOST_UNORDERED = 6


class Interfaces:
    """`levels` of one `coordinate`, from the top down. Layer j lies just above level j."""

    def __init__(
        self, expressions: Sequence[sp.Expr], axes: Collection[str], positive: Collection[sp.Expr]
    ) -> None:
        self._positive = positive
        self._steps: dict[sp.Basic, tuple[sp.Expr, sp.Expr]] = {}  # the slope and level of each
        coordinates = set[sp.Symbol]()
        for node in {node for e in expressions for node in e.atoms(*_STEPS)}:
            argument = node.lhs - node.rhs if isinstance(node, sp.Rel) else node.args[0]
            held = [s for s in argument.free_symbols if s.name in (*axes, "t")]
            if len(held) == 1 and held[0].name != "t" and not argument.has(AppliedUndef, sp.I):
                slope = argument.diff(*held)
                if slope != 0 and not slope.has(*held) and not argument.has(*_STEPS):
                    self._steps[node] = slope, sp.expand(-argument.subs(held[0], 0) / slope)
                    coordinates.add(*held)
        if len(coordinates) > 1:
            names = " and ".join(sorted(map(str, coordinates)))
            raise InputError(f"the flow has steps in {names}; layers can be in one coordinate only")
        self.coordinate: sp.Symbol = next(iter(coordinates), sp.Dummy())
        levels = sorted({level for _, level in self._steps.values()}, key=sp.default_sort_key)
        self.levels = self._ordered(levels, expressions)

    @property
    def gaps(self) -> list[sp.Expr]:
        """The thickness of each layer between two levels."""
        return [upper - lower for upper, lower in pairwise(self.levels)]

    def in_layer(self, expression: sp.Expr, layer: int) -> sp.Expr:
        """Return an expression as it is inside one layer."""
        return self._within(expression, self.levels[layer:])

    def is_above(self, upper: sp.Expr, lower: sp.Expr) -> bool | None:
        """Compare two levels, taking parameters without a sign as positive. None is "unknown"."""
        gap = sp.expand(upper - lower)
        if gap in self._positive or -gap in self._positive:
            return gap in self._positive
        unsigned = [s for s in gap.free_symbols if not (s.is_positive or s.is_negative)]
        answer: bool | None = gap.xreplace(
            {s: sp.Dummy(positive=True) for s in unsigned}
        ).is_positive
        return answer

    def _ordered(self, levels: list[sp.Expr], expressions: Sequence[sp.Expr]) -> list[sp.Expr]:
        known = {(a, b): self.is_above(a, b) for a, b in permutations(levels, 2)}
        if None not in known.values():
            return sorted(levels, key=lambda b: sum(bool(known[a, b]) for a in levels if a != b))
        # Otherwise the order is the one in which every branch of a Piecewise has a layer.
        counts = {
            order: len({self._within(sp.Tuple(*expressions), below) for below in _tails(order)})
            for order in (permutations(levels) if len(levels) <= _MOST_UNORDERED else ())
            if all(known[pair] is not False for pair in combinations(order, 2))
        }
        best = [order for order, count in counts.items() if count == max(counts.values())]
        if len(best) != 1:
            a, b = next(pair for pair, answer in known.items() if answer is None)
            raise InputError(
                f"cannot tell which of the levels {a} and {b} is higher; say so, as in "
                f'given = ["{a} > {b}"]'
            )
        return list(best[0])

    def _within(self, expression: sp.Expr, below: Sequence[sp.Expr]) -> sp.Expr:
        values = {}
        for node, (slope, level) in self._steps.items():
            side = sp.sign(slope) * (1 if level in below else -1)
            if isinstance(node, sp.Rel):
                if not side.is_number:
                    raise InputError(f"the sign of {slope} in {node} is unknown; make it positive")
                values[node] = node.func(side, 0)
            elif isinstance(node, sp.Abs):
                values[node] = (
                    abs(slope) * (self.coordinate - level) * (1 if level in below else -1)
                )
            else:
                known = {sp.sign: side, sp.Heaviside: (1 + side) / 2, sp.DiracDelta: sp.S.Zero}
                values[node] = known[node.func]
        result = expression.xreplace(values)
        if result.has(sp.nan):
            raise InputError("a Piecewise has no branch for some levels; end it with (0, True)")
        return result.doit() if result.has(sp.Derivative) else result


def _tails(order: Sequence[sp.Expr]) -> Iterator[Sequence[sp.Expr]]:
    return (order[j:] for j in range(len(order) + 1))
