"""Particles followed numerically in another library's stream-function wave."""

import math

import numpy as np
import pytest
import raschii
from scipy.integrate import solve_ivp

import stokes_sym as ss

LENGTH, DEPTH = 2 * math.pi, 1.5


def tracked(amplitude):
    """Return the wave's frequency, and one particle's drift and its mean heights over x and t."""
    wave = raschii.FentonWave(2 * amplitude, DEPTH, LENGTH, N=20, relax=1)

    # In the frame of the wave the flow is steady, so x can serve as the clock.
    def slopes(x, state):
        z = state[0]
        u, w = np.ravel(wave.velocity(x, z + DEPTH, 0, all_points_wet=True))
        dt = 1 / (u - wave.c)
        return w * dt, dt, z * dt, -z / LENGTH

    path = solve_ivp(slopes, (0, -LENGTH), [-0.4, 0, 0, 0], "DOP853", rtol=1e-13, atol=1e-14)
    _, time, z_dt, z_over_x = path.y[:, -1]
    return wave.c, wave.c - LENGTH / time, {"solenoidal": z_over_x, "classical": z_dt / time}


@pytest.fixture(scope="module")
def particles():
    return {amplitude: tracked(amplitude) for amplitude in (0.08, 0.04)}


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize("order", [2, 4, 6])
def test_the_error_falls_at_the_next_power_of_steepness(particles, order, kind):
    drift = ss.kernel(ss.derive(ss.stokes_wave(DEPTH), order=order, mean=kind))
    errors = [
        abs(drift(a=a, k=1, omega=c, z=heights[kind])[0] - measured)
        for a, (c, measured, heights) in particles.items()
    ]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order + 2, abs=0.2)
