"""The Stokes wave as a flow."""

from collections.abc import Iterator
from types import MappingProxyType

import numpy as np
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
from stokes_sym.numerics.pipeline import DEFAULT_ORDER, Array, Inputs, Request, as_floats, values_of
from stokes_sym.numerics.validity import steepness_doubts
from stokes_sym.numerics.waves import ROUNDING, SCALES, CarrierNumerics
from stokes_sym.output.formula import Formula
from stokes_sym.waves.stokes.solution import StokesSolution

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
_MAX_ORDER_DEEP, _MAX_ORDER_FINITE = 64, 20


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
    if current not in CURRENTS:
        raise unknown("current", current, CURRENTS)
    return flow_of(stokes_table, exact_depth(depth), current)


def stokes_table(depth: sp.Expr, current: str = "zero-eulerian") -> FlowTable:
    wave, deep = StokesSolution(depth, is_closed=current == "zero-transport"), depth == sp.oo
    flow = wave.kinematics
    return tabulate(
        flow,
        {
            "potential": field_quantity(flow, "potential", wave.potential),
            "elevation": field_quantity(flow, "elevation", wave.elevation),
            "pressure": field_quantity(flow, "pressure", wave.pressure, averaged_as="scalar"),
            "frequency": Quantity(FLOW_QUANTITIES["frequency"], LazySeries(wave.frequency)),
        },
        depth=depth,
        numerics=_StokesNumerics(_MEANINGS.keys() - {"h"}, depth),
        title="Stokes wave in " + ("deep water" if deep else f"water of depth {depth}"),
        notes=(
            "a is half the crest-to-trough height, omega the true frequency, z = 0 the mean level.",
            CURRENTS[current],
        ),
        meanings=_MEANINGS,
        abbreviations={"theta": wave.theta},
        max_order=_MAX_ORDER_DEEP if deep else _MAX_ORDER_FINITE,
        has_true_frequency=True,
    )


class _StokesNumerics(CarrierNumerics):
    aliases = MappingProxyType({"height": "a", **SCALES})
    solved = MappingProxyType({"wavenumber": ("k", "rad/m")})

    def named(self, request: Request) -> Inputs:
        inputs = super().named(request)
        if "a" not in inputs.values:
            raise InputError("the size of the wave is missing; set height, or the amplitude a")
        if np.any((inputs.floats["a"] < 0) | np.isinf(inputs.floats["a"])):
            size = "height" if "height" in request.values else "a"
            raise InputError(f"{size} must be positive and finite")
        return inputs

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        wave = inputs.floats
        yield from steepness_doubts(wave["a"], wave["k"], self.depth_at(wave))
        yield from self.last_term_doubts(series, wave)

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        """The classical mean height of the surface particles is above 0: follow one to a crest."""
        dry, wave = super().dry(request, series, inputs), inputs.floats
        if dry is None or (request.place, request.mean) != ("mean", "classical"):
            return dry
        z = wave["z"]
        if not np.any(above := z > ROUNDING * wave["a"]):
            return dry
        crest = as_floats({**wave, "x": 0, "t": 0, "z": np.minimum(z, wave["a"])})
        rise = values_of(request.derive("displacement", request.order or DEFAULT_ORDER), crest)[2]
        return np.where(above, z + rise > self.surface(request, crest), dry)
