"""Octopus files: the variance in each bin, a row for each direction, coming from."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.doubts import unconfirmed
from stokes_sym.ocean.spectra.formats.lines import Lines, cells
from stokes_sym.ocean.spectra.formats.records import Record

_HEADER = ("nfreqs", "ndir", "nrecs", "latitude", "longitude", "depth")


def read(path: Path) -> Iterator[Record]:
    """Each site has a header, and then its records."""
    unconfirmed(
        "The Octopus format",
        "It is taken as wavespectra writes it: the variance in each bin, coming from",
    )
    lines = Lines(path)
    header: dict[str, float] = {}
    promised = found = 0
    while lines:
        key, *values = cells(lines.take()) or [""]
        if key.lower() in _HEADER:
            header[key.lower()] = lines.parsed(values)[0]
            promised += int(header["nrecs"]) if key.lower() == "nrecs" else 0
        elif key.upper() == "CCYYMM":
            found += 1
            yield _record(lines, header)
    if found < promised:
        raise ValueError(f"it has {found} of its {promised} records")


def _record(lines: Lines, header: dict[str, float]) -> Record:
    month, day = cells(lines.take())[:2]
    count = int(header["nfreqs"])
    frequency = lines.parsed(cells(lines.take())[1 : count + 1])
    rows = []
    for _ in range(int(header["ndir"])):
        rows.append(lines.parsed(cells(lines.take())[: count + 1]))
        if len(rows[-1]) != count + 1 or len(frequency) != count:
            raise lines.error(f"a value was expected for each of {count} frequencies")
    direction, variance = np.array(rows)[:, 0], np.array(rows)[:, 1:].T
    areas = np.outer(bins.frequency_widths(frequency), bins.direction_widths(direction))
    return Record(
        frequency,
        variance / areas,
        direction,
        time=datetime.strptime(month + day.zfill(6), "%Y%m%d%H%M"),
        position={"lat": header["latitude"], "lon": header["longitude"]},
        depth=header["depth"] if header.get("depth", 0) > 0 else np.nan,
        site=(header["latitude"], header["longitude"]),
        arranged="sites",
    )
