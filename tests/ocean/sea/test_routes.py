"""Every way of summing gives the plain sum over all ordered pairs, and the fast ones are found."""

import math

import numpy as np
import pytest

import stokes_sym as ss
from benchmarks import pairwise_sea
from stokes_sym.ocean.sea import sums, theories
from stokes_sym.ocean.sea.fan import find_fan
from stokes_sym.ocean.sea.lattice import even_lattice, natural_lattices
from stokes_sym.ocean.sea.lines import Route, node_count
from stokes_sym.ocean.sea.terms import BOUND_FLOW, Terms
from stokes_sym.ocean.sea.vertical import Profiles

pytestmark = pytest.mark.filterwarnings("ignore::stokes_sym.errors.ValidityWarning")
DEPTH = 12.0
PLAIN = {
    "s": "s_coordinate",
    "conventional": "conventional",
    "linear-extrapolation": "linear_extrapolation",
}


def rows_of(omega, angle, seed=0):
    omega, angle = np.broadcast_arrays(omega, angle)
    random = np.random.default_rng(seed)
    amplitude = random.uniform(0.3, 1, omega.shape) * 0.5 / math.sqrt(omega.size) / omega**2
    waves = {"omega": omega, "angle": angle, "phase": random.uniform(0, 6, omega.shape)}
    return ss.Sea({"amplitude": amplitude, **waves}, depth=DEPTH).components


def to_digits(rows, digits):
    return np.array([[float(f"{value:.{digits}g}") for value in row] for row in rows])


RANDOM = np.random.default_rng(1)
FAN = rows_of(np.linspace(0.73, 2.6, 5)[:, None], np.linspace(2, 4.4, 7))
CIRCLE = rows_of(0.7 * 1.3 ** np.arange(4)[:, None], np.arange(12) * math.tau / 12)
SEAS = {
    "one wave": rows_of([1.0], 0.4),
    "fan": FAN,
    "fan to 6 digits": to_digits(FAN, 6),
    "whole circle with holes": np.delete(CIRCLE, [3, 4, 17, 40], axis=0),
    "grid with gaps": rows_of(0.1 * np.array([7, 8, 11, 12, 15, 22, 23]), RANDOM.uniform(0, 6, 7)),
    "off any grid": rows_of(RANDOM.uniform(0.6, 2.8, 25), RANDOM.uniform(0, 6, 25)),
}


def assert_plain(rows, theory="s", samples=12, **points):
    fields = ss.Sea(rows, depth=DEPTH).kinematics(**points, theory=theory)
    plain = getattr(pairwise_sea.Sea(rows, DEPTH), PLAIN[theory])
    where = np.broadcast_arrays(*(points.get(name, 0.0) for name in "xyzt"))
    wet = np.flatnonzero(np.isfinite(fields.u))
    np.testing.assert_array_equal(np.isfinite(fields.p), where[2] <= fields.eta)
    for n in np.random.default_rng(2).choice(wet, samples):
        expected = plain(*(axis.flat[n] for axis in where))
        found = [np.ravel(field)[n] for field in fields]
        np.testing.assert_allclose(found[:4], expected[:4], rtol=1e-11, atol=2e-13)
        np.testing.assert_allclose(found[4], expected[4], rtol=1e-11, atol=1e-8)


def forced(kind, axis):
    def route(waves, terms, series, places):
        waves = waves.sorted_along(axis)
        rates, span = waves.rates[axis], np.ptp(places[axis])
        if kind == "matrices":
            return None
        lattices = [even_lattice(rates, 30 / (span or 1))]
        if kind != "windows":
            lattices = [*natural_lattices(rates), *lattices]
        lattice = min(lattices, key=lambda lattice: node_count(terms, lattice, span / 6))
        fan = find_fan(waves) if kind == "fan" and terms.of_pairs else None
        assert fan or kind != "fan" or not terms.of_pairs
        return Route(axis, span / 3, lattice, fan)

    return route


@pytest.mark.parametrize("sea", SEAS)
@pytest.mark.parametrize("axis", ["x", "y", "t"])
@pytest.mark.parametrize("kind", ["matrices", "natural", "windows"])
def test_each_route_gives_the_plain_sum(kind, axis, sea, monkeypatch):
    monkeypatch.setattr(sums, "best_route", forced(kind, "xyt".index(axis)))
    points = {"x": 3.0, "y": -8.0, "t": 11.0, axis: np.linspace(-20, 45, 40)}
    assert_plain(SEAS[sea], z=np.array([[-DEPTH], [-3], [-0.2], [0.2]]), **points)


@pytest.mark.parametrize("sea", ["fan", "whole circle with holes"])
def test_a_fan_gives_the_plain_sum(sea, monkeypatch):
    monkeypatch.setattr(sums, "best_route", forced("fan", 2))
    assert_plain(SEAS[sea], x=7.0, y=-4.0, z=np.array([[-5], [0.1]]), t=np.linspace(0, 60, 50))


@pytest.mark.parametrize("theory", PLAIN)
@pytest.mark.parametrize("sea", ["fan", "off any grid"])
def test_the_chosen_route_gives_the_plain_sum(sea, theory):
    random = np.random.default_rng(3)
    z = np.linspace(-DEPTH, 0.6, 22)[:, None]
    assert_plain(SEAS[sea], theory, x=np.array([0, 5.0])[:, None, None], z=z, t=np.arange(300) / 4)
    x, y, t = random.uniform(-50, 50, (3, 200))
    assert_plain(SEAS[sea], theory, x=x, y=y, z=random.uniform(-1, 0.6, 200), t=t)


def test_steep_growth_above_the_mean_level_costs_no_accuracy_below():
    rows = [[1.5, 0.05, 0, 0], [1e-12, 15, 3, 0.4], [0.01, 0.7, 0.3, 1]]
    assert_plain(rows, "conventional", samples=40, z=np.linspace(-2, 1.5, 30))


def test_many_distinct_frequencies_on_a_grid():
    rows = rows_of(np.arange(200, 520) * 0.004, np.random.default_rng(4).uniform(-1, 1, 320))
    assert_plain(rows, samples=2, z=-1.0, t=np.arange(400.0))


@pytest.mark.parametrize(("levels", "most"), [([-3.0], 2), ([-3.5, -2.5], 18)])
def test_a_map_sums_only_the_moments_that_its_levels_need(levels, most):
    waves = ss.Sea(FAN, depth=DEPTH)._waves
    series = Profiles(waves, BOUND_FLOW.profiles, 2 * waves.k.max(), np.array(levels))
    assert len(series.basis) <= most < series.size / 2
    assert_plain(FAN, x=np.arange(9.0)[:, None], y=np.arange(7.0), z=levels[0])


def test_points_in_batches_of_which_some_are_dry(monkeypatch):
    monkeypatch.setattr(theories, "_POINTS_AT_ONCE", 17)
    assert_plain(FAN, z=np.array([[5.0], [0.1], [-4]]), t=np.arange(40.0))


def test_long_records_in_many_blocks():
    fields = ss.Sea(FAN, depth=DEPTH).kinematics(z=-2.0, t=np.arange(30_000) / 10)
    for n in (0, 12_345, 29_999):
        expected = pairwise_sea.Sea(FAN, DEPTH).s_coordinate(0, 0, -2.0, n / 10)
        np.testing.assert_allclose([f[n] for f in fields[:4]], expected[:4], rtol=0, atol=1e-11)


@pytest.mark.parametrize(
    ("digits", "most_nodes", "most_terms"), [(17, 1, 0.2), (12, 2, 1), (6, 4, 1), (4, 7, 1)]
)
def test_a_grid_is_found_and_each_pair_is_met_once(digits, most_nodes, most_terms, monkeypatch):
    rows = ss.Sea.jonswap(hs=1, tp=6, depth=DEPTH, frequencies=14, directions=15).components
    routes, counts = [], []
    best_route, strengths = sums.best_route, Terms.strengths

    def watched_route(waves, terms, *others):
        route = best_route(waves, terms, *others)
        routes.extend([route] if terms is BOUND_FLOW else [])
        return route

    def watched_strengths(terms, waves, i, *others):
        counts.extend([len(i)] if terms is BOUND_FLOW else [])
        return strengths(terms, waves, i, *others)

    monkeypatch.setattr(sums, "best_route", watched_route)
    monkeypatch.setattr(Terms, "strengths", watched_strengths)
    sea = ss.Sea(to_digits(rows, digits), depth=DEPTH)
    sea.kinematics(z=np.array([[-5], [-2]]), t=np.linspace(0, 60, 1000))
    (route,) = routes
    assert node_count(BOUND_FLOW, route.lattice, 30) <= most_nodes
    assert sum(counts) <= most_terms * len(rows) ** 2
