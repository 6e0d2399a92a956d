"""Means of spectra, from Python and from files."""

import csv
import io
import math
import sys

import numpy as np
import pytest
import wavespectra  # noqa: F401  (it adds the accessor `spec`)
import xarray as xr
from sample_spectra import W_DRIFT, hindcast, one_bin
from scipy.integrate import quad, simpson

import stokes_sym as ss
from benchmarks import pairwise_sea
from stokes_sym.ocean.spectra import files, writing

ALL = ("stokes_drift", "transport", "mean_velocity", "transport_velocity")


def column(text, name):
    return np.array([float(row[name]) for row in csv.DictReader(io.StringIO(text))])


def test_deep_water_agrees_with_wavespectra():
    data = hindcast()
    means = ss.spectral_drift(data, depth=math.inf)
    # It takes the deep wavelength as 1.56 T², which is 8e-4 short.
    np.testing.assert_allclose(means.stokes_drift_x, data.efth.spec.uss_x(), rtol=1e-3)
    np.testing.assert_allclose(means.stokes_drift_y, data.efth.spec.uss_y(), rtol=1e-3)


def test_each_mean_matches_the_closed_forms_at_each_sites_depth():
    data = hindcast()
    means = ss.spectral_drift(data, z=[-7, 0], quantities=ALL).isel(time=2)
    for site in range(3):
        sea = ss.Sea.from_spectrum(data, select={"time": 2, "site": site})
        here, plain = means.isel(site=site, z=0), pairwise_sea.Sea(sea.components, sea.depth)
        assert sea.depth == here.depth == data.dpt[2, site]
        hs = 4 * math.sqrt(np.sum(sea.components[:, 0] ** 2) / 2)
        assert hs == pytest.approx(float(data.efth[2, site].spec.hs(tail=False)), rel=1e-12)
        for name in ALL:
            expected = plain.volume_flux() if name == "transport" else getattr(plain, name)(-7)
            assert [here[f"{name}_x"], here[f"{name}_y"]] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("tail", [False, True])
def test_both_profiles_integrate_to_the_transport(tail):
    root = np.linspace(0, 1, 801)
    means = ss.spectral_drift(hindcast(1, 1), z=-15 * root**2, quantities=ALL, tail=tail).squeeze()
    for name in ("stokes_drift_x", "transport_velocity_x"):
        integral = simpson(means[name].values * 30 * root, x=root)
        assert integral == pytest.approx(float(means.transport_x), rel=1e-6)


@pytest.mark.parametrize("z", [0, -1e-4, -0.01, -1, -10])
def test_the_tail_against_quadrature(z):
    spectrum = one_bin(0)
    spectrum.loc[{"freq": spectrum.freq[-1], "dir": 270}] = 0.1

    def integrand(f):
        k = (math.tau * f) ** 2 / 9.81
        return (f / 0.11) ** -5 * 2 * math.tau * f * k * math.exp(2 * k * z)

    added = ss.spectral_drift(spectrum, z=z, tail=True) - ss.spectral_drift(spectrum, z=z)
    assert float(added.stokes_drift_x) == pytest.approx(quad(integrand, 0.115, np.inf)[0], rel=1e-6)


def test_the_layout_of_the_input_does_not_matter():
    data = hindcast()
    expected = ss.spectral_drift(data, z=[-3, 0], tail=True)
    shuffled = data.isel(freq=slice(None, None, -1), dir=np.random.default_rng(0).permutation(12))
    for other in (shuffled.transpose("dir", "time", "freq", "site"), data.chunk(freq=3, site=2)):
        xr.testing.assert_allclose(ss.spectral_drift(other, z=[-3, 0], tail=True), expected)


def test_land_and_points_below_the_bed_are_missing():
    spectra = xr.concat([one_bin()] * 5, "site")
    depth = xr.DataArray([0, math.nan, 8, 10, math.inf], dims="site")
    means = ss.spectral_drift(spectra, depth=depth, z=-10, quantities=ALL)
    expected = [math.nan, math.nan, math.nan, 0.0396776, 0.0113064]
    np.testing.assert_allclose(means.stokes_drift_x, expected, rtol=4e-6)
    assert np.isnan(means.transport_x).values.tolist() == [True, True, False, False, False]


def test_a_buoys_negative_lobes_and_a_bin_at_zero_hertz_are_kept():
    angle = np.arange(0, 360, 10)
    lobes = (1 + 1.6 * np.cos(np.radians(angle - 270))) / 360
    spectrum = xr.DataArray(np.outer([1, 5, 0], lobes), {"freq": [0, 0.1, 0.2], "dir": angle})
    assert float(ss.spectral_drift(spectrum).stokes_drift_x) == pytest.approx(0.8 * W_DRIFT, 4e-6)
    with pytest.warns(ss.ValidityWarning, match="11 negative bins.*variance and drift") as caught:
        sea = ss.Sea.from_spectrum(spectrum)
    assert caught[0].filename == __file__
    assert np.sum(sea.components[:, 0] ** 2) == pytest.approx(1)
    assert sea.mean()[:2] == pytest.approx([0.8 * W_DRIFT, 0], rel=4e-6, abs=1e-9)


def test_a_single_direction_is_one_degree_wide_and_says_so():
    with pytest.warns(ss.ValidityWarning, match="1 degree wide"):
        means = ss.spectral_drift(one_bin().sel(dir=270))
    assert float(means.stokes_drift_x) == pytest.approx(W_DRIFT / 10, 4e-6)


def as_wavewatch(data):
    """Per radian and going to, as WAVEWATCH III writes."""
    native = data.rename(freq="frequency", dir="direction", site="station")
    native["efth"] = (native.efth * 180 / math.pi).assign_attrs(units="m2 s rad-1")
    return native.assign_coords(direction=(native.direction + 180) % 360)


def test_native_wavewatch_data_is_converted_and_left_unchanged():
    native = as_wavewatch(hindcast())
    before = native.copy(deep=True)
    expected = ss.spectral_drift(hindcast()).stokes_drift_x
    np.testing.assert_allclose(ss.spectral_drift(native).stokes_drift_x, expected)
    xr.testing.assert_identical(native, before)


@pytest.mark.parametrize("fill", [1e20, 9.96921e36])
def test_a_fill_value_that_is_not_declared_is_missing(fill):
    assert math.isnan(ss.spectral_drift(xr.full_like(one_bin(), fill)).stokes_drift_x)


def test_a_depth_named_water_depth_is_used():
    found = ss.spectral_drift(one_bin().to_dataset().assign(water_depth=10.0))
    assert float(found.stokes_drift_x) == pytest.approx(0.0824153, rel=1e-6)


def test_a_classic_file_that_is_cut_short_is_not_calm(run, tmp_path):
    path = tmp_path / "in.nc"
    hindcast().to_netcdf(path, format="NETCDF3_CLASSIC", unlimited_dims=["time"])
    assert run("drift", path).status == 0
    path.write_bytes(path.read_bytes()[:-4000])
    outcome = run("drift", path, "--depth", 20)
    assert (outcome.status, outcome.out) == (2, "") and "its values need" in outcome.err


def test_era5_land_is_missing_and_not_calm():
    bins = {"longitude": [0.0, 1.0], "frequency": np.arange(1, 31), "direction": np.arange(1, 25)}
    logarithm = xr.DataArray(np.full((2, 30, 24), np.nan), bins)
    logarithm[0, 10, 5] = 0.0  # going to 82.5°
    east = ss.spectral_drift(logarithm.to_dataset(name="d2fd")).stokes_drift_x.values
    assert east[0] > 0 and math.isnan(east[1])


@pytest.mark.parametrize(
    ("name", "write", "reader", "has_depth"),
    [
        ("own.nc", lambda data, path: data.to_netcdf(path), "wavespectra", True),
        ("native.nc", lambda data, path: as_wavewatch(data).to_netcdf(path), "ww3", True),
        ("written.nc", lambda data, path: data.spec.to_ww3(path), "WW3", True),
        ("swan.spec", lambda data, path: data.spec.to_swan(path), "swan", False),
        ("spectra.json", lambda data, path: data.spec.to_json(path), "json", True),
    ],
)
def test_files_with_and_without_naming_the_reader(name, write, reader, has_depth, run, tmp_path):
    write(hindcast(), str(tmp_path / name))
    outcome = run("drift", tmp_path / name, "--z", "-4:0:3")
    assert outcome == run("drift", tmp_path / name, "--z=-4:0:3", "--reader", reader)
    assert ("(dpt), 15 to 900 m" if has_depth else "deep water") in outcome.err
    header = outcome.out.partition("\n")[0].split(",")
    assert header[:2] == ["time", "site"] and set(header[2:4]) == {"lon", "lat"}
    assert header[4:] == ["z", "stokes_drift_x", "stokes_drift_y"]
    data = hindcast()
    if name == "written.nc":  # it states bands that stop at the first and the last frequency
        data["efth"][:, :, [0, -1]] /= 2
    expected = ss.spectral_drift(data, z=[-4, -2, 0], depth=None if has_depth else math.inf)
    for axis in ("stokes_drift_x", "stokes_drift_y"):
        np.testing.assert_allclose(column(outcome.out, axis), expected[axis].values.ravel(), 2e-3)


def test_many_files_in_many_chunks_print_the_same_rows(run, tmp_path, monkeypatch):
    hindcast().to_netcdf(tmp_path / "whole.nc")
    for n in (0, 2):
        hindcast().isel(time=[n, n + 1]).to_netcdf(tmp_path / f"part{n}.nc")
    options = ("--z", "-2:0:2", "--quantity", "transport", "--quantity", "mean_velocity")
    whole = run("drift", tmp_path / "whole.nc", *options).out
    monkeypatch.setattr(files, "_NUMBERS_IN_A_CHUNK", 200)
    monkeypatch.setattr(writing, "_SPECTRA_AT_ONCE", 2)
    assert ss.spectral_drift(tmp_path / "whole.nc").stokes_drift_x.chunks == ((1,) * 4, (2, 1))
    parts = run("drift", tmp_path / "part*.nc", *options).out
    for name in ("site", "lon", "z", "transport_x", "mean_velocity_y"):
        np.testing.assert_allclose(column(parts, name), column(whole, name), rtol=1e-12)


def test_netcdf_has_cf_names_and_the_depth_used(run, tmp_path):
    hindcast(1).to_netcdf(tmp_path / "in.nc")
    options = ("--depth", 20, "--z", "-2:0:3", "--tail", "--plot", tmp_path / "drift.png")
    outcome = run("drift", tmp_path / "in.nc", *options, "-o", tmp_path / "out.nc")
    assert outcome == (0, "", "note: depth: 20 m, as given\n")
    written = xr.load_dataset(tmp_path / "out.nc")
    xr.testing.assert_allclose(
        written.transpose("time", "site", "z"),
        ss.spectral_drift(hindcast(1), depth=20, z=[-2, -1, 0], tail=True),
    )
    assert written.stokes_drift_y.standard_name.endswith("stokes_drift_northward_velocity")
    assert (written.stokes_drift_y.units, written.z.positive, written.depth) == ("m s-1", "up", 20)
    assert (tmp_path / "drift.png").exists()


def test_a_sea_from_a_file(run, tmp_path):
    hindcast().to_netcdf(tmp_path / "in.nc")
    arguments = ("sea", "--spectrum", tmp_path / "in.nc", "--z", -2, "--cutoff", 0.2, "--seed", 3)
    assert "--select time=0 --select site=0" in run(*arguments).err
    outcome = run(*arguments, "--select", "time=-1", "--select", "site=2")
    sea = ss.Sea.from_spectrum(hindcast().isel(time=3, site=2, freq=slice(8)), cutoff=0.2, seed=3)
    assert len(sea.components) == 7 * 12 and "(dpt), 900 m" in outcome.err
    assert column(outcome.out, "u")[0] == sea.kinematics(z=-2).u


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    one_bin().to_netcdf(folder / "w.nc")
    as_wavewatch(hindcast()).to_netcdf(folder / "native.nc")
    one_bin().sum("dir").to_netcdf(folder / "flat.nc")
    one_bin().rename(freq="frequency", dir="direction").to_netcdf(folder / "other.nc")
    (folder / "notes.txt").write_text("a calm day\n")
    (folder / "cut.nc").write_bytes((folder / "w.nc").read_bytes()[:300])
    return folder


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("absent.nc", "no such file"),
        ("notes.txt", "cannot tell the format"),
        ("notes.txt --reader swan", "with the reader 'swan'"),
        ("cut.nc", "Check that the file is whole"),
        ("other.nc", "no spectrum was recognised"),
        ("flat.nc", "no directions"),
        ("w.nc --reader sawn", "Did you mean 'swan'"),
        ("native.nc --reader era5", "for the reader 'ww3', not 'era5'"),
        ("native.nc --reader ncswan", "for the reader 'ww3', not 'ncswan'"),
        ("w.nc -o w.nc", "also the input"),
        ("w*.nc -o w.nc", "also the input"),
        ("native.nc --z -1:0:2 --plot p.png", "give a single --z"),
        ("w.nc --z 5", "give -10"),
        ("w.nc --direction 90", "directions of its own"),
        ("w.nc --hs 2", "does not apply with a file"),
        ("--hs 2", "both --hs and --tp"),
        ("--hs 2 --tp 0", "tp must be positive"),
        ("--hs 2 --tp 8 --gamma 0.5", "gamma must be 1 or more"),
        ("--hs 2 --tp 8 --spreading -1", "from 0 up"),
        ("w.nc --layers -5", "two or more edges"),
        ("w.nc --layers [0,-5,-2]", "all fall or all rise"),
        ("w.nc --layers [0,5]", "give -10"),
        ("w.nc --layers [0,-5] --z 0", "not both"),
        ("w.nc -o out.json", "json"),
        ("w.nc --quantity drift", "Choose from: stokes_drift"),
        ("w.nc --to netcdf", "add -o"),
        ("w.nc -o absent/out.nc", "cannot write"),
    ],
)
def test_bad_input(arguments, words, run, folder, monkeypatch):
    monkeypatch.chdir(folder)
    outcome = run("drift", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err


@pytest.mark.parametrize("library", ["xarray", "wavespectra", "dask.array"])
def test_without_the_extra_the_commands_say_what_to_install(library, run, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    for arguments in (["drift", "w.nc"], ["sea", "--spectrum", "w.nc"]):
        outcome = run(*arguments)
        assert outcome.status == 2 and 'pip install ".[spectra]"' in outcome.err
