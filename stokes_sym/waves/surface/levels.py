"""The fields of a system of waves on levels that follow the surface, and their means."""

from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.flows.table import FlowTable
from stokes_sym.geometry.vectors import Vector
from stokes_sym.solver.averaging import SolvedKinematics, column_integral
from stokes_sym.solver.problem import T, X, Y, Z
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.s_coordinates.means import NOTATION, LevelMeans, level_quantities
from stokes_sym.waves.surface.equations import ETA
from stokes_sym.waves.surface.system import RHO, WaveSystem

_SLOPES = (ETA.diff(X), ETA.diff(Y))
_AREA = sp.sqrt(1 + _SLOPES[0] ** 2 + _SLOPES[1] ** 2)  # of the surface, over a unit of the bed


def on_levels(system: WaveSystem, table: FlowTable) -> FlowTable:
    """Return the table with z standing for the level hs, or in deep water for the height less η."""
    flow, velocity = table.kinematics, table.own["velocity"]
    assert isinstance(flow, SolvedKinematics)
    # The problem is not expanded until a term is asked for.
    rules = LazySeries(lambda _: level_quantities(_Means(_Fields(system, flow, table))))

    def quantity(name: str) -> Any:
        fields = LazySeries(lambda n: rules(0)[name](n))
        return replace(velocity, notation=NOTATION[name], fields=fields, terms=flow.terms(fields))

    return replace(table, own={**table.own, **{name: quantity(name) for name in NOTATION}})


class _Fields(LevelFields):
    """The solver's fields hold powers of z, so S = 1 + z/h needs no generator of its own."""

    def __init__(self, system: WaveSystem, flow: SolvedKinematics, table: FlowTable) -> None:
        self.system, self.flow = system, flow
        super().__init__(table)

    def stretch(self) -> Any:
        return self.flow.fields(1 + Z / self.table.depth)(0)

    def weight(self, n: int) -> Any:
        return self.flow.fields(RHO * self.system.g * ETA)(n)

    def thickness(self, n: int) -> Any:
        return self.flow.fields(1 + ETA / self.table.depth)(n)

    def column(self, field: Any) -> Any:
        expansion, bed = self.flow.expansion, -self.table.depth
        if self.deep and self.flow.problem.is_sheared:
            raise InputError("a deep shear has no finite flux or energy; give it a finite depth")
        return field.map(lambda f: column_integral(expansion, f, bed, sp.S.Zero))


class _Means(LevelMeans):
    """Under tension, the surface itself holds energy, and passes on energy and momentum."""

    fields: _Fields

    def energy(self, n: int) -> Any:
        return super().energy(n) + self._of_surface(_AREA - 1, n)

    def energy_flux(self, n: int) -> Vector:
        work = [self._of_surface(-ETA.diff(T) * slope / _AREA, n) for slope in _SLOPES]
        return super().energy_flux(n) + Vector([*work, self.ring.zero])

    def radiation_stress(self, i: int, j: int, n: int) -> Any:
        pull = _SLOPES[i] * _SLOPES[j] / _AREA - (_AREA - 1 if i == j else 0)
        return super().radiation_stress(i, j, n) + self._of_surface(pull, n)

    def _of_surface(self, expression: sp.Expr, n: int) -> Any:
        flow, tension = self.fields.flow, self.fields.system.options["tension"]
        return flow.frozen.mean(flow.fields(RHO * tension * expression)(n))
