"""Rates of phase along a line (frequencies, on a line in time), as whole numbers of a step.

A rate is offset + step × label + remainder. Pairs whose labels have the same sum, or the same
difference, share a bin. The remainder is never dropped, so any lattice gives the right answer, and
a good one gives it sooner.
"""

import sys
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from stokes_sym.ocean.sea.components import Complexes, Floats, Indices, clusters

_ROUNDING = 8 * sys.float_info.epsilon
_JITTERS = (1e-10, 2e-5, 1e-3)  # equal rates, as files with many or few digits hold them
_FEW_LABELS = 300
_TERMS_AT_ONCE = 16_000
_RUNS_AT_ONCE = 200_000


class Lattice:
    """Labels for rates that are in rising order."""

    def __init__(self, rates: Floats, offset: float, step: float, labels: Indices) -> None:
        self.offset, self.step, self.labels = offset, step, labels
        self.remainders = rates - (offset + step * labels)
        largest = float(np.abs(self.remainders).max())
        self.largest_remainder = largest if largest > _ROUNDING * np.abs(rates).max() else 0.0

    @cached_property
    def _distinct(self) -> Indices:
        return self.labels[np.flatnonzero(np.diff(self.labels, prepend=self.labels[0] - 1))]

    def most_bins(self, sign: int) -> int:
        """Return a bound on `len(self.bins(sign))` that costs nothing."""
        count, width = len(self._distinct), int(self.labels[-1] - self.labels[0])
        if not sign:
            return count
        dense = (2 * width if sign > 0 else width) + 1
        return dense if count > _FEW_LABELS else min(dense, count * (count + 1) // 2)

    def bins(self, sign: int) -> Indices:
        labels = self._distinct
        if not sign:
            return labels
        if len(labels) > _FEW_LABELS:
            return np.arange(self.most_bins(sign)) + (2 * labels[0] if sign > 0 else 0)
        i, j = np.tril_indices(len(labels))
        return np.unique(labels[i] + sign * labels[j])

    def carriers(self, sign: int, bins: Indices, distances: Floats) -> Complexes:
        """Return exp(i × rate of the bin × distance), in the shape (distances, bins)."""
        # Few exponentials and many products, by splitting each bin in two.
        coarse, of_coarse = np.unique(bins // 16 * 16, return_inverse=True)
        fine, of_fine = np.unique(bins % 16, return_inverse=True)
        slow = np.exp(1j * np.outer(distances, self.step * fine))
        fast = np.exp(1j * np.outer(distances, (1 + sign) * self.offset + self.step * coarse))
        carriers: Complexes = np.take(fast, of_coarse, axis=1)
        carriers *= np.take(slow, of_fine, axis=1)
        return carriers


def runs(
    labels: Indices, sign: int, bins: Indices, with_self: bool
) -> Iterator[tuple[Indices, Indices, Indices]]:
    """Yield blocks of terms in order of bin: the bin's place in `bins`, i, and j up to i."""
    waves = np.arange(len(labels))
    distinct, group = np.unique(labels, return_inverse=True)
    if not sign:
        yield group, waves, waves
        return
    step = max(1, _RUNS_AT_ONCE // len(waves))
    for start in range(0, len(bins), step):
        # In one bin, the partners of a wave are a run of neighbours.
        partner = sign * (bins[start : start + step, None] - distinct)
        first = np.searchsorted(labels, partner, "left")[:, group]
        end = np.searchsorted(labels, partner, "right")[:, group]
        lengths = np.minimum(end, waves + with_self) - first
        place, i = np.nonzero(lengths > 0)
        yield from _pairs(start + place, i, first[place, i], lengths[place, i])


def _pairs(
    place: Indices, i: Indices, first: Indices, lengths: Indices
) -> Iterator[tuple[Indices, Indices, Indices]]:
    starts = np.cumsum(lengths) - lengths
    cuts = np.flatnonzero(np.diff(starts // _TERMS_AT_ONCE, prepend=-1))
    for begin, end in zip(cuts, [*cuts[1:], len(lengths)], strict=False):
        some, count = slice(begin, end), lengths[begin:end]
        j = np.repeat(first[some] - starts[some], count)
        j += np.arange(starts[begin], starts[begin] + len(j))
        yield np.repeat(place[some], count), np.repeat(i[some], count), j


def even_lattice(rates: Floats, step: float) -> Lattice:
    """Round the rates to a step of our choosing. One past their range leaves a single label."""
    middle, width = (rates[0] + rates[-1]) / 2, rates[-1] - rates[0]
    if step >= width:
        return Lattice(rates, middle, 0.0, np.zeros(len(rates), np.int64))
    step = max(step, width * _ROUNDING)
    return Lattice(rates, middle, step, np.rint((rates - middle) / step).astype(np.int64))


def natural_lattices(rates: Floats) -> Iterator[Lattice]:
    """Yield what the rates themselves suggest: an even grid, or a few values often repeated."""
    scale, counts = float(np.abs(rates).max()), {1}
    for jitter in _JITTERS:
        group = clusters(rates, jitter * scale)
        if (count := int(group[-1]) + 1) in counts:
            continue
        counts.add(count)
        centres = np.bincount(group, rates) / np.bincount(group)
        centres += np.bincount(group, rates - centres[group]) / np.bincount(group)
        gaps = np.diff(centres)
        step = gaps[gaps < 1.5 * gaps.min()].mean()
        yield _fitted(rates, np.append(0, np.cumsum(np.rint(gaps / step)))[group])
        if count <= _FEW_LABELS:
            step = scale * sys.float_info.epsilon
            yield Lattice(rates, 0.0, step, np.rint(centres / step).astype(np.int64)[group])


def _fitted(rates: Floats, labels: Floats) -> Lattice:
    centred = labels - labels.mean()
    step = float(np.sum(centred * (rates - rates.mean())) / np.sum(centred**2))
    return Lattice(rates, float(np.mean(rates - step * labels)), step, labels.astype(np.int64))
