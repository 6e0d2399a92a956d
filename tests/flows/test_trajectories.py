"""Particle paths, against an integration of the velocity."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from stream_function import Reference

import stokes_sym as ss


def integrated(velocity, start, times):
    options = {"method": "DOP853", "t_eval": times, "rtol": 1e-10, "atol": 1e-12}
    return solve_ivp(velocity, (0, times[-1]), start, **options).y


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
def test_a_steep_wave_on_a_current(mean):
    reference, t, U = Reference(5, 10, 100), np.linspace(0, 21, 8), -0.5
    wave = {"height": 5, "wavelength": 100, "U": U, "tolerance": 1e-6, "mean": mean}
    path = ss.evaluate(ss.stokes_wave(10), "particle_path", x=13, z=-0.2, t=t, **wave)

    def velocity(t, at):
        u, w = reference.velocity(at[0] - (reference.c + U) * t, at[1]).ravel()
        return u + U, w

    np.testing.assert_allclose(path[::2], integrated(velocity, path[::2, 0], t), atol=1e-5)


@pytest.mark.slow
def test_a_mean_flow_that_turns():
    flow = ss.Flow(streamfunction={1: "a*exp(z)*cos(x - t)", 2: "b*(x^2 + z^2)/2"})
    a, b, t = 1e-3, 1e-2, np.linspace(0, 40, 5)
    path = ss.evaluate(flow, "particle_path", a=a, b=b, x=1, z=-1, t=t)

    def velocity(t, at):
        x, z = at
        return a * np.exp(z) * np.cos(x - t) + b * z, a * np.exp(z) * np.sin(x - t) - b * x

    np.testing.assert_allclose(path[::2], integrated(velocity, path[::2, 0], t), atol=1e-4)


@pytest.mark.slow
def test_the_command_writes_paths_and_draws_them(run, tmp_path):
    pytest.importorskip("matplotlib")
    command = "eval stokes --quantity particle_path --set a=1 --set period=8 --set z=[1,-1]".split()
    result = run(*command, "--set", "t=0:16:5", "--plot", tmp_path / "paths.svg")
    header, dry, *rows = result.out.splitlines()
    assert header == "a,period,z,t,particle_path_x,particle_path_y,particle_path_z"
    assert dry.endswith("nan,nan,nan") and float(rows[-1].split(",")[4]) > 0.5
    assert "z = -1 m" in (tmp_path / "paths.svg").read_text()
    assert "range of times" in run(*command, "--set", "t=1", "--plot", tmp_path / "no.png").err
