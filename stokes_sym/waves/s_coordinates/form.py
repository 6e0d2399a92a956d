"""Any flow with a free surface, in coordinates that follow that surface."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, flow_of, model_of
from stokes_sym.flows.model import Model, Request
from stokes_sym.flows.paths.model import PathsModel
from stokes_sym.flows.quantities import Quantity
from stokes_sym.geometry.spaces import AffineSpace
from stokes_sym.geometry.vectors import Vector
from stokes_sym.output.formula import Term
from stokes_sym.waves.s_coordinates.fields import LevelFields
from stokes_sym.waves.s_coordinates.means import LevelMeans

_S = sp.Symbol("s", real=True)
_STRESSES = {"xx": (0, 0), "xy": (0, 1), "yy": (1, 1)}
_NOTATION = {
    "mean_velocity": Quantity("Mean velocity at fixed s", "ubar", r"\overline{\boldsymbol{u}}"),
    "transport_velocity": Quantity("Transport velocity", "um", r"\boldsymbol{u}^{\mathrm{m}}"),
    "volume_flux": Quantity("Volume flux", "Q", r"\boldsymbol{Q}"),
    "energy": Quantity("Energy per unit area", "E", "E"),
    "energy_flux": Quantity("Energy flux", "F", r"\boldsymbol{F}"),
} | {
    f"radiation_stress_{ij}": Quantity(f"Radiation stress {ij}", f"S{ij}", f"S^{{{ij}}}")
    for ij in _STRESSES
}


def in_s_coordinates(flow: Flow) -> Flow:
    """Return the flow in s = (z − η)/(h + η), which is −1 on the bed and 0 on the surface.

    In deep water s = z − η, in metres. Velocity, potential and pressure are expanded in amplitude
    at fixed s, so they hold up to the crests; vectors keep their Cartesian components. A Lagrangian
    or Eulerian mean is that of the flow itself, at the fixed height z = hs (in deep water, z = s).

    The result also has "mean_velocity" (at fixed s), "transport_velocity" (the mean of
    (1 + η/h)u), "volume_flux" and, given a pressure, "energy", "energy_flux" and
    "radiation_stress_xx", "_xy" and "_yy".

    >>> import stokes_sym as ss
    >>> ss.derive(ss.in_s_coordinates(ss.stokes_wave()), "mean_velocity")[2][0]
    a**2*k*omega*exp(k*s)/2
    """
    model = model_of(flow)
    if isinstance(model, SModel):
        return flow
    if "elevation" not in model.quantities():
        raise InputError(
            "s coordinates follow a free surface, and this flow has no elevation; use Cartesian "
            "coordinates, or one of the waves stokes, pair and packet"
        )
    if isinstance(model, PathsModel):
        raise InputError(
            "this flow's surface is given by particle labels, which already follow it; leave s "
            "coordinates out, and ask for particle_velocity or pressure"
        )
    if _S.name in model.names():
        raise InputError("this flow already has a symbol named s; rename it to use s coordinates")
    return flow_of(SModel(model))


class SModel(Model):
    """The Lagrangian means are left to the Cartesian model, and only their height is renamed."""

    def __init__(self, base: Model) -> None:
        super().__init__()
        self.base, self.fields = base, LevelFields(base)
        self.ring, self.averager, self.means = base.ring, base.averager, base.means
        self.depth, self.current, self.planar = base.depth, base.current, base.planar
        self.mean_quantities, self.max_order = base.mean_quantities, base.max_order
        self.abbreviations, self.why_no_higher = base.abbreviations, base.why_no_higher
        self.title = f"{base.title}, in s coordinates"
        h, deep = sp.sstr(base.depth), self.fields.deep
        h = h if base.depth.is_Atom else f"({h})"
        level = "z - eta" if deep else f"(z - eta)/({h} + eta)"
        span = "height above the surface (m)" if deep else "-1 on the bed and 0 on the surface"
        self.meanings = {**base.meanings, "s": span}
        self.notes = (
            *base.notes,
            f"Fields, and their derivatives, are at fixed s = {level}. "
            f"A Lagrangian or Eulerian mean is at the fixed height z = {'' if deep else h + ' '}s.",
        )
        self._level_means = LevelMeans(self.fields)
        self.at_level = cache(self._at_level)

    def velocity(self, n: int) -> Any:
        return self.base.velocity(n)

    def streamfunction(self, n: int) -> Field:
        return self.base.streamfunction(n)

    def space(self, kind: str) -> AffineSpace[Any]:
        return self.base.space(kind)

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        return self.base.conditions(forcings)

    def notation(self, quantity: str, kind: str) -> Quantity:
        return _NOTATION.get(quantity) or self.base.notation(quantity, kind)

    def replaced(self, quantity: str) -> tuple[str, ...]:
        return ("z",)

    def names(self) -> set[str]:
        return {name for name in self.base.names() if name.isidentifier()} - {"z"} | {_S.name}

    def term(self, value: Any) -> Term:
        return self._in_s(self.base.term(value))

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        def in_s(name: str, n: int) -> Term:
            return self._in_s(self.at_level(name, n))

        return {name: partial(in_s, name) for name in self.base.quantities() | self.own_fields()}

    def own_fields(self) -> dict[str, Callable[[int], Field | Vector]]:
        """Return the quantities that differ from the Cartesian flow's, or that it lacks."""
        fields, means, known = self.fields, self._level_means, self.base.quantities()
        own: dict[str, Callable[[int], Field | Vector]] = {
            "velocity": lambda n: Vector(u(n) for u in fields.velocity),
            "mean_velocity": means.mean_velocity,
            "transport_velocity": means.transport_velocity,
            "volume_flux": means.volume_flux,
        }
        if "potential" in known:
            own["potential"] = fields.potential
        if "pressure" in known:
            own |= {"pressure": fields.pressure, "energy": means.energy}
            own["energy_flux"] = means.energy_flux
            for ij, axes in _STRESSES.items():
                own[f"radiation_stress_{ij}"] = partial(means.radiation_stress, *axes)
        return own

    def evaluate(self, request: Request) -> Any:
        from stokes_sym.waves.s_coordinates.values import s_values

        return s_values(self, request)

    def _at_level(self, name: str, n: int) -> Term:
        """Return a term with the level hs still written as z."""
        own = self.own_fields()
        if name not in own:
            return self.base.quantities()[name](n)
        value = own[name](n)
        if isinstance(value, Vector):
            return sp.ImmutableMatrix([self.fields.express(component) for component in value])
        return self.fields.express(value)

    def _in_s(self, term: Term) -> Term:
        z, h = self.fields.z, self.depth
        if self.fields.deep:
            return term.xreplace({z: _S})
        above_bed = sp.Dummy()
        return term.xreplace(_heights(term, z, h, h * above_bed) | {z: h * _S}).xreplace(
            {above_bed: _S + 1}
        )


def _heights(term: Term, z: sp.Symbol, h: sp.Expr, value: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Return each multiple of z + h in the term, with the same multiple of `value`."""
    sums = {part: part.diff(z) for part in term.atoms(sp.Add) if _is_linear(part, z)}
    return {part: c * value for part, c in sums.items() if sp.expand(part - c * (z + h)) == 0}


def _is_linear(part: sp.Expr, z: sp.Symbol) -> bool:
    held = [sp.Mul.make_args(term) for term in part.args if term.has(z)]
    return bool(held) and all([f for f in factors if f.has(z)] == [z] for factors in held)
