"""The widths of the bins that a dataset states, in frequency and in direction."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import xarray as xr

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra import bins, units
from stokes_sym.ocean.spectra.bins import Floats

_WIDTHS = ("df", "waveBandwidth", "bandwidth", "bandwidths", "frequency_bandwidth")
_ROUNDED_ANGLE = 1e-3  # degrees


class Bands(NamedTuple):
    """Frequencies and their widths in Hz, and the upper edge of the highest band."""

    frequency: Floats
    widths: Floats | None
    edge: float | None = None


def bands(data: xr.Dataset, axis: xr.DataArray, frequency: Floats, to_hertz: float) -> Bands:
    """Take the widths that the dataset states, as such or by their edges."""

    def along(name: Hashable) -> Floats:
        """Return a row for each frequency, in the unit of the axis."""
        own = str(data[name].attrs.get("units", ""))
        size = (units.hertz(own) or to_hertz) / to_hertz
        return _along(data[name], axis) * size

    def has(name: Hashable) -> bool:
        return name in data.variables and axis.dims[0] in data[name].dims

    stated = (axis.attrs.get("bounds"), axis.encoding.get("bounds"), f"{axis.name}Bounds")
    bounds, width = (next(filter(has, names), None) for names in (stated, _WIDTHS))
    if width is not None:
        widths = along(width)[:, 0]
        lower, upper = frequency - widths / 2, frequency + widths / 2
    elif bounds is not None:
        lower, upper = along(bounds).min(axis=1), along(bounds).max(axis=1)
    elif has("frequency1") and has("frequency2"):
        lower, upper = along("frequency1")[:, 0], along("frequency2")[:, 0]
    else:
        return Bands(frequency * to_hertz, None)
    widths = widths if width is not None else upper - lower
    inside = (lower <= frequency * 1.001) & (frequency <= upper * 1.001)
    if not np.all(inside & (widths > 0) & (widths < bins.FILL)):
        warn(
            "The band widths of the file are missing or do not fit its frequencies, so the bands "
            "are taken to meet half-way between them."
        )
        return Bands(frequency * to_hertz, None)
    return Bands(frequency * to_hertz, widths * to_hertz, upper[np.argmax(frequency)] * to_hertz)


def sectors(data: xr.Dataset, axis: xr.DataArray) -> Floats | None:
    """Return the width in degrees of each bin of direction, if it has CF bounds that fit."""
    name = axis.attrs.get("bounds", axis.encoding.get("bounds"))
    if name not in data.variables or axis.dims[0] not in data[name].dims:
        return None
    centre, ends = np.asarray(axis, dtype=float), _along(data[name], axis)
    if units.in_radians(centre, str(axis.attrs.get("units", ""))):
        centre, ends = np.degrees(centre), np.degrees(ends)
    # Bounds may cross north and be in either order, so measure from the centre to each.
    before, after = ((ends[:, [0, -1]] - centre[:, None] + 180) % 360 - 180).T
    widths: Floats = np.abs(after - before)
    fits = (before * after <= _ROUNDED_ANGLE) & (widths > 0)
    if fits.all() and widths.sum() <= 360 + _ROUNDED_ANGLE * len(widths):
        return widths
    warn(
        "The bounds of the file's directions are missing, overlap or do not hold them, so the bins "
        "are taken to meet half-way between the directions."
    )
    return None


def _along(variable: xr.DataArray, axis: xr.DataArray) -> Floats:
    """Return a row for each bin. Joining files may have repeated it for each record."""
    variable = variable.transpose(axis.dims[0], ...)
    first = {dimension: 0 for dimension, size in variable.sizes.items() if size != 2}
    first.pop(axis.dims[0], None)
    return np.asarray(variable.isel(first), dtype=float).reshape(axis.size, -1)
