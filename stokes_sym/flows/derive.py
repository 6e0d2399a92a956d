"""The public ways to derive and evaluate a quantity of a flow."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stokes_sym.errors import InputError, warn
from stokes_sym.flows.approximant import approximant, is_pade
from stokes_sym.flows.evaluation import Accuracy, evaluated, missing_orders, notes_of_zeros
from stokes_sym.flows.flow import Flow, flow_of, table_of
from stokes_sym.flows.quantities import MEAN_QUANTITIES
from stokes_sym.flows.series_values import series_values
from stokes_sym.flows.table import FlowTable
from stokes_sym.means.fields import chosen_mean, kind_of_mean
from stokes_sym.numerics.pipeline import DEFAULT_ORDER
from stokes_sym.series import Origin, Series, set_origin
from stokes_sym.substitution import all_symbols


def derive(
    flow: Flow,
    quantity: str = "stokes_drift",
    order: int = DEFAULT_ORDER,
    mean: str = "solenoidal",
    *,
    resum: str | None = None,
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
    resum
        "pade", for the Padé approximant as a single term. Its denominators join the conditions,
        and the notes say where it has poles.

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
    is_resummed = is_pade(resum)
    series = table_of(flow).derive(quantity, order, kind_of_mean(mean))
    series = approximant(series) if is_resummed else series
    set_origin(series, Origin(flow, int(order), kind_of_mean(mean), resum, {}))
    return series


def evaluate(
    flow: Flow | Series,
    quantity: str = "stokes_drift",
    order: int | None = None,
    mean: str = "solenoidal",
    digits: int | None = None,
    *,
    tolerance: float | None = None,
    resum: str | None = None,
    full_output: bool | None = None,
    dry: str | None = None,
    **values: Any,
) -> Any:
    """Return the values of a quantity, for numbers or arrays given by name, in SI units.

    Parameters
    ----------
    flow
        A flow, or a `Series`, which has its own quantity, order and mean. One into which `subs`
        has put formulas, or that is a function of particle labels, is evaluated as it stands, with
        no dispersion relation and no dry points.
    quantity, order, mean
        As in `derive`. The order is 2 by default, except where a flow has exact values. The
        quantity may also be "particle_path": the position at t of the particle whose mean
        position at t = 0 is x, y and z.
    digits
        If given, the result holds mpmath numbers of this precision.
    tolerance
        A relative error. The order and the resummation are then chosen to meet it, and
        `ConvergenceError` says what was reached if they cannot.
    resum
        "pade", for the Padé approximant of the given order in place of the sum.
    full_output
        With a tolerance, return the values and a `Convergence`.
    dry
        What a point out of the water gives: "nan" or "error". By default a standard wave gives
        NaN, but a packet, and a mean of Gerstner's wave, an error. Any other flow is evaluated
        everywhere, and with this option down to its bed.
    **values
        Numbers, or arrays that broadcast together. A standard wave takes what people know, such as
        height and period, and solves for the rest. amplitude and depth stand for a and h.

    Returns
    -------
    numpy.ndarray
        In the shape of the values, after the three components of a vector. A `UserWarning`
        names any order that the result needs and the flow does not give.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.evaluate(ss.stokes_wave(), height=2, period=8, z=0).round(4).tolist()
    [0.0492, 0.0, 0.0]
    >>> wave = {"height": 10, "wavelength": 100, "tolerance": 1e-4, "full_output": True}
    >>> crest, report = ss.evaluate(ss.stokes_wave(), "elevation", **wave)
    >>> round(float(crest), 3), report.error < 1e-4
    (5.916, True)
    """
    # A flow may have a symbol of its own with one of these names.
    options: dict[str, Any] = {"tolerance": tolerance, "resum": resum, "full_output": full_output}
    options["dry"] = dry
    own = all_symbols(flow).keys() if isinstance(flow, Series) else table_of(flow).names
    for name in options.keys() & own:
        values |= {} if (value := options.pop(name)) is None else {name: value}
    is_full, dry = options.pop("full_output", False), options.pop("dry", None)
    if is_full and options.get("tolerance") is None:
        raise InputError("full_output reports on a tolerance; give one, as in tolerance=1e-6")
    if isinstance(flow, Series):
        _check_same(flow, quantity, order, mean, options)
        result, missing = series_values(flow, values, digits, dry), notes_of_zeros(flow.notes)
    else:
        accuracy = Accuracy(order, digits, **options)
        result, report = evaluated(flow, quantity, values, accuracy, mean, dry)
        missing = missing_orders(flow, quantity, report.order if report else order, mean)
    if missing:
        # Not a ValidityWarning: the numbers are right for the flow as it was given.
        warn(" ".join(missing), UserWarning)
    return (result, report) if is_full else result


def _check_same(
    series: Series, quantity: str, order: int | None, mean: str, options: Mapping[str, Any]
) -> None:
    kinds = ("solenoidal", series._origin.mean if series._origin else None)
    if (
        quantity not in ("stokes_drift", series.name)
        or order not in (None, series.order)
        or kind_of_mean(mean) not in kinds
        or any(value is not None for value in options.values())
    ):
        raise InputError(
            "a series has its own quantity, order and mean, and takes only values by name, digits "
            "and dry; for the rest, evaluate the flow"
        )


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
    """A mean of a flow through some order. Each quantity is a `Series`, derived on first use.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> mean = ss.lagrangian_mean(ss.stokes_wave(), mean="classical")
    >>> mean.kind, mean.transport[2][0]
    ('classical', a**2*omega/2)
    """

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
    flow: Flow, order: int = DEFAULT_ORDER, kind: str = "solenoidal", *, mean: str | None = None
) -> LagrangianMean:
    """Return the Lagrangian mean of a flow through this order in amplitude.

    A particle with mean position x is at x + ξ(x, t), and its mean position moves with uL. The
    "solenoidal" mean (alias "glm") takes x + ξ to be the flow of a generator q with zero mean,
    which keeps uL divergence-free. The "classical" mean (alias "GLM") gives ξ itself zero mean.

    Parameters
    ----------
    flow, order
        As in `derive`.
    kind, mean
        Two names for one choice: "solenoidal" or "classical".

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
    return LagrangianMean(flow, table_of(flow).checked_order(order), chosen_mean(kind, mean))
