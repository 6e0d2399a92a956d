"""Flows with given equations, special functions, functions of a combination, and layers."""

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero

SHORT_CRESTED = """
given = ["K^2 == k^2 + l^2"]
order.1.potential = "a*omega/K*exp(K*z)*cos(l*y)*sin(k*x - omega*t)"
"""
MODE = """
depth = "H"
given = ["dz(dz(W(z))) == -N(z)^2*W(z)/c^2"{}]
order.1.streamfunction = "a*c*W(z)*cos(k*(x - c*t))"
"""
TWO_LAYERS = "-a*omega/k*sign(z)*exp(-k*abs(z))*sin(k*x - omega*t)"


@pytest.fixture
def read(tmp_path):
    def flow(text):
        (path := tmp_path / "flow.toml").write_text(text)
        return ss.Flow.read(path)

    return flow


def expected(series, text):
    W, N, F = (sp.Function(name, real=True) for name in "WNF")
    return sp.sympify(text, {"W": W, "N": N, "F": F, **series.symbols})


def test_a_named_wavenumber(read):
    flow = read(SHORT_CRESTED)
    drift = ss.derive(flow)
    right = "a**2*k*omega*(1 + k**2*cos(2*l*y)/K**2)*exp(2*K*z)/2"
    assert is_zero(drift[2][0] - expected(drift, right))
    assert "It is given that K**2 = k**2 + l**2." in drift.notes
    assert "K^{2} = k^{2} + l^{2}" in ss.export(drift, to="latex")
    point = {"a": 1, "omega": 1, "k": 3, "l": 4, "y": 0, "z": 0}
    assert ss.evaluate(flow, K=5, **point)[0] == pytest.approx(2.04)
    assert drift.subs(K="sqrt(k^2 + l^2)", **point)[2][0] == sp.Rational(51, 25)
    for wrong in (
        lambda: ss.evaluate(flow, K=np.array([5, 5.01]), **point),
        lambda: ss.evaluate(flow, K=6, digits=20, **point),
        lambda: drift.subs(K=6, **point),
        lambda: drift.subs(K=1, k=2),
        lambda: drift.subs(K="2*sqrt(k^2 + l^2)"),
        lambda: read(SHORT_CRESTED.replace('"K^2', '"K^2 == k^2 + l^2 + 1", "K^2')),
    ):
        with pytest.raises(ss.InputError, match="give"):
            wrong()


def test_sympy_equations_and_a_dispersion_relation():
    x, z, t, a, k, g, h, omega = sp.symbols("x z t a k g h omega")
    phi = a * g / omega * sp.cosh(k * (z + h)) / sp.cosh(k * h) * sp.sin(k * x - omega * t)
    flow = ss.Flow(potential={1: phi}, given=[sp.Eq(omega**2, g * k * sp.tanh(k * h))])
    right = a**2 * k * omega * sp.cosh(2 * k * (z + h)) / (2 * sp.sinh(k * h) ** 2)
    assert ss.derive(flow)[2][0] == right
    assert ss.evaluate(flow, a=1, k=1, omega=1, h=1, z=-1)[0] > 0  # g is not assumed
    with pytest.raises(ss.InputError, match="satisfy"):
        ss.evaluate(flow, a=1, k=1, omega=1, h=1, z=-1, g=9.81)


@pytest.mark.slow
def test_a_given_resonance_enters_the_mean():
    def drift(third, **given):
        psi = f"exp(z)*cos(x - u*t) + exp(2*z)*cos(3*x - v*t) + z*cos(2*x - {third}*t)"
        return ss.derive(ss.Flow(streamfunction={1: psi}, **given), order=3).subs(u=1, v=5, w=6)

    found = drift("w", given="w == u + v")
    assert any(found[3])
    assert (
        found[3]
        == ss.derive(
            ss.Flow(
                streamfunction={1: "exp(z)*cos(x - t) + exp(2*z)*cos(3*x - 5*t) + z*cos(2*x - 6*t)"}
            ),
            order=3,
        )[3]
    )


def test_a_resonance_that_holds_only_for_positive_roots_is_refused():
    psi = {1: "exp(z)*cos(x - u*t) + exp(2*z)*cos(3*x - v*t)"}
    flow = ss.Flow(streamfunction=psi, given=["u^2 == g*k", "v^2 == g*k"])
    with pytest.raises(ss.ResonanceError, match="seems to be zero"):
        ss.derive(flow)


def test_an_internal_mode_and_its_transport(read):
    flow = read(MODE.format(""))
    drift, transport = ss.derive(flow), ss.derive(flow, "transport")
    right = "a**2*(c**2*diff(W(z), z)**2 - N(z)**2*W(z)**2)/(2*c)"
    assert is_zero(drift[2][0] - expected(drift, right))
    s = transport.symbols
    found = transport[2][0].replace(sp.Function("W", real=True), sp.exp).doit()
    assert is_zero(found - s["a"] ** 2 * s["c"] * (1 - sp.exp(-2 * s["H"])) / 2)
    rigid_lid = read(MODE.format(', "W(0) == 0", "W(-H) == 0"'))
    assert not any(ss.derive(rigid_lid, "transport")[2])
    assert ss.evaluate(rigid_lid, a=1, c=1, z=0, W=1, W_z=2, N=1)[0] == 1.5
    with pytest.raises(ss.InputError, match="does not hold"):
        ss.evaluate(rigid_lid, a=1, c=1, z=0, W=1, W_z=2, N=1, W_zz=3)


def test_rayleighs_equation_removes_the_curvature_of_the_mode_and_not_of_the_current():
    flow = ss.Flow(
        {0: ["U(z)", 0, 0]},
        streamfunction={1: "f(z)*cos(k*(x - c*t))"},
        given="(U(z) - c)*(dz(dz(f(z))) - k^2*f(z)) == dz(dz(U(z)))*f(z)",
    )
    text = repr(ss.derive(flow)).partition("uS_2.x")[2]
    assert "U''" in text
    assert "f''" not in text


def test_a_whole_mode_number():
    psi = {1: "a*sin(n*pi*z/H)*cos(k*x - omega*t)"}
    assert any(ss.derive(ss.Flow(streamfunction=psi, depth="H"), "transport")[2])
    assert not any(ss.derive(ss.Flow(streamfunction=psi, depth="H", integer="n"), "transport")[2])


@pytest.mark.parametrize("m", ["m", "1"])
def test_sloshing(m):
    F = f"A*besselj({m}, k*r)*cosh(k*(z + h))"
    flow = ss.Flow(
        potential={1: f"{F}*sin({m}*theta - omega*t)"}, chart=ss.Chart.cylindrical(), integer="m"
    )
    drift = ss.derive(flow)
    r, z, omega = (drift.symbols[name] for name in ("r", "z", "omega"))
    F, m = expected(drift, F), expected(drift, m)
    right = (F.diff(r) - F / r) ** 2 + F.diff(z) ** 2 + (m**2 - 1) * F**2 / r**2
    assert is_zero(drift[2][1] - m * right / (2 * omega * r))
    assert m != 1 or len(sp.expand_mul(drift[2][1]).args) == 2


def test_an_equatorial_mode_of_any_number():
    def drift(n):
        V = f"hermite({n}, y)*exp(-y^2/2)"
        P = f"-(hermite({n} + 1, y)/(2*(w - k)) + {n}*hermite({n} - 1, y)/(w + k))*exp(-y^2/2)"
        u = [f"{P}*sin(k*x - w*t)", f"{V}*cos(k*x - w*t)", 0]
        return ss.derive(ss.Flow({1: u}, divergent=True, integer="n"), mean="classical")

    assert is_zero(drift("n").subs(n=3)[2][0] - drift("3")[2][0])


def test_functions_of_a_combination(read):
    beam = """
    definitions.eta = "x*sin(alpha) + z*cos(alpha)"
    order.1.streamfunction = "F(eta)*cos(omega*t) + G(eta)*sin(omega*t)"
    """
    assert not any(ss.derive(read(beam), order=4).total)
    general, special = (
        ss.derive(ss.Flow(streamfunction={1: f"{F}(m*x + z/H)*cos(k*x - t)"})) for F in ("F", "erf")
    )
    concrete = general[2][0].replace(sp.Function("F", real=True), sp.erf).doit()
    assert is_zero(concrete - special[2][0])
    assert "F''(" in repr(general)


@pytest.mark.parametrize(
    "text", ["k(z + h)", "acos(z/H)", "Max(z, 2*z)", "f(2)", "hermite(1.5, y)"]
)
def test_a_likely_mistake_is_no_unspecified_function(text):
    with pytest.raises(ss.InputError, match="line 1"):
        ss.Flow(streamfunction={1: f"{text}*cos(x - t)"})


def test_two_layers():
    flow = ss.Flow(potential={1: TWO_LAYERS})
    drift = ss.derive(flow)
    assert drift[2][0] == expected(drift, "a**2*k*omega*exp(-2*k*Abs(z))")
    assert ss.derive(flow, "transport")[2][0] == expected(drift, "a**2*omega/2")
    values = ss.evaluate(flow, a=1, k=1, omega=1, z=np.array([-1, 2]))[0]
    assert values == pytest.approx(np.exp([-2, -4]))
    assert drift.subs(k=2)[2][0] == expected(drift, "2*a**2*omega*exp(-4*Abs(z))")


def test_three_layers_are_each_a_flow_and_share_the_transport():
    profiles = ["a*exp(z)", "b*z^2", "c*exp(2*z)"]
    psi = "Piecewise(({}, z > -d), ({}, -e < z <= -d), ({}, True))".format(*profiles)
    flow = ss.Flow(streamfunction={1: f"{psi}*cos(x - t)"})
    drift = ss.derive(flow, order=4, mean="classical").subs(d=1, e=2)
    z = drift.symbols["z"]
    for profile, level in zip(profiles, (-0.5, -1.5, -3), strict=True):
        alone = ss.derive(ss.Flow(streamfunction={1: f"{profile}*cos(x - t)"}), order=4, mean="GLM")
        assert drift.subs(z=level)[4] == alone.subs(z=level)[4]
    transport = ss.derive(flow, "transport")
    assert is_zero(transport.subs(d=1, e=2)[2][0] - sp.integrate(drift[2][0], (z, -sp.oo, 0)))
    with pytest.raises(ss.InputError, match="positive"):
        transport.subs(d=2, e=1)


def test_a_frequency_may_vanish_in_one_layer_only():
    flow = ss.Flow({0: ["Heaviside(z)", 0, 0], 1: [0, "cos(x - t)", 0]})
    mean = ss.derive(flow, "lagrangian_mean", 1)
    assert (mean.subs(z=1, x=0, t=0)[1][1], mean.subs(z=-1)[1][1]) == (1, 0)


def test_a_result_in_the_users_own_words(read):
    kelvin = """
    divergent = true
    definitions.c = "sqrt(g*H)"
    order.1.velocity = ["a*c/H*exp(-f*y/c)*cos(k*(x - c*t))", "0", "0"]
    """
    drift = ss.derive(read(kelvin))
    assert "exp(-2*f*y/c)" in repr(drift)
    assert ss.kernel(drift).arguments == ("H", "a", "f", "g", "y")
    in_python = ss.Flow(potential={1: "0.3*exp(K*z)*sin(K*x - 2*t)"}, definitions={"K": 0.1})
    assert "4.5e-05*exp(0.2*z)" in repr(ss.derive(in_python))
    assert "0.1*a**2*omega*exp(0.2*z)" in repr(ss.derive(ss.stokes_wave()).subs(k=0.1))
    assert "exp(z/5)" in repr(ss.derive(ss.stokes_wave()).subs(k="1/10"))
