"""One spectrum as a text file gives it, and many of them as a dataset."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

import numpy as np
import xarray as xr

from stokes_sym.errors import InputError, warn
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Complexes, Floats

_Places = dict[tuple[Hashable, int], dict[datetime | None, "Record"]]


@dataclass
class Record:
    """A density in m²/Hz/degree at each `direction` (coming from), or else in m²/Hz.

    The second may come with `moments`: the mean of east + i north over the directions of travel.
    `position` has lat and lon, or y and x in metres. `site` tells one place from another, and
    `arranged` says which dimensions the places get:

    - "series": none for one place;
    - "sites": always `site`;
    - "grid": those of the position, if the places fill a grid and do not move.
    """

    frequency: Floats
    density: Floats
    direction: Floats | None = None
    moments: Complexes | None = None
    widths: Floats | None = None
    time: datetime | None = None
    position: Mapping[str, float] = field(default_factory=dict)
    depth: float = math.nan
    site: Hashable = None
    arranged: Literal["series", "sites", "grid"] = "series"
    depth_remark: str = ""


def as_dataset(records: Sequence[Record]) -> xr.Dataset:
    """Join records by time and place. Where there is none for a time and place, all is NaN."""
    first = records[0]
    _check_alike(records)
    places = _by_place(records)
    times: Sequence[datetime | None] = sorted({r.time for r in records if r.time})
    times = times or [None]
    table = [[place.get(time) for place in places.values()] for time in times]
    frequency, widths = _common_bands(records)
    spectral = ("freq",) if first.direction is None else ("freq", "dir")
    density = np.full((len(times), len(places), len(frequency), *first.density.shape[1:]), np.nan)
    moments = np.zeros(density.shape[:3] if first.moments is not None else 0, dtype=complex)
    scalars = {name: np.full(density.shape[:2], np.nan) for r in records for name in r.position}
    scalars["dpt"] = np.full(density.shape[:2], np.nan)
    for at in np.ndindex(density.shape[:2]):
        if (record := table[at[0]][at[1]]) is None:
            continue
        bands, density[at] = _on_bands(record, frequency, widths)
        if record.moments is not None:
            moments[at][bands] = record.moments
        for name, value in {**record.position, "dpt": record.depth}.items():
            scalars[name][at] = value
    data = xr.Dataset({"efth": (("time", "site", *spectral), density)}, {"freq": frequency})
    if first.direction is not None:
        data.coords["dir"] = "dir", first.direction, {"units": "degree"}
    if first.moments is not None:
        data["east"], data["north"] = ((data["efth"].dims, m) for m in (moments.real, moments.imag))
    if widths is not None:
        data["df"] = "freq", widths
    for name, values in scalars.items():
        if not np.isnan(values).all():
            data[name] = ("time", "site"), values, {"units": "m"} if name in ("x", "y") else {}
    data.attrs["depth_remark"] = first.depth_remark
    data = _arranged(data, first, [site for site, _ in places])
    if first.time is None:
        return data.squeeze("time", drop=True)
    return data.assign_coords(time=np.array(times, dtype="datetime64[ns]"))


def _check_alike(records: Sequence[Record]) -> None:
    def kind(record: Record) -> dict[str, object]:
        directions = None if record.direction is None else record.direction.tobytes()
        return {
            "their directions": (directions, record.moments is None),
            "whether they state a time": record.time is None,
        }

    first = kind(records[0])
    for record in records:
        for what in (name for name, value in kind(record).items() if value != first[name]):
            raise InputError(f"the spectra differ in {what}; read the files one at a time")


def _by_place(records: Sequence[Record]) -> _Places:
    """Group by place. A second, different spectrum for a time and place makes a further site."""
    places: _Places = defaultdict(dict)
    repeated = []
    for record in records:
        copy = 0
        while (other := places[record.site, copy].setdefault(record.time, record)) is not record:
            if record.time and np.array_equal(other.density, record.density, equal_nan=True):
                break
            copy += 1
        if copy and record.time:
            repeated.append(record.time)
    if repeated:
        warn(
            f"There are different spectra for the same time and place, first at "
            f"{min(repeated).isoformat()}. Each further one is given as another site."
        )
    return places


def _own_widths(record: Record) -> Floats:
    return bins.frequency_widths(record.frequency) if record.widths is None else record.widths


def _common_bands(records: Sequence[Record]) -> tuple[Floats, Floats | None]:
    """Return every frequency that a record has, with widths if they are stated or differ."""
    grids = {r.frequency.tobytes(): r for r in records}
    for record in grids.values():
        bins.check_frequencies(record.frequency)
    if len(grids) == 1:
        return records[0].frequency, records[0].widths
    widths = {
        f: w for r in grids.values() for f, w in zip(r.frequency, _own_widths(r), strict=True)
    }
    warn(
        "The records have different frequencies. Each keeps its own bands, but a tail continues "
        f"only those that reach {max(widths):g} Hz."
    )
    return np.array(sorted(widths)), np.array([widths[f] for f in sorted(widths)])


def _on_bands(
    record: Record, frequency: Floats, widths: Floats | None
) -> tuple[list[int] | slice, Floats]:
    """Return where a record's bands are among all, and a density that keeps their variance."""
    if widths is None:
        return slice(None), record.density
    is_same = np.array_equal(record.frequency, frequency)
    bands = slice(None) if is_same else list(map(int, np.searchsorted(frequency, record.frequency)))
    density = np.zeros((len(frequency), *record.density.shape[1:]))
    density[bands] = (record.density.T * (_own_widths(record) / widths[bands])).T
    return bands, density


def _arranged(data: xr.Dataset, first: Record, sites: list[Hashable]) -> xr.Dataset:
    if first.arranged == "series" and len(sites) == 1:
        return data.squeeze("site", drop=True)
    axes = [name for name in ("lat", "lon", "y", "x") if name in data]
    fixed = {name: np.fmax.reduce(data[name].values) for name in axes}
    if all(np.array_equal(fixed[n], np.fmin.reduce(data[n].values)) for n in axes):
        data = data.assign({name: ("site", fixed[name], data[name].attrs) for name in axes})
        distinct = len(set(zip(*fixed.values(), strict=True)))
        filled = distinct == len(sites) == math.prod(len(set(v)) for v in fixed.values())
        if first.arranged == "grid" and filled:
            grid = data.set_index(site=axes).unstack("site").sortby(axes)
            return grid.transpose("time", *axes, ...)
    if len(sites) > 1 and all(isinstance(site, str) for site in sites):
        data.coords["station_name"] = "site", np.array(sites, dtype=str)
    # Sites count from 1, but wavespectra calls a lone one 0.
    return data.assign_coords(site=np.arange(len(sites)) + (len(sites) > 1))
