"""Equations as a user meets them: files, SymPy, the command, numbers and exports."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor, wait

import flint
import mpmath
import numpy as np
import pytest
import sympy as sp
from problems import EXAMPLES, REFERENCE

import stokes_sym as ss
from stokes_sym.solver.coefficients.balls import with_enough_precision

RIPPLE = EXAMPLES / "capillary-gravity.toml"
VALUES = {"k": 1, "g": 1, "T": 0.1, "h": 1.5, "a": 0.1}


def settings(**values):
    return [word for name, value in values.items() for word in ("--set", f"{name}={value}")]


def kdv():
    x, t, k, omega, a = sp.symbols("x t k omega a")
    alpha, theta = sp.Symbol("alpha", positive=True), k * x - omega * t
    u, mean, harmonic = sp.Function("u")(x, t), sp.Function("mean"), sp.Function("harmonic")
    return ss.Flow(
        unknowns=[u],
        amplitudes=[a],
        equations=[
            u.diff(t) + sp.Derivative(alpha * u**2 / 2, x) + u.diff(x, 3),
            mean(u),
            sp.Eq(harmonic(u, theta), a * sp.cos(theta)),
        ],
        phases={"theta": theta},
        dispersion={omega: -(k**3)},
    )


def test_sympy_in_gives_the_same_symbols_out():
    x, t, k, omega, a = sp.symbols("x t k omega a")
    alpha = sp.Symbol("alpha", positive=True)
    flow = pickle.loads(pickle.dumps(kdv()))
    assert ss.derive(flow, "omega").terms == {0: -(k**3), 1: 0, 2: alpha**2 * a**2 / (24 * k)}
    second = alpha * a**2 / (12 * k**2) * sp.cos(2 * k * x - 2 * omega * t)
    assert ss.derive(flow, "u")[2] == second


def test_json_defines_the_linear_frequency_and_states_the_mean_conditions(run):
    found = json.loads(run("derive", RIPPLE, "--quantity", "phi", "--to", "json").out)
    assert set(found["definitions"]) == {"omega_0"}
    assert "omega_0" in found["quantities"]["phi"]["1"]
    assert any("mean(eta) = 0" in note for note in found["notes"])


def test_values_are_used_before_solving(run):
    status, _, err = run("derive", EXAMPLES / "anti-stokes.toml", "--set", "f=0")
    assert status == 2 and "arbitrary function of z" in err
    status, _, err = run("derive", RIPPLE, *settings(h="inf", T="g/(2*k^2)"))
    assert status == 2 and "order 2, harmonic (2,)" in err
    status, out, _ = run("derive", RIPPLE, "--quantity", "omega", *settings(h="inf", T=0, a="1/2"))
    assert status == 0 and "omega_2 = k**2*omega_0/8" in out


def test_a_problem_without_a_velocity_shows_its_unknowns(run):
    out = run("derive", EXAMPLES / "kdv.toml").out
    assert "u_2 = " in out and "omega_2 = " in out


def test_subs_follows_definitions_conditions_and_signs():
    omega = ss.derive(ss.Flow.read(RIPPLE), "omega")
    expected = REFERENCE["problems"]["capillary-gravity"]["values"]["omega_2"]["value"]
    assert float(omega.subs(**VALUES)[2]) == pytest.approx(float(expected), rel=1e-13)
    assert not omega.subs(T=0).definitions["omega_0"].has(omega.symbols["T"])
    deep = ss.derive(ss.Flow.read(RIPPLE, values={"h": "inf"}), "eta")
    with pytest.raises(ss.ResonanceError):
        deep.subs(T="g/(2*k^2)")
    with pytest.raises(ss.InputError, match="k is positive"):
        deep.subs(k=-1)


@pytest.mark.parametrize("k", [0.2, 1, 3])
def test_a_formula_holds_whether_or_not_an_unforced_harmonic_is_trapped(k):
    series = ss.derive(ss.Flow.read(EXAMPLES / "internal-mode.toml"), "omega")
    values = {"k": k, "N": 1, "H": 2, "a": 0.1}
    linear = k / np.hypot(k, np.pi / 2)
    expected = linear - k**2 * 0.01 / (8 * linear)
    assert float(series.subs(**values).total) == pytest.approx(expected)
    assert ss.kernel(series)(**values) == pytest.approx(expected)


def test_numbers_have_the_true_frequency_in_their_phases():
    flow, x = ss.Flow.read(RIPPLE), np.linspace(0, 3, 4)
    omega = ss.evaluate(flow, "omega", 4, **VALUES)
    case = REFERENCE["problems"]["capillary-gravity"]
    terms = (case["omega_0"][0], *(case["values"][f"omega_{n}"]["value"] for n in (2, 4)))
    assert omega == pytest.approx(sum(map(float, terms)), rel=1e-14)
    later = ss.evaluate(flow, "velocity", 4, x=x + 7 * omega, z=-0.3, t=7, **VALUES)
    assert later == pytest.approx(
        ss.evaluate(flow, "velocity", 4, x=x, z=-0.3, **VALUES), abs=1e-14
    )


@pytest.mark.parametrize("count", [3, pytest.param(400, marks=pytest.mark.slow)])
def test_arrays_of_parameters_give_what_each_value_gives(count):
    flow, k = ss.Flow.read(RIPPLE), np.linspace(0.5, 1.5, count)
    values = VALUES | {"t": 2.0}
    found = ss.evaluate(flow, "velocity", **values | {"k": k[:, None], "z": np.array([-1, -0.5])})
    assert found.shape == (3, count, 2)
    single = ss.evaluate(flow, "velocity", **values | {"k": k[-1], "z": -0.5})
    assert found[:, -1, 1] == pytest.approx(single, rel=1e-12)


def test_a_depth_may_be_infinite_or_huge_and_nan_gives_nan():
    values = VALUES | {"h": np.array([np.inf, 2000, np.nan]), "z": -0.5, "x": 0.3}
    found = ss.evaluate(ss.Flow.read(RIPPLE), "velocity", 3, **values)
    assert found[:, 0] == pytest.approx(found[:, 1], rel=1e-12)
    assert np.isnan(found[:, 2]).all()


def test_digits():
    found = ss.evaluate(
        ss.Flow.read(EXAMPLES / "sheet.toml"), "U", 6, digits=40, k=1, omega=1, b=0.1
    )
    with mpmath.workdps(50):
        exact = mpmath.mpf(1) / 200 - mpmath.mpf(19) / 320000 + mpmath.mpf(41) / 64e6
        assert abs(found.item() / exact - 1) < 1e-40


def test_threads_share_a_flow_and_the_precision_is_put_back():
    flow, before = ss.Flow.read(RIPPLE), flint.ctx.prec

    def work(order):
        return float(ss.evaluate(flow, "eta", order, **VALUES))

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, [3, 1, 2])) == [work(3), work(1), work(2)]
    assert flint.ctx.prec == before


def test_exported_code_computes_the_linear_frequency():
    flow, namespace = ss.Flow.read(RIPPLE), {}
    exec(ss.export(ss.derive(flow), to="python"), namespace)
    expected = ss.evaluate(flow, z=-0.4, **VALUES)
    assert np.array(namespace["stokes_drift"](z=-0.4, **VALUES)) == pytest.approx(expected)


def test_eval_takes_more_values_than_an_array_has_axes(run, tmp_path):
    names = [f"c{i}" for i in range(70)]
    path = tmp_path / "many.toml"
    text = (EXAMPLES / "kdv.toml").read_text()
    path.write_text(f'{text}\n[definitions]\nc = "{" + ".join(names)}"')
    values = dict.fromkeys([*names, "alpha", "beta", "a"], 1) | {"k": "1:2:2"}
    status, out, _ = run("eval", path, "--order", 1, "--quantity", "omega", *settings(**values))
    assert status == 0
    assert [row.split(",")[-1] for row in out.split()] == ["omega", "69.0", "132.0"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"omega": 1}, "follows from its dispersion relation"),
        ({"q": 1}, "unknown name 'q'"),
        ({"z": None}, "needs a value for z"),
        ({"k": None}, "needs a value for k"),
        ({"a": None}, "needs a value for a"),
        ({"g": -5}, "is not real"),
    ],
)
def test_bad_values_are_named(values, message):
    given = {k: v for k, v in (VALUES | {"z": 0} | values).items() if v is not None}
    with pytest.raises(ss.InputError, match=message):
        ss.evaluate(ss.Flow.read(RIPPLE), "phi", **given)


@pytest.mark.slow
def test_a_size_out_of_reach_is_refused():
    with pytest.raises(ss.LimitError, match="2 phases"):
        ss.derive(ss.Flow.read(EXAMPLES / "rossby-pair.toml"), "psi", 30)
    with pytest.raises(ss.LimitError, match=r"limit of 24.*--quantity U"):
        ss.derive(ss.Flow.read(EXAMPLES / "sheet.toml"), order=30)
    with pytest.raises(ss.LimitError, match="would pass the limit"):
        ss.derive(ss.Flow.read(EXAMPLES / "rossby-pair.toml"), "psi", 12)


def test_a_check_waits_while_another_thread_has_raised_the_precision():
    with ThreadPoolExecutor(1) as pool:

        def work():
            check = pool.submit(ss.check, "div(curl(u)) == 0", vectors="u")
            return check, wait([check], timeout=0.3).done

        ss.check("div(curl(u)) == 0", vectors="u")  # so that nothing is left to import
        check, done = with_enough_precision(work)
    assert not done and check.result().verdict == "holds"
