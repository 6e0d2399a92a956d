"""The Lagrangian mean of a scalar, χL = <χ∘Ξ>, and of a density, ρL = <J ρ∘Ξ> with J = det ∇Ξ.

Each function takes a series from order 0, and returns the one whose mean is taken.
"""

from functools import partial

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, product
from stokes_sym.algebra.taylor import Orders
from stokes_sym.geometry.frames import reduced
from stokes_sym.geometry.vectors import Vector, along, cross, divergence, dot, gradient, total
from stokes_sym.means.fields import MeanFields
from stokes_sym.means.recursions import pull_back


def pulled_scalar(means: MeanFields, chi: Orders) -> Orders:
    """Return χ∘Ξ. The Lie derivative of a scalar is q·∇χ."""
    flow, wave = means.kinematics, means.wave
    if means.kind == "classical":
        return flow.frame.composed(chi, wave)
    return pull_back(flow.ring.total, lambda m, f: along(wave(m), f, flow.axes), chi, lowest=0)


def pulled_density(means: MeanFields, rho: Orders) -> Orders:
    """Return J ρ∘Ξ. The Lie derivative of a density is ∇·(ρq)."""
    flow, wave = means.kinematics, means.wave
    ring, volume = flow.ring, flow.frame.chart.volume
    # Per unit volume of the coordinates, a density obeys the Cartesian formulas in any chart.
    mass = LazySeries(lambda n: ring.tidy(rho(n) * ring(volume)))
    pulled: Orders
    if means.kind == "classical":
        pulled = product(ring.total, _jacobian(means), pulled_scalar(means, mass), lowest=(0, 0))
    else:
        pulled = pull_back(ring.total, lambda m, f: divergence(wave(m) * f, flow.axes), mass, 0)
    return LazySeries(lambda n: reduced(pulled(n) * ring(1 / volume)))


def _jacobian(means: MeanFields) -> Orders:
    """Return det(1 + ∇ξ), as the triple product of its rows."""
    ring, axes = means.kinematics.ring, means.kinematics.axes

    def row(i: int, n: int) -> Vector:
        if n == 0:
            return Vector(ring.number(int(i == j)) for j in range(3))
        return gradient(means.wave(n)[i], axes)

    a, b, c = (LazySeries(partial(row, i)) for i in range(3))
    normal = product(partial(total, ring), b, c, cross, lowest=(0, 0))
    jacobian: LazySeries[Field] = product(ring.total, a, normal, dot, lowest=(0, 0))
    return jacobian
