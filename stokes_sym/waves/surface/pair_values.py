"""Numbers for two waves, from their amplitudes and wavevectors."""

import warnings
from collections.abc import Mapping
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, ResonanceError, ValidityWarning
from stokes_sym.flows.model import DEFAULT_ORDER, Request, values_of
from stokes_sym.flows.quantities import G
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics import validity
from stokes_sym.series import Series
from stokes_sym.waves.given import (
    as_floats,
    check_names,
    depth_at,
)
from stokes_sym.waves.surface.pair import PairModel

_ZERO_BY_DEFAULT = ("x", "y", "t", "ky1", "ky2", "phase1", "phase2")
_GUARD_DIGITS = 20
_ROUNDING = 1e-12
_BOTTOMLESS = 1e30  # stands for inf, since a standing wave has k12 = 0 and 0*inf has no value
# At k_short a_long = 1, the short wave's velocity is 35% too large on the long wave's flank.
_MOST_DISPLACEMENT = 1


def pair_values(model: PairModel, request: Request) -> Any:
    """Evaluate a quantity. Points out of the water are NaN, and doubtful waves get a warning."""
    order = request.order or DEFAULT_ORDER
    series = request.derive(request.quantity, order)
    values = _known(model, request.values)
    floats = as_floats(values)
    depth = depth_at(model, floats)
    k = [np.hypot(floats[f"kx{j}"], floats[f"ky{j}"]) for j in (1, 2)]
    _refuse_special_pairs(series, floats, k)
    if request.digits is None:
        values = floats
    values |= _frequencies(model, values, request.digits)
    result = values_of(series, values, request.digits)
    if "a1" in floats and "a2" in floats:
        _warn([floats["a1"], floats["a2"]], k, depth)
    if "z" not in series.symbols:
        return result
    surface = 0.0
    if request.quantity not in model.mean_quantities:
        floats |= _frequencies(model, floats, None)
        surface = values_of(request.derive("elevation", order), floats)
    z = floats["z"]
    dry = (z < -depth * (1 + _ROUNDING)) | (z > surface + _ROUNDING * (floats["a1"] + floats["a2"]))
    return np.where(dry, np.nan if request.digits is None else mpmath.nan, result)


def _known(model: PairModel, given: Mapping[str, Any]) -> dict[str, Any]:
    depths = {symbol.name for symbol in model.depth.free_symbols}
    names = (model.names() - {"omega1", "omega2", "h"}) | depths
    for name in sorted(given.keys() & {"omega1", "omega2"}):
        raise InputError(f"{name} follows from the wavevector and the depth; leave it out")
    check_names(given, names)
    values = {"g": sp.Rational(G), **dict.fromkeys(_ZERO_BY_DEFAULT, 0), **given}
    if missing := [name for name in ("kx1", "kx2") if name not in values]:
        raise InputError(f"the wavevectors are missing; set {' and '.join(missing)}, in rad/m")
    for name, value in as_floats(values).items():
        if name in ("a1", "a2") and np.any(value < 0):
            raise InputError(f"{name} must not be negative; add pi to its phase instead")
        if name in ("g", "rho", *depths) and np.any(value <= 0):
            raise InputError(
                f"{name} must be positive" + "; for deep water give inf" * (name in depths)
            )
        if name not in (*depths, "z") and np.any(np.isinf(value)):
            raise InputError(f"{name} must be finite")
        if name in depths and np.any(np.isinf(value)):
            values[name] = np.where(np.isinf(value), _BOTTOMLESS, values[name])
    return values


def _refuse_special_pairs(series: Series, wave: Mapping[str, Any], k: list[Any]) -> None:
    for j in (1, 2):
        if np.any(k[j - 1] == 0):
            raise InputError(f"wave {j} has no wavenumber; kx{j} or ky{j} must not be zero")
    apart = np.hypot(wave["kx1"] - wave["kx2"], wave["ky1"] - wave["ky2"])
    if np.any(apart <= _ROUNDING * k[0]):
        raise ResonanceError(
            "the two wavevectors are equal, so this is one wave; use stokes, with the two added"
        )
    over_time = any(s.name == "omega1" for c in series.conditions for s in c.free_symbols)
    if over_time and np.any(np.abs(k[0] - k[1]) <= _ROUNDING * k[0]):
        raise ResonanceError(
            f"resonance: the two frequencies are equal, so {series.name} gains a steady pattern; "
            "write the waves into a flow file with one omega"
        )


def _frequencies(model: PairModel, values: Mapping[str, Any], digits: int | None) -> dict[str, Any]:
    g, found = sp.Symbol("g", positive=True), {}
    digits = digits and min(digits + _GUARD_DIGITS, MAX_DIGITS)
    for wave in model.waves:
        tanh = 1 if model.depth == sp.oo else sp.tanh(wave.length * model.depth)
        omega = sp.sqrt(g * wave.length * tanh)
        needed = {s.name: values[s.name] for s in omega.free_symbols}
        found[wave.omega.name] = values_of(Series("the frequency", {0: omega}), needed, digits)
    return found


def _warn(a: list[Any], k: list[Any], depth: Any) -> None:
    for amplitude, wavenumber in zip(a, k, strict=True):
        validity.warn_of_steepness(amplitude, wavenumber, depth)
    kappa = np.where(k[0] < k[1], k[1] * a[0], k[0] * a[1]) * (a[0] * a[1] > 0)
    if (largest := validity.largest(kappa)) > _MOST_DISPLACEMENT:
        warnings.warn(
            f"The long wave carries the short one too far: k_short a_long is {largest:.3g}, over "
            f"{_MOST_DISPLACEMENT}. The short wave's error grows like this number in s "
            "coordinates, and like its exponential in Cartesian ones.",
            ValidityWarning,
            stacklevel=2,
        )
