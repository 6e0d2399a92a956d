"""The mean flow at second order, derived from the free-surface conditions and the linear packet.

Everything is of leading order in the bandwidth, for a real envelope that travels at c_g.
"""

from functools import cache, cached_property
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import collected
from stokes_sym.means.fields import MeanFields
from stokes_sym.waves.packet.modulation import h, k, linear_mode, z
from stokes_sym.waves.packet.solution import Packet
from stokes_sym.waves.surface.carrier import carrier

THEORIES = ("complete", "rigid-lid")
x, y, t, kx, ky = sp.symbols("x y t kx ky", real=True)
g, K, c_g, Q = sp.symbols("g K c_g Q", positive=True)
b = sp.Symbol("b", real=True)


class Forcing:
    """What the waves add to the mean surface conditions. At z = 0, these read

    ∂η/∂t − ∂φ/∂z + Q ∂A²/∂x = 0        and        gη + ∂φ/∂t + b A² = 0.
    """

    def __init__(self, deep: bool) -> None:
        self._depth = sp.oo if deep else h
        self.mode, wave = linear_mode(deep), carrier(deep)
        # By continuity the waves add ∇·(ηu) to the kinematic condition, so neither term needs a
        # slow derivative of the wave, and both are those of a uniform train.
        self.coefficients = {
            c_g: self.mode.frequency(1),
            Q: collected(wave.volume_flux()),
            b: collected(wave.bernoulli_constant()),
        }

    def drift(self, mean: str) -> sp.ImmutableMatrix:
        """Return (U, 0, W), where the Stokes drift is (U A², 0, W ∂A²/∂x)."""
        packet = Packet(self._depth, 1, None)
        u, v, w = MeanFields(packet.kinematics, mean).stokes_drift(2)
        return sp.ImmutableMatrix(
            [_per_square(packet, u), _per_square(packet, v), _per_square(packet, w, is_slope=True)]
        )


def _per_square(packet: Packet, field: Field, is_slope: bool = False) -> sp.Expr:
    """Return the c for which the field of a real envelope is c A², or c ∂A²/∂x."""
    A, B = map(packet.express, packet.envelope)
    real = packet.express(field).xreplace({B: sp.S.Zero})
    shape = (A**2).diff(x) if is_slope else A**2
    coefficient = collected((real.doit() if real.has(sp.Derivative) else real) / shape)
    assert not coefficient.has(A), f"{real} is not a multiple of {shape}"
    return coefficient


forcing = cache(Forcing)


class Balance(NamedTuple):
    """The answer to A² = cos χ, with χ = kx (x − c_g t) + ky y, where the profile has slope D."""

    potential: sp.Expr  # Φ in φ = Φ P(z) sin χ
    divisor: sp.Expr  # vanishes where a free wave keeps pace with the group
    set_down: sp.Expr  # η, in terms of A² and of the return flow u at z = 0


D, square, u = sp.symbols("D square u", real=True)


@cache
def balance(theory: str) -> Balance:
    """Solve the two mean surface conditions. The rigid lid leaves ∂φ/∂t out of the dynamic one."""
    Phi = sp.Dummy()
    chi = kx * (x - c_g * t) + ky * y
    unsteady = -c_g * u if theory == "complete" else 0  # ∂φ/∂t, since the flow travels at c_g
    set_down = -(unsteady + b * square) / g
    phi = Phi * sp.sin(chi)
    eta = set_down.xreplace({square: sp.cos(chi), u: phi.diff(x)})
    kinematic = sp.expand((eta.diff(t) - D * phi + Q * sp.cos(chi).diff(x)) / sp.sin(chi))
    divisor = -kinematic.coeff(Phi)
    return Balance(sp.factor_terms(kinematic.subs(Phi, 0)) / divisor, divisor, set_down)


class Response:
    """The return flow under one Fourier component of A², whose wavevector has length K.

    With `shallow`, the component is taken to be long beside the depth, though the waves are not.
    """

    def __init__(self, deep: bool, theory: str, shallow: bool) -> None:
        self.forcing = forcing(deep)
        mode = self.forcing.mode
        self.profile, slope = mode.profile.subs(k, K), mode.slope.subs(k, K)
        self.profile_slope = self.profile.diff(z)
        if shallow:
            self.profile = self.profile.subs(K, 0)
            self.profile_slope = self.profile_slope.diff(K, 2).subs(K, 0) * K**2 / 2
            slope = self.profile_slope.subs(z, 0)
        self.potential, self.divisor, self.set_down = (e.subs(D, slope) for e in balance(theory))

    @cached_property
    def velocity(self) -> sp.ImmutableMatrix:
        """The gradient of φ, with x measured from the centre of the group."""
        chi, Phi = kx * x + ky * y, self.potential
        along = [Phi * self.profile * sp.sin(chi).diff(axis) for axis in (x, y)]
        return sp.ImmutableMatrix([*along, Phi * self.profile_slope * sp.sin(chi)])


response = cache(Response)
