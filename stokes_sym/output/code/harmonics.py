"""Sines and cosines of the multiples of one angle, by recurrence from the first harmonic."""

import functools
from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from stokes_sym.output.code.angles import Angle, Direction, Directions
from stokes_sym.output.code.graph import Graph, Node
from stokes_sym.output.code.survey import CIRCULAR, Survey

_MAX_HARMONIC = 200
_MAX_THREE_TERM = 12  # the three-term recurrence loses n**2 roundings; halving loses n


class Harmonics:
    """Builds the sines and cosines of real arguments. `along` gives a multiple of a direction."""

    def __init__(
        self,
        graph: Graph,
        survey: Survey,
        directions: Directions,
        along: Callable[[Direction, Fraction], Node],
    ) -> None:
        self._graph = graph
        self._along = along
        calls = survey.real_calls(CIRCULAR)
        self._multiples = directions.harmonics(calls, _MAX_HARMONIC, _MAX_HARMONIC)
        self._with_harmonics = {angle for angle, n in self._multiples.values() if abs(n) > 1}
        self._wave = functools.cache(self._harmonic)

    def node(self, call: sp.Expr) -> Node | None:
        """Return the node of a sine or cosine of a real argument, and None for anything else."""
        if not isinstance(call, CIRCULAR) or call.args[0] not in self._multiples:
            return None
        angle, n = self._multiples[call.args[0]]
        node = self._wave(type(call).__name__, angle, abs(n))
        return self._graph.negative(node) if n < 0 and isinstance(call, sp.sin) else node

    def _harmonic(self, name: str, angle: Angle, n: int) -> Node:
        """Return sin or cos of n times the angle, by recurrence from the first harmonic."""
        graph = self._graph
        if n == 0:
            return graph.one if name == "cos" else graph.zero
        if n == 1 and angle not in self._with_harmonics:
            return graph.call(name, self._along(*angle))
        if n == 1:  # one tangent costs NumPy a tenth of a sine and a cosine
            half = graph.call("tan", self._along(angle.direction, angle.unit / 2))
            square = graph.power(half, 2)
            top = graph.subtract(graph.one, square) if name == "cos" else graph.scale(2, half)
            return graph.divide(top, graph.add(graph.one, square))
        if n <= _MAX_THREE_TERM:
            twice_cosine = graph.scale(2, self._wave("cos", angle, 1))
            product = graph.multiply(twice_cosine, self._wave(name, angle, n - 1))
            return graph.subtract(product, self._wave(name, angle, n - 2))
        cos_a, sin_a, cos_b, sin_b = (
            self._wave(kind, angle, m) for m in (n // 2, n - n // 2) for kind in ("cos", "sin")
        )
        if name == "cos":
            return graph.subtract(graph.multiply(cos_a, cos_b), graph.multiply(sin_a, sin_b))
        return graph.add(graph.multiply(sin_a, cos_b), graph.multiply(cos_a, sin_b))
