"""The Lagrangian-mean momentum equation, with rotation."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.flows.charts.transformed import Relabelled
from stokes_sym.flows.explicit import three
from stokes_sym.flows.flow import Flow, model_of
from stokes_sym.flows.model import DEFAULT_ORDER, Model
from stokes_sym.flows.quantities import Quantity
from stokes_sym.geometry.charts import text_names
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.limits import checked_order
from stokes_sym.means.balance import Balance, Orders
from stokes_sym.means.explicit_forms import ExplicitCalculus
from stokes_sym.means.fields import MeanFields, kind_of_mean, mean_fields
from stokes_sym.means.generic import GenericModel
from stokes_sym.means.generic_forms import GenericCalculus
from stokes_sym.means.mean import derive
from stokes_sym.output.notes import Note
from stokes_sym.progress import tracked
from stokes_sym.reading.expressions import exact, read_expression
from stokes_sym.reading.tokens import Source
from stokes_sym.series import Series

_MAX_GENERIC_ORDER = 12  # each order doubles the length of the formula
_NOTATION = {
    "momentum": Quantity("Mean momentum", "nuL", r"\nu^{\mathrm{L}}"),
    "effective_pressure": Quantity("Effective pressure", "piL", r"\pi^{\mathrm{L}}"),
    "residual": Quantity("Residual of the mean momentum equation", "R", r"\boldsymbol{R}"),
}
_ABSOLUTE = r"\boldsymbol{u} + \tfrac12 \boldsymbol{f} \times \boldsymbol{x}"
_REMARKS = {
    "momentum": Note(
        "The momentum per unit mass is the mean pull-back of u + cross(f, x)/2.",
        f"The momentum per unit mass is the mean pull-back of ${_ABSOLUTE}$.",
    ),
    "pseudomomentum": "The pseudomomentum is uL less the mean momentum relative to the rotation.",
    "effective_pressure": Note(
        "The effective pressure is the mean, at the displaced position, of "
        "pi = p - dot(u, u + cross(f, x))/2, where p is the pressure over density plus g z.",
        r"The effective pressure is the mean, at the displaced position, of $\pi = p - \tfrac12 "
        r"\boldsymbol{u} \cdot (\boldsymbol{u} + \boldsymbol{f} \times \boldsymbol{x})$, where $p$ "
        "is the pressure over density plus $g z$.",
    ),
    "residual": "The residual is the mean force per unit mass that the flow needs.",
}


def mean_momentum(
    flow: Flow,
    order: int = DEFAULT_ORDER,
    kind: str = "solenoidal",
    *,
    rotation: object = 0,
    pressure: Mapping[int, Any] | None = None,
) -> "MeanMomentum":
    """Return the terms of the mean momentum equation, (∂t + L_uL) νL = −dπL, through this order.

    It is the Lagrangian mean of the rotating Euler equation ∂t u + u·∇u + f×u = −∇p. For
    `generic_flow()` the terms are the general formulas, in Lie derivatives.

    Parameters
    ----------
    kind
        "solenoidal" or "classical", as in `lagrangian_mean`.
    rotation
        The constant Coriolis vector f, which is twice the angular velocity, in rad/s: three
        Cartesian components, or one value for an upward f.
    pressure
        Order to term of p, the pressure over density plus gz, in m²/s². Only the effective
        pressure and the residual need it. Without rotation, a wave or a potential flow has its own.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.mean_momentum(ss.stokes_wave(), order=2).pseudomomentum[2][0]
    a**2*k*omega*exp(2*k*z)
    """
    model = model_of(flow)
    f = _coriolis(rotation, model)
    if "lagrangian_mean" not in model.mean_quantities:
        raise InputError(
            "this flow has no Lagrangian mean, so it has no mean momentum; write its velocity out "
            "by order, with Flow({1: u1, 2: u2})"
        )
    if "pseudomomentum" not in model.mean_quantities and not any(f):
        raise InputError("this flow is in a rotating frame; give its Coriolis vector as rotation")
    most = _MAX_GENERIC_ORDER if isinstance(model, GenericModel) else model.max_order
    order, kind = checked_order(order, most), kind_of_mean(kind)
    return MeanMomentum(flow, order, kind, f, _pressure(pressure, model))


def pseudomomentum(fields: MeanFields) -> Callable[[int], Any]:
    """Return the orders of the pseudomomentum without rotation, as a quantity of the mean."""
    if isinstance(fields.model, GenericModel):
        return cache(Balance(GenericCalculus(fields, rotating=False)).pseudomomentum)
    calculus = ExplicitCalculus(fields.model, fields, sp.zeros(3, 1))
    form = Balance(calculus).pseudomomentum
    return cache(lambda n: calculus.frame.sharp(form(n)))


class MeanMomentum:
    """Each term of the equation is a `Series`, derived on first use. v·dx is given as v."""

    def __init__(
        self,
        flow: Flow,
        order: int,
        kind: str,
        rotation: tuple[sp.Expr, ...],
        pressure: Mapping[int, sp.Expr] | None,
    ) -> None:
        self.flow, self.order, self.kind = flow, order, kind
        self._model, self._rotation, self._pressure = model_of(flow), rotation, pressure
        fields = mean_fields(self._model, kind)
        self._calculus: GenericCalculus | ExplicitCalculus
        if isinstance(self._model, GenericModel):
            self._calculus = GenericCalculus(fields, rotating=any(rotation))
        else:
            self._calculus = ExplicitCalculus(self._model, fields, rotation)
        self._balance = Balance(self._calculus)

    @cached_property
    def momentum(self) -> Series:
        """νL = <Ξ*(u·dx + ½(f×x)·dx)>, in m/s. The mean flow conserves its circulation."""
        return self._series("momentum", self._as_vector(self._balance.momentum))

    @cached_property
    def pseudomomentum(self) -> Series:
        """p in νL = (uL − p + ½ f×x)·dx + dχ, in m/s. For the classical mean χ = 0."""
        return self._series("pseudomomentum", self._as_vector(self._balance.pseudomomentum), 1)

    @cached_property
    def effective_pressure(self) -> Series:
        """πL = <Ξ*(p − ½|u|² − ½(f×x)·u)>, in m²/s²."""
        return self._series("effective_pressure", self._piL)

    @cached_property
    def residual(self) -> Series:
        """(∂t + L_uL) νL + dπL, in m/s². It is zero if the flow solves the Euler equation."""
        calculus = self._calculus
        if isinstance(calculus, GenericCalculus):
            raise InputError("the generic flow has no residual; give a wave or a Flow of your own")
        momentum, piL = self._balance.momentum, self._piL
        return self._series(
            "residual", self._as_vector(lambda n: calculus.residual(momentum, piL, n))
        )

    def __repr__(self) -> str:
        return repr(self.momentum)

    def _repr_latex_(self) -> str:
        return self.momentum._repr_latex_()

    @cached_property
    def _piL(self) -> Orders:
        if isinstance(self._calculus, GenericCalculus):
            return self._balance.pressure(self._calculus.pi)
        return self._balance.pressure(self._calculus.pi(self._pressure))

    def _as_vector(self, form: Orders) -> Orders:
        calculus = self._calculus
        if isinstance(calculus, GenericCalculus):
            return form
        return lambda n: calculus.frame.sharp(form(n))

    def _series(self, name: str, field: Orders, first: int = 0) -> Series:
        model, orders = self._model, range(first, self.order + 1)
        terms = {n: model.term(field(n)) for n in tracked(orders, name)}
        if 0 in terms and not any(terms[0] if terms[0].is_Matrix else [terms[0] != 0]):
            del terms[0]
        mean = derive(self.flow, "lagrangian_mean", self.order, self.kind)
        averaged = model.conditions(map(self._balance.unaveraged, range(1, self.order + 1)))
        title, label, latex_label = _NOTATION.get(name) or model.notation(name, self.kind)
        return replace(
            mean,
            name=name,
            terms=terms,
            title=f"{title}: {model.title}" if model.title else title,
            label=label,
            latex_label=latex_label,
            notes=(*mean.notes, _REMARKS[name], *self._notes()),
            conditions=tuple(dict.fromkeys((*mean.conditions, *averaged))),
        )

    def _notes(self) -> Iterator[str]:
        generic = isinstance(self._model, GenericModel)
        if generic and self.kind == "solenoidal":
            yield "On a scalar or a 1-form, Lm is the Lie derivative along qm."
        if not any(self._rotation):
            yield "There is no rotation."
        elif generic:
            yield "f is the constant Coriolis vector."
        else:
            yield f"The Coriolis vector has the Cartesian components {self._rotation}."


def _coriolis(rotation: object, model: Model) -> tuple[sp.Expr, ...]:
    if hasattr(rotation, "tolist") and not isinstance(rotation, sp.MatrixBase):
        rotation = rotation.tolist()
    listed = isinstance(rotation, list | tuple | sp.MatrixBase | sp.Tuple)
    parts = three(rotation, "the rotation") if listed else (0, 0, rotation)
    f = sp.Tuple(*(exact(part, "the rotation") for part in parts))
    varying = {s.name for s in f.free_symbols} & {*CARTESIAN, *model.axes, "t"}
    if varying or f.has(AppliedUndef, sp.I, sp.oo, -sp.oo, sp.zoo, sp.nan):
        raise InputError(
            f"the rotation must be a real constant vector, not {f}; for a beta plane, use its "
            "local value"
        )
    return tuple(f)


def _pressure(pressure: object, model: Model) -> dict[int, sp.Expr] | None:
    if pressure is None:
        return None
    if isinstance(model, GenericModel):
        raise InputError("the pressure of the generic flow is unspecified too; leave it out")
    if isinstance(model, Relabelled):
        raise InputError(
            "this flow's means are derived in x, y and z and then rewritten, so it takes no "
            "pressure in the chart; give the pressure with the Cartesian flow"
        )
    if not isinstance(pressure, Mapping):
        raise InputError("give the pressure as a dictionary from order to term, as in {1: p1}")
    names = text_names({name: sp.Symbol(name, real=True) for name in model.axes})
    terms = {}
    for n, value in pressure.items():
        what = f"the pressure of order {checked_order(n, least=0)}"
        p = (
            read_expression(Source(value, what), names)
            if isinstance(value, str)
            else exact(value, what)
        )
        if stray := sorted({s.name for s in p.free_symbols} & (set(CARTESIAN) - set(model.axes))):
            raise InputError(f"{what} holds {stray[0]}; write it in {', '.join(model.axes)}")
        terms[int(n)] = p
    return terms
