"""Bring spectra to wavespectra's convention: m²/Hz/degree, Hz, and degrees coming from."""

import importlib
import math
import os
import re
import warnings
from typing import Any, NamedTuple

import numpy as np

from stokes_sym.errors import InputError, ValidityWarning, require, unknown
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.files import OF_DATASETS, open_spectra, readers
from stokes_sym.reading.ranges import checked_depth

SPECTRAL = ("freq", "dir")
_TELLTALES = {
    "d2fd": "era5",
    "AC": "wwm",
    "spectral_wave_density": "ndbc",
    "waveEnergyDensity": "ndbc",
    "density": "ncswan",
}
_ERA5_BINS = ("frequency", "frequencyNumber", "direction", "directionNumber")
_DEPTHS = ("dpt", "depth", "water_depth")
_NOT_METRES = re.compile(r"\b([cdkm]m|(centi|kilo|milli)met|ft|feet|foot|fathom)", re.IGNORECASE)
_NOT_VARIANCE = re.compile(r"^\W*(J|log|dB)")


class Spectra(NamedTuple):
    """`density` has the dimensions (..., freq, dir), and `depth` some of those before them."""

    density: Any
    frequency: Floats
    direction: Floats
    depth: Any
    depth_source: str


def as_spectra(spectrum: Any, reader: str | None, depth: Any) -> Spectra:
    """Return the spectra of a path, a Dataset or a DataArray, with the depth to use."""
    xarray, known = require("xarray", "spectra"), readers()
    require("dask.array", "spectra")
    if reader is not None and (reader := reader.lower()) not in known:
        raise unknown("reader", reader, known)
    if isinstance(spectrum, str | os.PathLike):
        spectrum = open_spectra(spectrum, reader)
    if isinstance(spectrum, xarray.DataArray):
        spectrum = spectrum.to_dataset(name="efth")
    if not isinstance(spectrum, xarray.Dataset):
        raise InputError(
            f"the spectrum must be a path or xarray data, not {type(spectrum).__name__}; "
            "give a DataArray with the dimensions freq and dir"
        )
    data = _converted(spectrum, reader)
    density = _in_degrees(_with_positions(data)).transpose(..., *SPECTRAL)
    frequency, direction = (np.asarray(density[name], dtype=float) for name in SPECTRAL)
    _check_bins(frequency, direction)
    density = density.drop_vars(_DEPTHS, errors="ignore")
    return Spectra(density, frequency, direction, *_depth(xarray, data, density, depth))


def _converted(data: Any, reader: str | None) -> Any:
    if "efth" in data:
        _check_units(data["efth"])
    if "efth" in data and "freq" in data.dims:
        _check_coming_from(data)
        return data
    name = _reader_of(data, reader)
    if name not in OF_DATASETS or name in ("wavespectra", "netcdf"):
        raise InputError(
            f"no spectrum was recognised among {', '.join(map(str, data.variables))[:200]}. Name "
            "the reader, or give efth(freq, dir) in m2/Hz/degree, with freq in Hz and dir in "
            "degrees, coming from"
        )
    convert = getattr(importlib.import_module(f"wavespectra.input.{name}"), f"from_{name}")
    try:
        converted = convert(data.copy(deep=True))  # some scale the density in place
        density = converted["efth"]
    except (KeyError, ValueError, AttributeError) as error:
        raise InputError(
            f"this is not a spectrum for the reader '{name}' ({error!s:.200}); name another reader"
        ) from error
    if name == "era5":  # its reader turns land and ice into zeros, which a wet point never has
        converted["efth"] = density.where((density > 0).any(SPECTRAL))
    return converted


def _reader_of(data: Any, reader: str | None) -> str | None:
    """Refuse a reader that would run on this data, and give wrong numbers."""
    own = _recognised(data)
    name = own if reader in (None, "netcdf") else reader
    if own and name != own:
        raise InputError(f"this is a spectrum for the reader '{own}', not '{name}'; name that one")
    if name == "ww3" and _says(data.get("direction"), "from_direction"):
        raise InputError(
            "the reader 'ww3' takes directions as going to, but these are marked as coming from. "
            "Rename frequency and direction to freq and dir, and name no reader"
        )
    for axis in (axis for axis in data.coords if name == "era5" and axis in _ERA5_BINS):
        numbers = data[axis].values
        if not np.any(numbers % 1) and np.any(numbers != np.arange(numbers.size) + 1):
            raise InputError(
                f"the reader 'era5' needs the {axis} bins numbered 1, 2, 3 and so on, with none "
                "left out; download the whole spectrum"
            )
    return name


def _says(variable: Any, words: str) -> bool:
    return variable is not None and words in str(variable.attrs.get("standard_name"))


def _check_coming_from(data: Any) -> None:
    direction = data.variables.get("dir")
    if not _says(direction, "to_direction"):
        return
    # wavespectra turns WAVEWATCH III's directions round and leaves their names as they were.
    if "globwave_name" not in direction.attrs or "rad" in str(data["efth"].attrs.get("units")):
        raise InputError(
            "dir must be where waves come from, but its standard_name says where they go to. Add "
            "180 degrees if that is so, and set the name to sea_surface_wave_from_direction"
        )


def _check_units(density: Any) -> None:
    units = str(density.attrs.get("units", ""))
    if _NOT_METRES.search(units) or _NOT_VARIANCE.search(units):
        raise InputError(
            f"the density must be a variance in m2/Hz/degree, but its units are {units[:60]!r}. "
            "Convert it, and set its units attribute"
        )


def _recognised(data: Any) -> str | None:
    """Other files share WAVEWATCH III's names, so its unit and direction must also be seen."""
    if "efth" in data and {"frequency", "direction"} <= set(data.dims):
        units = str(data["efth"].attrs.get("units", "rad" if "station" in data.dims else ""))
        comes_from = _says(data["direction"], "from_direction")
        return "ww3" if "rad" in units and not comes_from else None
    return next((name for variable, name in _TELLTALES.items() if variable in data), None)


def _with_positions(data: Any) -> Any:
    """Return the density, with the position of each site among its coordinates."""
    density = data.set_coords([name for name in ("lon", "lat") if name in data])["efth"]
    if "dir" in density.coords and "dir" not in density.dims and density["dir"].ndim == 0:
        density = density.expand_dims("dir")
    of_frequency_alone = re.sub(r"[\W_]", "", str(density.attrs.get("units"))) in ("m2s", "m2Hz")
    if "dir" not in density.dims or (of_frequency_alone and not np.any(density["dir"].values)):
        raise InputError(
            "the spectrum has no directions, so it has no drift vector. Give a directional one, "
            "or for waves from one direction add it, as in efth.expand_dims(dir=[270])"
        )
    for name in (name for name in SPECTRAL if name not in density.coords):
        raise InputError(f"the dimension {name} has no values; give it a coordinate")
    return density


def _in_degrees(density: Any) -> Any:
    """Follow the `units` attributes, and refuse where they leave doubt."""
    units = {name: str(density[name].attrs.get("units", "")).lower() for name in SPECTRAL}
    if "rad" in units["freq"]:
        raise InputError(
            "freq must be in Hz, but its units are radians per second. Divide it by 2*pi, "
            "multiply the density by 2*pi, and set its units to Hz"
        )
    # A reader may leave the old unit on directions that it has converted, so look at them too.
    small = float(np.abs(density["dir"]).max()) <= 1.001 * math.tau
    if small and "rad" in units["dir"]:
        density = density.assign_coords(dir=np.degrees(density["dir"].values.astype(float)))
    elif small and density.sizes["dir"] > 3 and "deg" not in units["dir"]:
        raise InputError(
            "dir must be in degrees, but stays within 2*pi, which looks like radians. "
            "Set its units attribute to 'degree' or 'radian'"
        )
    per = str(density.attrs.get("units", "")).lower()
    return density * (math.pi / 180) if "rad" in per and "deg" not in per else density


def _check_bins(frequency: Floats, direction: Floats) -> None:
    valid = np.all((frequency >= 0) & np.isfinite(frequency)) and np.any(frequency)
    if not valid or len(set(frequency)) < len(frequency):
        raise InputError("the frequencies must be finite, distinct and not negative; check freq")
    if not (len(direction) and np.isfinite(direction).all()):
        raise InputError("the directions must be finite; check dir")
    for bins, name, width in ((frequency, "frequency", "Hz"), (direction, "direction", "degree")):
        if len(bins) == 1:
            warnings.warn(
                f"The spectrum has a single {name}, so its bin is taken to be 1 {width} wide, as "
                "in wavespectra. For another width add an empty bin on each side.",
                ValidityWarning,
                stacklevel=4,
            )


def _depth(xarray: Any, data: Any, density: Any, given: Any) -> tuple[Any, str]:
    """Return the depth and where it came from. A depth of 0 or less in an array is land."""
    if isinstance(given, xarray.DataArray):
        depth, source = given, "the array given"
    elif given is not None:
        if np.ndim(given) or isinstance(given, str):
            raise InputError("the depth must be a number, or a DataArray on the spectra's grid")
        words = "deep water" if checked_depth(given) == math.inf else f"{given:g} m"
        return xarray.DataArray(float(given)), f"{words}, as given"
    elif name := next((name for name in _DEPTHS if name in data.variables), None):
        depth, source = data[name], f"the spectrum's own ({name})"
    else:
        return xarray.DataArray(math.inf), "deep water, as the spectrum gives none"
    if _NOT_METRES.search(units := str(depth.attrs.get("units", ""))):
        raise InputError(f"the depth is in {units[:60]!r}; give a depth in metres")
    if extra := set(depth.dims) - (set(density.dims) - set(SPECTRAL)):
        raise InputError(f"the depth varies along {min(map(str, extra))}; give one per spectrum")
    try:
        xarray.align(depth, density, join="exact", copy=False)
    except ValueError as error:
        raise InputError(f"the depth and the spectra are on different grids: {error}") from None
    depth = depth.reset_coords(drop=True).astype(float)
    return depth.where(depth > 0), source
