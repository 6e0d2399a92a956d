"""The one preparation step: a formula becomes a routine that any language can print."""

import contextlib
import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

import sympy as sp

from stokes_sym.errors import LimitError
from stokes_sym.output.arguments import (
    argument_names,
    complex_heads,
    entries_of,
    head,
    with_their_symbols,
)
from stokes_sym.output.code.graph import Node
from stokes_sym.output.code.lowering import Lowering
from stokes_sym.output.code.rewriting import is_real, rewritten
from stokes_sym.output.code.singularities import Singularity, singularities
from stokes_sym.output.code.survey import HANKEL, POINT_NAMES, Holds, Survey
from stokes_sym.output.derivatives import PartialDerivative
from stokes_sym.output.formula import Formula, written_out
from stokes_sym.output.inputs import components


@dataclass(frozen=True)
class Routine:
    """A formula's arguments, sorted by name, and the node of each of its components.

    An argument stands for a symbol, or for an unspecified function or one of its derivatives.

    Attributes
    ----------
    complex_arguments
        The names of the arguments that are complex numbers.
    regular_at_zero
        The symbols at whose zero every component has its limit written in.
    """

    formula: Formula
    arguments: dict[str, sp.Expr]
    outputs: tuple[Node, ...]
    complex_arguments: frozenset[str] = frozenset()
    regular_at_zero: frozenset[sp.Symbol] = frozenset()

    @property
    def is_complex(self) -> bool:
        return any(output.is_complex for output in self.outputs)

    @property
    def point_arguments(self) -> list[str]:
        """The arguments that are expected to change from point to point."""
        items = self.arguments.items()
        return [name for name, part in items if not part.is_Symbol or part.name in POINT_NAMES]


def prepare(
    formulas: Sequence[Formula],
    also_complex: Set[sp.Basic] = frozenset(),
    known: Mapping[sp.Expr, str] | None = None,
) -> list[Routine]:
    """Return, for each formula, the routine that computes the sum of all its orders.

    A name means one thing in all of them, so W(z) in one and W(0) in another are two arguments.
    """
    with bounded_nesting():
        formulas = [written_out(formula) for formula in formulas]
        # For this call only: comparing a tall expression with an earlier copy would overflow.
        rewrite = functools.cache(rewritten)
        names = argument_names((rewrite(e) for f in formulas for e in entries_of(f)), known)
        return [_routine(formula, names, also_complex, rewrite) for formula in formulas]


def _routine(
    formula: Formula,
    known: Mapping[sp.Expr, str],
    also_complex: Set[sp.Basic],
    rewrite: Callable[[sp.Expr], sp.Expr],
) -> Routine:
    parent = formula.parent if isinstance(formula, PartialDerivative) else None
    rows = [list(map(rewrite, components(term))) for term in formula.terms.values()]
    columns = list(zip(*rows, strict=True))
    entries = [entry for column in columns for entry in column]
    expressions = [*entries, *map(rewrite, entries_of(parent) if parent else [])]
    used = with_their_symbols(expressions)
    names = {p: name for p, name in argument_names(expressions, known).items() if p in used}
    heads = complex_heads(formula).union(also_complex, complex_heads(parent) if parent else ())
    complex_names = frozenset(name for part, name in names.items() if head(part) in heads)
    coordinates = [s for s in names if s.is_Symbol and s.name in {*formula.axes, *"xyztr"}]
    limits = [singularities(column, coordinates) for column in columns]
    values = [value for found in limits for each in found for value in each.values()]
    survey = Survey([*entries, *values], names, complex_names)
    lowering = Lowering(survey)
    in_pairs = bool(complex_names or formula.order) or any(
        isinstance(part, HANKEL) for part in survey.holds
    )
    outputs = tuple(
        _output(lowering, survey, column, found, in_pairs)
        for column, found in zip(columns, limits, strict=True)
    )
    poles = {each.factor for found in limits for each in found if each.limit is None}
    regular = frozenset(s for found in limits for s, *_ in found if s.is_Symbol) - poles
    arguments = {names[part]: part for part in sorted(names, key=names.__getitem__)}
    return Routine(formula, arguments, outputs, complex_names, regular)


@contextlib.contextmanager
def bounded_nesting() -> Iterator[None]:
    """Turn SymPy's failure on a very tall expression into a refusal."""
    try:
        yield
    except RecursionError:
        raise LimitError(
            "the expression is nested too deeply for SymPy to walk; expand it or split it up"
        ) from None


def _output(
    lowering: Lowering,
    survey: Survey,
    column: tuple[sp.Expr, ...],
    limits: Iterable[Singularity],
    in_pairs: bool,
) -> Node:
    """Return one component. With `in_pairs`, a sum of conjugate terms comes out as a real."""
    graph, node = lowering.graph, _with_limits(lowering, lowering.total(column), limits)
    terms = (term for term in column if survey.has(term, Holds.COMPLEX))
    if node.is_complex and in_pairs and all(is_real(term, survey) for term in terms):
        return graph.call("real", node)
    return node


def _with_limits(lowering: Lowering, node: Node, limits: Iterable[Singularity]) -> Node:
    graph = lowering.graph
    for factor, limit, within in limits:
        if limit is not None:
            distance = graph.call("abs", lowering.value(factor))
            value = _with_limits(lowering, lowering.value(limit), within)
            node = graph.call("if_at_most", distance, graph.zero, *graph.of_one_type([value, node]))
    return node
