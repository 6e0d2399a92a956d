"""Converged numbers for the Stokes wave, against raschii's stream-function wave.

A command is timed whole, in multiples of the time to import SymPy. An error is the largest among
the speed, the elevation, the velocity and the drift, each beside its mean size.
"""

import subprocess
import sys

import numpy as np
import raschii

import stokes_sym as ss
from benchmarks.measure import best_time, command_cost, print_table, python_cost, verdict
from stokes_sym.waves.stokes.converged import highest_wave
from tests.stream_function import Reference, errors

WAVES = [(12, 30, 120), (12.7, 200, 100), (5, 10, 100), (6, 10, 120)]  # height, depth, length
TOLERANCE, POINTS = 1e-6, 1_000_000
SHARES, LENGTHS = (0.5, 0.85, 0.9, 0.95, 0.98), (1, 5, 10, 20, 50, 100)


def settings(**values):
    return [f"--set={name}={value}" for name, value in values.items()]


def commands():
    unit = min(python_cost("-c", "import sympy").seconds for _ in range(3))
    wave = settings(height=5, period=8, z=0)
    ratio = command_cost("eval", "stokes", "--order=20", "--depth=30", *wave).seconds / unit
    yield "`eval stokes --order 20 --depth 30`", f"{ratio:.1f}x", "10x", verdict(ratio < 10)
    asked = "eval", "stokes", f"--tolerance={TOLERANCE}", "--quantity=velocity"
    costs = (
        command_cost(*asked, f"--depth={depth}", *settings(height=H, wavelength=L, z=0))
        for H, depth, L in WAVES
    )
    ratio = sum(cost.seconds for cost in costs) / unit
    yield (
        "`--tolerance 1e-6`, the four waves below in all",
        f"{ratio:.1f}x",
        "60x",
        verdict(ratio < 60),
    )


def solve(height, depth, length, **points):
    wave = {"height": height, "wavelength": length, "tolerance": TOLERANCE, "full_output": True}
    return ss.evaluate(ss.stokes_wave(depth), "velocity", **wave, **points)


def time_solving(*wave):
    solve(1, 7, 20, z=0)  # importing is not part of the time, on either side
    print(best_time(lambda: solve(*wave, z=0), repeats=1)[0])


def fenton(height, depth, length):
    """Return their wave with the fewest harmonics that meet the tolerance on the surface."""
    right = Reference(height, depth, length, 44 if length > 5 * depth else 28)
    velocity = right.velocity(right.x, right.eta)
    for harmonics in range(8, 41, 2):
        seconds, wave = best_time(
            lambda n=harmonics: raschii.FentonWave(height, depth, length, N=n, relax=1), repeats=1
        )
        theirs = wave.velocity(right.x, right.eta + depth, 0, all_points_wet=True).T
        if np.hypot(*(theirs - velocity)).max() < TOLERANCE * np.hypot(*velocity).mean():
            break
    return wave, seconds


def compare(height, depth, length):
    script = f"from benchmarks.convergence import *; time_solving({height}, {depth}, {length})"
    solving = float(subprocess.check_output([sys.executable, "-c", script]))
    theirs, their_solving = fenton(height, depth, length)
    rng = np.random.default_rng(0)
    x, z = rng.uniform(0, length, POINTS), rng.uniform(-min(depth, length), 0.7 * height, POINTS)
    ours, (_, report) = best_time(lambda: solve(height, depth, length, x=x, z=z))
    # In pieces that fit the cache, which is faster for them than all at once.
    pieces = np.split(np.stack([x, z + theirs.depth]), POINTS // 5000, axis=1)
    seconds, _ = best_time(lambda: [theirs.velocity(*piece, 0) for piece in pieces], repeats=1)
    error = max(error for error, _ in errors(height, depth, length, TOLERANCE, own=0).values())
    return (
        f"{height}, {depth}, {length}",
        f"{report.order}{', corrected' * report.is_corrected}",
        f"{error:.0e}",
        f"{solving:.2f} s",
        f"{their_solving:.2f} s (N = {theirs.order})",
        f"{seconds / ours:.1f}x",
        verdict(seconds / ours >= 3 and error <= TOLERANCE),
    )


def reached(share, length):
    """Return the smallest of some tolerances that the velocity meets at the surface."""
    height = share * highest_wave(2 * np.pi / length, 1)
    for tolerance in (1e-9, 1e-6, 1e-3):
        wave = {"height": height, "wavelength": length, "tolerance": tolerance}
        try:
            ss.evaluate(ss.stokes_wave(1), "velocity", z=height, **wave)
        except ss.ConvergenceError:
            continue
        return f"{tolerance:.0e}"
    return "none"


def main():
    print_table(("Over importing SymPy", "figure", "target", ""), list(commands()))
    header = "Height, depth, length (m)", "order", "error", "to solve", "raschii to solve"
    print_table((*header, "10⁶ points, over raschii (3x)", ""), [compare(*w) for w in WAVES])
    print_table(
        ("Tolerance met: length in depths, by share of the highest wave", *SHARES),
        [(length, *(reached(share, length) for share in SHARES)) for length in LENGTHS],
    )


if __name__ == "__main__":
    main()
