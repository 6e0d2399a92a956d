"""A kernel is never materially less accurate than the formula as written."""

import random

import mpmath
import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

a, b, h, k, q, t, t0, t1, x, x0, z = sp.symbols("a b h k q t t0 t1 x x0 z", real=True)
cosh, sinh, tanh, exp, R = sp.cosh, sp.sinh, sp.tanh, sp.exp, sp.Rational
mp = mpmath.MPContext()
mp.dps = 400
MATERIALLY = 2000  # times the rounding error of the formula as written
RANGE = 1e250


def as_written(part, point):
    """Return the exact value, and the first-order bound on its rounding error in units of eps."""
    if part.is_Symbol:
        return mp.mpf(point[part.name]), 0
    if part.is_Rational:
        value = mp.mpf(part.p) / part.q
        return value, abs(value) * (part.q > 1)
    values, errors = zip(*(as_written(each, point) for each in part.args), strict=True)
    if part.is_Add:
        value = mp.fsum(values)
        error = sum(errors) + (len(values) > 2) * sum(map(abs, values))
    elif part.is_Mul:
        value = mp.fprod(values)
        error = sum(e * abs(mp.fprod(values[:n] + values[n + 1 :])) for n, e in enumerate(errors))
    elif part.is_Pow:
        value = values[0] ** values[1]
        error = abs(values[1] * values[0] ** (values[1] - 1)) * (errors[0] + abs(values[0]))
    elif isinstance(part, sp.Heaviside):
        value, error = (1 + mp.sign(values[0])) / 2, 0
    else:
        function = abs if isinstance(part, sp.Abs) else getattr(mp, type(part).__name__)
        if abs(values[0]) > 700 and part.func in (exp, cosh, sinh):
            raise OverflowError
        value, step = function(values[0]), mp.mpf(10) ** -100
        error = abs(function(values[0] + step) - value) / step * (errors[0] + abs(values[0]))
    if value and not 1 / RANGE < abs(value) < RANGE:
        raise OverflowError
    return value, error + abs(value)


def compared(form, points):
    """Assert the rule at each point where the formula as written is in range; count those."""
    function, count = ss.kernel(form), 0
    for point in points:
        try:
            exact, error = as_written(form, point)
            value = function(**{name: point[name] for name in function.arguments})
        except (OverflowError, ZeroDivisionError, ss.ResonanceError):
            continue
        assert abs(float(value) - exact) <= MATERIALLY * 2.0**-53 * error, (form, point, value)
        count += 1
    return count


LATE = {"q": 1.1, "t": 1.7e9 + 2, "t0": 1.7e9, "t1": 1.7e9 + 3.3, "k": 0.3, "z": -1}
CASES = [
    (1 - (1 - exp(-2 * (h / a) ** 2)) ** 1000, {"h": 1.2, "a": 1}),
    (1 - (1 - exp(-2 * (h / a) ** 2)) ** 100, {"h": 0.5, "a": 1}),
    (1 / (1 + (100 * tanh(x) - 50) ** 8), {"x": 0.55}),
    (1 / (1 + (cosh(k * h) - 10) ** 16), {"k": 0.1, "h": 30}),
    ((cosh(k * h) - 10) ** 200, {"k": 0.1, "h": 30.1}),
    ((cosh(x) - 10) ** 2 + R(1, 10**20), {"x": 2.9932228}),
    (sp.prod(cosh(x) - n for n in range(2, 21)), {"x": 3.3}),
    (exp(-k) + sinh(k) ** 50, {"k": 0.8}),
    (tanh(k) - R(1, 10**9), {"k": 2e-9}),
    (cosh(x) ** 1500, {"x": 0.6}),
    (x**1000000, {"x": 1.0001}),
    ((a * exp(k) + b) ** 100, {"a": 1e-5, "b": 1, "k": 11}),
    ((a * cosh(k * (z + h)) + b * exp(k * z)) ** 2, {"a": 0, "b": 2, "k": 0.1, "h": 4e3, "z": -1}),
    (abs(a * exp(k * h) + b * exp(-k * h)), {"a": 0, "b": 2, "k": 1, "h": 400}),
    (1 / (a * exp(k * h) + b * exp(-k * h)), {"a": 0, "b": 2, "k": 1, "h": 400}),
    ((a * exp(k * h) + b) ** 3, {"a": 1e-170, "b": 2, "k": 1, "h": 400}),
    ((a * exp(k * h) + b * exp(-k * h)) * exp(k * h), {"a": 0, "b": 2, "k": 1, "h": 400}),
    (((a * sinh(k) + a * tanh(h)) ** 1000 - 1) ** 2, {"a": 0, "k": 3, "h": 1}),
    (exp(-q * (t - t0)) * exp(k * z), LATE),
    (exp(-q * (t - t0)) * exp(-q * (t - t1)), LATE),
    (exp(k * z) / cosh(q * (t - t0)) ** 2, LATE),
    (cosh(q * (t - t0)) / cosh(q * (t - t1)), LATE),
    (exp(-(t - t0) * (t - t1)) * sp.cos((t - t0) * (t - t1)), LATE),
]


@pytest.mark.parametrize(("form", "point"), CASES, ids=str)
def test_forms_that_lose_digits_when_multiplied_out(form, point):
    assert compared(form, [point]) == 1


def random_form(generator, depth, angles):
    choose = generator.choice
    if depth == 0:
        call = choose([sinh, cosh, tanh, sp.sech, exp, exp, sp.cos])
        value = call(choose([1, 1, 2, -1, -2]) * choose(angles))
        return choose([value] * 5 + [a * value, b * value, a, sp.Heaviside(z + 1) * value])
    left, right = (random_form(generator, generator.randrange(depth), angles) for _ in range(2))
    number = choose([1, -1, 3, -10, R(1, 2), R(-1, 10**9)])
    power = choose([2, 3, -1, -2, 7, 16, 45, 100, 1000])
    options = [left + right, left + number * right, left + number, left * right, left / right]
    return choose([*options, (left + number) ** power, 1 - left**power, (left - right) ** 2 + 1])


def random_point(generator):
    choose, uniform = generator.choice, generator.uniform
    start, centre = choose([0, 1.7e9]), choose([0, 4e6])
    point = {name: choose([0, 0, 1e-30, 1, uniform(-2, 2)]) for name in "ab"}
    point |= {name: start + uniform(-2, 2) for name in ("t", "t0", "t1")}
    point |= {name: centre + uniform(-1, 1) for name in ("x", "x0")}
    point |= {name: choose([1, -1]) * uniform(0.1, 1.5) for name in "kqz"}
    return point | {"h": choose([1e-7, 0.02, 1, 3, 30, 250]) * uniform(0.5, 1)}


ANGLES = [k * h, k * h, k * (z + h), k * z, q * (t - t0), q * (t - t1), q * (t1 - t0)]
ANGLES += [-((x - x0) ** 2), k * z - q * (t - t0)]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_random_forms(seed):
    generator, count = random.Random(seed), 0
    for _ in range(60):
        form = random_form(generator, 3, generator.sample(ANGLES, generator.randint(1, 3)))
        if form.free_symbols and not form.has(sp.zoo, sp.nan):
            count += compared(form, [random_point(generator) for _ in range(6)])
    assert count > 150


def test_cancellation_is_still_removed_from_part_of_a_sum():
    value = ss.kernel(1 - tanh(k) + exp(-3 * k))(k=20)
    assert value == pytest.approx(2 / (np.exp(40) + 1) + np.exp(-60), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("form", "limit"),
    [
        (h**2 * exp(z) * (exp(2 * k * h) - 2 * sinh(2 * k * h)) / sinh(k * h) ** 2 + 1, 1),
        (h * (2 * exp(k * h) * cosh(k * h) - exp(2 * k * h) - tanh(k * h)), 0),
        (1 / cosh(z - t * (2 * k * h + sinh(2 * k * h)) / (sinh(k * h) * cosh(k * h))), 1),
    ],
)
def test_growth_with_depth_cancels_before_it_is_rounded(form, limit):
    function = ss.kernel(form)
    point = {"k": 1, "z": 2, "t": 1, "h": [500, 1e9, np.inf]}
    values = function(**{name: point[name] for name in function.arguments})
    assert values == pytest.approx([limit] * 3, abs=1e-14)
