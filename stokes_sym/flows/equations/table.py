"""The table of a flow that is given by its equations."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.equations.numerics import Tabulate
from stokes_sym.flows.equations.quantities import Row, own_rows, solved_table
from stokes_sym.flows.equations.validity import CheckedNumerics
from stokes_sym.flows.table import FlowTable
from stokes_sym.numerics.pipeline import Numerics
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.problem import Problem, plain
from stokes_sym.vocabulary import by_own_names


def equation_table(
    problem: Problem,
    rows: Callable[[Problem], Mapping[str, Row]] = own_rows,
    numerics: Callable[[Problem, Tabulate], Numerics] = CheckedNumerics,
    **conventions: Any,
) -> FlowTable:
    """Return the flow that solves a problem. The conventions are attributes of `FlowTable`."""

    def tabulate(problem: Problem, expand: Callable[[Problem], Expansion]) -> FlowTable:
        return solved_table(problem, expand, rows(problem), **conventions)

    def specialised(values: Mapping[str, object]) -> tuple[FlowTable, dict[str, object]]:
        before, after = _for_solving(problem, values)
        return equation_table(problem.with_values(before), rows, numerics, **conventions), after

    table = tabulate(problem, Expansion.exact)
    given = ", ".join(f"{symbol} = {plain(value)}" for symbol, value in problem.settings.items())
    return replace(
        table,
        numerics=numerics(problem, tabulate),
        specialised=specialised,
        notes=(*table.notes, *[f"Solved with {given}."] * bool(given)),
        replaced=tuple(map(str, problem.settings)),
    )


def problem_table(
    problem: Problem,
    depth: sp.Expr | None,
    modulation: int | None,
    values: Mapping[str, object] | None,
) -> FlowTable:
    """Return a user's problem as a flow. A depth is the parameter h, if there is one."""
    if modulation is not None:
        raise InputError("a modulation does not apply to equations; leave it out")
    if not isinstance(values, Mapping | None):
        raise InputError("give the values as a dictionary by name, as in values={'h': 'inf'}")
    before = {str(n): exact(value, f"the value of {n}") for n, value in (values or {}).items()}
    held = (*problem.parameters, *problem.amplitudes, *before.values())
    before = by_own_names(before, {s.name for value in held for s in value.free_symbols})
    if depth is not None:
        if "h" in map(str, problem.parameters) and "h" not in before:
            before |= {} if str(depth) == "h" else {"h": depth}
        elif problem.depth is None and all(e.level is None for e in problem.equations):
            problem = replace(problem, depth=depth)
        else:
            raise InputError(
                "the problem gives its own depth; leave the depth out, and set a value"
            )
    return equation_table(problem.with_values(before) if before else problem)


def _for_solving(
    problem: Problem, values: Mapping[str, object]
) -> tuple[dict[str, sp.Expr], dict[str, object]]:
    """Split values into those of parameters, and those that go into a result, as x does."""
    read = {name: exact(value, f"the value of {name}") for name, value in values.items()}
    later = {*map(str, problem.dispersion), *problem.phases, *"xyzt"}
    later |= {a.name for a in problem.amplitudes if a.name in read and not read[a.name].is_number}
    before = {name: value for name, value in read.items() if name not in later}
    after = {
        name: value.xreplace({s: before.get(s.name, s) for s in value.free_symbols})
        for name, value in read.items()
        if name in later
    }
    known = {
        str(s)
        for e in (*problem.parameters, *problem.amplitudes, *before.values())
        for s in e.free_symbols
    }
    after |= {name: before.pop(name) for name in before.keys() - known}
    return before, after
