import functools

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero
from stokes_sym.waves.s_coordinates.unit_means import unit_means

G, RHO = 9.81, 1025.0


@functools.cache
def stokes(depth, current="zero-eulerian"):
    return ss.in_s_coordinates(ss.stokes_wave(depth, current))


@functools.cache
def pair():
    return ss.in_s_coordinates(ss.wave_pair("h"))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("mean_velocity", [0.04321816362921398, 0.009581670909223895, 0]),
        ("transport_velocity", [0.09996513744885575, 0.05105024985589467, 0.03677511890131148]),
        ("stokes_drift", [0.1177289425997104, 0.04828702874585537, 0.03129261534128246]),
        ("volume_flux", [0.5674697381964178] * 3),
    ],
)
def test_reference_profiles_by_three_doors(name, values):
    z, omega = np.array([0, -5, -10]), 0.8643632725842795
    expected = pytest.approx(values, rel=1e-12, abs=1e-15)
    assert ss.evaluate(stokes(10), name, a=1, k=0.1, omega=omega, z=z)[0] == expected
    assert ss.evaluate(pair(), name, a1=1, kx1=0.1, a2=0, kx2=0.3, h=10, s=z / 10)[0] == expected
    unit = ss.kernel(getattr(unit_means(False), name))
    at = {"k": 0.1, "omega": omega, "h": 10, "z": z}
    assert unit(**{name: at[name] for name in unit.arguments}) / 2 + 0 * z == expected


def test_deep_unit_means_are_the_limit_of_the_others():
    at = {"k": 0.3, "omega": 1.7, "h": 1e9, "z": -2.0}
    for deep, finite in zip(unit_means(True), unit_means(False), strict=True):
        both = ss.kernel(sp.Matrix([deep, finite, 0]))
        found = both(**{name: at[name] for name in both.arguments})
        assert found[0] == pytest.approx(found[1], rel=1e-8, abs=1e-12)


def test_energy_its_flux_and_the_stress_of_two_waves_are_the_textbook_ones():
    waves, h = {"a1": 0.5, "kx1": 0.11, "ky1": 0.02, "a2": 0.3, "kx2": 0.17, "ky2": -0.09}, 12
    energy, flux, stress = 0, np.zeros(2), np.zeros((2, 2))
    for j in (1, 2):
        vector = np.array([waves[f"kx{j}"], waves[f"ky{j}"]])
        k, E = np.hypot(*vector), RHO * G * waves[f"a{j}"] ** 2 / 2
        n, c = 0.5 + k * h / np.sinh(2 * k * h), np.sqrt(G * np.tanh(k * h) / k)
        energy, flux = energy + E, flux + E * n * c * vector / k
        stress += E * (n * np.outer(vector, vector) / k**2 + (n - 0.5) * np.eye(2))
    values = functools.partial(ss.evaluate, pair(), h=h, **waves)
    assert values("energy") == pytest.approx(energy)
    assert values("energy_flux") == pytest.approx([*flux, 0])
    found = [values(f"radiation_stress_{ij}") for ij in ("xx", "xy", "yy")]
    assert found == pytest.approx([stress[0, 0], stress[0, 1], stress[1, 1]])


@pytest.mark.parametrize(("depth", "order"), [("h", 4), ("inf", 8)])
def test_the_lie_series_and_the_levels_carry_the_same_volume(depth, order):
    lie, levels = (ss.derive(stokes(depth), name, order) for name in ("transport", "volume_flux"))
    for n in range(2, order + 1, 2):
        assert levels[n][0] != 0
        assert is_zero(lie[n][0] - levels[n][0])


def test_a_closed_tank_has_no_volume_flux():
    flow = stokes("h", "zero-transport")
    assert ss.derive(flow, "volume_flux", 4).total.is_zero_matrix
    assert not ss.derive(flow, "transport_velocity", 4).total.is_zero_matrix


def test_sixth_order_integrals_match_quadrature_of_fentons_wave():
    raschii = pytest.importorskip("raschii")
    h, fenton = 30, raschii.FentonWave(height=4, depth=30, length=100, N=22)
    nodes, weights = np.polynomial.legendre.leggauss(24)
    x = np.linspace(0, 100, 48, endpoint=False)
    top = fenton.surface_elevation(x)[:, None]
    z, dz = top * (1 + nodes) / 2, top * weights / 2
    velocity = fenton.velocity(np.repeat(x, 24), z.ravel(), all_points_wet=True)
    u, w = velocity.T.reshape(2, *z.shape)
    crest = fenton.velocity([0.0], [top[0, 0]], all_points_wet=True)[0, 0]
    kinetic = (u**2 + w**2) / 2
    head = fenton.c * (u - crest) + crest**2 / 2 + G * (top[0, 0] - h)  # p = 0 on the crest
    p = head - kinetic - G * (z - h)

    def column(f):
        return RHO * (f * dz).sum(axis=1).mean()

    expected = {
        "volume_flux": column(u) / RHO,
        "energy": column(kinetic) + RHO * G * ((top - h) ** 2).mean() / 2,
        "energy_flux": column(head * u),
        "radiation_stress_xx": column(u**2 + p) - RHO * G * h**2 / 2,
        "radiation_stress_yy": column(p) - RHO * G * h**2 / 2,
    }
    for name, value in expected.items():
        found = ss.evaluate(stokes(h), name, 6, height=4, wavelength=100).flat[0]
        assert found == pytest.approx(value, rel=5e-5), name


def test_a_narrow_pair_returns_the_volume_that_the_waves_carry():
    """Under a long group, h u + Q = c_g η for the parts that go like cos(θ₁ − θ₂)."""
    k, h, step = 0.1, 12, 1e-6
    values = functools.partial(ss.evaluate, pair(), kx1=k + step, kx2=k - step, h=h)
    u, eta = -2 * step * values("H_difference"), values("C_difference")
    omega = np.sqrt(G * k * np.tanh(k * h))
    cg = omega / k * (0.5 + k * h / np.sinh(2 * k * h))
    for route in ("volume_flux", "transport"):  # the envelope squared holds 2 a₁a₂ cos(θ₁ − θ₂)
        Q = 2 * ss.evaluate(stokes("h"), route, a=0.01, k=k, omega=omega, h=h)[0] / 0.01**2
        assert h * u + Q == pytest.approx(cg * eta, rel=1e-6)


@pytest.mark.parametrize("depth", [12, 40, 400])
def test_the_pairs_of_a_narrow_spectrum_sum_to_the_complete_return_flow(depth):
    k, x, z = 0.1, np.array([0, 0.7, 2]), -3.0

    def errors(length):
        group = ss.WaveGroup(wavelength=2 * np.pi / k, amplitude=0.1, length=length, depth=depth)
        offset, step = np.linspace(-6, 6, 241, retstep=True)
        # Staggered grids sample the double integral off its diagonal, where it is 0/0.
        first, second = offset[:, None, None], offset[None, :, None] + step / 2
        weight = 0.1**2 * step**2 * np.exp(-(first**2 + second**2) / 2) / (4 * np.pi)
        at = {"kx1": k + first / length, "kx2": k + second / length, "h": depth}
        Hi, C = (ss.evaluate(pair(), name, **at) for name in ("H_difference", "C_difference"))
        K, wave = (first - second) / length, weight * np.cos((first - second) * x)
        u = (-wave * Hi * K * np.cosh(K * (z + depth)) / np.cosh(K * depth)).sum(axis=(0, 1))
        found = (u, (wave * C).sum(axis=(0, 1)))
        expected = (group.return_flow(x * length, 0, z)[0], group.set_down(x * length, 0))
        return np.array(
            [abs(f - e).max() / abs(e).max() for f, e in zip(found, expected, strict=True)]
        )

    broad, narrow = errors(400), errors(1600)
    assert max(narrow) < 2e-3
    assert max(narrow / broad) < 1 / 4
