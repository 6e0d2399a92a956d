"""A ring under given equations, with special functions, and with functions of a combination."""

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.antiderivative import antiderivative
from stokes_sym.algebra.integration import depth_integral
from stokes_sym.algebra.ring import Ring, collected, is_zero

x, y, z, t, k, m, K, c, a, w, v, u, nu = sp.symbols("x y z t k m K c a w v u nu")
g, h = sp.symbols("g h", positive=True)
n = sp.Symbol("n", integer=True)
W, N, V, F = (sp.Function(name, real=True) for name in "WNVF")
MODE = (W(z).diff(z, 2), -(N(z) ** 2) * W(z) / c**2)
J, Y, H = sp.besselj, sp.bessely, sp.hermite


def ring_with(*equations):
    ring = Ring()
    ring.impose([tuple(map(sp.sympify, equation)) for equation in equations])
    return ring


@pytest.mark.parametrize(
    ("equations", "zero"),
    [
        ([(K**2, k**2 + m**2)], (K - k) * (K + k) / m - m),
        ([(K, sp.sqrt(k**2 + m**2))], K**4 - (k**2 + m**2) ** 2),
        ([(sp.sqrt(k**2 + m**2), 2)], k**2 + m**2 - 4),
        ([(K**2, k**2 + m**2), (w**2, g * K)], w**4 - g**2 * (k**2 + m**2)),
        ([(w**2, g * k * sp.tanh(k * h))], w**2 / sp.sinh(k * h) - g * k / sp.cosh(k * h)),
        ([(k, K * sp.cos(a)), (m, K * sp.sin(a))], K**2 - k**2 - m**2),
        ([(w, u + v)], sp.cos(w * t) - sp.cos(u * t + v * t)),
        ([(w, c * k)], sp.sin(k * x - w * t) - sp.sin(k * (x - c * t))),
        ([(m, 0)], sp.cos(m * y) - 1 + m * x),
        ([(sp.sin(m * h), 0)], sp.sin(2 * m * h)),
        ([(W(0), 0)], W(0) * W(-h)),
        ([MODE], c**2 * W(z).diff(z, 3) + (N(z) ** 2 * W(z)).diff(z)),
        ([MODE], c**2 * W(z).diff(z, 2).subs(z, 0) + N(0) ** 2 * W(0)),
        ([((N(z) * W(z).diff(z)).diff(z), -W(z))], (N(z) * W(z).diff(z)).diff(z, 2) + W(z).diff(z)),
        ([(W(z).diff(z), V(z)), (V(z).diff(z), -W(z))], W(z).diff(z, 4) - W(z)),
        ([(V(z), W(z).diff(z)), MODE], c**2 * V(z).diff(z) + N(z) ** 2 * W(z)),
        (
            [(V(z) ** 2, N(z) ** 2 - k**2)],
            V(z) ** 3 * V(z).diff(z) - (N(z) ** 2 - k**2) * N(z) * N(z).diff(z),
        ),
        (
            [(F(x, y).diff(x, 2) + F(x, y).diff(y, 2), -(K**2) * F(x, y))],
            F(x, y).diff(x, 2, y) + F(x, y).diff(y, 3) + K**2 * F(x, y).diff(y),
        ),
    ],
    ids=str,
)
def test_what_follows_from_given_equations_is_zero_and_nothing_else(equations, zero):
    ring = ring_with(*equations)
    assert not is_zero(zero)
    assert ring.is_zero(ring(zero))
    assert ring.express(ring(zero)) == 0
    assert not ring.is_zero(ring(zero + k))


@pytest.mark.parametrize(
    "equations",
    [
        [(k, 1), (k, 2)],
        [(K**2, k**2 + m**2), (K**2, k**2 + m**2 + 1)],
        [(w**2, g * k), (w**2, 2 * g * k)],
        [(k**2 + m**2, -1)],
        [(K**2, k**2 + m**2), (K, 1), (k, 2)],
        [(k**2 + k, -1)],
        [(g, -h)],
        [(2 * n, 1)],
        [(sp.pi, 3)],
        [(x, 1)],
        [(W(z).diff(z, 2), -W(z)), (W(z).diff(z, 2), W(z))],
        [(W(z).diff(z), 1), (W(z).diff(z, 2), 1)],
        [(F(x, y).diff(x), F(x, y)), (F(x, y).diff(y), x * F(x, y))],
        [(W(z).diff(z), x * W(z))],
        [(m, 0), (m * K, m * k + c * m), (m * w, 1)],
    ],
    ids=str,
)
def test_contradictions_are_refused(equations):
    with pytest.raises(ss.InputError, match="given"):
        ring_with(*equations)


def test_a_factor_that_may_vanish_is_not_cancelled():
    ring = ring_with((k**2, k * m))
    assert not ring.is_zero(ring(k - m))


def test_results_take_the_shorter_side_of_an_equation():
    ring = ring_with((K**2, k**2 + m**2), (w**2, g * K * sp.tanh(K * h)))
    assert ring.express(ring(k**2 + m**2 + K**2)) == 2 * K**2
    assert ring.express(ring(K**2 - k**2)) == m**2
    plane = ring_with((K**2, k**2 + m**2), (m, 0))
    assert plane.express(plane(K**2 + k**2)) in (2 * k**2, 2 * K**2)
    assert ring.express(ring(g**2 * K**2 / (w**3 * sp.cosh(K * h) ** 2))) == w / sp.sinh(K * h) ** 2


@pytest.mark.parametrize(
    "zero",
    [
        *(
            x**2 * Z(nu, x).diff(x, 2) + x * Z(nu, x).diff(x) + (s * x**2 - nu**2) * Z(nu, x)
            for Z, s in ((J, 1), (Y, 1), (sp.besseli, -1), (sp.besselk, -1))
        ),
        J(n, x) * Y(n, x).diff(x) - Y(n, x) * J(n, x).diff(x) - 2 / (sp.pi * x),
        J(3, x) * Y(2, x) - J(2, x) * Y(3, x) - 2 / (sp.pi * x),
        sp.besseli(0, x) * sp.besselk(1, x) + sp.besseli(1, x) * sp.besselk(0, x) - 1 / x,
        sp.airyai(x) * sp.airybiprime(x) - sp.airyaiprime(x) * sp.airybi(x) - 1 / sp.pi,
        H(n, y).diff(y, 2) - 2 * y * H(n, y).diff(y) + 2 * n * H(n, y),
        H(n + 1, y) - 2 * y * H(n, y) + 2 * n * H(n - 1, y),
        ((-1) ** n + 1) * ((-1) ** (n + 1) + 1),
    ],
    ids=str,
)
def test_recurrences_and_wronskians_are_known(zero):
    assert is_zero(zero)
    assert not is_zero(zero + sp.Add.make_args(sp.expand(zero) + x)[0])


def test_special_functions_come_back_in_their_shortest_form():
    assert collected((J(0, x) - 2 * J(1, x) / x) ** 2) == J(2, x) ** 2
    assert collected((J(1, x) * Y(0, x) - J(0, x) * Y(1, x)) * Y(1, x)) == 2 * Y(1, x) / (sp.pi * x)


def test_a_function_of_a_combination_keeps_the_users_own_symbols():
    f, ring = F(x * sp.sin(a) + z * c) * F(k * x) + F(x, 0), Ring()
    found = ring.express(ring(f).diff("x").diff("z"))
    assert found.free_symbols == f.free_symbols
    concrete = [e.replace(F, lambda *p: sp.exp(p[0] ** 2)).doit() for e in (found, f)]
    assert is_zero(concrete[0] - concrete[1].diff(x, z))


@pytest.mark.parametrize(
    "primitive",
    [
        W(z) * W(z).diff(z),
        W(z).diff(z) ** 2 * V(z) * sp.exp(k * z) + z**2 * W(z) * sp.cos(x),
        (W(z) ** 2).diff(z, 3) / N(z),
        sp.exp(-(z**2)) * z,
        sp.airyai(z) * sp.airyaiprime(z),
        F(x + 2 * z) ** 2,
    ],
    ids=str,
)
@pytest.mark.parametrize("equations", [[], [MODE]], ids=["free", "mode"])
def test_an_exact_derivative_is_recognised(primitive, equations):
    ring = ring_with(*equations)
    field = ring(primitive)
    assert ring.is_zero(antiderivative(field.diff("z"), "z") - field)
    assert antiderivative(field.diff("z") + ring(V(z) ** 2), "z") is None


def test_an_exact_derivative_is_not_integrated_across_a_pole_or_to_an_unknown_limit():
    ring = Ring()
    assert ring.express(depth_integral(ring(z * sp.exp(-(z**2))), sp.oo)) == -sp.S.Half
    with pytest.raises(ss.InputError, match="closed form"):
        depth_integral(ring((W(z) / (z + 1)).diff(z)), h)
    with pytest.raises(ss.InputError, match="limit at depth"):
        depth_integral(ring(W(z).diff(z)), sp.oo)
