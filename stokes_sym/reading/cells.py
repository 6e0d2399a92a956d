"""The numbers and times in a table's cells, as people and spreadsheets write them."""

import contextlib
import math
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from stokes_sym.errors import InputError
from stokes_sym.reading.headings import Columns

NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_MISSING = ("", "nan", "na", "n/a", "#n/a")
_DATES = ("%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%Y", "%d/%m/%Y", "%m/%d/%Y")
_CLOCKS = (" %H:%M:%S", " %H:%M", "")

Row = tuple[int, list[str]]  # the number of a line, and its cells


def check_numbers(
    rows: list[Row], places: Mapping[str, int], columns: Columns, delimiter: str
) -> None:
    """Refuse a cell that is no number, and a mark that could be for decimals or thousands."""
    cells = [(line, name, row[place]) for line, row in rows for name, place in places.items()]
    for line, name, cell in cells:
        if columns[name].may_be_missing and cell.lower() in _MISSING:
            continue
        if not (NUMBER.fullmatch(cell) and math.isfinite(as_number(cell))):
            raise InputError(
                f"line {line}: {name} is {repr(cell[:40]) if cell else 'empty'}. Give a finite "
                "number with no unit or thousands mark, or start the line with # to leave it out"
            )
    commas, points = ([(line, c) for line, _, c in cells if mark in c] for mark in ",.")
    if commas and points:
        raise InputError(
            f"line {commas[0][0]} has {commas[0][1]!r} and line {points[0][0]} has "
            f"{points[0][1]!r}, so one mark may group thousands. Use one decimal mark throughout, "
            "and no thousands mark"
        )
    unusual = points if delimiter == ";" else commas
    if unusual and all(_MAYBE_THOUSANDS.fullmatch(cell) for _, cell in unusual):
        raise InputError(
            f"line {unusual[0][0]}: the mark in {unusual[0][1]!r} may be for decimals or "
            "thousands. Remove a thousands mark, or add a zero after the decimals"
        )


def as_number(cell: str) -> float:
    if cell.lower() in _MISSING:
        return math.nan
    return float(cell.replace(",", ".").lower().replace("d", "e"))


def as_times(cells: Sequence[str], lines: Sequence[int]) -> dict[str, datetime]:
    """Return the time that each cell gives, if the whole column can be read in only one way."""
    distinct = list(dict.fromkeys(cells))
    readings = [[_time(cell, date) for cell in distinct] for date in _DATES]
    whole = {tuple(filter(None, times)) for times in readings if None not in times}
    if len(whole) == 1:
        return dict(zip(distinct, whole.pop(), strict=True))
    best = min(readings, key=lambda times: times.count(None))
    cell = distinct[best.index(None) if None in best else 0]
    raise InputError(
        f"line {lines[cells.index(cell)]}: the time {cell[:30]!r} "
        f"{'may have the day or the month first' if whole else 'is not understood'}. Write it with "
        "the year first, as 2020-01-31 18:00"
    )


def _time(cell: str, date: str) -> datetime | None:
    with contextlib.suppress(ValueError):
        return in_utc(datetime.fromisoformat(cell))
    for clock in _CLOCKS:
        with contextlib.suppress(ValueError):
            return datetime.strptime(cell, date + clock)
    return None


def in_utc(time: datetime) -> datetime:
    return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
