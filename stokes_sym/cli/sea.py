"""`stokes-sym sea`."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from stokes_sym.cli.common import as_number, as_output, as_range, emit, output_option, plot_option
from stokes_sym.cli.dry import dry_option
from stokes_sym.cli.inputs import check_kept
from stokes_sym.errors import InputError, unknown
from stokes_sym.output.files import output_format

if TYPE_CHECKING:
    from stokes_sym.ocean.sea import Sea

_F = TypeVar("_F", bound=Callable[..., Any])
_JONSWAP = ("hs", "tp", "gamma", "direction", "spreading", "frequencies", "directions")
_OPTIONS_OF = {
    "a table of components": (),
    "--spectrum": ("reader", "select", "cutoff", "seed", "direction", "spreading"),
    "--hs and --tp": (*_JONSWAP, "cutoff", "seed"),
}
_LABELS = {"eta": "eta (m)", "u": "u (m/s)", "v": "v (m/s)", "w": "w (m/s)", "p": "p (Pa)"}
_ALWAYS = ("elevation", "velocity", "pressure")
_ACCELERATIONS = ("local_acceleration", "particle_acceleration")

# The sums are many small matrix products, and on a busy machine BLAS threads make them several
# times slower. NumPy reads this when it is imported, which reading the options does.
if "numpy" not in sys.modules and "OMP_NUM_THREADS" not in os.environ:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _number(name: str, metavar: str, text: str) -> Callable[[_F], _F]:
    return click.option(name, metavar=metavar, callback=as_number, help=text)


def _coordinate(name: str, text: str) -> Callable[[_F], _F]:
    return click.option(name, default="0", metavar="RANGE", callback=as_range, help=text)


@click.command("sea")
@click.argument("table", metavar="[COMPONENTS.csv]", required=False)
@_number("--depth", "D", "Water depth (m), or inf. A spectrum file may give its own.")
@click.option(
    "--theory",
    default="s",
    metavar="NAME",
    help="s (the default), conventional, linear-extrapolation or wheeler. "
    "wheeler is linear, its eta and dry points included.",
)
@click.option(
    "--quantity",
    "quantities",
    multiple=True,
    metavar="NAME",
    help="Add the columns of local_acceleration or particle_acceleration. May be repeated.",
)
@_coordinate("--x", "Position (m): a number, START:STOP:COUNT or [A,B,C]. Ranges form a grid.")
@_coordinate("--y", "Position (m). With compass directions, x is east and y is north.")
@_coordinate("--z", "Height above the mean level (m).")
@_coordinate("--t", "Time (s).")
@dry_option("nan")
@_number("--hs", "H", "JONSWAP: significant height (m).")
@_number("--tp", "T", "JONSWAP: peak period (s).")
@_number("--gamma", "G", "JONSWAP: peak enhancement. [3.3]")
@_number("--direction", "DEG", "JONSWAP [270: along +x] or a density alone: where waves come from.")
@_number("--spreading", "N", "JONSWAP [2] or a density alone: the power of the cosine.")
@click.option("--frequencies", type=int, metavar="N", help="JONSWAP: how many. [35]")
@click.option("--directions", type=int, metavar="N", help="JONSWAP: 1 gives long crests. [30]")
@click.option("--spectrum", metavar="FILE", help="Take the waves from a directional spectrum.")
@click.option("--reader", metavar="NAME", help="Spectrum: its format, such as ww3.")
@click.option("--select", multiple=True, metavar="NAME=N", help="Spectrum: which, as in time=0.")
@_number("--cutoff", "HZ", "JONSWAP or spectrum: the highest frequency.")
@click.option("--seed", type=int, metavar="N", help="JONSWAP or spectrum: for the phases. [0]")
@_number("--g", "G", "Gravity (m/s^2). [9.81]")
@_number("--rho", "RHO", "Density (kg/m^3). [1025]")
@click.option(
    "--save-components", metavar="FILE", callback=as_output, help="Also write the waves as a table."
)
@click.option("--to", type=click.Choice(["csv"]), hidden=True, expose_value=False)
@plot_option
@output_option
def command(
    theory: str,
    dry: str | None,
    quantities: tuple[str, ...],
    save_components: str | None,
    plot: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Elevation, velocity, pressure and accelerations of a random sea, as CSV.

    The waves come from a table with the columns amplitude, kx, ky and phase (or frequency or
    period, and direction, in place of kx and ky), from --hs and --tp, or from --spectrum.
    direction is in degrees and coming from, so 270 travels along +x; phase is in radians.
    x, y, z and t default to 0. At dry points all but eta are NaN.

    \b
    Examples:
      stokes-sym sea waves.csv --depth 10 --z -8:0:5 --t 0:60:601
      stokes-sym sea --hs 2 --tp 9 --depth 30 --seed 1 --z -5 --t 0:90:361
    """
    from stokes_sym.ocean.sea.columns import ROW
    from stokes_sym.output import plots
    from stokes_sym.output.tables import csv_pieces
    from stokes_sym.reading.ranges import grid

    check_kept(options["table"] or options["spectrum"], output, save_components, plot)
    for path in (output, save_components):
        output_format(path, ["csv"])
    for name in (name for name in quantities if name not in (*_ALWAYS, *_ACCELERATIONS)):
        raise unknown("quantity", name, (*_ALWAYS, *_ACCELERATIONS))
    points = grid({name: options.pop(name) for name in "xyzt"})
    axes = {name: values.ravel() for name, values in points.items()}
    if plot:
        plots.check_plot(plot, axes)
    sea = _built({name: value for name, value in options.items() if value not in (None, ())})
    for note in sea._notes:
        click.echo(f"note: {note}", err=True)
    fields = sea.kinematics(**points, theory=theory, dry=dry or "nan")._asdict()
    for name in (name for name in dict.fromkeys(quantities) if name in _ACCELERATIONS):
        vector = getattr(sea, name)(**points, theory=theory)
        fields |= {f"{name}_{axis}": part for axis, part in zip("xyz", vector, strict=True)}
    if save_components:
        emit(csv_pieces(dict(zip(ROW, sea.components.T, strict=True))), save_components)
    if plot:
        shown = {name: field for name, field in fields.items() if (abs(field) > 0).any()}
        if len(axes["z"]) > 1:
            shown.pop("eta", None)
        labels = {name: _LABELS.get(name, f"{name.replace('_', ' ')} (m/s²)") for name in fields}
        order = 1 if theory == "wheeler" else 2
        plots.plot(
            plot,
            axes,
            shown or fields,
            title=f"Sea, {theory} theory",
            labels=labels,
            surface=lambda at: sea.elevation(**at, order=order),
        )
    emit(csv_pieces(points | fields), output)


def _built(given: dict[str, Any]) -> "Sea":
    from stokes_sym.ocean.sea import Sea

    table, spectrum = given.pop("table", None), given.pop("spectrum", None)
    _check_source(table, spectrum, given)
    if spectrum is not None:
        return Sea.from_spectrum(spectrum, select=_positions(given.pop("select", ())), **given)
    if "depth" not in given:
        raise InputError("--depth is missing; give the water depth in metres, or inf")
    return Sea.jonswap(**given) if table is None else Sea.read(table, **given)


def _check_source(table: str | None, spectrum: str | None, given: dict[str, Any]) -> None:
    chosen = (table is not None, spectrum is not None, "hs" in given and "tp" in given)
    if sum(chosen) != 1:
        raise InputError(f"give the waves in one way: {', or '.join(_OPTIONS_OF)}")
    if table is not None and Path(table).suffix.lower() in (".nc", ".spec", ".sp2", ".zarr"):
        raise InputError(f"{table} looks like a spectrum and not a table; put --spectrum before it")
    source = list(_OPTIONS_OF)[chosen.index(True)]
    for name in (n for n in given if n not in ("depth", "g", "rho", *_OPTIONS_OF[source])):
        raise InputError(f"--{name} does not apply with {source}; leave it out")


def _positions(texts: tuple[str, ...]) -> dict[str, int]:
    positions = {}
    for text in texts:
        name, _, position = text.partition("=")
        if name.strip() in positions:
            click.echo(f"note: --select {text} overrides an earlier {name.strip()}", err=True)
        try:
            positions[name.strip()] = int(position)
        except ValueError:
            raise InputError(
                f"--select takes a dimension and a position from 0, as in time=0; got {text!r}"
            ) from None
    return positions
