"""Differentiate and substitute once for each distinct part of an expression.

A derived formula repeats its parts many times over, and SymPy's own methods visit every copy.
"""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp

_ELEMENTARY = (sp.exp, sp.log, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.tanh)
_REMEMBERED = 2**15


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
    return f.diff(x)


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
    if f.is_Add or f.is_Mul or f.is_Pow or f.is_Function:
        return f.func(*(_substituted(part, changes) for part in f.args))
    renames = all(new.is_Symbol and new.name == old.name for old, new in changes)
    # xreplace would also replace the variable of a derivative.
    if not renames and f.has(sp.Derivative):
        return f.subs(dict(changes), simultaneous=True)
    return f.xreplace(dict(changes))
