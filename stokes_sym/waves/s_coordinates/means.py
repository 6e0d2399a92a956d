"""Means on levels that follow the surface, and their integrals over depth, to any order.

Equation numbers are those of Smit, Janssen & Herbers (2017). In s coordinates the column has fixed
ends, so the mean of an integral from the bed to η is the integral of mean[(1 + η/h) q] up to 0.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import DERIVING, LazySeries, product
from stokes_sym.algebra.taylor import Orders
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.quantities import FLOW_QUANTITIES, Notation
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.fields import MeanFields
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.stokes.wave import stokes_table

_RHO = sp.Symbol("rho", positive=True)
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
        return self.ring(_RHO)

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


class UnitMeans(NamedTuple):
    """The second-order means of one wave, per unit variance a²/2 and per unit density.

    They hold k, omega, h and the mean height z = hs; ω² = gk tanh kh has removed g. A vector is
    given by its component along the wave. With n the unit vector of the wave, the radiation stress
    is nᵢnⱼ `stress_along` + (δᵢⱼ − nᵢnⱼ) `stress_across`. Evaluate them with `kernel`, which keeps
    cosh and sinh from overflowing.
    """

    stokes_drift: sp.Expr
    mean_velocity: sp.Expr
    transport_velocity: sp.Expr
    volume_flux: sp.Expr
    energy: sp.Expr
    energy_flux: sp.Expr
    stress_along: sp.Expr
    stress_across: sp.Expr


@cache
def unit_means(deep: bool) -> UnitMeans:
    """Derive the means of one wave. k, omega and h are positive symbols, and z a real one."""
    with DERIVING:
        return _unit_means(deep)


def _unit_means(deep: bool) -> UnitMeans:
    a, h = sp.symbols("a h", positive=True)
    wave = stokes_table(sp.oo if deep else h)
    fields = LevelFields(wave)
    means = LevelMeans(fields)
    derived = (
        MeanFields(wave.kinematics, "solenoidal").stokes_drift(2)[0],
        means.mean_velocity(2)[0],
        means.transport_velocity(2)[0],
        means.volume_flux(2)[0],
        means.energy(2),
        means.energy_flux(2)[0],
        means.radiation_stress(0, 0, 2),
        means.radiation_stress(1, 1, 2),
    )
    terms = (fields.express(field * fields.ring(2 / a**2)) for field in derived)
    return UnitMeans(*(term.xreplace({_RHO: 1}) for term in terms))
