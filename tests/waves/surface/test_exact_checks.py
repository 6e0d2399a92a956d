"""The solution in its untruncated equations, and against waves that are known otherwise."""

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

R = sp.Rational
OBLIQUE = {"kx1": 1, "kx2": R(1, 2), "ky2": R(6, 5), "phase2": R(2, 5)}
OPPOSED = {"kx1": 1, "kx2": -1, "phase1": R(1, 3)}
SYSTEMS = {
    "oblique, with tension": ({"waves": 2, "depth": 1.4, "tension": 1.3}, OBLIQUE, 3),
    "opposed, on a shear": ({"waves": 2, "depth": 2, "shear": 0.3}, OPPOSED, 4),
    "standing, under a lid": (
        {"waves": 2, "depth": 1.5, "upper_density": 0.4, "upper_depth": 0.8},
        OPPOSED,
        3,
    ),
    "a sheared interface, with tension": (
        {"tension": 0.1, "shear": -0.2, "upper_density": 0.5, "upper_depth": 1},
        {"kx1": -1},
        5,
    ),
}


def residuals(options, waves, order, a):
    """Return the kinematic conditions and the jump in pressure, by differences at 60 digits.

    Euler's equation, at a point inside each layer, vouches for the pressure.
    """
    flow, step = ss.surface_waves(**options), R(1, 10**15)
    values = waves | {f"a{i + 1}": a / (i + 1) for i in range(options.get("waves", 1))}
    point = {"x": R(7, 10), "y": R(1, 5), "t": R(9, 10)}

    def at(name, **moved):
        found = ss.evaluate(flow, name, order, digits=60, g=1, rho=1, **values, **point | moved)
        return sp.Matrix([sp.Float(v, 60) for v in np.ravel(found)])

    def slope(name, axis, **moved):
        here = (point | moved)[axis]
        up, down = (at(name, **moved | {axis: here + s}) for s in (step, -step))
        return (up - down) / (2 * step)

    def second(first, axis):
        up, down = (slope("elevation", first, **{axis: point[axis] + s}) for s in (step, -step))
        return (up - down)[0] / (2 * step)

    eta, (p, q, rise) = R(at("elevation")[0]), (slope("elevation", axis)[0] for axis in "xyt")
    bending = (1 + q**2) * second(*"xx") - 2 * p * q * second(*"xy") + (1 + p**2) * second(*"yy")
    jump = R(str(options.get("tension", 0))) * bending / (1 + p**2 + q**2) ** R(3, 2)
    layers = [("", 1, 1)]
    if "upper_density" in options:
        layers.append(("_upper", -1, R(str(options["upper_density"]))))
    found = []
    for suffix, sign, density in layers:
        velocity, pressure, z = f"velocity{suffix}", f"pressure{suffix}", -sign * R(1, 4)
        u, v, w = at(velocity, z=eta)
        jump += sign * at(pressure, z=eta)[0]
        carried = zip("xyzt", [*at(velocity, z=z), 1], strict=True)
        change = sum((slope(velocity, axis, z=z) * c for axis, c in carried), sp.Matrix([0, 0, 1]))
        force = sp.Matrix([slope(pressure, axis, z=z) for axis in "xyz"]) / density
        found += [rise + u * p + v * q - w, (change + force).norm()]
    return np.abs(np.array([*found, jump], dtype=float))


@pytest.mark.slow
@pytest.mark.parametrize("name", SYSTEMS)
def test_residuals_fall_as_the_next_power(name):
    options, waves, order = SYSTEMS[name]
    large, small = (residuals(options, waves, order, R(1, n)) for n in (1000, 2000))
    assert np.log2(large / small) == pytest.approx(order + 1, abs=0.05)


def test_pure_capillary_waves_are_crappers():
    """With k = T = 1 the surface is x + iη = α + 4iw/(1 − w) + constant, for w = A exp(−iα)."""
    A, alpha = 0.02, np.linspace(0, 2 * np.pi, 64, endpoint=False)
    w = A * np.exp(-1j * alpha)
    surface, dx = alpha + 4j * w / (1 - w), (1 + 4 * w / (1 - w) ** 2).real
    x, eta = surface.real, surface.imag - np.mean(surface.imag * dx)
    wave = {"a1": 2 * np.mean(eta * np.cos(x) * dx), "kx1": 1, "g": 0}
    flow = ss.surface_waves(tension=1)
    assert ss.evaluate(flow, "elevation", 14, x=x, **wave) == pytest.approx(eta, abs=1e-14)
    speed = ss.evaluate(flow, "omega1", 14, **wave)
    assert speed**2 == pytest.approx((1 - A**2) / (1 + A**2), rel=1e-14)


@pytest.mark.slow
@pytest.mark.parametrize("depth", ["inf", 9])
def test_one_wave_is_the_stokes_wave_of_the_same_height(depth):
    waves, order = ss.surface_waves(depth=depth), 6
    wave = {"a1": 0.02, "kx1": 0.13}
    crest, trough = ss.evaluate(waves, "elevation", order, x=[0, np.pi / 0.13], **wave)
    stokes, same = ss.stokes_wave(depth), {"height": crest - trough, "k": 0.13}
    omega = ss.evaluate(stokes, "frequency", order, **same)
    assert ss.evaluate(waves, "omega1", order, **wave) == pytest.approx(omega, rel=1e-13)
    on_levels = ss.in_s_coordinates(waves), ss.in_s_coordinates(stokes)
    fields = ("elevation", "potential", "velocity", "pressure", "stokes_drift", "transport")
    averages = ("transport_velocity", "energy", "energy_flux", "radiation_stress_xx")
    for (ours, theirs), mean, names in (
        ((waves, stokes), "solenoidal", fields),
        ((waves, stokes), "classical", ("displacement", "pressure_lagrangian_mean")),
        (on_levels, "classical", ("pressure", *averages)),
    ):
        for name in names:
            at = {"order": order, "mean": mean, "x": 3, "z": -2, "t": 1.5}
            expected = ss.evaluate(theirs, name, **same, **at)
            assert ss.evaluate(ours, name, **wave, **at) == pytest.approx(expected, rel=1e-10), name
