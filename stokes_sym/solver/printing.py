"""Write an exact field in SymPy: by amplitudes and harmonic, in cosh and sinh where they fit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce

import sympy as sp

from stokes_sym.algebra.sums import common_factor
from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.coefficients.exact import Exact
from stokes_sym.solver.coefficients.formulas import Product
from stokes_sym.solver.harmonics import Harmonics, Shape, unpack
from stokes_sym.solver.problem import Problem, Z


def to_sympy(problem: Problem, field: Harmonics) -> sp.Expr:
    """Return a field of an exact expansion. Its phases hold the true frequencies."""
    basis, domain = field.ring, field.ring.domain
    assert isinstance(domain, Exact)
    phases = [phase.xreplace(problem.values) for phase in problem.phases.values()]
    by_key: dict[int, dict[Shape, Coefficient]] = defaultdict(dict)
    for shape, key, c in field:
        by_key[key][shape] = c
    products: list[Product] = []
    for key, shapes in by_key.items():
        m = basis.harmonic(key)
        angle = sp.Add(*(n * phases[i] for i, n in unpack(m)))
        amplitudes = {problem.amplitudes[i]: n for i, n in unpack(key - (m << basis.shift))}
        found = []
        for c, shape, factors in _real_terms(field, shapes, angle, 2 if m else 1):
            if c := domain.settled(c):
                number, powers, exponent = domain.formulas.factored(c)
                rate = domain.express(domain.parts(basis.exponents[shape.exponent])[0])
                powers = {**powers, **amplitudes, Z: powers.get(Z, 0) + shape.power}
                product = Product(number, powers, exponent + rate * Z)
                found.append(reduce(_multiplied, factors, product))
        products += _paired(found)
    result = _with_common_factor([product for product in products if product.number])
    sizes = {a: problem.values[a] for a in problem.amplitudes if a in problem.values}
    return result.xreplace(sizes).xreplace(problem.outward)


def _real_terms(
    field: Harmonics, shapes: Mapping[Shape, Coefficient], angle: sp.Expr, copies: int
) -> Iterator[tuple[Coefficient, Shape, Sequence[sp.Expr]]]:
    """Yield each real coefficient of one harmonic, with its shape and its sines and cosines.

    A harmonic m ≠ 0 has two `copies`, itself and its conjugate, even if its angle has become 0.
    """
    basis, domain = field.ring, field.ring.domain
    assert isinstance(domain, Exact)
    for shape, c in shapes.items():
        c = c * copies
        wavenumber = domain.parts(basis.exponents[shape.exponent])[1]
        turn = domain.express(wavenumber) * Z
        image = shape._replace(exponent=basis.conjugate_exponent(shape.exponent))
        if image == shape or image not in shapes:
            waves = [(c, angle + turn, sp.S.One)]
        elif domain.approximate(wavenumber).real > 0:  # a standing pattern in z
            other = shapes[image] * copies
            waves = [
                (c + other, angle, sp.cos(turn)),
                ((c - other) * domain.i, angle, sp.sin(turn)),
            ]
        else:
            continue
        for amplitude, whole, profile in waves:
            real, imaginary = domain.parts(amplitude)
            yield real, shape, (sp.cos(whole), profile)
            if whole:
                yield -imaginary, shape, (sp.sin(whole), profile)


def _paired(products: Sequence[Product]) -> list[Product]:
    """Move each exponential into the powers, as a cosh or sinh where its opposite is there too."""
    waiting: dict[tuple[object, ...], Product] = {}
    done = []
    for product in products:
        size = (abs(product.number), frozenset(product.powers.items()))
        exponent = sp.expand_mul(product.exponent) if len(products) > 1 else product.exponent
        if other := waiting.pop((*size, -exponent), None):
            done.append(_times(product, sp.cosh if other.number == product.number else sp.sinh, 2))
        elif (*size, exponent) in waiting:
            done.append(_times(product, sp.exp, 1))
        else:
            waiting[*size, exponent] = product
    return done + [_times(product, sp.exp, 1) for product in waiting.values()]


def _times(product: Product, function: sp.FunctionClass, weight: int) -> Product:
    argument = sp.factor_terms(product.exponent) if product.exponent.is_Add else product.exponent
    return _multiplied(product._replace(exponent=sp.S.Zero), function(argument) * weight)


def _multiplied(product: Product, factor: sp.Expr) -> Product:
    """A factor may bring a number with it, as sin(-x) does, or exp(log(2)/2 - log(4))."""
    number, rest = factor.as_coeff_Mul(rational=True)
    powers = {base: n for base, n in product.powers.items() if n}
    if rest != 1:
        powers[rest] = powers.get(rest, 0) + 1
    return Product(product.number * Fraction(number.p, number.q), powers, product.exponent)


def _with_common_factor(products: Sequence[Product]) -> sp.Expr:
    if len(products) < 2:
        return products[0].expression() if products else sp.S.Zero
    content, common = common_factor([p.number for p in products], [p.powers for p in products])
    terms = (
        Product(number / content, {base: n - common.get(base, 0) for base, n in powers.items()})
        for number, powers, _ in products
    )
    return Product(content, common).expression(sp.Add(*(term.expression() for term in terms)))
