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
from stokes_sym.cli.dry import dry_option
from stokes_sym.cli.inputs import check_kept
from stokes_sym.errors import InputError, require
from stokes_sym.output.files import output_format

if TYPE_CHECKING:
    import xarray as xr

    from stokes_sym.reading.ranges import Range

_CONNECT_SECONDS = 10


@click.command("drift")
@click.argument("spectrum", required=False)
@click.option(
    "--reader",
    metavar="NAME",
    help="The format, such as ww3, swan or table. By default it is told from the file.",
)
@click.option("--hs", metavar="H", callback=as_number, help="JONSWAP: significant height (m).")
@click.option("--tp", metavar="T", callback=as_number, help="JONSWAP: peak period (s).")
@click.option("--gamma", metavar="G", callback=as_number, help="JONSWAP: peak enhancement. [3.3]")
@click.option(
    "--direction",
    metavar="DEG",
    callback=as_number,
    help="Where the waves come from, for JONSWAP [270] or a file with no directions.",
)
@click.option(
    "--spreading",
    metavar="N",
    callback=as_number,
    help="The power of the cosine about that direction. By default the crests are long.",
)
@click.option(
    "--depth",
    metavar="D",
    callback=as_number,
    help="Water depth (m), or inf. By default the file's own, or else inf.",
)
@click.option(
    "--z",
    metavar="RANGE",
    callback=as_range,
    help="Height above the mean level (m): a number, START:STOP:COUNT or [0,-1,-5]. [0]",
)
@click.option(
    "--layers",
    metavar="RANGE",
    callback=as_range,
    help="In place of --z, the edges of layers. Each row is the exact mean over one.",
)
@click.option(
    "--quantity",
    "quantities",
    multiple=True,
    default=["stokes_drift"],
    metavar="NAME",
    help="stokes_drift (the default), transport, mean_velocity or transport_velocity. Repeatable.",
)
@dry_option("error above z = 0, nan below the bed")
@click.option("--tail", is_flag=True, help="Continue each spectrum as f^-5 above its highest bin.")
@click.option("--g", default="9.81", metavar="G", callback=as_number, help="Gravity. [9.81]")
@click.option("--scheduler", metavar="ADDRESS", help="Compute on this Dask cluster.")
@click.option(
    "--to", type=click.Choice(["csv", "netcdf"]), help="The format; -o FILE.nc implies netcdf."
)
@plot_option
@output_option
def command(
    spectrum: str | None,
    z: "Range | None",
    layers: "Range | None",
    scheduler: str | None,
    to: str | None,
    plot: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Stokes drift and other means of wave spectra.

    SPECTRUM is a file from a wave model or a buoy, a table, or a quoted pattern for several files.
    In its place, --hs and --tp give a JONSWAP spectrum to infinite frequency.
    The x components point east and the y components north. Missing spectra give NaN.

    \b
    Examples:
      stokes-sym drift ww3.nc --z -20:0:21 --tail -o drift.nc
      stokes-sym drift --hs 2 --tp 8 --depth 30 --layers '[0,-1,-5,-30]'
    """
    from stokes_sym.ocean.spectra import spectral_drift, writing
    from stokes_sym.output import plots

    source = _source(spectrum, options)
    if z and layers:
        raise InputError("give either --z or --layers, and not both")
    levels = {"layers": layers.floats()} if layers else {"z": z.floats() if z else [0.0]}
    as_netcdf = output_format(output, ["csv", "netcdf"], to) == "netcdf"
    if as_netcdf and output is None:
        raise InputError("NetCDF needs a file; add -o FILE.nc")
    check_kept(spectrum, output, plot)
    if plot:
        plots.check_path(plot)
    with _cluster(scheduler):
        means = spectral_drift(source, **(options | levels))
        if spectrum is None and options["direction"] is None:
            click.echo("note: the waves come from 270 degrees, so they travel east", err=True)
        click.echo(f"note: depth: {_depth_used(means)}", err=True)
        if plot:
            _plot(means, plot, Path(spectrum).name if spectrum else "JONSWAP spectrum")
        if as_netcdf and output is not None:
            writing.write_netcdf(means.assign_attrs(history=command_line()), output)
        else:
            emit(writing.csv_of(means), output)


def _source(spectrum: str | None, options: dict[str, Any]) -> str | dict[str, float]:
    """Return the file, or the parameters of a JONSWAP spectrum, which leave `options`."""
    given = {n: value for n in ("hs", "tp", "gamma") if (value := options.pop(n)) is not None}
    if spectrum is not None and given:
        raise InputError(f"--{next(iter(given))} does not apply with a file; leave one of them out")
    if spectrum is None and not given.keys() >= {"hs", "tp"}:
        raise InputError("give a spectrum file, or both --hs and --tp")
    if spectrum is None and options["reader"]:
        raise InputError("--reader does not apply with --hs and --tp; leave it out")
    return given if spectrum is None else spectrum


def _cluster(address: str | None) -> contextlib.AbstractContextManager[object]:
    if address is None:
        return contextlib.nullcontext()
    client = require("distributed", "spectra").Client
    try:
        connected: contextlib.AbstractContextManager[object] = client(
            address, timeout=_CONNECT_SECONDS
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}). Check the address, which "
            "looks like tcp://HOST:8786"
        ) from None
    return connected


def _depth_used(means: "xr.Dataset") -> str:
    source, depth = str(means.attrs["depth_source"]), means["depth"]
    if source.startswith("deep") or source.endswith("given"):
        return source
    if not depth.count():
        return f"{source}, which is missing or land everywhere; give --depth"
    ends = dict.fromkeys(f"{float(end):g}" for end in (depth.min(), depth.max()))
    return f"{source}, {' to '.join(ends)} m"


def _plot(means: "xr.Dataset", path: str, title: str) -> None:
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
    labels = {str(n): f"{v.long_name} ({v.units})" for n, v in means.items() if n != "depth"}
    columns = writing.columns_of(means.compute(), dimensions)
    plots.plot(path, axes, {name: columns[name] for name in labels}, title=title, labels=labels)
