"""`stokes-sym derive`."""

import re
from typing import Any

import click

from stokes_sym.cli.common import command_line, emit, output_option, resum_option
from stokes_sym.cli.flow_options import asked, flow_options
from stokes_sym.cli.inputs import check_kept
from stokes_sym.output.files import output_format


@click.command("derive")
@flow_options
@click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="NAME=VALUE",
    help="Give a symbol a value, or an amplitude, depth, height, period or wavelength.",
)
@resum_option
@click.option(
    "--to",
    metavar="FORMAT",
    help="text, latex, json, python, c, fortran, julia or matlab. -o implies one by its suffix.",
)
@click.option("--document", is_flag=True, help="Write LaTeX as a whole document, not a fragment.")
@click.option(
    "--derivatives", default="", metavar="x,y,z,t", help="Add the derivatives by these variables."
)
@output_option
def command(
    flow: str,
    order: int | None,
    mean: str,
    quantities: tuple[str, ...],
    assignments: tuple[str, ...],
    resum: str | None,
    to: str | None,
    document: bool,
    derivatives: str,
    output: str | None,
    **options: Any,
) -> None:
    """Derive a quantity of a flow as an exact series.

    FLOW is stokes, generic, packet, pair, waves, gerstner, or the path of a flow or equation file.
    `stokes-sym list FLOW` shows its quantities and symbols.

    \b
    Examples:
      stokes-sym derive stokes --order 8
      stokes-sym derive stokes --order 4 --depth h -o drift.f90
      stokes-sym derive my-flow.toml --order 4 -o drift.tex
    """
    from stokes_sym.cli.catalogue import named_flow, takes_depth
    from stokes_sym.flows.derive import derive, specialised
    from stokes_sym.flows.flow import table_of
    from stokes_sym.numerics.pipeline import DEFAULT_ORDER
    from stokes_sym.output.formats import FORMATS, export
    from stokes_sym.reading.ranges import read_assignments
    from stokes_sym.substitution import check_symbols, in_symbols, substituted

    check_kept(flow, output)
    if to not in FORMATS:  # refuse now what export would refuse after the work
        output_format(output, FORMATS, to, strict=True)
    values: dict[str, Any] = read_assignments(assignments)
    if takes_depth(flow):
        in_options = re.findall(r"\w+", " ".join(map(str, options.values())))
        if "h" in (values := in_symbols(values, {"h", *in_options})):
            _take_depth(values, options)
    wave = named_flow(flow, **options)
    values = in_symbols(values, table_of(wave).names, table_of(wave).numerics.words)
    check_symbols(values, {*table_of(wave).names, *["h"] * takes_depth(flow)})
    order = DEFAULT_ORDER if order is None else order
    wave, values = specialised(wave, values, order)
    results = [derive(wave, name, order, mean) for name in asked(wave, quantities)]
    results = [substituted(series, values, table_of(wave).names) for series in results]
    if resum:
        from stokes_sym.flows.approximant import approximant

        results = list(map(approximant, results))
    text = export(
        results,
        output,
        to=to,
        derivatives=derivatives,
        document=document,
        command=command_line(),
    )
    if output is None:
        emit(text, None)


def _take_depth(values: dict[str, Any], options: dict[str, Any]) -> None:
    """Let --set h give the depth of a standard wave."""
    from stokes_sym.errors import InputError
    from stokes_sym.flows.table import exact_depth

    def holds_h(depth: str) -> bool:
        return any(symbol.name == "h" for symbol in exact_depth(depth).free_symbols)

    if options["depth"] in (None, "h"):
        options["depth"] = values["h"]
        if holds_h(values["h"]):  # it is in the depth now, and must not be put in twice
            del values["h"]
    elif not holds_h(options["depth"]):
        raise InputError("--depth and --set h both give the depth; keep one")
