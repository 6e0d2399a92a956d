"""Differentiate and substitute once for each distinct part of an expression.

A derived formula repeats its parts many times over, and SymPy's own methods visit every copy.

A partial derivative of an unspecified function is an unspecified function too, named as "A 1 0".
SymPy's own Derivative of A(x, z) by x turns into a total derivative when z is given a value in x.
"""

from collections.abc import Mapping
from functools import lru_cache, reduce

import sympy as sp
from sympy.core.function import AppliedUndef

_ELEMENTARY = (sp.exp, sp.log, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.tanh)
_REMEMBERED = 2**15
_MANY_SYMBOLS = 4


@lru_cache(maxsize=_REMEMBERED)
def symbols_of(f: sp.Expr) -> frozenset[sp.Symbol]:
    if f.is_Add or f.is_Mul or f.is_Pow or f.is_Function:
        return frozenset().union(*map(symbols_of, f.args))
    return frozenset(f.free_symbols)


@lru_cache(maxsize=_REMEMBERED)
def slope(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Return the derivative of a scalar."""
    if x not in symbols_of(f):
        return sp.S.Zero
    parts = f.args
    if f.is_Add:
        return sp.Add(*(slope(part, x) for part in parts))
    if f.is_Mul:
        varying = [i for i, part in enumerate(parts) if x in symbols_of(part)]
        return sp.Add(*(sp.Mul(*parts[:i], slope(parts[i], x), *parts[i + 1 :]) for i in varying))
    if f.is_Pow and f.exp.is_Rational:
        return sp.Mul(f.exp, f.base ** (f.exp - 1), slope(f.base, x))
    if isinstance(f, _ELEMENTARY):
        return f.fdiff() * slope(parts[0], x)
    if isinstance(f, AppliedUndef):
        return sp.Add(*(_partial(f, i) * slope(part, x) for i, part in enumerate(parts)))
    if isinstance(f, sp.Integral):
        return _by_leibniz(f, x)
    return with_named_derivatives(f.diff(x))


def _by_leibniz(integral: sp.Integral, x: sp.Symbol) -> sp.Expr:
    *inner, (v, start, stop) = integral.limits
    f = integral.func(integral.function, *inner) if inner else integral.function
    within = sp.S.Zero if v == x else slope(f, x)
    ends = (
        sign * slope(end, x) * substitute(f, {v: end})
        for sign, end in ((-1, start), (1, stop))
        if x in symbols_of(end)
    )
    return sp.Add(*ends, integral.func(within, (v, start, stop)) if within != 0 else 0)


def orders_of(f: AppliedUndef) -> tuple[str, list[int]]:
    """Return the function that this is a derivative of, and how often by each argument."""
    name, *orders = f.name.split(" ")
    return name, list(map(int, orders)) or [0] * len(f.args)


def _partial(f: AppliedUndef, place: int) -> sp.Expr:
    name, orders = orders_of(f)
    orders[place] += 1
    return sp.Function(" ".join([name, *map(str, orders)]), real=f.is_real)(*f.args)


@lru_cache(maxsize=_REMEMBERED)
def with_named_derivatives(f: sp.Expr) -> sp.Expr:
    """Replace SymPy's derivatives of unspecified functions by ours."""
    if not f.args:
        return f
    if isinstance(f, sp.Derivative) and f.expr.has(AppliedUndef):
        return reduce(slope, f.variables, with_named_derivatives(f.expr))
    if isinstance(f, sp.Subs):
        values = dict(zip(f.variables, map(with_named_derivatives, f.point), strict=True))
        return substitute(with_named_derivatives(f.expr), values)
    parts = tuple(map(with_named_derivatives, f.args))
    return f if parts == f.args else f.func(*parts)


def substitute(f: sp.Expr, meanings: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Replace symbols all at once, with no thought for singularities."""
    if f.is_Matrix:
        return f.applyfunc(lambda component: substitute(component, meanings))
    return _substituted(f, frozenset((old, new) for old, new in meanings.items() if old != new))


def _substituted(f: sp.Expr, changes: frozenset[tuple[sp.Symbol, sp.Expr]]) -> sp.Expr:
    symbols = symbols_of(f)
    changes = frozenset(change for change in changes if change[0] in symbols)
    return _changed(f, changes) if changes else f


@lru_cache(maxsize=_REMEMBERED)
def _changed(f: sp.Expr, changes: frozenset[tuple[sp.Symbol, sp.Expr]]) -> sp.Expr:
    if isinstance(f, sp.sinh | sp.cosh | sp.tanh):
        argument = _substituted(f.args[0], changes)
        # To simplify it, SymPy asks at length whether the argument is zero or imaginary.
        return f.func(argument, evaluate=len(symbols_of(argument)) < _MANY_SYMBOLS)
    if f.is_Add or f.is_Mul or f.is_Pow or f.is_Function:
        return f.func(*(_substituted(part, changes) for part in f.args))
    if f.has(sp.Derivative):  # xreplace would also replace its variable
        return f.subs(dict(changes), simultaneous=True)
    return f.xreplace(dict(changes))
