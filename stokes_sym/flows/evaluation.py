"""Evaluate a quantity of a flow: through an order, resummed, or to a tolerance."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.approximant import is_pade
from stokes_sym.flows.dry import with_dry
from stokes_sym.flows.flow import Flow, table_of
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.trajectories import PARTICLE_PATH, check_has_paths, particle_path
from stokes_sym.limits import MAX_DIGITS, MAX_ORDER, checked_order
from stokes_sym.means.fields import kind_of_mean
from stokes_sym.numerics.convergence import Convergence, checked_tolerance, worst
from stokes_sym.numerics.pipeline import DEFAULT_ORDER, Array, Request, Values, as_floats
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.vocabulary import by_own_names, checked_dry

_RADII = {sp.sin: np.sin, sp.cos: np.cos}  # any other has the sign of its coordinate
_AT_THE_POLE = 1e-6  # so that 3.141593 is still π


class Accuracy(NamedTuple):
    """As in `evaluate`."""

    order: int | None = None
    digits: int | None = None
    tolerance: float | None = None
    resum: str | None = None


def evaluated(
    flow: Flow, quantity: str, values: Values, accuracy: Accuracy, mean: str, dry: str | None = None
) -> tuple[Array, Convergence | None]:
    """Return the values, and what a tolerance reached. The values may have any names."""
    table, kind = table_of(flow), kind_of_mean(mean)
    check_plain(values)
    values, dry = by_own_names(values, table.names | table.numerics.names), checked_dry(dry)
    is_path = quantity == PARTICLE_PATH and quantity not in table.quantities()
    asked = "displacement" if is_path else quantity
    order, digits, tolerance, resum = _checked(table, asked, accuracy)
    table = table.serving(order if tolerance is None else MAX_ORDER, asked)
    reports: list[Convergence] = []

    def values_of(name: str, at: Values, is_quiet: bool = False) -> Array:
        request = _request(table, name, order, kind, digits, at)
        request = replace(request, is_quiet=is_quiet, masks_dry=dry is not None)
        if tolerance is None:
            return table.numerics.evaluate(replace(request, resum=is_pade(resum)))
        result, report = table.numerics.converged(
            replace(request, orders=_orders(table)), tolerance
        )
        reports.append(report)
        return result

    if is_path:
        check_has_paths(table, digits)
        result = particle_path(values_of, values)
    else:
        result = values_of(quantity, values)
    if table.radii and np.ndim(result) > max(map(np.ndim, values.values()), default=0):
        _check_radii(table.radii, values)
    if dry is not None:
        result = with_dry(table, _request(table, asked, order, kind, digits, values), result, dry)
    return result, worst(reports) if reports else None


def check_plain(values: Values) -> None:
    if any(hasattr(value, "dims") for value in values.values()):
        raise InputError("evaluate takes plain arrays; for xarray, use kernel(derive(...))")


def missing_orders(flow: Flow, quantity: str, order: int | None, mean: str) -> list[str]:
    """Return the notes on orders that a result needs and the flow does not give."""
    table = table_of(flow)
    row = table.quantities(kind_of_mean(mean)).get(quantity)
    if row is None and quantity == PARTICLE_PATH:
        row = table.quantities(kind_of_mean(mean)).get("lagrangian_mean")
    if row is None or table.specialised:  # a solved flow has every order
        return []
    return notes_of_zeros(row.notes(order or DEFAULT_ORDER))


def notes_of_zeros(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if "taken as zero" in note]


def _check_radii(radii: tuple[sp.Expr, ...], values: Values) -> None:
    """Past the axis a scale factor is negative, so a vector's component would be reversed."""
    for radius in radii:
        (name,) = map(str, radius.free_symbols)
        given = as_floats({name: values.get(name, np.nan)})[name]
        wave = _RADII.get(radius.func)
        if (beyond := wave(given) < -_AT_THE_POLE if wave else given < 0).any():
            raise InputError(
                f"this chart holds only where {radius} is not negative, and {name} = "
                f"{given[beyond][0]:g} is past its axis. Give that point with the azimuth turned "
                "by pi"
            )


def _request(
    table: FlowTable, name: str, order: int | None, kind: str, digits: int | None, values: Values
) -> Request:
    places = {key: quantity.notation.place for key, quantity in table.quantities(kind).items()}
    if name not in (*places, *table.numerics.solved):
        raise unknown(
            "quantity", name, [*places, PARTICLE_PATH] if "displacement" in places else places
        )
    derive, coordinates = partial(table.derive, kind=kind), (*table.axes, *COORDINATES)
    place = places.get(name, "constant")
    return Request(name, place, order, kind, digits, values, derive, coordinates=coordinates)


def _checked(table: FlowTable, name: str, accuracy: Accuracy) -> Accuracy:
    order, digits, tolerance, resum = accuracy
    if digits is not None:
        digits = checked_order(digits, MAX_DIGITS, "number of digits")
    if order is not None:
        most = table.numerics.max_order
        order = checked_order(order, most) if most else table.checked_order(order, name)
    if is_pade(resum) and order is None and tolerance is None:
        raise InputError("a Pade approximant needs an order; give one, or give a tolerance")
    if tolerance is not None:
        tolerance = checked_tolerance(tolerance)
        if order is not None:
            raise InputError("a tolerance chooses the order itself; give only one of them")
        if digits is not None:
            raise InputError(
                "a tolerance works in doubles; for more digits, give an order and the resummation"
            )
    return Accuracy(order, digits, tolerance, resum)


def _orders(table: FlowTable) -> range:
    """A wave that a user gave at order m may first show at order 2m. Two more orders judge it."""
    given = table.kinematics.given_orders or [0]
    return range(2 * max(given) + 4, (table.numerics.max_order or table.max_order) + 1)
