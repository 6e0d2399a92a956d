"""Verify every paper at once, in a process for each core. Only the command line does this."""

import gc
import json
import os
import subprocess
import sys
import threading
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

_SETTINGS = {
    "OPENBLAS_NUM_THREADS": "1",  # the arrays are small, so more threads would only contend
    "SYMPY_CACHE_SIZE": "100000",
    # Or glibc hands each freed array back to the system, and the next must be paged in afresh.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}
_WORTH_JOINING = 8  # rows; to start on a paper's table costs about as much as so many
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
        jobs = _Jobs(ledgers)
        total = len(jobs.waiting)
        for worker in workers:
            threads.submit(_keep_busy, worker, jobs, answers)
        for _ in tracked(range(total), "verifying", "part"):
            job, answer = answers.get()
            found |= {(job[0], i): f for i, f in zip(job[1], _findings(job, answer), strict=True)}
    claims = (found[ledger.name, i] for ledger in ledgers for i in range(len(ledger.claims)))
    return Report({ledger.name: ledger.paper for ledger in ledgers}, tuple(claims), "summary")


class _Jobs:
    """A paper's equations share their derivations, and so are one job. Each row of its tables is
    another. The paper with most claims comes first.
    """

    def __init__(self, ledgers: list[Ledger]) -> None:
        groups: dict[tuple[str, str], list[int]] = {}
        for ledger in sorted(ledgers, key=lambda ledger: -len(ledger.claims)):
            for place, claim in enumerate(ledger.claims):
                row = claim.part.partition(",")[0] if is_cell(claim) else ""
                groups.setdefault((ledger.name, row), []).append(place)
        self.waiting: list[Job] = [(name, places) for (name, _), places in groups.items()]
        self._begun: set[str] = set()
        self._lock = threading.Lock()

    def take(self, paper: str | None) -> Job | None:
        """Return more of the paper that a worker is on, or a new one, or part of another's."""
        with self._lock:
            own = [job for job in self.waiting if job[0] == paper]
            new = [job for job in self.waiting if job[0] not in self._begun]
            if not (choice := own or new or self.waiting[_WORTH_JOINING:]):
                return None
            self.waiting.remove(choice[0])
            self._begun.add(choice[0][0])
            return choice[0]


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


def _keep_busy(worker: "Worker | None", jobs: _Jobs, answers: SimpleQueue[tuple[Job, str]]) -> None:
    """Hand one worker job after job. The answer of a worker that has failed is empty."""
    paper = None
    while job := jobs.take(paper):
        paper, answer = job[0], ""
        with suppress(OSError, ValueError):
            if worker and worker.stdin and worker.stdout:
                print(json.dumps(job), file=worker.stdin, flush=True)
                answer = worker.stdout.readline()
        answers.put((job, answer))


def serve() -> None:
    """Be a worker: answer each line of input with a line of findings."""
    gc.disable()  # the process is short, and most of what it makes is kept in caches
    from stokes_sym.ledger.balls import take_over_process

    take_over_process()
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
