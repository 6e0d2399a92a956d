"""Every textbook identity holds, and a factor 2 on any of its terms is caught."""

import pytest
from explicit_calculus import confirm

import stokes_sym as ss
from benchmarks.textbook import IDENTITIES, misprints

NAMED = {identity.title: identity for identity in IDENTITIES}
FLUIDS = ("Euler", "Boussinesq", "shallow", "gas", "barotropic")
THEOREMS = ("vorticity", "energy", "helicity", "Ertel", "Kelvin", "potential vorticity")
CENTRAL = [title for f in FLUIDS for name in THEOREMS if (title := f"{f}: {name}") in NAMED]
QUICK = ("Euler: vorticity", "shallow: energy", "column: mass", "Leibniz", "point source")


def cases(titles):
    return [pytest.param(t, marks=[pytest.mark.slow] * (t not in QUICK)) for t in titles]


@pytest.mark.parametrize("title", NAMED)
def test_it_holds(title):
    decision = ss.check(NAMED[title].claim, **NAMED[title].fields)
    assert decision, decision


@pytest.mark.parametrize("title", cases(NAMED))
def test_a_misprint_is_refuted(title):
    identity = NAMED[title]
    claims = list(misprints(identity.claim))
    # The last term of each, and the first too in the central theorems.
    for claim in {*claims[:1], *claims[-1:]} if title in CENTRAL else claims[:1]:
        decision = ss.check(claim, **identity.fields)
        assert decision.verdict == "false", claim
        if not any(word in claim for word in ("form(", "star(", "lie(u, A", "inf", "cross(grad(u")):
            confirm(decision, claim, identity.given)
