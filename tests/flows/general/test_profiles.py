"""Special functions in the text of a flow, and what is said about a flow's parameters."""

import mpmath
import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.output.code import to_code

PROFILES = {
    "airyai(z + 1) - airybi(z + 1)/2": lambda z: mpmath.airyai(z + 1) - mpmath.airybi(z + 1) / 2,
    "airyaiprime(2*z)": lambda z: mpmath.airyai(2 * z, derivative=1),
    "legendre(3, cos(z))": lambda z: mpmath.legendre(3, mpmath.cos(z)),
    "exp(z)*laguerre(2, -2*z)": lambda z: mpmath.exp(z) * mpmath.laguerre(2, 0, -2 * z),
}


@pytest.mark.parametrize("profile", PROFILES)
def test_the_drift_of_a_profile_is_a_quarter_of_the_curvature_of_its_square(profile):
    flow = ss.Flow(streamfunction={1: f"({profile})*cos(x - t)"})
    expected = float(mpmath.diff(lambda z: PROFILES[profile](z) ** 2, -1.5, 2) / 4)
    for digits in (None, 20):
        assert float(ss.evaluate(flow, z=-1.5, digits=digits)[0]) == pytest.approx(expected)


def test_what_special_functions_cannot_do():
    with pytest.raises(ss.InputError, match=r"legendre\(n, argument\), with 0 to 64"):
        ss.Flow(streamfunction={1: "legendre(n, cos(z))*cos(x - t)"})
    drift = ss.derive(ss.Flow(streamfunction={1: "airyai(z/L)*cos(x - t)"}))
    with pytest.raises(ss.InputError, match="lack Airy functions"):
        to_code([drift], "c")


def test_a_given_sine_adds_no_complex_condition():
    wave = {1: "a*exp(k*(z*sin(b) - y*cos(b)))*sin(k*x - omega*t)"}
    drift = ss.derive(ss.Flow(potential=wave, given=["omega^2 == g*k*sin(b)"]))
    assert not sp.Tuple(*drift.conditions).has(sp.I)


def test_an_unused_T_is_not_mistaken_for_time(tmp_path, recwarn):
    path = tmp_path / "wave.toml"
    path.write_text('definitions.T = "2*pi"\norder.1.potential = "exp(z)*sin(x - t)"')
    ss.Flow.read(path)
    assert not recwarn


def test_a_profile_along_the_current_is_named_as_such():
    with pytest.raises(ss.InputError, match="Along the current of order 0"):
        ss.Flow({0: [0, 0, "-w"]}, streamfunction={1: "exp(-z^2)*cos(x - t)"})


@pytest.mark.parametrize("digits", [None, 20])
def test_a_packet_takes_a_complex_amplitude(digits):
    A, x = sp.Symbol("A", complex=True), sp.Symbol("x", real=True)
    shape, point = sp.exp(-((x / 40) ** 2)), {"k": 1, "z": -1, "x": 10, "t": 2, "digits": digits}
    for quantity in ("stokes_drift", "velocity"):
        given = ss.evaluate(ss.wave_packet(envelope=A * shape), quantity, A=0.03 + 0.04j, **point)
        written = ss.wave_packet(envelope=(3 + 4 * sp.I) / 100 * shape)
        expected = ss.evaluate(written, quantity, **point).astype(float)
        assert given.astype(float) == pytest.approx(expected)


def test_a_complex_array_for_a_real_symbol_is_refused():
    with pytest.raises(ss.InputError, match="a is complex"):
        ss.evaluate(ss.stokes_wave(), a=np.array([0.1 + 0.1j]), k=1, z=0)


def test_a_symbolic_power_is_shown_as_one_beside_a_definition():
    psi = {1: "(r/b)^m*cos(p)"}
    chart, names = ss.Chart.cylindrical(), {"p": "m*theta - t", "q": "r^m", "w": "b^2"}
    drift = ss.derive(ss.Flow(horizontal_streamfunction=psi, chart=chart, definitions=names))
    assert "(r/b)**(2*m)" in str(drift) and not drift.total.has(sp.log)
    assert ss.evaluate(drift, r=2, b=1, m=2)[1] == pytest.approx(8)
