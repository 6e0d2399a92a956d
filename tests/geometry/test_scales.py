"""A chart never flips a component, however it is spelled.

The reference is the Cartesian vector, resolved along unit tangents found by finite differences.
"""

import random

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.reading.expressions import exact

VALUES = {"h": "10", "m": "1/50", "b": "-7", "a": "3/2"}
VERTICAL = [
    *"s*(10 - x/50); s*(h - m*x); s*b; -h*s^2; -h*log(-s)".split("; "),
    *(
        pytest.param(z, marks=pytest.mark.slow)
        for z in (
            "s*(x/50 - 10); -s*h; s*m*x; b + s*(h - b); (1 - s)*(b + m*x) + s*h; s*(h - m*x - y/9);"
            "s*h*(1 - x^2/900); s*(h - a*exp(-x^2)); s*(2 + sin(x)); s*(a*cos(x) - h); h*s^3; 1/s;"
            "s*(h - a*tanh(x)); h*sinh(a*s)/sinh(a); h*tanh(b*s); b*(1 - exp(s)); h*cos(s);"
            "h*(s + sin(pi*s)/4); -sqrt(-s); -h*(-s)^a; s + m*x; m*x - s; s/(m*x - 1); h*s*(1 - s);"
            "a*s + (h - m*x - a)*s^3; s*(h - m*x)^3; s*(x - 5)*(y - 3); b*atan(s); s*sqrt(h + m*x);"
            "s*(y - 3)*sin(x)"
        ).split(";")
    ),
]
CURVED = {
    "cone": "-w*p*cos(q); -w*p*sin(q); w",
    "latitude": "(b + w)*cos(p)*cos(q); (b + w)*cos(p)*sin(q); (b + w)*sin(p)",
    "torus": "(a - p*cos(w))*cos(q); (a - p*cos(w))*sin(q); p*sin(w)",
    "inward": "(1 - p)*cos(q); (1 - p)*sin(q); -w",
    "log-polar": "b*exp(p)*cos(q); b*exp(p)*sin(q); w",
    "elliptic": "b*cosh(p)*cos(q); b*sinh(p)*sin(q); w",
    "parabolic": "p*q; (q^2 - p^2)/2; b*w",
    "tilted": "p*cos(a) + w*sin(a); -q; -p*sin(a) + w*cos(a)",
    "channel": "p; q*(p - 3); w*(p - 9)",
    "helical": "(p - 5)*cos(q); (p - 5)*sin(q); w + m*q",
}
WAVE = ss.Flow(potential={1: "(x*z + y)*cos(t) + (x^2 - z^2 + y*z)*sin(t)"})
NUMBERS = {name: float(sp.Rational(value)) for name, value in VALUES.items()}


def at(expression, point):
    expression = sp.Matrix(expression)
    values = {s: (NUMBERS | point)[s.name] for s in expression.free_symbols}
    return np.array(expression.xreplace(values).evalf(), float).squeeze()


def resolved(position, point, axes, vector):
    steps = [[point | {c: point[c] + step} for step in (1e-5, -1e-5)] for c in axes]
    tangents = np.array([at(position, up) - at(position, down) for up, down in steps]).T
    place = dict(zip("xyz", at(position, point), strict=True))
    return np.linalg.solve(tangents / np.linalg.norm(tangents, axis=0), at(vector, point | place))


def agree(axes, position, points, quantities=("velocity", "stokes_drift")):
    chart, position = ss.Chart(list(axes), position), [exact(e, "position") for e in position]
    flow = WAVE.in_chart(chart)
    for quantity in quantities:
        here, there = ss.derive(flow, quantity).total, ss.derive(WAVE, quantity).total
        for point in (dict(zip((*axes, "t"), (*p, 0.4), strict=True)) for p in points):
            expected = resolved(position, point, axes, there)
            np.testing.assert_allclose(at(here, point), expected, 1e-5, 1e-7 * abs(expected).max())
            assert np.allclose(np.linalg.norm(at(chart.basis, point), axis=0), 1)


@pytest.mark.parametrize("height", VERTICAL)
def test_vertical_coordinates(height):
    agree("xys", ["x", "y", height], [(2, 1, -0.3), (-3, 4, -0.8), (700, 2, -0.6)])


@pytest.mark.slow
@pytest.mark.parametrize("position", CURVED.values(), ids=CURVED)
def test_curvilinear_coordinates(position):
    agree("pqw", position.split(";"), [(0.7, 1.1, -0.4), (1.4, -2.5, 0.3), (1.2, 4, 9)])


def test_the_sigma_coordinate_of_a_beach_points_up():
    chart = ss.Chart(list("xys"), ["x", "y", "s*(10 - x/50)"])
    flow = ss.Flow(potential={1: "exp(s*(10 - x/50)/10)*cos(x/10 - t)"}, chart=chart)
    w = ss.evaluate(flow, "velocity", 1, x=0, s=-0.1, t=0)[2]
    assert w == pytest.approx(np.exp(-0.1) / 10)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 6))]
)
def test_no_result_depends_on_the_spelling(seed):
    rng = random.Random(seed)
    h, m = (f"({rng.choice([-1, 1]) * rng.randint(1, 9)}/{d})" for d in (1, 7))
    point = {"x": rng.uniform(-60, 60), "y": 1.0, "s": rng.uniform(-1, 1), "t": 0.3}
    results = []
    for form in ("s*(H - M*x)", "-(M*x - H)*s", "H*s - x*s*M", "M*s*(H/M - x)"):
        written_out = form.replace("H", h).replace("M", m)
        for z, values in ((written_out, {}), (form, {"H": h, "M": m})):
            chart = ss.Chart(list("xys"), ["x", "y", z])
            flow = ss.Flow(potential={1: f"x*({z})*cos(t) + ({z})*sin(t)"}, chart=chart)
            series = ss.derive(flow, "displacement", 1).subs(**values)
            results.append(at(series.total, point))
    np.testing.assert_allclose(results, [results[0]] * len(results), rtol=1e-12)


def test_calculus_holds_on_both_sides_of_a_zero_of_the_scale_factor():
    chart = ss.Chart(list("xys"), ["x", "y", "s*(h - m*x)"])
    f = chart.transform("x*z^3")
    gradient = chart.gradient(f)
    for point in ({"x": x, "y": 0, "s": 0.3} for x in (1, 900)):
        expected = at([chart.transform("6*x*z")], point)
        assert at([chart.divergence(gradient)], point) == pytest.approx(expected)
        assert at(chart.curl(gradient), point) == pytest.approx([0, 0, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("position", "scales"),
    [
        ("p*cos(2*pi*q); p*sin(2*pi*q); w", "1, 2*pi*p, 1"),
        ("p*cos(w)*cos(q); p*cos(w)*sin(q); p*sin(w)", "1, p*cos(w), p"),
        ("p; q; w*(2 + sin(p))", "sqrt(w^2*cos(p)^2 + 1), 1, 2 + sin(p)"),
    ],
)
def test_radii_and_factors_of_one_sign_need_no_modulus(position, scales):
    found = ss.Chart(list("pqw"), position.split(";"))._map.scales
    assert found == tuple(exact(h, "scale") for h in scales.split(","))


def test_a_users_own_sign_is_not_taken_for_a_constant():
    x, t = sp.symbols("x t", real=True)
    xi = ss.derive(ss.Flow({1: [sp.sin(t), 0, sp.sign(x) * sp.cos(t)]}), "displacement", 1)
    assert xi[1][2] == sp.sign(x) * sp.sin(t)
    assert "The layers meet at x = 0." in xi.notes


def test_a_beam_of_any_shape_in_tilted_coordinates():
    position = ["X*cos(alpha) + Z*sin(alpha)", "y", "-X*sin(alpha) + Z*cos(alpha)"]
    psi = "F(X, Z)*cos(omega*t) + G(X, Z)*sin(omega*t)"
    drift = ss.derive(ss.Flow(streamfunction={1: psi}, chart=ss.Chart(list("XyZ"), position)))[2]
    X, Z, omega = sp.symbols("X Z omega", real=True)
    F, G = (sp.Function(name, real=True)(X, Z) for name in "FG")
    J = F.diff(X) * G.diff(Z) - F.diff(Z) * G.diff(X)
    assert not any((drift - sp.Matrix([-J.diff(Z), 0, J.diff(X)]) / (2 * omega)).expand())


@pytest.mark.parametrize(
    ("depth", "inside", "outside"),
    [("h", {"h": 2}, {"h": -2}), ("(10 - y/50)", {"y": 0}, {"y": 600})],
)
def test_a_velocity_holds_where_it_is_divergence_free(depth, inside, outside):
    chart = ss.Chart(list("xys"), ["x", "y", f"s*{depth}"])
    velocity = [f"exp(s*{depth})*cos(x - t)", 0, f"exp(s*{depth})*sin(x - t)"]
    flow = ss.Flow({1: velocity}, chart=chart)
    at_top = {"x": 1, "s": 0, "t": 0}
    assert ss.evaluate(flow, "velocity", **inside, **at_top)[2] == pytest.approx(np.sin(1))
    assert ss.evaluate(flow, **inside, **at_top).tolist() == pytest.approx([1, 0, 0])
    assert "divergence-free only where" in " ".join(ss.derive(flow).notes)
    for quantity in ("velocity", "displacement"):
        with pytest.raises(ss.InputError, match="sign"):
            ss.evaluate(flow, quantity, **outside, **at_top)


def test_the_s_chart_knows_that_water_has_a_positive_depth():
    assert not ss.s_chart("h").gradient("s").has(sp.sign)
    assert not ss.s_chart(10, "a*cos(x - t)").basis.has(sp.sign)
