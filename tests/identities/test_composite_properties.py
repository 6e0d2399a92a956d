"""Seeded random claims with tensors, functions and levels, and under nonlinear assumptions."""

import contextlib
import random
import re

import pytest
import sympy as sp
from explicit_calculus import alpha, confirm, is_true, t, x, y, z

import stokes_sym as ss

FIELDS = {"vectors": "a", "scalars": "f g h", "tensors": "R", "functions": "F"}
# S, V and T stand for a scalar, vector and tensor, L for a level, and P for a polynomial in z.
GRAMMAR = {
    "P": ["f", "g", "a.x", "z", "R.xy"],
    "P+": ["P*P", "dz(P)", "dx(P)", "mean(P*P)", "F(P)", "at(P, L)", "depth_integral(P, L, L)"],
    "L": ["h", "z", "0", "-1", "x", "mean(h)", "(z + h)"],
    "S": ["P"],
    "S+": ["exp(P)", "sin(P + P)", "sqrt(1 + (P)^2)", "log(2 + cos(P))", "1/(2 + (P)^2)", "|V|"],
    "V": ["a"],
    "V+": ["grad(P)", "dot(T, V)", "dot(V, T)", "div(T)"],
    "T": ["R", "grad(a)", "outer(a, grad(f))", "transpose(R)", "identity"],
}
LAWS = [
    "dx(depth_integral({P}, {L}, h)) == depth_integral(dx({P}), {L}, h) + at({P}, h)*dx(h)"
    " - at({P}, {L})*dx({L})",
    "depth_integral(g*dz({P}), -1, {L}) == at(g*{P}, {L}) - at(g*{P}, -1)"
    " - depth_integral(dz(g)*{P}, -1, {L})",
    "dt(at({S}, {L})) == at(dt({S}), {L}) + at(dz({S}), {L})*dt({L})",
    "at(at({P}, {L}), h) == at({P}, at({L}, h)) + 0*f",
    "dx(mean(depth_integral({P}, {L}, h))) == mean(dx(depth_integral({P}, {L}, h))) + 0*f",
    "mean(at({P}, mean(h))) + f == at(mean({P}), mean(h)) + f",
    "grad(F({S})*f) == F'({S})*grad({S})*f + F({S})*grad(f)",
    "exp({S} - {P})*exp({P}) == exp({S}) + 0*f",
    "div(dot({T}, {V})) == dot(div({T}), {V}) + ddot({T}, grad({V}))",
    "div({S}*outer({V}, a)) == div({S}*{V})*a + {S}*dot({V}, grad(a))",
]
C = sp.cos(alpha)
ANY = {
    "f": x * z + t * C,
    "g": y * z**2 + z * C + t,
    "h": x * t + C / 2 + z / 3,
    "a": sp.Matrix([y * z + C, x * t, 1 + z]),
    "R": sp.Matrix(3, 3, lambda i, j: (x + i * y) * (z + j * t) + i * C),
    "F": sp.Lambda(x, x**2 - x),
}
SWAPS = {
    " + ": " - ",
    " - ": " + ",
    "dz(": "dx(",
    "mean(": "(",
    "dt(": "dy(",
    "F'": "F",
    "h)": "z)",
}


def expression(draw, kind, depth):
    template = draw.choice(GRAMMAR.get(kind + "+" * (depth > 0), GRAMMAR[kind]))
    inner = depth - (kind != "S" or depth > 0)
    return re.sub("[PLSVT]", lambda m: expression(draw, m.group(), inner), template)


def seeds(quick, slow):
    return [pytest.param(n, marks=[pytest.mark.slow] * (n >= quick)) for n in range(slow)]


@pytest.mark.parametrize("seed", seeds(10, 80))
def test_verdicts_agree_with_direct_evaluation(seed):
    draw = random.Random(seed)
    claim = LAWS[seed % len(LAWS)].format(**{k: f"({expression(draw, k, 1)})" for k in "PLSVT"})
    assert ss.check(claim, **FIELDS), claim
    match = draw.choice(list(re.finditer("|".join(map(re.escape, SWAPS)), claim)))
    wrong = claim[: match.start()] + SWAPS[match.group()] + claim[match.end() :]
    decision = ss.check(wrong, **FIELDS)
    assert decision.verdict != "undecided", wrong
    if decision:
        assert is_true(wrong, ANY), wrong
    else:
        confirm(decision, wrong)
        left, right = wrong.split("==")
        with contextlib.suppress(ss.LimitError):  # a common denominator may be too long to read
            assert ss.check(f"{left} - ({right}) == {decision.residual}", **FIELDS), wrong


@pytest.mark.parametrize("seed", seeds(4, 24))
def test_a_hidden_condition_of_integrability_is_never_refuted(seed):
    """dx(f) and dy(f) are given. A Taylor polynomial that ignored dx(dy(f)) would refute this."""
    draw = random.Random(seed)
    terms = ["g", "h", "f*g", "g*h", "f^2", "dz(g)", "y*h", "g*dz(h)", "sin(g)", "h/(1 + g^2)"]
    first, second = (" + ".join(draw.sample(terms, 2)) for _ in range(2))
    given = [f"dx(f) == {first}", f"dy(f) == {second}"]
    claim = f"{draw.choice(['dt', 'dz', 'f*'])}(dy({first}) - dx({second})) == 0"
    decision = ss.check(claim, given=given, **FIELDS)
    assert decision or "holds wherever" in decision.evidence, (claim, given)
    decision = ss.check(wrong := f"dy({first}) == 2*dx({second})", given=given, **FIELDS)
    if decision.verdict == "false":
        confirm(decision, wrong, [*given, f"dy({first}) == dx({second})"])
    assert not decision, (wrong, given)
