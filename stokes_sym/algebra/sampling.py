"""The value of an expression at one arbitrary point, to tell what is plainly not zero.

A value depends on names alone, so it is the same in every ring and on every run.
"""

import hashlib
from collections.abc import Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.precision import Number, working

DIGITS = 60
_SCALE = 3**75  # about 1e36; no decimal lies halfway between two of its steps


def as_integer(value: Number, less: Number = 0) -> int:
    """Return value - less on a fine fixed scale, so that sums are exact but for a few units."""
    with working(DIGITS) as mp:
        return int(mp.nint((mp.convert(value) - less) * _SCALE))


class Sample:
    """Gives each symbol a positive value near 1, unless it is declared negative or whole.

    An unspecified function gets such a value too, whatever its arguments are.
    """

    def __init__(
        self, values: Mapping[sp.Expr, Number] | None = None, digits: int = DIGITS
    ) -> None:
        self._values, self._digits = dict(values or {}), digits
        self.is_arbitrary = False  # whether anything has been given an arbitrary value yet

    def __call__(self, expression: sp.Expr) -> Number:
        with working(self._digits) as mp:
            return self._value(expression, mp)

    def vanishes(self, terms: list[sp.Expr]) -> bool:
        """Whether these terms cancel to nearly all the digits that are carried."""
        with working(DIGITS) as mp:
            values = [self._value(term, mp) for term in terms]
            return bool(abs(mp.fsum(values)) <= mp.fsum(values, absolute=True) * 1e-45)

    def _value(self, node: sp.Expr, mp: Number) -> Number:
        if node not in self._values:
            self._values[node] = self._computed(node, mp)
        return self._values[node]

    def _computed(self, node: sp.Expr, mp: Number) -> Number:
        if node.is_Float:
            return mp.make_mpf(node._mpf_)
        if node.is_Rational:
            return mp.mpf(node.p) / node.q
        if node is sp.I or node is sp.pi or node is sp.E:
            return {sp.I: mp.j, sp.pi: +mp.pi, sp.E: +mp.e}[node]
        name = type(node).__name__.lower()
        known = {"add": mp.fsum, "mul": mp.fprod}.get(name)
        if known:
            return known([self._value(part, mp) for part in node.args])
        if node.is_Pow or (node.is_Function and not isinstance(node, AppliedUndef)):
            function = getattr(mp, {"pow": "power", "abs": "fabs"}.get(name, name), None)
            if function is not None:
                return function(*(self._value(part, mp) for part in node.args))
        self.is_arbitrary = True
        digest = int.from_bytes(hashlib.sha256(str(node).encode()).digest()[:20], "big")
        value = mp.mpf(101 + digest % 100_003) if node.is_integer else 0.5 + mp.ldexp(digest, -160)
        return -value if node.is_negative else value
