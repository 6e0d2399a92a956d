"""The linear dispersion relation, ω² = gk tanh kh, solved for k."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

_DEEP = 20.0  # tanh is 1 to double precision from here on
_NEWTON_STEPS = 5  # the first guess is within 5%, and each step doubles the digits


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
