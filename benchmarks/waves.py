"""Surface waves on the solver"""

import random

import numpy as np

import stokes_sym as ss
from benchmarks.measure import best_time, command_cost, print_table, python_cost, verdict

FIELDS, BOTH = ("elevation", "velocity"), ("velocity", "stokes_drift")


def sea(count):
    """Return the options for that many low waves, in all directions."""
    draw, options = random.Random(1), [f"--waves={count}", "--depth=14", "--set=z=-2:0:11"]
    for i in range(1, count + 1):
        k, angle = draw.uniform(0.04, 0.2), draw.uniform(-np.pi, np.pi)
        values = {"a": 0.01, "kx": k * np.cos(angle), "ky": k * np.sin(angle), "phase": angle}
        options += [f"--set={name}{i}={value:.6f}" for name, value in values.items()]
    return options


def targets():
    unit = min(python_cost("-c", "import sympy").seconds for _ in range(5))
    oblique = ["derive", "waves", "--waves=2", "--depth=h", "--order=3", "--to=json"]
    jobs = [
        *(("two oblique waves, all symbolic, order 3", oblique, q, 100) for q in FIELDS),
        *(("3 waves, order 5", ["eval", "waves", "--order=5", *sea(3)], q, 10) for q in BOTH),
        *(("30 waves, order 3", ["eval", "waves", "--order=3", *sea(30)], q, 30) for q in BOTH),
    ]
    rows = []
    for name, command, quantity, target in jobs:
        cost = command_cost(*command, f"--quantity={quantity}")
        ratio, memory = cost.seconds / unit, cost.megabytes
        met = verdict(ratio < target and memory < 2000)
        work = f"`{command[0]} waves`: {name}, {quantity}"
        rows.append(
            [work, f"{cost.seconds:.2f} s", f"{memory:.0f} MB", f"{ratio:.1f}", target, met]
        )
    print_table(["Whole command", "Time", "Memory", "Imports of SymPy", "Target", ""], rows)


def special_routes():
    """Why `pair` keeps its own kernels through order 2."""
    wave = {"a1": 0.3, "kx1": 0.1, "a2": 0.2, "ky2": 0.12, "h": 14, "z": -2}
    wave["kx2"] = np.linspace(0.03, 0.2, 200)

    def formula(make):
        return best_time(lambda: ss.export(ss.derive(make(), "velocity"), to="fortran"), 2)

    def sweep(make):
        return best_time(lambda: ss.evaluate(make(), "velocity", **wave), 2)[0]

    makers = (lambda: ss.wave_pair("h"), lambda: ss.surface_waves(2, "h"))
    formulas = [formula(make) for make in makers]
    figures = {
        "velocity as Fortran (s)": [seconds for seconds, _ in formulas],
        "lines of that Fortran": [text.count("\n") for _, text in formulas],
        "velocity at 200 wavenumbers (s)": [sweep(make) for make in makers],
    }
    print_table(
        ["Order 2 at finite depth", "`pair`", "`waves --waves 2`", "Ratio"],
        [[name, f"{a:.3g}", f"{b:.3g}", f"{b / a:.1f}"] for name, (a, b) in figures.items()],
    )


def main():
    targets()
    special_routes()
