"""Named abbreviations, with or without parameters, that a statement may use."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from stokes_sym.reading.syntax import Node, parse
from stokes_sym.reading.tokens import Source


@lru_cache(maxsize=2048)
def _parsed(text: str, origin: str) -> Node:
    """Parse once what hundreds of a paper's claims share."""
    return parse(Source(text, origin))


@dataclass(frozen=True)
class Definition:
    """`heading`, such as "Dt(v)", stands for `body`: text in the grammar, or a Python object."""

    heading: str
    name: str
    parameters: tuple[str, ...]
    body: Any
    parsed: Node | None = None

    @property
    def tree(self) -> Node:
        return self.parsed or _parsed(self.body, f"the definition of {self.name}")

    def arguments(self, call: Node, values: list[Any]) -> dict[str, Any]:
        """Pair the parameters with the values of a call."""
        if len(values) != len(self.parameters):
            raise call.error(f"write {self.heading}, as it is defined")
        return dict(zip(self.parameters, values, strict=True))


def read_definitions(table: Mapping[str, Any]) -> dict[str, Definition]:
    """Return the definitions by name. A later one replaces an earlier one."""
    entries = (
        (_of_text if isinstance(body, str) else _definition)(heading, body)
        for heading, body in table.items()
    )
    return {entry.name: entry for entry in entries}


def _definition(heading: str, body: Any) -> Definition:
    tree = _parsed(heading, "the name of a definition")
    if tree.kind not in ("name", "call") or any(c.kind != "name" for c in tree.children):
        raise tree.error("write a name, or a name with parameters, as in f(a, b)")
    return Definition(heading, tree.text, tuple(child.text for child in tree.children), body)


_of_text = lru_cache(maxsize=2048)(_definition)


def names_used(trees: Iterable[Node], definitions: Mapping[str, Definition]) -> list[str]:
    """Return every name and function that the trees use, directly or through definitions."""
    found: dict[str, None] = {}
    pending = [(tree, tuple[str, ...]()) for tree in trees]
    for tree, parameters in pending:
        for node in tree.walk():
            name = node.text
            if node.kind in ("name", "call") and name not in found and name not in parameters:
                found[name] = None
                if name in definitions and isinstance(definitions[name].body, str):
                    pending.append((definitions[name].tree, definitions[name].parameters))
    return list(found)
