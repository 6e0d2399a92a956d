"""`stokes-sym list`."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from stokes_sym.cli.common import emit, output_option
from stokes_sym.cli.flow_options import flow_making_options
from stokes_sym.cli.inputs import check_kept
from stokes_sym.errors import InputError

if TYPE_CHECKING:
    from stokes_sym.flows.table import FlowTable

_WIDTH = 100
_ELSEWHERE = (
    "A FLOW may also be the path of a flow or equation file.\n\n"
    "stokes-sym list FLOW    its quantities and symbols\n"
    "stokes-sym example      equation files to start from\n"
    "stokes-sym verify       the papers that are checked\n"
)


@click.command("list")
@click.argument("flow", required=False)
@flow_making_options
@output_option
def command(flow: str | None, output: str | None, **options: Any) -> None:
    """List the flows, or one flow's quantities and symbols.

    \b
    Examples:
      stokes-sym list
      stokes-sym list stokes --depth h
      stokes-sym list my-flow.toml
    """
    from stokes_sym.cli.catalogue import CATALOGUE, named_flow, options_of, summary_of
    from stokes_sym.flows.flow import table_of

    if flow is None:
        if any(value not in (None, "cartesian") for value in options.values()):
            raise InputError("these options belong to a flow; name one, as in list stokes")
        rows = [(name, summary_of(name)) for name in CATALOGUE]
        emit(f"Flows:\n{_columns(rows)}\n{_ELSEWHERE}", output)
        return
    check_kept(flow, output)
    table = table_of(named_flow(flow, **options))
    parts = [f"{table.title or flow}\n", *_sections(table)]
    if flow in CATALOGUE and (own := options_of(flow)):
        parts.append(f"Options: {', '.join(own)}\n")
    emit("\n".join(parts), output)


def _sections(table: "FlowTable") -> Iterator[str]:
    from stokes_sym.flows.trajectories import PARTICLE_PATH, has_paths
    from stokes_sym.vocabulary import SYMBOL_OF, own_name

    quantities = table.serving(table.max_order + 1).quantities() | table.quantities()
    notations = {name: quantities[name].notation for name in (*table.quantities(), *quantities)}
    yield "Quantities:\n" + _columns((name, n.unit, n.title) for name, n in notations.items())
    solved = [(name, unit, "Solved for") for name, (_, unit) in table.numerics.solved.items()]
    if has_paths(table) and table.names:
        solved.append((PARTICLE_PATH, "m", "Position of a particle at time t"))
    if solved:
        yield "For eval only:\n" + _columns(solved)
    names = table.names - set(table.replaced)
    if names:
        yield "Symbols:\n" + _columns((n, table.meanings.get(n, "")) for n in sorted(names))
    words = {w: own_name(w, names) for w in SYMBOL_OF if own_name(w, names) != w}
    words |= {word.name: word.symbol for word in table.numerics.words}
    if words:
        yield "In place of a symbol:\n" + _columns((w, f"gives {s}") for w, s in words.items())


def _columns(given: Iterable[Sequence[str]]) -> str:
    """Align the rows, and wrap the last column."""
    rows = list(given)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for *cells, last in rows:
        head = "".join(f"  {cell:{width}}" for cell, width in zip(cells, widths, strict=False))
        wrapped = textwrap.wrap(last, max(_WIDTH - len(head) - 2, 30))
        lines.append(f"{head}  " + f"\n{'':{len(head) + 2}}".join(wrapped))
    return "".join(f"{line.rstrip()}\n" for line in lines)
