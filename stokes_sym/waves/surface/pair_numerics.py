"""Numbers for two waves, from their amplitudes and wavevectors."""

from collections.abc import Iterator
from types import MappingProxyType

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.limits import MAX_DIGITS
from stokes_sym.numerics import validity
from stokes_sym.numerics.pipeline import Array, Inputs, Request, Values, values_of
from stokes_sym.numerics.waves import ROUNDING, WaveNumerics, parameters
from stokes_sym.output.formula import Formula
from stokes_sym.waves.surface.validity import Train, displacement_doubts

_GUARD_DIGITS = 20
_VERY_DEEP = 1e30  # stands for inf, since a standing wave has k12 = 0 and 0*inf has no value


class PairNumerics(WaveNumerics):
    defaults = MappingProxyType(
        {**WaveNumerics.defaults, **dict.fromkeys(("ky1", "ky2", "phase1", "phase2"), 0)}
    )
    amplitudes = ("a1", "a2")

    def unknown(self, name: str) -> InputError:
        if name in ("omega1", "omega2"):
            return InputError(f"{name} follows from the wavevector and the depth; leave it out")
        return super().unknown(name)

    def named(self, request: Request) -> Inputs:
        inputs = super().named(request)
        values = dict(inputs.values)
        if missing := [name for name in ("kx1", "kx2") if name not in values]:
            raise InputError(f"the wavevectors are missing; set {' and '.join(missing)}, in rad/m")
        for name, value in inputs.floats.items():
            if name in self.amplitudes and np.any(value < 0):
                raise InputError(f"{name} must not be negative; add pi to its phase instead")
            if name in self.depth_names:
                values[name] = np.where(np.isinf(value), _VERY_DEEP, values[name])
            elif name != "z" and np.any(np.isinf(value)):
                raise InputError(f"{name} must be finite")
        return Inputs(values)

    def dispersed(self, request: Request, series: Formula, inputs: Inputs) -> Inputs:
        _refuse_special_pairs(series, inputs.floats)
        values, g = dict(inputs.values), sp.Symbol("g", positive=True)
        digits = request.digits and min(request.digits + _GUARD_DIGITS, MAX_DIGITS)
        for j in (1, 2):
            k = sp.sqrt(sp.Symbol(f"kx{j}", real=True) ** 2 + sp.Symbol(f"ky{j}", real=True) ** 2)
            omega = sp.sqrt(g * k * (1 if self.depth == sp.oo else sp.tanh(k * self.depth)))
            needed = {
                s.name: v for s in omega.free_symbols if (v := values.get(s.name)) is not None
            }
            values[f"omega{j}"] = values_of(Formula("the frequency", {0: omega}), needed, digits)
        return Inputs(values)

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        wave = parameters(inputs.floats)
        if not wave.keys() >= set(self.amplitudes):
            return
        a, k = [wave[name] for name in self.amplitudes], _lengths(wave)
        for amplitude, wavenumber in zip(a, k, strict=True):
            yield from validity.steepness_doubts(amplitude, wavenumber, self.depth_at(wave))
        trains = [Train(*(wave[f"{name}{j}"] for name in Train._fields)) for j in (1, 2)]
        yield from displacement_doubts(trains)

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        return super().dry(request, series, inputs) if "z" in series.symbols else None


def _lengths(wave: Values) -> list[Array]:
    return [np.hypot(wave[f"kx{j}"], wave[f"ky{j}"]) for j in (1, 2)]


def _refuse_special_pairs(series: Formula, wave: Values) -> None:
    k = _lengths(wave)
    for j in (1, 2):
        if np.any(k[j - 1] == 0):
            raise InputError(f"wave {j} has no wavenumber; kx{j} or ky{j} must not be zero")
    apart = np.hypot(wave["kx1"] - wave["kx2"], wave["ky1"] - wave["ky2"])
    if np.any(apart <= ROUNDING * k[0]):
        raise ResonanceError(
            "the two wavevectors are equal, so this is one wave; use stokes, with the two added"
        )
    over_time = any(s.name == "omega1" for c in series.conditions for s in c.free_symbols)
    if over_time and np.any(np.abs(k[0] - k[1]) <= ROUNDING * k[0]):
        raise ResonanceError(
            f"resonance: the two frequencies are equal, so {series.name} gains a steady pattern; "
            "use the flow waves (in Python, surface_waves), which keeps it in the mean"
        )
