"""Verify every paper at once, in a process for each core. Only the command line does this."""

import gc
import json
import os
import subprocess
import sys
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import asdict
from functools import cache
from queue import SimpleQueue
from typing import TypeAlias

from stokes_sym.ledger.catalogue import Ledger, load, paper_names
from stokes_sym.ledger.findings import Finding, is_cell
from stokes_sym.ledger.report import Report
from stokes_sym.ledger.verify import judge, verify
from stokes_sym.progress import tracked

Job: TypeAlias = tuple[str, list[int]]  # a paper, and the places of some of its claims
Worker: TypeAlias = "subprocess.Popen[str]"

# The arrays are small, so more threads would only contend.
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "SYMPY_CACHE_SIZE": "100000"}
_MOST_WORKERS = 6
_ledger = cache(load)


def verify_all() -> Report:
    """Return what `verify()` does."""
    count = min(os.cpu_count() or 1, _MOST_WORKERS)
    if count == 1 or not sys.executable:
        return verify()
    found: dict[tuple[str, int], Finding] = {}
    answers: SimpleQueue[tuple[Job, str]] = SimpleQueue()
    with ThreadPoolExecutor(count) as threads, ExitStack() as stack:
        workers = [_start(stack) for _ in range(count)]
        ledgers = list(map(_ledger, paper_names()))
        jobs = deque(_jobs(ledgers))
        total = len(jobs)
        for worker in workers:
            threads.submit(_keep_busy, worker, jobs, answers)
        for _ in tracked(range(total), "verifying", "part"):
            job, answer = answers.get()
            found |= {(job[0], i): f for i, f in zip(job[1], _findings(job, answer), strict=True)}
    claims = (found[ledger.name, i] for ledger in ledgers for i in range(len(ledger.claims)))
    return Report({ledger.name: ledger.paper for ledger in ledgers}, tuple(claims), "summary")


def _jobs(ledgers: list[Ledger]) -> list[Job]:
    """A paper's equations share their derivations, and so stay together. Rows of tables come last,
    since they are short and fill the gaps.
    """
    groups: dict[tuple[str, str], list[int]] = {}
    for ledger in ledgers:
        for place, claim in enumerate(ledger.claims):
            row = claim.part.partition(",")[0] if is_cell(claim) else ""
            groups.setdefault((row, ledger.name), []).append(place)
    return [(name, places) for (_, name), places in sorted(groups.items())]


def _start(stack: ExitStack) -> "Worker | None":
    """Start a worker on this very copy of the package. It is ended when the stack unwinds."""
    command = [sys.executable, "-P", "-c", f"import {__name__} as m; m.serve()"]
    settings = _SETTINGS | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    try:
        worker = subprocess.Popen(
            command, bufsize=0, stdin=pipe, stdout=pipe, stderr=quiet, env=settings, text=True
        )
    except OSError:
        return None
    stack.enter_context(worker)
    stack.callback(worker.kill)
    return worker


def _keep_busy(
    worker: "Worker | None", jobs: deque[Job], answers: SimpleQueue[tuple[Job, str]]
) -> None:
    """Hand one worker job after job. The answer of a worker that has failed is empty."""
    while True:
        try:
            job, answer = jobs.popleft(), ""
        except IndexError:
            return
        with suppress(OSError, ValueError):
            if worker and worker.stdin and worker.stdout:
                print(json.dumps(job), file=worker.stdin, flush=True)
                answer = worker.stdout.readline()
        answers.put((job, answer))


def serve() -> None:
    """Be a worker: answer each line of input with a line of findings."""
    gc.disable()  # the process is short, and most of what it makes is kept in caches
    for line in sys.stdin:
        print(json.dumps(list(map(asdict, _judged(json.loads(line))))), flush=True)


def _judged(job: Job) -> list[Finding]:
    name, places = job
    return [judge(name, _ledger(name).claims[place]) for place in places]


def _findings(job: Job, answer: str) -> list[Finding]:
    """Read a worker's answer. If it gave none, do the work here, where any error will be seen."""
    try:
        claims = json.loads(answer)
    except ValueError:
        return _judged(job)
    for claim in claims:
        claim.update({key: tuple(v) for key, v in claim.items() if isinstance(v, list)})
    return [Finding(**claim) for claim in claims]
