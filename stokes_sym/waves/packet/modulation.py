"""A slowly varying complex envelope, and functions of the wavenumber acting on it.

On A exp(ikx) the length K of the wavevector is an operator, K² = (k − i∂x)² − ∂y². Any f(K) is
then its Taylor series about k, in which (K − k)ⁿ holds at least n slow derivatives.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import DERIVING, LazySeries
from stokes_sym.algebra.relations import truncated
from stokes_sym.algebra.ring import Ring
from stokes_sym.waves.surface.carrier import carrier

k, omega, h = sp.symbols("k omega h", positive=True)
z = sp.Symbol("z", real=True)


class LinearMode:
    """The linear wave η = cos θ, φ = F sin θ, as a function of its wavenumber.

    F comes from the solver. Its profile P = F/F(0) has the slope ω²/g at z = 0. g is eliminated,
    so that ω stays a plain symbol.
    """

    def __init__(self, deep: bool) -> None:
        ring = self._ring = Ring(("k", "omega", "z"))
        F = carrier(deep).potential()
        self.profile = F / F.subs(z, 0)
        self.slope = self.profile.diff(z).subs(z, 0).replace(sp.sinh, _as_tanh)
        frequency, slope = ring(omega), ring(self.slope)
        self._group_velocity = ring.cancel(frequency * slope.diff("k") / slope / 2)
        self.frequency = self._taylor(frequency)
        self.potential = self._taylor(ring(F))

    def _taylor(self, f: Field) -> Callable[[int], sp.Expr]:
        """Return n ↦ the coefficient of (K − k)ⁿ, along the dispersion curve."""

        @LazySeries
        def coefficient(n: int) -> Field:
            if n == 0:
                return f
            last = coefficient(n - 1)
            return self._ring.cancel(last.diff("k") + last.diff("omega") * self._group_velocity) / n

        def term(n: int) -> sp.Expr:
            with DERIVING:  # all packets share this ring
                return self._ring.express(coefficient(n))

        return LazySeries(term)


def _as_tanh(argument: sp.Expr) -> sp.Expr:
    return sp.tanh(argument) * sp.cosh(argument)


linear_mode = cache(LinearMode)


class Envelope(NamedTuple):
    """The real and imaginary parts of a complex amplitude."""

    re: Field
    im: Field

    def map(self, function: Callable[[Field], Field]) -> "Envelope":
        return Envelope(function(self.re), function(self.im))

    def times(self, factor: Field | Fraction) -> "Envelope":
        return Envelope(self.re * factor, self.im * factor)

    def over_i(self) -> "Envelope":
        return Envelope(self.im, -self.re)

    def diff(self, name: str) -> "Envelope":
        return Envelope(self.re.diff(name), self.im.diff(name))


def total(terms: Iterable[Envelope]) -> Envelope:
    real, imaginary = zip(*terms, strict=True)
    ring = real[0].ring
    return Envelope(ring.total(real), ring.total(imaginary))


def applied(coefficients: Sequence[Field], wavenumber: Field, A: Envelope) -> Envelope:
    """Return Σ cₙ (K − k)ⁿ A, through the ring's number of slow derivatives."""
    terms = [A.times(coefficients[0])]
    for coefficient in coefficients[1:]:
        A = _detuned(A, wavenumber, len(coefficients) - 1)
        terms.append(A.times(coefficient))
    return total(terms)


def _detuned(A: Envelope, k: Field, most: int) -> Envelope:
    """Return (K − k)A, by the binomial series of K = k √(1 + Δ), with k²Δ = −2ik∂x − ∇²."""
    terms, binomial = [], Fraction(1)
    for n in range(1, most + 1):
        laplacian = total(A.diff(name).diff(name) for name in "xy")
        A = total([A.diff("x").over_i().times(k**-1 * 2), laplacian.times(-(k**-2))])
        binomial *= (Fraction(1, 2) - n + 1) / n
        terms.append(A.times(k * binomial))
    return total(terms)


class EvolvingRing(Ring):
    """A ring in which some unspecified functions obey a law, so that no time derivative is left.

    `laws` maps such a function to its time derivative, which holds derivatives in space only.
    A law is kept to `spare` more derivatives than a result, since it may be multiplied by that
    many powers of a long time t, each of which makes up for one slow derivative.
    """

    def __init__(self, modulation: int, slow: Iterable[str], spare: int) -> None:
        self._longest = modulation + spare
        self.laws: dict[sp.Expr, Field] = {}
        self._time_rates: dict[Atom, Field] = {}
        super().__init__(modulation=modulation, slow=slow)

    def rate(self, atom: Atom, name: str) -> Field:
        if name != "t" or not isinstance(atom.base, AppliedUndef | sp.Derivative):
            return super().rate(atom, name)
        if atom not in self._time_rates:
            is_derivative = isinstance(atom.base, sp.Derivative)
            change = self.laws[atom.base.expr if is_derivative else atom.base]
            for variable in atom.base.variables if is_derivative else ():
                assert self.slow_counter is not None
                change = truncated(change.diff(variable.name), self.slow_counter, self._longest)
            counted = len(atom.base.variables) if is_derivative else 0
            self._time_rates[atom] = change.shifted([atom], [-1]) * self.smallness(-counted)
        return self._time_rates[atom]

    def smallness(self, n: int) -> Field:
        """Return the factor that counts as n slow derivatives, and is 1 in a result."""
        assert self.slow_counter is not None
        return self.one.shifted([self.slow_counter], [n])
