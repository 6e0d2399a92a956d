"""Padé approximants as numbers and as formulas, against mpmath's."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from problems import EXAMPLES

import stokes_sym as ss
from stokes_sym.numerics.pade import pade_values

pytestmark = pytest.mark.filterwarnings("ignore::stokes_sym.ValidityWarning")
WAVE = {1: "a*omega/k*exp(k*z)*sin(k*x - omega*t)"}


@pytest.mark.parametrize("count", range(2, 9))
@pytest.mark.parametrize("zero", [None, 2])
def test_values_are_those_of_mpmath(count, zero):
    c = [0 if n == zero and count > 4 else (-1.5) ** n / (n + 1) for n in range(count)]
    p, q = mpmath.pade(list(map(mpmath.mpf, c)), count - 1 - count // 2, count // 2)
    terms = {0: np.array(7.0)} | {2 * n + 2: np.array(term) for n, term in enumerate(c)}
    value = pade_values(lambda *_: terms, 2 * count, {}, None)
    assert value == pytest.approx(float(7 + sum(p) / sum(q)), rel=1e-12)


@pytest.mark.parametrize(
    ("depth", "name", "order"),
    [("inf", "stokes_drift", 8), ("inf", "velocity", 5), ("h", "frequency", 4)],
)
def test_the_formula_has_the_series_and_the_numbers_of_eval(depth, name, order):
    flow = ss.stokes_wave(depth)
    series, formula = ss.derive(flow, name, order), ss.derive(flow, name, order, resum="pade")
    at = {
        "k": 0.5,
        "omega": 2,
        "g": 9,
        "x": 0.7,
        "t": 0,
        "z": -0.25,
        **({"h": 3} if depth == "h" else {}),
    }
    numbers = ss.evaluate(flow, name, order, resum="pade", a=0.6, **at)
    exact = {s: sp.Rational(str(at[n])) for n, s in series.symbols.items() if n != "a"}
    ours, plain = (sp.Matrix([s.total]).xreplace(exact) for s in (formula, series))
    a = series.symbols["a"]
    np.testing.assert_allclose(np.array(ours.subs(a, 0.6), float).ravel(), numbers, 1e-11)
    gaps = [(ours - plain)[0].evalf(90, subs={a: sp.Rational(1, 10**n)}) for n in (3, 4)]
    assert abs(gaps[0] / gaps[1]) > 10 ** (order + 0.5)


def test_poles_are_named_and_refused(run):
    result = run(*"derive stokes --quantity frequency --order 4 --resum pade".split())
    assert "poles at a*k = 2." in result.out
    with pytest.raises(ss.ResonanceError):
        ss.derive(ss.stokes_wave(), "frequency", 4, resum="pade").subs(a=1, k=2)


def test_a_series_that_has_ended_is_its_own_approximant():
    flow = ss.Flow(potential=WAVE)
    assert ss.derive(flow, "velocity", 4, resum="pade") == ss.derive(flow, "velocity", 4)


def test_digits():
    wave = {"order": 6, "resum": "pade", "a": 0.25, "k": 1, "g": 1, "digits": 30}
    value = ss.evaluate(ss.stokes_wave(), "frequency", **wave)[()]
    formula = ss.derive(ss.stokes_wave(), "frequency", 6, resum="pade").subs(a=0.25, k=1, g=1)
    assert abs(sp.Float(value, 40) - formula.total.evalf(40)) < 1e-29


@pytest.mark.filterwarnings("ignore:.*taken as zero")
def test_a_tolerance_for_a_users_flow():
    """In the frame of a linear wave, ψ = a exp(z) cos x − z is constant along a path."""
    from scipy.optimize import newton

    x, a = (np.arange(64) + 0.5) * np.pi / 64, 0.2
    z = newton(lambda z: a * np.exp(z) * np.cos(x) - z - 0.1, 0 * x, tol=1e-14)
    right = 1 - 1 / np.mean(1 / (1 - a * np.exp(z) * np.cos(x)))
    wave = {"a": a, "k": 1, "omega": 1, "z": z.mean(), "full_output": True}
    drift, report = ss.evaluate(ss.Flow(potential=WAVE), tolerance=1e-4, **wave)
    assert abs(drift[0] / right - 1) <= report.error <= 1e-4


@pytest.mark.filterwarnings("ignore:.*taken as zero")
@pytest.mark.slow
def test_a_late_order_is_waited_for():
    flow = ss.Flow(potential={**WAVE, 5: "b*exp(2*z)*sin(2*x - 7.37*t)"})
    drift = ss.evaluate(flow, a=1e-4, b=1, k=1, omega=1, z=0, tolerance=1e-2)
    assert drift[0] == pytest.approx(8 / 7.37, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["elevation", "velocity", "stokes_drift"])
def test_a_tolerance_for_waves_is_that_of_the_stokes_wave(name):
    at = {"x": np.linspace(0, 3, 4), "t": 2, "z": -0.3, "g": 1}
    waves = ss.surface_waves(depth=2)
    wave = {"a1": 0.12, "kx1": 1, "full_output": True}
    eta, _ = ss.evaluate(waves, "elevation", x=[0, np.pi], g=1, tolerance=1e-9, **wave)
    right = ss.evaluate(ss.stokes_wave(2), name, height=eta[0] - eta[1], k=1, tolerance=1e-10, **at)
    ours, report = ss.evaluate(waves, name, tolerance=1e-4, **wave, **at)
    assert np.abs(ours - right).max() / np.abs(right).max() <= report.error <= 1e-4


@pytest.mark.slow
def test_an_equation_file_converges_or_says_what_it_reached():
    flow = ss.Flow.read(EXAMPLES / "capillary-gravity.toml")
    wave = {"T": 0, "g": 1, "k": 1, "h": np.inf}
    assert ss.evaluate(flow, "omega", a=0.1, tolerance=1e-6, **wave) == pytest.approx(
        1.005051, 1e-6
    )
    with pytest.raises(ss.ConvergenceError, match="did not reach"):
        ss.evaluate(flow, "omega", a=0.5, tolerance=1e-6, **wave)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": 0}, "between 0 and 1"),
        ({"tolerance": "small"}, "between 0 and 1"),
        ({"tolerance": 1e-6, "order": 4}, "only one"),
        ({"tolerance": 1e-6, "digits": 30}, "doubles"),
        ({"resum": "pade"}, "needs an order"),
        ({"resum": "borel", "order": 4}, "unknown resummation"),
        ({"full_output": True}, "reports on a tolerance"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ss.InputError, match=message):
        ss.evaluate(ss.stokes_wave(), a=1, k=0.1, z=0, **options)


def test_a_flows_own_symbol_keeps_its_name():
    flow = ss.Flow(potential={1: "tolerance*exp(z)*sin(x - t)"})
    assert ss.evaluate(flow, tolerance=3, z=0)[0] == 9
