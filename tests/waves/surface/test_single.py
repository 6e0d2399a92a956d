"""One wave from its height and period, and the warnings of a long sweep."""

import numpy as np
import pytest

import stokes_sym as ss


@pytest.mark.slow
def test_the_wave_has_the_height_and_the_period_that_were_asked():
    flow = ss.surface_waves(depth=2, tension=0.1, shear=0.3)
    wave = {"height": 0.1, "period": 1.5, "phase1": 1, "order": 3}
    assert ss.evaluate(flow, "omega1", **wave) == pytest.approx(2 * np.pi / 1.5, rel=1e-12)
    t = (1 + np.array([0, np.pi])) * 1.5 / (2 * np.pi)
    crest, trough = ss.evaluate(flow, "elevation", t=t, **wave)
    assert crest - trough == pytest.approx(0.1, rel=1e-11)


def test_a_wavelength_and_an_amplitude_are_exact():
    found = ss.evaluate(ss.surface_waves(), "omega1", digits=20, wavelength=100, amplitude=1)
    k = 2 * np.pi / 100
    assert float(found) == pytest.approx((9.81 * k) ** 0.5 * (1 + k**2 / 2), rel=1e-14)


@pytest.mark.slow
def test_a_converged_wave_is_that_of_stokes():
    wave = {"height": 3, "period": 8, "z": -1, "x": 7}
    found = ss.evaluate(ss.surface_waves(), "velocity", tolerance=1e-5, **wave)
    expected = ss.evaluate(ss.stokes_wave(), "velocity", tolerance=1e-9, **wave)
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("count", "values", "words"),
    [
        (2, {"period": 8, "a1": 1}, "single wave"),
        (1, {"period": 8, "kx1": 1, "a1": 1}, "same thing"),
        (1, {"period": 8, "wavelength": 50, "a1": 1}, "same thing"),
        (1, {"period": 8, "ky1": 1, "a1": 1}, "along x"),
        (1, {"period": -8, "a1": 1}, "positive"),
        (1, {"period": 8}, "size of the wave"),
        (1, {"period": 8, "a1": 1, "digits": 20}, "doubles"),
    ],
)
def test_refusals(count, values, words):
    with pytest.raises(ss.InputError, match=words):
        ss.evaluate(ss.surface_waves(count), "omega1", **values)


def test_a_long_sweep_warns_near_a_resonance():
    flow, k = ss.surface_waves(tension=1), np.linspace(0.3, 0.69, 400)
    with pytest.warns(ss.ValidityWarning, match="last term"):
        ss.evaluate(flow, "omega1", g=1, a1=0.05, kx1=k)


def test_a_long_sweep_warns_near_a_critical_level():
    with pytest.warns(ss.ValidityWarning, match="critical level"):
        ss.evaluate(ss.surface_waves(shear=-1), z=-15, a1=0.05, kx1=np.linspace(0.1, 0.2, 400))


def test_a_height_suits_a_wave_that_was_made_with_its_wavenumber():
    flow = ss.surface_waves(kx1=0.1)
    crest, trough = ss.evaluate(flow, "elevation", 3, height=1, x=[0, 10 * np.pi])
    assert crest - trough == pytest.approx(1, rel=1e-12)
