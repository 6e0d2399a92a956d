"""The Stokes wave, derived from the free-surface conditions to any order."""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.taylor import taylor_increment
from stokes_sym.errors import InputError
from stokes_sym.geometry.vectors import dot
from stokes_sym.means.kinematics import Kinematics


class _Order(NamedTuple):
    """What order n of the surface conditions settles. `gravity` is the term of order n - 1 in g."""

    psi: Field
    phi: Field
    eta: Field
    gravity: Field
    bernoulli: Field


class StokesSolution:
    """The wave is steady in a frame that moves at c = ω/k, so on the surface z = η

        ψ − cη = Q        and        ½|u|² − cu + gη = R.

    Since ω is given, it is g that has a series. Inverting that gives the frequency.
    """

    def __init__(self, depth: sp.Expr, is_closed: bool) -> None:
        own = {symbol.name: symbol for symbol in depth.free_symbols}
        if taken := own.keys() & {"a", "omega", "g", "rho"}:
            raise InputError(f"the depth cannot hold {min(taken)}, a symbol of the wave; call it h")
        a, k, omega, g, rho = sp.symbols("a k omega g rho", positive=True)
        k = own.get("k", k)
        x, z, t = sp.symbols("x z t", real=True)
        deep = depth == sp.oo
        self.depth, self.theta = depth, k * x - omega * t

        ring = self.ring = Ring()
        # Every frequency is a multiple of ω, which is positive.
        self.kinematics = Kinematics(
            Averager(ring), streamfunction=self.streamfunction, can_resonate=False
        )
        self._a, self._k, self._c = ring(a), ring(k), ring(omega / k)
        self._g, self._rho, self._x, self._z = g, rho, x, z
        ring(sp.cos(k * x - omega * t))  # shows the ring that kx and ωt belong to one phase
        self._wave, self._rise = ring(sp.exp(sp.I * (k * x - omega * t))), ring(sp.exp(k * z))
        self._bed = None if deep else ring(sp.exp(k * depth))
        self._has_return_current = is_closed and not deep

        self._order = LazySeries(self._solve)
        self._mode = LazySeries(self._make_mode)
        self._surface_velocity = LazySeries(self._velocity_on_surface)
        self._speed = LazySeries(self._speed_ratio)
        self.surface = partial(ring.substitute, name="z", value=0)
        rise = [("z", self.elevation)]
        self._psi_increment = taylor_increment(ring, self.streamfunction, rise, self.surface)
        self._u_increment = taylor_increment(
            ring, lambda n: self.streamfunction(n).diff("z"), rise, self.surface
        )

    def streamfunction(self, n: int) -> Field:
        return self._order(n).psi

    def potential(self, n: int) -> Field:
        return self._order(n).phi if n else self.ring.zero

    def elevation(self, n: int) -> Field:
        return self._order(n).eta if n else self.ring.zero

    def pressure(self, n: int) -> Field:
        """p = ρ(R + cu − ½|u|² − gz), from order 0."""
        ring = self.ring
        if n == 0:
            return ring(-self._rho * self._g * self._z)
        u = self.kinematics.velocity
        kinetic = ring.total(products(u, u, n, dot)) / 2
        head = ring.total([self._order(n).bernoulli, self._c * u(n)[0], -kinetic])
        return head * ring(self._rho)

    def frequency(self, n: int) -> sp.Expr:
        """ω = ω₀ (G/G₀)^(-1/2), where g = G = ΣGₙ and G is proportional to ω²."""
        ring, omega = self.ring, self._c * self._k
        tanh = sp.tanh(ring.express(self._k) * self.depth) if self._bed else sp.S.One
        # Dividing by tanh kh and multiplying back keeps it from being shown as sinh/cosh.
        linear = tanh * ring.express(omega**2 / self._order(1).gravity / ring(tanh))
        return sp.sqrt(self._g * linear) * ring.express(self._speed(n))

    def _make_mode(self, j: int) -> tuple[Field, Field, Field, Field]:
        """Return cos jθ, sin jθ, and the profiles of ψ and φ that meet the condition at the bed."""
        wave, rise = self._wave**j, self._rise**j
        cos, sin = (wave + wave**-1) / 2, (wave**-1 - wave) * self.ring.i / 2
        if self._bed is None:
            return cos, sin, rise, rise
        rise *= self._bed**j
        return cos, sin, (rise - rise**-1) / 2, (rise + rise**-1) / 2

    def _velocity_on_surface(self, n: int) -> tuple[Field, Field]:
        """Return u and w at z = η. The surface is a streamline, so w = (u − c) ∂η/∂x."""
        ring = self.ring
        u = ring.total([self.surface(self.streamfunction(n).diff("z")), self._u_increment(n)])
        slopes = (
            self._surface_velocity(m)[0] * self.elevation(n - m).diff("x") for m in range(1, n)
        )
        return u, ring.total([-self._c * self.elevation(n).diff("x"), *slopes])

    def _known_parts(self, n: int) -> tuple[dict[int, Field], dict[int, Field]]:
        """Return, by harmonic, what lower orders add to the kinematic and dynamic conditions."""
        surface = self._surface_velocity
        dynamic = [-self._c * self._u_increment(n)]
        for m in range(1, n):
            dynamic += [p * q / 2 for p, q in zip(surface(m), surface(n - m), strict=True)]
        dynamic += [self._order(m + 1).gravity * self.elevation(n - m) for m in range(1, n - 1)]
        return self._cosines(self._psi_increment(n)), self._cosines(self.ring.total(dynamic))

    def _cosines(self, field: Field) -> dict[int, Field]:
        """Return the coefficient of each cos jθ in a field that is even in θ."""
        parts = field.collect([atom for atom in self._wave.atoms() if "x" in atom.depends])
        return {
            j: part * self._unwind(j) * (2 if j else 1) for (j,), part in parts.items() if j >= 0
        }

    def _unwind(self, j: int) -> Field:
        """Return exp(ijωt)."""
        clock = [atom for atom in self._wave.atoms() if "t" in atom.depends]
        return self.ring.one.shifted(clock, [j])

    def _solve(self, n: int) -> _Order:
        """With ψₙ = Σ Bⱼ Sⱼ(z) cos jθ and ηₙ = Σ ηⱼ cos jθ, each harmonic obeys, at z = 0,

        Bⱼ Sⱼ − c ηⱼ + Kⱼ = 0        and        −jkc Bⱼ Cⱼ + G₀ ηⱼ + Dⱼ = 0.
        """
        ring, c, k, zero = self.ring, self._c, self._k, self.ring.zero
        K, D = self._known_parts(n)
        G0 = self._order(1).gravity if n > 1 else zero
        B, eta, gravity = {}, {}, zero
        for j in range(n, 0, -2):
            S, C = map(self.surface, self._mode(j)[2:])
            Kj, Dj = K.get(j, zero), D.get(j, zero)
            if j > 1:
                B[j] = ring.tidy((c * Dj + G0 * Kj) / (c * c * k * C * j - G0 * S))
                eta[j] = ring.tidy((B[j] * S + Kj) / c)
            else:
                # Here the height settles η₁, and the dynamic condition gives the next term of g.
                eta[1] = self._a if n == 1 else -ring.total(eta.values())
                B[1] = ring.tidy((c * eta[1] - Kj) / S)
                gravity = ring.tidy((c * k * B[1] * C - G0 * eta[1] - Dj) / self._a)
        psi = [B[j] * self._mode(j)[0] * self._mode(j)[2] for j in B]
        phi = [B[j] * self._mode(j)[1] * self._mode(j)[3] for j in B]
        U = zero
        if self._has_return_current:  # the transport is Q = K₀ + Uh
            U = -K.get(0, zero) / ring(self.depth)
            psi.append(U * ring(self._z + self.depth))
            phi.append(U * ring(self._x))
        surface = ring.total(eta[j] * self._mode(j)[0] for j in eta)
        return _Order(ring.total(psi), ring.total(phi), surface, gravity, D.get(0, zero) - c * U)

    def _speed_ratio(self, n: int) -> Field:
        """Order n of (G/G₀)^(-1/2), by the recurrence for a power of a series."""
        if n == 0:
            return self.ring.one
        terms = (
            self._order(m + 1).gravity * self._speed(n - m) * Fraction(m - 2 * n, 2 * n)
            for m in range(2, n + 1, 2)
        )
        return self.ring.tidy(self.ring.total(terms) / self._order(1).gravity)
