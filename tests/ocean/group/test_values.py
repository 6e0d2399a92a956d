"""The group's numbers against reference values, other quadratures, and the laws of the flow."""

import math

import numpy as np
import pytest
from scipy import integrate

import stokes_sym as ss
from stokes_sym.ocean.group import quadrature

G = 9.81
DEEP = {"period": 7, "amplitude": 1, "length": 100}
FINITE = {"period": 8, "amplitude": 1.2, "length": 150, "depth": 35}
LID = {"theory": "rigid-lid"}


@pytest.mark.parametrize(
    ("options", "method", "point", "value"),
    [
        (DEEP | LID, "return_flow", (40, 0, -15), -0.00291977170997),
        (FINITE | LID, "return_flow", (60, 0, -10), -0.0143361545642),
        (FINITE, "return_flow", (60, 0, -10), -0.016568300915),
        (DEEP | LID | {"width": 62.5}, "return_flow", (40, 25, -15), -0.00153201530285),
        (FINITE | {"width": 100}, "return_flow", (60, 30, -10), -0.00558637772485),
        (FINITE, "set_down", (60,), -0.0124274262202),
        (DEEP | LID | {"window": 6}, "return_displacement", (0, -15), -0.0156589754945),
        (
            DEEP | LID | {"window": 6, "width": 62.5},
            "return_displacement",
            (25, -15),
            -1.47102410289e-3,
        ),
        (
            FINITE | LID | {"window": 6, "width": 100},
            "return_displacement",
            (30, -10),
            -0.0417486217159,
        ),
        (FINITE | LID, "return_displacement", (0, -10), -0.661520498848),
        (FINITE, "return_displacement", (0, -10), -0.761654620333),
        (FINITE | {"window": 12}, "return_displacement", (0, -10), -0.761654620333),
        (DEEP, "return_displacement", (0, -15), 0),
        (FINITE, "stokes_displacement", (0, -10), 0.814631508237),
        (FINITE | LID, "transition_depth", (), -11.6256388955),
    ],
)
def test_reference_values(options, method, point, value):
    found = getattr(ss.WaveGroup(**options), method)(*point)
    assert np.ravel(found)[0] == pytest.approx(value, rel=1e-10, abs=0)


def strength(group):
    """Return (1 + δ_FD) Q0, as the paper has it."""
    kd = min(group.k * group.depth, 300)
    share = (kd / math.cosh(kd) ** 2 + math.tanh(kd)) / (2 * math.sinh(2 * kd))
    return (1 + share) * group.omega * group.amplitude**2 / (2 * math.tanh(kd))


def by_heat_kernel(group, x, y, z):
    """Return φ, u and v under a rigid lid. Nothing here oscillates."""
    x, y, z, d = x / group.length, y / group.width, z / group.length, group.depth / group.length
    tau, n = np.exp(np.arange(-75, 80, 0.1)), np.arange(1, 7)[:, None]
    images = np.array([0]) if d == math.inf else 2 * d * np.arange(-6, 7)
    theta = np.exp(-((z + images[:, None]) ** 2) / (4 * tau)).sum(0) / np.sqrt(np.pi * tau)
    if d < math.inf:
        modes = np.cos(n * np.pi * z / d) * np.exp(-((n * np.pi / d) ** 2) * tau)
        theta = np.where(tau < d**2 / 3, theta, (1 + 2 * modes.sum(0)) / d)
    p, q = 1 + 4 * tau, 1 + 4 * (group.length / group.width) ** 2 * tau
    terms = (
        -strength(group) * 0.2 * tau * theta * np.exp(-(x**2) / p - y**2 / q) / np.sqrt(p**3 * q)
    )
    factors = x, (1 - 2 * x**2 / p) / group.length, -2 * x * y / q / group.width
    return [np.sum(terms * factor) for factor in factors]


@pytest.mark.parametrize("seed", range(16))
def test_any_depth_spreading_and_place_against_the_heat_kernel(seed):
    draw = np.random.default_rng(seed).uniform
    length, window = 10 ** draw(1, 3), 10 ** draw(-0.5, 2)
    depth = math.inf if seed % 4 == 0 else 10 ** draw(-0.3, 4)
    width = math.inf if seed % 3 == 0 else max(length * 10 ** draw(-1.5, 2), 2)
    sizes = {"length": length, "width": width, "depth": depth, "window": window}
    group = ss.WaveGroup(wavelength=2 * math.pi, amplitude=0.01, **sizes, **LID)
    x, y = draw(-4, 4) * length, draw(-4, 4) * min(width, 9 * length)
    z = -draw() * min(depth, 3 * length)
    _, u, v = by_heat_kernel(group, x, y, z)
    assert group.return_flow(x, y, z)[:2] == pytest.approx([u, v], rel=1e-9, abs=1e-19)
    passed = 2 * by_heat_kernel(group, window * length, y, z)[0] / group.group_velocity
    assert group.return_displacement(y, z) == pytest.approx(passed, rel=1e-9, abs=0)


@pytest.mark.parametrize(("depth", "width"), [(12, 60), (90, 900), (math.inf, 150)])
def test_the_complete_theory_against_polar_quadrature(depth, width):
    group = ss.WaveGroup(period=9, amplitude=0.5, length=200, width=width, depth=depth)
    x, y, z, angle = 130, 45, -6, (np.arange(4000) + 0.5) * np.pi / 2000

    def ring(radius):
        kx, ky = radius * np.cos(angle) / 200, radius * np.sin(angle) / width
        K = np.hypot(kx, ky)
        profile = (np.exp(K * z) + np.exp(-K * (z + 2 * depth))) / (1 + np.exp(-2 * K * depth))
        gain = profile / (K * np.tanh(K * depth) - group.group_velocity**2 / G * kx**2)
        return radius * np.exp(-(radius**2) / 4) * np.mean(kx**2 * gain * np.cos(kx * x + ky * y))

    u = -strength(group) / 2 * integrate.quad(ring, 0, 12, epsabs=0, epsrel=1e-11)[0]
    assert group.return_flow(x, y, z)[0] == pytest.approx(u, rel=1e-9)


def by_pairs(k, depth, a, length):
    """Return u and η at the centre, from the exact difference interaction of each pair of waves."""
    rules = [np.polynomial.hermite_e.hermegauss(n) for n in (60, 61)]
    (p, wp), (q, wq) = ((k + s / length, a * w / math.sqrt(2 * math.pi)) for s, w in rules)
    p, wp = p[:, None], wp[:, None]
    op, oq = (np.sqrt(G * s * np.tanh(s * depth)) for s in (p, q))
    up, uq, K, O = G * p / op, G * q / oq, p - q, op - oq
    flux, head = (up + uq) / 4, (up * uq + op * oq - op**2 - oq**2) / 4
    phi = -(K * flux + O * head / G) / (K * np.tanh(K * depth) - O**2 / G)
    return np.sum(wp * wq * phi * K), np.sum(wp * wq * (O * phi - head) / G)


@pytest.mark.parametrize("depth", [0.7, 2, 6])
def test_only_the_complete_theory_is_the_limit_of_the_exact_interactions(depth):
    errors = {}
    for theory in ("complete", "rigid-lid"):
        for length in (50, 100):
            sizes = {"amplitude": 0.01, "length": length, "depth": depth}
            group = ss.WaveGroup(wavelength=2 * math.pi, theory=theory, **sizes)
            found = np.array([group.return_flow()[0], group.set_down()])
            errors[theory, length] = np.abs(found / by_pairs(1, depth, 0.01, length) - 1)
    assert errors["complete", 50] / errors["complete", 100] == pytest.approx([4, 4], abs=0.3)
    assert errors["rigid-lid", 100].min() > 0.03


@pytest.mark.parametrize("shallow", [False, True])
def test_the_flow_keeps_volume_and_meets_the_surface_conditions(shallow):
    group = ss.WaveGroup(**FINITE, width=100, shallow=shallow)
    point, steps = np.array([60.0, 30, -10]), np.eye(3) * 1e-2

    def gradient(field, at=point):
        return np.array([(field(*(at + step)) - field(*(at - step))) / 2e-2 for step in steps])

    flow = gradient(group.return_flow)
    assert abs(np.trace(flow)) < 1e-7 * abs(flow[0, 0])
    assert flow[0, 1] == pytest.approx(flow[1, 0], rel=1e-6)
    assert shallow or flow[:2, 2] == pytest.approx(flow[2, :2], rel=1e-6)
    drift = gradient(group.stokes_drift)
    assert abs(np.trace(drift)) < 1e-6 * abs(drift[0, 0])
    assert abs(group.return_flow(60, 30, -35)[2]) < 1e-18
    # The mean surface moves with the Lagrangian mean flow.
    rising = -group.group_velocity * gradient(lambda x, y, z: group.set_down(x, y))[0]
    assert group.return_flow(60, 30)[2] + group.stokes_drift(60, 30)[2] == pytest.approx(rising)


def test_a_displacement_is_the_time_integral_of_its_velocity():
    group = ss.WaveGroup(**FINITE, width=100, window=7)
    nodes, weights = np.polynomial.legendre.leggauss(90)
    weights = weights * 1050 / group.group_velocity
    for velocity, displacement in (
        (group.return_flow, group.return_displacement),
        (group.stokes_drift, group.stokes_displacement),
    ):
        assert weights @ velocity(1050 * nodes, 30, -5)[0] == pytest.approx(displacement(30, -5))


@pytest.mark.parametrize(
    ("options", "parts", "z"),
    [
        (DEEP | LID, "puvw", -15),
        (DEEP | LID | {"width": 100}, "p", 0),
        *((FINITE | {"shallow": True, "width": w}, "p", -3) for w in (None, 400, 150, 60)),
        (FINITE | LID | {"shallow": True, "width": 150}, "p", -3),
    ],
)
def test_each_closed_form_equals_the_quadrature(options, parts, z):
    flow, point = (
        ss.WaveGroup(**options)._flow,
        (np.array([-70.0, 900]), np.zeros(1), np.array([z])),
    )
    assert flow._closed_form(parts, *point) is not None
    assert flow.field(parts, *point) == pytest.approx(flow.integral(parts, *point), rel=1e-10)


def test_a_map_and_scattered_points_equal_single_points():
    group, draw = ss.WaveGroup(**FINITE | {"depth": 900}, width=100), np.random.default_rng(1)
    x, y, z = draw.uniform([-500, -300, -900], [500, 300, 0], (300, 3)).T
    single = np.array([group.return_flow(*point) for point in zip(x[:3], y, z, strict=False)]).T
    assert group.return_flow(x, y, z)[:, :3] == pytest.approx(single, rel=1e-9)
    grid = group.return_flow(x[:3, None, None], y[:3, None], z)
    assert grid[:, range(3), range(3), range(3)] == pytest.approx(single, rel=1e-9)


@pytest.mark.parametrize("kd", [440, 1e4, 1e7])
@pytest.mark.parametrize("width", [None, 80])
def test_great_depths_do_not_overflow(kd, width):
    deep = ss.WaveGroup(**DEEP, width=width, window=3)
    group = ss.WaveGroup(**DEEP, width=width, window=3, depth=kd / deep.k)
    for method in ("stokes_drift", "return_flow", "set_down", "transition_depth"):
        assert getattr(group, method)(20) == pytest.approx(getattr(deep, method)(20), rel=3e-3)
    assert np.isfinite(group.return_flow(20, 10, -group.depth)).all()
    assert group.stokes_displacement(0, -group.depth) == 0


def test_the_transition_is_where_the_net_displacement_vanishes():
    group = ss.WaveGroup(**FINITE | {"depth": 200}, width=100, window=10)
    edge = group.transition_width()
    y = np.array([-0.99 * edge, 0, 0.5 * edge, 1.01 * edge, 1e5])
    z = group.transition_depth(y)
    assert list(np.isnan(z)) == [False, False, False, True, True]
    y, z = np.r_[y[:3], edge], np.r_[z[:3], 0]
    assert group.stokes_displacement(y, z) == pytest.approx(-group.return_displacement(y, z), 1e-10)
    assert group.transition_width(z[2]) == pytest.approx(y[2], rel=1e-9)


@pytest.mark.parametrize(
    ("options", "why"),
    [
        (DEEP, "infinitely deep"),
        (FINITE | {"width": 100}, "finite width"),
        (FINITE | {"depth": 10}, "backward even at the surface"),
        (FINITE | {"width": 100, "window": 10}, "forward at every depth"),
    ],
)
def test_a_missing_transition_is_explained(options, why):
    group = ss.WaveGroup(**options)
    assert math.isnan(group.transition_depth())
    (reason,) = group.explain()
    assert why in reason


def test_a_quadrature_that_does_not_converge_is_an_error(monkeypatch):
    with pytest.raises(ss.ConvergenceError, match="window"):
        ss.WaveGroup(**FINITE, width=100, window=1e9).return_displacement()
    monkeypatch.setattr(quadrature, "_RADIANS_PER_PANEL", 1e4)
    with pytest.raises(ss.ConvergenceError, match="did not converge"):
        ss.WaveGroup(**FINITE).return_flow(1e4)


@pytest.mark.parametrize("options", [FINITE | {"width": 100}, DEEP, FINITE | LID])
def test_the_exported_integrands_integrate_to_the_numbers(options):
    group = ss.WaveGroup(**options, window=2)
    edges = np.r_[0, 3.0 ** np.arange(-9, 0), 1:13]
    nodes, weights = quadrature._nodes(edges, 12)
    values = {"k": group.k, "omega": group.omega, "h": group.depth, "g": G, "window": 2}
    values |= options | {"x": 60, "y": 30, "z": -10, "kx": nodes / group.length}
    area = weights / group.length
    if "width" in options:
        values["ky"] = np.r_[nodes, -nodes][:, None] / group.width
        area = area * np.r_[weights, weights][:, None] / group.width
    for name, point in (
        ("return_flow", (60, 30, -10)),
        ("set_down", (60, 30)),
        ("return_displacement", (30, -10)),
    ):
        integrand = ss.kernel(group.formulas[f"{name}_integrand"])
        terms = integrand(**{argument: values[argument] for argument in integrand.arguments}) * area
        total = terms.sum(axis=tuple(range(-area.ndim, 0)))
        assert total == pytest.approx(getattr(group, name)(*point), rel=1e-9)


@pytest.mark.parametrize("lowest", [-0.5, -8, -35])
def test_interpolated_levels_equal_single_ones(lowest):
    group, z = ss.WaveGroup(**FINITE, width=100), np.linspace(lowest, 0, 30)
    single = np.array([group.return_flow(60, 30, level) for level in z[1::9]]).T
    assert group.return_flow(60, 30, z)[:, 1::9] == pytest.approx(single, rel=1e-11, abs=0)
