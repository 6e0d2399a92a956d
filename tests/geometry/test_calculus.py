"""Vector calculus in a chart, against the same calculus done in x, y and z."""

import pytest
import sympy as sp
from sympy import cos, exp, sin

import stokes_sym as ss

x, y, z, t = sp.symbols("x y z t", real=True)
r, theta, phi = sp.symbols("r theta phi", real=True)
SCALAR = x**2 * y * exp(z / 3) + sin(x * z - t)
VECTOR = sp.Matrix([y * z**2, x * sin(z + t), x**2 * y + z * x])
CHARTS = {
    "cartesian": ss.Chart.cartesian(),
    "cylindrical": ss.Chart.cylindrical(),
    "spherical": ss.Chart.spherical(),
    "left-handed": ss.Chart(["p", "q", "w"], ["w*sin(p)", "w*cos(p)", "-q"]),
    "elliptic": ss.Chart(["m", "n", "z"], ["cosh(m)*cos(n)", "sinh(m)*sin(n)", "z"]),
    "parabolic": ss.Chart(["p", "q", "z"], ["p*q", "(q^2 - p^2)/2", "z"]),
    "terrain": ss.Chart(["x", "y", "s"], ["x", "y", "s*(2 + sin(x))"]),
    "rotating": ss.Chart(["r", "p", "z"], ["r*cos(p + 3*t)", "r*sin(p + 3*t)", "z + t^2"]),
    "wavy": ss.Chart(["x", "y", "s"], {0: ["x", "y", "2*s"], 1: [0, 0, "exp(s)*cos(x - t)/5"]}),
}


def numbers(chart, value):
    point = dict(zip((*chart.coordinates, chart.t), (0.7, 1.1, 0.4, 0.3), strict=True))
    return sp.Matrix([value]).xreplace(point).evalf()


@pytest.mark.parametrize("chart", CHARTS.values(), ids=CHARTS)
def test_every_operator_agrees_with_the_cartesian_one(chart):
    def agree(found, cartesian):
        expected = numbers(chart, sp.Matrix([cartesian]).applyfunc(chart.transform))
        assert (numbers(chart, found) - expected).norm() < 1e-11 * expected.norm()

    f, B = chart.transform(SCALAR), chart.basis
    v = (
        B.adjugate(method="berkowitz")
        * VECTOR.applyfunc(chart.transform)
        / B.det(method="berkowitz")
    )
    G = VECTOR.jacobian([x, y, z])
    agree(B * chart.gradient(f), sp.Matrix([SCALAR.diff(c) for c in (x, y, z)]))
    agree(chart.laplacian(f), sum(SCALAR.diff(c, 2) for c in (x, y, z)))
    agree(chart.divergence(v), G.trace())
    agree(B * chart.curl(v), sp.Matrix([G[2, 1] - G[1, 2], G[0, 2] - G[2, 0], G[1, 0] - G[0, 1]]))
    for variable in (x, y, z, t):
        agree(chart.partial(f, variable.name), SCALAR.diff(variable))
    assert [float(numbers(chart, B).col(i).norm()) for i in range(3)] == pytest.approx([1, 1, 1])


def test_results_read_as_in_a_textbook():
    F = sp.Function("F", real=True)(r, theta, phi)
    assert ss.Chart.spherical().laplacian("F(r, theta, phi)") == (
        F.diff(r, 2)
        + 2 * F.diff(r) / r
        + F.diff(theta, 2) / r**2
        + cos(theta) * F.diff(theta) / (r**2 * sin(theta))
        + F.diff(phi, 2) / (r * sin(theta)) ** 2
    )
    assert list(ss.Chart.cylindrical().curl([0, "r", 0])) == [0, 0, 2]


def test_an_unspecified_function_is_carried_by_the_chain_rule():
    chart, F = CHARTS["rotating"], sp.Function("F")
    expression = F(x, y, z, t).diff(x, t) + y * F(x, y, z, t).diff(z)
    found = chart.transform(expression).subs(F(*chart.coordinates, t), chart.transform(SCALAR))
    expected = chart.transform(SCALAR.diff(x, t) + y * SCALAR.diff(z))
    assert numbers(chart, found.doit() - expected).norm() < 1e-12
    assert ss.Chart.cylindrical().transform(F(z).diff(z)) == F(z).diff(z)


def test_a_users_own_symbols_come_back():
    own = sp.Symbol("r", positive=True)
    assert ss.Chart.cylindrical().laplacian(own**3) == 9 * own


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["r", "s"], ["r", "s", 0]), "list of three"),
        (("xyz", ["x", "y", "z"]), "list of three"),
        ((["r", "r", "z"], ["r", "r", "z"]), "three different names"),
        ((["r", "t", "z"], ["r", "t", "z"]), "other than t"),
        ((["r", "sin", "z"], ["r", "y", "z"]), "cannot be a coordinate"),
        ((["r", 2, "z"], ["r", "y", "z"]), "cannot be a coordinate"),
        ((["p", "q", "z"], ["p + q", "2*p + 2*q", "z"]), "Jacobian is zero"),
        ((["p", "q", "s"], ["p", "q", "s + z"]), "z is not a coordinate"),
        ((["p", "q", "s"], {1: ["p", "q", "s"]}), "no order 0"),
        ((["p", "q", "s"], {0: ["p", "q", "s"], -1: [0, 0, 0]}), "whole number"),
        ((["p", "q", "s"], ["p", "q", sp.I * sp.Symbol("s")]), "real and finite"),
        ((["p", "q", "s"], ["p", "q", "s"], "tau"), "named t"),
    ],
)
def test_a_bad_chart_is_refused(arguments, message):
    with pytest.raises(ss.InputError, match=message):
        ss.Chart(*arguments)


def test_a_name_is_never_taken_for_the_wrong_thing():
    chart = ss.Chart.cylindrical()
    with pytest.raises(ss.InputError, match="x is not a coordinate"):
        chart.gradient("x*r")
    with pytest.raises(ss.InputError, match="'dx' is not a known function"):
        chart.gradient("dx(r)")
    with pytest.raises(ss.InputError, match="both a parameter and a coordinate"):
        chart.transform("r*x")
    with pytest.raises(ss.InputError, match="unknown Cartesian variable"):
        chart.partial("r", "r")
