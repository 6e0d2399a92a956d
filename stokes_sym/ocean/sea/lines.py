"""Sums along a line in x, y or t, with one pass over the terms however many points it holds.

Each term is a carrier, shared by its bin, times a slow remainder. The remainders are summed by bin
at a few Chebyshev nodes of the line, and interpolated. Frequencies on a grid need a single node.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stokes_sym.ocean.sea import chebyshev
from stokes_sym.ocean.sea.components import Complexes, Components, Floats, Indices
from stokes_sym.ocean.sea.fan import Fan
from stokes_sym.ocean.sea.lattice import Lattice, runs
from stokes_sym.ocean.sea.terms import Terms
from stokes_sym.ocean.sea.vertical import Flat
from stokes_sym.progress import tracked

_ROUNDING = 1e-15
_CACHED_NUMBERS = 300_000
_NUMBERS_AT_ONCE = 250_000
# BLAS shares a larger product among threads, whose waiting is ruinous on a busy machine.
_ONE_THREAD = 500_000


class Route(NamedTuple):
    """Lines along `axis`, cut into windows of at most `length`."""

    axis: int
    length: float
    lattice: Lattice
    fan: Fan | None = None


def node_count(terms: Terms, lattice: Lattice, half_length: float) -> float:
    """Return how many nodes follow the remainders to rounding, or inf if very many."""
    turn = (1 + terms.of_pairs) * lattice.largest_remainder * half_length
    error = 4.0  # after n nodes it is below 4 (turn/2)ⁿ/n!
    for count in range(1, 64):
        error *= turn / (2 * count)
        if error < _ROUNDING:
            return count
    return math.inf


def along_line(
    waves: Components, terms: Terms, series: Flat, route: Route, places: Floats
) -> Iterator[tuple[slice, Floats]]:
    """Yield moments (places, fields, size). The places (3, count) and the rates both rise."""
    axis, lattice = route.axis, route.lattice
    centre = places[:, 0] + (places[:, -1] - places[:, 0]) / 2
    distances = places[axis] - centre[axis]
    half_length = float(np.abs(distances).max())
    count = int(node_count(terms, lattice, half_length))
    drift = np.outer(half_length * chebyshev.nodes(count), lattice.remainders)
    phasors = waves.amplitude * np.exp(1j * (centre @ waves.rates)) * np.exp(1j * drift)
    bins = {sign: lattice.bins(sign) for sign in terms.signs}
    tables = {sign: _binned(waves, terms, series, route, sign, phasors) for sign in bins}
    width = max(*(2 * len(b) for b in bins.values()), count * len(terms.quadrature) * series.size)
    step = max(_NUMBERS_AT_ONCE // width, 128)
    for start in range(0, len(distances), step):
        here = distances[start : start + step]
        at_nodes = np.zeros((len(here), count * len(terms.quadrature) * series.size))
        for sign, table in tables.items():
            carriers = lattice.carriers(sign, bins[sign], -here)  # conjugate, for the real part
            at_nodes += carriers.view(float) @ table.reshape(2 * len(table), -1)
        if count > 1:
            weights = chebyshev.transform(count) @ chebyshev.polynomials(here / half_length, count)
            at_nodes = weights.T[:, None] @ at_nodes.reshape(len(here), count, -1)
        yield slice(start, start + len(here)), at_nodes.reshape(len(here), -1, series.size)


def _binned(
    waves: Components, terms: Terms, series: Flat, route: Route, sign: int, phasors: Complexes
) -> Floats:
    """Return the moments of each bin: (bins, real and imaginary part, nodes, fields, size)."""
    bins = route.lattice.bins(sign)
    shape = (2, len(phasors), len(terms.quadrature))
    table = np.zeros((len(bins), math.prod(shape), series.size))
    if route.fan:
        blocks = route.fan.blocks(terms, route.lattice, sign, phasors)
    else:
        step = max(_CACHED_NUMBERS // (series.size + math.prod(shape)), 256)
        blocks = _blocks(waves, terms, route.lattice, sign, phasors, step)
    for place, k, values in tracked(blocks, "summing pairs", "block"):
        _add_by_bin(table, place, values.reshape(-1, len(k)), series.rows(k))
    table = table.reshape(len(bins), *shape, series.size)
    for field in np.flatnonzero(terms.quadrature):  # multiply by i
        real = table[:, 0, :, field].copy()
        table[:, 0, :, field], table[:, 1, :, field] = -table[:, 1, :, field], real
    return table


def _blocks(
    waves: Components, terms: Terms, lattice: Lattice, sign: int, phasors: Complexes, step: int
) -> Iterator[tuple[Indices, Floats, Floats]]:
    """Yield the terms' bins, their wavenumbers and their values (2, nodes, fields, terms)."""
    partners = phasors.conj() if sign < 0 else phasors
    # A wave with its own conjugate is part of the mean.
    for place, i, j in runs(lattice.labels, sign, lattice.bins(sign), with_self=sign > 0):
        k, strengths = terms.strengths(waves, i, j, sign)
        for start in range(0, len(k), step):
            part = slice(start, start + step)
            products = np.take(phasors, i[part], axis=1)
            if sign:
                products *= np.take(partners, j[part], axis=1)
            values = np.stack([products.real, products.imag])[:, :, None] * strengths[:, part]
            yield place[part], k[part], values


def _add_by_bin(table: Floats, place: Indices, values: Floats, rows: Floats) -> None:
    cuts = [0, *(np.flatnonzero(place[1:] != place[:-1]) + 1).tolist(), len(place)]
    step = max(_ONE_THREAD // (len(values) * len(rows)), 1)
    for begin, end in itertools.pairwise(cuts):
        total = table[place[begin]]
        for start in range(begin, end, step):
            part = slice(start, min(start + step, end))
            total += values[:, part] @ rows[:, part].T
