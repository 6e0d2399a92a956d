"""One pass over the expressions, which notes what each part holds."""

import enum
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

import sympy as sp

POINT_NAMES = frozenset("xyzts")  # s is the surface-following height
_DEPTH_NAMES = frozenset(("h", "H", "d", "D", "depth"))
_MAX_HEIGHT = 24

HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
CIRCULAR = (sp.sin, sp.cos)
HANKEL = (sp.hankel1, sp.hankel2)


class Holds(enum.IntEnum):
    """Bits of `Survey.holds`."""

    POINT = 1
    COMPLEX = 2
    EXPONENTIAL = 4
    WAVE = 8
    BARE_DEPTH = 16  # a depth, which may be infinite, outside any function


class Survey:
    """What every part holds, found without recursion.

    Attributes
    ----------
    holds
        The `Holds` bits of each part, with the parts in order from the leaves up.
    cuts
        Parts at which a tall expression is cut, so that no later pass recurses far.
    """

    def __init__(
        self,
        expressions: Iterable[sp.Expr],
        arguments: Mapping[sp.Expr, str],
        complex_names: Set[str] = frozenset(),
    ) -> None:
        self.arguments = arguments
        self._complex_names = complex_names
        self.holds: dict[sp.Basic, int] = {}
        self.cuts: list[sp.Expr] = []
        self._heights: dict[sp.Basic, int] = {}
        self.add(expressions)

    def add(self, expressions: Iterable[sp.Expr]) -> None:
        for expression in expressions:
            self._visit(expression)

    def has(self, part: sp.Basic, bits: int) -> bool:
        if part not in self.holds:
            self._visit(part)
        return bool(self.holds[part] & bits)

    def real_calls(self, functions: tuple[type, ...]) -> list[sp.Expr]:
        """Return the calls of these functions whose argument is real."""
        calls: list[sp.Expr] = [part for part in self.holds if isinstance(part, functions)]
        return [call for call in calls if not self.has(call, Holds.COMPLEX)]

    def oscillates_with_depth(self, part: sp.Basic) -> bool:
        """Whether a call has no phase at infinite depth, as cosh(k*h) has none for a complex k."""
        is_complex = isinstance(part, (*HYPERBOLIC, sp.exp)) and self.has(part, Holds.COMPLEX)
        is_periodic = is_complex or isinstance(part, CIRCULAR)
        return is_periodic and self.has(part.args[0], Holds.BARE_DEPTH)

    def _visit(self, expression: sp.Basic) -> None:
        pending = [(expression, False)]
        while pending:
            part, ready = pending.pop()
            if part in self.holds:
                continue
            children = () if part in self.arguments else part.args
            if ready or not children:
                self._record(part, children)
            else:
                pending.append((part, True))
                pending.extend((child, False) for child in reversed(children))

    def _record(self, part: sp.Basic, children: tuple[sp.Basic, ...]) -> None:
        bits, height = 0, 0
        for child in children:
            bits |= self.holds[child]
            height = max(height, self._heights[child] + 1)
        if part.is_Function:
            bits &= ~Holds.BARE_DEPTH
        if isinstance(part, sp.re | sp.im | sp.Abs | sp.arg):
            bits &= ~Holds.COMPLEX
        if height >= _MAX_HEIGHT and isinstance(part, sp.Expr):
            self.cuts.append(part)
            height = 0
        self.holds[part] = bits | self._own_bits(part)
        self._heights[part] = height

    def _own_bits(self, part: sp.Basic) -> int:
        if part in self.arguments:
            kind = Holds.COMPLEX if self.arguments[part] in self._complex_names else 0
            if not part.is_Symbol or part.name in POINT_NAMES:
                return kind | Holds.POINT
            return kind or (Holds.BARE_DEPTH if part.name in _DEPTH_NAMES else 0)
        if isinstance(part, (*HYPERBOLIC, sp.exp)):
            return Holds.EXPONENTIAL
        if isinstance(part, CIRCULAR):
            return Holds.WAVE
        return Holds.COMPLEX if part is sp.I or isinstance(part, HANKEL) else 0


def fraction(part: sp.Basic) -> Fraction | None:
    """Return a plain number exactly. A double is its shortest decimal: 0.1 is 1/10."""
    if part.is_Rational:
        return Fraction(part.p, part.q)
    if not part.is_Float:
        return None
    exact = fraction(sp.Rational(part))
    if part._prec <= 53 and 1e-300 < abs(part) < 1e300:
        return Fraction(repr(float(part)))
    return exact
