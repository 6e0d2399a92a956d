"""Output paths, repeated flags and exit statuses, which every command treats alike."""

import errno
import os
from concurrent.futures.process import BrokenProcessPool

import click
import pytest

from stokes_sym.cli import check

# Each would fail later with a message of its own, so a refusal shows that no work had started.
COMMANDS = {
    "derive": "derive absent.toml",
    "eval": "eval absent.toml",
    "check": "check (",
    "verify": "verify absent.toml",
    "group": "group --period -1 --amplitude 1 --length 99",
    "sea": "sea absent.csv --depth 9",
    "drift": "drift absent.nc",
}
REFUSED = {
    "derive": "nc csv png",
    "eval": "nc json tex",
    "check": "nc json tex csv",
    "verify": "nc csv py",
    "group": "nc tex",
    "sea": "nc JSON xlsx",
    "drift": "json tex pdf",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", COMMANDS)
def test_bad_outputs_are_refused_before_the_work(run, tmp_path, name):
    (tmp_path / "kept.txt").write_text("precious")
    (tmp_path / "kept.txt").chmod(0o444)
    reasons = {"kept.txt": "read-only", "no/a.txt": "no such folder", ".": "folder", "": "empty"}
    reasons |= {"kept.txt/a.txt": "cannot write", "a" * 300 + ".txt": "cannot write"}
    reasons |= {f"a.{suffix}": "cannot be written as" for suffix in REFUSED[name].split()}
    for path, reason in reasons.items():
        status, _, err = run(*COMMANDS[name].split(), "-o", path)
        assert status == 2 and reason in err, path
    assert os.listdir() == ["kept.txt"]


@pytest.mark.parametrize(
    ("name", "flags", "reason"),
    [
        ("sea", "--save-components a.nc", "says netcdf"),
        ("sea", "--save-components a.csv -o ./a.csv", "a file of its own"),
        ("group", "--formulas a.csv", "says csv"),
        ("group", "--formulas no/a.tex", "no such folder"),
        ("group", "--plot a.jpg", ".png"),
        ("drift", "--plot a.gif", ".png"),
    ],
)
def test_other_outputs_too(run, name, flags, reason):
    assert reason in run(*COMMANDS[name].split(), *flags.split()).err


def test_other_suffixes_keep_the_default_and_a_named_format_wins(run, tmp_path):
    for name in ("a.dat", "a.txt", "a"):
        assert run(*"eval stokes --set a=1 --set k=0.1 --set z=0 -o".split(), name) == (0, "", "")
        assert (tmp_path / name).read_text().startswith("a,k,z,")
    assert run(*"derive stokes --to json -o a.txt".split()) == (0, "", "")
    assert run(*"derive stokes --to json -o a.tex".split()).err.count("says latex") == 1
    assert (tmp_path / "a.tex").read_text() == (tmp_path / "a.txt").read_text()


@pytest.mark.parametrize("name", COMMANDS)
def test_a_repeated_flag_gets_a_note(run, name):
    err = run(*COMMANDS[name].split(), "-o", "a.txt", "--output=b.txt").err
    assert err.startswith("note: --output is given more than once; b.txt overrides a.txt\n")


def test_no_note_where_nothing_is_lost(run):
    flags = "--order 2 --order=2 --quantity transport --quantity stokes_drift"
    assert run("derive", "stokes", *flags.split()).err == ""
    assert run("check", "-omega == -omega", "--scalar", "omega", "-o", "a.txt") == (0, "", "")


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (MemoryError(), 4, "out of memory"),
        (ImportError("lib.so: failed to map segment from shared object"), 4, "out of memory"),
        (OSError(errno.ENOSPC, "No space left on device"), 4, "Make room"),
        (BrokenProcessPool(), 4, "worker"),
        (AssertionError(), 5, "STOKES_SYM_TRACEBACK=1"),
        (EOFError(), 5, "EOFError"),
        (SystemExit(1), 5, "bug"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (click.Abort(), 130, "interrupted"),
        (click.ClickException("no good"), 2, "no good"),
    ],
)
def test_only_a_false_claim_has_status_1(run, monkeypatch, error, status, message):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(check.command, "callback", fail)
    outcome = run("check", "1 == 1")
    assert outcome.status == status and message in outcome.err
    assert len(outcome.err.strip().splitlines()) == 1
    monkeypatch.setenv("STOKES_SYM_TRACEBACK", "1")
    assert "in fail\n" in run("check", "1 == 1").err
