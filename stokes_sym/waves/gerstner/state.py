"""One wave, or an array of them, in numbers: its parameters, their bounds and what follows."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.precision import context, working
from stokes_sym.waves.gerstner import theory as symbols
from stokes_sym.waves.gerstner.arithmetic import Array, Digits, Doubles
from stokes_sym.waves.gerstner.theory import on_surface, theory

_WAYS_OUT = {
    "k": "set wavelength, period or k",
    "r0": "set r0, the negative label of the surface, or a height or an amplitude",
    "z": "set z, the height",
    "r": "set r, the vertical label of a particle",
    "r_lower": "set r_lower, the label of the bottom of the layer",
}
PARAMETERS = ("k", "g", "R", "Omega", "c0", "r0", "s")
_STEEP = 0.8  # past this steepness, W is too near its branch point for doubles
_SPARE_DIGITS = 25


@lru_cache(maxsize=256)
def _arguments(expression: sp.Expr) -> tuple[sp.Symbol, ...]:
    return tuple(sorted(expression.free_symbols, key=str))


class Wave:
    """Evaluates the theory's formulas. Whatever one of them needs is worked out and kept.

    The values are arrays that broadcast. The latitude is s, which is also y.
    """

    def __init__(self, values: Mapping[str, Array], numbers: Doubles) -> None:
        self.values, self.numbers = dict(values), numbers

    def __call__(self, expression: sp.Expr, **local: Array) -> Array:
        arguments = _arguments(expression)
        values = (local[a.name] if a.name in local else self[a.name] for a in arguments)
        return self.numbers.function(expression, arguments)(*values)

    def __getitem__(self, name: str) -> Array:
        if name not in self.values:
            if name in _WAYS_OUT:
                raise InputError(f"a value is missing; {_WAYS_OUT[name]}")
            definitions = {symbol.name: e for symbol, e in theory().definitions.items()}
            solve = {"r_s": self._surface, "band_edge": self._band_edge}.get(name)
            self.values[name] = solve() if solve else self(definitions[name])
        return self.values[name]

    def at(self, **values: Array) -> "Wave":
        return Wave(self.values | values, self.numbers)

    def first(self, wrong: Array) -> "Wave | None":
        """Return the first of the waves for which this is true, in mpmath numbers."""
        if not wrong.any():
            return None
        shape = np.broadcast_shapes(wrong.shape, *(v.shape for v in self.values.values()))
        index = np.unravel_index(np.broadcast_to(wrong, shape).argmax(), shape)
        return _single({n: np.broadcast_to(v, shape)[index] for n, v in self.values.items()})

    def shown(self, value: str | sp.Expr) -> str:
        """Return a value of a single wave, to enough digits that it can be typed back."""
        return f"{float((self[value] if isinstance(value, str) else self(value))[0]):.15g}"

    def check(self) -> None:
        """Refuse parameters for which there is no wave, and state the bound."""
        for name in ("k", "g", "rho", "R"):
            if name in self.values and self.first(self[name] <= 0):
                raise InputError(f"{name} must be positive")
        if self.first(self["Omega"] < 0):
            raise InputError("Omega must be positive, or 0 for a wave without rotation")
        if "r0" in self.values and (wave := self.first(self["r0"] >= 0)):
            raise InputError(
                f"r0 must be negative (r0 < 0), not {wave.shown('r0')}: at r0 = 0 the crests are "
                "cusps. Or set the amplitude, which is exp(k*r0)/k"
            )
        if wave := self.first(self(theory().dispersion.subs(symbols.c, 0)) >= 0):
            bound = theory().slowest_current
            raise InputError(
                f"there is no wave on the current c0 = {wave.shown('c0')} m/s; it needs "
                f"c0 > {bound} = {wave.shown(bound)} m/s"
            )

    def is_above(self, name: str, bound: Array) -> Array:
        """A height or label that was rounded up in print does not count as above its bound."""
        return self[name] > bound + (abs(bound) + 1 / self["k"]) * self.numbers.constant(1e-13)

    def check_under(self, name: str, top: sp.Expr, what: str) -> None:
        bound = self(top)
        if wave := self.at(bound=bound).first(self.is_above(name, bound)):
            raise InputError(
                f"{name} = {wave.shown(name)} m is above {what} at y = {wave.shown('s')} m; "
                f"it must be {name} <= {wave.shown('bound')} m"
            )

    def _surface(self) -> Array:
        label = self(theory().surface_label)
        if not isinstance(self.numbers, Digits):
            steepness = self(on_surface(theory().definitions[symbols.e]), r_s=label)
            if (steep := ~(steepness < _STEEP)).any():
                label[steep] = self._precisely("r_s", steep)
        elif wave := self.first(np.isnan(label.astype(float))):
            raise InputError(wave._no_surface())
        return label

    def _band_edge(self) -> Array:
        """Infinite unless the current is adverse, and zero if the surface rises from r0 at once."""
        parameters = np.broadcast_arrays(*(self[name] for name in PARAMETERS))
        if not isinstance(self.numbers, Digits):  # W is at its branch point as the band closes
            everywhere = np.full(parameters[0].shape, True)
            return np.reshape(self._precisely("band_edge", everywhere), everywhere.shape)
        excess = theory().pressure_on_r0 / symbols.rho
        rise = self(excess.diff(symbols.s, 2).subs(symbols.s, 0))
        mp = context()
        bounded = (self["c0"] > 0) & (self["Omega"] > 0)
        divisors = {name: np.where(bounded, self[name], mp.mpf(1)) for name in ("c0", "beta")}
        edge = np.where(rise < 0, self(theory().band_edge, **divisors), mp.mpf(0))
        return np.where(bounded, edge, mp.inf)

    def _precisely(self, name: str, where: Array) -> list[float]:
        """Work out a value again in mpmath, at some of the points."""

        @cache
        def value(*point: float) -> float:
            given = dict(zip(PARAMETERS, point, strict=True))
            with working(working_digits(_SPARE_DIGITS, given["k"], given["r0"])):
                return float(_single(given)[name][0])

        columns = (np.broadcast_to(self[n], where.shape)[where] for n in PARAMETERS)
        return [value(*point) for point in zip(*columns, strict=True)]

    def _no_surface(self) -> str:
        excess, s = theory().cusp_excess / symbols.rho, symbols.s
        widest = sp.sqrt(-2 * excess.subs(s, 0) / excess.diff(s, 2))
        return (
            f"on the current c0 = {self.shown('c0')} m/s there is no free surface at "
            f"y = {self.shown('s')} m, only for |y| < {self.shown(widest)} m. One at every "
            f"latitude needs c0 <= sqrt(g/k) = {self.shown(theory().fastest_trapped_current)} m/s"
        )


def _single(values: Mapping[str, Any]) -> Wave:
    return Wave({name: Digits().constant(value) for name, value in values.items()}, Digits())


def working_digits(digits: int, k: Any, r0: Any) -> int:
    """Near the cusp the surface depends on (k r0)², beside terms of size 1."""
    smallest = np.log10(np.min(k)) + np.log10(max(np.min(np.abs(r0)), 1e-320))
    return digits + max(0, int(-2 * smallest))
