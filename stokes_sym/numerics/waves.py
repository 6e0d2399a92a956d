"""The steps to numbers that water waves share: what people know, dispersion, and dry points."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType

import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError, unknown
from stokes_sym.numerics import validity
from stokes_sym.numerics.dispersion import group_speed, on_current
from stokes_sym.numerics.nonlinear_dispersion import nonlinear_wavenumber, precise_root
from stokes_sym.numerics.pipeline import (
    DEFAULT_ORDER,
    WATER,
    Array,
    Inputs,
    Numerics,
    Request,
    Values,
    as_floats,
    values_of,
)
from stokes_sym.output.formula import Formula
from stokes_sym.reading.expressions import COORDINATES, exact
from stokes_sym.vocabulary import check_only_one

SCALES = {"wavelength": "k", "period": "omega"}
ROUNDING = 1e-12


class WaveNumerics(Numerics):
    """Waves on water of this depth, whose surface is the quantity "elevation"."""

    defaults: Values = MappingProxyType({**WATER, "x": 0, "y": 0, "t": 0})
    positive: Collection[str] = ("g", "rho", *SCALES, *SCALES.values())
    amplitudes: Collection[str] = ("a",)
    complex_names: Collection[str] = ()

    def __init__(self, names: Iterable[str], depth: sp.Expr) -> None:
        self.depth, self.depth_names = depth, {s.name for s in depth.free_symbols} - {"k"}
        super().__init__({*names, *self.aliases, *self.depth_names})

    def named(self, request: Request) -> Inputs:
        for name in sorted(request.values.keys() - self.names):
            raise self.unknown(name)
        given = {**self.defaults, **request.values}
        values, pi = as_floats(given, self.complex_names), np.pi
        for name in sorted(values.keys() & {*self.positive, *self.depth_names}):
            is_depth = name in self.depth_names
            if np.any((values[name] <= 0) | (np.isinf(values[name]) & (not is_depth))):
                way_out = "; for deep water give inf" if is_depth else " and finite"
                raise InputError(f"{name} must be positive{way_out}")
        if request.digits is not None:
            values, pi = {name: exact_values(value) for name, value in given.items()}, sp.pi
        for alias, name in self.aliases.items():
            check_only_one(values, name, alias)
            if alias in values:
                values[name] = 2 * pi / values[alias] if alias in SCALES else values[alias] / 2
        return Inputs(values, complex_names=self.complex_names)

    def unknown(self, name: str) -> InputError:
        if name not in ("h", "depth"):
            return unknown("name", name, sorted(self.names))
        return InputError(
            "the depth is already fixed; give it with --depth, or in Python to the flow, as in "
            "stokes_wave(depth=30). To vary it, give the depth as h and set h"
        )

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        return values_of(series, inputs.values, request.digits)

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        wave = inputs.floats
        if "z" not in wave or request.place not in ("point", "mean"):
            return None
        z, slack = wave["z"], ROUNDING * sum(wave.get(name, 0) for name in self.amplitudes)
        top = self.surface(request, wave) if request.place == "point" else 0.0
        return (z < -self.depth_at(wave) * (1 + ROUNDING)) | (z > top + slack)

    def surface(self, request: Request, wave: Values) -> Array:
        return values_of(request.derive("elevation", request.order or DEFAULT_ORDER), wave)

    def depth_at(self, values: Values) -> Array:
        if self.depth.is_number:
            return float(self.depth)
        return values_of(Formula("the depth", {0: self.depth}), parameters(values))


class CarrierNumerics(WaveNumerics):
    """One wave, whose k and omega are related by the quantity "frequency"."""

    aliases: Mapping[str, str] = MappingProxyType(SCALES)
    has_current = False  # whether U is a uniform current

    def frequency(self, request: Request) -> Formula:
        return request.derive("frequency", request.order or DEFAULT_ORDER)

    def dispersed(self, request: Request, series: Formula, inputs: Inputs) -> Inputs:
        """Add whichever of k and omega is missing. A given omega includes any Doppler shift."""
        wave = parameters(inputs.floats)
        if "k" in wave and "omega" in wave:
            return inputs
        self.check_scale(wave)
        frequency, depth = self.frequency(request), self.depth_at(wave)
        if "k" in wave:
            name, linear, root = "omega", wave["k"], values_of(frequency, wave)
            failed = root <= 0
        else:
            current = wave.get("U", 0.0) if self.has_current else 0.0
            linear, is_blocked = on_current(wave["omega"], current, depth, wave["g"])
            name, root = "k", np.where(is_blocked, np.nan, linear)
            if frequency.order > 1:
                slope = group_speed(linear, depth, wave["g"]) + current
                root = nonlinear_wavenumber(frequency, wave, linear, slope)
            if np.any(is_blocked):  # a steep wave gets a little further, unless it breaks
                passes = validity.share_of_breaking(wave["a"], root, depth) <= 1
                _check_not_blocked(wave, is_blocked & ~passes)
            failed = np.isnan(root) & ~np.isnan(wave.get("a", 0) + wave["omega"] + depth + current)
        if np.any(failed) and frequency.order > 1:
            causes = validity.steepness_doubts(wave["a"], linear, depth)
            raise ConvergenceError(
                f"the dispersion relation of order {frequency.order} has no solution near the "
                f"linear one. {' '.join(causes) or 'Lower the height or the order.'}"
            )
        if request.digits is not None:
            root = precise_root(frequency, parameters(inputs.values), root, request.digits)
        return replace(inputs, values={**inputs.values, name: root})

    def check_scale(self, wave: Values) -> None:
        if "k" not in wave and "omega" not in wave:
            raise InputError("the scale of the wave is missing; set period, wavelength, k or omega")
        if "k" not in wave and any(symbol.name == "k" for symbol in self.depth.free_symbols):
            raise InputError("the depth is given in terms of k; set k or wavelength")

    def last_term_doubts(self, series: Formula, wave: Values) -> Iterator[str]:
        """Compare the last term with the first, each at its largest near the surface."""
        orders = [n for n, f in series.terms.items() if (any(f) if series.is_vector else f != 0)]
        if series.name not in ("frequency", "pressure_lagrangian_mean"):
            orders = [n for n in orders if n]  # hydrostatic pressure says nothing of convergence
        if len(orders) < 2:
            return
        at = {name: np.asarray(value)[..., None] for name, value in parameters(wave).items()}
        # Two levels, since a term may happen to vanish at z = 0.
        lower = -np.minimum(0.3 / at["k"], np.asarray(self.depth_at(wave))[..., None])
        phases, levels = np.tile(np.linspace(0, np.pi, 8), 2), np.repeat([0, 1], 8)
        at |= {"x": phases / at["k"], "z": levels * lower, "t": np.zeros(1)}
        sizes = []
        for n in (orders[0], orders[-1]):
            size = np.abs(values_of(replace(series, terms={n: series.terms[n]}), at)).max(axis=-1)
            sizes.append(size.max(axis=0) if series.is_vector else size)
        yield from validity.last_term_doubts(series.name, orders[-1], *sizes)


def _check_not_blocked(wave: Values, is_blocked: Array) -> None:
    if np.any(is_blocked):
        U, omega = (
            np.broadcast_to(wave[n], is_blocked.shape)[is_blocked][0] for n in ("U", "omega")
        )
        raise InputError(
            f"the wave is blocked: against a current of {-U:g} m/s, no wave has a period of "
            f"{2 * np.pi / omega:.6g} s at a fixed point, since the current outruns its group "
            "velocity. Give a longer period or a weaker current"
        )


def exact_values(value: Array) -> Array:
    def number(each: object) -> sp.Expr:
        if isinstance(each, complex):
            return exact(each.real) + sp.I * exact(each.imag)
        return exact(each)

    return np.vectorize(number, otypes=[object])(value)


def parameters(values: Values) -> dict[str, Array]:
    return {name: value for name, value in values.items() if name not in COORDINATES}
