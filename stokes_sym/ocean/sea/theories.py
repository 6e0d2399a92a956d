"""The four theories of Smit, Janssen & Herbers (2017), assembled from the same few sums.

Terms that are products of first-order fields are formed as products, point by point.
"""

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stokes_sym.ocean.sea.components import Components, Floats, Indices
from stokes_sym.ocean.sea.sums import elevation_sum, flow_sum
from stokes_sym.ocean.sea.terms import BOUND_ELEVATION, BOUND_FLOW, FREE_ELEVATION, FREE_FLOW

THEORIES = ("s", "conventional", "linear-extrapolation", "wheeler")
_ROUNDING = 1e-12
_POINTS_AT_ONCE = 1_000_000


class Kinematics(NamedTuple):
    """Elevation (m), velocity (m/s) and total gauge pressure (Pa), each in the points' shape.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> eta, u, v, w, p = ss.Sea([[0.5, 0.1, 0, 0]], depth=20).kinematics(z=-5)
    >>> print(f"{eta:.3f} {u:.3f}")
    0.514 0.316
    """

    eta: Floats
    u: Floats
    v: Floats
    w: Floats
    p: Floats


def elevation(waves: Components, places: Floats, order: int) -> Floats:
    """Return η at `places`, which are columns of (x, y, t)."""
    eta1 = elevation_sum(waves, FREE_ELEVATION, places)
    return eta1 if order == 1 else eta1 + elevation_sum(waves, BOUND_ELEVATION, places)


def kinematics(
    waves: Components, theory: str, rho: float, places: Floats, place: Indices, z: Floats
) -> Kinematics:
    """Return the fields at heights z, each at its `place` among the columns (x, y, t)."""
    eta1, eta = surfaces(waves, theory, places)
    flow = np.full((4, len(z)), np.nan)
    for wet in wet_points(waves, places, place, z, eta):
        here = place[wet]
        levels, lift = levels_and_lift(theory, waves.depth, z[wet], eta[here], eta1[here])
        u, v, dynamic, w = _flow(waves, theory, places, here, levels, lift)
        flow[:, wet] = u, v, w, rho * (dynamic - waves.g * z[wet])
    return Kinematics(eta[place], *flow)


def surfaces(waves: Components, theory: str, places: Floats) -> tuple[Floats, Floats]:
    """Return η₁, and the η of this theory."""
    eta1 = elevation(waves, places, 1)
    if theory == "wheeler":
        return eta1, eta1
    return eta1, eta1 + elevation_sum(waves, BOUND_ELEVATION, places)


def wet_points(
    waves: Components, places: Floats, place: Indices, z: Floats, eta: Floats
) -> Iterator[Indices]:
    """Yield the numbers of the points that are in the water, a bounded count at a time."""
    top = np.where(eta > -waves.depth, eta + _surface_rounding(waves, places), -np.inf)
    for start in range(0, len(z), _POINTS_AT_ONCE):
        part = slice(start, start + _POINTS_AT_ONCE)
        is_wet = (z[part] <= top[place[part]]) & (z[part] >= -waves.depth * (1 + _ROUNDING))
        yield start + np.flatnonzero(is_wet)


def _flow(
    waves: Components, theory: str, places: Floats, place: Indices, levels: Floats, lift: Floats
) -> Floats:
    """Return u, v, the dynamic pressure over ρ, and w."""
    q, slope = np.split(flow_sum(waves, FREE_FLOW, places, place, levels), 2)
    if theory != "wheeler":
        with np.errstate(over="ignore", invalid="ignore"):
            kinetic = (q[0] ** 2 + q[1] ** 2 + q[3] ** 2) / 2
            q = q + lift * slope + flow_sum(waves, BOUND_FLOW, places, place, levels)
            q[2] += bernoulli_constant(waves) - kinetic
    return q


def levels_and_lift(
    theory: str, depth: float, z: Floats, eta: Floats, eta1: Floats
) -> tuple[Floats, Floats]:
    """Return the level at which the profiles are taken, and the lift: ∂z q⁽¹⁾ times it is added."""
    if theory == "conventional":
        return z, np.zeros_like(z)
    if theory == "linear-extrapolation":
        return np.minimum(z, 0), np.maximum(np.minimum(z, eta1), 0)
    if math.isinf(depth):
        return np.minimum(z - eta, 0), eta1
    s = np.clip((z - eta) / (depth + eta), -1, 0)
    return s * depth, (1 + s) * eta1


def bernoulli_constant(waves: Components) -> float:
    """Return R in φₜ + ½|u|² + p/ρ + gz = R, which keeps the mean level at zero."""
    per_variance = waves.derived("bernoulli", k1=waves.k, omega1=waves.omega)
    return float(np.sum(per_variance * np.abs(waves.amplitude) ** 2 / 2))


def _surface_rounding(waves: Components, places: Floats) -> Floats:
    """Return how far rounding may move η: it grows with the phases, far away or late."""
    size = np.abs(waves.amplitude)
    phases = (np.abs(waves.rates) @ size) @ np.abs(places)
    rounding: Floats = _ROUNDING * size.sum() + 16 * sys.float_info.epsilon * phases
    return rounding
