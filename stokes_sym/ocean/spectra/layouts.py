"""Find the spectra in a dataset, and bring them to one convention by what its attributes state."""

import math
import re
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from stokes_sym.errors import InputError
from stokes_sym.ocean.spectra import bins, units, widths
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.doubts import unconfirmed
from stokes_sym.ocean.spectra.moments import coming_from, first_moments, says, standard_name
from stokes_sym.ocean.spectra.widths import Bands

# The name of the density tells whose layout a dataset has. Any other is found by its CF name.
_LAYOUTS = {
    "efth": "ww3",
    "d2fd": "era5",
    "AC": "wwm",
    "SPEC": "wam",
    "density": "ncswan",
    "energy_1d": "ncswan",
    "ef": "ww3",
    "spectral_wave_density": "ndbc",
    "waveEnergyDensity": "cdip",
    "variance_density": "sofar",
    "varianceDensity": "sofar",
}
_CF_DENSITY = re.compile(r"sea_surface_wave_(directional_)?variance_spectral_density")
_FREQUENCY = re.compile(r"(wave_?)?(f|freqs?|frequency(number)?|frequencies|omega|spsig)", re.I)
_DIRECTION = re.compile(r"dirs?|directions?|directionnumber|theta|spdir", re.IGNORECASE)
_ERA5_LOWEST, _ERA5_RATIO, _ERA5_SHAPES = 0.03453, 1.1, ((30, 24), (36, 36))


class Found(NamedTuple):
    """A variable that holds spectra, with its axes."""

    layout: str
    density: xr.DataArray
    frequency: xr.DataArray
    direction: xr.DataArray | None


def find(data: xr.Dataset, reader: str | None) -> Found:
    """Return the variable with the spectra, preferring one that has directions."""
    candidates = list(_candidates(data))
    if not candidates:
        raise _unrecognised(data)
    found = next((c for c in candidates if c.direction is not None), candidates[0])
    if reader in (None, "netcdf", found.layout) or found.layout == "wavespectra":
        return found
    if found.layout == "cf" or (reader, found.layout) == ("ndbc", "cdip"):
        return found
    raise InputError(
        f"this is a spectrum for the reader '{found.layout}', not '{reader}'; name that one"
    )


def _unrecognised(data: xr.Dataset) -> InputError:
    return InputError(
        f"no spectrum was recognised among {', '.join(map(str, data.variables))[:200]}. Give "
        "them CF standard names and units, or give efth(freq, dir) in m2/Hz/degree, with freq in "
        "Hz and dir in degrees, coming from"
    )


def _candidates(data: xr.Dataset) -> Iterator[Found]:
    named: dict[Hashable, str] = {n: layout for n, layout in _LAYOUTS.items() if n in data}
    if "SPEC" in named and _CF_DENSITY.fullmatch(standard_name(data["SPEC"])):
        named["SPEC"] = "cf"
    if "f" in data.data_vars and "th1m" in data:  # the 1-D spectra of WAVEWATCH III's points
        named["f"] = "ww3"
    for name in data.data_vars:
        if _CF_DENSITY.fullmatch(standard_name(data[name])):
            named.setdefault(name, "cf")
    for name, layout in named.items():
        density = data[name]
        if name == "efth" and "freq" in density.dims:
            layout = "wavespectra"
            if "dir" in density.coords and density["dir"].ndim == 0:
                density = density.expand_dims("dir")
                data = data.assign_coords(dir=density["dir"])
        axes = [data[n] for n, v in data.variables.items() if v.ndim == 1 and n != name]
        axes = [axis for axis in axes if axis.dims[0] in density.dims]
        for dimension in {"freq", "dir"} & set(density.dims) - {axis.dims[0] for axis in axes}:
            raise InputError(f"the dimension {dimension} has no values; give it a coordinate")
        frequency = _axis(axes, _FREQUENCY, "(sea_surface_)?wave_frequency")
        if frequency is not None:
            # A mean direction along time is no axis, so one that is not a dimension needs a reason.
            others = [a for a in axes if a.dims != frequency.dims and a.dims != ("time",)]
            if layout != "wwm" and "directional" not in standard_name(density):
                others = [axis for axis in others if axis.name in density.dims]
            direction = _axis(others, _DIRECTION, "sea_surface_wave_(to|from)_direction")
            yield Found(layout, density, frequency, direction)


def _axis(axes: Iterable[xr.DataArray], name: re.Pattern[str], cf: str) -> xr.DataArray | None:
    fitting = [a for a in axes if name.fullmatch(str(a.name)) or re.fullmatch(cf, standard_name(a))]
    return min(fitting, key=lambda axis: axis.name not in axis.dims, default=None)


def converted(data: xr.Dataset, found: Found) -> tuple[xr.Dataset, Bands]:
    """Return efth(..., freq, dir) in m²/Hz/degree, coming from, or else efth(..., freq) in m²/Hz.

    The second comes with `east` and `north`, the first moments of the direction of travel, if the
    dataset has them. The coordinates of the records are left as they were.
    """
    layout, density, axis, direction = found
    written = str(density.attrs.get("units", ""))
    unit = units.density_unit("" if layout in ("era5", "wwm") else written)
    frequency = np.asarray(axis, dtype=float)
    stated = str(axis.attrs.get("units", "rad/s" if axis.name == "omega" else ""))
    angular = "rad" in stated.lower()
    # wavespectra gives a density alone the direction 0.
    per_hertz = layout == "wavespectra" and written and not (unit.radians or unit.per_degree)
    if per_hertz and direction is not None and direction.values.tolist() == [0]:
        density, direction = density.squeeze(direction.dims, drop=True), None
    angles, per_radian = None, None
    if layout == "era5" and direction is not None:
        frequency, angles = _era5_bins(frequency, np.asarray(direction, dtype=float))
        unit, per_radian = units.DensityUnit(log_offset=0.0), True
    elif layout == "wwm" and direction is not None:
        # Action per rad/s and per radian, at angles going to, anticlockwise from east.
        unit, angular = units.DensityUnit(radians=2, is_action=True), True
        angles, per_radian = 270 - np.degrees(np.asarray(direction, dtype=float)), True
    elif direction is not None:
        angles, per_radian = _directions(data, found, direction, unit)
    to_hertz = 1 / math.tau if angular else 1.0
    if stated and layout not in ("era5", "wwm"):
        to_hertz = units.hertz(stated) or _assumed_hertz(axis, angular)
    factor = units.density_factor(unit, angular, per_radian)
    result = xr.Dataset({"efth": _variance(data, found, density, unit, factor, to_hertz)})
    sectors = None if direction is None else widths.sectors(data, direction)
    if direction is not None and angles is not None and sectors is not None:
        # The sums take their widths from the directions, so this keeps each bin's variance.
        result["efth"] = result["efth"] * xr.Variable(
            direction.dims, sectors / bins.direction_widths(angles)
        )
        result.attrs["has_sectors"] = True
    names = {axis.dims[0]: "freq"}
    if direction is not None:
        names[direction.dims[0]] = "dir"
    elif moments := first_moments(data, layout, density, axis.dims[0]):
        result["east"], result["north"] = (part.variable for part in moments)
    spectral = [
        n for n, v in result.coords.items() if set(v.dims) & set(names) or n in names.values()
    ]
    result = result.drop_vars(spectral).rename({a: b for a, b in names.items() if a != b})
    if angles is not None:
        result = result.assign_coords(dir=angles)
    return result, widths.bands(data, axis, frequency, to_hertz)


def _assumed_hertz(axis: xr.DataArray, angular: bool) -> float:
    stated = str(axis.attrs["units"]).strip()
    if re.fullmatch(r"s|sec(ond)?s?|(1 ?/|rad ?/?)? ?m(-1)?", stated.lower()):
        raise InputError(
            f"the units of {axis.name} are {stated!r}, which is no frequency. Give the spectrum "
            "against frequency in Hz, and set its units"
        )
    unconfirmed(
        f"The unit {stated[:40]!r} of {axis.name}", f"It is taken as {'rad/s' if angular else 'Hz'}"
    )
    return 1 / math.tau if angular else 1.0


def _variance(
    data: xr.Dataset,
    found: Found,
    density: xr.DataArray,
    unit: units.DensityUnit,
    factor: float,
    to_hertz: float,
) -> xr.DataArray:
    """Undo the packing, and turn action into variance."""
    values = xr.DataArray(density.variable)
    if (scale := f"scale_{density.name}") in data:  # SWAN's, one for each spectrum
        values = values * data[scale].variable
    if unit.log_offset is not None:
        # An empty bin is stored as the logarithm of the offset, rounded.
        values = (10.0 ** values.astype(float) - unit.log_offset).clip(min=0)
    if found.layout == "era5" and found.direction is not None:
        # An empty bin is missing, and so is every bin over land or ice.
        wet = values.notnull().any([*found.frequency.dims, *found.direction.dims])
        values = values.fillna(0).where(wet)
    if found.layout == "ndbc":
        values = values.where(values != 999)
    if unit.is_action:
        omega = math.tau * to_hertz * np.asarray(found.frequency, dtype=float)
        values = values * xr.Variable(found.frequency.dims, omega)
    return xr.DataArray((values if factor == 1 else values * factor).variable, density.coords)


def _directions(
    data: xr.Dataset, found: Found, direction: xr.DataArray, unit: units.DensityUnit
) -> tuple[Floats, bool]:
    """Return degrees coming from, and whether a density that names no angle is per radian."""
    layout, angles = found.layout, np.asarray(direction, dtype=float)
    default = "rad" if layout == "ncswan" else ""
    radians = units.in_radians(angles, str(direction.attrs.get("units", default)))
    angles = np.degrees(angles) if radians else angles
    names_angle = bool(unit.radians or unit.per_degree)
    sense = says(data, direction)
    if layout == "wavespectra":
        # It turns WAVEWATCH III's directions round and leaves their names as they were.
        if sense == "to" and "globwave_name" in direction.attrs and not unit.radians:
            return angles, False
        if sense == "to" and found.density.attrs.get("units") == "m2 s degree-1":
            raise InputError(
                "the attributes of dir say where the waves go to, but wavespectra leaves them so "
                "on directions that it has turned round. Make sure that dir is where they come "
                "from, and set its standard_name to sea_surface_wave_from_direction"
            )
        return coming_from(angles, sense or "from"), False
    if layout == "wam":  # its density is per radian, though its units are m**2 s
        if not sense:
            unconfirmed(
                "The north of this WAM file",
                "Its directions are taken as going to, from true north and not a rotated grid's",
            )
        return coming_from(angles, sense or "to"), True
    per_radian = radians or (layout == "ww3" and "station" in data.dims)
    per_radian |= "directional" in standard_name(found.density)  # to CF, a radian is 1
    is_native = layout in ("ww3", "ncswan") and (unit.radians > 0 if names_angle else per_radian)
    if not (sense or names_angle or is_native):
        raise _unrecognised(data)
    if not (names_angle or is_native):
        unconfirmed(
            f"The angle that {found.density.name} is per",
            f"It is taken to be the {'radian' if per_radian else 'degree'}",
        )
    if not (sense or is_native):
        unconfirmed(
            f"The convention of {direction.name}",
            "It is taken as coming from, clockwise from north; a standard_name would settle it",
        )
    return coming_from(
        angles, sense or ("to" if is_native and layout == "ww3" else "from")
    ), per_radian


def _era5_bins(frequency: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """Turn the numbers of the bins into Hz and degrees. The directions are going to."""
    numbered = [not np.any(axis % 1) and axis.min() > 0 for axis in (frequency, direction)]
    numbered[1] &= direction.max() <= 72
    for name, axis, is_numbered in zip(
        ("frequency", "direction"), (frequency, direction), numbered, strict=True
    ):
        if is_numbered and np.any(np.sort(axis) != np.arange(axis.size) + 1):
            raise InputError(
                f"the reader 'era5' needs the {name} bins numbered 1, 2, 3 and so on, with none "
                "left out; download the whole spectrum"
            )
    if any(numbered) and (frequency.size, direction.size) not in _ERA5_SHAPES:
        unconfirmed(
            f"An ECMWF grid of {frequency.size} frequencies and {direction.size} directions",
            f"They are taken to start at {_ERA5_LOWEST} Hz, and to fill the circle",
        )
    return (
        _ERA5_LOWEST * _ERA5_RATIO ** (frequency - 1) if numbered[0] else frequency,
        180 + ((direction - 0.5) * 360 / direction.size if numbered[1] else direction),
    )
