import math

import mpmath
import numpy as np
import pytest
import raschii

import stokes_sym as ss
from stokes_sym.numerics.dispersion import wavenumber

OMEGA = 0.2 * math.pi


@pytest.mark.parametrize(
    ("depth", "a", "omega", "z", "expected"),
    [
        (math.inf, 1, OMEGA, [0, -10], [0.0252854, 0.0113064]),
        (4000, 0.01, 10 * OMEGA, [0, -0.1], [0.00252854, 0.00113064]),
        (10, 1, OMEGA, [0, -10], [0.0824153, 0.0396776]),
    ],
)
def test_second_order_drift_with_the_linear_wavenumber(depth, a, omega, z, expected):
    k = wavenumber(omega, depth, 9.81)
    drift = ss.evaluate(ss.stokes_wave(depth), a=a, k=k, omega=omega, z=z)
    assert drift[0] == pytest.approx(expected, rel=5e-6)


def test_the_linear_wavenumber_is_right_to_rounding_at_every_depth():
    omega, depth = np.logspace(-5, 2, 50)[:, None], np.array([0.01, 1, 1e4, np.inf])
    k = wavenumber(omega, depth, 9.81)
    assert 9.81 * k * np.tanh(k * depth) / omega**2 == pytest.approx(1, rel=2e-15)


def test_kinematics_reach_up_to_the_surface_and_stop_there():
    at = {"height": 5, "wavelength": 100, "x": [[0], [50]], "z": [-31, -30, -1, 2, 3]}
    u = ss.evaluate(ss.stokes_wave(30), "velocity", 5, **at)[0]
    assert u[0, 3] == pytest.approx(2.291, abs=2e-3)
    assert np.isnan(u).tolist() == [
        [True, False, False, False, True],
        [True, False, True, True, True],
    ]


@pytest.mark.parametrize(("kind", "wet"), [("solenoidal", [1, 0, 0]), ("classical", [1, 1, 0])])
def test_a_mean_stops_at_the_mean_height_of_the_surface_particles(kind, wet):
    drift = ss.evaluate(ss.stokes_wave(), order=4, mean=kind, a=0.1, k=1, z=[0, 0.004, 0.006])
    assert np.isfinite(drift[0]).tolist() == wet


def test_the_dispersion_relation_is_that_of_a_fifth_order_wave():
    wave, other = ss.stokes_wave("h"), raschii.StokesWave(5, 30, 100, N=5)
    assert ss.evaluate(wave, "frequency", 5, height=5, wavelength=100, h=30) == pytest.approx(
        other.omega, rel=1e-12
    )
    k = ss.evaluate(wave, "wavenumber", 5, height=5, omega=other.omega, h=[30, np.inf, np.nan])
    assert k[0] == pytest.approx(other.k, rel=1e-12)
    assert k[1] == pytest.approx(
        ss.evaluate(ss.stokes_wave(), "wavenumber", 5, a=2.5, omega=other.omega)
    )
    assert np.isnan(k[2])


def test_fifty_digits_go_round_the_dispersion_relation():
    wave = ss.stokes_wave(30)
    k = ss.evaluate(wave, "wavenumber", 6, digits=50, height=5, period=8)[()]
    omega = ss.evaluate(wave, "frequency", 6, digits=50, a=2.5, k=k)[()]
    with mpmath.workdps(60):
        assert abs(omega - mpmath.pi / 4) < 1e-48


@pytest.mark.parametrize(
    ("depth", "order", "height", "wavelength", "cause"),
    [(100, 2, 20, 100, "breaking"), (5, 2, 1, 100, "cnoidal"), (10, 4, 3, 100, "last term")],
)
def test_a_doubtful_wave_gets_a_warning_that_names_the_cause(
    depth, order, height, wavelength, cause
):
    with pytest.warns(ss.ValidityWarning) as caught:
        ss.evaluate(ss.stokes_wave(depth), order=order, height=height, wavelength=wavelength, z=0)
    assert [cause in str(warning.message) for warning in caught] == [True]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"a": 1, "height": 2, "k": 0.1}, "only one"),
        ({"k": 0.1}, "set height"),
        ({"a": 1}, "set period"),
        ({"a": 1, "period": 0}, "period must be positive"),
        ({"a": -1, "period": 8}, "a must be positive"),
        ({"a": 1, "periode": 8}, "Did you mean 'period'"),
        ({"a": 1, "period": 8, "h": 3}, "depth is already fixed"),
        ({"a": 1, "period": "long"}, "real numbers"),
    ],
)
def test_bad_values_are_refused(values, words):
    with pytest.raises(ss.InputError, match=words):
        ss.evaluate(ss.stokes_wave(), z=0, **values)


def test_a_dispersion_relation_without_a_root_is_an_error():
    with pytest.raises(ss.ConvergenceError, match="cnoidal"):
        ss.evaluate(ss.stokes_wave(3), order=6, height=2, period=14, z=0)
