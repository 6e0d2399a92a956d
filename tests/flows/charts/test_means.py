"""Both means in a chart, against particle kinematics and against the Cartesian means."""

import mpmath
import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero

R = sp.Rational
POLAR, SPHERICAL = ss.Chart.cylindrical(), ss.Chart.spherical()
SLIDING = ss.Chart(["X", "y", "z"], ["X + 3*t", "y", "z"])
TURNING = ss.Chart(["r", "p", "z"], ["r*cos(p + 5*t)", "r*sin(p + 5*t)", "z"])
TURNTABLE = ss.Chart(["X", "Y", "z"], ["X*cos(5*t) - Y*sin(5*t)", "X*sin(5*t) + Y*cos(5*t)", "z"])
TERRAIN = ss.Chart(["x", "y", "s"], ["x", "y", "s + x^2"])
SWELL = {1: ["sin(x - t)", 0, "(1 + s)*cos(x - t)"], 2: [0, 0, "s*cos(2*x - 2*t) + s^2"]}
WAVY = ss.Chart(["x", "y", "s"], {0: ["x", "y", "2*s"], **SWELL})
PULSE = ["cos(p)*cos(t)", "sin(p)*cos(t)", "r*sin(t)"]
PULSING = ss.Chart(["r", "p", "z"], {0: ["r*cos(p)", "r*sin(p)", "z"], 1: PULSE})
ORDERS = {WAVY: SWELL, PULSING: {1: PULSE}}
# Two spinning waves on a vortex, written out in each chart.
IN_CARTESIAN = {
    "potential": {1: "x*cos(t) + 2*x*y*sin(t) + (x^2 - y^2)*cos(t) + y*sin(t)"},
    "velocity": {2: ["-y*(x^2 + y^2)", "x*(x^2 + y^2)", "x*cos(2*t)"]},
}
IN_POLAR = {
    "potential": {1: "r*cos(theta - t) + r^2*cos(2*theta - t)"},
    "velocity": {2: [0, "r^3", "r*cos(theta)*cos(2*t)"]},
}


def vanishes(matrix):
    return all(map(is_zero, matrix))


def carried(chart, vector):
    return vector.applyfunc(chart.transform)


def test_the_solenoidal_mean_is_the_same_in_polar_coordinates_and_the_classical_is_not():
    cartesian, polar = ss.Flow(**IN_CARTESIAN), ss.Flow(**IN_POLAR, chart=POLAR)

    def agrees(quantity, kind):
        here, there = (ss.derive(flow, quantity, 4, kind) for flow in (polar, cartesian))
        assert any(there[4])
        return [vanishes(POLAR.basis * here[n] - carried(POLAR, there[n])) for n in (1, 2, 3, 4)]

    for quantity in ("lagrangian_mean", "stokes_drift", "generator", "pseudomomentum"):
        assert agrees(quantity, "solenoidal") == [True] * 4
    assert agrees("lagrangian_mean", "classical") == [True, True, True, False]


@pytest.mark.parametrize("chart", [POLAR, SPHERICAL, SLIDING, TURNING, TURNTABLE, TERRAIN])
def test_a_flow_carried_into_any_chart_keeps_its_solenoidal_mean(chart):
    flow = ss.Flow(**IN_CARTESIAN)
    there, here = (ss.derive(f, "lagrangian_mean", 4).total for f in (flow, flow.in_chart(chart)))
    assert vanishes(chart.basis * here - carried(chart, there))


def kinematic_order(chart, rest, velocity, mean):
    """Return the power of ε in dX/dt − u(X), for the particle at coordinates c + ξ."""
    c, t, eps = list(chart.coordinates), chart.t, sp.Symbol("eps")
    point = dict(zip([*c, t], [R(7, 10), R(11, 10), R(2, 5), R(3, 10)], strict=True))
    J = rest.jacobian(c)
    scales = [sp.sqrt(J.col(i).dot(J.col(i))) for i in range(3)]

    def summed(terms):
        return sum((eps**n * sp.Matrix(term) for n, term in terms.items()), sp.zeros(3, 1))

    def unscaled(series):
        return sp.diag(*(1 / h for h in scales)) * summed(series.terms)

    def value(matrix, at):
        return matrix.xreplace(at).evalf(80)

    xi, uL = unscaled(mean.displacement), unscaled(mean.lagrangian_mean)
    swell = ORDERS.get(chart, {}) if mean.kind == "classical" else {}
    X = rest + summed(
        {n: [sp.sympify(e, {str(s): s for s in point}) for e in v] for n, v in swell.items()}
    )
    slopes, rate = xi.jacobian(c), xi.diff(t)

    def error(size):
        at = point | {eps: size}
        drift = value(uL, at) - value(J, at).inv() * value(rest.diff(t), at)
        speed = drift + value(rate, at) + value(slopes, at) * drift
        there = at | {s: point[s] + step for s, step in zip(c, value(xi, at), strict=True)}
        where = dict(zip(sp.symbols("x y z", real=True), value(X, there), strict=True))
        moving = value(X.diff(t), there) + value(X.jacobian(c), there) * speed
        return (moving - value(summed(velocity.terms), at | where)).norm()

    return float(mpmath.log(error(R(2, 10**8)) / error(R(1, 10**8)), 2))


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize(
    "chart",
    [POLAR, pytest.param(SPHERICAL, marks=pytest.mark.slow), TURNING, TERRAIN, WAVY, PULSING],
)
def test_particles_move_with_the_flow_and_the_waves_have_no_mean(chart, kind):
    flow = ss.Flow(**IN_CARTESIAN)
    symbols = {s.name: s for s in (*chart.coordinates, chart.t)}
    swell = [sp.Matrix(sp.sympify(term, symbols)) for term in ORDERS.get(chart, {}).values()]
    rest = (chart.position - sum(swell, sp.zeros(3, 1))).expand()
    mean = ss.lagrangian_mean(flow.in_chart(chart), 3, kind)
    order = kinematic_order(chart, rest, ss.derive(flow, "velocity"), mean)
    assert order == pytest.approx(4, abs=0.01)
    wave = mean.displacement if kind == "classical" else mean.generator
    times = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    following = [0.7, 1.1 - 5 * times * (chart is TURNING), 0.4]
    values = sp.lambdify([*chart.coordinates, chart.t], list(wave.total))(*following, times)
    assert np.abs(np.mean(values, axis=1)).max() < 1e-12 < np.abs(values).max()


def test_on_levels_that_are_streamlines_the_two_means_agree():
    # Such a level is a streamline through order 2, and s is its x-averaged height.
    chart = ss.Chart(list("xys"), {0: list("xys"), 1: [0, 0, "a*exp(k*s)*cos(k*x - omega*t)"]})
    wave = ss.stokes_wave().in_chart(chart)
    classical, solenoidal = (ss.derive(wave, order=4, mean=m)[4] for m in ("GLM", "glm"))
    assert classical == solenoidal != carried(chart, ss.derive(ss.stokes_wave(), order=4)[4])


@pytest.mark.parametrize("form", ["velocity", "potential"])
@pytest.mark.parametrize("chart", [WAVY, TURNING, SPHERICAL])
def test_a_flow_written_in_a_chart_is_the_flow_carried_there(chart, form):
    moved = ss.Flow(potential=IN_CARTESIAN["potential"]).in_chart(chart)
    written = ss.Flow(**{form: ss.derive(moved, form, 3).terms}, chart=chart)
    for kind in ("solenoidal", "classical"):
        here, there = (ss.derive(flow, "displacement", 3, kind).total for flow in (written, moved))
        assert vanishes(here - there)


@pytest.mark.parametrize(
    ("chart", "psi", "velocity"),
    [
        (POLAR, "r^2*z*cos(t)", ["r*cos(t)", 0, "-2*z*cos(t)"]),
        (SPHERICAL, "r^2*sin(theta)^2*cos(t)/2", ["-cos(theta)*cos(t)", "sin(theta)*cos(t)", 0]),
        (SLIDING, "z*(X + 3*t)*cos(t)", ["(X + 3*t)*cos(t)", 0, "-z*cos(t)"]),
    ],
)
def test_the_stream_function_has_the_stated_sign(chart, psi, velocity):
    flows = ss.Flow(streamfunction={1: psi}, chart=chart), ss.Flow({1: velocity}, chart=chart)
    found, expected = (ss.derive(flow, "velocity", 1).total for flow in flows)
    assert vanishes(found - expected)


def test_a_wave_on_solid_rotation_drifts_as_it_does_in_the_turning_frame():
    wave = "r^3*cos(3*{} - t)"
    still = ss.Flow(
        potential={1: wave.format("p")}, chart=ss.Chart(list("rpz"), ["r*cos(p)", "r*sin(p)", "z"])
    )
    turning = ss.Flow({0: [0, "5*r", 0]}, potential={1: wave.format("p")}, chart=TURNING)
    fixed = ss.Flow({0: [0, "5*r", 0]}, potential={1: wave.format("(theta - 5*t)")}, chart=POLAR)
    for kind in ("solenoidal", "classical"):
        drifts = [ss.derive(flow, order=4, mean=kind).total for flow in (still, turning, fixed)]
        assert drifts[0] == drifts[1] == drifts[2] != sp.zeros(3, 1)
    assert str(list(ss.derive(turning, "lagrangian_mean")[0])) == "[0, 5*r, 0]"


def test_the_transport_is_offered_only_where_z_is_the_depth():
    wave = ss.stokes_wave("h")
    here, there = (ss.derive(flow, "transport")[2] for flow in (wave.in_chart(POLAR), wave))
    assert vanishes(POLAR.basis * here - there)
    assert "pumping" not in wave.in_chart(POLAR).quantities
    assert not any("transport" in wave.in_chart(c).quantities for c in (SPHERICAL, TERRAIN, WAVY))


@pytest.mark.parametrize(
    "flow",
    [
        ss.Flow({0: ["U", 0, 0]}, potential={1: "exp(z)*sin(x - omega*t)"}),
        ss.Flow(potential={1: "A(x, t)*exp(z)*sin(x - t)"}, modulation=0),
        ss.Flow({2: ["U(y)", 0, 0]}, potential={1: "exp(z)*sin(x - t)"}),
    ],
)
def test_with_no_closed_form_in_the_chart_only_the_solenoidal_mean_is_given(flow):
    polar = flow.in_chart(POLAR)
    here, there = (ss.derive(f, "lagrangian_mean").total for f in (polar, flow))
    assert vanishes(POLAR.basis * here - carried(POLAR, there))
    with pytest.raises(ss.InputError, match="no closed form in this chart"):
        ss.derive(polar, mean="classical")
    assert "displacement" not in polar.quantities


def test_a_turning_cartesian_frame_has_the_cartesian_classical_mean():
    wave = ss.stokes_wave()
    here, there = (
        ss.derive(f, "displacement", 3, "GLM").total for f in (wave.in_chart(TURNTABLE), wave)
    )
    assert vanishes(TURNTABLE.basis * here - carried(TURNTABLE, there))


def test_values_come_by_the_charts_own_coordinates():
    values = ss.evaluate(ss.stokes_wave().in_chart(POLAR), a=1, k=0.1, omega=2, theta=1.0, z=0)
    np.testing.assert_allclose(values, [0.2 * np.cos(1), -0.2 * np.sin(1), 0])


GROWING = ss.Chart(list("xys"), {0: list("xys"), 1: [0, 0, "t"]})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ss.Flow({1: ["cos(t)", 0, 0]}, chart=POLAR), "not divergence-free"),
        (lambda: ss.Flow(potential={1: "x*cos(t)"}, chart=POLAR), "x is not a coordinate"),
        (lambda: ss.Flow(potential={1: "z*t"}, chart=POLAR), "not sinusoidal"),
        (lambda: ss.Flow(potential={1: "z*cos(t)"}, chart=TURNTABLE), "dX/dt = 5\\*Y"),
        (
            lambda: ss.Flow({0: ["1/r", "r^2", 0], 1: [0, 0, "cos(t)"]}, chart=POLAR),
            "dtheta/dt = r",
        ),
        (lambda: ss.Flow({0: [1, 0, 0], 1: [0, 0, "cos(t)"]}, chart=POLAR), "order 0 is not div"),
        (lambda: ss.Flow(potential={1: "z*cos(t)"}, chart=POLAR, depth="r"), "must be a constant"),
        (lambda: ss.Flow(potential={1: "z*cos(t)"}, chart="polar"), "expected a Chart"),
        (lambda: ss.Flow(potential={1: "r*z*cos(t)"}).in_chart(POLAR), "both a parameter and"),
        (lambda: ss.stokes_wave().in_chart(POLAR).in_chart(POLAR), "in a chart already"),
        (lambda: ss.stokes_wave().in_chart(GROWING), "order 1 of the chart's position holds t"),
        (lambda: ss.in_s_coordinates(ss.stokes_wave()).in_chart(POLAR), "in a chart already"),
        (lambda: ss.in_s_coordinates(ss.stokes_wave().in_chart(POLAR)), "Cartesian"),
        (lambda: ss.generic_flow().in_chart(POLAR), "no explicit terms"),
        (lambda: ss.derive(ss.Flow(potential={1: "x*s*cos(t)"}, chart=WAVY)), "order 2, which the"),
    ],
)
def test_what_has_no_mean_is_refused_with_the_reason(make, message):
    with pytest.raises(ss.InputError, match=message):
        make()
