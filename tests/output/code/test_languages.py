"""What each printer writes: every function by value, the headers, and the files' names."""

import os
import random
import re
import runpy
import sys

import numpy as np
import pytest
import sympy as sp
from code_runners import (
    C_FLAGS,
    FORTRAN_FLAGS,
    LANGUAGES,
    execute,
    julia_functions,
    octave,
    reference,
    run_code,
)

import stokes_sym as ss
from stokes_sym.output.code import to_code
from stokes_sym.output.derivatives import with_derivatives
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas
from stokes_sym.reading.expressions import FUNCTIONS

a, h, k, t, x, y, z = sp.symbols("a h k t x y z", real=True)
n = sp.Symbol("n", integer=True)
every_language = pytest.mark.parametrize("language", LANGUAGES)


def assert_matches_mpmath(language, forms, points, folder, tool, **tolerances):
    values = run_code(language, forms, points, folder, tool)
    for formula in as_formulas(forms):
        exact = reference(formula, points, 40)
        np.testing.assert_allclose(
            values[formula.name], exact, equal_nan=False, err_msg=str(formula.total), **tolerances
        )


CALLS = [
    *(f(n + 1, 9 * x) if name.startswith("bessel") else f(x) for name, f in FUNCTIONS.items()),
    *(f(x) for f in (sp.asin, sp.acos, sp.atanh, sp.gamma)),
    *(f(y) for f in (sp.sign, sp.Heaviside, sp.Abs, sp.sinh, sp.tanh)),
    *(f(-3, 9 * x) for f in (sp.besseli, sp.besselk)),
    sp.acosh(1 + x),
    sp.atan2(y, x),
    sp.Max(x, y, 0) - sp.Min(x, y),
    x**y + 2**-x + x ** sp.Rational(-1, 3) + x ** sp.Rational(5, 2) + y**n,
    sp.pi * sp.E * sp.EulerGamma * sp.besselj(0, 2) * x,
    sp.Piecewise((sp.sqrt(y), y > 0), (x, sp.Eq(y, 0)), (sp.log(-y), True)),
    sp.Piecewise((1, (x < 0.5) & (y >= 0) | (n > 1)), (2, sp.Ne(n, 1)), (3, True)),
    sp.Piecewise((sp.I * x, y > 0), (x, True)),
    sp.exp(sp.I * x + y) / sp.sqrt(x + sp.I) + sp.cosh(x + sp.I * y) + sp.log(sp.I + y),
    [sp.I * x, sp.Abs(sp.I * x + sp.exp(sp.I * y), evaluate=False), x ** (sp.I * y)],
    sp.I * sp.re(sp.sin(x + sp.I), evaluate=False) + sp.conjugate(x + sp.I, evaluate=False),
    sum(sp.cos(j * (x - y)) + sp.sin(j * (y - x)) / j for j in range(1, 41)),
    -x * -y - (x - (y - n)) / -(x + 3) - 1 / (x / (y - 3)),
]


@every_language
def test_every_function(language, tmp_path, tool):
    points = [
        {"x": 0.3, "y": -1.7, "n": 1},
        {"x": 0.8, "y": 0, "n": 2},
        {"x": 0.001, "y": 2.5, "n": -4},
    ]
    forms = {f"f{i}": form for i, form in enumerate(CALLS)}
    assert_matches_mpmath(language, forms, points, tmp_path, tool, rtol=2e-13)


@pytest.mark.parametrize("language", ["c", "fortran"])
def test_our_own_modified_bessel_functions(language, tmp_path, tool):
    points = [{"x": x, "n": n} for x in (1e-6, 0.1, 2, 17, 90, 650) for n in (0, 1, 7, 30)]
    forms = {"growing": sp.besseli(n, x), "decaying": sp.besselk(n, x)}
    assert_matches_mpmath(language, forms, points, tmp_path, tool, rtol=1e-13)


def random_expression(generator, depth):
    choose = generator.choice
    if depth == 0:
        angle = choose(
            [k * h, k * (z + h), k * z, k * z + 2 * k * h, a * x - t, a * h, x, sp.S.One]
        )
        call = choose([sp.sinh, sp.cosh, sp.tanh, sp.sech, sp.exp, sp.sin, sp.cos])
        return choose([call(choose([1, 1, 2, 3, -1, sp.S.Half]) * angle)] * 3 + [a, h, z, x + 2])
    left, right = (random_expression(generator, generator.randrange(depth)) for _ in range(2))
    number = sp.Rational(generator.randint(-9, 9) or 1, generator.randint(1, 4))
    options = [
        left + number * right,
        left - right,
        left * right,
        left / (right + sp.Rational(7, 3)),
    ]
    options += [left + number, left ** choose([2, 3, -1]), sp.sqrt(left**2 + 1), sp.atan(left)]
    return choose(options)


def random_case(seed, count):
    generator = random.Random(seed)
    forms = {f"f{i}": random_expression(generator, 5) for i in range(count)}
    points = [{name: generator.uniform(-1.5, 1.5) for name in "ahktxz"} for _ in range(6)]
    return {name: form for name, form in forms.items() if not form.has(sp.zoo, sp.nan)}, points


@every_language
def test_random_expressions(language, tmp_path, tool):
    forms, points = random_case(LANGUAGES.index(language), 40)
    assert_matches_mpmath(language, forms, points, tmp_path, tool, rtol=1e-10, atol=1e-13)


@every_language
def test_derivatives_of_the_drift(language, tmp_path, tool):
    drift = ss.derive(ss.stokes_wave(), "stokes_drift", order=2)
    formulas = with_derivatives([drift], "xyzt")
    values = run_code(language, formulas, [{"a": 2, "k": 0.1, "omega": 1, "z": -5}], tmp_path, tool)
    assert list(values) == ["stokes_drift", *(f"stokes_drift_d{name}" for name in "xyzt")]
    assert values["stokes_drift_dz"][0] == pytest.approx([0.08 / np.e, 0, 0], rel=1e-14)
    assert not any(values[f"stokes_drift_d{name}"].any() for name in "xyt")


@every_language
def test_unspecified_profiles_become_arguments(language, tmp_path, tool):
    U = sp.Function("U")(z)
    form = a * U + z * U.diff(z) + U.diff(z, 2) ** 2
    point = {"U": 2, "U_z": 3, "U_zz": 5, "a": 7, "z": 11}
    assert run_code(language, form, [point], tmp_path, tool, list(point))["f"] == 72
    assert re.search(r"U_z +the value of Derivative\(U\(z\), z\)", ss.export(form, to=language))


@every_language
def test_the_header(language):
    formula = Formula(
        "drift",
        {2: a / (k - 1)},
        title="Drift of a swell",
        notes=("z is up.",),
        meanings={"a": "amplitude (m)"},
        conditions=(k - 1,),
    )
    text = to_code([formula], language, command="stokes-sym derive swell.toml")
    header = text[: text.index("\n\n")]
    for expected in ("stokes-sym derive swell.toml", "Drift of a swell", "z is up.", "k - 1"):
        assert expected in header
    assert re.search(r"a +amplitude \(m\)", header)


@every_language
def test_users_text_stays_in_comments(language, tmp_path, tool):
    text = "η */ /* \"\"\" ''' #= =# %{ %} coding: rot13 \n end \r x \u202e \x00 \\N{ & ??/ \\"
    formula = Formula("f", {1: 2 * x}, title=text, notes=(text, "$omp"), meanings={"x": text})
    assert run_code(language, formula, [{"x": 4}], tmp_path, tool)["f"] == 8
    lines = to_code([formula], language, command=text).split("\n\n")[0].split("\n")
    assert len({line[0] for line in lines}) == 1
    assert not any(line.endswith("\\") for line in lines)


@pytest.mark.slow
def test_output_is_the_same_on_every_run(tmp_path):
    script = (
        "import sympy as sp, stokes_sym as ss\n"
        "k, l, h, z = sp.symbols('k l h z')\n"
        "pair = sp.cosh((k - l)*(z + h)) / (sp.sinh(k*h) + sp.sinh(l*h)) * sp.cos(k*z - l*h)\n"
        "wave = ss.derive(ss.stokes_wave(depth='h'), 'pressure', order=4)\n"
        "for to in 'python c fortran julia matlab'.split():\n"
        "    print(ss.export({'pair': pair, 'wave': wave}, to=to, derivatives='z'))"
    )
    texts = set()
    for seed in ("1", "2"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(os.environ, "PYTHONHASHSEED", seed)
            texts.add(execute([sys.executable, "-c", script], tmp_path))
    assert len(texts) == 1


def test_one_of_each_costly_call_per_point():
    text = ss.export(ss.derive(ss.stokes_wave(depth="h"), "velocity", order=8), to="c")
    at_the_point = text[text.index("// At the point") :]
    costly = set(re.findall(r"\w+(?=\()", at_the_point)) - {"fabs", "fmax", "copysign"}
    assert {name: at_the_point.count(f"{name}(") for name in costly} == {
        "exp": 1,
        "expm1": 1,
        "tan": 1,
    }
    assert at_the_point.count(" / ") == 2


def test_deep_water_needs_one_exponential():
    text = ss.export(ss.derive(ss.stokes_wave(), "stokes_drift", order=8), to="c")
    assert re.findall(r"\w+(?=\()", text[text.index("\n{") :]) == ["exp"]


@pytest.mark.slow
def test_deep_water_to_order_40():
    drift = ss.derive(ss.stokes_wave(), "stokes_drift", order=40)
    # a**40 and k**39 are each past the range of a double.
    points = [{"a": 0.3 / k, "k": k, "omega": 1.0, "z": -0.2 / k} for k in (1e-9, 1.0, 1e9)]
    values = [ss.kernel(drift)(**points[0])]
    function = julia_functions(ss.export(drift, to="julia"))["stokes_drift"]
    values += [function(*point.values()) for point in points[1:]]
    np.testing.assert_allclose(values, reference(drift, points), rtol=1e-13)


def test_exported_python_stands_alone(tmp_path):
    ss.export([a * sp.exp(z), 0, 1], tmp_path / "drift.py", name="drift")
    assert "import stokes_sym" not in (tmp_path / "drift.py").read_text()
    drift = runpy.run_path(str(tmp_path / "drift.py"))["drift"]
    assert drift(z=np.zeros((4, 1), int), a=[1, 2]).tolist() == [
        [[1, 2]] * 4,
        [[0, 0]] * 4,
        [[1, 1]] * 4,
    ]


def test_signatures_follow_the_contract():
    drift = ss.derive(ss.stokes_wave(), "stokes_drift", order=2)
    assert "\nvoid stokes_drift(double a, double k, double omega, double z, double out[3])\n" in (
        ss.export(drift, to="c")
    )
    assert "pure subroutine stokes_drift(a, k, omega, z, out)" in ss.export(drift, to="fortran")


@pytest.mark.parametrize(
    ("stem", "module"),
    [
        ("waves", "waves"),
        ("drift", "drift_mod"),
        ("Drift", "Drift_mod"),
        ("2nd order-drift", "n2nd_order_drift"),
        ("x", "x_mod"),
        ("sin", "sin_mod"),
        ("v1", "v1_mod"),
    ],
)
def test_fortran_module_names(stem, module, tmp_path, tool):
    text = ss.export(sp.sin(x), tmp_path / f"{stem}.f90", name="drift")
    assert f"use {module}\n" in text
    main = f"use {module}\nprint *, drift([0d0, 1d0])\nend\n"
    (tmp_path / "main.f90").write_text(main)
    execute([tool("gfortran"), *FORTRAN_FLAGS, f"{stem}.f90", "main.f90", "-o", "main"], tmp_path)
    assert float(execute([tmp_path / "main"], tmp_path).split()[1]) == pytest.approx(np.sin(1))


def test_functions_named_like_the_library(tmp_path, tool):
    forms = {name: x + i for i, name in enumerate("y0 gamma sum range main x X if".split())}
    for name in ("named.c", "named.f90", "named.py"):
        ss.export(forms, tmp_path / name)
    execute([tool("gcc"), *C_FLAGS[1:], "-c", "named.c"], tmp_path)
    execute([tool("gfortran"), *FORTRAN_FLAGS, "-c", "named.f90"], tmp_path)
    assert runpy.run_path(str(tmp_path / "named.py"))["range_"](np.ones(20000))[-1] == 4


def test_matlab_files_are_called_by_their_names(tmp_path, tool):
    vector = [x * z, 0, 1]
    ss.export(vector, tmp_path / "alone.m", name="drift")
    ss.export(vector, tmp_path / "drift.m", name="drift", derivatives="z")
    ss.export({"two": 2, "twice": 2 * x}, tmp_path / "two.m")
    ss.export(3 * z, tmp_path / "z.m")
    script = """
        [u, v, w] = alone([1 2], int32([3; 4]));
        assert(u, [3 6; 4 8]); assert(v, zeros(2)); assert(w, ones(2));
        assert(drift(2, 3), [6 0 1]);
        f = drift(); assert(f.drift_dz([2 5], 3), [2 0 0; 5 0 0]); assert(f.drift(1, 1), [1 0 1]);
        f = two(); assert(f.two(), 2); assert(f.twice(4), 8);
        assert(z(2), 6);
        disp('done')
    """
    assert octave(script, tmp_path, tool).strip() == "done"


@pytest.mark.parametrize(("stem", "better"), [("my-drift", "my_drift.m"), ("exp", "exp_.m")])
def test_a_name_that_matlab_cannot_call_is_refused(stem, better, tmp_path):
    with pytest.raises(ss.InputError, match=f"name the file {better}"):
        ss.export(x, tmp_path / f"{stem}.m")
    assert not list(tmp_path.iterdir())
