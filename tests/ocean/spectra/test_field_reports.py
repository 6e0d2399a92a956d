"""Mistakes that users of other wave tools have met, each with the right answer."""

import math

import numpy as np
import pytest
import xarray as xr
from sample_spectra import W_DRIFT, one_bin

import stokes_sym as ss


def near(expected):
    return pytest.approx(expected, rel=4e-6, abs=1e-15)


def drift(spectrum, **options):
    means = ss.spectral_drift(spectrum, **options)
    return means.stokes_drift_x.values.tolist(), means.stokes_drift_y.values.tolist()


def wave(depth=math.inf, amplitude=1, direction=270, **scale):
    columns = {"amplitude": amplitude, "direction": direction, "phase": 0}
    return ss.Sea(columns | (scale or {"frequency": 0.1}), depth=depth)


def test_variance_and_amplitude_differ_by_a_factor_of_two():
    expected = near([W_DRIFT, 0.0113064])
    assert drift(one_bin(), z=[0, -10])[0] == expected
    assert wave().mean(z=[0, -10])[0] == expected
    assert ss.Sea.from_spectrum(one_bin()).mean(z=[0, -10])[0] == expected


@pytest.mark.parametrize(("direction", "expected"), [(270, (W_DRIFT, 0)), (0, (0, -W_DRIFT))])
def test_directions_are_coming_from_and_x_is_east(direction, expected):
    assert drift(one_bin(direction=direction)) == near(expected)
    assert wave(direction=direction).mean()[:2] == near(expected)
    assert ss.Sea.from_spectrum(one_bin(direction=direction)).mean()[:2] == near(expected)


def test_short_waves_in_great_depth_do_not_overflow():
    expected, z = near([0.00252854, 0.00113064]), [0, -0.1]
    assert drift(one_bin(0.01**2 / 2, frequency=1), depth=4000, z=z)[0] == expected
    sea = wave(4000, 0.01, frequency=1)
    assert sea.mean(z=z)[0] == expected
    u = sea.kinematics(z=[-0.1, -4000], theory="conventional").u
    assert u == pytest.approx([0.01 * math.tau * math.exp(-0.402430), 0], rel=1e-5, abs=1e-14)


@pytest.mark.parametrize("depth", [0, -1])
def test_zero_or_minus_one_is_not_deep_water(depth, run, tmp_path):
    one_bin().to_netcdf(tmp_path / "w.nc")
    (tmp_path / "w.csv").write_text("amplitude,kx,ky,phase\n1,0.04,0,0\n")
    for arguments in (["drift", tmp_path / "w.nc"], ["sea", tmp_path / "w.csv"]):
        outcome = run(*arguments, "--depth", depth)
        assert outcome.status == 2 and "give inf" in outcome.err


def test_shallow_water_has_its_own_formula():
    expected = near([0.0824153, 0.0396776])
    assert drift(one_bin(), depth=10, z=[0, -10])[0] == expected
    assert drift(one_bin().to_dataset().assign(dpt=10), z=[0, -10])[0] == expected
    assert wave(10).mean(z=[0, -10])[0] == expected


def test_the_tail_is_added_only_when_asked_for():
    f = 0.1 + 0.4 * (np.arange(4000) + 0.5) / 4000
    per_hertz = 0.0081 * 9.81**2 * (math.tau * f) ** -5 * math.tau
    spectrum = xr.DataArray(np.outer(per_hertz, [0, 0.1, 0]), {"freq": f, "dir": [260, 270, 280]})
    assert drift(spectrum)[0] == near(0.202346)
    assert drift(spectrum, tail=True, z=[0, -1])[0] == near([0.252932, 0.145835])


def test_per_degree_and_per_radian():
    assert one_bin().max() == 5
    per_radian = (one_bin() / 5 * 286.479).assign_attrs(units="m2 s rad-1")
    assert drift(one_bin().assign_attrs(units="m2 s degree-1"))[0] == near(W_DRIFT)
    assert drift(per_radian)[0] == near(W_DRIFT)
    radians = per_radian.assign_coords(dir=np.radians(per_radian.dir.values))
    with pytest.raises(ss.InputError, match="looks like radians"):
        drift(radians)
    radians.dir.attrs["units"] = "radians"
    assert drift(radians)[0] == near(W_DRIFT)


@pytest.mark.parametrize(
    ("heading", "value"),
    [("frequency", 0.1), ("omega", 0.628319), ("period", 10), ("frequency (rad/s)", 0.628319)],
)
def test_the_name_settles_hertz_or_radians_per_second(heading, value, tmp_path):
    (tmp_path / "w.csv").write_text(f"amplitude,{heading},direction,phase\n1,{value},270,0\n")
    rounding = (0.628319 / (0.1 * math.tau)) ** 3 if value == 0.628319 else 1
    assert ss.Sea.read(tmp_path / "w.csv").mean()[0] == near(W_DRIFT * rounding)


def test_a_spectrum_in_radians_per_second_is_refused():
    spectrum = one_bin(frequency=0.628319)
    spectrum.freq.attrs["units"] = "rad s-1"
    with pytest.raises(ss.InputError, match="must be in Hz"):
        drift(spectrum)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("direction", [350, 0, 10])
@pytest.mark.parametrize(
    "directions",
    [[350, *range(0, 350, 10)], [350, 0, 10], range(-180, 180, 10), range(0, 361, 10)],
    ids=["circle", "sector", "signed", "closed"],
)
def test_directions_that_wrap_or_descend(directions, direction, way):
    east, north = drift(one_bin(direction=direction, directions=list(directions)[::way]))
    angle = math.radians(direction)
    assert (east, north) == near((-W_DRIFT * math.sin(angle), -W_DRIFT * math.cos(angle)))


def test_kinematics_reach_above_the_mean_level():
    # The fifth-order wave of this height has u = 2.291 there, which second order nearly gives.
    u = wave(30, 2.5, wavelength=100).kinematics(z=[2, 3]).u
    assert u[0] == pytest.approx(2.291, rel=0.02) and math.isnan(u[1])


@pytest.mark.parametrize("missing", [math.nan, math.inf, -999.0])
def test_missing_data_is_not_calm(missing):
    spectra = xr.concat([one_bin(0), one_bin(0), one_bin()], "site")
    spectra[1, 0, 9] = missing
    for component in drift(spectra):
        assert component[0] == 0 and math.isnan(component[1]) and math.isfinite(component[2])
    with pytest.raises(ss.InputError, match="missing"):
        ss.Sea.from_spectrum(spectra, select={"site": 1})


def test_a_wave_past_breaking_warns():
    with pytest.warns(ss.ValidityWarning, match="breaking"):
        wave(100, 10, wavelength=100).kinematics()
