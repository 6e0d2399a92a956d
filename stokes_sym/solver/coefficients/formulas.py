"""Write an exact coefficient in SymPy, in factors, as a paper would."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import Poly
from stokes_sym.solver.coefficients.rational import RationalFunction, Tower, powers

_MAX_TRIED_TERMS = 2_000
_COST = 0.11  # of a power of a name, a little over that of a parameter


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


class _Name(NamedTuple):
    """symbol = multiple * root + offset."""

    symbol: sp.Expr
    multiple: RationalFunction
    offset: RationalFunction


class Formulas:
    """Converts the real functions of a tower. A root that has a name is written by it."""

    def __init__(self, tower: Tower, generators: list[Generator]) -> None:
        self.tower, self.generators = tower, generators
        self._shown: dict[int, sp.Expr] = {}
        self._names: dict[int, _Name] = {}
        self._in_names: set[int] = set()  # a generator cannot stand for both a root and a name

    def name(self, symbol: sp.Expr, value: RationalFunction) -> None:
        """Write results in `symbol`, whose value is given, in place of that value's newest root."""
        tower = self.tower
        roots = [i for i in tower.roots_in(value.top) if not tower.radicands[i].is_constant()]
        if roots and self.generators[root := roots[-1]].kind == "root" and root not in self._names:
            multiple = tower.fraction(tower.derivative(value.top, root), value.below)
            offset = value - multiple * tower.generator(root)
            below = (tower.divisors[i] for i, _ in powers(value.below))
            held = set().union(*map(tower.within, (multiple.top, offset.top, *below)))
            if not held & {root, *self._names} and root not in self._in_names:
                self._names[root] = _Name(symbol, multiple, offset)
                self._in_names |= held

    def express(self, x: RationalFunction) -> sp.Expr:
        return self.factored(x).expression() if x else sp.S.Zero

    def factored(self, x: RationalFunction) -> Product:
        """Return x in factors, with the power of each named value that makes it shortest."""
        tower, extra = self.tower, {}
        for root, (symbol, multiple, offset) in self._names.items():
            odd = tower.derivative(x.top, root)
            if not offset and (odd.is_zero() or odd * tower.gens[root] == x.top):
                value, n = multiple * tower.generator(root), int(not odd.is_zero())
                x, extra[symbol] = self._shortest(x / value if n else x, n, value**2)
        return self._in_factors(x, extra, self._factor)

    def _shortest(
        self, x: RationalFunction, n: int, square: RationalFunction
    ) -> tuple[RationalFunction, int]:
        tower = self.tower
        for step in (2, -2) if len(x.top) < _MAX_TRIED_TERMS else ():
            while True:
                other = x / square if step > 0 else x * square
                if tower.roots_in(square.top):
                    other = tower.lowest_terms(other)
                if (
                    tower.size(other) + _COST * abs(n + step)
                    >= tower.size(x) + _COST * abs(n) - 1e-6
                ):
                    break
                x, n = other, n + step
        return x, n

    def _in_factors(
        self, x: RationalFunction, extra: Mapping[sp.Expr, int], convert: Callable[[Poly], Product]
    ) -> Product:
        tower = self.tower
        number, above = polys.factors(x.top)
        scale = Fraction(int(number.p), int(number.q))
        found: dict[sp.Expr, int] = defaultdict(int, extra)
        exponent = sp.S.Zero
        for factor, n in (*above, *((tower.divisors[i], -n) for i, n in powers(x.below))):
            product = convert(factor)
            scale *= product.number**n
            exponent += product.exponent * n
            for base, m in product.powers.items():
                found[base] += m * n
        self._join_tanh(found)
        return Product(scale, {base: n for base, n in found.items() if n}, exponent)

    def _factor(self, poly: Poly) -> Product:
        """Put the names in. In the result, a named root's generator stands for the name itself."""
        tower = self.tower
        named = [root for root in tower.present(poly) if root in self._names]
        x = RationalFunction(tower, poly)
        for root in named:
            _, multiple, offset = self._names[root]
            odd = tower.fraction(tower.derivative(x.top, root), x.below)
            generator = tower.generator(root)
            x += odd * ((generator - offset) / multiple - generator)
        return self._in_factors(x, {}, self._irreducible) if named else self._irreducible(poly)

    def _irreducible(self, poly: Poly) -> Product:
        tower = self.tower
        present = tower.present(poly)
        generator = self.generators[present[0]]
        if len(present) == 1 and generator.kind in ("tanh", "sech"):
            argument, g = self.express(generator.argument), tower.gens[present[0]]
            cosh = sp.cosh(argument)  # in which SymPy may have changed the argument's sign
            if generator.kind == "sech" and len(poly) == 1:
                return Product(Fraction(1), {cosh: -1})
            for sign in (1, -1):  # 1 - tanh(x) would lose its digits in deep water
                if generator.kind == "tanh" and poly == g + sign:
                    return Product(Fraction(sign), {cosh: -1}, sign * argument)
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
            return self._names[index].symbol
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
