"""One seeded problem, spelled in several ways, must give one answer."""

import random

import numpy as np
import pytest

import stokes_sym as ss

POINT = {"x": 0.4, "y": 0.3, "z": -0.5, "t": 0.7}


def problem(rng):
    """Return two waves as (amplitude, profile, phase), a current, and the parameters' values."""
    values = {name: rng.randrange(3, 19) / 10 for name in ("a", "b", "k", "m", "s")}
    values |= {"w": rng.choice([3.1, 4.3]), "v": rng.choice([7.9, 9.7]), "p": rng.randrange(9) / 8}
    growth = rng.choice(["1", "exp(-s*t/9)"])
    profiles = ["exp(k*z)", "cosh(m*(z + 2))", "(z + s)^2"]
    waves = [
        ("a", f"{rng.choice(profiles)}*{growth}", "k*x - w*t"),
        ("b", rng.choice(profiles), rng.choice(["m*x - v*t + p", "-k*x - w*t + p", "m*x - 2*w*t"])),
    ]
    return waves, rng.choice(["0", "s/4", "s*z/4"]), values


def spellings(waves, current, values):
    """Yield flow files that all mean the same."""
    psi = " + ".join(f"{a}*{f}*cos({theta})" for a, f, theta in waves)
    head = f'order.0.velocity = ["{current}", 0, 0]\n'

    def file(text, more=""):
        return f'{more}{head}order.1.streamfunction = "{text}"\n'

    yield file(psi)
    yield file(psi) + "".join(f"definitions.{name} = {value}\n" for name, value in values.items())
    yield file(" + ".join(f"cos(-({theta}))*({f})*{a}" for a, f, theta in reversed(waves)))
    yield file(" + ".join(f"{a}*{f}*(2*cos(({theta})/2)^2 - 1)" for a, f, theta in waves))
    yield file(" + ".join(f"{a}*{f}*sin({theta} + pi/2)" for a, f, theta in waves))
    exponentials = " + ".join(f"{a}*{f}*exp(i*({theta}))" for a, f, theta in waves)
    yield file(f"Re({exponentials})", 'imaginary = "i"\n')
    yield f'{head}definitions.psi = "{psi}"\norder.1.velocity = ["dz(psi)", 0, "-dx(psi)"]\n'
    yield file(psi, "divergent = true\n") + 'order.2.potential = "0"\n'


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
@pytest.mark.parametrize(
    ("seed", "order"),
    [(0, 2), *(pytest.param(seed, 3, marks=pytest.mark.slow) for seed in (1, 2))],
)
def test_every_spelling_gives_the_same_drift(tmp_path, seed, order, mean):
    waves, current, values = problem(random.Random(seed))
    results = []
    for text in spellings(waves, current, values):
        (path := tmp_path / "flow.toml").write_text(text)
        drift = ss.derive(ss.Flow.read(path), "stokes_drift", order, mean)
        known = {n: v for n, v in (values | POINT).items() if n in drift.symbols}
        if not results:  # values that are set afterwards, in two steps
            set_later = drift.subs(**{n: known[n] for n in known if n in values})
            results.append(set_later.subs(**POINT).total.evalf().flat())
        results.append(ss.kernel(drift)(**known))
    first, *others = np.array([np.array(result, dtype=float) for result in results])
    assert np.abs(first).max() > 1e-4
    assert np.array(others) == pytest.approx(np.tile(first, (len(others), 1)), rel=1e-9, abs=1e-12)
