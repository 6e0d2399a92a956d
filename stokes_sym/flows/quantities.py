"""A quantity of a flow, and the papers' notation for the standard ones."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.means.critical_levels import without_beats
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.numerics.pipeline import Place
from stokes_sym.output.formula import Term


class Notation(NamedTuple):
    """How a quantity is shown, its SI unit, and what it is a function of."""

    title: str
    label: str = ""
    latex_label: str = ""
    unit: str = ""
    place: Place = "point"


def _nothing(order: int) -> tuple[Any, ...]:
    return ()


@dataclass(frozen=True)
class Quantity:
    """One row of a flow's table. Nothing is derived until a term is asked for.

    Attributes
    ----------
    terms
        The series in SymPy, from order `lowest`.
    fields
        The same in the flow's ring, if it is to be had there.
    conditions, positive, notes
        For a result through a given order: what must not vanish, what must be positive, and what
        to tell its reader.
    averaged_as
        If set, the table also has this quantity's Lagrangian mean and Stokes correction.
    """

    notation: Notation
    terms: Callable[[int], Term]
    fields: Callable[[int], Any] | None = None
    lowest: int = 0
    conditions: Callable[[int], tuple[sp.Expr, ...]] = _nothing
    positive: Callable[[int], tuple[sp.Expr, ...]] = _nothing
    notes: Callable[[int], tuple[str, ...]] = _nothing
    averaged_as: Literal["scalar", "density"] | None = None

    def rewritten(self, rewrite: Callable[[Term], Term]) -> "Quantity":
        """Return the quantity with each term rewritten, as in other coordinates."""
        return replace(self, terms=LazySeries(lambda n: rewrite(self.terms(n))), fields=None)


def field_quantity(
    kinematics: Kinematics, name: str | Notation, fields: Callable[[int], Any], **details: Any
) -> Quantity:
    """Return the quantity with these exact fields, from order 0. A name must be standard."""
    notation = FLOW_QUANTITIES[name] if isinstance(name, str) else name
    series = LazySeries(fields)
    terms = kinematics.terms(series)
    met = details.pop("conditions", lambda order: kinematics.conditions())

    def conditions(order: int) -> tuple[sp.Expr, ...]:
        return without_beats(kinematics, met(order), map(terms, range(1, order + 1)))

    return Quantity(notation, terms, series, conditions=conditions, **details)


def _mean(title: str, label: str, latex_label: str, unit: str = "m/s") -> Notation:
    return Notation(title, label, latex_label, unit, "mean")


MEAN_QUANTITIES = {
    "stokes_drift": _mean("Stokes drift", "uS", r"\boldsymbol{u}^{\mathrm{S}}"),
    "lagrangian_mean": _mean("Lagrangian mean velocity", "uL", r"\boldsymbol{u}^{\mathrm{L}}"),
    "eulerian_mean": _mean("Eulerian mean velocity", "uE", r"\boldsymbol{u}^{\mathrm{E}}"),
    "generator": _mean("Generator", "q", r"\boldsymbol{q}", "m"),
    "displacement": _mean("Displacement", "xi", r"\boldsymbol{\xi}", "m"),
    "pseudomomentum": _mean("Pseudomomentum", "P", r"\boldsymbol{\mathsf{p}}"),
    "transport": Notation("Stokes transport", "T", r"\boldsymbol{T}", "m^2/s", "column"),
    "pumping": Notation("Stokes pumping", "wP", r"w^{\mathrm{P}}", "m/s", "column"),
}
DIVERGENCE = _mean(
    "Divergence of the Stokes drift", "div_uS", r"\nabla\cdot\boldsymbol{u}^{\mathrm{S}}", "1/s"
)
FLOW_QUANTITIES = {
    "velocity": Notation("Velocity", "u", r"\boldsymbol{u}", "m/s"),
    "potential": Notation("Velocity potential", "phi", r"\phi", "m^2/s"),
    "elevation": Notation("Surface elevation", "eta", r"\eta", "m", "column"),
    "pressure": Notation("Pressure", "p", "p", "Pa"),
    "density": Notation("Density", "rho", r"\rho", "kg/m^3"),
    "frequency": Notation("Frequency", "omega", r"\omega", "rad/s", "constant"),
}
MEANINGS = {
    "x": "horizontal position (m)",
    "y": "horizontal position (m)",
    "z": "height above the mean level (m)",
    "t": "time (s)",
}
WATER_MEANINGS = {
    "h": "depth; the bed is at z = -h (m)",
    "g": "acceleration of gravity (m/s^2)",
    "rho": "density (kg/m^3)",
}
