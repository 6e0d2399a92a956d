"""The Stokes wave, derived from the free-surface conditions to any order."""

import math
from fractions import Fraction
from functools import partial

import sympy as sp

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.to_sympy import monomials
from stokes_sym.errors import InputError
from stokes_sym.geometry.vectors import dot
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.waves.stokes.surface import SYMBOLS, SurfaceConditions


class StokesSolution:
    """The fields of the wave, from the coefficients that `SurfaceConditions` finds."""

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
        _, self._k, self._c = ring(a), ring(k), ring(omega / k)
        self._g, self._rho, self._x, self._z = g, rho, x, z
        ring(sp.cos(k * x - omega * t))  # shows the ring that kx and ωt belong to one phase
        self._wave, self._rise = ring(sp.exp(sp.I * (k * x - omega * t))), ring(sp.exp(k * z))
        self._bed = None if deep else ring(sp.exp(k * depth))

        self._order = SurfaceConditions(deep, is_closed and not deep).order
        self._mode = LazySeries(self._make_mode)
        self._speed = LazySeries(self._speed_ratio)
        self._gravity = LazySeries(lambda n: self._converted(self._order(n).gravity))
        self._B = LazySeries(self._coefficients)
        self._values = dict(zip(SYMBOLS, (a, k, omega, depth), strict=False))
        self._inverses: dict[Atom, Field] = {}
        self.surface = partial(ring.substitute, name="z", value=0)

    def streamfunction(self, n: int) -> Field:
        waves = [B * self._mode(j)[0] * self._mode(j)[2] for j, B in self._B(n).items()]
        return self.ring.total([*waves, self._current(n, self._z + self.depth)])

    def potential(self, n: int) -> Field:
        if n == 0:
            return self.ring.zero
        waves = [B * self._mode(j)[1] * self._mode(j)[3] for j, B in self._B(n).items()]
        return self.ring.total([*waves, self._current(n, self._x)])

    def elevation(self, n: int) -> Field:
        harmonics = self._order(n).eta.items() if n else ()
        return self.ring.total(self._converted(eta) * self._mode(j)[0] for j, eta in harmonics)

    def pressure(self, n: int) -> Field:
        """p = ρ(R + cu − ½|u|² − gz), from order 0."""
        ring = self.ring
        if n == 0:
            return ring(-self._rho * self._g * self._z)
        u = self.kinematics.velocity
        kinetic = ring.total(products(u, u, n, dot)) / 2
        bernoulli = self._converted(self._order(n).bernoulli)
        head = ring.total([bernoulli, self._c * u(n)[0], -kinetic])
        return head * ring(self._rho)

    def frequency(self, n: int) -> sp.Expr:
        """ω = ω₀ (G/G₀)^(-1/2), where g = G = ΣGₙ and G is proportional to ω²."""
        ring, omega = self.ring, self._c * self._k
        tanh = sp.tanh(ring.express(self._k) * self.depth) if self._bed else sp.S.One
        # Dividing by tanh kh and multiplying back keeps it from being shown as sinh/cosh.
        linear = tanh * ring.express(omega**2 / self._gravity(1) / ring(tanh))
        return sp.sqrt(self._g * linear) * ring.express(self._speed(n))

    def _make_mode(self, j: int) -> tuple[Field, Field, Field, Field]:
        """Return cos jθ, sin jθ, and the profiles of ψ and φ that meet the condition at the bed."""
        wave, rise = self._wave**j, self._rise**j
        cos, sin = (wave + wave**-1) / 2, (wave**-1 - wave) * self.ring.i / 2
        if self._bed is None:
            return cos, sin, rise, rise
        rise *= self._bed**j
        return cos, sin, (rise - rise**-1) / 2, (rise + rise**-1) / 2

    def _coefficients(self, n: int) -> dict[int, Field]:
        """Return each Bⱼ for the profile sinh jk(z + h), without its divisor."""
        cosech = self.ring.one if self._bed is None else ((self._bed - self._bed**-1) / 2) ** -1
        return {j: self._converted(B) * cosech**j for j, B in self._order(n).B.items()}

    def _current(self, n: int, coordinate: sp.Expr) -> Field:
        U = self._order(n).U
        return self._converted(U) * self.ring(coordinate) if U else self.ring.zero

    def _converted(self, coefficient: Field) -> Field:
        """Return a coefficient of the surface conditions in this ring, with T in exp(kh)."""
        ring, atoms = self.ring, coefficient.atoms()
        others = [atom for atom in atoms if atom.base != SYMBOLS[-1]]
        terms = []
        for powers, in_T in coefficient.collect(others).items():
            pairs = zip(others, powers, strict=True)
            factors = (self._factor(atom, n, coefficient) for atom, n in pairs if n)
            terms.append(math.prod(factors, start=self._polynomial(in_T)))
        return ring.total(terms)

    def _factor(self, atom: Atom, n: int, source: Field) -> Field:
        if not atom.is_divisor:
            return self.ring(self._values[atom.base]) ** n
        if atom not in self._inverses:
            self._inverses[atom] = self._converted(source.ring.relations[atom].value) ** -1
        return self._inverses[atom] ** -n

    def _polynomial(self, in_T: Field) -> Field:
        """Put T = (E² + 1)/(E² − 1), with E = exp(kh), into a polynomial, by Horner's rule."""
        ring, numbers = self.ring, {}
        for powers, part in in_T.collect(in_T.atoms()).items():
            numbers[sum(powers)] = Fraction(*map(int, monomials(part)[0][0].as_numer_denom()))
        if self._bed is None:
            return ring.number(numbers[0])
        above, below = self._bed**2 + 1, self._bed**2 - 1
        result, scale = ring.zero, ring.one
        step = 2 if len({n % 2 for n in numbers}) == 1 else 1
        up, down = above**step, below**step
        for n in range(max(numbers), min(numbers) - 1, -step):
            result, scale = result * up + scale * numbers.get(n, 0), scale * down
        return result * above ** min(numbers) * below ** -max(numbers)

    def _speed_ratio(self, n: int) -> Field:
        """Order n of (G/G₀)^(-1/2), by the recurrence for a power of a series."""
        if n == 0:
            return self.ring.one
        terms = (
            self._gravity(m + 1) * self._speed(n - m) * Fraction(m - 2 * n, 2 * n)
            for m in range(2, n + 1, 2)
        )
        return self.ring.tidy(self.ring.total(terms) / self._gravity(1))
