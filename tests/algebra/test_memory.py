import subprocess
import sys

import pytest

import stokes_sym as ss
from stokes_sym.algebra import memory

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="limits are read on Linux only")
GROWING = """
import resource, sys
import sympy as sp
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import LimitError

ring = Ring()
f = ring(sum(sp.symbols("a:{count}")) + 10**30)
kind, column = resource.RLIMIT_{kind}, {column}
used = int(open("/proc/self/statm").read().split()[column]) * resource.getpagesize()
resource.setrlimit(kind, (int(used * 1.25) + 200_000_000,) * 2)
kept = [f]
try:
    while True:
        kept.append(ring.total([kept[-1] * f, kept[-1]]))
except LimitError as error:
    print(error)
"""


@pytest.mark.slow
@pytest.mark.parametrize("count", [4, 300])
@pytest.mark.parametrize(("kind", "column", "flag"), [("AS", 0, "-v"), ("DATA", 5, "-d")])
def test_flint_never_aborts_under_a_resource_limit(count, kind, column, flag):
    program = GROWING.format(count=count, kind=kind, column=column)
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert f"ulimit {flag}" in run.stdout


@pytest.mark.parametrize(
    ("line", "folder", "limit", "none", "use"),
    [
        ("0::/job/step", "", "memory.max", "max", "anon"),
        ("4:cpu,memory:/job/step", "memory", "memory.limit_in_bytes", 2**63 - 4096, "total_rss"),
    ],
)
def test_the_limit_of_an_enclosing_control_group_is_heeded(
    tmp_path, monkeypatch, line, folder, limit, none, use
):
    job = tmp_path / folder / "job"
    (job / "step").mkdir(parents=True)
    (tmp_path / "membership").write_text(f"7:pids:/other\n{line}\n")
    (job / "step" / limit).write_text(f"{none}\n")
    (job / limit).write_text(f"{10**11}\n")
    monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path)
    (job / "memory.stat").write_text(f"file {10**11}\n{use} {10**9}\n")
    memory.check_memory()
    (job / "memory.stat").write_text(f"file 0\n{use} {9 * 10**10}\n")
    with pytest.raises(ss.LimitError, match="control group allows"):
        memory.check_memory()
