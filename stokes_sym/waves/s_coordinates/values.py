"""Numbers for a flow in s coordinates, at a given s or at a given height."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, ValidityWarning, unknown
from stokes_sym.flows.flow import flow_of
from stokes_sym.flows.model import Request, values_of
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.means.mean import derive
from stokes_sym.reading.expressions import exact
from stokes_sym.series import Series
from stokes_sym.waves.given import as_floats
from stokes_sym.waves.s_coordinates.form import SModel

_FOLLOW_THE_SURFACE = ("velocity", "potential", "pressure")
_PROFILES = (*_FOLLOW_THE_SURFACE, "mean_velocity", "transport_velocity")
_GUARD_DIGITS = 10
_ROUNDING = 1e-12


def s_values(model: SModel, request: Request) -> Any:
    """Let the Cartesian model solve for its parameters, with the level hs passed as its z."""
    values, known = dict(request.values), flow_of(model).quantities
    if request.quantity not in (*known, "wavenumber"):
        raise unknown("quantity", request.quantity, known)
    if "s" in values and "z" in values:
        raise InputError("s and z both give the height; set only one of them")
    if request.quantity in _PROFILES and not {"s", "z"} & values.keys():
        raise InputError(f"{request.quantity} needs a height; set s, or z")
    as_floats(values)
    depth = _depth(model, request)
    if "s" in values:
        values["z"] = _numbers(values.pop("s"), request) * (1 if model.fields.deep else depth)
    if request.quantity not in model.own_fields():
        return _cartesian(model, replace(request, values=values))
    if request.quantity not in _PROFILES:
        return _on_levels(model, replace(request, values=values))
    level = _numbers(values["z"], request)
    if "z" in request.values and request.quantity in _FOLLOW_THE_SURFACE:
        eta = _elevation(model, request)
        level = level - eta if model.fields.deep else depth * ((level - eta) / (depth + eta))
    height, bed = np.asarray(level, dtype=float), -np.asarray(depth, dtype=float)
    wet = (bed <= height) & (height <= _ROUNDING)
    values["z"] = np.where(wet & (height < 0), level, 0)
    result = _on_levels(model, replace(request, values=values))
    return np.where(wet, result, np.nan if request.digits is None else mpmath.nan)


def _cartesian(model: SModel, request: Request) -> Any:
    def series(name: str, order: int) -> Series:
        return derive(flow_of(model.base), name, order, request.mean)

    return model.base.evaluate(replace(request, derive=series))


def _on_levels(model: SModel, request: Request) -> Any:
    """In terms of the level, the water lies between a flat bed and a flat surface."""

    def series(name: str, order: int) -> Series:
        if name == "elevation":
            return Series(name, {0: sp.S.Zero})
        in_s = request.derive(name, order)
        return replace(in_s, terms={n: model.at_level(name, n) for n in in_s.terms})

    return model.base.evaluate(replace(request, derive=series))


def _elevation(model: SModel, request: Request) -> Any:
    values = {name: value for name, value in request.values.items() if name != "z"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)  # the field itself will give them
        asked = replace(request, quantity="elevation", digits=_guarded(request), values=values)
        return _numbers(_cartesian(model, asked), request)


def _depth(model: SModel, request: Request) -> Any:
    if model.fields.deep:
        return np.inf
    if model.depth.is_number:
        return _numbers(model.depth, request)
    needed: Mapping[str, Any] = {
        s.name: request.values[s.name] for s in model.depth.free_symbols if s.name in request.values
    }
    if any(np.isinf(value).any() for value in as_floats(needed).values()):
        raise InputError(
            "s is a fraction of the depth, which must be finite; for deep water give the flow "
            "itself the depth inf"
        )
    if model.depth.is_Symbol and needed:
        return _numbers(needed[model.depth.name], request)
    return _numbers(
        values_of(Series("the depth", {0: model.depth}), needed, _guarded(request)), request
    )


def _guarded(request: Request) -> int | None:
    return request.digits and min(request.digits + _GUARD_DIGITS, MAX_DIGITS)


def _numbers(value: Any, request: Request) -> Any:
    """Return floats, or exact numbers if digits are asked for."""
    if request.digits is None:
        return np.asarray(value, dtype=float)
    return np.vectorize(exact, otypes=[object])(value)
