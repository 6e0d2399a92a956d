"""The four theories of Smit, Janssen & Herbers (2017), assembled from the same few sums.

Terms that are products of first-order fields are formed as products, point by point.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from stokes_sym.ocean.sea.components import Components, Floats, Indices
from stokes_sym.ocean.sea.sums import elevation_sum, flow_sum
from stokes_sym.ocean.sea.terms import BOUND_ELEVATION, BOUND_FLOW, FREE_ELEVATION, FREE_FLOW

THEORIES = ("s", "conventional", "linear-extrapolation", "wheeler")
_ROUNDING = 1e-12
_POINTS_AT_ONCE = 1_000_000


class Kinematics(NamedTuple):
    """Elevation (m), velocity (m/s) and total gauge pressure (Pa), each in the points' shape."""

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
    eta = eta1 = elevation(waves, places, 1)
    if theory != "wheeler":
        eta = eta1 + elevation_sum(waves, BOUND_ELEVATION, places)
    top = np.where(eta > -waves.depth, eta + _surface_rounding(waves, places), -np.inf)
    flow = np.full((4, len(z)), np.nan)
    for start in range(0, len(z), _POINTS_AT_ONCE):
        part = z[start : start + _POINTS_AT_ONCE]
        here = place[start : start + _POINTS_AT_ONCE]
        wet = np.flatnonzero((part <= top[here]) & (part >= -waves.depth * (1 + _ROUNDING)))
        here, heights = here[wet], part[wet]
        levels, lift = _levels(theory, waves.depth, heights, eta[here], eta1[here])
        u, v, dynamic, w = _flow(waves, theory, places, here, levels, lift)
        flow[:, start + wet] = u, v, w, rho * (dynamic - waves.g * heights)
    return Kinematics(eta[place], *flow)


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


def _levels(
    theory: str, depth: float, z: Floats, eta: Floats, eta1: Floats
) -> tuple[Floats, Floats]:
    """Return the level at which the profiles are taken, and the factor of ∂z q⁽¹⁾ that is added."""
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
