"""The exact values of the equatorially trapped wave. Each function returns a list of components."""

from collections.abc import Callable
from functools import partial

import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.waves.gerstner.arithmetic import Array
from stokes_sym.waves.gerstner.state import PARAMETERS, Wave
from stokes_sym.waves.gerstner.theory import c, e, f, k, on_surface, q, r_s, t, theory, theta

_MOST_ITERATIONS = 2000


def check_under_trough(wave: Wave) -> None:
    wave.check_under("z", on_surface(theory().height(-1)), "the trough")


def _drift(wave: Wave) -> Array:
    integrand = wave.numbers.function(theory().drift_density / c, (e, theta))
    return wave["c"] * wave.numbers.level_mean(integrand, wave["k"] * (wave["z"] - wave["f"]))


def stokes_drift(wave: Wave) -> list[Array]:
    """The wave is symmetric about its crests and moves nothing northward: only x has a drift."""
    check_under_trough(wave)
    return [_drift(wave), wave.numbers.constant(0), wave.numbers.constant(0)]


def lagrangian_mean(wave: Wave) -> list[Array]:
    if "z" in wave.values:
        check_under_trough(wave)
    return [wave(component) for component in theory().lagrangian_mean]


def eulerian_mean(wave: Wave) -> list[Array]:
    return [uL - uS for uL, uS in zip(lagrangian_mean(wave), stokes_drift(wave), strict=True)]


def reversal_current(wave: Wave) -> list[Array]:
    """The c0 at which uE = −c0 − uS vanishes. uS hardly depends on c0, so iteration converges."""
    given = {name: wave[name] for name in (*PARAMETERS, "z")}
    c0, tolerance = wave.numbers.constant(0), wave.numbers.constant(2) ** (8 - wave.numbers.bits)
    for _ in range(_MOST_ITERATIONS):
        trial = Wave(given | {"c0": c0}, wave.numbers)
        trial.check()
        c0, before = -_drift(trial), c0
        if (abs(c0 - before) <= tolerance * abs(c0) * (1 - wave["k"] * wave["z"])).all():
            check_under_trough(trial)
            return [c0]
    raise ConvergenceError("the search for the current did not settle; lower Omega")


def band_edge(wave: Wave) -> list[Array]:
    return [wave["band_edge"]]


def _phase(wave: Wave, steepness: Array) -> Array:
    """Return theta of the particle at x and t on orbits of this steepness: Kepler's equation."""
    x = theory().position[0].subs(q, theta / k + c * t)
    mismatch = sp.expand(k * x)
    turn = wave.numbers.constant(2 * wave.numbers.pi)
    mean = wave["k"] * wave["x"] - wave(mismatch.subs(theta, 0))
    mean = mean - turn * wave(sp.floor(theta), theta=mean / turn)

    def line(angle: Array) -> tuple[Array, Array]:
        local = {"theta": angle, "e": steepness}
        return wave(mismatch.subs(t, 0), **local) - mean, wave(theory().x_q, **local)

    return wave.numbers.root(line, mean - steepness, mean + steepness)


def _height(wave: Wave, label: str, steepness: str) -> Array:
    """Return the height, at x and t, of the sheet of particles with this label."""
    local = {"r": wave[label], "e": wave[steepness], "theta": _phase(wave, wave[steepness])}
    return wave(theory().position[2], **local)


def elevation(wave: Wave) -> list[Array]:
    return [_height(wave, "r_s", "e_s")]


def dry(wave: Wave) -> Array:
    (surface,) = elevation(wave)
    return wave["z"] > surface + (abs(surface) + 1 / wave["k"]) * wave.numbers.constant(1e-13)


def _particle(wave: Wave) -> Wave:
    """Return the wave at the particle that is at x, z and t, or at the surface below that."""
    K, z = wave["k"], np.minimum(wave["z"], elevation(wave)[0])

    def with_label(kr: Array) -> Wave:
        steepness = wave(theory().definitions[e], r=kr / K)
        return wave.at(r=kr / K, e=steepness, theta=_phase(wave, steepness))

    def line(kr: Array) -> tuple[Array, Array]:
        here = with_label(kr)
        return K * (here(theory().position[2]) - z), here(theory().jacobian) / here(theory().x_q)

    return with_label(wave.numbers.root(line, K * z - 1, np.minimum(K * z + 1, K * wave["r_s"])))


def _components(wave: Wave, formula: sp.Expr) -> list[Array]:
    return [wave(part) for part in (formula if formula.is_Matrix else [formula])]


def _at_point(name: str, wave: Wave) -> list[Array]:
    parts, nan = _components(_particle(wave), getattr(theory(), name)), wave.numbers.constant("nan")
    return [np.where(dry(wave), nan, part) for part in parts]


def _at_labels(name: str, wave: Wave) -> list[Array]:
    wave.check_under("r", r_s, "the label of the surface")
    return _components(wave, getattr(theory(), name))


def _check_layer(wave: Wave) -> None:
    wave.check_under("r_lower", r_s, "the label of the surface")


def layer_flux(wave: Wave) -> list[Array]:
    _check_layer(wave)
    thickness = elevation(wave)[0] - _height(wave, "r_lower", "e_lower")
    return [wave(theory().layer_flux, thickness=thickness)]


def _flux_under(side: int, wave: Wave) -> list[Array]:
    _check_layer(wave)
    return [wave(theory().flux_under(side))]


def _total_flux_under(side: int, wave: Wave) -> list[Array]:
    if wave.first(wave["c0"] != 0):
        raise InputError(
            "on a current the flux over the whole depth is infinite; set c0 = 0, or ask for the "
            "flux in a layer"
        )
    return [wave(theory().total_flux_under(side))]


def _plain(formula: Callable[[], sp.Expr], wave: Wave) -> list[Array]:
    return [wave(formula())]


SIDES = {"crest": 1, "trough": -1, "mean": 0}
# Formulas that need no root and no check, beyond those on the parameters.
PLAIN: dict[str, Callable[[], sp.Expr]] = {
    "phase_speed": lambda: c,
    "pattern_speed": lambda: theory().pattern_speed,
    "frequency": lambda: k * theory().pattern_speed,
    "decay": lambda: f,
    "surface_label": lambda: r_s,
    "crest_height": lambda: on_surface(theory().height(1)),
    "trough_height": lambda: on_surface(theory().height(-1)),
    "euler_conditions": lambda: sp.Add(*map(sp.Abs, theory().paths.euler_conditions)),
}
_SOLVED = (stokes_drift, lagrangian_mean, eulerian_mean, elevation, layer_flux)
EXACT: dict[str, Callable[[Wave], list[Array]]] = {
    **{function.__name__: function for function in (*_SOLVED, reversal_current, band_edge)},
    **{name: partial(_plain, formula) for name, formula in PLAIN.items()},
    **{name: partial(_at_point, name) for name in ("pressure", "jacobian", "vorticity")},
    "velocity": partial(_at_point, "particle_velocity"),
    **{name: partial(_at_labels, name) for name in ("position", "particle_velocity")},
    **{f"layer_flux_{name}": partial(_flux_under, side) for name, side in SIDES.items()},
    **{f"total_flux_{name}": partial(_total_flux_under, side) for name, side in SIDES.items()},
}
