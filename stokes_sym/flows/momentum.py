"""The Lagrangian-mean momentum equation, with rotation."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.algebra.ring import is_real
from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, table_of
from stokes_sym.flows.written import three
from stokes_sym.geometry.charts import text_names
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.limits import checked_order
from stokes_sym.means.fields import chosen_mean
from stokes_sym.numerics.pipeline import DEFAULT_ORDER
from stokes_sym.reading.expressions import exact, read_expression
from stokes_sym.reading.tokens import Source
from stokes_sym.series import Series


def mean_momentum(
    flow: Flow,
    order: int = DEFAULT_ORDER,
    kind: str = "solenoidal",
    *,
    rotation: object = 0,
    pressure: Mapping[int, Any] | None = None,
    mean: str | None = None,
) -> "MeanMomentum":
    """Return the terms of the mean momentum equation, (∂t + L_uL) νL = −dπL, through this order.

    It is the Lagrangian mean of the rotating Euler equation ∂t u + u·∇u + f×u = −∇p. For
    `generic_flow()` the terms are the general formulas, in Lie derivatives.

    Parameters
    ----------
    flow, order
        As in `derive`.
    kind, mean
        Two names for one choice: "solenoidal" or "classical", as in `lagrangian_mean`.
    rotation
        The constant Coriolis vector f, which is twice the angular velocity, in rad/s: three
        Cartesian components, or one value for an upward f.
    pressure
        Order to term of p, the pressure over density plus gz, in m²/s². Only the effective
        pressure and the residual need it. Without rotation, a wave or a potential flow has its own.

    Returns
    -------
    MeanMomentum
        Its `momentum`, `pseudomomentum`, `effective_pressure` and `residual` are series.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.mean_momentum(ss.stokes_wave(), order=2).pseudomomentum[2][0]
    a**2*k*omega*exp(2*k*z)
    """
    table = table_of(flow).serving(checked_order(order))
    f = _coriolis(rotation, table.axes)
    if "lagrangian_mean" not in flow.quantities:
        raise InputError(
            "this flow has no Lagrangian mean, so it has no mean momentum; write its velocity out "
            "by order, with Flow({1: u1, 2: u2})"
        )
    if "pseudomomentum" not in flow.quantities and not any(f):
        raise InputError("this flow is in a rotating frame; give its Coriolis vector as rotation")
    order = checked_order(order, table.max_momentum_order or table.max_order)
    return MeanMomentum(flow, order, chosen_mean(kind, mean), f, _pressure(pressure, table.axes))


class MeanMomentum:
    """Each term of the equation is a `Series`, derived on first use. v·dx is given as v.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> terms = ss.mean_momentum(ss.stokes_wave(), mean="classical")
    >>> terms.kind, any(terms.residual.total)
    ('classical', False)
    """

    def __init__(
        self,
        flow: Flow,
        order: int,
        kind: str,
        rotation: tuple[sp.Expr, ...],
        pressure: Mapping[int, sp.Expr] | None,
    ) -> None:
        self.flow, self.order, self.kind = flow, order, kind
        self._rotation, self._pressure = rotation, pressure
        with DERIVING:
            self._quantities = table_of(flow).serving(order).momentum(kind, rotation, pressure)

    @cached_property
    def momentum(self) -> Series:
        """νL = <Ξ*(u·dx + ½(f×x)·dx)>, in m/s. The mean flow conserves its circulation."""
        return self._series("momentum")

    @cached_property
    def pseudomomentum(self) -> Series:
        """p in νL = (uL − p + ½ f×x)·dx + dχ, in m/s. For the classical mean χ = 0."""
        return self._series("pseudomomentum")

    @cached_property
    def effective_pressure(self) -> Series:
        """πL = <Ξ*(p − ½|u|² − ½(f×x)·u)>, in m²/s²."""
        return self._series("effective_pressure")

    @cached_property
    def residual(self) -> Series:
        """(∂t + L_uL) νL + dπL, in m/s². It is zero if the flow solves the Euler equation."""
        return self._series("residual")

    def __repr__(self) -> str:
        return repr(self.momentum)

    def _repr_latex_(self) -> str:
        return self.momentum._repr_latex_()

    def __reduce__(self) -> tuple[Any, ...]:
        return MeanMomentum, (self.flow, self.order, self.kind, self._rotation, self._pressure)

    def _series(self, name: str) -> Series:
        return (
            table_of(self.flow).serving(self.order).series(name, self._quantities[name], self.order)
        )


def _coriolis(rotation: object, axes: Sequence[str]) -> tuple[sp.Expr, ...]:
    if hasattr(rotation, "tolist") and not isinstance(rotation, sp.MatrixBase):
        rotation = rotation.tolist()
    listed = isinstance(rotation, list | tuple | sp.MatrixBase | sp.Tuple)
    parts = three(rotation, "the rotation") if listed else (0, 0, rotation)
    f = sp.Tuple(*(exact(part, "the rotation") for part in parts))
    varying = {s.name for s in f.free_symbols} & {*CARTESIAN, *axes, "t"}
    if (
        varying
        or f.has(AppliedUndef, sp.I, sp.oo, -sp.oo, sp.zoo, sp.nan)
        or not all(map(is_real, f))
    ):
        raise InputError(
            f"the rotation must be a real constant vector, not {f}; for a beta plane, use its "
            "local value"
        )
    return tuple(f)


def _pressure(pressure: object, axes: Sequence[str]) -> dict[int, sp.Expr] | None:
    if pressure is None:
        return None
    if not isinstance(pressure, Mapping):
        raise InputError("give the pressure as a dictionary from order to term, as in {1: p1}")
    names = text_names({name: sp.Symbol(name, real=True) for name in axes})
    terms = {}
    for n, value in pressure.items():
        what = f"the pressure of order {checked_order(n, least=0)}"
        p = (
            read_expression(Source(value, what), names)
            if isinstance(value, str)
            else exact(value, what)
        )
        if stray := sorted({s.name for s in p.free_symbols} & (set(CARTESIAN) - set(axes))):
            raise InputError(f"{what} holds {stray[0]}; write it in {', '.join(axes)}")
        if not is_real(p):
            raise InputError(f"{what} is complex; give its real part")
        terms[int(n)] = p
    return terms
