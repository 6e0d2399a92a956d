"""The recursions on a sheared current u₀, where D v = ∂t v + u₀·∇v − v·∇u₀ stands for ∂t v."""

from collections.abc import Mapping
from functools import partial

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.geometry.frames import VectorOrders
from stokes_sym.geometry.spaces import VectorSpace
from stokes_sym.geometry.vectors import Axes, Vector


class UnevenCurrentError(InputError):
    """With no waves, the fluid's coordinates change at rates that the means cannot follow."""


def check_parallel(stream: Mapping[str, Field]) -> None:
    """Refuse a current that changes in time, or along a coordinate in which it moves."""
    moving = ["t", *(name for name, U in stream.items() if not U.ring.is_zero(U))]
    for U in stream.values():
        for name in (name for name in moving if not U.ring.is_zero(U.diff(name))):
            rates = ", ".join(f"d{c}/dt = {V.ring.express(V)}" for c, V in stream.items())
            raise UnevenCurrentError(
                f"with no waves the fluid has {rates}, which depends on {name}. A mean has a "
                "closed form only if the current of order 0 is steady, and is sheared only along "
                "coordinates in which it does not move, as U(z) is. Give any other at order 1 or 2"
            )


class ShearedSpace(VectorSpace):
    """u₀ varies only across itself, so applying v ↦ v·∇u₀ twice gives zero."""

    def __init__(self, averager: Averager, axes: Axes, current: Vector) -> None:
        super().__init__(averager, axes)
        self.current = current

    def integral(self, v: Vector, n: int) -> Vector:
        """Solve D w = v − <v>. With I the integral along the current, w = I v + I(I v·∇u₀)."""
        along = super().integral(v, n)
        return self.total([along, super().integral(self.advect(along, self.current), n)])

    def increment(self, u: VectorOrders, xi: VectorOrders) -> VectorOrders:
        """Order n of u(x + ξ) − u(x), with the current but without ξₙ·∇u₀, which is part of D."""
        waves = super().increment(u, xi)
        return LazySeries(lambda n: self.total([waves(n), self.displaced_current(xi, n, n - 1)]))

    def displaced_current(self, xi: VectorOrders, n: int, highest: int) -> Vector:
        """Return order n of u₀(x + ξ), with ξ kept through order `highest`."""
        # `increment` takes series that start at order 1, so u₀ is put there.
        current = partial(self._through, 1, lambda m: self.current)
        return VectorSpace.increment(self, current, partial(self._through, highest, xi))(n + 1)

    def _through(self, highest: int, series: VectorOrders, n: int) -> Vector:
        return series(n) if n <= highest else self.total([])
