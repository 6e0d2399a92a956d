"""One spectrum as the variance in each bin, for building a sea."""

import math
import numbers
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.numerics.constants import G
from stokes_sym.ocean.spectra import bins, spreading
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.extra import check_installed
from stokes_sym.ocean.spectra.guards import Guard
from stokes_sym.reading.ranges import checked_positive

if TYPE_CHECKING:
    import xarray as xr

_USUAL = ("time", "site", "lat", "lon")
_ROUNDING = 1e-9  # of the variance


class SingleSpectrum(NamedTuple):
    """`variance` is in m², in the shape (frequency, direction). `direction` broadcasts to it."""

    variance: Floats
    frequency: Floats
    direction: Floats
    depth: float
    depth_source: str


def single_spectrum(
    spectrum: object,
    reader: str | None,
    depth: float | None,
    select: Mapping[str, int],
    cutoff: float | None,
    direction: float | None = None,
    power: float | None = None,
) -> SingleSpectrum:
    """Return one record. `direction` and the `power` of its cosine are for a density alone."""
    check_installed()
    from stokes_sym.ocean.spectra.conventions import as_spectra

    if isinstance(spectrum, dict):
        raise InputError("for a sea with a JONSWAP spectrum use Sea.jonswap")
    spectra = as_spectra(spectrum, reader, depth, direction, power)
    sizes = {str(n): size for n, size in spectra.density.sizes.items() if n not in ("freq", "dir")}
    positions = _positions(sizes, select)

    def chosen(array: "xr.DataArray") -> Floats:
        return np.asarray(array.isel(positions, missing_dims="ignore"), dtype=float)

    density, used = chosen(spectra.density), float(chosen(spectra.depth))
    if math.isnan(used):
        raise InputError("the depth is missing there, or it is land; give a depth")
    frequency, widths = spectra.frequency, spectra.widths
    highest = math.inf if cutoff is None else checked_positive(cutoff, "cutoff")
    rows = [n for n in np.argsort(frequency) if 0 < frequency[n] <= highest * (1 + 1e-6)]
    if not rows:
        raise InputError(f"cutoff {highest:g} Hz is below every frequency; raise it")
    if spectra.direction is not None:
        density = density * bins.direction_widths(spectra.direction)
    total = density.reshape(len(frequency), -1).sum(axis=1)
    if bins.is_missing(total):
        raise InputError("the spectrum has missing or negative values; select another")
    guard = Guard({name: spectra.density[name].values[[n]] for name, n in positions.items()})
    by_band = (np.maximum(total, 0) * widths)[None, rows]
    guard.heights(by_band.sum(axis=1), by_band @ frequency[rows], np.array([used]), float(G))
    if spectra.direction is None:
        stated = np.stack([chosen(part)[rows] for part in spectra.moments], axis=-1)
        moments, useless = guard.moments(by_band, stated[None])
        if useless:
            raise InputError("the spectrum's directions are missing; select another")
        if direction is not None and power is not None:
            angles, shares = spreading.cosine_power(direction, power)
        else:
            angles, shares = spreading.from_moments(moments[0] @ np.array([1, 1j]))
        variance = by_band.T * shares
    else:
        # 0° and 360° become one wave, since two with random phases would interfere.
        angles, column = np.unique(spectra.direction % 360, return_inverse=True)
        variance = np.zeros((len(rows), len(angles)))
        np.add.at(variance.T, column, (density * widths[:, None])[rows].T)
        variance = _not_negative(variance, angles)
    guard.report()
    source = spectra.depth_source + (f", {used:g} m" if depth is None and used < math.inf else "")
    return SingleSpectrum(variance, frequency[rows], angles, used, source)


def _positions(sizes: Mapping[str, int], select: Mapping[str, int]) -> dict[str, int]:
    # A file with no time, or with one place, has only position 0 there.
    select = {n: p for n, p in select.items() if n in sizes or n not in _USUAL or p not in (0, -1)}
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


def _not_negative(variance: Floats, direction: Floats) -> Floats:
    """A wave cannot have negative variance, as the side lobes of a buoy's estimate do."""
    negative = np.minimum(variance, 0)
    if -negative.sum() <= _ROUNDING * variance.sum():
        return variance - negative
    result, changed = variance.copy(), 0
    for row in np.flatnonzero(negative.any(axis=1)):
        result[row], is_kept = spreading.without_negatives(variance[row], direction)
        changed += not is_kept
    warn(
        f"The spectrum has {np.count_nonzero(negative)} negative bins, which no wave can stand "
        "for. They are emptied, and the rest weighted to keep each band's variance"
        + (f". The drift of {changed} of the bands changes." if changed else " and drift.")
    )
    return result
