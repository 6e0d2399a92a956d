"""The means of a solved flow, against closed forms, laws, and the same flow written out."""

import pytest
import sympy as sp
from problems import EXAMPLES, REFERENCE, flow_of_text, value

import stokes_sym as ss

KINDS = ["solenoidal", "classical"]
SHEAR = """
unknowns = ["psi(x,z,t)", "eta(x,t)"]
amplitudes = ["a"]
streamfunction = "S*z^2/2 + psi"
equations = ["laplacian(psi) = 0", "mean(eta) = 0", "harmonic(eta, theta) = a*cos(theta)"]
phases.theta = "k*x - omega*t"
dispersion.omega = "-S/2 + sqrt(S^2/4 + g*k)"
[definitions]
u = "S*z + dz(psi)"
w = "-dx(psi)"
[boundary]
"z = -inf" = ["psi = 0"]
"z = eta" = [
  "dt(eta) + u*dx(eta) = w",
  "dt(u) + u*dx(u) + w*dz(u) + dx(eta)*(dt(w) + u*dx(w) + w*dz(w) + g) = 0",
]
"""


def read(name, **keywords):
    return ss.Flow.read(EXAMPLES / f"{name}.toml", **keywords)


@pytest.mark.parametrize("kind", KINDS)
def test_streaming_is_three_quarters_and_five_quarters(kind):
    flow, case = read("streaming"), REFERENCE["problems"]["streaming"]
    for quantity, name, share in (("eulerian", "mean", 3), ("lagrangian", "lagrangian mean", 5)):
        series = ss.derive(flow, f"{quantity}_mean", 2, kind)
        expected = float(case["values"][f"{name} u_2(z)"]["value"])
        assert value(series, 2, **case["parameters"])[0] == pytest.approx(expected, rel=1e-13)
        far = ss.evaluate(flow, f"{quantity}_mean", mean=kind, k=3, omega=2, U0=1, delta=1, z=1e3)
        assert far[0] == pytest.approx(share / 4 * 3 / 2, rel=1e-14)


def test_the_frequency_is_frozen_while_the_glm_mean_is_taken():
    drift = ss.derive(read("capillary-gravity", depth="inf"), order=4)
    k, z = drift.symbols["k"], drift.symbols["z"]
    found = drift[4][0].subs({drift.symbols["T"]: 0, drift.symbols["a"]: 1})
    found = found.subs(drift.symbols["omega_0"], sp.sqrt(k)).subs(drift.symbols["g"], 1).subs(k, 1)
    assert sp.expand(found - 2 * sp.exp(4 * z) + 3 * sp.exp(2 * z) / 4) == 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_rotation_cancels_the_drift(kind):
    flow = read("anti-stokes")
    assert ss.derive(flow, "lagrangian_mean", 4, kind).total.is_zero_matrix
    case = REFERENCE["problems"]["anti-stokes"]
    expected = float(case["values"]["stokes drift_2(z)"]["value"])
    found = value(ss.derive(flow, mean=kind), 2, **case["parameters"])
    assert found[0] == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("name", "rotation"),
    [pytest.param("anti-stokes", "f", marks=pytest.mark.slow), ("capillary-gravity", 0)],
)
def test_the_mean_momentum_equation_holds(name, rotation, kind):
    terms = ss.mean_momentum(
        read(name, depth="inf" if not rotation else None), 4, kind, rotation=rotation
    )
    assert terms.residual.total.is_zero_matrix
    assert terms.pseudomomentum[2][0] != 0


@pytest.mark.slow
def test_the_mean_momentum_equation_fails_with_the_wrong_rotation():
    terms = ss.mean_momentum(read("anti-stokes"), rotation="2*f")
    assert not terms.residual.total.is_zero_matrix


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("quantity", ["stokes_drift", "displacement", "pseudomomentum"])
@pytest.mark.slow
def test_a_forced_flow_has_the_means_of_its_own_velocity(quantity, kind):
    flow = read("sheet-transverse")
    written = ss.Flow(dict(ss.derive(flow, "velocity", 4).terms))
    point = {"k": 1.3, "omega": 0.7, "b": 0.2, "x": 0.4, "z": 0.6, "t": 0.9}
    expected = ss.evaluate(written, quantity, 4, kind, **point)
    assert ss.evaluate(flow, quantity, 4, kind, **point) == pytest.approx(expected, rel=1e-12)
    by_formula = ss.kernel(ss.derive(flow, quantity, 4, kind))
    found = by_formula(**{name: point[name] for name in by_formula.arguments})
    assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "second", "fourth"),
    [
        ("solenoidal", 0.0184436054069456, 7.08474778433305e-05),
        ("classical", 0.0155280348920673, 2.58169033357324e-05),
    ],
)
@pytest.mark.slow
def test_the_means_on_a_shear(kind, second, fourth, tmp_path):
    flow, point = flow_of_text(SHEAR, tmp_path), {"k": 0.1, "a": 0.5, "S": 0.3, "z": -2, "g": 9.81}
    series = ss.derive(flow, "lagrangian_mean", 2, kind)
    assert value(series, 2, **point)[0] == pytest.approx(second, rel=1e-12)
    assert any(c.has(series.symbols["z"]) for c in series.conditions)  # the critical level
    found = ss.evaluate(flow, "lagrangian_mean", 4, kind, **point)[0]
    assert found == pytest.approx(-0.6 + second + fourth, rel=1e-13)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_column_of_shallow_water_keeps_its_mass(kind):
    series = ss.derive(read("poincare"), "density_lagrangian_mean", 4, kind)
    assert series.total == series.symbols["H"]


def test_the_transport_is_taken_through_the_layer():
    transport = ss.derive(read("capillary-gravity"), "transport")
    a, h, k, omega = (transport.symbols[name] for name in ("a", "h", "k", "omega_0"))
    assert transport[2][0] == a**2 * omega / (2 * sp.tanh(k * h))
    between_lids = ss.derive(read("internal-mode"), "transport")
    assert between_lids.total.is_zero_matrix
    assert "from z = 0 to z = H" in str(between_lids)
    with pytest.raises(ss.InputError, match="does not decay"):
        ss.derive(read("streaming"), "transport")


def test_a_pressure_may_be_given_by_order():
    flow = read("capillary-gravity", values={"h": "inf", "T": 0})
    pressure = {1: "g*a*exp(k*z)*cos(k*x - omega*t)", 2: "-g*k*a^2*exp(2*k*z)/2"}
    given = ss.mean_momentum(flow, pressure=pressure).effective_pressure
    assert given.terms == ss.mean_momentum(flow).effective_pressure.terms
    assert ss.mean_momentum(flow, pressure={1: pressure[1]}).effective_pressure.terms != given.terms
