"""The engine is given only the Eulerian series, and must find the particles' motion again."""

import json
from math import factorial

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

EXAMPLE = {"wavelength": 100, "r0": -20, "g": 9.8, "c0": 0.5, "y": 2e5}


@pytest.fixture(scope="module")
def wave():
    return ss.gerstner_wave()


def coefficient(n):
    return sp.Rational(n ** (2 * n - 1), factorial(n) ** 2)


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
def test_both_means_are_the_current_through_order_16(wave, kind):
    mean = ss.lagrangian_mean(wave, 16, kind)
    c0 = mean.lagrangian_mean.symbols["c0"]
    assert list(mean.lagrangian_mean[0]) == [-c0, 0, 0]
    assert all(mean.lagrangian_mean[n].is_zero_matrix for n in range(1, 17))

    drift = mean.stokes_drift
    k, g, Omega, R, y, z = (drift.symbols[name] for name in ("k", "g", "Omega", "R", "y", "z"))
    gamma = g + 2 * Omega * c0
    c = (sp.sqrt(Omega**2 + k * gamma) - Omega) / k
    X = sp.exp(2 * k * (z - c * Omega * y**2 / (R * gamma)))
    point = dict(zip((k, g, Omega, R, y, z, c0), sp.S("2/3, 5, 1/3, 7, 2, -1, 3/4"), strict=True))
    first = drift[2][0]
    assert abs((first / (c * X)).subs(point).evalf(40) - 1) < 1e-35
    speed = first.subs({y: 0, z: 0})
    for n in range(1, 9):
        assert sp.expand_power_exp(drift[2 * n][0] / speed / (first / speed) ** n) == coefficient(n)
        assert list(drift[2 * n][1:]) == [0, 0]
        assert drift[2 * n - 1].is_zero_matrix


def test_the_classical_displacement_is_the_circle_again(wave):
    xi = ss.derive(wave, "displacement", 8, "classical")
    assert not xi[1].is_zero_matrix
    assert all(xi[n].is_zero_matrix for n in range(2, 9))


def test_without_rotation_it_is_gerstners_wave(run):
    settings = ("--set", "Omega=0", "--set", "c0=0", "--to", "json")
    outcome = run("derive", "gerstner", "--order", 4, *settings)
    term = sp.sympify(json.loads(outcome.out)["quantities"]["stokes_drift"]["4"][0])
    assert float(term.subs({"g": 9, "k": 4, "z": -0.1})) == pytest.approx(2 * 1.5 * np.exp(-1.6))


@pytest.mark.parametrize("quantity", ["stokes_drift", "eulerian_mean", "velocity"])
def test_the_series_converges_to_the_exact_values(wave, quantity):
    at = EXAMPLE | {"z": np.array([-35.0, -50.0]), "x": 17, "t": 3}
    exact = ss.evaluate(wave, quantity, **at)
    errors = [abs(ss.evaluate(wave, quantity, n, **at) - exact).max() for n in (2, 6, 12)]
    assert errors[0] > 1e-3
    assert errors[1] < errors[0] / 100
    assert errors[2] < 1e-6


def test_the_series_has_digits_too(wave):
    at = EXAMPLE | {"z": -200}
    series, exact = (ss.evaluate(wave, order=n, digits=40, **at)[0] for n in (8, None))
    assert 0 < abs(series - exact) < 1e-39 * exact


def test_a_series_is_not_summed_out_of_the_water(wave):
    with pytest.raises(ss.InputError, match="above the trough"):
        ss.evaluate(wave, order=4, z=-20, **EXAMPLE)
    assert np.isnan(ss.evaluate(wave, "velocity", 4, z=-20, x=50, **EXAMPLE)).all()
    assert "transport" not in wave.quantities


CLOSED = ["phase_speed", "pattern_speed", "frequency", "decay", "crest_height", "trough_height"]
CLOSED += [f"layer_flux_{side}" for side in ("crest", "trough", "mean")]


@pytest.mark.parametrize("name", [*CLOSED, "surface_label", "band_edge"])
def test_the_printed_formula_is_the_evaluated_one(wave, name):
    at = {"k": 0.07, "r0": -15, "g": 9.7, "c0": 0.4, "y": 3e5, "Omega": 7e-5, "R": 6e6}
    at["r_lower"] = -33
    known = at | {"r_s": float(ss.evaluate(wave, "surface_label", **at))}
    formula = ss.derive(wave, name)
    value = formula.total.subs({symbol: known[n] for n, symbol in formula.symbols.items()})
    assert float(value) == pytest.approx(float(ss.evaluate(wave, name, **at)), rel=1e-12)


@pytest.mark.parametrize("form", ["text", "latex", "json"])
def test_every_quantity_can_be_printed(wave, form):
    names = [name for name in wave.quantities if name != "reversal_current"]
    assert "c0" in ss.export([ss.derive(wave, name) for name in names], to=form).replace(
        "_{0}", "0"
    )
    with pytest.raises(ss.InputError, match="no closed form"):
        ss.derive(wave, "reversal_current")


def test_derive_takes_a_wavelength(run):
    def derived(*settings):
        return run("derive", "gerstner", *(f"--set={setting}" for setting in settings))

    assert derived("wavelength=100") == derived("k=pi/50")
    assert "only one" in derived("wavelength=100", "k=1").err
    assert derived("wavelength=-100").status == derived("wavelength=0").status == 2
