"""The numbers in a table's cells, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Mapping

from stokes_sym.errors import InputError
from stokes_sym.reading.headings import Columns

NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_MISSING = ("", "nan", "na", "n/a", "#n/a")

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
