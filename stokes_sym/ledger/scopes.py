"""What a name means at a place in a statement, and what the text of a definition does with one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import sympy as sp

from stokes_sym.identities.definitions import Definition
from stokes_sym.reading.expressions import DERIVATIVES
from stokes_sym.reading.syntax import Node

CALCULUS = {
    "diff": "diff(f, x) or diff(f, x, n)",
    "taylor": "taylor(f, x, n)",
    "subs": "subs(f, x, value)",
    "limit": "limit(f, x, value)",
    "integral": "integral(f, x, from, to)",
}


@dataclass(frozen=True, eq=False)
class Argument:
    """An argument as it was written. It is built where it is used, so that lap(phi) sees x in phi.

    `kept` has the variables that keep the meaning that they had at the call, or None for no other
    meaning than the ledger's.
    """

    node: Node
    scope: "Scope"
    kept: Mapping[str, sp.Symbol | None] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The bare name that was handed down from call to call, if it was one."""
        if self.node.kind != "name":
            return ""
        outer = self.scope.arguments.get(self.node.text)
        return (
            self.node.text if outer is None else outer.name if isinstance(outer, Argument) else ""
        )


@dataclass(frozen=True)
class Scope:
    """`arguments` are seen by one definition alone. `variables` are those of the derivatives and
    integrals that enclose this place, and are free of their values in every definition used here.
    """

    arguments: Mapping[str, Argument | sp.Expr] = field(default_factory=dict)
    variables: Mapping[str, sp.Symbol] = field(default_factory=dict)
    within: tuple[str, ...] = ()

    def binding(self, name: str, symbol: sp.Symbol, reaches_arguments: bool = True) -> "Scope":
        arguments = {key: value for key, value in self.arguments.items() if key != name}
        for key, value in () if reaches_arguments else arguments.items():
            if isinstance(value, Argument):
                kept = {name: self.variables.get(name), **value.kept}
                arguments[key] = replace(value, kept=kept)
        return Scope(arguments, {**self.variables, name: symbol}, self.within)

    def of(self, argument: Argument) -> "Scope":
        """Return the scope in which to build an argument that is used here."""
        variables = {**self.variables, **argument.kept}
        return replace(
            argument.scope, variables={n: v for n, v in variables.items() if v is not None}
        )


class Clash(NamedTuple):
    """An argument holds a name that its definition uses as a variable of its own."""

    definition: str
    name: str
    value: sp.Expr
    variable: sp.Symbol
    has_value: bool
    is_outer_variable: bool


class Texts:
    """Questions that the text of the definitions answers, before anything is built."""

    def __init__(self, definitions: Mapping[str, Definition]) -> None:
        self.definitions = definitions

    def variable(self, node: Node) -> str | None:
        """Return the variable, if this is a derivative, an integral or the like."""
        if node.kind != "call" or node.text in self.definitions:
            return None
        if node.text in DERIVATIVES:
            return node.text[1]
        return node.children[1].text if node.text in CALCULUS and node.children[1:] else None

    def _body(self, node: Node, seen: set[str]) -> Definition | None:
        entry = self.definitions.get(node.text) if node.kind in ("name", "call") else None
        if entry is None or not isinstance(entry.body, str) or entry.name in seen:
            return None
        seen.add(entry.name)
        return entry

    def varies(self, name: str, tree: Node, seen: set[str] | None = None) -> bool:
        """Whether the tree differentiates by a name, or hands it to a definition that has it as
        the variable of any operation.
        """
        called, seen = seen is not None, seen or set()
        for node in tree.walk():
            if self.variable(node) == name and (called or node.text in ("diff", *DERIVATIVES)):
                return True
            if node.kind == "call" and (called or self.mentions(name, node)):
                if name in self._handed(node).values():
                    return True
                entry = self._body(node, seen)
                if entry and name not in entry.parameters and self.varies(name, entry.tree, seen):
                    return True
        return False

    def _handed(self, call: Node) -> dict[int, str]:
        """Return the place and name of x in D(x^2, x), where D(f, v) is an operation in v on f."""
        entry = self._body(call, set())
        if entry is None or not entry.parameters[1:]:
            return {}
        return {
            place: child.text
            for place, (child, v) in enumerate(zip(call.children, entry.parameters, strict=False))
            if child.kind == "name"
            and any(
                self.variable(node) == v
                and any(n.text in {*entry.parameters} - {v} for n in node.children[0].walk())
                for node in entry.tree.walk()
            )
        }

    def mentions(self, name: str, tree: Node, hidden: tuple[str, ...] = ()) -> bool:
        """Whether a name stands in a tree as a quantity, directly or through definitions."""
        return name in self._quantities(tree, hidden, set())

    def _quantities(self, node: Node, hidden: tuple[str, ...], seen: set[str]) -> Iterator[str]:
        if node.kind == "name" and node.text in hidden:
            return
        if node.kind == "name":
            yield node.text
        if entry := self._body(node, seen):
            yield from self._quantities(entry.tree, entry.parameters, seen)
        variable = self.variable(node) if node.text in CALCULUS else None
        skipped = {1} if variable else self._handed(node).keys()
        for place, child in enumerate(node.children):
            if place not in skipped:
                bound = (variable,) if variable and not place and node.text != "diff" else ()
                yield from self._quantities(child, hidden + bound, seen)

    def infinity(self, node: Node, scope: Scope) -> sp.Expr | None:
        """Return inf or -inf, if that is all that a node stands for."""
        sign, seen = 1, set[str]()
        while True:
            if node.kind == "negative":
                sign, node = -sign, node.children[0]
            elif node.kind != "name" or node.text in (*scope.arguments, *scope.variables):
                return None
            elif node.text == "inf" and "inf" not in self.definitions:
                return sign * sp.oo
            elif entry := self._body(node, seen):
                node, scope = entry.tree, Scope(variables=scope.variables)
            else:
                return None
