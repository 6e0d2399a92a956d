"""The Stokes drift of a packet at second order, which needs only its linear wave."""

from collections.abc import Callable
from typing import Any

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.relations import truncated
from stokes_sym.flows.model import Model
from stokes_sym.geometry import vectors
from stokes_sym.geometry.spaces import VectorSpace
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.fields import MeanFields


class _FirstOrder(Model):
    """A packet without its velocity of order 2, which is unknown, but cancels from uL − uE."""

    def __init__(self, packet: Model) -> None:
        super().__init__()
        self._packet = packet
        self.ring, self.averager, self.depth = packet.ring, packet.averager, packet.depth

    def velocity(self, n: int) -> Any:
        return self._packet.velocity(1) if n == 1 else vectors.total(self.ring, [])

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

    def increment(
        self, u: Callable[[int], Vector], xi: Callable[[int], Vector]
    ) -> Callable[[int], Vector]:
        return lambda n: self.advect(xi(1), u(1)) if n == 2 else self.total([])


class PacketMeans(MeanFields):
    """Only the drift, and what follows from it, is complete."""

    def __init__(self, packet: Model, kind: str) -> None:
        super().__init__(_FirstOrder(packet), kind)

    def divergence(self, n: int) -> Field:
        return vectors.divergence(self.stokes_drift(n))
