"""The mean momentum of explicit flows: true solutions, laws, and the paper's equations."""

import json
import random

import pytest
import sympy as sp
from laws import AXES, random_flow, t, x, y, z
from sympy import cos, exp, sin

import stokes_sym as ss
from stokes_sym.algebra.ring import collected, is_zero

KINDS = pytest.mark.parametrize("kind", ["solenoidal", "classical"])
FLAT, POLAR = ss.Chart.cartesian(), ss.Chart.cylindrical()
WAVY = ss.Chart(
    list("xys"), {0: list("xys"), 1: ["a*sin(k*x - omega*t)", 0, "a*cos(k*x - omega*t)"]}
)
X, ZERO = sp.Matrix(AXES), sp.zeros(3, 1)
CROSSING = {
    1: exp(5 * z) * sin(3 * x + 4 * y - t) + exp(z) * cos(x - t) + x * y * cos(2 * t),
    2: exp(z) * sin(y) + x * z * sin(t),
}


def vanishes(term):
    return all(map(is_zero, term if term.is_Matrix else [term]))


def curl(v):
    return sp.Matrix([v[k].diff(AXES[j]) - v[j].diff(AXES[k]) for j, k in ((1, 2), (2, 0), (0, 1))])


def grad(f):
    return sp.Matrix([f.diff(c) for c in AXES])


def time_mean(term):
    """Average over a period of 2π, exactly, a trigonometric polynomial of low degree."""
    if term.is_Matrix:
        return term.applyfunc(time_mean)
    factor, rest = term.as_independent(t, as_Add=False)
    if rest.is_Add:
        return factor * sp.Add(*map(time_mean, rest.args))
    waves = [f for f in sp.Mul.make_args(rest) if f.has(t)]
    assert all(f.func in (sin, cos) for f in waves) and len(waves) < 2
    return 0 if waves else term


def inertial_waves(wavevectors, f, current=ZERO):
    """Return u and p. With one helicity and wavelength curl u ∝ u, so the sum is exact."""
    u, p = ZERO, 0
    for k in map(sp.Matrix, wavevectors):
        n = k / k.norm()
        e1 = n.cross(sp.Matrix([0, 0, 1]))
        e2, phase = n.cross(e1), k.dot(X - current * t) - f.dot(n) * t
        u += e1 * cos(phase) + e2 * sin(phase)
        p -= (f.cross(e1).dot(n) * sin(phase) - f.cross(e2).dot(n) * cos(phase)) / k.norm()
    pressure = {0: -f.cross(current).dot(X), 1: p, 2: -u.dot(u) / 2}
    linear = u.diff(t) + u.jacobian(AXES) * current + f.cross(u) + grad(p)
    assert vanishes(linear) and vanishes(u.jacobian(AXES) * u + grad(pressure[2]))
    return ss.Flow({0: current, 1: u}), pressure


@KINDS
@pytest.mark.parametrize("current", [ZERO, sp.Matrix([1, 2, 0])])
def test_resonant_inertial_waves_leave_no_residual(kind, current):
    f = sp.Matrix([0, 0, 5])
    flow, p = inertial_waves([(3, 0, 4), (0, 3, 4), (4, 0, 3)], f, current)
    mean = ss.mean_momentum(flow, 4, kind, rotation=5, pressure=p)
    assert vanishes(mean.residual.total)
    assert not vanishes(grad(mean.effective_pressure[4])) and not vanishes(curl(mean.momentum[4]))
    assert not vanishes(ss.mean_momentum(flow, 2, kind, rotation=4, pressure=p).residual[2])


@KINDS
@pytest.mark.parametrize("chart", [FLAT, POLAR])
def test_a_tilted_rotation_leaves_no_residual(kind, chart):
    f = sp.Matrix([1, 1, 2])
    flow, p = inertial_waves([(3, 0, 4), (0, 3, 4)], f)
    p = {n: chart.transform(term) for n, term in p.items()}
    mean = ss.mean_momentum(flow.in_chart(chart), 3, kind, rotation=f, pressure=p)
    assert vanishes(mean.residual.total) and not vanishes(mean.pseudomomentum.total)


@KINDS
@pytest.mark.parametrize(
    ("wave", "order"),
    [
        (ss.stokes_wave(), 8),
        (ss.stokes_wave("h", "zero-transport"), 4),
        (ss.stokes_wave().in_chart(POLAR), 4),
        (ss.stokes_wave().in_chart(WAVY), 4),
        (ss.stokes_wave().in_chart(ss.Chart(list("Xyz"), ["X + c*t", "y", "z"])), 4),
        (ss.Flow(potential={0: 2 * y, 1: exp(z) * (sin(x - t) + cos(y - 3 * t))}), 4),
        (ss.Flow(potential={1: "r^2*cos(2*theta - t) + r*z*cos(theta - t)"}, chart=POLAR), 4),
        (ss.Flow(potential=CROSSING).in_chart(ss.Chart(list("Xyz"), ["X + t", "y", "z"])), 3),
    ],
)
def test_waves_with_their_own_pressure_leave_no_residual(wave, order, kind):
    assert vanishes(ss.mean_momentum(wave, order, kind).residual.total)


@KINDS
def test_the_free_surface_has_no_mean_momentum_so_its_pseudomomentum_is_its_drift(kind):
    wave = ss.stokes_wave("h")
    assert (
        ss.derive(wave, "pseudomomentum", 4, kind).total
        == ss.derive(wave, order=4, mean=kind).total
    )


@KINDS
@pytest.mark.parametrize("chart", [FLAT, POLAR])
def test_the_mean_momentum_of_an_irrotational_flow_is_closed_at_every_order(kind, chart):
    flow = ss.Flow(potential=CROSSING | {1: exp(z) * cos(x - t) + x * y * cos(2 * t)})
    order = 6 if chart is FLAT else 4
    mean = ss.mean_momentum(flow.in_chart(chart), order, kind)
    assert all(vanishes(chart.curl(term)) for term in mean.momentum.terms.values())
    assert not vanishes(mean.momentum[order])
    assert not vanishes(chart.curl(mean.pseudomomentum[order]))


@pytest.mark.parametrize("seed", range(3))
def test_the_classical_terms_are_those_of_andrews_and_mcintyre(seed):
    """Equations (77) and (80), built from the displacement alone. The flow needs a force."""
    u, f, p1 = random_flow(random.Random(seed), 1), sp.Matrix([1, 2, 3]), z * cos(x - t)
    flow, N = ss.Flow(u), 3
    kinematics = ss.lagrangian_mean(flow, N, "classical")
    xi, uL = kinematics.displacement, kinematics.lagrangian_mean
    mean = ss.mean_momentum(flow, N, "classical", rotation=f, pressure={1: p1})

    def product(a, b, n):
        return sum((a(m) * b(n - m) for m in range(1, n)), 0 * a(1) * b(1))

    def averaged(term):
        return time_mean(sp.Matrix([term]).applyfunc(collected))

    def u_xi(n):
        return uL[n] + xi[n].diff(t) + product(lambda m: xi[m].jacobian(AXES), lambda m: uL[m], n)

    def v(n):
        return uL[n] - mean.pseudomomentum[n]

    for n in range(1, N + 1):
        P = -product(lambda m: xi[m].jacobian(AXES).T, lambda m: u_xi(m) + f.cross(xi[m]) / 2, n)
        assert vanishes(averaged(P) - mean.pseudomomentum[n])
        assert vanishes(mean.momentum[n] - v(n))
        left = product(lambda m: v(m).jacobian(AXES), lambda m: uL[m], n) + f.cross(uL[n])
        left += product(lambda m: uL[m].jacobian(AXES).T, v, n)
        pi = mean.effective_pressure[n] + f.cross(X).dot(uL[n]) / 2
        assert vanishes(left + grad(pi) - mean.residual[n])
    energy = grad(p1).dot(xi[1]) - u_xi(1).dot(u_xi(1) + f.cross(xi[1])) / 2
    assert vanishes(averaged(energy)[0] - f.cross(X).dot(uL[2]) / 2 - mean.effective_pressure[2])


def test_at_fourth_order_a_current_under_waves_feels_the_vortex_force():
    """Equation (68), steady and with no rotation, up to a gradient."""
    psi = sp.Function("psi", real=True)(y, z)
    uE = sp.Matrix([sp.Function("U", real=True)(y, z), psi.diff(z), -psi.diff(y)])
    flow = ss.Flow({2: uE}, potential={1: exp(5 * z) * cos(4 * y) * sin(3 * x - t)})
    uS, residual = ss.derive(flow)[2], ss.mean_momentum(flow, 4, pressure={}).residual[4]
    assert vanishes(curl(residual - uE.jacobian(AXES) * uE + uS.cross(curl(uE))))
    assert not vanishes(curl(uS.cross(curl(uE))))


@KINDS
def test_the_pseudomomentum_ignores_the_origin_and_a_uniform_current(kind):
    u = sp.Matrix([z * cos(x - t), sin(x - 2 * t), z**2 * sin(x - t) / 2])

    def p(shift, current):
        flow = ss.Flow({0: [current, 0, 0], 1: u.xreplace({x: x - current * t, z: z + shift})})
        total = ss.mean_momentum(flow, 4, kind, rotation=[1, 2, 3]).pseudomomentum.total
        return total.xreplace({x: x + current * t, z: z - shift})

    assert vanishes(p(0, 0) - p(2, 0)) and vanishes(p(0, 0) - p(0, 7))


def test_the_solenoidal_pseudomomentum_differs_from_the_rest_by_a_gradient():
    flow = ss.Flow(random_flow(random.Random(1)))
    mean, uL = ss.mean_momentum(flow, 3, rotation=[1, 2, 3]), ss.derive(flow, "lagrangian_mean", 3)
    gap = uL[2] + uL[3] - mean.pseudomomentum.total - mean.momentum[2] - mean.momentum[3]
    assert vanishes(curl(gap)) and not vanishes(gap)


@KINDS
def test_solid_rotation_of_the_fluid_acts_as_a_coriolis_force(kind):
    def wave(angle):
        return [f"r*z*cos(2*{angle} - t)", f"-r*z*sin(2*{angle} - t)", f"r*sin({angle} - t)"]

    turning = ss.Flow({1: wave("theta")}, chart=POLAR)
    fixed = ss.Flow({0: [0, "W*r", 0], 1: wave("(theta - W*t)")}, chart=POLAR)
    here = ss.mean_momentum(turning, 3, kind, rotation="2*W").pseudomomentum.total
    theta, W = sp.symbols("theta W", real=True)
    there = ss.derive(fixed, "pseudomomentum", 3, kind).total.xreplace({theta: theta + W * t})
    assert vanishes(here - there) and here.has(W)


def test_a_slowly_varying_wave_has_the_momentum_of_equation_63():
    A = sp.Function("A", real=True)(t)
    flow = ss.Flow(potential={1: A * exp(z) * sin(x - t)}, modulation=2)
    q = ss.derive(flow, "generator", 1)[1]
    expected = grad(collected(q.dot(q)).diff(t)) / 2
    first_order = expected.xreplace({A.diff(t, 3): 0}).subs(A.diff(t, 2), 0).doit()
    assert vanishes(ss.mean_momentum(flow).momentum[2] - first_order) and any(first_order)


def test_a_given_pressure_shares_the_waves_symbols():
    wave = ss.stokes_wave()
    p = {1: "a*omega^2/k*exp(k*z)*cos(k*x - omega*t)", 2: "g - a^2*omega^2*exp(2*k*z)/2"}
    assert str(ss.mean_momentum(wave, pressure=p).effective_pressure.total) == "g"
    assert "g" in ss.derive(wave, "pressure").symbols


def test_work_shared_with_the_s_form_leaves_the_pressure_cartesian():
    wave = ss.stokes_wave()
    ss.derive(ss.in_s_coordinates(wave), "pseudomomentum")
    assert vanishes(ss.mean_momentum(wave, 4).residual.total)


def test_the_command_gives_the_pseudomomentum(run):
    out = run("derive", "stokes", "--quantity", "pseudomomentum", "--to", "json").out
    assert json.loads(out)["quantities"]["pseudomomentum"]["2"][0] == "a**2*k*omega*exp(2*k*z)"


SHEARING = ss.Chart(list("Xyz"), ["X + t*z", "y", "z"])


@pytest.mark.parametrize(
    ("flow", "options", "message"),
    [
        (ss.stokes_wave(), {"rotation": "f + beta*y"}, "constant vector"),
        (ss.stokes_wave(), {"rotation": [0, 1]}, "three components"),
        (ss.stokes_wave(), {"rotation": 1}, "pressure is known only"),
        (ss.stokes_wave(), {"pressure": "x"}, "dictionary from order"),
        (ss.stokes_wave(), {"order": 0}, "whole number"),
        (ss.stokes_wave(), {"kind": "eulerian"}, "unknown mean"),
        (ss.stokes_wave().in_chart(POLAR), {"pressure": {1: "x"}}, "holds x"),
        (ss.stokes_wave().in_chart(SHEARING), {"pressure": {}}, "takes no pressure"),
        (ss.Flow({1: ["z*cos(t)", 0, 0]}), {}, "pressure is known only"),
        (ss.Flow({0: ["z", 0, 0], 1: [0, "cos(t)", 0]}, chart=SHEARING), {}, "strains the fluid"),
        (ss.generic_flow(), {}, "no residual"),
        (ss.generic_flow(), {"pressure": {}}, "unspecified too"),
        (ss.generic_flow(), {"order": 13}, "past the limit"),
        (ss.wave_packet(), {}, "no Lagrangian mean"),
        (ss.gerstner_wave(), {}, "rotating frame"),
        (ss.gerstner_wave(), {"rotation": 1}, "pressure is known only"),
        (ss.in_s_coordinates(ss.stokes_wave()), {}, "not derived in s coordinates"),
        ("stokes", {}, "expected a Flow"),
    ],
)
def test_bad_input_is_refused_with_the_way_out(flow, options, message):
    with pytest.raises(ss.InputError, match=message):
        _ = ss.mean_momentum(flow, **options).residual
