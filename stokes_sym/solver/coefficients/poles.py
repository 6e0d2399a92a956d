"""Balls for the means on a shear, whose coefficients have a pole in z at each critical level."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import sympy as sp
from flint import acb, acb_poly

from stokes_sym.solver.coefficients.balls import Balls
from stokes_sym.solver.coefficients.domain import Coefficient, Terms
from stokes_sym.solver.coefficients.rational import Denominator, packed, powers


class Poles:
    """top(z) / Π (z − levels[i])ⁿ, for each (i, n) packed in `below`.

    Nothing is cancelled, so a sum needs no gcd.
    """

    __slots__ = ("below", "domain", "top")

    def __init__(self, domain: "ShearedBalls", top: acb_poly, below: Denominator = 0) -> None:
        self.domain, self.top, self.below = domain, top, below

    def __bool__(self) -> bool:
        return not all(self.domain.zero in c for c in self.top.coeffs())

    def __ne__(self, other: Any) -> bool:
        return bool(self if other is self.domain.zero else self - other)

    def __neg__(self) -> "Poles":
        return self * -1

    def __add__(self, other: Coefficient) -> "Poles":
        if not isinstance(other, Poles):
            other = Poles(self.domain, acb_poly([other]))
        if self.below == other.below:
            return Poles(self.domain, self.top + other.top, self.below)
        below, expanded = self.domain.common(self.below, other.below), self.domain.expanded
        top = self.top * expanded(below - self.below) + other.top * expanded(below - other.below)
        return Poles(self.domain, top, below)

    __radd__ = __add__

    def __sub__(self, other: Coefficient) -> "Poles":
        negative: Poles = other * -1
        return self + negative

    def __mul__(self, other: Coefficient) -> "Poles":
        if isinstance(other, Poles):
            return Poles(self.domain, self.top * other.top, self.below + other.below)
        return Poles(self.domain, self.top * other, self.below)

    __rmul__ = __mul__

    def __rtruediv__(self, other: int) -> Coefficient:
        """Divide by a frequency on the current, which is linear in z."""
        assert not self.below and self.top.degree() < 2
        constant, slope = self.top[0], self.top[1]
        if self.domain.zero in slope:
            return other / constant
        level = self.domain.level(-constant / slope)
        return Poles(self.domain, acb_poly([other / slope]), packed([(level, 1)]))

    def conjugate(self) -> "Poles":
        """The levels are real."""
        return Poles(self.domain, acb_poly([c.conjugate() for c in self.top.coeffs()]), self.below)

    def derivative(self) -> "Poles":
        domain, below = self.domain, self.below
        once = packed((i, 1) for i, _ in powers(below))
        top = self.top.derivative() * domain.expanded(once)
        for i, power in powers(below):
            top -= self.top * domain.expanded(once - packed([(i, 1)])) * power
        return Poles(domain, top, below + once)

    def __call__(self, z: acb) -> acb:
        levels = self.domain.levels
        return self.top(z) / math.prod((z - levels[i]) ** n for i, n in powers(self.below))


class ShearedBalls(Balls):
    """Balls that become `Poles` once they meet the symbol z. The solution itself never does."""

    def __init__(self, values: Mapping[sp.Symbol, sp.Expr]) -> None:
        super().__init__(values)
        self.levels: list[acb] = []
        self._holds_z = False
        self.expanded, self.common = cache(self._expanded), cache(_least_multiple)

    def opaque(self, node: sp.Expr) -> Coefficient:
        if not (node.is_Symbol and node.name == "z"):
            return super().opaque(node)
        self._holds_z = True
        return Poles(self, acb_poly([0, 1]))

    def level(self, z: acb) -> int:
        """Return the index of a critical level."""
        for i, known in enumerate(self.levels):
            if known.overlaps(z):
                return i
        self.levels.append(z)
        return len(self.levels) - 1

    def _expanded(self, below: Denominator) -> acb_poly:
        return acb_poly.from_roots([self.levels[i] for i, n in powers(below) for _ in range(n)])

    def is_zero(self, x: Coefficient) -> bool:
        return not x if isinstance(x, Poles) else self.zero in x

    vanishes = is_zero

    def derivative(self, name: str) -> Callable[[Coefficient], Coefficient] | None:
        if name != "z" or not self._holds_z:
            return None
        return lambda x: x.derivative() if isinstance(x, Poles) else 0

    def _dense(self, terms: Terms) -> Any:
        return None if self._holds_z else super()._dense(terms)

    def at(self, x: Coefficient, z: acb) -> acb:
        """Return a coefficient at a height. On a critical level it is not finite."""
        return x(z) if isinstance(x, Poles) else x


def _least_multiple(a: Denominator, b: Denominator) -> Denominator:
    first = dict(powers(a))
    return packed((first | {i: max(n, first.get(i, 0)) for i, n in powers(b)}).items())
