"""Build the sides of an explicit statement in SymPy, resolving its names as they are met."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, lru_cache, reduce
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.definitions import Definition, read_definitions
from stokes_sym.identities.fields import ShapeError, several
from stokes_sym.ledger.methods import Explicit
from stokes_sym.ledger.statements import Operator
from stokes_sym.limits import MAX_NESTING, MAX_NODES
from stokes_sym.reading.expressions import check_size, to_expression
from stokes_sym.reading.syntax import Node

_CONSTANTS = {"pi": sp.pi, "inf": sp.oo, "i": sp.I}
_FUNCTIONS = {name: getattr(sp, name) for name in ("acos", "asin", "acosh", "atanh", "re", "im")}
_FUNCTIONS["lambertw"] = sp.LambertW
_USAGE = {
    "diff": "diff(f, x) or diff(f, x, n)",
    "taylor": "taylor(f, x, n)",
    "subs": "subs(f, x, value)",
    "integral": "integral(f, x, from, to)",
}
_MAX_DERIVATIVE = 12


class Computed(sp.Function):
    """A number that a Python function gives, once its arguments are numbers."""

    compute: Callable[..., float]
    is_number = False  # or SymPy would try to evaluate it


@cache
def _computed(function: Callable[..., float], name: str) -> Any:
    return type(name, (Computed,), {"compute": staticmethod(cache(function))})


@cache
def _once(function: Callable[[], object]) -> object:
    return function()


def _required(function: Callable[..., object]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.default is p.empty]


def components(value: sp.Expr) -> list[sp.Expr]:
    return list(value) if value.is_Matrix else [value]


class Builder:
    """Symbols are matched by name. Those in `free` stay symbols, even if they are bound."""

    def __init__(self, statement: Explicit, free: Iterable[str] = ()) -> None:
        self.definitions = read_definitions(statement.names)
        self.positive = " ".join(several(statement.positive, "positive")).split()
        self.values = {name: self.symbol(name) for name in free}
        self.open: list[str] = []
        self.steps = 0
        # What the package derives may be large; a ledger that is all text comes from a user.
        self.guarded = all(isinstance(b, str | int | float) for b in statement.names.values())

    def symbol(self, name: str) -> sp.Symbol:
        return sp.Symbol(name, **{"positive" if name in self.positive else "real": True})

    def pairs(self, left: Node, right: Node) -> list[tuple[sp.Expr, sp.Expr]]:
        """Return the two sides, component by component. A zero matches any vector."""
        a, b = components(self.build(left, {})), components(self.build(right, {}))
        a, b = a * len(b) if a == [0] else a, b * len(a) if b == [0] else b
        if len(a) != len(b):
            raise right.error(f"the sides have {len(a)} and {len(b)} components", ShapeError)
        return list(zip(a, b, strict=True))

    def build(self, node: Node, local: Mapping[str, sp.Expr]) -> sp.Expr:
        self.steps += 1
        if self.steps > MAX_NODES:
            raise node.error(f"this has over {MAX_NODES:,} parts when written out", LimitError)
        if node.kind == "number":
            return sp.Rational(*node.value.as_integer_ratio())
        if node.kind == "name":
            return local[node.text] if node.text in local else self.name(node.text)
        if node.kind == "call" and node.text in _USAGE and node.text not in self.definitions:
            value = self.calculus(node, local)
        else:
            value = self.combine(node, [self.build(child, local) for child in node.children])
        if self.guarded:
            for component in components(value):
                check_size(component)
        return value

    def name(self, name: str) -> sp.Expr:
        if name not in self.values:
            if name not in self.definitions:
                return _CONSTANTS.get(name, self.symbol(name))
            self.values[name] = self.expand(self.definitions[name], None, [])
        return self.values[name]

    def expand(self, entry: Definition, call: Node | None, values: list[sp.Expr]) -> sp.Expr:
        if entry.name in self.open or len(self.open) > MAX_NESTING // 4:
            chain = " -> ".join([*self.open, entry.name])
            raise InputError(f"the definitions {chain} are circular or too deep; flatten them")
        self.open.append(entry.name)
        value = self._body(entry, call, values)
        self.open.pop()
        return value

    def _body(self, entry: Definition, call: Node | None, values: list[sp.Expr]) -> sp.Expr:
        body = entry.body
        if isinstance(body, Operator):
            return self.adopt(body.function(*values), resolve=False)
        if callable(body) and not isinstance(body, sp.Basic):
            if values := values or [self.name(name) for name in _required(body)]:
                return _computed(body, entry.name)(*values)
            body = _once(body)
        if call is None and entry.parameters:
            raise InputError(f"{entry.name} needs arguments; write {entry.heading}")
        local = entry.arguments(call, values) if call else {}
        if isinstance(entry.body, str):
            return self.build(entry.tree, local)
        return self.adopt(body, local=local)

    def adopt(
        self, value: Any, *, resolve: bool = True, local: Mapping[str, sp.Expr] | None = None
    ) -> sp.Expr:
        """Return a Python value in SymPy, with each of its symbols replaced by its meaning here."""
        if getattr(value, "is_Matrix", False) or isinstance(value, list | tuple):
            return sp.ImmutableMatrix([self.adopt(v, resolve=resolve, local=local) for v in value])
        value = sp.sympify(value, strict=True)
        if value.is_Float and value.is_finite:
            return sp.Rational(repr(float(value)))
        meanings = {}
        for symbol in _symbols(value) if resolve else ():
            name = symbol.name
            if local and name in local:
                meanings[symbol] = local[name]
            else:
                bound = name in self.definitions and name not in self.open[-1:]
                meanings[symbol] = self.name(name) if bound else self.symbol(name)
        return _substitute(value, meanings)

    def combine(self, node: Node, parts: list[sp.Expr]) -> sp.Expr:
        vectors = [part for part in parts if part.is_Matrix]
        if node.kind == "call" and node.text in self.definitions:
            return self.expand(self.definitions[node.text], node, parts)
        if node.kind == "negative":
            return -parts[0]
        if node.kind == "component":
            if not vectors or node.text not in list("xyz")[: len(parts[0])]:
                raise node.error("only a vector has components, .x, .y and .z", ShapeError)
            return parts[0]["xyz".index(node.text)]
        if node.kind == "sum" and len({len(components(part)) for part in parts}) == 1:
            return reduce(lambda a, b: a + b, parts) if vectors else sp.Add(*parts)
        if node.kind == "product" and len(vectors) <= 1:
            scale = sp.Mul(*(part for part in parts if not part.is_Matrix))
            return vectors[0] * scale if vectors else scale
        if vectors:
            raise node.error("a vector cannot stand here; take its components", ShapeError)
        return sp.ImmutableMatrix(parts) if node.kind == "list" else _scalar(node, parts)

    def calculus(self, node: Node, local: Mapping[str, sp.Expr]) -> sp.Expr:
        """diff, taylor, subs and integral, within which the variable is free of its binding."""
        name, usage = node.text, f"write {_USAGE[node.text]}"
        counts = {"diff": (2, 3), "integral": (4,)}.get(name, (3,))
        if len(node.children) not in counts or node.children[1].kind != "name":
            raise node.error(usage)
        body, variable, *others = node.children
        x, rest = self.symbol(variable.text), [self.build(other, local) for other in others]
        if any(value.is_Matrix for value in rest):
            raise node.error(usage)
        f = self._with_free(x, body, local)
        if name == "subs":
            return _substitute(f, {x: rest[0]})
        if name == "integral":
            integrals = [sp.Integral(component, (x, *rest)) for component in components(f)]
            return sp.ImmutableMatrix(integrals) if f.is_Matrix else integrals[0]
        n = rest[0] if rest else sp.S.One
        if not (n.is_Integer and 0 <= n <= _MAX_DERIVATIVE):
            raise node.error(f"{usage} with a whole n up to {_MAX_DERIVATIVE}")
        for _ in range(n):
            f = f.diff(x)
            for component in components(f) if self.guarded else ():
                check_size(component)
        if name == "taylor":
            return _substitute(f, {x: sp.S.Zero}) / sp.factorial(n)
        here = local[x.name] if x.name in local else self.name(x.name)
        return _substitute(f, {x: here})

    def _with_free(self, x: sp.Symbol, body: Node, local: Mapping[str, sp.Expr]) -> sp.Expr:
        if x.name in local or self.values.get(x.name) == x or x.name not in self.definitions:
            return self.build(body, {**local, x.name: x})
        outer = self.values
        self.values = {name: v for name, v in outer.items() if v == self.symbol(name)} | {x.name: x}
        value = self.build(body, local)
        self.values = outer
        return value


def _substitute(value: sp.Expr, meanings: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    changes = frozenset((old, new) for old, new in meanings.items() if old != new)
    return _substituted(value, changes) if changes else value


# A paper's claims put the same values into the same derived formulas many times.
@lru_cache(maxsize=4096)
def _symbols(value: sp.Expr) -> frozenset[sp.Symbol]:
    return frozenset(value.free_symbols)


@lru_cache(maxsize=4096)
def _substituted(value: sp.Expr, changes: frozenset[tuple[sp.Symbol, sp.Expr]]) -> sp.Expr:
    meanings = dict(changes)
    # xreplace would also replace the variable of a derivative or an integral.
    if value.has(sp.Derivative, sp.Integral) and not all(v.is_Symbol for v in meanings.values()):
        return value.subs(meanings, simultaneous=True)
    return value.xreplace(meanings)


def _scalar(node: Node, parts: list[sp.Expr]) -> sp.Expr:
    """A power, an inverse or a function, under the guards of the common reader."""
    if node.kind == "call" and node.text in ("min", "max"):
        return (sp.Min if node.text == "min" else sp.Max)(*parts, evaluate=False)
    if node.kind == "call" and node.text in _FUNCTIONS and len(parts) == 1:
        return _FUNCTIONS[node.text](parts[0])
    if node.kind == "inverse" and parts[0] != 0:
        return 1 / parts[0]
    if node.kind == "power" and parts[0].has(sp.I) and parts[1] in range(-4, 5):
        return parts[0] ** parts[1]
    names = [part.name if part.is_Symbol else f"#{i}" for i, part in enumerate(parts)]
    leaves = tuple(Node("name", node.source, node.position, name) for name in names)
    return to_expression(replace(node, children=leaves), dict(zip(names, parts, strict=True)))
