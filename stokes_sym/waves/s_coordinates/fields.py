"""A flow's fields on levels that follow its surface, order by order.

The change of variable is exact, so a field in s form is the Cartesian one at the height z + Sη,
expanded again in amplitude. Here z is the level hs (in deep water, the height less η) and
S = 1 + z/h. S stays a generator of its own, which keeps results short, until `resolved`.
"""

from functools import cache

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.taylor import Orders, taylor_increment
from stokes_sym.flows.model import Model
from stokes_sym.waves.stokes.wave import StokesModel

STRETCH = sp.Dummy("stretch S", real=True)


class LevelFields:
    """Each field is a function of the order, from 0 up. `dynamic_pressure` is p + ρgz.

    A model with the methods `elevation(n)`, `potential(n)` and `pressure(n)` is worked on in its
    own ring. Any other is read from the SymPy terms of its quantities.
    """

    def __init__(self, model: Model) -> None:
        self._is_native = callable(getattr(model, "elevation", None))
        ring = self.ring = model.ring if self._is_native else Ring()
        self.averager = model.averager if self._is_native else Averager(ring)
        self._express = model.express if self._is_native else ring.express
        self._term = cache(lambda name, n: model.quantities()[name](n))
        self.model, self.deep = model, model.depth == sp.oo
        self.S = ring.one if self.deep else ring(STRETCH)
        self.elevation = self._cartesian("elevation")
        self.velocity = [self._on_levels(self._component(axis)) for axis in range(3)]
        self.potential = self._on_levels(self._cartesian("potential"))
        self._pressure = self._cartesian("pressure")
        self.dynamic_pressure = self._on_levels(lambda n: self._pressure(n) if n else ring.zero)

    def pressure(self, n: int) -> Field:
        """The hydrostatic term is −ρg(z + Sη)."""
        if n == 0:
            return self._pressure(0)
        if isinstance(self.model, StokesModel):  # g itself has a series there, since ω is given
            weight = self.weight(n)
        else:
            weight = -self._pressure(0).diff("z") * self.elevation(n)
        return self.ring.total([self.dynamic_pressure(n), -self.S * weight])

    def weight(self, n: int) -> Field:
        """ρgη, which is the dynamic pressure on the surface."""
        return self.ring.substitute(self.resolved(self.dynamic_pressure(n)), "z", 0)

    def thickness(self, n: int) -> Field:
        """1 + η/h, the distance between two levels over its mean."""
        if n == 0:
            return self.ring.one
        return self.ring.zero if self.deep else self.elevation(n) / self.ring(self.model.depth)

    def by_stretch(self, field: Field) -> dict[int, Field]:
        """Return the coefficient of each power of S."""
        return {0: field} if self.deep else field.by_power(*self.S.atoms())

    def resolved(self, field: Field) -> Field:
        """Return the field with 1 + z/h for S, ready to differentiate or integrate."""
        if self.deep:
            return field
        ring = self.ring
        S = ring(1 + self.z / self.model.depth)
        return ring.total(part * S**j for j, part in self.by_stretch(field).items())

    def express(self, field: Field) -> sp.Expr:
        """Return the field in SymPy, as a polynomial in S = (h + z)/h."""
        depth, parts = self.model.depth, self.by_stretch(field).items()
        S = 1 if self.deep else (depth + self.z) / depth
        return sp.Add(*(S**j * self._express(part) for j, part in parts))

    @property
    def z(self) -> sp.Symbol:
        """The model's own symbol for z."""
        ring = self.model.ring
        return ring.outward.get(ring.symbol("z"), ring.symbol("z"))

    def _on_levels(self, q: Orders) -> Orders:
        rise = cache(lambda n: self.S * self.elevation(n))
        increment = taylor_increment(self.ring, q, [("z", rise)], lowest=0)
        return cache(lambda n: self.ring.total([q(n), increment(n)]))

    def _component(self, axis: int) -> Orders:
        def field(n: int) -> Field:
            if self._is_native and n:
                component: Field = self.model.velocity(n)[axis]
                return component
            return self.ring(self._term("velocity", n)[axis])

        return cache(field)

    def _cartesian(self, name: str) -> Orders:
        def field(n: int) -> Field:
            if self._is_native and n:
                native: Field = getattr(self.model, name)(n)
                return native
            return self.ring(self._term(name, n))

        return cache(field)
