"""JONSWAP spectra, layers, the last guard, and the NetCDF that is written."""

import math
import shutil
import subprocess
import tracemalloc

import netCDF4
import numpy as np
import pytest
import xarray as xr
from sample_spectra import drift, hindcast, one_bin
from scipy.integrate import quad

import stokes_sym as ss

PROFILES = ("stokes_drift", "mean_velocity", "transport_velocity")


def test_jonswap_has_its_whole_tail(run):
    outcome = run("drift", "--hs", 2, "--tp", 8, "--direction", 180, "--tail")
    assert [float(n) for n in outcome.out.split()[1].split(",")] == pytest.approx(
        [0, 0, 0.07837], 5e-5
    )
    assert "from 270 degrees" in run("drift", "--hs", 2, "--tp", 8).err


def test_pierson_moskowitz_in_closed_form():
    # The third moment of 5 m0 f⁻⁵ exp(−1.25 f⁻⁴) is m0 1.25^(3/4) Γ(1/4).
    expected = 2 * (math.tau / 8) ** 3 / 9.81 * 0.25 * 1.25**0.75 * math.gamma(0.25)
    assert drift({"hs": 2, "tp": 8, "gamma": 1}) == pytest.approx([expected], rel=1e-8)
    spread = drift({"hs": 2, "tp": 8, "gamma": 1}, spreading=2, direction=0)
    assert spread == pytest.approx([-8j / 3 / math.pi * expected], rel=1e-8)


@pytest.mark.parametrize("z", [-0.01, -3, -60])
def test_jonswap_below_the_surface_against_quadrature(z):
    def density(f):
        peak = math.exp(-((f - 1) ** 2) / (2 * (0.07 if f < 1 else 0.09) ** 2))
        return f**-5 * math.exp(-1.25 / f**4) * 7**peak

    def integral(factor):
        parts = ((0.1, 1), (1, 3), (3, math.inf))
        return sum(
            quad(lambda f: density(f) * factor(math.tau * f / 9), *p, epsabs=0)[0] for p in parts
        )

    mean = integral(lambda w: 2 * w**3 / 9.81 * math.exp(2 * w**2 / 9.81 * z)) / integral(
        lambda w: 1
    )
    assert drift({"hs": 4, "tp": 9, "gamma": 7}, z=z) == pytest.approx([mean], rel=1e-6)


def test_a_layer_is_the_integral_of_the_profile_above_the_bed():
    spectra = xr.concat([one_bin()] * 4, "site")
    depth = xr.DataArray([8, 25, 4000, math.inf], dims="site")
    layers = ss.spectral_drift(spectra, depth=depth, layers=[-30, -10, 0], quantities=PROFILES)
    assert (layers.z.values.tolist(), layers.z_top.values.tolist()) == ([-20, -5], [-10, 0])
    nodes, weights = np.polynomial.legendre.leggauss(12)
    for site, h in enumerate(depth.values):
        for layer, (top, bottom) in enumerate(((-10, max(-30, -h)), (0, max(-10, -h)))):
            z = bottom + (top - bottom) * (nodes + 1) / 2
            points = ss.spectral_drift(one_bin(), depth=h, z=z, quantities=PROFILES)
            for name in (f"{name}_x" for name in PROFILES):
                expected = points[name].values @ weights / 2
                assert layers[name][site, layer] == pytest.approx(expected, rel=1e-12, nan_ok=True)


def test_layers_add_up_to_the_transport_and_a_thin_one_is_a_point():
    edges, options = np.array([0, -1e-12, -0.5, -15]), {"tail": True, "depth": 15}
    means = ss.spectral_drift(
        hindcast(1, 1), layers=edges, quantities=["stokes_drift", "transport"], **options
    )
    assert means.stokes_drift_x.values @ -np.diff(edges) == pytest.approx(means.transport_x.values)
    surface = drift(hindcast(1, 1), **options)[0].real
    assert means.stokes_drift_x.values.ravel()[0] == pytest.approx(surface, rel=1e-4)


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(
    ("factor", "depth", "words"),
    [
        (100, 900, "significant height of 49.3 m, which"),
        (10, 900, "at a mean period"),
        (2, 6, "in 6 m of water"),
        (-0.1, 900, "negative variance"),
    ],
)
def test_an_impossible_record_is_named(factor, depth, words, chunked):
    data = hindcast()
    data["efth"][2, 1] *= factor
    with pytest.warns(ss.ValidityWarning, match=f"time 2020-01-01T06:00:00, site 2 .*{words}"):
        drift(data.chunk(time=1, site=2) if chunked else data, depth=depth, z=-5)


def test_an_impossible_drift_and_an_impossible_sea():
    spectrum = xr.DataArray([[0.1, 0], [0.002, 0]], {"freq": [0.05, 2], "dir": [270, 280]})
    with pytest.warns(ss.ValidityWarning, match="gives a drift of") as caught:
        drift(spectrum)
    assert caught[0].filename.endswith("sample_spectra.py")
    with pytest.warns(ss.ValidityWarning, match="site 0 has a significant height of 40 m"):
        ss.Sea.from_spectrum(one_bin(100).expand_dims(site=1))


def test_many_heights_make_small_chunks_and_the_same_numbers(tmp_path):
    data, z = hindcast(20, 30), np.linspace(-10, 0, 4000)
    data.to_netcdf(tmp_path / "in.nc")
    expected = ss.spectral_drift(data.isel(time=7), z=z[::500], tail=True).stokes_drift_x
    for source in (tmp_path / "in.nc", data.chunk()):
        lazy = ss.spectral_drift(source, z=z, tail=True).stokes_drift_x
        assert math.prod(lazy.data.chunksize) <= 500_000
    np.testing.assert_allclose(lazy[7, :, ::500], expected, rtol=1e-12)


@pytest.mark.slow
def test_the_work_for_one_spectrum_does_not_grow_with_the_heights():
    ss.spectral_drift({"hs": 2, "tp": 8}, depth=20)
    tracemalloc.start()
    ss.spectral_drift({"hs": 2, "tp": 8}, depth=20, z=np.linspace(-20, 0, 50_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6  # the weights of all heights at once would take 150 MB


@pytest.fixture
def written(run, tmp_path):
    """Files of results for named sites, for a grid with layers, and for unordered heights."""
    sites = hindcast(2).assign_coords(site=["b", "a", "c"])
    grid = hindcast(2, 2).efth.rename(site="lon").expand_dims(lat=[5.0, 4.0]).to_dataset()
    grid.lon.attrs = {"valid_max": 360.0, "axis": "Z", "standard_name": "no such name"}
    cases = ((sites, "--z=0"), (grid, "--layers=[0,-1,-5]"), (hindcast(1), "--z=[0,-3,-1,0]"))
    for n, (data, option) in enumerate(cases):
        data.to_netcdf(tmp_path / f"in{n}.nc")
        assert run("drift", tmp_path / f"in{n}.nc", option, "-o", tmp_path / f"{n}.nc").status == 0
    return [tmp_path / f"{n}.nc" for n in range(len(cases))]


def test_the_netcdf_has_what_the_cf_checker_demands(written):
    for path in written:
        with netCDF4.Dataset(path) as file:
            assert file.Conventions == "CF-1.8" and file.title and file.history
            for name, variable in file.variables.items():
                assert variable.dtype in (np.float64, np.int32, str)
                assert name == "z_bounds" or {"long_name", "standard_name"} & set(
                    variable.ncattrs()
                )
                axes = [getattr(file.variables.get(d), "axis", "") for d in variable.dimensions]
                assert name == "z_bounds" or axes == sorted(axes, key=["", *"TZYX"].index)
                if name in file.dimensions:
                    assert "_FillValue" not in variable.ncattrs()
                    assert len(set(np.sign(np.diff(variable[:])))) <= 1
            assert (file["lat"].units, file["lon"].standard_name) == ("degrees_north", "longitude")
            assert file["stokes_drift_x"].standard_name.endswith("drift_eastward_velocity")
    layers = xr.load_dataset(written[1])
    assert layers.z_bounds.values.tolist() == [[0, -1], [-1, -5]]
    assert layers.stokes_drift_x.cell_methods == "z: mean"


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("compliance-checker"), reason="it is not installed")
def test_the_cf_checker_itself(written):
    command = ["compliance-checker", "--test=cf:1.8", "--criteria=strict", *written]
    outcome = subprocess.run(command, capture_output=True, text=True)
    assert outcome.stdout.count("All tests passed!") == len(written), outcome.stdout
