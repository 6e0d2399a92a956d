"""Conventions for direction, and the first directional moments that a dataset holds."""

import re
from collections.abc import Callable, Hashable
from typing import TypeVar

import numpy as np
import xarray as xr

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.doubts import AS_SOFAR, LONG_CRESTED, unconfirmed

_Angles = TypeVar("_Angles", Floats, xr.DataArray)
_MEANS = ("th1m", "mean_wave_dir", "alpha1", "dmf", "theta_1d", "waveMeanDirection")
_SPREADS = ("sth1m", "dsprf", "spread_1d", "waveSpread")
_RESULTANTS = ("wave_spectrum_r1", "r1")
_SENSES = {
    "from": r"\bfrom direction|\bcoming from|\bdirection from\b|\bcomes? from",
    "to": r"\bto direction|\b(going|travell?ing|propagating) to|\bdirection to(wards?)?\b",
}
_CDIP_BAD = 4
_ROUNDED_ANGLE = 0.05  # radians; a buoy sends its directions in steps of 1.4°


def standard_name(variable: xr.DataArray) -> str:
    return str(variable.attrs.get("standard_name", "")).strip().replace(" ", "_")


def says(data: xr.Dataset, direction: xr.DataArray) -> str | None:
    """Return the convention that is stated: "from", "to", "cartesian" or None."""
    swan = str(data.attrs.get("Directional_convention", "")).strip().lower()
    if swan in ("cartesian", "nautical"):
        return "cartesian" if swan == "cartesian" else "from"
    own = map(direction.attrs.get, ("standard_name", "long_name", "comment", "description"))
    for text in (*own, data.attrs.get("direction_convention")):
        words = str(text).lower().replace("_", " ")
        senses = [sense for sense, pattern in _SENSES.items() if re.search(pattern, words)]
        if senses == ["to"] and re.search(r"(anti|counter)[- ]?clockwise from (the )?east", words):
            return "cartesian"
        if len(senses) == 1:
            return senses[0]
    return None


def coming_from(degrees: _Angles, sense: str) -> _Angles:
    """Return compass directions. Cartesian ones are going to, anticlockwise from east."""
    if sense == "from":
        return degrees
    return (270 - degrees if sense == "cartesian" else degrees + 180) % 360


def first_moments(
    data: xr.Dataset, layout: str, density: xr.DataArray, frequency: Hashable
) -> tuple[xr.DataArray, xr.DataArray] | None:
    """Return the means of the east and north parts of the direction of travel, for each band."""
    by_band = {
        name: data[name].reset_coords(drop=True)
        for name, variable in data.variables.items()
        if frequency in variable.dims and set(variable.dims) <= set(density.dims)
    }

    def first(names: tuple[str, ...], cf: str) -> xr.DataArray | None:
        named = [by_band[name] for name in names if name in by_band]
        named += [v for v in by_band.values() if cf and re.fullmatch(cf, standard_name(v))]
        return named[0] if named else None

    if {"east", "north"} <= by_band.keys() and layout == "wavespectra":
        return by_band["east"], by_band["north"]
    mean = first(_MEANS, r"sea_surface_wave_(mean_)?(to|from)_direction")
    if {"waveA1Value", "waveB1Value"} <= by_band.keys():  # of the compass direction, coming from
        _heed_flags(data)
        moment = -by_band["waveB1Value"] - 1j * by_band["waveA1Value"]
        if mean is not None:
            # Others use CDIP's names with axes of their own. A stated direction then decides.
            stated = abs(moment) * _heading(data, mean)
            moment = moment.where(~(abs(stated - moment) > _ROUNDED_ANGLE * abs(moment)), stated)
        return moment.real, moment.imag
    spread = first(_SPREADS, "sea_surface_wave_directional_spread")
    r1 = first(_RESULTANTS, "")
    if {"a1", "b1"} <= by_band.keys():
        if mean is not None:
            r1 = (by_band["a1"] ** 2 + by_band["b1"] ** 2) ** 0.5
        else:
            if layout != "sofar":
                unconfirmed(*AS_SOFAR)
            return by_band["a1"], by_band["b1"]
    if mean is None:
        return None
    if mean.name == "theta_1d":
        unconfirmed("SWAN's 1-D NetCDF", "It is read by its units, with spread_1d in degrees")
    if r1 is not None:
        r1 = r1.where(r1 <= 100)  # NDBC marks a missing value by 999, and may give hundredths
        r1 = r1.where(~(r1 > 1.5).any([frequency]), r1 / 100)
    elif spread is not None:
        r1 = _mapped(_degrees(spread).where(lambda s: (s >= 0) & (s <= 180)), bins.resultant, float)
    else:
        warn(LONG_CRESTED)
    moment = _heading(data, mean) * (1.0 if r1 is None else r1)
    return moment.real, moment.imag


def _heading(data: xr.Dataset, mean: xr.DataArray) -> xr.DataArray:
    """Return east + i north for a mean direction, or NaN where it is marked as missing."""
    angle = coming_from(_degrees(mean).where(lambda a: abs(a) <= 720), says(data, mean) or "from")
    return _mapped(angle, bins.travel, complex)


def _mapped(values: xr.DataArray, function: Callable[[Floats], object], kind: type) -> xr.DataArray:
    mapped: xr.DataArray = xr.apply_ufunc(
        function, values, dask="parallelized", output_dtypes=[kind]
    )
    return mapped


def _degrees(angle: xr.DataArray) -> xr.DataArray:
    in_radians = "rad" in str(angle.attrs.get("units", "")).lower()
    return angle.astype(float) * (180 / np.pi if in_radians else 1)


def _heed_flags(data: xr.Dataset) -> None:
    if "waveFlagPrimary" in data and data["waveFlagPrimary"].ndim == 1:
        flags = data["waveFlagPrimary"]
        if (bad := np.flatnonzero(flags.values == _CDIP_BAD)).size:
            warn(
                f"The file's waveFlagPrimary marks {bad.size} of its records as bad, the first at "
                f"{str(flags[flags.dims[0]].values[bad[0]])[:19]}. They are not left out."
            )
