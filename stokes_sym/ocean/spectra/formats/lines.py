"""The lines of a file of spectra, and the numbers on them."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.reading.text import read_text

MAX_TEXT_BYTES = 2_000_000_000
# Fortran's fields may touch, and it drops the E from an exponent of three digits.
_FORTRAN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?|NaN", re.IGNORECASE)
_WITHOUT_E = re.compile(r"(?<=\d)([-+]\d{3})(?![\d.])")
_MISSING = ("", "-", "MM", "null", "None", "NA", "N/A")


def text_of(path: Path) -> str:
    return read_text(path, MAX_TEXT_BYTES)


class Lines:
    """The lines that are neither blank nor comments. An error gives the number of the last."""

    def __init__(self, path: Path, comments: tuple[str, ...] = ()) -> None:
        numbered = enumerate(map(str.strip, text_of(path).split("\n")), 1)
        self._left = [(n, s) for n, s in numbered if s.strip(",;") and not s.startswith(comments)]
        self._left.reverse()
        self.number = 0

    def __bool__(self) -> bool:
        return bool(self._left)

    def peek(self) -> str:
        return self._left[-1][1] if self._left else ""

    def take(self) -> str:
        if not self._left:
            raise ValueError(f"it ends early, after line {self.number}")
        self.number, line = self._left.pop()
        return line

    def error(self, words: str) -> ValueError:
        return ValueError(f"line {self.number}: {words}")

    def first(self, count: int = 1) -> Floats:
        """Take a line that starts with `count` numbers. The rest of it is a remark."""
        values = self.parsed(self.take().replace(",", " ").split()[:count])
        if len(values) < count:
            raise self.error(f"{count} numbers were expected")
        return values

    def numbers(self, count: int) -> Floats:
        """Take as many lines as hold `count` numbers."""
        values: list[float] = []
        while len(values) < count:
            line = self.take().replace(",", " ")
            try:
                values += [float(word) for word in line.split()]
            except ValueError:
                values += self.touching(_WITHOUT_E.sub(r"E\1", line))
        if len(values) > count:
            raise self.error(f"there are {len(values)} numbers where {count} were expected")
        return np.array(values)

    def touching(self, text: str) -> list[float]:
        """Read numbers that may have no space between them, as in 35.00-125.00."""
        if rest := _FORTRAN.sub("", text).strip():
            raise self.error(f"numbers were expected, and there is {rest[:30]!r}")
        return [float(word.upper().replace("D", "E")) for word in _FORTRAN.findall(text)]

    def parsed(self, words: Sequence[str]) -> Floats:
        """Read words of the last line as numbers, with NaN for one that marks a gap."""
        try:
            return np.array([np.nan if word in _MISSING else float(word) for word in words])
        except ValueError as error:
            raise self.error(str(error)) from None


def cells(line: str) -> list[str]:
    """Split a row as it was written, or as a spreadsheet saves it again."""
    delimiter = next((mark for mark in ";\t" if mark in line), ",")
    parts = [cell.strip().strip("\"'").strip() for cell in line.split(delimiter)]
    while parts and not parts[-1]:
        parts.pop()
    return parts if delimiter == "," else [cell.replace(",", ".") for cell in parts]


def from_epoch(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None)


def position_of(fix: re.Match[str] | None) -> dict[str, float]:
    """Return lat and lon from the groups degrees, minutes and N or S, and then those for E or W."""
    if fix is None:
        return {}
    parts = {"lat": fix.groups()[:3], "lon": fix.groups()[3:]}
    return {
        name: round((int(degrees) + float(minutes) / 60) * (-1 if side in "SW" else 1), 6)
        for name, (degrees, minutes, side) in parts.items()
    }
