import json
import pickle

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

ONE = {"a1": 0.3, "kx1": 0.1}
TWO = ONE | {"a2": 0.1}
COLLINEAR = {"ky1": 0, "ky2": 0}


def settings(**values):
    return [f"--set={name}={value}" for name, value in values.items()]


def in_symbols(series, text):
    return sp.sympify(text, series.symbols | {"S": series.symbols.get("S")})


def test_the_deep_drift_is_ordered_by_the_first_harmonic():
    drift = ss.derive(ss.surface_waves(kx1="k", ky1=0), order=4)
    expected = in_symbols(drift, "a1**4*k**3*omega1_0*(2*exp(4*k*z) - 3*exp(2*k*z)/4)")
    assert sp.expand(drift[4][0] - expected) == 0


def test_oblique_waves_may_go_in_any_direction():
    velocity = ss.derive(ss.surface_waves(2), "velocity")
    assert velocity.subs(kx1=-1, ky1=0, kx2=0.5, ky2=-2)[2][0] != 0


def test_collinear_waves_say_which_is_shorter():
    omega = ss.derive(ss.surface_waves(2, **COLLINEAR), "omega2")
    # Longuet-Higgins & Phillips (1962), for the longer wave
    expected = in_symbols(omega, "kx2**2*(a1**2*omega1_0 + a2**2*omega2_0/2)")
    assert sp.expand(omega[2] - expected) == 0
    with pytest.raises(ss.InputError, match="kx1 - kx2"):
        omega.subs(kx1=0.1, kx2=0.17)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "values", "quantity"),
    [
        ({"shear": "S"}, {"S": -0.2, "kx1": 0.1}, "stokes_drift"),
        ({"upper_density": "r", "upper_depth": 9}, {"r": 0.6, "kx1": 0.1}, "pressure_upper"),
        ({"waves": 2}, {"kx1": 0.1, "ky1": 0, "kx2": -0.05, "ky2": 0.07, "a2": 0.2}, "velocity"),
    ],
)
def test_formulas_give_the_same_numbers(options, values, quantity):
    flow, z = ss.surface_waves(**options), 2 if "upper" in quantity else -2
    at = {"a1": 0.3, "x": 3, "y": 1, "z": z, "t": 1.5, "g": 9.81, "rho": 1025, **values}
    known = dict(at)
    for name in ("omega1", "omega2")[: options.get("waves", 1)]:
        known[name] = ss.evaluate(flow, name, **at)
    function = ss.kernel(ss.derive(flow, quantity))
    found = function(**{name: known[name] for name in function.arguments})
    assert found == pytest.approx(ss.evaluate(flow, quantity, **at), rel=1e-12)


@pytest.mark.slow
def test_two_waves_on_a_shear_have_the_same_means_by_formula_and_on_balls():
    flow = ss.surface_waves(2, shear=1, kx1=1, kx2=-1, g=12)
    at = {"a1": 0.05, "a2": 0.02, "z": np.array([-0.2, -0.7])}
    for mean in ("solenoidal", "classical"):
        with pytest.warns(ss.ValidityWarning, match="harmonic at z = -0.5"):  # the difference
            found = ss.evaluate(flow, order=4, mean=mean, **at)
        assert found == pytest.approx(ss.kernel(ss.derive(flow, order=4, mean=mean))(**at))


def test_a_critical_level_has_no_mean():
    flow = ss.surface_waves(shear=-1, kx1=1, g=2)
    with pytest.warns(ss.ValidityWarning, match="at z = -2. Near that critical"):
        ss.evaluate(flow, a1=0.01, z=-1.5)
    with pytest.raises(ss.ResonanceError, match="critical level"):
        ss.evaluate(flow, a1=0.01, z=[-2, -1])


def test_the_deep_standing_wave_has_frequencies_but_no_fields_at_order_4():
    flow = ss.surface_waves(2, kx1="k", kx2="-k", a2="a1", **COLLINEAR)
    omega = ss.derive(flow, "omega1", 4)
    # Schwartz & Whitney (1981), in the height 2 a1 of the first harmonic
    assert omega[2] == in_symbols(omega, "-(2*a1*k)**2*omega1_0/8")
    for name in ("elevation", "displacement"):
        with pytest.raises(ss.ResonanceError, match="standing"):
            ss.derive(flow, name, 4)
    with pytest.raises(ss.ResonanceError, match="standing"):
        ss.evaluate(flow, "velocity", 4, a1=0.1, k=0.1, z=-1)
    with pytest.raises(ss.ResonanceError, match="order 6"):
        ss.evaluate(flow, "omega1", 6, a1=0.1, k=0.1)


def test_only_the_pressure_feels_a_standing_wave_far_down():
    at = TWO | {"kx2": -0.1, "z": -400, "t": np.array([0, 0.5])}
    flow = ss.surface_waves(2)
    turn = (ss.evaluate(flow, "omega1", **at) + ss.evaluate(flow, "omega2", **at)) * at["t"]
    dynamic = ss.evaluate(flow, "pressure", **at) / 1025 - 9.81 * 400
    assert dynamic == pytest.approx(-2 * 0.3 * 0.1 * 0.981 * np.cos(turn), rel=1e-9)
    assert ss.evaluate(flow, "velocity", **at) == pytest.approx(0, abs=1e-17)


def test_lengths_that_agree_to_rounding_are_equal():
    flow, k = ss.surface_waves(2), 0.1
    rounded = ss.evaluate(flow, z=-1, kx2=k * np.cos(np.pi / 6), ky2=k * np.sin(np.pi / 6), **TWO)
    equal = ss.surface_waves(2, kx2="sqrt(3)/20", ky2="1/20")
    assert rounded == pytest.approx(ss.evaluate(equal, z=-1, **TWO), rel=1e-13)
    with pytest.raises(ss.ResonanceError, match="standing"):
        ss.evaluate(flow, "elevation", 4, kx2=k * np.cos(np.pi), ky2=k * np.sin(np.pi), **TWO)


@pytest.mark.parametrize(
    ("options", "values", "quantity", "doubt"),
    [
        (
            {"waves": 2},
            TWO | {"kx2": 0.104},
            "omega1",
            "waves 1 and 2 are too close for the series",
        ),
        ({"waves": 2}, TWO | {"kx2": 0.0866, "ky2": 0.05}, "stokes_drift", "slow beat"),
        ({"waves": 2}, {"a1": 1, "kx1": 0.03, "a2": 0.002, "kx2": 4}, "omega1", "too far"),
        ({"tension": 1}, {"a1": 0.01, "kx1": 1, "g": 2.01}, "elevation", "near resonance"),
        ({"waves": 2}, TWO | {"kx2": 0.22501, "order": 3}, "elevation", "harmonic (2, -1) is near"),
        ({"waves": 2, "depth": 90}, TWO | {"kx2": -0.1, "order": 4}, "velocity", "so order 4"),
        ({"depth": 2}, {"a1": 0.05, "kx1": 0.05}, "omega1", "cnoidal"),
    ],
)
def test_warnings(options, values, quantity, doubt):
    with pytest.warns(ss.ValidityWarning) as caught:
        ss.evaluate(ss.surface_waves(**options), quantity, z=-1, **values)
    assert any(doubt in str(w.message) and w.filename == __file__ for w in caught)


@pytest.mark.parametrize(
    ("options", "values", "cause"),
    [
        ("--tension 1", {"a1": 0.01, "kx1": 1, "g": 2}, "order 2, harmonic (2,)"),
        ("--tension 1 --order 3", {"a1": 0.01, "kx1": 1, "g": 3}, "order 3, harmonic (3,)"),
        ("--waves 2 --order 3", TWO | {"kx2": 0.225}, "harmonic (2, -1)"),
        ("--waves 2 --order 4", TWO | {"kx2": 0.4}, "harmonic (3, -1)"),
        ("--waves 2 --order 3", TWO | {"kx2": -0.4}, "harmonic (1, -2)"),
        ("--waves 2", TWO | {"kx2": 0.1}, "one wave"),
        ("--waves 2", ONE, "a2, kx2"),
        ("--shear 0.1", ONE | {"ky1": 0.1}, "crosses a shear"),
        ("--upper-density 1.5", ONE, "not the lighter"),
        ("--upper-density 1.5 --tension 1", ONE, "not the lighter"),
        ("--upper-density 0.5 --coordinates s", ONE, "rigid lid"),
        ("--upper-depth 5", ONE, "upper density"),
        ("--tension -1", ONE, "negative"),
        ("--tension a1", ONE, "cannot hold a1"),
        ("--tension T", ONE | {"T": 0, "g": 0}, "nothing restores"),
        ("", ONE | {"g": 0}, "unless there is a tension"),
        ("", ONE | {"T": 1}, "--tension"),
        ("", ONE | {"h": -1}, "inf"),
        ("", ONE | {"omega1": 1}, "leave it out"),
        ("", {"a1": -1, "kx1": 1}, "add pi"),
        ("", {"a1": 1, "kx1": 0}, "no wavenumber"),
        ("--waves 101", ONE, "limit of 100"),
        ("--waves 5 --order 9", ONE, "order 7 or less"),
        ("--order 30 --quantity stokes_drift", ONE, "order 18 or less"),
    ],
)
def test_eval_stops_with_one_message(run, options, values, cause):
    arguments = [*options.split(), "--quantity", "elevation", *settings(**values)]
    status, out, err = run("eval", "waves", *arguments)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    "options", ["--waves 2 --order 6", "--waves 3 --order 4", "--waves 11", "--order 60"]
)
def test_derive_refuses_at_once_what_is_too_large(run, options):
    status, _, err = run("derive", "waves", *options.split())
    assert status == 2
    assert "past the limit" in err


def test_a_point_is_in_the_layer_that_the_interface_puts_it_in():
    flow, z = ss.surface_waves(1, 20, 0, 0, 0.5, 10), np.array([-21, -1, 0.1, 1, 11])
    either, upper = (ss.evaluate(flow, q, z=z, **ONE)[0] for q in ("velocity", "velocity_upper"))
    assert np.nan_to_num(np.sign(either)).tolist() == [0, 1, 1, -1, 0]
    assert np.isnan(upper).tolist() == [True, True, True, False, True]


@pytest.mark.parametrize("depth", [pytest.param("inf", marks=pytest.mark.slow), 0.5])
def test_under_tension_energy_travels_at_the_group_velocity(depth):
    flow, k = ss.in_s_coordinates(ss.surface_waves(1, depth, 0.7)), 2

    def value(name, order=2, k=k):
        return np.ravel(ss.evaluate(flow, name, order, a1=0.01, kx1=k, g=1, rho=1))[0]

    c, c_g = value("omega1", 1) / k, (value("omega1", 1, k + 1e-6) - value("omega1", 1)) / 1e-6
    energy = value("energy")
    assert energy == pytest.approx((1 + 0.7 * k**2) * 0.01**2 / 2)
    assert value("energy_flux") == pytest.approx(c_g * energy, rel=1e-5)
    across = 0 if depth == "inf" else energy * k * depth / np.sinh(2 * k * depth)
    assert value("radiation_stress_yy") == pytest.approx(across, abs=1e-18)
    assert value("radiation_stress_xx") == pytest.approx(energy * c_g / c + across, rel=1e-5)


@pytest.mark.slow
def test_a_long_sweep_agrees_with_single_values():
    flow, k = ss.surface_waves(depth="h"), np.linspace(0.05, 0.5, 400)
    swept = ss.evaluate(flow, "elevation", a1=0.05, kx1=k, h=10, t=3)
    single = ss.evaluate(flow, "elevation", a1=0.05, kx1=k[::399], h=10, t=3)
    assert swept[::399] == pytest.approx(single, rel=1e-12)


def test_an_infinite_depth_is_deep_water():
    found = ss.evaluate(ss.surface_waves(depth="h"), "omega1", h=np.inf, a1=0.3, kx1=-0.1)
    assert found == ss.evaluate(ss.surface_waves(), "omega1", **ONE)


def test_a_phase_is_zero_unless_it_is_set_before_solving(run):
    with pytest.raises(ss.InputError, match="phase1"):
        ss.derive(ss.surface_waves(), "elevation").subs(phase1=1)
    given = settings(kx1=2, ky1=0, a1="0.1/kx1", phase1="p")
    out = run("derive", "waves", "--quantity", "elevation", "--to", "json", *given).out
    first = sp.sympify(json.loads(out)["quantities"]["elevation"]["1"])
    assert first == sp.sympify("cos(2*x - omega1*t + p)/20")


def test_the_flow_pickles():
    flow = pickle.loads(pickle.dumps(ss.surface_waves(2, kx2="-kx1", a2="a1/2")))
    assert ss.evaluate(flow, "elevation", 1, **ONE) == pytest.approx(0.45)
