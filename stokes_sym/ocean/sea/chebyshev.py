"""Chebyshev interpolation on [−1, 1], at the zeros of T_count."""

import functools

import numpy as np

from stokes_sym.ocean.sea.components import Floats


def nodes(count: int) -> Floats:
    return np.sin(np.pi * np.arange(count - 1, -count, -2) / (2 * count))


@functools.lru_cache(maxsize=16)
def transform(count: int) -> Floats:
    """Return the matrix for which `values @ matrix` gives coefficients from values at the nodes."""
    # Whole turns are removed exactly, or high degrees would lose digits.
    turns = np.outer(2 * np.arange(count) + 1, np.arange(count)) % (4 * count)
    matrix: Floats = np.cos(np.pi * np.arange(4 * count) / (2 * count))[turns] * (2 / count)
    matrix[:, 0] /= 2
    return matrix


def polynomials(x: Floats, count: int) -> Floats:
    """Return T₀ to T_(count−1) as rows, many at a time by T_(n+m) = 2 TₙTₘ − T_(n−m)."""
    T = np.empty((count, len(x)))
    T[0], T[1:2] = 1.0, x
    n = 1
    while n < count - 1:
        m = min(n, count - 1 - n)
        new = np.multiply(T[1 : m + 1], 2 * T[n], out=T[n + 1 : n + m + 1])
        new -= T[n - m : n][::-1]
        n += m
    return T
