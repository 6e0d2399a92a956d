"""Sections 4.3, A.2 and A.3: the mean momentum equation."""

from stokes_sym.papers import (
    ErrorOrder,
    Fields,
    Identity,
    approximate,
    definition,
    holds,
)
from stokes_sym.papers.vanneste_young_2022._fields import MAP, POINT, ROTATION, TWO_WAVES

_ROTATING_MAP = MAP.having(vectors="f", constants="f")
_MOMENTUM = {"nu": "form(u) + form(cross(f, r))/2"}
_EULER = ROTATION.having(
    vectors="u",
    scalars="p",
    define=_MOMENTUM
    | {
        "Dt(v)": "dt(v) + advect(u, v)",
        "pi": "p - dot(u, u)/2 - dot(cross(f, r), u)/2",
        "euler": "form(Dt(u) + cross(f, u) + grad(p))",
        "f_cross_dx_dot(v)": "form([dot(cross(f, dx(r)), v), dot(cross(f, dy(r)), v),"
        " dot(cross(f, dz(r)), v)])",
    },
)
# The velocity u is the one that (44) gives. Nothing else is asked of nu and pi.
_ANY_MAP = MAP.having(
    vectors="uL",
    scalars="pi",
    forms="nu",
    given="mean(uL) == uL",
    define={
        "u": "w + push(uL)",
        "nuL": "mean(pull_form(nu))",
        "piL": "mean(at(pi, xi))",
        "kelvin": "dt(nu) + lie(u, nu) + d(pi)",
    },
)
_SMALL_WAVES = _ROTATING_MAP.having(
    vectors="u1 u2",
    given=["u1 == dt(q1)", "mean(q1) == 0", "mean(q2) == 0"],
    define=_MOMENTUM | {"u": "eps*u1 + eps^2*u2", "nuL": "mean(pull_form(nu))"},
)
_IRROTATIONAL = Fields(
    vectors="q1 u1", given=["u1 == dt(q1)", "curl(q1) == 0"], define=ROTATION.define
)
_MEAN_FLOW = ROTATION.having(
    vectors="uE usol",
    scalars="piL variance",
    define={
        "uL": "uE + usol",
        "transported(a)": "dt(a) + lie(uL, a)",
        "reduced": "transported(form(uE) + form(cross(f, r))/2) + d(piL)",
        "varpi": "piL + dot(uE, uE)/2 + dot(uE, usol) + dot(cross(f, r), uL)/2",
    },
)
_CRAIK_LEIBOVICH = (
    "dt(uE) + advect(uE, uE) + cross(f, uE + usol) == -grad(varpi) + cross(usol, curl(uE))"
)
# Any amplitude. uxi and pxi are u and p at x + xi, and `euler` is (54) pulled back.
_CLASSICAL = ROTATION.having(
    vectors="xi uL",
    scalars="pxi",
    given=["mean(xi) == 0", "mean(uL) == uL"],
    define={
        "Dt(v)": "dt(v) + advect(uL, v)",
        "uxi": "uL + Dt(xi)",
        "euler": "dot_d(Dt(uxi) + cross(f, uxi), r + xi) + d(pxi)",
        "nuL": "mean(dot_d(uxi + cross(f, r + xi)/2, r + xi))",
        "piL": "mean(pxi - dot(uxi, uxi)/2 - dot(cross(f, r + xi), uxi)/2)",
        "p": "-vector(mean(dot_d(uxi + cross(f, xi)/2, xi)))",
        "pi_tilde": "mean(pxi - dot(uxi, uxi)/2 - dot(cross(f, xi), uxi)/2)",
    },
)
_WAVE_MOMENTUM = TWO_WAVES | {
    "uE": "[1, 0, 0]",
    "f": "mu*[1, 1, 1]",
    "dot(a, b)": "a.x*b.x + a.y*b.y + a.z*b.z",
    "L1(a)": "advect(xi1, a) + [dot(a, diff(xi1, x)), dot(a, diff(xi1, y)), dot(a, diff(xi1, z))]",
}
# l is the tangent of a loop that moves with the velocity v, so that `stretching` vanishes.
_LOOP = {
    "along(a)": "dot(vector(a), l)",
    "rate(a, v)": "dt(along(a)) + advect(v, along(a))",
    "stretching(v)": "dt(l) + advect(v, l) - advect(l, v)",
}
_CLOSED = (
    "The left side is the rate of change of the integrand, for the tangent l of a moving loop. "
    "The right side is a derivative along the loop, so its integral round the loop is zero."
)

CLAIMS = [
    definition(
        "54",
        "The rotating Euler equation, with density and gravity absorbed in p",
        "dt(u) + advect(u, u) + cross(f, u) == -grad(p)",
        aliases="4.21",
    ),
    definition(
        "55", "The absolute momentum", "nu == form(u) + form(cross(f, r))/2", aliases="4.22"
    ),
    holds(
        "56",
        "The Euler equation as the transport of the momentum 1-form",
        Identity("dt(nu) + lie(u, nu) == -d(pi)", _EULER, using="euler"),
        aliases="4.23",
        note="f must be constant.",
    ),
    holds(
        "57",
        "Kelvin's circulation theorem",
        Identity(
            "rate(nu, u) == -advect(l, pi)",
            _EULER.having(vectors="l", define=_LOOP),
            using="along(euler) + dot(vector(nu), stretching(u))",
        ),
        aliases="4.24",
        note=_CLOSED,
    ),
    holds(
        "58",
        "The mean momentum equation has the form of (56)",
        Identity(
            "dt(nuL) + lie(uL, nuL) == -d(piL)", _ANY_MAP, order=2, using="mean(pull_form(kelvin))"
        ),
        aliases="4.25",
        note="Here uL is the whole mean velocity. Equation (79) checks any amplitude.",
    ),
    holds(
        "59",
        "The mean circulation theorem",
        Identity(
            "rate(nuL, uL) == -advect(l, piL)",
            _ANY_MAP.having(vectors="l", define=_LOOP),
            order=2,
            using="along(mean(pull_form(kelvin))) + dot(vector(nuL), stretching(uL))",
        ),
        aliases="4.26",
        note=_CLOSED,
    ),
    definition(
        "60",
        "The mean momentum and the effective pressure",
        "nuL == mean(pull_form(nu)), and piL == mean(pi(Xi))",
        aliases="4.27",
    ),
    holds(
        "62",
        "The mean momentum at second order",
        Identity(
            "nuL == form(cross(f, r))/2 + eps^2*mean(form(u2) + lie(q1, form(u1))"
            " + lie(q1, lie(q1, form(cross(f, r))))/4)",
            _SMALL_WAVES,
            order=2,
        ),
        aliases="4.29",
    ),
    holds(
        "after 62",
        "The Coriolis term of (62) has f where the wave term has a frequency, so it is small",
        Identity(
            "d(mean(lie(q1, lie(q1, form(cross(f, r)))))/4)"
            " == d(form(mean(cross(q1, advect(f, q1))))/2)",
            ROTATION.having(vectors="q1", given="div(q1) == 0"),
        ),
        note="The terms are compared up to an exact differential, which the pressure absorbs.",
    ),
    holds(
        "63",
        "For irrotational waves, the wave term is an exact differential",
        Identity(
            "mean(lie(q1, form(u1))) == mean(form(advect(q1, u1)) + dot_d(u1, q1))", _IRROTATIONAL
        ),
        Identity("mean(lie(q1, form(u1))) == dt(mean(dot_d(q1, q1)))", _IRROTATIONAL),
        Identity("mean(lie(q1, form(u1))) == d(dt(mean(dot(q1, q1))))/2", _IRROTATIONAL),
        aliases="4.30",
    ),
    approximate(
        "64",
        "The mean momentum equation, with uE for the second-order momentum of (62)",
        ErrorOrder(
            "uE + mean(L1(u1) + L1(L1(cross(f, [x, y, z])))/4) == uE",
            _WAVE_MOMENTUM,
            small="mu",
            order=1,
            at=POINT,
        ),
        Identity(
            "nuL == eps^2*form(mean(u2)) + form(cross(f, r))/2 + eps^2*d(dt(mean(dot(q1, q1))))/2"
            " + eps^2*mean(lie(q1, lie(q1, form(cross(f, r)))))/4",
            _SMALL_WAVES.having(given="curl(q1) == 0"),
            order=2,
        ),
        aliases="4.31",
        note="It drops (63), the Coriolis term of (62), and order eps^3. The order is measured "
        "with the modulation and f both of order mu. Whether the terms past eps^2 are small beside "
        "the advection and vortex force that (68) keeps is not checked.",
    ),
    holds(
        "65",
        "Cartan's formula",
        Identity(
            "lie(u, form(v)) == form(cross(curl(v), u)) + d(dot(u, v))", Fields(vectors="u v")
        ),
        aliases="4.32",
    ),
    holds(
        "66",
        "The Lie derivative of the Coriolis form",
        Identity(
            "lie(uL, form(cross(f, r))) == 2*form(cross(f, uL)) + d(dot(uL, cross(f, r)))",
            _MEAN_FLOW,
        ),
        aliases="4.33",
        note="The paper leaves the exact differential unwritten.",
    ),
    holds(
        "67",
        "The Lie derivative of the Eulerian mean momentum",
        Identity("lie(uL, form(uE)) == lie(uE, form(uE)) + lie(usol, form(uE))", _MEAN_FLOW),
        Identity(
            "lie(uL, form(uE)) == form(advect(uE, uE)) + form(cross(curl(uE), usol))"
            " + d(dot(uE, uE)/2 + dot(uE, usol))",
            _MEAN_FLOW,
        ),
        aliases="4.34",
        note="The paper leaves the exact differential unwritten.",
    ),
    holds(
        "68",
        "The Craik-Leibovich equation, with the solenoidal Stokes velocity, is (64) rewritten",
        Identity(_CRAIK_LEIBOVICH, _MEAN_FLOW, using="vector(reduced)"),
        aliases="4.35",
        note="The paper leaves varpi unwritten.",
    ),
    holds(
        "69",
        "Restoring (63) changes only the pressure of (68)",
        Identity(
            "transported(form(uE) + d(dt(variance))/2 + form(cross(f, r))/2) == -d(piL)",
            _MEAN_FLOW.having(
                define={
                    "varpi2": "varpi + transported(dt(variance))/2",
                    "craik_leibovich": "dt(uE) + advect(uE, uE) + cross(f, uE + usol)"
                    " + grad(varpi2) - cross(usol, curl(uE))",
                }
            ),
            using="form(craik_leibovich)",
        ),
        aliases="4.36",
        note="variance stands for mean(dot(q1, q1)).",
    ),
    holds(
        "73",
        "Equation (56) written out",
        Identity(
            "dt(nu) + lie(u, form(u) + form(cross(f, r))/2)"
            " == -d(p - dot(u, u)/2 - dot(cross(f, r), u)/2)",
            _EULER,
            using="euler",
        ),
        note="The sentence before it cites (56) where (54) is meant.",
    ),
    holds(
        "74",
        "The two sides of (73), expanded",
        Identity(
            "dt(nu) + lie(u, nu)"
            " == form(Dt(u)) + dot_d(u, u) + form(cross(f, u))/2 + dot_d(cross(f, r), u)/2",
            _EULER,
        ),
        Identity(
            "-d(pi) == -form(grad(p)) + dot_d(u, u) + f_cross_dx_dot(u)/2"
            " + dot_d(cross(f, r), u)/2",
            _EULER,
        ),
        Identity("f_cross_dx_dot(u) == -form(cross(f, u))", _EULER),
    ),
    definition(
        "75",
        "The absolute momentum and the effective pressure again",
        "nu == form(u) + form(cross(f, r))/2, and pi == p - dot(u, u)/2 - dot(cross(f, r), u)/2",
    ),
    holds(
        "76",
        "The classical mean momentum, at any amplitude",
        Identity(
            "nuL == mean(form(uxi) + dot_d(uxi, xi) + dot_d(cross(f, xi), xi)/2"
            " + form(cross(f, r))/2)",
            _CLASSICAL,
        ),
        Identity("nuL == form(uL - p) + form(cross(f, r))/2", _CLASSICAL),
    ),
    definition("77", "The pseudomomentum", "form(p) == -mean((uxi + cross(f, xi)/2).d(xi))"),
    holds(
        "78",
        "The classical mean effective pressure",
        Identity(
            "piL == mean(pxi - dot(uxi, uxi)/2 - dot(cross(f, xi), uxi)/2"
            " - dot(cross(f, r), uL)/2)",
            _CLASSICAL,
        ),
    ),
    holds(
        "79",
        "Equation (58) written out for the classical mean",
        Identity(
            "dt(form(uL - p)) + lie(uL, form(uL - p)) + form(cross(curl(cross(f, r)/2), uL))"
            " + d(dot(cross(f, r), uL)/2) == -form(grad(pi_tilde)) + d(dot(cross(f, r), uL)/2)",
            _CLASSICAL,
            using="mean(euler)",
        ),
    ),
    holds(
        "80",
        "Andrews and McIntyre's first theorem",
        Identity(
            "Dt(uL - p) + vector(dot_d(uL - p, uL)) + cross(f, uL) == -grad(pi_tilde)",
            _CLASSICAL,
            using="vector(mean(euler))",
        ),
        note="Dt follows the mean flow here, and the whole flow in (54).",
    ),
]
