"""Users' own paths: known exact solutions, their series, and what is refused."""

import json
from math import factorial

import pytest
import sympy as sp

import stokes_sym as ss
from derivations.edge_wave import edge_wave
from stokes_sym.algebra.ring import is_zero

q, s, r, t, x, y, z = sp.symbols("q s r t x y z", real=True)
U, m, b, d, c, beta = sp.symbols("U m b d c beta", real=True)
a, k, omega, g, rho, Omega, phi = sp.symbols("a k omega g rho Omega phi", positive=True)
THETA = k * q - omega * t


def circles(decay=k * r, theta=THETA, drift=0):
    radius = a * sp.exp(decay)
    return [q + drift * t - radius * sp.sin(theta), s, r + radius * sp.cos(theta)]


def same(left, right):
    return all(map(is_zero, sp.Matrix([left]) - sp.Matrix([right])))


def solves_euler(paths, coriolis=(0, 0, 0)):
    """Check the pressure by the chain rule in plain SymPy, at a point."""
    X, u = paths.position, paths.position.diff(t)
    force = u.diff(t) + sp.Matrix(coriolis).cross(u) + sp.Matrix([0, 0, g])
    residual = X.jacobian(paths.labels).T * force
    residual += sp.Matrix([paths.pressure.diff(label) for label in paths.labels]) / rho
    names = sorted({symbol.name for symbol in residual.free_symbols})
    point = {v: sp.Rational(names.index(v.name) + 3, 17) for v in residual.free_symbols}
    return residual.subs(point).evalf(30).norm() < 1e-25


def test_gerstners_kinematics():
    paths, e2 = ss.ParticlePaths(circles(), (q, s, r)), (a * k * sp.exp(k * r)) ** 2
    assert same(paths.jacobian, 1 - e2)
    assert same(paths.vorticity.T, [0, -2 * omega * e2 / (1 - e2), 0])
    assert same(paths.particle_velocity, paths.position.diff(t))
    assert paths.euler_conditions == ()
    assert solves_euler(paths)


def test_a_wrong_decay_rate_gives_its_condition():
    paths = ss.ParticlePaths(circles(m * r), (q, s, r), amplitude=a)
    assert sp.solve(paths.euler_conditions, m, dict=True) == [{m: k}]
    with pytest.raises(ss.InputError, match="only if k - m = 0"):
        _ = paths.pressure
    assert solves_euler(paths.subs(m=k))


def test_the_beta_plane_demands_a_decay_and_the_f_plane_none():
    f = sp.Function("f")(s)
    position = circles(k * (r - f))
    (flat,) = ss.ParticlePaths(position, rotation="f-plane").euler_conditions
    assert sp.solve(flat, f.diff(s)) == [0]
    paths = ss.ParticlePaths(position, rotation="beta-plane").subs(Omega=7)
    (slope,) = sp.solve(paths.euler_conditions[0], f.diff(s))
    assert same(slope, beta * s / (omega + 14))
    assert solves_euler(paths.subs(f=slope * s / 2), (0, 14, beta * s))
    assert ss.ParticlePaths(circles(), rotation="beta-plane").euler_conditions == (beta,)


def test_pollards_wave_at_any_latitude():
    """Tilted circles, with b = am/k, d = −amF/(kω) and m = kω/√(ω² − F²)."""
    F, E = sp.Symbol("F", positive=True), sp.exp(m * r)
    position = [q - b * E * sp.sin(THETA), s - d * E * sp.cos(THETA), r + a * E * sp.cos(THETA)]
    paths = ss.ParticlePaths(position, amplitude=a, rotation="f-plane", latitude=phi)
    paths = paths.subs(Omega=F / (2 * sp.sin(phi)))
    assert paths.euler_conditions
    solution = {"b": 5 * a / 4, "d": -3 * a / 4, "m": 5 * k / 4, "F": 3 * omega / 5}
    assert paths.subs(**solution | {"d": 3 * a / 4}).euler_conditions
    wave = paths.subs(**solution)
    assert solves_euler(wave, (0, 3 * omega / 5 / sp.tan(phi), 3 * omega / 5))
    for kind in ("solenoidal", "classical"):
        mean = ss.lagrangian_mean(wave, 4, kind)
        assert mean.lagrangian_mean.total.is_zero_matrix
        assert same(mean.stokes_drift[2][0], a**2 * k * omega * 25 * sp.exp(5 * k * z / 2) / 16)
    assert "pseudomomentum" not in wave.quantities


def test_inertial_circles_under_a_rotation_given_as_a_vector():
    position = ["q + a*sin(omega*t + 1)", "s + a*cos(omega*t + 1)", "r"]
    (condition,) = ss.ParticlePaths(position, rotation=[0, 0, "F*z"]).euler_conditions
    assert str(condition) == "F*a*omega"
    assert str(ss.ParticlePaths(position, rotation=[0, 0, "omega"]).pressure) == "-g*r*rho"


@pytest.mark.parametrize("speed", [r**2, sp.exp(-(r**2)), sp.tanh(r), sp.Function("V")(r)])
def test_a_sheared_current_has_a_pressure_and_a_series(speed):
    paths = ss.ParticlePaths([q + speed * t, s, r], rotation=[0, 2 * Omega, 0])
    assert same(paths.vorticity.T, [0, speed.diff(r), 0])
    assert same(paths.pressure.diff(r), rho * (2 * Omega * speed - g))
    current = ss.derive(paths, "lagrangian_mean").total
    assert same(current.T, [speed.subs(r, sp.Symbol("z", real=True)), 0, 0])


def test_a_vortex_of_any_profile_in_polar_labels():
    spin = sp.Function("V")(q)
    paths = ss.ParticlePaths([q * sp.cos(s + spin * t), q * sp.sin(s + spin * t), r])
    assert paths.jacobian == q
    assert same(paths.vorticity.T, [0, 0, (q**2 * spin).diff(q) / q])
    assert same(paths.pressure.diff(q), rho * q * spin**2)


def test_a_ptolemaic_vortex():
    label = q + sp.I * s
    w = sp.expand_complex(label * sp.exp(sp.I * omega * t) + b * (q - sp.I * s) ** 2)
    assert solves_euler(ss.ParticlePaths([sp.re(w), sp.im(w), r]))


def test_the_edge_wave():
    paths, found = edge_wave()
    alpha = sp.Symbol("alpha", positive=True)
    assert (found["m"], found["n"], found["omega"] ** 2) == (k, 0, g * k * sp.sin(alpha))
    assert solves_euler(paths)
    assert same(found["r_surface"], sp.tan(alpha) * (a**2 * k * (sp.exp(2 * k * s) - 1) / 2 - s))
    X = (a * k) ** 2 * sp.exp(2 * k * (y * sp.cos(alpha) + z * sp.sin(alpha)))
    for kind in ("solenoidal", "classical"):
        mean = ss.lagrangian_mean(paths, 6, kind)
        assert mean.lagrangian_mean.total.is_zero_matrix
        series = sum(X**n * n ** (2 * n - 1) / factorial(n) ** 2 for n in (1, 2, 3))
        assert same(mean.stokes_drift.total.T, [omega / k * series, 0, 0])


@pytest.mark.parametrize("amplitude", [a, None])
def test_a_uniform_current_and_stretched_labels_change_nothing_else(amplitude):
    still = ss.derive(ss.ParticlePaths(circles(), amplitude=amplitude), order=6)
    position = sp.Matrix(circles(drift=U)).subs({q: 2 * q + s, r: r / 3 - 1}, simultaneous=True)
    moving = ss.ParticlePaths(position + sp.Matrix([0, c * t, 0]), amplitude=amplitude)
    assert same(ss.derive(moving, order=6).total, still.total)
    assert list(ss.derive(moving, "lagrangian_mean", 6).total) == [U, c, 0]


def test_a_weak_shear_is_found_again_as_the_lagrangian_mean():
    # To third order, this drift makes Gerstner's circles the irrotational wave of Stokes.
    drift = a**2 * k * omega * sp.exp(2 * k * r)
    paths = ss.ParticlePaths(circles(theta=THETA + k * drift * t, drift=drift), amplitude=a)
    mean = ss.lagrangian_mean(paths, 3, "classical")
    assert same(mean.lagrangian_mean.total.T, [drift.subs(r, z), 0, 0])
    assert mean.eulerian_mean.total.is_zero_matrix


def test_paths_that_are_not_polynomial_in_the_amplitude():
    paths = ss.ParticlePaths(sp.Matrix(circles()).subs(a, sp.sin(a)), amplitude=a)
    whole = ss.derive(ss.ParticlePaths(circles(), amplitude=a), order=4).total[0]
    expected = whole.subs(a, sp.sin(a)).series(a, 0, 5).removeO()
    assert same(ss.derive(paths, order=4).total[0], expected)


def test_symbols_come_back_as_they_were_given():
    Q, S, R, T, K = sp.symbols("Q S R t K")
    position = [Q - sp.exp(K * R) * sp.sin(K * Q - T), S, "R + exp(K*R)*cos(K*Q - t)"]
    paths = ss.ParticlePaths(position, "Q, S, R")
    assert paths.labels == (Q, S, R)
    assert paths.jacobian.free_symbols == {K, R}
    assert {K, T} <= ss.derive(paths, "velocity").total.free_symbols


def test_one_exponent_written_in_two_ways_is_one():
    f = s**2 / (b + c)
    first, _, _ = circles(k * (r - f))
    _, _, third = circles(k * r - k * f)
    assert not ss.ParticlePaths([first, s, third]).jacobian.has(t)


@pytest.mark.parametrize(
    ("position", "options", "quantity", "message"),
    [
        (circles(m * r), {"amplitude": a}, "stokes_drift", "keep their volume at order 1"),
        (circles(theta=k * q - (1 + a**2) * t), {"amplitude": a}, "velocity", "not sinusoidal"),
        (circles(drift=U * r), {}, "stokes_drift", "not sinusoidal"),
        (circles(drift=U * q), {}, "stokes_drift", "depends on x"),
        (circles(), {"amplitude": U}, "jacobian", "Choose from: a, k, omega"),
        (circles(), {"amplitude": k}, "stokes_drift", "is unsteady"),
        (circles(), {"rotation": "betaplane"}, "jacobian", "Did you mean 'beta-plane'"),
        (circles(), {"rotation": "f-plane", "latitude": 45}, "jacobian", "radians"),
        (circles(), {"latitude": 1}, "jacobian", "needs the rotation"),
        (circles(), {"labels": "q s"}, "jacobian", "three different labels"),
        (circles(), {"labels": "x y z"}, "jacobian", "cannot be one of the labels"),
        ([q + sp.sqrt(a) * sp.sin(t), s, r], {"amplitude": a}, "velocity", "no power series"),
        ([q, s, r + r**3], {}, "velocity", "not linear in the labels"),
        ([q, 0, r], {}, "jacobian", "Jacobian is zero"),
        ([x, s, r], {}, "jacobian", "holds x"),
        ([q + sp.exp(sp.I * t), s, r], {}, "jacobian", "complex"),
        ([q, s], {}, "jacobian", "three components"),
        ([q * sp.exp(t), s, r], {}, "pressure", "Jacobian changes in time"),
        ([q + r * t**2, s, r], {}, "pressure", "has a curl"),
    ],
)
def test_refusals(position, options, quantity, message):
    with pytest.raises(ss.InputError, match=message):
        ss.derive(ss.ParticlePaths(position, **options), quantity, 3)


FILE = """
[definitions]
theta = "k*(q - c*t)"
e = "exp(k*(r - f))"
{definitions}

[paths]
position = ["q - c0*t - e*sin(theta)/k", "s", "r + e*cos(theta)/k"]
positive = "k c"
{keys}
"""


@pytest.fixture
def flow_file(tmp_path):
    def flow_file(definitions='f = "b*s^2"', keys='rotation = "beta-plane"'):
        (tmp_path / "wave.toml").write_text(
            FILE.format(definitions=definitions, keys=keys), "utf-8"
        )
        return tmp_path / "wave.toml"

    return flow_file


def total(outcome, name):
    terms = json.loads(outcome.out)["quantities"][name].values()
    return sum(sp.sympify(term.replace("beta", "B")) for term in terms)


def test_a_file_gives_its_conditions_and_then_its_pressure(run, flow_file):
    outcome = run("derive", flow_file(), "--quantity", "euler_conditions", "--to", "json")
    (root,) = sp.solve(total(outcome, "euler_conditions"), "b")
    assert is_zero(root - sp.sympify("B/(2*(k*c + 2*Omega))"))
    outcome = run("derive", flow_file(), "--quantity", "pressure")
    assert outcome.status == 2
    assert "only if" in outcome.err

    solved = flow_file(
        'f = "beta*s^2/(2*(k*c + 2*Omega))"\nbeta = "2*Omega/R"\ng = "k*c^2 + 2*Omega*(c - c0)"'
    )
    at = {"k": 0.1, "c": 10, "c0": 1, "Omega": 0.01, "R": 500, "s": 20, "r": -8}
    outcome = run("eval", solved, "--quantity=pressure", *(f"--set={n}={v}" for n, v in at.items()))
    e2 = sp.exp(0.2 * (-8 - 4e-5 * 400 / 2.04))
    expected = 1025 * (10.2 * (e2 / 0.2 + 8) + 4e-5 * 400 / 2)
    assert float(outcome.out.split(",")[-1]) == pytest.approx(float(expected), rel=1e-13)


def test_a_file_has_both_means(run, flow_file):
    for mean in ("glm", "GLM"):
        at = ("k=1", "c=3", "b=0.5", "y=1", "z=-1")
        outcome = run("eval", flow_file(), "--order=4", "--mean", mean, *(f"--set={v}" for v in at))
        drift = float(outcome.out.splitlines()[1].split(",")[-3])
        assert drift == pytest.approx(float(3 * sp.exp(-3) + 6 * sp.exp(-6)))


@pytest.mark.parametrize(
    ("keys", "options", "message"),
    [
        ('rotaton = "none"', (), "Did you mean 'rotation'"),
        ('labels = ["q", "q", "r"]', (), "line 10, [paths]: give three different labels"),
        ("labels = 3", (), "as names"),
        ("rotation = 3", (), "three components"),
        ('amplitude = "2*k"', (), "must be a parameter"),
        ('[order.1]\npotential = "x"', (), "takes no [order]"),
        ("", ("--modulation", 1), "does not apply"),
    ],
)
def test_a_bad_file_gets_one_message(run, flow_file, keys, options, message):
    outcome = run("derive", flow_file(keys=keys), *options)
    assert outcome.status == 2
    assert message in outcome.err


def test_a_file_as_people_type_it(run, flow_file):
    path = flow_file("f = 0\nΩ = 0", 'Rotation = "β-plane"\nLabels = "q, s, r"')
    outcome = run("derive", path, "--quantity", "euler_conditions", "--to", "json")
    assert total(outcome, "euler_conditions") == sp.Symbol("B")
