"""Ways in which SymPy's own printers go wrong, most of them silently."""

import math
import pickle
import re

import numpy as np
import pytest
import sympy as sp
from code_runners import LANGUAGES, reference, run_code

import stokes_sym as ss
from stokes_sym.output.inputs import as_formulas

x, y, z, k, h = sp.symbols("x y z k h")
n, m = sp.symbols("n m", integer=True)
every_language = pytest.mark.parametrize("language", LANGUAGES)


def test_constants_broadcast():
    values = np.array([1.0, 2.0, 3.0])
    assert ss.kernel([x, 1, 0])(x=values).tolist() == [[1, 2, 3], [1, 1, 1], [0, 0, 0]]
    assert ss.kernel({"two": 2, "same": x})(x=values)["two"].tolist() == [2, 2, 2]


def test_integer_input_and_large_integers_in_numpy():
    assert ss.kernel(x**20)(x=np.array([10])) == 1e20
    assert ss.kernel(10**20 * x)(x=np.array([3])) == 3e20
    assert ss.kernel([x, 10**20, 0])(x=np.array([1])).dtype == float
    assert ss.kernel(x)(x=10**30) == 1e30


# name: (expression, the value at x = 1, n = 1 and m = 2)
EXACTLY = {
    "too_big_for_c": (10**20 * x, 1e20),
    "too_big_for_fortran": (3000000000 * x, 3e9),
    "huge_over_huge": (sp.Rational(10**400 + 1, 10**400) * x, 1.0),
    "past_the_limit_on_printing": (sp.Rational(3 * 10**5000 + 1, 10**5000) * x, 3.0),
    "root_of_huge": (sp.sqrt(10**20 + 1) * x, 1e10),
    "log_of_huge": (sp.log(10**20 + 1) * x, math.log(1e20)),
    "underflowing": (x + sp.exp(-2000), 1.0),
    "ratio_of_integers": (n / m, 0.5),
    "with_integer_zero": (sp.Max(x, 0), 1.0),
    "round_trip": (sp.Float(0.1 + 0.2) * x, 0.1 + 0.2),
    "imaginary_third": (x + sp.I / 3, 1 + 1j / 3),
    "constant": (sp.Integer(2), 2.0),
}


@every_language
def test_numbers_are_rounded_once(language, tmp_path, tool):
    forms = {name: form for name, (form, _) in EXACTLY.items()}
    values = run_code(language, forms, [{"x": 1, "n": 1, "m": 2}], tmp_path, tool)
    assert {name: value.item() for name, value in values.items()} == {
        name: value for name, (_, value) in EXACTLY.items()
    }


@every_language
def test_a_number_past_double_precision_is_refused(language):
    with pytest.raises(ss.LimitError, match=r"1\.0e\+5000 is past the range of double"):
        ss.export(sp.Integer(10) ** 5000 * x, to=language)


WORDS = (
    r"h H x X e pi gamma lambda \eta η a_{1} a_1 end im out real64 np p1 v1 V1 double I exp 2x "
    r"x' early common f function max expm1 len([1,2])"
)
AWKWARD = [*WORDS.split(), "a b", "q" * 80, "q" * 81]


@every_language
def test_names_do_not_collide(language, tmp_path, tool):
    weighted = sum((i + 1) * sp.Symbol(name) ** 2 for i, name in enumerate(AWKWARD))
    form = sp.E + sp.pi + sp.gamma(sp.Symbol("gamma")) + sp.I * sp.tanh(x) * sp.Max(x, h) + weighted
    point = {name: 1 + i / 7 for i, name in enumerate(AWKWARD)}
    expected = math.e + math.pi + math.gamma(point["gamma"])
    expected += 1j * math.tanh(point["x"]) * max(point["x"], point["h"])
    expected += sum((i + 1) * value**2 for i, value in enumerate(point.values()))
    value = run_code(language, form, [point], tmp_path, tool)["f"].item()
    assert value == pytest.approx(expected, rel=1e-14)
    assert ss.kernel(form)(**point) == pytest.approx(expected, rel=1e-14)


def test_fortran_shows_the_renaming_of_upper_case():
    text = ss.export(h + sp.Symbol("H"), to="fortran")
    assert "function f(H_, h)" in text
    assert re.search(r"H_ .*\(renamed from H\)", text)


def test_a_forgotten_argument_is_an_error():
    with pytest.raises(ss.InputError, match="missing a value for y"):
        ss.kernel(x + y)(x=1.0)


def test_a_symbol_name_is_never_run():
    assert ss.kernel(sp.Symbol("len([1,2])"))(**{"len([1,2])": 5}) == 5


@pytest.mark.slow
@every_language
def test_long_and_tall_expressions(language, tmp_path, tool):
    tall = sp.S.One
    for _ in range(300):
        tall = x * tall + 1
    long = sp.Add(*[sp.Rational(i + 1, 7) * x**i for i in range(3500)])
    forms = {"long_sum": long, "tall": tall}
    values = run_code(language, forms, [{"x": 0.9}], tmp_path, tool, arguments=["x"])
    assert values["long_sum"].item() == pytest.approx(100 / 7, rel=1e-13)
    assert values["tall"].item() == pytest.approx(10 * (1 - 0.9**301), rel=1e-13)


def test_fortran_keeps_within_its_limits_on_lines():
    source = ss.export(sp.Add(*[sp.Rational(i + 1, 7) * x**i for i in range(1200)]), to="fortran")
    assert max(map(len, source.split("\n"))) <= 132
    assert not re.search(r"(&\n.*){20}", source)  # the standard allows 255 continuation lines


def test_kernels_pickle():
    function = pickle.loads(pickle.dumps(ss.kernel(x**2)))
    assert function(x=3) == 9


@every_language
def test_hyperbolic_functions_do_not_overflow(language, tmp_path, tool):
    forms = {
        "profile": sp.cosh(k * (z + h)) / sp.cosh(k * h),
        "fifth": sp.cosh(5 * x) / sp.sinh(x) ** 5,
        "cotangent": sp.coth(x),
        "complement": 1 - sp.tanh(x) ** 2,
    }
    points = [{"k": 1, "z": -1, "h": 800, "x": value} for value in (1e-12, 20, 150, 800, -800)]
    values = run_code(language, forms, points, tmp_path, tool)
    for formula in as_formulas(forms):
        np.testing.assert_allclose(
            values[formula.name], reference(formula, points, 800), rtol=1e-14
        )
    assert values["profile"][0] == pytest.approx(0.36788, abs=1e-5)
    assert values["complement"][1] == pytest.approx(1.7e-17, rel=0.01, abs=0)


def test_two_symbols_of_one_name_are_refused():
    form = x - sp.Symbol("x", positive=True)
    for attempt in (ss.kernel, lambda form: ss.export(form, to="c")):
        with pytest.raises(ss.InputError, match="two different symbols called 'x'"):
            attempt(form)


def test_julia_is_scalar_and_matlab_elementwise():
    form = sp.sin(x) + x**2 / y + 1
    julia, matlab = (
        "\n".join(line for line in ss.export(form, to=to).split("\n") if line[:1] not in "#%")
        for to in ("julia", "matlab")
    )
    assert not re.search(r"\.[-+*/^(]", julia)
    assert not re.search(r"[^.][*/^]", matlab)


@every_language
@pytest.mark.parametrize(
    ("form", "message"),
    [
        (sp.Sum(x**n, (n, 0, 3)), "unevaluated Sum"),
        (sp.Integral(sp.exp(-(x**2)), x), "unevaluated Integral"),
        (sp.zeta(x), "cannot hold zeta"),
        (sp.erf(sp.I + x), "only real values"),
        (x + sp.oo, "infinity"),
        (x + sp.O(x**2), "removeO"),
        (1 / (sp.cosh(x) ** 2 - sp.sinh(x) ** 2 - 1), "zero for all values"),
    ],
)
def test_what_code_cannot_hold_is_refused(language, form, message):
    with pytest.raises(ss.InputError, match=message):
        ss.export(form, to=language)
