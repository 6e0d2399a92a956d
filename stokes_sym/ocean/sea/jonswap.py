"""The JONSWAP spectrum with cosine-power spreading, cut into bins."""

import math

import numpy as np

from stokes_sym.errors import InputError
from stokes_sym.limits import checked_order
from stokes_sym.ocean.sea.components import MAX_COMPONENTS, Floats, check_count
from stokes_sym.ocean.spectra.jonswap import log_shape
from stokes_sym.reading.ranges import checked_positive

LOWEST, HIGHEST = 0.5, 4.0  # times the peak frequency


def bin_counts(frequencies: int, directions: int) -> tuple[int, int]:
    counts = (
        checked_order(frequencies, MAX_COMPONENTS, "number of frequencies"),
        checked_order(directions, MAX_COMPONENTS, "number of directions"),
    )
    check_count(math.prod(counts))
    return counts


def frequency_shares(
    tp: float, gamma: float, cutoff: float | None, count: int
) -> tuple[Floats, Floats]:
    """Return the middle of each bin in Hz, and its share of the variance."""
    tp = checked_positive(tp, "tp")
    highest = HIGHEST if cutoff is None else checked_positive(cutoff, "cutoff") * tp
    if highest <= 1:
        raise InputError(f"cutoff must be above the peak frequency, {1 / tp:g} Hz")
    f = _middles(LOWEST, highest, count)
    return f / tp, _shares(log_shape(f, gamma))


def direction_shares(spreading: float, count: int) -> tuple[Floats, Floats]:
    """Return the middle of each bin in degrees from the mean, and its share of the variance."""
    if not 0 <= spreading < math.inf:
        raise InputError(
            f"spreading is the power n of cosⁿ, from 0 up, not {spreading:g}; "
            "for long crests ask for one direction"
        )
    offsets = _middles(-90, 90, count)
    return offsets, _shares(spreading * np.log(np.cos(np.radians(offsets))))


def _middles(low: float, high: float, count: int) -> Floats:
    return low + (high - low) * (np.arange(count) + 0.5) / count


def _shares(logarithms: Floats) -> Floats:
    density: Floats = np.exp(logarithms - logarithms.max())
    return density / float(density.sum())
