"""The worked example of docs/architecture.md, run as a developer would add it."""

import math
import pickle
import re
import sys
from pathlib import Path

import pytest

import stokes_sym as ss
from stokes_sym import waves
from stokes_sym.cli.catalogue import CATALOGUE, named_flow

PAGE = (Path(__file__).parents[2] / "docs/architecture.md").read_text(encoding="utf-8")


@pytest.fixture
def added(tmp_path, monkeypatch):
    source = re.search(r"<!-- file: internal.py -->\n```python\n(.*?)```", PAGE, re.S)[1]
    (tmp_path / "internal.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(waves, "__path__", [*waves.__path__, str(tmp_path)])
    monkeypatch.setitem(CATALOGUE, *re.search(r'^"(\w+)": "(\S+)",$', PAGE, re.M).groups())
    yield
    sys.modules.pop("stokes_sym.waves.internal", None)


def test_one_file_and_one_line_add_a_wave(added, run):
    derived = run("derive", "internal", "--mean=GLM", "--quantity=buoyancy_stokes_correction")
    assert derived.status == 0 and "sin(2*pi*z/h)" in derived.out
    values = [f"--set={setting}" for setting in ("a=2", "k=0.1", "N=0.01", "z=[1,0]")]
    _, above, top = run("eval", "internal", "--depth=50", *values).out.splitlines()
    m = math.pi / 50
    c = 0.01 / math.hypot(0.1, m)
    assert float(top.split(",")[-3]) == pytest.approx(2**2 * c * m**2 / 2)
    assert above.lower().endswith("nan")
    flow = named_flow("internal")
    assert ss.derive(pickle.loads(pickle.dumps(flow))) == ss.derive(flow)
