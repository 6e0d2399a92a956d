"""The exact values, against reference numbers, brute force and the equations of motion."""

import csv
import io
import random

import mpmath as mp
import numpy as np
import pytest

import stokes_sym as ss

COMMON = {"g": 9.8, "Omega": 7.3e-5, "R": 6378000, "wavelength": 100, "r0": -20}
COMMON |= {"z": -30, "r_lower": -40}
WAVE = ss.gerstner_wave()
CASES = {
    (0, 2e5): {
        "phase_speed": 12.487707036027,
        "decay": 0.58338460244717,
        "surface_label": -20.0492618848247,
        "crest_height": -15.6960858266257,
        "trough_height": -24.4024379430236,
        "lagrangian_mean": 0,
        "eulerian_mean": -0.279918814416791,
        "stokes_drift": 0.279918814416791,
        "layer_flux_crest": 45.6699530500942,
        "layer_flux_trough": -32.0130712040054,
        "layer_flux_mean": 0,
        "total_flux_crest": 61.7955721242467,
        "total_flux_trough": -46.9268024578238,
        "total_flux_mean": 0,
    },
    (0.5, 2e5): {
        "phase_speed": 12.4877535506046,
        "pattern_speed": 11.9877535506046,
        "decay": 0.583382429851443,
        "surface_label": -20.0240115044916,
        "elevation": -15.6639229330584,
        "trough_height": -24.3841000759247,
        "lagrangian_mean": -0.5,
        "eulerian_mean": -0.779919937142798,
        "stokes_drift": 0.279919937142798,
        "layer_flux": 34.2334316161718,
        "layer_flux_trough": -40.5052291034368,
        "layer_flux_mean": -9.71364163996313,
        "band_edge": 941480.254034139,
    },
    (-2, 0): {"eulerian_mean": 1.69769158095775, "stokes_drift": 0.302308419042245},
    (-1.2, 0): {"layer_flux_trough": -12.9572730228504, "reversal_current": -0.30231224249245},
    (2, 2e5): {"surface_label": -19.9482234969041, "band_edge": 0},
    (-1, 0): {"band_edge": np.inf},
}


def value(quantity="stokes_drift", digits=None, **values):
    return ss.evaluate(WAVE, quantity, digits=digits, **COMMON | values)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(("c0", "y"), CASES)
def test_reference_values_from_the_command(run, c0, y, digits):
    expected = CASES[c0, y]
    settings = [f"--set={n}={v}" for n, v in (COMMON | {"c0": c0, "y": y}).items()]
    settings += [f"--quantity={name}" for name in expected] + [f"--digits={digits}"] * bool(digits)
    outcome = run("eval", "gerstner", *settings)
    assert (outcome.status, outcome.err) == (0, "")
    (row,) = csv.DictReader(io.StringIO(outcome.out))
    for name, number in expected.items():
        assert float(row.get(name, row.get(f"{name}_x"))) == pytest.approx(number, rel=1e-13, abs=0)
        assert float(row.get(f"{name}_y", 0)) == float(row.get(f"{name}_z", 0)) == 0


def brute_force(k, c0, r0, y, drop):
    """The trough, a height, and the drift there from the paper's (2.7), (3.2) and (3.4)."""
    k, c0, r0, y, drop = (mp.mpf(str(v)) for v in (k, c0, r0, y, drop))
    g, Omega = mp.mpf("9.8"), mp.mpf("7.3e-5")
    gamma, beta = g + 2 * Omega * c0, 2 * Omega / 6378000
    c = (mp.sqrt(Omega**2 + k * gamma) - Omega) / k
    f = c * beta * y**2 / (2 * gamma)

    def surface(r):
        rise = (mp.exp(2 * k * (r - f)) - mp.exp(2 * k * r0)) / (2 * k)
        return rise - r + r0 + c0 * beta * y**2 / (2 * gamma)

    rs = mp.findroot(surface, (r0 - 1000, f), solver="bisect", maxsteps=400) if y else r0
    trough = rs - mp.exp(k * (rs - f)) / k
    d = mp.exp(k * (trough - drop - f))

    def u(theta):
        e = d * mp.exp(-mp.lambertw(d * mp.cos(theta)).real)
        return (c * e * mp.cos(theta) - c0) * (1 - e**2) / (1 + e * mp.cos(theta))

    cuts = [0, *(mp.pi - mp.mpf(10) ** -n for n in range(0, 9, 2)), mp.pi]
    return trough, trough - drop, -c0 - mp.quad(u, cuts) / mp.pi


def draws():
    draw = random.Random(7)
    for _ in range(8):
        k = round(10 ** draw.uniform(-2, 0), 4)
        y, drop = draw.choice([0, 1e3, 5e5]), draw.choice([0, 0, 1e-6, 3 / k])
        yield k, round(draw.uniform(-2, 2), 2), -(10 ** draw.randint(-6, 0)) / k, y, drop
    yield from ((0.1, 0.3, -10 * steep, 0, 0) for steep in (0.3, 0.1, 1e-2, 1e-3, 1e-5, 1e-9))


@pytest.mark.slow
@pytest.mark.parametrize(("k", "c0", "r0", "y", "drop"), list(draws()))
def test_the_drift_is_right_up_to_the_trough_of_the_steepest_waves(k, c0, r0, y, drop):
    with mp.workdps(36):
        trough, z, drift = brute_force(k, c0, r0, y, drop)
    at = {"g": 9.8, "k": k, "c0": c0, "r0": r0, "y": y}
    assert ss.evaluate(WAVE, "trough_height", **at) == pytest.approx(float(trough), rel=1e-14)
    assert ss.evaluate(WAVE, z=float(z), **at)[0] == pytest.approx(float(drift), rel=1e-13, abs=0)
    assert abs(ss.evaluate(WAVE, z=z, digits=22, **at)[0] - drift) < 1e-22 * drift


def test_the_limit_under_a_cusp():
    at = {"Omega": 0, "g": 1, "k": 1, "r0": -1e-12, "z": -1}
    assert ss.evaluate(WAVE, **at)[0] == pytest.approx(0.232826056536, abs=1e-12)


def test_many_digits_against_the_sum_of_the_series():
    drift = ss.evaluate(WAVE, digits=120, Omega=0, g=4, k=1, r0=-1, z=-2)[0]
    with mp.workdps(130):
        terms = (
            mp.mpf(n) ** (2 * n - 1) / mp.factorial(n) ** 2 * mp.exp(-4 * n) for n in range(1, 160)
        )
        assert abs(drift / (2 * mp.fsum(terms)) - 1) < mp.mpf(10) ** -120


def test_the_drift_keeps_its_digits_at_depth_and_then_underflows():
    drift = value(c0=1, z=np.array([-3000, -1e6]))[0]
    assert drift[0] == pytest.approx(value("phase_speed", c0=1) * np.exp(-120 * np.pi), rel=1e-12)
    assert drift[1] == 0


@pytest.mark.parametrize("r0", [-20, -0.5])
def test_the_eulerian_mean_is_the_time_mean_at_a_fixed_point(r0):
    at = {"c0": -0.7, "y": 1e5, "r0": r0}
    t = np.arange(400) / 400 * 2 * np.pi / value("frequency", **at)
    mean = value("velocity", t=t, x=11, **at).mean(axis=1)
    assert mean == pytest.approx(value("eulerian_mean", **at), abs=1e-13)


@pytest.mark.parametrize("r0", [-20, -0.01])
def test_the_velocity_at_a_point_is_that_of_the_particle_there(r0):
    at = {"c0": 0.8, "y": 3e4, "r0": r0, "t": 41.0}
    labels = {"q": np.linspace(-130, 70, 41)[:, None]}
    labels["r"] = value("surface_label", **at) - np.array([0, 0.01, 1, 30])
    x, _, z = value("position", **at, **labels)
    found = value("velocity", **at, x=x, z=z)
    assert found == pytest.approx(value("particle_velocity", **at, **labels), abs=1e-10)
    assert value("elevation", **at, x=x[:, 0]) == pytest.approx(z[:, 0], abs=1e-11)
    assert value("pressure", **at, x=x[:, 0], z=z[:, 0]) == pytest.approx(0, abs=1e-7)
    assert np.isnan(value("pressure", **at, x=x[:, 0], z=z[:, 0] + 1e-6)).all()


def test_the_fields_solve_the_beta_plane_equations_at_a_fixed_point():
    fixed = {"c0": 0.6, "Omega": 0.02, "R": 300, "rho": 1000}
    point = {"x": 13.0, "y": 40.0, "z": -29.0, "t": 2.0}

    def slope(quantity, name, h=1e-3):
        ends = value(quantity, **fixed, **point | {name: point[name] + np.array([-h, h])})
        return (ends[..., 1] - ends[..., 0]) / (2 * h)

    u, du = value("velocity", **fixed, **point), {n: slope("velocity", n) for n in "xyzt"}
    coriolis = np.cross([0, 0.04, 0.04 * point["y"] / 300], u)
    left = du["t"] + u[0] * du["x"] + u[1] * du["y"] + u[2] * du["z"] + coriolis + [0, 0, 9.8]
    assert left == pytest.approx([-slope("pressure", n) / 1000 for n in "xyz"], abs=1e-6)
    curl = [du["y"][2] - du["z"][1], du["z"][0] - du["x"][2], du["x"][1] - du["y"][0]]
    assert value("vorticity", **fixed, **point) == pytest.approx(curl, abs=1e-8)


def test_the_flux_is_the_integral_of_the_velocity():
    at = {"c0": 0.5, "y": 2e5, "t": 1.0}
    x, _, bottom = value("position", q=31, r=-40, **at)
    top, (nodes, weights) = value("elevation", x=x, **at), np.polynomial.legendre.leggauss(40)
    u = value("velocity", x=x, z=bottom + (top - bottom) * (nodes + 1) / 2, **at)[0]
    assert value("layer_flux", x=x, **at) == pytest.approx(u @ weights * (top - bottom) / 2, 1e-12)


def test_digits_at_a_point_agree_with_doubles_and_find_a_zero():
    precise = value("velocity", 30, x=np.array([20, 50]))
    assert precise.astype(float) == pytest.approx(
        value("velocity", x=np.array([20, 50])), abs=1e-14
    )
    assert precise[2, 1] == 0


def test_the_command_prints_every_digit_asked_for(run):
    settings = ("--set=k=1", "--set=g=2", "--set=Omega=0", "--digits=50")
    printed = run("eval", "gerstner", "--quantity=phase_speed", *settings).out.split(",")[-1]
    assert printed.strip() == "1.4142135623730950488016887242096980785696718753769"


def test_a_grid_over_waves_is_each_wave_alone():
    r0, c0 = np.array([[-20], [-1e-4]]), np.array([-1, 0, 2])
    grid = value("eulerian_mean", r0=r0, c0=c0, y=1e3)
    assert grid.shape == (3, 2, 3)
    for i, j in np.ndindex(2, 3):
        assert grid[:, i, j] == pytest.approx(value("eulerian_mean", r0=r0[i, 0], c0=c0[j], y=1e3))


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("quantity", "values", "message"),
    [
        ("stokes_drift", {"z": -24.4, "y": 2e5}, r"trough.*z <= -24\.4024379430236 m"),
        ("lagrangian_mean", {"z": [-30, 0]}, "z = 0 m is above the trough"),
        ("eulerian_mean", {"r0": 0}, "r0 < 0"),
        ("stokes_drift", {"c0": -7e4}, r"c0 > -g/\(2\*Omega\) = -67123\.2876712329"),
        ("stokes_drift", {"c0": 100, "y": 2e6}, r"\|y\| < 35\d{4}\..*c0 <= sqrt\(g/k\) = 12\.48"),
        ("layer_flux_mean", {"r_lower": -10}, "r_lower <= -20 m"),
        ("position", {"r": -10}, "r <= -20 m"),
        ("total_flux_crest", {"c0": 1}, "infinite"),
        ("displacement", {}, "give an order"),
        ("stokes_drift", {"k": 1}, "only one"),
        ("stokes_drift", {"wavelength": -1}, "wavelength must be positive"),
        ("stokes_drift", {"g": 0}, "g must be positive"),
        ("stokes_drift", {"Omega": -1}, "Omega must be positive, or 0"),
        ("stokes_drift", {"y": np.nan}, "y must be finite"),
        ("stokes_drift", {"z": "deep"}, "real number"),
        ("stokes_drift", {"z": [-30, -40], "y": [1, 2, 3]}, "broadcast"),
        ("stokes_drift", {"omega": 1}, "Did you mean 'Omega'"),
        ("stoke_drift", {}, "Did you mean 'stokes_drift'"),
    ],
)
def test_a_refusal_states_the_bound(quantity, values, message, digits):
    with pytest.raises(ss.InputError, match=message):
        value(quantity, digits, **values)


@pytest.mark.parametrize("missing", ["wavelength", "r0", "z"])
def test_a_missing_value_is_named(missing):
    with pytest.raises(ss.InputError, match=f"set {missing}"):
        ss.evaluate(WAVE, **{name: v for name, v in COMMON.items() if name != missing})


def test_a_printed_bound_can_be_typed_back():
    assert value(z=-24.4024379430236, y=2e5)[0] > 0


def test_doubtful_waves_get_a_warning():
    with pytest.warns(ss.ValidityWarning, match="does not decay"):
        value(c0=13)
    with pytest.warns(ss.ValidityWarning, match="30 degrees"):
        value(y=4e6)


def test_the_map_against_depth_and_latitude(run, tmp_path):
    settings = ("wavelength=100", "r0=-20", "y=-5e5:5e5:9", "z=-60:-25:8")
    outcome = run(
        "eval", "gerstner", *(f"--set={s}" for s in settings), "--plot", tmp_path / "a.svg"
    )
    assert (outcome.status, len(outcome.out.splitlines())) == (0, 73)
    assert "north of the equator" in (tmp_path / "a.svg").read_text()
