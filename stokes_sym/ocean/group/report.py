"""Everything about a group on a grid of points, as text, CSV or JSON."""

import json
import math
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np

from stokes_sym.ocean.group.envelopes import Array
from stokes_sym.ocean.group.wave_group import WaveGroup
from stokes_sym.output.tables import csv_pieces

_VECTORS = ("stokes_drift", "return_flow")
_WIDTH = 100


class Report:
    """The values at x, y and z, which broadcast together."""

    def __init__(self, group: WaveGroup, x: Array, y: Array, z: Array, mean: str, dry: str) -> None:
        self.group, self.shape = group, np.broadcast_shapes(x.shape, y.shape, z.shape)
        self.values = {
            "x": x,
            "y": y,
            "z": z,
            "stokes_drift": group.stokes_drift(x, y, z, mean, dry=dry),
            "return_flow": group.return_flow(x, y, z, dry=dry),
            "set_down": group.set_down(x, y),
            "stokes_displacement": group.stokes_displacement(y, z, dry=dry),
            "return_displacement": group.return_displacement(y, z, dry=dry),
            "transition_depth": group.transition_depth(y),
        }
        self._notes = group._notes(y, self.values["transition_depth"])
        self.notes = tuple(_placed(self._notes, y))

    def columns(self) -> dict[str, Array]:
        columns = {}
        for name, value in self.values.items():
            names = [f"{name}_{axis}" for axis in "xyz"] if name in _VECTORS else [name]
            for column, part in zip(names, value if name in _VECTORS else [value], strict=True):
                columns[column] = np.broadcast_to(part, self.shape)
        return columns

    def csv(self) -> Iterator[str]:
        return csv_pieces(self.columns())

    def json(self) -> Iterator[str]:
        notes = np.broadcast_to(self._notes, self.shape).flat
        for n, (point, note) in enumerate(zip(self._points(), notes, strict=True)):
            yield ("[\n" if n == 0 else ",\n") + json.dumps(point | {"note": note}, allow_nan=False)
        yield "\n]\n"

    def text(self) -> Iterator[str]:
        yield self._heading() + "\n\n"
        yield from self._table() if math.prod(self.shape) > 1 else self._listing()
        if not math.isnan(width := self.group.transition_width()):
            yield f"\nAt the surface the net displacement is forward within y = +-{width:.6g} m.\n"
        yield from (f"\n{textwrap.fill(note, _WIDTH)}\n" for note in self.notes)

    def _points(self) -> Iterator[dict[str, Any]]:
        for row in zip(*(column.flat for column in self.columns().values()), strict=True):
            cells = (None if math.isnan(cell) else float(cell) + 0.0 for cell in row)
            yield {
                name: [next(cells) for _ in "xyz"] if name in _VECTORS else next(cells)
                for name in self.values
            }

    def _heading(self) -> str:
        group = self.group
        water = "deep water" if group.depth == math.inf else f"water of depth {group.depth:g} m"
        width = "long-crested" if group.width == math.inf else f"width {group.width:g} m"
        time = "all time" if group.window == math.inf else f"|c_g t| <= {group.window:g} lengths"
        limit = ", shallow limit" if group._flow.shallow else ""
        return (
            f"Wave group in {water}, {group.theory} theory{limit}\n"
            f"period {group.period:g} s, amplitude {group.amplitude:g} m, "
            f"length {group.length:g} m, {width}\n"
            f"k {group.k:.6g} rad/m, group velocity {group.group_velocity:.6g} m/s, "
            f"steepness {group.k * group.amplitude:.3g}, "
            f"bandwidth {1 / (group.k * group.length):.3g}\n"
            f"The return displacement is over {time}."
        )

    def _listing(self) -> Iterator[str]:
        (point,) = self._points()
        yield "At " + ", ".join(f"{axis} = {point.pop(axis):g} m" for axis in "xyz") + ":\n"
        for name, value in point.items():
            if name in _VECTORS:
                shown = "none" if None in value else f"({', '.join(map(_shown, value))}) m/s"
            else:
                shown = "none" if value is None else f"{_shown(value)} m"
            yield f"  {name:<21}{shown}\n"

    def _table(self) -> Iterator[str]:
        columns = self.columns()
        fixed = [axis for axis in "xyz" if self.values[axis].size == 1]
        place = "".join(f"{axis} = {columns.pop(axis).flat[0]:g} m; " for axis in fixed)
        zero = [n for n, c in columns.items() if n[:-2] in _VECTORS and not (abs(c) > 0).any()]
        yield f"{place}velocities in m/s, lengths in m. Components not shown are zero.\n\n"
        columns = {name: column for name, column in columns.items() if name not in zero}
        heads = [_two_lines(name) for name in columns]
        for line in zip(*heads, strict=True):
            yield _row(line)
        for row in zip(*(column.flat for column in columns.values()), strict=True):
            yield _row(["none" if math.isnan(cell) else f"{cell + 0.0:.5g}" for cell in row])


def _placed(notes: Array, y: Array) -> Iterator[str]:
    """Yield each note once, and say where it applies unless that is everywhere."""
    for note in dict.fromkeys(note for note in notes.flat if note):
        where = y[notes == note]
        if where.size == y.size:
            yield note
        else:
            place = f"At {where.size} of the {y.size} values of y, such as {where[0]:g} m"
            yield f"{place}, {note[0].lower()}{note[1:]}"


def _shown(value: float) -> str:
    return f"{value:.6g}"


def _two_lines(name: str) -> tuple[str, str]:
    first, _, rest = name.partition("_")
    return (first, rest.replace("_", " ")) if rest else ("", first)


def _row(cells: Any) -> str:
    return " ".join(f"{cell:>12}" for cell in cells).rstrip() + "\n"
