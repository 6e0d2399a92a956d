"""Laws and particle paths, for seeded random flows of each kind."""

import random

import numpy as np
import pytest
import sympy as sp
from laws import AXES, POINT, number, residual_orders, t, x, y, z
from scipy.integrate import solve_ivp

import stokes_sym as ss

KINDS = ("solenoidal", "classical")
FAMILIES = ("divergent", "sheared", "jet", "growing", "in place", "settling", "complex")


def random_flow(family, rng):
    """Return {order: velocity} and the keywords of its Flow."""

    def small():
        return sp.Rational(rng.choice([-3, -2, -1, 1, 2, 3]), rng.choice([2, 3]))

    k, omega = rng.choice([1, 2]), rng.choice([5, 7])
    theta, growth, options = k * x - omega * t, 1, {}
    current = {
        "sheared": [small() * z**2 + small(), small() * z, 0],
        "jet": [small() * sp.exp(y), 0, 0],
        "in place": [small() * z, 0, 0] if rng.random() < 0.5 else [0, 0, 0],
        "settling": [small(), 0, -abs(small())],
    }.get(family, [0, 0, 0])
    if family in ("growing", "in place"):
        growth = sp.exp(small() * t / 4)
    if family == "in place":
        theta, options = k * x, {"phases": {"theta": k * x}}

    def wave(n):
        profile = small() * rng.choice([sp.exp(z), sp.cosh(z), z * sp.exp(z)]) * growth**n
        if family == "complex":
            K = k + sp.I * small() / 4
            return profile * sp.re((1 + sp.I * small()) * sp.exp(n * sp.I * (K * x - omega * t)))
        return profile * rng.choice([sp.sin, sp.cos])(n * theta + rng.choice([0, y]))

    def velocity(n):
        if family == "divergent":
            return sp.Matrix([wave(n), 0, wave(n)])
        psi, chi = wave(n), wave(n) * int(n == 1)
        return sp.Matrix([psi.diff(z) - chi.diff(y), chi.diff(x), -psi.diff(x)])

    u = {0: sp.Matrix(current), 1: velocity(1), 2: velocity(2)}
    return u, options | {"divergent": family == "divergent"}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("seed", "order"), [(0, 2), pytest.param(1, 3, marks=pytest.mark.slow)])
def test_the_defining_residual_is_of_the_next_order(family, kind, seed, order):
    u, options = random_flow(family, random.Random(f"{family} {seed}"))
    residual, _ = residual_orders(u, ss.lagrangian_mean(ss.Flow(u, **options), order, kind))
    assert residual == pytest.approx(order + 1, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_particles_drift_as_the_mean_says(family, kind):
    eps, end = sp.Rational(1, 2000), 6
    u, options = random_flow(family, random.Random(family))
    u = {n: eps**n * term for n, term in u.items()}
    mean = ss.lagrangian_mean(ss.Flow(u, **options), 2, kind)

    def function(matrix):
        return sp.lambdify([t, AXES], list(matrix), cse=True)

    def path(velocity, start):
        return solve_ivp(function(velocity), (0, end), start, "DOP853", rtol=1e-13, atol=1e-14).y

    xi, start = function(mean.displacement.total), np.array([0.4, 0.3, -0.5])
    particle = path(sum(u.values(), sp.zeros(3, 1)), start + xi(0, start))[:, -1]
    predicted, undrifted = (
        (X := path(uL, start)[:, -1]) + xi(end, X)
        for uL in (mean.lagrangian_mean.total, mean.eulerian_mean.total)
    )
    assert np.linalg.norm(particle - predicted) < 0.05 * np.linalg.norm(particle - undrifted)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_the_mass_of_a_particle_has_no_fluctuation(seed, kind):
    """With ρ₁ = −∇·A and ρu = ∂t A, mass is conserved. So J ρ∘Ξ is its own mean."""
    rng, order = random.Random(seed), 2 + seed
    phase = rng.choice([1, 2]) * x - rng.choice([1, 3]) * t
    A = sp.Matrix([sp.exp(z) * sp.cos(phase), 0, rng.choice([2, z]) * sp.sin(phase + y)])
    rho = {0: sp.exp(-z / rng.choice([2, 3])), 1: -A.jacobian(AXES).trace()}
    u = {n: A.diff(t) / rho[0] * (-rho[1] / rho[0]) ** (n - 1) for n in range(1, order + 1)}
    flow = ss.Flow(u, density=rho, divergent=True)
    xi = ss.derive(flow, "displacement", order, kind).terms
    mean = ss.derive(flow, "density_lagrangian_mean", order, kind).terms
    shifts = {n: (number(v), number(v.jacobian(AXES))) for n, v in xi.items()}

    def mismatch(eps):
        shift = sum((eps**n * v for n, (v, _) in shifts.items()), sp.zeros(3, 1))
        J = sum((eps**n * G for n, (_, G) in shifts.items()), sp.eye(3)).det(method="berkowitz")
        there = POINT | {s: POINT[s] + shift[i] for i, s in enumerate(AXES)}
        mass = J * number(rho[0] + eps * rho[1], there)
        return mass - sum(eps**n * number(term) for n, term in mean.items())

    eps = sp.Rational(1, 10**8)
    assert float(mismatch(2 * eps) / mismatch(eps)) == pytest.approx(2 ** (order + 1), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_an_unspecified_current_gives_what_an_explicit_one_does(kind):
    U, V = sp.Function("U", real=True)(z), sp.Function("V", real=True)(z)
    explicit = {U: sp.exp(z / 2), V: z / 3}
    phi = {1: sp.exp(5 * z) * sp.sin(3 * x + 4 * y - 9 * t)}
    general, special = (
        ss.derive(ss.Flow({0: [p, q, 0]}, potential=phi), order=4, mean=kind)[4]
        for p, q in ((U, V), explicit.values())
    )
    assert number(general.subs(explicit).doit() - special).norm() < 1e-50 < number(special).norm()


def test_the_classical_pseudomomentum_on_a_shear_is_that_of_andrews_and_mcintyre():
    """p = −<∂ξ/∂x · uˡ>, where uˡ = u₁ + ξ·∇u₀."""
    U = sp.Matrix([z**2 + 1, z, 0])
    flow = ss.Flow({0: U}, potential={1: sp.exp(z) * sp.sin(x - 5 * t)})
    xi = ss.derive(flow, "displacement", 1, "classical")[1]
    ul = ss.derive(flow, "velocity", 1)[1] + U.jacobian(AXES) * xi
    times = [POINT | {t: sp.pi * n / 10} for n in range(4)]
    expected = -sum((number(xi.jacobian(AXES).T * ul, at) for at in times), sp.zeros(3, 1)) / 4
    found = ss.mean_momentum(flow, 2, "classical").pseudomomentum[2]
    assert (number(found) - expected).norm() < 1e-50 < expected.norm()


@pytest.mark.parametrize("kind", KINDS)
def test_a_wave_on_a_constant_shear_needs_no_mean_force_along_it(kind):
    """An irrotational wave on the current Sz solves the Euler equations with this pressure."""
    S, theta = sp.Rational(1, 3), x - 2 * t
    phi, psi = sp.exp(z) * sp.sin(theta), sp.exp(z) * sp.cos(theta)
    p = {1: -phi.diff(t) - S * z * phi.diff(x) + S * psi, 2: -sp.exp(2 * z) / 2}
    flow = ss.Flow({0: [S * z, 0, 0]}, potential={1: phi})
    assert number(ss.mean_momentum(flow, 4, kind, pressure=p).residual.total).norm() < 1e-50
    assert number(ss.mean_momentum(flow, 2, kind, pressure={1: p[1]}).residual.total).norm() > 0.1


@pytest.mark.parametrize("kind", KINDS)
def test_a_chart_that_oscillates_on_a_shear_follows_the_same_particles(kind):
    """The mean position is x, y and Z, and the particle is at z = Z + ζ + η(x + ξ)."""
    Z = sp.Symbol("Z", real=True)
    eta = sp.cos(x - 3 * t) / 2
    chart = ss.Chart([x, y, Z], {0: [x, y, Z], 1: [0, 0, eta]})
    u = {0: sp.Matrix([z + z**2, 0, 0]), 1: sp.exp(z) * sp.Matrix([eta, 0, -eta.diff(x)])}
    mean = ss.lagrangian_mean(ss.Flow(u).in_chart(chart), 2, kind)
    xi = {n: v.subs(Z, z) for n, v in mean.displacement.terms.items()}
    if kind == "classical":
        up = sp.Matrix([0, 0, 1])
        xi = {1: xi[1] + up * eta, 2: xi[2] + up * eta.diff(x) * xi[1][0]}

    class InSpace:
        displacement = ss.Series("xi", xi)
        lagrangian_mean = ss.Series(
            "uL", {n: v.subs(Z, z) for n, v in mean.lagrangian_mean.terms.items()}
        )

    assert residual_orders(u, InSpace)[0] == pytest.approx(3, abs=1e-3)


@pytest.mark.parametrize("name", ["b", "density"])
def test_the_solenoidal_mean_of_a_scalar_is_the_same_in_every_chart(name):
    terms = {0: z**2 + x, 1: z * sp.cos(z - t)}
    flow = ss.Flow(
        {1: [sp.sin(z - t), 0, z * sp.cos(z - t)]},
        divergent=True,
        scalars={"b": terms},
        density=terms,
    )
    s = sp.Symbol("s", positive=True)
    chart = ss.Chart([x, y, s], [x, y, -(s**2)])
    cartesian, charted = (
        ss.derive(f, f"{name}_lagrangian_mean")[2] for f in (flow, flow.in_chart(chart))
    )
    difference = number(charted.subs(s, sp.sqrt(-z)) - cartesian)
    assert abs(difference) < 1e-50 < abs(number(cartesian))
