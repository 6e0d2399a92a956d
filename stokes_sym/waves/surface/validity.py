"""Warnings for several waves, in a range where their series cannot be trusted."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from stokes_sym.numerics.pipeline import Array
from stokes_sym.numerics.validity import largest

# At k_short a_long = 1, the short wave's velocity is 35% too large on the long wave's flank.
_MOST_DISPLACEMENT = 1
# A train is unstable to a neighbour within Δk/k = √8 ka, and the series fails with it.
_LEAST_SEPARATION = 8**0.5
_MOST_BEAT = 0.15
_LEAST_DETUNING = 0.25  # times ω(ka)², which is the size of the shifts in frequency
_MOST_HARMONICS = 20_000


class Train(NamedTuple):
    """The amplitude and the wavevector of one wave, as arrays that broadcast."""

    a: Array
    kx: Array
    ky: Array

    @property
    def k(self) -> Array:
        return np.hypot(self.kx, self.ky)


def displacement_doubts(trains: Sequence[Train]) -> Iterator[str]:
    worst = max(
        (
            largest(np.where(p.k < q.k, q.k * p.a, p.k * q.a) * (p.a * q.a > 0))
            for p, q in combinations(trains, 2)
        ),
        default=0.0,
    )
    if worst > _MOST_DISPLACEMENT:
        yield (
            f"The long wave carries the short one too far: k_short a_long is {worst:.3g}, "
            f"over {_MOST_DISPLACEMENT}. The short wave's error grows like this number in s "
            "coordinates, and like its exponential in Cartesian ones."
        )


@np.errstate(all="ignore")
def separation_doubts(trains: Sequence[Train]) -> list[str]:
    """The series needs ka ≪ Δk/k, for the higher of each two waves."""
    found = []
    for (i, p), (j, q) in combinations(enumerate(trains, 1), 2):
        steepness = (p.k + q.k) / 2 * np.maximum(p.a, q.a) * (p.a * q.a > 0)
        apart = 2 * np.hypot(p.kx - q.kx, p.ky - q.ky) / (p.k + q.k)
        found.append((largest(steepness / apart), i, j))
    worst, i, j = max(found, default=(0.0, 0, 0))
    if worst * _LEAST_SEPARATION <= 1:
        return []
    return [
        f"The wavenumbers of waves {i} and {j} are too close for the series: ka is {worst:.3g} "
        "times their relative difference, and must be far smaller. Lower the amplitudes, or treat "
        "the two as one modulated wave, as packet does."
    ]


@np.errstate(all="ignore")
def beat_doubts(trains: Sequence[Train], rounding: float) -> list[str]:
    """A mean leaves out a beat however slow, which needs k² a₁a₂ ≪ the difference in |k|/k."""
    found = []
    for (i, p), (j, q) in combinations(enumerate(trains, 1), 2):
        apart = np.abs(p.k - q.k) / p.k
        ratio = np.where(apart > rounding, p.k * q.k * p.a * q.a / apart, 0)
        found.append((largest(ratio), i, j))
    worst, i, j = max(found, default=(0.0, 0, 0))
    if worst <= _MOST_BEAT:
        return []
    return [
        f"The frequencies of waves {i} and {j} are too close for the mean: it leaves out their "
        "slow beat, which carries particles far. If the pattern is meant to be steady, give the "
        "two wavevectors one length, to 12 digits."
    ]


@np.errstate(all="ignore")
def detuning_doubts(
    trains: Sequence[Train], order: int, frequency: Callable[[Array, Array], Array]
) -> list[str]:
    """A harmonic that is nearly a free wave spoils the series, even if it is hardly forced.

    `frequency` gives that of a free wave from kx and ky, along a new first axis. Among very many
    harmonics, some always come close, and none is looked for.
    """
    count = len(trains)
    parts = np.array(np.broadcast_arrays(*(part for train in trains for part in train)))
    if math.comb(2 * count + order, order) * parts[0].size > _MOST_HARMONICS:
        return []
    a, kx, ky = parts[0::3], parts[1::3], parts[2::3]
    harmonics: list[tuple[int, ...]] = [()]
    for _ in trains:
        spare = ((m, order - sum(map(abs, m))) for m in harmonics)
        harmonics = [(*m, n) for m, left in spare for n in range(-left, left + 1)]
    m = np.array([m for m in harmonics if sum(map(abs, m)) > 2])
    omega, Kx, Ky = frequency(kx, ky), np.tensordot(m, kx, 1), np.tensordot(m, ky, 1)
    free = frequency(np.where((Kx == 0) & (Ky == 0), np.nan, Kx), Ky)
    detuning = np.abs(np.tensordot(m, omega, 1) - free)
    is_absent = np.tensordot(np.abs(m), a == 0, 1) > 0
    shift = np.max(omega * (a * np.hypot(kx, ky)) ** 2, axis=0)
    is_near = (detuning < _LEAST_DETUNING * shift) & ~is_absent
    near = m[is_near.reshape(len(m), -1).any(axis=1)].tolist()
    if not near:
        return []
    first = min(near, key=lambda m: sum(map(abs, m)))
    return [
        f"The harmonic {tuple(first)} is near resonance: it is closer to a free wave than the "
        f"amplitudes shift the frequencies, so order {sum(map(abs, first))} cannot be trusted. "
        "Lower the order or the amplitudes."
    ]
