"""The shipped problems against values that were computed without the solver."""

import itertools

import numpy as np
import pytest
import sympy as sp
from problems import REFERENCE, example, number, parsed

from stokes_sym.solver.coefficients.balls import with_enough_precision
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.harmonics import pack
from stokes_sym.solver.sampling import Sampled


def references(name, expansion):
    """Yield each reference for an unknown or a frequency, as a field of one harmonic."""
    case = REFERENCE["problems"][name]
    series = expansion.unknowns | expansion.frequencies
    for key, entry in case["values"].items():
        what, order, function, m = parsed(key)
        if what.removeprefix("mean ") in series and "inf" not in key:
            field = series[what.removeprefix("mean ")](order)
            if m or what.startswith("mean"):
                field = field.part(lambda found, m=m: found == abs(pack(m)))
            # A point where the function is 1, reached by the first phase alone.
            angle = sp.pi / 2 / m[0] if function == "sin" else 0
            yield field, angle, float(entry["value"])


@pytest.mark.parametrize("name", REFERENCE["problems"])
def test_formulas_give_the_reference_values(name):
    problem, values = example(name), REFERENCE["problems"][name]["parameters"]
    expansion = Expansion.exact(problem)
    found = list(references(name, expansion))
    assert found
    for field, angle, expected in found:
        point = {"x": 0, "y": 0, "t": 0}
        if angle:  # only the Rossby pair has sines
            k1, l1, k2, l2 = (sp.Rational(values[n]) for n in ("k1", "l1", "k2", "l2"))
            point |= {"x": angle * l2 / (k1 * l2 - k2 * l1), "y": -angle * k2 / (k1 * l2 - k2 * l1)}
        value = number(expansion.express(field), problem, values | point)
        assert value == pytest.approx(expected, rel=1e-13, abs=1e-18)


@pytest.mark.parametrize("name", REFERENCE["problems"])
def test_balls_give_the_reference_values(name):
    values = dict(REFERENCE["problems"][name]["parameters"])
    z = float(values.pop("z", 0))
    problem = example(name, **values)

    def work():
        expansion = Expansion.numerical(problem)
        amplitudes = [expansion.domain(sp.Rational(values[a.name])) for a in problem.amplitudes]
        return [
            (Sampled(expansion.basis, [field], amplitudes)([float(angle), 0.0], z), expected)
            for field, angle, expected in references(name, expansion)
        ]

    found, expected = zip(*with_enough_precision(work), strict=True)
    assert np.array(found) == pytest.approx(expected, rel=1e-13, abs=1e-18)


@pytest.mark.slow
def test_a_value_put_in_first_gives_what_the_formula_gives():
    values = {"k": "0.7", "g": "9.81", "T": "0.3", "h": "1.1"}
    point = {"a": "0.1", "x": "0.3", "z": "-0.4", "t": 0}
    general, special = example("capillary-gravity"), example("capillary-gravity", **values)
    for name, n in itertools.product(("phi", "eta"), (2, 3)):
        first, second = (
            number(e.express(e.unknowns[name](n)), general, values | point)
            for e in map(Expansion.exact, (general, special))
        )
        assert first == pytest.approx(second, rel=1e-14)
