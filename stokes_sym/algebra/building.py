"""Build the same expressions as SymPy's constructors do, without their search for simplifications.

That search queries assumptions, and takes most of the time of converting a field. It is skipped
only where it can find nothing.
"""

from collections.abc import Iterable
from functools import cmp_to_key

import sympy as sp

_SYMPY_ORDER = cmp_to_key(sp.Basic.compare)
_INERT = (sp.Symbol, sp.Add, sp.sin, sp.cos, sp.sinh, sp.cosh)


def power(base: sp.Expr, exponent: sp.Rational) -> sp.Expr:
    """Return base**exponent."""
    if exponent is sp.S.One:
        return base
    if base.is_Symbol and exponent.is_Integer and exponent:
        return sp.Pow(base, exponent, evaluate=False)
    return base**exponent


def product(number: sp.Rational, factors: Iterable[sp.Expr]) -> sp.Expr:
    """Return the number times the factors."""
    flat = [f for factor in factors for f in sp.Mul.make_args(factor) if f is not sp.S.One]
    bases = {_base(factor) for factor in flat}
    if (
        not number.p
        or None in bases
        or len(bases) < len(flat)
        or (len(flat) == 1 and flat[0].is_Add)
    ):
        return sp.Mul(number, *flat)
    flat.sort(key=_SYMPY_ORDER)
    return sp.Mul._from_args(flat if number is sp.S.One else [number, *flat], is_commutative=True)


def total(terms: Iterable[sp.Expr]) -> sp.Expr:
    """Return the sum of the terms."""
    flat = [part for term in terms for part in sp.Add.make_args(term) if part is not sp.S.Zero]
    shapes = {t.args[t.args[0].is_Rational :] if t.is_Mul else (t,) for t in flat}
    numbers = [term for term in flat if term.is_Number]
    if len(shapes) < len(flat) or len(numbers) > 1:
        return sp.Add(*flat)
    others = sorted((term for term in flat if not term.is_Number), key=_SYMPY_ORDER)
    return sp.Add._from_args([*numbers, *others], is_commutative=True)


def applied(function: sp.FunctionClass, argument: sp.Expr) -> sp.Expr:
    """Return function(argument)."""
    if function is sp.exp and argument.is_Mul:
        symbols = argument.args[1:] if argument.args[0].is_Rational else argument.args
        if all(factor.is_Symbol for factor in symbols):
            return sp.exp(argument, evaluate=False)
    return function(argument)


def derivative(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Return df/dx."""
    factors = sp.Mul.make_args(f)
    others = [factor for factor in factors if factor != x]
    if len(others) < len(factors) and not any(factor.has(x) for factor in others):
        return product(sp.S.One, others)
    return f.diff(x)


def _base(factor: sp.Expr) -> object:
    """Return what SymPy would collect this factor's powers under, or None if it may do more."""
    if isinstance(factor, sp.exp):
        return sp.exp
    if factor.is_Pow and factor.exp.is_Rational and (factor.exp.q == 1 or factor.base.is_Add):
        factor = factor.base
    return factor if isinstance(factor, _INERT) else None
