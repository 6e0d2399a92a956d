"""Numbers for the equatorially trapped wave: exact, or from its series."""

import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import mpmath as mp
import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError, ValidityWarning, unknown
from stokes_sym.flows.model import Request, values_of
from stokes_sym.flows.quantities import RHO, G
from stokes_sym.numerics.evaluators import exact_array
from stokes_sym.reading.ranges import common_shape
from stokes_sym.waves.gerstner.exact import EXACT, check_under_trough, dry
from stokes_sym.waves.gerstner.numerics import Array, Digits, Doubles
from stokes_sym.waves.gerstner.state import Wave, working_digits
from stokes_sym.waves.gerstner.theory import theory
from stokes_sym.waves.given import check_only_one

DEFAULTS = {"c0": "0", "g": G, "rho": RHO, "Omega": "7.3e-5", "R": "6378000"} | dict.fromkeys(
    ("x", "y", "t", "q"), "0"
)
_NAMES = sorted({*DEFAULTS, "k", "wavelength", "r0", "r_lower", "z", "r", "s"})
_GUARD_DIGITS = (10, 25, 100, 400)
_WIDEST_LATITUDE = np.radians(30)


def gerstner_values(request: Request, series: tuple[str, ...]) -> Any:
    """Evaluate a quantity. Those in `series` have one, which an order selects."""
    name, digits = request.quantity, request.digits
    if name not in (*EXACT, *series):
        raise unknown("quantity", name, dict.fromkeys((*series, *EXACT)))
    if name not in EXACT and request.order is None:
        raise InputError(f"the {name} is known only as a series; give an order")
    given = _given(request.values, exactly=digits is not None)
    shape = common_shape(request.values)
    # Far from the equator or deep down the wave underflows to zero, which is right.
    with np.errstate(all="ignore"):
        wave = _wave({n: v.astype(float) for n, v in given.items()}, Doubles())
        if request.order is not None and name in series:
            components = _from_series(request, given, wave)
        elif digits is None:
            components = EXACT[name](wave)
        else:
            components = _settled(partial(_at_precision, EXACT[name], given), wave, digits)
        _warn(wave)
    result = np.stack([np.broadcast_to(part, shape or (1,)).reshape(shape) for part in components])
    if digits is None:
        result += 0.0  # so that -0.0 is not printed
    return result if len(components) > 1 else result.reshape(shape)


def _given(values: Mapping[str, Any], exactly: bool) -> dict[str, Array]:
    for name in sorted(values.keys() - set(_NAMES)):
        raise unknown("name", name, _NAMES)
    check_only_one(values, "k", "wavelength")
    check_only_one(values, "y", "s")
    given = {name: sp.Rational(text) for name, text in DEFAULTS.items()} | dict(values)
    given["s"] = given.get("s", given["y"])
    del given["y"]
    arrays = {}
    for name, value in given.items():
        is_plain = isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and not exactly
        arrays[name] = np.atleast_1d(value if is_plain else exact_array(name, value))
        floats = np.ma.filled(arrays[name].astype(float), np.nan)
        if not np.isfinite(floats).all():
            raise InputError(f"{'y' if name == 's' else name} must be finite")
        if name == "wavelength" and (floats <= 0).any():
            raise InputError("wavelength must be positive")
    return arrays


def _wave(values: dict[str, Array], numbers: Doubles) -> Wave:
    if "wavelength" in values:
        values["k"] = numbers.constant(2 * numbers.pi) / values.pop("wavelength")
    wave = Wave(values, numbers)
    wave.check()
    return wave


def _from_series(request: Request, given: Mapping[str, Array], wave: Wave) -> list[Array]:
    assert request.order is not None
    if request.quantity != "velocity":
        check_under_trough(wave)
    values = dict(wave.values if request.digits is None else given)
    if request.digits is not None and "wavelength" in given:
        values["k"] = np.frompyfunc(lambda L: 2 * sp.pi / L, 1, 1)(given["wavelength"])
    values = {name: values[name] for name in ("k", "g", "R", "Omega", "c0", "x", "z", "t")}
    values["y"] = wave["s"] if request.digits is None else given["s"]
    parts = values_of(request.derive(request.quantity, request.order), values, request.digits)
    if request.quantity != "velocity":
        return list(parts)
    return [np.where(dry(wave), np.nan if request.digits is None else mp.nan, u) for u in parts]


def _at_precision(quantity: Callable[[Wave], list[Array]], given: Mapping[str, Array]) -> Array:
    def number(value: Any) -> Any:
        return mp.mpf(sp.N(value, mp.mp.dps + 5))

    wave = _wave({n: np.frompyfunc(number, 1, 1)(v) for n, v in given.items()}, Digits())
    return np.stack(np.broadcast_arrays(*quantity(wave)))


def _settled(compute: Callable[[], Array], wave: Wave, digits: int) -> list[Array]:
    """Raise the precision until two results agree to the digits asked for."""

    def judged(old: Any, new: Any) -> Any:
        if not mp.isfinite(new) or abs(new - old) <= abs(new) * mp.mpf(10) ** -(digits + 3):
            return new
        # A value that shrinks as fast as the precision grows is a rounded zero, such as sin(pi).
        return mp.mpf(0) if is_late and abs(new) < abs(old) * mp.mpf(10) ** -50 else None

    least = working_digits(digits, wave["k"], wave.values.get("r0", 1 / wave["k"]))
    before = None
    for guard in _GUARD_DIGITS:
        with mp.workdps(least + guard):
            now, is_late = compute(), guard > 50
            result = None if before is None else np.frompyfunc(judged, 2, 1)(before, now)
        if result is not None and all(value is not None for value in result.flat):
            with mp.workdps(digits + 5):
                return list(+result)
        before = now
    raise ConvergenceError(f"the value did not settle with {guard} extra digits; move the point")


def _warn(wave: Wave) -> None:
    doubts = []
    rotating = wave["Omega"] > 0
    bound = theory().fastest_trapped_current
    if fast := wave.first(rotating & (wave["c0"] >= wave(bound))):
        doubts.append(
            f"c0 = {fast.shown('c0')} m/s is not below sqrt(g/k) = {fast.shown(bound)} m/s, so the "
            "wave is swept westward, and does not decay away from the equator"
        )
    if far := wave.first(rotating & (abs(wave["s"]) > _WIDEST_LATITUDE * wave["R"])):
        doubts.append(
            f"y = {far.shown('s')} m is past 30 degrees, far off the equatorial beta-plane"
        )
    for doubt in doubts:
        warnings.warn(doubt, ValidityWarning, stacklevel=6)
