"""Random statements never crash, and their enclosures agree with mpmath."""

import contextlib
import random

import mpmath
import pytest

import stokes_sym as ss
from stokes_sym.papers import Exact, Number, Sampled

NAMES = {
    "k": 2,
    "H": "inf",
    "F(x)": "x*k + dx(x^2)",
    "M(a)": "integral(a*x, x, 0, 1)",
    "D(f, v)": "diff(f, v)",
    "V": "[x, 1]",
}
LEAVES = "x x y k 0 1 2 H inf i V A(x)".split()
FORMS = """({}+{}) ({}-{}) {}*{} {}/({}) ({})^2 ({})^({}) sqrt({}) exp({}) log({}) tanh({}) abs({})
    max({},{}) dx({}) diff({},k) subs({},x,{}) limit({},y,{}) taylor({},x,1) integral({},x,{},{})
    F({}) F'({}) M({}) D({},{}) ({}).x [{},{}] re({})""".split()
SMOOTH = {
    "({}+{})": lambda a, b: a + b,
    "{}*{}": lambda a, b: a * b,
    "{}/(2+cos({}))": lambda a, b: a / (2 + mpmath.cos(b)),
    "sqrt(1+({})^2)": lambda a: mpmath.sqrt(1 + a * a),
    "exp(-({})^2)": lambda a: mpmath.exp(-a * a),
    "atan({})": mpmath.atan,
    "asinh({})": mpmath.asinh,
    "erf({})": mpmath.erf,
    "tanh({})": mpmath.tanh,
    "besselj(1,{})": lambda a: mpmath.besselj(1, a),
}
WEIGHTS = {
    "exp(-x)": lambda x: mpmath.exp(-x),
    "exp(-(x-3)^2)": lambda x: mpmath.exp(-((x - 3) ** 2)),
    "sech(2*x)/sqrt(x)": lambda x: mpmath.sech(2 * x) / mpmath.sqrt(x),
}


def anything(draw, depth):
    if not depth:
        return draw.choice(LEAVES)
    form = draw.choice(FORMS)
    return form.format(*(anything(draw, draw.randrange(depth)) for _ in range(form.count("{}"))))


def smooth(draw, depth):
    if not depth:
        return "x", lambda x: x
    form, function = draw.choice(list(SMOOTH.items()))
    texts, parts = zip(
        *(smooth(draw, draw.randrange(depth)) for _ in range(form.count("{}"))), strict=True
    )
    return form.format(*texts), lambda x: function(*(part(x) for part in parts))


@pytest.mark.slow
def test_any_statement_gives_a_verdict_or_the_packages_error(count=150, seed=0):
    draw, truths = random.Random(seed), set()
    for _ in range(count):
        left, right = anything(draw, 3), anything(draw, 1)
        statement = draw.choice(
            [
                Exact(f"{left} == {right}", NAMES, positive="y"),
                Sampled(f"{left} <= {right}", NAMES, at=[{"x": 0.5, "y": 0}]),
            ]
        )
        with contextlib.suppress(ss.InputError):
            truths.add(statement.decide().true)
    assert truths == {True, False, None}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_an_integral_to_infinity_agrees_with_mpmath(seed):
    draw = random.Random(seed)
    (text, f), (weight, w) = smooth(draw, 2), draw.choice(list(WEIGHTS.items()))
    value = mpmath.quad(lambda s: 2 * s * f(s * s) * w(s * s), mpmath.linspace(0, 8, 33))
    for factor, true in ((1, True), (1 + 1e-6, False)):
        claim = f"integral({text}*{weight}, x, 0, inf) == {float(value * factor)!r}"
        assert Number(claim, tolerance=1e-8).decide().true is true, claim
