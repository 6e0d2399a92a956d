"""Warnings for a sea outside second-order theory."""

import numpy as np

from stokes_sym.errors import warn
from stokes_sym.numerics.validity import steepness_doubts
from stokes_sym.ocean.sea.components import Components

_MOST_KAPPA = 1.0
_LONGER = 2.0  # a wave counts as long beside one of less than half its length


def warn_of_doubts(waves: Components, second_order: bool) -> None:
    if not len(waves):
        return
    doubts = _steepness(waves) + (_bandwidth(waves) if second_order else [])
    for doubt in doubts:
        warn(doubt)


def _steepness(waves: Components) -> list[str]:
    """Judge the regular wave of the same variance and mean wavenumber, and then each component."""
    a = np.abs(waves.amplitude)
    variance = (a / a.max()) ** 2
    mean_k = np.average(waves.k, weights=variance)
    whole = steepness_doubts(a.max() * np.sqrt(variance.sum()), mean_k, waves.depth)
    if whole and len(waves) > 1:
        return [f"Take the sea as one wave of its variance and mean length. {d}" for d in whole]
    # Ursell's number says nothing of a very long component of tiny height, so it is left out.
    return whole or steepness_doubts(a, waves.k, np.inf)


def _bandwidth(waves: Components) -> list[str]:
    """The expansion is not uniform in κ = k_short a_long, with a_long² summed over long waves."""
    waves = waves.taken(np.argsort(waves.k))
    longer = np.searchsorted(waves.k, waves.k / _LONGER, "right")
    kappa = waves.k * np.sqrt(np.append(0, np.cumsum(np.abs(waves.amplitude) ** 2))[longer])
    if kappa[-1] <= _MOST_KAPPA:
        return []
    frequency = waves.omega[np.argmax(kappa > _MOST_KAPPA)] / (2 * np.pi)
    return [
        f"Short waves ride on long ones too high for second-order theory: k_short * a_long is "
        f"{kappa[-1]:.3g}, over {_MOST_KAPPA:g}. The waves from {frequency:.3g} Hz up come out too "
        "strong near the surface, most of all in conventional theory. Cut the sea off below that."
    ]
