"""Every language against mpmath, from very shallow water to infinite depth."""

import ctypes
import functools

import numpy as np
import pytest
import sympy as sp
from code_runners import C_FLAGS, LANGUAGES, execute, reference, run_code

import stokes_sym as ss
from stokes_sym.output.code.c import FAST_FLAGS
from stokes_sym.output.derivatives import with_derivatives
from stokes_sym.output.inputs import as_formulas

DEPTHS = (0.05, 0.2, 1, 3, 20, 400, 1e4, np.inf)  # as kh
PHASES = (0.3, 2.9, 5.1)
QUANTITIES = ("velocity", "potential", "elevation", "pressure", "frequency", "stokes_drift")


def wave_points():
    """Steep waves, so that the highest order counts, at levels from the crest to the bed."""
    k = 0.37
    for kh in DEPTHS:
        h, a = kh / k, 0.3 * min(1, kh**3) / k
        for z in (a, -0.3 * min(h, 10), -0.9999 * min(h, 500), -min(h, 500)):
            for x in PHASES:
                yield {
                    "a": a,
                    "k": k,
                    "h": h,
                    "z": z,
                    "x": x,
                    "t": 0.2,
                    "omega": 1.1,
                    "g": 9.81,
                    "rho": 1025,
                }


POINTS = list(wave_points())


def exact_values(formula, points):
    finite = [{name: min(value, 1e40) for name, value in point.items()} for point in points]
    return reference(formula, finite, digits=80)


def assert_close_at_each_level(values, exact, name, floor=1e-300):
    errors, sizes = (
        np.abs(a).reshape(-1, len(PHASES), a.shape[1]) for a in (values - exact, exact)
    )
    assert np.all(errors.max(axis=1) <= 1e-12 * sizes.max(axis=1) + floor), name


@functools.cache
def stokes_results(current):
    wave = ss.stokes_wave(depth="h", **({"current": current} if current else {}))
    results = {name: ss.derive(wave, name, order=8) for name in QUANTITIES}
    results["classical"] = ss.derive(wave, "stokes_drift", order=8, mean="classical")
    results["lagrangian_mean"] = ss.derive(wave, "lagrangian_mean", order=8)
    results["eighth_order"] = results["stokes_drift"][8]
    formulas = as_formulas(results)
    formulas += with_derivatives([results["stokes_drift"]], "z")[1:]
    return formulas, {formula.name: exact_values(formula, POINTS) for formula in formulas}


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("current", [None, "zero-transport"])
def test_stokes_wave_to_order_8(current, language, tmp_path, tool):
    formulas, exact = stokes_results(current)
    # 1e40 stands for inf in the reference, which leaves a trace of a closed tank's terms in 1/h.
    floor = 1e-35 if current else 1e-300
    for name, values in run_code(language, formulas, POINTS, tmp_path, tool).items():
        assert_close_at_each_level(values, exact[name], name, floor)


@pytest.mark.slow
def test_kernel_of_the_stokes_wave_to_order_8():
    formulas, exact = stokes_results(None)
    function = ss.kernel(formulas)
    results = function(**{name: [point[name] for point in POINTS] for name in function.arguments})
    for name, values in results.items():
        assert_close_at_each_level(np.atleast_2d(values).T, exact[name], name)


def test_c_that_takes_several_points_at_once(tmp_path, tool):
    velocity = ss.derive(ss.stokes_wave(depth="h"), "velocity", order=3)
    ss.export(velocity, tmp_path / "velocity.c")
    (tmp_path / "loop.c").write_text(
        '#include "velocity.c"\n__attribute__((flatten))\n'
        "void everywhere(long count, const double *h, const double *z, double *out) {\n"
        "for (long n = 0; n < count; n++)\n"
        "velocity(1e-3, h[n], 1, 1, 0, 0.3, z[n], out + 3 * n); }\n"
    )
    flags = [*FAST_FLAGS.split(), *C_FLAGS, "-shared", "-fPIC", "-fno-semantic-interposition"]
    execute([tool("gcc"), *flags, "loop.c", "-o", "loop.so", "-lm"], tmp_path)
    h = np.repeat([*DEPTHS, np.nan], 8)
    z, out = -np.minimum(h, 500) * np.tile(np.linspace(0, 1, 8), 9), np.empty((72, 3))
    everywhere = ctypes.CDLL(str(tmp_path / "loop.so")).everywhere
    everywhere(ctypes.c_long(72), h.ctypes, z.ctypes, out.ctypes)
    expected = ss.kernel(velocity)(a=1e-3, h=h, k=1, omega=1, t=0, x=0.3, z=z)
    np.testing.assert_allclose(out.T[::2], expected[::2], rtol=1e-12)


def test_infinite_depth_gives_the_deep_water_series():
    values = {"a": 2.0, "k": 0.1, "omega": 1.0, "z": np.linspace(-80, 1, 9)}
    finite = ss.kernel(ss.derive(ss.stokes_wave(depth="h"), "stokes_drift", order=8))
    deep = ss.kernel(ss.derive(ss.stokes_wave(), "stokes_drift", order=8))
    np.testing.assert_allclose(finite(h=np.inf, **values), deep(**values), rtol=1e-13)


@pytest.mark.parametrize("depth", ["1/10", "4000"])
def test_a_depth_given_as_a_number(depth):
    velocity = ss.derive(ss.stokes_wave(depth=depth), "velocity", order=5)
    points = [
        {"a": 1e-5, "k": k, "omega": 1.0, "x": x, "t": 0.0, "z": z}
        for k in (0.5, 4.0)
        for z in (0.0, -0.09999)
        for x in PHASES
    ]
    function = ss.kernel(velocity)
    values = function(**{name: [point[name] for point in points] for name in function.arguments})
    assert_close_at_each_level(values.T, reference(velocity, points), depth)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_short_wave_in_a_deep_ocean(language, tmp_path, tool):
    drift = ss.derive(ss.stokes_wave(depth="h"), "stokes_drift", order=2)
    omega = 2 * np.pi
    points = [
        {"a": 0.01, "omega": omega, "k": omega**2 / 9.81, "h": 4000, "z": z} for z in (0, -0.1)
    ]
    values = run_code(language, drift, points, tmp_path, tool)["stokes_drift"]
    np.testing.assert_allclose(values[:, 0], [0.00252854, 0.00113064], rtol=5e-6)


h, k, k1, k2, l, s, z, d, zeta = sp.symbols("h k k1 k2 l s z d zeta", real=True)
cosh, sinh, tanh, exp = sp.cosh, sp.sinh, sp.tanh, sp.exp
K = sp.sqrt(k**2 + l**2)
BOTH = sinh(k1 * h) * sinh(k2 * h)
# Each is finite at h = inf, and its symbols carry no sign.
USERS_FORMS = {
    "profile": cosh(k * (z + h)) / cosh(k * h),
    "expanded": sinh(3 * k * z + 3 * k * h) / sinh(k * h) ** 3,
    "other_names": cosh(k * (zeta + d)) / sinh(k * d),
    "exponentials": (exp(k * (z + h)) + exp(-k * (z + h))) / (exp(k * h) - exp(-k * h)),
    "decaying": (exp(k * z) + exp(-k * (z + 2 * h))) / (1 - exp(-2 * k * h)),
    "group_velocity": (1 + 2 * k * h / sinh(2 * k * h)) / 2,
    "slope": tanh(k * h) + k * h * (1 - tanh(k * h) ** 2),
    "sech_squared": 1 - tanh(k * h) ** 2,
    "coth_less_one": sp.coth(k * h) ** 2 - 1,
    "cosh_less_one": (cosh(2 * k * (z + h)) - 1) / sinh(k * h) ** 2,
    "mixed_parity": (cosh(2 * k * (z + h)) - 4 * cosh(k * (z + h)) + 3) / cosh(k * h) ** 2,
    "fenton": (2 + 7 / cosh(2 * k * h) ** 2) / (1 - 1 / cosh(2 * k * h)) ** 2,
    "lopsided": (3 + exp(2 * k * h)) / (1 + 5 * exp(2 * k * h)),
    "root": sp.sqrt(sinh(2 * k * h) / k) / cosh(k * h),
    "sum_wave": cosh((k1 + k2) * (z + h)) / BOTH,
    "difference_wave": cosh(k1 * z + k1 * h - k2 * z - k2 * h) / BOTH,
    "oblique": cosh(K * (z + h)) / (K * sinh(K * h) - 7 * cosh(K * h)),
    "two_profiles": cosh(k1 * (z + h)) * sinh(k2 * (z + h)) / BOTH,
    "rival_growths": cosh(k1 * (z + h)) / (cosh(k1 * h) + cosh(k2 * h)),
    "squared_sum": (l + cosh(k * (z + h)) / cosh(k * h)) ** 2,
    "exponential_less_one": l * (exp(k * z / 1000) - 1),
    "from_the_surface": sinh(k * z) / sinh(k * h),
}


def users_points():
    for sign in (1, -1):
        for depth in (1e-4, 0.05, 1.3, 30, 800, 1e4, np.inf):
            for level in (-1e-3 * min(depth, 1), -0.4 * min(depth, 9), -0.9999 * min(depth, 90)):
                waves = {"k": sign * 1.1, "k1": sign * 0.9, "k2": 0.7, "l": 0.3}
                yield dict(h=depth, d=depth, z=level, zeta=level, **waves)


@functools.cache
def users_values():
    points = list(users_points())
    finite = [{name: min(value, 1e6) for name, value in point.items()} for point in points]
    return points, {f.name: reference(f, finite, 700) for f in as_formulas(USERS_FORMS)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_forms_that_users_write(language, tmp_path, tool):
    points, exact = users_values()
    for name, values in run_code(language, USERS_FORMS, points, tmp_path, tool).items():
        # exp(-k*(z + 2*h)) is unbounded for k < 0, in the reference too.
        keep = [point["k"] > 0 or name != "decaying" for point in points]
        np.testing.assert_allclose(
            values[keep], exact[name][keep], rtol=1e-12, atol=1e-290, equal_nan=False, err_msg=name
        )


@pytest.mark.parametrize("kh", [0.05, 2, 1e4])
def test_surface_following_coordinate(kh):
    form = cosh(2 * k * h * (1 + s)) / sinh(k * h) ** 2 + sinh(k * h * s + k * h) / cosh(k * h)
    levels = np.array([0, -1e-4, -0.01, -0.999, -1])
    exact = reference(as_formulas(form)[0], [{"k": 1.0, "h": kh, "s": level} for level in levels])
    np.testing.assert_allclose(ss.kernel(form)(k=1, h=kh, s=levels), exact[:, 0], rtol=1e-13)


def test_a_profile_is_right_on_both_sides_of_its_centre():
    function = ss.kernel(cosh(k * (z + h)) / cosh(k * h))
    np.testing.assert_allclose(function(k=1, h=1000, z=[-1, -1999]), np.exp(-1), rtol=1e-14)
    assert ss.kernel(cosh(k * (z + h)))(k=1, h=1000, z=-1000) == 1
    from_the_bed = ss.kernel(cosh(k * z) / sinh(k * h))
    assert from_the_bed(k=1.1, h=1e4, z=1e4 - 1) == pytest.approx(np.exp(-1.1), rel=1e-14)


def test_floats_that_sympy_has_already_worked_out():
    form = (cosh(k * (z + h)) / sinh(k * h)).subs({k: 0.5, h: 4000.0})
    assert ss.kernel(form)(z=-2) == pytest.approx(np.exp(-1), rel=1e-12)


def test_a_grouped_phase_keeps_its_digits():
    t, t0, x = sp.symbols("t t0 x")
    function = ss.kernel(sp.cos(k * x - l * (t - t0)))
    value = function(k=1, x=0.5, l=0.7, t=1.7e9 + 3, t0=1.7e9)
    assert value == pytest.approx(np.cos(0.5 - 2.1), abs=1e-15)
