"""Where a net displacement first turns from forward to backward."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from stokes_sym.errors import ConvergenceError
from stokes_sym.ocean.group.envelopes import Array

_TOLERANCE = 1e-9
_MOST_SPLITS = 8


def first_reversal(
    forward: Callable[[Array], Array],
    backward: Callable[[Array], Array],
    edges: Iterable[float],
    count: int,
    degree: int = 23,
) -> Array:
    """Return, for each of `count` lines, the first root of forward + backward, or else NaN.

    Both functions take positions with a column for each line, or one for all. `backward` is costly
    but smooth, so it is interpolated between each pair of edges. The sum must start positive.
    """
    nodes = chebyshev.chebpts2(degree + 1)
    roots, waiting = np.full(count, np.nan), np.ones(count, bool)
    pending = [(start, stop, 0) for start, stop in pairwise(edges)][::-1]
    while pending and waiting.any():
        start, stop, splits = pending.pop()
        at = np.interp(nodes, (-1, 1), (start, stop))
        values = backward(at[:, None])
        is_back = forward(at[:, None]) + values <= 0
        waiting &= ~is_back[0]
        series = chebyshev.chebfit(nodes, values, degree)
        if np.any(waiting & (np.abs(series[-2:]).max(0) > _TOLERANCE * np.abs(series).max())):
            if splits == _MOST_SPLITS:
                raise ConvergenceError(
                    "the search for the transition did not converge; take a shorter window"
                )
            middle = (start + stop) / 2
            pending += [(middle, stop, splits + 1), (start, middle, splits + 1)]
        elif (found := waiting & is_back.any(axis=0)).any():
            first = is_back.argmax(axis=0)[found]
            roots[found] = _roots(forward, series, (start, stop), found, at[first - 1], at[first])
            waiting &= ~found
    return roots


def _roots(
    forward: Callable[[Array], Array],
    series: Array,
    ends: tuple[float, float],
    chosen: Array,
    before: Array,
    after: Array,
) -> Array:
    """Return the root of forward + the Chebyshev series on each chosen line, within a bracket."""
    from scipy.optimize import brentq
    from scipy.optimize.elementwise import find_root

    def net(position: Array, lines: Array) -> Array:
        at = np.full(chosen.size, ends[0])  # SciPy passes only the lines that are still unsolved
        at[lines] = position
        scaled = 2 * (at - ends[0]) / (ends[1] - ends[0]) - 1
        return np.asarray(forward(at) + chebyshev.chebval(scaled, series, tensor=False))[lines]

    lines = np.flatnonzero(chosen)
    if lines.size == 1:  # find_root takes milliseconds to start
        with suppress(ValueError):
            a, b = before[0], after[0]
            return np.array([brentq(lambda p: net(p, lines)[0], a, b, xtol=1e-15 * abs(b - a))])
    result = find_root(net, np.sort([before, after], axis=0), args=(lines,))
    # Rounding can spoil a bracket only if the root is at one of its ends.
    nearer = np.choose(np.argmin(np.abs(result.f_bracket), axis=0), result.bracket)
    return np.asarray(np.where(result.success, result.x, nearer))
