"""The quantities of a solved problem, on either kind of coefficient."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, Literal, NamedTuple

import sympy as sp

from stokes_sym.errors import LimitError
from stokes_sym.flows.quantities import (
    FLOW_QUANTITIES,
    MEAN_QUANTITIES,
    Notation,
    Quantity,
    field_quantity,
)
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.limits import MAX_SOLVED_MEAN_ORDER
from stokes_sym.means.fields import KINDS
from stokes_sym.solver import conditions
from stokes_sym.solver.averaging import SolvedKinematics, SolvedMeans
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.momentum import SolvedCalculus
from stokes_sym.solver.problem import Problem, Z, linear_name, name_of

_THROUGH_THE_COLUMN = ("transport", "pumping")


class Row(NamedTuple):
    """A quantity as an expression in the unknowns and frequencies, everywhere or at a level."""

    notation: Notation
    expression: sp.Expr
    level: sp.Expr | None = None
    averaged_as: Literal["scalar", "density"] | None = None


def own_rows(problem: Problem) -> dict[str, Row]:
    """Return each unknown, frequency and scalar under its own name."""
    rows = {}
    if problem.potential is not None:
        rows["potential"] = Row(FLOW_QUANTITIES["potential"], problem.potential)
    for u in problem.unknowns:
        place: Any = "point" if Z in u.args else "column" if u.args else "constant"
        rows[name_of(u)] = Row(Notation(f"Unknown {name_of(u)}", name_of(u), place=place), u)
    for omega in problem.dispersion:
        rows[omega.name] = Row(Notation("Frequency", omega.name, place="constant"), omega)
    for name, scalar in problem.scalars.items():
        notation = Notation(f"Scalar {name}", name, sp.latex(sp.Symbol(name)))
        rows[name] = Row(notation, scalar, averaged_as="scalar")
    if problem.density is not None:
        notation = FLOW_QUANTITIES["density"]._replace(unit="")
        rows["density"] = Row(notation, problem.density, averaged_as="density")
    return rows


def solved_table(
    problem: Problem,
    expand: Callable[[Problem], Expansion],
    rows: Mapping[str, Row],
    **conventions: Any,
) -> FlowTable:
    """Return the table of a problem. Nothing is solved until a term is asked for.

    On balls, only the `fields` of its quantities can be used, through `kinematics.thawed`.
    """
    flow = SolvedKinematics(problem, expand)
    has_column = problem.depth is not None or any(e.level is not None for e in problem.equations)
    means = [name for name in MEAN_QUANTITIES if has_column or name not in _THROUGH_THE_COLUMN]
    own = {
        name: field_quantity(
            flow, row.notation, flow.fields(row.expression, row.level), averaged_as=row.averaged_as
        )
        for name, row in rows.items()
    }
    for omega, value in problem.dispersion.items():
        for name in (name for name, row in rows.items() if row.expression == omega):
            own[name] = _starting_with(own[name], conditions.shown(problem, value))
    symbols = (*problem.parameters, *problem.amplitudes, *problem.dispersion)
    calculus: Any = SolvedCalculus
    defaults: dict[str, Any] = {"title": problem.title, "meanings": _meanings(problem), "notes": ()}
    table = tabulate(
        flow,
        own,
        means=means,
        names=[symbol.name for symbol in symbols],
        calculus=calculus,
        mean_fields=SolvedMeans,
        abbreviations={name: conditions.shown(problem, e) for name, e in problem.phases.items()},
        definitions={
            linear_name(omega.name): conditions.shown(problem, value)
            for omega, value in problem.dispersion.items()
            if str(conditions.shown(problem, value)) != linear_name(omega.name)
        },
        why_no_chart="a flow that is solved from equations cannot change its coordinates; derive "
        "its velocity, and make a flow of that",
        **defaults | conventions,
    )
    if problem.velocity is None:
        table = replace(table, own=own, means={kind: {} for kind in KINDS})
    with_frequency = {name for name, row in rows.items() if row.expression.has(*problem.dispersion)}

    def each(quantities: Quantities) -> Quantities:
        return {name: _qualified(flow, q, name in with_frequency) for name, q in quantities.items()}

    def check_size(name: str, order: int) -> None:
        is_mean = name not in (*table.own, "eulerian_mean")
        if (
            is_mean
            and order > MAX_SOLVED_MEAN_ORDER
            and any(map(problem.has_profile, problem.unknowns))
        ):
            raise LimitError(
                f"order {order} is past the limit of {MAX_SOLVED_MEAN_ORDER} for the formula of "
                f"{name}. Lower it, or ask for {_cheaper(problem, rows)}, which go further"
            )
        flow.expansion.plan(order)

    return replace(
        table,
        own=each(table.own),
        means={kind: each(quantities) for kind, quantities in table.means.items()},
        momentum=lambda *arguments: each(table.momentum(*arguments)),
        notes=(*table.notes, *conditions.notes(problem)),
        check_size=check_size,
    )


def _cheaper(problem: Problem, rows: Mapping[str, Row]) -> str:
    """Name the quantities that need no mean, with a constant such as a swimming speed first."""
    constants = [name_of(u) for u in problem.unknowns if not u.args]
    first, *others = sorted(rows, key=lambda name: name not in constants)
    return f"--quantity {first} (or {', '.join([*others, 'velocity', 'eulerian_mean'])})"


def _starting_with(quantity: Quantity, zeroth: sp.Expr) -> Quantity:
    return replace(quantity, terms=lambda n: quantity.terms(n) if n else zeroth)


def _qualified(flow: SolvedKinematics, quantity: Quantity, with_frequency: bool) -> Quantity:
    """Add what the solution itself rests on."""

    @cache
    def nonzero(order: int) -> tuple[sp.Expr, ...]:
        solved = flow.expansion.determinants(order, with_frequency)
        found = (*conditions.factors(flow.expansion, solved), *quantity.conditions(order))
        known = conditions.positive(flow.expansion)
        found += conditions.coincidences(flow.expansion, order, (*found, *known))
        return tuple(c for c in dict.fromkeys(found) if c not in known)

    def notes(order: int) -> tuple[str, ...]:
        found = tuple(note for note in quantity.notes(order) if "decays with depth" not in note)
        if any("up to z = 0" in note for note in found):
            return tuple(n.replace("up to z = 0", flow.column_in_words()) for n in found)
        return found

    return replace(
        quantity,
        conditions=nonzero,
        positive=lambda order: conditions.positive(flow.expansion),
        notes=notes,
    )


def _meanings(problem: Problem) -> dict[str, str]:
    meanings = {a.name: "amplitude, of order 1" for a in problem.amplitudes}
    for omega in problem.dispersion:
        meanings[omega.name] = "true value, with its corrections"
        meanings[linear_name(omega.name)] = f"linear value of {omega.name}"
    return meanings
