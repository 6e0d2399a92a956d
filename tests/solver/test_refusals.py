"""The solver stops, and says where and why, in place of guessing."""

import pytest
from problems import example

from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.solver.coefficients.balls import with_enough_precision
from stokes_sym.solver.expansion import Expansion

RIPPLE = {"k": 1, "g": 1, "T": "0.1", "h": 1}
TRIAD = {"k1": 1, "l1": 11, "k2": 8, "l2": -34, "beta": 1, "F": 0}
MUST_STOP = [
    (
        "capillary-gravity",
        [],
        RIPPLE | {"T": "1/2", "h": "inf"},
        r"order 2, harmonic \(2,\).*reson",
    ),
    (
        "capillary-gravity",
        [],
        RIPPLE | {"T": "1/3", "h": "inf"},
        r"order 3, harmonic \(3,\).*reson",
    ),
    (
        "capillary-gravity",
        [('"mean(eta) = 0",', "")],
        RIPPLE,
        r"order 1, harmonic \(0,\).*undetermined.* B\b.*mean\(eta\) = 0",
    ),
    (
        "capillary-gravity",
        [(', "B"', ""), ("= B", "= 0")],
        RIPPLE,
        r"order 2, harmonic \(0,\).*no steady solution.*constant",
    ),
    (
        "capillary-gravity",
        [("g*k + T*k^3", "g*k")],
        RIPPLE,
        r"order 1, harmonic \(1,\).*no wave has this frequency.*determinant.*omega\^2",
    ),
    ("kdv", [], {"c": 1, "alpha": 6, "beta": 0, "k": 1}, r"order 2, harmonic \(2,\).*resonant"),
    (
        "kdv",
        [("dt(u) +", "dt(u) - u^3 +")],
        {"c": 1, "alpha": 6, "beta": 1, "k": 1},
        "order 3.*omega_2 is complex",
    ),
    ("anti-stokes", [], {"k": 1, "f": 0, "g": 1}, r"\(0,\).*arbitrary function of z.*mean\("),
    (
        "internal-mode",
        [('"mean(psi) = 0",', "")],
        {"k": 1, "N": 1, "H": 2},
        r"\(0,\).*arbitrary function of z.*mean\(psi\)",
    ),
    (
        "streaming",
        [('"dz(u) = 0"', '"u = U"')],
        {"k": 1, "omega": 1, "delta": 1},
        r"order 2, harmonic \(0,\).*no steady solution",
    ),
    ("rossby-pair", [], TRIAD, r"order 2, harmonic \(1, 1\).*resonant"),
    (
        "kdv",
        [('"harmonic(u, theta) = a*cos(theta)",', "")],
        {"c": 1, "alpha": 6, "beta": 1, "k": 1},
        r"order 1, harmonic \(1,\).*undetermined.*harmonic\(u, theta\)",
    ),
]


@pytest.mark.parametrize("make", [Expansion.exact, Expansion.numerical])
@pytest.mark.parametrize(("name", "changes", "values", "message"), MUST_STOP)
def test_stops_with_its_diagnosis(make, name, changes, values, message):
    problem = example(name, *changes, **values)
    with pytest.raises(InputError, match=message) as caught:
        with_enough_precision(lambda: make(problem).solve(4))
    assert isinstance(caught.value, ResonanceError) == ("reson" in message)


def test_a_frequency_is_given_though_another_harmonic_of_that_order_resonates():
    expansion = Expansion.exact(example("capillary-gravity", T="g/(3*k^2)", h="inf"))
    assert expansion.frequencies["omega"](2)
    with pytest.raises(ResonanceError):
        expansion.solve(3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (('"dz(phi) = 0", ', ""), "order 2, .*frequency correction.*condition that is missing"),
        (("k*x -", "k*x + l*y -"), "order 1, .*phi lacks y; eta lacks y"),
        (("g*eta", "g*eta + nu*phi"), "order 1, .*omega is complex. Growth and decay"),
        (("g*eta", "g*etta"), r"order 0, where etta\*g is left"),
    ],
)
def test_a_slip_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Expansion.exact(example("capillary-gravity", change)).solve(2)


@pytest.mark.parametrize("term", ["dz(ph)", "dz(Phi, 2)", "laplacian(psi)"])
def test_a_derivative_of_a_misspelt_unknown_is_not_dropped_in_silence(term):
    with pytest.warns(match="is taken as a parameter, so .* is zero"):
        example("capillary-gravity", ("dz(phi)^2", f"{term}^2"))
