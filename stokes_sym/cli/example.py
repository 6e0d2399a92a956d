"""`stokes-sym example`."""

import tomllib
from importlib.resources import files
from pathlib import Path

import click

from stokes_sym.cli.common import emit, output_option
from stokes_sym.errors import InputError, unknown


@click.command("example")
@click.argument("name", required=False)
@output_option
def command(name: str | None, output: str | None) -> None:
    """List the example problems, or print one to copy and change.

    \b
    Examples:
      stokes-sym example
      stokes-sym example streaming -o streaming.toml
      stokes-sym derive streaming.toml --quantity lagrangian_mean
    """
    folder = files("stokes_sym") / "examples"
    found = {p.name.removesuffix(".toml"): p for p in folder.iterdir() if p.name.endswith(".toml")}
    texts = {key: found[key].read_text(encoding="utf-8") for key in sorted(found)}
    if name is None:
        width = max(map(len, texts))
        lines = (f"{key:{width}}  {tomllib.loads(text)['title']}\n" for key, text in texts.items())
        emit("".join(lines), output)
        return
    if (key := name.removesuffix(".toml")) not in texts:
        raise unknown("example", name, texts)
    if output is not None and Path(output).is_file():
        raise InputError(f"{output} exists, and may hold your changes; choose another name")
    emit(texts[key], output)
