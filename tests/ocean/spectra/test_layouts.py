"""Datasets as each model or buoy lays them out: what they state decides. Each holds the wave W."""

import math

import numpy as np
import pytest
import wavespectra
import xarray as xr
from sample_spectra import W_DRIFT, drift, one_bin, times_w

import stokes_sym as ss

F, ANGLES = np.array([0.09, 0.1, 0.11]), np.array([0.0, 90, 180, 270])
PER_RADIAN = 50 / (math.pi / 2)
TO, FROM = ({"standard_name": f"sea_surface_wave_{way}_direction"} for way in ("to", "from"))
DIRECTIONAL = "sea_surface_wave_directional_variance_spectral_density"
SPREAD = math.degrees(math.sqrt(0.4))  # for r1 = 0.8


def grid(name, value, units, angle, direction, *, radians=False, **attributes):
    """Return a spectrum with `value` at 0.1 Hz and this angle."""
    density = np.outer(F == 0.1, angle == ANGLES) * value
    axis = (np.radians(ANGLES), {"units": "radians"}) if radians else (ANGLES, {"units": "degree"})
    return xr.Dataset(
        {name: (("frequency", "direction"), density, {"units": units} | attributes)},
        {"frequency": F, "direction": ("direction", axis[0], axis[1] | direction)},
    )


def bands(axis="frequency", **variables):
    values = {name: (axis, np.broadcast_to(v, 3).astype(float)) for name, v in variables.items()}
    return xr.Dataset(values, {axis: F})


def packed_as_logarithm():
    data = grid("efth", PER_RADIAN, "", 90, TO)
    data["efth"] = np.log10(data.efth + 1e-12).assign_attrs(units="log10(m2 s rad-1 +1E-12)")
    return data


def wwm():
    action = np.outer(ANGLES == 90, F == 0.1) * PER_RADIAN / math.tau / (0.1 * math.tau)
    variables = {"SPSIG": ("nfreq", math.tau * F), "SPDIR": ("ndir", np.radians(ANGLES))}
    return xr.Dataset({"AC": (("ndir", "nfreq"), action)} | variables)


def in_omega():
    data = grid("S", PER_RADIAN / math.tau, "m2 s rad-2", 270, FROM, standard_name=DIRECTIONAL)
    return data.assign_coords(frequency=("frequency", math.tau * F, {"units": "rad s-1"}))


def with_edges():
    data = grid("efth", PER_RADIAN / 2, "m2 s rad-1", 90, TO)
    edges = {"frequency1": [0.08, 0.09, 0.11], "frequency2": [0.09, 0.11, 0.12]}
    return data.assign({name: ("frequency", values) for name, values in edges.items()})


SWAN = grid("density", PER_RADIAN, "m2 s rad-1", 90, TO, radians=True)
LAYOUTS = {
    "ww3": (grid("efth", PER_RADIAN, "m2 s rad-1", 90, TO), 1),
    "ww3, marked as from": (grid("efth", PER_RADIAN, "m2 s rad-1", 90, FROM), -1),
    "ww3, log10": (packed_as_logarithm(), 1),
    "ww3, band edges": (with_edges(), 1),
    "ww3, moments": (bands("f", ef=[0, 50, 0], th1m=180, sth1m=SPREAD), 0.8j),
    "wwm": (wwm(), 1j),
    "swan, cartesian": (SWAN.assign_attrs(Directional_convention="cartesian"), 1j),
    "swan, scaled": (
        grid("density", 1000, "m2 s rad-1", 0, FROM, radians=True).assign(
            scale_density=PER_RADIAN / 1000
        ),
        -1j,
    ),
    "density in degrees": (grid("density", 50 / 90, "m2 s degree-1", 270, FROM), 1),
    "cf": (grid("SPEC", 50 / 90, "m^2/Hz/deg", 180, TO, standard_name=DIRECTIONAL), -1j),
    "cf, omega": (in_omega(), 1),
    "cdip": (
        bands(
            "waveFrequency",
            waveEnergyDensity=[0, 25, 0],
            waveA1Value=-0.48,
            waveB1Value=-0.64,
            waveBandwidth=0.02,
        ),
        0.64 + 0.48j,
    ),
    "cdip, rounded direction": (
        bands(
            "waveFrequency",
            waveEnergyDensity=[0, 50, 0],
            waveA1Value=0,
            waveB1Value=-0.8,
            waveMeanDirection=269,
        ),
        0.8,
    ),
    "cdip, other axes": (
        bands(
            "waveFrequency",
            waveEnergyDensity=[0, 50, 0],
            waveA1Value=0.8,
            waveB1Value=0,
            waveMeanDirection=270,
        ),
        0.8,
    ),
    "ndbc": (
        bands(spectral_wave_density=[0, 50, 0], mean_wave_dir=[999, 90, 999], wave_spectrum_r1=0.8),
        -0.8,
    ),
    "ndbc, hundredths": (
        bands(spectral_wave_density=[0, 50, 0], mean_wave_dir=90, wave_spectrum_r1=80),
        -0.8,
    ),
    "sofar": (bands(variance_density=[0, 50, 0], a1=0.48, b1=0.64), 0.48 + 0.64j),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_in_memory_in_chunks_and_as_a_sea(name):
    data, share = LAYOUTS[name]
    before = data.copy(deep=True)
    assert drift(data) == times_w(share)
    assert [complex(*ss.Sea.from_spectrum(data).mean()[:2])] == times_w(share)
    assert drift(
        data.expand_dims(time=2)
        .chunk(time=1)
        .assign({n: data[n] for n in ("SPSIG", "SPDIR") if n in data})
    ) == times_w(share, share)
    xr.testing.assert_identical(data, before)


@pytest.mark.parametrize(
    ("units", "size"),
    [
        ("m^{2}.s.degree^{-1}", 1),
        ("m2/(Hz deg)", 1),
        ("m²/Hz/°", 1),
        ("meter^2 second per degree", 1),
        ("(m * m)/Hz/degrees_true", 1),
        ("m**2 s radian**-1", 180 / math.pi),
        ("m2s/rad", 180 / math.pi),
        ("cm2 Hz-1 deg-1", 1e4),
        ("ft^2/Hz/deg", 0.3048**-2),
        ("J/m2/Hz/degr", 1025 * 9.81),
        ("m2 s2 degree-1", 1 / (0.2 * math.pi)),
    ],
)
def test_units_as_people_spell_them(units, size):
    assert drift((one_bin() * size).assign_attrs(units=units)) == times_w(1)


@pytest.mark.parametrize("units", ["dB", "m2", "m s-1", "Pa2/Hz", "m4 rad-1"])
def test_units_of_something_else_are_refused(units):
    with pytest.raises(ss.InputError, match="must be a variance"):
        drift(one_bin().assign_attrs(units=units))


def test_what_is_not_stated_is_read_with_a_warning():
    with pytest.warns(ss.ValidityWarning, match="convention of direction could not be confirmed"):
        assert drift(
            grid("E", 50 / 90, "m2 s deg-1", 270, {}, standard_name=DIRECTIONAL)
        ) == times_w(1)
    with pytest.warns(ss.ValidityWarning, match="taken to be the radian"):
        assert drift(grid("E", PER_RADIAN, "m**2 s", 90, TO, standard_name=DIRECTIONAL)) == times_w(
            1
        )
    with pytest.warns(ss.ValidityWarning, match="1-D NetCDF could not be confirmed"):
        assert drift(bands(energy_1d=[0, 50, 0], theta_1d=270, spread_1d=0)) == times_w(1)
    with pytest.warns(ss.ValidityWarning, match="long-crested"):
        assert drift(bands(ef=[0, 50, 0], th1m=270)) == times_w(1)


def test_a_mean_direction_along_time_is_no_axis_of_directions():
    data = bands(ef=[0, 50, 0]).expand_dims(time=2).assign(dir=("time", [0, 90], FROM))
    with pytest.raises(ss.InputError, match="no directions"):
        drift(data)


def test_era5_by_the_numbers_of_its_bins():
    bins = {"frequencyNumber": np.arange(1, 31), "directionNumber": np.arange(1, 25)}
    logarithm = xr.DataArray(np.full((30, 24), np.nan), bins, name="d2fd")
    logarithm.loc[12, 6] = 1.0
    f = 0.03453 * 1.1**11
    variance = 10 * f * (1.1 - 1 / 1.1) / 2 * math.tau / 24
    expected = 2 * (math.tau * f) ** 3 / 9.81 * variance * np.exp(1j * math.radians(90 - 82.5))
    assert drift(logarithm.to_dataset()) == pytest.approx([expected], rel=1e-12)
    with pytest.raises(ss.InputError, match="frequency bins numbered 1, 2, 3"):
        drift(logarithm[3:].to_dataset())


@pytest.mark.parametrize(("lon", "dims"), [([1, 2], ("time", "site")), ([1, 1], ("site",))])
def test_a_point_keeps_its_track(lon, dims):
    data = LAYOUTS["ww3"][0].expand_dims(time=2, station=[7])
    means = ss.spectral_drift(data.assign(longitude=(("time", "station"), np.c_[lon])))
    assert means.lon.dims == dims and means.lon.values.ravel().tolist() == lon[: len(dims)]


def test_metres_are_no_longitude_and_a_row_number_is_no_position(run, tmp_path):
    data = SWAN.expand_dims(lat=1, points=1).assign(longitude=("points", [3e4], {"units": "meter"}))
    data.to_netcdf(tmp_path / "in.nc")
    assert run("drift", tmp_path / "in.nc").out.startswith("lat_index,site,x,z,")


def test_the_depth_is_the_beds_and_in_the_unit_stated():
    data = LAYOUTS["cf"][0].assign(depth=((), 1.5, {"standard_name": "depth"}))
    assert drift(data) == times_w(-1j)
    bed = {"standard_name": "sea_floor_depth_below_sea_surface", "units": "ft"}
    assert drift(data.assign(h=((), 10 / 0.3048, bed))) == times_w(-0.0824153j / W_DRIFT)


def test_the_tail_starts_at_the_stated_edge():
    data = bands(ef=[0, 0, 1], th1m=270, sth1m=0, df=[0.01, 0.01, 0.04])
    added = drift(data, tail=True)[0] - drift(data)[0]
    assert added == pytest.approx(2 * math.tau**3 / 9.81 * 0.11**5 / 0.13)


def test_the_stale_name_that_wavespectra_leaves_on_directions(tmp_path):
    native = LAYOUTS["ww3"][0].copy(deep=True)
    native.direction.attrs["globwave_name"] = "direction"
    native.to_netcdf(tmp_path / "native.nc")
    with wavespectra.read_ww3(tmp_path / "native.nc") as read:
        assert drift(read) == times_w(1)
    doubtful = one_bin().assign_attrs(units="m2 s degree-1")
    doubtful.dir.attrs = TO
    with pytest.raises(ss.InputError, match="turned round"):
        drift(doubtful)
    assert drift(native.rename(frequency="freq", direction="dir")) == times_w(1)
