"""A proof states the constants that it divides by, and special angles have exact values."""

import pytest
import sympy as sp

import stokes_sym as ss

FIELDS = {"vectors": "u", "scalars": "p b f g", "constants": "rho0 f0 k m"}
EULER = "rho0*(dt(u) + advect(u, u)) == -grad(p)"
VORTICITY = "dt(curl(u)) == curl(cross(u, curl(u)))"


def check(text):
    claim, *given = text.split(";")
    return ss.check(claim, given=given, **FIELDS)


@pytest.mark.parametrize(
    ("text", "constant"),
    [
        (f"{VORTICITY}; {EULER}", "rho0"),
        (f"dt(mean(curl(u))) == mean(curl(cross(u, curl(u)))); {EULER}; mean(p) == 0", "rho0"),
        ("dt(curl(u)) == 0; rho0*dt(u) == -grad(p)", "rho0"),
        ("dt(mean(u)) == 0; rho0*dt(u) == -grad(p); mean(p) == 0", "rho0"),
        ("f0*dz(u.y) == dx(b); rho0*f0*u.y == dx(p); dz(p) == rho0*b", "rho0"),
        ("dz(u.z) == 0; f0*u.y == dx(p); f0*u.x == -dy(p); div(u) == 0", "f0"),
        ("mean(p*div([u.x, u.y, 0])) == 0; f0*u.y == dx(p); f0*u.x == -dy(p); mean(p) == 0", "f0"),
    ],
)
def test_the_condition_is_stated(text, constant):
    decision = check(text)
    assert decision and f"{constant} != 0" in decision.evidence


def test_no_condition_is_stated_if_nothing_is_divided():
    decision = check("k*dt(dt(f)) == dt(g); k*dt(f) == g")
    assert decision and "!=" not in decision.evidence


@pytest.mark.parametrize(
    "text",
    [
        "f == 0; k*f == 0",
        "f == g; k*f == k*g; k*m == 0",
        "f == g; k*f == k*g; k^2 == 0",
        "f == 0; dx(f) == k*f; dx(f) == m*f",
        f"2*{VORTICITY}; {EULER}",
    ],
)
def test_a_product_that_vanishes_or_a_dispersion_relation_is_not_divided_out(text):
    assert not check(text)


def test_a_counter_example_that_needs_a_field_to_vanish_says_so():
    decision = check(f"{VORTICITY}; b*(dt(u) + advect(u, u)) == -grad(b^2)")
    assert decision.verdict == "false" and "'b != 0'" in decision.evidence


@pytest.mark.parametrize("name", ["cos", "sin"])
def test_multiples_of_fifteen_degrees(name):
    for n in range(-13, 26):
        value = str(getattr(sp, name)(n * sp.pi / 12)).replace("**", "^")
        assert check(f"{name}({n}*pi/12) == {value}"), n
    assert check("cos(f) + cos(f + 2*pi/3) + cos(f + 4*pi/3) == 0")
    assert check("cos(5*pi/6) == sqrt(3)/2").verdict == "false"


def test_sech_and_coth():
    assert check("dx(tanh(f)) == sech(f)^2*dx(f) == (1 - 1/coth(f)^2)*dx(f)")


def test_an_even_power_of_a_length_takes_no_root():
    decision = check("grad(|u|^2)/2 == advect(u, u) + cross(u, curl(u))")
    assert decision.evidence == "Left minus right reduces exactly to 0."
    assert check("|f|^4*|u|^2/|u|^4 == f^4/dot(u, u)")
    assert check("|f|^3 == f^3").verdict == "false"


@pytest.mark.parametrize("given", ["f^2 == -1", "|u| == -1", "exp(f) + g^2 + 2 == 0", "k^2 == -4"])
def test_an_assumption_without_real_solutions_is_refused(given):
    with pytest.raises(ss.InputError, match="no real fields"):
        check(f"f^4 == 1; {given}")


@pytest.mark.parametrize(
    "text", ["f/k == f/k; k*m == 0; m > 0", "1/(k - m) + 1/(k + m) == 2*k/(k^2 - m^2); k^2 == m^2"]
)
def test_a_proof_cannot_divide_by_every_factor_of_what_vanishes(text):
    with pytest.raises(ss.InputError, match="denominator vanishes"):
        check(text)


@pytest.mark.parametrize("text", ["sqrt(k^2) == k", "|k*m|*f == k*m*f; m > 0", "|k| == k; k != 0"])
def test_a_constant_may_be_negative(text):
    assert check(text).counter_example["k"] < 0


def test_a_sign_that_is_used_at_other_levels_is_a_stated_condition():
    assert "at every level" in check("|f|*surface(sqrt(f))^2 == f*surface(f)").evidence
