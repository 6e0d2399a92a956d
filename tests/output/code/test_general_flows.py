"""What divergent, layered and complex flows bring, in every format."""

import json
import pickle

import numpy as np
import pytest
import sympy as sp
from code_runners import LANGUAGES, execute, reference, run_code

import stokes_sym as ss
from stokes_sym.output.derivatives import with_derivatives
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas

alpha, h, k, nu, r, x, y, z = sp.symbols("alpha h k nu r x y z", real=True)
R, K = sp.symbols("R K", complex=True)
n = sp.Symbol("n", integer=True)
F, W, phi = sp.Function("F", real=True), sp.Function("W", real=True), sp.Function("phi")
I, J = sp.I, sp.besselj
ETA = x * sp.sin(alpha) + z * sp.cos(alpha)
LAYERS = sp.Piecewise((z, z > 0), (sp.sqrt(-z), (z > -1) & (z <= 0)), (sp.log(-z), z <= -1))
EVERYWHERE = {
    "reflected": 1 - sp.Abs(R) ** 2 + sp.re(R) * sp.cos(x) - sp.im(R * K) + sp.arg(R),
    "pairs": R * sp.exp(I * x) + sp.conjugate(R) * sp.exp(-I * x) + R * sp.conjugate(R),
    "amplitude": [sp.sqrt(R) * sp.exp(I * K * x), sp.Abs(K), 0],
    "damped": sp.Abs(sp.cosh(K * (z + h)) / sp.sinh(K * h), evaluate=False) ** 2,
    "under_ice": sp.re(
        sp.sinh((k + I * alpha) * (z + h)) / sp.cosh((k + I * alpha) * h), evaluate=False
    ),
    "radiated": sp.hankel1(n, k * r) + 2 * sp.hankel2(0, k * r),
    "intensity": sp.hankel1(n, k * r) * sp.hankel2(n, k * r),
    "mode": sp.hermite(n + 2, y) * sp.exp(-(y**2) / 2) * (-1) ** n,
    "layers": LAYERS * sp.sign(z) * sp.exp(-k * sp.Abs(z)) + sp.Heaviside(z + 1),
    "arcsine": sp.Piecewise((sp.asin(y) * (1 + sp.asin(y)), sp.Abs(y) < 1), (sp.acosh(y), True)),
    "power": sp.exp(2 * n * sp.log(z)) / z**2 + sp.exp(n * sp.log(z) + k * z),
}
WITH_A_LIBRARY = {
    "complex_argument": [J(n, K * r), sp.besseli(1, K * r), sp.besselk(n, K * r)],
    "evanescent": sp.hankel1(n, 90 * K) + sp.bessely(0, K) * sp.hankel2(1, K) * 1e-15,
    "any_order": J(nu, k * r) + sp.besselk(nu + 1, r) + sp.hankel1(nu, r),
}
POINT = {"R": 0.3 + 0.4j, "K": 1.1 + 0.2j, "alpha": 0.1, "k": 0.9, "nu": 0.5, "r": 2.0, "x": 0.7}
POINTS = [
    POINT | {"h": 3, "n": 0, "y": 0.4, "z": -0.5},
    POINT | {"h": 900, "n": 3, "y": 2.0, "z": -2.0, "R": -2 + 0j},
    POINT | {"h": 0.1, "n": 7, "y": -0.9, "z": 0.5},
]


@pytest.mark.parametrize("language", LANGUAGES)
def test_values_in_each_language(language, tmp_path, tool):
    forms = EVERYWHERE if language in ("c", "fortran") else EVERYWHERE | WITH_A_LIBRARY
    values = run_code(language, forms, POINTS, tmp_path, tool)
    for formula in as_formulas(forms):
        exact = reference(formula, POINTS)
        np.testing.assert_allclose(values[formula.name], exact, rtol=1e-12, err_msg=formula.name)


@pytest.mark.parametrize("digits", [None, 20])
def test_values_of_a_kernel(digits):
    forms = EVERYWHERE | WITH_A_LIBRARY
    values = ss.kernel(forms, digits=digits)(**POINTS[1])
    for formula in as_formulas(forms):
        value, exact = np.array(values[formula.name], complex), reference(formula, POINTS[1:2])[0]
        np.testing.assert_allclose(value, exact, rtol=1e-12, err_msg=formula.name)
    for name in ("reflected", "pairs", "damped", "under_ice", "intensity"):
        assert type(values[name]).__name__ in ("float64", "mpf")


@pytest.mark.parametrize("language", ["c", "fortran"])
@pytest.mark.parametrize("name", WITH_A_LIBRARY)
def test_what_a_language_lacks_is_refused(language, name):
    with pytest.raises(ss.InputError, match="only of whole order and real argument"):
        ss.export(WITH_A_LIBRARY[name], to=language)


def test_which_arguments_take_complex_values():
    plain = sp.Symbol("R")
    function = ss.kernel(sp.Abs(plain) ** 2 + sp.im(plain) + x)
    assert function(R=[0.3 + 0.4j, 2], x=0) == pytest.approx([0.65, 4])
    assert function(R=2, x=0) == 4
    with pytest.raises(ss.InputError, match="x must be a real number"):
        function(R=1, x=1j)
    with pytest.raises(ss.InputError, match="R must be a real number"):
        ss.kernel(Formula("derived", {2: 1 - plain**2}))(R=1j)
    with pytest.raises(ss.ResonanceError, match=r"R = 0\+1j"):
        ss.kernel(1 / (1 + R**2))(R=1j)
    assert "f_dx(double complex R, double x)" in ss.export(sp.re(R) * x, to="c", derivatives="x")
    with pytest.raises(ss.InputError, match="R is complex"):
        ss.export(sp.Abs(R), to="c", derivatives="R")


def test_a_complex_eigenfunction():
    function = ss.kernel((phi(z) * sp.conjugate(phi(z))).diff(z, 2))
    assert function.arguments == ("phi", "phi_z", "phi_zz", "z")
    value = function(phi=1 + 2j, phi_z=3j, phi_zz=2 - 1j, z=0)
    assert value == 18 and value.dtype == float


def test_a_function_of_a_combination_and_values_at_a_level():
    function = ss.kernel(F(ETA).diff(x) + F(ETA).diff(z, 2) + F(ETA))
    assert function(F=1, F_prime=2, F_prime2=3, alpha=0.5, x=0, z=0) == pytest.approx(
        1 + 2 * np.sin(0.5) + 3 * np.cos(0.5) ** 2
    )
    both = ss.kernel({"inside": W(z), "top": W(0) * W(z).diff(z).subs(z, 0)})
    assert both(W=2, W_2=5, W_prime=3, z=0) == {"inside": 5, "top": 6}


def test_degrees_and_orders():
    assert ss.kernel(n * sp.hermite(n - 1, y))(n=[0, 3], y=2) == pytest.approx([0, 42])
    for form in (sp.hermite(n, y), J(n, y)):
        with pytest.raises(ss.InputError, match="n is an order or a degree"):
            ss.kernel(form)(n=0.5, y=1)


def test_layers_are_nan_where_they_say_nothing():
    gap = sp.Piecewise((1, z > 0), (2, z < -1))
    np.testing.assert_equal(ss.kernel(gap)(z=[1, -0.5, -2]), [1, np.nan, 2])
    np.testing.assert_equal(ss.kernel((z + sp.sign(z)).diff(z))(z=[-1, 0]), [1, np.nan])


def test_definitions_and_what_was_taken_as_positive():
    g, c, omega = sp.symbols("g c omega_0", positive=True)
    definitions = {"c": omega / k, "omega_0": sp.sqrt(g * k)}
    formula = Formula("u", {2: c * z}, definitions=definitions, positive=(k - nu,))
    function = pickle.loads(pickle.dumps(ss.kernel(with_derivatives([formula], "g"))))
    assert function.arguments == ("g", "k", "z")
    assert function(g=16, k=4, z=3, nu=1) == {"u": 6, "u_dg": 3 / 16}
    with pytest.raises(ss.InputError, match="k - nu was taken as positive"):
        function(g=16, k=4, z=3, nu=[1, 4])
    for part in ("c = omega_0/k", "omega_0 = sqrt(g*k)", "k - nu > 0"):
        assert part in ss.export(formula).replace("sqrt(g)*sqrt(k)", "sqrt(g*k)")
    assert r"k - \nu > 0." in ss.export(formula, to="latex")
    content = json.loads(ss.export(formula, to="json"))
    assert content["definitions"]["c"] == "omega_0/k" and "g" in content["symbols"]
    assert "double u(double g, double k, double z)" in ss.export(formula, to="c")


def test_a_solved_frequency_is_shown_once_and_in_one_form():
    second = (sp.tanh(k * h) ** 2 - 3) / (nu * sp.tanh(k * h) ** 2 - k) / sp.Symbol("omega_0")
    text = ss.export(Formula("omega", {0: k**2, 2: second}, definitions={"omega_0": k**2}))
    assert text.count("omega_0 = ") == 1 and "sech" not in text


def test_a_notebook_says_which_mean_it_shows():
    drift = ss.derive(ss.stokes_wave(), "stokes_drift", order=2, mean="classical")
    assert "classical" in drift._repr_latex_()


SHOWN = [
    (1 - sp.Abs(R) ** 2, "1 - |R|**2", r"\left|{R}\right|^{2}"),
    (sp.re(R) ** 2 * sp.im(K), "Im(K)*Re(R)**2", r"\operatorname{Re}(R)^{2}"),
    (sp.conjugate(R) ** 2, "conj(R)**2", r"\overline{R}"),
    (F(ETA).diff(x, 2) ** 2, "F''(z*cos(alpha) + x*sin(alpha))**2", r"F''(z"),
    (W(z).diff(z).subs(z, -h), "W'(-h)", "W'(-h)"),
    (sp.hankel1(n, k * r) ** 2, "hankel1(n, k*r)**2", "H^{(1)}_{n}(k r)^{2}"),
    (sp.hermite(n - 1, y), "hermite(n - 1, y)", "H_{n - 1}(y)"),
    (sp.sign(z) * LAYERS, "sign(z)", r"\operatorname{sgn}(z)"),
    (0.25 * sp.exp(0.2 * z) / sp.sinh(1.5 * h) ** 2, "0.25*exp(0.2*z)", "e^{0.2 z}"),
]


@pytest.mark.parametrize(("form", "text", "latex"), SHOWN)
def test_text_latex_and_json(form, text, latex):
    assert text in ss.export(form)
    assert latex in ss.export(form, to="latex")
    written = json.loads(ss.export(form, to="json"))["quantities"]["f"]["0"]
    names = {symbol.name: symbol for symbol in form.atoms(sp.Symbol)} | {"F": F, "W": W}
    assert sp.sympify(written, names) == form


@pytest.mark.slow
def test_the_latex_compiles(tmp_path, tool):
    forms = {f"f{i}": form for i, (form, _, _) in enumerate(SHOWN)} | EVERYWHERE | WITH_A_LIBRARY
    ss.export(forms, tmp_path / "all.tex", document=True)
    assert "Overfull" not in execute([tool("pdflatex"), "-halt-on-error", "all.tex"], tmp_path)
