"""Deriving means"""

import tempfile
import time
from pathlib import Path

import sympy as sp
from sympy.core.cache import clear_cache

import stokes_sym as ss
from benchmarks import plain_sympy
from benchmarks.measure import command_cost, print_table, verdict
from stokes_sym.flows.flow import table_of

ORDER = 12
CROSSING = """
[order.1]
potential = '''a1*exp(sqrt(k1^2 + l1^2)*z)*sin(k1*x + l1*y - w1*t)
             + a2*exp(sqrt(k2^2 + l2^2)*z)*sin(k2*x + l2*y - w2*t)'''
"""


def baseline():
    """Return the time of plain SymPy for the deep mean with a = k = omega = 1, and that mean."""
    velocity, P = ss.derive(ss.stokes_wave(), "velocity", ORDER), sp.Symbol("P")
    x, t = plain_sympy.x, plain_sympy.t
    unit = {velocity.symbols[name]: 1 for name in ("a", "k", "omega")}

    def with_phase(f):
        f = f.xreplace(unit).subs({t: 0}).rewrite(sp.exp).expand()
        return f.subs(sp.exp(sp.I * x), P).expand()

    u = [velocity[n].applyfunc(with_phase).as_mutable() for n in range(ORDER + 1)]
    clear_cache()
    start = time.perf_counter()
    mean = plain_sympy.PlainSympy({P: x - t}).lagrangian_mean(u)
    return time.perf_counter() - start, mean, unit


def ours():
    """Return our time from the same velocity to the mean in SymPy, with a, k and omega symbolic."""
    wave = ss.stokes_wave()
    for n in range(1, ORDER + 1):
        table_of(wave).kinematics.streamfunction(n)
    clear_cache()
    start = time.perf_counter()
    mean = ss.derive(wave, "lagrangian_mean", ORDER)
    return time.perf_counter() - start, mean


def main():
    slow, expected, unit = baseline()
    fast, found = min((ours() for _ in range(7)), key=lambda run: run[0])
    assert all((found[n].xreplace(unit) - expected[n]).expand().is_zero_matrix for n in expected)
    whole = command_cost(*"derive stokes --order 40 --to json".split()).seconds
    print_table(
        ["Work", "Time", "Plain SymPy, order 12", "Ratio", "Target", ""],
        [
            [
                name,
                f"{seconds:.3g} s",
                f"{slow:.3g} s",
                f"{slow / seconds:.3g}",
                target,
                verdict(slow / seconds >= target),
            ]
            for name, seconds, target in (
                ("deep mean, order 12", fast, 500),
                ("`derive stokes --order 40 --to json`", whole, 1),
            )
        ],
    )
    with tempfile.TemporaryDirectory() as folder:
        crossing = Path(folder, "crossing.toml")
        crossing.write_text(CROSSING)
        families = {
            "`stokes`": (["stokes"], (10, 20, 30, 40, 50)),
            "`stokes --mean classical`": (["stokes", "--mean", "classical"], (10, 20, 30)),
            "`stokes --depth h`": (["stokes", "--depth", "h"], (4, 8, 12, 16)),
            "`generic`": (["generic"], (8, 12, 14)),
            "two crossing waves, all symbolic": ([crossing], (2, 4, 6)),
        }
        rows = []
        for name, (flow, orders) in families.items():
            for order in orders:
                cost = command_cost("derive", *flow, "--order", order, "--to", "json")
                rows.append(
                    [
                        name,
                        order,
                        f"{cost.seconds:.2f} s",
                        f"{cost.megabytes:.0f} MB",
                        verdict(cost.megabytes < 2000),
                    ]
                )
    print_table(["Whole `derive` command", "Order", "Time", "Memory", "Under 2 GB"], rows)
