import random

import pytest
import sympy as sp
from laws import AXES, POINT, number, random_flow, residual_orders, t, x, y, z

import stokes_sym as ss
from stokes_sym.geometry import vectors

a, k, omega, U = sp.symbols("a k omega U", positive=True)


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize("seed", [pytest.param(0, marks=pytest.mark.slow), *range(1, 5)])
def test_the_map_follows_the_flow_to_the_order_derived(seed, kind):
    u, order = random_flow(random.Random(seed)), 3 + (seed == 0)
    mean = ss.lagrangian_mean(ss.Flow(u), order, kind)
    residual, jacobian = residual_orders(u, mean)
    assert residual == pytest.approx(order + 1, abs=1e-3)
    if kind == "solenoidal":
        assert jacobian > order + 0.99
        for uL in mean.lagrangian_mean.terms.values():
            assert abs(number(uL.jacobian(AXES).trace())) < 1e-50
    else:
        assert jacobian < order + 0.01  # so the check above can fail


@pytest.mark.parametrize(("kind", "gauge"), [("glm", "generator"), ("GLM", "displacement")])
def test_the_gauge_has_zero_mean_and_the_mean_is_steady(kind, gauge):
    flow = ss.Flow(random_flow(random.Random(7)))
    assert not ss.derive(flow, "lagrangian_mean", 3, kind).total.has(t)
    wave = ss.derive(flow, gauge, 3, kind).total.xreplace({s: POINT[s] for s in AXES})
    samples = [number(wave, {t: sp.Float(2, 60) * sp.pi * n / 10}) for n in range(10)]
    assert sum(samples, sp.zeros(3, 1)).norm() < 1e-45 < samples[0].norm()


def test_stream_functions_and_vectors_give_the_same_mean():
    psi = {1: sp.exp(z) * sp.cos(x - t) + z**2 * sp.sin(2 * x - t), 2: z**3 + sp.cos(x + z - 2 * t)}
    u = {n: [f.diff(z), 0, -f.diff(x)] for n, f in psi.items()}
    for quantity in ("lagrangian_mean", "generator"):
        planar, full = (
            ss.derive(f, quantity, 4) for f in (ss.Flow(streamfunction=psi), ss.Flow(u))
        )
        assert number(planar.total - full.total).norm() < 1e-50 < number(full[4]).norm()


def test_a_higher_order_extends_the_work_done(monkeypatch):
    calls, bracket = [], vectors.bracket
    monkeypatch.setattr(vectors, "bracket", lambda p, q: calls.append(1) or bracket(p, q))

    def brackets(flow, order):
        calls.clear()
        ss.derive(flow, order=order)
        return len(calls)

    wave = ss.stokes_wave()
    assert brackets(wave, 6) + brackets(wave, 12) == brackets(ss.stokes_wave(), 12) < 12**3 / 9
    assert brackets(wave, 10) == 0


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
def test_a_uniform_current_only_carries_the_mean_along(kind):
    phi = sp.exp(z) * sp.cos(x) * sp.sin(t) + sp.exp(2 * z) * sp.sin(2 * y - t)
    psi = sp.exp(-(x**2)) * z
    carried = {x: x - 3 * t, y: y + t / 2}
    still = ss.Flow(potential={1: phi}, streamfunction={2: psi})
    moving = ss.Flow(
        {0: [3, -0.5, 0]}, potential={1: phi.subs(carried)}, streamfunction={2: psi.subs(carried)}
    )
    expected = ss.derive(still, "lagrangian_mean", 4, kind).total.subs(carried)
    found = ss.derive(moving, "lagrangian_mean", 4, kind)
    assert list(found[0]) == [3, sp.Rational(-1, 2), 0]
    assert number(found.total - found[0] - expected).norm() < 1e-50


def test_symbolic_frequencies_give_the_result_of_any_numbers_off_resonance():
    text = "exp(sqrt(k^2 + l^2)*z)*sin(k*x + l*y - w*t) + b*exp(z)*cos(x - v*t + c)"
    values = {"k": 2, "l": 1, "w": "7/5", "v": "sqrt(3)", "b": "1/2", "c": 1}
    general = ss.derive(ss.Flow(potential={1: text}), order=4)
    special = ss.Flow(
        potential={1: "exp(sqrt(5)*z)*sin(2*x + y - 7*t/5) + exp(z)*cos(x - sqrt(3)*t + 1)/2"}
    )
    assert number(general.subs(**values)[4] - ss.derive(special, order=4)[4]).norm() < 1e-50


def test_a_resonance_is_named_even_where_no_denominator_shows_it():
    flow = ss.Flow(potential={1: "exp(z)*sin(x - w*t) + exp(z)*sin(y - v*t)"})
    ss.derive(flow, order=4)  # the resonances of order 4 must not cling to order 2
    drift = ss.derive(flow, order=2)
    assert "v - w" in map(str, drift.conditions)
    assert not drift.subs(w=1, v=2).conditions
    with pytest.raises(ss.ResonanceError, match="v - w"):
        drift.subs(w="(c + 1)^2", v="c^2 + 2*c + 1")
    with pytest.raises(ss.ResonanceError, match="v - w"):
        ss.evaluate(flow, w=0.3, v=0.1 + 0.2, z=0)


def test_a_resonance_that_cannot_be_proved_is_refused():
    flow = ss.Flow(potential={1: "exp(z)*sin(x - sqrt(g*k)*t) + exp(z)*sin(y - sqrt(g)*sqrt(k)*t)"})
    with pytest.raises(ss.ResonanceError, match="same way"):
        ss.derive(flow)


@pytest.mark.parametrize("assumptions", [{}, {"positive": True}, {"real": True}])
def test_a_users_own_symbols_come_back(assumptions):
    x, z, t, lam, gamma = sp.symbols("x z t lambda gamma", **assumptions)
    flow = ss.Flow(potential={1: sp.exp(lam * z) * sp.sin(lam * x - gamma * t)})
    assert ss.lagrangian_mean(flow).stokes_drift[2][0] == lam**3 * sp.exp(2 * lam * z) / gamma


def test_an_unspecified_profile_gives_the_result_of_a_specific_one():
    F, V = sp.Function("F")(z), sp.Function("V")(z)
    psi, profiles = F * sp.cos(k * x - t) + V, {F: sp.sinh(z) * z, V: z**4}
    general = ss.derive(ss.Flow(streamfunction={1: psi}), order=4).total
    special = ss.derive(ss.Flow(streamfunction={1: psi.subs(profiles)}), order=4).total
    assert number(general.subs(profiles).doit() - special, POINT | {k: 2}).norm() < 1e-50


def test_transport_is_the_integral_of_the_drift_and_pumping_its_convergence():
    flow = ss.Flow(streamfunction={1: "sinh(z + 2)*cos(x - t) + (z + 2)*sin(3*x - t)"}, depth=2)
    mean = ss.lagrangian_mean(flow, 2)
    transport = sp.Integral(mean.stokes_drift[2][0].subs(x, 1), (z, -2, 0)).evalf()
    assert float(mean.transport[2][0].subs(x, 1)) == pytest.approx(float(transport))
    assert abs(number(mean.pumping[2] - mean.stokes_drift[2][2].subs(z, 0))) < 1e-50
