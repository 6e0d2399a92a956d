"""The accelerations, against differences of the velocity and against Euler's equation."""

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

x, y, z, t = sp.symbols("x y z t", real=True)
NAMES = ("local_acceleration", "particle_acceleration")


@pytest.mark.slow
def test_a_flow_on_a_shear():
    flow = ss.Flow({0: [z, 0, 0]}, streamfunction={1: sp.exp(z) * sp.cos(x - 2 * t)})
    u = ss.derive(flow, "velocity", 2).total
    local, particle = (ss.derive(flow, name, 2).total for name in NAMES)
    assert sp.simplify(local - u.diff(t)).is_zero_matrix
    assert sp.simplify(particle - local - u.jacobian([x, y, z]) * u).is_zero_matrix


def test_the_stokes_wave_obeys_eulers_equation():
    flow = ss.stokes_wave()
    pressure = ss.derive(flow, "pressure", 4)
    acceleration, names = ss.derive(flow, "particle_acceleration", 4), pressure.symbols
    for n in range(1, 5):
        force = -sp.Matrix([pressure[n]]).jacobian([names["x"], y, names["z"]]).T / names["rho"]
        assert sp.simplify(acceleration[n] - force).is_zero_matrix


@pytest.mark.parametrize(
    "position", [["X + c*t", "Y", "Z"], ["X*cos(t) - Y*sin(t)", "X*sin(t) + Y*cos(t)", "Z"]]
)
@pytest.mark.filterwarnings("ignore:.*taken as zero")
def test_a_moving_chart_has_the_same_vectors(position):
    flow = ss.Flow(potential={1: "exp(z)*sin(x - 2*t)"})
    moved = flow.in_chart(ss.Chart(["X", "Y", "Z"], position))
    speed = {"c": 0.7} if "c*t" in position[0] else {}
    for name in NAMES:
        there = ss.evaluate(moved, name, X=0.3, Y=0.2, Z=-0.1, t=0, **speed)
        np.testing.assert_allclose(there, ss.evaluate(flow, name, x=0.3, z=-0.1, t=0), atol=1e-14)


@pytest.mark.filterwarnings("ignore:.*taken as zero")
def test_a_swirl_is_pulled_to_its_axis():
    chart = ss.Chart(["r", "phi", "z"], ["r*cos(phi)", "r*sin(phi)", "z"])
    flow = ss.Flow({1: [0, "r^2*cos(t)", 0]}, chart=chart)
    value = ss.evaluate(flow, "particle_acceleration", r=2, t=1)
    np.testing.assert_allclose(value, [-8 * np.cos(1) ** 2, -4 * np.sin(1), 0])


@pytest.mark.parametrize(
    ("flow", "wave"),
    [
        (lambda: ss.stokes_wave(10), {"height": 5, "period": 10, "U": 1, "tolerance": 1e-8}),
        pytest.param(
            lambda: ss.surface_waves(2, depth=10),
            {"a1": 0.02, "a2": 0.01, "kx1": 0.1, "kx2": 0.1, "ky2": 0.2, "order": 4},
            marks=pytest.mark.slow,
        ),
        pytest.param(
            lambda: ss.in_s_coordinates(ss.stokes_wave()),
            {"a": 0.1, "k": 0.1, "order": 5},
            marks=pytest.mark.slow,
        ),
        pytest.param(
            ss.gerstner_wave, {"k": 0.1, "r0": -50, "c0": -1, "order": 4}, marks=pytest.mark.slow
        ),
    ],
)
def test_differences_of_the_velocity(flow, wave):
    flow, step = flow(), 1e-4
    point = np.array([3, 1, -52 if "r0" in wave else -2, 0.7])
    near = point[:, None, None] + step * np.eye(4)[..., None] * [-1, 1]
    u = ss.evaluate(flow, "velocity", **wave, **dict(zip("xyzt", near, strict=True)))
    slopes = (u[..., 1] - u[..., 0]) / (2 * step)
    rights = slopes[:, 3], slopes[:, 3] + slopes[:, :3] @ u.mean(axis=(1, 2))
    for name, right in zip(NAMES, rights, strict=True):
        ours = ss.evaluate(flow, name, **wave, **dict(zip("xyzt", point, strict=True)))
        np.testing.assert_allclose(ours, right, atol=1e-6 * np.abs(right).max())
