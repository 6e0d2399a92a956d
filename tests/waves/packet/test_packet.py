import json
import math
import warnings

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import is_zero

k, omega, h = sp.symbols("k omega h", positive=True)
x, y, z, t = sp.symbols("x y z t", real=True)
A, B = (sp.Function(name, real=True)(x, y, t) for name in "AB")
GAUSSIAN = "a*exp(-x^2/(2*ell^2))"
POINT = {"period": 8, "x": 100, "z": -2, "t": 30}
FIGURE_1 = {"a": 1.27, "ell": 1000 / math.pi, "wavelength": 100, "g": 9.8}


def settings(**values):
    return [f"--set={name}={value}" for name, value in values.items()]


def test_the_evolution_is_the_linear_part_of_dysthes_equation():
    packet, C = ss.wave_packet(modulation=3), A + sp.I * B
    change = ss.derive(packet, "evolution").total
    change += sp.I * ss.derive(packet, "evolution_imaginary").total
    known = -C.diff(x) / (2 * k) - sp.I * (C.diff(x, 2) / 8 - C.diff(y, 2) / 4) / k**2
    known += (C.diff(x, 3) / 16 - 3 * C.diff(x, y, y) / 8) / k**3
    assert is_zero(change - omega * known)


@pytest.mark.parametrize("depth", ["inf", "h"])
def test_the_solenoidal_drift_has_no_divergence_and_pumps_its_own_vertical_part(depth):
    packet = ss.wave_packet(depth, modulation=2)
    assert ss.derive(packet, "divergence").total == 0
    assert ss.derive(packet, "divergence", mean="classical").total != 0
    assert is_zero(ss.derive(packet, "pumping").total - ss.derive(packet).total[2].subs(z, 0))


def test_an_unspecified_envelope_gives_what_an_explicit_one_does_at_the_start():
    real, imaginary = sp.exp(-(x**2) - y**2), x * y / (1 + x**2)
    general = ss.derive(ss.wave_packet(modulation=2), mean="classical").total
    explicit = ss.wave_packet(modulation=2, envelope=real + sp.I * imaginary)
    difference = general.subs({A: real, B: imaginary}).doit()
    difference -= ss.derive(explicit, mean="classical").total.subs(t, 0)
    assert all(map(is_zero, difference))


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
def test_a_flow_written_out_by_hand_has_the_same_drift(mean):
    packet = ss.wave_packet(modulation=1)
    by_hand = ss.Flow(potential={1: ss.derive(packet, "potential", 1)[1]}, modulation=1)
    law = {f.diff(t): -omega / (2 * k) * f.diff(x) for f in (A, B)}
    difference = ss.derive(by_hand, mean=mean).total.subs(law) - ss.derive(packet, mean=mean).total
    assert all(map(is_zero, difference))


def test_a_uniform_envelope_is_the_stokes_wave():
    drift = ss.derive(ss.wave_packet("h", 2, sp.Symbol("a", positive=True))).total
    assert all(map(is_zero, drift - ss.derive(ss.stokes_wave("h")).total))


def test_a_users_own_symbols_come_back():
    own_x, own_k = sp.symbols("x k")
    packet = ss.wave_packet(envelope=sp.sech(own_k * own_x / 20))
    symbols = ss.derive(packet, "pumping").symbols
    assert symbols["x"] == own_x
    assert symbols["k"] == own_k


def test_vanneste_and_youngs_packet():
    packet, times = ss.wave_packet(envelope=GAUSSIAN), np.linspace(-400, 0, 4001)
    rise = {}
    for mean in ("classical", "solenoidal"):
        u, _, w = ss.evaluate(packet, mean=mean, z=0, t=times, **FIGURE_1)
        rise[mean] = np.trapezoid(w, times)
    assert rise == pytest.approx({"classical": 0.152012243729, "solenoidal": 0.1013414958}, 1e-6)
    assert u[-1] == pytest.approx(0.0795225471494891, rel=1e-12)
    assert 2 * np.trapezoid(u, times) == pytest.approx(7.18492498087189, rel=1e-12)
    assert ss.evaluate(packet, "transport", **FIGURE_1)[0] == pytest.approx(
        0.632820323304975, 1e-12
    )


def test_any_one_scale_of_the_carrier_will_do():
    packet, k = ss.wave_packet(30, envelope=GAUSSIAN), 0.06
    omega = math.sqrt(9.81 * k * math.tanh(30 * k))
    scales = {"k": k, "wavelength": 2 * math.pi / k, "omega": omega, "period": 2 * math.pi / omega}
    point = {"a": 1, "ell": 300, "z": -3, "t": 20}
    first, *others = (ss.evaluate(packet, **point, **{n: v}) for n, v in scales.items())
    precise = ss.evaluate(packet, digits=30, period=scales["period"], **point)
    for other in (*others, precise.astype(float)):
        assert other == pytest.approx(first, rel=1e-12)


@pytest.mark.parametrize("depth", [440, 1e4, math.inf])
@pytest.mark.parametrize("quantity", ["stokes_drift", "pumping"])
def test_great_depths_do_not_overflow(depth, quantity):
    point = {"a": 0.1, "ell": 30, "k": 1, "z": -1, "x": 10, "t": 3}
    deep = ss.evaluate(ss.wave_packet(modulation=2, envelope=GAUSSIAN), quantity, **point)
    finite = ss.evaluate(ss.wave_packet("h", 2, GAUSSIAN), quantity, h=depth, **point)
    assert finite == pytest.approx(deep, rel=1e-10)


@pytest.mark.parametrize(
    ("changes", "named"),
    [({"ell": 30}, "bandwidth"), ({"h": 4}, "Ursell"), ({"t": 5000}, "dispersed")],
)
def test_a_packet_outside_the_theory_gets_a_warning(changes, named):
    with pytest.warns(ss.ValidityWarning, match=named):
        ss.evaluate(ss.wave_packet("h", 1, GAUSSIAN), z=0, **{"h": 50, **FIGURE_1, **changes})


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["derive", "--order", 3], "order 3"),
        (["derive", "--quantity", "lagrangian_mean"], "stokes_drift"),
        (["derive", "--quantity", "eulerian_mean"], "stokes_drift"),
        (["derive", "--quantity", "velocity"], "return flow"),
        (["derive", "--quantity", "elevation", "--order", 2], "return flow"),
        (["derive", "--coordinates", "s", "--quantity", "mean_velocity"], "return flow"),
        (["derive", "--modulation", -1], "modulation"),
        (["derive", "--modulation", 13], "limit"),
        (["derive", "--envelope", "exp(-(x-t)^2)"], "t = 0"),
        (["derive", "--envelope", "exp(z)"], "cannot hold z"),
        (["derive", "--envelope", "F(x)"], "explicit"),
        (["derive", "--envelope", "exp(-abs(x))"], "smooth"),
        (["derive", "--depth", 0], "positive"),
        (["eval", *settings(k=1, z=0)], "--envelope"),
        (["eval", "--envelope=1", *settings(z=0)], "period"),
        (["eval", "--envelope=1", *settings(z=0, period=0)], "positive"),
        (["eval", "--envelope=1", *settings(z=0, k=1, wavelength=3)], "only one"),
        (["eval", "--envelope=1", *settings(z=0, perod=8)], "period"),
        (["eval", "--envelope=1", "--depth=9", *settings(z=-10, period=8)], "below the bed"),
        (["eval", "--envelope=1", *settings(z=1, period=8)], "above"),
        (["eval", "--envelope=a", *settings(z=0, period=8)], "value for a"),
    ],
)
def test_what_would_be_incomplete_or_meaningless_is_refused(run, arguments, named):
    status, out, err = run(arguments[0], "packet", *arguments[1:])
    assert (status, out) == (2, "")
    assert named in err


def test_no_route_reaches_a_second_order_velocity():
    with pytest.raises(ss.InputError):
        ss.mean_momentum(ss.wave_packet())
    with pytest.raises(ss.InputError):
        ss.derive(ss.wave_packet().in_chart(ss.Chart.cylindrical()), "velocity")


def test_the_commands_agree_with_each_other(run):
    options = ["packet", "--envelope", GAUSSIAN, "--depth", 20, "--modulation", 2]
    point = {"a": 1, "ell": 300, "k": 0.1, "omega": 0.97, "x": 100, "z": -2, "t": 30}
    printed = json.loads(run("derive", *options, "--to", "json").out)
    values = dict(point)
    names = {name: sp.Symbol(name) for name in (*point, *printed["definitions"])}
    for name, text in printed["definitions"].items():
        values[name] = sp.sympify(text, names).subs(values)
    drift = [sp.sympify(e, names).subs(values) for e in printed["quantities"]["stokes_drift"]["2"]]
    row = run("eval", *options, *settings(**point)).out.splitlines()[1].split(",")
    assert list(map(float, row[-3:])) == pytest.approx(list(map(float, drift)), rel=1e-12)


def test_an_envelope_may_be_measured_in_wavelengths_or_periods():
    wavelength = 9.81 * 8**2 / (2 * np.pi)
    plain = ss.evaluate(ss.wave_packet(envelope=GAUSSIAN), a=1, ell=5 * wavelength, **POINT)
    for length in ("5*wavelength", "5*g*period^2/(2*pi)"):
        packet = ss.wave_packet(envelope=f"exp(-x^2/(2*({length})^2))")
        assert ss.evaluate(packet, **POINT) == pytest.approx(plain, rel=1e-13)


def test_there_is_no_drift_where_the_envelope_does_not_exist():
    packet = ss.wave_packet(envelope="sqrt(1 - x^2/900^2)")
    with pytest.raises(ss.InputError, match="x = 1000"):
        ss.evaluate(packet, period=8, z=0, x=[0, 1000])
    with pytest.raises(ss.InputError, match="t = 200"):
        ss.evaluate(packet, period=8, z=0, t=200)


@pytest.mark.parametrize(("centre", "x"), [(0, 1e5), (5e3, 0), (5e4, 5.01e4), (1e6, 1e6)])
def test_the_bandwidth_does_not_depend_on_where_the_packet_is(centre, x):
    packet = ss.wave_packet(envelope="exp(-(x - x0)^2/(2*ell^2))")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ss.evaluate(packet, k=0.1, ell=300, x0=centre, x=x, z=0)
    with pytest.warns(ss.ValidityWarning, match=r"is 0\.5, over"):
        ss.evaluate(packet, k=0.1, ell=20, x0=centre, x=x, z=0)
