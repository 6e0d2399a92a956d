"""Enclose SymPy expressions at points, by way of a program. No code is generated or run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.ledger.balls import Part, enclose
from stokes_sym.ledger.programs import CONSTANTS, FUNCTIONS, Ball, Program, RealBall, Step
from stokes_sym.ledger.statements import Real, UndecidedError
from stokes_sym.ledger.subexpressions import symbols_of

Point: TypeAlias = Mapping[str, Real]

_BITS = (320, 4096)
_RECIPROCALS = {sp.cosh: "sech", sp.sinh: "csch"}
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.erf, sp.erfc)
_NOT_ANALYTIC = (sp.Abs, sp.re, sp.im)


class Computed(sp.Function):
    """A number that a Python function gives, once its arguments are numbers."""

    compute: Callable[..., float]
    is_number = False  # or SymPy would try to evaluate it


class Integral(sp.Integral):
    """SymPy finds the sign of its own, as under abs, by a quadrature that can miss a peak."""

    is_number = False


def fraction(number: Real) -> Fraction:
    """Return the number that was written: 0.1 is 1/10."""
    return Fraction(repr(float(number)) if isinstance(number, float) else number)


class Enclosures:
    """Expressions that are compiled once, with what they share, and enclosed at many points."""

    def __init__(self, expressions: Sequence[sp.Expr]) -> None:
        expressions = [_one_variable_each(expression) for expression in expressions]
        symbols = sorted(set().union(*map(symbols_of, expressions)), key=str)
        self.names = [symbol.name for symbol in symbols]
        self.program = _Compiler(symbols).program(expressions)
        operations = {step.operation for step in self.program.steps}
        self.computed = "computed" in operations
        # More bits do nothing for a floating-point number, and integrals are taken only so far.
        more = () if self.computed else _BITS[:1] if "integral" in operations else _BITS
        self.precisions = (None, *more)

    def at(self, points: Sequence[Point], bits: int | None = None) -> list[list[Ball]]:
        for name in self.names:
            if any(name not in point for point in points):
                raise InputError(f"{name} has no value; define it, or give it a range or point")
        rows = [[fraction(point[name]) for name in self.names] for point in points]
        return enclose(self.program, rows, bits)


class _Compiler:
    def __init__(self, inputs: Sequence[sp.Expr], in_integrand: bool = False) -> None:
        self.places = {expression: place for place, expression in enumerate(inputs)}
        self.first, self.in_integrand = len(inputs), in_integrand
        self.steps: list[Step] = []

    def program(self, expressions: Sequence[sp.Expr]) -> Program:
        outputs = tuple(map(self._place, expressions))
        return Program(tuple(self.steps), outputs)

    def _place(self, expression: sp.Expr) -> int:
        if expression not in self.places:
            self.places[expression] = self._compile(expression)
        return self.places[expression]

    def _add(self, operation: str, operands: Sequence[sp.Expr | int], detail: object = None) -> int:
        places = tuple(o if isinstance(o, int) else self._place(o) for o in operands)
        self.steps.append(Step(operation, places, detail))
        return self.first + len(self.steps) - 1

    def _compile(self, e: sp.Expr) -> int:
        name = type(e).__name__
        if e.is_Rational or e.is_Float:
            return self._add("number", [], tuple(map(int, sp.Rational(e).as_numer_denom())))
        if e.is_Add or e.is_Mul:
            return self._add("sum" if e.is_Add else "product", e.args)
        if e.is_Pow:
            return self._power(*e.args)
        if isinstance(e, Computed):
            if self.in_integrand:
                raise UndecidedError("an integral of a computed number cannot be enclosed")
            return self._add("computed", e.args, e.compute)
        if isinstance(e, sp.Integral):
            return self._integral(e)
        if e.is_Atom and str(e) in CONSTANTS:
            return self._add("constant", [], str(e))
        if e.has(AppliedUndef):
            unspecified = min(e.atoms(AppliedUndef), key=str)
            raise InputError(f"cannot give a number for {unspecified.func}; define it explicitly")
        if isinstance(e, _NOT_ANALYTIC) and self.in_integrand:
            return self._add(f"real {name}", e.args)
        if name not in FUNCTIONS:
            raise UndecidedError(f"{str(e)[:60]} has no value that can be enclosed")
        return self._add(name, e.args)

    def _power(self, base: sp.Expr, n: sp.Expr) -> int:
        if n.is_Integer and n < 0 and base.func in _RECIPROCALS:  # far tighter on a wide ball
            return self._add("whole power", [self._add(_RECIPROCALS[base.func], base.args)], -n.p)
        if n.is_Integer:
            return self._add("whole power", [base], n.p)
        if n.is_Rational and n.q == 2:
            return self._add("whole power", [self._add("sqrt", [base])], n.p)
        return self._add("power", [base, n])

    def _integral(self, integral: sp.Integral) -> int:
        *inner, (x, start, stop) = integral.limits
        f = Integral(integral.function, *inner) if inner else integral.function
        if inner[1:] or any(part.function.has(sp.Integral) for part in f.atoms(sp.Integral)):
            raise InputError("integrals are nested more than two deep; do the inner one by hand")
        f = f.replace(lambda e: isinstance(e, sp.Integral), _with_constants_outside)
        f = f.replace(lambda e: isinstance(e, _NOT_ANALYTIC) and e.has(sp.I), sp.expand_complex)
        u = sp.Dummy("u", real=True)
        parts = list(_parts(f, x, start, stop, u))
        integrands = [g for _, forms in parts for g in forms]
        constants = list(dict.fromkeys(c for g in integrands for c in _free_of(u, g)))
        compiled = []
        for unbounded, forms in parts:
            whole, *ends = (_Compiler([u, *constants], True).program([g]) for g in forms)
            compiled.append(Part(whole, unbounded, tuple(ends)))
        return self._add("integral", constants, tuple(compiled))


def _one_variable_each(expression: sp.Expr) -> sp.Expr:
    """Give each integral a variable of its own, so that changing one touches no other."""

    def renamed(integral: sp.Integral) -> sp.Expr:
        f = integral.function
        for x, start, stop in integral.limits:
            new = sp.Dummy(x.name, **x.assumptions0)
            f = Integral(f.xreplace({x: new}), (new, start, stop))
        return f

    if not expression.has(sp.Integral):
        return expression
    return expression.replace(lambda e: isinstance(e, sp.Integral), renamed)


def _with_constants_outside(integral: sp.Integral) -> sp.Expr:
    """An inner integral that is then free of the outer variable is worked out only once."""
    factors = sp.Mul.make_args(integral.function)
    f = sp.Mul(*(sp.expand_power_exp(factor, deep=False) for factor in factors))
    constant, rest = f.as_independent(*integral.variables, as_Add=False)
    return constant * Integral(rest, *integral.limits)


def _parts(
    f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr, u: sp.Symbol
) -> Iterator[tuple[bool, list[sp.Expr]]]:
    """Split an integral, and write each piece in the variable u as a `Part` wants it."""
    infinite, singular = (sp.oo, -sp.oo), may_be_singular(f, x)
    across_zero = a.is_extended_negative and b.is_extended_positive
    if (a in infinite and b in infinite) or (singular and across_zero):
        yield from _parts(f, x, a, sp.S.Zero, u)
        yield from _parts(f, x, sp.S.Zero, b, u)
    elif a in infinite:
        yield from _parts(-f, x, b, a, u)
    elif b in infinite:
        way = sp.sign(b)
        yield from _parts(f, x, a, a + way, u)
        yield True, [way * f.xreplace({x: a + way * u})]
    else:
        forms = [(b - a) * f.xreplace({x: a + (b - a) * u})]
        for near, far in ((a, b), (b, a)) if singular else ():
            g = f.xreplace({x: near + (far - near) / u})
            g = g.replace(lambda e: e.is_Add and e.has(u), _without_cancellation)
            forms.append((b - a) * g / u**2)
        yield False, forms


def _without_cancellation(terms: sp.Expr) -> sp.Expr:
    """Terms that cancel at an end, as in 1 - x^2 or exp(x) - 1, must do so symbolically."""
    if not terms.has(sp.Function):
        return sp.expand(terms)
    c, rest = terms.as_coeff_Add()
    f = -rest / c if c else rest
    if c and isinstance(f, sp.exp):
        return -2 * c * sp.exp(f.args[0] / 2) * sp.sinh(f.args[0] / 2)
    if c and isinstance(f, sp.cos | sp.cosh):
        half = f.args[0] / 2
        return 2 * c * (sp.sin(half) ** 2 if isinstance(f, sp.cos) else -(sp.sinh(half) ** 2))
    return terms


def may_be_singular(f: sp.Expr, x: sp.Symbol) -> bool:
    return any(
        part.has(x)
        and not (
            isinstance(part, _ENTIRE) or (part.is_Pow and part.exp.is_Integer and part.exp > 0)
        )
        for part in f.atoms(sp.Pow, sp.Function)
    )


def _free_of(u: sp.Symbol, expression: sp.Expr) -> Iterator[sp.Expr]:
    """Yield the largest parts that do not hold u, which a quadrature need work out only once."""
    if not expression.has(u):
        yield expression
    elif isinstance(expression, sp.Integral):
        yield from sorted(expression.free_symbols - {u}, key=str)
    else:
        for part in expression.args:
            yield from _free_of(u, part)


def show(ball: Ball, digits: int = 6) -> str:
    """Return a ball as a number. If the digits are not all sure, the radius is shown too."""
    if hasattr(ball, "imag") and not ball.imag.contains(0):
        return f"{_real(ball.real, digits)} + {_real(ball.imag, digits)}*i".replace("+ -", "- ")
    return _real(ball.real, digits)


def _real(ball: RealBall, digits: int) -> str:
    if ball.is_exact() or ball.rad() < abs(ball.mid()) * 10.0**-digits:
        if ball.is_zero() or not ball.is_finite() or 1e-300 < abs(ball) < 1e300:
            return f"{float(ball):.{digits}g}"
        return str(ball.str(digits, radius=False))
    return str(ball.str(digits))


def show_point(point: Point) -> str:
    return ", ".join(f"{name} = {_written(value)}" for name, value in point.items())


def _written(number: Real) -> str:
    short = f"{float(number):.12g}"
    return short if Decimal(short) == Decimal(str(number)) else str(number)
