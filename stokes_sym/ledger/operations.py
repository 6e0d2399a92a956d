"""Arithmetic and functions on the values of an explicit statement, which may be vectors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce

import sympy as sp

from stokes_sym.identities.fields import ShapeError
from stokes_sym.ledger.statements import UndecidedError
from stokes_sym.ledger.substitution import INFINITE, vanishes
from stokes_sym.reading.expressions import FUNCTIONS, to_expression
from stokes_sym.reading.syntax import Node

_FUNCTIONS = {name: getattr(sp, name) for name in ("acos", "asin", "acosh", "atanh", "re", "im")}
_FUNCTIONS["lambertw"] = sp.LambertW


def components(value: sp.Expr) -> list[sp.Expr]:
    return list(value) if value.is_Matrix else [value]


def combine(node: Node, parts: Sequence[sp.Expr], guarded: bool) -> sp.Expr:
    """Return the value of a node, given those of its children."""
    vectors = [part for part in parts if part.is_Matrix]
    if node.kind == "negative":
        return -parts[0]
    if node.kind == "component":
        if not vectors or node.text not in list("xyz")[: len(parts[0])]:
            raise node.error("only a vector has components, .x, .y and .z", ShapeError)
        return parts[0]["xyz".index(node.text)]
    if node.kind == "sum" and not vectors:
        return sp.Add(*parts)
    if node.kind == "sum" and len(vectors) == len(parts) and len(set(map(len, parts))) == 1:
        return reduce(lambda a, b: a + b, parts)
    if node.kind == "product" and len(vectors) <= 1:
        scale = sp.Mul(*(part for part in parts if not part.is_Matrix))
        return vectors[0] * scale if vectors else scale
    if vectors:
        raise node.error("a vector cannot stand here; take its components", ShapeError)
    return sp.ImmutableMatrix(parts) if node.kind == "list" else _scalar(node, parts, guarded)


def _scalar(node: Node, parts: Sequence[sp.Expr], guarded: bool) -> sp.Expr:
    """A power, an inverse or a function, under the guards of the common reader if need be."""
    if node.kind == "call" and node.text in ("min", "max"):
        if any(part.has(sp.I) for part in parts):
            raise node.error(f"{node.text} takes real numbers; use re or abs")
        return reduce(partial(_extreme, -1 if node.text == "min" else 1), parts)
    if node.kind == "call" and node.text in _FUNCTIONS:
        if len(parts) != 1:
            raise node.error(f"{node.text} takes one argument; write decimals with a point")
        return _FUNCTIONS[node.text](parts[0])
    if node.kind == "inverse" and parts[0] != 0:
        return 1 / parts[0]
    if node.kind == "power" and (not guarded or (parts[0].has(sp.I) and parts[1] in range(-4, 5))):
        return parts[0] ** parts[1]
    if node.kind == "call" and node.text in FUNCTIONS and not guarded:
        return FUNCTIONS[node.text](*parts)
    names = [part.name if part.is_Symbol else f"#{i}" for i, part in enumerate(parts)]
    leaves = tuple(Node("name", node.source, node.position, name) for name in names)
    return to_expression(replace(node, children=leaves), dict(zip(names, parts, strict=True)))


def _extreme(sign: int, a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """Return the greater, or for a sign of -1 the less. SymPy's Max would compare by rounding."""
    if a in INFINITE or b in INFINITE:
        return a if a == sign * sp.oo or b == -sign * sp.oo else b
    return (a + b + sign * sp.Abs(a - b)) / 2


def check_operation(node: Node, parts: Sequence[sp.Expr], value: sp.Expr) -> None:
    """SymPy cancels equal factors, even if they are zero or infinite."""
    if node.kind == "inverse" and parts[0].has(sp.Add) and vanishes(parts[0]):
        raise node.error("this divides by zero; check the denominator")
    of_infinity = node.kind != "list" and any(part in INFINITE for part in parts)
    if of_infinity and value not in INFINITE and value.has(*INFINITE):
        raise UndecidedError("arithmetic with inf has no meaning here; use limit(f, h, inf)")
