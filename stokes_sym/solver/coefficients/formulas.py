"""Write an exact coefficient in SymPy, in factors, as a paper would."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import Poly
from stokes_sym.solver.coefficients.rational import RationalFunction, Tower, powers


class Generator(NamedTuple):
    """A constant, or the root, tanh, sech, cos or sin of an argument."""

    kind: str
    argument: Any = None  # a RationalFunction
    constant: sp.Expr = sp.S.NaN

    @property
    def is_parameter(self) -> bool:
        return bool(self.constant.is_Symbol)


class Product(NamedTuple):
    """number * the product of base**power * exp(exponent)."""

    number: Fraction
    powers: Mapping[sp.Expr, int]
    exponent: sp.Expr = sp.S.Zero

    def expression(self, *others: sp.Expr) -> sp.Expr:
        number = sp.Rational(self.number.numerator, self.number.denominator)
        factors = (base**n for base, n in self.powers.items())
        return sp.Mul(number, *factors, sp.exp(self.exponent), *others)


class Formulas:
    """Converts the real functions of a tower. A root that has a name is written by it."""

    def __init__(self, tower: Tower, generators: list[Generator]) -> None:
        self.tower, self.generators = tower, generators
        self._shown: dict[int, sp.Expr] = {}
        self._names: dict[int, tuple[sp.Expr, RationalFunction]] = {}

    def name(self, symbol: sp.Expr, value: RationalFunction) -> None:
        """Write `symbol` for a value that is a multiple of its newest root, as a frequency is."""
        tower = self.tower
        roots = [i for i in tower.roots_in(value.top) if not tower.radicands[i].is_constant()]
        if roots and self.generators[root := roots[-1]].kind == "root" and root not in self._names:
            multiple = tower.fraction(tower.derivative(value.top, root), value.below)
            if not value - multiple * tower.generator(root):
                self._names[root] = symbol, multiple

    def express(self, x: RationalFunction) -> sp.Expr:
        return self.factored(x).expression() if x else sp.S.Zero

    def factored(self, x: RationalFunction) -> Product:
        """Return the shorter of the forms with a named root above the line and below it."""
        tower = self.tower
        extra: dict[sp.Expr, int] = {}
        for root, (symbol, multiple) in self._names.items():
            odd = tower.derivative(x.top, root)
            if not odd.is_zero() and odd * tower.gens[root] == x.top:
                value = multiple * tower.generator(root)
                forms = {n: x / value**n for n in (1, -1, 3)}
                n = min(forms, key=lambda n: self._size(forms[n]) + (n == 3))
                x, extra[symbol] = forms[n], n
        number, above = polys.factors(x.top)
        scale = Fraction(int(number.p), int(number.q))
        found: dict[sp.Expr, int] = defaultdict(int, extra)
        exponent = sp.S.Zero
        for factor, n in (*above, *((tower.divisors[i], -n) for i, n in powers(x.below))):
            product = self._factor(factor)
            scale *= product.number**n
            exponent += product.exponent * n
            for base, m in product.powers.items():
                found[base] += m * n
        self._join_tanh(found)
        return Product(scale, {base: n for base, n in found.items() if n}, exponent)

    def _size(self, x: RationalFunction) -> float:
        divisors = [self.tower.divisors[i] for i, _ in powers(x.below)]
        return sum(len(p) + float(p.total_degree()) / 10 for p in (x.top, *divisors))

    def _factor(self, poly: Poly) -> Product:
        tower = self.tower
        present = tower.present(poly)
        generator = self.generators[present[0]]
        if len(present) == 1 and generator.kind in ("tanh", "sech"):
            cosh, g = sp.cosh(self.express(generator.argument)), tower.gens[present[0]]
            if generator.kind == "sech":
                return Product(Fraction(1), {cosh: -1})
            for sign in (1, -1):  # 1 - tanh(x) would lose its digits in deep water
                if poly == g + sign:
                    return Product(Fraction(sign), {cosh: -1}, sign * cosh.args[0])
        for root, (symbol, multiple) in self._names.items():
            if len(poly) > 1 and poly == tower.radicands[root] and multiple.top.is_constant():
                inverse = self.factored(multiple**-2)
                return inverse._replace(powers={**inverse.powers, symbol: 2})
        coefficients = poly.coeffs()
        if len(poly) > 1 and 2 * sum(c < 0 for c in coefficients) > len(coefficients):
            return Product(Fraction(-1), {self._sum(-poly, present): 1})
        return Product(Fraction(1), {self._sum(poly, present): 1})

    def _sum(self, poly: Poly, present: list[int]) -> sp.Expr:
        bases = [(-1 - i, self.shown(i)) for i in present]
        raised: dict[tuple[int, int], sp.Expr] = {}
        terms = []
        for exponents, c in poly.terms():
            factors = [sp.Rational(int(c.p), int(c.q))]
            for j, base in bases:
                if n := int(exponents[j]):
                    if (j, n) not in raised:
                        raised[j, n] = base**n
                    factors.append(raised[j, n])
            terms.append(sp.Mul(*factors))
        return sp.Add(*terms)

    def shown(self, index: int) -> sp.Expr:
        if index in self._names:
            symbol, multiple = self._names[index]
            return symbol / self.express(multiple)
        if index not in self._shown:
            kind, argument, shown = self.generators[index]
            if kind == "root":
                shown = sp.sqrt(self.express(argument))
            elif kind == "sech":
                shown = 1 / sp.cosh(self.express(argument))
            elif kind != "constant":
                shown = getattr(sp, kind)(self.express(argument))
            self._shown[index] = shown
        return self._shown[index]

    @staticmethod
    def _join_tanh(found: dict[sp.Expr, int]) -> None:
        """Write 1/sinh(x) for 1/(tanh(x) cosh(x))."""
        for base in [base for base in found if base.func is sp.tanh]:
            cosh = sp.cosh(base.args[0])
            if (n := max(found[base], found.get(cosh, 0))) < 0:
                found[base] -= n
                found[cosh] -= n
                found[sp.sinh(base.args[0])] += n
