"""Means on levels that follow the surface, and their integrals over depth, to any order.

Equation numbers are those of Smit, Janssen & Herbers (2017). In s coordinates the column has fixed
ends, so the mean of an integral from the bed to η is the integral of mean[(1 + η/h) q] up to 0.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, product
from stokes_sym.algebra.taylor import Orders
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.quantities import FLOW_QUANTITIES, Notation, Quantity
from stokes_sym.flows.table import FlowTable
from stokes_sym.geometry.vectors import Vector
from stokes_sym.output.formula import Term
from stokes_sym.waves.s_coordinates.fields import LevelFields

RHO = sp.Symbol("rho", positive=True)
_STRESSES = {"xx": (0, 0), "xy": (0, 1), "yy": (1, 1)}
# The quantities that differ from the Cartesian flow's, or that it lacks.
NOTATION = {
    **{name: FLOW_QUANTITIES[name] for name in ("velocity", "potential", "pressure")},
    **ACCELERATIONS,
    "mean_velocity": Notation(
        "Mean velocity at fixed s", "ubar", r"\overline{\boldsymbol{u}}", "m/s"
    ),
    "transport_velocity": Notation(
        "Transport velocity", "um", r"\boldsymbol{u}^{\mathrm{m}}", "m/s"
    ),
    "volume_flux": Notation("Volume flux", "Q", r"\boldsymbol{Q}", "m^2/s", "column"),
    "energy": Notation("Energy per unit area", "E", "E", "J/m^2", "column"),
    "energy_flux": Notation("Energy flux", "F", r"\boldsymbol{F}", "W/m", "column"),
    **{
        f"radiation_stress_{ij}": Notation(
            f"Radiation stress {ij}", f"S{ij}", f"S^{{{ij}}}", "N/m", "column"
        )
        for ij in _STRESSES
    },
}
# These are the same in any coordinates.
THROUGH_THE_COLUMN = tuple(name for name, row in NOTATION.items() if row.place == "column")
COLUMN_NOTE = "This is the mean over the waves of an integral from the bed to the moving surface."


class LevelMeans:
    """Each mean is a function of the order. Those with a profile still hold S."""

    def __init__(self, fields: LevelFields) -> None:
        self.fields, self.ring = fields, fields.ring
        self._mean = fields.averager.mean
        ring, u = self.ring, fields.velocity
        squares = [self._product(c, c) for c in u]
        self._kinetic = LazySeries(lambda n: ring.total(q(n) for q in squares) * self._rho / 2)

    def mean_velocity(self, n: int) -> Vector:
        """(17): the mean of the velocity at fixed s."""
        return Vector(self._mean(u(n)) for u in self.fields.velocity)

    def transport_velocity(self, n: int) -> Vector:
        """(19) and (20): the mean horizontal flux of volume between two levels."""
        u, v, _ = self.fields.velocity
        return Vector([self._weighted(u, n), self._weighted(v, n), self.ring.zero])

    def volume_flux(self, n: int) -> Vector:
        """(18): the mean of the horizontal velocity integrated from the bed to the surface."""
        u, v, _ = self.fields.velocity
        return Vector([self._column(u, n), self._column(v, n), self.ring.zero])

    def energy(self, n: int) -> Field:
        """(C1): kinetic and potential energy per unit area."""
        return self.ring.total([self._column(self._kinetic, n), self._potential_energy(n)])

    def energy_flux(self, n: int) -> Vector:
        """(C2): the flux of p + ρgz + ½ρ|u|² through the column."""
        u, v, _ = self.fields.velocity

        def head(m: int) -> Field:
            return self.fields.dynamic_pressure(m) + self._kinetic(m)

        return Vector([*(self._column(self._product(head, c), n) for c in (u, v)), self.ring.zero])

    def radiation_stress(self, i: int, j: int, n: int) -> Field:
        """(C2): the flux ρuᵢuⱼ + δᵢⱼp through the column, less its value in still water."""
        u = self.fields.velocity
        terms = [self._column(self._product(u[i], u[j]), n) * self._rho]
        if i == j:  # −ρgz, integrated from 0 to η, is minus the potential energy
            terms += [self._column(self.fields.dynamic_pressure, n), -self._potential_energy(n)]
        return self.ring.total(terms)

    @property
    def _rho(self) -> Field:
        return self.ring(RHO)

    def _potential_energy(self, n: int) -> Field:
        return self._mean(self._product(self.fields.weight, self.fields.elevation)(n)) / 2

    def _product(self, f: Orders, q: Orders) -> Orders:
        return product(self.ring.total, f, q, lowest=(0, 0))

    def _weighted(self, q: Orders, n: int) -> Field:
        return self._mean(self._product(self.fields.thickness, q)(n))

    def _column(self, q: Orders, n: int) -> Field:
        return self.fields.column(self._weighted(q, n))


def level_quantities(means: LevelMeans) -> dict[str, Callable[[int], Field | Vector]]:
    """Return those of `NOTATION` that the flow can have."""
    fields, known = means.fields, means.fields.table.own
    own: dict[str, Callable[[int], Field | Vector]] = {
        "velocity": lambda n: Vector(u(n) for u in fields.velocity),
        "mean_velocity": means.mean_velocity,
        "transport_velocity": means.transport_velocity,
        "volume_flux": means.volume_flux,
    }
    for name in (name for name in ACCELERATIONS if name in known):
        own[name] = partial(_vector, fields.vector(name))
    if "potential" in known:
        own["potential"] = fields.potential
    if "pressure" in known:
        own |= {"pressure": fields.pressure, "energy": means.energy}
        own["energy_flux"] = means.energy_flux
        for ij, axes in _STRESSES.items():
            own[f"radiation_stress_{ij}"] = partial(means.radiation_stress, *axes)
    return own


def _vector(components: list[Orders], n: int) -> Vector:
    return Vector(part(n) for part in components)


def on_levels_of(table: FlowTable, names: Iterable[str]) -> dict[str, Quantity]:
    """Return these of `NOTATION`, as functions of the level hs. Nothing is derived yet."""
    fields = cache(lambda: LevelFields(table))
    rules = cache(lambda: level_quantities(LevelMeans(fields())))

    def term(name: str, n: int) -> Term:
        if isinstance(value := rules()[name](n), Vector):
            return sp.ImmutableMatrix([fields().express(component) for component in value])
        return fields().express(value)

    conditions = table.own["velocity"].conditions
    return {
        name: Quantity(NOTATION[name], LazySeries(partial(term, name)), conditions=conditions)
        for name in names
    }


def with_column_means(table: FlowTable, found: Mapping[str, Quantity] | None = None) -> FlowTable:
    """Return a wave with its energy and its fluxes, which are `found` or else derived here."""
    found = found or on_levels_of(table, THROUGH_THE_COLUMN)

    def noted(quantity: Quantity) -> Quantity:
        return replace(quantity, notes=lambda order: (*quantity.notes(order), COLUMN_NOTE))

    return replace(
        table,
        own={**table.own, **{n: noted(q) for n, q in found.items() if n in THROUGH_THE_COLUMN}},
    )
