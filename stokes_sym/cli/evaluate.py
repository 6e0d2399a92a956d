"""`stokes-sym eval`."""

import math
import re
import warnings
from typing import TYPE_CHECKING, Any

import click

from stokes_sym.cli.common import as_number, emit, output_option, plot_option, resum_option
from stokes_sym.cli.dry import dry_option
from stokes_sym.cli.flow_options import asked, flow_options
from stokes_sym.cli.inputs import check_kept
from stokes_sym.cli.value_flags import value_flags, with_flags
from stokes_sym.errors import InputError, LimitError
from stokes_sym.output.files import output_format

if TYPE_CHECKING:
    import sympy as sp

    from stokes_sym.reading.ranges import Range

_UNIT = re.compile(r"(?<![A-Za-z_])[iIj]\b")
_MAX_EXACT_POINTS = 100_000
_LABELS = {
    "amplitude": "amplitude (m)",
    "depth": "depth (m)",
    "height": "wave height (m)",
    "period": "period (s)",
    "wavelength": "wavelength (m)",
}


@click.command("eval")
@flow_options
@click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="NAME=RANGE",
    help="Give a symbol a RANGE: a number, START:STOP:COUNT with the ends included, or a list "
    "such as [0,-1,-5]. Several ranges form a grid. The next flags are short for this.",
)
@value_flags
@dry_option("nan; error for packet and for the means of gerstner")
@click.option(
    "--tolerance",
    metavar="REL",
    callback=as_number,
    help="Choose the order and resum, to this relative error. The estimate goes to standard error.",
)
@resum_option
@click.option("--digits", type=int, metavar="D", help="Work to D digits, through mpmath.")
@click.option("--to", type=click.Choice(["csv"]), hidden=True, expose_value=False)
@plot_option
@output_option
def command(
    flow: str,
    order: int | None,
    mean: str,
    quantities: tuple[str, ...],
    assignments: tuple[str, ...],
    tolerance: float | None,
    resum: str | None,
    digits: int | None,
    dry: str | None,
    plot: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Evaluate a quantity of a flow, as CSV in SI units.

    FLOW is stokes, packet, pair, waves, gerstner, or the path of a flow or equation file;
    `stokes-sym list FLOW` shows its quantities and symbols. For stokes, give an amplitude or a
    height, and one of k, wavelength, omega and period; x and t default to 0, under a crest. U is a
    uniform current. The quantity particle_path is the position at t of the particle whose mean
    position at t = 0 is x, y and z.

    \b
    Examples:
      stokes-sym eval stokes --order 6 --depth 30 --height 5 --period 8 --z -30:0:7
      stokes-sym eval stokes --tolerance 1e-6 --depth 10 --set a=2.5 --set k=0.07 --z '[0,-5]'
    """
    import numpy as np

    from stokes_sym.cli.catalogue import named_flow, takes_depth
    from stokes_sym.flows.evaluation import Accuracy, evaluated, missing_orders
    from stokes_sym.flows.flow import table_of
    from stokes_sym.flows.trajectories import PARTICLE_PATH
    from stokes_sym.output import plots, plotted_paths
    from stokes_sym.output.tables import csv_pieces
    from stokes_sym.reading.ranges import grid, read_assignments, read_range

    check_kept(flow, output, plot)
    output_format(output, ["csv"])
    assigned = read_assignments(assignments)
    texts = with_flags(assigned, options)
    _take_current(texts, options)
    constants = _complex_values(texts)
    ranges = {
        name: read_range(text, f"--set {name}" if name in (*assigned, "U") else f"--{name}")
        for name, text in texts.items()
        if name not in constants
    }
    if ranges.keys() & {"h", "depth"} and options["depth"] is None and takes_depth(flow):
        options["depth"] = "h"
    # A single value takes no axis, since an array has at most 64.
    varied = grid({name: r for name, r in ranges.items() if r.count > 1})
    points = {
        name: varied[name] if name in varied else r.floats().reshape(())
        for name, r in ranges.items()
    }
    wave = named_flow(flow, **options)
    table, axes = table_of(wave), {name: values.ravel() for name, values in points.items()}
    quantities = tuple(asked(wave, quantities))
    is_path = PARTICLE_PATH in set(quantities) - set(wave.quantities)
    if plot and is_path and len(quantities) > 1:
        raise InputError(f"a picture of {PARTICLE_PATH} shows nothing else; ask for it alone")
    if plot:
        (plotted_paths.check_paths if is_path else plots.check_plot)(plot, axes)
    accuracy = Accuracy(order, digits, tolerance, resum)
    values = points if digits is None else _exact_grid(ranges, points)
    columns, labels = {}, _LABELS | dict(table.meanings)
    remarks: list[str] = []
    for name in quantities:
        result, report = evaluated(wave, name, {**values, **constants}, accuracy, mean, dry)
        remarks += missing_orders(wave, name, report.order if report else order, mean)
        if report:
            remarks.append(f"{name}: {report}")
        unit = "m" if is_path and name == PARTICLE_PATH else table.unit(name)
        is_vector = result.ndim > len(varied)
        parts = (
            zip((f"{name}_{axis}" for axis in table.axes), result, strict=True)
            if is_vector
            else [(name, result)]
        )
        for column, part in parts:
            columns[column] = part
            labels[column] = column.replace("_", " ").replace("stokes", "Stokes") + (
                f" ({unit})" if unit else ""
            )
    if plot and is_path:
        positions = result.reshape(3, *(axis.size for axis in axes.values()))
        plots.save(plotted_paths.draw_paths(axes, positions, table.title, labels), plot)
    elif plot:
        drawn = {name: part.astype(float) for name, part in columns.items()}
        nonzero = {name: part for name, part in drawn.items() if (abs(part) > 0).any()}
        # A mean ends at z = 0, and not at the surface.
        known = table.quantities()
        has_surface = "elevation" in known and not any(
            name in known and known[name].notation.place in ("mean", "label") for name in quantities
        )

        def surface(at: dict[str, Any]) -> Any:
            with warnings.catch_warnings(action="ignore"):  # they have been given already
                return evaluated(wave, "elevation", at, accuracy._replace(digits=None), mean)[0]

        plots.plot(
            plot,
            axes,
            nonzero or drawn,
            title=table.title,
            labels=labels,
            surface=surface if has_surface else None,
        )
    for remark in dict.fromkeys(remarks):  # CSV has no place for notes
        click.echo(f"note: {remark}", err=True)
    for name, value in constants.items():
        for suffix, part in zip(("re", "im"), value.as_real_imag(), strict=True):
            values[f"{name}_{suffix}"] = np.array(float(part) if digits is None else part)
    if digits is not None:
        points, columns = _as_digits(values, digits), _as_digits(columns, digits)
    emit(csv_pieces({**points, **columns}), output)


def _take_current(texts: dict[str, str], options: dict[str, Any]) -> None:
    """Let --current give a speed, in place of --set U."""
    if re.match(r"\s*[-+.\d[]", options.get("current") or ""):
        if "U" in texts:
            raise InputError("--current and --set U both give the current; keep one")
        texts["U"], options["current"] = options["current"], "zero-eulerian"


def _complex_values(texts: dict[str, str]) -> "dict[str, sp.Expr]":
    """Return the values that are complex numbers, such as 0.3+0.4*i."""
    from stokes_sym.numerics.pipeline import imaginary_units
    from stokes_sym.reading.expressions import exact

    single = {name: text for name, text in texts.items() if not set(text) & set(":[,")}
    values = {
        n: exact(text, f"--set {n}", imaginary_units(()))
        for n, text in single.items()
        if _UNIT.search(text)
    }
    return {name: value for name, value in values.items() if value.is_number}


def _exact_grid(ranges: "dict[str, Range]", points: dict[str, Any]) -> dict[str, Any]:
    import numpy as np

    if math.prod(r.count for r in ranges.values()) > _MAX_EXACT_POINTS:
        raise LimitError(f"--digits takes at most {_MAX_EXACT_POINTS:,} points; use fewer")
    return {
        name: np.array(r.exact_values(), dtype=object).reshape(points[name].shape)
        for name, r in ranges.items()
    }


def _as_digits(columns: dict[str, Any], digits: int) -> dict[str, Any]:
    import numpy as np

    from stokes_sym.precision import working

    def text(value: Any) -> str:
        with working(digits + 5) as mp:
            number = value.evalf(digits + 5) if hasattr(value, "evalf") else value
            if number == math.inf:
                return "inf"
            return str(mp.nstr(mp.convert(number), digits))

    return {name: np.vectorize(text, otypes=[object])(column) for name, column in columns.items()}
