"""A uniform current, and the Doppler shift of a period that is measured at a fixed point."""

import mpmath
import numpy as np
import pytest

import stokes_sym as ss


@pytest.mark.parametrize(
    "accuracy",
    [{"order": 1}, {"order": 3}, pytest.param({"tolerance": 1e-9}, marks=pytest.mark.slow)],
)
@pytest.mark.parametrize("U", [1.5, -1.5])
def test_it_is_the_still_water_wave_seen_from_a_boat(accuracy, U):
    flow, wave = ss.stokes_wave(20), {"height": 1, **accuracy}
    k = ss.evaluate(flow, "wavenumber", period=8, U=U, **wave)
    sigma = ss.evaluate(flow, "frequency", k=k, **wave)
    assert sigma + k * U == pytest.approx(2 * np.pi / 8, rel=1e-9)
    moving = ss.evaluate(flow, "velocity", period=8, U=U, x=3, t=2, z=-1, **wave)
    still = ss.evaluate(flow, "velocity", k=k, x=3 - 2 * U, t=2, z=-1, **wave)
    np.testing.assert_allclose(moving - still, [U, 0, 0], atol=1e-8)


def test_deep_water_has_a_closed_form_and_blocks_at_a_quarter_of_the_speed():
    omega, c0 = 2 * np.pi / 8, 9.81 * 8 / (2 * np.pi)
    U = c0 * np.array([3, 0.1, 0, -0.2, -0.2499999])
    c = c0 * (1 + np.sqrt(1 + 4 * U / c0)) / 2
    wave = {"quantity": "wavenumber", "order": 1, "a": 1e-3, "omega": omega}
    np.testing.assert_allclose(ss.evaluate(ss.stokes_wave(), U=U, **wave), 9.81 / c**2, 1e-11)
    with pytest.raises(ss.InputError, match="blocked"):
        ss.evaluate(ss.stokes_wave(), U=-0.2501 * c0, **wave)


@pytest.mark.parametrize("accuracy", [{"order": 2}, {"order": 3}, {"tolerance": 1e-6}])
def test_blocking_is_named(accuracy):
    with pytest.raises(ss.InputError, match=r"blocked.*2 m/s.*4 s"):
        ss.evaluate(ss.stokes_wave(10), height=0.3, period=4, U=[0, -2], z=0, **accuracy)


def test_digits():
    wave = {"order": 1, "digits": 30, "a": 1, "omega": 2, "g": 1, "U": 1}
    with pytest.warns(ss.ValidityWarning):
        assert abs(ss.evaluate(ss.stokes_wave(), "wavenumber", **wave)[()] - 1) < mpmath.mpf(1e-29)


def test_the_option_takes_a_speed(run):
    command = "eval stokes --quantity wavenumber --set height=1 --set period=8".split()
    assert run(*command, "--current", "-1").out == run(*command, "--set", "U=-1").out
