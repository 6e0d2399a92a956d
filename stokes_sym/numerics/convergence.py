"""Raise the order of any flow's resummed values until they agree to a tolerance."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stokes_sym.errors import ConvergenceError, InputError, LimitError
from stokes_sym.limits import MAX_SEARCH_WORK
from stokes_sym.numerics.pade import Array
from stokes_sym.progress import tracked
from stokes_sym.reading.ranges import common_shape
from stokes_sym.work import work_done

ROUNDING_ERROR = 2e-14  # no estimate is smaller
_SAFETY = 10  # sweeps of waves met errors of over three times the spread


@dataclass(frozen=True)
class Convergence:
    """The highest order used, or None for exact values, and an estimate of the relative error.

    `is_corrected` says that the resummed wave was then corrected by Newton's method.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> wave = {"height": 2, "wavelength": 100, "z": 0}
    >>> _, reached = ss.evaluate(ss.stokes_wave(), **wave, tolerance=1e-6, full_output=True)
    >>> reached.error < 1e-6
    True
    """

    order: int | None
    error: float
    is_corrected: bool = False

    def __str__(self) -> str:
        how = "exact" if self.order is None else f"Pade approximants through order {self.order}"
        how += ", then Newton's method" * self.is_corrected
        return f"{how}, estimated relative error {self.error:.1e}"


def worst(reports: Sequence[Convergence]) -> Convergence:
    orders = [report.order for report in reports if report.order is not None]
    error, is_corrected = max(r.error for r in reports), any(r.is_corrected for r in reports)
    return Convergence(max(orders, default=None), float(error), is_corrected)


def checked_tolerance(tolerance: object) -> float:
    if not isinstance(tolerance, numbers.Real) or not 0 < float(tolerance) < 1:
        raise InputError(
            f"the tolerance is a relative error between 0 and 1, such as 1e-6, not {tolerance!r}"
        )
    if float(tolerance) < ROUNDING_ERROR:
        raise ConvergenceError(
            f"a tolerance of {float(tolerance):g} is below the rounding error, which reaches "
            f"{ROUNDING_ERROR:g}. For more digits, give an order, the resummation and the digits"
        )
    return float(tolerance)


def not_reached(
    name: str, tolerance: float, best: Convergence | None, why: str
) -> ConvergenceError:
    if best is None or not best.error < 1:
        return ConvergenceError(f"{name} did not reach {tolerance:g}, or any digit. {why}")
    return ConvergenceError(
        f"{name} did not reach {tolerance:g}: the best was {best.error:.1e}, at order "
        f"{best.order}. {why} Ask for a larger tolerance, or lower the amplitude."
    )


def by_rising_order(
    name: str,
    evaluate: Callable[[int, bool], Array],
    tolerance: float,
    orders: range,
    parameters: Mapping[str, Array],
) -> tuple[Array, Convergence]:
    """Return the first values that meet the tolerance, among those from `orders.start` on.

    `evaluate` takes an order and whether to resum. The error is relative to the largest value
    that has the same parameters.
    """
    results: dict[int, Array] = {}
    estimates: list[Convergence] = []
    why = f"This flow has no order above {orders.stop - 1}."
    for order in tracked([n for n in range(2, orders.stop, 2) if n <= 24 or n % 4 == 0], name):
        start = work_done()
        try:
            results[order] = evaluate(order, True)
        except ConvergenceError as error:  # a stray pole can hide the root of the dispersion
            why = f"At order {order}, {error}"
            if order > 2 * max(results, default=0) + 4:
                break
            continue
        except LimitError as error:
            why = f"Then {error}."
            break
        if len(results) >= 3 and order >= orders.start:
            cases = common_shape(parameters)
            values, error_now = _judged(results, cases)
            if error_now <= tolerance and (
                plain := _settled_sum(evaluate, order, values, tolerance)
            ):
                values, error_now = _judged(plain, cases)
            estimates.append(Convergence(order, error_now))
            # Values that have not changed at all may only be waiting for their first term.
            is_early = error_now == ROUNDING_ERROR and order < min(8, orders.stop - 2)
            if error_now <= tolerance and not is_early:
                return values, estimates[-1]
            if _has_stalled(estimates):
                why = "Higher orders do no better, so the amplitude may be past the largest."
                break
        if work_done() - start > MAX_SEARCH_WORK:
            why = f"Orders above {order} would take too much work."
            break
    if len(results) < 3:
        why += " An estimate of the error needs orders 2, 4 and 6; give an order instead."
    raise not_reached(name, tolerance, min(estimates, key=lambda e: e.error, default=None), why)


def _settled_sum(
    evaluate: Callable[[int, bool], Array], order: int, values: Array, tolerance: float
) -> dict[int, Array]:
    """Return the last plain sums, if they have settled further from `values` than the tolerance.

    Approximants pass over one late term that is far larger than those around it.
    """
    try:
        sums = {n: evaluate(n, False) for n in (order, order - 2)}
        size, change, gap = (
            np.fmax.reduce(np.abs(part), axis=None, initial=0.0)
            for part in (sums[order], sums[order] - sums[order - 2], sums[order] - values)
        )
        if gap > tolerance * size and change < gap / 100:
            return sums | {order - 4: evaluate(order - 4, False)}
    except ConvergenceError:
        pass
    return {}


def _has_stalled(estimates: list[Convergence]) -> bool:
    """Whether the last half of the orders has not halved the error."""
    half = (estimates[-1].order or 0) // 2
    early = [e.error for e in estimates if (e.order or 0) <= half]
    return half >= 14 and min(e.error for e in estimates) >= min(early, default=np.inf) / 2


@np.errstate(invalid="ignore")
def _judged(results: Mapping[int, Array], cases: tuple[int, ...]) -> tuple[Array, float]:
    """Return the best values, and their distance from those of the last third of the orders.

    Approximants can stall for a few orders, so the window is wide. A stray pole spoils one of
    them at a point, so among five or more the farthest is passed over.
    """
    orders = sorted(results)
    count = max(3, sum(3 * n >= 2 * orders[-1] for n in orders))
    window = np.stack([results[n] for n in orders[-count:]])
    c, b, a = window[-3:]
    is_stray = (abs(a - b) > abs(b - c)) & (abs(a - c) > abs(b - c))
    values: Array = np.where(is_stray, b, a)
    distances = np.abs(window - values)
    # A point that only some orders find wet lies on the surface, and its neighbours judge it.
    distances = np.sort(np.where(np.isnan(window) | np.isnan(values), 0, distances), axis=0)
    errors = _SAFETY * np.nan_to_num(distances[-2 if count >= 5 else -1], nan=np.inf)
    cases = (1,) * (values.ndim - len(cases)) + cases
    points = tuple(axis for axis, size in enumerate(cases) if size == 1)
    scale = np.fmax.reduce(np.abs(values), axis=points, keepdims=True, initial=0.0)
    with np.errstate(divide="ignore"):
        relative = np.where(errors > 0, errors / scale, 0.0)
    return values, max(float(relative.max(initial=0.0)), ROUNDING_ERROR)
