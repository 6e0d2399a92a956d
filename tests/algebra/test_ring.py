import random

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra import polys
from stokes_sym.algebra.integration import depth_integral
from stokes_sym.algebra.ring import Ring, collected, is_zero

x, y, z, t, a, b = sp.symbols("x y z t a b", real=True)
k, h = sp.symbols("k h", positive=True)
r = sp.sqrt(x**2 + y**2)
LEAVES = [
    *(a, b, k, x, z, sp.Rational(3, 7), sp.sqrt(6), sp.sqrt(2), sp.pi, sp.E),
    *(sp.exp(k * z), sp.exp(-k * z / 3), sp.cosh(k * (z + h)), sp.sinh(2 * k * h), sp.tanh(k * h)),
    *(sp.cos(k * x - a * t + b), sp.sin(k * x / 2), sp.sin(x + sp.pi / 3), sp.cos(t + sp.pi / 7)),
    *(sp.cos(b), sp.sin(b), sp.tan(b), sp.exp(-(y**2)), sp.besselj(2, k * r), r, sp.erfc(z)),
    *(sp.sqrt(a**2 + b**2), sp.sqrt(a * b), sp.sqrt(k), sp.Abs(a - b), sp.log(k + x), x**k),
    *(1 / (a + b), 1 / (2 + sp.cos(x)), sp.sech(z), 1 / (1 + z**2), 1 / (sp.sqrt(2) - a), 1 / r),
    *(sp.sin(sp.cos(x) + t), sp.sqrt(k * sp.tanh(k * h)), sp.sqrt(3 + sp.sin(x)), sp.tan(x)),
]
POINT = dict(zip((x, y, z, t, a, b, k, h), (0.4, 0.3, -0.5, 0.7, 0.9, 1.3, 1.1, 0.8), strict=True))


def random_expression(rng, depth=3):
    if depth == 0:
        return rng.choice(LEAVES)
    left, right = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice([left + right, left - right, left * right, left * right])


def rebuilt(node):
    """Return the expression as SymPy's own constructors would make it."""
    return node.func(*map(rebuilt, node.args)) if node.args else node


def value(expression):
    return complex(expression.xreplace({s: sp.Float(v, 30) for s, v in POINT.items()}))


@pytest.mark.parametrize("seed", range(60))
def test_conversion_derivative_and_quotient_agree_with_sympy(seed):
    rng, ring = random.Random(seed), Ring()
    f, g = random_expression(rng), random_expression(rng, 1) + 11
    field, other = ring(f), ring(g)  # the second may refine the generators of the first
    s = rng.choice([x, y, z, t])
    for got, expected in [(field, f), ((field / other).diff(s.name), (f / g).diff(s))]:
        result = ring.express(got)
        assert not result.has(sp.I)
        assert rebuilt(result) == result
        assert value(result) == pytest.approx(value(expected), rel=1e-12, abs=1e-20)


@pytest.mark.parametrize(
    "zero",
    [
        (r + 1) * (r - 1) - x**2 - y**2 + 1,
        (sp.sqrt(2) + x) * (sp.sqrt(3) - x) - sp.sqrt(6) - x * (sp.sqrt(3) - sp.sqrt(2) - x),
        sp.sinh(2 * k * h) * sp.tanh(k * h) - 2 * sp.sinh(k * h) ** 2,
        sp.cosh(k * (z + h)) / sp.cosh(k * h) - sp.cosh(k * z) - sp.tanh(k * h) * sp.sinh(k * z),
        sp.cos(x + b) - sp.cos(x) * sp.cos(b) + sp.sin(x) * sp.sin(b),
        2 * sp.cos(x + sp.pi / 3) - sp.cos(x) + sp.sqrt(3) * sp.sin(x),
        1 / (a - b) - 1 / (a + b) - 2 * b / (a**2 - b**2),
        x * (sp.besselj(1, x) + sp.besselj(3, x)) - 4 * sp.besselj(2, x),
        x * (sp.besselk(2, x) - sp.besselk(0, x)) - 2 * sp.besselk(1, x),
        x * (sp.besseli(0, x) - sp.besseli(2, x)) - 2 * sp.besseli(1, x),
        sp.sqrt(k * a + k * b) ** 3 - k * (a + b) * sp.sqrt(k) * sp.sqrt(a + b),
        sp.exp(k * (x - z / (a + b))) - sp.exp(k * x) * sp.exp(-k * z / (a + b)),
        sp.cos(sp.tanh(k) * (x - t))
        + sp.cos(sp.tanh(k) * (x + t))
        - 2 * sp.cos(sp.tanh(k) * x) * sp.cos(sp.tanh(k) * t),
        sp.tan(x) ** 2 + 1 - sp.sec(x) ** 2,
    ],
    ids=str,
)
def test_zero_is_found_through_relations_and_only_zero(zero):
    assert zero != 0
    assert is_zero(zero)
    assert collected(zero) == 0
    assert not is_zero(zero + sp.Add.make_args(zero)[0] / 10**30)


def test_a_root_of_a_square_keeps_its_sign_open():
    assert not is_zero(sp.sqrt(a**2) - a)
    assert is_zero(sp.sqrt(k**2) - k)


@pytest.mark.parametrize(
    "expression",
    [
        a**2 * sp.cosh(2 * k * (z + h)) / (2 * sp.sinh(k * h) ** 2),
        a * sp.cos(k * x) * sp.sin(b * t) * sp.exp(k * z),
        a * sp.cos(k * x - b * t + h) * sp.cos(a),
        (a - b) * (a + b) / (k * (k + a) ** 2),
        sp.exp(-((x - a * t) ** 2) / h**2),
        sp.exp(z - (x - 6 * t) ** 2 / 900 - y**2 / 400),
        (4 * sp.cosh(2 * k * h) + 5) * sp.exp(k * z),
    ],
    ids=str,
)
def test_results_are_written_as_a_person_would(expression):
    assert sp.count_ops(collected(expression)) <= sp.count_ops(expression)


@pytest.mark.parametrize("depth", [h, sp.oo])
def test_depth_integral_agrees_with_sympy(depth):
    f = (1 + z**2) * sp.exp(2 * k * z) * sp.cos(x) + sp.exp(z) * sp.sin(3 * z)
    f += 0 if depth == sp.oo else z**3 + a
    ring = Ring()
    expected = sp.integrate(f.xreplace({k: sp.Rational(11, 10)}), (z, -depth, 0))
    assert value(ring.express(depth_integral(ring(f), depth))) == pytest.approx(value(expected))


@pytest.mark.parametrize(("f", "words"), [(a, "decay"), (sp.exp(-(z**2)), "closed form")])
def test_an_impossible_depth_integral_is_refused(f, words):
    with pytest.raises(ss.InputError, match=words):
        depth_integral(Ring()(f), sp.oo)


def test_a_product_taken_in_pieces_is_the_same_and_stops_at_the_limit(monkeypatch):
    poly, _ = (Ring()(1 + a + b + x) ** 8).parts()
    monkeypatch.setattr(polys, "_PRODUCTS_AT_ONCE", 500)
    assert polys.product(poly, poly + 1) == poly * (poly + 1)
    monkeypatch.setattr(polys, "MAX_TERMS", 100)
    with pytest.raises(ss.LimitError):
        polys.product(poly, poly)


def test_a_huge_power_never_reaches_flint():
    with pytest.raises(ss.LimitError, match="terms"):
        Ring()((1 + a + b + x + y + z + t) ** 100)


def test_unrelated_decimals_do_not_make_huge_factors():
    f = sp.sinh(sp.Rational(1, 10**9) * k) / sp.sinh(k) + 1 / sp.sinh(sp.Rational(1, 10**9) * k)
    assert value(collected(f)) == pytest.approx(value(f))


def test_a_profile_in_y_is_exact_without_modulation():
    P = sp.Function("P", real=True)(y)
    psi = P * sp.cos(k * x - a * t)
    drift = ss.derive(ss.Flow({1: [-psi.diff(y), psi.diff(x), 0]}))[2][0]
    assert sp.expand(drift - k * (P.diff(y) ** 2 + P * P.diff(y, 2)) / (2 * a)) == 0
