"""Numbers for the Stokes wave: by its formula or on balls, whichever is cheaper, on any current."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.quantities import Notation
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics.cases import Cases
from stokes_sym.numerics.convergence import Convergence, worst
from stokes_sym.numerics.dispersion import group_speed, on_current
from stokes_sym.numerics.pipeline import (
    DEFAULT_ORDER,
    Array,
    Inputs,
    Request,
    as_floats,
    values_of,
)
from stokes_sym.numerics.validity import steepness_doubts
from stokes_sym.numerics.waves import ROUNDING, SCALES, CarrierNumerics, exact_values, parameters
from stokes_sym.output.formula import Formula
from stokes_sym.waves.s_coordinates.means import THROUGH_THE_COLUMN
from stokes_sym.waves.stokes.converged import converged_values
from stokes_sym.waves.stokes.dimensional import QUANTITIES
from stokes_sym.waves.stokes.solving import Target
from stokes_sym.waves.stokes.truncated import Water, ball_series

MAX_FORMULA_ORDER_DEEP, MAX_FORMULA_ORDER_FINITE = 64, 20
_ROUGH_ORDER = 2
BY_FORMULA = ("momentum", *THROUGH_THE_COLUMN)  # and on still water only

_f, _U, _x, _t, _k, _sigma = sp.symbols("f U x t k omega", real=True)
# What a uniform current makes of a quantity f, where omega is the frequency on still water.
_ON_CURRENT = {
    **dict.fromkeys(("velocity", "lagrangian_mean", "eulerian_mean"), _f + _U),
    "local_acceleration": _f * (1 + _k * _U / _sigma),
    "potential": _f + _U * (_x + _U * _t),
    "frequency": _f + _k * _U,
}


class StokesNumerics(CarrierNumerics):
    """`notations` has every quantity of the flow."""

    aliases = MappingProxyType({"height": "a", **SCALES})
    solved = MappingProxyType({"wavenumber": ("k", "rad/m")})
    max_order = 64
    has_current = True

    def __init__(
        self, names: Iterable[str], water: Water, notations: Mapping[str, Notation]
    ) -> None:
        super().__init__([*names, "U"], water.depth)
        self._water, self._notations = water, notations

    def evaluate(self, request: Request) -> Array:
        if request.needs_formula and "U" in request.values:
            raise InputError("the current U applies in Cartesian coordinates only; leave it out")
        if request.quantity in BY_FORMULA:
            if "U" in request.values:
                raise InputError(f"the {request.quantity} is that on still water; leave U out")
            request = replace(request, needs_formula=True)
        return super().evaluate(self._on_balls(request) if self._is_dear(request) else request)

    def converged(self, request: Request, tolerance: float) -> tuple[Array, Convergence]:
        if request.quantity not in QUANTITIES:
            return super().converged(request, tolerance)
        wave = self.named(request).floats
        self.check_scale(wave)
        if request.place in ("point", "mean") and request.quantity != "eulerian_mean":
            needed = ["z", *self._water.names]
        else:
            needed = self._water.names
        for name in (name for name in needed if name not in wave):
            raise InputError(f"{request.quantity} needs a value for {name}; give it as {name}=...")
        names = [n for n in ("a", "k", "omega", "U", "g", "rho", *self._water.names) if n in wave]
        cases, count = Cases(wave, names), QUANTITIES[request.quantity]
        result, reports = cases.blank(count), [Convergence(1, 0.0)]
        for case in cases:
            given = {name: float(value) for name, value in case.values.items()}
            k, slope = given.get("k"), None
            if k is None:
                k, slope = self._first_wavenumber(request, given)
            depth = float(self.depth_at({**given, "k": k}))
            scales = given["a"], k, given.get("omega"), slope, depth, self._water.is_closed
            target = Target(*scales, given.get("U", 0.0), given["g"], given["rho"], tolerance)
            points = {name: case.of(wave[name]) for name in "xzt" if name in wave}
            parts, report = converged_values(target, request, points)
            cases.fill(result, case, parts)
            reports.append(report)
        return result if count > 1 else result[0, ...], worst(reports)

    def named(self, request: Request) -> Inputs:
        inputs = super().named(request)
        if "a" not in inputs.values:
            raise InputError("the size of the wave is missing; set height, or the amplitude a")
        if np.any((inputs.floats["a"] < 0) | np.isinf(inputs.floats["a"])):
            size = "height" if "height" in request.values else "a"
            raise InputError(f"{size} must be positive and finite")
        if np.any(np.isinf(inputs.floats.get("U", 0))):
            raise InputError("the current U must be finite")
        return inputs

    def dispersed(self, request: Request, series: Formula, inputs: Inputs) -> Inputs:
        """On a current, go on in the frame that moves with it."""
        values = dict(super().dispersed(request, series, inputs).values)
        if "U" not in values:
            return Inputs(values)
        number = np.asarray if request.digits is None else exact_values
        U, k, x, t, omega = (number(values[name]) for name in ("U", "k", "x", "t", "omega"))
        values["x"] = x - U * t
        if "omega" in inputs.values:
            values["omega"] = omega - k * U
            if np.any(np.asarray(values["omega"], dtype=float) <= 0):
                raise InputError("the current is faster than the wave; leave out k or omega")
        return Inputs(values)

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        result = super().computed(request, series, inputs)
        if "U" not in inputs.values or request.quantity not in _ON_CURRENT:
            return result
        rule = _ON_CURRENT[request.quantity]
        if not series.is_vector:
            return values_of(rule, {**inputs.values, "f": result}, request.digits)
        for i in (0, 2) if request.quantity == "local_acceleration" else (0,):
            result[i] = values_of(rule, {**inputs.values, "f": result[i]}, request.digits)[()]
        return result

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        wave = inputs.floats
        yield from steepness_doubts(wave["a"], wave["k"], self.depth_at(wave))
        if not request.resum:
            yield from self.last_term_doubts(series, wave)

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        """The classical mean height of the surface particles is above 0: follow one to a crest."""
        dry, wave = super().dry(request, series, inputs), inputs.floats
        if dry is None or (request.place, request.mean) != ("mean", "classical"):
            return dry
        z = wave["z"]
        if not np.any(above := z > ROUNDING * wave["a"]):
            return dry
        crest = as_floats({**wave, "x": 0, "t": 0, "z": np.minimum(z, wave["a"])})
        rise = values_of(request.derive("displacement", request.order or DEFAULT_ORDER), crest)[2]
        return np.where(above, z + rise > self.surface(request, crest), dry)

    def _on_balls(self, request: Request) -> Request:
        def derive(name: str, order: int) -> Formula:
            return ball_series(self._water, name, self._notations[name], request.mean, order)

        return replace(request, derive=derive)

    def _is_dear(self, request: Request) -> bool:
        """Whether the formula would cost more than solving each wave. The costs are in seconds."""
        order, is_deep = request.order or DEFAULT_ORDER, self.depth == sp.oo
        if request.needs_formula or (request.digits or 0) > MAX_DIGITS - 60:
            return False
        if order > (MAX_FORMULA_ORDER_DEEP if is_deep else MAX_FORMULA_ORDER_FINITE):
            return True
        wave = parameters(self.named(request).floats)
        count = np.broadcast(0, *wave.values()).size
        solves = 1 if "k" in wave else 6
        if is_deep:
            return 0.2 + 0.01 * count * solves < 0.03 * 1.17**order
        one = (0.02 + 0.2 * (order / 20) ** 3) * (solves + 3)
        return 0.2 + count * one < 0.02 * 1.58**order

    def _first_wavenumber(
        self, request: Request, given: Mapping[str, float]
    ) -> tuple[float, float]:
        """Return k and dω/dk from a low order, for the higher ones to improve."""
        U, depth = given.get("U", 0.0), self.depth_at(given)
        k, _ = on_current(given["omega"], U, depth, given["g"])
        slope = group_speed(k, depth, given["g"]) + U
        if U >= 0 or slope > -U:
            return float(k), float(slope)
        # Near blocking, the amplitude changes dω/dk by as much as its linear value.
        rough = replace(request, order=_ROUGH_ORDER)
        frequency = self.frequency(rough)
        k = float(super().dispersed(rough, frequency, Inputs(given)).values["k"])
        near = values_of(frequency, {**given, "k": np.array([k, 1.001 * k])})
        return k, float(max((near[1] - near[0]) / (0.001 * k) + U, -U / 1000))
