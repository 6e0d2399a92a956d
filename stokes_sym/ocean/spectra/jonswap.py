"""The JONSWAP spectrum, to infinite frequency."""

import math

import numpy as np

from stokes_sym.errors import InputError
from stokes_sym.ocean.spectra.bins import Floats, gauss_panels, to_infinity
from stokes_sym.reading.ranges import checked_positive

_WIDTH_BELOW, _WIDTH_ABOVE = 0.07, 0.09
# In peak frequencies. Below 0.2 the density is under 1e-300, and at 1 its width jumps.
_PANELS = np.concatenate([np.linspace(0.2, 1.5, 27), np.linspace(1.75, 4, 10)])


def log_shape(f: Floats, gamma: float) -> Floats:
    """Return the logarithm of the density, up to a constant, for f in peak frequencies."""
    if not 1 <= gamma < math.inf:
        raise InputError(f"gamma must be 1 or more, not {gamma:g}; the usual value is 3.3")
    peak = np.exp(-((f - 1) ** 2) / (2 * np.where(f <= 1, _WIDTH_BELOW, _WIDTH_ABOVE) ** 2))
    return np.asarray(-5 * np.log(f) - 1.25 / f**4 + peak * math.log(gamma))


def quadrature(hs: float, tp: float, gamma: float = 3.3) -> tuple[Floats, Floats, Floats]:
    """Return the nodes in Hz, their weights, and the density there, for which 4√m₀ = hs."""
    hs, tp = checked_positive(hs, "hs"), checked_positive(tp, "tp")
    if not (hs < 1e4 and 1e-3 < tp < 1e5):
        raise InputError(f"no sea has hs {hs:g} and tp {tp:g}; give them in metres and seconds")
    f, weights = np.hstack([gauss_panels(_PANELS), to_infinity(_PANELS[-1])])
    shape = np.exp(log_shape(f, gamma))
    return f / tp, weights / tp, shape * (np.square(hs / 4) * tp / (shape @ weights))
