"""Dask-backed spectra stay lazy, and run on a cluster."""

import os
import socket

import dask
import distributed
import pytest
import xarray as xr
from sample_spectra import hindcast

import stokes_sym as ss

OPTIONS = {"z": [-5, 0], "quantities": ["stokes_drift", "transport"], "tail": True}


def test_nothing_is_computed_until_it_is_asked_for():
    def refuse(*_, **__):
        raise AssertionError("something was computed")

    with dask.config.set(scheduler=refuse):
        lazy = ss.spectral_drift(hindcast().chunk(time=1), **OPTIONS)
    assert all(variable.chunksizes["time"] == (1, 1, 1, 1) for variable in lazy.values())
    xr.testing.assert_allclose(lazy.compute(), ss.spectral_drift(hindcast(), **OPTIONS))


@pytest.mark.slow
def test_a_cluster_of_two_processes(run, tmp_path):
    data, expected = hindcast(16), ss.spectral_drift(hindcast(16), **OPTIONS)
    data.to_netcdf(tmp_path / "in.nc")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",  # of the plain HTTP server, which always starts
        "worker_dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False},
    }
    sizes = {"n_workers": 2, "threads_per_worker": 1, "local_directory": tmp_path}
    with distributed.LocalCluster(processes=True, **loopback, **sizes) as cluster:
        with distributed.Client(cluster) as client:
            assert len(set(client.run(os.getpid).values()) - {os.getpid()}) == 2
            xr.testing.assert_allclose(ss.spectral_drift(data.chunk(time=1), **OPTIONS), expected)
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
            assert all(done.values())
            with pytest.warns(ss.ValidityWarning, match=r"site \d .* physically impossible"):
                ss.spectral_drift(data.efth[:1].chunk() * 100).compute()
                client.run_on_scheduler(lambda: None)  # so that the warning has arrived
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
        options = ("--z", "-5:0:2", "--tail", "--scheduler", cluster.scheduler_address)
        assert run("drift", tmp_path / "in.nc", *options, "-o", tmp_path / "out.nc").status == 0
        with distributed.Client(cluster) as client:
            after = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(after.values()) > sum(done.values())
    written = xr.load_dataset(tmp_path / "out.nc")
    xr.testing.assert_allclose(
        written.stokes_drift_x.transpose("time", "site", "z"), expected.stokes_drift_x
    )


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_scheduler_that_does_not_answer(run, monkeypatch):
    monkeypatch.setattr("stokes_sym.cli.drift._CONNECT_SECONDS", 0.3)
    with socket.socket() as held:  # ours, and not listening
        held.bind(("127.0.0.1", 0))
        outcome = run("drift", "in.nc", "--scheduler", f"tcp://127.0.0.1:{held.getsockname()[1]}")
    assert outcome.status == 2 and "cannot reach a Dask scheduler" in outcome.err
