"""What the package derives for this wave, under the paper's names."""

from collections.abc import Callable
from functools import cache
from typing import Any

from stokes_sym.papers import Operator

_NODES = 200


def _derived(meaning: str, formula: Callable[[Any], Any]) -> Callable[[], Any]:
    def value() -> Any:
        from stokes_sym.waves.gerstner.theory import theory

        return formula(theory())

    value.__doc__ = meaning
    return value


def _gravity(theory: Any) -> Any:
    from stokes_sym.waves.gerstner.theory import g

    return g - theory.dispersion / theory.dispersion.diff(g)


@cache
def _wave() -> Any:
    from stokes_sym.waves.gerstner.wave import gerstner_wave

    return gerstner_wave()


def _evaluated(quantity: str, s: float, **values: Any) -> Any:
    from stokes_sym.flows.derive import evaluate

    return evaluate(_wave(), quantity, y=s, g=9.8, Omega=7.3e-5, R=6378e3, **values)


def _gauss(stop: float) -> tuple[Any, Any]:
    """Return the nodes and weights of a mean from 0 to `stop`."""
    nodes, weights = _legendre()
    return stop * (nodes + 1) / 2, weights / 2


@cache
def _legendre() -> Any:
    from scipy.special import roots_legendre

    return roots_legendre(_NODES)


def eulerian_mean(k: float, c0: float, r0: float, s: float, z0: float) -> float:
    """The package's exact Eulerian mean."""
    return float(_evaluated("eulerian_mean", s, k=k, c0=c0, r0=r0, z=z0)[0])


def stokes_drift(k: float, c0: float, r0: float, s: float, z0: float) -> float:
    """The package's exact Stokes drift."""
    return float(_evaluated("stokes_drift", s, k=k, c0=c0, r0=r0, z=z0)[0])


def time_mean(T: float, k: float, c0: float, r0: float, s: float, z0: float) -> float:
    """The mean of u at x = 0 and z = z0, from t = 0 to T."""
    t, weights = _gauss(T)
    return float(_evaluated("velocity", s, k=k, c0=c0, r0=r0, z=z0, t=t)[0] @ weights)


def flux_time_mean(T: float, k: float, c0: float, r0: float, s: float, r_lower: float) -> float:
    """The mean of the layer's flux at x = 0, from t = 0 to T."""
    t, weights = _gauss(T)
    return float(_evaluated("layer_flux", s, k=k, c0=c0, r0=r0, r_lower=r_lower, t=t) @ weights)


@cache
def level_mean(integrand: Any, d: Any) -> Any:
    """The mean over q of a function of e and theta, at the height where e exp(e cos theta) = d."""
    import numpy as np
    import sympy as sp
    from scipy.special import lambertw

    from stokes_sym.ledger.numeric import Computed

    e, theta = sp.symbols("e theta", real=True)
    others = sorted(integrand.free_symbols - {e, theta}, key=str)
    function = sp.lambdify([e, theta, *others], integrand, [np], docstring_limit=0)

    def compute(d: float, *values: float) -> float:
        angles, weights = _gauss(np.pi)
        steepness = d * np.exp(-lambertw(d * np.cos(angles)).real)
        return float(np.sum(function(steepness, angles, *values) * weights))

    return type("level_mean", (Computed,), {"compute": staticmethod(compute)})(d, *others)


_COMMON = {
    "gamma": "2*Omega*c0 + g",
    "f": _derived("the decay for which a pressure exists", lambda T: T.decay),
    "r_s": _derived(
        "the label on which the pressure is the atmosphere's", lambda T: T.surface_label
    ),
    "rs": "r_s",
    "e_s": "exp(k*(rs - f))",
    "e_lower": "exp(k*(r_lower - f))",
    "U": _derived("the speed of a point of constant phase", lambda T: T.pattern_speed),
    "P": _derived("the pressure above the atmosphere's", lambda T: T.pressure),
}
PHASE_SPEED = _derived(
    "the speed that keeps the surface pressure constant", lambda T: T.phase_speed
)

# For exact statements: c is free, and the dispersion relation gives g.
EXACT = _COMMON | {
    "g": _derived("by the derived dispersion relation", _gravity),
    "e": "exp(k*(r - f))",
    "theta": "k*(q - c*t)",
    "L": "2*pi/k",
    "X": _derived("the position (2.3)", lambda T: T.position),
    "V": _derived("the velocity of a particle", lambda T: T.particle_velocity),
    "J": _derived("the Jacobian", lambda T: T.jacobian),
    "uL": _derived("the mean velocity of a particle", lambda T: T.lagrangian_mean[0]),
}
POSITIVE = "k c rho"

_NUMERIC = _COMMON | {
    "g": "9.8",
    "Omega": "7.3e-5",
    "beta": "2*Omega/6378000",
    "rho": 1025,
    "k": "2*pi/L",
    "c": PHASE_SPEED,
    "d": "exp(k*(z0 - f))",
    "e_at(theta)": "d*exp(-lambertw(d*cos(theta)))",
    "e_min": "e_at(0)",
    "e_max": "e_at(pi)",
    "level_mean": Operator(level_mean),
    "avg(F)": "level_mean(F, d)",
    "stretch": "(1 - e^2)/(1 + e*cos(theta))",
    "uE": eulerian_mean,
    "US": stokes_drift,
    "uL": EXACT["uL"],
    "time_mean": time_mean,
    "flux_time_mean": flux_time_mean,
    "m_crest": _derived("the layer's flux under a crest", lambda T: T.flux_under(1)),
    "m_trough": _derived("the layer's flux under a trough", lambda T: T.flux_under(-1)),
    "m_mean": _derived("the layer's mean flux", lambda T: T.flux_under(0)),
    "excess": "exp(2*k*(r0 - c*beta*s^2/(2*gamma)))/(2*k) + c0*beta*s^2/(2*gamma)"
    " - exp(2*k*r0)/(2*k)",
}
EXAMPLE = _NUMERIC | {"L": 100, "r0": -20, "z0": -30, "r_lower": -40, "s": 0}
# For samples: any height under the trough, and any layer under the surface.
ANY = _NUMERIC | {"r0": "-m/k", "z0": "rs - e_s/k - drop/k", "r_lower": "rs - drop/k"}


def waves(least_c0: float, most_c0: float) -> dict[str, tuple[float, float]]:
    """Return the ranges to sample. The steepness is exp(-m), up to 0.95."""
    return {
        "L": (50, 400),
        "m": (0.05, 1.5),
        "s": (0, 4e5),
        "drop": (0, 2),
        "c0": (least_c0, most_c0),
    }
