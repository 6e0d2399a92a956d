import random
import re
from contextlib import suppress
from pathlib import Path

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.reading.expressions import FUNCTIONS, read_expression
from stokes_sym.reading.ranges import read_range

ATOMS = ["x", "z", "t", "a", "k", "0", "1", "2", "0.5", "99", "pi", "U(z)", "1e30", "ω"]


def random_text(rng, depth):
    if depth == 0:
        return rng.choice(ATOMS)
    left, right = random_text(rng, depth - 1), random_text(rng, rng.randrange(depth))
    if rng.random() < 0.35:
        name = rng.choice([*FUNCTIONS, "dx"])
        return f"{name}({rng.randrange(3)}, {left})" if "bessel" in name else f"{name}({left})"
    return f"({left} {rng.choice('+-*/^*')} {right})"


@pytest.mark.parametrize("seed", range(8))
def test_any_expression_gives_a_flow_or_the_packages_own_error(seed):
    rng, derived = random.Random(seed), 0
    for _ in range(25):
        text = random_text(rng, 3)
        if rng.random() < 0.2:
            cut = rng.randrange(len(text))
            text = text[:cut] + rng.choice("()[],.^²'\\ \n\0é") + text[cut + 1 :]
        with suppress(ss.StokesSymError):
            ss.derive(ss.Flow(streamfunction={1: f"({text})*cos(x - t)"}))
            derived += 1
    assert derived > 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("8/2/2", 2),
        ("1-2-3", -4),
        ("2**3*2", 16),
        ("10⁻²", "1/100"),
        ("0.1 + .2", "3/10"),
        ("1e-3", "1/1000"),
    ],
)
def test_precedence_and_exact_decimals(text, expected):
    assert read_expression(text) == sp.Rational(expected)


def test_a_range_holds_its_ends_and_round_decimals():
    assert read_range("−1:0:11", "z").floats().tolist() == [-n / 10 for n in range(10, -1, -1)]


@pytest.mark.parametrize(
    "text", ["0:1", "0:1:0.1", "0:1:1", "0:inf:3", "5m", "a", "0:1:1e12", "1e399"]
)
def test_a_bad_range_is_refused(text):
    with pytest.raises(ss.InputError):
        read_range(text, "z")


def test_the_package_never_hands_text_to_sympys_parser():
    calls = re.compile(r"parse_expr|(?<![\w.])(?<!def )eval\(|sympify\((?!.*strict=True)")
    for path in Path(ss.__file__).parent.rglob("*.py"):
        assert not calls.search(path.read_text(encoding="utf-8")), path
