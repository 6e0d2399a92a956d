"""Evaluate a parsed claim on any kind of scalar, checking shapes on the way."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from flint import fmpq

from stokes_sym.errors import InputError, LimitError, unknown
from stokes_sym.identities import calculus
from stokes_sym.identities.calculus import (
    FUNCTIONS,
    SCALAR,
    TENSOR,
    VECTOR,
    Signatures,
    Value,
    component_labels,
    component_names,
)
from stokes_sym.identities.definitions import Definition
from stokes_sym.identities.fields import ShapeError
from stokes_sym.identities.jets import AXES
from stokes_sym.identities.scalars import OutOfReachError, PowerSeries, Scalar, derivative_name
from stokes_sym.identities.sizes import MAX_BITS, MAX_DERIVATIVES
from stokes_sym.limits import MAX_EXPONENT, MAX_NESTING, MAX_NODES
from stokes_sym.reading.syntax import Node

_INFINITE = ("inf", "infinity", "oo")
_MOST_ARGUMENTS = 9
_HINTS = {"e": ". An exponential is exp(...)", "I": ". The unit tensor is identity"}


class Evaluator:
    """`leaf` gives the scalar of "1", a coordinate or a component such as "u.x".

    `unspecified` has each declared function's number of arguments, which is 0 until it is first
    called. With `series`, every scalar is a power series in eps.
    """

    def __init__(
        self,
        kinds: Mapping[str, str],
        definitions: Mapping[str, Definition],
        unspecified: dict[str, int],
        leaf: Callable[[str], Any],
        series: bool = False,
    ) -> None:
        self.kinds, self.definitions, self.leaf = kinds, definitions, leaf
        self.unspecified, self.series = unspecified, series
        self.functions = FUNCTIONS | ({"deps": calculus.DEPS} if series else {})
        self.one = self.scalar("1")
        self.values = {"eps": Value(SCALAR, (self.scalar("1", power=1),))} if series else {}
        self.open: list[str] = []
        self.steps = 0

    def scalar(self, name: str, power: int = 0) -> Scalar:
        leaf: Scalar = self.leaf(name)
        if self.series:
            return PowerSeries(leaf.scale(fmpq(0)), lambda _: leaf, power, power)
        return leaf

    def sides(self, left: Node, right: Node) -> tuple[Value, Value]:
        a, b = self.alike(self.value(left, {}), self.value(right, {}))
        if a.kind != b.kind:
            message = f"the left side is a {a.kind} and the right side a {b.kind}"
            raise _start(right).error(message + _advice(a, b), ShapeError)
        return a, b

    def alike(self, a: Value, b: Value) -> tuple[Value, Value]:
        """Give a plain 0 the shape of the other value."""
        if a.number == 0:
            return b.each(lambda _: a.parts[0]), b
        return a, a.each(lambda _: b.parts[0]) if b.number == 0 else b

    def value(self, node: Node, local: Mapping[str, Value]) -> Value:
        self.steps += 1
        if self.steps > MAX_NODES:
            raise node.error(f"this has over {MAX_NODES:,} parts when written out", LimitError)
        if node.kind == "number":
            return self.number(fmpq(*node.value.as_integer_ratio()))
        if node.kind == "name":
            return local[node.text] if node.text in local else self.named(node)
        if node.kind == "call" and node.text not in self.definitions:
            if node.text not in self.functions or node.text in self.unspecified:
                return self.unspecified_call(node, local)
            if node.text == "depth_integral" and self.bottomless(node, local):
                f, _, top = node.children
                zero = replace(node, kind="number", text="0", children=())
                both = replace(node, children=(f,)), replace(node, children=(f, zero, top))
                return self.add(node, *(self.value(part, local) for part in both))
        if node.kind == "inverse" and node.children[0].kind == "power":
            base, n = node.children[0].children  # so that 1/f and 1/f^2 share a denominator
            node = replace(
                node, kind="power", children=(base, replace(n, kind="negative", children=(n,)))
            )
        parts = self.even_power(node, local) or [self.value(c, local) for c in node.children]
        if node.kind == "call" and node.text in self.definitions:
            return self.defined(node, parts)
        try:
            return self.combine(node, parts)
        except (ShapeError, OutOfReachError):
            raise
        except InputError as error:
            raise node.error(str(error), type(error)) from None

    def even_power(self, node: Node, local: Mapping[str, Value]) -> list[Value]:
        """Return |u|^2 and n for |u|^(2*n), which takes no root and so is smooth at u = 0."""
        if node.kind != "power" or (base := node.children[0]).kind != "call":
            return []
        redefined = base.text in {*self.definitions, *self.unspecified}
        if redefined or self.functions.get(base.text) is not FUNCTIONS["abs"]:
            return []
        n = self.value(node.children[1], local).number
        if n is None or (n / 2).q != 1:
            return []
        arguments = [self.value(child, local) for child in base.children]
        return [_call(base, calculus.SQUARED_LENGTH, arguments), self.number(n / 2)]

    def bottomless(self, call: Node, local: Mapping[str, Value]) -> bool:
        """Whether an integral's lower limit is -inf."""
        if len(call.children) != 3 or call.children[1].kind != "negative":
            return False
        (end,) = call.children[1].children
        taken = {*self.kinds, *self.definitions, *local}
        return end.kind == "name" and end.text in _INFINITE and end.text not in taken

    def unspecified_call(self, node: Node, local: Mapping[str, Value]) -> Value:
        """Return F(f), F'(f) or F_12(f, g), which is a derivative by arguments 1 and 2."""
        name, count = node.text.rstrip("'"), len(node.children)
        indices = "1" * node.text.count("'")
        if name not in self.unspecified and (match := re.fullmatch("(.+)_([1-9]+)", node.text)):
            name, indices = match.groups()
        if name not in self.unspecified:
            if name in self.kinds:
                raise node.error(
                    f"{name} is a field; write it without arguments, or add *. A function of a "
                    "field has its own name, as in p == P(rho) with --function P"
                )
            known = unknown("function", node.text, [*self.functions, *self.unspecified])
            raise node.error(f"{known} Or declare it, with --function {name[:40]}")
        self.unspecified[name] = self.unspecified[name] or min(count, _MOST_ARGUMENTS)
        if count != self.unspecified[name]:
            raise node.error(f"give {name} the same number of arguments, up to 9, everywhere")
        if ("'" in node.text and count > 1) or int(max(indices, default=0)) > count:
            raise node.error(f"write the derivative by argument n, from 1 to {count}, as {name}_n")
        if len(indices) > MAX_DERIVATIVES:
            raise node.error(f"this is over {MAX_DERIVATIVES} derivatives; use fewer", LimitError)
        values = [self.value(child, local) for child in node.children]
        if any(value.kind != SCALAR for value in values):
            raise node.error(f"{name} takes scalars; use dot, abs or a component", ShapeError)
        for index in indices:
            name = derivative_name(name, int(index) - 1, count)
        first, *others = (value.parts[0] for value in values)
        return Value(SCALAR, (first.apply(name, *others),))

    def number(self, number: fmpq) -> Value:
        if number.height_bits() > MAX_BITS // 2:
            raise LimitError("a number is too large; rescale the claim")
        return Value(SCALAR, (self.one.scale(number),), number)

    def named(self, node: Node) -> Value:
        name = node.text
        if name not in self.values:
            if name in self.definitions:
                self.values[name] = self.defined(node, [])
            elif name in self.kinds:
                parts = (self.scalar(part) for part in component_names(name, self.kinds[name]))
                self.values[name] = Value(self.kinds[name], tuple(parts))
            elif name == "identity":
                parts = (self.one.scale(fmpq(int(i % 4 == 0))) for i in range(9))
                self.values[name] = Value(TENSOR, tuple(parts))
            elif name in self.unspecified or (name in self.functions and len(name) > 1):
                raise node.error(f"{name} is a function; write {name}(...)")
            else:
                raise node.error(
                    f"{unknown('name', name, [*self.kinds, *self.definitions])} Or declare it "
                    f"as a vector, scalar, tensor, form or constant, as with --vector {name[:40]}"
                    + _HINTS.get(name, "")
                )
        return self.values[name]

    def defined(self, node: Node, arguments: list[Value]) -> Value:
        entry = self.definitions[node.text]
        local = entry.arguments(node, arguments)
        if not isinstance(entry.body, str):
            result: Value = entry.body(*arguments)
            return result
        if entry.name in self.open or len(self.open) > MAX_NESTING:
            raise node.error(f"the definition of {entry.name} is circular or too deep; flatten it")
        self.open.append(entry.name)
        result = self.value(entry.tree, local)
        self.open.pop()
        return result

    def combine(self, node: Node, values: list[Value]) -> Value:
        numbers = [value.number for value in values if value.number is not None]
        exponent = values[1].number if node.kind == "power" else fmpq(-1)
        whole = exponent is not None and exponent.q == 1
        if len(numbers) == len(values) and node.kind in _ARITHMETIC and whole:
            return self.number(_ARITHMETIC[node.kind](node, *numbers))
        first = values[0]
        match node.kind:
            case "call":
                return _call(node, self.functions[node.text], values)
            case "negative":
                return first.each(lambda part: part.scale(fmpq(-1)))
            case "sum" | "product":
                for child, value in zip(node.children[1:], values[1:], strict=True):
                    first = (self.add if node.kind == "sum" else _multiply)(child, first, value)
                return first
            case "component":
                return _component(node, first)
            case "list":
                return self.listed(node, values)
        if first.kind != SCALAR:
            what = "divide by" if node.kind == "inverse" else "take a power of"
            message = f"cannot {what} a {first.kind}; use dot, abs, transpose or a component"
            raise node.error(message, ShapeError)
        base = first.parts[0]
        if whole:
            n = _exponent(exponent)
            factors = [base.inverse() if n < 0 else base] * abs(n)
            return Value(SCALAR, (reduce(lambda a, b: a * b, factors, self.one),))
        if values[1].kind != SCALAR:
            raise node.error(f"an exponent cannot be a {values[1].kind}", ShapeError)
        if not base and exponent is not None and exponent > 0:
            return first
        return Value(SCALAR, ((base.apply("log") * values[1].parts[0]).apply("exp"),))

    def listed(self, node: Node, values: list[Value]) -> Value:
        kinds = {value.kind for value in values}
        if len(values) != 3 or kinds not in ({SCALAR}, {VECTOR}):
            message = "a vector is three scalars, as in [0, 0, 1], and a tensor is three such rows"
            raise node.error(message, ShapeError)
        return Value(VECTOR if SCALAR in kinds else TENSOR, sum((v.parts for v in values), ()))

    def add(self, node: Node, a: Value, b: Value) -> Value:
        a, b = self.alike(a, b)
        if a.kind != b.kind:
            raise _start(node).error(
                f"cannot add a {b.kind} to a {a.kind}{_advice(a, b)}", ShapeError
            )
        return _call(node, calculus.SUM, [a, b])


def _component(node: Node, value: Value) -> Value:
    labels = component_labels(value.kind)
    if value.parts[1:] and node.text in labels:
        return Value(SCALAR, (value.parts[labels.index(node.text)],))
    if value.kind == TENSOR and node.text in component_labels(VECTOR):
        row = 3 * AXES.index(node.text)
        return Value(VECTOR, value.parts[row : row + 3])
    raise node.error(
        f"a {value.kind} has no component {node.text}; a vector has .x, .y and .z, and a tensor "
        ".xx, .xy and so on",
        ShapeError,
    )


def _start(node: Node) -> Node:
    return min(node.walk(), key=lambda part: part.position)


def _advice(a: Value, b: Value) -> str:
    if {a.kind, b.kind} == {VECTOR, "1-form"}:
        return "; form(v) is the 1-form v·dx"
    return "; check the declarations, and for a missing div, grad, dot or component"


def _multiply(node: Node, a: Value, b: Value) -> Value:
    for number, value in ((a.number, b), (b.number, a)):
        if number is not None:
            return value.each(lambda part, number=number: part.scale(number))  # type: ignore[misc]
    if (a.kind, b.kind) not in calculus.PRODUCT:
        message = f"cannot multiply a {a.kind} by a {b.kind}; use dot, cross, outer or wedge"
        raise _start(node).error(message, ShapeError)
    return _call(node, calculus.PRODUCT, [a, b])


def _call(node: Node, signatures: Signatures, values: list[Value]) -> Value:
    kinds = tuple(value.kind for value in values)
    if kinds not in signatures and any(value.number == 0 for value in values):
        zeros = [Value(VECTOR, v.parts * 3) if v.number == 0 else v for v in values]
        if tuple(value.kind for value in zeros) in signatures:
            return _call(node, signatures, zeros)
    if kinds not in signatures:
        usage = " or ".join(f"{node.text}({', '.join(allowed)})" for allowed in signatures)
        raise node.error(
            f"{node.text}({', '.join(kinds)}) has no meaning; write {usage}", ShapeError
        )
    kind, rule = signatures[kinds]
    return Value(kind, rule(*(value.parts for value in values)))


def _exponent(number: fmpq) -> int:
    if abs(number) > MAX_EXPONENT:
        raise LimitError(f"an exponent is past the limit of {MAX_EXPONENT}; use a smaller one")
    return int(number.p)


def _power(node: Node, base: fmpq, exponent: fmpq) -> fmpq:
    n = _exponent(exponent)
    if n < 0 and not base:
        raise InputError("this divides by zero; check the denominator")
    return base**n


_ARITHMETIC: dict[str, Callable[..., fmpq]] = {
    "sum": lambda _, *terms: sum(terms),
    "product": lambda _, *factors: reduce(lambda a, b: a * b, factors),
    "negative": lambda _, number: -number,
    "inverse": lambda node, number: _power(node, number, fmpq(-1)),
    "power": _power,
}
