"""Buoys that write one spectrum to a file: Datawell, TRIAXYS and Obscape."""

import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra import bins, units
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.doubts import unconfirmed
from stokes_sym.ocean.spectra.formats.lines import Lines, cells, from_epoch, position_of
from stokes_sym.ocean.spectra.formats.records import Record

_DATAWELL_HEADER, _DATAWELL_PEAK = 12, 3
_IN_NAME = re.compile(r"(\d{4})-(\d\d)-(\d\d)[T _](\d\d)[h:_-]?(\d\d)")
_DEGREES_MINUTES = re.compile(r"(\d\d)(\d\d\.\d+)([NS])\s*(\d{3})(\d\d\.\d+)([EW])")
_TRIAXYS_TIMES = ("%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S", "%Y %b %d %H:%M", "%Y/%m/%d %H:%M")


def datawell(path: Path) -> Iterator[Record]:
    """A .spt file: twelve numbers, then frequency, density over its peak, direction and spread.

    Datawell's manual defines the spread as √(2 − 2m₁), where m₁ is our r₁.
    """
    lines = Lines(path)
    header = [lines.parsed(cells(lines.take()))[0] for _ in range(_DATAWELL_HEADER)]
    frequency, relative, direction, spread = _matrix(lines).T[:4]
    density = relative * header[_DATAWELL_PEAK]
    hs = 4 * np.sqrt(np.abs(density @ bins.frequency_widths(frequency)))
    if abs(hs - header[1] / 100) > 0.1 * hs + 0.02:
        warn(
            f"{path} states a wave height of {header[1]:g} cm, but its spectrum has "
            f"{100 * hs:.0f} cm. Check that it is whole."
        )
    station, _, rest = path.stem.rpartition("}")
    stamp = _IN_NAME.search(rest)
    yield Record(
        frequency,
        density,
        moments=bins.travel(direction) * bins.resultant(spread),
        time=datetime.strptime("".join(stamp.groups()), "%Y%m%d%H%M") if stamp else None,
        site=station or None,
    )


def _matrix(lines: Lines) -> Floats:
    """Take the remaining lines as rows of equal length."""
    rows = [lines.parsed(cells(lines.take()))]
    while lines:
        rows.append(lines.parsed(cells(lines.take())))
        if len(rows[-1]) != len(rows[0]):
            raise lines.error(f"it has {len(rows[-1])} values, and the first row {len(rows[0])}")
    return np.array(rows)


def triaxys(path: Path) -> Iterator[Record]:
    """A report of the directional spectrum (per degree, coming from), or of the density alone."""
    lines = Lines(path)
    title, header = lines.take(), {}
    while lines.peek()[:1].isalpha():
        key, _, value = lines.take().partition("=")
        header[" ".join(key.partition("(")[0].split())] = value.strip()
    kind, count = header["TYPE"], int(header["NUMBER OF FREQUENCIES"])
    frequency: Floats
    direction: Floats | None = None
    moments = None
    if kind.startswith("DIRECTIONAL"):
        unconfirmed("TRIAXYS's convention for direction", "It is taken as coming from")
        start, step = float(header["INITIAL FREQUENCY"]), float(header["FREQUENCY SPACING"])
        frequency = np.round(start + step * np.arange(count, dtype=float), 9)
        spacing = float(header["DIRECTION SPACING"])
        columns = int(header.get("NUMBER OF DIRECTIONS", 360 / spacing + 1))
        direction = spacing * np.arange(columns, dtype=float)
        density = lines.numbers(count * columns).reshape(count, -1)
    elif kind.startswith("NON-DIRECTIONAL"):
        frequency, density = lines.numbers(2 * count).reshape(count, 2).T
    elif kind.startswith("MEAN"):
        unconfirmed(
            "TRIAXYS's report of mean directions",
            "They are taken as coming from, and its width as the circular spread",
        )
        frequency, density, mean, spread = lines.numbers(4 * count).reshape(count, 4).T
        moments = bins.travel(mean) * bins.resultant(spread)
    else:
        raise ValueError(f"a report of the type {kind[:40]!r} is not read; give the DIRSPEC one")
    serial = re.search(r"TAS\d+", title)
    time = _triaxys_time(header["DATE"].partition("(")[0].strip())
    yield Record(
        frequency,
        density,
        direction,
        moments,
        time=time,
        position=position_of(_DEGREES_MINUTES.search(title)),
        site=serial and serial[0],
    )


def _triaxys_time(text: str) -> datetime:
    for form in _TRIAXYS_TIMES:
        try:
            return datetime.strptime(text, form)
        except ValueError:
            continue
    raise ValueError(f"the date {text[:30]!r} is not of the form 2018-01-31 21:00")


def obscape(path: Path) -> Iterator[Record]:
    """Remarks of the form "# name = value", then a row for each frequency."""
    lines, header, unit = Lines(path), {}, "m2/Hz/rad"
    while lines and not re.match(r"[\"']?[-+.\d]", lines.peek()):
        key, _, value = ",".join(cells(lines.take())).lstrip("# ").partition("=")
        header[key.partition("[")[0].strip().lower()] = value.strip()
        if stated := re.match(r"variance.density\s*\[(.*)\]", key, re.IGNORECASE):
            unit = stated[1]
    density, frequency = _matrix(lines), lines.parsed(header["rows"].split(","))
    listed = lines.parsed(re.findall(r"\d+(?:\.\d+)?", header["columns"]))
    direction = listed[0] + (listed[1] - listed[0]) * np.arange(density.shape[1])
    if len(frequency) != len(density) or not np.isclose(direction[-1], listed[-1], atol=0.5):
        raise ValueError("its rows and columns are not those that its header lists")
    unconfirmed("Obscape's convention for direction", "It is taken as coming from")
    yield Record(
        frequency,
        density * units.density_factor(units.density_unit(unit), False, True),
        direction,
        time=from_epoch(float(header["timestamp"])) if "timestamp" in header else None,
        position={
            key[:3]: float(header[key]) for key in ("latitude", "longitude") if header.get(key)
        },
        site=header.get("station name"),
    )
