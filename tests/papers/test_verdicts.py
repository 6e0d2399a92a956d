"""What every paper's ledger must meet, and the run of all of them at once."""

import re
import sys

import pytest

import stokes_sym as ss
from stokes_sym.ledger import parallel
from stokes_sym.ledger.catalogue import load, paper_names


def run_of(prefix, last):
    return [f"{prefix}{n}" for n in range(1, last + 1)]


NUMBERS = {
    "henry-sastre-gomez": run_of("2.", 10) + run_of("3.", 11) + run_of("4.", 5),
    "smit-janssen-herbers-2017": [*run_of("", 20), *run_of("A", 3), "B1", *run_of("C", 3)],
    "van-den-bremer-taylor-2015": run_of("", 69) + run_of("A", 6) + run_of("B", 6) + run_of("C", 4),
    "vanneste-young-2022": run_of("", 80),
}


@pytest.mark.parametrize("name", paper_names())
def test_every_number_selects_its_own_equation(name):
    ledger = load(name)
    for number in NUMBERS[name]:
        assert {c.equation.rstrip("abcdef") for c in ledger.select(number)} == {number}
    for claim in ledger.claims:
        assert claim in ledger.select(claim.equation)
        assert ledger.select(claim.label)[0].equation.startswith(claim.equation)


@pytest.mark.parametrize("name", paper_names())
def test_no_line_leans_on_the_one_before(name):
    leaning = re.compile(r"(So|Its?|Their|That|Nor|The same)\b")
    assert [claim.says for claim in load(name).claims if leaning.match(claim.says)] == []


def test_a_section_sign_selects():
    assert load("henry").select("§3.3") == load("henry").select("section 3.3")


@pytest.fixture
def one_paper(monkeypatch):
    monkeypatch.setattr(parallel, "paper_names", lambda: ["vanneste-young-2022"])
    monkeypatch.setattr(parallel.os, "cpu_count", lambda: 2)


@pytest.mark.slow
def test_a_worker_finds_what_this_process_does(one_paper, monkeypatch):
    monkeypatch.setattr(parallel, "judge", None)
    assert parallel.verify_all().claims == ss.verify("vanneste").claims


@pytest.mark.parametrize("python", ["/no/such/python", "false"])
def test_the_work_of_a_failed_worker_is_done_here(one_paper, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr(parallel, "judge", lambda name, claim: claim.label)
    assert parallel.verify_all().claims == tuple(claim.label for claim in load("vanneste").claims)


def test_an_interrupt_ends_the_workers(run, one_paper, monkeypatch):
    workers = []

    def interrupted(*_):
        raise KeyboardInterrupt

    start = parallel._start
    monkeypatch.setattr(parallel, "_start", lambda s: workers.append(start(s)) or workers[-1])
    monkeypatch.setattr(parallel, "tracked", interrupted)
    assert run("verify") == (130, "", "interrupted\n")
    assert [worker.returncode not in (None, 0) for worker in workers] == [True, True]


def test_every_claim_is_in_one_job():
    ledgers = [load(name) for name in paper_names()]
    jobs = parallel._Jobs(ledgers).waiting
    done = sorted((name, place) for name, places in jobs for place in places)
    assert done == [(ledger.name, i) for ledger in ledgers for i in range(len(ledger.claims))]
