"""A linear wave packet with a slowly varying envelope, and its drift at second order."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring, collected
from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, exact_depth, flow_of
from stokes_sym.flows.model import Model, Request
from stokes_sym.flows.quantities import MEANINGS, Quantity
from stokes_sym.geometry import vectors
from stokes_sym.geometry.vectors import Vector
from stokes_sym.limits import MAX_MODULATION, checked_order
from stokes_sym.output.formula import Term
from stokes_sym.reading.expressions import exact
from stokes_sym.waves.given import SCALES
from stokes_sym.waves.packet import modulation as slow
from stokes_sym.waves.packet.means import PacketMeans
from stokes_sym.waves.packet.modulation import Envelope, EvolvingRing

CARRIER_MEANINGS = {
    "k": "wavenumber of the carrier (rad/m)",
    "omega": "linear frequency of the carrier (rad/s)",
    "h": "depth; the bed is at z = -h (m)",
    "g": "acceleration of gravity (m/s^2)",
    "rho": "density (kg/m^3)",
}
_NOTATION = {
    "divergence": Quantity(
        "Divergence of the Stokes drift", "div_uS", r"\nabla\cdot\boldsymbol{u}^{\mathrm{S}}"
    ),
    "evolution": Quantity("Evolution of the envelope's real part", "dA_dt", r"\partial_t A"),
    "evolution_imaginary": Quantity(
        "Evolution of the envelope's imaginary part", "dB_dt", r"\partial_t B"
    ),
}
_MOVING = sp.Symbol("_moving", real=True)  # x - c_g t, kept whole while a result is collected


def wave_packet(depth: object = sp.oo, modulation: int = 1, envelope: object = None) -> Flow:
    """Return the linear packet η = Re[(A + iB) exp(iθ)], with θ = kx − ωt and ω² = gk tanh kh.

    A and B vary slowly in x, y and t. Their time derivatives are the quantities "evolution" and
    "evolution_imaginary", by which they are eliminated from every result. The wave is of first
    order in steepness and its Stokes drift of second. The return flow, and so the Eulerian and
    Lagrangian means, is not local in the envelope: `WaveGroup` computes it.

    Parameters
    ----------
    depth
        inf, a symbol or its name such as "h", or a number of metres.
    modulation
        How many slow derivatives to keep. The relative error is of the next power of the bandwidth.
    envelope
        A + iB at t = 0, in x and y, as SymPy or text. Results then hold while the packet travels
        a few of its own lengths. Without it, A and B are unspecified.
    """
    modulation = checked_order(modulation, MAX_MODULATION, "modulation", least=0)
    initial = None if envelope is None else _checked_envelope(envelope)
    return flow_of(PacketModel(exact_depth(depth), modulation, initial, isinstance(envelope, str)))


def _checked_envelope(envelope: object) -> sp.Expr:
    initial = exact(envelope, "the envelope")
    if others := {symbol.name for symbol in initial.free_symbols} & {"z", "t"}:
        raise InputError(
            f"the envelope cannot hold {min(others)}; give it at the surface at t = 0, in x and y"
        )
    if initial.has(AppliedUndef):
        raise InputError("the envelope must be explicit; leave it out for an unspecified one")
    Ring()(initial)  # refuses what cannot be differentiated exactly
    return initial


class PacketModel(Model):
    """Each Fourier component of the envelope is a linear wave, so with 𝒜 = A + iB

    φ = Re[−i F(K, z) 𝒜 exp(iθ)]        and        ∂𝒜/∂t = −i [ω(K) − ω] 𝒜.
    """

    max_order = 2
    why_no_higher = "A higher order would need the return flow and the bound waves of the packet"
    mean_quantities = ("stokes_drift", "divergence", "transport", "pumping")

    def __init__(
        self, depth: sp.Expr, modulation: int, initial: sp.Expr | None, is_text: bool = False
    ) -> None:
        super().__init__()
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
        self.means = {kind: PacketMeans(self, kind) for kind in ("solenoidal", "classical")}
        self._describe()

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
        _refuse_second_order("velocity", n)
        return vectors.gradient(self.potential).map(self.ring.tidy)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        g, rho, z = (self.symbols[name] for name in ("g", "rho", "z"))
        frequency = sp.sqrt(g * self.carrier(self.mode.slope))
        zero, ring = sp.S.Zero, self.ring

        def evolution(part: int) -> Callable[[int], Term]:
            # Nonlinearity reaches the envelope at order 3, so order 2 is truly zero.
            return lambda n: self.express(self.envelope[part].diff("t")) if n == 1 else zero

        linear: dict[str, tuple[Term, Callable[[], Field | Vector]]] = {
            "velocity": (self.current, lambda: self.velocity(1)),
            "potential": (zero, lambda: self.potential),
            "elevation": (zero, lambda: self.elevation),
            "pressure": (-rho * g * z, lambda: self.potential.diff("t") * ring(-rho)),
            "frequency": (frequency, lambda: ring.zero),
        }
        own = {name: self._linear(name, *parts) for name, parts in linear.items()}
        return own | {"evolution": evolution(0), "evolution_imaginary": evolution(1)}

    def notation(self, quantity: str, kind: str) -> Quantity:
        return _NOTATION.get(quantity) or super().notation(quantity, kind)

    def names(self) -> set[str]:
        return set(self.symbols) | {s.name for s in (self.initial or sp.S.Zero).free_symbols}

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        return ()  # every frequency is a multiple of ω, which is positive

    def express(self, field: Field) -> sp.Expr:
        expression = self.ring.express(field)
        return expression if self.initial is None else self._explicit(expression)

    def evaluate(self, request: Request) -> Any:
        from stokes_sym.waves.packet.values import packet_values

        return packet_values(self, request)

    def _linear(
        self, name: str, at_rest: Term, field: Callable[[], Field | Vector]
    ) -> Callable[[int], Term]:
        def term(n: int) -> Term:
            _refuse_second_order(name, n)
            return self.term(field()) if n else at_rest

        return term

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

    def _lawful(self, function: sp.Expr, change: Field) -> None:
        self.ring.laws[function.xreplace({s: self.ring.admit(s) for s in function.args})] = change

    def _unspecified(self) -> Envelope:
        functions = [self._function(name, "xyt") for name in "AB"]
        A = Envelope(*map(self.ring, functions))
        for function, change in zip(functions, self._change(A, self.modulation), strict=True):
            self._lawful(function, change)
        return A

    def _dispersing(self) -> Envelope:
        """Return 𝒜 = Σ (tD)ⁿ/n! 𝒜₀(x − c_g t, y), where D is ∂t + c_g ∂x.

        D holds two slow derivatives or more, and t, a transit time, counts as minus one.
        """
        ring, speed = self.ring, self.ring(self.group_velocity)
        parts = {"A": ring.zero, "B": ring.zero}
        for function in self._initial_parts:
            part = parts[function.name] = ring(function)
            self._lawful(function, -speed * part.diff("x"))
        clock = self._function("_time", "t")
        self._lawful(clock, ring.smallness(1))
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
        real = {s: sp.Dummy(real=True) for s in self.initial.free_symbols if not s.is_real}
        parts = [self.initial, sp.S.Zero]
        if self.initial.has(sp.I):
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

    def _describe(self) -> None:
        deep = self.depth == sp.oo
        self.title = "Wave packet in " + ("deep water" if deep else f"water of depth {self.depth}")
        self.meanings = MEANINGS | CARRIER_MEANINGS
        abbreviations = {"theta": self.theta}
        kept = f"{self.modulation} slow derivative{'s' * (self.modulation != 1)}"
        if self.initial is None:
            envelope = "Time derivatives of A and B are eliminated by their evolution equation."
        else:
            abbreviations["X"] = self.symbols["x"] - self.group_velocity * self.symbols["t"]
            envelope = (
                f"At t = 0, A + iB = {self.initial}. The result holds while the packet travels a "
                "few of its own lengths."
            )
        self.abbreviations = {n: e for n, e in abbreviations.items() if n not in self.names()}
        self.notes = (
            f"The surface is A cos(k x - omega t) - B sin(k x - omega t), kept to {kept}.",
            envelope,
        )


def _refuse_second_order(name: str, n: int) -> None:
    if n > 1:
        raise InputError(
            f"the {name} of a packet is derived to order 1 only: past that the return flow enters, "
            "which is not local. Ask for order 1, or for the return flow of a wave group"
        )


def _symbols(depth: sp.Expr, envelope: sp.Expr) -> dict[str, sp.Symbol]:
    """Return the packet's symbols by name. A user's own take the place of ours."""
    if taken := {symbol.name for symbol in depth.free_symbols} & {"omega", "g", "rho"}:
        raise InputError(f"the depth cannot hold {min(taken)}, a symbol of the wave; call it h")
    ours = (*sp.symbols("k omega g rho", positive=True), *sp.symbols("x y z t", real=True))
    return {s.name: s for s in (*ours, *depth.free_symbols, *envelope.free_symbols)}
