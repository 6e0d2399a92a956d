"""What every method of deciding a statement has in common."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from stokes_sym.identities.definitions import names_used, read_definitions
from stokes_sym.identities.fields import GROUPS, Fields, Several, several
from stokes_sym.reading.syntax import Node, parse_relation
from stokes_sym.reading.tokens import ascii_name

Names: TypeAlias = Mapping[str, Any]
Real: TypeAlias = float | Decimal


class UndecidedError(Exception):
    """A statement is out of reach. The message is a clause that says why."""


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


@dataclass(frozen=True, eq=False)
class Explicit(Statement):
    """A statement about explicit expressions. Symbols are real, or positive if listed so.

    `declared` is what the ledger says of its fields, which no verdict here may contradict.
    """

    names: Names = field(default_factory=dict)
    declared: Fields = field(default_factory=Fields)
    _: KW_ONLY
    positive: Several = ()

    @property
    def bindings(self) -> Names:
        return self.names

    @property
    def positive_names(self) -> set[str]:
        written = " ".join(several(self.positive, "positive")).replace(",", " ").split()
        return set(map(plain_name, written))

    @property
    def is_all_text(self) -> bool:
        """Whether this is a user's. What the package derives may be large, and is trusted."""
        return all(isinstance(body, str | int | float) for body in self.names.values())


@dataclass(frozen=True, eq=False, kw_only=True)
class AtPoints(Explicit):
    """A statement evaluated at the points `at`, and at `count` seeded ones in the ranges `over`.

    Only points that meet every inequality in `where` are drawn.
    """

    at: Sequence[Mapping[str, Real]] = ()
    over: Mapping[str, Sequence[Real]] = field(default_factory=dict)
    where: Several = ()
    count: int = 20

    @property
    def assumptions(self) -> tuple[str, ...]:
        return several(self.where, "where")


def varying_names(fields: Fields) -> set[str]:
    """Return the names that are declared as fields of space and time."""
    names = {name for group in GROUPS for name in fields.names(group)}
    return set(map(plain_name, names - {*fields.names("constants"), *fields.names("functions")}))


def plain_name(written: str) -> str:
    """Return a name as the grammar reads it, so that ω is omega."""
    return ascii_name(written) or written


def _meaning(body: object) -> str:
    if isinstance(body, str | int | float):
        return " ".join(str(body).split())
    function = body.function if isinstance(body, Operator) else body
    summary = inspect.getdoc(function) if inspect.isroutine(function) else None
    if not summary:
        return "[computed by the package]"
    words = " ".join(summary.partition("\n\n")[0].split()).removeprefix("Return ").rstrip(".")
    return f"[{words}]"
