"""Sofar's Spotter buoys, as its API (JSON) and its dashboard (CSV) give them.

a₁ and b₁ are the means of the east and north parts of the direction of travel.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path

import numpy as np

from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.formats.lines import Lines, cells, from_epoch, text_of
from stokes_sym.ocean.spectra.formats.records import Record
from stokes_sym.reading.cells import in_utc

_BY_BAND = ("frequency", "df", "varianceDensity", "a1", "b1", "direction", "directionalSpread")
_POSITION = {"lat": "latitude", "lon": "longitude"}


def read(path: Path) -> Iterator[Record]:
    text = text_of(path)
    return _from_json(text) if text.lstrip().startswith("{") else _from_csv(Lines(path, ("#",)))


def _from_json(text: str) -> Iterator[Record]:
    document = json.loads(text)
    data = document.get("data", document)
    spectra, waves = data.get("frequencyData"), data.get("waves", [])
    if not spectra:
        raise ValueError("it has no frequencyData; ask the API for includeFrequencyData=true")
    for number, spectrum in enumerate(spectra):
        # A spectrum has its own time, and shares its position with the parameters sent with it.
        fields = (waves[number] if len(waves) == len(spectra) else {}) | spectrum
        yield _record(
            {
                name: np.array(spectrum[name], dtype=float)
                for name in _BY_BAND
                if spectrum.get(name)
            },
            in_utc(datetime.fromisoformat(fields["timestamp"])),
            {n: float(fields[key]) for n, key in _POSITION.items() if fields.get(key) is not None},
            data.get("spotterId"),
        )


def _from_csv(lines: Lines) -> Iterator[Record]:
    while "variancedensity_" not in (header := lines.take().lower()):
        pass
    headings = [re.split("[(（]", heading)[0].strip() for heading in cells(header)]
    bands: dict[str, dict[int, int]] = defaultdict(dict)
    for column, heading in enumerate(headings):
        if numbered := re.fullmatch(r"(\w+)_(\d+)", heading):
            bands["frequency" if numbered[1] == "f" else numbered[1]][int(numbered[2])] = column
    single = {heading: column for column, heading in enumerate(headings)}
    columns = {
        n: [c for _, c in sorted(bands[n.lower()].items())] for n in _BY_BAND if n.lower() in bands
    }
    while lines:
        row = cells(lines.take())
        if len(row) <= max(columns["varianceDensity"]):
            raise lines.error(f"it has {len(row)} of the {len(headings)} columns")
        row += [""] * (len(headings) - len(row))
        values = {name: lines.parsed([row[c] for c in places]) for name, places in columns.items()}
        if not np.isnan(values["frequency"]).all():  # a buoy may send its parameters alone
            position = {
                n: lines.parsed([row[single[key]]])[0]
                for n, key in _POSITION.items()
                if key in single
            }
            yield _record(
                values, from_epoch(lines.parsed([row[single["epoch time"]]])[0]), position, None
            )


def _record(
    values: Mapping[str, Floats], time: datetime, position: Mapping[str, float], name: str | None
) -> Record:
    if len({len(array) for array in values.values()}) > 1:
        raise ValueError(f"the lists for {time.isoformat()} differ in length")
    used = ~(np.isnan(values["frequency"]) & np.isnan(values["varianceDensity"]))
    values = {key: array[used] for key, array in values.items()}
    moments = None
    if values.keys() >= {"a1", "b1"}:
        moments = values["a1"] + 1j * values["b1"]
    elif values.keys() >= {"direction", "directionalSpread"}:
        moments = bins.travel(values["direction"]) * bins.resultant(values["directionalSpread"])
    return Record(
        values["frequency"],
        values["varianceDensity"],
        moments=moments,
        widths=values.get("df"),
        time=time,
        position=position,
        site=name,
    )
