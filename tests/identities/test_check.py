"""Identities from textbooks, their near misses, and what is refused."""

from fractions import Fraction

import pytest
from explicit_calculus import confirm

import stokes_sym as ss
from stokes_sym.identities import normal

FIELDS = {"vectors": "a b c xi u", "scalars": "f g h", "forms": "p q", "constants": "k"}
WAVE = ["u == dt(xi)", "mean(u) == 0"]
I = "depth_integral"
VOLUME = "wedge(p, d(q))"

TRUE = [
    ("curl(grad(f)) == 0", []),
    ("cross(a, 0) + curl(0) == div(0)*a", []),
    ("curl(curl(a)) == grad(div(a)) - laplacian(a)", []),
    ("curl(cross(a, b)) == a*div(b) - b*div(a) - lie(a, b)", []),
    ("cross(a, cross(b, c)) == b*dot(a, c) - c*dot(a, b)", []),
    ("lie(a, lie(b, c)) + lie(b, lie(c, a)) + lie(c, lie(a, b)) == 0", []),
    ("lie(a, lie(b, f)) - lie(b, lie(a, f)) == lie(lie(a, b), f)", []),
    ("lie(a, lie(b, p)) - lie(b, lie(a, p)) == lie(lie(a, b), p)", []),
    ("lie(a, p) == interior(a, d(p)) + d(interior(a, p))", []),
    ("lie(a, d(p)) == d(lie(a, p))", []),
    ("lie(a, wedge(p, q)) == wedge(lie(a, p), q) + wedge(p, lie(a, q))", []),
    (f"lie(a, {VOLUME}) == d(interior(a, {VOLUME}))", []),
    ("d(wedge(p, q)) == wedge(d(p), q) - wedge(p, d(q))", []),
    ("d(d(p)) == 0", []),
    ("vector(d(f)) == grad(f)", []),
    ("curl(cross(a, [x, y, z])) == 2*a", ["dx(a) == 0", "dy(a) == 0", "dz(a) == 0"]),
    ("grad(k*pi*t*f) == pi*k*t*grad(f)", []),
    ("0.1*f + 0.2*f == 0.3*f", []),
    ("laplacian(1/f) == 2*dot(grad(f), grad(f))/f^3 - laplacian(f)*f^-2", []),
    ("mean(f/mean(g)) == mean(f)/mean(g)", []),
    ("surface(f/g) == surface(f)/surface(g)", []),
    ("mean(mean(f)*g + x*mean(mean(h))) == mean(f)*mean(g) + x*mean(h)", []),
    ("mean((f - mean(f))*(g - mean(g))) == mean(f*g) - mean(f)*mean(g)", []),
    ("mean(f*mean(g*h)) == mean(g*h*mean(f))", []),
    ("dt(mean(f*g)) == mean(dt(f)*g) + mean(f*dt(g))", []),
    ("dt(mean(xi)) == 0", WAVE),
    ("mean(advect(mean(xi), curl(u))) == 0", WAVE),
    ("mean(dot(xi, u)) == dt(mean(dot(xi, xi)))/2", WAVE),
    ("div(u) == 0", ["2*u == 2*dt(xi)", "div(xi) == 0"]),
    ("mean(f*g) == f*mean(g)", ["mean(f) == f"]),
    ("mean(dt(g)) == 0", ["f - mean(f) == dt(g)"]),
    ("laplacian(a) == 0", ["div(a) == 0", "curl(a) == 0"]),
    ("dy(g) == dx(h)", ["dx(f) == g", "2*dy(f) == 2*h"]),
    ("dx(dx(dx(dx(f)))) == 0", ["dz(dz(f)) == 0", "dx(dx(f)) == dy(dz(f))"]),
    ("dt(curl(a)) == 0", ["curl(a) == [0, 0, 1]"]),
    ("k*a + b == 0", ["k == 0", "0 == b"]),
    ("dt(dx(f)) == 1", ["dt(f) == x"]),
    ("dt(dt(dt(dt(f)))) == k^2*f", ["dt(dt(f)) == -k*f"]),
    ("div(u) == dot(grad(f), grad(g)) + f*laplacian(g)", ["u == f*grad(g)"]),
    ("dz(surface(f)) + surface(z*g) == 0", []),
    ("surface(f*surface(dx(g))) == surface(f)*dx(surface(g))", []),
    ("surface(mean(f*dx(a.z))) == 0", ["surface(a.z) == 0"]),
    ("surface(mean(f*dx(a.z))) == mean(surface(f)*dx(dt(h)))", ["surface(a.z) == dt(h)"]),
    ("surface(dx(f)) == k*surface(dx(g))", ["surface(f) == k*surface(g)"]),
    (f"{I}(dz(f)) == surface(f)", []),
    (f"{I}(z*dz(f)) == -{I}(f)", []),
    (f"{I}(z^2*dz(dz(f))) == 2*{I}(f)", []),
    (f"{I}(f*dz(dz(g)) - g*dz(dz(f))) == surface(f*dz(g) - g*dz(f))", []),
    (f"{I}(f^3*dz(f)) == surface(f)^4/4", []),
    (f"{I}(dz(f)*mean(g*h)) == surface(f*mean(g*h)) - {I}(f*dz(mean(g*h)))", []),
    (f"dt(mean({I}(f*g))) == {I}(mean(dt(f*g)))", []),
    (f"mean(surface(g)*{I}(f)) == {I}(mean(f*surface(g)))", []),
    (f"{I}(f*{I}(g)) == {I}(g*{I}(f))", []),
    (f"mean({I}(dz(f))*{I}(g*dz(g))) == surface(mean(f*g^2))/2", []),
    (f"{I}(h*dz(f)) == h*surface(f)", ["dz(h) == 0"]),
    (f"{I}(h*dz(dz(f))) == surface(h*dz(f)) - dz(h)*surface(f)", ["dz(dz(h)) == 0"]),
    (f"dx({I}(a.x)) == -surface(a.z)", ["div(a) == 0", "a.y == 0"]),
    (f"div({I}(a)) == 0", ["div(a) == 0", "surface(a.z) == 0"]),
    (f"{I}(dx(dx(f)) + dy(dy(f))) == -surface(dz(f))", ["laplacian(f) == 0"]),
    (f"2*k*{I}(f^2) == surface(f^2)", ["dz(f) == k*f"]),
    (f"surface(a.z) == -dy({I}(a.y))", ["div(a) == 0", f"{I}(a.x) == 0"]),
]
FALSE = [
    ("curl(cross(a, b)) == lie(b, a)", ["div(a) == 0"]),
    ("laplacian(a) == 0", ["div(a) == 0"]),
    ("advect(a, a) == grad(dot(a, a))/2", []),
    ("grad(f/g) == grad(f)/g + f*grad(g)/g^2", []),
    ("pi*f == 3*f", []),
    ("dx(dx(dx(dy(dy(dz(dz(dt(dt(f))))))))) == 0", []),
    ("f*(f - 1)*(f + 1)*(f - 2)*(f + 2)*(f - 3) == 0", []),
    ("mean(f*g) == mean(f)*mean(g)", []),
    ("dt(mean(f*f)) == 0", []),
    ("mean(f) == f", []),
    ("mean(xi) == 0", WAVE),
    ("mean(dot(xi, u)) == 0", [*WAVE, "mean(xi) == 0"]),
    ("mean(f*g*h) == 0", ["mean(f) == 0", "mean(g) == 0", "mean(h) == 0"]),
    ("mean(f^3) == 0", ["mean(f) == 0", "laplacian(f) == 0"]),
    ("mean(f*g)*mean(f*h) == mean(f*f)*mean(g*h)", []),
    ("div(a) == 0", ["curl(a) == [0, 0, 1]"]),
    ("dt(f) == 0", ["dt(dt(f)) == -49*f"]),
    ("dt(f) == f", ["dt(dt(f)) == -k*f"]),
    ("dx(f) == dy(f)", ["dt(f) == laplacian(f)"]),
    ("f*g == 0", ["dx(f) == 3*f", "2*dy(g) == g"]),
    ("dz(surface(f)) == surface(dz(f))", []),
    ("surface(dz(a.z)) == 0", ["surface(a.z) == 0", "div(a) == 0"]),
    (f"{I}(dz(f)) == -surface(f)", []),
    (f"{I}(f*dz(g)) == -{I}(g*dz(f))", []),
    (f"dz({I}(f)) == f", []),
    (f"{I}(f*g) == {I}(f)*{I}(g)", []),
    (f"{I}(dx(f)) == 0", ["laplacian(f) == 0"]),
    (f"{I}(dt(f)^2) == 0", ["laplacian(f) == 0", "dt(dt(f)) == -dz(f)"]),
    (f"{I}(h*f) == 0", ["dz(h) == 0", f"{I}(dx(f)) == 0"]),
    (f"{I}(mean(cross(u, xi))) == 0", [*WAVE, "div(xi) == 0", "curl(xi) == 0"]),
    (f"mean({I}(f)*{I}(g)) == {I}(mean(f*g))", []),
]


@pytest.mark.parametrize(("claim", "given"), TRUE)
def test_proves(claim, given):
    decision = ss.check(claim, given=given, **FIELDS)
    assert decision, decision
    assert decision.residual == "0"


@pytest.mark.parametrize(("claim", "given"), FALSE)
def test_refutes(claim, given):
    decision = ss.check(claim, given=given, **FIELDS)
    assert (decision.verdict, bool(decision)) == ("false", False)
    confirm(decision, claim, given)
    left, right = claim.split("==")
    assert ss.check(f"{left} - ({right}) == {decision.residual}", given=given, **FIELDS)


@pytest.mark.parametrize(("claim", "given"), [case for case in TRUE if case[1]])
def test_an_assumption_is_needed(claim, given):
    assert ss.check(claim, **FIELDS).verdict == "false"


@pytest.mark.parametrize("form", ["p", "d(p)", VOLUME])
def test_the_residual_of_a_form_reads_back(form):
    residual = ss.check(f"lie(a, {form}) == 0", **FIELDS).residual
    assert ss.check(f"lie(a, {form}) == {residual}", **FIELDS)


@pytest.mark.parametrize(
    ("claim", "factor"),
    [
        ("cross(a, b) == cross(b, a)", -1),
        (f"{I}(f*dz(f)) == surface(f^2)", Fraction(1, 2)),
        ("div([x, y, z]) == 2", Fraction(3, 2)),
        ("[f, g, h] == [2*f, 2*g, h]", None),
        ("f == 0", None),
    ],
)
def test_names_a_wrong_factor(claim, factor):
    decision = ss.check(claim, **FIELDS)
    assert decision.factor == factor
    assert (f"is {factor} times the right side" in str(decision)) == (factor is not None)


@pytest.mark.parametrize(
    ("claim", "given"), [(f"{I}(f/g) == 0", []), ("4*cos(pi/5) == 1 + sqrt(5)", [])]
)
def test_without_a_proof_or_an_example_it_is_undecided(claim, given):
    decision = ss.check(claim, given=given, **FIELDS)
    assert (decision.verdict, bool(decision), decision.counter_example) == ("undecided", False, {})


@pytest.mark.parametrize(
    ("claim", "given", "message"),
    [
        ("a + div(a) == 0", [], "column 5: cannot add a scalar to a vector"),
        ("a + f == 0", ["f == 0"], "cannot add"),
        ("a == 1", [], "column 6: the left side is a vector and the right side a scalar"),
        ("a*b == 0", [], "use dot, cross"),
        ("f/a == 0", [], "divide by a vector"),
        ("div(f) == 0", [], r"write div\(vector\)"),
        ("d(f) == grad(f)", [], r"form\(v\)"),
        ("f.x == 0", [], "no component"),
        ("a.t == 0", [], "no component"),
        ("[f, g] == 0", [], "three scalars"),
        ("f^a == 0", [], "exponent cannot be a vector"),
        ("f/0 == 0", [], "divides by zero"),
        ("f/div(a) == 0", ["div(a) == 0"], "divides by zero"),
        (f"f/({I}(dz(g)) - surface(g)) == 0", [], "denominator vanishes"),
        ("culr(a) == 0", [], "Did you mean 'curl'"),
        ("w == 0", [], "--vector w"),
        ("f(x) == 0", [], "without arguments"),
        ("f = g", [], "'=='"),
        (f"{I}(surface(f)) == 0", [], "diverge"),
        (f"{I}(f) == 0", ["laplacian(f) == 1"], "diverge"),
        (f"{I}(f*dz(f)) == 0", ["dz(dz(f)) == 0"], "diverge"),
        ("f == 0", ["f*g == 1", "f*g == 2"], "contradict"),
        ("∇×a == 0", [], r"column 1: .* curl\(u\)"),
        ("f == ∇·a", [], r"column 6: .* div\(u\)"),
        ("(a·∇)f == 0", [], r"advect\(u, f\)"),
        ("∇²f == 0", [], "laplacian"),
        ("f == 0", ["⟨f⟩ == 0"], r"assumption 1, .* mean\(f\)"),
        ("f == 0", ["div(a) == a"], "assumption 1"),
        ("f == 0", ["dx(f) == y", "dy(f) == 0"], "contradict"),
        ("f == 0", ["f == 1", "f == 2"], "contradict"),
        ("f == 0", ["surface(f) == 1", "surface(f) == 2"], "contradict"),
    ],
)
def test_refuses(claim, given, message):
    with pytest.raises(ss.InputError, match=message):
        ss.check(claim, given=given, **FIELDS)


@pytest.mark.parametrize(
    "fields",
    [{"vectors": "u", "scalars": "u"}, {"scalars": "x"}, {"vectors": "curl"}, {"forms": 3}],
)
def test_refuses_declarations(fields):
    with pytest.raises(ss.InputError):
        ss.check("1 == 1", **fields)


@pytest.mark.parametrize(
    "side",
    [
        "f^17",
        "laplacian(" * 7 + "f" + ")" * 7,
        "(f + g + h + a.x + a.y + a.z)^16",
        "(9^100)^100",
        "(dot([9, 9, 9], [9, 9, 9])^100)^100",
        "(" * 50 + "f" + ")" * 50,
        "f + " * 6000 + "f",
    ],
    ids=range(7),
)
def test_a_large_claim_is_refused_before_it_is_expanded(side, monkeypatch):
    for operation in ("__mul__", "__add__", "diff"):
        monkeypatch.delattr(normal.Poly, operation)
    with pytest.raises(ss.LimitError):
        ss.check(f"{side} == 0", **FIELDS)


def test_a_product_past_the_budget_is_refused():
    big = "laplacian(laplacian(f*g*h*a.x*a.y))"
    with pytest.raises(ss.LimitError, match="operations"):
        ss.check(f"{big}*(f + g + h)*{big} == 0", **FIELDS)


def test_assumptions_may_come_from_an_iterator():
    assert ss.check("div(u) == 0", vectors=iter(["u"]), given=iter(["div(u) == 0"]))


def test_pasted_text_and_display():
    decision = ss.check("−div(ξ) == 2·φ²", vectors=["ξ"], scalars="phi")
    assert set(decision.counter_example) == {"xi", "phi"}
    assert repr(decision).startswith("false\n")
    assert "Counter-example" in decision._repr_html_()


def test_the_phase_does_not_take_the_name_of_a_field():
    assert "averages over alpha1" in str(ss.check("mean(alpha) == alpha", scalars="alpha"))
