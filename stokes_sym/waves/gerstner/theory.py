"""The equatorially trapped wave, derived from the shape of its particle paths.

Only the orbits are assumed. The Euler equations give the decay f(s) and the pressure, and a free
surface gives the dispersion relation and the label of the surface. Formulas are short, in the
symbols below, and `definitions` leads from those back to the parameters.
"""

from functools import cache, cached_property

import sympy as sp

from stokes_sym.algebra.ring import collected
from stokes_sym.flows.paths.given import GivenPaths
from stokes_sym.flows.paths.labelled import LabelledFlow

k, c, g, rho, R = sp.symbols("k c g rho R", positive=True)
Omega, beta, c0, r0, q, s, r, t = sp.symbols("Omega beta c0 r0 q s r t", real=True)
# e = exp(k(r − f)) is the steepness of the orbits with label r, and theta = k(q − ct) their phase.
e, e_s, e_lower = sp.symbols("e e_s e_lower", positive=True)
theta, f, r_s, r_lower, thickness = sp.symbols("theta f r_s r_lower thickness", real=True)
LABELS = (q, s, r)


def orbits(decay: sp.Expr) -> LabelledFlow:
    """Return circular orbits on the current −c0, which shrink with depth and with `decay`."""
    radius, phase = sp.exp(k * (r - decay)) / k, k * (q - c * t)
    position = (q - c0 * t - radius * sp.sin(phase), s, r + radius * sp.cos(phase))
    return GivenPaths(position, LABELS, rotation="beta-plane").labelled()


class Theory:
    """Each formula is derived when it is first needed. Get the one instance from `theory`."""

    @cached_property
    def decay(self) -> sp.Expr:
        """f(s): a pressure exists only for one slope f′(s), and f is zero on the equator."""
        unknown = sp.Function("f", real=True)(s)
        (condition,) = orbits(unknown).euler_conditions
        return sp.factor(_integral(_root_of_line(condition, unknown.diff(s)), s))

    @cached_property
    def paths(self) -> LabelledFlow:
        return orbits(self.decay)

    @cached_property
    def dispersion(self) -> sp.Expr:
        """What must vanish if the pressure on a particle is to be constant, as on the surface."""
        paths = self.paths
        (condition,) = paths.conditions_for(paths.ring(paths.pressure).diff("t"))
        return condition

    @cached_property
    def phase_speed(self) -> sp.Expr:
        """c, relative to the deep water: the larger root, which is that of the eastward wave."""
        _, a1, a0 = sp.Poly(self.dispersion, c).monic().all_coeffs()
        return sp.sqrt(sp.expand(k**2 * (a1**2 / 4 - a0))) / k - a1 / 2

    @cached_property
    def definitions(self) -> dict[sp.Symbol, sp.Expr]:
        """Each symbol in terms of later ones and the parameters. r_s is `surface_label`."""
        steepness = sp.exp(k * (r - f))
        return {
            theta: k * (q - c * t),
            e: steepness,
            e_s: steepness.subs(r, r_s),
            e_lower: steepness.subs(r, r_lower),
            f: self.decay,
            c: self.phase_speed,
            beta: 2 * Omega / R,
        }

    def short(self, expression: sp.Expr) -> sp.Expr:
        """Write a function of the labels in e and theta, wherever r and q are in an argument."""
        inverse = {r: self.decay + sp.log(e) / k, q: theta / k + c * t}

        def shortened(call: sp.Expr) -> sp.Expr:
            return call.func(sp.cancel(call.args[0].xreplace(inverse)))

        return expression.replace(
            lambda part: isinstance(part, sp.exp | sp.sin | sp.cos), shortened
        )

    @cached_property
    def position(self) -> sp.ImmutableMatrix:
        return self.short(self.paths.position)

    @cached_property
    def particle_velocity(self) -> sp.ImmutableMatrix:
        return self.short(self.paths.particle_velocity)

    @cached_property
    def jacobian(self) -> sp.Expr:
        return self.short(self.paths.jacobian)

    @cached_property
    def vorticity(self) -> sp.ImmutableMatrix:
        return self.short(self.paths.vorticity)

    @cached_property
    def x_q(self) -> sp.Expr:
        """∂x/∂q. Along a vertical, dz/dr = J/x_q."""
        return self.short(self.paths.position[0].diff(q))

    @cached_property
    def z_r(self) -> sp.Expr:
        """∂z/∂r. Along a horizontal, dx/dq = J/z_r."""
        return self.short(self.paths.position[2].diff(r))

    @cached_property
    def pressure(self) -> sp.Expr:
        """The excess over the atmosphere's. The surface has the label r0 on the equator."""
        p = sp.rem(sp.expand(self.short(self.paths.pressure)), self.dispersion, c)
        p = sp.expand(p - p.subs({e: sp.exp(k * r0), r: r0, s: 0}))
        return rho * sp.collect(sp.expand(p / rho), [g, Omega], sp.factor_terms)

    @cached_property
    def surface_label(self) -> sp.Expr:
        """r_s, where the excess pressure vanishes. The other branch of W would give e > 1."""
        return _lambert_root(self.pressure.subs(e, self.definitions[e]), r)

    @cached_property
    def pressure_on_r0(self) -> sp.Expr:
        """Where this is negative, the label of the surface is below r0."""
        return self.pressure.subs(e, sp.exp(k * (r - self.decay))).subs(r, r0)

    @cached_property
    def band_edge(self) -> sp.Expr:
        """The latitude s > 0, if there is one, where the label of the surface is r0 again."""
        square = sp.Dummy(positive=True)
        return sp.sqrt(_lambert_root(self.pressure_on_r0.subs(s**2, square), square))

    @cached_property
    def cusp_excess(self) -> sp.Expr:
        """The pressure where e = 1, the least under which the orbits do not cross."""
        return self.pressure.subs({e: 1, r: self.decay})

    @cached_property
    def fastest_trapped_current(self) -> sp.Expr:
        """The c0 that equals its own c, so that the pattern stands still."""
        return sp.sqrt(_root_of_line(sp.expand(self.dispersion.subs(c0, c)), c**2))

    @cached_property
    def slowest_current(self) -> sp.Expr:
        """The c0 at which c falls to zero."""
        return _root_of_line(self.dispersion.subs(c, 0), c0)

    def height(self, side: int) -> sp.Expr:
        """z under a crest (side 1) or a trough (side −1). There x does not depend on r."""
        return self.position[2].subs(sp.cos(theta), side)

    @cached_property
    def pattern_speed(self) -> sp.Expr:
        """The speed of a point of constant phase."""
        x = self.paths.position[0].subs(q, theta / k + c * t)
        return collected(x.diff(t))

    @cached_property
    def lagrangian_mean(self) -> sp.ImmutableMatrix:
        return self.particle_velocity.applyfunc(_phase_mean)

    @cached_property
    def drift_density(self) -> sp.Expr:
        """What, averaged over theta at one height, is the eastward Stokes drift.

        The drift is the mean of (uL − u) dx/dq. Since dx/dq has the mean 1, any multiple of
        dx/dq − 1 may be added, and the one that removes the pole of dx/dq leaves no cancellation.
        """
        lag = self.lagrangian_mean[0] - self.particle_velocity[0]
        at_pole = lag.subs(sp.cos(theta), _root_of_line(self.z_r, sp.cos(theta)))
        return sp.cancel((lag - at_pole) * self.jacobian / self.z_r + at_pole)

    @cached_property
    def layer_flux(self) -> sp.Expr:
        """The volume flux past a fixed x, between r_lower and the surface, given the thickness.

        In the frame of the pattern, (u − U) dz/dr does not depend on the phase.
        """
        U = self.pattern_speed
        density = sp.cancel((self.particle_velocity[0] - U) * self.jacobian / self.x_q)
        steady = density.subs(e, 0)
        primitive = steady * r + _integral(sp.cancel((density - steady) / (k * e)), e)
        return U * thickness + _across_layer(primitive)

    def flux_under(self, side: int) -> sp.Expr:
        """The layer's flux under a crest (side 1) or a trough (side −1), or its mean (side 0)."""
        z = self.height(side) if side else _phase_mean(self.position[2] * self.x_q)
        flux = sp.expand(self.layer_flux.subs(thickness, _across_layer(z)))
        return sp.collect(flux, [c, c0], sp.factor_terms)

    def total_flux_under(self, side: int) -> sp.Expr:
        """The same over the whole depth, without a current."""
        return self.flux_under(side).subs({c0: 0, e_lower: 0})


theory = cache(Theory)


def on_surface(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({r: r_s, e: e_s})


def _across_layer(expression: sp.Expr) -> sp.Expr:
    return on_surface(expression) - expression.xreplace({r: r_lower, e: e_lower})


def _phase_mean(expression: sp.Expr) -> sp.Expr:
    """Return the mean over theta, with the labels r and s fixed."""
    harmonics = sp.Add.make_args(sp.expand(collected(expression, ("theta",))))
    return sp.Add(*(term for term in harmonics if not term.has(theta)))


def _integral(polynomial: sp.Expr, x: sp.Symbol) -> sp.Expr:
    return sp.Poly(polynomial, x).integrate().as_expr()


def _root_of_line(line: sp.Expr, x: sp.Expr) -> sp.Expr:
    unknown = sp.Dummy()
    slope, offset = sp.Poly(line.subs(x, unknown), unknown).all_coeffs()
    return -offset / slope


def _lambert_root(equation: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Solve A exp(mx + n) + Bx + C = 0, on the principal branch of Lambert's W."""
    (growth,) = (part for part in equation.atoms(sp.exp) if part.has(x))
    unknown = sp.Dummy()
    terms = sp.Poly(equation.xreplace({growth: unknown}), unknown, x)
    A, B, C = (terms.coeff_monomial(monomial) for monomial in (unknown, x, 1))
    m, line = growth.args[0].diff(x), sp.expand(sp.cancel(-C / B))
    line = sp.Add(*(sp.factor(part) for part in _by_exponential(line)))
    return line - sp.LambertW(sp.factor(m * A / B) * growth.xreplace({x: line})) / m


def _by_exponential(expression: sp.Expr) -> list[sp.Expr]:
    """Split a sum by its powers of r0, exp(k r0) and s, so that each part factors simply."""
    groups = sp.sift(sp.Add.make_args(expression), lambda term: term.as_independent(r0, s)[1])
    return [sp.Add(*terms) for terms in groups.values()]
