"""NDBC's text files, real-time and historical. Each quantity has a file of its own."""

import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.errors import InputError, warn
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.doubts import LONG_CRESTED
from stokes_sym.ocean.spectra.formats.lines import Lines
from stokes_sym.ocean.spectra.formats.records import Record

# Each kind of name, with what marks the density, the mean direction α₁ and r₁ in it.
_NAMES = {
    re.compile(r"(.*\.)(data_spec|swden|swdir2?|swr[12])()((?:\.txt)?(?:\.gz)?)", re.I): (
        ("data_spec", "swden"),
        ("swdir",),
        ("swr1",),
    ),
    re.compile(r"(\w{5})([wdijk])(\w?\d{4}.*?)(\.txt(?:\.gz)?|\.gz|)", re.I): (
        ("w",),
        ("d",),
        ("j",),
    ),
}
_DENSITY, _ALPHA1, _R1 = range(3)
_MISSING = 999

_Rows = dict[datetime, tuple[Floats, Floats]]


def _sibling(path: Path, quantity: int) -> Path | None:
    """Return the file of a quantity for the same station and period, compressed or not."""
    for pattern, marks in _NAMES.items():
        if name := pattern.fullmatch(path.name):
            plain = name[4].removesuffix(".gz")
            siblings = (
                path.with_name(f"{name[1]}{spelling}{name[3]}{suffix}")
                for mark in marks[quantity]
                for spelling in (mark, mark.upper())
                for suffix in (name[4], plain, f"{plain}.gz")
            )
            return next(filter(Path.is_file, siblings), None)
    return None


def densities(paths: list[Path]) -> list[Path]:
    """Return the files of density that these belong to. A pattern may match other files too."""
    named = [path for path in paths if any(pattern.fullmatch(path.name) for pattern in _NAMES)]
    found = [_sibling(path, _DENSITY) for path in named]
    if None in found:
        raise InputError(
            f"{named[found.index(None)]} holds no density. Put NDBC's file of it beside that one: "
            "it has w after the station's number, or ends in .data_spec"
        )
    return list(dict.fromkeys(filter(None, found))) or paths


def read(path: Path) -> Iterator[Record]:
    alpha1, r1 = (_of_sibling(path, quantity) for quantity in (_ALPHA1, _R1))
    if alpha1 is not None and r1 is None:
        warn(f"NDBC's file of r1 (with j in its name, or .swr1) is missing. {LONG_CRESTED}")
    # Historical files give r₁ in hundredths.
    scale = 0.01 if any(np.any(values > 1) for _, values in (r1 or {}).values()) else 1.0
    station = path.name[:5] if _sibling(path, _DENSITY) else None
    for time, (frequency, density) in _rows(path).items():
        moments = None
        if alpha1 is not None:
            length = 1.0 if r1 is None else scale * _at(r1, time, frequency)
            moments = length * bins.travel(_at(alpha1, time, frequency))
        yield Record(frequency, density, moments=moments, time=time, site=station)


def _of_sibling(path: Path, quantity: int) -> _Rows | None:
    sibling = _sibling(path, quantity)
    try:
        return None if sibling is None else _rows(sibling)
    except InputError:
        raise
    except ValueError as error:
        raise ValueError(f"{sibling}: {error}") from None


def _at(rows: _Rows, time: datetime, frequency: Floats) -> Floats:
    """Return the values at a time and at these frequencies, with NaN where there is none."""
    own, values = rows.get(time, (frequency, np.full(len(frequency), np.nan)))
    if np.array_equal(own, frequency):
        return values
    nearest = np.abs(own - frequency[:, None]).argmin(axis=1)
    return np.where(np.abs(own[nearest] - frequency) < 6e-4, values[nearest], np.nan)


def _rows(path: Path) -> _Rows:
    """Return the frequencies and values at each time."""
    lines, rows = Lines(path), {}
    dated, listed = 0, None
    while lines:
        line = lines.take()
        words = line.lstrip("#").replace("(", " ").replace(")", " ").split()
        if words[:1] in (["YY"], ["YYYY"]):
            dated = 5 if "mm" in words[4:5] else 4
            is_listed = all(re.fullmatch(r"[\d.]+", word) for word in words[dated:])
            listed = lines.parsed(words[dated:]) if is_listed else None
        elif not line.startswith("#"):
            if not dated or (listed is None and "(" not in line):
                raise lines.error("there are no frequencies, so this is no file of spectra")
            values = lines.parsed(words[dated:])
            if listed is None:  # pairs of value and (frequency), after any separation frequency
                values, frequency = values[len(values) % 2 :].reshape(-1, 2).T
            elif len(values) == len(listed):
                frequency = listed
            else:
                raise lines.error(f"there are {len(values)} values for {len(listed)} frequencies")
            year, month, day, hour, minute = [*map(int, words[:dated]), 0][:5]
            time = datetime(year + 1900 * (year < 100), month, day, hour, minute)
            rows[time] = frequency, np.where(values == _MISSING, np.nan, values)
    return rows
