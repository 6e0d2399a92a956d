"""Values of a sea: against 40-digit references, the derived kernels, and the laws they obey."""

import inspect
import itertools
import math

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from benchmarks import pairwise_sea
from stokes_sym.ocean.sea import derived, generate
from stokes_sym.waves.surface import interaction

G, RHO = 9.81, 1025.0
THEORIES = ("s", "conventional", "linear-extrapolation", "wheeler")
THREE = [[0.5, 0.11, 0.02, 0.3], [0.3, 0.17, -0.09, 1.1], [0.15, -0.05, 0.28, -2.0]]
# With an opposed pair and two of one frequency.
FOUR = np.array([[0.3, 0.12, 0.05, 0.3], [0.2, -0.12, -0.05, 1], [0.2, 0.13, 0, 2], THREE[2]])

# Depth, components, (x, y, z, t), eta, and (u, v, w, p) in the first three theories.
REFERENCES = {
    "crest_above_mean_level": (
        10,
        [[1.0, 0.1, 0, 0]],
        (0, 0, 0.8, 0),
        1.136955652504418,
        (1.310467411328216, 0.0, 0.0, 3074.142302106831),
        (1.357107390016573, 0.0, 0.0, 3370.397947110634),
        (1.331953058783409, 0.0, 0.0, 3235.012932111565),
    ),
    "on_surface": (
        10,
        [[1.0, 0.1, 0, 0]],
        (7, 0, 0.9318948324499606, 0.2),
        0.9318948324499606,
        (1.108589731694879, 0.0, 0.5913464626069321, 0.0),
        (1.13051767159066, 0.0, 0.6198839059309166, 90.94333026684819),
        (1.108589731694879, 0.0, 0.5913464626069321, 0.0),
    ),
    "on_bed": (
        10,
        [[1.0, 0.1, 0, 0]],
        (7, 0, -10.0, 0.2),
        0.9318948324499606,
        (0.6524473462511471, 0.0, 0.0, 106264.5410640991),
        (0.6524473462511471, 0.0, 0.0, 106264.5410640991),
        (0.6524473462511471, 0.0, 0.0, 106264.5410640991),
    ),
    "three_directions": (
        12,
        [[0.5, 0.11, 0.02, 0.3], [0.3, 0.17, -0.09, 1.1], [0.15, -0.05, 0.28, -2.0]],
        (1.3, 2.1, 0.4, 0.4),
        0.6938038263584471,
        (0.925674776551003, -0.186041993069744, 0.09686380631348707, 2743.984874338356),
        (0.9346320054194588, -0.1861933204739014, 0.1034244220544059, 2741.308303888675),
        (0.9321822757383545, -0.1878808129601072, 0.0988298974661141, 2760.31510845006),
    ),
    "standing_wave": (
        8,
        [[0.4, 0.15, 0, 0], [0.4, -0.15, 0, 0]],
        (2.5, 0, -0.7, 0.9),
        0.4077132719835645,
        (0.3190101516949922, 0.0, -0.627929770464233, 10710.29043844672),
        (0.3216432188203875, 0.0, -0.6314244555266586, 10681.29655368019),
        (0.3216432188203875, 0.0, -0.6314244555266586, 10681.29655368019),
    ),
    "short_on_long": (
        50,
        [[1.0, 0.1, 0, 0], [0.005, 4, 0, 0.4]],
        (0.1, 0, 1.0, 0.02),
        1.05438883216467,
        (1.106163662183333, 0.0, 0.00585009194594105, 484.0666687893813),
        (-2.24502805117743, 0.0, -2.758142483822449, -6878.246538992496),
        (1.117172183855324, 0.0, 0.00990429457883709, 542.4106204197393),
    ),
}


@pytest.mark.filterwarnings("ignore:Short waves")
@pytest.mark.parametrize("name", REFERENCES)
def test_reference_values(name):
    depth, rows, point, eta, *by_theory = REFERENCES[name]
    for theory, expected in zip(THEORIES, by_theory, strict=False):
        at = dict(zip("xyzt", point, strict=True))
        found = ss.Sea(rows, depth=depth).kinematics(**at, theory=theory)
        assert found[:4] == pytest.approx((eta, *expected[:3]), rel=1e-12, abs=1e-13)
        assert found.p == pytest.approx(expected[3], rel=1e-12, abs=1e-9)


def test_the_kept_code_is_what_the_derivation_gives_today():
    formulas, random = generate.formulas(), np.random.default_rng(0)
    kept = {n for n, f in vars(derived).items() if inspect.isfunction(f) and n[0] != "_"}
    assert kept == set(formulas), "run python -m stokes_sym.ocean.sea.generate"
    for name, formula in formulas.items():
        fresh = ss.kernel(formula)
        values = {argument: random.uniform(0.5, 2, 20) for argument in fresh.arguments}
        np.testing.assert_allclose(getattr(derived, name)(**values), fresh(**values), rtol=1e-11)


@pytest.mark.parametrize("depth", [12.0, math.inf])
@pytest.mark.parametrize("theory", ["s", "conventional"])
def test_fields_are_the_sums_of_the_whole_derived_kernels(theory, depth):
    """The sea forms some terms as products. Here every ordered pair is summed as derived."""
    deep, x, y, z, t = math.isinf(depth), 1.3, 2.1, -0.4, 0.4
    found = ss.Sea(THREE, depth=depth).kinematics(x=x, y=y, z=z, t=t, theory=theory)
    level = z if theory != "s" else (z - found.eta) / (1 + found.eta / depth)
    solved, signed = interaction.interaction(deep), []
    for (a, kx, ky, phase), sign in itertools.product(THREE, (1, -1)):
        k = math.hypot(kx, ky)
        omega = math.sqrt(G * k * math.tanh(k * depth))
        e = a / 2 * np.exp(1j * sign * (kx * x + ky * y - omega * t + phase))
        signed.append((e, {"k": k, "kx": sign * kx, "ky": sign * ky, "omega": sign * omega}))

    def values(kernels, wave, other, mean=False):
        named = {f"{n}{i}": v for i, one in ((1, wave), (2, other)) for n, v in one.items()}
        named["dot"] = wave["kx"] * other["kx"] + wave["ky"] * other["ky"]
        named["k12"] = math.hypot(wave["kx"] + other["kx"], wave["ky"] + other["ky"])
        named |= {"g": G, "h": depth, "z": level}
        q = sp.Matrix(kernels[1:])
        if mean:
            q = q.subs({interaction.Hi: 0, interaction.C: 0}) + sp.Matrix([0, 0, 0, solved[2]])
        q = interaction.explicit(q, deep)
        return np.array(q.xreplace({s: named[s.name] for s in q.free_symbols}), complex).ravel()

    first = interaction.first_order(deep, theory == "s")
    second = interaction.second_order(deep, theory == "s")
    total = sum(e * values(first, wave, wave) for e, wave in signed)
    for (e1, one), (e2, two) in itertools.product(signed, signed):
        total += e1 * e2 * values(second, one, two, mean=one["omega"] == -two["omega"])
    total[3] = RHO * (total[3] - G * level)
    assert found[1:] == pytest.approx(total.real, rel=1e-11)


@pytest.mark.parametrize("depth", [8.0, math.inf])
def test_surface_and_interior_conditions_hold_to_second_order(depth):
    def residuals(scale):
        sea, step = ss.Sea(FOUR * [scale, 1, 1, 1], depth=depth), 1e-4
        at = {"x": np.linspace(0, 40, 9), "y": 2.0, "t": 0.7}

        def slope(field, name, **fixed):
            here = at | fixed
            up, down = (field(**here | {name: here[name] + way * step}) for way in (1, -1))
            return (np.array(up) - np.array(down)) / (2 * step)

        top = sea.kinematics(**at, z=sea.elevation(**at))
        eta_x, eta_y, eta_t = (slope(sea.elevation, name) for name in "xyt")
        _, u, v, w, _ = sea.kinematics(**at, z=-2.0)
        dx, dy, dz, dt = (slope(sea.kinematics, name, z=-2.0) for name in "xyzt")
        euler = dt[3] + u * dx[3] + v * dy[3] + w * dz[3] + dz[4] / RHO + G
        kinematic = eta_t + top.u * eta_x + top.v * eta_y - top.w
        assert np.abs(top.p).max() < 1e-9
        return np.abs([kinematic, dx[1] + dy[2] + dz[3], euler]).max(axis=1)

    assert np.log2(residuals(0.2) / residuals(0.1)) == pytest.approx([3, 3, 3], abs=0.15)


@pytest.mark.parametrize("theory", THEORIES)
def test_deep_water_is_the_limit_of_great_depth(theory):
    at = {"x": 3.0, "z": np.array([[-30], [-2], [0.1]]), "t": np.linspace(0, 20, 30)}
    deep, nearly = (ss.Sea(FOUR, depth=h).kinematics(**at, theory=theory) for h in (math.inf, 1e10))
    assert np.isfinite(deep.u).sum() > 60
    np.testing.assert_allclose(deep, nearly, rtol=1e-8, atol=1e-8)


def test_a_standing_wave_presses_on_a_deep_bed():
    a, k, t = 0.3, 0.2, np.linspace(0, 5, 11)
    p = ss.Sea([[a, k, 0, 0], [a, -k, 0, 0]]).kinematics(z=-500, t=t).p - RHO * G * 500
    assert p == pytest.approx(-2 * RHO * a**2 * G * k * np.cos(2 * math.sqrt(G * k) * t), abs=1e-7)


def test_mean_level_is_zero_and_the_bed_carries_the_weight_of_the_water():
    fields = ss.Sea([[1, 0.1, 0, 0]], depth=10).kinematics(x=np.arange(8) * math.tau / 0.8, z=-10)
    assert fields.eta.mean() == pytest.approx(0, abs=1e-14)
    assert fields.p.mean() == pytest.approx(RHO * G * 10, rel=1e-13)


@pytest.mark.parametrize("depth", [10, math.inf])
def test_repeated_components_are_one_wave(depth):
    def sea(amplitude, angle, phase):
        return ss.Sea(
            {"amplitude": amplitude, "k": 0.1, "angle": angle, "phase": phase}, depth=depth
        )

    whole = sea(0.5, math.pi, math.atan2(0.4, 0.3))
    parts = sea([0.1, 0.2, 0.4], [math.pi, -math.pi, 3 * math.pi], [0, 0, math.pi / 2])
    at = {"x": 2, "z": -1, "t": 3}
    assert parts.kinematics(**at) == pytest.approx(whole.kinematics(**at), rel=1e-12, abs=1e-14)
    assert parts.mean(z=-1) == pytest.approx(whole.mean(z=-1), abs=1e-15)


def test_wheeler_is_linear_theory_on_a_stretched_column():
    a, k, h, x, z = 1.0, 0.1, 10, 7.0, np.array([-10, -3, 0.5, math.cos(0.7)])
    omega, eta = math.sqrt(G * k * math.tanh(k * h)), a * math.cos(k * x)
    up = k * h * (z + h) / (h + eta)
    found = ss.Sea([[a, k, 0, 0]], depth=h).kinematics(x=x, z=z, theory="wheeler")
    assert found.eta == pytest.approx(eta, rel=1e-14)
    assert found.u == pytest.approx(omega * eta * np.cosh(up) / math.sinh(k * h), rel=1e-13)
    assert found.w == pytest.approx(a * omega * math.sin(k * x) * np.sinh(up) / math.sinh(k * h))
    assert found.p == pytest.approx(RHO * G * (eta * np.cosh(up) / math.cosh(k * h) - z), abs=1e-9)


@pytest.mark.parametrize("theory", THEORIES)
def test_wet_up_to_the_surface_and_no_further(theory):
    sea, t = ss.Sea(THREE, depth=12), np.linspace(0, 1e4, 60)
    order = 1 if theory == "wheeler" else 2
    eta = np.array([sea.elevation(t=one, order=order) for one in t])
    z = np.stack([eta, np.full(60, -12.0), eta + 1e-8, np.full(60, -12.001), np.full(60, 1e4)])
    found = np.array(sea.kinematics(z=z, t=t, theory=theory))
    assert np.isfinite(found[0]).all() and np.isfinite(found[1:, :2]).all()
    assert np.isnan(found[1:, 2:]).all()


def test_still_water_and_no_points():
    still = ss.Sea([[0, 0.1, 0, 0]], depth=5)
    assert still.kinematics(z=-2) == (0, 0, 0, 0, RHO * G * 2)
    assert still.mean(z=[-1, 0]).tolist() == [[0, 0]] * 3
    assert ss.Sea(THREE).kinematics(t=[]).u.shape == (0,)


def test_gravity_and_density_scale_the_fields():
    usual = ss.Sea(THREE, depth=12).kinematics(z=-1, t=2.0)
    other = ss.Sea(THREE, depth=12, g=4 * G, rho=RHO / 2).kinematics(z=-1, t=1.0)
    assert other == pytest.approx(np.array(usual) * [1, 2, 2, 2, 2], rel=1e-12)


def test_means_match_the_closed_forms():
    sea, plain = ss.Sea(THREE, depth=12), pairwise_sea.Sea(THREE, 12)
    z = np.array([0, -0.5, -3, -12])
    for name in ("stokes_drift", "mean_velocity", "transport_velocity"):
        expected = np.transpose([[*getattr(plain, name)(level), 0] for level in z])
        np.testing.assert_allclose(sea.mean(name, z=z), expected, rtol=1e-12, atol=1e-16)
    assert sea.mean("transport")[:2] == pytest.approx([0.1897900978807767, 0.01438619155132631])
    assert np.isnan(sea.mean(z=-13)[:2]).all()


def test_a_short_wave_on_a_long_one_warns_past_kappa_of_one():
    ss.Sea([[1, 0.1, 0, 0], [0.005, 0.9, 0, 0]], depth=50).kinematics()
    sea = ss.Sea([[1, 0.1, 0, 0], [0.005, 4, 0, 0]], depth=50)
    sea.kinematics(theory="wheeler")
    with pytest.warns(ss.ValidityWarning, match=r"k_short \* a_long is 4,.* 0.997 Hz"):
        sea.kinematics()


def test_jonswap_has_its_height_peak_direction_and_seed():
    sea = ss.Sea.jonswap(hs=2, tp=8, direction=180, frequencies=175, directions=20, seed=5)
    a, kx, ky, phase = sea.components.T
    variance = (a**2 / 2).reshape(175, 20)
    frequency = np.sqrt(G * np.hypot(kx, ky))[::20] / math.tau
    assert 4 * math.sqrt(variance.sum()) == pytest.approx(2, rel=1e-13)
    assert frequency[variance.sum(axis=1).argmax()] == pytest.approx(1 / 8, rel=0.011)
    # For gamma = 3.3 the mean period is 0.834 of the peak's; the cut-off adds about 1%.
    assert 1 / np.average(frequency, weights=variance.sum(axis=1)) == pytest.approx(6.73, rel=0.005)
    north = np.average(ky / np.hypot(kx, ky), weights=a**2)
    assert north == pytest.approx(8 / (3 * math.pi), rel=1e-4)
    assert abs(np.exp(1j * phase).mean()) < 0.05
    first, again, other = (ss.Sea.jonswap(hs=2, tp=8, seed=n).components for n in (5, 5, 6))
    assert (first == again).all() and (first[:, 3] != other[:, 3]).all()
    assert first[0, 3] == pytest.approx(np.random.default_rng(5).random() * math.tau)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ss.Sea([[1, 0, 0, 0]]), "wave 0: the wavenumber is 0"),
        (lambda: ss.Sea([[1, 0.1, 0]]), "rows of"),
        (lambda: ss.Sea([[1, 0.1, 0, 0], [1]]), "real numbers"),
        (lambda: ss.Sea(np.empty((0, 4))), "no waves"),
        (lambda: ss.Sea("waves.csv"), "Sea.read"),
        (lambda: ss.Sea([[math.nan, 0.1, 0, 0]]), "finite"),
        (lambda: ss.Sea({"amplitude": 1, "perod": 5}), "Did you mean 'period'"),
        (lambda: ss.Sea({"amplitude": [1, 2], "phase": [1, 2, 3]}), "differ in length"),
        (lambda: ss.Sea(np.ones((20_001, 4))), "limit of 20,000"),
        (lambda: ss.Sea(THREE).kinematics(theory="wheler"), "Did you mean 'wheeler'"),
        (lambda: ss.Sea(THREE).kinematics(z=[1, 2], t=[1, 2, 3]), "do not broadcast"),
        (lambda: ss.Sea(THREE).kinematics(t=math.inf), "finite"),
        (lambda: ss.Sea(THREE).elevation(order=3), "orders 1 and 2"),
        (lambda: ss.Sea(THREE).mean(z=5), "give -10"),
        (lambda: ss.Sea.jonswap(hs=-1, tp=8), "hs must be positive"),
        (lambda: ss.Sea.jonswap(hs=1, tp=8, seed=-1), "seed"),
        (lambda: ss.Sea.jonswap(hs=1, tp=8, cutoff=0.1), "above the peak"),
        (lambda: ss.Sea.jonswap(hs=1, tp=8, frequencies=5000), "limit of 20,000"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(ss.InputError, match=words):
        call()
