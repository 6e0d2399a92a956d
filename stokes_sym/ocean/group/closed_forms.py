"""The Fourier integrals of a Gaussian group that can be done in closed form.

Each is in units of the group's length, with A² = exp(−x² − δ²y²), for a response of unit strength.
"""

import math

import numpy as np

from stokes_sym.ocean.group.envelopes import Array

_ROOT_PI = math.sqrt(math.pi)


def deep_plane(x: Array, z: Array) -> dict[str, Array]:
    """Return φ (as p) and its gradient for Φ = 1 and P = exp(kx z), by the Faddeeva function."""
    from scipy.special import wofz

    zeta = x - 1j * z
    w = wofz(zeta)
    slope = 2j / _ROOT_PI - 2 * zeta * w
    return {"p": w.imag, "u": slope.imag, "v": np.zeros(zeta.shape), "w": -slope.real}


def deep_round(x: Array) -> Array:
    """Return φ at y = z = 0 for Φ = kx/K and δ = 1."""
    from scipy.special import i0e, i1e

    return np.asarray(_ROOT_PI / 2 * x * (i0e(x**2 / 2) - i1e(x**2 / 2)))


def shallow(x: Array, delta: float) -> Array:
    """Return φ at y = 0 for Φ = kx/K² and P = 1. It is √π/2 times the paper's C_SRF."""
    from scipy.special import dawsn, erf, erfcx

    if delta == 0:
        return np.asarray(_ROOT_PI / 2 * erf(x))
    if delta == 1:
        return np.asarray(-np.expm1(-(x**2)) / (2 * x))
    r = math.sqrt(abs((1 - delta) * (1 + delta)))
    scale, f = (_ROOT_PI / 2, erfcx) if delta < 1 else (1.0, dawsn)
    b = np.abs(x) / r
    return np.asarray(np.sign(x) * scale * (f(b * delta) - np.exp(-(x**2)) * f(b)) / r)
