"""Verify every paper at once, each in a process of its own. Only the command line does this."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

from stokes_sym.ledger.catalogue import load, paper_names
from stokes_sym.ledger.findings import Finding
from stokes_sym.ledger.report import Report
from stokes_sym.ledger.verify import verify
from stokes_sym.progress import tracked

# The arrays are small, so more threads would only contend.
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "SYMPY_CACHE_SIZE": "100000"}


def verify_all() -> Report:
    """Return what `verify()` does."""
    if (os.cpu_count() or 1) == 1 or not sys.executable:
        return verify()
    findings: list[Finding] = []
    with ExitStack() as stack:
        workers = {name: _start(name, stack) for name in paper_names()}
        for name in tracked(list(workers), "verifying", "paper"):
            findings += _findings(name, workers[name])
    return Report({name: load(name).paper for name in workers}, tuple(findings), "summary")


def _start(name: str, stack: ExitStack) -> "subprocess.Popen[bytes] | None":
    """Start a worker on this very copy of the package. It is ended when the stack unwinds."""
    command = [sys.executable, "-P", "-m", "stokes_sym", "verify", name, "--to", "json"]
    settings = _SETTINGS | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        worker = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=settings
        )
    except OSError:
        return None
    stack.enter_context(worker)
    stack.callback(worker.kill)
    return worker


def _findings(name: str, worker: "subprocess.Popen[bytes] | None") -> tuple[Finding, ...]:
    """Read a worker's report. If it made none, do the work here, where any error will be seen."""
    try:
        claims = json.loads(worker.communicate()[0] if worker else "")["claims"]
    except ValueError:
        return verify(name).claims
    for claim in claims:
        claim.update({key: tuple(v) for key, v in claim.items() if isinstance(v, list)})
    return tuple(Finding(**claim) for claim in claims)
