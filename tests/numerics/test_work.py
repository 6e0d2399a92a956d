"""Limits on the work of numbers, and frequencies that are put in before deriving."""

from importlib.resources import files

import numpy as np
import pytest

import stokes_sym as ss
from stokes_sym.numerics import convergence
from stokes_sym.work import work_done

WAVES = {"a": 3, "k": 0.1, "w": 0.99, "b": 1, "l": 0.17, "s": 1.291, "z": [0, -4]}


def pair():
    return ss.Flow(potential={1: "a*exp(k*z)*sin(k*x - w*t) + b*w*exp(l*z)*sin(l*x - s*t)"})


def sheet():
    return ss.Flow.read(str(files("stokes_sym") / "examples" / "sheet.toml"))


@pytest.mark.filterwarnings("ignore:Orders 2")
@pytest.mark.parametrize("mean", ["solenoidal", pytest.param("classical", marks=pytest.mark.slow)])
def test_numbers_first_give_the_values_of_the_formula_for_less_work(mean):
    start = work_done()
    found = ss.evaluate(pair(), order=6, mean=mean, **WAVES)
    middle = work_done()
    expected = ss.evaluate(pair(), order=6, mean=mean, **WAVES | {"s": [1.291, 1.291]})
    assert found == pytest.approx(expected, rel=1e-13)
    assert middle - start < work_done() - middle


@pytest.mark.parametrize("s", [1.98, np.nextafter(1.98, 2)])
def test_a_resonance_of_the_values_is_refused_as_by_the_formula(s):
    with pytest.raises(ss.ResonanceError):
        ss.evaluate(pair(), order=6, **WAVES | {"s": s})


@pytest.mark.parametrize("quantity", ["stokes_drift", "displacement", "transport"])
def test_a_mean_of_a_solved_flow_is_refused_at_once(quantity):
    with pytest.raises(ss.LimitError, match="order 24 or less"):
        ss.evaluate(sheet(), quantity, 60, b=0.1, k=1, omega=1, z=1)


def test_the_search_ends_by_its_count_of_work(monkeypatch):
    monkeypatch.setattr(convergence, "MAX_SEARCH_WORK", 100_000)
    with pytest.raises(ss.ConvergenceError, match="above 6 would take too much work"):
        ss.evaluate(sheet(), tolerance=1e-12, b=0.3, k=1, omega=1, z=1)
