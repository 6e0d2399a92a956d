"""How a flow may depend on time, and the averager that follows its current."""

from collections.abc import Iterable, Mapping

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.phases import averaged_atoms
from stokes_sym.errors import InputError
from stokes_sym.geometry.frames import Frame
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.means.shear import check_parallel
from stokes_sym.output.notes import Note

_ADD_PHASES = 'Add a table [phases] with a line such as theta = "k*x" (in Python, phases=)'


def following(
    frame: Frame, stream: Vector, phases: Mapping[str, sp.Expr], waves: Iterable[Vector]
) -> Averager:
    """Return the averager for a fluid whose coordinates change at the rates `stream`."""
    ring, axes = frame.ring, frame.axes
    speeds = dict(zip(axes, stream.map(ring.cancel), strict=True))
    check_parallel(speeds)
    atoms = averaged_atoms(ring, phases, [f for v in waves for f in v]) if phases else []
    return Averager(ring, speeds, atoms)


def check_time(averager: Averager, fields: Iterable[Field], what: str) -> None:
    """Refuse what is not a sum of profiles times exp i(k·x − ωt), with complex k and ω."""
    for field in fields:
        if (factor := averager.admit(field)) is not None:
            rule = "Time may enter only through sin, cos and exp at constant rates"
            if "t" not in {symbol.name for symbol in factor.free_symbols}:
                rule = (
                    "Along the current of order 0, a profile may hold only polynomials, sin, cos "
                    "and exp. Give a weak current at order 1 or 2"
                )
            raise InputError(
                f"{_not_sinusoidal(what, factor)}. {rule}; for an amplitude that varies slowly, "
                "give --modulation"
            )


def check_travels(averager: Averager, u: Vector, way_out: str = _ADD_PHASES) -> None:
    """Refuse a first wave that only grows, since the mean over time would take it for mean flow."""
    if averager.phases or not averager.has_growth:
        return
    means = u.map(averager.mean)
    for mean in means:
        has_pattern = any(atom.kind == "wave" and atom.depends for atom in mean.atoms())
        factor = averager.unsteady_factor(mean)
        if factor is not None and (has_pattern or all(map(mean.ring.is_zero, u - means))):
            raise InputError(
                f"{_not_sinusoidal('the velocity', factor)} in a term with no frequency. A wave "
                "that grows or decays without travelling needs a phase to average over. "
                f"{way_out}"
            )


def averaging_notes(flow: Kinematics) -> tuple[str, ...]:
    """Say what the mean is, if it is more than that over time at a fixed point."""
    averager, notes = flow.averager, list[str]()
    if flow.phases:
        phases, shifted = sp.Tuple(*flow.phases.values()), [atom.base for atom in averager.phases]
        words = "Means are over {}, and keep what does not oscillate in {}."
        plain = (", ".join(map(str, each)) for each in (phases, shifted))
        typeset = (", ".join(f"${sp.latex(e)}$" for e in each) for each in (phases, shifted))
        notes.append(Note(words.format(*plain), words.format(*typeset)))
    elif flow.current:
        uniform = "uniform " * (flow.frame.chart.is_cartesian and not averager.is_sheared)
        notes.append(f"Means are over time, following the {uniform}current of order 0.")
    if averager.has_growth:
        notes.append("Growth and decay are exact, and are not averaged over.")
    if averager.is_sheared:
        notes.append("A condition that depends on position vanishes at a critical level.")
    return tuple(notes)


def _not_sinusoidal(what: str, factor: sp.Expr) -> str:
    return f"the time dependence is not sinusoidal, following the fluid: {what} holds {factor}"
