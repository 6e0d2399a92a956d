"""--set in `derive` and `eval`: no value is dropped, half applied or misprinted."""

import json
import math

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero

TWO = "a*exp(z)*sin(x - w1*t) + b*exp(2*z)*sin(2*x - w2*t)"


@pytest.fixture
def flow(tmp_path):
    def flow(potential, current="0"):
        path = tmp_path / "flow.toml"
        path.write_text(
            f'[order.1]\npotential = "{potential}"\n[order.2]\nvelocity = ["{current}", 0, 0]'
        )
        return path

    return flow


def sets(**values):
    return [word for name, value in values.items() for word in ("--set", f"{name}={value}")]


def second_order(outcome, quantity="stokes_drift"):
    text = json.loads(outcome.out)["quantities"][quantity]["2"][0]
    return sp.sympify(text, locals={"E": sp.Symbol("E")})


def test_one_value_may_use_another(run):
    values = sets(omega="sqrt(g*k*tanh(k*h))", k=0.1, g=9.81, h=10, a=1, z=-10)
    drift = second_order(run("derive", "stokes", *values, "--to", "json"))
    omega = math.sqrt(0.981 * math.tanh(1))
    assert float(drift) == pytest.approx(0.1 * omega / (2 * math.sinh(1) ** 2))


def test_values_in_a_circle_take_effect_at_once():
    drift = ss.derive(ss.stokes_wave())
    a, k, omega, z = drift.symbols.values()
    assert drift.subs(a="k", k="a")[2][0] == k**2 * a * omega * sp.exp(2 * a * z)
    assert drift.subs(a="2*a")[2][0] == 4 * drift[2][0]


def test_a_resonance_through_another_value(run, flow):
    status, _, err = run("derive", flow(TWO), "--order", 3, *sets(w2="2*w1", w1=1))
    assert status == 2
    assert "resonance: 2*w1 - w2" in err


def test_a_parameter_that_is_made_to_vary(run):
    status, _, err = run("derive", "stokes", *sets(a="exp(-x^2)"))
    assert status == 0
    assert "a was a constant" in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("derive stokes --depth 10 --set h=20", "keep one"),
        ("derive stokes --set z=0 --derivatives z", "no plain derivative"),
        ("derive generic --derivatives z", "no plain derivative"),
        ("eval stokes --set a=1 --set k=0.1 --set z=0 -o drift.json", "says json"),
    ],
)
def test_requests_that_would_mislead(run, command, message):
    status, _, err = run(*command.split())
    assert status == 2
    assert message in err


def test_a_parameter_named_e_is_not_eulers_number(run, flow):
    path = flow("sin(x - t)*exp(z)", current="E*exp(1)")
    outcome = run("derive", path, "--quantity", "eulerian_mean", "--to", "json")
    assert second_order(outcome, "eulerian_mean") == sp.E * sp.Symbol("E")


def test_a_profile_that_only_one_quantity_needs(run, flow):
    command = ["eval", flow("exp(z)*sin(x - t)", "U(z)"), "--order", 4, *sets(z=0, U=3, U_z=1)]
    both = ["--quantity", "stokes_drift", "--quantity", "eulerian_mean"]
    status, out, _ = run(*command, *sets(U_zz=2), *both)
    assert status == 0
    assert out.splitlines()[1].endswith("3.0,0.0,0.0")
    assert "unknown name 'U_x'" in run(*command, *sets(U_zz=2, U_x=1), *both).err


@pytest.mark.parametrize("digits", [1, 3])
def test_few_digits(run, digits):
    _, out, _ = run("eval", "stokes", *sets(height=2, period=8, z=0), "--digits", digits)
    assert float(out.splitlines()[1].split(",")[3]) == round(0.049192, digits + 1)


def test_a_calm_sea_gives_no_warning(run):
    assert run("eval", "stokes", *sets(height=0, period=8, z=0)).err == ""


def test_dry_and_masked_points_of_a_uniform_current():
    tank = ss.stokes_wave(depth=10, current="zero-transport")
    a = np.ma.array([1, 1, 1, 1], mask=[0, 0, 0, 1])
    u = ss.evaluate(tank, "eulerian_mean", a=a, period=8, z=[-20, -5, 5, -5])[0]
    assert list(np.isnan(u)) == [True, False, True, True]


def test_unrelated_decimal_wavenumbers_get_no_sech(run, flow):
    waves = [f"cosh({k}*(z + h))/sinh({k}*h)*sin({k}*x - {k}*t)" for k in (0.1234, 0.0777)]
    status, out, _ = run("derive", flow(" + ".join(waves)), "--order", 4)
    assert status == 0
    assert "sech" not in out


def test_text_joins_powers_and_quotients(run):
    out = run("derive", "stokes", "--depth", "h", "--quantity", "transport").out
    assert "T_2.x = 1/2*a**2*omega*coth(k*h)" in out
    u = sp.sinh(sp.Symbol("u"))
    assert ss.export(sp.Mul(u, u, 1 / sp.Symbol("b"), evaluate=False)) == "f = sinh(u)**2/b\n"


@pytest.mark.parametrize("function", [sp.cosh, sp.sin, sp.exp])
def test_arguments_that_are_equal_over_one_denominator(function):
    z, h, e = sp.symbols("z h e")
    left, right = h * ((z - e) / (e + h) + 1), (h + z) / (e / h + 1)
    assert is_zero(function(left) - function(right))
    assert not is_zero(function(left) - function(right + e / (e + h)))


@pytest.mark.filterwarnings("ignore:.*taken as zero")
def test_two_waves_of_finite_depth_hold_in_deep_water():
    def drift(first, second, **depth):
        flow = ss.Flow(potential={1: f"{first}*sin(k*x - t) + {second}*sin(m*y - 1.37*t)"})
        return ss.evaluate(flow, order=4, k=1, m=0.7, z=-1, **depth)

    finite = drift("cosh(k*(z + h))/sinh(k*h)", "cosh(m*(z + h))/cosh(m*h)", h=math.inf)
    assert finite == pytest.approx(drift("exp(k*z)", "exp(m*z)"), rel=1e-13)
