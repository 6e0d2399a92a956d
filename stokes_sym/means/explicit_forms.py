"""1-forms of an explicit flow, in whatever chart it has."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.model import ChartModel
from stokes_sym.flows.charts.transformed import Relabelled, eulerian_quantities, is_cartesian
from stokes_sym.flows.model import Model
from stokes_sym.geometry import forms, vectors
from stokes_sym.geometry.frames import Frame, VectorOrders, by_component
from stokes_sym.geometry.maps import CARTESIAN_MAP
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.balance import Orders, Tensors
from stokes_sym.means.fields import MeanFields
from stokes_sym.output.formula import Term


class ExplicitCalculus:
    """`rotation` is the Coriolis vector f, by its Cartesian components."""

    def __init__(self, model: Model, fields: MeanFields, rotation: Iterable[sp.Expr]) -> None:
        self.kind, self._fields = fields.kind, fields
        model = model.source if isinstance(model, Relabelled) else model
        self._model, ring, mean = model, model.ring, model.averager.mean
        if isinstance(model, ChartModel):
            self.frame, self._current, self._stream = (
                model.frame,
                model.absolute(0),
                model.velocity(0),
            )
        else:
            own = {name: _symbol(ring, name) for name in ring.coordinates}
            self.frame = Frame(ring, CARTESIAN_MAP.renamed(own))
            self._current = self._stream = self.frame.vector(model.current)
        frame, axes = self.frame, self.frame.axes
        self.flat, self._total = frame.flat, partial(vectors.total, ring)
        self.forms = Tensors(
            self._total, lambda a: a.map(mean), partial(forms.lie, axes=axes), self._moved_form
        )
        self.scalars = Tensors(ring.total, mean, partial(vectors.along, axes=axes), frame.composed)
        f, x = Vector(map(self._field, rotation)), frame.vector(frame.chart.rest)
        self._planetary = frame.flat(frame.from_cartesian(vectors.cross(f, x) / 2))
        self.background = self._total([frame.flat(self._current), self._planetary])
        self._vorticity = forms.d_form(self.background, axes)
        self._check_steady(
            [*frame.vector(frame.chart.metric), *self._vorticity, *frame.flat(self._current)]
        )
        riding = self.kind == "classical" and frame.chart.swell
        self._wave = self._displacement_at_rest() if riding else None

    def u(self, n: int) -> Vector:
        u: Vector = self._fields.u(n) if n else self._current
        return u

    def uL(self, n: int) -> Vector:
        uL: Vector = self._fields.lagrangian_mean(n) if n else self._stream
        return uL

    def wave(self, n: int) -> Vector:
        fields = self._fields
        own: VectorOrders = fields.displacement if self.kind == "classical" else fields.generator
        return (self._wave or own)(n)

    def vortex(self, v: Vector) -> Vector:
        return forms.interior(v, self._vorticity)

    def pi(self, given: Mapping[int, sp.Expr] | None) -> Orders:
        """Return the orders of π = p − ½|u|² − ½(f×x)·u. Equation (56)."""
        if not (isinstance(self._model, ChartModel) or is_cartesian(self._model)):
            raise InputError(
                "the effective pressure is not derived in s coordinates; give the Cartesian flow"
            )
        if hasattr(self._model, "pressure"):
            self._model.pressure(0)  # so that a given g or rho is the wave's own symbol
        p = (
            self._own_pressure()
            if given is None
            else self._at_rest(lambda n: given.get(n, sp.S.Zero))
        )
        return cache(
            lambda n: self.frame.ring.total(
                [p(n), -self._kinetic(n), -vectors.dot(self._planetary, self.u(n))]
            )
        )

    def residual(self, momentum: Orders, pressure: Orders, n: int) -> Vector:
        """Return order n of (∂t + L_uL) νL + dπL. Equation (58)."""
        carried = (self.forms.lie(self.uL(j), momentum(n - j)) for j in range(n + 1) if self.uL(j))
        rate = momentum(n).map(lambda part: part.diff("t"))
        return self._total([rate, *carried, forms.d(pressure(n), self.frame.axes)])

    def _kinetic(self, n: int) -> Field:
        products = (vectors.dot(self.flat(self.u(m)), self.u(n - m)) for m in range(n + 1))
        return self.frame.ring.total(products) / 2

    def _own_pressure(self) -> Orders:
        """Return p/ρ + gz from a wave's pressure, or from a potential by Bernoulli's law."""
        own, frame = eulerian_quantities(self._model), self.frame
        if self._planetary or not own.keys() & {"pressure", "potential"}:
            raise InputError(
                "the pressure is known only for a wave or a potential flow without rotation; give "
                "it by order, as in mean_momentum(flow, pressure={1: p1, 2: p2})"
            )
        if "pressure" in own:
            P: Orders = getattr(self._model, "pressure", None) or self._at_rest(own["pressure"])
            return lambda n: P(n) / self._field(sp.Symbol("rho")) if n and P(n) else frame.ring.zero
        phi, motion = self._at_rest(own["potential"]), self._current - self._stream
        return lambda n: (
            vectors.along(motion, phi(n), frame.axes) - phi(n).diff("t") - self._kinetic(n)
        )

    def _at_rest(self, term: Callable[[int], Term]) -> Orders:
        return self.frame.resting(cache(lambda n: self._field(term(n))))

    def _field(self, expression: sp.Expr) -> Field:
        """Convert an expression. A name that the flow has means the flow's symbol."""
        ring = self.frame.ring
        met = {s.name for atom in ring.atoms for s in atom.base.free_symbols} | {*ring.coordinates}
        own = {s: _symbol(ring, s.name) for s in expression.free_symbols if s.name in met}
        return ring.tidy(ring(expression.xreplace(own)))

    def _moved_form(self, alpha: VectorOrders, xi: VectorOrders) -> VectorOrders:
        """Return αⱼ(x + ξ) d(x + ξ)ʲ. Equation (61)."""
        frame = self.frame
        there = by_component(lambda f: frame.composed(f, xi), alpha)
        return cache(
            lambda n: self._total(
                [
                    there(n),
                    *(forms.against(there(n - m), xi(m), frame.axes) for m in range(1, n + 1)),
                ]
            )
        )

    def _displacement_at_rest(self) -> VectorOrders:
        """Return ξ + δ(c + ξ), the displacement in the coordinates of the map at rest."""
        frame, xi = self.frame, self._fields.displacement
        delta = by_component(
            lambda f: frame.composed(f, xi), lambda n: frame.shift(n) if n else frame.zero
        )
        return cache(lambda n: self._total([xi(n), delta(n)]))

    def _check_steady(self, fields: Iterable[Field]) -> None:
        if not all(self.frame.ring.is_zero(self._model.averager.dt(field)) for field in fields):
            raise InputError(
                "the mean momentum is not defined here: the current of order 0 strains the fluid, "
                "accelerates it, or turns it about another axis than the rotation's. Give that "
                "current at order 1"
            )


def _symbol(ring: Ring, name: str) -> sp.Symbol:
    return ring.outward.get(ring.symbol(name), ring.symbol(name))
