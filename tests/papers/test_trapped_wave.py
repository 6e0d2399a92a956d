"""The ledger covers the paper, and its counter-examples are the known ones."""

import re

import pytest

import stokes_sym as ss
from stokes_sym.ledger.catalogue import load
from stokes_sym.papers import Sampled

PAPER = "henry-sastre-gomez"


def test_every_numbered_equation_has_a_claim():
    ledger = load(PAPER)
    for section, last in ((2, 10), (3, 11), (4, 5)):
        assert all(ledger.select(f"{section}.{n}") for n in range(1, last + 1))


@pytest.mark.parametrize(
    ("label", "numbers"),
    [
        ("before 2.9", [2, 2e5, 2, 1.0116]),
        ("before 3.4", [0.5, -0.88331, -0.80231]),
        ("before 3.10 (implied)", [-0.19, 0.2246, 0.2207]),
        ("after 3.11 (argument)", [0.5, -0.1977, 0]),
        ("after 3.11 (westward)", [-2, 0.302308, 0]),
        ("after 4.5 (trough)", [-1.2, -12.957273, 0]),
    ],
)
def test_a_refuted_claim_shows_its_counter_example(label, numbers):
    (claim,) = ss.verify(f"{PAPER}:{label}").claims
    assert claim.verdict == "corrected"
    shown = re.findall(r" (-?\d+(?:\.\d+)?)", claim.evidence[0])
    assert [float(number) for number in shown] == pytest.approx(numbers, abs=5e-5)


def test_an_inequality_says_that_it_is_sampled():
    assert isinstance(load(PAPER).select("3.9")[0].statements[0], Sampled)
    assert "sampled, not proved" in ss.verify(f"{PAPER}:3.9").claims[0].evidence[0]
