"""The ways of deciding an explicit statement, on facts known from elsewhere."""

import math

import pytest
import sympy as sp

from stokes_sym.errors import InputError, LimitError
from stokes_sym.papers import (
    ErrorOrder,
    Exact,
    Number,
    Operator,
    Sampled,
    approximate,
    corrected,
    holds,
    unchecked,
)

k, z = sp.Symbol("k", positive=True), sp.Symbol("z")
NAMES = {
    "profile": lambda: sp.exp(2 * k * z),
    "pair": lambda: sp.Matrix([k, z]),
    "hypot": lambda a, b: math.hypot(a, b),
    "twice": Operator(lambda f: 2 * f),
    "square(v)": "v^2",
    "given": sp.sin(z),
}
POINT = NAMES | {"k": 0.5, "z": -1, "a": 3, "b": 4}
UNIT = {"x": (0.1, 1)}

CASES = [
    (Exact("cosh(x)^2 - sinh(x)^2 == 1"), True),
    (Exact("cosh(x)^2 + sinh(x)^2 == 1"), False),
    (Exact("sqrt(x^2) == x"), False),
    (Exact("sqrt(x^2) == x", positive="x"), True),
    (Exact("diff(profile, z, 2) == square(twice(k))*profile", NAMES), True),
    (Exact("diff(profile, z) == exp(-1)", POINT), True),
    (Exact("subs(profile, z, 0) == 1", POINT), True),
    (Exact("diff(given, z) == cos(z)", NAMES), True),
    (Exact("taylor(profile, z, 3) == 4*k^3/3", NAMES), True),
    (Exact("2*pair - [k, 0] == [k, 2*pair.y]", NAMES), True),
    (Exact("integral(z*profile, z, -inf, 0) == -1/(4*k^2)", NAMES, positive="k"), True),
    (Exact("integral(cosh(k*(z + h)), z, -h, 0) == sinh(k*h)/k"), True),
    (Exact("integral(cos(s + p)^2, s, 0, 2*pi) == pi"), True),
    (Exact("cosh(h*((z - e)/(e + h) + 1)) == cosh((h + z)/(e/h + 1))"), True),
    (Exact("exp(i*x) == cos(x) + i*sin(x)"), True),
    (Exact("diff(A(x, s)^2, s) == 2*A(x, s)*diff(A(x, s), s)"), True),
    (Exact("diff(A(x, s)^2, s) == 2*A(x, s)*diff(A(x, s), x)"), False),
    (Number("pi == 3.14"), True),
    (Number("pi == 3.140"), False),
    (Number("pi == 3.141"), False),
    (Number("-pi == -3.141", truncated=True), True),
    (Number("pi == 3.142", truncated=True), False),
    (Number("[pi, 1000*pi] == [3.1, 3.14e3]"), True),
    (Number("pi == 22/7", tolerance=1e-3), True),
    (Number("pi == 22/7", absolute=1e-3), False),
    (Number("3 < pi <= 22/7"), True),
    (Number("hypot + hypot(5, 12) + profile == 18.3679", POINT), True),
    (Number("integral(exp(-x^2), x, -inf, inf)^2 == 3.141592654"), True),
    (Number("lambertw(1) + max(1, 2) == 2.5671433"), True),
    (Number("exp(exp(exp(x))) == 1", {"x": lambda y: y, "y": 9}), None),
    (Sampled("hypot^2 == a^2 + b^2", POINT, over={"a": (0, 9)}), True),
    (Sampled("hypot == 5", POINT, over={"a": (0, 9)}), False),
    (Sampled("sin(x) < x < tan(x)", over=UNIT), True),
    (Sampled("x < x", over=UNIT), False),
    (Sampled("x^2 < x/2", over=UNIT), False),
    (Sampled("x^2 < x/2", over=UNIT, where="x < 1/2"), True),
    (Sampled("sqrt(x) > 0", at=[{"x": -1}]), None),
    (ErrorOrder("sin(x) == x", small="x", order=2), True),
    (ErrorOrder("sin(x) == x", small="x", order=1), False),
    (ErrorOrder("sin(x) == x", small="x", order=1, at_least=True), True),
    (ErrorOrder("sin(m*x) == m*x", small="m", order=3, relative=False, over=UNIT), True),
    (ErrorOrder("x == x", small="x", order=2), False),
]


@pytest.mark.parametrize(("statement", "true"), CASES, ids=[s.text for s, _ in CASES])
def test_decides(statement, true):
    assert statement.decide().true is true


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (Number("x == 1"), "x has no value"),
        (Number("pi == 22/7"), "give a tolerance"),
        (Exact("x < 1"), "sample an inequality"),
        (Exact("[1, 2] == 3"), "2 and 1 components"),
        (Exact("a == 1", {"a": "b", "b": "a"}), "circular"),
        (Exact("hypot == 5", POINT), "not exact"),
        (Exact("integral(exp(k*z), z, -inf, 0) == 1/k"), "may not decay"),
        (Sampled("x > 0", over=UNIT, where="x > 2"), "too few points"),
    ],
)
def test_refuses(statement, message):
    with pytest.raises(InputError, match=message):
        statement.decide()


def test_nested_definitions_cannot_explode():
    names = {"f0(v)": "v^99"} | {f"f{n + 1}(v)": f"f{n}(f{n}(v))" for n in range(8)}
    with pytest.raises(LimitError):
        Exact("f8(9) == 1", names).decide()


def test_sampling_says_so_and_a_failure_gives_the_point():
    assert "sampled, not proved" in Sampled("x > 0", over=UNIT).decide().text
    assert "x = 3" in Sampled("x < 2", at=[{"x": 1}, {"x": 3}]).decide().text


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (holds("1", "", Number("pi == 3.14")), "holds"),
        (holds("1", "", Number("pi == 3.14"), Number("pi == 4")), "false"),
        (corrected("1", "", Number("pi == 4"), "pi == 3"), "corrected"),
        (corrected("1", "", Number("pi == 3"), "pi == 3"), "holds"),
        (corrected("1", "", Number("pi == 4"), "pi == 5"), "false"),
        (corrected("1", "", Exact("[1, 2] == 1"), "[1, 2].x == 1"), "corrected"),
        (approximate("1", "", ErrorOrder("sin(x) == x", small="x", order=2)), "approximate"),
        (approximate("1", "", ErrorOrder("sin(x) == x", small="x", order=3)), "false"),
    ],
)
def test_verdict_is_computed(claim, verdict):
    assert claim.judge()[0] == verdict


def test_a_claim_cannot_be_empty():
    with pytest.raises(InputError, match="nothing to check"):
        holds("1", "")
    with pytest.raises(InputError, match="reason"):
        unchecked("1", "", reason=" ")
    with pytest.raises(InputError, match="order of its error"):
        approximate("1", "", Number("pi == 3"))
