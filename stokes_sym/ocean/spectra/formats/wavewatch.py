"""The text spectra of WAVEWATCH III's output points."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.formats.lines import Lines
from stokes_sym.ocean.spectra.formats.records import Record

_HEADER = re.compile(r"'WAVEWATCH III SPECTRA'\s*(\d+)\s+(\d+)\s+(\d+)")
_TIME = re.compile(r"(\d{8})\s+(\d{1,6})")
_POINT = re.compile(r"'(.*)'(.*)")
_ROUNDING = math.degrees(0.006)  # the directions are radians with three digits


def read(path: Path) -> Iterator[Record]:
    """Directions are compass ones, going to, and the density is per radian, frequency first."""
    lines = Lines(path)
    while lines:  # files that were joined end to end repeat the header
        if not (header := _HEADER.match(lines.take())):
            raise lines.error("a date or the header 'WAVEWATCH III SPECTRA' was expected")
        frequencies, directions, points = map(int, header.groups())
        frequency = lines.numbers(frequencies)
        direction = (_unrounded(np.degrees(lines.numbers(directions))) + 180) % 360
        while stamp := _TIME.fullmatch(lines.peek()):
            lines.take()
            time = datetime.strptime(stamp[1] + stamp[2].zfill(6), "%Y%m%d%H%M%S")
            seen: Counter[str] = Counter()
            for _ in range(points):
                point = _POINT.fullmatch(lines.take())
                if not point or len(values := lines.touching(point[2].replace("*", " "))) < 3:
                    raise lines.error("a point's name, position and depth were expected")
                if "*" in point[2][:24]:
                    raise lines.error("the position or the depth overflowed its field")
                density = lines.numbers(frequencies * directions).reshape(directions, frequencies)
                name = point[1].strip()
                seen[name] += 1
                yield Record(
                    frequency,
                    np.radians(density.T),
                    direction,
                    time=time,
                    position={"lat": values[0], "lon": values[1]},
                    depth=values[2],
                    site=name if seen[name] == 1 else f"{name} ({seen[name]})",
                    arranged="grid" if points == 1 else "sites",
                )


def _unrounded(degrees: Floats) -> Floats:
    """Return the evenly spaced circle that these are the rounding of, if there is one."""
    step = 360 / len(degrees)
    offset = np.angle(np.exp(2j * np.pi * degrees / step).sum()) / math.tau * step
    for origin in (0.0, step / 2, offset):
        even = np.round((degrees - origin) / step) * step + origin
        if np.abs(even - degrees).max() < _ROUNDING:
            return np.asarray(even)
    return degrees
