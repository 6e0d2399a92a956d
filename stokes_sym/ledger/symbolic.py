"""Build the sides of an explicit statement in SymPy.

A value goes in only after the derivatives, integrals and limits that concern its name are taken.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.definitions import Definition, read_definitions
from stokes_sym.identities.fields import ShapeError
from stokes_sym.ledger import calculus, python_names
from stokes_sym.ledger.convergence import check_converges, lost_integrals
from stokes_sym.ledger.operations import check_operation, combine, components
from stokes_sym.ledger.scopes import CALCULUS, Argument, Clash, Scope, Texts
from stokes_sym.ledger.statements import Explicit, Operator, UndecidedError, varying_names
from stokes_sym.ledger.subexpressions import substitute, symbols_of, with_named_derivatives
from stokes_sym.ledger.substitution import INFINITE, limit, may_jump, value_at
from stokes_sym.limits import MAX_NESTING, MAX_NODES
from stokes_sym.reading.expressions import COORDINATES, DERIVATIVES, check_size
from stokes_sym.reading.syntax import Node

_CONSTANTS = {"pi": sp.pi, "inf": sp.oo, "i": sp.I}


class Builder:
    """Symbols are matched by name. The `free` names stay symbols, even if they are defined.

    With `captures`, a definition's own variable reaches into its arguments: see `readings`.
    """

    def __init__(
        self, statement: Explicit, free: Collection[str], positive: Collection[str], captures: bool
    ) -> None:
        self.definitions = {
            n: d for n, d in read_definitions(statement.names).items() if n not in free
        }
        self.texts, self.free, self.positive = Texts(self.definitions), free, positive
        self.fields, self.captures = varying_names(statement.declared), captures
        self.guarded = statement.is_all_text
        self.clashes: list[Clash] = []
        self.symbols: set[str] = set()
        self._known: dict[object, sp.Expr] = {}
        self._statement, self._steps, self._has_integrals = statement, 0, False

    def symbol(self, name: str, values: Sequence[sp.Expr] = (), own: bool = False) -> sp.Symbol:
        """Return the symbol of a name, assuming no more than is true of the values it will take."""
        positive = name in self.positive and all(v.is_extended_nonnegative for v in values)
        kind = "positive" if positive or list(values) == [sp.oo] else "real"
        if self.guarded and any(value.has(sp.I) for value in values):
            kind = "complex"
        return sp.Symbol(f"{name} {self._steps}" if own else name, **{kind: True})

    def pairs(self, left: Node, right: Node) -> list[tuple[sp.Expr, sp.Expr]]:
        """Return the two sides, component by component. A zero matches any vector."""
        a, b = components(self._side(left)), components(self._side(right))
        a, b = a * len(b) if a == [0] else a, b * len(a) if b == [0] else b
        if len(a) != len(b):
            raise right.error(f"the sides have {len(a)} and {len(b)} components", ShapeError)
        return list(zip(a, b, strict=True))

    def _side(self, node: Node) -> sp.Expr:
        """A name that is defined as infinite tends to infinity once the rest is built."""
        points, scope = {}, Scope()
        for name in self.definitions if self.guarded else ():
            entry = self.definitions[name]
            if isinstance(entry.body, str) and "inf" in entry.body and not entry.parameters:
                point = self.texts.infinity(entry.tree, Scope())
                if point is not None and self.texts.infinity(node, Scope()) is None:
                    scope = scope.binding(name, self.symbol(name, [point]))
                    points[scope.variables[name]] = point
        return calculus.at_infinity(self.build(node, scope), points)

    def build(self, node: Node, scope: Scope) -> sp.Expr:
        self._steps += 1
        if self._steps > MAX_NODES:
            raise node.error(f"this has over {MAX_NODES:,} parts when written out", LimitError)
        if node.kind == "number":
            return sp.Rational(*node.value.as_integer_ratio())
        if node.kind == "name":
            return self._name(node.text, scope)
        if (
            node.kind == "call"
            and node.text in scope.arguments
            and node.text not in self.definitions
        ):
            raise node.error(f"the parameter {node.text} is no function; write * to multiply")
        if node.kind == "call" and node.text in self.definitions:
            value = self._expand(self.definitions[node.text], node, scope)
        elif node.kind == "call" and node.text in (*CALCULUS, *DERIVATIVES):
            value = self._calculus(node, scope)
        elif node.kind == "call" and node.text.endswith("'"):
            value = self._primed(node, scope)
        else:
            parts = [self.build(child, scope) for child in node.children]
            value = combine(node, parts, self.guarded)
            if self.guarded:
                check_operation(node, parts, value)
                self._check_kept(parts, value)
        for component in components(value) if self.guarded else ():
            check_size(component)
        return value

    def _check_kept(self, parts: Sequence[sp.Expr], value: sp.Expr) -> sp.Expr:
        """Return the value. An integral that it has lost is never evaluated, yet must converge."""
        for integral in (
            sorted(lost_integrals(parts, value), key=str) if self._has_integrals else ()
        ):
            check_converges(integral, self._statement)
        return value

    def _name(self, name: str, scope: Scope) -> sp.Expr:
        argument = scope.arguments.get(name)
        if isinstance(argument, Argument):
            inner = scope.of(argument)
            return self._once(argument, inner, lambda: self.build(argument.node, inner))
        if argument is not None or name in scope.variables:
            return scope.variables[name] if argument is None else argument
        if name in self.definitions:
            return self._once(
                name, scope, lambda: self._expand(self.definitions[name], None, scope)
            )
        if name in _CONSTANTS and name not in self.free:
            return _CONSTANTS[name]
        self.symbols.add(name)
        return self.symbol(name)

    def _once(self, what: object, scope: Scope, build: Callable[[], sp.Expr]) -> sp.Expr:
        special = (*self.definitions, *_CONSTANTS)
        variables = scope.variables.items()
        key = what, frozenset((n, v) for n, v in variables if n in special or v != self.symbol(n))
        if key not in self._known:
            self._known[key] = build()
        return self._known[key]

    def _expand(self, entry: Definition, call: Node | None, scope: Scope) -> sp.Expr:
        if entry.name in scope.within or len(scope.within) > MAX_NESTING // 4:
            chain = " -> ".join([*scope.within, entry.name])
            raise InputError(f"the definitions {chain} are circular or too deep; flatten them")
        inner = Scope({}, scope.variables, (*scope.within, entry.name))
        body, nodes = entry.body, call.children if call else ()
        if isinstance(body, Operator):
            return self._adopt(body.function(*(self.build(node, scope) for node in nodes)), None)
        if callable(body) and not isinstance(body, sp.Basic):
            values = [self.build(node, scope) for node in nodes]
            if values := values or [
                self._name(name, inner) for name in python_names.required(body)
            ]:
                return python_names.computed(body, entry.name)(*values)
            body = python_names.called(body)
        if call is None and entry.parameters:
            raise InputError(f"{entry.name} needs arguments; write {entry.heading}")
        if len(set(entry.parameters)) < len(entry.parameters):
            raise InputError(f"{entry.heading} has a parameter twice; rename one")
        given = entry.arguments(call, [Argument(node, scope) for node in nodes]) if call else {}
        if not isinstance(entry.body, str):
            return self._adopt(body, replace(inner, arguments=given))
        return self._apply(entry.tree, replace(inner, arguments=given), scope)

    def _apply(self, body: Node, inner: Scope, caller: Scope) -> sp.Expr:
        """Build a definition. A parameter that it differentiates by is given its value last."""
        arguments, infinite, late = dict(inner.arguments), {}, {}
        for name, argument in inner.arguments.items():
            assert isinstance(argument, Argument)
            if self.texts.varies(name, body) and not self._passed_variable(name, body, inner):
                late[name] = self.build(argument.node, caller)
            elif self.guarded and (point := self.texts.infinity(argument.node, caller)) is not None:
                arguments[name] = self.symbol(name, [point], own=True)
                infinite[arguments[name]] = point
        scope, points = replace(inner, arguments=arguments), {}
        for name, point in late.items():
            if not point.is_Matrix:
                scope = self._bind(name, [point], body, scope, own=True)
                points[scope.variables[name]] = point
        value = self.build(body, scope)
        for x, point in points.items():
            if point in INFINITE:
                infinite[x] = point
            else:
                value = value_at(value, x, point, self.guarded)
        return calculus.at_infinity(value, infinite)

    def _passed(self, name: str, body: Node, scope: Scope) -> list[str]:
        """Return the parameters, other than this name, that a part of a definition uses."""
        used = {node.text for node in body.walk() if node.kind == "name"}
        return [key for key in scope.arguments if key in used and key != name]

    def _holding(self, name: str, keys: list[str], scope: Scope) -> list[tuple[sp.Expr, sp.Symbol]]:
        """Return the values of those parameters that depend on a name, each with its symbol."""
        x = self.symbol(name)
        probe = replace(scope, variables={**scope.variables, name: x})
        return [(value, x) for key in keys if (value := self._name(key, probe)).has(x)]

    def _passed_variable(self, name: str, body: Node, scope: Scope) -> str | None:
        """Return x for the parameter v of D(f, v) = diff(f, v), if the call is D(x^2, x)."""
        argument, others = scope.arguments.get(name), self._passed(name, body, scope)
        if not (isinstance(argument, Argument) and others):
            return None
        given = argument.name
        if given == name or not given or not self._holding(given, others, scope):
            return None
        if self.texts.mentions(name, body, tuple(others)):  # so the parameter stands for a value
            return None
        if given in scope.arguments or self._holding(name, others, scope):
            raise UndecidedError(
                f"in {scope.within[-1]} the variable may be {given}, or else {name} at that "
                "value; rename its parameters, or write the operation out"
            )
        return given

    def _bind(
        self, name: str, values: Sequence[sp.Expr], body: Node, scope: Scope, own: bool = False
    ) -> Scope:
        """Return the scope of a body in which this name is a variable that will take the values."""
        passed, clashes = self._passed(name, body, scope), []
        hidden = tuple(key for key in scope.arguments if key != name)
        if passed and self.texts.mentions(name, body, hidden):
            facts = name in (*self.definitions, *self.free), name in scope.variables
            clashes = [
                Clash(scope.within[-1], name, value, x, *facts)
                for value, x in self._holding(name, passed, scope)
            ]
        self.clashes += clashes
        apart = bool(clashes) and not self.captures
        return scope.binding(
            name, self.symbol(name, values, apart or (own and self.guarded)), not apart
        )

    def _calculus(self, node: Node, scope: Scope) -> sp.Expr:
        operation, body, name, nodes = calculus.read(node)
        rest = [self.build(other, scope) for other in nodes]
        if any(value.is_Matrix for value in rest):
            raise node.error(f"write {CALCULUS[operation]}")
        name = self._passed_variable(name, body, scope) or name
        if operation == "diff":
            return self._derivative(name, calculus.count(node, rest), body, scope)
        inner = self._bind(name, [sp.S.Zero] if operation == "taylor" else rest, body, scope)
        f, x = self.build(body, inner), inner.variables[name]
        self._check_fields(f, name)
        if operation == "taylor":
            n = calculus.count(node, rest)
            return self._check_kept([f], calculus.coefficient(f, x, n, self.guarded))
        if operation == "integral":
            self._has_integrals = self.guarded
            return calculus.integral(f, x, *rest)
        if operation == "limit" and (f.has(sp.Integral) or may_jump(f, x, rest[0])):
            return limit(f, x, rest[0])
        value = value_at(f, x, rest[0], self.guarded)
        return value if value.has(sp.Integral) else self._check_kept([f], value)

    def _derivative(self, name: str, n: int, body: Node, scope: Scope) -> sp.Expr:
        here = self._name(name, scope)
        if here.is_Matrix:
            raise body.error(f"{name} is a vector; differentiate by a scalar", ShapeError)
        is_free = name not in scope.arguments and (
            name in scope.variables or here == self.symbol(name)
        )
        x = here if is_free else self.symbol(name, [here], own=self.guarded)
        f = self.build(body, scope.binding(name, x))
        self._check_fields(f, name)
        return self._differentiated(f, x, n, here)

    def _primed(self, node: Node, scope: Scope) -> sp.Expr:
        """F'(a) is the derivative of F, at a."""
        here, name = self.build(node.children[0], scope), node.text.rstrip("'")
        if node.children[1:] or here.is_Matrix:
            raise node.error("a prime is for a function of one scalar; use diff")
        x = self.symbol("argument", [here], own=True)
        call = replace(
            node, text=name, children=(Node("name", node.source, node.position, x.name),)
        )
        f = self.build(call, replace(scope, arguments={**scope.arguments, x.name: x}))
        n = calculus.count(node, [sp.Integer(len(node.text) - len(name))])
        return self._differentiated(f, x, n, here)

    def _differentiated(self, f: sp.Expr, x: sp.Symbol, n: int, here: sp.Expr) -> sp.Expr:
        value = value_at(calculus.derivative(f, x, n, self.guarded), x, here, self.guarded)
        if self._has_integrals:
            self._check_kept([substitute(i, {x: here}) for i in f.atoms(sp.Integral)], value)
        return value

    def _check_fields(self, f: sp.Expr, name: str) -> None:
        if self.fields and name in COORDINATES:
            for symbol in sorted(s.name for s in f.free_symbols if s.name in self.fields):
                raise UndecidedError(
                    f"{symbol} is declared as a field, but this method would take it as constant "
                    f"in {name}; write {symbol}(x, y, z, t), or use the method identity"
                )

    def _adopt(self, value: Any, scope: Scope | None) -> sp.Expr:
        """Return a Python value in SymPy, with each of its symbols given its meaning in a scope."""
        if getattr(value, "is_Matrix", False) or isinstance(value, list | tuple):
            return sp.ImmutableMatrix([self._adopt(part, scope) for part in value])
        value = sp.sympify(value, strict=True)
        if value.is_Float and value.is_finite:
            return sp.Rational(repr(float(value)))
        value = with_named_derivatives(value)
        if scope is None:
            return value
        bound = {*scope.arguments, *scope.variables, *self.definitions.keys() - scope.within[-1:]}
        meanings = {
            symbol: self._name(symbol.name, scope)
            if symbol.name in bound
            else self.symbol(symbol.name)
            for symbol in symbols_of(value)
        }
        return substitute(value, meanings)
