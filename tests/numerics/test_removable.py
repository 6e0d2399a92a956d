"""A removable singularity gives its limit, and nothing else is taken for one."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
import sympy as sp
from code_runners import LANGUAGES, run_code

import stokes_sym as ss
from stokes_sym.output.formula import Formula

a, h, k, n, q, r, x, y, z = sp.symbols("a h k n q r x y z", real=True)
m = sp.Symbol("m", integer=True, positive=True)
J, RADIUS = sp.besselj, sp.sqrt(x**2 + y**2)
AT_ZERO = {
    "sinc": (sp.sin(k * x) / x, 3),
    "inverse": (x / sp.sinh(k * x), sp.Rational(1, 3)),
    "second_order": ((1 - sp.cos(k * x)) / x**2, 4.5),
    "two_poles": (sp.coth(x) / x - 1 / x**2, sp.Rational(1, 3)),
    "on_the_axis": (J(1, k * r) ** 2 / r**2, 2.25),
    "bessel_poles": (J(1, k * r) / r**3 - k * J(0, k * r) / (2 * r**2), 27 / 16),
    "any_mode": (J(m, k * r) / r, 1.5),
}
ORIGIN = {"k": 3, "m": 1, "r": 0, "x": 0}


@pytest.mark.parametrize("language", LANGUAGES)
def test_exported_code_holds_the_limit_where_a_coordinate_is_zero(language, tmp_path, tool):
    forms = {name: form for name, (form, _) in AT_ZERO.items()}
    values = run_code(language, forms, [ORIGIN], tmp_path, tool)
    for name, (_, limit) in AT_ZERO.items():
        assert values[name].item() == pytest.approx(float(limit), rel=1e-14), name


AWAY = sp.sqrt((x - a) ** 2 + (y + 1) ** 2)
OFF_ZERO = {
    "shifted": (sp.sin(k * (z - a)) / (z - a), 3),
    "travelling": ((1 - sp.cos(q * z - k * h)) / (q * z - k * h) ** 2, 0.5),
    "corner": (sp.sin(k * x) * sp.sin(y) / (x * y), 3),
    "axis": (J(1, k * RADIUS) / RADIUS, 1.5),
    "azimuth": (J(2, k * RADIUS) * sp.cos(2 * sp.atan2(y, x) - a) / RADIUS + a, 2),
    "gradient": (sp.diff(x * J(1, k * RADIUS) / RADIUS, x), 1.5),
    "laplacian": (sum(sp.diff(J(0, k * RADIUS), s, 2) for s in (x, y)), -9),
    "other_axis": ((sp.sin(k * AWAY) / AWAY).subs({x: z, y: y - 1}), 3),
    "by_azimuth": (x * sp.sin(k * RADIUS) / RADIUS**2, np.nan),
    "along_rays_only": (x**2 * RADIUS / (x**2 + y**2) / (1 + x * y / RADIUS**3), np.nan),
    "pole": (sp.sin(z - a) / (z - a) ** 2, np.nan),
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_exported_code_holds_the_limit_on_a_plane_and_on_an_axis(language, tmp_path, tool):
    forms = {name: form for name, (form, _) in OFF_ZERO.items()}
    point = {"a": 2, "h": 4, "k": 3, "q": 6, "x": 0, "y": 0, "z": 2}
    beside = point | {"x": 0.25, "y": 0.5, "z": 1}
    values = run_code(language, forms, [point, beside], tmp_path, tool)
    for name, (form, limit) in OFF_ZERO.items():
        plain = float(form.subs({s: beside[s.name] for s in form.free_symbols}))
        assert values[name].ravel() == pytest.approx([limit, plain], rel=1e-12, nan_ok=True), name


@pytest.mark.parametrize("digits", [None, 20])
def test_a_complex_wavenumber_in_deep_water(digits):
    K = sp.Symbol("K", complex=True)
    for form, wavenumber, limit in [
        (sp.cosh(K * (z + h)) / sp.cosh(K * h), 1 + 0.5j, np.exp(-1 - 0.5j)),
        (sp.cosh(K * (z + h)) / sp.sinh(K * h), -1 + 0.5j, -np.exp(-1 + 0.5j)),
        (sp.Abs(sp.sinh(K * (z + h)) / sp.sinh(K * h)) ** 2, 1 + 0.5j, np.exp(-2)),
    ]:
        values = ss.kernel(form, digits=digits)(K=wavenumber, z=-1, h=[np.inf, 50])
        assert values.astype(complex) == pytest.approx([limit, limit], rel=1e-13)
    assert np.isnan(ss.kernel(sp.cos(q * h))(q=0.5, h=np.inf))


def test_exported_code_drops_a_phase_of_infinite_depth_whose_term_decays(tmp_path, tool):
    form = (sp.cosh(k * (z + h)) + sp.cos(q * (z + h))) / (sp.cosh(k * h) - sp.cos(q * h))
    values = run_code("c", {"f": form}, [{"h": np.inf, "k": 1, "q": 0.5, "z": -1}], tmp_path, tool)
    assert values["f"].item() == pytest.approx(np.exp(-1), rel=1e-14)


ELSEWHERE = [
    (sp.sin(k * x) / x, {"k": 3, "x": 0}, 3),
    (sp.sin(x - a) / (x - a), {"x": 0.3, "a": 0.3}, 1),
    (sp.sinh(k * z) / k, {"k": 0, "z": -2}, -2),
    (k * h / sp.sinh(k * h), {"k": 0, "h": 5}, 1),
    (J(1, k * RADIUS) / RADIUS, {"k": 3, "x": 0, "y": 0}, 1.5),
    ((m**2 - 1) * J(m, r) ** 2 / r**3 + J(m, r) / r, {"m": 1, "r": 0}, 0.5),
    (sp.sin(x) * sp.sin(y) / (x * y), {"x": 0, "y": 0}, 1),
    (x * sp.log(x), {"x": 0}, 0),
    ((x**n - 1) / n, {"x": 2, "n": 0}, np.log(2)),
    (n * sp.exp(2 * n * sp.log(z)) / z**2, {"n": 1, "z": 0}, 1),
    (n * sp.exp(2 * n * sp.log(z)) / z**2, {"n": 2, "z": 0}, 0),
    (n * sp.exp(2 * n * sp.log(z)) / z**2, {"n": 2, "z": -1}, 2),
]


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(("form", "point", "limit"), ELSEWHERE, ids=str)
def test_a_kernel_finds_the_limit_anywhere(form, point, limit, digits):
    value = ss.kernel(form, digits=digits)(**point)
    assert float(value) == pytest.approx(limit, rel=1e-15, abs=0)


def test_limits_on_a_grid_with_masks_and_poles():
    levels = np.ma.array([1.0, 2.0, 1.0], mask=[0, 0, 1])
    u, v, w = ss.kernel([sp.sin(k * (z - 1)) / (z - 1), 1 / (z - 1), k])(k=[[2], [3]], z=levels)
    np.testing.assert_allclose(u, [[2, np.sin(2), np.nan], [3, np.sin(3), np.nan]])
    np.testing.assert_equal([v[0], w[0]], [[np.inf, 1, np.nan], [2, 2, np.nan]])


def test_no_limit_is_made_up():
    assert np.isnan(ss.kernel(x / RADIUS)(x=0, y=0))
    assert np.isnan(ss.kernel(sp.sin(x) / sp.Abs(x))(x=0))
    assert np.isnan(ss.kernel(sp.Function("U")(z) / z)(U=0, z=0))
    assert np.isnan(ss.kernel(sp.sin(x) / x**2)(x=0))
    with pytest.raises(ss.ResonanceError):
        ss.kernel((a - h) / (k - q))(a=1, h=1, k=2, q=2)
    with pytest.raises(ss.ResonanceError):
        ss.kernel(1 / (k - q))(k=0.3, q=0.1 + 0.2)
    with pytest.raises(ss.ResonanceError):
        ss.kernel(Formula("f", {2: sp.sin(k) / k}, conditions=(k,)))(k=0)


@pytest.mark.parametrize("digits", [None, 20])
def test_masked_arrays_inside_lists(digits):
    row = np.ma.array([1.0, 1e20], mask=[0, 1])
    for given in ([row], ([row],), [1, np.ma.masked]):
        values = ss.kernel(2 * x, digits=digits)(x=given)
        np.testing.assert_equal(values.astype(float).ravel(), [2, np.nan])


def test_kernels_leave_the_global_precision_alone(monkeypatch):
    form, point = J(0, 2) * sp.sin(x - a) / (x - a), {"x": J(1, 3), "a": J(1, 3)}
    kind, changes = type(mpmath.mp), []
    for name in ("prec", "dps"):
        own = getattr(kind, name)

        def noted(context, value, own=own):
            changes.append(context is mpmath.mp)
            own.fset(context, value)

        monkeypatch.setattr(kind, name, property(own.fget, noted))
    value = ss.kernel(form, digits=30)(**point)
    ss.export(form, to="c")
    assert changes and not any(changes)
    assert type(value) is mpmath.mpf
    assert mpmath.nstr(value, 30) == "0.22389077914123566805182745465"


def test_kernels_of_different_digits_in_threads():
    functions = [ss.kernel(sp.exp(x) / 3 - sp.sqrt(x), digits=digits) for digits in (5, 60)] * 3
    points = np.linspace(1, 2, 60)
    alone = [function(x=points).tolist() for function in functions[:2]] * 3
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(lambda function: function(x=points).tolist(), functions))
    assert pickle.loads(pickle.dumps(together)) == alone


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("order", [n, m])
@pytest.mark.parametrize("argument", [x, q])
def test_a_power_that_is_a_symbol_may_divide_by_zero(argument, order, digits):
    f = ss.kernel(J(order, argument) / argument**order, digits=digits)
    values = f(**{argument.name: 0, order.name: [1, 2, 12]})
    assert list(map(float, values)) == pytest.approx(
        [1 / 2, 1 / 8, 1 / 2**12 / 479001600], 1e-13, 0
    )
