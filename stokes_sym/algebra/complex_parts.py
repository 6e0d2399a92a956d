"""Complex symbols and functions, as the real and imaginary parts that a ring can hold."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from stokes_sym.algebra.moduli import Parts, with_moduli

Head: TypeAlias = sp.Symbol | UndefinedFunction
Equation: TypeAlias = tuple[sp.Expr, sp.Expr]

OPERATORS = (sp.re, sp.im, sp.conjugate, sp.arg)
_HANKEL = {sp.hankel1: sp.I, sp.hankel2: -sp.I}
_EXPONENTIALS = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)
_QUOTIENTS = (sp.tan, sp.cot, sp.sec, sp.csc, sp.tanh, sp.coth, sp.sech, sp.csch)
_UNSPECIFIED = (AppliedUndef, sp.Derivative, sp.Subs)


def is_declared_complex(node: sp.Basic) -> bool:
    """Whether a symbol or an unspecified function is declared complex. A plain one is not."""
    if not isinstance(node, sp.Symbol | AppliedUndef) or node.is_imaginary:
        return False
    return node.is_real is False or bool(node.is_complex and not node.is_real)


def may_be_complex(expression: sp.Expr) -> bool:
    return any(
        node is sp.I or isinstance(node, (*OPERATORS, *_HANKEL)) or is_declared_complex(node)
        for node in sp.preorder_traversal(expression)
    )


class ComplexParts:
    """`split` writes each complex R as R₁ + iR₂, and `joined` brings back |R|², Re R and Im R.

    An undeclared function is complex if it stands under re, im, conjugate, arg or Abs.
    `simplified` collects a split expression, and leaves no i in a real one.
    """

    def __init__(self, simplified: Callable[[sp.Expr], sp.Expr]) -> None:
        self._simplified = simplified
        self._parts: dict[Head, tuple[Head, Head]] = {}
        self._has_complex_arguments = False

    def declare(self, expressions: Iterable[sp.Expr]) -> None:
        """Find the undeclared functions that are complex, before any of these is split."""
        for node in {n for e in expressions for n in e.atoms(*OPERATORS, sp.Abs)}:
            for function in node.atoms(AppliedUndef):
                if not function.is_real:
                    self._add(function.func)

    def split(self, expression: sp.Expr) -> sp.Expr:
        """Return the same in real symbols and functions, and i."""
        if not (self._parts or may_be_complex(expression) or expression.has(sp.Abs)):
            return expression
        self.declare([expression])
        return self._split(expression)

    def real_and_imaginary(self, split: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        if not split.has(sp.I):
            return split, sp.S.Zero
        mirror = _conjugate(split)
        return self._simplified((split + mirror) / 2), self._simplified((mirror - split) * sp.I / 2)

    def real_equations(self, equations: Iterable[Equation]) -> Iterator[Equation]:
        """Yield the real part of each equation, and its imaginary part if it has one."""
        for equation in equations:
            left, right = map(self.split, equation)
            if not sp.Tuple(left, right).has(sp.I):
                yield left, right
                continue
            for operator in (sp.re, sp.im):
                a, b = (self._operator(operator, side) for side in (left, right))
                yield _without_i(a), _without_i(b)

    def joined(self, expression: sp.Expr) -> sp.Expr:
        """Return a real result in the complex symbols and functions themselves."""
        if not (self._parts or self._has_complex_arguments):
            return expression
        values: Parts = {}
        if self._has_complex_arguments:
            expression, values = self._with_parts_of_values(expression)
        for whole, (real, imaginary) in self._parts.items():
            if isinstance(whole, sp.Symbol):
                values[whole] = real, imaginary
                continue
            for node in expression.atoms(*_UNSPECIFIED):
                for part in {real, imaginary} & {f.func for f in node.atoms(AppliedUndef)}:
                    values[node.replace(part, whole)] = (
                        node.replace(part, real),
                        node.replace(part, imaginary),
                    )
        return with_moduli(expression, values)

    def _add(self, head: Head) -> tuple[Head, Head]:
        if head not in self._parts:
            make = sp.Symbol if isinstance(head, sp.Symbol) else sp.Function
            real, imaginary = (make(name, real=True) for name in part_names(head.name))
            self._parts[head] = real, imaginary
        return self._parts[head]

    def _split(self, node: sp.Expr) -> sp.Expr:
        if is_declared_complex(node):
            self._add(node if node.is_Symbol else node.func)
        if node in self._parts:
            real, imaginary = self._parts[node]
            return real + sp.I * imaginary
        if node.func in self._parts:
            real, imaginary = self._parts[node.func]
            return real(*node.args) + sp.I * imaginary(*node.args)
        if node.is_Atom:
            return node
        if isinstance(node, sp.Derivative | sp.Subs):
            if (inner := self._split(node.expr)) == node.expr:
                return node
            if isinstance(node, sp.Derivative):
                return inner.diff(*node.variable_count)
            return inner.subs(dict(zip(node.variables, node.point, strict=True)))
        arguments = [self._split(argument) for argument in node.args]
        if node.func in _HANKEL:
            J, Y = (self._applied(Z, arguments) for Z in (sp.besselj, sp.bessely))
            return J + _HANKEL[node.func] * Y
        if isinstance(node, OPERATORS):
            return self._operator(node.func, *arguments)
        if node.is_Pow:
            return self._power(*arguments)
        if node.is_Function and any(argument.has(sp.I) for argument in arguments):
            return self._applied(node.func, arguments)
        return node if tuple(arguments) == node.args else node.func(*arguments)

    def _operator(self, operator: sp.FunctionClass, w: sp.Expr) -> sp.Expr:
        if operator is sp.arg:
            return _angle(*self.real_and_imaginary(w))
        mirror = _conjugate(w)
        return {sp.re: (w + mirror) / 2, sp.im: (mirror - w) * sp.I / 2}.get(operator, mirror)

    def _applied(self, function: sp.FunctionClass, arguments: list[sp.Expr]) -> sp.Expr:
        w = arguments[-1]
        if function in _EXPONENTIALS or not sp.Tuple(*arguments).has(sp.I):
            return function(*arguments)
        if function in _QUOTIENTS:
            angle = sp.Dummy()
            above, below = sp.fraction(sp.together(function(angle).rewrite(sp.exp)))
            return above.subs(angle, w) * self._power(below.subs(angle, w), sp.S.NegativeOne)
        if function in (sp.Abs, sp.log):
            a, b = self.real_and_imaginary(w)
            modulus = sp.sqrt(a**2 + b**2)
            return modulus if function is sp.Abs else sp.log(modulus) + sp.I * _angle(a, b)
        self._has_complex_arguments = True
        return function(*arguments)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        """Give a complex base a real denominator, and take the principal value of its roots."""
        if base == -1 and exponent.is_Rational:
            return sp.exp(sp.I * sp.pi * exponent)
        if not base.has(sp.I) or (exponent.is_Integer and exponent >= 0):
            return base**exponent
        a, b = self.real_and_imaginary(base)
        if b == 0:
            return a**exponent
        square = self._simplified(a**2 + b**2)
        if exponent.is_Integer:
            return (a - sp.I * b) ** -exponent * square**exponent
        if (2 * exponent).is_Integer:
            p = sp.sqrt((sp.sqrt(square) + a) / 2)
            root = p + sp.I * b / (2 * p)
            return self._power(base, exponent - sp.S.Half) * root
        return sp.exp(exponent * (sp.log(square) / 2 + sp.I * _angle(a, b)))

    def _with_parts_of_values(self, expression: sp.Expr) -> tuple[sp.Expr, Parts]:
        """Give parts to each value such as J₀(Kr), which comes with its conjugate."""
        rules: dict[sp.Expr, sp.Expr] = {}
        values: Parts = {}
        wholes = {
            real: whole - sp.I * imaginary
            for whole, (real, imaginary) in self._parts.items()
            if isinstance(whole, sp.Symbol)
        }
        found = (f for f in expression.atoms(sp.Function) if not isinstance(f, _EXPONENTIALS))
        for value in sorted((f for f in found if f.has(sp.I)), key=str):
            if value not in rules:
                real, imaginary = (sp.Symbol(n, real=True) for n in part_names(f"{len(rules)} "))
                rules |= {
                    value: real + sp.I * imaginary,
                    _conjugate(value): real - sp.I * imaginary,
                }
                shown = (
                    f.func(*(sp.factor_terms(sp.expand(a.xreplace(wholes))) for a in f.args))
                    for f in (value, _conjugate(value))
                )
                whole = min(this := next(shown), next(shown), key=sp.count_ops)
                if whole != this:
                    rules |= {f: _conjugate(rules[f]) for f in (value, _conjugate(value))}
                values[whole] = real, imaginary
        if rules:
            expression = self._simplified(self._split(expression.xreplace(rules)))
        return expression, values


def part_names(name: str) -> tuple[str, str]:
    """The space keeps these from any name that a user can type."""
    return f"Re {name}", f"Im {name}"


def _angle(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """Return arg(a + ib), in a form that shows it to be minus that of the conjugate."""
    return -sp.atan2(-b, a) if b.could_extract_minus_sign() else sp.atan2(b, a)


def _without_i(real: sp.Expr) -> sp.Expr:
    return sp.expand(real, power_exp=False, power_base=False, log=False) if real.has(sp.I) else real


def _conjugate(split: sp.Expr) -> sp.Expr:
    """Every function that a ring takes is real on the real axis, so only i changes."""
    return split.xreplace({sp.I: -sp.I})
