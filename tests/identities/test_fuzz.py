"""Any text gives a decision or the package's own error."""

import contextlib
import random
from collections import Counter

import pytest

import stokes_sym as ss
from stokes_sym.identities.calculus import FUNCTIONS
from stokes_sym.papers import Exact, Fields, Identity, Number, Sampled

FIELDS = {"vectors": "a", "scalars": "f g", "forms": "p", "constants": "k"}
NEWER = {"tensors": "S", "functions": "F"}
LEAVES = ["a", "a", "f", "f", "g", "p", "k", "x", "z", "0", "1", "2", "1e400", "0.5", "pi", "eps"]
LEAVES += ["S", "identity", "-inf"]
CALLS = [*FUNCTIONS, "F", "F'", "F''", "F_2", "at", "depth_integral"]
JUNK = [
    *"()[],.+-*/^=<>|!′ \n\t\0'\"\\{}#",
    "==",
    "**",
    "²",
    "⁻¹",
    "ξ",
    "−",
    "∇",
    "٣",
    "\ud800",
    "9" * 30,
]
JUNK += ["__import__('os')", "lambda", "1e", "..", *LEAVES, *FUNCTIONS]
EXPLICIT = ["exp", "log", "sqrt", "abs", "tanh", "max", "re", "acosh", "lambertw", "A", "besselj"]
EXPLICIT += ["diff", "subs", "taylor", "integral"]


def tree(draw, depth, functions):
    if depth <= 0 or draw.random() < 0.2:
        return draw.choice(LEAVES)
    a, b, c = (tree(draw, depth - 1, functions) for _ in range(3))
    name = draw.choice(functions)
    calls = [f"{name}({a})"] * 5 + [
        f"{name}({a}, {b})",
        f"{name}({a}, {b}, {c})",
        f"{name}({a}, x, {b})",
        f"{name}({a}, x, {b}, {c})",
    ]
    sums = [f"({a} {sign} {b})" for sign in "+-*/^"]
    return draw.choice([*calls, *sums, f"-{a}", f"({a}).x", f"|{a}|", f"[{a}, {b}, {c}]"])


def equation(draw, functions):
    left = tree(draw, draw.randint(0, 3), functions)
    text = f"{left} == {draw.choice([left, '0', tree(draw, 1, functions), f'{left} == 0'])}"
    for _ in range(draw.choice((0, 0, 0, 1, 4))):
        i = draw.randrange(len(text) + 1)
        text = text[:i] + draw.choice(JUNK) + text[i + draw.randint(0, 2) :]
    return text


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_claims_and_assumptions(seed):
    draw, outcomes = random.Random(seed), Counter()
    for _ in range(1500):
        claim, *given = (equation(draw, CALLS) for _ in range(draw.randint(1, 2)))
        try:
            outcomes[ss.check(claim, given=given, **FIELDS, **NEWER).verdict] += 1
        except ss.InputError:
            outcomes["error"] += 1
    assert min(outcomes[kind] for kind in ("holds", "false", "error")) > 5


@pytest.mark.parametrize("seed", range(2))
def test_statements_of_a_ledger(seed):
    draw, decided = random.Random(seed), 0
    numbers = dict.fromkeys("afgpkxz", 0.5) | {"eps": "inf"}
    for _ in range(300):
        text = equation(draw, EXPLICIT)
        for statement in (
            Exact(text),
            Number(text, numbers, tolerance=0.1),
            Sampled(text.replace("==", "<"), numbers, over={"x": (-1, 1)}, count=2),
            Identity(equation(draw, [*FUNCTIONS, "deps"]), Fields(**FIELDS), order=2),
        ):
            with contextlib.suppress(ss.StokesSymError):
                decided += statement.decide().true is not None
    assert decided > 100
