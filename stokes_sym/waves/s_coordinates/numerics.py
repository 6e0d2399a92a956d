"""Numbers for a flow in s coordinates, at a given s or at a given height."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.table import FlowTable
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.pipeline import Array, Numerics, Request, as_floats, masked, values_of
from stokes_sym.numerics.waves import ROUNDING, exact_values
from stokes_sym.output.formula import Formula

_FOLLOW_THE_SURFACE = ("velocity", "potential", "pressure", *ACCELERATIONS)
_GUARD_DIGITS = 10


class LevelNumerics(Numerics):
    """Turns s into the level hs, which the flow's numerics then take as their z.

    `on_levels` is the flow as a function of that level, and `changed` names what differs there.
    """

    def __init__(self, on_levels: FlowTable, changed: Collection[str]) -> None:
        super().__init__({*on_levels.numerics.names, "s"})
        self.solved, self.aliases = on_levels.numerics.solved, on_levels.numerics.aliases
        self._on_levels, self._changed = on_levels, changed
        self._is_deep = on_levels.depth == sp.oo

    def evaluate(self, request: Request) -> Array:
        values = dict(request.values)
        is_profile = request.quantity in self._changed and request.place == "point"
        if "s" in values and "z" in values:
            raise InputError("s and z both give the height; set only one of them")
        if is_profile and not {"s", "z"} & values.keys():
            raise InputError(f"{request.quantity} needs a height; set s, or z")
        as_floats(values)
        depth = self._depth(request)
        if "s" in values:
            values["z"] = _numbers(values.pop("s"), request) * (1 if self._is_deep else depth)
        if not is_profile:
            return self._at_level(replace(request, values=values))
        level = _numbers(values["z"], request)
        if "z" in request.values and request.quantity in _FOLLOW_THE_SURFACE:
            eta = self._elevation(request)
            level = level - eta if self._is_deep else depth * ((level - eta) / (depth + eta))
        height, bed = np.asarray(level, dtype=float), -np.asarray(depth, dtype=float)
        wet = (bed <= height) & (height <= ROUNDING)
        values["z"] = np.where(wet & (height < 0), level, 0)
        # As a quantity of the column, it is spared the Cartesian flow's test for dry points.
        result = self._at_level(replace(request, values=values, place="column"))
        return masked(result, ~wet, request.digits)

    def _at_level(self, request: Request) -> Array:
        is_own = request.quantity in self._changed or request.needs_formula
        derive = partial(self._on_levels.derive, kind=request.mean)
        return self._on_levels.numerics.evaluate(
            replace(request, derive=derive, needs_formula=is_own)
        )

    def _elevation(self, request: Request) -> Array:
        values = {name: value for name, value in request.values.items() if name != "z"}
        asked = replace(request, quantity="elevation", place="column", values=values, is_quiet=True)
        return _numbers(self._at_level(replace(asked, digits=_guarded(request))), request)

    def _depth(self, request: Request) -> Array:
        depth = self._on_levels.depth
        if depth.is_number:
            return np.inf if self._is_deep else _numbers(depth, request)
        needed = {
            s.name: request.values[s.name] for s in depth.free_symbols if s.name in request.values
        }
        if any(np.isinf(value).any() for value in as_floats(needed).values()):
            raise InputError(
                "s is a fraction of the depth, which must be finite; for deep water give the flow "
                "itself the depth inf"
            )
        if depth.is_Symbol and needed:
            return _numbers(needed[depth.name], request)
        formula = Formula("the depth", {0: depth})
        return _numbers(values_of(formula, needed, _guarded(request)), request)


def _guarded(request: Request) -> int | None:
    return request.digits and min(request.digits + _GUARD_DIGITS, MAX_DIGITS)


def _numbers(value: Array, request: Request) -> Array:
    """Return floats, or exact numbers if digits are asked for."""
    return np.asarray(value, dtype=float) if request.digits is None else exact_values(value)
