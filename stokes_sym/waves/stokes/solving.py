"""One resummed wave, at one order or one number of harmonics, with k from its own frequency."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.waves.stokes.correction import corrected
from stokes_sym.waves.stokes.dimensional import Wave
from stokes_sym.waves.stokes.estimate import estimated_error
from stokes_sym.waves.stokes.resummed import SteadyWave, Surface, median, surfaces
from stokes_sym.waves.stokes.steady import on_balls, steady_series

USELESS = 0.3  # an error past which not even k is worth keeping
_BY_K = 4.0  # a bound on the relative change of any quantity of a low wave, by that of k
_DEEP = 40.0  # past this kh the bed changes the surface by exp(−80)
_NEWTON_STEPS = 12
_LOW_ORDER, _LEAST_SHARE, _LEAST_RISE = 15, 1e-3, 1.01


class Target(NamedTuple):
    """A wave and a tolerance. Given dω/dk as `slope`, k is only a first guess for this omega."""

    a: float
    k: float
    omega: float | None
    slope: float | None
    depth: float
    is_closed: bool
    current: float
    g: float
    rho: float
    tolerance: float


class Solution(NamedTuple):
    """The best wave, and `others` that are a little worse, to judge it by.

    `by_k` is the error that comes from that of k. `error` is that of the surface's velocity.
    """

    wave: Wave
    others: Sequence[Wave]
    slope: float | None
    by_k: float
    error: float


def by_series(target: Target, k: float, slope: float | None, order: int) -> Solution | None:
    """Return the median of the last three approximants, judged by those of the two before."""

    def variants(k: float) -> list[Surface]:
        found = _approximants(target, k, order, k * target.a)
        return [median(found[len(found) - lag - 3 : len(found) - lag]) for lag in range(3)]

    return _solved(target, k, slope, variants)


def by_correction(
    target: Target, k: float, slope: float | None, start: Surface | None, harmonics: tuple[int, int]
) -> Solution | None:
    """Return the wave with the first number of harmonics, judged by that with the second."""

    def variants(k: float) -> list[Surface]:
        nonlocal start
        water = k * target.a, k * target.depth, target.is_closed
        start = (start and corrected(start, *water, harmonics[0])) or _raised(
            target, k, harmonics[0]
        )
        other = start and corrected(start, *water, harmonics[1])
        return [start, other] if start and other else []

    return _solved(target, k, slope, variants)


def _solved(
    target: Target, k: float, slope: float | None, variants: Callable[[float], list[Surface]]
) -> Solution | None:
    """Solve again with a better k, for as long as that would lower the error."""
    before, solution = None, None
    for _ in range(_NEWTON_STEPS):
        found = variants(k)
        if not found or not all(np.isfinite([*s.eta, *s.u, *s[2:]]).all() for s in found):
            break
        miss = _mismatch(target, found[0], k) if slope else 0.0
        if slope and before and abs(k / before[0] - 1) > 1e-10:
            slope = float(np.clip((miss - before[1]) / (k - before[0]), slope / 2, slope * 2))
        # The error of the shape is judged apart from that of k.
        own = [_wave(target, s, k, spare=min(i, 1)) for i, s in enumerate(found)]
        origin, crest = np.zeros(()), np.array(np.inf)
        error = estimated_error(own[0], own[1:], "velocity", "", origin, crest, origin)
        wave, *others = (_dispersed(target, each, slope) for each in own)
        # The shape is that of kh and ka, so it belongs to a depth and a height that are off by as
        # much as k is. That tells the more, the nearer the crest is to stagnation.
        by_k = _BY_K / max(1 - found[0].u[0], 0.05) ** 2
        shift = by_k * abs(wave.k / k - 1)
        spread = by_k * max(abs(other.k / wave.k - 1) for other in others)
        solution = Solution(wave, others, slope, spread + shift, error + spread + shift)
        if shift <= max(error + spread, target.tolerance / 4) / 4 or error > USELESS:
            break
        before, k = (k, miss), wave.k
    return solution


def _approximants(target: Target, k: float, order: int, epsilon: float) -> list[Surface]:
    kh = k * target.depth
    is_deep = kh == math.inf or (kh > _DEEP and not target.is_closed)
    depth = sp.oo if is_deep else sp.Rational(kh)
    with DERIVING:
        return on_balls(
            lambda: surfaces(steady_series(depth, target.is_closed, order), arb(epsilon)), order
        )


def _raised(target: Target, k: float, harmonics: int) -> Surface | None:
    """Start from a wave low enough for its series, and raise it in steps."""
    epsilon, water = k * target.a, (k * target.depth, target.is_closed, harmonics)
    share, wave = 1.0, None
    while wave is None and (share := share * 0.6) > _LEAST_SHARE:
        start = median(_approximants(target, k, _LOW_ORDER, share * epsilon)[-3:])
        wave = corrected(start, share * epsilon, *water)
    rise = 1.3
    while wave and share < 1:
        ratio = min(rise, 1 / share)
        start = wave._replace(eta=wave.eta * ratio, u=wave.u * ratio)
        if higher := corrected(start, share * ratio * epsilon, *water):
            wave, share = higher, 1.0 if ratio < rise else share * ratio
        elif (rise := math.sqrt(ratio)) < _LEAST_RISE:
            return None
    return wave


def _mismatch(target: Target, surface: Surface, k: float) -> float:
    return math.sqrt(target.g * k) * surface.frequency + k * target.current - (target.omega or 0)


def _wave(target: Target, surface: Surface, k: float, spare: int) -> Wave:
    shape = SteadyWave(surface, k * target.depth, target.tolerance / 1000, spare)
    slack = 2 * target.a * min(max(target.tolerance, 1e-12), 1e-3)
    sigma = math.sqrt(target.g * k) * surface.frequency
    return Wave(shape, k, sigma, target.depth, target.current, target.g, target.rho, slack)


def _dispersed(target: Target, wave: Wave, slope: float | None) -> Wave:
    """Return the wave with the given frequency, and the k that this calls for."""
    if target.omega is None:
        return wave
    k = wave.k
    if slope:
        step = _mismatch(target, wave.shape.surface, k) / slope
        k = float(np.clip(k - step, k / 1.2, k * 1.2))
    elif target.omega <= k * target.current:
        raise InputError("the current is faster than the wave; leave out k or omega")
    return wave._replace(k=k, sigma=target.omega - k * target.current)
