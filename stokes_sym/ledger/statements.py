"""What every method of deciding a statement has in common."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from stokes_sym.identities.definitions import names_used, read_definitions
from stokes_sym.reading.syntax import Node, parse_relation

Names: TypeAlias = Mapping[str, Any]


class Evidence(NamedTuple):
    """Whether a statement is true (None if undecided), and why, in words."""

    true: bool | None
    text: str


@dataclass(frozen=True)
class Operator:
    """A Python function that a statement calls with SymPy expressions, and that returns one."""

    function: Callable[..., Any]


@dataclass(frozen=True, eq=False)
class Statement(ABC):
    """An equation or inequality as text, with the means of deciding it."""

    text: str

    @abstractmethod
    def decide(self) -> Evidence: ...

    @property
    @abstractmethod
    def bindings(self) -> Names:
        """What the names in the text stand for."""

    @property
    def assumptions(self) -> tuple[str, ...]:
        return ()

    def trees(self) -> list[Node]:
        return parse_relation(self.text)[0]

    def glossary(self) -> dict[str, str]:
        """Return the meaning of each bound name that the statement uses."""
        definitions = read_definitions(self.bindings)
        used = [definitions[n] for n in names_used(self.trees(), definitions) if n in definitions]
        return {entry.heading: _meaning(entry.body) for entry in used}


def _meaning(body: object) -> str:
    if isinstance(body, str | int | float):
        return " ".join(str(body).split())
    function = body.function if isinstance(body, Operator) else body
    summary = inspect.getdoc(function) if inspect.isroutine(function) else None
    if not summary:
        return "[computed by the package]"
    words = " ".join(summary.partition("\n\n")[0].split()).removeprefix("Return ").rstrip(".")
    return f"[{words}]"
