"""Verify a paper: compute the verdict of each claim, and compare it with the one on record."""

import os
from pathlib import Path

from stokes_sym.errors import InputError, StokesSymError
from stokes_sym.ledger.catalogue import Ledger, load, paper_names
from stokes_sym.ledger.claims import Claim
from stokes_sym.ledger.findings import Finding, judged
from stokes_sym.ledger.report import Report
from stokes_sym.progress import tracked


def verify(selection: str | os.PathLike[str] | None = None) -> Report:
    """Compute the verdicts of a paper's claims.

    Parameters
    ----------
    selection
        "PAPER", "PAPER:EQUATION", or None for every paper in the package. PAPER may also be the
        path of a ledger file. EQUATION may be an alias, and "9" stands for 9a and 9b.

    Returns
    -------
    A report. It prints as text, is true if every verdict is the one on record, and has `claims`,
    `to_json()` and `to_latex()`.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.verify("vanneste-young-2022:25").claims[0].verdict
    'corrected'
    """
    if selection is None:
        ledgers, label = [load(name) for name in paper_names()], None
    elif isinstance(selection, str | os.PathLike):
        ledger, label = _open(os.fspath(selection))
        ledgers = [ledger]
    else:
        raise InputError(f"select a paper by its name or path, not by {type(selection).__name__}")
    chosen = [
        (ledger.name, claim)
        for ledger in ledgers
        for claim in (ledger.claims if label is None else ledger.select(label))
    ]
    findings = tuple(judge(*entry) for entry in tracked(chosen, "verifying", "claim"))
    view = "summary" if selection is None else "list" if label is None else "detail"
    return Report({ledger.name: ledger.paper for ledger in ledgers}, findings, view)


def _open(selection: str) -> tuple[Ledger, str | None]:
    path, suffix, rest = selection.partition(".toml:")
    if suffix or selection.lower().endswith(".toml") or _is_path(selection):
        from stokes_sym.ledger.files import read_ledger

        return read_ledger(path + suffix[:-1]), rest if suffix else None
    name, colon, label = selection.partition(":")
    return load(name), label if colon else None


def _is_path(selection: str) -> bool:
    return selection not in paper_names() and Path(selection).suffix != "" and ":" not in selection


def judge(paper: str, claim: Claim) -> Finding:
    try:
        return judged(paper, claim)
    except StokesSymError as error:
        raise type(error)(f"{paper}, claim {claim.label}: {error}") from None
