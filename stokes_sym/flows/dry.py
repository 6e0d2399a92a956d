"""Points out of the water, when the user has said what they are to give."""

import numpy as np

from stokes_sym.flows.table import FlowTable
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.numerics.pipeline import (
    Array,
    Numerics,
    Request,
    Values,
    as_floats,
    evaluator,
    masked,
)
from stokes_sym.numerics.waves import ROUNDING
from stokes_sym.output.formula import Formula
from stokes_sym.vocabulary import out_of_the_water


def with_dry(table: FlowTable, request: Request, result: Array, dry: str) -> Array:
    """A wave or a solved flow has put NaN at its dry points. Of others, only the bed is known."""
    height = next((name for name in ("z", "s") if name in request.values), None)
    if height is None or request.place in ("column", "constant"):
        return result
    if table.specialised or ("elevation" in table.own and type(table.numerics) is not Numerics):
        is_dry = np.isnan(np.asarray(result, dtype=float))
        for value in as_floats(request.values).values():
            is_dry = is_dry & ~np.isnan(value)
    else:
        is_dry = np.zeros((), bool)
    z = as_floats({height: request.values[height]})[height]
    if height == "z" and tuple(table.axes) == CARTESIAN:
        is_dry = is_dry | (z < -_depth(table, request.values) * (1 + ROUNDING))
    if dry == "error" and is_dry.any():
        is_dry, z = np.broadcast_arrays(is_dry, z)
        raise out_of_the_water(z[is_dry][0], height)
    return masked(result, is_dry, request.digits)


def _depth(table: FlowTable, values: Values) -> Array:
    """Return inf if the values do not tell."""
    needed = {symbol.name for symbol in table.depth.free_symbols}
    if not needed:
        return float(table.depth)
    if not needed <= values.keys():
        return np.inf
    return evaluator(Formula("the depth", {0: table.depth}))(
        as_floats({n: values[n] for n in needed})
    )
