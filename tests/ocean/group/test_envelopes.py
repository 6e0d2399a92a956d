"""Envelopes other than the Gaussian."""

import math

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

SEA = {"period": 8, "depth": 60, "window": 4}
X, Y = np.linspace(-700, 1300, 101), np.linspace(-700, 600, 91)


def everything(group, x, y):
    return np.r_[
        group.stokes_drift(x, y, -4),
        group.return_flow(x, y, -4),
        group.set_down(x, y),
        group.stokes_displacement(y, -4),
        group.return_displacement(y, -4),
        group.transition_depth(y),
        [group.amplitude > 1.19, group.length, 1 / group.width],
    ]


@pytest.mark.parametrize(
    ("envelope", "width"),
    [
        ("1.2*exp(-(x-310)^2/(2*150^2))", None),
        ("1.2*exp(-(x-310)^2/(2*150^2) - (y+50)^2/(2*100^2))", 100),
        ((X, 1.2 * np.exp(-((X - 310) ** 2) / 45e3)), None),
        ((X, Y, 1.2 * np.exp(-((X[:, None] - 310) ** 2) / 45e3 - (Y + 50) ** 2 / 2e4)), 100),
    ],
)
def test_a_shifted_gaussian_in_any_form_is_the_gaussian(envelope, width):
    gaussian = ss.WaveGroup(amplitude=1.2, length=150, width=width, **SEA)
    found = everything(ss.WaveGroup(envelope=envelope, **SEA), 370, -20)
    assert found == pytest.approx(everything(gaussian, 60, 30), rel=1e-9, nan_ok=True)


def test_the_flow_is_linear_in_the_square_of_a_lopsided_envelope():
    x, y = sp.symbols("x y")
    humps = [(1.0, 0, 0, 150, 100), (0.7, 260, 120, 110, 140)]
    square = sum(
        a**2 * sp.exp(-(((x - x0) / sx) ** 2) - ((y - y0) / sy) ** 2) for a, x0, y0, sx, sy in humps
    )
    group = ss.WaveGroup(envelope=sp.sqrt(square), **SEA)
    parts = [
        ss.WaveGroup(amplitude=a, length=sx, width=sy, **SEA).return_flow(90 - x0, 70 - y0, -8)
        for a, x0, y0, sx, sy in humps
    ]
    assert group.return_flow(90, 70, -8) == pytest.approx(sum(parts), rel=1e-9)


def test_a_sech_displaces_as_a_gaussian_of_its_energy():
    # Over all time only the integral of A² counts.
    sea = {"period": 8, "depth": 60}
    gaussian = ss.WaveGroup(amplitude=1, length=400 / math.sqrt(math.pi), **sea)
    sech = ss.WaveGroup(envelope="sech(x/200)", **sea)
    assert sech.return_displacement() == pytest.approx(gaussian.return_displacement(), rel=1e-10)


@pytest.mark.slow
def test_an_envelope_with_long_tails():
    # In deep water under a lid, u = -(ω/2)|∂x|A², and here |∂x|A² = 3/(2L) at the centre.
    group = ss.WaveGroup(envelope="1/(1 + (x/200)^2)", period=8, theory="rigid-lid")
    assert group.return_flow()[0] == pytest.approx(-0.75 * group.omega / 200, rel=1e-8)


@pytest.mark.parametrize(
    ("envelope", "named"),
    [
        ("a*exp(-x^2)", "numbers for a"),
        ("1", "fall to zero"),
        ("exp(-y^2/1e4)", r"large \|x\|"),
        ("0", "not zero"),
        ("sqrt(1 - x^2)", "finite"),
        (sp.I * sp.exp(-(sp.Symbol("x") ** 2)), "modulus"),
        ((X,), "give samples as"),
        ((X, X[1:]), "shapes"),
        ((X, 1j * X), "modulus"),
        ((X**3, np.exp(-(X**2) / 1e4)), "evenly"),
        ((X, np.ones_like(X)), "taper"),
        ((X, X * np.nan), "finite"),
        ((X, 1.0 * (X == 0)), "one sample"),
        (object(), "expression"),
    ],
)
def test_a_bad_envelope_is_refused(envelope, named):
    with pytest.raises(ss.InputError, match=named):
        ss.WaveGroup(envelope=envelope, **SEA)


def test_a_kink_is_an_error_and_coarse_samples_get_a_warning():
    with pytest.raises(ss.ConvergenceError, match="kink"):
        ss.WaveGroup(envelope="exp(-abs(x)/300)", **SEA)
    coarse = np.arange(-1600, 1601, 200)
    with pytest.warns(ss.ValidityWarning, match="do not resolve"):
        ss.WaveGroup(envelope=(coarse, np.exp(-(coarse**2) / 45e3)), **SEA)


def test_a_second_group_far_away_is_not_overlooked():
    one = ss.WaveGroup(period=10, depth=40, amplitude=1, length=100)
    two = ss.WaveGroup(period=10, depth=40, envelope="exp(-x^2/2e4) + exp(-(x - 2e5)^2/2e4)")
    assert two.return_displacement() == pytest.approx(2 * one.return_displacement(), rel=1e-10)
