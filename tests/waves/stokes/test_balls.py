"""The numerical route gives the values of the symbolic one."""

import mpmath
import numpy as np
import pytest

import stokes_sym as ss
from stokes_sym.waves.stokes import steady
from stokes_sym.waves.stokes.numerics import BY_FORMULA, StokesNumerics

pytestmark = pytest.mark.filterwarnings("ignore::stokes_sym.ValidityWarning")
POINTS = {"x": 7, "t": 1.3, "z": np.array([-12.5, -12, -3, 0, 0.05, 3, np.nan])}


@pytest.fixture
def both(monkeypatch):
    def evaluate(*arguments, **values):
        results = []
        for on_balls in (False, True):
            monkeypatch.setattr(StokesNumerics, "_is_dear", lambda *_, chosen=on_balls: chosen)
            results.append(ss.evaluate(*arguments, **values))
        return results

    return evaluate


def assert_same(formula, balls):
    np.testing.assert_allclose(balls, formula, rtol=0, atol=1e-13 * np.nanmax(np.abs(formula)))


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
@pytest.mark.parametrize(
    ("depth", "current", "order"),
    [
        (12, "zero-transport", 3),
        pytest.param(12, "zero-transport", 5, marks=pytest.mark.slow),
        pytest.param("inf", "zero-eulerian", 6, marks=pytest.mark.slow),
    ],
)
def test_every_quantity(both, depth, current, order, mean):
    wave = ss.stokes_wave(depth, current)
    names = [name for name in wave.quantities if name not in BY_FORMULA]
    names = names if mean == "solenoidal" else names[:3] + names[4:10]
    for name in names:
        assert_same(*both(wave, name, order, mean, height=3, wavelength=80, **POINTS))


@pytest.mark.slow
def test_a_grid_of_depths_and_periods(both):
    h = np.array([0.6, 1e5, np.inf, np.nan])[:, None]
    assert_same(*both(ss.stokes_wave("h"), "velocity", 3, height=0.01, period=[4, 5], h=h, z=-0.5))


@pytest.mark.slow
def test_digits(both):
    wave = {"height": 0.3, "period": 7, "x": 1, "z": -1, "digits": 40}
    formula, balls = both(ss.stokes_wave(9), "pressure", 3, **wave)
    assert abs(formula[()] - balls[()]) < mpmath.mpf("1e-35")


def test_too_few_bits_are_raised(both, monkeypatch):
    monkeypatch.setattr(steady, "_BITS", 20)
    assert_same(*both(ss.stokes_wave(1), "elevation", 5, a=1e-3, k=0.11))


@pytest.mark.slow
def test_numbers_reach_past_the_formulas():
    wave = {"height": 5, "period": 8, "z": -2}
    converged = ss.evaluate(ss.stokes_wave(30), tolerance=1e-11, **wave)
    np.testing.assert_allclose(ss.evaluate(ss.stokes_wave(30), order=22, **wave), converged, 1e-10)
    with pytest.raises(ss.LimitError, match="limit of 20"):
        ss.derive(ss.stokes_wave(30), order=22)


@pytest.mark.slow
def test_the_plain_sum_to_order_50_at_a_steepness_of_0_42():
    wave = {"a": 0.42, "k": 1, "omega": 1, "z": 0}
    assert ss.evaluate(ss.stokes_wave(), order=50, **wave)[0] == pytest.approx(0.1995742, abs=1e-7)
