"""Small spectra for tests, and files of them."""

import numpy as np
import pytest
import xarray as xr

import stokes_sym as ss

W_DRIFT = 0.0252854  # of the wave W: amplitude 1 m at 0.1 Hz in deep water


def drift(spectrum, **options):
    """Return the surface drift of each record, as east + i north."""
    means = ss.spectral_drift(spectrum, **options).compute()
    return (means.stokes_drift_x + 1j * means.stokes_drift_y).values.ravel().tolist()


def times_w(*shares):
    return pytest.approx([share * W_DRIFT for share in shares], rel=5e-6, abs=1e-9, nan_ok=True)


def one_bin(variance=0.5, frequency=0.1, direction=270, directions=None):
    """Return a spectrum whose variance is all in one bin, a tenth of its frequency by 10° wide."""
    directions = np.arange(0, 360, 10) if directions is None else np.array(directions)
    bins = {"freq": frequency * np.array([0.9, 1, 1.1]), "dir": directions}
    spectrum = xr.DataArray(np.zeros((3, len(directions))), bins, ("freq", "dir"), "efth")
    spectrum[1, np.flatnonzero(directions % 360 == direction % 360)] = variance / frequency
    return spectrum


def hindcast(times=4, sites=3):
    """Return random spectra in wavespectra's convention, each site with its own depth."""
    coordinates = {
        "time": np.datetime64("2020-01-01", "ns") + np.arange(times) * np.timedelta64(3, "h"),
        "site": np.arange(sites) + 1,
        "freq": np.round(0.05 * 1.25 ** np.arange(8), 4),
        "dir": np.arange(0.0, 360, 30),
    }
    shape = [len(values) for values in coordinates.values()]
    density = 0.01 * np.random.default_rng(0).random(shape) * (1 + np.arange(12) % 7)
    data = xr.DataArray(density, coordinates).to_dataset(name="efth")
    data["dpt"] = ("time", "site"), np.tile(np.geomspace(15, 900, sites), (times, 1))
    return data.assign(lon=("site", 3.5 + np.arange(sites)), lat=("site", 50.25 - np.arange(sites)))
