"""Any flow with a free surface, in coordinates that follow that surface."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.kinematics import IN_A_CHART
from stokes_sym.flows.flow import Flow, flow_of, table_of
from stokes_sym.flows.quantities import FLOW_QUANTITIES, Notation, Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.geometry.vectors import Vector
from stokes_sym.output.formula import Term
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.s_coordinates.means import LevelMeans
from stokes_sym.waves.s_coordinates.numerics import LevelNumerics

_S = sp.Symbol("s", real=True)
_STRESSES = {"xx": (0, 0), "xy": (0, 1), "yy": (1, 1)}
_NOTATION = {
    **FLOW_QUANTITIES,
    "mean_velocity": Notation(
        "Mean velocity at fixed s", "ubar", r"\overline{\boldsymbol{u}}", "m/s"
    ),
    "transport_velocity": Notation(
        "Transport velocity", "um", r"\boldsymbol{u}^{\mathrm{m}}", "m/s"
    ),
    "volume_flux": Notation("Volume flux", "Q", r"\boldsymbol{Q}", "m^2/s", "column"),
    "energy": Notation("Energy per unit area", "E", "E", "J/m^2", "column"),
    "energy_flux": Notation("Energy flux", "F", r"\boldsymbol{F}", "W/m", "column"),
    **{
        f"radiation_stress_{ij}": Notation(
            f"Radiation stress {ij}", f"S{ij}", f"S^{{{ij}}}", "N/m", "column"
        )
        for ij in _STRESSES
    },
}


def in_s_coordinates(flow: Flow) -> Flow:
    """Return the flow in s = (z − η)/(h + η), which is −1 on the bed and 0 on the surface.

    In deep water s = z − η, in metres. Velocity, potential and pressure are expanded in amplitude
    at fixed s, so they hold up to the crests; vectors keep their Cartesian components. A Lagrangian
    or Eulerian mean is that of the flow itself, at the fixed height z = hs (in deep water, z = s).

    Parameters
    ----------
    flow
        A flow with the quantity "elevation".

    Returns
    -------
    Flow
        It also has "mean_velocity" (at fixed s), "transport_velocity" (the mean of (1 + η/h)u),
        "volume_flux" and, given a pressure, "energy", "energy_flux" and "radiation_stress_xx",
        "_xy" and "_yy".

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.in_s_coordinates(ss.stokes_wave()), "mean_velocity")[2][0]
    a**2*k*omega*exp(k*s)/2
    """
    own = table_of(flow).own
    if "transport_velocity" in own:
        return flow
    if "elevation" not in own:
        raise InputError(
            "s coordinates follow a free surface, and this flow has no elevation; use Cartesian "
            "coordinates, or one of the waves stokes, pair and packet"
        )
    if own["elevation"].notation.place == "label":
        raise InputError(
            "this flow's surface is given by particle labels, which already follow it; leave s "
            "coordinates out, and ask for particle_velocity or pressure"
        )
    if _S.name in table_of(flow).names:
        raise InputError("this flow already has a symbol named s; rename it to use s coordinates")
    return flow_of(_s_table, flow)


def _s_table(flow: Flow) -> FlowTable:
    """The Lagrangian means are those of the Cartesian flow, and only their height is renamed."""
    base = table_of(flow)
    fields, conditions = LevelFields(base), base.own["velocity"].conditions

    def term(field: Callable[[int], Field | Vector], n: int) -> Term:
        if isinstance(value := field(n), Vector):
            return sp.ImmutableMatrix([fields.express(component) for component in value])
        return fields.express(value)

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        terms = base.momentum(kind, rotation, pressure)
        lacking = ("effective_pressure", "residual")
        return {**terms, **{name: replace(terms[name], terms=_no_pressure) for name in lacking}}

    own = {
        name: Quantity(_NOTATION[name], LazySeries(partial(term, field)), conditions=conditions)
        for name, field in _level_quantities(fields).items()
    }
    on_levels = replace(base, own={**base.own, **own}, momentum=momentum)  # hs is still named z
    h, deep = sp.sstr(base.depth), fields.deep
    h = h if base.depth.is_Atom else f"({h})"
    level = "z - eta" if deep else f"(z - eta)/({h} + eta)"
    span = "height above the surface (m)" if deep else "-1 on the bed and 0 on the surface"
    return replace(
        on_levels.rewritten(partial(_in_s, fields)),
        names=base.names - {"z"} | {_S.name},
        numerics=LevelNumerics(base, on_levels, own.keys()),
        title=f"{base.title}, in s coordinates",
        notes=(
            *base.notes,
            f"Fields, and their derivatives, are at fixed s = {level}. "
            f"A Lagrangian or Eulerian mean is at the fixed height z = {'' if deep else h + ' '}s.",
        ),
        meanings={**base.meanings, "s": span},
        replaced=("z",),
        why_no_chart=IN_A_CHART,
    )


def _level_quantities(fields: LevelFields) -> dict[str, Callable[[int], Field | Vector]]:
    """Return the quantities that differ from the Cartesian flow's, or that it lacks."""
    means, known = LevelMeans(fields), fields.table.own
    own: dict[str, Callable[[int], Field | Vector]] = {
        "velocity": lambda n: Vector(u(n) for u in fields.velocity),
        "mean_velocity": means.mean_velocity,
        "transport_velocity": means.transport_velocity,
        "volume_flux": means.volume_flux,
    }
    if "potential" in known:
        own["potential"] = fields.potential
    if "pressure" in known:
        own |= {"pressure": fields.pressure, "energy": means.energy}
        own["energy_flux"] = means.energy_flux
        for ij, axes in _STRESSES.items():
            own[f"radiation_stress_{ij}"] = partial(means.radiation_stress, *axes)
    return own


def _no_pressure(n: int) -> Term:
    raise InputError(
        "the effective pressure is not derived in s coordinates; give the Cartesian flow"
    )


def _in_s(fields: LevelFields, term: Term) -> Term:
    z, h = fields.z, fields.table.depth
    if fields.deep:
        return term.xreplace({z: _S})
    above_bed = sp.Dummy()
    term = term.xreplace(_heights(term, z, h, h * above_bed) | {z: h * _S})
    return term.xreplace({above_bed: _S + 1})


def _heights(term: Term, z: sp.Symbol, h: sp.Expr, value: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Return each multiple of z + h in the term, with the same multiple of `value`."""
    sums = {part: part.diff(z) for part in term.atoms(sp.Add) if _is_linear(part, z)}
    return {part: c * value for part, c in sums.items() if sp.expand(part - c * (z + h)) == 0}


def _is_linear(part: sp.Expr, z: sp.Symbol) -> bool:
    held = [sp.Mul.make_args(term) for term in part.args if term.has(z)]
    return bool(held) and all([f for f in factors if f.has(z)] == [z] for factors in held)
