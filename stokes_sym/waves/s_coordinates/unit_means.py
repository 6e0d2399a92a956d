"""The second-order means of one wave of unit variance, from which those of a spectrum follow."""

from functools import cache
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.means.fields import MeanFields
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.s_coordinates.means import RHO, LevelMeans
from stokes_sym.waves.stokes.wave import stokes_table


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
    return UnitMeans(*(term.xreplace({RHO: 1}) for term in terms))
