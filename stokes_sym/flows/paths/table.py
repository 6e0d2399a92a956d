"""The table of a flow that is given by its particle paths."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from typing import Any

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.flows.paths.eulerian import EulerianSeries
from stokes_sym.flows.paths.labelled import LabelledFlow
from stokes_sym.flows.quantities import Notation, Quantity
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics, nonzero_factors
from stokes_sym.output.formula import Term

LABEL_QUANTITIES = {
    "position": Notation("Position of a particle", "X", r"\boldsymbol{X}", "m"),
    "particle_velocity": Notation("Velocity of a particle", "V", r"\boldsymbol{V}", "m/s"),
    "jacobian": Notation("Jacobian", "J", "J"),
    "vorticity": Notation("Relative vorticity", "curl_u", r"\boldsymbol{\varpi}", "1/s"),
    "pressure": Notation("Pressure", "p", "p", "Pa"),
    "euler_conditions": Notation("What must vanish for a pressure to exist", "C", "C"),
}


class PathKinematics(Kinematics):
    """The velocity at a fixed point, as a series.

    It is started only when it is asked for: paths on an unsteady current have none, and yet they
    have a vorticity and a pressure.
    """

    def __init__(
        self, paths: LabelledFlow, amplitude: sp.Symbol | None = None, is_divergent: bool = False
    ) -> None:
        self.paths, self._amplitude, self.is_divergent = paths, amplitude, is_divergent
        self.velocity = LazySeries(lambda n: self._series.velocity(n))
        self.express = lambda field: self.ring.express(field)
        variables = {"t", *(label.name for label in paths.labels)}
        self.nonzero = tuple(
            d for d in paths.denominators if not variables & {s.name for s in d.free_symbols}
        )

    @cached_property
    def _series(self) -> EulerianSeries:
        paths = self.paths
        return EulerianSeries(paths.position, paths.labels, self._amplitude, self.is_divergent)

    @cached_property
    def averager(self) -> Averager:  # type: ignore[override]
        return self._series.averager

    @cached_property
    def current(self) -> Vector:
        return self._series.current

    def conditions(self, averaged: Iterable[Any] = ()) -> tuple[sp.Expr, ...]:
        averaged = list(averaged) if self.can_resonate else []
        stretch = [self._series.determinant] if averaged else []
        return nonzero_factors([*stretch, *super().conditions(averaged)])

    def exact(self, name: str) -> Term:
        """Return one of LABEL_QUANTITIES."""
        if name != "euler_conditions":
            return getattr(self.paths, name)
        conditions = self.paths.euler_conditions
        return conditions[0] if len(conditions) == 1 else sp.Add(*map(sp.Abs, conditions))

    def exact_quantities(self, notations: Mapping[str, Notation]) -> dict[str, Quantity]:
        """Return the functions of the labels, each whole at order 0."""

        def term(exact: Callable[[], Term], n: int) -> Term:
            return exact() * 0 if n else exact()

        return {
            name: Quantity(
                notation._replace(title=f"{notation.title} (exact)", place="label"),
                LazySeries(partial(term, partial(self.exact, name))),
                conditions=lambda order: self.conditions(),
            )
            for name, notation in notations.items()
        }
