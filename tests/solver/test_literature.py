"""Problems of other kinds than the examples, against their known closed forms."""

import math
from functools import partial

import pytest
import sympy as sp
from problems import EXAMPLES, flow_of_text, value

import stokes_sym as ss

THETA = {"theta": "k*x - omega*t"}
SIZE = "harmonic(u, theta) = a*cos(theta)"


def both(flow, quantity, order, **values):
    """Return one order from its formula, once the balls have given the same sum."""
    series = ss.derive(flow, quantity, order)
    pick = (lambda found: found[0]) if series.is_vector else float
    total = sum(pick(value(series, n, **values)) for n in range(order + 1))
    assert pick(ss.evaluate(flow, quantity, order, **values)) == pytest.approx(total, rel=1e-12)
    return pick(value(series, order, **values))


def free(equations, omega, unknowns=("u(x,t)",), phases=THETA, **entries):
    return ss.Flow(
        unknowns=unknowns,
        amplitudes=["a"],
        equations=equations,
        phases=phases,
        dispersion=omega if isinstance(omega, dict) else {"omega": omega},
        **entries,
    )


def sheet(equation, unknowns, boundary):
    return ss.Flow(
        unknowns=["psi(x,z,t)", *unknowns],
        amplitudes=["b"],
        equations=equation,
        definitions={"eta": "b*sin(theta)", "q": "laplacian(psi)"},
        boundary=boundary,
        phases=THETA,
    )


def test_the_pendulum():
    flow = free(["dt(u, 2) + sin(u) = 0", SIZE], "1", ["u(t)"], {"theta": "omega*t"})
    omega = ss.derive(flow, "omega", 4)
    a = omega.symbols["a"]
    assert omega.total == 1 - a**2 / 16 + a**4 / 1024


def test_the_anharmonic_oscillator():
    equation = "dt(dt(u)) + w^2*u + alpha*u^2 + beta*u^3 == 0"
    flow = free([equation, SIZE], "w", ["u(t)"], {"theta": "omega*t"})
    found = both(flow, "omega", 2, w=2, alpha=3, beta=5, a=1)
    assert found == pytest.approx(3 * 5 / (8 * 2) - 5 * 9 / (12 * 8))


def test_klein_gordon_in_greek():
    equations = ["dt(dt(u)) - dx(dx(u)) + u + σ*u³ = 0", "harmonic(u, θ) = a*sin(θ)"]
    flow = free(equations, {"ω": "sqrt(1 + k²)"}, phases={"θ": "ω*t - k*x"})
    assert both(flow, "omega", 2, k=0.75, sigma=2, a=1) == pytest.approx(3 * 2 / (8 * 1.25))


def test_a_speed_may_be_corrected_and_stand_in_the_equation():
    equations = ["(u - c)*dx(u) + dx(u, 3) = 0", "mean(u) = 0", SIZE]
    flow = free(equations, {"c": "-k^2"}, phases={"theta": "k*(x - c*t)"})
    assert both(flow, "c", 4, k=2, a=1) == pytest.approx(1 / (13824 * 2**6))


@pytest.mark.filterwarnings("ignore:Order 2 of u is larger")  # a = 1 shows the coefficient
def test_boussinesqs_equation():
    equations = ["dt(u, 2) - dx(u, 2) - dx(3*u^2 + dx(u, 2), 2) = 0", "mean(u) = 0", SIZE]
    flow = free(equations, "k*sqrt(1 - k^2)")
    assert both(flow, "omega", 2, k=0.6, a=1) == pytest.approx(3 / (4 * 0.48))


def test_two_phases_may_share_a_frequency_if_their_amplitudes_are_equal():
    def standing(second):
        return free(
            ["dt(u, 2) - dx(u, 2) + u + u^3 = 0", SIZE, f"harmonic(u, back) = {second}*cos(back)"],
            "sqrt(1 + k^2)",
            phases=THETA | {"back": "k*x + omega*t"},
        )

    assert both(standing("a"), "omega", 2, k=0.75, a=1) == pytest.approx(9 / (8 * 1.25))
    with pytest.raises(ss.ResonanceError, match="its own frequency"):
        ss.derive(standing("2*a"), "omega")


def test_a_damped_oscillator_that_is_forced():
    flow = ss.Flow(
        unknowns="u(t)",
        amplitudes="F",
        equations="dt(u, 2) + r*dt(u) + u + u^3 = F*cos(W*t + p)",
        phases={"theta": "W*t"},
    )
    expected = (complex(math.cos(1.1), math.sin(1.1)) / complex(1 - 4, 0.6)).real
    assert both(flow, "u", 1, F=1, r=0.3, W=2, p=0.1, t=0.5) == pytest.approx(expected)


def test_an_interface_of_two_deep_layers():
    found = both(ss.Flow.read(EXAMPLES / "interface.toml"), "omega", 2, g=2, k=1, r=0.6, a=1)
    assert found == pytest.approx(math.sqrt(0.5) * (1 + 0.36) / (2 * 1.6**2))


@pytest.mark.parametrize("phases", ["", 'left = "k*x + omega*t"\nright = "k*x - omega*t"'])
def test_rayleighs_streaming(phases, tmp_path):
    text = (EXAMPLES / "standing-streaming.toml").read_text()
    if phases:
        text = text.partition('alpha = "k*x"')[0] + phases
        text = text.replace("sin(alpha)*cos(tau)", "sin(k*x)*cos(omega*t)")
    flow, values = flow_of_text(text, tmp_path), {"k": 2, "omega": 3, "U0": 1}
    found = both(flow, "eulerian_mean", 2, delta=0.01, x=0.3, z=1, **values)
    assert found == pytest.approx(-3 / 8 * 2 / 3 * math.sin(1.2))


def test_tucks_sheet_with_inertia():
    flow = sheet(
        ["dt(q) + dz(psi)*dx(q) - dx(psi)*dz(q) = nu*laplacian(q)"],
        ["U"],
        {
            "z = eta": ["dz(psi) = 0", "-dx(psi) = dt(eta)", "mean(psi) = 0"],
            "z = inf": "dz(psi) = U",
        },
    )
    F = math.sqrt((1 + math.hypot(1, 3 / (0.5 * 4))) / 2)
    assert both(flow, "U", 2, k=2, omega=3, nu=0.5, b=1) == pytest.approx(3 * (F + 1) / (2 * F))


def test_katzs_sheet_under_a_wall():
    flow = sheet(
        ["laplacian(q) = 0", "mean(dz(q)) = 0", "mean(q) = 0"],
        ["U"],
        {
            "z = eta": ["dz(psi) = 0", "-dx(psi) = dt(eta)", "mean(psi) = 0"],
            "z = h": ["dz(psi) = U", "dx(psi) = 0"],
        },
    )
    s = math.sinh(0.8) ** 2
    expected = 3 * (s + 0.64) / (s - 0.64)
    assert both(flow, "U", 2, k=2, omega=3, h=0.4, b=1) == pytest.approx(expected)


def test_ekmans_spiral():
    flow = ss.Flow(
        unknowns=["u(z,t)", "v(z,t)"],
        amplitudes=["s"],
        equations=["dt(u) - f*v = nu*dz(u, 2)", "dt(v) + f*u = nu*dz(v, 2)"],
        boundary={"z = 0": ["dz(u) = s", "dz(v) = 0"], -sp.oo: ["u = 0", "v = 0"]},
        phases={"theta": "omega*t"},
    )
    expected = math.exp(-0.7) * math.sin(-0.7 - math.pi / 4) / math.sqrt(2)
    assert both(flow, "v", 1, f=2, nu=1, s=1, z=-0.7, omega=1) == pytest.approx(expected)


def test_a_plane_internal_wave_is_exact():
    flow = free(
        [
            "dt(q) + dz(u)*dx(q) - dx(u)*dz(q) + dx(b) = 0",
            "dt(b) + dz(u)*dx(b) - dx(u)*dz(b) = N^2*dx(u)",
            *("mean(u) = 0", "mean(b) = 0", SIZE),
        ],
        "N*k/sqrt(k^2 + m^2)",
        ["u(x,z,t)", "b(x,z,t)"],
        {"theta": "k*x + m*z - omega*t"},
        definitions={"q": "laplacian(u)"},
        streamfunction="u",
        scalars={"buoyancy": "N^2*z + b"},
    )
    assert ss.derive(flow, "b", 3).total == ss.derive(flow, "b", 1).total != 0
    assert ss.derive(flow, "buoyancy_stokes_correction", 4).total == 0


def test_exponents_beyond_square_roots_are_left_to_balls():
    flow = ss.Flow(
        unknowns=["u(z,t)"],
        amplitudes=["a"],
        equations=["dz(u, 3) + dz(u) + u = 0"],
        boundary={"z = 0": ["u = a"], "z = inf": []},
        phases={"theta": "t"},
    )
    with pytest.raises(ss.InputError, match="degree 3"):
        ss.derive(flow, "u", 1)
    assert ss.evaluate(flow, "u", 1, a=1, z=1) == pytest.approx(math.exp(-0.6823278038280193))


def test_radiation_is_refused_and_a_trapped_wave_is_not():
    def plate(**entries):
        return ss.Flow(
            unknowns=["p(x,z,t)"],
            amplitudes=["a"],
            equations=["dt(p, 2) = laplacian(p)"],
            boundary={"z = 0": ["p = a*cos(theta)"], "z = inf": ["dz(mean(p)) = 0"]},
            phases=THETA,
            **entries,
        )

    found = both(plate(given=["k > omega"]), "p", 1, k=5, omega=3, a=1, x=0, z=0.5, t=0)
    assert found == pytest.approx(math.exp(-2))
    with pytest.raises(ss.InputError, match="radiates to infinity"):
        ss.derive(plate(given=["omega > k"]), "p", 1)


def test_a_polytropic_gas_with_any_exponent():
    gas = partial(
        free,
        [
            "dt(r) + dx((rho + r)*u) = 0",
            "dt(u) + u*dx(u) + dx(C*(rho + r)^gamma)/(rho + r) = kappa*dx(r, 3)",
            *("mean(r) = 0", "mean(u) = 0", SIZE),
        ],
        "k*sqrt(C*gamma*rho^(gamma - 1) + kappa*rho*k^2)",
        ["u(x,t)", "r(x,t)"],
    )
    values = {"C": 1.1, "gamma": 1.4123456789, "rho": 1.2, "kappa": 0.3, "k": 0.8, "a": 0.1}
    given = value(ss.derive(gas(values=values), "omega"), 2)
    assert given == pytest.approx(both(gas(), "omega", 2, **values), rel=1e-12)


def test_a_phase_may_become_a_constant():
    flow = ss.Flow(
        unknowns="u(x,t)",
        amplitudes="F",
        equations="dt(u) + u = F*cos(theta)",
        phases={"theta": "k*x - omega*t + pi/4"},
        values={"k": 0, "omega": 0, "F": 1},
    )
    assert ss.derive(flow, "u", 1).total == sp.sqrt(2) / 2
