"""The options that `derive`, `eval` and `list` share."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from stokes_sym.flows.flow import Flow

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = (
    click.argument("flow"),
    click.option(
        "--order",
        type=int,
        metavar="N",
        help="Highest order in amplitude.  [default: 2; eval gerstner is exact]",
    ),
    click.option(
        "--mean",
        default="solenoidal",
        metavar="KIND",
        help="solenoidal (or glm), or classical (or GLM).  [default: solenoidal]",
    ),
    click.option(
        "--quantity",
        "quantities",
        multiple=True,
        default=["stokes_drift"],
        metavar="NAME",
        help="stokes_drift (the default), lagrangian_mean, eulerian_mean, generator, "
        "displacement, pseudomomentum, transport, pumping, velocity, potential, elevation, "
        "pressure, frequency, momentum, energy and others, which `stokes-sym list FLOW` shows. "
        "May be repeated.",
    ),
)
_OF_THE_FLOW = (
    click.option("--depth", metavar="inf|h|NUMBER", help="Water depth in m.  [default: inf]"),
    click.option(
        "--current",
        metavar="KIND",
        help="For stokes: zero-eulerian (the default), or zero-transport as in a closed tank.",
    ),
    click.option("--waves", type=int, metavar="N", help="For waves: how many.  [default: 1]"),
    click.option(
        "--tension", metavar="T|NUMBER", help="For waves: surface tension over density, in m^3/s^2."
    ),
    click.option(
        "--shear", metavar="S|NUMBER", help="For waves: the current is (shear*z, 0, 0), in 1/s."
    ),
    click.option(
        "--upper-density",
        metavar="r|NUMBER",
        help="For waves: adds an upper layer, with this density over that of the lower.",
    ),
    click.option(
        "--upper-depth",
        metavar="inf|H|NUMBER",
        help="For waves: the upper layer's thickness under a rigid lid, in m.  [default: inf]",
    ),
    click.option(
        "--modulation",
        type=int,
        metavar="M",
        help="For packet and flow files: how many derivatives of slow amplitudes to keep.",
    ),
    click.option(
        "--envelope", metavar="EXPR", help="For packet: the surface envelope at t = 0, in x and y."
    ),
    click.option(
        "--first-order-mean",
        is_flag=True,
        default=None,
        help="For generic: let the first-order velocity have a mean.",
    ),
    click.option(
        "--coordinates",
        type=click.Choice(["cartesian", "s"]),
        default="cartesian",
        help="s follows the free surface: s = (z - eta)/(h + eta).",
    ),
)


def asked(flow: "Flow", quantities: Sequence[str]) -> list[str]:
    """Return the quantities named, or else the drift, or all that a flow without one has."""
    source = click.get_current_context().get_parameter_source("quantities")
    if source is click.core.ParameterSource.DEFAULT and "stokes_drift" not in flow.quantities:
        return list(flow.quantities)
    return list(dict.fromkeys(quantities))


def flow_options(function: F) -> F:
    function = flow_making_options(function)
    for option in reversed(_OPTIONS):
        function = option(function)
    return function


def flow_making_options(function: F) -> F:
    """Add only the options that the flow itself takes."""
    for option in reversed(_OF_THE_FLOW):
        function = option(function)
    return function
