"""Given equations in a flow of many waves, where each fixes a symbol that no earlier one holds."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.complex_parts import may_be_complex
from stokes_sym.algebra.sampling import DIGITS, Sample
from stokes_sym.flows.written import Given
from stokes_sym.precision import Number, working


class Constraint(NamedTuple):
    """An equation that gives symbol**degree as `value`."""

    symbol: sp.Symbol
    degree: int
    value: sp.Expr
    given: Given


def in_sequence(given: Iterable[Given]) -> list[Constraint] | None:
    """Return the equations so that each uses only earlier ones, or None if that cannot be done."""
    pending = {g: g.expressions[0] - g.expressions[1] for g in given if g.form == "=="}
    uses = Counter(symbol for zero in pending.values() for symbol in zero.free_symbols)
    found: list[Constraint] = []

    def solvable(alone: bool) -> list[Constraint]:
        return [c for g, zero in pending.items() if (c := _solved(g, zero, uses, alone))]

    while last := solvable(alone=True) or solvable(alone=False):
        for constraint in last:
            uses.subtract(pending.pop(constraint.given).free_symbols)
        found[:0] = last
    return None if pending else found


def _solved(
    given: Given, zero: sp.Expr, uses: Counter[sp.Symbol], alone: bool
) -> Constraint | None:
    """Solve for a symbol that no other equation holds. It may have to be `alone` on its side."""
    sides = [side.free_symbols for side in given.expressions]
    for symbol in [s for own in sides if len(own) == 1 or not alone for s in sorted(own, key=str)]:
        rest, term = zero.as_independent(symbol, as_Add=True)
        factor, degree = term.as_coeff_exponent(symbol)
        is_plain = degree.is_Integer and not (factor.has(symbol) or zero.has(AppliedUndef))
        if uses[symbol] == 1 and is_plain and degree and rest != 0 and not may_be_complex(zero):
            return Constraint(symbol, int(degree), -rest / factor, given)
    return None


def sample_of(constraints: Sequence[Constraint]) -> Sample | None:
    """Return an arbitrary point at which the equations hold, or None if it is not real."""
    values: dict[sp.Expr, Number] = {}
    for symbol, degree, value, _ in constraints:
        power = Sample({s: values[s] for s in value.free_symbols if s in values})(value)
        with working(DIGITS) as mp:
            values[symbol] = power ** (mp.one / degree)
        if values[symbol].imag or symbol.is_integer:
            return None
    return Sample(values)


def bearing_on(constraints: Sequence[Constraint], symbols: set[sp.Symbol]) -> tuple[Given, ...]:
    """Return the equations that fix any of these symbols, directly or through others."""
    found, symbols = [], set(symbols)
    for constraint in reversed(constraints):
        if constraint.symbol in symbols:
            found.append(constraint.given)
            symbols |= constraint.value.free_symbols
    return tuple(reversed(found))
