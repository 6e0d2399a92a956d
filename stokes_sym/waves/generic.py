"""The flow whose every order is unspecified, which gives the general formulas."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.quantities import MEAN_QUANTITIES, Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.means.generic import GenericKinematics
from stokes_sym.means.generic_forms import GenericCalculus
from stokes_sym.numerics.pipeline import Numerics, Request
from stokes_sym.output.notes import Note
from stokes_sym.reading.expressions import COORDINATES

_MAX_ORDER, _MAX_MOMENTUM_ORDER = 16, 12  # each order doubles the length of a formula
_OPERATORS = Note(
    "Lm(v) = advect(qm, v) - advect(v, qm), where advect(a, b) is the derivative of b "
    "along a. taylor(u, a, b) is the second derivative of u along a and b, and so on.",
    r"$\mathcal{L}_m v = q_m\cdot\nabla v - v\cdot\nabla q_m$, and "
    r"$(a b : \nabla^{\otimes 2}) u = a_i b_j \partial_i \partial_j u$.",
)


def generic_flow(first_order_mean: bool = False) -> Flow:
    """Return the flow u = Σ uₙ with every uₙ left unspecified.

    Parameters
    ----------
    first_order_mean
        Whether u₁ may have a mean. In the literature it has none.

    Returns
    -------
    Flow
        Its "lagrangian_mean" is the general formula for uLₙ. Its "generator" is the equation for
        ∂t qₙ, and its classical "displacement" that for ∂t ξₙ.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.generic_flow(), "stokes_drift")[2]
    mean(L1(u1))/2
    """
    return flow_of(_generic_table, first_order_mean)


def _generic_table(first_order_mean: bool) -> FlowTable:
    table = tabulate(
        GenericKinematics(first_order_mean),
        means=[name for name, notation in MEAN_QUANTITIES.items() if notation.place == "mean"],
        calculus=GenericCalculus,
        numerics=_NoNumbers(),
        has_accelerations=False,
        title="unspecified flow",
        notes=(
            "The flow is u1 + u2 + ..." + ("" if first_order_mean else ", and u1 has zero mean."),
            _OPERATORS,
        ),
        meanings={},
        replaced=COORDINATES,
        max_order=_MAX_ORDER,
        max_momentum_order=_MAX_MOMENTUM_ORDER,
        why_no_chart="this flow has no explicit terms to carry into a chart; write them out with "
        "Flow(..., chart=chart)",
    )

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        if pressure is not None:
            raise InputError("the pressure of the generic flow is unspecified too; leave it out")
        return _retitled(table.momentum(kind, rotation, None), kind)

    means = {kind: _retitled(quantities, kind) for kind, quantities in table.means.items()}
    return replace(table, own={}, means=means, momentum=momentum, names=frozenset())


def _retitled(quantities: Quantities, kind: str) -> Quantities:
    """The oscillating field is known only by its equation, and the pseudomomentum as a 1-form."""

    def retitled(name: str, quantity: Quantity) -> Quantity:
        title, label, latex, *_ = quantity.notation
        if name == ("generator" if kind == "solenoidal" else "displacement"):
            title, label, latex = f"Equation for the {name}", f"d{label}/dt", rf"\partial_t {latex}"
        elif name == "pseudomomentum":
            title, latex = f"{title} 1-form", r"\mathsf{p}"
        notation = quantity.notation._replace(title=title, label=label, latex_label=latex)
        return replace(quantity, notation=notation)

    return {name: retitled(name, quantity) for name, quantity in quantities.items()}


class _NoNumbers(Numerics):
    def evaluate(self, request: Request) -> Any:
        raise InputError("the generic flow has no values; evaluate a standard wave or a flow file")
