"""Equation files with mistakes in them, on purpose and at random."""

import random
import re
from contextlib import suppress

import pytest
from problems import EXAMPLES, flow_of_text

import stokes_sym as ss

KDV, RIPPLE = ((EXAMPLES / f"{name}.toml").read_text() for name in ("kdv", "capillary-gravity"))
MISTAKES = [
    (KDV, '"mean(u) = 0"', '"mean(u)"', "line 6, .*one '='"),
    (KDV, '"mean(u) = 0"', '"mean(u) = 2 a"', "line 6, column 16: an operator is missing"),
    (KDV, '"mean(u) = 0"', '"mean(u) = 1"', "line 6: .*does not hold at order 0"),
    (KDV, '"mean(u) = 0"', '"mean(u, 2) = 0"', r"write mean\(f\)"),
    (KDV, '"mean(u) = 0"', '"u(0, t) = 0"', r"the unknown is u\(x, t\)"),
    (KDV, "c*dx(u)", "x*dx(u)", "x appears outside the phases"),
    (KDV, "c*dx(u)", "cos(theta)*dx(u)", "coefficient that varies"),
    (KDV, "c*dx(u)", "C(x)*dx(u)", "no unspecified functions"),
    (KDV, "c*dx(u)", "c*dx(u) + sqrt(u)", "no power series"),
    (KDV, "c*dx(u)", "c*dx(u) + abs(u)", "no power series"),
    (KDV, "c*dx(u)", "c*dx(u) + log(u)", "no power series"),
    (KDV, "c*dx(u)", "c*dx(u) + omega", "does not multiply something small"),
    (KDV, "a*cos(theta)", "a*cos(theta/2)", "whole-number combination"),
    (KDV, "harmonic(u, theta)", "harmonic(u, k)", "takes a phase"),
    (KDV, "a*cos(theta)", "a^2*cos(theta)", "one amplitude of order 1"),
    (KDV, "k*x - omega*t", "k*x^2 - omega*t", "must be linear"),
    (KDV, "k*x - omega*t", "k*x - omega^2*t", "only as a factor of t"),
    (KDV, "k*x - omega*t", "k*x - w*t", "is in no phase"),
    (KDV, 'amplitudes = ["a"]', "", "no amplitudes"),
    (KDV, '["u(x,t)"]', '["u(x,t)", "v(x,t)"]', "v is in no equation"),
    (KDV, '["u(x,t)"]', '["u(x,s)"]', "write an unknown as"),
    (KDV, "unknowns", "unknown", "Did you mean 'unknowns'"),
    (KDV, "[phases]", '[definitions]\nu = "1"\n[phases]', "cannot define 'u'"),
    (KDV, "[phases]", '[definitions]\nc = "d"\nd = "c"\n[phases]', "circle"),
    (KDV, "[phases]", '[phases]\nvelocity = ["u", 0, 0]', "move it to the top"),
    (KDV, "[phases]", 'given = ["k == 1"]\n[phases]', "inequalities"),
    (KDV, "c*dx(u)", "__import__(os)", "no meaning here"),
    (RIPPLE, '"z = -h"', '"x = 0"', "a level of z"),
    (RIPPLE, '"z = -h"', '"z = -h + cos(theta)"', "a constant plus something small"),
    (RIPPLE, '"z = -h"', '"z = -h + phi"', "a constant plus something small"),
    (RIPPLE, '"z = -h" = ["dz(phi) = 0", "mean(phi) = 0"]', "", "undetermined"),
    (RIPPLE, "k*x - omega*t", "k*x + z - omega*t", "depends on z"),
    (RIPPLE, 'potential = "phi"', 'potential = "phi"\nvelocity = [0, 0, 0]', "give one of"),
]


@pytest.mark.parametrize(("text", "old", "new", "message"), MISTAKES, ids=[m[2] for m in MISTAKES])
def test_a_mistake_is_named(text, old, new, message, tmp_path):
    assert old in text
    with pytest.raises(ss.InputError, match=message):
        ss.derive(flow_of_text(text.replace(old, new), tmp_path), "u" if text is KDV else "eta")


WORDS = "0 1 2 -1 1/2 x y z t a k omega theta pi inf eta u mean harmonic laplacian dx dz dt".split()
WORDS += "sin cos exp log sqrt abs tanh = == + - * / ^ ( ) , [ ] é".split()


def mutated(text, rng):
    """Swap, drop or wrap a few words of the quoted expressions."""
    for _ in range(rng.choice([1, 1, 2, 3])):
        quoted = rng.choice(list(re.finditer(r'"[^"\n]*\w[^"\n]*"', text))[1:])
        word = rng.choice(list(re.finditer(r"\w+|[^\s\"]", quoted[0])))
        own = rng.choice(re.findall(r"\w+", quoted[0]) or WORDS)
        other = rng.choice(WORDS)
        new = rng.choice([other, own, own, f"{other}({word[0]})", f"({word[0]} + {other})", " "])
        text = text[: quoted.start() + word.start()] + new + text[quoted.start() + word.end() :]
    return text


@pytest.mark.filterwarnings("ignore::stokes_sym.errors.ValidityWarning")
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 4))]
)
def test_any_file_gives_a_result_or_the_packages_own_error(seed, tmp_path):
    rng, derived = random.Random(seed), 0
    for _ in range(60 if seed else 25):
        text = mutated(rng.choice(sorted(EXAMPLES.glob("*.toml"))).read_text(), rng)
        with suppress(ss.StokesSymError):
            flow = flow_of_text(text, tmp_path)
            str(ss.derive(flow, rng.choice(flow.quantities)))
            derived += 1
    assert derived


def test_an_example_can_be_listed_copied_and_derived(run, tmp_path):
    assert "Korteweg" in run("example").out
    path = tmp_path / "mine.toml"
    assert run("example", "kdv", "-o", path).status == 0
    assert run("derive", path).status == 0
    assert "may hold your changes" in run("example", "sheet", "-o", path).err
    assert path.read_text() == KDV
    assert "Did you mean 'sheet'" in run("example", "shet").err
