"""Tensors, functions, levels and chains: conventions, signs and domains, and what is refused."""

import pickle
from fractions import Fraction

import pytest
import sympy as sp
from explicit_calculus import confirm

import stokes_sym as ss
from stokes_sym.identities.check import decide
from stokes_sym.identities.fields import Fields

FIELDS = {
    "vectors": "u v",
    "scalars": "f q h eta",
    "forms": "A",
    "tensors": "S",
    "constants": "g k w D",
    "functions": "F W",
}
I = "depth_integral"


def check(text):
    claim, *given = text.split(";")
    return ss.check(claim, given=given, **FIELDS), claim, given


@pytest.mark.parametrize(
    "text",
    [
        "grad(u).xy == dx(u.y)",
        "div(S).y == dx(S.xy) + dy(S.yy) + dz(S.zy)",
        "dot(S, u).x == S.xx*u.x + S.xy*u.y + S.xz*u.z",
        "dot(u, S).x == u.x*S.xx + u.y*S.yx + u.z*S.zx",
        "outer(u, v).xy == u.x*v.y == [u.x*v, u.y*v, u.z*v].x.y",
        "identity() == identity == grad([x, y, z])",
        "curl(grad(u)) == 0",
        "div(S) == -grad(f); S == -f*identity",
        "star(d(x)) == wedge(d(y), d(z))",
        "star(star(A)) == A",
        "sqrt(f^2) == f; f > 0",
        "sqrt(f^2) == -f; f < 0",
        "|f|^2 == f^2",
        "sqrt(f*q)^2 == f*q",
        "sqrt(f*q) == sqrt(f)*sqrt(q)",
        "sqrt(8) == 2^(3/2) == 2*sqrt(2)",
        "log(exp(f)*q) == f + ln(q)",
        "sin(3*f) == 3*sin(f) - 4*sin(f)^3",
        "tan(f/2) == sin(f)/(1 + cos(f))",
        "cos(f + pi/2) == -sin(f)",
        "F″(f)*dx(f) == dx(F'(f))",
        "dx(W_1(f, k)) == W_11(f, k)*dx(f)",
        "mean(F(mean(f))*q) == F(mean(f))*mean(q)",
        "mean(f*q/(1 + f)) == mean(q) - mean(q/(1 + f))",
        "at(exp(f)*sqrt(q), eta) == exp(at(f, eta))*sqrt(at(q, eta))",
        "at(f, 0) == surface(at(f, z))",
        "mean(at(f*q, h)) == at(mean(f*q), h); mean(h) == h",
        f"mean({I}(f*q, -D, z)) == {I}(mean(f*q), -D, z)",
        f"at({I}(f, -D, z), eta) == {I}(f, -D, eta)",
        f"{I}(f, -inf, 0) == {I}(f)",
        f"{I}(dz(f)/f, -D, 0) == log(surface(f)) - log(at(f, -D))",
        f"{I}(dz(exp(f)*sin(q)), -h, 0) == surface(exp(f)*sin(q)) - at(exp(f)*sin(q), -h)",
        f"{I}(1/z, 1, 2) == log(2)",
        f"{I}(log(z/k), k, D) == D*log(D/k) - D + k",
        f"{I}(z*exp(z)*cos(z)) == 0",
        "w^4 == g^2*k^2; w^2 == g*k",
        "dx(q) == 0; k*q == y; k != 0",
        "f*dx(q) == 0; f*q == 0",
        "dot(grad(f), grad(dt(f))) == 0; |grad(f)| == 1",
        "f == h; f == q == h",
    ],
)
def test_proves(text):
    assert check(text)[0], check(text)[0]


@pytest.mark.parametrize(
    "text",
    [
        "div(outer(u, v)) == div(outer(v, u))",
        "sqrt(f^2) == f",
        "exp(log(f^2)/2) == f",
        "|f| == f; f < 0",
        "sqrt(2) == 1.41421",
        "log(f*q) == log(f)*log(q)",
        "mean(exp(f)) == exp(mean(f))",
        "mean(1/f) == 1/mean(f)",
        "F(f + q) == F(f) + F(q)",
        "F''(f) == 0",
        "W(f, q) == W(q, f)",
        "mean(at(f, eta)) == at(mean(f), eta); dz(eta) == 0",
        "at(mean(f*q), eta) == mean(at(f*q, eta))",
        f"dx({I}(f, -h, 0)) == {I}(dx(f), -h, 0)",
        f"{I}(exp(2*k*z)) == 1/k",
        "w == k; w^2 == g*k",
        "f == 0; f*(f - 1) == 0",
        "f == 1; f*(f - 1) == 0",
        "dt(f) == f; dt(dt(f)) == -2*f",
        "dt(f) == 0; dt(f) == sin(f)",
    ],
)
def test_refutes(text):
    confirm(*check(text))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (f"{I}(1/z^2, -1, 1) == -2", "denominator"),
        (f"{I}(dz(f/(z - 1)), 0, 2) == at(f, 2) + surface(f)", "denominator"),
        (f"{I}(dz(f*exp(z^2))) == surface(f)", "bounded"),
        ("q == 0; k*q == 0", "'k != 0'"),
    ],
)
def test_says_why_it_is_undecided(text, reason):
    decision = check(text)[0]
    assert decision.verdict == "undecided"
    assert reason in decision.evidence


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S*u == 0", "use dot"),
        ("S + u == 0", "cannot add a vector to a tensor"),
        ("S.xt == 0", "no component"),
        ("[u, v, f] == 0", "three such rows"),
        ("star(u) == 0", r"star\(1-form\)"),
        ("exp(u) == 0", r"exp\(scalar\)"),
        ("F(u) == 0", "takes scalars"),
        ("F == 0", r"write F\(...\)"),
        ("G(f) == 0", "--function G"),
        ("f'(q) == 0", "is a field"),
        ("F(f) == F(f, q)", "same number of arguments"),
        ("W'(f, q) == 0", "W_n"),
        ("W_3(f, q) == 0", "W_n"),
        ("u' == 0", "u_prime"),
        ("u⊗v == 0", "outer"),
        ("e^f == 0", r"exp\(...\)"),
        ("at(f, u) == 0", "no meaning"),
        (f"{I}(f, h) == 0", "no meaning"),
        ("sqrt(-1 - f^2) == 0", "not real"),
        (f"{I}(exp(-z)) == -1", "diverge"),
        (f"{I}(f*exp(-k^2*z)) == 0", "diverge"),
        (f"{I}(dz(f)) == surface(f); f == exp(-z)", "diverge"),
        ("f < q", "a claim is an equation"),
        ("f == 0; f >= 0", "strict"),
        ("f == 0; u > 0", "no sign"),
        ("f == 0; f > 0; f < 0", "contradicts"),
        ("f == f == u", "scalar and the right side a vector"),
    ],
)
def test_refuses(text, message):
    with pytest.raises(ss.InputError, match=message):
        check(text)


@pytest.mark.parametrize("fields", [{"functions": "exp"}, {"functions": "p", "scalars": "p"}])
def test_refuses_the_name_of_a_function(fields):
    with pytest.raises(ss.InputError, match="function"):
        ss.check("1 == 1", **fields)


def test_a_field_may_have_the_name_of_a_newer_function():
    assert ss.check("dx(at*identity) == dx(at)*identity", scalars="at", constants="identity")


def test_a_chain_has_a_verdict_for_each_link():
    decision = check("f + f == 2*f == f == f^1")[0]
    assert [link.verdict for link in decision.links] == ["holds", "false", "holds"]
    assert (decision.verdict, decision.factor) == ("false", 2)
    assert "Link 2, side 2 == side 3: false" in str(decision)
    assert pickle.loads(pickle.dumps(decision)) == decision
    assert check(f"f == f == {I}(1/f)")[0].verdict == "undecided"


def test_a_proof_states_what_it_presumes():
    assert "-k > 0" in check(f"{I}(exp(-k*z)) == -1/k")[0].evidence
    assert "positive argument" in check("exp(log(f)) == f")[0].evidence


def test_a_level_that_depends_on_z_is_pointed_out():
    assert "'dz(eta) == 0'" in check(f"dz({I}(f, 0, eta)) == 0")[0].evidence


def test_a_taylor_polynomial_is_called_one():
    decision = check("f == 0; dt(f) == 1 + f^2")[0]
    assert (decision.local, decision.point) == (True, dict.fromkeys("xyzt", Fraction(0)))
    assert "not a global solution" in decision.evidence
    assert decision.counter_example == {"f": 1 + 2 * sp.Symbol("t", real=True)}


@pytest.mark.parametrize(
    "claim",
    [
        "at(f, eps*h) == surface(f) + eps*h*surface(dz(f)) + eps^2*h^2*surface(dz(dz(f)))/2",
        f"{I}(eps*f, -D, eps*h) == eps*{I}(f, -D, 0) + eps^2*h*surface(f)",
        "sqrt(1 + eps*f) == 1 + eps*f/2 - eps^2*f^2/8",
        "F(q + eps*f) == F(q) + eps*F'(q)*f + eps^2*F''(q)*f^2/2",
        "1/(q - eps*f) == 1/q + eps*f/q^2 + eps^2*f^2/q^3",
    ],
)
def test_series_in_eps(claim):
    assert decide(claim, Fields(**FIELDS), order=2)
    assert decide(claim, Fields(**FIELDS), order=3).verdict == "false"
