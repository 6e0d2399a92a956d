"""The quantities of one layer of a system of waves."""

from collections.abc import Callable
from dataclasses import replace

from stokes_sym.flows.equations.quantities import Row, solved_table
from stokes_sym.flows.quantities import FLOW_QUANTITIES, Notation
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.problem import Problem, T, Z, plain
from stokes_sym.waves.s_coordinates.means import with_column_means
from stokes_sym.waves.surface import standing
from stokes_sym.waves.surface.equations import BERNOULLI, ETA, fluids, pressure
from stokes_sym.waves.surface.levels import on_levels
from stokes_sym.waves.surface.system import WaveSystem

BERNOULLI_CONSTANT = Notation("Bernoulli constant", "R", "R", "m^2/s^2", "constant")


def layer_table(
    system: WaveSystem, problem: Problem, expand: Callable[[Problem], Expansion]
) -> FlowTable:
    """Return the quantities of the system's layer, on either kind of coefficient."""
    if is_standing := standing.is_deep_standing(system, problem):
        problem = standing.with_free_harmonics(system, problem)
    table = solved_table(
        problem,
        expand,
        _rows(system),
        depth=system.options["depth"].xreplace(problem.values),
        title=system.title,
        meanings=system.meanings,
    )
    table = replace(table, notes=_notes(system, problem))
    if system.is_on_levels:
        table = on_levels(system, table)
    elif not system.is_layered:
        table = with_column_means(table, on_levels(system, table).own)
    if system.potential_holds_t:
        phi, R = table.own["potential"], table.own["bernoulli_constant"]
        potential = replace(phi, terms=lambda n: phi.terms(n) - R.terms(n) * T)
        table = replace(table, own={**table.own, "potential": potential})
    if not is_standing:
        return table

    def each(quantities: Quantities) -> Quantities:
        return {n: standing.if_determined(table.kinematics, q) for n, q in quantities.items()}

    return replace(
        table,
        own=each(table.own),
        means={kind: each(quantities) for kind, quantities in table.means.items()},
        momentum=lambda *arguments: each(table.momentum(*arguments)),
    )


def _rows(system: WaveSystem) -> dict[str, Row]:
    rows = {
        "potential": Row(FLOW_QUANTITIES["potential"], fluids(system)[system.is_upper].phi),
        "elevation": Row(FLOW_QUANTITIES["elevation"], ETA),
        "pressure": Row(FLOW_QUANTITIES["pressure"], pressure(system), averaged_as="scalar"),
        "bernoulli_constant": Row(BERNOULLI_CONSTANT, BERNOULLI),
    }
    for i, wave in enumerate(system.waves, 1):
        notation = Notation(
            f"Frequency of wave {i}", wave.omega.name, rf"\omega_{{{i}}}", "rad/s", "constant"
        )
        rows[wave.omega.name] = Row(notation, wave.omega)
    return rows


def _notes(system: WaveSystem, problem: Problem) -> tuple[str, ...]:
    notes = [
        "An amplitude is the whole coefficient of the cosine of its phase in the elevation.",
        "Orders are at fixed phases, wavenumbers and parameters. A phase holds the true frequency, "
        "and coefficients hold the linear one.",
    ]
    if system.shear:
        notes.append(
            "z = 0 is the mean level. The mean current at a fixed point is "
            f"{plain(system.shear * Z)}, and the potential is that of the waves alone."
        )
    else:
        notes.append("z = 0 is the mean level, and there is no uniform Eulerian mean current.")
    if system.is_layered:
        notes.append(
            "A quantity is that of the lower layer, unless its name ends in _upper. The upper "
            "layer has a rigid lid."
        )
    settings = {s: v for s, v in problem.settings.items() if s.name in system.settings}
    if settings:
        notes.append(f"Solved with {', '.join(f'{s} = {plain(v)}' for s, v in settings.items())}.")
    return tuple(notes)
