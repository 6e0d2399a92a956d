"""A flow as a map from labels to positions: its kinematics and its Euler equations, exactly."""

from collections.abc import Sequence
from functools import cached_property

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.paths.pressure import potential_of, vanishing_conditions
from stokes_sym.geometry import vectors
from stokes_sym.geometry.vectors import Vector, cross, curl, dot
from stokes_sym.means.kinematics import nonzero_factors


class LabelledFlow:
    """The particle with labels a is at X(a, t). It solves the Euler equations if

        ∂t J = 0        and        ∂t²X + F × ∂t X + g ẑ = −∇p/ρ,

    where J = det ∂X/∂a, and `coriolis` is F, twice the rotation vector, at the particle.
    `nonzero` lists what is known not to vanish, beyond positive symbols and denominators.
    """

    def __init__(
        self,
        position: Sequence[sp.Expr],
        labels: Sequence[sp.Symbol],
        coriolis: Sequence[sp.Expr],
        g: sp.Expr,
        rho: sp.Expr,
        nonzero: Sequence[sp.Expr] = (),
    ) -> None:
        self.position, self.labels, self.rho = sp.ImmutableMatrix(position), tuple(labels), rho
        self._axes = tuple(label.name for label in labels)
        ring = self.ring = Ring((*self._axes, "t"))
        for label in labels:
            ring.admit(label)
        self._X = Vector(ring.tidy(ring(component)) for component in position)
        self._F, self._gravity = (
            Vector(ring(F) for F in coriolis),
            Vector(map(ring, (0, 0, g))),
        )
        ring(rho)  # so that two symbols of one name are refused
        self._tangents = [self._derivative(self._X, name) for name in self._axes]
        self._u = self._derivative(self._X, "t")
        self._J = dot(self._tangents[0], cross(*self._tangents[1:]))
        if ring.is_zero(self._J):
            raise InputError(
                f"the Jacobian is zero, so {', '.join(self._axes)} do not tell the particles "
                "apart. Use all three labels; for a flow in the x-z plane, let y be the second"
            )
        inputs = (*position, *labels, *coriolis, g, rho)
        self.names = {symbol.name for value in inputs for symbol in value.free_symbols}
        powers = (power for component in position for power in component.atoms(sp.Pow))
        self.denominators = nonzero_factors(p.base for p in powers if p.exp.is_negative)
        self._nonzero = (*self.denominators, *labels, *nonzero)

    @cached_property
    def particle_velocity(self) -> sp.ImmutableMatrix:
        return self._matrix(self._u)

    @cached_property
    def jacobian(self) -> sp.Expr:
        return self.ring.express(self._J)

    @cached_property
    def vorticity(self) -> sp.ImmutableMatrix:
        """Cauchy's formula: J ω = (∂X/∂a) curl(u·∂X/∂a), with the curl taken in the labels."""
        ring, circulation = self.ring, curl(self._covariant(self._u), self._axes)
        weighted = vectors.total(
            ring, (a * b for a, b in zip(self._tangents, circulation, strict=True))
        )
        if len(self._J) == 1:
            return self._matrix(weighted / self._J)
        return self._matrix(weighted) / self.jacobian  # a divisor would be shown as a sinh

    @cached_property
    def euler_conditions(self) -> tuple[sp.Expr, ...]:
        return self.conditions_for(self._J.diff("t"), *curl(self._force, self._axes))

    def conditions_for(self, *fields: Field) -> tuple[sp.Expr, ...]:
        """Return what must vanish if these fields are to vanish for all labels and times."""
        return vanishing_conditions(fields, self._nonzero)

    @cached_property
    def pressure(self) -> sp.Expr:
        conditions = self.euler_conditions
        if conditions == (1,):
            steady = self.ring.is_zero(self._J.diff("t"))
            cause = "their acceleration has a curl" if steady else "their Jacobian changes in time"
            raise InputError(
                f"these paths have no pressure for any values of the parameters: {cause}. "
                "Check the position and the rotation"
            )
        if conditions:
            raise InputError(
                "these paths have a pressure only if "
                + " and ".join(f"{condition} = 0" for condition in conditions)
                + ". Write a solution into them, under [definitions] or with subs()"
            )
        return self.rho * potential_of(-self._force, self.labels)

    @cached_property
    def _force(self) -> Vector:
        """−(∂p/∂a)/ρ, as the Euler equations demand it."""
        acceleration = self._derivative(self._u, "t")
        return self._covariant(acceleration + cross(self._F, self._u) + self._gravity)

    def _covariant(self, v: Vector) -> Vector:
        return Vector(dot(v, tangent) for tangent in self._tangents)

    def _derivative(self, v: Vector, name: str) -> Vector:
        return v.map(lambda field: self.ring.tidy(field.diff(name)))

    def _matrix(self, v: Vector) -> sp.ImmutableMatrix:
        return sp.ImmutableMatrix([self.ring.express(component) for component in v])
