"""Deriving means"""

import math
import random
import tempfile
import time
from pathlib import Path

import sympy as sp
from sympy.core.cache import clear_cache

import stokes_sym as ss
from benchmarks import plain_sympy
from benchmarks.measure import command_cost, print_table, python_cost, verdict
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


def numerical_waves(count):
    """Return a flow file of deep-water waves in random directions, with omega = sqrt(9.81 K)."""
    rng, terms = random.Random(count), []
    for n in rng.sample(range(200, 5000), count):
        K, omega = n / 10_000, f"sqrt(9.81*{n / 10_000})"
        a, angle, phase = (round(rng.uniform(0.01, top), 3) for top in (0.2, math.tau, math.tau))
        theta = f"{K}*(x*cos({angle}) + y*sin({angle})) - {omega}*t + {phase}"
        terms.append(f"{a}*{omega}/{K}*exp({K}*z)*sin({theta})")
    return f"[order.1]\npotential = '{' + '.join(terms)}'\n"


def symbolic_waves(count):
    terms = (
        f"a{i}*exp(sqrt(k{i}^2 + l{i}^2)*z)*sin(k{i}*x + l{i}*y - w{i}*t + p{i})"
        for i in range(1, count + 1)
    )
    return f"[order.1]\npotential = '{' + '.join(terms)}'\n"


def many_waves(folder):
    """Print the cost of whole commands against importing SymPy, and against the number of waves."""

    def cost(text, order):
        (path := Path(folder, "waves.toml")).write_text(text)
        return command_cost("derive", path, "--order", order, "--to", "json")

    start = min(python_cost("-c", "import sympy").seconds for _ in range(5))
    finite = command_cost(*"derive stokes --depth h --order 16 --to json".split())
    print_table(
        ["Whole `derive` command", "Time", "Memory", "Times `import sympy`", "Target", ""],
        [
            [
                name,
                f"{seconds:.2f} s",
                f"{megabytes:.0f} MB",
                f"{seconds / start:.1f}",
                target,
                verdict(seconds / start <= target and megabytes < 1000),
            ]
            for name, (seconds, megabytes), target in (
                ("100 numerical waves, order 2", cost(numerical_waves(100), 2), 10),
                ("30 symbolic waves, order 2", cost(symbolic_waves(30), 2), 10),
                ("10 numerical waves, order 4", cost(numerical_waves(10), 4), 30),
                ("3 symbolic waves, order 4", cost(symbolic_waves(3), 4), 6),
                ("`stokes --depth h`, order 16", finite, 15),
            )
        ],
    )
    rows = []
    for kind, make, counts in (
        ("numerical", numerical_waves, (125, 250, 500, 1000)),
        ("symbolic", symbolic_waves, (25, 50, 100, 200)),
    ):
        before = None
        for count in counts:
            seconds, megabytes = cost(make(count), 2)
            ratio = (
                [f"{seconds / before:.1f}", verdict(seconds <= 5 * before)] if before else ["", ""]
            )
            rows.append([f"{count} {kind}", f"{seconds:.2f} s", f"{megabytes:.0f} MB", *ratio])
            before = seconds
    print_table(["Waves, order 2", "Time", "Memory", "Against half as many", "At most 5"], rows)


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
                ("deep mean, order 12", fast, 1500),
                ("`derive stokes --order 40 --to json`", whole, 1),
            )
        ],
    )
    with tempfile.TemporaryDirectory() as folder:
        many_waves(folder)
        crossing = Path(folder, "crossing.toml")
        crossing.write_text(CROSSING)
        families = {
            "`stokes`": (["stokes"], (10, 20, 30, 40, 50)),
            "`stokes --mean classical`": (["stokes", "--mean", "classical"], (10, 20, 30)),
            "`stokes --depth h`": (["stokes", "--depth", "h"], (4, 8, 12)),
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
