"""What the solver asks of its coefficients, and their conversion from SymPy."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import sympy as sp

from stokes_sym.errors import InputError

# A complex constant with +, -, * and /, among its own kind and with integers: a RationalFunction
# or a flint.acb, which has no usable type.
Coefficient: TypeAlias = Any
# Coefficients by an integer key that adds when terms multiply.
Terms: TypeAlias = dict[int, Coefficient]

_MAX_ROOT = 100
_BY_EXPONENTIALS = {
    sp.cosh: lambda up, down: (up + down) / 2,
    sp.sinh: lambda up, down: (up - down) / 2,
    sp.tanh: lambda up, down: (up - down) / (up + down),
    sp.coth: lambda up, down: (up + down) / (up - down),
    sp.sech: lambda up, down: 2 / (up + down),
    sp.csch: lambda up, down: 2 / (up - down),
}
# f(x) = i**n * g(i*x)
_AS_HYPERBOLIC = {
    sp.cos: (0, sp.cosh),
    sp.sin: (3, sp.sinh),
    sp.tan: (3, sp.tanh),
    sp.cot: (1, sp.coth),
    sp.sec: (0, sp.sech),
    sp.csc: (1, sp.csch),
}


class Domain(ABC):
    """A field of complex constants. Every parameter is real.

    `domain(expression)` converts a constant from SymPy, with `values` in place of their symbols.
    """

    zero: Coefficient
    one: Coefficient
    i: Coefficient

    def __init__(self, values: Mapping[sp.Symbol, sp.Expr]) -> None:
        self.values = dict(values)
        self._converted: dict[sp.Expr, Coefficient] = {}

    def __call__(self, expression: sp.Expr) -> Coefficient:
        if expression not in self._converted:
            try:
                self._converted[expression] = self._convert(expression)
            except ZeroDivisionError:
                raise InputError(
                    f"{expression} divides by zero at these values; choose others"
                ) from None
        return self._converted[expression]

    def _convert(self, node: sp.Expr) -> Coefficient:
        if node.is_Rational:
            return self.number(int(node.p), int(node.q))
        if node in self.values:
            return self(self.values[node])
        if node is sp.I:
            return self.i
        if node.is_Add:
            return self.total([self(term) for term in node.args])
        if node.is_Mul:
            return math.prod(map(self, node.args), start=self.one)
        if node.is_Pow and node.exp.is_Rational and node.exp.q in (1, 2, 4):
            base = self(node.base)
            for _ in range(int(node.exp.q) // 2):
                base = self._real_root(base, node)
            if node.exp < 0 and self.vanishes(base):
                raise ZeroDivisionError
            return base ** int(node.exp.p)
        if node.func is sp.exp or node is sp.E:
            return self.exp(self(node.args[0]) if node.args else self.one)
        if node.func is sp.Abs:
            return self._real_root(self(node.args[0]) ** 2, node)
        if node.func in _BY_EXPONENTIALS or node.func in _AS_HYPERBOLIC:
            n, function = _AS_HYPERBOLIC.get(node.func, (0, node.func))
            x = self(node.args[0]) * (1 if function is node.func else self.i)
            return self.i**n * _BY_EXPONENTIALS[function](self.exp(x), self.exp(-x))
        if node.is_Pow and not node.exp.is_Rational:
            exponent = node.exp.xreplace(self.values)
            number, rest = exponent.as_coeff_Add()
            if number.q > _MAX_ROOT:  # SymPy might never finish such a root of a fraction
                root = self.exp(self(number % 1) * self(sp.log(node.base)))
                return root * self(node.base ** sp.floor(number)) * self(node.base**rest)
            if number:
                return self(node.base**number) * self(node.base**rest)
        given = node.xreplace(self.values)
        if given.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise ZeroDivisionError
        return self.opaque(node) if given == node else self(given)

    def _real_root(self, x: Coefficient, node: sp.Expr) -> Coefficient:
        if self.vanishes(x):
            return self.zero
        root = self.sqrt(x)
        if not self.is_real(root):
            raise InputError(
                f"{node} is not real, so the wave would grow or decay. Check the sign under the "
                'root; with symbols, say which is larger, as in given = ["a > b"]'
            )
        return root * self.real_sign(root)

    def is_real(self, x: Coefficient) -> bool:
        return self.vanishes(x - self.conjugate(x))

    def real_part(self, x: Coefficient) -> Coefficient:
        return (x + self.conjugate(x)) / 2

    def decay_sign(self, exponent: Coefficient) -> int:
        """Return the sign of the real part of an exponent, where that chooses a solution."""
        return self.real_sign(exponent)

    def derivative(self, name: str) -> Callable[[Coefficient], Coefficient] | None:
        """Return the derivative by a coordinate, if coefficients have come to hold it."""
        return None

    def total(self, terms: Sequence[Coefficient]) -> Coefficient:
        return sum(terms[1:], terms[0]) if terms else self.zero

    @abstractmethod
    def number(self, numerator: int, denominator: int = 1) -> Coefficient: ...

    @abstractmethod
    def opaque(self, node: sp.Expr) -> Coefficient:
        """Return a parameter, or a real constant of no special kind, such as log(2)."""

    @abstractmethod
    def conjugate(self, x: Coefficient) -> Coefficient: ...

    @abstractmethod
    def is_zero(self, x: Coefficient) -> bool:
        """A quick test, to drop terms. It may miss a zero."""

    @abstractmethod
    def vanishes(self, x: Coefficient) -> bool:
        """The test that decides ranks and resonances."""

    @abstractmethod
    def sqrt(self, x: Coefficient) -> Coefficient:
        """Return either square root."""

    @abstractmethod
    def exp(self, x: Coefficient) -> Coefficient: ...

    @abstractmethod
    def real_sign(self, x: Coefficient) -> int:
        """Return the sign of the real part. An exact domain records what that assumes."""

    @abstractmethod
    def approximate(self, x: Coefficient) -> complex:
        """Return a value that equal coefficients share."""

    @abstractmethod
    def pivot_cost(self, x: Coefficient, log_scale: float) -> float:
        """Return how bad a pivot x is, in a column whose unknown has weight exp(log_scale)."""

    @abstractmethod
    def split(self, polynomial: Sequence[Coefficient]) -> list[list[Coefficient]]:
        """Return the factors of a square-free polynomial, with coefficients from degree 0 up."""

    @abstractmethod
    def convolve(self, pairs: Iterable[tuple[Terms, Terms]], least: int | None) -> Terms:
        """Return the sum of these products, without the keys below `least`."""

    @abstractmethod
    def settled(self, x: Coefficient) -> Coefficient:
        """Return x in its simplest form, for a result that is kept."""

    @abstractmethod
    def check(self, results: Iterable[Coefficient]) -> None:
        """Raise if these results, which belong together, cannot be trusted."""

    @abstractmethod
    def check_scaled(self, results: Iterable[tuple[Coefficient, float]]) -> None:
        """Do `check` on each result times the exponential of the number beside it."""

    @abstractmethod
    def express(self, x: Coefficient) -> sp.Expr: ...
