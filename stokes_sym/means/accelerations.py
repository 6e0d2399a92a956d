"""The accelerations of a flow, by order from 0."""

from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.geometry import forms, vectors
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics


def local_acceleration(flow: Kinematics) -> LazySeries[Vector]:
    """Return ∂u/∂t, at a point that is fixed in space."""

    def order(n: int) -> Vector:
        u, frame = _velocity(flow, n), flow.frame
        rate = u.map(lambda part: part.diff("t"))
        if not frame.chart.rest.has(frame.chart.t):
            return rate
        # In a moving chart, the change of the components is ∂u/∂t plus a Lie derivative.
        return rate - vectors.lie(frame.vector(frame.chart.motion), u, flow.axes)

    return LazySeries(order)


def particle_acceleration(flow: Kinematics) -> LazySeries[Vector]:
    """Return ∂u/∂t + u·∇u. In a chart, u·∇u is ω×u + ∇½|u|², which needs only the metric."""
    local, u = local_acceleration(flow), LazySeries(lambda n: _velocity(flow, n))
    flat = u.map(lambda v: flow.frame.flat(v))
    vorticity = flat.map(lambda alpha: forms.d_form(alpha, flow.axes))

    def order(n: int) -> Vector:
        ring, frame = flow.ring, flow.frame
        if frame.chart.is_cartesian:
            return vectors.total(ring, [local(n), *products(u, u, n, vectors.advect, (0, 0))])
        kinetic = ring.total(products(flat, u, n, vectors.dot, (0, 0))) / 2
        turning = products(u, vorticity, n, forms.interior, (0, 0))
        carried = vectors.total(ring, [forms.d(kinetic, flow.axes), *turning])
        return vectors.total(ring, [local(n), frame.sharp(carried)])

    return LazySeries(order)


def _velocity(flow: Kinematics, n: int) -> Vector:
    u: Vector = flow.velocity(n) if n else flow.current
    return u
