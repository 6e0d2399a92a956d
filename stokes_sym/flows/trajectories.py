"""Where a particle is at each time: its mean position moves with uL, and ξ is added to that."""

from collections.abc import Callable

import numpy as np

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.flows.table import FlowTable
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.numerics.pipeline import Array, Values, as_floats
from stokes_sym.reading.ranges import common_shape

PARTICLE_PATH = "particle_path"
_ACCURACY = 1e-11


def has_paths(table: FlowTable) -> bool:
    try:
        check_has_paths(table, None)
    except InputError:
        return False
    return True


def check_has_paths(table: FlowTable, digits: int | None) -> None:
    if not {"lagrangian_mean", "displacement"} <= table.quantities().keys():
        raise InputError(
            "a particle path needs lagrangian_mean and displacement; this flow lacks one"
        )
    if tuple(table.axes) != CARTESIAN or {*table.replaced} & {*CARTESIAN, "t"}:
        raise InputError("particle paths are in x, y and z; give the flow in Cartesian coordinates")
    if digits is not None:
        raise InputError("particle paths are in doubles; leave the digits out")


def particle_path(evaluate: Callable[[str, Values, bool], Array], values: Values) -> Array:
    """Return the position at t of the particle whose mean position at t = 0 is x, y and z.

    `evaluate` takes a quantity, its values, and whether to keep warnings back.
    """
    for name, example in (("z", "z=0"), ("t", "t=0:20:201")):
        if name not in values:
            raise InputError(f"a particle path needs a value for {name}; give it as {example}")
    given = as_floats({name: values.get(name, 0) for name in (*CARTESIAN, "t")})
    shape, t = common_shape(values), given["t"]
    start = np.stack([np.broadcast_to(given[axis], shape) for axis in CARTESIAN])

    def at(name: str, position: Array, time: Array) -> Array:
        point = dict(zip(CARTESIAN, position, strict=True))
        return evaluate(name, {**values, **point, "t": time}, name == "lagrangian_mean")

    first = at("lagrangian_mean", start, 0.0)
    is_lost = np.isnan(first).any(axis=0)
    first = np.nan_to_num(first)
    position = start + first * t
    # Two shares that are in no simple ratio, so that a periodic mean flow is not missed.
    later = (at("lagrangian_mean", start + first * t * s, t * s) for s in (1, 0.5**0.5))
    size = np.abs(first).max(initial=0)
    if not all(((np.abs(uL - first) <= _ACCURACY * size) | is_lost).all() for uL in later):
        position = _carried(lambda X, s: np.nan_to_num(at("lagrangian_mean", X, s * t)) * t, start)
    return np.where(is_lost, np.nan, position + at("displacement", position, t))


def _carried(rate: Callable[[Array, float], Array], start: Array) -> Array:
    """Integrate all points at once, each over its own time, which is scaled to run from 0 to 1."""
    from scipy.integrate import solve_ivp

    size = np.abs(rate(start, 0.0)).max() or 1.0
    solution = solve_ivp(
        lambda s, moved: rate(start + moved.reshape(start.shape), s).ravel(),
        (0, 1),
        np.zeros(start.size),
        method="DOP853",
        t_eval=[1],
        rtol=_ACCURACY,
        atol=_ACCURACY * size,
    )
    if not solution.success:
        raise ConvergenceError("the mean path could not be followed; ask for a shorter time")
    return start + solution.y[:, -1].reshape(start.shape)
