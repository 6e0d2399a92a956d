"""Which levels of a shear are critical, and how a growing wave shows and keeps them."""

import pickle

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

MEANS = ("solenoidal", "classical")
STANDING = {1: "a*exp(k*z)*cos(k*x)*sin(omega*t)"}
POINT = {"a": 0.1, "k": 1, "omega": 2, "S": 0.5, "x": 0.3}


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.parametrize(
    "current",
    [
        "S*z",
        pytest.param("S*sin(z)", marks=pytest.mark.slow),
        pytest.param("S*(exp(z)*cos(z - 1) - cos(1))", marks=pytest.mark.slow),
    ],
)
def test_a_beat_is_no_critical_level_of_a_result_without_a_pole(current, mean):
    flow = ss.Flow({0: [current, 0, 0]}, potential=STANDING)
    near, at = ss.evaluate(flow, mean=mean, z=[-1e-9, 0], **POINT).T
    assert at == pytest.approx(near, rel=1e-6) and at[0]
    with pytest.raises(ss.ResonanceError, match="critical level"):
        ss.evaluate(flow, "displacement", 2, mean, z=0, t=0, **POINT)


def test_the_waves_keep_their_own_critical_levels_and_a_beat_must_not_vanish_everywhere():
    flow = ss.Flow({0: ["S*z", 0, 0]}, potential=STANDING)
    assert ss.derive(flow, order=3).subs(z=0)[2][0] != 0
    for values in ({"z": -4}, {"z": 4}, {"z": -1, "S": 0}):
        with pytest.raises(ss.ResonanceError):
            ss.evaluate(flow, **{**POINT, **values})


def test_two_waves_on_a_shear_at_the_level_of_their_beat():
    waves = "exp(z)*sin(x - t), exp(m*z)*sin(m*x - n*t)".split(", ")
    both, *each = (ss.Flow({0: ["z", 0, 0]}, potential={1: w}) for w in ("+".join(waves), *waves))
    apart = ss.evaluate(each[0], z=-0.5) + ss.evaluate(each[1], z=-0.5, m=2, n=0.5)
    assert ss.evaluate(both, z=-0.5, m=2, n=0.5) == pytest.approx(apart)
    with pytest.raises(ss.ResonanceError):
        ss.evaluate(both, z=-0.5, m=1, n=1)


def test_a_growing_wave_at_the_level_that_it_moves_with():
    psi = {1: "Re(exp(z + i*(x - c*t)))"}
    flow = ss.Flow({0: ["z", 0, 0]}, streamfunction=psi, imaginary="i", complex="c")
    c, z = 0.7 + 0.01j, 0.7
    # The wave's u is (f, -if), and its displacement is (ih', h), with h = f/(c - U).
    f = np.exp(z)
    h = f / (c - z)
    expected = (2 * h + h / (c - z)).real * f / 2
    assert ss.evaluate(flow, mean="classical", c=c, z=z, t=0)[0] == pytest.approx(expected)


def test_a_complex_division_by_zero_does_not_raise():
    x = sp.Symbol("x", real=True)
    assert not np.isfinite(ss.kernel(1 / (sp.I * x + x**2))(x=0))


def test_an_undeclared_symbol_gets_a_warning_among_undeclared_coordinates_too():
    R, x, z, t = sp.symbols("R x z t")
    with pytest.warns(ss.ValidityWarning, match="^R stands under re"):
        ss.Flow(potential={1: sp.re(R * sp.exp(z + sp.I * (x - t)))})


def test_a_complex_result_equals_its_pickled_copy():
    psi = {1: "Re(F(z)*exp(i*k*(x - t)))"}
    drift = ss.derive(ss.Flow(streamfunction=psi, imaginary="i", complex="F k"))
    assert any(not part.args[0].is_Atom for part in drift.total.atoms(sp.re, sp.im))
    copy = pickle.loads(pickle.dumps(drift))
    assert copy == drift != drift.subs(k=2) and hash(copy) == hash(drift)


def test_many_waves_on_a_shear_have_only_their_own_critical_levels():
    waves = [f"exp({j}*z)*sin({s * j}*x - {j + 10}*t)" for j in range(1, 7) for s in (1, -1)]
    drift = ss.derive(ss.Flow({0: ["S*z", 0, 0]}, potential={1: "+".join(waves)}))
    near, at = ss.evaluate(drift, z=[-1e-9, 0], S=1)[0]
    assert at == pytest.approx(near, rel=1e-6)
    for values in ({"S": 1, "z": -11}, {"S": 0, "z": -1}):
        with pytest.raises(ss.ResonanceError):
            ss.evaluate(drift, **values)
