"""Particle paths as a user gave them, their checks, and the frame that they are in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.ring import is_real
from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.paths.labelled import LabelledFlow
from stokes_sym.flows.paths.table import LABEL_QUANTITIES, PathKinematics
from stokes_sym.flows.quantities import MEAN_QUANTITIES, MEANINGS
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.geometry.vectors import CARTESIAN

CONSTANTS = {
    "g": sp.Symbol("g", positive=True),
    "rho": sp.Symbol("rho", positive=True),
    "Omega": sp.Symbol("Omega", real=True),
    "beta": sp.Symbol("beta", real=True),
}
_ROTATIONS = ("none", "f-plane", "beta-plane")


@dataclass(frozen=True)
class GivenPaths:
    """The arguments of `ParticlePaths`, in SymPy. `constants` holds values for CONSTANTS."""

    position: tuple[sp.Expr, ...]
    labels: tuple[sp.Symbol, ...]
    amplitude: sp.Expr | None = None
    rotation: str | tuple[sp.Expr, ...] = "none"
    latitude: sp.Expr = sp.S.Zero
    constants: Mapping[str, sp.Expr] | None = None
    title: str = ""
    divergent: bool = False

    def symbols(self) -> dict[str, sp.Symbol]:
        """Return the user's symbols by name, and ours for the constants that they do not name."""
        vector = () if isinstance(self.rotation, str) else self.rotation
        inputs = (*self.position, *self.labels, *vector, self.latitude)
        inputs += tuple((self.constants or {}).values())
        return CONSTANTS | {s.name: s for value in inputs for s in value.free_symbols}

    def labelled(self) -> LabelledFlow:
        self._check()
        at_particle = dict(zip(CARTESIAN, self.position, strict=True))
        coriolis = self._coriolis()
        return LabelledFlow(
            self.position,
            self.labels,
            [F.subs({s: at_particle.get(s.name, s) for s in F.free_symbols}) for F in coriolis],
            self._constant("g"),
            self._constant("rho"),
            nonzero=[self.amplitude] if self.amplitude else [],
        )

    def table(self, paths: LabelledFlow, **conventions: Any) -> FlowTable:
        """Return the table of these paths, given the result of `labelled`."""
        flow, coriolis = PathKinematics(paths, self.amplitude, self.divergent), self._coriolis()
        notes = [
            f"Particles have the labels {', '.join(map(str, self.labels))}. Means are over time, "
            "following any steady current."
        ]
        if any(coriolis):
            notes.append(f"The Coriolis acceleration is {list(coriolis)} x u.")
        return tabulate(
            flow,
            flow.exact_quantities(LABEL_QUANTITIES),
            # In a rotating frame the pseudomomentum has a further term, which the means lack.
            means=[q for q in MEAN_QUANTITIES if q != "pseudomomentum" or not any(coriolis)],
            names=paths.names,
            functions=paths.position.atoms(AppliedUndef),
            title=self.title,
            notes=tuple(notes),
            meanings=MEANINGS | {label.name: "label of a particle" for label in self.labels},
            **conventions,
        )

    def substituted(self, values: Mapping[str, sp.Expr]) -> "GivenPaths":
        known = self.symbols()
        functions = {f.name: f for X in self.position for f in X.atoms(AppliedUndef)}
        names = (known.keys() | functions.keys()) - {"t", *CARTESIAN, *map(str, self.labels)}
        for name in sorted(values.keys() - names):
            raise unknown("parameter", name, sorted(names))
        rules = {
            (known | functions)[name]: v.xreplace({s: known.get(s.name, s) for s in v.free_symbols})
            for name, v in values.items()
        }

        def put(expression: sp.Expr) -> sp.Expr:
            return expression.subs(rules, simultaneous=True).doit()

        if self.amplitude in rules and not put(self.amplitude).is_Symbol:
            raise InputError(
                f"the powers of {self.amplitude} are the orders; give its value to the result"
            )
        vector = None if isinstance(self.rotation, str) else tuple(map(put, self.rotation))
        return replace(
            self,
            position=tuple(map(put, self.position)),
            amplitude=self.amplitude and put(self.amplitude),
            rotation=vector or self.rotation,
            latitude=put(self.latitude),
            constants={name: put(self._constant(name)) for name in CONSTANTS},
        )

    def _constant(self, name: str) -> sp.Expr:
        return (self.constants or {}).get(name, self.symbols()[name])

    def _coriolis(self) -> tuple[sp.Expr, ...]:
        """Return F in the acceleration F × u, as a function of x, y and z."""
        if not isinstance(self.rotation, str):
            return self.rotation
        if self._frame() == "none":
            return (sp.S.Zero,) * 3
        twice, y = 2 * self._constant("Omega"), sp.Symbol("y", real=True)
        slope = self._constant("beta") if self._frame() == "beta-plane" else 0
        return sp.S.Zero, twice * sp.cos(self.latitude), twice * sp.sin(self.latitude) + slope * y

    def _frame(self) -> str:
        name = str(self.rotation).lower().replace("β", "beta").replace("_", "-").replace(" ", "-")
        if name not in _ROTATIONS:
            raise unknown("rotation", self.rotation, _ROTATIONS)
        return name

    def _check(self) -> None:
        if not isinstance(self.divergent, bool):
            raise InputError(f"divergent is True or False, not {self.divergent!r:.60}")
        in_position = {symbol.name: symbol for X in self.position for symbol in X.free_symbols}
        labels = [label.name for label in self.labels]
        for name in sorted(in_position.keys() & set(CARTESIAN)):
            raise InputError(
                f"the position holds {name}; write it in the labels {', '.join(labels)} and t"
            )
        given = {
            "the position": self.position,
            "the rotation": () if isinstance(self.rotation, str) else self.rotation,
            "a constant": (self.latitude, *map(self._constant, CONSTANTS)),
        }
        for what, values in given.items():
            if not all(map(is_real, values)):
                raise InputError(f"{what} is complex; give its real part")
        functions = {f.name for X in self.position for f in X.atoms(AppliedUndef)}
        for name in sorted(functions & in_position.keys()):
            raise InputError(f"{name} is both a parameter and a function; rename one of them")
        parameters = {s for name, s in in_position.items() if name not in (*labels, "t")}
        if self.amplitude is not None and self.amplitude not in parameters:
            choices = ", ".join(sorted(map(str, parameters)))
            raise InputError(
                f"the amplitude must be a parameter of the position, not {self.amplitude}. "
                + (f"Choose from: {choices}" if choices else "Leave it out")
            )
        constants = {"the latitude": self.latitude} | {n: self._constant(n) for n in CONSTANTS}
        for name, value in constants.items():
            if {s.name for s in value.free_symbols} & {*labels, *CARTESIAN, "t"}:
                raise InputError(f"{name} must be a constant, not {value}; rename or correct it")
        if self.latitude != 0 and (not isinstance(self.rotation, str) or self._frame() == "none"):
            raise InputError('a latitude needs the rotation "f-plane" or "beta-plane"; choose one')
        if self.latitude.is_number and not abs(self.latitude) <= sp.pi / 2:
            raise InputError(
                f"the latitude is in radians, from -pi/2 to pi/2; write {self.latitude}*pi/180"
            )
