"""Find the conditions and denominators of a formula that vanish, to rounding, at given values."""

from collections.abc import Iterable, Iterator

import sympy as sp

from stokes_sym.output.code.graph import Node, Stage
from stokes_sym.output.code.lowering import Lowering
from stokes_sym.output.code.routine import Routine, argument_names, entries_of
from stokes_sym.output.code.survey import Holds, Survey
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import distinct_parts

TOLERANCE = " tolerance"  # the detector's extra argument; the space keeps it from any symbol's name


def divisors(routine: Routine) -> list[sp.Expr]:
    """Return the factors that must not vanish: of conditions, and of parameters' denominators."""
    entries = entries_of(routine.formula)
    survey = Survey([], {part: name for name, part in routine.arguments.items()})
    # A Piecewise is how a user steps round a zero denominator, so its branches are left alone.
    parts = distinct_parts(entries, lambda part: isinstance(part, sp.Piecewise))
    below = [factor for part in parts for factor in _zero_factors(_denominator(part))]
    stated = [factor for each in routine.formula.conditions for factor in _zero_factors(each)]
    axes = {part for name, part in routine.arguments.items() if name in routine.formula.axes}
    fixed = (f for f in below if not survey.has(f, Holds.POINT) and not f.free_symbols & axes)
    found = [*stated, *fixed]
    return [factor for factor in dict.fromkeys(found) if factor.free_symbols]


def detector(factors: list[sp.Expr]) -> Routine:
    """Return a routine whose value is 0, or the position from 1 of a factor that vanishes."""
    names = argument_names(factors)
    lowering = Lowering(factors, names)
    graph = lowering.graph
    tolerance = graph.argument(TOLERANCE, Stage.PARAMETER)

    def size(nodes: Iterable[Node]) -> Node:
        return graph.sum(graph.call("abs", node) for node in nodes)

    result = graph.zero
    for position, factor in reversed(list(enumerate(factors, 1))):
        addends = lowering.addends(factor)
        periodic = isinstance(factor, sp.sin | sp.cos | sp.tan)
        scale = size([lowering.value(factor.args[0])] if periodic else addends)
        # Written as a difference, so that an infinite value gives NaN and does not count.
        excess = graph.subtract(size([graph.sum(addends)]), graph.multiply(tolerance, scale))
        result = graph.call("if_at_most", excess, graph.zero, graph.number(position), result)
    arguments = {name: part for part, name in names.items()} | {TOLERANCE: sp.Symbol(TOLERANCE)}
    return Routine(Formula("vanishing", {0: sp.S.Zero}), arguments, (result,))


def _denominator(part: sp.Basic) -> sp.Expr:
    if part.is_Pow and part.exp.is_Number and part.exp < 0:
        return part.base
    return part.args[0] if isinstance(part, sp.coth | sp.csch) else sp.S.One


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
