import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero

x, y, z, s, t = sp.symbols("x y z s t", real=True)
h = sp.Symbol("h", positive=True)
eta = sp.Function("eta", real=True)(x, y, t)
F = sp.Function("F")


@pytest.mark.parametrize("depth", ["h", 12, "inf"])
def test_the_surface_and_the_bed_are_levels(depth):
    height = ss.s_chart(depth).position[2]
    assert height.subs(s, 0) == eta
    if depth == "inf":
        assert height == s + eta
    else:
        assert height.subs(s, -1) == -(h if depth == "h" else depth)


def test_a_users_own_equation_gains_the_terms_of_the_chain_rule():
    tracer, moved = F(x, y, z, t), F(x, y, s, t)
    found = ss.s_chart("h").transform(tracer.diff(t) + 2 * tracer.diff(x) - tracer.diff(z))
    slope = (1 + s) * (eta.diff(t) + 2 * eta.diff(x)) + 1
    assert is_zero(found - (moved.diff(t) + 2 * moved.diff(x) - slope * moved.diff(s) / (h + eta)))


@pytest.mark.parametrize("depth", ["h", "inf"])
def test_a_harmonic_function_stays_harmonic(depth):
    chart = ss.s_chart(depth, elevation="a*cos(x - t) + b*y")
    phi = chart.transform("x^2*z - z^3/3")
    assert phi.has(s)
    assert is_zero(sum(chart.partial(chart.partial(phi, v), v) for v in "xyz"))
    assert not is_zero(chart.partial(chart.partial(phi, "x"), "x"))


def test_a_users_own_symbols_come_back():
    plain_x = sp.Symbol("x")
    assert ss.s_chart(5, elevation=sp.cos(plain_x)).coordinates[0] == plain_x


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"depth": 0}, "inf"), ({"elevation": "z*x"}, "cannot hold z"), ({"depth": "s"}, "hold s")],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ss.InputError, match=cause):
        ss.s_chart(**arguments)
