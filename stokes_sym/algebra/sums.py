"""Write a sum of factored products as a person would: in cosh and sinh, common factors outside."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias, TypeVar

import sympy as sp
from sympy.functions.special.bessel import BesselBase
from sympy.utilities.iterables import connected_components

from stokes_sym.algebra.atoms import Poly
from stokes_sym.algebra.building import applied, power, product, total

# The argument of an exponential: (base, multiple) in the order of the generators.
Argument: TypeAlias = tuple[tuple[sp.Expr, Fraction], ...]
Exponent = TypeVar("Exponent", int, Fraction)


class Product(NamedTuple):
    """number * the product of base**power * exp(argument)."""

    number: Fraction
    powers: dict[sp.Expr, Fraction]
    argument: Argument = ()


def as_sum(products: list[Product]) -> sp.Expr:
    return _with_common_factor(_with_squares(_paired(products)))


def rational(number: Poly | Fraction) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(number.numerator), int(number.denominator))


@lru_cache(maxsize=4096)
def function_of(function: sp.FunctionClass, argument: Argument) -> sp.Expr:
    if function is sp.exp and argument and (as_power := _as_power(argument)) is not None:
        return as_power
    whole = total(product(rational(multiple), [base]) for base, multiple in argument)
    if function not in (sp.cos, sp.sin) and whole.is_Add:
        whole = _gathered(whole)
    return applied(function, whole)


@lru_cache(maxsize=1024)
def _gathered(exponent: sp.Expr) -> sp.Expr:
    """Write k*(h + z) for h*k + k*z, and complete the squares of a Gaussian."""
    factored = sp.factor_terms(exponent)
    if not factored.as_coeff_Mul()[1].is_Mul:  # leave 2*z + 2 alone
        factored = exponent
    if not any(abs(power.exp) == 2 for power in exponent.atoms(sp.Pow)):
        return factored
    by_width = sp.sift(exponent.args, lambda term: sp.denom(term.as_coeff_Mul()[1])).values()
    links = [
        (a, b) for a in exponent.args for b in exponent.args if a.free_symbols & b.free_symbols
    ]
    by_symbol = connected_components((exponent.args, links))
    squares = (
        sp.Add(*(sp.factor(sp.Add(*terms)) for terms in groups)) for groups in (by_width, by_symbol)
    )
    return min(factored, *squares, key=sp.count_ops)


def _paired(products: list[Product]) -> list[Product]:
    """Move each exponential into the powers, as a cosh or sinh where its opposite is there too."""
    if all(multiple > 0 for term in products for _, multiple in term.argument[:1]):
        return [_times(term, sp.exp, 1) for term in products]
    waiting: dict[tuple[object, ...], Product] = {}
    done = []
    for term in products:
        number, powers, argument = term
        size = (abs(number), frozenset(powers.items()))
        opposite = tuple((base, -multiple) for base, multiple in argument)
        if not argument or (*size, argument) in waiting:
            done.append(_times(term, sp.exp, 1))
        elif other := waiting.pop((*size, opposite), None):
            done.append(_times(term, sp.cosh if other.number == number else sp.sinh, 2))
        else:
            waiting[*size, argument] = term
    return done + [_times(term, sp.exp, 1) for term in waiting.values()]


def _times(term: Product, function: sp.FunctionClass, weight: int) -> Product:
    if not term.argument:
        return term
    sign, factor = function_of(function, term.argument).as_coeff_Mul()
    powers = term.powers | {factor: term.powers.get(factor, Fraction(0)) + 1}
    return Product(term.number * weight * Fraction(sign.p, sign.q), powers)


def _as_power(argument: Argument) -> sp.Expr | None:
    """Write exp(2*m*log(r)) as r**(2*m). With more in the exponent, that might overflow."""
    (base, multiple), *rest = argument
    others = [factor for factor in sp.Mul.make_args(base) if not factor.is_Symbol]
    if rest or not base.is_Mul or [type(factor) for factor in others] != [sp.log]:
        return None
    (log,) = others
    return None if log.is_number else log.args[0] ** (rational(multiple) * base / log)


def _with_squares(products: list[Product]) -> list[Product]:
    """Beside a Bessel function, write cosh 2u ± 1 as the square of the mode's own profile."""
    alone = {frozenset(term.powers.items()): i for i, term in enumerate(products)}
    done = dict(enumerate(products))
    for i, (number, powers, _) in enumerate(products):
        doubled = [f for f, n in powers.items() if n == 1 and isinstance(f, sp.cosh)]
        for cosh in doubled if any(isinstance(f, BesselBase) for f in powers) else ():
            rest = {base: n for base, n in powers.items() if base != cosh}
            j = alone.get(frozenset(rest.items()), -1)
            if all(done.get(n) is products[n] for n in (i, j)) and abs(done[j][0]) == abs(number):
                root = (sp.cosh if done.pop(j).number == number else sp.sinh)(cosh.args[0] / 2)
                done[i] = Product(2 * number, rest | {root: rest.get(root, Fraction(0)) + 2})
    return list(done.values())


def common_factor(
    numbers: Sequence[Fraction], powers: Sequence[Mapping[sp.Expr, Exponent]]
) -> tuple[Fraction, dict[sp.Expr, Exponent]]:
    """Return the number and the powers that all the terms of a sum have in common."""
    common = {}
    for base in powers[0]:
        if all(base in term for term in powers):
            exponents = [term[base] for term in powers]
            if (lowest := min(exponents)) > 0 or (highest := max(exponents)) < 0:
                common[base] = lowest if lowest > 0 else highest
    content = Fraction(
        math.gcd(*(n.numerator for n in numbers)) * (-1 if max(numbers) < 0 else 1),
        math.gcd(*(n.denominator for n in numbers)),
    )
    return content, common


def _with_common_factor(products: list[Product]) -> sp.Expr:
    if not products:
        return sp.S.Zero
    content, common = common_factor([p.number for p in products], [p.powers for p in products])
    terms = [
        _product(number / content, powers | {base: powers[base] - n for base, n in common.items()})
        for number, powers, _ in products
    ]
    return _product(content, common, total(terms))


def _product(number: Fraction, powers: dict[sp.Expr, Fraction], *others: sp.Expr) -> sp.Expr:
    factors = [base if n == 1 else power(base, rational(n)) for base, n in powers.items() if n]
    return product(rational(number), [*factors, *others])
