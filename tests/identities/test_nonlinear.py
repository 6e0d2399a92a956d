"""Assumptions that are not linear: equations of motion, and means that are steady."""

import random
from collections import Counter

import pytest
from explicit_calculus import confirm

import stokes_sym as ss

FIELDS = {"vectors": "u w xi", "scalars": "f g h p rho T nu"}
EULER = ["dt(u) + advect(u, u) == -grad(p)", "div(u) == 0"]
CARRIED = "dt(T) + advect(u, T) == 0"
MASS = "dt(rho) + div(rho*u) == 0"
GAS = ["dt(u) + advect(u, u) == -grad(p)/rho", MASS]
ENERGY, VORTICITY = "dot(u, u)/2", "dot(curl(u), grad(T))"
FLUX = f"u*({ENERGY} + p)"
I = "depth_integral"


def material(f):
    return f"dt({f}) + advect(u, {f})"


TRUE = [
    ("dt(curl(u)) + lie(u, curl(u)) == 0", EULER),
    ("laplacian(p) == -div(advect(u, u))", EULER),
    (f"{material(VORTICITY)} == 0", [*EULER, CARRIED]),
    (
        f"{material(VORTICITY + '/rho')} == dot(cross(grad(rho), grad(p)), grad(T))/rho^3",
        [*GAS, CARRIED],
    ),
    ("dt(rho*f) + div(rho*f*u) == rho*(dt(f) + advect(u, f))", [MASS]),
    ("dt(mean(u)) + mean(advect(u, u)) == -grad(mean(p))", EULER),
    (f"dt(mean({ENERGY})) + div(mean({FLUX})) == 0", EULER),
    (f"dt({I}({ENERGY})) + div({I}({FLUX})) == -surface({FLUX}).z", EULER),
    ("surface(dt(T^2) + advect(u, T^2)) == 0", [CARRIED]),
    ("mean(f*dt(g)) == -mean(g*dt(f))", ["dt(mean(f*g)) == 0"]),
    ("dx(mean(f*g)) == 0", ["mean(f*g) == 0"]),
    (
        "mean(advect(xi, u)) == curl(mean(cross(u, xi)))/2",
        ["u == dt(xi)", "div(xi) == 0", "dt(mean(advect(xi, xi))) == 0"],
    ),
    ("dot(w, dt(w)) == 0", ["dot(w, w) == 1"]),
    ("cross(u, curl(u)) == 0", ["curl(u) == f*u"]),
    ("dt(curl(u).z) + u.y + y*(dx(u.x) + dy(u.y)) == 0", ["dt(u) + cross([0,0,y], u) == -grad(p)"]),
    (
        "dt(curl(u)) == nu*laplacian(curl(u))",
        ["dt(u) == nu*laplacian(u) - grad(p)", "grad(nu) == 0"],
    ),
]
FALSE = [
    ("mean(dx(f)*g) == 0", ["mean(f*g) == 0"]),
    ("f*g == 0", ["mean(f*g) == 0"]),
    ("f*g == 0", ["surface(f*g) == 0"]),
    ("f == 0", ["f*g == 0"]),
    ("curl(u) == 0", EULER),
]


@pytest.mark.parametrize(("claim", "given"), TRUE)
def test_proves_and_needs_the_assumptions(claim, given):
    assert ss.check(claim, given=given, **FIELDS)
    assert ss.check(claim, **FIELDS).verdict == "false"


@pytest.mark.parametrize(("claim", "given"), FALSE)
def test_refutes(claim, given):
    decision = ss.check(claim, given=given, **FIELDS)
    assert decision.verdict == "false"
    confirm(decision, claim, given)


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("u == 0", ["dot(u, u) == 0"]),
        (f"{I}(f*g) == 1", ["f*g == 1"]),
        (f"{I}(dz(f)*g + f*dz(g)) == 1", ["f*g == surface(h) + z"]),
        (f"{I}(dt(f)) == -1", ["dt(f) == exp(-z)"]),
    ],
)
def test_what_is_out_of_reach_is_undecided(claim, given):
    assert ss.check(claim, given=given, **FIELDS).verdict == "undecided"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_same_relation_as_a_definition(seed):
    draw, verdicts = random.Random(seed), Counter()
    operations = ["dx({})", "dz({})", "mean({})", "surface({})", "f*{}", "g*{}", I + "(g*{})"]
    if seed:
        operations[-1:] = ["at({}, p)", I + "({}, -1, p)", I + "({}, z, 0)", "sin({})"]

    def nested(names, text):
        for name in names:
            text = name.format(text)
        return text

    for _ in range(12):
        body = draw.choice(["f*g", "f*mean(g)", "mean(f*g)", "f*surface(g)", "z*f*g"])
        left = draw.choices(operations, k=3)
        right = draw.choice([left, draw.sample(left, 3)])
        claim = f"{nested(left, 'dt(h)')} == {nested(right, f'dt({body})')}"
        defined = ss.check(claim, given=f"h == {body}", **FIELDS).verdict
        related = ss.check(claim, given=f"h - {body} == 0", **FIELDS).verdict
        assert related in (defined, "undecided"), (claim, body)
        verdicts[related] += 1
    assert verdicts["holds"] > 2
