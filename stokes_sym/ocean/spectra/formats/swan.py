"""SWAN's standard spectral files, 1-D and 2-D, and its hot files."""

import math
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra import bins, units
from stokes_sym.ocean.spectra.bins import Complexes, Floats
from stokes_sym.ocean.spectra.doubts import LONG_CRESTED
from stokes_sym.ocean.spectra.formats.lines import Lines, text_of
from stokes_sym.ocean.spectra.formats.records import Record

# For each time coding option: the format, and how many words it takes.
_TIMES = {
    1: ("%Y%m%d.%H%M%S", 1),
    2: ("%d-%b-%y %H:%M:%S", 2),
    3: ("%m/%d/%y.%H:%M:%S", 1),
    5: ("%y/%m/%d %H:%M:%S", 2),
    6: ("%y%m%d%H%M", 1),
}


class _Quantity(NamedTuple):
    name: str
    unit: str
    exception: float


def read(path: Path) -> Iterator[Record]:
    lines = Lines(path, ("$", "!"))
    _keyword(lines, "SWAN")
    coding = int(lines.first()[0]) if _optional(lines, "TIME") else None
    if coding is not None and coding not in _TIMES:
        raise lines.error(f"time coding option {coding} gives no date; use option 1")
    axes = ("lat", "lon") if _keyword(lines, "LONLAT", "LOCATIONS") == "LONLAT" else ("y", "x")
    points = [(y, x) for x, y in _listed(lines, 2)]
    _keyword(lines, "AFREQ", "RFREQ")
    frequency, direction = _listed(lines, 1)[:, 0], None
    if convention := _optional(lines, "NDIR", "CDIR"):
        direction = _nautical(_listed(lines, 1)[:, 0], convention)
    _keyword(lines, "QUANT")
    quantities = [
        _Quantity(lines.take().split()[0].upper(), lines.take().split()[0], lines.first()[0])
        for _ in range(int(lines.first()[0]))
    ]
    factor = _factor(quantities[0], frequency, direction is not None)
    depths = _depths(path) if len(points) == 1 else {}
    gaps: list[bool] = []
    while lines:
        time = None if coding is None else _time(lines, coding)
        seen: Counter[tuple[float, float]] = Counter()
        for point in points:
            seen[point] += 1
            if direction is None:
                density, moments = _one_dimensional(lines, len(frequency), quantities, gaps)
            else:
                density, moments = _block(lines, frequency, direction, quantities[0]), None
            yield Record(
                frequency,
                (density.T * factor).T,
                direction,
                moments,
                time=time,
                position=dict(zip(axes, point, strict=True)),
                depth=depths.get(time, math.nan),
                site=(point, seen[point]),
                arranged="grid",
            )
    if any(gaps):
        warn(
            f"{sum(gaps)} of the spectra in {path} have the exception value between bands with "
            "energy. SWAN writes it where a band has none, so those bands are taken as empty."
        )


def _optional(lines: Lines, *keywords: str) -> str | None:
    found = next((word for word in keywords if lines.peek().upper().startswith(word)), None)
    if found:
        lines.take()
    return found


def _keyword(lines: Lines, *keywords: str) -> str:
    if found := _optional(lines, *keywords):
        return found
    line = lines.take()
    raise lines.error(f"{' or '.join(keywords)} was expected, and there is {line[:30]!r}")


def _listed(lines: Lines, width: int) -> Floats:
    rows = [lines.first(width) for _ in range(int(lines.first()[0]))]
    if not rows:
        raise lines.error("the list is empty")
    return np.array(rows)


def _nautical(degrees: Floats, convention: str) -> Floats:
    return degrees if convention == "NDIR" else (270 - degrees) % 360


def _time(lines: Lines, coding: int) -> datetime:
    form, count = _TIMES[coding]
    text = " ".join(lines.take().replace("'", "").split()[:count])
    try:
        return datetime.strptime(text, form)
    except ValueError:
        raise lines.error(f"a date and time was expected, and there is {text[:30]!r}") from None


def _factor(density: _Quantity, frequency: Floats, is_directional: bool) -> Floats:
    """Return the factor to variance, from variance, energy or a hot file's action."""
    unit = units.density_unit(density.unit)
    size = units.density_factor(unit, False, False if is_directional else None)
    is_action = unit.is_action or density.name == "ACDENS"
    return size * (math.tau * frequency if is_action else np.ones_like(frequency))


def _block(lines: Lines, frequency: Floats, direction: Floats, density: _Quantity) -> Floats:
    shape = (len(frequency), len(direction))
    keyword = _keyword(lines, "FACTOR", "ZERO", "NODATA")
    if keyword != "FACTOR":
        return np.full(shape, 0.0 if keyword == "ZERO" else np.nan)
    factor, values = lines.first()[0], lines.numbers(math.prod(shape)).reshape(shape)
    # A hot file gives 0 as its exception value, which is also an empty bin.
    return np.where((values == density.exception) & (values != 0), np.nan, factor * values)


def _one_dimensional(
    lines: Lines, count: int, quantities: list[_Quantity], gaps: list[bool]
) -> tuple[Floats, Complexes | None]:
    """Read the density, mean direction and spread of one location."""
    keyword = _optional(lines, "LOCATION", "NODATA", "ZERO")
    if keyword == "LOCATION":
        keyword = _optional(lines, "NODATA", "ZERO")
    if keyword:
        rows = np.full((count, len(quantities)), 0.0 if keyword == "ZERO" else np.nan)
    else:
        rows = np.array([lines.first(len(quantities)) for _ in range(count)])
    rows[(rows == [quantity.exception for quantity in quantities]) & (rows != 0)] = np.nan
    density, missing = rows[:, 0], np.isnan(rows[:, 0])
    if missing.any() and not missing.all():
        density[missing] = 0  # SWAN writes the exception value where a band has no energy
        gaps.append(bool(np.any(np.diff(np.flatnonzero(~missing)) > 1)))
    columns = dict(zip((quantity.name for quantity in quantities), rows.T, strict=True))
    convention = next((name for name in ("NDIR", "CDIR") if name in columns), None)
    if convention is None:
        return density, None
    heading = bins.travel(_nautical(columns[convention], convention))
    for name, values in columns.items():
        if name in ("DSPRP", "POWER"):
            return density, heading * bins.cosine_resultant(values)
        if name.startswith(("DSPR", "DEGR")):
            return density, heading * bins.resultant(values)
    warn(LONG_CRESTED)
    return density, heading


def _depths(path: Path) -> dict[datetime | None, float]:
    """Return the depth at each time, from the table NAME.tab beside a file of one location."""
    table = path.with_name(path.name.removesuffix(".gz")).with_suffix(".tab")
    if table == path or not table.is_file():
        return {}
    lines = text_of(table).lower().split("\n")
    headings = [line.lstrip("% ").split() for line in lines if line.startswith("%")]
    names = next((words for words in headings if "time" in words), [])
    column = next((names.index(name) for name in ("dep", "depth") if name in names), None)
    if column is None:
        return {}
    rows = [line.split() for line in lines if line.strip() and not line.startswith("%")]
    try:
        times = [datetime.strptime(row[names.index("time")], _TIMES[1][0]) for row in rows]
        if len(set(times)) == len(times):
            return {time: float(row[column]) for time, row in zip(times, rows, strict=True)}
    except (ValueError, IndexError):
        pass
    warn(f"{table} does not give one depth for each time, so it is not used.")
    return {}
