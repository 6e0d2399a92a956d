"""Spectra as plain tables: a row for each bin or band, or a column for each direction."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from stokes_sym.errors import InputError, warn
from stokes_sym.ocean.spectra import bins, units
from stokes_sym.ocean.spectra.bins import Complexes, Floats
from stokes_sym.ocean.spectra.doubts import AS_SOFAR, LONG_CRESTED, unconfirmed
from stokes_sym.ocean.spectra.formats.records import Record
from stokes_sym.reading.cells import as_times
from stokes_sym.reading.headings import Column
from stokes_sym.reading.tables import Table, read_matrix, read_table

MAX_ROWS = 1_000_000


def _density_units() -> dict[str, float]:
    """Return the spellings as headings.plain_unit leaves them, where "_" is the power −1."""
    areas = ("m2", "cm2")
    rests = [f"/hz{angle}" for angle in ("", "/deg", "/rad", "deg", "rad")]
    rests += [f"{s}{a}" for s in ("s", "hz_") for a in ("", "/deg", "/rad", "deg_", "rad_")]
    rests += ["/deg/hz", "/rad/hz", "/rad/s", "s/rad2", "srad-2", "s/rad/deg", "srad_deg_"]
    return {
        area + rest: units.metres(area) ** 2 * (math.pi / 180 if "rad" in rest else 1)
        for area, rest in itertools.product(areas, ["/hz/deg", *rests])
    }


_DEGREES = {"deg": 1.0, "rad": 180 / math.pi}
_HERTZ = {"hz": 1.0, "mhz": 1e-3, "1/s": 1.0, "rad/s": 1 / math.tau}
_NUMBER = {"1": 1.0}
_DENSITIES = (
    "efth ef e s sf szz c11 spec e(f) s(f) psd spectrum energy energydensity variancedensity"
)
COLUMNS = {
    "frequency": Column(_HERTZ, ("f", "freq")),
    "omega": Column({"rad/s": 1.0, "1/s": 1.0}, ("ω", "angularfrequency")),
    "density": Column(
        _density_units(),
        (*_DENSITIES.split(), "spectraldensity", "variancespectraldensity"),
        may_be_missing=True,
    ),
    "direction": Column(
        _DEGREES,
        ("dir", "directionfrom", "fromdirection", "meandirection", "th1m", "alpha1"),
        may_be_missing=True,
    ),
    "spread": Column(_DEGREES, ("directionalspread", "dspr", "sth1m"), may_be_missing=True),
    "r1": Column(_NUMBER, may_be_missing=True),
    "a1": Column(_NUMBER, may_be_missing=True),
    "b1": Column(_NUMBER, may_be_missing=True),
    "bandwidth": Column(_HERTZ, ("df", "width", "binwidth")),
    "depth": Column({"m": 1.0, "ft": 0.3048}, ("dpt", "waterdepth"), may_be_missing=True),
    "lat": Column({"deg": 1.0}, ("latitude",)),
    "lon": Column({"deg": 1.0, "dege": 1.0}, ("longitude",)),
}
_OF_DIRECTION = re.compile("dir|theta|θ|angle|spr|head|bear", re.IGNORECASE)
_KEYS = {"time": r"(date_?)?time(stamp)?|date", "site": r"site|station"}


def names_frequency(text: str) -> bool:
    return bool(re.search(r"(?i)(?<![a-z])(f|freq[a-z]*|omega|ω)(?![a-z])", text))


def read(path: Path) -> Iterator[Record]:
    table = read_matrix(path, COLUMNS, ("frequency", "direction", "density"), MAX_ROWS)
    table = table or read_table(path, COLUMNS, MAX_ROWS, fewest=2)
    try:
        yield from _records(table)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _records(table: Table) -> Iterator[Record]:
    columns = {name: np.array(values) for name, values in table.values.items()}
    if "density" not in columns or not columns.keys() & {"frequency", "omega"}:
        raise InputError(
            "a spectrum needs the columns frequency (Hz) and density (m2/Hz, or with directions "
            f"m2/Hz/deg), and there are: {', '.join([*columns, *table.others])[:200]}"
        )
    angular = "frequency" not in columns or table.stated_units.get("frequency") == "rad/s"
    if "frequency" not in columns:
        columns["frequency"] = columns["omega"] / math.tau
    if angular and "bandwidth" in columns and "bandwidth" not in table.stated_units:
        raise InputError("head the column of band widths 'bandwidth (Hz)' or 'bandwidth (rad/s)'")
    keys = {
        key: cells
        for key, pattern in _KEYS.items()
        for heading, cells in table.others.items()
        if re.fullmatch(rf"({pattern})(\s*[(\[]UTC[)\]])?", heading, re.IGNORECASE)
    }
    # Such a column may hold the directions, under a name that does not say their convention.
    if unused := [heading for heading in table.others if _OF_DIRECTION.search(heading)]:
        warn(f"The columns {', '.join(repr(h[:40]) for h in unused)} are not used.")
    times = as_times(keys.get("time", []), table.lines)
    groups: dict[tuple[str | None, str | None], list[int]] = defaultdict(list)
    for row in range(len(table.lines)):
        time, site = (keys[key][row] if key in keys else None for key in _KEYS)
        groups[time, site].append(row)
    for (time, site), rows in groups.items():
        own = {name: values[rows] for name, values in columns.items()}
        record = _spectrum(own, table, [table.lines[row] for row in rows], angular)
        single: dict[str, float] = {n: _one(own[n], n) for n in ("depth", "lat", "lon") if n in own}
        record.depth = single.pop("depth", math.nan)
        record.position, record.site = single, site
        record.time = None if time is None else times[time]
        yield record


def _one(values: Floats, name: str) -> float:
    if len(np.unique(values)) > 1:
        raise InputError(
            f"{name} varies within a spectrum; tell them apart by a column time or site"
        )
    return float(values[0])


def _spectrum(
    columns: Mapping[str, Floats], table: Table, lines: list[int], angular: bool
) -> Record:
    frequency, first, row = np.unique(columns["frequency"], return_index=True, return_inverse=True)
    written = table.stated_units.get("density", "")
    unit = units.density_unit(written.replace("_", "-1").replace("/rad/s", "s/rad"))
    stated = columns["density"] / COLUMNS["density"].units.get(written, 1.0)
    widths = columns["bandwidth"][first] if "bandwidth" in columns else None
    if widths is not None and not np.all(widths > 0):
        raise InputError(f"line {lines[first[np.argmin(widths)]]}: a band width must be positive")
    is_directional = "direction" in columns and len(frequency) < len(row)
    direction, column = np.zeros(1), np.zeros_like(row)
    if is_directional:
        direction, column = np.unique(columns["direction"], return_inverse=True)
    if "direction" in columns and "direction" not in table.stated_units:
        units.in_radians(np.unique(columns["direction"]), "")
    _, places = np.unique(row * len(direction) + column, return_index=True)
    if len(places) < len(row):
        line = lines[np.setdiff1d(np.arange(len(row)), places)[0]]
        raise InputError(
            f"line {line} repeats a bin. Give each once, name any directions 'direction', and "
            "tell several spectra apart by a column time or site"
        )
    if not is_directional:
        density = stated[first] * units.density_factor(unit, angular, None)
        moments = _moments({name: values[first] for name, values in columns.items()})
        return Record(frequency, density, moments=moments, widths=widths)
    if len(places) < len(frequency) * len(direction):
        raise InputError(
            f"there are {len(row)} rows for {len(frequency)} frequencies and {len(direction)} "
            "directions; give every bin, with 0 for an empty one"
        )
    if not (unit.radians or unit.per_degree) and (
        written or table.stated_units.get("direction") == "rad"
    ):
        raise InputError(
            "say what angle the density is per, as 'density (m2/Hz/deg)' or '(m2/Hz/rad)'"
        )
    density = stated[places].reshape(len(frequency), -1) * units.density_factor(
        unit, angular, False
    )
    return Record(frequency, density, direction, widths=widths)


def _moments(columns: Mapping[str, Floats]) -> Complexes | None:
    has_pair = columns.keys() >= {"a1", "b1"}
    if "direction" not in columns:
        if not has_pair:
            return None
        unconfirmed(*AS_SOFAR)
        return np.asarray(columns["a1"] + 1j * columns["b1"])
    direction = columns["direction"]
    heading = bins.travel(np.where(np.abs(direction) <= 720, direction, np.nan))
    if has_pair:
        return np.asarray(heading * np.hypot(columns["a1"], columns["b1"]))
    if "r1" in columns:
        return heading * columns["r1"]
    if "spread" in columns:
        spread = columns["spread"]
        return heading * bins.resultant(np.where((spread >= 0) & (spread <= 180), spread, np.nan))
    warn(LONG_CRESTED)
    return heading
