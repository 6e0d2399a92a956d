"""Exact coefficients against SymPy's own numbers, with generators that hide relations."""

import random

import pytest
import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.solver.coefficients.exact import Exact

a, b = sp.symbols("a b", real=True)
POINT = {a: sp.Rational(13, 11), b: sp.Rational(5, 7)}
OTHER = {a: sp.Rational(17, 12), b: sp.Rational(4, 9)}
PARTS = [a, b, sp.S(2), sp.sqrt(a), sp.sqrt(b), sp.sqrt(a * b), sp.sqrt(a + sp.sqrt(a**2 + b**2))]
PARTS += [sp.exp(a), sp.exp(b), sp.exp(a + b), sp.cosh(a - b), sp.tanh(2 * a), sp.exp(a / 2)]
PARTS += [sp.sin(a), sp.cos(a + b), sp.sqrt(6), sp.sqrt(2), sp.I]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_arithmetic_keeps_its_value(seed):
    rng = random.Random(seed)
    for _ in range(25 if seed else 5):
        domain, parts = Exact(POINT, {}), rng.sample(PARTS, 5)
        name, named = sp.Symbol("w"), (parts[0] + rng.choice([0, 1])).subs(sp.I, 1)
        domain.formulas.name(name, domain(named))
        above, below = (
            sum(rng.randint(1, 3) * rng.choice(parts) * rng.choice(parts) for _ in range(3))
            for _ in range(2)
        )
        found = domain.express(domain.settled(domain(above) / domain(below) + domain(parts[1])))
        expected = (above / below + parts[1]).n(30, subs=OTHER)
        assert abs(found.xreplace({name: named}).n(30, subs=OTHER) - expected) < 1e-20


def test_a_relation_between_generators_is_seen():
    domain = Exact(POINT, {})
    zero = domain(sp.exp(a)) * domain(sp.exp(b)) - domain(sp.exp(a + b))
    assert zero and domain.vanishes(zero)
    with pytest.raises(InputError, match="divides by zero"):
        domain(1 / (sp.tanh(a + b) * (1 + sp.tanh(a) * sp.tanh(b)) - sp.tanh(a) - sp.tanh(b)))


def test_a_divisor_whose_conjugate_vanishes_keeps_its_roots():
    domain = Exact(POINT, {})
    total = domain(sp.exp(a)) * domain(sp.exp(b)) + domain(sp.exp(a + b))
    found = domain.express(domain.settled((total + 1) ** 2 / total - total - 2))
    assert (found * 2 * sp.exp(a + b)).n(30, subs=OTHER) == pytest.approx(1)


@pytest.mark.parametrize("x", [2 * b - a, a - 2 * b, a * (2 * b - a), sp.log(2), a - b])
@pytest.mark.parametrize("function", [sp.exp, sp.sinh, sp.tanh, sp.sin, sp.sech])
def test_a_function_comes_back_whatever_sign_sympy_prefers(function, x):
    domain = Exact(POINT, {})
    found = domain.express(domain(function(x, evaluate=False)))
    assert abs((found - function(x)).n(30, subs=OTHER)) < 1e-25
