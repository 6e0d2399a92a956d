"""1-forms of an explicit flow, in whatever chart it has."""

from collections.abc import Iterable, Mapping
from functools import partial

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.errors import InputError
from stokes_sym.geometry import forms, vectors
from stokes_sym.geometry.frames import VectorOrders, by_component
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.balance import Orders, Tensors
from stokes_sym.means.fields import MeanFields
from stokes_sym.means.kinematics import outer_symbol


class ExplicitCalculus:
    """`rotation` is the Coriolis vector f, by its Cartesian components."""

    def __init__(self, fields: MeanFields, rotation: tuple[sp.Expr, ...]) -> None:
        self.kind, self._fields = fields.kind, fields
        turning = f"The Coriolis vector has the Cartesian components {rotation}."
        self.notes: tuple[str, ...] = (turning if any(rotation) else "There is no rotation.",)
        flow = self._flow = fields.kinematics
        frame = self.frame = flow.frame
        ring, mean, axes = flow.ring, flow.averager.mean, frame.axes
        self._total = partial(vectors.total, ring)
        self.forms = Tensors(
            self._total, lambda a: a.map(mean), partial(forms.lie, axes=axes), self._moved_form
        )
        self.scalars = Tensors(ring.total, mean, partial(vectors.along, axes=axes), frame.composed)
        f, x = Vector(map(self._field, rotation)), frame.vector(frame.chart.rest)
        self._planetary = frame.flat(frame.from_cartesian(vectors.cross(f, x) / 2))
        self.background = self._total([frame.flat(flow.current), self._planetary])
        self._vorticity = forms.d_form(self.background, axes)
        self._check_steady(
            [*frame.vector(frame.chart.metric), *self._vorticity, *frame.flat(flow.current)]
        )

    def u(self, n: int) -> Vector:
        u: Vector = self._flow.velocity(n) if n else self._flow.current
        return u

    def uL(self, n: int) -> Vector:
        uL: Vector = self._fields.lagrangian_mean(n) if n else self._flow.stream
        return uL

    def wave(self, n: int) -> Vector:
        return self._fields.wave(n)

    def flat(self, v: Vector) -> Vector:
        return self.frame.flat(v)

    def sharp(self, alpha: Vector) -> Vector:
        return self.frame.sharp(alpha)

    def vortex(self, v: Vector) -> Vector:
        return forms.interior(v, self._vorticity)

    def pi(self, given: Mapping[int, sp.Expr] | None, known: Mapping[str, Orders]) -> Orders:
        """Return the orders of π = p − ½|u|² − ½(f×x)·u. Equation (56).

        p is `given`, or follows from the flow's `known` pressure or potential.
        """
        if "pressure" in known:
            known["pressure"](0)  # so that a given g or rho is the wave's own symbol
        if given is None:
            p = self._own_pressure(known)
        else:
            p = self.frame.at_rest(LazySeries(lambda n: self._field(given.get(n, sp.S.Zero))))
        return LazySeries(
            lambda n: self.frame.ring.total(
                [p(n), -self._kinetic(n), -vectors.dot(self._planetary, self.u(n))]
            )
        )

    def residual(self, momentum: Orders, pressure: Orders, n: int) -> Vector:
        """Return order n of (∂t + L_uL) νL + dπL. Equation (58)."""
        carried = products(self.uL, momentum, n, self.forms.lie, lowest=(0, 0))
        rate = momentum(n).map(lambda part: part.diff("t"))
        return self._total([rate, *carried, forms.d(pressure(n), self.frame.axes)])

    def _kinetic(self, n: int) -> Field:
        squares = products(lambda m: self.flat(self.u(m)), self.u, n, vectors.dot, lowest=(0, 0))
        return self.frame.ring.total(squares) / 2

    def _own_pressure(self, known: Mapping[str, Orders]) -> Orders:
        """Return p/ρ + gz from a wave's pressure, or from a potential by Bernoulli's law."""
        frame = self.frame
        if self._planetary or not known.keys() & {"pressure", "potential"}:
            raise InputError(
                "the pressure is known only for a wave or a potential flow without rotation; give "
                "it by order, as in mean_momentum(flow, pressure={1: p1, 2: p2})"
            )
        if P := known.get("pressure"):
            return lambda n: P(n) / self._field(sp.Symbol("rho")) if n and P(n) else frame.ring.zero
        phi, motion = known["potential"], self._flow.current - self._flow.stream
        return lambda n: (
            vectors.along(motion, phi(n), frame.axes) - phi(n).diff("t") - self._kinetic(n)
        )

    def _field(self, expression: sp.Expr) -> Field:
        """Convert an expression. A name that the flow has means the flow's symbol."""
        ring = self.frame.ring
        met = {s.name for atom in ring.atoms for s in atom.base.free_symbols} | {*ring.coordinates}
        own = {s: outer_symbol(ring, s.name) for s in expression.free_symbols if s.name in met}
        return ring.tidy(ring(expression.xreplace(own)))

    def _moved_form(self, alpha: VectorOrders, xi: VectorOrders) -> VectorOrders:
        """Return αⱼ(x + ξ) d(x + ξ)ʲ. Equation (61)."""
        there = by_component(lambda f: self.frame.composed(f, xi), alpha)
        against = partial(forms.against, axes=self.frame.axes)
        return LazySeries(
            lambda n: self._total([there(n), *products(there, xi, n, against, lowest=(0, 1))])
        )

    def _check_steady(self, fields: Iterable[Field]) -> None:
        if not all(self.frame.ring.is_zero(self._flow.averager.dt(field)) for field in fields):
            raise InputError(
                "the mean momentum is not defined here: the current of order 0 strains the fluid, "
                "accelerates it, or turns it about another axis than the rotation's. Give that "
                "current at order 1"
            )
