"""Check the arguments of a `WaveGroup`, and turn them into its carrier and its envelope."""

import math
import numbers
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, LimitError
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.ocean.group import sampled
from stokes_sym.ocean.group.envelopes import Array, Gaussian, GroupEnvelope
from stokes_sym.reading.ranges import checked_positive
from stokes_sym.vocabulary import NAN_INSTEAD, checked_dry

_LEAST, _MOST = 1e-9, 1e12


def real(value: object, what: str) -> float:
    is_number = isinstance(value, numbers.Real) or getattr(value, "is_extended_real", False)
    if isinstance(value, bool) or not is_number or getattr(value, "free_symbols", None):
        raise InputError(f"the {what} must be one real number, not {value!r:.60}")
    return float(value)  # type: ignore[arg-type]


def positive(value: object, what: str, or_inf: bool = False) -> float:
    number = real(value, what)
    if or_inf and number == math.inf:
        return number
    if or_inf and not number > 0:
        raise InputError(f"the {what} must be positive, or inf; not {number:g}")
    if not _LEAST <= checked_positive(number, f"the {what}") <= _MOST:
        way_out = ", or inf" if or_inf else ""
        raise LimitError(
            f"the {what} must be from {_LEAST:g} to {_MOST:g}{way_out}; not {number:g}"
        )
    return number


def in_water(values_at: Callable[[Array], Array], z: Array, depth: float, dry: str) -> Array:
    """Return the values at these heights, with NaN or an error for any out of the water."""
    is_refused, is_dry = checked_dry(dry, "error") == "error", (z < -depth) | (z > 0)
    if not is_dry.any():
        return values_at(z) + 0.0
    if not is_refused:
        values: Array = np.where(is_dry, np.nan, values_at(np.where(is_dry, 0.0, z)) + 0.0)[()]
        return values
    if np.any(z < -depth):
        raise InputError(
            f"z = {z.min():g} is below the bed at {-depth:g}; z runs from -depth up to 0. "
            f"{NAN_INSTEAD}"
        )
    raise InputError(
        f"z = {z.max():g} is above the mean level; z points up, so a depth is negative. "
        f"{NAN_INSTEAD}"
    )


def coordinate(name: str, value: ArrayLike) -> Array:
    try:
        array = np.asarray(value)
        points = array.astype(float) if array.dtype.kind in "iufO" else np.asarray(math.nan)
    except (TypeError, ValueError, OverflowError):
        points = np.asarray(math.nan)
    if not np.all(np.abs(points) <= _MOST):
        raise InputError(f"{name} must hold real numbers of metres, each within {_MOST:g} of zero")
    return points


def carrier(period: object, wavelength: object, depth: float, g: float) -> dict[str, float]:
    if (period is None) == (wavelength is None):
        raise InputError("give either the period or the wavelength of the waves")
    if period is None:
        k = 2 * math.pi / positive(wavelength, "wavelength")
        omega = math.sqrt(g * k * math.tanh(k * depth))
    else:
        omega = 2 * math.pi / positive(period, "period")
        k = float(wavenumber(omega, depth, g))
    return {"k": k, "omega": omega, "h": depth, "g": g}


def group_envelope(
    envelope: object, k: float, amplitude: object, length: object, width: object
) -> GroupEnvelope:
    if envelope is None:
        if amplitude is None or length is None:
            raise InputError("give the amplitude and the length of the group, or its envelope")
        across = math.inf if width is None else positive(width, "width", or_inf=True)
        return Gaussian(positive(amplitude, "amplitude"), positive(length, "length"), across)
    if any(value is not None for value in (amplitude, length, width)):
        raise InputError("an envelope sets the amplitude, length and width; leave those out")
    if isinstance(envelope, tuple | list):
        return sampled.from_samples(envelope)
    return sampled.Expression(envelope, k)
