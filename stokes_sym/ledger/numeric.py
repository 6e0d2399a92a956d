"""Evaluate a SymPy expression at a point, by walking it. No code is generated or run."""

from collections.abc import Iterable, Mapping
from typing import Any

import mpmath as mp
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.ledger.symbolic import Computed

DIGITS = 30
_QUADRATURE_DIGITS = 15
_QUADRATURE_TOLERANCE = 1e-9
_LARGEST_ARGUMENT = 1e30
_RENAMED = {"Abs": abs, "LambertW": mp.lambertw, "Min": min, "Max": max}
_FUNCTIONS: dict[str, Any] = {n: getattr(mp, n) for n in dir(sp.functions) if hasattr(mp, n)}
_FUNCTIONS |= _RENAMED


def value_at(expression: sp.Expr, point: Mapping[str, Any]) -> Any:
    """Return an mpmath number, which is NaN where the expression has no value."""
    return values_at([expression], point)[0]


def values_at(expressions: Iterable[sp.Expr], point: Mapping[str, Any]) -> list[Any]:
    """As `value_at`, working out once what the expressions share."""
    values = []
    seen: dict[sp.Expr, Any] = {}
    with mp.workdps(DIGITS):
        numbers = {name: mp.mpmathify(value) for name, value in point.items()}
        for expression in expressions:
            try:
                values.append(_value(expression, numbers, seen))
            except (ZeroDivisionError, OverflowError):
                values.append(mp.nan)
    return values


def _value(expression: sp.Expr, point: Mapping[str, Any], seen: dict[sp.Expr, Any]) -> Any:
    if (value := seen.get(expression)) is None:
        value = seen[expression] = _compute(expression, point, seen)
    return value


def _compute(expression: sp.Expr, point: Mapping[str, Any], seen: dict[sp.Expr, Any]) -> Any:
    if expression.is_Symbol:
        if expression.name not in point:
            raise InputError(f"{expression} has no value; define it, or give it a range or point")
        return point[expression.name]
    if expression.is_Rational:
        return mp.mpf(expression.p) / expression.q
    if expression.is_Atom:
        return mp.nan if expression in (sp.zoo, sp.nan) else expression._to_mpmath(mp.mp.prec)
    if isinstance(expression, sp.Integral):
        return _integral(expression, point, seen)
    name = type(expression).__name__
    if not (name in _FUNCTIONS or isinstance(expression, sp.Add | sp.Mul | sp.Pow | Computed)):
        raise InputError(f"cannot give a number for {str(expression)[:80]}; define it explicitly")
    values = [_value(argument, point, seen) for argument in expression.args]
    if isinstance(expression, sp.Add | sp.Mul):
        return mp.fsum(values) if expression.is_Add else mp.fprod(values)
    if isinstance(expression, Computed):
        return mp.mpmathify(expression.compute(*map(float, values)))
    # mpmath has no overflow: it would work for ever on exp(exp(exp(9))).
    exponents = values[1:] if expression.is_Pow else values if name != "log" else []
    if any(_LARGEST_ARGUMENT < abs(value) < mp.inf for value in exponents):
        if name == "exp" and mp.re(values[0]) < 0:
            return mp.mpf(0)
        if name not in ("tanh", "erf", "atan", *_RENAMED):
            raise OverflowError
    return mp.power(*values) if expression.is_Pow else _FUNCTIONS[name](*values)


def _integral(integral: sp.Integral, point: Mapping[str, Any], seen: dict[sp.Expr, Any]) -> Any:
    *inner, (x, start, stop) = integral.limits
    f = sp.Integral(integral.function, *inner) if inner else integral.function
    if inner[1:] or any(part.function.has(sp.Integral) for part in f.atoms(sp.Integral)):
        raise InputError("integrals are nested more than two deep; do the inner one by hand")
    ends = [_value(start, point, seen), _value(stop, point, seen)]
    fixed = {part: _value(part, point, seen) for part in _without(x, f)}
    with mp.workdps(_QUADRATURE_DIGITS):
        for pieces in (1, 8):
            value, error = mp.quad(
                lambda s: _value(f, {**point, x.name: s}, dict(fixed)),
                _split(ends, pieces),
                error=True,
            )
            if error <= _QUADRATURE_TOLERANCE * abs(value) + 1e-15:
                return value
    raise ConvergenceError(f"the integral over {x} did not converge; split or rescale its range")


def _without(x: sp.Symbol, expression: sp.Expr) -> set[sp.Expr]:
    """Return the largest parts that do not hold x, which a quadrature need work out only once."""
    if not expression.has(x):
        return {expression}
    if isinstance(expression, sp.Integral):
        return set()
    return set().union(
        *(_without(x, part) for part in expression.args if isinstance(part, sp.Expr))
    )


def _split(ends: list[Any], pieces: int) -> Any:
    return mp.linspace(*ends, pieces + 1) if all(map(mp.isfinite, ends)) else ends
