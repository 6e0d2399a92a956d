"""Show the numbers in a result as decimals, for data that was given in decimals."""

from collections import defaultdict

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.sampling import Sample
from stokes_sym.output.factoring import unevaluated_product
from stokes_sym.output.ordering import flat_factors, varies
from stokes_sym.precision import working

DIGITS = 15
_WORKING_DIGITS = (40, 80, 320, 1280, 5120)
_SMALL = 10  # a sum with no larger coefficient is a formula, such as 3 cosh 2kh + 2, and not data


def in_decimals(expression: sp.Expr) -> sp.Expr:
    """Return the expression with each number but π, whole ones and exponents as one decimal."""
    if isinstance(expression, sp.Derivative) or expression.is_Symbol or expression is sp.pi:
        return expression
    if not isinstance(expression, sp.Expr):  # such as a branch or the test of a Piecewise
        parts = expression.args
        return expression.func(*map(in_decimals, parts)) if parts else expression
    if expression.is_Add or expression.is_Mul or _is_number(expression):
        terms = [_term(number, rest) for rest, number in _collected(expression).items()]
        return sp.Add(*terms, evaluate=False)
    if expression.is_Pow:
        exponent = expression.exp if expression.exp.is_Rational else in_decimals(expression.exp)
        return sp.Pow(in_decimals(expression.base), exponent, evaluate=False)
    if expression.is_Function and not isinstance(expression, AppliedUndef):
        return expression.func(*map(in_decimals, expression.args), evaluate=False)
    return expression


def _is_number(node: sp.Expr) -> bool:
    return bool(node.is_number) and node.as_base_exp()[0] not in (sp.pi, sp.I)


def _collected(expression: sp.Expr) -> dict[tuple[sp.Expr, ...], sp.Expr]:
    """Return the exact number that multiplies each product of other factors."""
    numbers = defaultdict(list)
    for term in sp.Add.make_args(expression):
        number, rest = _split(term)
        sums = [f for f in rest if f.is_Add and varies(f)]
        if len(rest) == 1 == len(sums):
            for inner, factor in _collected(sums[0]).items():
                numbers[inner].append(unevaluated_product(number, factor))
        else:
            numbers[rest].append(number)
    return {rest: sp.Add(*parts, evaluate=False) for rest, parts in numbers.items()}


def _split(term: sp.Expr) -> tuple[sp.Expr, tuple[sp.Expr, ...]]:
    """Return the number and the other factors. 981 k - 100 ω² gives up its 100."""
    numbers, rest = [], []
    for factor in flat_factors(term):
        base, n = factor.as_base_exp()
        if _is_number(factor) and not factor.has(sp.I):
            numbers.append(factor)
        elif base.is_Add and n.is_Integer and (scale := _scale(base)) != 1:
            numbers.append(scale**n)
            rest.append(sp.Add(*(part / scale for part in base.args)) ** n)
        else:
            rest.append(factor)
    return unevaluated_product(*numbers), tuple(rest)


def _scale(total: sp.Expr) -> sp.Rational:
    """Return the coefficient to divide a sum by: one that leaves finite decimals, if any does."""
    sizes = [abs(flat_factors(term)[0]) for term in total.args if flat_factors(term)[0].is_Rational]
    if max(sizes, default=0) < _SMALL:
        return sp.S.One
    round_ones = [
        size for size in sizes if size.is_Integer and 10 ** size.p.bit_length() % size == 0
    ]
    return max(round_ones or sizes) if len(sizes) == len(total.args) else sp.S.One


def _term(number: sp.Expr, rest: tuple[sp.Expr, ...]) -> sp.Expr:
    return unevaluated_product(_decimal(number), *map(_factor, rest))


def _factor(factor: sp.Expr) -> sp.Expr:
    return factor if factor.is_number else in_decimals(factor)


def _decimal(number: sp.Expr) -> sp.Expr:
    """Return a number with every digit right, or as it is if that cannot be done."""
    before = None
    for digits in _WORKING_DIGITS:
        sample = Sample(digits=digits)
        value = sample(number)
        with working(digits) as mp:
            if sample.is_arbitrary or value.imag or not mp.isfinite(value):
                return number
            text = mp.nstr(value.real, DIGITS, min_fixed=-4)
            if text == before:
                is_whole = mp.isint(value) and abs(value) < 10**DIGITS
                return sp.Integer(int(value.real)) if is_whole else sp.Float(text, DIGITS)
        before = text if value or number.is_Rational else None
    return number
