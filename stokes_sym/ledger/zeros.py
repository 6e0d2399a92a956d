"""Exact work on explicit expressions: integrals in closed form, and the test for zero."""

import sympy as sp

from stokes_sym.algebra.ring import is_zero
from stokes_sym.errors import InputError
from stokes_sym.reading.expressions import COORDINATES

OWN = "#"  # marks a variable of integration, and is in no name that a user can write
_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)
_LOGARITHMS = (sp.log, sp.asinh, sp.acosh, sp.atanh)
# Besides powers, these are complex for some real arguments.
BRANCHED = (sp.log, sp.asin, sp.acos, sp.acosh, sp.atanh, sp.LambertW, sp.bessely, sp.besselk)


def is_identically_zero(expression: sp.Expr) -> bool:
    """True is a proof. A function outside the exact algebra raises InputError."""
    # The ring takes |f|^2 for f^2, and refuses |f| if f holds a coordinate.
    moduli = {
        e: sp.Dummy(real=True)
        for e in expression.atoms(sp.Abs)
        if _may_be_complex(e) or any(symbol.name in COORDINATES for symbol in e.free_symbols)
    }
    expression = expression.xreplace(moduli)
    lamberts = expression.atoms(sp.LambertW)
    expression = expression.xreplace({sp.exp(w): w.args[0] / w for w in lamberts})
    if is_zero(expression):
        return True
    if not expression.has(*_LOGARITHMS):
        return False
    return is_zero(expression.replace(lambda e: isinstance(e, _LOGARITHMS), _split_logarithm))


def _may_be_complex(e: sp.Expr) -> bool:
    roots = (power.base for power in e.atoms(sp.Pow) if not power.exp.is_integer)
    functions = e.atoms(*BRANCHED, sp.besselj, sp.besseli)
    return bool(
        e.has(sp.I)
        or not all(base.is_nonnegative for base in roots)
        or not all(function.is_real for function in functions)
    )


def _split_logarithm(function: sp.Expr) -> sp.Expr:
    """Return the logarithm of a product as a sum, for each factor that is known to be positive."""

    def split(argument: sp.Expr) -> sp.Expr:
        terms, rest = [], sp.S.One
        for factor in sp.Mul.make_args(sp.factor(argument)):
            base, power = factor.as_base_exp()
            if base.is_Rational and base > 0 and power.is_real:
                terms += [power * n * sp.log(p) for p, n in sp.factorrat(base, limit=1000).items()]
            elif base.is_positive and power.is_real:
                terms.append(power * sp.log(base))
            else:
                rest *= factor
        return sp.Add(*terms, sp.log(rest))

    return function.rewrite(sp.log, deep=False).replace(sp.log, split)


def integrated(expression: sp.Expr) -> sp.Expr:
    """Return an expression with its integrals done, or raise InputError."""

    def definite(integral: sp.Integral) -> sp.Expr:
        f = integral.function
        for x, start, stop in integral.limits:
            f = f.replace(lambda e, x=x: isinstance(e, _WAVES) and e.has(x), _as_exponentials)
            f = sp.Add(*(_integral(term, x, start, stop) for term in _terms(f, x)))
        return f

    if not expression.has(sp.Integral):
        return expression
    return expression.replace(lambda part: isinstance(part, sp.Integral), definite)


def _terms(f: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """Multiply out what holds x, and leave the rest whole."""
    constants: dict[sp.Expr, sp.Dummy] = {}

    def hidden(e: sp.Expr) -> sp.Expr:
        if e.is_Atom:
            return e
        if not e.has(x):
            return constants.setdefault(e, sp.Dummy())
        return e.func(*map(hidden, e.args)) if e.is_Add or e.is_Mul or e.is_Pow else e

    terms = sp.Add.make_args(hidden(f).expand())
    meanings = {symbol: constant for constant, symbol in constants.items()}
    return [term.xreplace(meanings) for term in terms]


def _as_exponentials(wave: sp.Expr) -> sp.Expr:
    up = sp.exp(wave.args[0] * (sp.I if isinstance(wave, sp.sin | sp.cos) else 1))
    if isinstance(wave, sp.cos | sp.cosh):
        return (up + 1 / up) / 2
    return (up - 1 / up) / (2 * sp.I if isinstance(wave, sp.sin) else 2)


def _integral(term: sp.Expr, x: sp.Symbol, start: sp.Expr, stop: sp.Expr) -> sp.Expr:
    """Integrate c x^n exp(r x), for any r that is not identically zero."""
    if term == 0:
        return term
    scale, rest = term.as_independent(x, as_Add=False)
    if not rest.is_Symbol:
        more, rest = sp.factor_terms(rest).as_independent(x, as_Add=False)
        scale *= more
    if (p := rest.as_coeff_exponent(x))[0] == 1 and p[1].is_Rational and p[1] not in sp.S.Naturals0:
        return scale * _of_power(x, p[1], start, stop)
    n, rate = 0, sp.S.Zero
    for factor in sp.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if base == x and power.is_Integer and power > 0:
            n += int(power)
        elif factor != 1 and base.is_positive and not (base.has(x) or power.diff(x).has(x)):
            rate, scale = rate + power.diff(x) * sp.log(base), scale * base ** power.subs(x, 0)
        elif factor != 1:
            raise _refusal(
                f"an exact integral takes powers and exponentials of {x}, not {factor}; "
                "decide this statement at sample points"
            )
    flat = is_zero(rate)

    def primitive(s: sp.Expr) -> sp.Expr:
        if flat and s.is_infinite:
            raise _refusal(f"the integral of {term} to {s} diverges; check its range")
        if flat:
            return s ** (n + 1) / (n + 1)
        if s.is_infinite:
            if not (sp.re(rate) * sp.sign(s)).is_negative:
                raise _refusal(f"exp(({rate})*{x}) may not decay; list its symbols as positive")
            return sp.S.Zero
        terms = ((-1) ** j * sp.ff(n, j) * s ** (n - j) / rate ** (j + 1) for j in range(n + 1))
        return sp.exp(sp.expand(rate * s)) * sp.Add(*terms)

    return scale * (primitive(stop) - primitive(start))


def _of_power(x: sp.Symbol, p: sp.Rational, start: sp.Expr, stop: sp.Expr) -> sp.Expr:
    """Integrate a negative or fractional power, over positive numbers."""
    for end in (start, stop):
        if not (p < -1 if end == sp.oo else end.is_positive or (p > -1 and end.is_nonnegative)):
            raise _refusal(
                f"the integral of {x**p} may diverge or be complex on the way to {end}; list its "
                "ends as positive, or decide this statement at sample points"
            )
    if p == -1:
        return sp.log(stop) - sp.log(start)
    return (stop ** (p + 1) - start ** (p + 1)) / (p + 1)


def _refusal(message: str) -> InputError:
    return InputError(message.replace(OWN, ""))
