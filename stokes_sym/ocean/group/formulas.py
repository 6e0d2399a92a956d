"""The formulas that a group evaluates, named and explained for export."""

import sympy as sp

from stokes_sym.algebra.ring import collected
from stokes_sym.ocean.group import derivation as d
from stokes_sym.ocean.group.envelopes import gaussian_spectrum
from stokes_sym.series import Series
from stokes_sym.waves.packet.modulation import z
from stokes_sym.waves.packet.wave import CARRIER_MEANINGS

_MEANINGS = CARRIER_MEANINGS | {
    "x": "distance ahead of the centre of the group (m)",
    "y": "distance across the group (m)",
    "z": "height above the mean level (m)",
    "kx": "wavenumber of a component of A^2, along x (rad/m)",
    "ky": "wavenumber of a component of A^2, along y (rad/m)",
    "amplitude": "height of the envelope A (m)",
    "length": "standard deviation of the Gaussian envelope along x (m)",
    "width": "standard deviation of the Gaussian envelope along y (m)",
    "window": "time counts from -window to window, in units of length/c_g",
}


def formulas(
    response: d.Response, heading: str, is_plane: bool, is_gaussian: bool
) -> dict[str, Series]:
    """Return the coefficients, the response to one component of A², and a Gaussian's integrands."""
    known = response.forcing.coefficients
    flat = {d.ky: 0, d.K: d.kx} if is_plane else {d.K: sp.sqrt(d.kx**2 + d.ky**2)}
    chi = d.kx * d.x + d.ky * d.y
    velocity = response.velocity
    surface = response.set_down.xreplace({d.square: sp.cos(chi), d.u: velocity[0].subs(z, 0)})
    strength = -response.potential * response.divisor / d.kx
    mode = "A^2 = cos(kx x), kx > 0" if is_plane else "A^2 = cos(kx x + ky y)"
    table = {
        "group_velocity": (known[d.c_g], "The group travels at this speed, c_g."),
        "transport_coefficient": (known[d.Q], "The Stokes transport is this times A^2."),
        "forcing_coefficient": (
            collected(strength.xreplace(known)),
            "The return flow is forced at z = 0 by this times d(A^2)/dx.",
        ),
        "stokes_drift_coefficient": (
            response.forcing.drift("solenoidal"),
            "Multiply x by A^2, and z by d(A^2)/dx, for the solenoidal Stokes drift.",
        ),
        "return_flow_response": (velocity, f"The return flow under {mode}."),
        "set_down_response": (surface, f"The mean surface under {mode}."),
    }
    if is_gaussian:
        table |= _integrands(response, surface, is_plane)
    return {
        name: Series(
            name,
            {0: term.xreplace(flat).xreplace(known)},
            title=f"{name.replace('_', ' ').capitalize()}: {heading}",
            notes=("k and omega must obey omega^2 = g k tanh(k h).", note),
            meanings=_MEANINGS,
            abbreviations={"K": flat[d.K]},
        )
        for name, (term, note) in table.items()
    }


def _integrands(
    response: d.Response, surface: sp.Expr, is_plane: bool
) -> dict[str, tuple[sp.Expr, str]]:
    window, length = sp.symbols("window length", positive=True)
    # The Gaussian is even, so the half kx < 0 repeats the other.
    weight = 2 * gaussian_spectrum(is_plane) / (2 * sp.pi) ** (1 if is_plane else 2)
    wave = sp.sin(d.kx * d.x + d.ky * d.y)
    change = sp.expand_trig(wave.subs(d.x, window * length) - wave.subs(d.x, -window * length))
    passed = response.potential * response.profile * change
    domain = "Integrate over kx > 0" + ("" if is_plane else " and all ky")
    note = f"{domain}, stopping short of any pole in kx."
    return {
        "return_flow_integrand": (response.velocity * weight, note),
        "set_down_integrand": (surface * weight, note),
        "return_displacement_integrand": (passed * weight / d.c_g, note),
    }
