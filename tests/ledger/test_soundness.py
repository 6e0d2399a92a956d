"""A ledger neither proves a false claim nor refutes a true one. The values are worked by hand."""

import sys

import flint
import mpmath
import pytest

import stokes_sym as ss
from stokes_sym.papers import ErrorOrder, Exact, Fields, Identity, Number, Sampled

slow = pytest.mark.slow
LAP = {"x": 1, "z": -2, "lap(f)": "diff(f, x, 2) + diff(f, z, 2)"}
DEEP = {"g": 9.81, "k": 0.1, "omega": "sqrt(g*k)"}
M = {"M(a)": "integral(a*x, x, 0, 1)"}
MOMENT = {"moment(f)": "integral(z*f, z, -inf, 0)"}
D = {"D(f, v)": "diff(f, v)", "I(f, v)": "integral(f, v, 0, 1)", "DD(f, w)": "D(D(f, w), w)"}
N = {"n(k, h)": "1/2 + k*h/sinh(2*k*h)"}
DEPTHS = {"k": (0.01, 1), "h": (1, 100)}

SCOPE = [
    (Exact("lap(exp(3*z)*cos(x)) == 0", LAP), False),
    (Exact("lap(phi) == 8*phi", LAP | {"phi": "exp(3*z)*cos(x)"}), True),
    (Exact("w(-h) == 0", {"w(z)": "dz(sinh(k*(z + h)))"}), False),
    (Exact("w(-h) == k", {"w(z)": "Dz(sinh(k*(z + h)))", "Dz(f)": "dz(f)"}), True),
    (Exact("w(0) == 0", {"w(z)": "dz(phi) - k*phi", "phi": "exp(k*z)"}), True),
    (Number("dx(sin(x)) == 0.540", {"x": 1}), True),
    (Number("cg(0.4) == 2.476", DEEP | {"cg(k)": "diff(omega, k)"}), True),
    (Number("f(5) == 15", {"a": 2, "b": "a + 1", "f(a)": "a*b"}), True),
    (Exact("f(f(f(x))) == x^8", {"f(x)": "x^2"}), True),
    (Exact("F(z, x) == z", {"F(x, z)": "diff(x*z, z)"}), True),
    (Exact("F(z, x) == 2*x*z^2*2", {"F(x, z)": "diff(diff(x^3*z^2, z), x)/3*2"}), True),
    (
        Exact(
            "avg(cos(theta)^2) == 1/2",
            {"theta": "k*x - omega*t", "avg(f)": "integral(f, theta, 0, 2*pi)/(2*pi)"},
        ),
        True,
    ),
    (Exact("M(x) == x/2", M), True),
    (Exact("M(x) == 1/3", M), False),
    (Exact("M(sin(x)) == sin(x)/2", M), True),
    (Exact("M(M(x)) == x/4", M), True),
    (Number("M(x + 1) == 2.000", M | {"x": 3}), True),
    (Exact("G(3) == 3/2", M | {"G(x)": "M(x)"}), True),
    (Sampled("M(x^2) == x^2/2", M, over={"x": (1, 2)}, count=2), True),
    (Exact("moment(exp(z)) == -1", {"moment(f)": "integral(z*f, z, -inf, 0)"}), True),
    (Number("moment(exp(z)) == -1.000", MOMENT), True),
    (Exact("P(cos(x)) == 0", {"P(f)": "integral(f*cos(x), x, 0, 2*pi)"}), False),
    (Exact("P(cos(x)) == 0", {"P(f)": "integral(f*cos(x), x, 0, 2*pi)", "x": 1}), None),
    (Exact("[D(x^2, x), I(s^2, s), DD(y^3, y)] == [2*x, 1/3, 6*y]", D), True),
    (Exact("D(v^2, 3) == 6", D), True),
    (Exact("D(v*x, x) == 0", D), None),
    (Exact("F(x) == x^3/3", {"F(x)": "integral(x^2, x, 0, x)"}), True),
    (Exact("subs(integral(a*x, x, 0, 1), a, x) == x/2"), True),
    (Exact("subs(diff(A(x, s), x), x, s) == diff(subs(A(x, s), x, s), s)"), False),
    (Exact("diff(diff(f, x), x) == 6", {"f": "x^3", "x": "y + 1", "y": 0}), True),
    (Identity("w(0) == 0", Fields(define={"w(z)": "dz(z^2 + z)"})), None),
    (Identity("w(z) == 2*z + 1", Fields(define={"w(z)": "dz(z^2 + z)"})), True),
    (Exact("dx(subs(A(x, z), z, B(x))) == subs(dx(A(x, z)), z, B(x))"), False),
    (Exact("dx(subs(A(z), z, B(x))) == subs(dz(A(z)), z, B(x))*dx(B(x))"), True),
    (Exact("w(z) == dz(U(z))", {"w(z)": "dz(U(z))"}), True),
    (Exact("w(0) == w(1)", {"w(z)": "dz(U(z))"}), False),
    (Exact("integral(M(x^2), x, 0, 3) == 9/2", M), True),
    (Exact("integral(i, i, 0, 2) == 2"), True),
]
ASSUMPTIONS = [
    (Exact("sqrt(k^2*ω^2) == k*ω", positive="k, ω"), True),
    (Exact("subs(sqrt(x^2), x, -1) == -1", positive="x"), False),
    (Number("integral(abs(x), x, -1, 1) == 0.0", positive="x"), False),
    (Number("diff(abs(x), x) == 1.0", {"x": -1}, positive="x"), False),
    (Exact("subs(abs(x)^2, x, i) == 1"), True),
    (Exact("abs(lambertw(i*a))^2 == lambertw(i*a)^2"), False),
    (Sampled("x^3 > 0", over={"x": (-1, 1)}, positive="x"), True),
    (Sampled("ω > 2", {"omega": 1}, over={"ω": (3, 4)}), True),
    (Exact("dx(f) == 0", {}, Fields(scalars="f")), None),
    (Exact("w^2 == g*k", {}, Fields(constants="w g k", given="w^2 == g*k")), None),
]
SINGULARITIES = [
    (Exact("subs((x - a - b)/(x^2 - a^2 - 2*a*b - b^2), x, a + b) == 0"), False),
    (Exact("subs(sin(x)/x, x, 0) == 1"), True),
    (Exact("taylor(abs(x), x, 1) == 0"), None),
    (Number("diff(abs(x), x) == 0", {"x": 0}), None),
    (Exact("taylor(sqrt(k*tanh(k)), k, 3) == -1/6", positive="k"), True),
    (Exact("taylor(sqrt(k*tanh(k)), k, 1) == 1"), None),
    (Exact("taylor(x/sinh(x), x, 2) == 1/6"), False),
    (Sampled("diff(abs(x), x) == 0", at=[{"x": 0}]), None),
    (Sampled("diff(max(x, 1), x) == 1/2", at=[{"x": 1}]), None),
    (Exact("subs(A(x)*tanh(h), h, inf) == A(x)"), True),
    (Exact("subs(integral(exp(a*x), x, 0, 1), a, 0) == 1"), True),
    (Number("diff(integral(max(x, a), x, 0, 1), a) == 0.300", {"a": 0.3}), True),
    (Number("diff(integral(a^3*exp(-a^2*x), x, 0, inf), a) == 0.0", {"a": 0}), None),
    (Exact("dx(integral(integral(x*s, s, 0, y), y, -x, 2*x)) == 6*x^3"), True),
    (Exact("taylor(1/x, x, 0) == 0"), None),
    (Exact("taylor(x*log(x), x, 1) == 0", positive="x"), None),
    (Exact("n(k, inf) == 1/2", N, positive="k"), True),
    (Exact("limit(n(k, h), h, 0) == 1/2", N, positive="k h"), False),
    (Exact("sinh(k*h)/sinh(2*k*h) == 1", {"h": "inf"}, positive="k"), False),
    (Exact("subs(tanh(k*h), h, inf) == 1"), None),
    (Exact("sinh(k*inf)/sinh(2*k*inf) == 1"), None),
    (Exact("h/(h + H) == 1", {"h": "inf", "H": "inf"}), None),
    (Exact("limit(sin(h), h, inf) == 0"), None),
    (Exact("limit(integral(exp(-x/h)/h, x, 0, inf), h, inf) == 1"), True),
    (Number("integral(exp(-z^2), z, -h, 0) == 0.886", {"h": "inf"}), True),
    (Number("limit((1 + 1/n)^n, n, inf) == 2.71828"), True),
    (Sampled("subs(tanh(k*h), h, inf) == 1", over={"k": (1, 2)}), True),
    (
        Exact("log(6*k^2/(h + h*k)) == log(2) + log(3/h) + 2*log(k) - log(1 + k)", positive="k h"),
        True,
    ),
    (Exact("asinh(k) == log(k + sqrt(k^2 + 1))"), True),
    (Exact("log(k + h) == log(k) + log(h)", positive="k h"), False),
    (Exact("log(k^2) == 2*log(k)"), None),
]
CONVERGENCE = [
    (Exact("diff(integral(1/s, s, 1, x), x) == 1/x"), True),
    (Exact("diff(integral(A(s), s, -inf, x), x) == A(x)"), True),
    (Exact("I - I == 0", {"I": "integral(exp(-x^2), x, 0, inf)"}), True),
    (
        Exact(
            "[integral(1/x, x, 1, a), integral(sqrt(x), x, 0, 1)] == [log(a), 2/3]", positive="a"
        ),
        True,
    ),
    (Exact("integral(2^x, x, 0, 1) + integral(1/x^2, x, 1, inf) == 1/log(2) + 1"), True),
    (Exact("integral(exp(-x^2), x, -inf, inf) == sqrt(pi)/2"), False),
    (Exact("I - I == 0", {"I": "integral(1/x, x, 0, 1)"}), None),
    (Number("I/I == 1.0", {"I": "integral(x, x, 0, inf)"}), None),
    (Exact("subs(a*integral(x, x, 0, inf), a, 0) == 0"), None),
    (Exact("diff(integral(1/s, s, 0, x), x) == 1/x"), None),
    (Exact("taylor(integral(exp(-s), s, -inf, x), x, 1) == 1"), None),
    (Sampled("0*integral(x^-a, x, 0, 1) == 0", over={"a": (2, 3)}), None),
    (Number("diff(integral(a^2/(a^2 + s^2), s, -1, 1), a) == 0.0", {"a": 0}), None),
    (Exact("taylor(integral(a^2/(a^2 + s^2), s, -1, 1), a, 1) == 0"), None),
    (Number("diff(integral(a^2/(a^2 + s^2), s, 1, 2), a) == 0.0", {"a": 0}), True),
    (Exact("limit(im(log(-1 + i*x)), x, 0) == pi"), None),
]
BRANCHES = [
    (Exact("abs(sqrt(a - 1))^2 == a - 1", positive="a"), False),
    (Exact("abs(x - 300) == 300 - x"), False),
    (Exact("min(k*h, 1e6) == k*h", positive="k h"), False),
    (Exact("lambertw(a)*exp(lambertw(a)) == a", positive="a"), True),
    (Exact("taylor(sqrt(1 + i*x), x, 1) == i/2"), True),
    (Exact("dx(A(x, y))*dy(dy(A(x, y))) == dy(A(x, y))*dx(dy(A(x, y)))"), False),
    (Exact("limit(sqrt(-1 + i*x), x, 0) == i"), None),
    (Exact("taylor(log(-1 + i*x), x, 0) == i*pi"), None),
    (Exact("limit(sqrt(-1 + i*x), x, 0) == i", positive="x"), True),
]
INTEGRALS = [
    ("exp(-(5000 - 8*x)^2/2500), x, -inf, inf", "11.0778365682"),
    ("exp(-x^2), x, -1000, 2000", "1.77245385091"),
    ("exp(-1e8*(x - 0.3137)^2), x, 0, 1", "1.77245385e-4"),
    ("1e-18*cos(20*x)^2, x, 0, 10", "4.98936e-18"),
    ("1/(1 + x^2), x, -inf, inf", "3.14159265359"),
    ("1/cosh(x - 700)^2, x, -inf, inf", "2.000000000"),
    ("x^-5*exp(-1.25/x^4), x, 0, inf", "0.2000000000"),
    ("x^3/(exp(x) - 1), x, 0, inf", "6.493939402"),
    ("exp(-x)/sqrt(x), x, 0, inf", "1.772453851"),
    ("exp(-x)*besselj(0, x), x, 0, inf", "0.70710678"),
    ("(1 - cos(x))/x^2, x, 0, 1", "0.486385376"),
    ("log(x), x, 0, 1", "-1.000000000"),
    ("1/sqrt(1 - x^2), x, -1, 1", "3.141592654"),
    ("sqrt(1 - x^2), x, 1, -1", "-1.570796327"),
    ("sin(x)/x, x, -1, 1", "1.892166141"),
    ("abs(sin(x)), x, 0, 10", "6.160928471"),
    ("abs(log(x)), x, 0.5, 2", "0.539720771"),
    ("abs(1 + i*x), x, 0, 1", "1.147793575"),
    ("max(x, 1 - x), x, 0, 1", "0.750000000"),
    ("integral(exp(-x^2 - y^2), y, -inf, inf), x, -inf, inf", "3.141592654"),
    ("integral(sin(x*y), y, 0, x), x, 0, 1", "0.119905871"),
]
NO_VALUE = [
    "1/x, x, -1, 2",
    "1/x^2, x, 0, 1",
    "1/x, x, 1, inf",
    "sin(x), x, 0, inf",
    "tan(x), x, 0, 2",
]
ROUNDING = [
    (Sampled("sqrt(k*tanh(k*h)) < sqrt(k)", over=DEPTHS), True),
    (Sampled("sqrt(k*tanh(k*h)) >= sqrt(k)", at=[{"k": 1, "h": 100}]), False),
    (Sampled("cosh(k*h)^2 - sinh(k*h)^2 == 1", over=DEPTHS), True),
    (Sampled("sin(k)^2 + cos(k)^2 - 1 == 0", over=DEPTHS), True),
    (Sampled("sin(k)^2 + cos(k)^2 < 1", over=DEPTHS), False),
    (Sampled("3*x <= 0.3", at=[{"x": 0.1}]), True),
    (Sampled("3*x > 0.3", at=[{"x": 0.1}]), False),
    (Sampled("1 + x <= 1", at=[{"x": 1e-12}], tolerance=1e-9), True),
    (Sampled("x > 1", over={"x": (1.00000001, 1.00000002)}), True),
    (Sampled("sqrt(x) < 1", at=[{"x": -1}, {"x": 4}]), False),
    (Sampled("(x^3)^(1/3) == x", at=[{"x": -8}]), None),
    (Sampled("integral(cos(n*x), x, 0, 2*pi) == 0", at=[{"n": 3}]), True),
    (Exact("asin(sin(x/3)) == x/3"), False),
    (Number("abs(integral(exp(-(x - 777)^2) - 1e-9*x, x, -1000, 3000)) == 1.768"), True),
    (Number("max(integral(exp(-x^2), x, -1000, 2000), 1, -inf) == 1.772"), True),
    (Exact("max(x, y) + min(y, x) == x + y"), True),
    (Exact("1e-40*sin(x) == 0"), False),
    (Exact("(exp(200) + x)^2 - exp(400) == 2*exp(200)*x"), False),
    (Exact("acos(x) == pi/2 - asin(x) == 7"), False),
    (Number("3 < pi == 3.14"), True),
    (Number("3.141 > pi == 3.14"), False),
    (Number("pi == 3.14159 == 3.1"), True),
    (Number("pi == 3.15 == 3.1"), False),
    (Number("3.14 == pi < 4"), True),
    (Number("0.15 == 0.1"), True),
    (Number("0.15000000000001 == 0.1"), False),
    (Number("2 == 1.9", truncated=True), False),
    (Number("exp(-1000) == 5.08e-400"), False),
    (Number("exp(900) == 7.33e390"), True),
    (Number("1 - tanh(100) == 2.77e-87"), True),
    (Number("exp(900) < inf"), True),
    (ErrorOrder("sin(1000*x) == 1000*x", small="x", order=2), True),
    (ErrorOrder("x + 1e-9*x^2 + x^3 == x", small="x", order=2), False),
    (ErrorOrder("1 + 1e-30*x == 1", small="x", order=3, at_least=True), False),
    (ErrorOrder("1 + x^20 == 1", small="x", order=20), True),
]


def cases(rows, quick):
    """Whatever needs more digits starts a process, so only the first few are quick."""
    return [
        pytest.param(statement, true, id=statement.text, marks=[slow] * (place >= quick))
        for place, (statement, true) in enumerate(rows)
    ]


@pytest.mark.parametrize(
    ("statement", "true"),
    cases(SCOPE, 99)
    + cases(ASSUMPTIONS, 99)
    + cases(SINGULARITIES, 2)
    + cases(ROUNDING, 3)
    + cases(CONVERGENCE, 6)
    + cases(BRANCHES, 5),
)
def test_the_verdict(statement, true):
    evidence = statement.decide()
    assert evidence.true is true, evidence.text


@pytest.mark.parametrize(("integral", "value"), INTEGRALS)
def test_an_integral_is_enclosed(integral, value):
    evidence = Number(f"integral({integral}) == {value}").decide()
    assert evidence.true, evidence.text


@slow
@pytest.mark.parametrize("integral", NO_VALUE)
def test_a_divergent_integral_decides_nothing(integral):
    assert Number(f"integral({integral}) < 1e9").decide().true is None


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (Exact("0/((x + 1)^2 - x^2 - 2*x - 1) == 0"), "divides by zero"),
        (Exact("1/integral(x, x, 0, inf) == 0"), "diverges"),
        (Exact("integral(1/x^2, x, -1, 1) == -2"), "may diverge"),
        (Exact("twice(2) == 4", {"twice(f)": "2*f(x)"}), "no function"),
        (Exact("f(1, 2) == 2", {"f(a, a)": "a"}), "parameter twice"),
        (Sampled("sqrt(x^2) == x", at=[{"x": -1}], positive="x"), "breaks a condition"),
    ],
)
def test_what_has_no_meaning_is_refused(statement, message):
    with pytest.raises(ss.InputError, match=message):
        statement.decide()


@pytest.mark.parametrize("text", ["taylor(f, x, 10)", "limit(f^x, x, 0)"])
def test_a_limit_that_costs_too_much_is_undecided(text, monkeypatch):
    monkeypatch.setattr("stokes_sym.ledger.effort.MOST_CALLS", 5000)
    tracer = sys.gettrace()
    evidence = Exact(f"{text} == 1", {"f": "(tanh(sinh(x) + x)/sin(tan(x)))^(1/3)"}).decide()
    assert evidence.true is None
    assert "too much work" in evidence.text
    assert sys.gettrace() is tracer


def test_a_parameter_that_reaches_no_further_is_pointed_out():
    assert "does not reach" in Number("c(1) == 3.13", DEEP | {"c(k)": "omega/k"}).decide().text


def test_no_precision_is_changed_even_briefly():
    seen = set()
    sys.setprofile(lambda *_: seen.add((flint.ctx.prec, mpmath.mp.prec)))
    try:
        assert Number("tanh(100) < 1").decide().true
    finally:
        sys.setprofile(None)
    assert seen == {(53, 53)}


def test_without_more_digits_a_close_call_is_undecided(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    assert Number("tanh(100) < 1").decide().true is None
