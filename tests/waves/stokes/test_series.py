import mpmath
import pytest
import sympy as sp
from stokes_reference import DEEP, EXP_KH_IS_TWO, FENTON

import stokes_sym as ss

a, k, omega, h, g, rho = sp.symbols("a k omega h g rho", positive=True)
x, z, t = sp.symbols("x z t", real=True)
UNIT = {a: 1, k: 1, omega: 1, g: 1, rho: 1}
CASES = {
    "deep": (sp.oo, DEEP),
    "symbolic depth": ("h", EXP_KH_IS_TWO),
    "given depth": (sp.log(2) / k, EXP_KH_IS_TWO),
}


def at_unit_scales(expression):
    return sp.expand(expression.xreplace(UNIT).rewrite(sp.exp).xreplace({h: sp.log(2)}))


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize("case", CASES)
def test_the_means_are_those_of_streamline_geometry(case, kind):
    depth, tables = CASES[case]
    uL = ss.derive(ss.stokes_wave(depth), "lagrangian_mean", max(tables[kind]), kind)
    for n, term in uL.terms.items():
        expected = sum(sp.Rational(c) * sp.exp(j * z) for j, c in tables[kind].get(n, {}).items())
        assert list(term.applyfunc(at_unit_scales)) == [expected, 0, 0]


@pytest.mark.parametrize("case", CASES)
def test_the_frequency_inverts_the_series_for_gravity(case):
    depth, tables = CASES[case]
    frequency = ss.derive(ss.stokes_wave(depth), "frequency", max(tables["gravity"]))
    c = sum(at_unit_scales(term) * a**n for n, term in frequency.terms.items())
    gravity = sum(sp.Rational(value) * a**n for n, value in tables["gravity"].items())
    assert sp.rem(sp.expand(c**2 * gravity), a ** (frequency.order + 1), a) == 1


def test_fentons_table():
    kh = sp.Float("0.753982", 30)
    wave, at = ss.stokes_wave("h"), UNIT | {h: kh, t: 0}
    c, phi, eta = (ss.derive(wave, name, 5) for name in ("frequency", "potential", "elevation"))

    def harmonic(term, function, j):
        return sp.expand(term.xreplace(at).xreplace({z: -kh})).coeff(function(j * x))

    found = {f"C{n}": c[n].xreplace(at) for n in (0, 2, 4)}
    for n in range(1, 6):
        for j in range(n, 0, -2):
            # Fenton scales the potential with the linear speed C0, and we with the true one.
            scaled = (found[f"C{m}"] * harmonic(phi[n - m], sp.sin, j) for m in range(0, n, 2))
            found[f"A{n}{j}"] = sum(scaled) / found["C0"]
            found[f"B{n}{j}"] = harmonic(eta[n], sp.cos, j)
    assert {name: float(found[name]) for name in FENTON} == pytest.approx(FENTON, rel=1e-5)


@pytest.mark.parametrize("order", [4, pytest.param(7, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("depth", "current"), [(sp.oo, "zero-eulerian"), (1, "zero-eulerian"), ("h", "zero-transport")]
)
def test_the_equations_of_motion_hold_to_the_order_derived(depth, current, order):
    wave = ss.stokes_wave(depth, current)
    phi, u, eta, p, frequency = (
        ss.derive(wave, name, order).total
        for name in ("potential", "velocity", "elevation", "pressure", "frequency")
    )
    fields = [eta, eta.diff(t), eta.diff(x), u[0], u[2], p / rho, phi.diff(x), phi.diff(z)]
    fields += [u[0].diff(s) for s in (t, x, z)] + [p.diff(x) / rho]
    at = {k: sp.Rational(6, 5), h: sp.Rational(3, 2), g: 2, rho: 3, t: sp.Rational(1, 3), x: 1}
    values = sp.lambdify((a, omega, z), [f.xreplace(at) for f in fields], "mpmath")
    true_omega = sp.lambdify(a, frequency.xreplace(at), "mpmath")

    def residuals(amplitude):
        surface = values(amplitude, true_omega(amplitude), 0)[0]
        _, eta_t, eta_x, u, w, p, phi_x, phi_z, u_t, u_x, u_z, p_x = values(
            amplitude, true_omega(amplitude), surface
        )
        assert abs(phi_x - u) + abs(phi_z - w) < 1e-90
        return eta_t + u * eta_x - w, p, u_t + u * u_x + w * u_z + p_x

    with mpmath.workdps(100):
        small = mpmath.mpf(10) ** -8
        for large_error, small_error in zip(residuals(2 * small), residuals(small), strict=True):
            assert mpmath.log(abs(large_error / small_error), 2) > order + 0.99


def test_a_closed_tank_has_no_transport():
    wave, at = ss.stokes_wave(1, "zero-transport"), UNIT | {t: 0, a: sp.Rational(1, 100)}
    u, eta = (ss.derive(wave, name, 6).total.xreplace(at) for name in ("velocity", "elevation"))
    u, eta = sp.lambdify((x, z), u[0], "mpmath"), sp.lambdify(x, eta, "mpmath")
    phases = [mpmath.pi * n / 8 for n in range(16)]
    flux = sum(mpmath.quad(lambda z, x=x: u(x, z), [-1, eta(x)]) for x in phases) / 16
    assert abs(flux) < 1e-13  # order 8; without the return current it is 7e-5
    assert ss.derive(wave, "eulerian_mean")[2][0].equals(-(a**2) * omega / (2 * sp.tanh(k)))


def test_the_height_and_the_mean_level_are_as_defined():
    eta = ss.derive(ss.stokes_wave(), "elevation", 9).total.xreplace({t: 0, k: 1})
    assert sp.expand(eta.subs(x, 0) - eta.subs(x, sp.pi)) == 2 * a
    assert sp.expand(eta).as_independent(x, as_Add=True)[0] == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((0,), "inf"), ((-1,), "inf"), (("z",), "constant"), (("h", "tank"), "zero-transport")],
)
def test_bad_waves_are_refused(arguments, words):
    with pytest.raises(ss.InputError, match=words):
        ss.stokes_wave(*arguments)
