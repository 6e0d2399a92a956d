"""Coefficients that depend on depth, rewritten as authors give them: in S = sech 2kh.

A coefficient is a rational function of q = exp(kh). If it is even or odd both in q and in kh, it
is a rational function of S times one of 1, coth, tanh, sinh or cosh of kh (Fenton 1985).
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, reduce

import sympy as sp
from flint import fmpq, fmpq_poly

from stokes_sym.output.factoring import unevaluated_product
from stokes_sym.output.inputs import distinct_parts
from stokes_sym.output.ordering import flat_factors, varies

_HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
_MOST_DEGREE = 2000  # in q; far above any real order, and keeps FLINT's polynomials small
_MOST_MULTIPLE = 200
_X, _ONE = fmpq_poly([0, 1]), fmpq_poly([1])


@dataclass(frozen=True)
class _Ratio:
    """A rational function of one variable, in lowest terms."""

    top: fmpq_poly
    bottom: fmpq_poly

    @staticmethod
    def of(top: fmpq_poly, bottom: fmpq_poly) -> "_Ratio":
        common = top.gcd(bottom)
        return _Ratio(top // common, bottom // common)

    def __add__(self, other: "_Ratio") -> "_Ratio":
        top = self.top * other.bottom + other.top * self.bottom
        return _Ratio.of(top, self.bottom * other.bottom)

    def __mul__(self, other: "_Ratio") -> "_Ratio":
        return _Ratio.of(self.top * other.top, self.bottom * other.bottom)

    def __pow__(self, n: int) -> "_Ratio":
        top, bottom = self.top ** abs(n), self.bottom ** abs(n)
        return _Ratio(top, bottom) if n >= 0 else _Ratio(bottom, top)

    @property
    def degree(self) -> int:
        return int(max(self.top.degree(), self.bottom.degree()))

    def in_new_variable(self) -> "_Ratio | None":
        """Return this even function of x in terms of y = (1 - x^2)/(1 + x^2), or None if not even.

        From x = 1/q it leads to y = tanh kh, and from x = tanh kh to y = sech 2kh.
        """
        both = self.top.coeffs(), self.bottom.coeffs()
        if any(any(coefficients[1::2]) for coefficients in both):
            return None
        n = self.degree // 2
        basis = [(1 - _X) ** j * (1 + _X) ** (n - j) for j in range(n + 1)]
        top, bottom = (
            sum((c * b for c, b in zip(coefficients[::2], basis, strict=False)), 0 * _X)
            for coefficients in both
        )
        return _Ratio(top, bottom)


def depth_argument(expressions: Iterable[sp.Expr]) -> sp.Expr | None:
    """Return kh: what every constant hyperbolic argument is a whole multiple of, if anything."""
    arguments = [
        part.args[0].as_coeff_Mul(rational=True)
        for part in distinct_parts(expressions)
        if isinstance(part, _HYPERBOLIC) and part.free_symbols and not varies(part)
    ]
    if len({unit for _, unit in arguments}) != 1:
        return None
    multiples, unit = [abs(multiple) for multiple, _ in arguments], arguments[0][1]
    multiple = sp.gcd_list(multiples)
    if max(multiples) > _MOST_MULTIPLE * multiple:  # unrelated waves, as in 0.12 h and 0.77 h
        return None
    # k*h is the natural unit even if only 2*k*h occurs; in 10*k the number is the depth.
    return unit if unit.is_Mul and multiple.is_Integer else multiple * unit


def in_sech(expression: sp.Expr, kh: sp.Expr, S: sp.Symbol) -> sp.Expr:
    """Return the same value, with coefficients in S = sech 2kh wherever they hold a sum.

    A bare product such as 1/(2 sinh^2 kh) stays as it is, which is how papers write it. So does an
    expression that would still divide by a sum such as g tanh^2 kh - T k^2, and so mix two forms.
    """
    rewritten = _rewritten(expression, sp.S.One, kh, S)
    below = (p.base for p in distinct_parts([rewritten]) if p.is_Pow and p.exp.is_negative)
    is_mixed = any(base.is_Add and base.has(*_HYPERBOLIC) for base in below)
    return rewritten if rewritten.has(S) and not is_mixed else expression


def _rewritten(expression: sp.Expr, carried: sp.Expr, kh: sp.Expr, S: sp.Symbol) -> sp.Expr:
    """Rewrite `carried` times `expression`, gathering terms that differ only in coefficient."""
    groups: dict[tuple[sp.Expr, ...], list[sp.Expr]] = {}
    for term in sp.Add.make_args(expression):
        factors = [*flat_factors(carried), *flat_factors(term)]
        rest = tuple(factor for factor in factors if _ratio(factor, kh) is None)
        own = [factor for factor in factors if factor not in rest]
        bases = [f.as_base_exp()[0] for f in own if isinstance(f.as_base_exp()[0], _HYPERBOLIC)]
        cancels = len(set(bases)) < len(bases) and not any(f.has(sp.Add) for f in own)
        coefficient = sp.Mul(*own) if cancels else unevaluated_product(*own)
        groups.setdefault(rest, []).append(coefficient)
    terms = [term for rest, parts in groups.items() for term in _group(rest, parts, kh, S)]
    return sp.Add(*terms, evaluate=False)


def _group(
    rest: tuple[sp.Expr, ...], parts: list[sp.Expr], kh: sp.Expr, S: sp.Symbol
) -> list[sp.Expr]:
    coefficient = sp.Add(*parts, evaluate=False)
    inner = next((f for f in rest if f.is_Add and f.has(*_HYPERBOLIC)), None)
    if inner is not None:
        carried = coefficient if coefficient.has(*_HYPERBOLIC) else sp.S.One
        if (done := _rewritten(inner, carried, kh, S)).has(S):
            others = list(rest)
            others.remove(inner)
            kept = sp.S.One if carried is coefficient else coefficient
            return [unevaluated_product(kept, *others, done)]
    if coefficient.has(sp.Add) and (form := _sech_form(coefficient, kh, S)) is not None:
        return [unevaluated_product(form, *rest)] if form != 0 else []
    return [unevaluated_product(part, *rest) for part in parts]


@lru_cache(maxsize=4096)
def _sech_form(coefficient: sp.Expr, kh: sp.Expr, S: sp.Symbol) -> sp.Expr | None:
    ratio = _ratio(coefficient, kh)
    if ratio is None:
        return None
    if ratio.top == 0:
        return sp.S.Zero
    sinh, cosh = sp.sinh(kh), sp.cosh(kh)
    forms = []
    for odd in (sp.S.One, sp.coth(kh), sp.tanh(kh), 1 / sinh, 1 / cosh, sinh, cosh):
        divisor = _ratio(odd, kh)
        in_tanh = divisor and (ratio * divisor**-1).in_new_variable()
        if in_tanh and (even := in_tanh.in_new_variable()):
            forms.append((odd, even))
    if not forms:
        return None
    odd, even = min(forms, key=lambda form: _length(form[1].top) + _length(form[1].bottom))
    (top, above), (bottom, below) = _factored(even.top, S), _factored(even.bottom, S)
    powers = [base**n for base, n in above] + [base**-n for base, n in below]
    return unevaluated_product(top / bottom, *powers, odd)


def _length(polynomial: fmpq_poly) -> int:
    """Return the degree, leaving out a power of the variable, which takes no room to write."""
    return int(polynomial.degree()) - next(i for i, c in enumerate(polynomial.coeffs()) if c)


def _factored(polynomial: fmpq_poly, S: sp.Symbol) -> tuple[sp.Rational, list[tuple[sp.Expr, int]]]:
    """Return a number and factors with whole coefficients, each starting with a positive one."""
    number, factors = sp.Rational(str(polynomial.leading_coefficient())), []
    for factor, n in polynomial.factor()[1]:
        whole = (factor / factor.leading_coefficient()).numer().coeffs()
        coefficients = [-int(c) if whole[0] < 0 else int(c) for c in whole]
        number /= sp.Integer(coefficients[-1]) ** n
        factors.append((sp.Add(*(c * S**j for j, c in enumerate(coefficients))), n))
    return number, factors


@lru_cache(maxsize=20_000, typed=True)
def _ratio(expression: sp.Expr, kh: sp.Expr) -> _Ratio | None:
    """Return the expression as a rational function of x = exp(-kh), or None if it is not one."""
    if expression.is_Rational:
        return _Ratio(_ONE * fmpq(expression.p, expression.q), _ONE)
    if isinstance(expression, (*_HYPERBOLIC, sp.exp)):
        n = expression.args[0] / kh
        return _function(expression.func, int(n)) if n.is_Integer else None
    if expression.is_Pow and expression.exp.is_Integer:
        base, n = _ratio(expression.base, kh), int(expression.exp)
        return base**n if base and base.top != 0 and base.degree * abs(n) <= _MOST_DEGREE else None
    if not (expression.is_Add or expression.is_Mul):
        return None
    parts = []
    for argument in expression.args:
        if (part := _ratio(argument, kh)) is None:
            return None
        parts.append(part)
    return reduce(_Ratio.__add__ if expression.is_Add else _Ratio.__mul__, parts)


def _function(function: type, n: int) -> _Ratio | None:
    if 2 * abs(n) > _MOST_DEGREE:
        return None
    rising = _Ratio(_ONE, _X) ** n
    half, minus = _Ratio(_ONE / 2, _ONE), _Ratio(-_ONE, _ONE)
    sinh, cosh = (rising + minus * rising**-1) * half, (rising + rising**-1) * half
    return {
        sp.exp: rising,
        sp.sinh: sinh,
        sp.cosh: cosh,
        sp.tanh: sinh * cosh**-1,
        sp.coth: cosh * sinh**-1,
        sp.sech: cosh**-1,
        sp.csch: sinh**-1,
    }[function]
