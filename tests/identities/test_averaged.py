"""Budgets of turbulence and of linear waves hold, and their misprints are refuted."""

import pytest
from explicit_calculus import confirm

import stokes_sym as ss

FIELDS = {"vectors": "U u", "scalars": "P p B b", "constants": "nu rho0"}
SPLIT = ["mean(U) == U", "mean(u) == 0", "div(U) == 0", "div(u) == 0"]
REYNOLDS = [
    *SPLIT,
    "mean(P) == P",
    "mean(p) == 0",
    "dt(U + u) + advect(U + u, U + u) == -grad(P + p)/rho0 + nu*laplacian(U + u)",
]
LINEAR = [*SPLIT, "dt(u) + advect(U, u) + advect(u, U) == -grad(p)/rho0"]
ENERGY = (
    "dt(mean(|u|^2))/2 + advect(U, mean(|u|^2))/2 + {}*ddot(mean(outer(u, u)), grad(U))"
    " + div(mean(u*(p/rho0 + {}*|u|^2/2))) == {}*nu*mean(dot(u, laplacian(u)))"
)


@pytest.mark.parametrize(("given", "factors"), [(REYNOLDS, (1, 1, 1)), (LINEAR, (1, 0, 0))])
def test_the_energy_budget_holds(given, factors):
    assert ss.check(ENERGY.format(*factors), given=given, **FIELDS)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("given", "factors"),
    [
        (REYNOLDS, (-1, 1, 1)),
        (REYNOLDS, (1, 2, 1)),
        (REYNOLDS, (1, 1, 2)),
        (LINEAR, (-1, 0, 0)),
        (LINEAR, (1, 0, 1)),
    ],
)
def test_a_misprint_is_refuted(given, factors):
    claim = ENERGY.format(*factors)
    decision = ss.check(claim, given=given, **FIELDS)
    assert decision.verdict == "false"
    confirm(decision, claim.replace("|u|^2", "dot(u, u)"), given)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "dt(mean(b^2)) == 0; dt(b) == B*b^2; mean(B) == B; mean(b) == 0; dt(B) == 0; B > 0",
        "mean(b^2) == 0; dt(b) == b^2; mean(b) == 0",
        "mean(b^2) == 0; dt(B + b) == (B + b)^2; mean(B) == B; mean(b) == 0; dt(B) == B^2",
    ],
)
def test_waves_whose_mean_cannot_stay_zero_refute_nothing(text):
    claim, *given = text.split(";")
    assert ss.check(claim, given=given, **FIELDS).verdict != "false"
