"""The linear dispersion relation, ω² = gk tanh kh. It needs no SymPy, so `sea` starts quickly."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from stokes_sym.numerics.pipeline import Array

_DEEP = 20.0  # tanh is 1 to double precision from here on
_NEWTON_STEPS = 4  # the first guess is within 5%, and each step doubles the digits
_CURRENT_STEPS = 60


def wavenumber(omega: ArrayLike, depth: ArrayLike, g: ArrayLike) -> NDArray[np.float64]:
    """Return k to rounding, for arrays that broadcast. The depth may be infinite."""
    deep_k = np.square(np.asarray(omega, dtype=float)) / g
    with np.errstate(invalid="ignore"):
        deep_kh = np.asarray(deep_k * depth)
    feels_bed = ~((deep_kh >= _DEEP) | (deep_k == 0))
    target = np.maximum(deep_kh[feels_bed], np.finfo(float).tiny)
    kh = target / np.sqrt(np.tanh(target))
    for _ in range(_NEWTON_STEPS):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    k = np.array(np.broadcast_to(deep_k, deep_kh.shape))
    k[feels_bed] = kh / np.broadcast_to(depth, k.shape)[feels_bed]
    return k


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
