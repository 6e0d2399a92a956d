"""Where a net displacement first turns from forward to backward."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from stokes_sym.errors import ConvergenceError
from stokes_sym.ocean.group.envelopes import Array

_BITS = 54
_MOST_SECTIONS, _VALUES_AT_ONCE = 64, 4096
_NODES = chebyshev.chebpts2(24)
_TOLERANCE = 1e-9
_MOST_SPLITS = 8


def bisect(f: Callable[[Array], Array], positive: Array, other: Array) -> Array:
    """Return a root between points where f is positive and points where it is not.

    A call of f costs far more than a value, so each cuts the intervals in many places: a row each.
    """
    sections = min(max(_VALUES_AT_ONCE // positive.size, 2), _MOST_SECTIONS)
    line = np.arange(positive.size)
    for _ in range(math.ceil(_BITS / math.log2(sections))):
        cuts = np.linspace(positive, other, sections + 1)
        passed = np.logical_and.accumulate(f(cuts[1:-1]) > 0).sum(axis=0)
        positive, other = cuts[passed, line], cuts[passed + 1, line]
    return np.asarray((positive + other) / 2)


def first_reversal(
    forward: Callable[[Array], Array],
    backward: Callable[[Array], Array],
    edges: Iterable[float],
    count: int,
) -> Array:
    """Return, for each of `count` lines, the first root of forward + backward, or else NaN.

    Both functions take positions with a column for each line, or one for all. `backward` is costly
    but smooth, so it is interpolated between each pair of edges. The sum must start positive.
    """
    roots, waiting = np.full(count, np.nan), np.ones(count, bool)
    pending = [(start, stop, 0) for start, stop in pairwise(edges)][::-1]
    while pending and waiting.any():
        start, stop, splits = pending.pop()
        at = np.interp(_NODES, (-1, 1), (start, stop))
        values = backward(at[:, None])
        is_back = forward(at[:, None]) + values <= 0
        waiting &= ~is_back[0]
        series = chebyshev.chebfit(_NODES, values, _NODES.size - 1)
        if np.any(waiting & (np.abs(series[-2:]).max(0) > _TOLERANCE * np.abs(series).max())):
            if splits == _MOST_SPLITS:
                raise ConvergenceError(
                    "the search for the transition did not converge; take a shorter window"
                )
            middle = (start + stop) / 2
            pending += [(middle, stop, splits + 1), (start, middle, splits + 1)]
        elif (found := waiting & is_back.any(axis=0)).any():
            net, first = partial(_net, forward, series, start, stop), is_back.argmax(axis=0)
            roots[found] = bisect(net, at[first - 1], at[first])[found]
            waiting &= ~found
    return roots


def _net(
    forward: Callable[[Array], Array], series: Array, start: float, stop: float, at: Array
) -> Array:
    scaled = 2 * (at - start) / (stop - start) - 1
    return np.asarray(forward(at) + chebyshev.chebval(scaled, series, tensor=False))
