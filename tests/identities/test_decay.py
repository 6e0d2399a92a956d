"""An integral to infinite depth needs fields that the assumptions allow to decay."""

import pytest

import stokes_sym as ss

FIELDS = {"scalars": "f g h", "vectors": "u", "constants": "k m N"}
THEOREM = "depth_integral(dz(f^2)) == surface(f^2)"


@pytest.mark.parametrize(
    "given",
    [
        "dz(f) == -f",
        "dz(dz(f)) == -m^2*f",
        "dz(dz(f)) == -2*f",
        "k^2*dz(dz(f)) + N^2*f == 0",
        "dz(f) == -pi*f",
        "dz(f) == -(1 + k^2)*f",
        "dz(dz(f)) + 2*dz(f) + 5*f == 0",
        "dz(f) == m*g; dz(g) == -m*f",
        "dz(f) == dx(f); dx(f) == -f",
        "laplacian(f) == -2*f; dx(dx(f)) == -f; dy(f) == 0",
        "dz(dx(f)) == -dx(f)",
        "dz(f - g) == g - f",
        "dz(g) == -g; 2*f == dx(g)",
        "dz(mean(f)) == -mean(f)",
        "dz(dz(f)) == f; surface(f) == 0",
        "dz(dz(f)) == k^2*f; surface(dz(f)) == 0",
        "dz(f) == z*f",
        "dz(f) == -f - f^3",
        "dz(f) == f^2",
        "dz(f) == -k*f; k > 0",
        "dz(f)/f == -1",
        "dz(f^2) == -f^2",
        "dz(dz(f)) == -h^2*f; dz(h) == 0",
        "dz(dz(f)) == -k*f; k - N^2 == 0",
        "dz(dz(f)) == (m - k)*f; k - m == N^2",
        "dz(dz(f)) == (k^2 - N^2)*f; N^2 > k^2",
        "dz(f) == -k*f; k^2 == N^2 + m^2; k > 0",
        "dz(f) == -k*f; k - sqrt(N) == 0",
        "dz(f) == -h*f; dz(h) == 0; h > 0",
    ],
)
def test_a_field_that_cannot_decay_is_refused(given):
    with pytest.raises(ss.InputError, match="diverge"):
        ss.check(THEOREM, given=given.split(";"), **FIELDS)


@pytest.mark.parametrize(
    "given",
    [
        "dz(f) == f",
        "dz(f) == -k*f",
        "dz(dz(f)) == k^2*f",
        "dz(dz(f)) == (k^2 - N^2)*f",
        "dz(dz(f)) == f; surface(dz(f)) == surface(f)",
        "dz(dz(dz(f))) == -f",
        "laplacian(f) == -m^2*f",
        "dz(f) == -f + g",
        "dz(f) == -f + g^2",
        "dz(f) == dz(g)",
        "f^2 == exp(z)",
        "dz(f) == -k*f; k < 0",
        "f > -1",
        "dz(f) > 0; f > 0",
        "dz(f) < 0; f != 0",
        "dz(dz(f)) == -k*f; k + N^2 == 0",
        "dz(f) == -k*f; k^2 == N^2 + m^2",
        "f == u.x; dt(u) + advect(u, u) == -grad(g) - [0, 0, k]",
        "dot(u, u) == 1",
        "dz(f) == -z*f",
        "dz(g) == -g",
        "dt(u) + advect(u, u) == -grad(f); div(u) == 0",
    ],
)
def test_a_field_that_can_decay_is_integrated(given):
    decision = ss.check(THEOREM, given=given.split(";"), **FIELDS)
    assert decision and "the fields decay with depth" in decision.evidence


def test_a_factor_may_oscillate_but_not_grow_exponentially():
    claim = "depth_integral(dz(f*g)) == surface(f*g)"
    assert ss.check(claim, given="dz(dz(g)) == -m^2*g", **FIELDS)
    with pytest.raises(ss.InputError, match="diverge"):
        ss.check(claim, given="dz(g) == -g", **FIELDS)


def test_the_fields_must_decay_for_the_same_constants():
    given = ["dz(f) == k*f", "dz(g) == -k*g"]
    assert ss.check("depth_integral(dz(g)) == surface(g)", given=given, **FIELDS)
    with pytest.raises(ss.InputError, match="diverge"):
        ss.check("depth_integral(dz(f + g)) == surface(f + g)", given=given, **FIELDS)


@pytest.mark.parametrize(
    "given",
    [
        "f^2 == 1",
        "f^2 + g^2 == z^2",
        "g*dx(f) == k",
        "2*f == exp(-z)",
        "log(f) == -z",
        "dt(f) == sin(z)",
        "at(f, z + 1) == f",
        "dz(f) == -f + g^2; dz(g) == -g",
        "f > 1",
        "dz(f) > 0; f < 0",
        "f*dz(f) < 0",
        "dz(dz(f)) < 0; f > 0",
        "log(f) > 0",
        "cos(f) - g == 0",
        "exp(g) == 2*f",
        "f^2 == 1 + g",
        "|u| == 1; f == u.x",
        "sin(f) == 1",
        "mean(f^2) == 1",
        "f/g == z + 1/g",
    ],
)
def test_a_source_that_decaying_fields_cannot_balance_leaves_it_undecided(given):
    decision = ss.check(THEOREM, given=given.split(";"), **FIELDS)
    assert decision.verdict == "undecided"
    assert "keep a field from decaying" in decision.evidence


def test_a_field_defined_from_a_decaying_one_need_not_decay():
    assert ss.check(THEOREM, given="cos(f) == g", **FIELDS)
    assert not ss.check("depth_integral(dz(g)) == surface(g)", given="cos(f) == g", **FIELDS)
    with pytest.raises(ss.InputError, match="diverge"):
        ss.check("depth_integral(g) == 0", given="cos(f) == g", **FIELDS)
