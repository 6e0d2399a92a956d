"""Variances over direction that are not negative and have a given first moment."""

import numpy as np
from scipy.optimize import brentq, root
from scipy.special import softmax

from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Complexes, Floats

_STEP = 5.0  # degrees
_LONG_CRESTED = 1 - 1e-12


def from_moments(moments: Complexes) -> tuple[Floats, Floats]:
    """Return directions and their shares of the variance, both in the shape (freq, directions).

    The shares are cos²ˢ(θ/2) about each band's mean direction, with s chosen to keep its moment.
    """
    mean = (270 - np.angle(moments, deg=True)) % 360
    if np.all(np.abs(moments) >= _LONG_CRESTED):
        return mean[:, None], np.ones((len(mean), 1))
    circle = np.arange(0, 360, _STEP)
    nearest = np.round(mean / _STEP)
    shares = [
        np.roll(_cosine_2s(abs(m), circle), int(n)) for m, n in zip(moments, nearest, strict=True)
    ]
    return (circle + (mean - nearest * _STEP)[:, None]) % 360, np.array(shares)


def cosine_power(mean: float, power: float) -> tuple[Floats, Floats]:
    """Return directions over a half circle about the mean, and their shares for cosⁿ."""
    offsets = np.arange(_STEP / 2 - 90, 90, _STEP)
    return mean + offsets, softmax(power * np.log(np.cos(np.radians(offsets))))


def _cosine_2s(r1: float, circle: Floats) -> Floats:
    angle = np.radians(circle)
    logarithm = 2 * np.log(np.abs(np.cos(angle / 2)))

    def excess(s: float) -> float:
        return float(softmax(s * logarithm) @ np.cos(angle)) - min(r1, _LONG_CRESTED)

    s = brentq(excess, 0, 1e6, xtol=1e-14) if excess(0) < 0 else 0.0
    return np.asarray(softmax(s * logarithm))


def without_negatives(variance: Floats, direction: Floats) -> tuple[Floats, bool]:
    """Empty the negative bins of one band, keeping its variance. Say if its moment is kept too.

    The other bins are weighted by exp(λ·e), for the direction of travel e, which is the least
    change of their relative entropy that restores the moment.
    """
    total, positive = variance.sum(), variance > 0
    result = np.zeros_like(variance)
    if total <= 0:
        return result, False
    heading = bins.travel(direction)
    parts = np.stack([heading.real, heading.imag])
    moment, logarithm, parts = (
        parts @ variance / total,
        np.log(variance[positive]),
        parts[:, positive],
    )
    solution = root(
        lambda λ: parts @ softmax(logarithm + λ @ parts) - moment, [0.0, 0.0], method="lm"
    )
    is_kept = bool(np.abs(solution.fun).max() < 1e-8)
    result[positive] = total * softmax(logarithm + (solution.x @ parts if is_kept else 0))
    return result, is_kept
