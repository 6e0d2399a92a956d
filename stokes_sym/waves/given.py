"""The values that people give for a standard wave, checked and put in its own symbols."""

from collections.abc import Collection, Mapping
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.model import Model, values_of
from stokes_sym.flows.quantities import RHO, G
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.kernels import kernel
from stokes_sym.reading.expressions import COORDINATES, exact
from stokes_sym.series import Series

SCALES = {"wavelength": "k", "period": "omega"}
_DEFAULTS = {"g": sp.Rational(G), "rho": sp.Rational(RHO), "x": 0, "y": 0, "t": 0}
_GUARD_DIGITS = 10
_FEWEST_DIGITS = 25  # the root search starts from two doubles, and must tell them apart


def check_names(given: Collection[str], names: Collection[str]) -> None:
    for name in sorted(set(given) - set(names)):
        if name in ("h", "depth"):
            raise InputError(
                "the depth is already fixed; give it with --depth (in Python, depth=), or to "
                "vary it, give the depth as h and set h"
            )
        raise unknown("name", name, sorted(names))


def carrier_values(model: Model, given: Mapping[str, Any], digits: int | None) -> dict[str, Any]:
    """Return the values with their defaults, and with k or omega for a wavelength or a period.

    They are arrays of floats, or of exact numbers if digits are asked for.
    """
    given = _DEFAULTS | dict(given)
    values, pi = as_floats(given), np.pi
    depths = {symbol.name for symbol in model.depth.free_symbols} - {"k"}
    for name in sorted(values.keys() & {"g", "rho", *SCALES, *SCALES.values(), *depths}):
        if np.any((values[name] <= 0) | (np.isinf(values[name]) & (name not in depths))):
            way_out = "; for deep water give inf" if name in depths else " and finite"
            raise InputError(f"{name} must be positive{way_out}")
    if digits is not None:
        values, pi = {n: np.vectorize(exact, otypes=[object])(v) for n, v in given.items()}, sp.pi
    for other, name in SCALES.items():
        check_only_one(values, name, other)
        if other in values:
            values[name] = 2 * pi / values[other]
    if "k" not in values and "omega" not in values:
        raise InputError("the scale of the wave is missing; set period, wavelength, k or omega")
    if "k" not in values and any(symbol.name == "k" for symbol in model.depth.free_symbols):
        raise InputError("the depth is given in terms of k; set k or wavelength")
    return values


def check_only_one(values: Collection[str], name: str, other: str) -> None:
    if name in values and other in values:
        raise InputError(f"{name} and {other} say the same thing; set only one of them")


def as_floats(values: Mapping[str, Any]) -> dict[str, Any]:
    try:
        floats: dict[str, Any] = {
            name: np.ma.asarray(value, dtype=float).filled(np.nan) for name, value in values.items()
        }
        np.broadcast_shapes(*(value.shape for value in floats.values()))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the values must be real numbers or arrays that broadcast: {error}"
        ) from None
    return floats


def parameters(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in COORDINATES}


def depth_at(model: Model, values: Mapping[str, Any]) -> Any:
    if model.depth.is_number:
        return float(model.depth)
    return values_of(Series("the depth", {0: model.depth}), parameters(values))


def sharpened(
    frequency: Series, values: dict[str, Any], floats: Mapping[str, Any], digits: int
) -> dict[str, Any]:
    """Add whichever of k and omega the exact values lack, starting from its value in `floats`."""
    digits = min(max(digits + _GUARD_DIGITS, _FEWEST_DIGITS), MAX_DIGITS)
    omega_of = kernel(frequency, digits=digits)
    names = [name for name in omega_of.arguments if name != "k"]
    if "k" in values:
        return values | {"omega": omega_of(**{name: values[name] for name in omega_of.arguments})}

    def root(start: float, omega: sp.Expr, *others: sp.Expr) -> Any:
        known = dict(zip(names, others, strict=True))
        with mpmath.workdps(digits):
            target = mpmath.mpf(omega.evalf(digits))
            starts = (mpmath.mpf(start), mpmath.mpf(start) * (1 + 1e-13))
            return mpmath.findroot(
                lambda k: np.asarray(omega_of(k=k, **known))[()] / target - 1, starts
            )

    solve = np.vectorize(root, otypes=[object])
    return values | {"k": solve(floats["k"], values["omega"], *(values[name] for name in names))}
