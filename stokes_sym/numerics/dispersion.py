"""Dispersion relations, solved for k: the linear one, ω² = gk tanh kh, and a derived series."""

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.pipeline import Array, Values
from stokes_sym.output.formula import Formula
from stokes_sym.precision import Number, ordinary, working

_DEEP = 20.0  # tanh is 1 to double precision from here on
_NEWTON_STEPS = 5  # the first guess is within 5%, and each step doubles the digits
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


def nonlinear_wavenumber(frequency: Formula, wave: Values, linear: Array) -> Array:
    """Return the root k nearest the linear one, or NaN if none lies within a factor of three."""
    from scipy.optimize import elementwise

    from stokes_sym.numerics.kernels import kernel

    omega_of = kernel(frequency)
    names = [name for name in omega_of.arguments if name != "k"]

    def mismatch(k: Array, omega: Array, *others: Array) -> Array:
        return omega_of(k=k, **dict(zip(names, others, strict=True))) / omega - 1

    known = (wave["omega"], *(wave[name] for name in names))
    with np.errstate(invalid="ignore"):
        search = elementwise.bracket_root(
            mismatch,
            0.99 * linear,
            1.01 * linear,
            xmin=linear / 3,
            xmax=3 * linear,
            factor=1.05,
            args=known,
            maxiter=200,
        )
        root = elementwise.find_root(mismatch, search.bracket, args=known)
    return np.where(search.success & root.success, root.x, np.nan)


def precise_root(frequency: Formula, values: Values, start: Array, digits: int) -> Array:
    """Return whichever of k and omega the exact values lack, starting from its value in doubles."""
    from stokes_sym.numerics.kernels import kernel

    digits = min(max(digits + _GUARD_DIGITS, _FEWEST_DIGITS), MAX_DIGITS)
    omega_of = kernel(frequency, digits=digits)
    names = [name for name in omega_of.arguments if name != "k"]
    if "k" in values:
        return omega_of(**{name: values[name] for name in omega_of.arguments})

    def root(k: float, omega: sp.Expr, *others: sp.Expr) -> Number:
        known = dict(zip(names, others, strict=True))
        with working(digits) as mp:
            target = mp.convert(omega.evalf(digits))

            def mismatch(trial: Number) -> Number:
                return mp.convert(np.asarray(omega_of(k=ordinary(trial), **known))[()]) / target - 1

            return ordinary(mp.findroot(mismatch, (mp.mpf(k), mp.mpf(k) * (1 + 1e-13))))

    return np.vectorize(root, otypes=[object])(start, values["omega"], *(values[n] for n in names))
