"""The bins of a spectrum: their widths and directions, and the tail beyond the last."""

import numpy as np
from numpy.typing import NDArray

from stokes_sym.errors import InputError

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

FILL = 1e15  # no density is this large, and the fill values 1e20 and 9.97e36 are
_ROUNDED_ZERO = 1e-6  # of a spectrum's peak
_TAIL_POWER = -5
_TAIL_PANELS, _TAIL_RATIO, _GAUSS_ORDER = 12, 2.5, 8
_GAP_OF_A_SECTOR = 1.5  # times the next widest gap


def travel(direction: Floats) -> Complexes:
    """Return east + i north for waves that come from a compass direction in degrees."""
    # Whole right angles are taken out first, so that a wave from the west has no northward part.
    quarters, rest = np.divmod(270 - direction, 90)
    turn = np.array([1, 1j, -1, -1j])[(np.nan_to_num(quarters) % 4).astype(int)]
    return np.asarray(turn * np.exp(1j * np.radians(rest)))


def resultant(spread: Floats) -> Floats:
    """Return r₁ = |a₁ + ib₁| for the circular spread √(2(1 − r₁)), in degrees."""
    return np.asarray(np.maximum(1 - np.radians(spread) ** 2 / 2, 0))


def cosine_resultant(power: Floats | float) -> Floats:
    """Return r₁ for the spreading cosⁿ over a half circle."""
    from scipy.special import beta

    return np.asarray(beta(0.5, power / 2 + 1) / beta(0.5, power / 2 + 0.5))


def check_frequencies(frequency: Floats) -> None:
    valid = np.all((frequency >= 0) & np.isfinite(frequency)) and np.any(frequency)
    if not valid or len(set(frequency)) < len(frequency):
        raise InputError("the frequencies must be finite, distinct and not negative; check freq")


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


def to_infinity(edge: float) -> tuple[Floats, Floats]:
    """Return the nodes and weights of an integral over frequency from `edge` to infinity."""
    ratio, weights = gauss_panels(np.append(0, _TAIL_RATIO ** -np.arange(_TAIL_PANELS)[::-1]))
    return edge / ratio, weights * edge / ratio**2


def gauss_panels(ends: Floats) -> tuple[Floats, Floats]:
    """Return the nodes and weights of Gauss's rule on each interval between rising ends."""
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_ORDER)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def tail_bins(highest: float, edge: float) -> tuple[Floats, Floats]:
    """Return the frequencies and weights of an f⁻⁵ tail, from the highest band's upper edge."""
    frequency, widths = to_infinity(edge)
    return frequency, widths * (frequency / highest) ** _TAIL_POWER


def is_missing(by_frequency: Floats) -> NDArray[np.bool_]:
    """Tell the spectra (..., freq) that hold NaN, inf or a fill value such as −999 or 1e20.

    Single bins may be negative, as in a buoy's directional estimate, but their sum may not.
    """
    floor = -_ROUNDED_ZERO * by_frequency.max(axis=-1, keepdims=True)
    return np.asarray(~np.all((np.abs(by_frequency) < FILL) & (by_frequency >= floor), axis=-1))
