"""The numbers that the paper gives for the packet of its Figures 1 and 2."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from stokes_sym.papers import ErrorOrder, Number, Sampled, corrected, definition, holds


@cache
def _packet() -> Any:
    from stokes_sym.waves.packet.wave import wave_packet

    return wave_packet(modulation=1, envelope="a*exp(-x^2/(2*ell^2))")


def _derived(quantity: str, order: int, mean: str = "solenoidal") -> Callable[[], Any]:
    def derived() -> Any:
        from stokes_sym.flows.derive import derive

        return derive(_packet(), quantity, max(order, 1), mean)[order]

    kind = f", {mean} mean" if order == 2 else ""
    derived.__doc__ = f"The derived {quantity.replace('_', ' ')} of the packet{kind}."
    return derived


def _group_velocity() -> Any:
    """Return the speed of the envelope, from its derived evolution equation."""
    from stokes_sym.waves.packet.modulation import linear_mode

    return linear_mode(True).frequency(1)


def _return_flow(axis: int, name: str) -> Callable[..., float]:
    def component(k: float, a: float, ell: float, g: float, x: float) -> float:
        from stokes_sym.ocean.group import WaveGroup

        group = WaveGroup(wavelength=2 * math.pi / k, amplitude=a, length=ell, g=g)
        return float(group.return_flow(x)[axis])

    component.__doc__ = f"The {name} return flow at the surface, at t = 0."
    return component


_PACKET = {
    "g": 9.8,
    "k": "2*pi/100",
    "a": 1.27,
    "mu": 0.05,
    "ell": "1/(k*mu)",
    "x": 0,
    "z": 0,
    "t": 0,
    "omega": _derived("frequency", 0),
    "cg": _group_velocity,
    "u1": _derived("velocity", 1),
    "uS": _derived("stokes_drift", 2, "classical"),
    "usol": _derived("stokes_drift", 2),
    "uE": _return_flow(0, "horizontal"),
    "wE": _return_flow(2, "vertical"),
    "end": "8*ell/cg",
}
_RISE = "integral(uS.z, t, -end, 0)"
_AHEAD = _PACKET | {"x": "ell/2"}

CLAIMS = [
    holds("Figure 1", "The period", Number("2*pi/omega == 8", _PACKET), part="period"),
    holds(
        "Figure 1",
        "The group velocity",
        Number("cg == 6.24", _PACKET),
        part="group velocity",
        note="It needs g = 9.8; with 9.81 it is 6.25.",
    ),
    holds(
        "Figure 1",
        "The orbital speed and the slope",
        Number("u1.x == 1.0", _PACKET),
        Number("k*a == 0.08", _PACKET),
        part="amplitude",
    ),
    definition("Figure 1", "The modulation parameter", "mu == 1/(k*ell) == 0.05", part="mu"),
    holds(
        "Section 1",
        "The packet takes about a hundred seconds to pass",
        Number("2*ell/cg == 1.0e2", _PACKET),
        part="transit",
    ),
    holds(
        "Section 1",
        "Particles rise as the packet arrives, and sink back as it leaves",
        Sampled("subs(uS.z, t, -s) > 0 > subs(uS.z, t, s)", _PACKET, over={"s": (1, 200)}),
        Number(f"{_RISE} == -integral(uS.z, t, 0, end)", _PACKET, tolerance=1e-9),
        part="no net rise",
    ),
    corrected(
        "Section 1",
        "The vertical Stokes drift lifts the surface by 15.2 cm, not 4.8 cm",
        Number(f"100*{_RISE} == 4.8", _PACKET),
        [f"100*{_RISE} == 15.2", "100*integral(uS.z - usol.z, t, -end, 0) == 5.07"],
        part="rise",
        aliases="4.8cm",
        note="The figure given is near the rise by uS - usol, which is also the true mean rise, "
        "since the return flow cancels usol at the surface. No depth is stated; uS gives 4.8 cm "
        "at 9.2 m.",
    ),
    corrected(
        "Figure 2",
        "The Eulerian mean flow is negligible along the waves only: vertically it cancels usol",
        ErrorOrder("uS.z + wE == uS.z", _AHEAD, small="mu", order=1),
        ["uS.x + uE == uS.x", "wE == -usol.z"],
    ),
]
