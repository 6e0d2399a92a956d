"""Formulas that the package derives, in the paper's names. Nothing is derived until it is used."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any


def described(function: Callable[..., Any], text: str) -> Callable[..., Any]:
    function.__doc__ = text
    return function


@cache
def _packet(deep: bool, uniform: bool, modulation: int = 0) -> Any:
    from stokes_sym.waves.packet.wave import wave_packet

    return wave_packet("inf" if deep else "d", modulation, "a" if uniform else None)


def _wave(quantity: str, order: int, deep: bool, uniform: bool) -> Callable[[], Any]:
    def derived() -> Any:
        from sympy import S
        from sympy.core.function import AppliedUndef

        from stokes_sym.flows.derive import derive

        term = derive(_packet(deep, uniform), quantity, max(order, 1))[order]
        return term.xreplace({f: S.Zero for f in term.atoms(AppliedUndef) if f.name == "B"})

    return described(derived, f"The derived {quantity.replace('_', ' ')} of the linear packet.")


def _dispersion(n: int, deep: bool) -> Callable[[], Any]:
    def derived() -> Any:
        from stokes_sym.waves.packet.modulation import linear_mode

        return math.factorial(n) * linear_mode(deep).frequency(n)

    return described(derived, f"Derivative {n} of the frequency by k, from the derived packet.")


@cache
def _formulas(deep: bool, theory: str, shallow: bool) -> Any:
    from stokes_sym.ocean.group.derivation import response
    from stokes_sym.ocean.group.formulas import formulas

    return formulas(response(deep, theory, shallow), "", is_plane=False, is_gaussian=True)


def _group(name: str, deep: bool, theory: str, shallow: bool = False) -> Callable[[], Any]:
    def derived() -> Any:
        return _formulas(deep, theory, shallow)[name].total

    limit = ", in the shallow limit" * shallow
    return described(derived, f"The derived {name.replace('_', ' ')}, {theory} theory{limit}.")


def gaussian_transform() -> Any:
    """Return the Fourier transform of A^2 that the package uses, for a Gaussian of finite width."""
    from stokes_sym.ocean.group.envelopes import gaussian_spectrum

    return gaussian_spectrum(False)


def derived(deep: bool, uniform: bool = False) -> dict[str, Any]:
    """Return the names for a real envelope A(x, y, t), or for a uniform amplitude a."""
    names: dict[str, Any] = {
        "h": "d",
        "theta": "k*x - omega*t",
        "mean(f)": "omega/(2*pi)*integral(f, t, 0, 2*pi/omega)",
        "eta": _wave("elevation", 1, deep, uniform),
        "phi": _wave("potential", 1, deep, uniform),
        "u1": _wave("velocity", 1, deep, uniform),
        "frequency": _wave("frequency", 0, deep, uniform),
        "uSD": _wave("stokes_drift", 2, deep, uniform),
        "QST": _wave("transport", 2, deep, uniform),
        "cg": _dispersion(1, deep),
        "gamma": _dispersion(2, deep),
        "Q": _group("transport_coefficient", deep, "complete"),
        "forcing": _group("forcing_coefficient", deep, "complete"),
        "dFD": "forcing/Q - 1",
    }
    for suffix, theory in (("", "complete"), ("_lid", "rigid-lid")):
        names[f"mode{suffix}"] = _group("return_flow_response", deep, theory)
        for limit in ("",) if deep else ("", "_shallow"):
            for name, formula in (("du", "return_flow"), ("ddx", "return_displacement")):
                integrand = _group(f"{formula}_integrand", deep, theory, bool(limit))
                names[f"{name}{limit}{suffix}"] = integrand
    return names
