"""A chart's metric on exact fields. Inside the engine a vector is its contravariant components."""

from collections.abc import Callable
from functools import cache, cached_property, partial

import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.taylor import Orders, taylor_increment
from stokes_sym.geometry import forms, vectors
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.vectors import Vector, component

VectorOrders = Callable[[int], Vector]


class Frame:
    """The map at rest, in a ring whose coordinates are the map's."""

    def __init__(self, ring: Ring, chart: Map) -> None:
        self.ring, self.chart, self.axes = ring, chart, chart.axes
        self.zero = Vector([ring.zero] * 3)
        self._rows = cache(self._convert_rows)
        self.shift: VectorOrders = LazySeries(self._shift)
        # A scale factor changes sign only where the chart is singular, so its sign is a constant.
        for sign in (f for f in chart.signs if isinstance(f, sp.sign)):
            for atom in ring(sign).atoms():
                if isinstance(atom.base, sp.sign):
                    atom.depends = frozenset()

    def vector(self, components: sp.ImmutableMatrix) -> Vector:
        return Vector(self.ring.tidy(self.ring(component)) for component in components)

    def physical(self, v: Vector) -> Vector:
        return self._times(sp.ImmutableMatrix.diag(*self.chart.scales), v)

    def from_physical(self, v: Vector) -> Vector:
        return self._times(sp.ImmutableMatrix.diag(*self.chart.inverse_scales), v)

    def from_cartesian(self, v: Vector) -> Vector:
        return self._times(self.chart.inverse, v)

    def flat(self, v: Vector) -> Vector:
        """Return the 1-form v·dx."""
        return self._times(self.chart.metric, v)

    def sharp(self, alpha: Vector) -> Vector:
        """Return the vector v with v·dx = α."""
        return self._times(self.chart.inverse_metric, alpha)

    def divergence(self, v: Vector) -> Field:
        return vectors.divergence(v * self._volume, self.axes) * self._per_volume

    def from_streamfunction(self, psi: Field) -> Vector:
        """Return ∇c×∇ψ, where c is the coordinate that the flow does not cross."""
        across = Vector(self.ring.number(int(i == self.chart.across)) for i in range(3))
        flux = vectors.cross(across, forms.d(psi, self.axes))
        return (flux * self._per_volume).map(reduced)

    def increment(self, f: Orders, xi: VectorOrders, lowest: int = 0) -> Orders:
        """Return the orders of f(c + ξ) − f(c)."""
        steps = [(name, partial(component, xi, i)) for i, name in enumerate(self.axes)]
        return taylor_increment(self.ring, f, steps, lowest=lowest)

    def composed(self, f: Orders, xi: VectorOrders) -> Orders:
        """Return the orders of f(c + ξ), from 0 up."""
        increment = self.increment(f, xi)
        return LazySeries(lambda n: self.ring.total([f(n), increment(n)]))

    def in_oscillating(self, f: Orders) -> Orders:
        """Return a function of the coordinates at rest as one of the oscillating coordinates."""
        return self.composed(f, self.shift) if self.chart.oscillation else f

    def at_rest(self, g: Orders) -> Orders:
        """Undo `in_oscillating`: solve f(c + δ) = g(c) for f."""
        if not self.chart.oscillation:
            return g
        f: Orders = LazySeries(lambda n: self.ring.total([g(n), -increment(n)]))
        increment = self.increment(f, self.shift)
        return f

    def _shift(self, n: int) -> Vector:
        """Order n of δ, where Φ₀(c + δ) = Φ(c). It solves J(c + δ) ∂ε δ = ∂ε Φ."""
        given = self.vector(self.chart.oscillation.get(n, sp.zeros(3, 1))) * n
        known = (
            Vector(vectors.dot(row(n - m), self.shift(m)) for row in self._shifted_jacobian) * -m
            for m in range(1, n)
        )
        return self.from_cartesian(vectors.total(self.ring, [given, *known])) / n

    @cached_property
    def _shifted_jacobian(self) -> list[VectorOrders]:
        return [
            by_component(self.in_oscillating, lambda n, row=row: self.zero if n else row)  # type: ignore[misc]
            for row in self._rows(self.chart.jacobian)
        ]

    @cached_property
    def _volume(self) -> Field:
        return self.ring(self.chart.volume)

    @cached_property
    def _per_volume(self) -> Field:
        return self.ring(1 / self.chart.volume)

    def _convert_rows(self, matrix: sp.ImmutableMatrix) -> list[Vector]:
        return [self.vector(matrix[i, :]) for i in range(3)]

    def _times(self, matrix: sp.ImmutableMatrix, v: Vector) -> Vector:
        if self.chart.is_cartesian:
            return v
        return Vector(reduced(vectors.dot(row, v)) for row in self._rows(matrix))


def by_component(operation: Callable[[Orders], Orders], series: VectorOrders) -> VectorOrders:
    """Apply an operation on scalar series to each component."""
    parts = [operation(partial(component, series, i)) for i in range(3)]
    return LazySeries(lambda n: Vector(part(n) for part in parts))


def reduced(field: Field) -> Field:
    """Cancel denominators such as sin θ, which the ring keeps whole."""
    ring = field.ring
    field = ring.tidy(field)
    for atom in field.atoms():
        hidden = ring.hidden.get(atom)
        if atom.depends and hidden and hidden.degree == 1 and atom.unit == 1:
            powers, value = field.by_power(atom), hidden.value.stripped()
            if (lowest := min(powers, default=0)) < 0:
                field = ring.total(part * value ** (n - lowest) for n, part in powers.items())
                while lowest < 0 and field and (quotient := _quotient(field, value)):
                    field, lowest = quotient, lowest + 1
                field = field.shifted([atom], [lowest])
    return ring.tidy(field)


def _quotient(field: Field, divisor: Field) -> Field | None:
    (poly, shift), (below, lowered) = field.parts(), divisor.parts()
    quotient = polys.exact_quotient(poly, below)
    if quotient is None:
        return None
    return Field(field.ring, quotient, tuple(a - b for a, b in zip(shift, lowered, strict=True)))
