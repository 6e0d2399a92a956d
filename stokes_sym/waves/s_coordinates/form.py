"""Any flow with a free surface, in coordinates that follow that surface."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.charts.kinematics import IN_A_CHART
from stokes_sym.flows.flow import Flow, flow_of, table_of
from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.output.formula import Term
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.s_coordinates.means import (
    NOTATION,
    LevelMeans,
    level_quantities,
    on_levels_of,
)
from stokes_sym.waves.s_coordinates.numerics import LevelNumerics

_S = sp.Symbol("s", real=True)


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
    table = table_of(flow)
    own = table.own
    if "transport_velocity" in own:
        return flow
    if isinstance(table.kinematics, SolvedKinematics) and not table.on_levels:
        raise InputError(
            "a flow that is solved from equations stays in Cartesian coordinates; for surface "
            "waves in s coordinates, use the flow waves"
        )
    if "elevation" not in own:
        raise InputError(
            "s coordinates follow a free surface, and this flow has no elevation; use Cartesian "
            "coordinates, or one of the flows stokes, waves, pair and packet"
        )
    if own["elevation"].notation.place == "label":
        raise InputError(
            "this flow's surface is given by particle labels, which already follow it; leave s "
            "coordinates out, and ask for particle_velocity or pressure"
        )
    if _S.name in table.names:
        raise InputError("this flow already has a symbol named s; rename it to use s coordinates")
    return flow_of(_s_table, flow)


def _s_table(flow: Flow) -> FlowTable:
    return _in_s_table(table_of(flow))


def _in_s_table(base: FlowTable) -> FlowTable:
    """The Lagrangian means are those of the Cartesian flow, and only their height is renamed."""

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        terms = base.momentum(kind, rotation, pressure)
        lacking = ("effective_pressure", "residual")
        return {**terms, **{name: replace(terms[name], terms=_no_pressure) for name in lacking}}

    def specialised(values: Mapping[str, Any]) -> tuple[FlowTable, dict[str, Any]]:
        assert base.specialised is not None
        table, others = base.specialised(values)
        return _in_s_table(table), others

    def beyond() -> FlowTable:
        assert base.beyond is not None
        return _in_s_table(base.beyond())

    on_levels = replace(base.on_levels() if base.on_levels else _on_levels(base), momentum=momentum)
    h, deep = sp.sstr(base.depth), base.depth == sp.oo
    h = h if base.depth.is_Atom else f"({h})"
    level = "z - eta" if deep else f"(z - eta)/({h} + eta)"
    span = "height above the surface (m)" if deep else "-1 on the bed and 0 on the surface"
    table = on_levels.rewritten(in_s := partial(_in_s, base.depth))

    def with_levels(quantity: Quantity) -> Quantity:  # a critical level is a condition on z
        return replace(quantity, conditions=lambda n: tuple(map(in_s, quantity.conditions(n))))

    return replace(
        table,
        means={
            kind: {name: with_levels(quantity) for name, quantity in quantities.items()}
            for kind, quantities in table.means.items()
        },
        names=base.names - {"z"} | {_S.name},
        numerics=LevelNumerics(on_levels, NOTATION),
        title=f"{base.title}, in s coordinates",
        notes=(
            *base.notes,
            f"Fields, and their derivatives, are at fixed s = {level}. "
            f"A Lagrangian or Eulerian mean is at the fixed height z = {'' if deep else h + ' '}s.",
        ),
        meanings={**base.meanings, "s": span},
        replaced=(*base.replaced, "z"),
        why_no_chart=IN_A_CHART,
        specialised=base.specialised and specialised,
        beyond=base.beyond and cache(beyond),
    )


def _on_levels(base: FlowTable) -> FlowTable:
    """Return the flow as a function of the level hs, which is still named z."""
    own = on_levels_of(base, level_quantities(LevelMeans(LevelFields(base))))
    return replace(base, own={**base.own, **own})


def _no_pressure(n: int) -> Term:
    raise InputError(
        "the effective pressure is not derived in s coordinates; give the Cartesian flow"
    )


def _in_s(h: sp.Expr, term: Term) -> Term:
    z = next((symbol for symbol in term.free_symbols if symbol.name == "z"), None)
    if z is None:
        return term
    if h == sp.oo:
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
