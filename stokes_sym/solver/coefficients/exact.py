"""Coefficients as exact formulas in the parameters."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import Poly
from stokes_sym.errors import LimitError
from stokes_sym.limits import MAX_GENERATORS
from stokes_sym.solver.coefficients.domain import Domain, Terms
from stokes_sym.solver.coefficients.formulas import Formulas, Generator
from stokes_sym.solver.coefficients.rational import (
    IMAGINARY,
    Denominator,
    RationalFunction,
    Tower,
    powers,
)
from stokes_sym.solver.coefficients.sample import Sample, Value
from stokes_sym.solver.coefficients.squares import prime_factors, square_root, without_denominator

_MAX_MULTIPLE = 200  # exp(n x) is written in tanh(x) up to this n
_INDEPENDENT_ROOTS = 1  # more may be related in a way that the search for squares missed
_MAX_TRIED_TERMS = 200  # a longer result is kept without a trial at the generic point


class Exact(Domain):
    """Rational functions of parameters, of square roots, and of tanh, sech, cos and sin.

    Where a sign matters it is the one at a generic `point` of the parameters. `assumed` then lists
    what has been taken to be positive.
    """

    def __init__(
        self, point: Mapping[sp.Symbol, sp.Rational], values: Mapping[sp.Symbol, sp.Expr]
    ) -> None:
        super().__init__(values)
        self.tower = Tower(self.vanishes)
        self.zero, self.one, self.i = self.tower.zero, self.tower.one, self.tower.i
        self.sample = Sample(self.tower, point)
        self.generators = [Generator("root", -self.one)]
        self.formulas = Formulas(self.tower, self.generators)
        self.assumed: list[RationalFunction] = []
        self._angles: dict[str, list[tuple[RationalFunction, RationalFunction]]] = {}
        self._symbols: dict[str, int] = {}
        self._variable: int | None = None
        self._always_real = {IMAGINARY}  # the roots that need no assumption

    def _adjoin(
        self, generator: Generator, value: Value, radicand: RationalFunction | None = None
    ) -> RationalFunction:
        if len(self.generators) >= MAX_GENERATORS:
            raise LimitError(
                f"over {MAX_GENERATORS} different roots and functions have come up. Lower the "
                "order, or ask for numbers"
            )
        index = self.tower.adjoin(radicand)
        self.generators.append(generator)
        self.sample.values[index] = value
        return self.tower.generator(index)

    def number(self, numerator: int, denominator: int = 1) -> RationalFunction:
        return self.tower.one * numerator / denominator

    def opaque(self, node: sp.Expr) -> RationalFunction:
        found = self._adjoin(Generator("constant", constant=node), self.sample.constant(node))
        if node.is_Symbol:
            self._symbols[node.name] = self.tower.count - 1
        return found

    def derivative(self, name: str) -> Callable[[RationalFunction], RationalFunction] | None:
        """A shear puts z into denominators, and a rotation puts x and y into the momentum."""
        if name not in self._symbols:
            return None
        return partial(self.tower.rate, index=self._symbols[name])

    def total(self, terms: Sequence[RationalFunction]) -> RationalFunction:
        return self.tower.total(terms)

    def conjugate(self, x: RationalFunction) -> RationalFunction:
        return RationalFunction(self.tower, self.tower.flipped(x.top, IMAGINARY), x.below)

    def parts(self, x: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
        """Return the real and the imaginary part."""
        tower = self.tower
        imaginary = tower.derivative(x.top, IMAGINARY)
        if imaginary.is_zero():
            return x, tower.zero
        real = x.top - imaginary * tower.gens[IMAGINARY]
        return tower.fraction(real, x.below), tower.fraction(imaginary, x.below)

    def is_zero(self, x: RationalFunction) -> bool:
        return not x

    def vanishes(self, x: RationalFunction) -> bool:
        """Generators may be related in ways that the tower lacks, as tanh(a + b) is to tanh(a)
        and tanh(b). A function of several such is therefore also tried at the generic point.
        """
        if len(x.top) < 2:
            return not x
        held = [self.generators[i] for i in self.tower.within(x.top) if i != IMAGINARY]
        special = [g for g in held if not g.is_parameter and g.kind not in ("sech", "sin")]
        roots = sum(g.kind == "root" for g in special)
        is_free = all(g.kind != "constant" or g.constant is sp.pi for g in special)
        is_free &= not any(g.kind == "cos" and self._is_number(g.argument) for g in special)
        if is_free and roots <= _INDEPENDENT_ROOTS and len(special) - roots < 2:
            return False
        return all(self.sample.is_rounding(part.top) for part in self.parts(x))

    def _is_number(self, x: RationalFunction) -> bool:
        """The cosine of one, such as π/5, may solve a polynomial equation."""
        return not any(self.generators[i].is_parameter for i in self.tower.within(x.top))

    def sqrt(self, x: RationalFunction) -> RationalFunction:
        tower = self.tower
        if (found := square_root(x, list(tower.radicands))) is not None:
            return found
        real, imaginary = self.parts(x)
        if imaginary:  # every generator but i is real, so that conjugating is easy
            first, modulus = tower.count, self.sqrt(real**2 + imaginary**2)
            p = self.sqrt((modulus * self.real_sign(modulus) + real) / 2)
            self._always_real.update(range(first, tower.count))
            return p + self.tower.i * imaginary / p / 2
        radicand, result = without_denominator(x)
        number, factors = polys.factors(radicand.top)
        odd = math.prod((f for f, n in factors if n % 2), start=self.one.top)
        result *= tower.fraction(math.prod((f ** (n // 2) for f, n in factors), start=odd**0), 0)
        sign = 1 if self.sample.of_polynomial(odd) > 0 else -1
        radicand = tower.fraction(odd * sign, 0)
        if number * sign < 0:
            result *= self.i
        for prime, n in prime_factors(number):
            result *= self.number(prime) ** (n // 2)
            if n % 2:
                result *= self._root(self.number(prime))
        return result * self._root(radicand)

    def _root(self, x: RationalFunction) -> RationalFunction:
        found = square_root(x, list(self.tower.radicands))
        if found is not None:
            return found
        return self._adjoin(Generator("root", x), self.sample.function("sqrt", x), x)

    def exp(self, x: RationalFunction) -> RationalFunction:
        real, imaginary = self.parts(x)
        return self._exponential("tanh", real) * self._exponential("cos", imaginary)

    def _exponential(self, kind: str, x: RationalFunction) -> RationalFunction:
        """Return exp(x) = (1 + tanh x)/sech x, or exp(i x) = cos x + i sin x."""
        if not x:
            return self.tower.one
        if kind == "cos" and (24 * (turn := self.express(x)) / sp.pi).is_Integer:
            result: RationalFunction = self(sp.cos(turn)) + self.i * self(sp.sin(turn))
            return result
        known, value = self._angles.setdefault(kind, []), self.sample.of(x)
        for angle, exponential in known:
            n = round(float(value / self.sample.of(angle)))
            if 0 < abs(n) <= _MAX_MULTIPLE and not x - angle * n:
                return exponential**n
        angle = x if value > 0 else -x
        first = self._adjoin(Generator(kind, angle), self.sample.function(kind, angle))
        square = 1 - first**2
        if kind == "tanh":
            sech = self._adjoin(
                Generator("sech", angle), self.sample.function("sqrt", square), square
            )
            exponential = (1 + first) / sech
        else:
            sin = self._adjoin(Generator("sin", angle), self.sample.function("sin", angle), square)
            exponential = first + self.i * sin
        known.append((angle, exponential))
        return exponential if value > 0 else 1 / exponential

    def real_sign(self, x: RationalFunction) -> int:
        return self._sign(x, by_parameter=True)

    def _sign(self, x: RationalFunction, by_parameter: bool) -> int:
        real = self.parts(x)[0]
        if self.vanishes(real):
            return 0
        below = [(self.tower.divisors[i], n) for i, n in powers(real.below)]
        for factor, n in (*polys.factors(real.top)[1], *below):
            if n % 2:
                self._assume_sign(factor, by_parameter)
        return 1 if self.sample.of(real) > 0 else -1

    def decay_sign(self, exponent: RationalFunction) -> int:
        """Where a root in it is not real, a solution that decays here would radiate."""
        if sign := self.real_sign(exponent):
            for root in sorted(set(self.tower.roots_in(exponent.top)) - self._always_real):
                if self.generators[root].kind == "root":
                    # |k₁ + k₂|² is positive whatever the signs of the components.
                    self._sign(self.generators[root].argument, by_parameter=False)
        return sign

    def _assume_sign(self, factor: Poly, by_parameter: bool) -> None:
        """Record that a polynomial keeps the sign that it has at the generic point.

        With `by_parameter`, g + T k² > 0 is recorded as the plainer g > 0 and T > 0.
        """
        tower, sample = self.tower, self.sample
        odd = sorted({len(e) - 1 - j for e in factor.monoms() for j, n in enumerate(e) if n % 2})
        if len(factor) == 1:
            generator = self.generators[odd[0]]
            if generator.kind == "tanh":
                self.real_sign(generator.argument)
            if generator.kind in ("root", "sech", "tanh") or generator.constant.is_positive:
                return
        elif (
            len({c > 0 for c in factor.coeffs()}) == 1
            and all(sample.values[i].fine > 0 for i in odd)
            and (by_parameter or not odd or self.cannot_vanish(factor))
        ):
            for i in odd:
                self._assume_sign(tower.gens[i], by_parameter)
            return
        positive = RationalFunction(tower, factor if sample.of_polynomial(factor) > 0 else -factor)
        if all(positive - other for other in self.assumed):
            self.assumed.append(positive)

    def cannot_vanish(self, poly: Poly) -> bool:
        """Whether a real polynomial has terms of one sign, and one that is never zero."""
        positive = {
            i
            for i, generator in enumerate(self.generators)
            if i != IMAGINARY
            and (
                generator.kind == "sech"
                or generator.constant.is_positive
                or any(x.top == self.tower.gens[i] for x in self.assumed)
            )
        }
        roots = {i for i, generator in enumerate(self.generators) if generator.kind == "root"}
        if len({c > 0 for c in poly.coeffs()}) > 1:
            return False
        terms = [{i: n for i, n in enumerate(e[::-1]) if n} for e in poly.monoms()]
        odd = {i for term in terms for i, n in term.items() if n % 2}
        return odd <= positive | roots and any(term.keys() <= positive for term in terms)

    def approximate(self, x: RationalFunction) -> complex:
        return complex(
            *(0 if self.vanishes(p) else float(self.sample.of(p)) for p in self.parts(x))
        )

    def pivot_cost(self, x: RationalFunction, log_scale: float) -> float:
        return len(x.top) + float(x.top.total_degree()) / 100

    def split(self, polynomial: Sequence[RationalFunction]) -> list[list[RationalFunction]]:
        tower = self.tower
        if self._variable is None:
            self._adjoin(Generator("constant", constant=sp.Dummy()), self.sample.constant(sp.S.One))
            self._variable = tower.count - 1
        variable = tower.generator(self._variable)
        whole = self.total([c * variable**n for n, c in enumerate(polynomial)])
        found = []
        for factor, _ in polys.factors(whole.top)[1]:
            parts = dict(polys.by_power(factor, len(tower.gens) - 1 - self._variable))
            if max(parts):
                degrees = range(max(parts) + 1)
                found.append([RationalFunction(tower, parts.get(n, factor * 0)) for n in degrees])
        return found

    def convolve(self, pairs: Iterable[tuple[Terms, Terms]], least: int | None) -> Terms:
        # Products with one denominator are added as they are, and each sum is cancelled once.
        sums: dict[int, dict[Denominator, Poly]] = {}
        for a, b in pairs:
            if len(a) > len(b):
                a, b = b, a
            keys = sorted(b)
            items = [(key, b[key].top, b[key].below) for key in keys]
            for first, x in a.items():
                top, start = x.top, 0 if least is None else bisect_left(keys, least - first)
                is_long = len(top) > 8
                for second, other, below in items[start:]:
                    tops = sums.setdefault(first + second, {})
                    product = polys.product(top, other) if is_long else top * other
                    below += x.below
                    tops[below] = tops[below] + product if below in tops else product
        totals = ((key, self.tower.over_one_denominator(tops)) for key, tops in sums.items())
        return {key: total for key, total in totals if total}

    def settled(self, x: RationalFunction) -> RationalFunction:
        if len(x.top) < _MAX_TRIED_TERMS and self.vanishes(x):
            return self.tower.zero
        return self.tower.lowest_terms(x)

    def check(self, results: Iterable[RationalFunction]) -> None:
        """Exact results need no check."""

    def check_scaled(self, results: Iterable[tuple[RationalFunction, float]]) -> None:
        """Nor do these."""

    def express(self, x: RationalFunction) -> sp.Expr:
        real, imaginary = self.parts(x)
        return self.formulas.express(real) + sp.I * self.formulas.express(imaginary)
