"""The expressions of a problem, as text in the one grammar or as SymPy."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.reading.definitions import names_in
from stokes_sym.reading.expressions import (
    COORDINATES,
    DERIVATIVES,
    FUNCTIONS,
    INFINITE,
    check_size,
    exact,
    to_expression,
)
from stokes_sym.reading.syntax import Node, parse, parse_relation
from stokes_sym.reading.tokens import Source
from stokes_sym.solver.problem import AXES, Z, harmonic, mean

# An entry of a problem: text with its place, or SymPy.
Entry: TypeAlias = Source | sp.Basic

_OPERATORS = {
    "mean": "mean(f), or mean(f, x) along x, y or t",
    "harmonic": "harmonic(f, theta)",
    "laplacian": "laplacian(f)",
}
RESERVED = frozenset({*COORDINATES, *FUNCTIONS, *DERIVATIVES, *_OPERATORS, *INFINITE, "pi"})
_EQUALS = re.compile(r"(?<![<>=])==?(?!=)")
_LEVEL = re.compile(r"\s*z\s*(==?|->|→)")


class Spelling:
    """Reads entries with the names that are defined so far.

    A user's own SymPy symbols are replaced by real ones, and `outward` leads back to them.
    """

    def __init__(self) -> None:
        self.names: dict[str, sp.Expr] = {}
        self.outward: dict[sp.Symbol, sp.Symbol] = {}
        self.used: set[str] = set()
        self.constants: dict[str, str] = {}  # a derivative of each, which is zero
        self._theirs: dict[str, sp.Symbol] = {}

    def admit(self, entry: sp.Basic) -> None:
        """Take note of a user's symbols, so that text means the same ones."""
        for symbol in sorted(entry.free_symbols, key=str):
            if symbol.is_real is False or symbol.is_Dummy:
                raise InputError(f"{symbol} is not a real, named symbol; every parameter must be")
            if self._theirs.setdefault(symbol.name, symbol) != symbol:
                raise InputError(
                    f"two different symbols are both named {symbol.name} (their assumptions "
                    "differ); make it once and use that one everywhere"
                )

    def symbol(self, name: str) -> sp.Symbol:
        """Return the symbol that stands for a parameter or coordinate inside the solver."""
        theirs = self._theirs.get(name)
        ours = sp.Symbol(name, real=True)
        if theirs is not None and theirs.is_real and name not in COORDINATES:
            return theirs
        if theirs is not None and theirs != ours:
            self.outward[ours] = theirs
        return ours

    def uses(self, entry: Entry) -> Iterator[str]:
        if isinstance(entry, Source):
            return names_in(parse(entry))
        return (symbol.name for symbol in entry.free_symbols)

    def expression(self, entry: Entry | Node) -> sp.Expr:
        if isinstance(entry, Source | Node):
            tree = parse(entry) if isinstance(entry, Source) else entry
            self.used.update(names := set(names_in(tree)))
            for node in tree.walk():
                if node.kind == "name" and node.text in (*_OPERATORS, *DERIVATIVES, *INFINITE):
                    raise node.error(f"{node.text} cannot stand here as a parameter; rename it")
            theirs = {name: self.symbol(name) for name in names & self._theirs.keys()}
            return to_expression(tree, theirs | self.names, self._call)
        expression = exact(entry, "an entry of the problem").doit()
        self.used.update(s.name for s in expression.free_symbols)
        rules = {s: self.names.get(s.name, self.symbol(s.name)) for s in expression.free_symbols}
        expression = expression.xreplace(rules).replace(
            lambda e: isinstance(e, AppliedUndef),
            lambda f: self._applied(f.name, list(f.args)) or f,
        )
        return expression.doit()

    def unknown(self, entry: Entry) -> sp.Expr:
        """Read u(x, z, t), or the bare name of a constant."""
        if isinstance(entry, Source):
            tree = parse(entry)
            name, arguments = tree.text, [child.text for child in tree.children]
            is_plain = tree.kind in ("name", "call") and all(not c.children for c in tree.children)
        else:
            name, arguments = getattr(entry, "name", ""), [str(a) for a in entry.args]
            is_plain = isinstance(entry, AppliedUndef | sp.Symbol)
        if not (is_plain and name.isidentifier() and set(arguments) <= set(COORDINATES)):
            raise error_at(entry, "write an unknown as u(x, z, t), or a constant by its name alone")
        if name in RESERVED or name in self.names:
            raise error_at(entry, f"the name {name} is taken; rename this unknown")
        axes = [self.symbol(argument) for argument in arguments]
        self.names[name] = (
            sp.Function(name, real=True)(*axes) if axes else sp.Symbol(name, real=True)
        )
        return self.names[name]

    def residual(self, entry: Entry) -> sp.Expr:
        """Read LEFT = RIGHT as their difference. In SymPy, an expression alone is equal to zero."""
        if not isinstance(entry, Source):
            return self.expression(entry.lhs - entry.rhs if isinstance(entry, sp.Eq) else entry)
        signs = list(_EQUALS.finditer(entry.text))
        if len(signs) != 1:
            position = signs[1].start() if signs else len(entry.text)
            raise entry.error(position, "an equation has one '=', as in dx(u) + dz(w) = 0")
        left = replace(entry, text=entry.text[: signs[0].start()])
        return self.expression(left) - self.expression(_after(entry, signs[0].end()))

    def level(self, entry: Entry) -> sp.Expr:
        """Read z = LEVEL. In SymPy the level may stand alone."""
        if not isinstance(entry, Source):
            is_equation = isinstance(entry, sp.Eq) and str(entry.lhs) == Z.name
            return self.expression(entry.rhs if is_equation else entry)
        if not (start := _LEVEL.match(entry.text)):
            raise entry.error(0, 'a boundary is a level of z, as in "z = -h" or "z = eta"')
        level = _after(entry, start.end())
        word = re.sub(r"\s", "", level.text).lower().replace("−", "-")
        if word.lstrip("+-") in INFINITE:
            return -sp.oo if word[0] == "-" else sp.oo
        return self.expression(level)

    def positive(self, entry: Entry) -> list[sp.Expr]:
        """Read A > B, or a chain of such, as the differences that are positive."""
        if isinstance(entry, Source):
            trees, signs = parse_relation(entry)
            sides = [self.expression(tree) for tree in trees]
        else:
            signs = [getattr(entry, "rel_op", "==")]
            sides = [self.expression(side) for side in entry.args]
        if not set(signs) <= {"<", "<=", ">", ">="}:
            raise error_at(entry, 'here given takes inequalities, as in "k1 > k2"; define the rest')
        pairs = zip(sides, sides[1:], signs, strict=False)
        return [a - b if ">" in sign else b - a for a, b, sign in pairs]

    def _call(self, node: Node, arguments: list[sp.Expr]) -> sp.Expr | None:
        if node.text in (*DERIVATIVES, "laplacian") and node.children:
            name = node.children[0].text
            if node.children[0].kind == "name" and name not in (*self.names, *RESERVED):
                self.constants.setdefault(name, node.text)
        if node.text in DERIVATIVES and len(arguments) == 2 and arguments[1] in range(1, 13):
            return arguments[0].diff(AXES[DERIVATIVES.index(node.text)], arguments[1])
        if node.text in (*FUNCTIONS, *DERIVATIVES):
            return None
        try:
            return self._applied(node.text, arguments)
        except InputError as error:
            raise node.error(str(error), type(error)) from None

    def _applied(self, name: str, arguments: list[Any]) -> sp.Expr | None:
        if name in _OPERATORS:
            along = name == "mean" and set(arguments[1:]) <= set(AXES) - {Z}
            if len(arguments) != 1 + (name == "harmonic") and not along:
                raise InputError(f"write {_OPERATORS[name]}")
            if name != "laplacian":
                return mean(*arguments) if name == "mean" else harmonic(*arguments)
            check_size(result := sp.Add(*(arguments[0].diff(axis, 2) for axis in AXES[:3])))
            return result
        if not isinstance(u := self.names.get(name), AppliedUndef) or u.name != name:
            return None
        if tuple(arguments) != u.args:
            raise InputError(
                f"the unknown is {u}, or just {name}. To multiply write {name}*(...), and put a "
                "condition at a level under [boundary]"
            )
        return u


def error_at(entry: Entry, message: str) -> InputError:
    return (
        entry.error(0, message) if isinstance(entry, Source) else InputError(f"{entry}: {message}")
    )


def _after(source: Source, start: int) -> Source:
    lines = source.text.count("\n", 0, start)
    column = start - source.text.rfind("\n", 0, start) if lines else source.column + start
    return Source(source.text[start:], source.origin, source.line + lines, column)
