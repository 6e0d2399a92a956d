"""Derivatives, Taylor coefficients, integrals and limits of expressions that are already built."""

from collections.abc import Mapping, Sequence
from functools import reduce

import sympy as sp

from stokes_sym.ledger.numeric import Integral
from stokes_sym.ledger.operations import components
from stokes_sym.ledger.scopes import CALCULUS
from stokes_sym.ledger.statements import UndecidedError
from stokes_sym.ledger.subexpressions import slope, substitute
from stokes_sym.ledger.substitution import (
    NO_VALUE,
    is_singular,
    limit,
    may_jump,
    taylor,
    vanishes,
)
from stokes_sym.ledger.zeros import OWN
from stokes_sym.reading.expressions import DERIVATIVES, check_size
from stokes_sym.reading.syntax import Node

_MAX_DERIVATIVE = 12


def read(node: Node) -> tuple[str, Node, str, Sequence[Node]]:
    """Return the operation of a call, what it acts on, its variable, and its other arguments."""
    if node.text in DERIVATIVES:
        if len(node.children) != 1:
            raise node.error(f"{node.text} takes one argument, the expression to differentiate")
        return "diff", node.children[0], node.text[1], ()
    counts = {"diff": (2, 3), "integral": (4,)}.get(node.text, (3,))
    if len(node.children) not in counts or node.children[1].kind != "name":
        raise node.error(f"write {CALCULUS[node.text]}")
    return node.text, node.children[0], node.children[1].text, node.children[2:]


def count(node: Node, given: Sequence[sp.Expr]) -> int:
    n = given[0] if given else sp.S.One
    if not (n.is_Integer and 0 <= n <= _MAX_DERIVATIVE):
        raise node.error(f"the order must be a whole n up to {_MAX_DERIVATIVE}")
    return int(n)


def derivative(f: sp.Expr, x: sp.Symbol, n: int, guarded: bool) -> sp.Expr:
    for _ in range(n):
        f = f.applyfunc(lambda component: slope(component, x)) if f.is_Matrix else slope(f, x)
        for component in components(f) if guarded else ():
            check_size(component)
    return f


def coefficient(f: sp.Expr, x: sp.Symbol, n: int, guarded: bool) -> sp.Expr:
    """Return the coefficient of x^n."""
    if f.is_Matrix:
        return f.applyfunc(lambda component: coefficient(component, x, n, guarded))
    if guarded and may_jump(f, x, sp.S.Zero):
        return taylor(f, x, n)
    g = f
    for order in range(n + 1):
        g = derivative(g, x, min(order, 1), guarded)
        if guarded and is_singular(g, x, sp.S.Zero):
            return taylor(f, x, n)
    value = substitute(g, {x: sp.S.Zero})
    return taylor(f, x, n) if value.has(*NO_VALUE) else value / sp.factorial(n)


def integral(f: sp.Expr, x: sp.Symbol, start: sp.Expr, stop: sp.Expr) -> sp.Expr:
    """The variable takes a name that no text can spell, so that no later value is caught by it."""
    if f.is_Matrix:
        return f.applyfunc(lambda component: integral(component, x, start, stop))
    taken = {symbol.name for part in (f, start, stop) for symbol in part.atoms(sp.Symbol)}
    name = x.name.partition(" ")[0] + OWN
    while name in taken:
        name += OWN
    own = sp.Symbol(name, **x.assumptions0)
    return Integral(f.xreplace({x: own}), (own, start, stop))


def at_infinity(f: sp.Expr, points: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Return the limit as each symbol tends to its infinity, if their order does not matter."""
    order = [x for x in points if f.has(x)]
    if not order:
        return f
    first, *others = (
        reduce(lambda g, x: limit(g, x, points[x]), symbols, f)
        for symbols in {tuple(order): None, tuple(reversed(order)): None}
    )
    if others and not all(map(vanishes, components(first - others[0]))):
        raise UndecidedError("the limit depends on which name tends to infinity first")
    return first
