"""The accelerations of a sea: the exact derivatives of each theory's velocity.

Every theory has the form u = U(x, y, t, ζ) + L ∂ζU₁(x, y, t, ζ), where the level ζ and the lift L
depend on z and on the elevation. The chain rule gives the derivatives at fixed z.
"""

import math

import numpy as np

from stokes_sym.ocean.sea import theories
from stokes_sym.ocean.sea.components import Components, Floats, Indices
from stokes_sym.ocean.sea.sums import elevation_sum, flow_sum
from stokes_sym.ocean.sea.terms import BOUND_ELEVATION, BOUND_FLOW, FREE_ELEVATION, FREE_FLOW, Terms

_UVW = [0, 1, 3]  # of u, v, p and w


def acceleration(
    waves: Components, theory: str, of_particle: bool, places: Floats, place: Indices, z: Floats
) -> Floats:
    """Return ∂u/∂t, or ∂u/∂t + u·∇u for a particle, in the shape (3, points)."""
    eta1, eta = theories.surfaces(waves, theory, places)
    slopes = {}
    for axis in "txy" if of_particle else "t":
        first = whole = elevation_sum(waves, FREE_ELEVATION.derivative(axis), places)
        if theory != "wheeler":
            whole = first + elevation_sum(waves, BOUND_ELEVATION.derivative(axis), places)
        slopes[axis] = first, whole
    result = np.full((3, len(z)), np.nan)
    for wet in theories.wet_points(waves, places, place, z, eta):
        here = place[wet]
        at = _Points(waves, theory, places, here, z[wet], eta[here], eta1[here])
        rates = {a: at.derivative(a, one[here], two[here]) for a, (one, two) in slopes.items()}
        if of_particle:
            u, v, w = at.velocity
            rates["t"] += u * rates["x"] + v * rates["y"] + w * at.derivative("z", 0.0, 0.0)
        result[:, wet] = rates["t"]
    return result


class _Points:
    """The velocity and its derivatives at some points in the water."""

    def __init__(
        self,
        waves: Components,
        theory: str,
        places: Floats,
        place: Indices,
        z: Floats,
        eta: Floats,
        eta1: Floats,
    ) -> None:
        self._waves, self._theory, self._places, self._place = waves, theory, places, place
        self._z, self._eta, self._eta1 = z, eta, eta1
        self._levels, self._lift = theories.levels_and_lift(theory, waves.depth, z, eta, eta1)
        self._by_level = self._field(FREE_FLOW.derivative("z"), BOUND_FLOW.derivative("z"))[0]
        self._by_lift = self._field(FREE_FLOW)[1]

    @property
    def velocity(self) -> Floats:
        return self._field(FREE_FLOW, BOUND_FLOW)[0]

    def derivative(self, axis: str, d_eta1: Floats | float, d_eta: Floats | float) -> Floats:
        """Return the derivative by x, y, z or t, given those of η₁ and η."""
        d_level, d_lift = self._changes(float(axis == "z"), d_eta1, d_eta)
        total: Floats = self._by_level * d_level + self._by_lift * d_lift
        if axis != "z":
            total += self._field(FREE_FLOW.derivative(axis), BOUND_FLOW.derivative(axis))[0]
        return total

    def _field(self, free: Terms, bound: Terms | None = None) -> tuple[Floats, Floats]:
        """Return the sum of these terms at a fixed level and lift, and the factor of the lift."""
        where = (self._places, self._place, self._levels)
        q, slope = np.split(flow_sum(self._waves, free, *where), 2)
        if self._theory == "wheeler":
            return q[_UVW], 0 * slope[_UVW]
        if bound is not None:
            q = q + self._lift * slope + flow_sum(self._waves, bound, *where)
        return q[_UVW], slope[_UVW]

    def _changes(
        self, dz: float, d_eta1: Floats | float, d_eta: Floats | float
    ) -> tuple[Floats | float, Floats | float]:
        """Return the differentials of the level and the lift of `levels_and_lift`."""
        z, eta1, h = self._z, self._eta1, self._waves.depth
        if self._theory == "conventional":
            return dz, 0.0
        if self._theory == "linear-extrapolation":
            d_lift = np.where(z <= eta1, dz, d_eta1) * (np.minimum(z, eta1) > 0)
            return np.where(z <= 0, dz, 0.0), d_lift
        if math.isinf(h):
            return dz - d_eta, d_eta1
        s = self._levels / h
        ds = (dz - (1 + s) * d_eta) / (h + self._eta)
        return h * ds, eta1 * ds + (1 + s) * d_eta1
