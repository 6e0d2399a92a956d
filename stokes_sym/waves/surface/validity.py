"""Warnings for several waves, in a range where their series cannot be trusted."""

from collections.abc import Iterator, Sequence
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
