import inspect
import pickle
import tracemalloc
import warnings
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
import xarray as xr

import stokes_sym as ss
from stokes_sym.output.derivatives import with_derivatives
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas

a, g, h, k, x, z, omega, sigma = sp.symbols("a g h k x z omega sigma", real=True)
PROFILE = sp.cosh(k * (z + h)) / sp.sinh(k * h)
VECTOR = [a * sp.exp(k * z) * sp.cos(k * x), 0, a]


@pytest.fixture(scope="module")
def drift():
    return ss.derive(ss.stokes_wave(depth="h"), "stokes_drift", order=4)


def test_arguments_are_sorted_names():
    function = ss.kernel(VECTOR)
    assert function.arguments == ("a", "k", "x", "z")
    assert str(inspect.signature(function)) == "(*, a, k, x, z)"


@pytest.mark.parametrize(
    "shapes",
    [
        [(), (), (), ()],
        [(), (), (30000,), (30000,)],
        [(), (), (300, 1), (200,)],
        [(3, 1, 1), (), (2, 1), (9000,)],
        [(20000,), (20000,), (), (2, 1)],
        [(150, 1), (1, 150), (150, 150), ()],
        [(1,), (), (0,), ()],
    ],
)
def test_broadcasting_across_blocks(shapes):
    generator = np.random.default_rng(0)
    a, k, x, z = (generator.uniform(-1, 1, shape) for shape in shapes)
    result = ss.kernel(VECTOR)(a=a, k=k, x=x, z=z)
    expected = np.stack(np.broadcast_arrays(a * np.exp(k * z) * np.cos(k * x), 0, a))
    assert result.shape == expected.shape
    np.testing.assert_allclose(result, expected, rtol=1e-14)


def test_single_precision_input_is_worked_in_double():
    assert ss.kernel(x / 3)(x=np.ones(2, np.float32)).tolist() == [1 / 3] * 2


def test_memory_does_not_grow_with_the_points(drift):
    function, size = ss.kernel(drift), 2_000_000
    values = {
        "a": 1,
        "omega": 1,
        "k": np.full(size, 0.1),
        "h": np.full(size, 9),
        "z": np.zeros(size, "f4"),
    }
    tracemalloc.start()
    result = function(**values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - result.nbytes < 8e6


@pytest.mark.parametrize("digits", [None, 20])
def test_nan_and_masked_input_give_nan_without_a_warning(digits):
    function = ss.kernel([PROFILE, 0, 1], digits=digits)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = function(
            k=1, h=[1, np.nan, 1, 1], z=np.ma.array([0, 0, np.nan, 0], mask=[0, 0, 0, 1])
        )
    assert np.isnan(result.astype(float)).tolist() == [[False, True, True, True]] * 3


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k": 1}, "missing a value for h, z"),
        ({"k": 1, "h": 1, "z": 0, "Z": 0}, "unknown argument 'Z'. Did you mean 'z'"),
        ({"k": 1, "h": 1, "z": "0"}, "z must be a real number"),
        ({"k": 1, "h": 1, "z": None}, "z must be a real number"),
        ({"k": 1, "h": 1, "z": 1j}, "z must be a real number"),
        ({"k": 1, "h": 1, "z": x}, "z must be a real number"),
        ({"k": 1, "h": 1, "z": [[1], [1, 2]]}, "z must be a real number"),
        ({"k": 1, "h": 1, "z": np.array(["2020-01-01"], "M8[ns]")}, "z holds dates"),
        ({"k": [1, 2], "h": 1, "z": [1, 2, 3]}, r"do not broadcast together: k \(2,\), z \(3,\)"),
    ],
)
def test_bad_arguments(given, message, digits):
    with pytest.raises(ss.InputError, match=message):
        ss.kernel(PROFILE, digits=digits)(**given)


def test_arguments_must_be_named():
    with pytest.raises(ss.InputError, match=r"by name, as in f\(h=\.\.\., k=\.\.\., z=\.\.\.\)"):
        ss.kernel(PROFILE)(1, 2, 3)


@pytest.mark.parametrize("depth", [0, -1, [5, -1]])
def test_a_depth_that_is_not_positive_suggests_inf(drift, depth):
    with pytest.raises(ss.InputError, match="use inf for deep water"):
        ss.kernel(drift)(a=1, k=1, omega=1, z=0, h=depth)


@pytest.mark.parametrize("height", [-0.5, -2.0, -900.0])
def test_a_coordinate_may_be_negative_however_it_was_declared(height):
    k, z, h = sp.symbols("k z h", positive=True)
    for f in (sp.sinh(k * (z + h)) / sp.cosh(k * h), sp.tanh(k * z), sp.sinh(z) / sp.cosh(z - 1)):
        expected = float(f.subs({k: sp.S.Half, h: 1, z: height}))
        values = {name: {"k": 0.5, "h": 1, "z": height}[name] for name in ss.kernel(f).arguments}
        assert ss.kernel(f)(**values) == pytest.approx(expected, rel=1e-12)


def test_a_negative_value_for_a_positive_symbol():
    function = ss.kernel(sp.sqrt(sp.Symbol("k", positive=True) ** 2))
    assert function(k=0) == 0
    with pytest.raises(ss.InputError, match="k was taken as positive"):
        function(k=[1, -1])


def test_names_that_python_keeps():
    function = ss.kernel(sp.Symbol("lambda") - sp.Symbol("self"))
    assert function.arguments == ("lambda", "self")
    assert function(lambda_=3, self=1) == function(**{"lambda": 3, "self": 1}) == 2
    with pytest.raises(ss.InputError, match="given twice"):
        function(**{"lambda": 3, "lambda_": 3, "self": 1})


@pytest.mark.parametrize(
    ("result", "message"),
    [
        ("x + 1", "text is not read"),
        ([x, "1", 0], "text is not read"),
        ([x, x], "three components, not 2"),
        (sp.Eq(x, 1), "not Equality"),
        (None, "not NoneType"),
        ({}, "nothing to export"),
        ({1: x}, "name must be text"),
        (x / 0, "division by zero"),
        ([Formula("f", {0: x})] * 2, "two results are called 'f'"),
    ],
)
def test_what_is_not_a_formula(result, message):
    with pytest.raises(ss.InputError, match=message):
        ss.kernel(result)


@pytest.mark.parametrize("digits", [None, 30])
def test_derived_kernels_pickle(drift, digits):
    function = ss.kernel(with_derivatives([drift], "xz"), digits=digits)
    values = {"a": 1, "k": 0.1, "omega": 1, "h": 10, "z": -1}
    before, after = function(**values), pickle.loads(pickle.dumps(function))(**values)
    assert {n: list(v) for n, v in before.items()} == {n: list(v) for n, v in after.items()}


def test_xarray_in_gives_xarray_out(drift):
    levels = xr.DataArray([0.0, -1.0], dims="z", coords={"z": ("z", [0, -1], {"units": "m"})})
    sizes = xr.DataArray([1.0, 2.0, 3.0], dims="time", attrs={"units": "m"})
    function = ss.kernel(drift)
    result = function(a=sizes, k=0.1, omega=1, h=10, z=levels)
    assert (result.name, result.dims) == ("stokes_drift", ("component", "time", "z"))
    assert result.z.attrs == {"units": "m"}
    assert "units" not in result.attrs
    plain = function(a=sizes.values[:, None], k=0.1, omega=1, h=10, z=levels.values)
    np.testing.assert_array_equal(result.sel(component="x"), plain[0])
    assert ss.kernel(2 * z)(z=levels).dims == ("z",)


def test_dask_stays_lazy():
    computed = []

    def noted(block):
        computed.append(block.size)
        return block

    levels = xr.DataArray(np.linspace(-1, 0, 6), dims="z").chunk(2)
    levels = levels.copy(data=levels.data.map_blocks(noted, meta=np.array(())))
    u, _, w = ss.kernel(VECTOR)(a=2, k=1, x=0, z=levels)
    assert u.chunks == ((2, 2, 2),)
    assert not computed
    np.testing.assert_allclose(u, 2 * np.exp(np.linspace(-1, 0, 6)))
    assert w.values.tolist() == [2] * 6


def test_ambiguous_xarray_input_is_refused():
    function = ss.kernel(a * z)
    levels = xr.DataArray([0.0, 1.0], dims="z", coords={"z": [0, 1]})
    with pytest.raises(ss.InputError, match="make it a DataArray"):
        function(a=[1, 2], z=levels)
    with pytest.raises(ss.InputError, match="different grids"):
        function(a=levels.assign_coords(z=[5, 6]), z=levels)


def test_fifty_digits(drift):
    values = {"a": Fraction(1, 3), "k": 2 * sp.pi / 100, "omega": 0.1, "h": 10, "z": mp.mpf(-2)}
    result = ss.kernel(drift, digits=50)(**values)
    exact = dict(values, a=sp.Rational(1, 3), omega=sp.Rational(1, 10), z=-2)
    expected = drift.total[0].subs({drift.symbols[n]: v for n, v in exact.items()}).evalf(70)
    assert result.shape == (3,)
    assert mp.mp.dps == 15
    with mp.workdps(70):
        assert abs(result[0] / mp.mpf(expected) - 1) < 1e-50
    assert result[1] == 0


def test_digits_at_infinite_depth_and_on_arrays():
    result = ss.kernel(PROFILE, digits=40)(k=[[1], [2]], h=np.inf, z=[0, Fraction(-1, 3), -sp.pi])
    assert result.shape == (2, 3)
    with mp.workdps(60):
        expected = [mp.exp(k * z) for k in (1, 2) for z in (0, -mp.mpf(1) / 3, -mp.pi)]
        assert max(abs(r / e - 1) for r, e in zip(result.flat, expected, strict=True)) < 1e-40


def test_digits_survive_cancellation():
    value = ss.kernel(sp.cos(x) - 1, digits=30)(x=Fraction(1, 10**60))
    assert mp.nstr(value, 30) == "-5.0e-121"
    assert ss.kernel(sp.sin(x), digits=30)(x=sp.pi) == 0
    assert ss.kernel(10**400 * x, digits=17)(x=1) > mp.mpf("9.9e399")
    with pytest.raises(ss.ConvergenceError, match="pole"):
        ss.kernel(sp.tan(x), digits=30)(x=sp.pi / 2)


@pytest.mark.parametrize("digits", [0, 2.5, True, "50", 10**6])
def test_bad_digits(digits):
    with pytest.raises(ss.InputError, match="number of digits"):
        ss.kernel(x, digits=digits)


def test_a_denominator_that_vanishes_to_rounding():
    function = ss.kernel(sp.exp(z) / (3 * omega - sigma))
    assert 3 * 0.1 != 0.3
    with pytest.raises(ss.ResonanceError, match=r"3\*omega - sigma is zero at omega = 0.1, sigma"):
        function(omega=[1, 0.1], sigma=0.3, z=0)
    assert function(omega=0.1, sigma=0.3 - 1e-9, z=0) == pytest.approx(1e9, rel=1e-6)


def test_resonance_with_a_free_wave_at_any_depth():
    function = ss.kernel(sp.cosh(k * h) / (omega**2 * sp.cosh(k * h) - g * k * sp.sinh(k * h)))
    for depth in (0.1, 2000, np.inf):
        free = np.sqrt(9.81 * np.tanh(depth))
        assert function(omega=2 * free, g=9.81, k=1, h=depth) == pytest.approx(1 / (3 * free**2))
        with pytest.raises(ss.ResonanceError):
            function(omega=free, g=9.81, k=1, h=depth)
    with pytest.raises(ss.ResonanceError, match="k is zero"):
        ss.kernel(PROFILE)(k=0, h=1, z=0)


@pytest.mark.parametrize("digits", [None, 20])
def test_a_condition_on_symbols_that_are_not_arguments(digits):
    function = ss.kernel(Formula("f", {2: a**2}, conditions=(omega - sigma,)), digits=digits)
    assert function.arguments == ("a",)
    assert function(a=2) == function(a=2, omega=1) == function(a=2, omega=1, sigma=2) == 4
    with pytest.raises(ss.ResonanceError, match="omega - sigma"):
        function(a=2, omega=0.1, sigma=Fraction(1, 10))


def test_exact_values_are_resonant_only_if_they_agree():
    function = ss.kernel(1 / (omega**2 - 2), digits=20)
    with pytest.raises(ss.ResonanceError):
        function(omega=sp.sqrt(2))
    assert 1e15 < function(omega=2**0.5) < 1e17


def test_zeros_that_are_no_resonance():
    assert ss.kernel(1 / x)(x=0) == np.inf
    assert ss.kernel(Formula("f", {0: 1 / sp.Symbol("r")}, axes=("r", "phi", "z")))(r=0) == np.inf
    assert ss.kernel(sp.Piecewise((1, sp.Eq(k, 0)), (sp.sin(k) / k, True)))(k=0) == 1


def test_derivatives_agree_with_sympy():
    velocity = ss.derive(ss.stokes_wave(depth="h"), "velocity", order=3)
    values = {"a": 1, "k": 0.2, "omega": 1, "h": 7, "x": 1, "z": -2, "t": 3}
    at = {velocity.symbols[name]: value for name, value in values.items()}
    results = ss.kernel(with_derivatives([velocity], "x,z,t,k"))(**values)
    for name in "xztk":
        expected = velocity.total.diff(velocity.symbols[name]).xreplace(at)
        np.testing.assert_allclose(
            results[f"velocity_d{name}"], [*map(float, expected)], rtol=1e-12
        )
    assert results["velocity_dx"][0] == pytest.approx(-results["velocity_dz"][2], rel=1e-14)


def test_naming_the_variables_of_derivatives():
    formulas = as_formulas(sp.Abs(sp.Symbol("x")) * omega)
    for variables in ("xz", "x, z", ["x", "z", "x"], (x, z)):
        assert [f.name for f in with_derivatives(formulas, variables)] == ["f", "f_dx", "f_dz"]
    assert ss.kernel(with_derivatives(formulas, "omega,x"))(x=-2, omega=3) == {
        "f": 6,
        "f_domega": 2,
        "f_dx": -3,
    }
    with pytest.raises(ss.InputError, match="Did you mean 'omega'"):
        with_derivatives(formulas, "omga")
    with pytest.raises(ss.InputError, match="both a result and a derivative"):
        with_derivatives(as_formulas({"f": x, "f_dx": x}), "x")
