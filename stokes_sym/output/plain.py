"""Expressions in SymPy's `str` syntax, in the papers' order, fast on long sums."""

from collections.abc import Collection
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from stokes_sym.output.arguments import function_of, is_declared_complex
from stokes_sym.output.ordering import Power, Product, as_product, as_sum, decimal, digits


class PlainPrinter(StrPrinter):
    """Prints what SymPy reads back as the same expression."""

    def __init__(self) -> None:
        super().__init__({"order": "none"})
        self._powers: dict[Power, str] = {}

    def _print_Add(self, expression: sp.Expr, order: Any = None) -> str:
        first, *others = map(self._product, as_sum(expression))
        return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in others)

    def _print_Mul(self, expression: sp.Expr) -> str:
        return self._product(as_product(expression))

    _print_Pow = _print_Rational = _print_Integer = _print_Mul

    def _print_Float(self, number: sp.Float) -> str:
        return decimal(number)

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"  # E is an ordinary parameter

    def _product(self, term: Product) -> str:
        above, below = [self._power(p) for p in term.above], [self._power(p) for p in term.below]
        if term.number.is_Float:
            above.insert(0, self._print(abs(term.number)))
        elif abs(term.number.p) != 1 or not above:
            above.insert(0, digits(abs(term.number.p)))
        if term.number.is_Rational and term.number.q != 1:
            below.insert(0, digits(term.number.q))
        text = ("-" if term.number.is_negative else "") + "*".join(above)
        if len(below) > 1:
            return f"{text}/({'*'.join(below)})"
        return f"{text}/{below[0]}" if below else text

    def _power(self, power: Power) -> str:
        if power not in self._powers:
            base, exponent = power
            if exponent is sp.S.Half:
                text = f"sqrt({self._print(base)})"
            elif exponent is sp.S.One:
                text = self.parenthesize(base, PRECEDENCE["Mul"])
            else:
                text = "**".join(self.parenthesize(part, PRECEDENCE["Pow"]) for part in power)
            self._powers[power] = text
        return self._powers[power]


class ReadablePrinter(PlainPrinter):
    """Also writes 3/4*cos(x), U'(z), Re(R), |R| and, for the `implicit` functions, A and A_xt."""

    def __init__(self, implicit: Collection[sp.Expr] = ()) -> None:
        super().__init__()
        self._implicit = implicit

    def _product(self, term: Product) -> str:
        fraction = term.number.is_Rational and not term.number.is_Integer
        if fraction and not term.below and any(not base.is_Atom for base, _ in term.above):
            return f"{self._print(term.number)}*{super()._product(term._replace(number=sp.S.One))}"
        return super()._product(term)

    def _print_re(self, part: sp.Expr) -> str:
        return f"Re({self._print(part.args[0])})"

    def _print_im(self, part: sp.Expr) -> str:
        return f"Im({self._print(part.args[0])})"

    def _print_conjugate(self, part: sp.Expr) -> str:
        return f"conj({self._print(part.args[0])})"

    def _print_Abs(self, part: sp.Expr) -> str:
        inside = part.args[0]
        is_named = inside.is_Symbol or function_of(inside) is not None
        is_modulus = is_named and is_declared_complex(inside)
        return f"|{self._print(inside)}|" if is_modulus else f"Abs({self._print(inside)})"

    def _print_Subs(self, value: sp.Subs) -> str:
        if (found := derivative_at(value)) is None:
            return str(super()._print_Subs(value))
        function, places = found
        mark = "'" * len(places) if len(function.args) == 1 else f"_{''.join(map(str, places))}"
        return f"{function.name}{mark}({self.stringify(function.args, ', ')})"

    def _print_AppliedUndef(self, function: sp.Expr) -> str:
        return f"{function.name}{self._arguments(function)}"

    def _arguments(self, function: sp.Expr) -> str:
        return "" if function in self._implicit else f"({self.stringify(function.args, ', ')})"

    def _print_Derivative(self, derivative: sp.Derivative) -> str:
        function, variables = derivative.expr, differentiated_by(derivative)
        if not variables:
            return str(super()._print_Derivative(derivative))
        names = "".join(map(self._print, variables))
        mark = "'" * len(variables) if len(function.args) == 1 else f"_{names}"
        return f"{function.name}{mark}{self._arguments(function)}"


def derivative_at(value: sp.Subs) -> tuple[sp.Expr, list[int]] | None:
    """Read a derivative at a point, as F'(x + z): F(x + z), and the arguments' places from 1."""
    derivative = value.expr
    if not isinstance(derivative, sp.Derivative) or function_of(derivative) is None:
        return None
    function = derivative.expr
    for variable, count in derivative.variable_count:
        holders = [argument for argument in function.args if argument.has_free(variable)]
        if holders != [variable] or not count.is_Integer:
            return None
    places = sorted(function.args.index(variable) + 1 for variable in derivative.variables)
    return function.xreplace(dict(zip(value.variables, value.point, strict=True))), places


def differentiated_by(derivative: sp.Derivative) -> list[sp.Symbol]:
    """Return the variables, repeated and in the order of the unspecified function's arguments.

    The list is empty if the derivative is of any other kind, and so has no short notation.
    """
    function = derivative.expr
    if not isinstance(function, AppliedUndef) or not all(a.is_Symbol for a in function.args):
        return []
    if not all(v in function.args and n.is_Integer for v, n in derivative.variable_count):
        return []
    return sorted(derivative.variables, key=function.args.index)
