"""The Stokes wave to a tolerance: raise the order, and then correct, until the estimate is met."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stokes_sym.errors import ConvergenceError
from stokes_sym.numerics.convergence import ROUNDING_ERROR, Convergence, not_reached
from stokes_sym.numerics.pipeline import Request, Values
from stokes_sym.waves.stokes.estimate import estimated_error
from stokes_sym.waves.stokes.resummed import Floats
from stokes_sym.waves.stokes.solving import USELESS, Solution, Target, by_correction, by_series

_FIRST_ORDER, _MAX_ORDER = 15, 31
_HARMONICS = ((20, 17), (33, 28), (54, 46), (90, 76), (128, 108))
_K_MARGIN = 1.3  # by which a first guess of k may be too large
_SPEED_UP = 0.09  # of the highest wave, over a low one of its length


class _Step(NamedTuple):
    """`corrections` counts the entries of _HARMONICS tried. `best` is over all steps so far."""

    order: int
    corrections: int
    solution: Solution | None
    best: Solution | None


def highest_wave(k: float, depth: float) -> float:
    """Return Fenton's (1990) fit to the height of the highest wave, which is good to 0.4%."""
    if k * depth > 1e6:
        return 0.141063 * 2 * math.pi / k
    r = 2 * math.pi / (k * depth)
    above = r * (0.141063 + r * (0.0095721 + r * 0.0077829))
    return depth * above / (1 + r * (0.078834 + r * (0.0317567 + r * 0.0093407)))


def converged_values(
    target: Target, request: Request, points: Values
) -> tuple[Sequence[Floats], Convergence]:
    """Return the components of a quantity, from the first step that meets the tolerance."""
    name, kind, best, count, k = request.quantity, request.mean, None, 0, _first_k(target)
    x, z, t = (points.get(axis, np.zeros(())) for axis in "xzt")
    _check_height(target, k / _K_MARGIN if target.slope else k)
    while step := _step(target, count):
        count, solution = count + 1, step.solution
        if solution is None or solution.error > USELESS:
            continue
        k = solution.wave.k
        _check_height(target, k / (1 + solution.by_k))
        error = estimated_error(solution.wave, solution.others, name, kind, x, z, t)
        error = max(error + solution.by_k, ROUNDING_ERROR)
        report = Convergence(step.order, error, step.corrections > 0)
        if error <= target.tolerance:
            return solution.wave.values(name, kind, x, z, t), report
        best = report if best is None or error < best.error else best
    share, length = 2 * target.a / highest_wave(k, target.depth), 2 * math.pi / (k * target.depth)
    why = f"The height is about {share:.0%} of the highest wave's"
    why += f", and the length {length:.3g} depths." if length > 2 else "."
    raise not_reached(name, target.tolerance, best, why)


@lru_cache(maxsize=64)
def _step(target: Target, count: int) -> _Step | None:
    """Return each step in turn. All quantities share the same steps."""
    if not count:
        return _after(
            None, _FIRST_ORDER, 0, by_series(target, _first_k(target), target.slope, _FIRST_ORDER)
        )
    last = _step(target, count - 1)
    if last is None or last.corrections == len(_HARMONICS):
        return None
    best = last.best
    if best and best.error < 30 * ROUNDING_ERROR:
        return None
    k, slope = (best.wave.k, best.slope) if best else (_first_k(target), target.slope)
    if best and not last.corrections:
        # The digits grow about in proportion to the order.
        wanted = min(target.tolerance / 2, best.error / 8)
        needed = max(last.order * math.log(wanted) / math.log(best.error), last.order + 4)
        if (order := int(needed) | 1) <= _MAX_ORDER:
            return _after(best, order, 0, by_series(target, k, slope, order))
    start = best.wave.shape.surface if best else None
    solution = by_correction(target, k, slope, start, _HARMONICS[last.corrections])
    return _after(best, last.order, last.corrections + 1, solution)


def _first_k(target: Target) -> float:
    """Lengthen a steep wave of a given period, which at its linear length may be too high."""
    k = target.k
    for _ in range(4 if target.slope else 0):
        share = min(2 * target.a / highest_wave(k, target.depth), 1)
        sigma = (target.omega or 0) - k * target.current
        k = target.k * math.exp(-min(_SPEED_UP * share**2 * sigma / (k * (target.slope or 1)), 0.3))
    return k


def _after(best: Solution | None, order: int, corrections: int, new: Solution | None) -> _Step:
    is_better = new is not None and new.error < (best.error if best else USELESS)
    return _Step(order, corrections, new, new if is_better else best)


def _check_height(target: Target, k: float) -> None:
    if 2 * target.a > (highest := highest_wave(k, target.depth)):
        raise ConvergenceError(
            f"no digit was reached: the height {2 * target.a:g} m is past the highest wave, which "
            f"is {'at most ' * bool(target.slope)}{highest:.4g} m here. Lower the height"
        )
