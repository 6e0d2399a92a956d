"""21 systems to order 5. Their values were computed without the package, each by two routes."""

import json
from pathlib import Path

import numpy as np
import pytest

import stokes_sym as ss

SYSTEMS = json.loads(Path(__file__).with_name("systems.json").read_text())
QUICK = ("short-crested-unequal", "shear-deep")


def made(parameters, **values):
    density, thickness = parameters.get("upper", (None, None))
    options = (parameters.get(name, 0) for name in ("T", "shear"))
    count, depth = len(parameters["k"]), parameters.get("h", "inf")
    return ss.surface_waves(count, depth, *options, density, thickness, **values)


def wave_values(parameters):
    values = {"g": float(parameters["g"])}
    for i, ((kx, ky), a) in enumerate(zip(parameters["k"], parameters["a"], strict=True), 1):
        values |= {f"a{i}": float(a), f"kx{i}": float(kx), f"ky{i}": float(ky)}
    return values


def rows(system, column):
    """Yield the quantity, the mean, the height and the reference of each entry."""
    parameters = system["parameters"]
    for key, expected in system[column].items():
        name = key.removesuffix("_upper")
        z = float(parameters["z_upper"] if name != key else parameters["point"][2])
        if name == "omega":
            for i in range(len(parameters["k"])):
                own = (
                    {n: v[i] for n, v in expected.items()} if column == "by_order" else expected[i]
                )
                yield f"omega{i + 1}", "solenoidal", z, own
        elif name.startswith("lagrangian"):
            yield "lagrangian_mean", name.partition("_")[2], z, expected
        else:
            yield name.replace("bernoulli", "bernoulli_constant"), "solenoidal", z, expected


def close(found, expected):
    scale = np.abs(expected).max()
    return found == pytest.approx(expected, rel=0, abs=2e-13 * scale + 1e-300)


@pytest.mark.parametrize(
    "name", [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in SYSTEMS]
)
def test_each_order_and_their_sum(name):
    system = SYSTEMS[name]
    flow, values = made(system["parameters"]), wave_values(system["parameters"])
    phases = {f"phase{i}": theta for i, theta in enumerate(system["theta"], 1)}
    x, y, _, t = map(float, system["parameters"]["point"])

    def is_open(quantity, order):
        return name == "standing-deep" and quantity in ("elevation", "velocity") and order > 3

    for quantity, mean, z, terms in rows(system, "by_order"):
        for order in [n for n in map(int, terms) if n and not is_open(quantity, n)]:
            expected = sum(np.array(term) for n, term in terms.items() if int(n) <= order)
            found = ss.evaluate(flow, quantity, order, mean, z=z, **values, **phases)
            assert close(found, expected), (quantity, mean, order)
    for quantity, mean, z, expected in rows(system, "sum"):
        order = 5 if quantity in ("elevation", "velocity") else 4
        if not is_open(quantity, order):
            found = ss.evaluate(flow, quantity, order, mean, x=x, y=y, z=z, t=t, **values)
            assert close(found, expected), (quantity, mean)


@pytest.mark.slow
@pytest.mark.parametrize("name", [n for n, system in SYSTEMS.items() if "harmonics" in system])
def test_the_harmonics_of_the_elevation_and_the_potential(name):
    parameters, harmonics = SYSTEMS[name]["parameters"], SYSTEMS[name]["harmonics"]
    k, h = np.array(parameters["k"], float), float(parameters.get("h", "inf"))
    points = np.random.default_rng(1).uniform(0, 60, (2, 40)) / np.hypot(*k[0])
    z, expected = -0.3 / np.hypot(*k[0]), {"elevation": 0, "potential": 0}
    for _, m, E, P in harmonics:
        K, angle = np.hypot(*(m @ k)), m @ k @ points
        profile = np.exp(K * z) if h == np.inf else np.cosh(K * (z + h)) / np.cosh(K * h)
        expected["elevation"] += E * np.cos(angle)
        expected["potential"] += P * np.sin(angle) * profile
    flow, values = made(parameters), wave_values(parameters)
    order = max(row[0] for row in harmonics)
    for quantity, sums in expected.items():
        found = ss.evaluate(flow, quantity, order, x=points[0], y=points[1], z=z, **values)
        assert close(found, sums), quantity


@pytest.mark.slow
@pytest.mark.parametrize("name", [n for n, system in SYSTEMS.items() if "limit" in system])
def test_the_sums_to_a_high_order(name):
    """These references have one route."""
    system = SYSTEMS[name]
    flow, values = made(system["parameters"]), wave_values(system["parameters"])
    x, y, _, t = map(float, system["parameters"]["point"])
    for quantity, mean, z, (order, expected) in rows(system, "limit"):
        found = ss.evaluate(flow, quantity, order, mean, x=x, y=y, z=z, t=t, **values)
        assert close(found, expected), (quantity, mean)
