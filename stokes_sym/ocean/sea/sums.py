"""Evaluate a sum at given points, by whichever route costs least. All agree to rounding."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from stokes_sym.ocean.sea import lines, scattered
from stokes_sym.ocean.sea.components import Components, Floats, Indices
from stokes_sym.ocean.sea.fan import find_fan
from stokes_sym.ocean.sea.lattice import even_lattice, natural_lattices
from stokes_sym.ocean.sea.lines import Route
from stokes_sym.ocean.sea.terms import Terms
from stokes_sym.ocean.sea.vertical import Flat, Profiles, slabs
from stokes_sym.progress import tracked

_POINTS_AT_ONCE = 512
_LARGEST_TABLE = 50_000_000  # numbers
_TURNS = (1.0, 3.0, 9.0)  # of a pair's remainder over half a window, in radians
# Rough costs in nanoseconds. They choose the route, and have no effect on the result.
_MULTIPLY_ADD, _ELEMENT, _EXPONENTIAL, _KERNEL, _CALL, _SET_UP = 0.04, 0.7, 35, 35, 3e3, 7e5


def distinct(rows: Floats) -> tuple[Floats, Indices]:
    """Return the distinct columns of a 2-D array, and the number of each column among them."""
    order = np.lexsort(rows)
    new = np.append(True, (np.diff(rows[:, order]) != 0).any(axis=0))[: len(order)]
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.cumsum(new) - 1
    return rows[:, order[new]], numbers


def elevation_sum(waves: Components, terms: Terms, places: Floats) -> Floats:
    """Return a field with no profile at `places`, which are columns of (x, y, t)."""
    values = np.zeros(places.shape[1])
    if len(waves) and len(values):
        for index, moments in _moments(waves, terms, Flat(), places):
            values[index] = moments[:, 0, 0]
    return values


def flow_sum(
    waves: Components, terms: Terms, places: Floats, place: Indices, levels: Floats
) -> Floats:
    """Return (fields, points), where point n is at places[:, place[n]] and levels[n]."""
    values = np.zeros((len(levels), len(terms.quadrature)))
    if not len(waves):
        return values.T
    k_max = float(waves.k.max()) * (1 + terms.of_pairs)
    # From here up exp(k × level) overflows, as it would in any other way of summing.
    overflows = k_max * levels > math.log(np.finfo(float).max) - 10
    values[overflows] = np.nan
    for points in slabs(np.where(overflows, np.nan, levels), k_max):
        series = Profiles(waves, terms.profiles, k_max, levels[points])
        points = points[np.argsort(place[points], kind="stable")]
        used, first, counts = np.unique(place[points], return_index=True, return_counts=True)
        for index, moments in _moments(waves, terms, series, places[:, used]):
            row = np.repeat(np.arange(len(index)), counts[index])
            shift = first[index] - (np.cumsum(counts[index]) - counts[index])
            here = points[np.arange(len(row)) + shift[row]]
            for start in range(0, len(row), _POINTS_AT_ONCE):
                part = slice(start, start + _POINTS_AT_ONCE)
                values[here[part]] = series.fields(moments[row[part]], levels[here[part]])
    return values.T


def _moments(
    waves: Components, terms: Terms, series: Flat, places: Floats
) -> Iterator[tuple[Indices, Floats]]:
    """Yield the moments at every place, some at a time, with the numbers of those places."""
    route = best_route(waves, terms, series, places)
    if route is None:
        for part, moments in scattered.at_places(waves, terms, series, places):
            yield np.arange(part.start, part.stop), moments
        return
    waves = waves.sorted_along(route.axis)
    for index in tracked(_windows(places, route), "summing", "line"):
        for part, moments in lines.along_line(waves, terms, series, route, places[:, index]):
            yield index[part], moments


def _windows(places: Floats, route: Route) -> list[Indices]:
    along = places[route.axis]
    # The last point would otherwise open a window of its own.
    window = np.floor((along - along.min()) / (route.length * (1 + 1e-9) or 1.0))
    _, number = distinct(np.vstack([window, np.delete(places, route.axis, axis=0)]))
    order = np.lexsort((along, number))
    return np.split(order, np.flatnonzero(np.diff(number[order])) + 1)


def best_route(waves: Components, terms: Terms, series: Flat, places: Floats) -> Route | None:
    """Return the cheapest way to sum along lines, or None if matrix products are cheaper."""
    count, best = places.shape[1], None
    least = _cost_scattered(waves, terms, series, count)
    for axis in (2, 0, 1):
        span = float(np.ptp(places[axis]))
        if least < _SET_UP or (axis != 2 and not span):
            continue
        line_count = distinct(np.delete(places, axis, axis=0))[0].shape[1]
        in_order = waves.sorted_along(axis)
        rates = in_order.rates[axis]
        natural = list(natural_lattices(rates))
        fan = find_fan(in_order) if axis == 2 and terms.of_pairs and terms.isotropic else None
        fewest = fan.count if fan else terms.count(waves)
        for windows in (2**n for n in itertools.count()):
            passes, length = line_count * windows, span / windows
            if passes > count or passes * (_SET_UP + _KERNEL * fewest) > least:
                break
            even = [even_lattice(rates, 2 * turn / length if span else math.inf) for turn in _TURNS]
            for lattice in (*natural, *even):
                route = Route(axis, length, lattice, fan if fan and fan.fits(lattice) else None)
                cost = passes * _cost_line(waves, terms, series, route, count / passes)
                if cost < least:
                    least, best = cost, route
    return best


def _cost_scattered(waves: Components, terms: Terms, series: Flat, places: int) -> float:
    size = len(series.basis) if terms.of_pairs else series.size
    moments, count = len(terms.quadrature) * size, terms.count(waves)
    blocks = math.ceil(places / scattered.block_shape(waves, terms, series)[1])
    per_wave = _EXPONENTIAL + 2 * terms.of_pairs * moments * _ELEMENT
    per_place = len(waves) * per_wave + count * moments * _MULTIPLY_ADD
    per_term = _KERNEL + (3 * moments + series.size) * _ELEMENT + size * series.size * _MULTIPLY_ADD
    return blocks * count * per_term + places * per_place


def _cost_line(waves: Components, terms: Terms, series: Flat, route: Route, places: float) -> float:
    nodes = lines.node_count(terms, route.lattice, route.length / 2 * (1 + 1e-6))
    bins = sum(route.lattice.most_bins(sign) for sign in terms.signs)
    rows = 2 * nodes * len(terms.quadrature)
    per_bin = rows * series.size
    if nodes > 48 or bins * per_bin > _LARGEST_TABLE:
        return math.inf
    per_term = _KERNEL + (series.size + 6 * nodes + rows) * _ELEMENT + per_bin * _MULTIPLY_ADD
    sorting = bins * (_CALL + (5 * per_bin + 15 * terms.of_pairs * len(waves)) * _ELEMENT)
    per_place = bins * (10 * _ELEMENT + per_bin * _MULTIPLY_ADD) + per_bin * _ELEMENT
    set_up = _SET_UP + nodes * len(waves) * _EXPONENTIAL
    if route.fan:
        summing = route.fan.count * per_term + terms.count(waves) * nodes * 8 * _ELEMENT
    else:
        summing = terms.count(waves) * per_term
    return set_up + summing + sorting + places * per_place
