"""The Stokes wave as a flow."""

from dataclasses import replace

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.quantities import (
    FLOW_QUANTITIES,
    MEANINGS,
    WATER_MEANINGS,
    Quantity,
    field_quantity,
)
from stokes_sym.flows.table import FlowTable, exact_depth
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.waves.s_coordinates.means import with_column_means
from stokes_sym.waves.stokes.numerics import (
    MAX_FORMULA_ORDER_DEEP,
    MAX_FORMULA_ORDER_FINITE,
    StokesNumerics,
)
from stokes_sym.waves.stokes.solution import StokesSolution
from stokes_sym.waves.stokes.truncated import Water

CURRENTS = {
    "zero-eulerian": "There is no Eulerian mean current.",
    "zero-transport": "A uniform return current cancels the mass transport, as in a closed tank.",
}
_MEANINGS = {
    **MEANINGS,
    "a": "half the crest-to-trough height (m)",
    "k": "wavenumber (rad/m)",
    "omega": "true frequency, amplitude corrections included (rad/s)",
    **WATER_MEANINGS,
}


def stokes_wave(depth: object = sp.oo, current: str = "zero-eulerian") -> Flow:
    """Return the periodic progressive wave on irrotational water, with phase θ = kx − ωt.

    Parameters
    ----------
    depth
        inf, a symbol or its name such as "h", or a number of metres.
    current
        "zero-eulerian" for no mean current at a fixed point, or "zero-transport" for a closed tank.

    Returns
    -------
    Flow
        a is half the crest-to-trough height, z = 0 is the mean level, and ω is the true frequency.
        Its series in g, k, a and the depth is the quantity "frequency".

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.stokes_wave(), "frequency")[2]
    a**2*sqrt(g)*k**(5/2)/2
    """
    if not isinstance(current, str) or current not in CURRENTS:
        raise InputError(
            f"{unknown('current', current, CURRENTS)} A uniform current is a value of eval, as in "
            "U=0.5."
        )
    return flow_of(stokes_table, exact_depth(depth), current)


def stokes_table(depth: sp.Expr, current: str = "zero-eulerian") -> FlowTable:
    water, deep = Water(depth, is_closed=current == "zero-transport"), depth == sp.oo
    wave = StokesSolution(*water)
    flow = wave.kinematics
    table = tabulate(
        flow,
        {
            "potential": field_quantity(flow, "potential", wave.potential),
            "elevation": field_quantity(flow, "elevation", wave.elevation),
            "pressure": field_quantity(flow, "pressure", wave.pressure, averaged_as="scalar"),
            "frequency": Quantity(FLOW_QUANTITIES["frequency"], LazySeries(wave.frequency)),
        },
        depth=depth,
        title="Stokes wave in " + ("deep water" if deep else f"water of depth {depth}"),
        notes=(
            "a is half the crest-to-trough height, omega the true frequency, z = 0 the mean level.",
            CURRENTS[current],
        ),
        meanings=_MEANINGS,
        abbreviations={"theta": wave.theta},
        max_order=MAX_FORMULA_ORDER_DEEP if deep else MAX_FORMULA_ORDER_FINITE,
        has_true_frequency=True,
    )
    table = with_column_means(table)
    notations = {name: quantity.notation for name, quantity in table.quantities().items()}
    return replace(table, numerics=StokesNumerics(_MEANINGS.keys() - {"h"}, water, notations))
