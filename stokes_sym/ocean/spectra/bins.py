"""The bins of a spectrum: their widths and directions, and the tail beyond the last."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

FILL = 1e15  # no density is this large, and the fill values 1e20 and 9.97e36 are
_ROUNDED_ZERO = 1e-6  # of a spectrum's peak
_TAIL_POWER = -5
_TAIL_PANELS, _TAIL_RATIO, _TAIL_ORDER = 12, 2.5, 8
_GAP_OF_A_SECTOR = 1.5  # times the next widest gap


def travel(direction: Floats) -> Any:
    """Return east + i north for waves that come from a compass direction in degrees."""
    # Whole right angles are taken out first, so that a wave from the west has no northward part.
    quarters, rest = np.divmod(270 - direction, 90)
    return np.array([1, 1j, -1, -1j])[(quarters % 4).astype(int)] * np.exp(1j * np.radians(rest))


def frequency_widths(frequency: Floats) -> Floats:
    """Return wavespectra's widths, for frequencies in any order. A single bin has width 1."""
    widths = np.ones(len(frequency))
    if len(frequency) > 1:
        order = np.argsort(frequency)
        widths[order] = np.gradient(frequency[order])
    return widths


def direction_widths(direction: Floats) -> Floats:
    """Return widths in degrees, for a circle or a sector in any order. A single bin has width 1."""
    distinct, place, repeats = np.unique(direction % 360, return_inverse=True, return_counts=True)
    if len(distinct) == 1:
        return np.full(len(direction), 1 / len(direction))
    after = np.diff(distinct, append=distinct[0] + 360)
    before = np.roll(after, 1)
    *_, second, widest = np.argsort(after)
    if after[widest] > _GAP_OF_A_SECTOR * after[second]:  # each end bin is as wide as its one gap
        first = (widest + 1) % len(distinct)
        after[widest], before[first] = before[widest], after[first]
    widths: Floats = ((before + after) / 2 / repeats)[place]  # 0° and 360° share a bin
    return widths


def tail_bins(frequency: Floats) -> tuple[Floats, Floats]:
    """Return the frequencies and weights that integrate an f⁻⁵ tail of the highest bin's density.

    The tail starts at that bin's upper edge. Gauss panels in edge/f reach infinite frequency.
    """
    last = int(np.argmax(frequency))
    edge = frequency[last] + frequency_widths(frequency)[last] / 2
    ends = np.append(_TAIL_RATIO ** -np.arange(_TAIL_PANELS), 0)
    nodes, weights = np.polynomial.legendre.leggauss(_TAIL_ORDER)
    half = -np.diff(ends)[:, None] / 2
    f = edge / (ends[1:, None] + half * (nodes + 1))
    return f.ravel(), (half * weights * f**2 / edge * (f / frequency[last]) ** _TAIL_POWER).ravel()


def is_missing(by_frequency: Floats) -> NDArray[np.bool_]:
    """Tell the spectra (..., freq) that hold NaN, inf or a fill value such as −999 or 1e20.

    Single bins may be negative, as in a buoy's directional estimate, but their sum may not.
    """
    floor = -_ROUNDED_ZERO * by_frequency.max(axis=-1, keepdims=True)
    return np.asarray(~np.all((np.abs(by_frequency) < FILL) & (by_frequency >= floor), axis=-1))
