"""FUNWAVE's wavemaker files: amplitudes, at angles going to, anticlockwise from x."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.formats.lines import Lines
from stokes_sym.ocean.spectra.formats.records import Record


def grid(path: Path) -> Iterator[Record]:
    """WK_DATA2D: the peak period, frequencies, angles, and a row of amplitudes for each angle."""
    lines = Lines(path)
    frequencies, angles = map(int, lines.first(2))
    lines.take()
    frequency, angle = _column(lines, frequencies), _column(lines, angles)
    amplitude = lines.numbers(frequencies * angles)
    yield _record(np.tile(frequency, angles), np.repeat(angle, frequencies), amplitude)


def components(path: Path) -> Iterator[Record]:
    """WK_NEW_DATA2D: the peak period, and then each wave's frequency, angle and amplitude."""
    lines = Lines(path)
    count = int(lines.first()[0])
    lines.take()
    yield _record(*(_column(lines, count) for _ in range(3)))


def _column(lines: Lines, count: int) -> Floats:
    return np.concatenate([lines.first() for _ in range(count)])


def _record(frequencies: Floats, angles: Floats, amplitudes: Floats) -> Record:
    frequency, row = np.unique(frequencies, return_inverse=True)
    direction, column = np.unique((270 - angles) % 360, return_inverse=True)
    widths = bins.frequency_widths(frequency)
    density = np.zeros((len(frequency), len(direction)))
    np.add.at(density, (row, column), amplitudes**2 / 2 / widths[row])
    if len(direction) == 1:
        heading = bins.travel(np.repeat(direction, len(frequency)))
        return Record(frequency, density[:, 0], moments=heading, widths=widths)
    return Record(frequency, density / bins.direction_widths(direction), direction, widths=widths)
