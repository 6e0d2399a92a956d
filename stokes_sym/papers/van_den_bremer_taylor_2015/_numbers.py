"""Numbers that the package computes for a Gaussian group, and some integrals of the paper."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from stokes_sym.papers.van_den_bremer_taylor_2015._derived import described

_WAVE = "k, a, sigma, delta, d"


@cache
def _quiet_group() -> Any:
    from stokes_sym.ocean.group import WaveGroup

    class QuietGroup(WaveGroup):
        def _warn(self) -> None:
            """The paper's limits are taken far past real waves."""

    return QuietGroup


@cache
def group(
    k: float, a: float, sigma: float, delta: float, d: float, T: float, theory: str, shallow: bool
) -> Any:
    return _quiet_group()(
        wavelength=2 * math.pi / k,
        amplitude=a,
        length=sigma,
        width=sigma / delta if delta else None,
        depth=d,
        window=T,
        theory=theory,
        shallow=shallow,
    )


def _computed(method: str, theory: str, shallow: bool) -> Callable[..., float]:
    def computed(k: float, a: float, sigma: float, delta: float, d: float, *rest: float) -> float:
        T, *point = rest
        value = getattr(group(k, a, sigma, delta, d, T, theory, shallow), method)(*point)
        return float(value[0] if method == "return_flow" else value)

    limit = ", in the shallow limit" * shallow
    return described(computed, f"WaveGroup.{method}, {theory} theory{limit}.")


@cache
def wavenumber(d: float) -> float:
    """Return the wavenumber of a 10 s wave on this depth."""
    from stokes_sym.numerics import dispersion

    return float(dispersion.wavenumber(2 * math.pi / 10, d, 9.81))


def root(f: Callable[[float], float], start: float, stop: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(f, start, stop, xtol=1e-12))


def depth_of(
    k: float, a: float, sigma: float, delta: float, d: float, y: float, dx: float
) -> float:
    """Return the z at which the Stokes displacement is dx."""
    forward = group(k, a, sigma, delta, d, math.inf, "complete", False).stokes_displacement
    return root(lambda z: forward(y, z) - dx, -min(d, 20 / k), 0)


def width_of(k: float, a: float, sigma: float, delta: float, d: float, dx: float) -> float:
    """Return the y at which the Stokes displacement of the surface is dx."""
    forward = group(k, a, sigma, delta, d, math.inf, "complete", False).stokes_displacement
    return root(lambda y: forward(y, 0) - dx, 0, 10 * sigma / delta)


def _critical(theory: str) -> Callable[..., float]:
    def critical(delta: float, T: float, level: float) -> float:
        def net(kd: float) -> float:
            waves = group(1, 0.1, 10, delta, kd, T, theory, True)
            z = level * kd
            return float(waves.stokes_displacement(0, z) + waves.return_displacement(0, z))

        return root(net, 0.1, 5)

    text = "The k d at which the net displacement vanishes at z = level d"
    return described(critical, f"{text}, in the shallow limit of the {theory} theory.")


@cache
def _rule(start: float, stop: float, count: int) -> tuple[Any, Any]:
    from scipy.special import roots_legendre

    nodes, weights = roots_legendre(count)
    return start + (stop - start) * (nodes + 1) / 2, weights * (stop - start) / 2


def _constant(delta: float, power: int) -> float:
    """Writing 1/K or 1/K^2 as an integral of exp(-K^2 s^2) makes the other three elementary."""
    import numpy as np

    log_s, weights = _rule(-20, 40, 600)
    s = np.exp(log_s)
    p, q = 1 + 4 * s**2, 1 + 4 * (delta * s) ** 2
    return float(weights @ (s**power * 40 * np.exp(-100 / p) / np.sqrt(p**3 * q)))


def deep_constant(delta: float) -> float:
    """Return the integral (59), corrected, over |xh| < 10."""
    return _constant(delta, 1) / math.pi


def shallow_constant(delta: float) -> float:
    """Return the integral (65) over |xh| < 10."""
    return _constant(delta, 2) * 2 / math.sqrt(math.pi)


def plane_sources(x: float, y: float) -> float:
    """Return the integral over all s and r of s exp(-s^2 - r^2) (x + s)/((x + s)^2 + (y + r)^2)."""
    import numpy as np

    (radius, dr), (angle, da) = _rule(0, 10, 80), _rule(0, 2 * np.pi, 80)
    s, r = np.outer(radius, np.cos(angle)) - x, np.outer(radius, np.sin(angle)) - y
    return float(dr @ (s * np.exp(-(s**2) - r**2) * np.cos(angle)) @ da)


def source_pairs(x: float, y: float, z: float) -> float:
    """Return the integral over s > 0 and all r of s exp(-s^2 - r^2) times the bracket of (B4)."""
    import numpy as np

    (s, ds), (r, dr) = _rule(0, 6, 100), _rule(-6, 6, 200)
    s = s[:, None]
    source, sink = (dx / (dx**2 + (y - r) ** 2 + z**2) ** 1.5 for dx in (x - s, x + s))
    return float(ds @ (s * np.exp(-(s**2) - r**2) * (source - sink)) @ dr)


def _names() -> dict[str, Any]:
    names: dict[str, Any] = {
        "depth_of": depth_of,
        "width_of": width_of,
        "z_where(y, dx)": f"depth_of({_WAVE}, y, dx)",
        "y_where(dx)": f"width_of({_WAVE}, dx)",
        "critical_kd": _critical("complete"),
        "critical_kd_lid": _critical("rigid-lid"),
        "C_DRF": deep_constant,
        "C_SRF": shallow_constant,
        "plane_sources": plane_sources,
        "source_pairs": source_pairs,
    }
    quantities = (
        ("uRF", "return_flow", "x, y, z", "inf, x, y, z"),
        ("eta2", "set_down", "x, y", "inf, x, y"),
        ("dxSD", "stokes_displacement", "y, z", "inf, y, z"),
        ("dxRF", "return_displacement", "y, z, T", "T, y, z"),
        ("zT", "transition_depth", "T", "T, 0"),
        ("yT", "transition_width", "T", "T, 0"),
    )
    for suffix, theory in (("", "complete"), ("_lid", "rigid-lid")):
        for limit in ("", "_shallow"):
            for name, method, parameters, arguments in quantities:
                function = f"{method}{limit}{suffix}"
                names[function] = _computed(method, theory, bool(limit))
                names[f"{name}{limit}{suffix}({parameters})"] = f"{function}({_WAVE}, {arguments})"
    return names


NUMBERS = _names()
