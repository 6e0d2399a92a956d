"""Files and flows that could be misread: each is read rightly, refused, or warned of."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

WAVE = "a*exp(k*z)*cos(k*x - omega*t)"


@pytest.fixture
def read(tmp_path):
    def read(psi=WAVE, before="", after=""):
        path = tmp_path / "flow.toml"
        path.write_text(f'{before}\n[order.1]\nstreamfunction = "{psi}"\n{after}', "utf-8")
        return ss.Flow.read(path)

    return read


@pytest.mark.parametrize("command", ["tau", "nu", "rho", "theta", "beta", "omega"])
def test_latex_is_never_taken_for_an_escape(read, command):
    with pytest.raises(ss.InputError, match=r"line 3.*LaTeX is not read"):
        read(WAVE.replace("omega", f"\\{command}"))


@pytest.mark.parametrize("entry", ["[definitions]\nk = inf", "depth = nan", "depth = -inf"])
def test_a_number_that_is_not_finite_is_no_parameter(read, entry):
    with pytest.raises(ss.InputError, match="must be finite"):
        read(before=entry)


@pytest.mark.parametrize(
    ("factor", "message"),
    [("a²^3", "add brackets"), ("(-2)^z", "not real"), ("sqrt(-k^2 - 1)", "not real")],
)
def test_doubtful_powers_are_refused(read, factor, message):
    with pytest.raises(ss.InputError, match=message):
        read(f"{factor}*{WAVE}")


def test_headings_in_mixed_case_are_one_table(read):
    flow = read(after='[Order.2]\nvelocity = ["3", 0, 0]')
    assert ss.derive(flow, "eulerian_mean")[2][0] == 3


@pytest.mark.parametrize(
    ("psi", "before", "message"),
    [
        ("a*exp(kz)*cos(k*x - w*t)", "", r"meant k\*z"),
        ("a*exp(k*z)*cos(k*x - wt)", "", r"meant w\*t"),
        ("a*exp(k*z)*cos(k*x - w*T)", "", "meant t,"),
        ("z*cos(theta)", '[definitions]\nTheta = "x - t"', "the definition Theta"),
        (WAVE, "[definitions]\ndepth = 10", "top of the file"),
    ],
)
def test_a_likely_slip_is_warned_of(read, psi, before, message):
    with pytest.warns(ss.ValidityWarning, match=message):
        read(psi, before)


@pytest.mark.filterwarnings("error")
def test_names_that_only_look_like_slips(read):
    flow = read("exp(kz*z)*cos(kx*x - 2*pi*t/T + shift + ax)/sinh(kh)")
    assert {"kx", "kz", "T", "kh"} <= ss.derive(flow).symbols.keys()


def test_a_resonance_that_floats_have_detuned_is_refused():
    x, z, t = sp.symbols("x z t")

    def mean(w):
        psi = z * sp.cos(x - w * t) + z**2 * sp.cos(x - 2 * w * t)
        return ss.derive(ss.Flow(streamfunction={1: psi}), "lagrangian_mean", 3)

    assert mean(2 * sp.pi / 9)[3][0] != 0
    with pytest.raises(ss.ResonanceError, match="rounding"):
        mean(2 * math.pi / 9)


def test_one_frequency_written_in_two_ways(read):
    psi = "z*cos(x - w*t/(1 + q)) + z^2*cos(x - ({})*t + 1)"
    drift = ss.derive(read(psi.format("w - w*q/(1 + q)")))
    assert "t" not in drift.symbols
    plain = ss.derive(read(psi.format("w/(1 + q)")))
    at = {"w": 1.3, "q": 0.4, "z": -0.7}
    assert ss.kernel(drift)(**at) == pytest.approx(ss.kernel(plain)(**at))


def test_the_transport_of_a_decaying_oscillation_is_real(read):
    flow = read("(z*sin(m*z) + exp(n*z))*cos(x - t)", "depth = 3")
    transport, drift = ss.derive(flow, "transport"), ss.kernel(ss.derive(flow))
    assert not transport.total.has(sp.I)
    expected = mpmath.quad(lambda z: drift(m=2, n=0.5, z=float(z))[0], [-3, 0])
    assert ss.kernel(transport.subs(m=2))(n=0.5)[0] == pytest.approx(float(expected))


def test_lambda_and_shapes_in_python(read):
    flow = read("lambda*z*cos(x - t)")
    assert ss.derive(flow).subs(lambda_=2)[2][0] == 2
    assert ss.evaluate(flow, lambda_=2)[0] == 2
    with pytest.raises(ss.InputError, match="broadcast"):
        ss.evaluate(flow, lambda_=np.ones(2), z=np.ones(3))


def test_an_unspecified_function_of_a_combination_obeys_the_chain_rule():
    x, z, t = sp.symbols("x z t")
    U = sp.Function("U")
    drift = ss.derive(ss.Flow(streamfunction={1: U(2 * z + 1) * sp.cos(x - t)}))[2][0]
    assert sp.expand(drift.replace(U, sp.exp).doit()) == sp.expand(4 * sp.exp(4 * z + 2))
