"""CDIP's text files of spectra, which are named sp and then the station and the time."""

import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra.formats.lines import Lines, position_of
from stokes_sym.ocean.spectra.formats.records import Record

_NAME = re.compile(r"File Name:\s*sp(\w{5})(\d{12})")
_LOCATION = re.compile(r"Location:\s*(\d+)\s+([\d.]+)\s*([NS])\s+(\d+)\s+([\d.]+)\s*([EW])")
_DEPTH = re.compile(r"Water Depth\(m\):\s*([\d.]+)")
_HS = re.compile(r"Hs\(m\):\s*([\d.]+)")
_A1, _B1 = 4, 5  # the columns after frequency, width, density and mean direction


def read(path: Path) -> Iterator[Record]:
    """a₁ and b₁ are of the compass direction, coming from. Files may be joined end to end."""
    lines = Lines(path)
    while lines:
        if not (name := _NAME.match(header := lines.take())):
            raise lines.error("a name such as 'File Name: sp07601199801091641' was expected")
        while not lines.peek()[:1].isdigit():
            header += "\n" + lines.take()
        is_directional = "Dmean" in header
        count, rows = _B1 + 1 if is_directional else 3, []
        while lines.peek()[:1].isdigit():
            rows.append(lines.parsed(["" if w == "." else w for w in lines.take().split()[:count]]))
            if len(rows[-1]) < count:
                raise lines.error(f"{count} values were expected")
        columns = np.array(rows).T
        frequency, widths, density = columns[:3]
        time = datetime.strptime(name[2], "%Y%m%d%H%M")
        hs, stated = 4 * np.sqrt(np.abs(density @ widths)), _HS.search(header)
        if stated and abs(hs - float(stated[1])) > 0.05 * hs + 0.02:
            warn(
                f"{path} states a wave height of {stated[1]} m at {time.isoformat()}, but its "
                f"spectrum has {hs:.2f} m. Check that it is whole."
            )
        depth = _DEPTH.search(header)
        yield Record(
            frequency,
            density,
            moments=-columns[_B1] - 1j * columns[_A1] if is_directional else None,
            widths=widths,
            time=time,
            position=position_of(_LOCATION.search(header)),
            depth=float(depth[1]) if depth else np.nan,
            site=name[1],
        )
