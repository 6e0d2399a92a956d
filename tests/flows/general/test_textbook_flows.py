"""Flows from the literature, written as a user would, against their closed forms."""

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.sampling import Sample
from stokes_sym.reading.expressions import read_expression

x, y, z, t = sp.symbols("x y z t", real=True)
a, k, omega = sp.symbols("a k omega", positive=True)
WAVE = "a*omega/k*exp(k*z)*sin(k*x - omega*t)"
SHEAR = f'order.0.velocity = ["S*z", 0, 0]\norder.1.potential = "{WAVE}"'
REFLECTED = """imaginary = "i"
complex = "R"
order.1.potential = "Re(-i*a*omega/k*exp(k*z - i*omega*t)*(exp(i*k*x) + R*exp(-i*k*x)))"
"""
W = "(omega - k*S*z)"
FILES = {
    "sound": (
        'divergent = true\norder.1.velocity = ["U*cos(k*x - omega*t)", 0, 0]',
        "k*U^2/(2*omega)",
    ),
    "Poincare wave": (
        "divergent = true\n[order.1]\n"
        'velocity = ["a*omega/(k*H)*cos(k*x - omega*t)", "a*f/(k*H)*sin(k*x - omega*t)", 0]',
        "a^2*omega/(2*k*H^2)",
    ),
    "equatorial mode": (
        "divergent = true\n"
        'order.1.velocity = ["P(y)*sin(k*x - omega*t)", "V(y)*cos(k*x - omega*t)", 0]',
        "(k*P(y)^2 - V(y)*dy(P(y)))/(2*omega)",
    ),
    "Rossby wave": (
        'order.1.horizontal_streamfunction = "P(y)*cos(k*x - omega*t)"',
        "k*(dy(P(y))^2 + P(y)*dy(dy(P(y))))/(2*omega)",
    ),
    "profile in x": (
        'order.1.streamfunction = "P(x)*cos(z - t)"',
        "0, 0, (dx(P(x))^2 + P(x)*dx(dx(P(x))))/2",
    ),
    "linear shear": (SHEAR, f"k*a^2*omega^2*exp(2*k*z)/{W}*(1 + S/(2*{W}))"),
    "any shear": (
        'order.0.velocity = ["U(z)", 0, 0]\norder.1.streamfunction = "f(z)*cos(k*x - omega*t)"',
        "dz(k*f(z)/(omega - k*U(z))*dz(f(z)))/2 + (k*f(z)/(omega - k*U(z)))^2*dz(dz(U(z)))/4",
    ),
    "growing": (
        'order.1.potential = "a*exp(s*t)*exp(k*z)*sin(k*x - omega*t)"',
        "a^2*k^3*exp(2*k*z + 2*s*t)*omega/(omega^2 + s^2), 0, "
        "a^2*k^3*exp(2*k*z + 2*s*t)*s/(omega^2 + s^2)",
    ),
    "settling": (
        f'order.0.velocity = [0, 0, "-w"]\norder.1.potential = "{WAVE}"',
        "a^2*k*omega^3*exp(2*k*z)/(omega^2 + k^2*w^2), 0, "
        "-a^2*k^2*omega^2*w*exp(2*k*z)/(omega^2 + k^2*w^2)",
    ),
    "damped under ice": (
        'imaginary = "I"\ndefinitions.K = "k + I*b"\n'
        'order.1.potential = "Re(a*exp(K*z)*exp(I*(K*x - omega*t)))"',
        "a^2*(k^2 + b^2)*exp(2*k*z - 2*b*x)*k/omega, 0, a^2*(k^2 + b^2)*exp(2*k*z - 2*b*x)*b/omega",
    ),
}


@pytest.fixture
def file(tmp_path):
    def write(text):
        (path := tmp_path / "flow.toml").write_text(text, encoding="utf-8")
        return path

    return write


def agree(found, expected):
    sample = Sample()
    return abs(sample(found) - sample(expected)) < 1e-30


@pytest.mark.parametrize("name", FILES)
def test_the_classical_drift_is_the_textbook_one(file, name):
    text, drift = FILES[name]
    found = ss.derive(ss.Flow.read(file(text)), mean="classical")[2]
    expected = [*map(read_expression, drift.split(", ")), sp.S.Zero, sp.S.Zero]
    assert all(map(agree, found, expected)), found


@pytest.mark.parametrize("assumption", [{"complex": True}, {"real": False}])
def test_a_complex_reflection_coefficient_gives_its_modulus(assumption):
    R = sp.Symbol("R", **assumption)
    hat = -sp.I * a * omega / k * sp.exp(k * z) * (sp.exp(sp.I * k * x) + R / sp.exp(sp.I * k * x))
    flow = ss.Flow(potential={1: sp.re(hat * sp.exp(-sp.I * omega * t))})
    drift = ss.derive(flow)
    assert sp.expand(drift[2][0] / (a**2 * k * omega * sp.exp(2 * k * z))) == 1 - sp.Abs(R) ** 2
    ones = {"a": 1, "k": 1, "omega": 1, "z": 0}
    assert (
        drift.subs(R=0.5j, **ones)[2][0] == drift.subs(R="i/2", **ones)[2][0] == sp.Rational(3, 4)
    )
    assert ss.evaluate(flow, R=0.5j, **ones)[0] == pytest.approx(0.75)
    raised = flow.in_chart(ss.Chart(["x", "y", "Z"], ["x", "y", "Z - 1"]))
    assert ss.evaluate(raised, R=0.5j, a=1, k=1, omega=1, Z=1)[0] == pytest.approx(0.75)


def test_an_undeclared_symbol_under_re_gets_a_warning():
    with pytest.warns(ss.ValidityWarning, match="R stands under re.*complex=True") as caught:
        ss.Flow(potential={1: sp.re(sp.Symbol("R") * sp.exp(z + sp.I * (x - t)))})
    assert caught[0].filename == __file__


def test_a_complex_value_on_the_command_line(file, run):
    ones = [f"--set={setting}" for setting in ("a=1", "k=1", "omega=1", "z=0", "R=0.3+0.4*i")]
    header, row = run("eval", file(REFLECTED), *ones).out.splitlines()
    values = dict(zip(header.split(","), map(float, row.split(",")), strict=True))
    assert (values["R_im"], values["stokes_drift_x"]) == pytest.approx((0.4, 0.75))
    assert "uS_2.x = 0.75" in run("derive", file(REFLECTED), *ones).out
    assert "0.75" in run("eval", file(REFLECTED), *ones, "--digits=20").out
    assert "real" in run("derive", file(REFLECTED), "--set=k=sqrt(-1)").err


def test_a_complex_eigenfunction_comes_back_as_itself():
    phi = sp.Function("phi")(z)
    drift = ss.derive(ss.Flow(streamfunction={1: sp.re(phi * sp.exp(sp.I * (k * x - omega * t)))}))
    mode = z**2 + sp.I * sp.exp(z)
    expected = k / (4 * omega) * (z**4 + sp.exp(2 * z)).diff(z, 2)
    assert drift[2][0].has(sp.Abs) and agree(drift[2][0].subs(phi, mode).doit(), expected)


@pytest.mark.parametrize(
    "profile",
    [
        "exp(sqrt(1 - 2*i)*z)",
        "besselj(0, K*z)",
        "sinh(K*z)/cosh(K)",
        "tanh(K*z)",
        "1/(z - K)",
        "K^(1/3)*z^2",
    ],
)
def test_any_function_of_a_complex_number(profile):
    """The drift is k/(4ω) times the second derivative of |φ|²."""
    names = {"imaginary": "i", "complex": "K" * ("K" in profile)}
    flow = ss.Flow(streamfunction={1: f"Re({profile}*exp(i*(x - t)))"}, **names)
    K = sp.Rational(3, 5) + sp.I / 3
    phi = read_expression(profile, {"i": sp.I, "K": K})
    slope, curvature, value = (complex(phi.diff(z, n).subs(z, -0.5)) for n in (1, 2, 0))
    expected = (abs(slope) ** 2 + (value.conjugate() * curvature).real) / 2
    values = {"K": complex(K)} if names["complex"] else {}
    assert ss.evaluate(flow, z=-0.5, **values)[0] == pytest.approx(expected)


def test_a_radiated_wave_in_hankel_functions():
    flow = ss.Flow(
        potential={1: "Re(a*hankel1(0, k*r)*exp(k*z - i*omega*t))"},
        imaginary="i",
        chart=ss.Chart.cylindrical(),
    )
    assert agree(ss.derive(flow)[2][0], read_expression("2*a^2*k^2*exp(2*k*z)/(pi*omega*r)"))


def test_derivatives_by_the_coordinates_of_a_chart(file):
    psi = "r^2*(1 - r)*cos(2*theta - t)"
    text = f'chart.name = "cylindrical"\ndefinitions.psi = "{psi}"\n'
    by_parts = ss.Flow.read(file(text + 'order.1.velocity = ["-dtheta(psi)/r", "dr(psi)", 0]'))
    whole = ss.Flow(horizontal_streamfunction={1: psi}, chart=ss.Chart.cylindrical())
    assert ss.derive(by_parts) == ss.derive(whole) and any(ss.derive(whole)[2])


def test_a_horizontal_streamfunction_on_a_sphere_turns_left():
    flow = ss.Flow(horizontal_streamfunction={1: "theta*cos(t)"}, chart=ss.Chart.spherical())
    assert list(ss.derive(flow, "velocity", 1).subs(r=2, t=0)[1]) == [0, 0, sp.S.Half]


def test_the_stokes_corrections_of_pressure_and_buoyancy():
    pressure = ss.derive(ss.stokes_wave(), "pressure_stokes_correction", 2, "classical")
    assert agree(pressure[2], read_expression("rho*a^2*omega^2*exp(2*k*z)"))
    mode = ss.Flow(
        streamfunction={1: "a*omega/k*sin(m*z)*cos(theta)"},
        phases={"theta": "k*x - omega*t"},
        scalars={"b": {0: "N^2*z", 1: "-N^2*a*sin(m*z)*cos(theta)"}},
    )
    buoyancy = ss.derive(mode, "b_stokes_correction", 2, "classical")
    assert agree(buoyancy[2], read_expression("-N^2*a^2*m*sin(2*m*z)/2"))


def test_a_critical_level_is_a_condition_and_an_error(file, run):
    values = [f"--set={setting}" for setting in ("a=1", "k=1", "omega=1", "S=-2")]
    assert "k*S*z - omega" in run("derive", file(SHEAR), "--to=json").out
    for command, level in (("eval", "z=-1:0:3"), ("derive", "z=-0.5")):
        status, _, err = run(command, file(SHEAR), *values, "--set", level)
        assert status == 2 and "critical level" in err
    assert run("derive", file(SHEAR), "--quantity=transport", *values).status == 2


def test_a_growing_wave_has_no_critical_level():
    flow = ss.Flow({0: ["z", 0, 0]}, streamfunction={1: "exp(z + t/2)*cos(x - t)"})
    assert ss.evaluate(flow, z=1, t=0)[0] != 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('order.1.velocity = ["cos(x - t)", 0, 0]', "divergent = true"),
        ('divergent = "yes"\norder.1.potential = "z*cos(t)"', "true or false"),
        ('order.1.streamfunction = "exp(z + t)*cos(x)"', r"\[phases\]"),
        ('order.0.velocity = ["y", "z", 0]\norder.1.potential = "z*cos(t)"', "depends on y"),
        ('order.0.velocity = [0, 0, -1]\norder.1.streamfunction = "W(z)*cos(x - t)"', r"W\(z\)"),
        ('order.1.potential = "Re(exp(z + I*(x - t)))"', 'imaginary = "i"'),
        ('imaginary = "i"\norder.1.potential = "exp(z + i*(x - t))"', "is complex"),
        ('complex = "R"\norder.1.potential = "R*exp(z)*cos(x - t)"', "is complex"),
        ('complex = "R"\npositive = "R"\norder.1.potential = "R*z"', "both complex and positive"),
        ('imaginary = "x"\norder.1.potential = "z"', "choose another name"),
        ('phases.theta = "2"\norder.1.potential = "z*cos(t)"', "not a number"),
        ('scalars.velocity.0 = "z"\norder.1.potential = "z*cos(t)"', "cannot name a scalar"),
        ('scalars.b.first = "z"\norder.1.potential = "z*cos(t)"', "whole number"),
        ('scalars.b.1 = "cos(t^2)"\norder.1.potential = "z*cos(t)"', "not sinusoidal"),
        ('phases.theta = "x"\norder.1.streamfunction = "z*cos(theta)"', "resonance: cos"),
    ],
)
def test_what_has_no_mean_is_refused_with_the_way_out(file, text, message):
    with pytest.raises(ss.InputError, match=message):
        ss.derive(ss.Flow.read(file(text)))


def test_a_wave_on_an_ekman_spiral_has_one_real_denominator():
    spiral = ["exp(z)*cos(z)", "exp(z)*sin(z)", 0]
    drift = ss.derive(ss.Flow({0: spiral}, potential={1: "exp(z)*sin(x - 2*t)"}), mean="GLM")[2]
    assert not drift.has(sp.I) and len({p.base for p in drift.atoms(sp.Pow) if p.exp < 0}) == 1
    assert agree(drift[1], read_expression("exp(3*z)*cos(z)/(2*(2 - exp(z)*cos(z))^2)"))


def test_a_complex_symbol_is_never_taken_as_real():
    R = sp.Symbol("R", complex=True)
    packet = ss.derive(ss.wave_packet(modulation=0, envelope=R * sp.exp(-(x**2))))
    assert packet.subs(R=0.5j, k=1, omega=1, x=0, z=0, t=0)[2][0] == sp.Rational(1, 4)
    for attempt in (
        lambda: ss.Chart(["X", "y", "z"], [R * sp.Symbol("X", real=True), y, z]),
        lambda: ss.ParticlePaths([sp.Symbol("q", real=True) + R * sp.cos(t), "s", "r"]),
        lambda: ss.derive(ss.stokes_wave()).subs(a=R),
        lambda: ss.stokes_wave(depth=R),
        lambda: ss.mean_momentum(ss.stokes_wave(), rotation=R),
        lambda: ss.mean_momentum(ss.stokes_wave(), pressure={1: R * sp.cos(t)}),
    ):
        with pytest.raises(ss.InputError, match=r"real|positive"):
            attempt()


def test_the_derivative_of_a_modulus_holds_where_the_function_vanishes():
    flow = ss.Flow(streamfunction={1: "Re(f(z)*exp(i*(x - t)))"}, imaginary="i", complex="f")
    namespace = {}
    exec(ss.export(ss.derive(flow), to="python", derivatives="z"), namespace)
    slope = namespace["stokes_drift_dz"](f=1 + 1j, f_z=0j, f_zz=2j, f_zzz=3 + 1j, z=0)
    assert slope[0] == pytest.approx(2)  # a quarter of the third derivative of |f|²


def test_the_mean_pressure_on_the_surface_particles_vanishes():
    """Their solenoidal mean height is 0. The correction alone is 0.5 Pa."""
    values = {"a": 0.01, "k": 1, "z": 0}
    assert abs(ss.evaluate(ss.stokes_wave(), "pressure_lagrangian_mean", **values)) < 1e-4
