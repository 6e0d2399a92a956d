"""Where and when each spectrum of a dataset is, and how deep the water is there."""

import math
import re
from collections.abc import Hashable

import numpy as np
import xarray as xr

from stokes_sym.errors import InputError
from stokes_sym.ocean.spectra import units
from stokes_sym.ocean.spectra.moments import standard_name
from stokes_sym.reading.ranges import checked_depth

SPECTRAL = ("freq", "dir")
_RENAMED = {
    "station": "site",
    "points": "site",
    "nbstation": "site",
    "ocean_time": "time",
    "valid_time": "time",
    "waveTime": "time",
}
_POSITIONS = {
    "lon": r"lon|longitude|metaDeployLongitude|metaLongitude|metaStationLongitude",
    "lat": r"lat|latitude|metaDeployLatitude|metaLatitude|metaStationLatitude",
    "x": r"x|projection_x_coordinate",
    "y": r"y|projection_y_coordinate",
}
_DEPTHS = ("dpt", "depth", "water_depth", "DEP", "metaWaterDepth")
_LENGTH = re.compile(r"k?m|(kilo)?met(er|re)s?", re.IGNORECASE)


def with_places(spectra: xr.Dataset, data: xr.Dataset, layout: str) -> xr.Dataset:
    """Add the positions and the depth that `data` states, under wavespectra's names."""
    records = set(spectra["efth"].dims) - set(SPECTRAL)
    if layout == "era5":  # its other coordinates only say which experiment made it
        spectra = spectra.reset_coords(drop=True)
    depth = depth_name(data, layout)
    spectra = spectra.drop_vars(
        [n for n in (*_DEPTHS, depth) if n in spectra.coords and n not in records]
    )
    if depth is not None:
        spectra["dpt"] = (
            _of_records(data[depth], records).variable.to_base_variable().copy(deep=False)
        )
        spectra["dpt"].attrs = {"name": depth, "units": data[depth].attrs.get("units", "")}
    names: dict[Hashable, str] = {}
    for name in data.variables:
        position = _of_records(data[name], records)
        kind = _kind(position) if set(position.dims) <= records else None
        if kind and kind not in names.values() and (kind == name or kind not in spectra.coords):
            names[name] = kind
            if name not in records:
                fixed = position if layout == "wavespectra" else _at_rest(position)
                spectra = spectra.assign_coords({name: fixed.variable})
    if layout == "wavespectra":
        return spectra
    names |= {old: new for old, new in _RENAMED.items() if old in records}
    taken = {*spectra.variables, *spectra.dims}
    spectra = spectra.rename({old: new for old, new in names.items() if new not in taken})
    if layout == "ncswan" and "site" in spectra.dims and "site" not in spectra.coords:
        spectra = spectra.assign_coords(site=np.arange(spectra.sizes["site"]) + 1)
    if layout == "wwm":
        return spectra.transpose("time", "site", ..., missing_dims="ignore")
    return spectra


def _of_records(variable: xr.DataArray, records: set[Hashable]) -> xr.DataArray:
    """Drop the dimensions of length 1 that the spectra do not have."""
    return variable.squeeze(
        [n for n, size in variable.sizes.items() if size == 1 and n not in records]
    )


def _kind(variable: xr.DataArray) -> str | None:
    for kind, pattern in _POSITIONS.items():
        if any(
            re.fullmatch(pattern, str(n), re.I) for n in (variable.name, standard_name(variable))
        ):
            is_length = _LENGTH.fullmatch(str(variable.attrs.get("units", "")))
            return {"lon": "x", "lat": "y"}.get(kind, kind) if is_length else kind
    return None


def _at_rest(position: xr.DataArray) -> xr.DataArray:
    """Give a position only once, if it is the same at every time."""
    if not position.sizes.get("time"):
        return position
    first = position.isel(time=0, drop=True)
    return first if ((position == first) | position.isnull()).all().compute() else position


def depth_name(data: xr.Dataset, layout: str) -> Hashable | None:
    of_the_bed = [n for n in data.variables if standard_name(data[n]).startswith("sea_floor_depth")]
    named = [name for name in _DEPTHS if name in data.variables]
    title = str(data["depth"].attrs.get("long_name")) if "depth" in named else "water"
    if layout in ("cf", "cdip") and not re.search("water|bottom|bathy", title, re.IGNORECASE):
        named.remove("depth")  # in CF, that is the depth of an instrument
    return "dpt" if "dpt" in named else next(iter([*of_the_bed, *named]), None)


def water_depth(spectra: xr.Dataset, given: object, remark: str) -> tuple[xr.DataArray, str]:
    """Return the depth and where it came from. A depth of 0 or less in an array is land."""
    if isinstance(given, xr.DataArray):
        depth, source = given, "the array given"
    elif given is not None:
        if np.asarray(given).ndim or isinstance(given, str):
            raise InputError("the depth must be a number, or a DataArray on the spectra's grid")
        metres = checked_depth(float(np.asarray(given)))
        words = "deep water" if metres == math.inf else f"{metres:g} m"
        return xr.DataArray(metres), f"{words}, as given"
    elif "dpt" in spectra:
        depth = spectra["dpt"]
        source = f"the spectrum's own ({depth.attrs['name']})"
    else:
        return xr.DataArray(math.inf), f"deep water, as the spectrum gives none{remark}"
    density = spectra["efth"]
    if extra := set(depth.dims) - (set(density.dims) - set(SPECTRAL)):
        raise InputError(f"the depth varies along {min(map(str, extra))}; give one per spectrum")
    try:
        xr.align(depth, density, join="exact", copy=False)
    except ValueError as error:
        raise InputError(f"the depth and the spectra are on different grids: {error}") from None
    size = units.metres(str(depth.attrs.get("units", "")))
    depth = depth.reset_coords(drop=True).astype(float) * size
    return depth.where(depth > 0), source
