"""A tolerance is met, and its estimate is no smaller than the error from a stream-function wave."""

import numpy as np
import pytest
from stream_function import Reference, errors

import stokes_sym as ss
from stokes_sym.waves.stokes.converged import highest_wave
from stokes_sym.waves.stokes.numerics import BY_FORMULA

DESIGN = {"height": 5, "period": 10}


def check(height, depth, length, tolerance):
    for name, (error, estimate) in errors(height, depth, length, tolerance).items():
        assert error <= estimate <= tolerance, name


def test_by_the_series_alone():
    check(3, 30, 120, 1e-6)
    wave = {"height": 3, "wavelength": 120, "tolerance": 1e-6, "full_output": True}
    assert not ss.evaluate(ss.stokes_wave(30), "frequency", **wave)[1].is_corrected


@pytest.mark.parametrize("wave", [(12, 30, 120), (12.7, 200, 100), (5, 10, 100), (6, 10, 120)])
@pytest.mark.slow
def test_steep_and_shallow_waves(wave):
    check(*wave, 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_a_sweep_of_steepness_depth_and_tolerance(seed):
    rng = np.random.default_rng(seed)
    length, share = 10 * 10 ** rng.uniform(0, 1), 0.85 if seed < 3 else rng.uniform(0.1, 0.85)
    height = share * highest_wave(2 * np.pi / length, 10)
    check(height, 10, length, 1e-6 if seed % 2 else 10 ** rng.uniform(-6, -1.5))


def test_the_length_from_a_period():
    k, report = ss.evaluate(
        ss.stokes_wave(10), "wavenumber", tolerance=1e-6, full_output=True, **DESIGN
    )
    reference = Reference(5, 10, 2 * np.pi / float(k))
    assert abs(reference.length / reference.c / 10 - 1) <= report.error <= 1e-6


def test_a_period_whose_linear_wave_would_be_past_the_highest():
    flow = ss.stokes_wave()
    omega = ss.evaluate(flow, "frequency", a=0.42, k=1, tolerance=1e-6)
    k = ss.evaluate(flow, "wavenumber", a=0.42, omega=omega, tolerance=1e-6)
    assert k == pytest.approx(1, rel=4e-6)


def test_the_surface_drift_of_a_steep_deep_wave():
    drift = ss.evaluate(ss.stokes_wave(), a=0.42, k=1, omega=1, z=0, tolerance=1e-6)
    assert drift[0] == pytest.approx(0.1998708, abs=2e-7)


@pytest.mark.parametrize("mean", ["solenoidal", pytest.param("classical", marks=pytest.mark.slow)])
def test_streamlines_agree_with_the_recursions(mean):
    flow = ss.stokes_wave(12, "zero-transport")
    wave = {"height": 0.3, "wavelength": 40, "U": 0.3, "x": 7, "t": 1.3, "mean": mean}
    z = np.array([-13, -12, -3, 0, 1e-3, 1])
    for name in (name for name in flow.quantities if name not in BY_FORMULA):
        if name not in ("generator", "pumping") and not name.startswith("pressure_"):
            summed = ss.evaluate(flow, name, order=11, z=z, **wave)
            converged = ss.evaluate(flow, name, tolerance=1e-10, z=z, **wave)
            scale = np.nanmax(np.abs(summed))
            np.testing.assert_allclose(converged, summed, 0, 1e-10 * scale, err_msg=name)


@pytest.mark.slow
def test_the_estimate_counts_the_phase_far_away():
    wave = {"height": 1, "wavelength": 100, "full_output": True, "tolerance": 1e-3}
    near, far = (ss.evaluate(ss.stokes_wave(10), "elevation", t=t, **wave) for t in (0, 1e12))
    assert far[1].error > 10 * near[1].error
    with pytest.raises(ss.ConvergenceError, match="the best was"):
        ss.evaluate(ss.stokes_wave(10), "elevation", t=1e14, **wave)


@pytest.mark.parametrize(
    ("depth", "wave"),
    [("inf", {"height": 14.2, "wavelength": 100}), (10, {"height": 9, "period": 10})],
)
def test_past_the_highest_wave(depth, wave):
    with pytest.raises(ss.ConvergenceError, match="highest wave"):
        ss.evaluate(ss.stokes_wave(depth), "elevation", tolerance=0.1, **wave)


def test_a_grid_with_gaps_and_a_calm():
    heights, z = np.array([0, 1, np.nan])[:, None], np.array([-11, -1, 2, np.nan])
    u = ss.evaluate(ss.stokes_wave(10), "velocity", height=heights, k=0.1, z=z, tolerance=1e-4)
    assert np.isfinite(u[0]).tolist() == [[False, True, False, False]] * 2 + [[False] * 4]
    assert u[0, 0, 1] == 0 < u[0, 1, 1]


def test_the_command_reports_on_standard_error(run):
    result = run(*"eval stokes --depth 10 --tolerance 1e-6 --quantity elevation".split(),
                 "--set", "height=5", "--set", "period=10")  # fmt: skip
    assert result.out.splitlines()[1].startswith("5.0,10.0,3.66")
    assert "order 15" in result.err and "estimated relative error" in result.err


def test_warnings_point_to_the_tolerance():
    with pytest.warns(ss.ValidityWarning) as caught:
        ss.evaluate(ss.stokes_wave(10), "elevation", order=3, height=9, wavelength=100)
    assert len(caught) == 3 and all("--tolerance" in str(w.message) for w in caught)
