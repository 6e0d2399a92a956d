"""A derived series for the frequency, solved for k."""

from collections.abc import Callable, Sequence

import numpy as np
import sympy as sp

from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.pipeline import Array, Computed, Values, evaluator
from stokes_sym.output.formula import Formula
from stokes_sym.precision import Number, ordinary, working

_SECANT_STEPS = 10
_GUARD_DIGITS = 10
_FEWEST_DIGITS = 25  # the root search starts from two doubles, and must tell them apart


def nonlinear_wavenumber(frequency: Formula, wave: Values, linear: Array, slope: Array) -> Array:
    """Return the root k nearest the linear one, or NaN if none lies within a factor of three.

    `wave` holds the parameters, with omega at a fixed point and any current U. `slope` is the
    linear dω/dk. The secant method serves while ω(k) stays near that line, and is the faster.
    """
    sigma_of = evaluator(frequency)
    known = dict(zip(wave, np.broadcast_arrays(linear, *wave.values())[1:], strict=True))

    def mismatch(k: Array, *others: Array) -> Array:
        at = dict(zip(known, others, strict=True))
        return sigma_of(at | {"k": k}) + k * at.get("U", 0) - at["omega"]

    shape = known["omega"].shape
    others = [value.ravel() for value in known.values()]
    start, linear_slope = (np.broadcast_to(v, shape).ravel() for v in (linear, slope))
    k, secant, root = start.copy(), linear_slope.copy(), np.full(start.size, np.nan)
    with np.errstate(all="ignore"):
        todo, miss = np.arange(k.size), mismatch(k, *others)
        for _ in range(_SECANT_STEPS):
            step = miss / secant[todo]
            is_found = np.abs(step) <= 1e-15 * k[todo]
            root[todo[is_found]] = k[todo[is_found]]
            goes_on = ~is_found & (np.abs((k[todo] - step) / start[todo] - 1) < 0.3)
            goes_on &= np.abs(secant[todo] / linear_slope[todo] - 1.2) < 0.7
            todo, step, before = todo[goes_on], step[goes_on], miss[goes_on]
            if not todo.size:
                break
            k[todo] -= step
            miss = mismatch(k[todo], *(value[todo] for value in others))
            is_clear = np.abs(step) > 1e-12 * k[todo]  # of rounding
            secant[todo] = np.where(is_clear, (before - miss) / step, secant[todo])
        if (left := np.isnan(root) & ~np.isnan(start)).any():
            # On balls each trial is a whole solution, so the search takes longer strides.
            is_dear = isinstance(getattr(frequency, "source", frequency), Computed)
            rest = [value[left] for value in others]
            root[left] = _bracketed(
                mismatch, start[left], rest, *(1.15, 20) if is_dear else (1.05, 200)
            )
    return root.reshape(shape)


def _bracketed(
    mismatch: Callable[..., Array], linear: Array, known: Sequence[Array], factor: float, steps: int
) -> Array:
    from scipy.optimize import elementwise

    search = elementwise.bracket_root(
        mismatch,
        0.99 * linear,
        1.01 * linear,
        xmin=linear / 3,
        xmax=3 * linear,
        factor=factor,
        args=known,
        maxiter=steps,
    )
    root = elementwise.find_root(mismatch, search.bracket, args=known)
    # An approximant also changes sign at a pole.
    is_root = np.abs(root.f_x) <= np.fmax(*np.abs(search.f_bracket))
    return np.where(search.success & root.success & is_root, root.x, np.nan)


def precise_root(frequency: Formula, values: Values, start: Array, digits: int) -> Array:
    """Return whichever of k and omega the exact parameters lack, from its value in doubles."""
    digits = min(max(digits + _GUARD_DIGITS, _FEWEST_DIGITS), MAX_DIGITS)
    sigma_of = evaluator(frequency, digits)
    if "k" in values:
        return sigma_of(values)

    def root(k: float, *others: sp.Expr) -> Number:
        known = dict(zip(values, others, strict=True))
        with working(digits) as mp:
            target, U = (mp.convert(sp.N(known.get(n, 0), digits)) for n in ("omega", "U"))

            def mismatch(trial: Number) -> Number:
                sigma = mp.convert(sigma_of(known | {"k": ordinary(trial)})[()])
                return (sigma + trial * U) / target - 1

            return ordinary(mp.findroot(mismatch, (mp.mpf(k), mp.mpf(k) * (1 + 1e-13))))

    return np.vectorize(root, otypes=[object])(start, *values.values())
