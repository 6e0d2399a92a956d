"""Valid ranges, units of frequency and bounds of direction that a file states. The wave is W."""

import math

import numpy as np
import pytest
import xarray as xr
from sample_spectra import drift, one_bin, times_w

import stokes_sym as ss


def two_records(factor, **attributes):
    spectra = xr.concat([one_bin(), factor * one_bin()], "site")
    return spectra.assign_attrs(attributes).to_dataset()


@pytest.mark.parametrize(
    ("limits", "packing"),
    [
        ({"valid_max": 5.0}, {}),
        ({"valid_range": [0, 6]}, {}),
        ({"valid_range": np.int16([0, 600])}, {"dtype": "int16", "scale_factor": 0.01}),
        ({"valid_min": 0.0, "valid_max": 6.0}, {"dtype": "int16", "scale_factor": 0.01}),
    ],
)
def test_a_density_outside_its_valid_range_is_missing(limits, packing, tmp_path):
    path = tmp_path / "spectra.nc"
    two_records(2, **limits).to_netcdf(path, encoding={"efth": packing | {"_FillValue": -99}})
    with pytest.warns(UserWarning, match="outside its valid range"):
        assert drift(path) == times_w(1, math.nan)


def test_a_depth_outside_its_valid_range_is_missing():
    data = two_records(1).assign(dpt=("site", [4000, 99999], {"valid_max": 11000}))
    assert np.isnan(drift(data)).tolist() == [False, True]


def test_the_range_of_a_wavewatch_density_is_nominal():
    assert drift(two_records(3, valid_max=10.0, globwave_name="spectrum")) == times_w(1, 3)


@pytest.mark.parametrize(
    ("unit", "size"),
    [("mHz", 1e-3), ("s^{-1}", 1), ("1/s", 1), ("cph", 1 / 3600), ("cycles per minute", 1 / 60)],
)
def test_the_unit_of_frequency_is_followed(unit, size):
    data = one_bin().to_dataset()
    data = data.assign_coords(freq=("freq", data.freq.values / size, {"units": unit}))
    assert drift(data) == times_w(1)
    assert drift(data.assign(df=("freq", [0.005] * 3, {"units": "Hz"}))) == times_w(0.5)
    assert drift(data.assign(df=("freq", [0.005 / size] * 3))) == times_w(0.5)


def test_a_density_per_millihertz():
    assert drift((one_bin() / 1000).assign_attrs(units="m2/mHz/degree")) == times_w(1)


def test_a_period_is_refused_and_an_unknown_unit_is_named():
    data = one_bin()
    data.freq.attrs["units"] = "s"
    with pytest.raises(ss.InputError, match="no frequency"):
        drift(data)
    data.freq.attrs["units"] = "per fortnight"
    with pytest.warns(UserWarning, match="'per fortnight' of freq"):
        assert drift(data) == times_w(1)


def with_bounds(directions, before, after):
    data = one_bin(directions=directions).to_dataset()
    data.dir.attrs["bounds"] = "edges"
    return data.assign(edges=(("dir", "two"), (data.dir.values[:, None] + [before, after]) % 360))


@pytest.mark.parametrize("directions", [[0, 90, 180, 270], [270]])
@pytest.mark.parametrize("ends", [(-10, 10), (10, -10)])
def test_the_bounds_of_directions_give_their_widths(directions, ends):
    assert drift(with_bounds(directions, *ends)) == times_w(2)


def test_bounds_that_overlap_are_not_used():
    with pytest.warns(UserWarning, match="bounds of the file's directions"):
        assert drift(with_bounds(np.arange(0, 360, 10), -10, 10)) == times_w(1)


def test_met_norways_wam():
    density = one_bin(direction=90).rename(dir="direction") * 180 / math.pi
    density = density.expand_dims(y=[1], x=[1]).assign_attrs(units="m**2 s  ")
    data = xr.Dataset({"SPEC": density, "latitude": (("y", "x"), [[63.0]])})
    with pytest.warns(UserWarning, match="north of this WAM file"):
        assert drift(data) == times_w(1)
    data.attrs["direction_convention"] = "0 degrees means a wave propagating towards the North"
    assert drift(data, reader="wam") == times_w(1)
    assert ss.spectral_drift(data).lat.item() == 63
