import functools
import json
import subprocess

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.waves.surface import interaction as signed

G, RHO = 9.81, 1025.0
OBLIQUE = {"a1": 0.5, "kx1": 0.11, "ky1": 0.02, "a2": 0.3, "kx2": 0.17, "ky2": -0.09}
COLLINEAR = {"a1": 0.6, "kx1": 0.1, "a2": 0.3, "kx2": 0.16, "phase2": 0.8}
STANDING = {"a1": 0.4, "kx1": 0.15, "a2": 0.4, "kx2": -0.15}
ONE_FREQUENCY = {"a1": 0.4, "kx1": 0.1, "a2": 0.3, "kx2": 0.06, "ky2": 0.08, "phase1": 1.0}


@functools.cache
def pair(depth="h", s_form=False):
    return ss.in_s_coordinates(pair(depth)) if s_form else ss.wave_pair(depth)


def options(values):
    return [part for name, value in values.items() for part in ("--set", f"{name}={value}")]


def with_frequencies(waves, depth):
    waves = {"ky1": 0, "ky2": 0, "phase1": 0, "phase2": 0, "g": G, "rho": RHO} | waves
    for j in (1, 2):
        k = np.hypot(waves[f"kx{j}"], waves[f"ky{j}"])
        waves[f"omega{j}"] = np.sqrt(G * k * np.tanh(k * depth))
    return waves


def call(function, **values):
    return function(**{name: values[name] for name in function.arguments})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("H", 0.020263714248481),
        ("C", 0.14369784598845),
        ("H_difference", -0.90876445926092),
        ("C_difference", -0.022474660819283),
    ],
)
def test_kernels(name, value):
    assert ss.evaluate(pair(12), name, **OBLIQUE) == pytest.approx(value, rel=1e-11)


# u, w and p were computed to 40 digits without the package.
@pytest.mark.parametrize(
    ("waves", "s_form", "u", "w", "p"),
    [
        (COLLINEAR, False, 0.469886393826174, -0.6069843709239251, 18682.01281706894),
        (COLLINEAR, True, 0.4758209981253296, -0.6046272496098108, 18752.35935817117),
        (STANDING, False, 0.3216432188203875, -0.6314244555266586, 10681.29655368019),
        (STANDING, True, 0.3190101516949922, -0.627929770464233, 10710.29043844672),
    ],
)
def test_reference_values(waves, s_form, u, w, p):
    at = {"x": 3, "z": -1.5, "t": 1.7} if waves is COLLINEAR else {"x": 2.5, "z": -0.7, "t": 0.9}
    values = functools.partial(ss.evaluate, pair("h", s_form), h=8, **waves, **at)
    assert values("velocity") == pytest.approx([u, 0, w], rel=1e-12)
    assert values("pressure") == pytest.approx(p, rel=1e-12)


@functools.cache
def surface_fields(depth):
    phi, eta = (ss.derive(pair(depth), name).total for name in ("potential", "elevation"))
    x, y, z, t = sp.symbols("x y z t", real=True)
    u, v, w = (phi.diff(c) for c in (x, y, z))
    residuals = [
        eta.diff(t) + u * eta.diff(x) + v * eta.diff(y) - w,
        phi.diff(t) + (u**2 + v**2 + w**2) / 2 + G * eta,
        ss.derive(pair(depth), "pressure").total / RHO,
    ]
    return ss.kernel(eta), ss.kernel(sp.Matrix(residuals))


@pytest.mark.parametrize("depth", [9, np.inf])
@pytest.mark.parametrize("waves", [OBLIQUE, COLLINEAR, STANDING, ONE_FREQUENCY])
def test_the_surface_conditions_hold_to_second_order(waves, depth):
    elevation, residuals = surface_fields("h" if depth < np.inf else "inf")
    x, y, t = np.random.default_rng(1).uniform(0, 60, (3, 50))

    def size(scale):
        at = with_frequencies(waves | {"a1": scale, "a2": 0.7 * scale}, depth)
        at |= {"x": x, "y": y, "t": t, "h": depth}
        return np.abs(call(residuals, **at, z=call(elevation, **at))).max(axis=1)

    assert np.log2(size(0.01) / size(0.005)) == pytest.approx([3, 3, 3], abs=0.03)


@pytest.mark.parametrize("s_form", [False, True])
@pytest.mark.parametrize("depth", [9, np.inf])
def test_the_signed_kernels_sum_to_the_same_fields(depth, s_form):
    deep, level = depth == np.inf, -2.0
    waves = with_frequencies(OBLIQUE | {"phase1": 0.4}, depth)
    components = [
        (
            waves[f"a{j}"] / 2 * np.exp(1j * sign * waves[f"phase{j}"]),
            *(sign * waves[f"{name}{j}"] for name in ("kx", "ky", "omega")),
        )
        for j in (1, 2)
        for sign in (1, -1)
    ]

    def value(expression, first, second):
        k, q = np.array(first[1:3]), np.array(second[1:3])
        known = {"g": G, "h": depth, "z": level, "dot": k @ q, "k12": np.hypot(*(k + q))}
        for j, (_, kx, ky, omega) in ((1, first), (2, second)):
            known |= {f"kx{j}": kx, f"ky{j}": ky, f"omega{j}": omega, f"k{j}": np.hypot(kx, ky)}
        if known["k12"] == 0:
            expression = expression.xreplace({signed.Hi: 0, signed.C: 0})
        expression = signed.explicit(expression, deep)
        return complex(expression.xreplace({s: known[s.name] for s in expression.free_symbols}))

    def field(name):
        one, two = (
            getattr(f(deep, s_form), name) for f in (signed.first_order, signed.second_order)
        )
        linear = sum(c[0] * value(one, c, c) for c in components)
        return linear + sum(c[0] * d[0] * value(two, c, d) for c in components for d in components)

    R = sum(
        2 * abs(c[0]) ** 2 * value(signed.interaction(deep).bernoulli, c, c)
        for c in components[::2]
    )
    height = {"s": level / (1 if deep else depth)} if s_form else {"z": level}
    values = functools.partial(ss.evaluate, pair(depth, s_form), **OBLIQUE, phase1=0.4, **height)
    assert values("velocity") == pytest.approx([field(name) for name in "uvw"], rel=1e-12)
    assert values("pressure") == pytest.approx(RHO * (field("p") + R - G * level), rel=1e-12)


def test_one_wave_alone_is_the_stokes_wave():
    at = {"x": 3.0, "z": -2.0, "t": 0.7, "h": 10}
    omega = np.sqrt(G * 0.1 * np.tanh(1))
    for name in ("velocity", "pressure", "stokes_drift", "displacement"):
        alone = ss.evaluate(pair(), name, a1=0.2, kx1=0.1, a2=0, kx2=0.3, **at)
        stokes = ss.evaluate(ss.stokes_wave("h"), name, a=0.2, k=0.1, omega=omega, **at)
        assert alone == pytest.approx(stokes, rel=1e-12)


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
def test_the_drifts_of_two_frequencies_add(mean):
    waves = with_frequencies(OBLIQUE, 12)
    expected = np.zeros(3)
    for j in (1, 2):
        a, kx, ky, omega = (waves[f"{name}{j}"] for name in ("a", "kx", "ky", "omega"))
        k = np.hypot(kx, ky)
        expected[:2] += (
            np.array([kx, ky]) * a**2 * omega * np.cosh(20 * k) / np.sinh(12 * k) ** 2 / 2
        )
    assert ss.evaluate(pair(12), mean=mean, z=-2, **OBLIQUE) == pytest.approx(expected, rel=1e-12)


def test_deep_collinear_kernels():
    values = functools.partial(ss.evaluate, pair("inf"), kx1=0.3, kx2=0.1)
    assert values("H") == pytest.approx(0, abs=1e-14)
    assert values("C") == pytest.approx(0.2)
    assert values("H_difference") == pytest.approx(np.sqrt(G * 0.3))
    assert values("C_difference") == pytest.approx(-0.1)


@pytest.mark.parametrize("depth", ["inf", "h"])
def test_a_standing_wave_shakes_the_deep_bed(depth):
    at = STANDING | {"z": -400, "t": np.array([0, 0.5])} | ({"h": np.inf} if depth == "h" else {})
    omega = np.sqrt(G * 0.15)
    expected = -2 * RHO * 0.4**2 * omega**2 * np.cos(2 * omega * at["t"])
    dynamic = ss.evaluate(pair(depth), "pressure", **at) - RHO * G * 400
    assert dynamic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("s_form", [False, True])
@pytest.mark.parametrize("name", ["velocity", "pressure"])
def test_great_depth_does_not_overflow(name, s_form):
    waves = OBLIQUE | {"kx2": np.array([0.17, 0.01])}  # either wave may be the shorter
    values = functools.partial(ss.evaluate, quantity=name, z=-1, x=2, **waves)
    assert values(pair("h", s_form), h=1e7) == pytest.approx(values(pair("inf", s_form)), rel=1e-6)


def test_points_out_of_the_water_are_nan():
    for s_form in (False, True):
        u = ss.evaluate(pair("h", s_form), "velocity", h=8, z=[-8.1, -8, 0.5, 2], **COLLINEAR)[0]
        assert np.isnan(u).tolist() == [True, False, False, True]


def test_digits_are_right():
    values = functools.partial(ss.evaluate, pair(8, True), "pressure", x=3, z=-1.5, **COLLINEAR)
    assert abs(values(digits=25).item() - values(digits=45).item()) < 1e-19


def test_equal_frequencies_have_fields_and_level_means_but_no_lagrangian_mean():
    with pytest.raises(ss.ResonanceError, match="frequencies are equal"):
        ss.evaluate(pair(9), z=-1, **ONE_FREQUENCY)
    with pytest.raises(ss.ResonanceError):
        ss.derive(pair(9)).subs(omega1="omega2")
    assert ss.evaluate(pair(9), "H_difference", **ONE_FREQUENCY) == pytest.approx(0, abs=1e-12)
    assert ss.evaluate(pair(9, True), "volume_flux", **STANDING) == pytest.approx([0, 0, 0])


def test_equal_wavevectors_are_refused_on_every_route():
    with pytest.raises(ss.ResonanceError, match="one wave"):
        ss.evaluate(pair(9), "elevation", a1=0.1, a2=0.1, kx1=0.1, kx2=0.1)
    energy = ss.derive(pair(9, True), "energy")
    with pytest.raises(ss.ResonanceError):
        energy.subs(kx1="kx2", ky1="ky2")
    with pytest.raises(ss.ResonanceError):
        call(ss.kernel(energy), **with_frequencies(STANDING | {"kx2": 0.15}, 9))


def test_a_short_wave_on_a_high_long_one_warns():
    with pytest.warns(ss.ValidityWarning, match="k_short a_long is 4"):
        u = ss.evaluate(
            pair(50, True),
            "velocity",
            a1=1,
            kx1=0.1,
            a2=0.005,
            kx2=4,
            phase2=0.4,
            x=0.1,
            z=1,
            t=0.02,
        )
    assert u[0] == pytest.approx(1.106163662183333, rel=1e-11)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (["--order", 3, "--quantity", "H"], "limit of 2"),
        (["--set", "omega1=1"], "follows from the wavevector"),
        (["--set", "kx3=1"], "kx3"),
        (["--set", "h=-1"], "inf"),
        (["--set", "rho=0"], "positive"),
        (["--depth", "g"], "call it h"),
        (["--coordinates", "s", "--set", "s=0"], "only one"),
    ],
)
def test_bad_input_is_one_message(run, change, cause):
    status, out, err = run("eval", "pair", *options(COLLINEAR | {"z": -1}), *change)
    assert (status, out) == (2, "")
    assert cause in err


def test_set_values_leave_the_same_numbers(run):
    waves = with_frequencies(COLLINEAR, 8)
    fixed = {name: waves.pop(name) for name in ("ky1", "ky2", "kx1", "kx2")}
    command = ("derive", "pair", "--depth", 8, "--quantity", "elevation", "--to", "json")
    terms = json.loads(run(*command, *options(fixed)).out)["quantities"]["elevation"]
    eta = sum(map(sp.sympify, terms.values())).subs(waves | {"x": 3, "t": 1.7})
    assert float(eta) == pytest.approx(0.4234929221869298, rel=1e-12)


def test_exported_fortran_runs(run, tool, tmp_path):
    names = ("--quantity", "pressure", "--quantity", "H", "--quantity", "C")
    module = tmp_path / "two.f90"
    assert run("derive", "pair", "--depth", "h", "--coordinates", "s", *names, "-o", module)[0] == 0
    at = with_frequencies(COLLINEAR, 8) | {"h": 8, "x": 3, "y": 0, "t": 1.7}
    at["s"] = -0.2283486126189499
    arguments = ", ".join(f"{float(at[name])!r}d0" for name in sorted(at))
    (tmp_path / "main.f90").write_text(
        "use two\nprint *, pressure(" + arguments.replace(", ", ", &\n") + ")\nend\n"
    )
    subprocess.run([tool("gfortran"), module, "main.f90", "-o", "main"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "main"], capture_output=True, check=True).stdout
    assert float(printed) == pytest.approx(18752.35935817117, rel=1e-12)


@pytest.mark.parametrize("depth", ["inf", pytest.param(9, marks=pytest.mark.slow)])
@pytest.mark.parametrize("s_form", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_kernels_give_what_the_solver_gives(depth, s_form):
    general = ss.surface_waves(2, depth)
    general = ss.in_s_coordinates(general) if s_form else general
    at = OBLIQUE | {"phase1": 0.4, "x": 3, "y": 1, "z": -2}  # at t = 0 no frequency shift shows
    names = ["radiation_stress_xy", "energy_flux"] if s_form else ["elevation", "stokes_drift"]
    for name in (*names, "velocity", "pressure", "bernoulli_constant"):
        found = ss.evaluate(pair(depth, s_form), name, **at)
        assert found == pytest.approx(ss.evaluate(general, name, **at), rel=1e-11), name


def test_past_order_2_the_potential_still_holds_the_bernoulli_constant():
    at = OBLIQUE | {"x": 3, "z": -2, "t": 1.7, "order": 4}
    phi, R = (
        ss.evaluate(ss.surface_waves(2, 9), q, **at) for q in ("potential", "bernoulli_constant")
    )
    assert ss.evaluate(pair(9), "potential", **at) == pytest.approx(phi - R * 1.7, rel=1e-13)


@pytest.mark.slow
def test_order_3_keeps_the_terms_of_order_2():
    at = with_frequencies(OBLIQUE | {"phase2": 0.8}, 9) | {"x": 3, "y": 1, "z": -2, "t": 1.7}
    second, third = (ss.derive(pair(9), "potential", n) for n in (2, 3))
    at |= {"omega1_0": at["omega1"], "omega2_0": at["omega2"]}
    assert call(ss.kernel(third[2]), **at) == pytest.approx(call(ss.kernel(second[2]), **at))
