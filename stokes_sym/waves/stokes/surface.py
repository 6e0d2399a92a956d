"""The free-surface conditions of the Stokes wave, solved order by order.

The wave is steady in a frame that moves at c = ω/k, so on the surface z = η

    ψ − cη = Q        and        ½|u|² − cu + gη = R.

Since ω is given, it is g that has a series. At finite depth the unknowns are rational functions of
T = coth kh. Those have half the degree that they have in exp(2kh), and no power of sinh kh below.
"""

from functools import partial
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.taylor import taylor_increment

SYMBOLS = sp.symbols("a k omega h T", positive=True)


class Order(NamedTuple):
    """ψₙ = Σ Bⱼ Sⱼ(z) cos jθ + U (z + h) and ηₙ = Σ ηⱼ cos jθ, with Sⱼ = sinh jk(z + h)/sinhʲ kh.

    `gravity` is the term of order n - 1 in g, and `bernoulli` that of order n in R.
    """

    B: dict[int, Field]
    eta: dict[int, Field]
    U: Field
    gravity: Field
    bernoulli: Field


class SurfaceConditions:
    """`order(n)` gives the coefficients in a ring of their own. In deep water T is 1."""

    def __init__(self, is_deep: bool, has_return_current: bool) -> None:
        a, k, omega, h, T = SYMBOLS
        x, z, t = sp.symbols("x z t", real=True)
        ring = self.ring = Ring()
        self._a, self._k, self._c = ring(a), ring(k), ring(omega / k)
        self._wave, self._rise = ring(sp.exp(sp.I * (k * x - omega * t))), ring(sp.exp(k * z))
        self._T = None if is_deep else ring(T)
        self._h, self._z = ring(h) if has_return_current else ring.zero, ring(z)

        self.order = LazySeries(self._solve)
        self._mode = LazySeries(self._make_mode)
        self._psi, self._eta = LazySeries(self._streamfunction), LazySeries(self._elevation)
        self._surface_velocity = LazySeries(self._velocity_on_surface)
        self._at_zero = partial(ring.substitute, name="z", value=0)
        rise = [("z", self._eta)]
        self._psi_increment = taylor_increment(ring, self._psi, rise, self._at_zero)
        self._u_increment = taylor_increment(
            ring, lambda n: self._psi(n).diff("z"), rise, self._at_zero
        )

    def _make_mode(self, j: int) -> tuple[Field, Field, Field]:
        """Return cos jθ, and the profiles Sⱼ and Cⱼ = Sⱼ′/jk, which suit the bed."""
        cos, rise = (self._wave**j + self._wave**-j) / 2, self._rise**j
        if self._T is None:
            return cos, rise, rise
        up, down = rise * (self._T + 1) ** j, rise**-1 * (self._T - 1) ** j
        return cos, (up - down) / 2, (up + down) / 2

    def _streamfunction(self, n: int) -> Field:
        B, _, U, *_ = self.order(n)
        current = [U * (self._z + self._h)] if self._h else []
        return self.ring.total([*(B[j] * self._mode(j)[0] * self._mode(j)[1] for j in B), *current])

    def _elevation(self, n: int) -> Field:
        return self.ring.total(eta * self._mode(j)[0] for j, eta in self.order(n).eta.items())

    def _velocity_on_surface(self, n: int) -> tuple[Field, Field]:
        """Return u and w at z = η. The surface is a streamline, so w = (u − c) ∂η/∂x."""
        ring = self.ring
        u = ring.total([self._at_zero(self._psi(n).diff("z")), self._u_increment(n)])
        slopes = (self._surface_velocity(m)[0] * self._eta(n - m).diff("x") for m in range(1, n))
        return u, ring.total([-self._c * self._eta(n).diff("x"), *slopes])

    def _known_parts(self, n: int) -> tuple[dict[int, Field], dict[int, Field]]:
        """Return, by harmonic, what lower orders add to the kinematic and dynamic conditions."""
        surface = self._surface_velocity
        dynamic = [-self._c * self._u_increment(n)]
        for m in range(1, n):
            dynamic += [p * q / 2 for p, q in zip(surface(m), surface(n - m), strict=True)]
        dynamic += [self.order(m + 1).gravity * self._eta(n - m) for m in range(1, n - 1)]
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

    def _solve(self, n: int) -> Order:
        """Each harmonic obeys, at z = 0,

        Bⱼ Sⱼ − c ηⱼ + Kⱼ = 0        and        −jkc Bⱼ Cⱼ + G₀ ηⱼ + Dⱼ = 0.
        """
        ring, c, k, zero = self.ring, self._c, self._k, self.ring.zero
        K, D = self._known_parts(n)
        G0 = self.order(1).gravity if n > 1 else zero
        B, eta, gravity = {}, {}, zero
        for j in range(n, 0, -2):
            S, C = map(self._at_zero, self._mode(j)[1:])
            Kj, Dj = K.get(j, zero), D.get(j, zero)
            if j > 1:
                B[j] = ring.tidy((c * Dj + G0 * Kj) / (c * c * k * C * j - G0 * S))
                eta[j] = ring.tidy((B[j] * S + Kj) / c)
            else:
                # Here the height settles η₁, and the dynamic condition gives the next term of g.
                eta[1] = self._a if n == 1 else -ring.total(eta.values())
                B[1] = ring.tidy((c * eta[1] - Kj) / S)
                gravity = ring.tidy((c * k * B[1] * C - G0 * eta[1] - Dj) / self._a)
        U = -K.get(0, zero) / self._h if self._h else zero  # the transport is Q = K₀ + Uh
        return Order(B, eta, U, gravity, D.get(0, zero) - c * U)
