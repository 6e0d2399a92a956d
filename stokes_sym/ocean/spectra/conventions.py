"""Any input as spectra in one convention: m²/Hz/degree, Hz, and degrees coming from."""

import math
import numbers
import os
from typing import NamedTuple

import numpy as np
import xarray as xr

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.ocean.spectra import bins, files, jonswap, layouts, valid
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.places import SPECTRAL, depth_name, water_depth, with_places

_JONSWAP = ("hs", "tp", "gamma")
_FROM_THE_WEST = 270.0


class Spectra(NamedTuple):
    """Spectra, with their bins.

    Either `density` is (..., freq, dir) at each `direction`, or it is (..., freq) and `moments`
    holds the mean east and north parts of the direction of travel in each band.
    """

    density: xr.DataArray
    frequency: Floats
    widths: Floats
    edge: float  # the upper one of the highest band
    direction: Floats | None
    moments: tuple[xr.DataArray, ...]
    depth: xr.DataArray
    depth_source: str


def as_spectra(
    spectrum: object,
    reader: str | None,
    depth: object,
    direction: float | None = None,
    spreading: float | None = None,
    results: int = 1,
) -> Spectra:
    """Return the spectra of a path, xarray data or the parameters of a JONSWAP spectrum.

    `results` is how many numbers each spectrum will give, which bounds the chunks of a file.
    """
    reader = files.checked_reader(reader)
    is_jonswap = isinstance(spectrum, dict)
    if isinstance(spectrum, dict):
        spectrum = _jonswap(spectrum)
        direction = _FROM_THE_WEST if direction is None else direction
    elif isinstance(spectrum, str | os.PathLike):
        spectrum = files.open_spectra(spectrum, reader, results)
    elif isinstance(spectrum, xr.DataArray):
        spectrum = spectrum.to_dataset(name="efth")
    if not isinstance(spectrum, xr.Dataset):
        raise InputError(
            f"the spectrum must be a path, xarray data or a dict of hs and tp, not "
            f"{type(spectrum).__name__}; give a DataArray with the dimensions freq and dir"
        )
    found = layouts.find(spectrum, reader)
    used = [n for n, v in spectrum.data_vars.items() if found.frequency.dims[0] in v.dims]
    used += filter(None, [depth_name(spectrum, found.layout)])
    if (kept := valid.masked(spectrum, used, found.density.name)) is not spectrum:
        spectrum, found = kept, layouts.find(kept, reader)
    data, (frequency, widths, edge) = layouts.converted(spectrum, found)
    has_sectors = "has_sectors" in data.attrs
    data = with_places(data, spectrum, found.layout)
    angles = np.asarray(data["dir"], dtype=float) if "dir" in data.dims else None
    moments = _moments(data, direction, spreading)
    _check_bins(frequency, widths, angles, has_sectors)
    if widths is None or edge is None:
        widths = bins.frequency_widths(frequency)
        edge = frequency.max() + widths[np.argmax(frequency)] / 2
    return Spectra(
        data["efth"].transpose(..., *SPECTRAL, missing_dims="ignore"),
        frequency,
        widths,
        math.inf if is_jonswap else float(edge),
        angles,
        moments,
        *water_depth(data, depth, spectrum.attrs.get("depth_remark", "")),
    )


def _jonswap(given: dict[str, float]) -> xr.Dataset:
    for name, value in given.items():
        if name not in _JONSWAP:
            raise unknown("parameter of a JONSWAP spectrum", name, _JONSWAP)
        if not isinstance(value, numbers.Real):
            raise InputError(f"{name} must be one number, not {value!r:.60}")
    if not given.keys() >= {"hs", "tp"}:
        raise InputError("a JONSWAP spectrum needs both hs and tp")
    frequency, weights, density = jonswap.quadrature(**given)
    return xr.Dataset({"efth": ("freq", density), "df": ("freq", weights)}, {"freq": frequency})


def _moments(
    data: xr.Dataset, direction: float | None, spreading: float | None
) -> tuple[xr.DataArray, ...]:
    """Return the file's first moments, or those of the direction given for a density alone."""
    if "dir" in data.dims or "east" in data:
        if direction is not None or spreading is not None:
            raise InputError(
                "the spectrum has directions of its own; leave out --direction and --spreading"
            )
        return () if "dir" in data.dims else (data["east"], data["north"])
    if direction is None:
        raise InputError(
            "the spectrum has no directions, so it has no drift vector. Give a directional one, "
            "or say where the waves come from, as with --direction 270 (in Python, direction=270)"
        )
    if not math.isfinite(direction):
        raise InputError(f"the direction must be finite, not {direction:g}")
    if spreading is not None and not 0 <= spreading < math.inf:
        raise InputError(
            f"spreading is the power n of cosⁿ, from 0 up, not {spreading:g}; "
            "for long crests leave it out"
        )
    r1 = 1.0 if spreading is None else bins.cosine_resultant(spreading)
    moment = r1 * bins.travel(np.full(data.sizes["freq"], float(direction)))
    return xr.DataArray(moment.real, dims="freq"), xr.DataArray(moment.imag, dims="freq")


def _check_bins(
    frequency: Floats, widths: Floats | None, direction: Floats | None, has_sectors: bool
) -> None:
    bins.check_frequencies(frequency)
    if direction is not None and not (len(direction) and np.isfinite(direction).all()):
        raise InputError("the directions must be finite; check dir")
    single = {
        ("frequency", "Hz"): len(frequency) == 1 and widths is None,
        ("direction", "degree"): direction is not None and len(direction) == 1 and not has_sectors,
    }
    for name, width in (key for key, is_single in single.items() if is_single):
        warn(
            f"The spectrum has a single {name}, so its bin is taken to be 1 {width} wide, as "
            "in wavespectra. For another width add an empty bin on each side."
        )
