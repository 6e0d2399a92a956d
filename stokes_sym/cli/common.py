"""Option types and output shared by the commands."""

import os
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stokes_sym.errors import InputError
from stokes_sym.output.files import check_writable, write_text

if TYPE_CHECKING:
    from stokes_sym.reading.ranges import Range


def as_number(_: click.Context, option: click.Parameter, text: str | None) -> float | None:
    """Callback for an option that takes a constant, such as 0.1, 2*pi or inf."""
    from stokes_sym.reading.ranges import read_number

    return None if text is None else float(read_number(text, option.opts[-1]))


def as_range(_: click.Context, option: click.Parameter, text: str | None) -> "Range | None":
    """Callback for an option that takes a number, START:STOP:COUNT or a list."""
    from stokes_sym.reading.ranges import read_range

    return None if text is None else read_range(text, option.opts[-1])


def as_output(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    """Callback for an option that names a file to write: refuse a bad one before the work."""
    if path is not None and not context.resilient_parsing:
        check_writable(path)
        flag, flags = option.opts[-1], context.meta.setdefault("outputs", {})
        first = flags.setdefault(os.path.realpath(path), flag)
        if first != flag and (os.path.isfile(path) or not os.path.exists(path)):
            raise InputError(f"{first} and {flag} both name {path}; give each a file of its own")
    return path


output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    callback=as_output,
    help="Write to FILE in place of standard output.",
)
resum_option = click.option(
    "--resum",
    type=click.Choice(["pade"], case_sensitive=False),
    help="Put the Pade approximant of the given order in place of the sum.",
)
plot_option = click.option(
    "--plot",
    metavar="FILE",
    callback=as_output,
    help="Also draw the result, as PNG, PDF or SVG by the suffix.",
)


def command_line() -> str:
    """Return the command for the head of an exported file, without the folder that it went to."""
    context = click.get_current_context()
    words = context.obj
    if output := context.params.get("output"):
        spellings = {flag + output: flag + Path(output).name for flag in ("", "-o", "--output=")}
        words = [spellings.get(word, word) for word in words]
    return shlex.join(["stokes-sym", *words])


def emit(text: str | Iterable[str], output: str | None) -> None:
    """Send text, or pieces of it, to the output file or else to standard output."""
    if output is not None:
        write_text(output, text)
    elif sys.stdout is None:
        raise OSError("standard output is closed")
    else:
        sys.stdout.writelines([text] if isinstance(text, str) else text)
