"""Find the conditions and denominators of a formula that vanish, to rounding, at given values."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.numerics.evaluators import Evaluator, evaluator
from stokes_sym.output.arguments import arguments_in, entries_of
from stokes_sym.output.code.graph import Node, Stage
from stokes_sym.output.code.lowering import Lowering
from stokes_sym.output.code.rewriting import rewritten
from stokes_sym.output.code.routine import Routine, prepare
from stokes_sym.output.code.singularities import denominator
from stokes_sym.output.code.survey import Holds, Survey
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import distinct_parts

_TOLERANCE = (
    " tolerance"  # the detector's extra argument; the space keeps it from any symbol's name
)
_ROUNDING = 16 * sys.float_info.epsilon


class Zeros:
    """Finds the points at which factors vanish. One that lacks an argument is skipped."""

    def __init__(
        self,
        factors: list[sp.Expr],
        names: Mapping[sp.Expr, str],
        complex_names: Set[str],
        digits: int | None,
    ) -> None:
        self.factors = {
            factor: {names[part] for part in arguments_in([factor])} for factor in factors
        }
        self._names = names
        self._complex_names = complex_names
        self._digits = digits
        self._detectors: dict[frozenset[str], tuple[list[sp.Expr], Evaluator]] = {}

    def among(
        self, arrays: Mapping[str, Any], shape: tuple[int, ...], where: Any = True
    ) -> Iterator[tuple[tuple[int, ...], sp.Expr]]:
        """Yield each index within `where` at which a factor vanishes, and that factor."""
        if not self.factors:
            return
        if (given := frozenset(arrays)) not in self._detectors:
            factors = [factor for factor, names in self.factors.items() if names <= given]
            routine = _detector(factors, self._names, self._complex_names)
            self._detectors[given] = factors, evaluator(routine, self._digits)
        factors, detect = self._detectors[given]
        # Exact values are resonant only if they agree well past the digits asked for.
        tolerance = _ROUNDING if self._digits is None else Fraction(1, 10 ** (self._digits + 15))
        found = np.asarray(detect({**arrays, _TOLERANCE: np.asarray(tolerance)}))
        found = found.astype(float, copy=False)
        if (vanishing := found > 0).any():
            for index in map(tuple, np.argwhere(np.broadcast_to(vanishing, shape) & where)):
                yield index, factors[int(np.broadcast_to(found, shape)[index]) - 1]

    def values(
        self,
        factor: sp.Expr,
        arrays: Mapping[str, Any],
        shape: tuple[int, ...],
        index: tuple[int, ...],
    ) -> dict[str, complex]:
        """Return the values of a factor's arguments at one point."""
        names = sorted(self.factors[factor])
        return {name: complex(np.broadcast_to(arrays[name], shape)[index]) for name in names}


class Signs:
    """Checks what a derivation took to be positive. One that lacks an argument is skipped."""

    def __init__(
        self, positive: list[sp.Expr], names: Mapping[sp.Expr, str], digits: int | None
    ) -> None:
        formulas = [Formula("positive", {0: each}) for each in positive]
        self._checks = [(r, evaluator(r, digits)) for r in prepare(formulas, known=names)]

    def check(self, arrays: Mapping[str, Any]) -> None:
        for routine, evaluate in self._checks:
            is_given = routine.arguments.keys() <= arrays.keys()
            if is_given and np.any(np.asarray(evaluate(arrays)).astype(complex).real <= 0):
                raise InputError(
                    f"{routine.formula.total} was taken as positive when this formula was "
                    "made, and is not at these values; derive it again with them set"
                )


def resonance(
    factor: sp.Expr, values: Mapping[str, complex], axes: Iterable[str] = ()
) -> ResonanceError:
    """Return the error for a factor that vanishes at these values."""
    at = ", ".join(f"{name} = {v if v.imag else v.real:.12g}" for name, v in values.items())
    if {symbol.name for symbol in factor.free_symbols} & set(axes):
        return ResonanceError(
            f"critical level: {factor} is zero at {at}, so the wave moves with the current there "
            "and this result does not hold; leave that point out"
        )
    return ResonanceError(
        f"{factor} is zero at {at}, where this result does not hold; "
        "change the values, or write them into the flow and derive it again"
    )


def conditions(formula: Formula) -> list[sp.Expr]:
    """Return the factors of the conditions, none of which may vanish."""
    found = (factor for each in formula.conditions for factor in _zero_factors(rewritten(each)))
    return [factor for factor in dict.fromkeys(found) if arguments_in([factor])]


def denominators(routine: Routine) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Return the factors at whose zeros the code may fail: of parameters alone, and the others."""
    survey = Survey([], {part: name for name, part in routine.arguments.items()})
    # A Piecewise is how a user steps round a zero denominator, so its branches raise nothing.
    entries = list(map(rewritten, entries_of(routine.formula)))
    outside = set(distinct_parts(entries, lambda part: isinstance(part, sp.Piecewise)))
    axes = {part for name, part in routine.arguments.items() if name in routine.formula.axes}
    fixed, others = dict[sp.Expr, None](), dict[sp.Expr, None]()
    for part in distinct_parts(entries, lambda part: part in survey.arguments):
        below = denominator(part)
        may_divide = isinstance(part, sp.log) or (part.is_Pow and not part.exp.is_Number)  # x^-n
        for factor in _zero_factors(part.args[0] if may_divide else below):
            symbols = factor.free_symbols
            if symbols:
                moves = survey.has(factor, Holds.POINT) or symbols & axes
                moves = moves or factor in routine.regular_at_zero
                raises = part in outside and below is not sp.S.One and not moves
                (fixed if raises else others)[factor] = None
    return list(fixed), list(others)


def _detector(
    factors: list[sp.Expr], names: Mapping[sp.Expr, str], complex_names: Set[str]
) -> Routine:
    """Return a routine whose value is -1, or the position from 1 of a factor that vanishes."""
    names = {part: names[part] for part in arguments_in(factors)}
    lowering = Lowering(Survey(factors, names, complex_names))
    graph = lowering.graph
    tolerance = graph.argument(_TOLERANCE, Stage.PARAMETER)

    def size(nodes: Iterable[Node]) -> Node:
        return graph.sum(graph.call("abs", node) for node in nodes)

    result = graph.number(-1)  # a zero would be confirmed at ever higher precision
    for position, factor in reversed(list(enumerate(factors, 1))):
        addends = lowering.addends(factor)
        periodic = isinstance(factor, sp.sin | sp.cos | sp.tan)
        scale = size([lowering.value(factor.args[0])] if periodic else addends)
        # Written as a difference, so that an infinite value gives NaN and does not count.
        excess = graph.subtract(size([graph.sum(addends)]), graph.multiply(tolerance, scale))
        result = graph.call("if_at_most", excess, graph.zero, graph.number(position), result)
    arguments = {name: part for part, name in names.items()} | {_TOLERANCE: sp.Symbol(_TOLERANCE)}
    formula = Formula("vanishing", {0: sp.S.Zero})
    return Routine(formula, arguments, (result,), frozenset(complex_names & arguments.keys()))


def _zero_factors(expression: sp.Expr) -> Iterator[sp.Expr]:
    """Yield the simplest parts of which one must vanish for the expression to."""
    for factor in sp.Mul.make_args(expression):
        if factor.is_Pow and factor.exp.is_Number:
            if factor.exp > 0:
                yield from _zero_factors(factor.base)
        elif isinstance(factor, sp.sinh | sp.tanh | sp.Abs):
            yield from _zero_factors(factor.args[0])
        elif not (factor.is_Number or isinstance(factor, sp.cosh | sp.exp)):
            yield factor
