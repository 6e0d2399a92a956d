"""Sums at any places, as blocked matrix products.

With Eᵢ = cᵢ + i sᵢ, and q₊ and q₋ the strengths of the sum and difference terms, a field is
cᵀ(q₋ + q₊)c + sᵀ(q₋ − q₊)s. One in quadrature has −sᵀ and cᵀ on the left. There is
one such form for each moment, so only the few mixtures of them that the levels need are summed.
"""

from collections.abc import Iterator

import numpy as np

from stokes_sym.ocean.sea.components import Components, Floats
from stokes_sym.ocean.sea.terms import Terms
from stokes_sym.ocean.sea.vertical import Flat
from stokes_sym.progress import tracked

_NUMBERS_AT_ONCE = 2_000_000
_MOST_ROWS = 64


def block_shape(waves: Components, terms: Terms, series: Flat) -> tuple[int, int]:
    """Return how many rows of the matrices, and how many places, are worked on at once."""
    moments = len(terms.quadrature) * len(series.basis)
    per_row = max(moments, series.size) * len(waves)
    rows = min(max(_NUMBERS_AT_ONCE // per_row, 1), len(waves), _MOST_ROWS)
    widest = max(len(waves), len(terms.quadrature) * series.size, moments * rows * terms.of_pairs)
    return rows, min(max(_NUMBERS_AT_ONCE // widest, 512), 8192)


def at_places(
    waves: Components, terms: Terms, series: Flat, places: Floats
) -> Iterator[tuple[slice, Floats]]:
    """Yield moments (places, fields, size) for `places` (3, count)."""
    rows, step = block_shape(waves, terms, series)
    for start in tracked(range(0, places.shape[1], step), "summing", "block"):
        phases = waves.rates.T @ places[:, start : start + step]
        phasors = waves.amplitude[:, None] * np.exp(1j * phases)
        c, s = phasors.real.copy(), phasors.imag.copy()
        if terms.of_pairs:
            moments = _quadratic(waves, terms, series, c, s, rows)
        else:
            moments = _linear(waves, terms, series, c, s)
        yield slice(start, start + c.shape[1]), moments.transpose(1, 0, 2)


def _linear(waves: Components, terms: Terms, series: Flat, c: Floats, s: Floats) -> Floats:
    i = np.arange(len(waves))
    k, strengths = terms.strengths(waves, i, i, 0)
    rows, minus_s = series.rows(k), -s
    fields = zip(strengths, terms.quadrature, strict=True)
    return np.stack([(minus_s if turned else c).T @ (q * rows).T for q, turned in fields])


def _quadratic(
    waves: Components, terms: Terms, series: Flat, c: Floats, s: Floats, rows: int
) -> Floats:
    moments = np.zeros((len(terms.quadrature), len(series.basis), c.shape[1]))
    for start in range(0, len(waves), rows):
        end = min(start + rows, len(waves))
        (q_sum, T_sum), (q_difference, T_difference) = (
            _lower_triangle(waves, terms, series, start, end, sign) for sign in (1, -1)
        )
        for field, turned in enumerate(terms.quadrature):
            plus, minus = q_sum[field] * T_sum, q_difference[field] * T_difference
            left = (-s[start:end], c[start:end]) if turned else (c[start:end], s[start:end])
            for near, matrix, far in zip(left, (minus + plus, minus - plus), (c, s), strict=True):
                product = (matrix.reshape(-1, end) @ far[:end]).reshape(-1, *near.shape)
                moments[field] += np.einsum("nip,ip->np", product, near)
    return moments.transpose(0, 2, 1) @ series.basis


def _lower_triangle(
    waves: Components, terms: Terms, series: Flat, start: int, end: int, sign: int
) -> tuple[Floats, Floats]:
    """Return the strengths and the series of rows `start` to `end`, each flat over (i, j)."""
    i, j = np.divmod(np.arange(start * end, end * end), end)
    kept = np.flatnonzero(j < i + (sign > 0))
    k, strengths = np.zeros(len(i)), np.zeros((len(terms.quadrature), len(i)))
    if kept.size:
        k[kept], strengths[:, kept] = terms.strengths(waves, i[kept], j[kept], sign)
    return strengths, series.basis @ series.rows(k)
