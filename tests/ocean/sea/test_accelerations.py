"""Accelerations, against differences of the velocity and against Euler's equation."""

import math

import numpy as np
import pytest

import stokes_sym as ss
from stokes_sym.ocean.sea import sums
from stokes_sym.ocean.sea.terms import BOUND_FLOW
from stokes_sym.ocean.sea.theories import THEORIES
from stokes_sym.ocean.sea.vertical import Profiles

THREE = np.array([[0.5, 0.11, 0.02, 0.3], [0.3, 0.17, -0.09, 1.1], [0.15, -0.05, 0.28, -2.0]])
STEP = 1e-4


def differences(sea, at, theory):
    """Return the derivatives of (u, v, w, p) by x, y, z and t."""

    def fields(name, step):
        return np.array(sea.kinematics(**at | {name: at[name] + step}, theory=theory)[1:])

    return [(fields(name, STEP) - fields(name, -STEP)) / (2 * STEP) for name in "xyzt"]


@pytest.mark.parametrize("depth", [12, math.inf])
@pytest.mark.parametrize("theory", THEORIES)
def test_they_are_the_derivatives_of_the_velocity(theory, depth):
    sea, t = ss.Sea(THREE, depth=depth), np.linspace(0, 20, 9)
    eta = sea.kinematics(x=1.3, y=2.1, t=t, theory=theory).eta
    at = {"x": 1.3, "y": 2.1, "z": eta - np.array([[0.002], [0.3], [6], [-1]]), "t": t}
    *gradient, local = (d[:3] for d in differences(sea, at, theory))
    velocity = sea.kinematics(**at, theory=theory)[1:4]
    particle = local + sum(u * d for u, d in zip(velocity, gradient, strict=True))
    assert np.isnan(local[:, 3]).all() and np.isfinite(local[:, :3]).all()
    np.testing.assert_allclose(sea.local_acceleration(**at, theory=theory), local, atol=1e-8)
    np.testing.assert_allclose(sea.particle_acceleration(**at, theory=theory), particle, atol=1e-8)


@pytest.mark.parametrize("theory", THEORIES[:3])
def test_the_pressure_drives_the_particle_through_second_order(theory):
    def residual(scale):
        sea, at = ss.Sea(THREE * [scale, 1, 1, 1], depth=12), {"x": 1, "y": 2, "z": -2, "t": 0.4}
        force = -np.array([d[3] for d in differences(sea, at, theory)[:3]]) / 1025 - [0, 0, 9.81]
        return np.linalg.norm(sea.particle_acceleration(**at, theory=theory) - force)

    assert residual(0.2) / residual(0.1) == pytest.approx(8, rel=0.1)


def test_a_long_record_of_a_directional_sea_agrees_with_single_points():
    sea = ss.Sea.jonswap(hs=1, tp=9, depth=30, frequencies=8, directions=16, cutoff=0.25)
    t = np.linspace(0, 300, 900)
    series = Profiles(sea._waves, BOUND_FLOW.profiles, 2 * sea._waves.k.max(), np.array([-3.0, -1]))
    places = np.stack([0 * t, 0 * t, t])
    assert sums.best_route(sea._waves, BOUND_FLOW.derivative("t"), series, places).fan
    record = sea.particle_acceleration(z=-2, t=t)
    np.testing.assert_allclose(record[:, 77], sea.particle_acceleration(z=-2, t=t[77]), atol=1e-12)


def test_the_command_adds_columns(run, tmp_path):
    (path := tmp_path / "waves.csv").write_text("Height (cm),period,direction,phase\n100,8,250,1\n")
    asked = "--quantity particle_acceleration --quantity velocity --quantity local_acceleration"
    header, row = run("sea", path, "--depth", 20, "--z", -5, *asked.split()).out.splitlines()
    values = dict(zip(header.split(","), map(float, row.split(",")), strict=True))
    sea = ss.Sea({"amplitude": 0.5, "period": 8, "direction": 250, "phase": 1}, depth=20)
    for name in ("local_acceleration", "particle_acceleration"):
        assert [values[f"{name}_{a}"] for a in "xyz"] == pytest.approx(getattr(sea, name)(z=-5))
    assert "local_acceleration" in run("sea", path, "--depth", 20, "--quantity", "acceleration").err


def test_a_height_beside_an_amplitude_is_not_used_in_a_table(tmp_path):
    (path := tmp_path / "waves.csv").write_text("amplitude,kx,ky,phase,height\n0.5,0.1,0,0,tall\n")
    assert ss.Sea.read(path).components.tolist() == [[0.5, 0.1, 0, 0]]
    with pytest.raises(ss.InputError, match="only one"):
        ss.Sea({"amplitude": 1, "height": 2, "kx": 0.1, "ky": 0, "phase": 0})
