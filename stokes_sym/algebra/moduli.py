"""Write a sum in the parts of complex numbers as papers do: |A|² + Re(A B̄), not in A₁ and A₂."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

import sympy as sp

# Each complex number, with what stands for its real and its imaginary part.
Parts: TypeAlias = dict[sp.Expr, tuple[sp.Expr, sp.Expr]]
# Two powers for each number: of its parts, or of itself and its conjugate.
Monomial: TypeAlias = tuple[int, ...]


def with_moduli(expression: sp.Expr, parts: Parts) -> sp.Expr:
    """Return the expression in the numbers themselves, each sum in the shorter of two forms."""
    return _Regrouping(parts)(expression)


class _Regrouping:
    def __init__(self, parts: Parts) -> None:
        self._numbers = sorted(parts, key=sp.default_sort_key)
        self._shown: dict[sp.Symbol, sp.Expr] = {}
        self._symbols: dict[sp.Expr, sp.Symbol] = {}
        self._inward = {
            part: self._symbol(operator(number, evaluate=False))
            for number in self._numbers
            for part, operator in zip(parts[number], (sp.re, sp.im), strict=True)
        }
        self._index = {symbol: i for i, symbol in enumerate(self._inward.values())}
        self._one = (0,) * len(self._index)
        self._regrouped = cache(self._shortest)

    def __call__(self, expression: sp.Expr) -> sp.Expr:
        symbols = list(self._index)
        angles = {
            sp.atan2(imaginary, real): self._symbol(sp.arg(number, evaluate=False))
            for number, real, imaginary in zip(
                self._numbers, symbols[::2], symbols[1::2], strict=True
            )
        }
        expression = expression.xreplace(self._inward).xreplace(angles)
        return self._regrouped(expression).xreplace(self._shown)

    def _symbol(self, shown: sp.Expr) -> sp.Symbol:
        """Return a symbol that stands for this while the lengths of forms are compared."""
        if shown not in self._symbols:
            self._symbols[shown] = sp.Dummy(real=True)
            self._shown[self._symbols[shown]] = shown
        return self._symbols[shown]

    def _shortest(self, node: sp.Expr) -> sp.Expr:
        if node.is_Atom or not node.free_symbols & self._index.keys():
            return node
        plain = node.func(*map(self._regrouped, node.args))
        return min(plain, self._paired(node), key=sp.count_ops) if node.is_Add else plain

    def _polynomial(self, node: sp.Expr) -> dict[Monomial, list[sp.Expr]]:
        """Return the terms of the coefficient of each monomial in the parts."""
        if node in self._index:
            return {tuple(int(i == self._index[node]) for i in self._index.values()): [sp.S.One]}
        is_power = node.is_Pow and node.exp.is_Integer and node.exp > 0
        if not (
            node.free_symbols & self._index.keys() and (node.is_Add or node.is_Mul or is_power)
        ):
            return {self._one: [self._regrouped(node)]}
        result: dict[Monomial, list[sp.Expr]] = defaultdict(list)
        if node.is_Add:
            for term in node.args:
                for monomial, coefficient in self._polynomial(term).items():
                    result[monomial] += coefficient
            return result
        result[self._one] = [sp.S.One]
        for factor in [node.base] * int(node.exp) if is_power else node.args:
            pairs = itertools.product(result.items(), self._polynomial(factor).items())
            result = defaultdict(list)
            for (m, a), (n, b) in pairs:
                monomial = tuple(p + q for p, q in zip(m, n, strict=True))
                result[monomial] += [p * q for p in a for q in b]
        return result

    def _paired(self, node: sp.Expr) -> sp.Expr:
        """A real sum holds cM + c̄M̄ = 2 Re c Re M − 2 Im c Im M, for monomials M in A and Ā."""
        coefficients: dict[sp.Expr, list[sp.Expr]] = defaultdict(list)
        for monomial, terms in self._polynomial(node).items():
            pairs = zip(monomial[::2], monomial[1::2], strict=True)
            for choice in itertools.product(*itertools.starmap(_in_conjugates, pairs)):
                c = sp.expand(math.prod((number for *_, number in choice), start=sp.S.One))
                for weight, shape in self._real_shapes([(p, q) for p, q, _ in choice], c):
                    coefficients[shape] += [weight * term for term in terms]
        sums = {shape: sp.Add(*terms) for shape, terms in coefficients.items()}
        terms = [
            c * shape if len(c.args) < 2 else sp.factor_terms(c) * shape
            for shape, c in sums.items()
        ]
        return sp.Add(*terms)

    def _real_shapes(
        self, powers: list[tuple[int, int]], c: sp.Expr
    ) -> Iterator[tuple[sp.Expr, sp.Expr]]:
        """Yield the weights and the shapes of Re(cM)."""
        moduli, factors = sp.S.One, []
        sign = 1 if next((p > q for p, q in powers if p != q), True) else -1
        for number, (p, q) in zip(self._numbers, powers, strict=True):
            if p and q:
                moduli *= self._symbol(sp.Abs(number, evaluate=False) ** 2) ** min(p, q)
            if n := sign * (p - q):
                factors.append((number if n > 0 else sp.conjugate(number)) ** abs(n))
        if not factors:
            yield sp.re(c), moduli
            return
        M = sp.Mul(*factors)
        yield sp.re(c), moduli * self._symbol(sp.re(M, evaluate=False))
        yield -sign * sp.im(c), moduli * self._symbol(sp.im(M, evaluate=False))


@cache
def _in_conjugates(a: int, b: int) -> tuple[tuple[int, int, sp.Expr], ...]:
    """Return (Re A)ᵃ (Im A)ᵇ as terms (p, q, c) of Σ c Aᵖ Āᵠ."""
    A, B = sp.Dummy(), sp.Dummy()
    poly = sp.Poly(((A + B) / 2) ** a * ((B - A) * sp.I / 2) ** b, A, B)
    return tuple((p, q, c) for (p, q), c in poly.terms())
