"""Put named expressions in an order in which each can be worked out."""

import graphlib
from collections.abc import Iterable, Iterator, Mapping

from stokes_sym.errors import InputError
from stokes_sym.reading.syntax import Node


def names_in(tree: Node) -> Iterator[str]:
    return (node.text for node in tree.walk() if node.kind in ("name", "call"))


def in_order(uses: Mapping[str, Iterable[str]], trees: Mapping[str, Node]) -> list[str]:
    """Return the names, each after those that it uses. `trees` let an error point at the text."""
    needs = {name: [other for other in used if other in uses] for name, used in uses.items()}
    try:
        return list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1]
        message = f"the definitions go in a circle, {' -> '.join(cycle)}; break it"
        raise trees[cycle[0]].error(message) if cycle[0] in trees else InputError(message) from None
