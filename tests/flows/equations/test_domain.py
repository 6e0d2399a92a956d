"""Where a solution holds: in space, and among the values of its parameters."""

import numpy as np
import pytest
import sympy as sp
from problems import EXAMPLES, flow_of_text

import stokes_sym as ss
from stokes_sym.flows.equations.numerics import EquationNumerics

RIPPLE = {"k": 1, "g": 1, "T": 0, "h": 1, "a": 0.1}
LEE_WAVE = """
unknowns = ["d(x,z)"]
amplitudes = ["b"]
streamfunction = "U*(z - d)"
equations = ["laplacian(d) + N^2/U^2*d = 0"]
phases.theta = "k*x"
[boundary]
"z = b*sin(k*x)" = ["d = b*sin(k*x)"]
"z = H" = ["d = 0"]
"""


def changed(name, old, new, folder):
    text = (EXAMPLES / f"{name}.toml").read_text()
    assert old in text
    return flow_of_text(text.replace(old, new), folder)


def test_points_beyond_the_boundaries_are_dry():
    flow, z = ss.Flow.read(EXAMPLES / "capillary-gravity.toml"), np.array([-1.1, -1, 0, 0.05, 0.2])
    crest, trough = ss.evaluate(flow, "phi", x=np.array([[0], [np.pi]]), z=z, **RIPPLE)
    assert np.isnan(crest).tolist() == [True, False, False, False, True]
    assert np.isnan(trough).tolist() == [True, False, False, True, True]
    with pytest.raises(ss.InputError, match=r"z = 0\.2"):
        ss.evaluate(flow, "phi", z=0.2, dry="error", **RIPPLE)
    deep = ss.evaluate(flow, z=z, **RIPPLE | {"h": np.inf})[0]
    assert deep[:3] == pytest.approx(0.01 * np.exp(2 * z[:3])) and np.isnan(deep[3:]).all()


def test_each_layer_has_its_own_dry_points():
    flow = ss.Flow.read(EXAMPLES / "interface.toml")
    values = {"k": 1, "g": 1, "r": 0.5, "a": 0.1, "x": 1, "z": np.array([-1, 1])}
    lower, upper = (np.isnan(ss.evaluate(flow, name, **values)) for name in ("phi", "chi"))
    assert lower.tolist() == [False, True] and upper.tolist() == [True, False]


def test_a_long_sweep_may_cross_from_trapped_to_standing(tmp_path, monkeypatch):
    monkeypatch.setattr(EquationNumerics, "most_solutions", 3)
    k = np.linspace(0.7, 2, 5)
    found = ss.evaluate(
        flow_of_text(LEE_WAVE, tmp_path), "d", 1, U=1, N=1, H=1, b=0.1, k=k, x=1, z=0.5
    )
    rate = np.sqrt(k**2 - 1 + 0j)
    assert found == pytest.approx(0.1 * np.sin(k) * (np.sinh(rate / 2) / np.sinh(rate)).real)


def test_a_long_sweep_may_reverse_the_wave(monkeypatch):
    monkeypatch.setattr(EquationNumerics, "most_solutions", 3)
    k = np.linspace(-0.3, 2, 4)
    found = ss.evaluate(
        ss.Flow.read(EXAMPLES / "sheet.toml"), "psi", 1, k=k, omega=1, b=1, x=1, z=0
    )
    assert found == pytest.approx(np.sin(k) / k)


def test_a_formula_for_a_trapped_wave_does_not_hold_where_it_radiates(tmp_path):
    text = 'given = ["k > N/U"]' + LEE_WAVE.replace("z = H", "z = inf")
    for flow in (flow_of_text(text, tmp_path), flow_of_text(text[19:].replace("N", "w"), tmp_path)):
        series = ss.derive(flow, "d", 1)
        with pytest.raises(ss.InputError, match="positive"):
            series.subs({"U": 1, "k": 1, "N" if "N" in series.symbols else "w": 2})


def test_the_transport_says_which_way_up_it_took_the_layer(tmp_path):
    with pytest.raises(ss.InputError, match="H is positive"):
        ss.derive(flow_of_text(LEE_WAVE, tmp_path), "transport").subs(H=-1)


def test_the_transport_passes_a_level_inside_the_layer(tmp_path):
    gauge = '["dz(phi) = 0"]\n"z = -h/5" = ["mean(phi) = 0"]'
    flow = changed("capillary-gravity", '["dz(phi) = 0", "mean(phi) = 0"]', gauge, tmp_path)
    assert ss.evaluate(flow, "transport", **RIPPLE)[0] == pytest.approx(0.005 / np.tanh(1) ** 0.5)


def test_the_transport_reaches_an_infinity_with_no_condition(tmp_path):
    flow, values = changed("anti-stokes", '["w = 0"]', "[]", tmp_path), {"k": 1, "f": 0.5, "a": 1}
    expected = ss.evaluate(ss.Flow.read(EXAMPLES / "anti-stokes.toml"), "transport", **values)
    assert ss.evaluate(flow, "transport", **values) == pytest.approx(expected)


def forced(second, **values):
    left = "dt(u, 2) + 5*u + u^2 + mean(u^3) + u*harmonic(u^2, p)"
    return ss.Flow(
        unknowns="u(t)",
        amplitudes="a b",
        equations=f"{left} = a*cos(p) + b*cos({second})",
        phases={"p": "w*t"} | ({"q": "v*t"} if second == "q" else {}),
        values=values,
    )


@pytest.mark.parametrize("multiple", [0, 1, 2, -2])
def test_phases_that_are_multiples_of_each_other_act_as_one(multiple):
    one, two = forced(f"{multiple}*p", w=1), forced("q", w=1, v=multiple)
    point = {"a": 0.1, "b": 0.2, "t": 0.3}
    expected = ss.evaluate(one, "u", 3, **point)
    assert float(ss.derive(two, "u", 3).subs(**point).total) == pytest.approx(expected, rel=1e-13)
    assert ss.evaluate(two, "u", 3, **point) == pytest.approx(expected, rel=1e-13)


def test_a_formula_for_any_two_phases_excludes_their_multiples():
    with pytest.raises(ss.ResonanceError):
        ss.derive(forced("q"), "u", 3).subs(v="2*w")


def test_a_constant_takes_in_a_harmonic_that_is_constant(tmp_path):
    text = (EXAMPLES / "sheet.toml").read_text().replace('["b"]', '["b", "d"]')
    text = text.replace("b*sin(theta)", "b*sin(theta) + d*cos(q)")
    speeds = [
        ss.derive(flow_of_text(each, tmp_path), "U", 3).total
        for each in (text.replace("(q)", "(2*theta)"), text + 'q = "2*k*x - 2*omega*t"')
    ]
    assert sp.expand(speeds[0] - speeds[1]) == 0


def test_a_parameter_may_be_the_linear_frequency():
    def duffing(linear):
        return ss.Flow(
            unknowns="u(t)",
            amplitudes="a",
            equations=["dt(u, 2) + omega_0^2*u + u^3 = 0", "harmonic(u, p) = a*cos(p)"],
            phases={"p": "omega*t"},
            dispersion={"omega": linear},
        )

    series = ss.derive(duffing("omega_0"), "omega")
    assert series.subs(omega_0=2, a=1).total == 2 + sp.Rational(3, 16)
    assert ss.kernel(series)(omega_0=2, a=1) == 2 + 3 / 16
    assert ss.evaluate(duffing("omega_0"), "omega", omega_0=2, a=1) == 2 + 3 / 16
    with pytest.raises(ss.InputError, match="linear value of omega; rename"):
        duffing("sqrt(omega_0^2 + k^2)")


def test_a_frequency_may_multiply_the_height_of_a_surface(tmp_path):
    kinematic = "dt(eta) + dx(phi)*dx(eta) = dz(phi)"
    flow = changed("capillary-gravity", kinematic, f"{kinematic} + omega*(z - eta)", tmp_path)
    expected = ss.evaluate(ss.Flow.read(EXAMPLES / "capillary-gravity.toml"), "omega", 4, **RIPPLE)
    assert ss.evaluate(flow, "omega", 4, **RIPPLE) == pytest.approx(expected, rel=1e-14)


def test_a_sum_near_a_resonance_warns():
    flow = ss.Flow.read(EXAMPLES / "capillary-gravity.toml")
    with pytest.warns(match="Order 2 of eta is larger than order 1.*near resonance"):
        ss.evaluate(flow, "omega", **RIPPLE | {"T": 0.5, "h": 50})


def test_an_unknown_named_elevation_brings_no_s_coordinates(tmp_path):
    text = (EXAMPLES / "capillary-gravity.toml").read_text().replace("theta", "p")
    with pytest.raises(ss.InputError, match="stays in Cartesian"):
        ss.in_s_coordinates(flow_of_text(text.replace("eta", "elevation"), tmp_path))


def test_a_deep_wave_may_be_given_a_negative_wavenumber(tmp_path):
    path = tmp_path / "left.toml"
    path.write_text('given = ["k < 0"]\n' + (EXAMPLES / "capillary-gravity.toml").read_text())
    drift = ss.kernel(ss.derive(ss.Flow.read(path, values={"h": "inf", "T": 0})))
    assert drift(k=-1, g=1, a=0.1, z=-1)[0] == pytest.approx(-0.01 * np.exp(-2))
