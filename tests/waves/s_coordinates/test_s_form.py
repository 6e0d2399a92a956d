import functools

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero
from stokes_sym.waves.s_coordinates.chart import wave_equations

G = 9.81
x, y, s, t = sp.symbols("x y s t", real=True)


@functools.cache
def stokes(depth, current="zero-eulerian"):
    return ss.in_s_coordinates(ss.stokes_wave(depth, current))


@functools.cache
def residuals(depth):
    """The transformed equations for any potential and surface, from the chart alone."""
    chart, phi = ss.s_chart(depth), sp.Function("phi")(x, y, s, t)
    equations = sp.Matrix(wave_equations(chart, phi, sp.Rational(str(G)), sp.sympify(depth)))
    eta = chart.position[2].subs(s, 0)
    equations[1] /= (1 + eta / sp.sympify(depth)) ** 2  # unscaled, it equals the Bernoulli constant
    return equations, phi, eta


def residual_sizes(flow, depth, order, parameters):
    """Return the residuals of Laplace's equation and of the two surface conditions."""
    equations, phi, eta = residuals(depth)
    fields = {phi: "potential", eta: "elevation"}
    fields = {f: ss.derive(flow, name, order).total for f, name in fields.items()}
    parts = {d: fields[d.expr].diff(*d.variables) for d in equations.atoms(sp.Derivative)} | fields
    X, Y, T = np.random.default_rng(0).uniform(0, 60, (3, 30))
    function = ss.kernel(equations.xreplace(parts))
    for values in parameters:
        at = values | {"x": X, "y": Y, "t": T, "s": np.array([[-0.4], [0.0]])}
        laplace, dynamic, kinematic = function(**{name: at[name] for name in function.arguments})
        yield np.array([abs(laplace[0]).max(), np.ptp(dynamic[1]), abs(kinematic[1]).max()])


@pytest.mark.parametrize("depth", [15, "oo"])
@pytest.mark.parametrize(
    "order", [1, 2, 3, *(pytest.param(n, marks=pytest.mark.slow) for n in (4, 5))]
)
def test_the_residuals_of_a_stokes_wave_are_of_the_next_order(order, depth):
    flow = stokes(depth)
    waves = [
        {"a": a, "k": 0.1, "omega": ss.evaluate(flow, "frequency", order, a=a, k=0.1)}
        for a in (0.02 * order, 0.01 * order)
    ]
    coarse, fine = residual_sizes(flow, depth, order, waves)
    assert np.log2(coarse / fine) == pytest.approx([order + 1] * 3, abs=0.1)


@pytest.mark.parametrize("order", [1, 2])
def test_the_residuals_of_a_pair_are_of_the_next_order(order):
    wave = {"kx1": 0.12, "ky1": 0.05, "kx2": 0.08, "ky2": -0.15, "phase1": 0, "phase2": 1, "g": G}
    wave |= {f"omega{j}": np.sqrt(G * k * np.tanh(15 * k)) for j, k in ((1, 0.13), (2, 0.17))}
    flow = ss.in_s_coordinates(ss.wave_pair(15))
    coarse, fine = residual_sizes(
        flow, 15, order, [wave | {"a1": a, "a2": a} for a in (0.02, 0.01)]
    )
    assert np.log2(coarse / fine) == pytest.approx([order + 1] * 3, abs=0.1)


@pytest.mark.parametrize("current", ["zero-eulerian", "zero-transport"])
def test_the_boundaries_are_exact_at_every_order(current):
    p, u = (ss.derive(stokes("h", current), name, 4) for name in ("pressure", "velocity"))
    for n in range(1, 5):
        assert p[n] != 0
        assert is_zero(p[n].subs(s, 0))
        assert is_zero(u[n][2].subs(s, -1))


@pytest.mark.slow
def test_velocities_converge_to_fentons_wave_up_to_the_crest():
    raschii = pytest.importorskip("raschii")
    fenton = raschii.FentonWave(height=5, depth=30, length=100, N=22)
    X, S = (v.ravel() for v in np.meshgrid(np.linspace(0, 50, 11), np.linspace(-1, 0, 6)))
    Z = (1 + S) * fenton.surface_elevation(X)  # raschii measures from the bed
    exact = fenton.velocity(X, Z, all_points_wet=True).T

    def error(order):
        u = ss.evaluate(stokes(30), "velocity", order, height=5, wavelength=100, x=X, s=S)
        return np.abs(u[[0, 2]] - exact).max()

    with pytest.warns(ss.ValidityWarning, match="last term"):
        second = error(2)
    assert second > 10 * error(5) > 100 * error(8)
    assert error(8) < 1e-4


# Surface u/(ka c0), from an independent evaluation of the paper's regular wave.
@pytest.mark.filterwarnings("ignore::stokes_sym.errors.ValidityWarning")
@pytest.mark.parametrize(
    ("kh", "ka", "crest", "trough"),
    [(1, 0.05, 1.4370, -1.1891), (1, 0.2, 1.8089, -0.8172), (5, 0.15, 1.1501, -0.8500)],
)
def test_the_papers_regular_wave(kh, ka, crest, trough):
    c0 = np.sqrt(G * np.tanh(kh))
    u = ss.evaluate(stokes("h"), "velocity", a=ka, k=1, omega=c0, h=kh, x=[0, np.pi], s=0)[0]
    assert u / (ka * c0) == pytest.approx([crest, trough], abs=5e-5)


@pytest.mark.parametrize("depth", [30, "inf"])
@pytest.mark.slow
def test_both_forms_agree_at_a_height_and_on_what_is_dry(depth):
    at = {"height": 3, "period": 8, "x": np.array([[0], [48]]), "z": np.array([-9, -1, 1.4, 2])}
    for name in ("velocity", "pressure"):
        cartesian = ss.evaluate(ss.stokes_wave(depth), name, 7, **at)
        assert np.isnan(cartesian).any()
        found = ss.evaluate(stokes(depth), name, 7, **at)
        assert found == pytest.approx(cartesian, abs=2e-6 * np.nanmax(cartesian), nan_ok=True)


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
def test_a_lagrangian_mean_is_at_the_height_h_s(mean):
    wave = {"mean": mean, "order": 4, "height": 3, "period": 8}
    expected = ss.evaluate(ss.stokes_wave(30), z=-6, **wave)
    assert ss.evaluate(stokes(30), s=-0.2, **wave) == pytest.approx(expected)
    drift = ss.derive(stokes(30), order=4, mean=mean).total
    cartesian = ss.derive(ss.stokes_wave(30), order=4, mean=mean)
    assert is_zero(drift[0] - cartesian.total[0].subs(cartesian.symbols["z"], 30 * s))


def test_exported_code_holds_at_great_depth():
    u = ss.kernel(ss.derive(stokes("h"), "velocity", 3))
    at = {"a": 0.01, "k": 4.0, "omega": 6.3, "x": 0.1, "t": 0.0}
    deep = ss.kernel(ss.derive(stokes("inf"), "velocity", 3))(**at, s=-0.1)
    assert u(**at, h=4000.0, s=-0.1 / 4000) == pytest.approx(deep, rel=1e-5)


def test_a_packet_in_s_form_has_no_pressure_on_its_surface():
    packet = ss.in_s_coordinates(ss.wave_packet(20, 2, "exp(-x^2/300^2)/2"))
    p = ss.evaluate(packet, "pressure", period=8, x=np.array([0, 110]), s=np.array([[0], [-1]]))
    assert p[0] == pytest.approx([0, 0], abs=1e-6)
    assert p[1] == pytest.approx(1025 * G * 20, rel=0.02)


def test_s_form_of_s_form_is_itself():
    assert ss.in_s_coordinates(stokes(30)) is stokes(30)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("derive generic", "no elevation"),
        ("derive gerstner", "particle labels"),
        ("derive packet --quantity velocity", "order 1 only"),
        ("derive stokes --depth s", "named s"),
        ("derive stokes --set z=0", "unknown symbol"),
        ("eval stokes --quantity velocity --set a=1 --set k=0.1", "set s, or z"),
        ("eval stokes --set a=1 --set k=0.1 --set s=0 --set h=inf", "must be finite"),
        ("eval stokes --set a=1 --set k=0.1 --quantity enrgy", "energy"),
    ],
)
def test_bad_input_is_one_message(run, command, cause):
    status, out, err = run(*command.split(), "--coordinates", "s")
    assert (status, out) == (2, "")
    assert cause in err
