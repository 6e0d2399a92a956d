"""One spectrum as the variance in each bin, for building a sea."""

import math
import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from stokes_sym.errors import InputError, unknown
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.conventions import SPECTRAL, as_spectra
from stokes_sym.reading.ranges import checked_positive


class SingleSpectrum(NamedTuple):
    """`variance` is in m², in the shape (frequency, direction), and both of those rise."""

    variance: Floats
    frequency: Floats
    direction: Floats
    depth: float
    depth_source: str


def single_spectrum(
    spectrum: Any, reader: str | None, depth: Any, select: Mapping[str, int], cutoff: float | None
) -> SingleSpectrum:
    spectra = as_spectra(spectrum, reader, depth)
    sizes = {name: size for name, size in spectra.density.sizes.items() if name not in SPECTRAL}
    positions = _positions(sizes, select)
    density = np.asarray(spectra.density.isel(positions), dtype=float)
    used = float(spectra.depth.isel(positions, missing_dims="ignore").values)
    if math.isnan(used):
        raise InputError("the depth is missing there, or it is land; give a depth")
    frequency, direction = spectra.frequency, spectra.direction % 360
    variance = _variance(density, frequency, direction)
    highest = math.inf if cutoff is None else checked_positive(cutoff, "cutoff")
    rows = [n for n in np.argsort(frequency) if 0 < frequency[n] <= highest * (1 + 1e-6)]
    if not rows:
        raise InputError(f"cutoff {highest:g} Hz is below every frequency; raise it")
    columns = np.argsort(direction)
    source = spectra.depth_source + (f", {used:g} m" if depth is None and used < math.inf else "")
    variance = variance[np.ix_(rows, columns)]
    return SingleSpectrum(variance, frequency[rows], direction[columns], used, source)


def _positions(sizes: Mapping[str, int], select: Mapping[str, int]) -> dict[str, int]:
    for name, position in select.items():
        if name not in sizes:
            raise unknown("dimension", name, sizes)
        size = sizes[name]
        if not (isinstance(position, numbers.Integral) and -size <= position < size):
            raise InputError(f"select takes a position from 0 to {size - 1} along {name}")
    if several := [name for name, size in sizes.items() if size != 1 and name not in select]:
        raise InputError(
            f"a sea needs one spectrum, and there are "
            f"{' and '.join(f'{sizes[name]} along {name}' for name in several)}. Select one by "
            f"position, as with {' '.join(f'--select {name}=0' for name in several)}, or in "
            f"Python select={dict.fromkeys(several, 0)}"
        )
    return dict.fromkeys(sizes, 0) | dict(select)


def _variance(density: Floats, frequency: Floats, direction: Floats) -> Floats:
    """Negative bins are emptied, and the rest scaled to keep the variance of their frequency."""
    by_direction = density * bins.direction_widths(direction)
    total = by_direction.sum(axis=1)
    if bins.is_missing(total):
        raise InputError("the spectrum has missing or negative values; select another")
    positive = np.maximum(by_direction, 0)
    scale = np.divide(total, positive.sum(axis=1), out=np.zeros_like(total), where=total > 0)
    variance: Floats = positive * (scale * bins.frequency_widths(frequency))[:, None]
    return variance
