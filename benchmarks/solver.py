"""Solving from equations"""

import tomllib
from pathlib import Path

import stokes_sym
from benchmarks.measure import command_cost, print_table, python_cost, verdict

EXAMPLES = Path(stokes_sym.__file__).parent / "examples"
TARGET, MEGABYTES = 30, 2000


def commands():
    """Yield each example with all its unknowns, frequencies and its mean, and the long sheet."""
    for path in sorted(EXAMPLES.glob("*.toml")):
        entries = tomllib.loads(path.read_text(encoding="utf-8"))
        names = [u.partition("(")[0] for u in entries["unknowns"]] + [
            *entries.get("dispersion", {})
        ]
        if entries.keys() & {"velocity", "potential", "streamfunction"}:
            names.append("lagrangian_mean")
        yield path, 4 if len(entries["phases"]) == 1 else 3, names
    yield EXAMPLES / "sheet.toml", 30, ["U"]


def main():
    unit = min(python_cost("-c", "import sympy").seconds for _ in range(3))
    rows = []
    for path, order, names in commands():
        quantities = [word for name in names for word in ("--quantity", name)]
        cost = command_cost("derive", path, "--order", order, *quantities)
        ratio = cost.seconds / unit
        met = verdict(ratio < TARGET and cost.megabytes < MEGABYTES)
        shown = [f"{cost.seconds:.3g} s", f"{cost.megabytes:.0f} MB", f"{ratio:.3g}", TARGET, met]
        rows.append([f"`{path.stem}`", order, ", ".join(names), *shown])
    header = ["Example", "Order", "Quantities", "Time", "Memory", "Imports of SymPy", "Target", ""]
    print_table(header, rows)
