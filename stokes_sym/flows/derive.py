"""The public ways to derive and evaluate a quantity of a flow."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, flow_of, table_of
from stokes_sym.flows.quantities import MEAN_QUANTITIES
from stokes_sym.flows.table import FlowTable
from stokes_sym.limits import MAX_DIGITS, checked_order
from stokes_sym.means.fields import kind_of_mean
from stokes_sym.numerics.pipeline import DEFAULT_ORDER
from stokes_sym.series import Series


def derive(
    flow: Flow, quantity: str = "stokes_drift", order: int = DEFAULT_ORDER, mean: str = "solenoidal"
) -> Series:
    """Derive one quantity of a flow, exactly, through this order in amplitude.

    The flow keeps the work, so asking for a higher order extends it.

    Parameters
    ----------
    flow
        A `Flow`, or a standard wave such as `stokes_wave()`.
    quantity
        One of `flow.quantities`.
    order
        The highest power of the amplitude.
    mean
        "solenoidal" (or "glm"), or "classical" (or "GLM").

    Returns
    -------
    Series
        The terms by order, with the conditions under which they hold.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.stokes_wave(), "transport")[2][0]
    a**2*omega/2
    """
    return table_of(flow).derive(quantity, order, kind_of_mean(mean))


def evaluate(
    flow: Flow,
    quantity: str = "stokes_drift",
    order: int | None = None,
    mean: str = "solenoidal",
    digits: int | None = None,
    **values: Any,
) -> Any:
    """Return the values of a quantity, for numbers or arrays given by name, in SI units.

    Parameters
    ----------
    flow, quantity, order, mean
        As in `derive`. The order is 2 by default, except where a flow has exact values.
    digits
        If given, the result holds mpmath numbers of this precision.
    **values
        Numbers, or arrays that broadcast together. A standard wave takes what people know, such as
        height and period, and solves for the rest.

    Returns
    -------
    numpy.ndarray
        In the shape of the values, after the three components of a vector. A standard wave gives
        NaN at dry points.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.evaluate(ss.stokes_wave(), height=2, period=8, z=0).round(4).tolist()
    [0.0492, 0.0, 0.0]
    """
    return evaluated(flow, quantity, order, mean, digits, values)


def evaluated(
    flow: Flow,
    quantity: str,
    order: int | None,
    mean: str,
    digits: int | None,
    values: dict[str, Any],
) -> Any:
    """Do `evaluate`, for values whose names may clash with its own arguments."""
    table, kind = table_of(flow), kind_of_mean(mean)
    if any(hasattr(value, "dims") for value in values.values()):
        raise InputError("evaluate takes plain arrays; for xarray, use kernel(derive(...))")
    if digits is not None:
        digits = checked_order(digits, MAX_DIGITS, "number of digits")
    if order is not None:
        order = table.checked_order(order, quantity)
    return table.evaluate(quantity, order, kind, digits, values)


def specialised(flow: Flow, values: Mapping[str, Any], order: int) -> tuple[Flow, dict[str, Any]]:
    """Return the flow with the values that it uses before deriving, and the other values."""
    use = table_of(flow).serving(order).specialised
    if use is None or not values:
        return flow, dict(values)
    return flow_of(_specialised_table, flow, values, order), use(values)[1]


def _specialised_table(flow: Flow, values: Mapping[str, Any], order: int) -> FlowTable:
    use = table_of(flow).serving(order).specialised
    assert use is not None
    return use(values)[0]


def _quantity(name: str) -> "cached_property[Series]":
    def series(self: "LagrangianMean") -> Series:
        return derive(self.flow, name, self.order, self.kind)

    series.__doc__ = MEAN_QUANTITIES[name].title
    return cached_property(series)


@dataclass(frozen=True)
class LagrangianMean:
    """A mean of a flow through some order. Each quantity is a `Series`, derived on first use."""

    flow: Flow
    order: int
    kind: str

    stokes_drift = _quantity("stokes_drift")
    lagrangian_mean = _quantity("lagrangian_mean")
    eulerian_mean = _quantity("eulerian_mean")
    generator = _quantity("generator")
    displacement = _quantity("displacement")
    pseudomomentum = _quantity("pseudomomentum")
    transport = _quantity("transport")
    pumping = _quantity("pumping")

    def __repr__(self) -> str:
        return repr(self._shown())

    def _repr_latex_(self) -> str:
        return self._shown()._repr_latex_()

    def _shown(self) -> Series:
        """A packet has no Lagrangian mean velocity, only its Stokes drift."""
        is_known = "lagrangian_mean" in self.flow.quantities
        return self.lagrangian_mean if is_known else self.stokes_drift


def lagrangian_mean(
    flow: Flow, order: int = DEFAULT_ORDER, kind: str = "solenoidal"
) -> LagrangianMean:
    """Return the Lagrangian mean of a flow through this order in amplitude.

    A particle with mean position x is at x + ξ(x, t), and its mean position moves with uL. The
    "solenoidal" mean (alias "glm") takes x + ξ to be the flow of a generator q with zero mean,
    which keeps uL divergence-free. The "classical" mean (alias "GLM") gives ξ itself zero mean.

    Parameters
    ----------
    flow, order
        As in `derive`.
    kind
        "solenoidal" or "classical".

    Returns
    -------
    LagrangianMean
        Its attributes, such as `stokes_drift` and `displacement`, are series derived on first use.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.lagrangian_mean(ss.stokes_wave(), order=4).stokes_drift[4][0]
    2*a**4*k**3*omega*(exp(4*k*z) - exp(2*k*z))
    """
    return LagrangianMean(flow, table_of(flow).checked_order(order), kind_of_mean(kind))
