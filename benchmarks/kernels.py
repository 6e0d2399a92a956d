"""Generated kernels against raschii: speed, memory, and the time to export."""

import ctypes
import runpy
import shutil
import subprocess
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import raschii

import stokes_sym as ss
from benchmarks.measure import best_time, print_table, verdict
from stokes_sym.output.code.c import FAST_FLAGS

HEIGHT, DEPTH, WAVELENGTH = 5.0, 30.0, 100.0
ROUNDS = 7
IN_C = "exported C, with the documented gcc flags"
LOOP = """
#include "velocity.c"
__attribute__((flatten)) /* inlined, the work on the parameters leaves the loop */
void everywhere(const double *p, long count, const double *x, const double *z, double *out)
{
    const double a = p[0], h = p[1], k = p[2], omega = p[3], t = p[4];
    for (long n = 0; n < count; n++) velocity(a, h, k, omega, t, x[n], z[n], out + 3 * n);
}
"""


def points(count):
    generator = np.random.default_rng(0)
    return generator.uniform(0, WAVELENGTH, count), generator.uniform(-DEPTH, -HEIGHT, count)


def compiled(velocity, folder, values, x, z):
    """Return a call of the exported C in a loop over the points."""
    ss.export(velocity, folder / "velocity.c")
    (folder / "loop.c").write_text(LOOP)
    flags = [*FAST_FLAGS.split(), "-shared", "-fPIC", "-fno-semantic-interposition"]
    subprocess.run(["gcc", *flags, "loop.c", "-o", "loop.so", "-lm"], cwd=folder, check=True)
    everywhere = ctypes.CDLL(str(folder / "loop.so")).everywhere
    parameters = np.array([values[name] for name in sorted(values)])

    def work():
        out = np.empty((len(x), 3))
        everywhere(parameters.ctypes, ctypes.c_long(len(x)), x.ctypes, z.ctypes, out.ctypes)
        return out.T

    return work


def speed_rows(velocity, wave, values, folder):
    x, z = points(1_000_000)
    above_bed = z + DEPTH
    ss.export(velocity, folder / "velocity.py")
    exported = runpy.run_path(str(folder / "velocity.py"))["velocity"]
    kernel = ss.kernel(velocity)
    works = {
        "raschii": lambda: wave.velocity(x, above_bed, values["t"], all_points_wet=True),
        "ss.kernel": lambda: kernel(**values, x=x, z=z),
        "exported NumPy": lambda: exported(**values, x=x, z=z),
    }
    if shutil.which("gcc"):
        works[IN_C] = compiled(velocity, folder, values, x, z)
    # Taking turns gives each the same share of a machine's changing load.
    times, results = dict.fromkeys(works, np.inf), {}
    for _ in range(ROUNDS):
        for name, work in works.items():
            seconds, results[name] = best_time(work, 1)
            times[name] = min(times[name], seconds)
    peer, peer_time = results.pop("raschii").T, times.pop("raschii")
    for name, seconds in times.items():
        # raschii scales by the linear frequency and we by the true one: they part at sixth order.
        np.testing.assert_allclose(results[name][::2], peer, atol=1e-3 * np.abs(peer).max())
        ratio = peer_time / seconds
        yield (
            f"Fifth-order velocity, 1e6 points: {name} against raschii",
            f"{ratio:.1f} times faster ({seconds * 1e3:.0f} ms, {peer_time * 1e3:.0f} ms)",
            "6 times",
            verdict(ratio >= 6),
        )
    if IN_C in times:
        ratio = min(times["ss.kernel"], times["exported NumPy"]) / times[IN_C]
        what = f"The same: {IN_C} against our NumPy"
        yield what, f"{ratio:.1f} times faster", "1", verdict(ratio >= 1)


def memory_rows(velocity, values):
    x, z = points(10_000_000)
    kernel = ss.kernel(velocity)
    for case, depth in (("one depth", DEPTH), ("a depth at each point", DEPTH + x)):
        tracemalloc.start()
        result = kernel(**{**values, "h": depth}, x=x, z=z)
        extra = (tracemalloc.get_traced_memory()[1] - result.nbytes) / 1e6
        tracemalloc.stop()
        del result
        what = f"Memory beyond inputs and outputs, 1e7 points, {case}"
        yield what, f"{extra:.1f} MB", "100 MB", verdict(extra < 100)


def export_rows():
    cases = (
        ("deep-water drift, order 40", ss.derive(ss.stokes_wave(), "stokes_drift", order=40)),
        ("deep-water velocity, order 40", ss.derive(ss.stokes_wave(), "velocity", order=40)),
        (
            "finite-depth velocity, order 8",
            ss.derive(ss.stokes_wave(depth="h"), "velocity", order=8),
        ),
    )
    for case, series in cases:
        seconds, _ = best_time(lambda series=series: ss.export(series, to="fortran"))
        yield f"Export to Fortran: {case}", f"{seconds:.2f} s", "none", ""


def main():
    wave = raschii.StokesWave(HEIGHT, DEPTH, WAVELENGTH, N=5)
    velocity = ss.derive(ss.stokes_wave(depth="h"), "velocity", order=5)
    values = {"a": HEIGHT / 2, "h": DEPTH, "k": wave.k, "omega": wave.omega, "t": 1.0}
    with tempfile.TemporaryDirectory() as folder:
        rows = list(speed_rows(velocity, wave, values, Path(folder)))
    rows += [*memory_rows(velocity, values), *export_rows()]
    print_table(["Measure", "Figure", "Target", "Verdict"], rows)


if __name__ == "__main__":
    main()
