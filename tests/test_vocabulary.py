"""The same words work in every function and command."""

import pickle
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.cli.catalogue import CATALOGUE

DEEP, FINITE, GERSTNER = ss.stokes_wave(), ss.stokes_wave("h"), ss.gerstner_wave()
PACKET = ss.wave_packet(20, envelope="a*exp(-x^2/(2*300^2))")
LINEAR = "a*omega/k*exp(k*z)*sin(k*x - omega*t)"


def same(first, second):
    np.testing.assert_allclose(np.asarray(first, float), np.asarray(second, float), rtol=1e-11)


@pytest.mark.parametrize("function", [ss.lagrangian_mean, ss.mean_momentum])
def test_mean_is_kind(function):
    assert function(DEEP, mean="GLM").kind == function(DEEP, kind="GLM").kind == "classical"
    with pytest.raises(ss.InputError, match="only one"):
        function(DEEP, kind="classical", mean="solenoidal")


def test_amplitude_and_depth_are_a_and_h():
    rest, series = {"k": 0.1, "omega": 0.9, "z": -1}, ss.derive(FINITE)
    for function in (ss.kernel(series), lambda **given: ss.evaluate(FINITE, **given)):
        same(function(amplitude=0.5, depth=20, **rest), function(a=0.5, h=20, **rest))
        with pytest.raises(ss.InputError, match="a and amplitude"):
            function(a=1, amplitude=0.5, h=20, **rest)
    assert series.subs(amplitude=2, depth=20) == series.subs(a=2, h=20)
    pair = {"kx1": 0.05, "kx2": 0.08, "a1": 1}
    assert ss.evaluate(ss.wave_pair(), "elevation", 1, amplitude2=0.5, **pair) == 1.5
    equal = ss.surface_waves(2, amplitude2="a1")
    assert ss.evaluate(equal, "elevation", 1, **pair) == pytest.approx(2)


def test_a_users_own_symbol_is_not_a_word():
    flow = ss.Flow(potential={1: f"amplitude*dry*{LINEAR}"})
    assert ss.evaluate(flow, a=1, amplitude=3, dry=2, k=1, omega=1, z=0)[0] == pytest.approx(36)
    assert ss.derive(DEEP).subs(a="3*height", height=2) == ss.derive(DEEP).subs(a=6)
    assert ss.derive(DEEP).subs(a="3*amplitude", amplitude=2) == ss.derive(DEEP).subs(a=6)


def test_derive_takes_the_words(run):
    def drift(*values):
        return run("derive", "stokes", *(f"--set={v}" for v in values)).out.split("uS_2.x")[-1]

    words = drift("height=3", "period=8", "wavelength=100", "depth=20")
    assert words and words == drift("a=3/2", "omega=pi/4", "k=pi/50", "h=20")
    assert "only one" in run("derive", "stokes", "--set", "height=2", "--set", "a=1").err


@pytest.mark.parametrize("c0", [-1.5, 0.7])
def test_gerstners_wave_has_the_period_and_height_asked_for(c0):
    wave = {"period": 8, "height": 3, "c0": c0}
    crest, trough, omega = (
        ss.evaluate(GERSTNER, name, **wave)
        for name in ("crest_height", "trough_height", "frequency")
    )
    same([crest - trough, omega], [3, np.pi / 4])
    same(ss.evaluate(GERSTNER, "crest_height", period=8, amplitude=1.5, c0=c0), crest)
    exact = ss.evaluate(GERSTNER, "frequency", digits=30, **wave)
    assert abs(sp.Float(exact.item(), 30) - sp.pi / 4) < 1e-29
    water = {"g": 9.81, "Omega": 7.3e-5, "c0": c0}
    same(ss.derive(GERSTNER, "frequency").subs(period=8, **water).total, np.pi / 4)


def test_gerstners_wave_refuses_what_cannot_be():
    with pytest.raises(ss.InputError, match="cusps"):
        ss.evaluate(GERSTNER, "crest_height", wavelength=100, height=32)
    with pytest.raises(ss.InputError, match="against the current"):
        ss.evaluate(GERSTNER, "frequency", period=2, c0=2)


def test_a_packet_has_a_height_if_its_envelope_is_a():
    assert ss.evaluate(PACKET, "elevation", height=1, period=8) == pytest.approx(0.5)
    with pytest.raises(ss.InputError, match="envelope sets the size"):
        ss.evaluate(ss.wave_packet(envelope="2*a*exp(-x^2/9e4)"), height=1, period=8, z=0)


def test_eval_takes_flags_as_group_does(run):
    flags = run("eval", "stokes", "--z", "[0,-5]", "--period", 8, "--height", 2, "--depth", 30)
    sets = ("--set=period=8", "--set=height=2", "--set=z=[0,-5]")
    assert flags.status == 0 and flags == run("eval", "stokes", "--depth", 30, *sets)
    by_name = run("eval", "stokes", "--set=depth=30", *sets).out
    assert by_name.split(",")[-3:] == flags.out.split(",")[-3:]
    assert "keep one" in run("eval", "stokes", "--period", 9, *sets).err
    assert "a list" in " ".join(run("eval", "--help").out.split())


@pytest.mark.parametrize(
    ("flow", "quantity", "values", "z", "default"),
    [
        (FINITE, "velocity", {"a": 1, "period": 8, "h": 20}, 3, "nan"),
        (FINITE, "stokes_drift", {"a": 1, "period": 8, "h": 20}, -21, "nan"),
        (DEEP, "velocity", {"a": 1, "k": 0.05, "tolerance": 1e-4}, 3, "nan"),
        (DEEP, "velocity", {"a": 1, "k": 0.05, "digits": 20}, 3, "nan"),
        (ss.in_s_coordinates(DEEP), "velocity", {"a": 1, "period": 8}, 3, "nan"),
        (ss.surface_waves(), "velocity", {"a1": 1, "kx1": 0.05}, 3, "nan"),
        (PACKET, "stokes_drift", {"a": 0.5, "period": 8}, 1e5, "error"),
        (GERSTNER, "stokes_drift", {"amplitude": 1, "period": 8}, 0, "error"),
        (GERSTNER, "pressure", {"amplitude": 1, "period": 8}, 0, "nan"),
    ],
)
def test_dry_points(flow, quantity, values, z, default):
    def at(z, **option):
        return np.asarray(ss.evaluate(flow, quantity, z=z, **values, **option), float)

    wet = -60 if flow is GERSTNER else -5
    both = at(np.array([wet, z]), dry="nan")
    assert np.isnan(both[..., 1]).all()
    same(both[..., 0], at(wet, dry="error"))
    for option in [{"dry": "error"}, *[{}] * (default == "error")]:
        with pytest.raises(ss.InputError, match="z"):
            at(z, **option)
    assert default == "error" or np.isnan(at(z)).all()


def test_of_a_users_flow_only_the_bed_is_known():
    flow, values = ss.Flow(potential={1: LINEAR}, depth="h"), {"a": 1, "k": 1, "omega": 1, "h": 2}
    assert not np.isnan(ss.evaluate(flow, z=[-3, 1], **values)).any()
    assert np.isnan(ss.evaluate(flow, z=[-3, 1], dry="nan", **values))[0].tolist() == [True, False]
    with pytest.raises(ss.InputError, match="z = -3 is out of the water"):
        ss.evaluate(flow, z=[1, -3], dry="error", **values)


def test_subs_matches_symbols_by_name():
    series, (k, g, omega) = ss.derive(DEEP), sp.symbols("k g omega")
    expected = series.subs(omega="sqrt(g*k)", k=2)
    assert series.subs({omega: sp.sqrt(g * k), k: 2}) == series.subs([(omega, sp.sqrt(g * k))], k=2)
    assert str(series.subs({omega: sp.sqrt(g * k), k: 2}).total) == str(expected.total)
    assert series.subs(k, 2) == series.subs({"k": 2}) == series.subs(k=2)
    for wrong, message in (({k * g: 1}, "not one"), ({"kk": 1}, "unknown"), (3, "as in subs")):
        with pytest.raises(ss.InputError, match=message):
            series.subs(wrong)
    with pytest.raises(ss.InputError, match="twice"):
        series.subs({k: 1}, k=2)


def test_sympy_prints_a_series():
    for series in (ss.derive(DEEP, order=4), ss.derive(DEEP, "elevation")):
        assert sp.latex(series, mul_symbol="dot") == sp.latex(series.total, mul_symbol="dot")


def test_evaluate_takes_a_series():
    series, wave = ss.derive(FINITE, order=4, mean="classical"), {"height": 2, "period": 8}
    z = np.array([-30, -5, 0])
    expected = ss.evaluate(FINITE, order=4, mean="classical", h=20, z=z, **wave)
    assert np.isnan(expected[0, 0])
    same(ss.evaluate(series, depth=20, z=z, **wave), expected)
    same(ss.evaluate(pickle.loads(pickle.dumps(series)), h=20, z=z, **wave), expected)
    same(ss.evaluate(series.subs(h=20).subs(**wave), z=z), expected)
    moon = ss.evaluate(ss.derive(DEEP).subs(g=1.62), z=0, **wave)
    same(moon, ss.evaluate(DEEP, g=1.62, z=0, **wave))
    for wrong, message in (({"order": 2}, "its own"), ({"h": 10}, "already")):
        with pytest.raises(ss.InputError, match=message):
            ss.evaluate(series.subs(h=20), z=z, **wave, **wrong)


def test_a_changed_series_is_evaluated_as_it_stands():
    series = ss.derive(DEEP)
    doubled = replace(series, terms={2: 2 * series[2]})
    assert ss.evaluate(doubled, a=1, k=1, omega=3, z=0)[0] == 6
    tied = series.subs(omega="5*k")
    assert ss.evaluate(tied, height=4, k=2, z=0)[0] == 80
    with pytest.raises(ss.InputError, match="bare formula"):
        ss.evaluate(tied, a=1, k=1, z=0, dry="nan")


def test_evaluate_says_which_orders_were_taken_as_zero():
    flow, values = ss.Flow(potential={1: LINEAR}), {"a": 1, "k": 1, "omega": 1, "z": 0}
    ss.evaluate(flow, **values)
    for arguments in ((flow, "stokes_drift", 4), (ss.derive(flow, order=4),)):
        with pytest.warns(UserWarning, match="Orders 2 and 3 .* taken as zero") as caught:
            ss.evaluate(*arguments, **values)
        assert caught[0].category is UserWarning  # a program may stop at a ValidityWarning


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
def test_momentum_is_a_quantity(mean):
    sheared = ss.Flow({0: ["S*z", 0, 0]}, streamfunction={1: "a*sin(m*z)*cos(k*x - omega*t)"})
    for flow in (sheared, ss.stokes_wave("h", "zero-transport"), ss.generic_flow()):
        momentum = ss.derive(flow, "momentum", mean=mean)
        assert momentum == ss.mean_momentum(flow, mean=mean).momentum
        assert momentum.total != 0 * momentum.total


@pytest.mark.slow
def test_energy_is_a_quantity():
    a, k, h, rho_g = 0.01, 0.1, 12, 1025 * 9.81
    E, n = rho_g * a**2 / 2, 0.5 + k * h / np.sinh(2 * k * h)
    c = np.sqrt(9.81 * np.tanh(k * h) / k)
    for flow, values in (
        (FINITE, {"a": a, "k": k}),
        (ss.surface_waves(1, "h"), {"a1": a, "kx1": k}),
        (ss.wave_pair("h"), {"a1": a, "kx1": k, "a2": 0, "kx2": 0.3}),
    ):
        found = [
            ss.evaluate(flow, name, h=h, **values) for name in ("energy", "radiation_stress_xx")
        ]
        found.append(ss.evaluate(flow, "energy_flux", h=h, **values)[0])
        np.testing.assert_allclose(found, [E, E * (2 * n - 0.5), E * n * c], rtol=1e-5)
    peak = ss.evaluate(PACKET, "energy", a=a, k=k)
    assert peak == pytest.approx(E, rel=1e-5)
    on_levels = ss.derive(ss.in_s_coordinates(DEEP), "energy", 4)
    assert ss.derive(DEEP, "energy", 4).terms == on_levels.terms
    with pytest.raises(ss.InputError, match="still water"):
        ss.evaluate(DEEP, "energy", a=a, k=k, U=1)


def test_list_shows_what_there_is(run):
    shown = run("list").out
    for name in CATALOGUE:
        assert f"\n  {name} " in shown
        assert run("list", name).status == 0
    lines = {line.split()[0] for line in run("list", "stokes").out.splitlines() if line}
    assert lines >= {*DEEP.quantities, "a", "k", "omega", "period", "height", "wavenumber"}
    assert "Did you mean 'stokes'" in run("list", "stoks").err


def test_warnings_point_at_the_users_line(tmp_path):
    old = tmp_path / "old.toml"
    old.write_bytes(f'title = "\x81\x8d"\norder.1.potential = "{LINEAR}"'.encode("latin-1"))
    calls = [
        lambda: ss.evaluate(DEEP, height=20, wavelength=100, z=0),
        lambda: ss.evaluate(ss.derive(DEEP), height=20, wavelength=100, z=0),
        lambda: ss.derive(DEEP).subs(a="x"),
        lambda: ss.WaveGroup(period=8, amplitude=1, length=10),
        lambda: ss.Sea([[5, 0.1, 0, 0]]).kinematics(),
        lambda: ss.export(sp.Symbol("x"), tmp_path / "x.py", to="c"),
        lambda: ss.Flow.read(old),
    ]
    for call in calls:
        with warnings.catch_warnings(record=True, action="always") as caught:
            call()
        assert {(w.filename, w.lineno) for w in caught} == {
            (__file__, call.__code__.co_firstlineno)
        }


def test_every_warning_goes_through_one_function():
    package = Path(ss.__file__).parent
    sources = {path: path.read_text(encoding="utf-8") for path in package.rglob("*.py")}
    assert [path.name for path, text in sources.items() if "warnings.warn(" in text] == [
        "errors.py"
    ]
