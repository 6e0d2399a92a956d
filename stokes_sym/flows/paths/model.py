"""The model of a flow that is given by its particle paths."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.ring import Ring
from stokes_sym.flows.model import Model, nonzero_factors
from stokes_sym.flows.paths.eulerian import EulerianSeries
from stokes_sym.flows.paths.labelled import LabelledFlow
from stokes_sym.flows.quantities import MEANINGS, Quantity
from stokes_sym.geometry.vectors import Vector
from stokes_sym.output.formula import Term

LABEL_QUANTITIES = {
    "position": Quantity("Position of a particle", "X", r"\boldsymbol{X}"),
    "particle_velocity": Quantity("Velocity of a particle", "V", r"\boldsymbol{V}"),
    "jacobian": Quantity("Jacobian", "J", "J"),
    "vorticity": Quantity("Relative vorticity", "curl_u", r"\boldsymbol{\varpi}"),
    "pressure": Quantity("Pressure", "p", "p"),
    "euler_conditions": Quantity("What must vanish for a pressure to exist", "C", "C"),
}


class PathsModel(Model):
    """The exact quantities are functions of the labels, whole at order 0. The rest are series.

    The series is started only when it is asked for: paths on a sheared current have none, and yet
    they have a vorticity and a pressure.
    """

    exact_quantities = MappingProxyType(LABEL_QUANTITIES)

    def __init__(self, paths: LabelledFlow, amplitude: sp.Symbol | None = None) -> None:
        super().__init__()
        self.paths, self.amplitude = paths, amplitude
        self.meanings = MEANINGS | {label.name: "label of a particle" for label in paths.labels}

    @cached_property
    def series(self) -> EulerianSeries:
        return EulerianSeries(self.paths.position, self.paths.labels, self.amplitude)

    @cached_property
    def ring(self) -> Ring:  # type: ignore[override]
        return self.series.ring

    @cached_property
    def averager(self) -> Averager:  # type: ignore[override]
        return self.series.averager

    @cached_property
    def current(self) -> sp.ImmutableMatrix:
        return self.series.current

    def velocity(self, n: int) -> Vector:
        return self.series.velocity(n)

    def exact(self, name: str) -> Term:
        """Return one of the exact quantities."""
        if name != "euler_conditions":
            return getattr(self.paths, name)
        conditions = self.paths.euler_conditions
        return conditions[0] if len(conditions) == 1 else sp.Add(*map(sp.Abs, conditions))

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        def term(name: str, n: int) -> Term:
            return self.exact(name) * 0 if n else self.exact(name)

        return super().quantities() | {name: partial(term, name) for name in self.exact_quantities}

    def notation(self, quantity: str, kind: str) -> Quantity:
        if entry := self.exact_quantities.get(quantity):
            return entry._replace(title=f"{entry.title} (exact)")
        return super().notation(quantity, kind)

    def names(self) -> set[str]:
        return {*self.axes, "t", *self.paths.names}

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        forcings, variables = list(forcings), {"t", *(label.name for label in self.paths.labels)}
        found = [
            d for d in self.paths.denominators if not variables & set(map(str, d.free_symbols))
        ]
        if forcings:
            found += [self.series.determinant, *super().conditions(forcings)]
        return nonzero_factors(found)
