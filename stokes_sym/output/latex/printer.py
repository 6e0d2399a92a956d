"""Expressions as LaTeX in the papers' notation, on one line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from stokes_sym.output.inputs import distinct_parts
from stokes_sym.output.latex.names import distinct_names, name_latex, with_subscript
from stokes_sym.output.latex.widths import width
from stokes_sym.output.ordering import Power, Product, as_sum, decimal, digits, varies
from stokes_sym.output.plain import derivative_at, differentiated_by
from stokes_sym.output.sections import implicit_functions

_BUILT_IN = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth)
OPERATORS = (
    {function: f"\\{function.__name__}" for function in _BUILT_IN}
    | {f: f"\\operatorname{{{f.__name__}}}" for f in (sp.sech, sp.csch, sp.erf, sp.erfc)}
    | {sp.log: r"\ln", sp.atan: r"\arctan", sp.asinh: r"\operatorname{arsinh}"}
)
BESSEL = {sp.besselj: "J", sp.bessely: "Y", sp.besseli: "I", sp.besselk: "K", sp.hermite: "H"}
BESSEL |= {sp.hankel1: "H^{(1)}", sp.hankel2: "H^{(2)}"}
# These keep their brackets, and a power follows them: Re R^2 would be read as Re(R^2).
_CLOSED = {sp.re: "Re", sp.im: "Im", sp.sign: "sgn", sp.arg: "arg"}
_WIDEST_EXPONENT = 90.0
_MOST_PRIMES = 3


class Printer(LatexPrinter):
    """Prints parts of `expressions`, which fix what each name looks like.

    An object with its own `_latex` method prints itself.
    """

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        super().__init__({"order": "none", "imaginary_unit": "ri"})
        parts = list(distinct_parts(expressions))
        named = [part for part in parts if isinstance(part, sp.Symbol | AppliedUndef)]
        self._names = distinct_names(part.name for part in named if not hasattr(part, "_latex"))
        self._e = r"\mathrm{e}" if "e" in self._names else "e"
        self._inline = False
        self._powers: dict[tuple[Power, bool, bool], str] = {}
        self.implicit = implicit_functions(parts)
        self.styled = {s.name: self.tex(s) for s in named if s.is_Symbol and hasattr(s, "_latex")}

    def tex(self, expression: sp.Basic) -> str:
        return str(self._print(expression))

    def name(self, name: str) -> str:
        return self._names.get(name) or name_latex(name)

    def arguments(self, function: sp.Expr) -> str:
        return _round(", ".join(map(self.inline, function.args)))

    def inline(self, expression: sp.Expr) -> str:
        """Return an argument or exponent, in which a fraction is written with a slash."""
        with self._style(inline=True):
            return self.tex(expression)

    def product(self, term: Product) -> str:
        """Return a term without its sign. Its shape in space and time follows the fraction."""
        top, bottom = _number(term.number)
        if not term.below and not bottom:
            return joined([top, *self.factors(term.above)]) or "1"
        if self._inline:
            below = [part for part in (bottom, *self.factors(term.below)) if part]
            divisor = below[0] if len(below) == 1 else _round(joined(below))
            return f"{joined([top, *self.factors(term.above)]) or '1'}/{divisor}"
        inside, outside = in_and_out(term)
        fraction = rf"\frac{{{self._side(top, inside)}}}{{{self._side(bottom, term.below)}}}"
        return joined([fraction, *self.factors(outside)])

    def factors(self, powers: Sequence[Power]) -> list[str]:
        """Return each factor. cos x goes without brackets only if no other kind follows it."""
        shown, bare = [], not self._inline
        for power in reversed(powers):
            bare = bare and power.base.func in OPERATORS and power.exponent.is_Integer
            bare = bare and power.exponent > 0
            key = (power, bool(bare), self._inline)
            if key not in self._powers:
                self._powers[key] = self._power(power.base, power.exponent, bool(bare))
            shown.append(self._powers[key])
        return shown[::-1]

    def _side(self, number: str, powers: Sequence[Power]) -> str:
        if not number and len(powers) == 1 and powers[0].exponent == 1 and powers[0].base.is_Add:
            return self.tex(powers[0].base)
        return joined([number, *self.factors(powers)]) or "1"

    def _power(self, base: sp.Expr, exponent: sp.Expr, bare: bool) -> str:
        if exponent is sp.S.Half:
            return rf"\sqrt{{{self.tex(base)}}}"
        raised = "" if exponent is sp.S.One else f"^{{{self.inline(exponent)}}}"
        if base.func in OPERATORS and exponent.is_Integer and exponent > 0:
            return f"{OPERATORS[base.func]}{raised}{self._operand(base.args[0], bare)}"
        if base.func in BESSEL:
            letter, (n, argument) = BESSEL[base.func], base.args
            return f"{letter}_{{{self.inline(n)}}}{_round(self.inline(argument))}{raised}"
        if base.func in _CLOSED:
            inside = bracketed(self.inline(base.args[0]))
            return rf"\operatorname{{{_CLOSED[base.func]}}}{inside}{raised}"
        tex = self.tex(base)
        if _needs_brackets(base, bool(raised)):
            return bracketed(tex) + raised
        return (
            f"{{{tex}}}{raised}" if raised and re.search(r"[\^'](?!.*\)$)", tex) else tex + raised
        )

    def _operand(self, argument: sp.Expr, bare: bool) -> str:
        tex = self.inline(argument)
        simple = all(factor.is_Symbol or factor.is_Integer for factor in sp.Mul.make_args(argument))
        return f" {tex}" if bare and simple and tex[0] != "-" else bracketed(tex)

    @contextmanager
    def _style(self, inline: bool) -> Iterator[None]:
        before, self._inline = self._inline, inline
        try:
            yield
        finally:
            self._inline = before

    def _print_Add(self, expression: sp.Expr, order: Any = None) -> str:
        terms = as_sum(expression)
        return " ".join(sign(term, n == 0) + self.product(term) for n, term in enumerate(terms))

    _print_Mul = _print_Pow = _print_Rational = _print_Float = _print_Add

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return self.name(symbol.name)

    def _print_Heaviside(self, step: sp.Expr) -> str:
        arguments = ", ".join(map(self.inline, step.pargs))
        return rf"\operatorname{{H}}{_round(arguments)}"  # SymPy's theta is our phase

    def _print_Exp1(self, _: sp.Expr) -> str:
        return self._e

    def _print_exp(self, function: sp.Expr) -> str:
        tex = self.inline(function.args[0])
        return f"{self._e}^{{{tex}}}" if width(tex) < _WIDEST_EXPONENT else rf"\exp{bracketed(tex)}"

    def _print(self, expression: Any, **settings: Any) -> str:
        if any(type(expression) in table for table in (OPERATORS, BESSEL, _CLOSED)):
            return self.factors([Power(expression, sp.S.One)])[0]
        return str(super()._print(expression, **settings))

    def _print_AppliedUndef(self, function: sp.Expr) -> str:
        return self.name(function.name) + self._shown_arguments(function)

    def _print_Derivative(self, derivative: sp.Derivative) -> str:
        function, variables = derivative.expr, differentiated_by(derivative)
        if not variables:
            return str(super()._print_Derivative(derivative))
        name = self._differentiated(function, list(map(self.tex, variables)))
        return name + self._shown_arguments(function)

    def _print_Subs(self, value: sp.Subs) -> str:
        if (found := derivative_at(value)) is None:
            return str(super()._print_Subs(value))
        function, places = found
        return self._differentiated(function, list(map(str, places))) + self.arguments(function)

    def _differentiated(self, function: sp.Expr, by: list[str]) -> str:
        name, n = self.name(function.name), len(by)
        if len(function.args) > 1:
            return with_subscript(name, " ".join(by))
        return name + ("'" * n if n <= _MOST_PRIMES else f"^{{({n})}}")

    def _print_conjugate(self, part: sp.Expr) -> str:
        return rf"\overline{{{self.tex(part.args[0])}}}"

    def _shown_arguments(self, function: sp.Expr) -> str:
        return "" if function in self.implicit else self.arguments(function)


def sign(term: Product, first: bool) -> str:
    if first:
        return "-" if term.number.is_negative else ""
    return "- " if term.number.is_negative else "+ "


def in_and_out(term: Product) -> tuple[list[Power], list[Power]]:
    """Split the upper factors into those on the fraction's bar and those that follow it."""
    inside: list[Power] = []
    outside: list[Power] = []
    for power in term.above:
        base = power.base
        tall = base.is_Add and any(t.below or t.number.is_integer is False for t in as_sum(base))
        shape = not base.is_Symbol and varies(base)
        follows = tall or shape or not term.below or not base.is_commutative
        (outside if follows else inside).append(power)
    return inside, outside


def joined(factors: Iterable[str]) -> str:
    """Set factors side by side, with a thin space or a dot where they would run together."""
    text, previous = "", ""
    for factor in filter(None, factors):
        text += (glue(previous, factor) if previous else "") + factor
        previous = factor
    return text


def glue(left: str, right: str) -> str:
    if right[0].isdigit():
        return r" \cdot "
    word = r"\mathrm" in (left[:7], right[:7])
    exponential = right.startswith("e^") and not left.isdigit()
    return r" \, " if word or exponential else " "


def bracketed(tex: str) -> str:
    """Put brackets round `tex`: square ones if it has round ones, and tall ones if it is tall."""
    if "(" not in tex:
        return _round(tex)
    return rf"\left[{tex}\right]" if r"\frac" in tex else f"[{tex}]"


def _round(tex: str) -> str:
    return rf"\left({tex}\right)" if r"\frac" in tex else f"({tex})"


def _number(number: sp.Number) -> tuple[str, str]:
    """Return the numerator and denominator of the size of a number; a 1 is left empty."""
    if number.is_Float:
        return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", decimal(abs(number))), ""
    top, bottom = ("" if whole == 1 else digits(whole) for whole in (abs(number.p), number.q))
    return top, bottom


def _needs_brackets(base: sp.Expr, raised: bool) -> bool:
    if base.is_Add or base.is_Mul or base.is_Pow or base is sp.S.NegativeInfinity:
        return True
    if isinstance(base, sp.Derivative):
        return not differentiated_by(base)
    if isinstance(base, sp.Subs):
        return derivative_at(base) is None
    if isinstance(base, sp.Sum | sp.Product | sp.Integral | sp.Limit | sp.Piecewise | sp.Mod):
        return True
    closed = isinstance(base, AppliedUndef | sp.Abs | sp.conjugate) or hasattr(
        base, "latex_brackets"
    )
    whole = base.is_Integer and base >= 0
    return raised and not (closed or whole or base.is_Symbol or base.is_NumberSymbol)
