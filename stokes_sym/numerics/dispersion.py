"""Dispersion relations, solved for k: the linear one, ω² = gk tanh kh, and a derived series."""

from collections.abc import Callable, Sequence

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.pipeline import Array, Computed, Values, evaluator
from stokes_sym.output.formula import Formula
from stokes_sym.precision import Number, ordinary, working

_DEEP = 20.0  # tanh is 1 to double precision from here on
_NEWTON_STEPS = 5  # the first guess is within 5%, and each step doubles the digits
_CURRENT_STEPS, _SECANT_STEPS = 60, 10
_GUARD_DIGITS = 10
_FEWEST_DIGITS = 25  # the root search starts from two doubles, and must tell them apart


def wavenumber(omega: ArrayLike, depth: ArrayLike, g: ArrayLike) -> NDArray[np.float64]:
    """Return k to rounding, for arrays that broadcast. The depth may be infinite."""
    deep_k = np.square(np.asarray(omega, dtype=float)) / g
    with np.errstate(invalid="ignore"):
        deep_kh = deep_k * depth
    target = np.clip(deep_kh, np.finfo(float).tiny, _DEEP)
    kh = target / np.sqrt(np.tanh(target))
    for _ in range(_NEWTON_STEPS):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    return np.asarray(np.where((deep_kh >= _DEEP) | (deep_k == 0), deep_k, kh / depth))


def on_current(omega: Array, current: Array, depth: Array, g: Array) -> tuple[Array, Array]:
    """Return the longest linear wave with this frequency at a fixed point, and where none exists.

    √(gk tanh kh) + kU is concave in k, so Newton's method rises to its first root. If the slope
    turns negative on the way the wave is blocked, and k is where it last rose.
    """
    if not np.any(current):
        return wavenumber(omega, depth, g) + 0 * current, np.False_
    with np.errstate(all="ignore"):
        k = wavenumber(np.where(current > 0, omega / 2, omega), depth, g)
        k = np.where(current > 0, np.minimum(k, omega / (2 * current)), k)
        for _ in range(_CURRENT_STEPS):
            speed = group_speed(k, depth, g) + current
            step = (omega - k * current - np.sqrt(g * k * np.tanh(k * depth))) / speed
            is_blocked = (speed <= 0) | (group_speed(k + step, depth, g) + current <= 0)
            k = np.where(is_blocked, k, k + step)
            if not np.any(~is_blocked & (np.abs(step) > 1e-15 * k)):
                break
    return k, is_blocked


def group_speed(k: Array, depth: Array, g: Array) -> Array:
    kh = np.minimum(k * depth, _DEEP)
    return np.sqrt(g * np.tanh(kh) / k) * (0.5 + kh / np.sinh(2 * kh))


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
