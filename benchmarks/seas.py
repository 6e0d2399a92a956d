"""Random seas and spectra, against plain pairwise sums, linearwavetheory and wavespectra.

The sea is that of Smit, Janssen & Herbers (2017): JONSWAP in 10 m of water with kh = 2 at the
peak, in 35 frequencies by 30 directions. The record is 4096 times over its repeat period.
"""

import functools
import math
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from unittest import mock

import numpy as np

import stokes_sym as ss
from benchmarks import pairwise_sea
from benchmarks.measure import best_time, command_cost, print_table, python_cost, verdict

DEPTH, PEAK_K = 10.0, 0.2
TP = math.tau / math.sqrt(9.81 * PEAK_K * math.tanh(PEAK_K * DEPTH))
HS = 2 * 0.15 / PEAK_K
REPEAT = 10 * TP
TIMES, LEVELS, SAMPLES = 4096, 5, 12
SPECTRA = 100_000

LAZY_DRIFT = """
import sys
import dask.array, numpy as np, xarray as xr
import stokes_sym as ss
values = dask.array.random.default_rng(0).random((int(sys.argv[1]), 25, 24), chunks=(5000, -1, -1))
values *= 1e-3
bins = {"freq": 0.04 * 1.1 ** np.arange(25), "dir": np.arange(0.0, 360, 15)}
spectra = xr.DataArray(values, bins, ("site", "freq", "dir"))
z = np.linspace(0, -30, int(sys.argv[3]))
ss.spectral_drift(spectra, z=z, depth=30).to_netcdf(sys.argv[2])
"""


def papers_sea(**changes):
    return ss.Sea.jonswap(hs=HS, tp=TP, depth=DEPTH, **changes)


def off_any_grid(rows):
    """Stretch each wavevector by up to 3%, so that no two frequencies are alike."""
    rows = rows.copy()
    rows[:, 1:3] *= np.random.default_rng(0).uniform(0.97, 1.03, (len(rows), 1))
    return rows


def saved(rows, path, digits=17):
    np.savetxt(path, rows, f"%.{digits}g", ",", header="amplitude,kx,ky,phase", comments="")
    return path


def record(table, output):
    ranges = ("--z", f"-9:-1:{LEVELS}", "--t", f"0:{REPEAT!r}:{TIMES}")
    return ("sea", table, "--depth", DEPTH, *ranges, "-o", output)


def elevation_row():
    from linearwavetheory import inverse_intrinsic_dispersion_relation, settings
    from linearwavetheory.stokes_theory import _timeseries

    rows, t = papers_sea().components, np.linspace(0, REPEAT, 128)
    a, kx, ky, phase = rows.T
    k = np.hypot(kx, ky)
    frequency = np.sqrt(9.81 * k * np.tanh(k * DEPTH)) / math.tau
    waves = (a / 2 * np.exp(1j * phase), frequency, np.degrees(np.arctan2(ky, kx)))
    # By default it leaves out the mean set-down, so both mean levels are zero.
    physics = settings.physics_options(wave_type="gravity", grav=9.81)
    series = functools.partial(_timeseries.surface_time_series, physics_options=physics)
    # It does not hand these options on to its dispersion solver, so we do, with a tight tolerance.
    tight = settings.numerical_options(relative_tolerance=1e-14, maximum_number_of_iterations=50)
    solver = functools.partial(
        inverse_intrinsic_dispersion_relation, physics_options=physics, numerical_options=tight
    )
    with mock.patch.object(_timeseries, "inverse_intrinsic_dispersion_relation", solver):
        series(*(column[:2] for column in waves), DEPTH, t)  # compile it
        theirs, expected = best_time(lambda: series(*waves, DEPTH, t), 1)
    ours, eta = best_time(lambda: ss.Sea(rows, depth=DEPTH).elevation(t=t))
    error = np.abs(eta - expected).max()
    return (
        "128 times of elevation, set-up included, against linearwavetheory",
        f"{theirs / ours:,.0f}x ({ours:.3f} s against {theirs:.1f} s), within {error:.0e} m",
        "100x, equal values",
        verdict(theirs / ours >= 100 and error < 1e-7),
    )


def command_row(title, table, target):
    output = table.with_name("record.csv")
    ours = min(command_cost(*record(table, output)).seconds for _ in range(5 if target else 2))
    printed = np.loadtxt(output, delimiter=",", skiprows=1)
    wet = printed[np.isfinite(printed[:, 5])]
    plain = pairwise_sea.Sea(np.loadtxt(table, delimiter=",", skiprows=1), DEPTH)
    times, error = [], 0.0
    for row in np.random.default_rng(1).choice(wet, SAMPLES, replace=False):
        seconds, fields = best_time(lambda row=row: plain.s_coordinate(*row[:4]), 1)
        times.append(seconds)
        error = max(error, np.abs(row[5:8] - fields[1:4]).max())
    theirs = np.median(times) * len(printed)
    return (
        f"Whole `sea` command, {TIMES} times at {LEVELS} depths, against pairwise sums: {title}",
        f"{theirs / ours:,.0f}x ({ours:.2f} s against {theirs:,.0f} s), within {error:.0e} m/s",
        f"{target}x, 1e-7 m/s" if target else "1e-7 m/s",
        verdict(theirs / ours >= target and error < 1e-7),
    )


def size_rows(folder):
    # Rounded, the directions are not evenly spaced, so that every pair has to be visited.
    table = saved(papers_sea(frequencies=350).components, folder / "large.csv", 10)
    cost = command_cost(*record(table, folder / "record.csv"))
    yield (
        "The same command with ten times the components",
        f"{cost.megabytes:.0f} MB, {cost.seconds:.0f} s",
        "under 2000 MB",
        verdict(cost.megabytes < 2000),
    )
    table = saved(np.random.default_rng(0).random((20_001, 4)), folder / "too_large.csv")
    start = time.perf_counter()
    command = [sys.executable, "-m", "stokes_sym", "sea", table, "--depth", "10"]
    outcome = subprocess.run(command, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    refused = outcome.returncode == 2 and "limit" in outcome.stderr
    figure = f"{'refused' if refused else 'not refused'} in {seconds:.1f} s"
    yield "20,001 components", figure, "refused at once", verdict(refused and seconds < 2)


def drift_rows():
    import wavespectra  # noqa: F401  (it adds the accessor `spec`)
    import xarray as xr

    random = np.random.default_rng(0)
    bins = {"freq": 0.04 * 1.1 ** np.arange(25), "dir": np.arange(0.0, 360, 15)}
    spectra = xr.DataArray(1e-3 * random.random((SPECTRA, 25, 24)), bins, ("site", "freq", "dir"))
    depths = xr.DataArray(random.uniform(5, 500, SPECTRA), dims="site")
    for title, depth in (("deep water", None), ("each at its own depth", depths)):
        theirs, _ = best_time(
            lambda depth=depth: (spectra.spec.uss_x(depth), spectra.spec.uss_y(depth))
        )
        ours, _ = best_time(lambda depth=depth: ss.spectral_drift(spectra, depth=depth))
        yield (
            f"Surface drift of {SPECTRA:,} spectra, {title}, against uss_x plus uss_y",
            f"{theirs / ours:.1f}x ({ours:.3f} s against {theirs:.2f} s)",
            "5x",
            verdict(theirs / ours >= 5),
        )


def dask_rows(folder):
    def peak(spectra, heights):
        output = folder / "drift.nc"
        return python_cost("-c", LAZY_DRIFT, str(spectra), output, str(heights)).megabytes

    for title, few, many in (
        (f"{20 * SPECTRA:,} spectra (9.6 GB) against {SPECTRA:,}", (SPECTRA, 1), (20 * SPECTRA, 1)),
        (f"{SPECTRA:,} spectra at 1,000 heights against 100", (SPECTRA, 100), (SPECTRA, 1000)),
    ):
        small, large = peak(*few), peak(*many)
        yield (
            f"Peak memory with Dask, {title}",
            f"{large / small:.2f}x ({large:.0f} MB against {small:.0f} MB)",
            "no growth (under 1.2x)",
            verdict(large / small < 1.2),
        )


def main():
    warnings.simplefilter("ignore", ss.ValidityWarning)
    rows = papers_sea().components
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table = [
            elevation_row(),
            command_row("the paper's sea", saved(rows, folder / "a.csv"), 5000),
            command_row("the same, saved to 6 digits", saved(rows, folder / "b.csv", 6), 0),
            command_row("off any grid", saved(off_any_grid(rows), folder / "c.csv"), 0),
            *size_rows(folder),
            *drift_rows(),
            *dask_rows(folder),
        ]
    print_table(("Work", "Figure", "Target", "Verdict"), table)


if __name__ == "__main__":
    main()
