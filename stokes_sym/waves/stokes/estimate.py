"""The error of a resummed wave: its distance from its neighbours, and from the equations."""

import math
from collections.abc import Sequence

import numpy as np

from stokes_sym.errors import ConvergenceError
from stokes_sym.waves.stokes.dimensional import AT_A_POINT, Wave
from stokes_sym.waves.stokes.resummed import Floats

_PHASES, _LEVELS = 48, 6  # at which an error is judged


@np.errstate(all="ignore")
def estimated_error(
    wave: Wave, others: Sequence[Wave], name: str, kind: str, x: Floats, z: Floats, t: Floats
) -> float:
    """Return the most by which the others differ, plus a multiple of the wave's own residual.

    Both are relative to the mean size at the same height. The error is judged over a wavelength, at
    some of the heights, and at the x and t where an error in the phase is largest.
    """
    k, shape = wave.k, wave.shape
    heights = np.unique(z[~np.isnan(z)]).clip(max(-shape.kh, -100) / k, shape.crest / k)
    if not heights.size:
        return 0.0
    heights = heights[np.unique(np.linspace(0, heights.size - 1, _LEVELS).astype(int))][:, None]
    far_x, far_t = (np.abs(v[np.isfinite(v)]).max(initial=0.0) for v in (x, t))
    # Phases crowd towards the crest, where the wave is sharpest.
    phases = np.pi * np.linspace(-1, 1, 2 * _PHASES + 1) ** 3
    worst = 0.0
    for time in {far_t, -far_t}:
        turns = np.rint((k * far_x - wave.omega * time) / (2 * np.pi))
        along = (phases + 2 * np.pi * turns + wave.omega * time) / k
        own, *rest = (
            _probed(each, wave, name, kind, along, heights, np.array(time), phases)
            for each in (wave, *others)
        )
        weights = np.gradient(phases) / (2 * np.pi)
        size = np.linalg.norm(own, axis=0) @ weights
        if name in ("lagrangian_mean", "velocity"):  # a current may cancel the wave's part
            still = wave._replace(current=0.0)
            part = "stokes_drift" if name == "lagrangian_mean" else name
            alone = _probed(still, wave, part, kind, phases / k, heights, np.zeros(()), phases)
            size = np.fmax(size, np.linalg.norm(alone, axis=0) @ weights)
        gaps = np.max([np.linalg.norm(other - own, axis=0).max(axis=-1) for other in rest], axis=0)
        worst = max(worst, np.where(gaps == 0, 0, np.nan_to_num(gaps / size, nan=1)).max())
    rounding = 2e-16 * (k * far_x + abs(wave.omega) * far_t)
    residual = _by_residual(name, shape.harmonics) * shape.residual()
    return float(np.nan_to_num(worst + residual + rounding, nan=1))


def _by_residual(name: str, harmonics: int) -> float:
    """Return a quantity's error for a unit residual: twice the most that sweeps of waves met."""
    if name.endswith("acceleration"):  # a derivative weights each harmonic by its number
        return max(60, 5 * harmonics)
    return 1 if name in ("frequency", "wavenumber") else 10


def _probed(
    wave: Wave, best: Wave, name: str, kind: str, x: Floats, z: Floats, t: Floats, phases: Floats
) -> Floats:
    """Return a quantity by component, height and phase. A dry point is lowered to the surface."""
    parts: Sequence[Floats]
    if name in AT_A_POINT:
        parts = wave.at(name, x, np.minimum(z, best.shape.elevation(phases) / best.k), t)
    else:
        try:
            parts = wave._replace(slack=math.inf).values(name, kind, x, z, t)
        except ConvergenceError:
            parts = [np.array(np.nan)]
    return np.stack([np.broadcast_to(part, (len(z), len(x))) for part in parts])
