"""`stokes-sym group`."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from stokes_sym.cli.common import (
    as_number,
    as_output,
    as_range,
    command_line,
    emit,
    output_option,
    plot_option,
)
from stokes_sym.cli.dry import dry_option
from stokes_sym.cli.inputs import check_kept
from stokes_sym.output.files import output_format

if TYPE_CHECKING:
    from stokes_sym.reading.ranges import Range

_Option: TypeAlias = Callable[[Callable[..., None]], Callable[..., None]]
_FORMATS = ("text", "csv", "json")


def _number(name: str, metavar: str, text: str, **settings: Any) -> _Option:
    return click.option(name, metavar=metavar, callback=as_number, help=text, **settings)


def _range(name: str, text: str) -> _Option:
    text += "  [default: 0]"
    return click.option(name, metavar="RANGE", default="0", callback=as_range, help=text)


@click.command("group")
@_number("--period", "T", "Period of the waves in s.")
@_number("--wavelength", "L", "Their length in m, in place of the period.")
@_number("--amplitude", "A", "Peak of the envelope in m.")
@_number("--height", "H", "Height of the highest wave in m, in place of the amplitude.")
@_number("--length", "SX", "Sigma of the Gaussian envelope along x, in m.")
@_number("--width", "SY", "Its sigma along y. Without it the group is long-crested.")
@click.option(
    "--envelope",
    metavar="EXPR|FILE",
    help="Any envelope, in place of amplitude, length and width: an expression in x, or in x and "
    "y, or a table of evenly spaced samples with the columns x, (y,) and amplitude.",
)
@_number("--depth", "D", "Water depth in m.  [default: inf]", default="inf")
@_number(
    "--window",
    "W",
    "Count the return flow's displacement for |c_g t| <= W lengths.  [default: inf]",
    default="inf",
)
@click.option(
    "--theory",
    default="complete",
    metavar="complete|rigid-lid",
    help="rigid-lid is van den Bremer and Taylor's.  [default: complete]",
)
@click.option("--shallow", is_flag=True, help="The limit of a group much longer than the depth.")
@click.option(
    "--mean",
    default="solenoidal",
    metavar="KIND",
    help="solenoidal (or glm), or classical (or GLM), for the vertical Stokes drift.",
)
@_number("--g", "G", "Gravity in m/s^2.  [default: 9.81]", default="9.81")
@_range("--x", "Distance ahead of the group's centre in m.")
@_range("--y", "Distance across the group in m.")
@_range("--z", "Height in m, from -depth up to 0.")
@dry_option("error")
@click.option(
    "--to",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="-o implies one by its suffix.  [default: text]",
)
@click.option(
    "--formulas",
    metavar="FILE",
    callback=as_output,
    help="Also export the derived coefficients and integrands, in the format of the suffix.",
)
@plot_option
@output_option
def command(
    x: "Range",
    y: "Range",
    z: "Range",
    envelope: str | None,
    mean: str,
    dry: str | None,
    to: str | None,
    formulas: str | None,
    plot: str | None,
    output: str | None,
    **wave: Any,
) -> None:
    """Compute the mean flow under a wave group.

    It gives the Stokes drift, the return flow, the set-down, the net displacements and the depth
    at which they balance. Give a period or a wavelength, and either an amplitude and a length or
    an envelope. A RANGE is a number, START:STOP:COUNT or a list such as [0,-1,-5].

    \b
    Example:
      stokes-sym group --period 10 --amplitude 2 --length 200 --depth 40 --z -40:0:9
    """
    from stokes_sym.ocean.group import WaveGroup
    from stokes_sym.ocean.group.report import Report
    from stokes_sym.ocean.group.sampled import read_samples
    from stokes_sym.output import plots
    from stokes_sym.output.formats import FORMATS, export
    from stokes_sym.reading.ranges import grid

    to = output_format(output, _FORMATS, to, strict=True)
    output_format(formulas, FORMATS, strict=True)
    if plot:
        plots.check_path(plot)
    shape: object = envelope
    if envelope and (os.path.isfile(envelope) or envelope.lower().endswith((".csv", ".txt"))):
        check_kept(envelope, output, formulas, plot)
        shape = read_samples(envelope)
    group, points = WaveGroup(envelope=shape, **wave), grid({"x": x, "y": y, "z": z})
    report = Report(group, **points, mean=mean, dry=dry or "error")
    if plot:
        group.plot(plot, **points | {"z": points["z"].clip(-group.depth, 0)}, mean=mean)
    if formulas:
        export(group.formulas, formulas, command=command_line())
    emit(getattr(report, to)(), output)
    for note in report.notes if to == "csv" else ():
        click.echo(f"note: {note}", err=True)
