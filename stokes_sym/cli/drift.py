"""`stokes-sym drift`."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stokes_sym.cli.common import (
    as_number,
    as_range,
    command_line,
    emit,
    output_option,
    plot_option,
)
from stokes_sym.cli.inputs import check_kept
from stokes_sym.errors import InputError, require
from stokes_sym.output.files import output_format

if TYPE_CHECKING:
    from stokes_sym.reading.ranges import Range

_CONNECT_SECONDS = 10


@click.command("drift")
@click.argument("spectrum")
@click.option(
    "--reader",
    metavar="NAME",
    help="One of wavespectra's, such as ww3, swan or era5. By default it is told from the file.",
)
@click.option(
    "--depth",
    metavar="D",
    callback=as_number,
    help="Water depth (m), or inf. By default the file's own, or else inf.",
)
@click.option(
    "--z",
    default="0",
    metavar="RANGE",
    callback=as_range,
    help="Height above the mean level (m): a number, or START:STOP:COUNT. [0]",
)
@click.option(
    "--quantity",
    "quantities",
    multiple=True,
    default=["stokes_drift"],
    metavar="NAME",
    help="stokes_drift (the default), transport, mean_velocity or transport_velocity. Repeatable.",
)
@click.option("--tail", is_flag=True, help="Continue each spectrum as f^-5 above its highest bin.")
@click.option("--g", default="9.81", metavar="G", callback=as_number, help="Gravity. [9.81]")
@click.option("--scheduler", metavar="ADDRESS", help="Compute on this Dask cluster.")
@click.option(
    "--to", type=click.Choice(["csv", "netcdf"]), help="The format; -o FILE.nc implies netcdf."
)
@plot_option
@output_option
def command(
    spectrum: str,
    z: "Range",
    scheduler: str | None,
    to: str | None,
    plot: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Stokes drift and other means of a wave spectrum file.

    SPECTRUM is a file that wavespectra reads, or a quoted pattern for several NetCDF files.
    The x components point east and the y components north. Missing spectra give NaN.

    \b
    Example:
      stokes-sym drift ww3.nc --z -20:0:21 --tail -o drift.nc
    """
    from stokes_sym.ocean.spectra import spectral_drift, writing
    from stokes_sym.output import plots

    as_netcdf = output_format(output, ["csv", "netcdf"], to) == "netcdf"
    if as_netcdf and output is None:
        raise InputError("NetCDF needs a file; add -o FILE.nc")
    check_kept(spectrum, output, plot)
    if plot:
        plots.check_path(plot)
    with _cluster(scheduler):
        means = spectral_drift(spectrum, z=z.floats(), **options)
        click.echo(f"note: depth: {_depth_used(means)}", err=True)
        if plot:
            _plot(means, plot, Path(spectrum).name)
        if as_netcdf and output is not None:
            writing.write_netcdf(means.assign_attrs(history=command_line()), output)
        else:
            emit(writing.csv_of(means), output)


def _cluster(address: str | None) -> Any:
    if address is None:
        return contextlib.nullcontext()
    client = require("distributed", "spectra").Client
    try:
        return client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}). Check the address, which "
            "looks like tcp://HOST:8786"
        ) from None


def _depth_used(means: Any) -> str:
    source, depth = str(means.attrs["depth_source"]), means["depth"]
    if source.startswith("deep") or source.endswith("given"):
        return source
    if not depth.count():
        return f"{source}, which is missing or land everywhere; give --depth"
    ends = dict.fromkeys(f"{float(end):g}" for end in (depth.min(), depth.max()))
    return f"{source}, {' to '.join(ends)} m"


def _plot(means: Any, path: str, title: str) -> None:
    from stokes_sym.ocean.spectra import writing
    from stokes_sym.output import plots

    dimensions = writing.dimensions_of(means)
    axes = {name: means[name].values for name in dimensions}
    if len(varying := [name for name, axis in axes.items() if axis.size > 1]) > 2:
        raise InputError(
            f"a plot shows one or two dimensions, but {', '.join(varying)} all vary; give a single "
            "--z, or write the result with -o FILE.nc and plot a part of it"
        )
    plots.check_plot(path, axes)
    labels = {n: f"{v.long_name} ({v.units})" for n, v in means.items() if n != "depth"}
    columns = writing.columns_of(means.compute(), dimensions)
    plots.plot(path, axes, {name: columns[name] for name in labels}, title=title, labels=labels)
