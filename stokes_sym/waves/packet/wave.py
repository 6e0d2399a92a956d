"""A linear wave packet with a slowly varying envelope, and its drift at second order."""

from collections.abc import Callable

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.quantities import (
    FLOW_QUANTITIES,
    MEANINGS,
    WATER_MEANINGS,
    Notation,
    Quantity,
)
from stokes_sym.flows.table import FlowTable, exact_depth
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.geometry.vectors import Vector
from stokes_sym.limits import MAX_MODULATION, checked_order
from stokes_sym.means.accelerations import local_acceleration
from stokes_sym.output.formula import Term
from stokes_sym.reading.expressions import exact
from stokes_sym.waves.packet.numerics import PacketNumerics
from stokes_sym.waves.packet.solution import Packet
from stokes_sym.waves.s_coordinates.means import on_levels_of, with_column_means

CARRIER_MEANINGS = {
    "k": "wavenumber of the carrier (rad/m)",
    "omega": "linear frequency of the carrier (rad/s)",
    **WATER_MEANINGS,
}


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

    Returns
    -------
    Flow

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.wave_packet(modulation=0), "transport")[2][0]
    omega*(A(x, y, t)**2 + B(x, y, t)**2)/2
    """
    modulation = checked_order(modulation, MAX_MODULATION, "modulation", least=0)
    initial = None if envelope is None else _checked_envelope(envelope)
    return flow_of(_table, exact_depth(depth), modulation, initial, isinstance(envelope, str))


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


def _table(depth: sp.Expr, modulation: int, initial: sp.Expr | None, is_text: bool) -> FlowTable:
    packet = Packet(depth, modulation, initial, is_text)
    flow, ring, zero = packet.kinematics, packet.ring, sp.S.Zero
    x, z, t, g, rho = (packet.symbols[name] for name in ("x", "z", "t", "g", "rho"))

    def linear(name: str, at_rest: Term, field: Callable[[], Field | Vector]) -> Quantity:
        def term(n: int) -> Term:
            if n > 1:
                raise InputError(
                    f"the {name} of a packet is derived to order 1 only: past that the return flow "
                    "enters, which is not local. Ask for order 1, or for the return flow of a wave "
                    "group"
                )
            return flow.term(field()) if n else at_rest

        return Quantity((FLOW_QUANTITIES | ACCELERATIONS)[name], LazySeries(term))

    def evolution(part: int, words: str) -> Quantity:
        title, letter = f"Evolution of the envelope's {words} part", "AB"[part]
        return Quantity(
            Notation(title, f"d{letter}_dt", rf"\partial_t {letter}", "m/s", "column"),
            # Nonlinearity reaches the envelope at order 3, so order 2 is truly zero.
            LazySeries(lambda n: flow.term(packet.envelope[part].diff("t")) if n == 1 else zero),
        )

    parts: dict[str, tuple[Term, Callable[[], Field | Vector]]] = {
        "velocity": (sp.ImmutableMatrix.zeros(3, 1), lambda: flow.velocity(1)),
        "potential": (zero, lambda: packet.potential),
        "elevation": (zero, lambda: packet.elevation),
        "pressure": (-rho * g * z, lambda: packet.potential.diff("t") * ring(-rho)),
        "frequency": (sp.sqrt(g * packet.carrier(packet.mode.slope)), lambda: ring.zero),
    }
    # The two accelerations differ only from order 2 on.
    rate = sp.ImmutableMatrix.zeros(3, 1), lambda: local_acceleration(flow)(1)
    own = {
        name: linear(name, *part)
        for name, part in (parts | dict.fromkeys(ACCELERATIONS, rate)).items()
    }
    names = {*packet.symbols, *(s.name for s in (packet.initial or zero).free_symbols)}
    abbreviations = {"theta": packet.theta}
    envelope = "Time derivatives of A and B are eliminated by their evolution equation."
    if packet.initial is not None:
        abbreviations["X"] = x - packet.group_velocity * t
        envelope = (
            f"At t = 0, A + iB = {packet.initial}. The result holds while the packet travels a "
            "few of its own lengths."
        )
    kept = f"{modulation} slow derivative{'s' * (modulation != 1)}"
    table = tabulate(
        flow,
        own | {"evolution": evolution(0, "real"), "evolution_imaginary": evolution(1, "imaginary")},
        means=("stokes_drift", "divergence", "transport", "pumping"),
        depth=depth,
        names=names,
        numerics=PacketNumerics(names, packet),
        title="Wave packet in " + ("deep water" if depth == sp.oo else f"water of depth {depth}"),
        notes=(
            f"The surface is A cos(k x - omega t) - B sin(k x - omega t), kept to {kept}.",
            envelope,
        ),
        meanings=MEANINGS | CARRIER_MEANINGS,
        abbreviations={name: e for name, e in abbreviations.items() if name not in names},
        max_order=2,
        why_no_higher="A higher order would need the return flow and the bound waves of the packet",
    )
    # The fluxes need the return flow.
    return with_column_means(table, on_levels_of(table, ["energy"]))
