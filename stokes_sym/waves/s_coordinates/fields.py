"""A flow's fields on levels that follow its surface, order by order.

The change of variable is exact, so a field in s form is the Cartesian one at the height z + Sη,
expanded again in amplitude. Here z is the level hs (in deep water, the height less η) and
S = 1 + z/h. S stays a generator of its own, which keeps results short, until `resolved`.
"""

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.integration import depth_integral
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.taylor import Orders, taylor_increment
from stokes_sym.flows.table import FlowTable
from stokes_sym.means.kinematics import outer_symbol

STRETCH = sp.Dummy("stretch S", real=True)


class LevelFields:
    """Each field is a function of the order, from 0 up. `dynamic_pressure` is p + ρgz.

    A flow whose quantities have exact fields is worked on in its own ring. Any other is read from
    their SymPy terms.
    """

    def __init__(self, table: FlowTable) -> None:
        self.table, self.deep, flow = table, table.depth == sp.oo, table.kinematics
        self._has_fields = table.own["elevation"].fields is not None
        self.averager = flow.averager if self._has_fields else Averager(Ring())
        ring = self.ring = self.averager.ring
        self.S = self.stretch()
        self.elevation = self._cartesian("elevation")
        self.velocity = self.vector("velocity")
        self.potential = self._on_levels(self._cartesian("potential"))
        self._pressure = self._cartesian("pressure")
        self.dynamic_pressure = self._on_levels(lambda n: self._pressure(n) if n else ring.zero)

    def vector(self, name: str) -> list[Orders]:
        return [self._on_levels(self._component(name, axis)) for axis in range(3)]

    def stretch(self) -> Field:
        return self.ring.one if self.deep else self.ring(STRETCH)

    def pressure(self, n: int) -> Field:
        """The hydrostatic term is −ρg(z + Sη)."""
        if n == 0:
            return self._pressure(0)
        if self.table.has_true_frequency:  # then g itself has a series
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
        return self.ring.zero if self.deep else self.elevation(n) / self.ring(self.table.depth)

    def column(self, field: Field) -> Field:
        """Return the integral from the bed to z = 0."""
        return depth_integral(self.resolved(field), self.table.depth)

    def by_stretch(self, field: Field) -> dict[int, Field]:
        """Return the coefficient of each power of S."""
        return {0: field} if self.deep else field.by_power(*self.S.atoms())

    def resolved(self, field: Field) -> Field:
        """Return the field with 1 + z/h for S, ready to differentiate or integrate."""
        if self.deep:
            return field
        ring = self.ring
        S = ring(1 + self.z / self.table.depth)
        return ring.total(part * S**j for j, part in self.by_stretch(field).items())

    def express(self, field: Field) -> sp.Expr:
        """Return the field in SymPy, as a polynomial in S = (h + z)/h."""
        depth, parts = self.table.depth, self.by_stretch(field).items()
        S = 1 if self.deep else (depth + self.z) / depth
        express = self.table.kinematics.express if self._has_fields else self.ring.express
        return sp.Add(*(S**j * express(part) for j, part in parts))

    @property
    def z(self) -> sp.Symbol:
        """The flow's own symbol for z."""
        return outer_symbol(self.table.kinematics.ring, "z")

    def _on_levels(self, q: Orders) -> Orders:
        rise = LazySeries(lambda n: self.S * self.elevation(n))
        increment = taylor_increment(self.ring, q, [("z", rise)], lowest=0)
        return LazySeries(lambda n: self.ring.total([q(n), increment(n)]))

    def _component(self, name: str, axis: int) -> Orders:
        vector = self.table.own[name]
        if self._has_fields and (fields := vector.fields):
            return lambda n: fields(n)[axis]
        return LazySeries(lambda n: self.ring(vector.terms(n)[axis]))

    def _cartesian(self, name: str) -> Orders:
        @LazySeries
        def field(n: int) -> Field:
            quantity = self.table.own[name]
            fields = quantity.fields if self._has_fields else None
            return fields(n) if fields else self.ring(quantity.terms(n))

        return field
