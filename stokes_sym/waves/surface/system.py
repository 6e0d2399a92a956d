"""What defines a system of surface waves: their number, the water, and the values that are set."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.quantities import MEANINGS, WATER_MEANINGS
from stokes_sym.numerics.waves import ROUNDING
from stokes_sym.solver.problem import T, X, Y

RHO = sp.Symbol("rho", positive=True)
_OF_EACH_WAVE = {
    "a": "whole coefficient of cos(theta{0}) in the elevation (m)",
    "kx": "x component of the wavevector of wave {0} (rad/m)",
    "ky": "y component of the wavevector of wave {0} (rad/m)",
    "phase": "phase of wave {0} at the origin (rad)",
    "omega": "true frequency of wave {0}, which is the quantity omega{0} (rad/s)",
}
_OPTIONS = {
    "depth": WATER_MEANINGS["h"],
    "tension": "surface tension over density (m^3/s^2)",
    "shear": "rate of shear of the current (1/s)",
    "upper_density": "density of the upper layer over that of the lower",
    "upper_depth": "thickness of the upper layer (m)",
}


class Wave(NamedTuple):
    """The symbols of one wave."""

    a: sp.Symbol
    kx: sp.Symbol
    ky: sp.Symbol
    phase: sp.Symbol
    omega: sp.Symbol

    @classmethod
    def numbered(cls, i: int) -> "Wave":
        a, omega = sp.symbols(f"a{i} omega{i}", positive=True)
        kx, ky, phase = sp.symbols(f"kx{i} ky{i} phase{i}", real=True)
        return cls(a, kx, ky, phase, omega)

    @property
    def length(self) -> sp.Expr:
        return sp.sqrt(self.kx**2 + self.ky**2)

    @property
    def theta(self) -> sp.Expr:
        return self.kx * X + self.ky * Y - self.omega * T + self.phase


@dataclass(frozen=True, eq=False)
class WaveSystem:
    """`count` waves, on a free surface or, given an `upper_density`, on an interface.

    `values` are by name, and are used before solving. `is_upper` chooses the layer whose velocity
    and means are wanted, and `is_on_levels` puts the fields on levels that follow the surface.
    With `potential_holds_t` the potential gains −Rt, for the Bernoulli constant R, as in `pair`.
    """

    count: int
    depth: sp.Expr = sp.oo
    tension: sp.Expr = sp.S.Zero
    shear: sp.Expr = sp.S.Zero
    upper_density: sp.Expr | None = None
    upper_depth: sp.Expr = sp.oo
    values: Mapping[str, sp.Expr] = field(default_factory=dict)
    is_upper: bool = False
    is_on_levels: bool = False
    potential_holds_t: bool = False

    @cached_property
    def waves(self) -> list[Wave]:
        return [Wave.numbered(i) for i in range(1, self.count + 1)]

    @property
    def amplitudes(self) -> list[str]:
        return [wave.a.name for wave in self.waves]

    @property
    def g(self) -> sp.Symbol:
        return sp.Symbol("g", nonnegative=True) if self.tension else sp.Symbol("g", positive=True)

    @property
    def is_layered(self) -> bool:
        return self.upper_density is not None

    @cached_property
    def options(self) -> dict[str, sp.Expr]:
        """The depth and the like, in the waves' own symbols wherever they share a name."""
        own = {s.name: s for s in (self.g, RHO, *(s for wave in self.waves for s in wave))}
        found = {}
        for option in _OPTIONS:
            if (value := getattr(self, option)) is not None:
                rules = {s: own.setdefault(s.name, s) for s in value.free_symbols}
                found[option] = value.xreplace(rules)
        return found

    @cached_property
    def defaults(self) -> dict[str, sp.Expr]:
        """What is 0 unless it is set: the phases, and ky on a shear or an interface."""
        zero = [wave.phase for wave in self.waves]
        zero += [wave.ky for wave in self.waves if self.shear or self.is_layered]
        return {s.name: sp.S.Zero for s in zero if s.name not in self.values}

    @cached_property
    def meanings(self) -> dict[str, str]:
        found = dict(MEANINGS)
        for i in range(1, self.count + 1):
            found |= {f"{name}{i}": text.format(i) for name, text in _OF_EACH_WAVE.items()}
            found[f"omega{i}_0"] = f"linear frequency of wave {i} (rad/s)"
        found |= {name: WATER_MEANINGS[name] for name in ("g", "rho")}
        symbols = {e.name: _OPTIONS[option] for option, e in self.options.items() if e.is_Symbol}
        return symbols | found

    @cached_property
    def parameters(self) -> frozenset[str]:
        """The names that may be given a value before solving."""
        symbols = {self.g, RHO, *(s for w in self.waves for s in (w.kx, w.ky, w.phase))}
        symbols = symbols.union(*(e.free_symbols for e in self.options.values()))
        symbols = symbols.union(*(e.free_symbols for e in self.values.values()))
        return frozenset(s.name for s in symbols) - {*self.settings, *self.amplitudes}

    @cached_property
    def settings(self) -> dict[str, sp.Expr]:
        """The values, less those that keep a symbol, as phase1 = phase1 does."""
        return {n: v for n, v in self.values.items() if not (v.is_Symbol and v.name == n)}

    def with_values(self, values: Mapping[str, sp.Expr]) -> "WaveSystem":
        """Return the system with more values. An infinite depth changes its equations."""
        finite = {name: value for name, value in values.items() if value != sp.oo}
        system = replace(self, values={**self.values, **finite})
        for name in values.keys() - finite.keys():
            holders = [o for o, e in self.options.items() if name in map(str, e.free_symbols)]
            if not holders or any(
                str(getattr(self, o)) != name or "depth" not in o for o in holders
            ):
                raise InputError(f"{name} must be finite")
            system = replace(system, **dict.fromkeys(holders, sp.oo))
        return system

    @property
    def title(self) -> str:
        waves = "one wave" if self.count == 1 else f"{self.count} waves"
        water = "deep water" if self.depth == sp.oo else f"water of depth {self.depth}"
        parts = [f"{waves} in {water}"]
        if self.is_layered:
            layer = (
                "a deep layer"
                if self.upper_depth == sp.oo
                else f"a layer of depth {self.upper_depth}"
            )
            parts.append(f"under {layer} and relative density {self.upper_density}")
        parts += [f"with tension {self.tension}"] * bool(self.tension)
        parts += [f"on the shear {self.shear}"] * bool(self.shear)
        return ", ".join(parts)


def tidied(system: WaveSystem) -> WaveSystem:
    """Make exact what holds to rounding: a zero component, equal lengths, opposite wavevectors.

    Results jump at each of these, and values such as k cos(30°) can only come close.
    """
    values, earlier = dict(system.values), list[tuple[complex, sp.Expr, sp.Expr]]()
    for wave in system.waves:
        names = wave.kx.name, wave.ky.name
        kx, ky = (values.get(name, sp.S.Zero) for name in names)
        if not (kx.is_number and ky.is_number and (k := complex(float(kx), float(ky)))):
            continue
        slack = ROUNDING * abs(k)
        kx, ky = (part if abs(float(part)) > slack else sp.S.Zero for part in (kx, ky))
        alike = [other for other in earlier if abs(abs(other[0]) - abs(k)) <= slack]
        parallel = [
            (n * qx, n * qy) for q, qx, qy in alike for n in (1, -1) if abs(n * q - k) <= slack
        ]
        if parallel:
            kx, ky = parallel[0]
        elif alike:
            _, qx, qy = alike[0]
            scale = sp.sqrt((qx**2 + qy**2) / (kx**2 + ky**2))
            kx, ky = kx * scale, ky * scale
        values |= dict(zip(names, (kx, ky), strict=True))
        earlier.append((k, kx, ky))
    return replace(system, values=values)
