"""Both means of divergent, sheared, growing and complex flows, against values found another way.

In means.json the mean is over alpha, and values are at alpha = 0. "lie" is the solenoidal mean.
"""

import json
from pathlib import Path

import pytest
import sympy as sp

import stokes_sym as ss

CASES = json.loads(Path(__file__).with_name("means.json").read_text(encoding="utf-8"))
# The two last are divergence-free only at their own values of k, l and m.
DIVERGENT = ("compressible", "acoustic", "shallow-water", "shear-oblique", "shear-crossing")
KINDS = {"lie": "solenoidal", "classical": "classical"}


def flow_file(name, numbers, phases=""):
    """With `numbers`, the parameters are written into the file."""
    case = CASES[name]
    lines = ['imaginary = "i"', f"divergent = {str(name in DIVERGENT).lower()}"]
    velocity = case["velocity"]
    if case.get("polar"):  # x is the angle and z the radius
        lines += ["[chart]", 'coordinates = ["x", "y", "z"]']
        lines += ['position = ["z*cos(x)", "y", "z*sin(x)"]']
        velocity = {n: [f"z*({u})", v, w] for n, (u, v, w) in velocity.items()}
    if phases or name == "growth-in-place":
        lines += ["[phases]", f'phase = "{phases or "k*x + alpha"}"']
    definitions = case["definitions"] | (case["parameters"] if numbers else {})
    tables = {"definitions": definitions, "scalars.b0": case.get("scalar")}
    tables |= {"density": case.get("density")}
    tables |= {f"order.{n}": {"velocity": u} for n, u in velocity.items()}
    for heading, table in tables.items():
        if table:
            lines += [f"[{heading}]", *(f"{key} = {json.dumps(v)}" for key, v in table.items())]
    return "\n".join(lines)


def compare(tmp_path, name, order, numbers, phases=""):
    path = tmp_path / "flow.toml"
    path.write_text(flow_file(name, numbers, phases))
    flow, case = ss.Flow.read(path), CASES[name]
    at = {**case["parameters"], **case["point"], "alpha": "0"}

    def values(term):
        term = term.xreplace({s: sp.Rational(at[s.name]) for s in term.free_symbols})
        return [float(part) for part in (term if term.is_Matrix else [term])]

    for key, kind in KINDS.items():
        for quantity, expected in case["values"][key].items():
            is_divergence = quantity == "divergence_of_mean"
            asked = "lagrangian_mean" if is_divergence else quantity.replace("scalar", "b0")
            series = ss.derive(flow, asked, order, kind)
            for n in range(2, order + 1, 2):
                term, wanted = series[n], expected[str(n)]
                if is_divergence:
                    axes = sp.symbols("x y z", real=True)
                    term = sum(u.diff(axis) for u, axis in zip(term, axes, strict=True))
                wanted = [float(v) for v in (wanted if isinstance(wanted, list) else [wanted])]
                assert values(term) == pytest.approx(wanted, rel=1e-12, abs=1e-16), (kind, asked, n)


@pytest.mark.parametrize("name", CASES)
def test_order_2_in_symbols(tmp_path, name):
    compare(tmp_path, name, 2, numbers=False)


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_order_4_in_numbers(tmp_path, name):
    compare(tmp_path, name, 4, numbers=True)


@pytest.mark.parametrize(
    ("name", "phase"),
    [
        ("acoustic", "alpha"),
        ("acoustic", "k*x - omega*t + alpha"),
        ("growth-on-shear", "k*x"),
        ("decay-in-time", "k*x - omega*t"),
    ],
)
def test_declaring_the_phase_changes_nothing(tmp_path, name, phase):
    compare(tmp_path, name, 2, numbers=False, phases=phase)
