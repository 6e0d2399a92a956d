"""The linear wave under a slowly varying envelope."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.complex_parts import is_declared_complex, may_be_complex
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import collected
from stokes_sym.errors import InputError
from stokes_sym.geometry import vectors
from stokes_sym.geometry.vectors import Vector
from stokes_sym.numerics.waves import SCALES
from stokes_sym.waves.packet import modulation as slow
from stokes_sym.waves.packet.means import PacketKinematics
from stokes_sym.waves.packet.modulation import Envelope, EvolvingRing

_MOVING = sp.Symbol("_moving", real=True)  # x - c_g t, kept whole while a result is collected


class Packet:
    """Each Fourier component of the envelope is a linear wave, so with 𝒜 = A + iB

    φ = Re[−i F(K, z) 𝒜 exp(iθ)]        and        ∂𝒜/∂t = −i [ω(K) − ω] 𝒜.
    """

    def __init__(
        self, depth: sp.Expr, modulation: int, initial: sp.Expr | None, is_text: bool = False
    ) -> None:
        self.depth, self.modulation = depth, modulation
        self.symbols = _symbols(depth, sp.S.Zero if initial is None or is_text else initial)
        self.initial = None if initial is None else self._in_carrier(self._own(initial))
        self.mode = slow.linear_mode(depth == sp.oo)
        x, t, k, omega = (self.symbols[name] for name in ("x", "t", "k", "omega"))
        self.theta = k * x - omega * t
        self.group_velocity = self.carrier(self.mode.frequency(1))
        powers_of_t = 0 if initial is None else modulation
        self.ring: EvolvingRing = EvolvingRing(modulation, "AB", spare=powers_of_t)
        self.averager = Averager(self.ring)
        self._cos, self._sin = self.ring(sp.cos(self.theta)), self.ring(sp.sin(self.theta))
        # Every frequency is a multiple of ω, which is positive.
        self.kinematics = PacketKinematics(
            self.averager, self.velocity, express=self.express, can_resonate=False
        )

    def carrier(self, expression: sp.Expr) -> sp.Expr:
        """Return a formula of the linear mode in this packet's own symbols and depth."""
        own = {symbol: self.symbols[symbol.name] for symbol in (slow.k, slow.omega, slow.z)}
        return expression.xreplace(own | {slow.h: self._own(self.depth)})

    @cached_property
    def envelope(self) -> Envelope:
        """𝒜, whose law of evolution the ring knows from here on."""
        return self._unspecified() if self.initial is None else self._dispersing()

    @cached_property
    def elevation(self) -> Field:
        return self._real_part(self.envelope)

    @cached_property
    def potential(self) -> Field:
        amplitude = self._applied(self.mode.potential, self.envelope, self.modulation)
        return self._real_part(amplitude.over_i())

    def velocity(self, n: int) -> Vector:
        return vectors.gradient(self.potential if n == 1 else self.ring.zero).map(self.ring.tidy)

    def express(self, field: Field) -> sp.Expr:
        expression = self.ring.express(field)
        return expression if self.initial is None else self._explicit(expression)

    def _real_part(self, amplitude: Envelope) -> Field:
        return self.ring.total([amplitude.re * self._cos, -amplitude.im * self._sin])

    def _applied(self, taylor: Callable[[int], sp.Expr], A: Envelope, most: int) -> Envelope:
        coefficients = [self.ring(self.carrier(taylor(n))) for n in range(most + 1)]
        return slow.applied(coefficients, self.ring(self.symbols["k"]), A)

    def _change(self, A: Envelope, most: int) -> Envelope:
        """Return ∂𝒜/∂t."""
        return self._applied(lambda n: self.mode.frequency(n) if n else sp.S.Zero, A, most).over_i()

    def _function(self, name: str, variables: str) -> sp.Expr:
        return sp.Function(name, real=True)(*(self.symbols[v] for v in variables))

    def _set_time_derivative(self, function: sp.Expr, change: Field) -> None:
        self.ring.laws[function.xreplace({s: self.ring.admit(s) for s in function.args})] = change

    def _unspecified(self) -> Envelope:
        functions = [self._function(name, "xyt") for name in "AB"]
        A = Envelope(*map(self.ring, functions))
        for function, change in zip(functions, self._change(A, self.modulation), strict=True):
            self._set_time_derivative(function, change)
        return A

    def _dispersing(self) -> Envelope:
        """Return 𝒜 = Σ (tD)ⁿ/n! 𝒜₀(x − c_g t, y), where D is ∂t + c_g ∂x.

        D holds two slow derivatives or more, and t, a transit time, counts as minus one.
        """
        ring, speed = self.ring, self.ring(self.group_velocity)
        parts = {"A": ring.zero, "B": ring.zero}
        for function in self._initial_parts:
            part = parts[function.name] = ring(function)
            self._set_time_derivative(function, -speed * part.diff("x"))
        clock = self._function("_time", "t")
        self._set_time_derivative(clock, ring.smallness(1))
        terms = [Envelope(*parts.values())]
        for n in range(1, self.modulation + 1):
            A = terms[-1].times(ring(clock) * ring.smallness(-1) * Fraction(1, n))
            terms.append(
                slow.total([self._change(A, self.modulation + 1), A.diff("x").times(speed)])
            )
        return slow.total(terms)

    @cached_property
    def _initial_parts(self) -> dict[sp.Expr, sp.Expr]:
        """The explicit real and imaginary parts, by the functions that stand for them."""
        assert self.initial is not None
        undeclared = (s for s in self.initial.free_symbols if not is_declared_complex(s))
        real = {s: sp.Dummy(real=True) for s in undeclared if not s.is_real}
        parts = [self.initial, sp.S.Zero]
        if may_be_complex(self.initial):
            back = {dummy: symbol for symbol, dummy in real.items()}
            parts = [part.xreplace(back) for part in self.initial.xreplace(real).as_real_imag()]
        variables = "xyt" if self.initial.has(self.symbols["y"]) else "xt"
        pairs = zip("AB", parts, strict=True)
        x = self.symbols["x"]
        return {self._function(n, variables): p.xreplace({x: _MOVING}) for n, p in pairs if p != 0}

    def _explicit(self, expression: sp.Expr) -> sp.Expr:
        x, t = self.symbols["x"], self.symbols["t"]
        known = {self._function("_time", "t"): t, **self._initial_parts}
        for derivative in expression.atoms(sp.Derivative):
            variables = [_MOVING if v == x else v for v in derivative.variables]
            known[derivative] = self._initial_parts[derivative.expr].diff(*variables)
        # The envelope's functions stay whole, or they would merge with the profiles in z.
        functions = set().union(*(value.atoms(sp.Function) for value in known.values()))
        names = {
            f: sp.Symbol(f"_f{n}", real=True) for n, f in enumerate(sorted(functions, key=str))
        }
        hidden = {unspecified: value.xreplace(names) for unspecified, value in known.items()}
        result = collected(expression.xreplace(hidden), (*self.ring.coordinates, _MOVING.name))
        result = result.xreplace({name: function for function, name in names.items()})
        return result.xreplace({_MOVING: x - self.group_velocity * t})

    def _own(self, expression: sp.Expr) -> sp.Expr:
        return expression.xreplace(
            {s: self.symbols.get(s.name, s) for s in expression.free_symbols}
        )

    def _in_carrier(self, envelope: sp.Expr) -> sp.Expr:
        """Write a wavelength or a period in k or omega, so that the two cannot disagree."""
        scales = {other: 2 * sp.pi / self.symbols[name] for other, name in SCALES.items()}
        return envelope.xreplace({s: scales.get(s.name, s) for s in envelope.free_symbols})


def _symbols(depth: sp.Expr, envelope: sp.Expr) -> dict[str, sp.Symbol]:
    """Return the packet's symbols by name. A user's own take the place of ours."""
    if taken := {symbol.name for symbol in depth.free_symbols} & {"omega", "g", "rho"}:
        raise InputError(f"the depth cannot hold {min(taken)}, a symbol of the wave; call it h")
    ours = (*sp.symbols("k omega g rho", positive=True), *sp.symbols("x y z t", real=True))
    return {s.name: s for s in (*ours, *depth.free_symbols, *envelope.free_symbols)}
