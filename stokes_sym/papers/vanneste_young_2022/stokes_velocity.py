"""Sections 1 and 2: the Stokes velocity and its solenoidal part."""

from stokes_sym.papers import (
    ErrorOrder,
    Fields,
    Identity,
    approximate,
    corrected,
    definition,
    holds,
    unchecked,
)
from stokes_sym.papers.vanneste_young_2022._fields import (
    ANY_WAVES,
    GUIDING_CENTRE,
    POINT,
    SURFACE_WAVES,
    TWO_WAVES,
    WAVES,
)

_ANY_CENTRE = GUIDING_CENTRE.having(vectors="xi2")
_GLM = _ANY_CENTRE.having(given=["mean(xi1) == 0", "mean(xi2) == 0"])
# No linear assumption can fix mean(xi2) as (15) does, so xi2 is written with that mean.
_SOLENOIDAL = GUIDING_CENTRE.having(
    vectors="wobble",
    given=["u1 == dt(xi1)", "div(xi1) == 0"],
    define={"xi2": "mean(advect(xi1, xi1))/2 + wobble - mean(wobble)"},
)
_DOUBLE_DIVERGENCE = WAVES.having(
    define={"div_div(a)": "dx(div(a.x*a)) + dy(div(a.y*a)) + dz(div(a.z*a))"}
)
_MEAN_PATH = "mean(term(path, 2))"

_BUCKET = WAVES.having(
    constants="h",
    given="at(xi1.z, -h) == 0",
    define={
        "column(f)": "depth_integral(f, -h, 0)",
        "sideways(v)": "dx(column(v.x)) + dy(column(v.y))",
    },
)

CLAIMS = [
    definition(
        "1",
        "The Stokes velocity is the Lagrangian less the Eulerian mean",
        "uL == uE + uS",
        aliases="1.1",
    ),
    holds(
        "2",
        "The Stokes velocity at second order",
        Identity("term(mean(at(u, xi) - u), 2) == mean(advect(xi1, u1))", _GLM, order=0),
        aliases="1.2",
    ),
    holds(
        "3",
        "The divergence of the Stokes velocity is a time derivative",
        Identity("div(uS) == dt(mean(div_div(xi1))/2)", _DOUBLE_DIVERGENCE),
        aliases="1.3",
    ),
    definition("4", "The path of a particle", "dx/dt == u(x, t)", aliases="2.1"),
    definition("5", "The velocity as a series", "u == eps*u1 + eps^2*u2 + ...", aliases="2.2"),
    definition("6a", "A guiding centre and a displacement", "x == xL + xi(xL, t)", aliases="2.3a"),
    definition(
        "6b", "The displacement as a series", "xi == eps*xi1 + eps^2*xi2 + ...", aliases="2.3b"
    ),
    definition(
        "7",
        "The velocity of the guiding centre",
        "dxL/dt == eps^2*uL",
        aliases="2.4",
        note="Equations (44), (46), (58) and (64) to (80) absorb this eps^2 into uL.",
    ),
    definition(
        "8",
        "The velocity of the guiding centre as a series",
        "uL == uL2 + eps*uL3 + ...",
        aliases="2.5",
    ),
    holds(
        "9a",
        "The path at first order",
        Identity("dt(xi1) == u1", _ANY_CENTRE, order=0, using="term(path, 1)"),
        aliases="2.6a",
    ),
    holds(
        "9b",
        "The path at second order",
        Identity(
            "uL + dt(xi2) == u2 + advect(xi1, u1)", _ANY_CENTRE, order=0, using="term(path, 2)"
        ),
        aliases="2.6b",
        note="xi2 depends on xL too, though that argument is not written.",
    ),
    holds(
        "10",
        "The classical Lagrangian mean at second order",
        Identity("uL == mean(u2) + mean(advect(xi1, u1))", _GLM, order=0, using=_MEAN_PATH),
        aliases="2.7",
    ),
    holds(
        "11a",
        "The Stokes velocity before averaging, split in two",
        Identity(
            "advect(xi1, u1) == dt(advect(xi1, xi1)/2) + advect(xi1, u1)/2 - advect(u1, xi1)/2",
            ANY_WAVES,
        ),
        aliases="2.8a",
    ),
    holds(
        "11b",
        "The second part of (11a) is a curl",
        Identity("advect(xi1, u1) == dt(advect(xi1, xi1)/2) + curl(cross(u1, xi1)/2)", WAVES),
        aliases="2.8b",
    ),
    definition(
        "12",
        "The linear fields are taken to be solenoidal",
        "div(u1) == div(xi1) == 0",
        aliases="2.9",
    ),
    holds(
        "13",
        "The Stokes velocity is a time derivative plus a curl",
        Identity("uS == dt(mean(advect(xi1, xi1))/2) + curl(mean(cross(u1, xi1))/2)", WAVES),
        aliases="2.10",
        note="Under a packet the first term is small beside the drift along the waves, but its "
        "vertical part is half that of the second.",
    ),
    definition(
        "14a",
        "The solenoidal Stokes velocity",
        "usol == curl(mean(cross(u1, xi1))/2)",
        aliases="2.11a",
    ),
    holds(
        "14b",
        "The solenoidal Stokes velocity without a curl",
        Identity("usol == mean(advect(xi1, u1))/2 - mean(advect(u1, xi1))/2", WAVES),
        aliases="2.11b",
    ),
    holds(
        "15",
        "A shift of the guiding centre makes the Lagrangian mean solenoidal",
        Identity(
            "uL == mean(u2) + curl(mean(cross(u1, xi1))/2)", _SOLENOIDAL, order=0, using=_MEAN_PATH
        ),
        aliases="2.12",
    ),
    definition(
        "16",
        "Surface waves are taken to be irrotational",
        "curl(u1) == curl(xi1) == 0",
        aliases="2.13",
    ),
    corrected(
        "after 16",
        "An identity for advect(xi1, xi1) needs a gradient, not a divergence",
        Identity(
            "advect(xi1, xi1) == div(dot(xi1, xi1)/2) + cross(curl(xi1), xi1)",
            Fields(vectors="xi1"),
        ),
        "advect(xi1, xi1) == grad(dot(xi1, xi1)/2) + cross(curl(xi1), xi1)",
        damage=True,
    ),
    corrected(
        "17",
        "The Helmholtz form of the Stokes velocity needs a gradient, not a divergence",
        Identity(
            "uS == dt(div(mean(dot(xi1, xi1))/4)) + curl(mean(cross(u1, xi1))/2)", SURFACE_WAVES
        ),
        "uS == dt(grad(mean(dot(xi1, xi1))/4)) + curl(mean(cross(u1, xi1))/2)",
        aliases="2.14",
        damage=True,
    ),
    holds(
        "18",
        "The divergence of the Stokes velocity of irrotational waves",
        Identity("div(uS) == dt(laplacian(mean(dot(xi1, xi1))/4))", SURFACE_WAVES),
        aliases="2.15",
    ),
    holds(
        "19",
        "The two Stokes velocities have the same curl",
        Identity("curl(uS) == curl(usol)", SURFACE_WAVES),
        Identity("curl(uS) == curl(curl(mean(cross(u1, xi1))/2))", SURFACE_WAVES),
        aliases="2.16",
    ),
    holds(
        "20",
        "The curl of the Stokes velocity as a Laplacian",
        Identity("curl(uS) == -laplacian(mean(cross(u1, xi1))/2)", SURFACE_WAVES),
        aliases="2.17",
    ),
    approximate(
        "after 20",
        "In (20), the second derivative in z can stand for the Laplacian",
        ErrorOrder(
            "diff(A, x, 2) + diff(A, y, 2) + diff(A, z, 2) == diff(A, z, 2)",
            TWO_WAVES | {"A": "mean(cross(u1, xi1).y)/2"},
            small="mu",
            order=2,
            at=POINT,
        ),
        note="This needs one narrow packet. It fails for crossing waves that are locked in phase.",
    ),
    holds(
        "after 15",
        "The two Stokes velocities differ by a time derivative",
        Identity("uS - usol == dt(mean(advect(xi1, xi1))/2)", WAVES),
        note="What follows for the dispersion of particles is not checked.",
    ),
    holds(
        "Section 1",
        "In a stirred bucket uS follows the rising centre of mass, and usol cannot",
        Identity(
            "column(uS.z) == dt(surface(mean(xi1.z^2)))/2 + sideways(mean(xi1*u1.z))", _BUCKET
        ),
        Identity("column(usol.z) == sideways(mean(xi1*u1.z - u1*xi1.z))/2", _BUCKET),
        part="bucket",
        note="Nothing passes sideways through the walls. So uS has a net upward part, which is the "
        "rate of gain of potential energy over rho g, and usol has none.",
    ),
    unchecked(
        "Section 1",
        "The remarks on other authors",
        part="arguments",
        reason="They concern papers that we did not check.",
    ),
]
