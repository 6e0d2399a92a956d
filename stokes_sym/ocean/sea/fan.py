"""Seas whose frequencies share one fan of evenly spaced directions, as those from a spectrum do.

Turning a pair changes none of its kernels, except that the horizontal velocity turns with it. So
all the pairs of two frequencies that are the same angle apart make one term.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stokes_sym.ocean.sea.components import Complexes, Components, Floats, Indices, clusters
from stokes_sym.ocean.sea.lattice import Lattice, runs
from stokes_sym.ocean.sea.terms import Terms

_ROUNDING = 2e-14
_NUMBERS_AT_ONCE = 250_000


class Fan:
    """Waves in falling order of frequency, each at its `ring` and `ray` of a polar grid."""

    def __init__(self, waves: Components, ring: Indices, ray: Indices, angles: Floats) -> None:
        self._ring, self._ray, self._angles = ring, ray, angles
        self._first = np.flatnonzero(np.diff(ring, prepend=-1))
        grid = waves.taken(np.repeat(self._first, len(angles)))
        angle = np.tile(angles, len(self._first))
        self._grid = replace(grid, kx=grid.k * np.cos(angle), ky=grid.k * np.sin(angle))
        self.count = len(self._first) ** 2 * (2 * len(angles) - 1)

    def fits(self, lattice: Lattice) -> bool:
        """Whether rounding has left the waves of each frequency under one label."""
        return bool(np.array_equal(lattice.labels, lattice.labels[self._first][self._ring]))

    def blocks(
        self, terms: Terms, lattice: Lattice, sign: int, phasors: Complexes
    ) -> Iterator[tuple[Indices, Floats, Floats]]:
        """Yield the terms' bins, their wavenumbers and their values (2, nodes, fields, terms)."""
        rays = len(self._angles)
        on_grid = np.zeros((len(phasors), len(self._first), rays), complex)
        on_grid[:, self._ring, self._ray] = phasors
        partners = on_grid.conj() if sign < 0 else on_grid
        shifted = sliding_window_view(np.pad(partners, [(0, 0), (0, 0), (rays - 1,) * 2]), rays, 2)
        turns = np.stack([np.ones(rays), np.cos(self._angles), np.sin(self._angles)], axis=1)
        apart = np.arange(rays - 1, -rays, -1)
        size = max(_NUMBERS_AT_ONCE // (len(phasors) * len(apart) * rays), 1)
        labels = lattice.labels[self._first]
        for rings in runs(labels, sign, lattice.bins(sign), with_self=True):
            for start in range(0, len(rings[0]), size):
                place, a, b = (part[start : start + size] for part in rings)
                sums = shifted[:, b] @ (on_grid[:, a, :, None] * turns)
                # One pair stands for all those that are as far apart.
                i = (a[:, None] * rays + np.maximum(apart, 0)).ravel()
                j = (b[:, None] * rays + np.maximum(-apart, 0)).ravel()
                if (kept := np.flatnonzero(j < i + (sign > 0))).size:
                    k, strengths = terms.strengths(self._grid, i[kept], j[kept], sign)
                    sums = sums.reshape(len(phasors), -1, 3)[:, kept]
                    values = self._turned(terms, strengths, i[kept] % rays, sums)
                    yield place[kept // len(apart)], k, np.stack([values.real, values.imag])

    def _turned(self, terms: Terms, strengths: Floats, ray: Indices, sums: Complexes) -> Complexes:
        """`sums` holds the products summed over the rays, with the weights 1, cos and sin."""
        plain, by_cos, by_sin = np.moveaxis(sums, 2, 0)
        values: Complexes = plain[:, None] * strengths
        if terms.profiles:  # u and v come first
            along_x = (strengths[0] + 1j * strengths[1]) * np.exp(-1j * self._angles)[ray]
            values[:, 0] = along_x.real * by_cos - along_x.imag * by_sin
            values[:, 1] = along_x.real * by_sin + along_x.imag * by_cos
        return values


def find_fan(waves: Components) -> Fan | None:
    """Return the fan that holds the waves to rounding, if there is one and it saves work."""
    ring = clusters(-np.log(waves.k), _ROUNDING)
    angle = np.arctan2(waves.ky, waves.kx)
    around = np.sort(angle)
    gaps = np.diff(around, append=around[0] + math.tau)
    start = around[np.argmax(gaps)] + gaps.max() / 2  # cut the circle where it is empty
    angle = (angle - start) % math.tau
    if not (width := float(np.ptp(angle))) > 1e-6:
        return None
    steps = round(width / gaps[gaps > _ROUNDING].min())
    if 2 * (int(ring.max()) + 1) ** 2 * (2 * steps + 1) > len(waves) ** 2 or steps > len(waves):
        return None
    angles = np.linspace(angle.min(), angle.max(), steps + 1)
    ray = np.rint((angle - angles[0]) * (steps / width)).astype(np.int64)
    if np.abs(angles[ray] - angle).max() > _ROUNDING or np.any(np.diff(ring) < 0):
        return None
    return Fan(waves, ring, ray, angles + start)
