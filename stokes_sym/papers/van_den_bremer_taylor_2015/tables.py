"""Tables 1 and 2, cell by cell."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from stokes_sym.papers import Claim, Number, corrected, holds, unchecked
from stokes_sym.papers.van_den_bremer_taylor_2015._numbers import group, wavenumber

# Depth, k d, amplitude and Stokes displacement.
_WAVES = """
   10   0.68    2.9   14.4
   20    1.0    3.9   14.9
   40    1.7    4.7   18.1
   80    3.2    5.0   21.6
  160    6.4    5.0   22.0
  500     20    5.0   22.0
 1000     40    5.0   22.0
 3000  1.2e2    5.0   22.0
 6000  2.4e2    5.0   22.0
11000  4.4e2    5.0   22.0
"""
# Depth, line, and a value for each spreading.
_SPREADINGS = (0, 5, 10, 20, 30)
_TABLE_1 = """
   10 shallow   -11.9    -1.2   -0.62   -0.31   -0.21
   10 full      -11.9    -1.2   -0.62   -0.31   -0.21
   10 deep      -0.07   -0.01  -0.005  -0.003  -0.002
   20 shallow    -8.0   -0.82   -0.41   -0.21   -0.14
   20 full       -8.0   -0.82   -0.41   -0.21   -0.14
   20 deep      -0.09   -0.01  -0.007  -0.004  -0.002
   40 shallow    -5.4   -0.56   -0.28   -0.14   -0.09
   40 full       -5.4   -0.56   -0.28   -0.14   -0.09
   40 deep      -0.11   -0.02  -0.009  -0.004  -0.003
   80 shallow    -3.3   -0.34   -0.17   -0.09   -0.06
   80 full       -3.3   -0.34   -0.17   -0.09   -0.06
   80 deep      -0.11   -0.02  -0.009  -0.005  -0.003
  160 shallow    -1.7   -0.17   -0.09   -0.04   -0.03
  160 full       -1.7   -0.18   -0.09   -0.04   -0.03
  160 deep      -0.11   -0.02  -0.009  -0.005  -0.003
  500 shallow   -0.55   -0.06   -0.03   -0.01   -0.01
  500 full      -0.55   -0.06   -0.03   -0.01   -0.01
  500 deep      -0.11   -0.02  -0.009  -0.005  -0.003
 1000 shallow   -0.27   -0.03   -0.01  -0.007  -0.005
 1000 full      -0.28   -0.03   -0.02  -0.008 -0.0058
 1000 deep      -0.11   -0.02  -0.009  -0.005  -0.003
 3000 shallow   -0.09  -0.009  -0.005  -0.002  -0.001
 3000 full      -0.14   -0.02   -0.01  -0.005  -0.003
 3000 deep      -0.11   -0.02  -0.009  -0.005  -0.003
 6000 shallow   -0.05  -0.005  -0.002  -0.002 -0.0008
 6000 full      -0.12   -0.02  -0.009  -0.005  -0.003
 6000 deep      -0.11   -0.02  -0.009  -0.005  -0.003
11000 shallow   -0.03  -0.003  -0.001 -0.0006 -0.0004
11000 full      -0.11   -0.02  -0.009  -0.005  -0.003
11000 deep      -0.11   -0.02  -0.009  -0.005  -0.003
"""
_TABLE_2 = """
   10 shallow    -1.6     <-d     <-d     <-d     <-d
   10 full       -1.6     <-d     <-d     <-d     <-d
   10 deep      -38.8   -52.2   -57.2   -62.3   -65.2
   20 shallow    -6.4     <-d     <-d     <-d     <-d
   20 full       -6.4     <-d     <-d     <-d     <-d
   20 deep      -50.9   -68.6   -75.1   -81.7   -85.6
   40 shallow   -14.1     <-d     <-d     <-d     <-d
   40 full      -14.1     <-d     <-d     <-d     <-d
   40 deep      -61.4   -82.8   -90.6   -98.7    -103
   80 shallow   -23.1   -51.5   -60.3   -70.9     <-d
   80 full      -23.1   -51.5   -60.3   -70.9     <-d
   80 deep      -65.3   -88.0   -96.4    -105    -110
  160 shallow   -31.8   -60.1   -68.5   -77.1   -82.1
  160 full      -31.8   -60.1   -68.5   -77.1   -82.1
  160 deep      -65.5   -88.3   -96.7    -105    -110
  500 shallow   -45.9   -74.2   -82.7   -91.3   -96.3
  500 full      -45.9   -74.2   -82.7   -91.3   -96.3
  500 deep      -65.5   -88.3   -96.7    -105    -110
 1000 shallow   -54.5   -80.9   -91.3   -99.9    -105
 1000 full      -54.3   -80.3   -90.7   -99.3    -104
 1000 deep      -65.5   -88.3   -96.7    -105    -110
 3000 shallow   -68.2   -96.5    -105    -113    -119
 3000 full      -63.2   -87.9   -96.3    -105    -110
 3000 deep      -65.5   -88.3   -96.7    -105    -110
 6000 shallow   -76.8    -105    -114    -122    -127
 6000 full      -64.9   -88.3   -96.7    -105    -110
 6000 deep      -65.5   -88.3   -96.7    -105    -110
11000 full      -65.5   -88.3   -96.7    -105    -110
11000 deep      -65.5   -88.3   -96.7    -105    -110
"""
_ROUNDED, _MISPRINT = "just misses in rounding", "has a wrong digit"
_CORRECTIONS = {
    ("Table 1", 160, 5, "full"): ("-0.17", _ROUNDED),
    ("Table 1", 1000, 10, "full"): ("-0.01", _ROUNDED),
    ("Table 1", 1000, 20, "full"): ("-0.007", _ROUNDED),
    ("Table 1", 1000, 30, "full"): ("-0.0050", _MISPRINT),
    ("Table 1", 3000, 30, "shallow"): ("-0.002", "is cut off and not rounded"),
    ("Table 1", 6000, 20, "shallow"): ("-0.001", _MISPRINT),
    ("Table 1", 11000, 0, "shallow"): ("-0.02", _ROUNDED),
    ("Table 2", 1000, 5, "shallow"): ("-82.9", _MISPRINT),
    ("Table 2", 1000, 5, "full"): ("-82.3", _MISPRINT),
    ("Table 2", 3000, 20, "shallow"): ("-114", _ROUNDED),
    ("Table 2", 11000, 0, "full"): ("-65.4", "repeats the deep value"),
}
_NOTE = "With a rigid lid and a window of 10. The ratio of length to width is not rounded."
_STEEPNESS, _BANDWIDTH, _WINDOW = 0.2, 0.16, 10


def _group(depth: float, spreading: float, line: str) -> Any:
    k, delta = wavenumber(depth), math.radians(spreading) / _BANDWIDTH
    k, bed = (1.0, math.inf) if line == "deep" else (k, depth)
    sizes = _STEEPNESS / k, 1 / (k * _BANDWIDTH)
    return group(k, *sizes, delta, bed, _WINDOW, "rigid-lid", line == "shallow")


@cache
def _deep(spreading: float) -> tuple[float, float]:
    """Return k times each displacement. In deep water 1/k is the only length, so one group serves
    the whole deep line, which keeps the wavenumber of the true depth.
    """
    waves = _group(1, spreading, "deep")
    return float(waves.return_displacement()), float(waves.stokes_displacement())


def _stokes(depth: float) -> float:
    """Return the Stokes displacement at the surface, for this depth."""
    return float(_group(depth, 0, "full").stokes_displacement())


@cache
def _line(line: str) -> dict[str, Any]:
    def dxRF(depth: float, spreading: float) -> float:
        """Return the return displacement at the surface, for a depth and degrees of spreading."""
        if line == "deep":
            return _deep(spreading)[0] / wavenumber(depth)
        return float(_group(depth, spreading, line).return_displacement())

    def zT(depth: float, spreading: float) -> float:
        """Return the transition depth, for a depth and degrees of spreading; if deep, by (61)."""
        if line == "deep":
            back, forward = _deep(spreading)
            return math.log(-back / forward) / 2 / wavenumber(depth)
        return float(_group(depth, spreading, line).transition_depth())

    def share(depth: float, spreading: float) -> float:
        """Return the backward displacement over the forward one, at the bed."""
        waves = _group(depth, spreading, line)
        return float(-waves.return_displacement(0, -depth) / waves.stokes_displacement(0, -depth))

    return {"dxRF": dxRF, "zT": zT, "share_at_bed": share}


def _cells(table: str, rows: str, name: str, says: str) -> Iterator[Claim]:
    for depth, line, *values in map(str.split, rows.strip().splitlines()):
        for spreading, printed in zip(_SPREADINGS, values, strict=True):
            part, cell = f"{depth} m, {spreading} deg, {line}", f"{name}({depth}, {spreading})"
            statement = Number(f"{cell} == {printed}", _line(line))
            if printed == "<-d":
                forward = Number(f"share_at_bed({depth}, {spreading}) < 1", _line(line))
                yield holds(table, "There is no transition", forward, part=part, note=_NOTE)
            elif known := _CORRECTIONS.get((table, int(depth), spreading, line)):
                value, cause = known
                yield corrected(
                    table,
                    f"{printed} {cause}; we find {value}",
                    statement,
                    f"{cell} == {value}",
                    part=part,
                    note=_NOTE,
                    damage=cause == _MISPRINT,
                )
            else:
                yield holds(table, says, statement, part=part, note=_NOTE)


def _waves() -> Iterator[Claim]:
    names = {"k": wavenumber, "dxSD": _stokes}
    for d, kd, a, dx in map(str.split, _WAVES.strip().splitlines()):
        for table, column, says, text in (
            ("Table 1", "k d", "The relative depth", f"k({d})*{d} == {kd}"),
            ("Table 1", "a", "The amplitude", f"{_STEEPNESS}/k({d}) == {a}"),
            ("Table 1", "dxSD", "The Stokes displacement", f"dxSD({d}) == {dx}"),
            ("Table 2", "k d", "The relative depth", f"k({d})*{d} == {kd}"),
        ):
            yield holds(table, says, Number(text, names), part=f"{d} m, {column}")


CLAIMS = [
    *(claim for claim in _waves() if claim.equation == "Table 1"),
    *_cells("Table 1", _TABLE_1, "dxRF", "The return displacement"),
    *(claim for claim in _waves() if claim.equation == "Table 2"),
    *_cells("Table 2", _TABLE_2, "zT", "The transition depth"),
    unchecked(
        "Table 2",
        "The shallow line at 11 km",
        reason="It is missing from the text that we checked.",
        part="11000 m, shallow",
    ),
]
