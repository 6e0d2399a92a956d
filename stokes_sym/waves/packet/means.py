"""The Stokes drift of a packet at second order, which needs only its linear wave."""

from stokes_sym.algebra.relations import truncated
from stokes_sym.geometry.frames import VectorOrders
from stokes_sym.geometry.spaces import VectorSpace
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics


class PacketKinematics(Kinematics):
    """The velocity of order 2 is unknown, but it cancels from uL − uE, so it is given as zero."""

    def space(self, kind: str) -> VectorSpace:
        return _SecondOrderSpace(self.averager, self.axes)


class _SecondOrderSpace(VectorSpace):
    """Never forms a term with too many slow derivatives, which is nearly all of a product."""

    def advect(self, a: Vector, b: Vector) -> Vector:
        counter, most = self.ring.slow_counter, self.ring.modulation
        assert counter is not None and most is not None
        pieces = [
            (part.shifted([counter], [n]), most - n, name)
            for speed, name in zip(a, self.axes, strict=True)
            for n, part in speed.by_power(counter).items()
        ]
        return b.map(
            lambda f: self.ring.total(
                speed * truncated(f.diff(name), counter, left) for speed, left, name in pieces
            )
        )

    def lie(self, a: Vector, b: Vector) -> Vector:
        return self.advect(a, b) - self.advect(b, a)

    def increment(self, u: VectorOrders, xi: VectorOrders) -> VectorOrders:
        return lambda n: self.advect(xi(1), u(1)) if n == 2 else self.total([])
