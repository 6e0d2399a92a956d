"""The NMEA sentences of Nortek's AWAC and Signature profilers."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.formats.lines import Lines, cells
from stokes_sym.ocean.spectra.formats.records import Record

_INVALID = -9  # and anything below
_HM0, _PRESSURE = 2, 13  # among the values of $PNORW after its time
_AGREEMENT = 0.2


def read(path: Path) -> Iterator[Record]:
    """A₁ and B₁ are of the compass direction, coming from, and may stop short of the density."""
    bursts = _bursts(Lines(path))
    whole = {time: b for time, b in bursts.items() if b.keys() >= {"$PNORE", "A1", "B1"}}
    if whole and (lost := sorted(bursts.keys() - whole.keys())):
        warn(
            f"{len(lost)} of the bursts in {path} lack a whole density, A1 or B1 and are left "
            f"out, the first at {lost[0].isoformat()}."
        )
    disagree = []
    for time, burst in whole.items():
        frequency, density = _by_frequency(burst["$PNORE"])
        widths = np.full(len(frequency), burst["$PNORE"][2])
        a1, b1 = (_on(frequency, *_by_frequency(burst[name])) for name in ("A1", "B1"))
        parameters = np.append(burst.get("$PNORW", []), np.full(_PRESSURE + 1, np.nan))
        # The manual says cm²/Hz, and instruments write m²/Hz. Hm0 tells which this is.
        hs, hm0 = 4 * np.sqrt(np.abs(density @ widths)), parameters[_HM0]
        if hm0 > 0 and hs > 10 * hm0:
            density, hs = density / 1e4, hs / 100
        if not abs(hs - hm0) <= _AGREEMENT * hm0 + 0.05 and np.isfinite(hs):
            disagree.append(time)
        pressure = parameters[_PRESSURE]
        yield Record(
            frequency,
            density,
            moments=-b1 - 1j * a1,
            widths=widths,
            time=time,
            depth_remark=f"; its pressure says {pressure:.3g} m or more, so give the depth"
            if pressure > 0
            else "",
        )
    if disagree:
        warn(
            f"In {len(disagree)} of the bursts in {path}, the first at {disagree[0].isoformat()}, "
            "Hm0 is missing or disagrees with the density, which is read as m2/Hz."
        )


def _bursts(lines: Lines) -> dict[datetime, dict[str, Floats]]:
    """Return the values of each wave sentence, by its time and its kind."""
    bursts: dict[datetime, dict[str, Floats]] = defaultdict(dict)
    while lines:
        line = lines.take()
        words = cells(line[max(line.find("$"), 0) :].partition("*")[0])
        if len(words) < 6 or words[0] not in ("$PNORE", "$PNORF", "$PNORW"):
            continue
        kind, date, clock, *rest = words[words[0] == "$PNORF" :]
        time = datetime.strptime(date.zfill(6) + clock.partition(".")[0].zfill(6), "%m%d%y%H%M%S")
        burst = bursts[time]
        values = lines.parsed(rest[: _PRESSURE + 1] if kind == "$PNORW" else rest)
        if kind == "$PNORW" or (len(values) > 4 and len(values) == 4 + values[3]):
            burst[kind] = np.where(values <= _INVALID, np.nan, values)
    return bursts


def _by_frequency(values: Floats) -> tuple[Floats, Floats]:
    """The values follow a kind of spectrum, the first frequency, the step and their number."""
    return np.round(values[1] + values[2] * np.arange(len(values) - 4), 9), values[4:]


def _on(frequency: Floats, own: Floats, values: Floats) -> Floats:
    known = dict(zip(own, values, strict=True))
    return np.array([known.get(f, np.nan) for f in frequency])
