import codecs

import pytest
import sympy as sp
from flow_reference import EXPECTED, FLOWS

import stokes_sym as ss

CLEAN = """\
# Décor: a wave on a current
[definitions]
theta = "k*x - omega*t"

[order.1]
potential = "a*omega/k*exp(k*z)*sin(theta)"

[order.2]
velocity = ["0.1*U*z^2", "0", "0"]
"""


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "flow.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ss.Flow.read(path, **options)

    return read


def mean(flow):
    return ss.derive(flow, "lagrangian_mean", 4).terms


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize("name", FLOWS)
def test_reference_flows(read, name, kind):
    uL = ss.derive(read(FLOWS[name]), "lagrangian_mean", 4, kind)
    at = {s: sp.Rational(EXPECTED[name]["at"][s.name]) for s in uL.symbols.values()}
    for n, expected in EXPECTED[name][kind].items():
        assert [float(c) for c in uL[int(n)].xreplace(at)] == pytest.approx(expected, rel=1e-12)


VARIANTS = {
    "utf-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "code page with curly quotes": CLEAN.replace('"k*x - omega*t"', "“k*x – omega*t”").encode(
        "cp1252"
    ),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "keys in capitals": CLEAN.replace("order", "Order").replace("potential", "POTENTIAL"),
    "pasted": CLEAN.replace("theta", "θ")
    .replace("omega", "ω")
    .replace("-", "−")
    .replace("^2", "²"),
    "dots and hard spaces": CLEAN.replace("*", "·").replace(" = ", "\u00a0=\u00a0"),
    "bare numbers": CLEAN.replace('"0"', "0")
    .replace("0.1*U", "c*U")
    .replace("theta =", "c = 0.1\ntheta ="),
    "defined later": CLEAN.replace('"k*x - omega*t"', '"p - omega*t"\np = "k*x"'),
    "title with quotes": 'title = "My “wave”"\nformat = 1\n' + CLEAN,
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_as_people_save_it_gives_the_clean_result(read, variant):
    assert mean(read(VARIANTS[variant])) == mean(read(CLEAN))


def test_a_title_in_an_old_code_page_gets_a_warning(read):
    with pytest.warns(ss.ValidityWarning, match="title.*UTF-8"):
        assert mean(read(('title = "Волна"\n' + CLEAN.replace("é", "e")).encode("cp1251"))) == mean(
            read(CLEAN)
        )


def test_names_that_sympy_reserves_are_ordinary_parameters(read):
    flow = read('[order.1]\nstreamfunction = "E*I*S*N*beta*exp(lambda*z)*cos(x - gamma*t)"')
    assert set(ss.derive(flow).symbols) == {"E", "I", "S", "N", "beta", "lambda", "gamma", "z"}


def test_a_depth_sets_the_parameter_h(read):
    flow = read('[order.1]\nstreamfunction = "sinh(z + h)*cos(x - t)"', depth=2)
    assert ss.derive(flow, "transport")[2][0].equals(sp.sinh(4) / 4)


def wave(text, form="streamfunction"):
    return f'[order.1]\n{form} = "{text}"\n'


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (wave("exp(2*z)*cos(x - t)", "potential"), r"line 2, \[order.1\].*divergence is 3\*exp"),
        (wave("t*cos(x - t)"), "not sinusoidal.* holds t"),
        (wave("exp(-t)*cos(x)"), r"not sinusoidal.*exp\(-t\)"),
        (wave("cos(x - t^2)"), "not sinusoidal"),
        (wave("cos(x - z*t)"), "not sinusoidal"),
        (wave("z/(2 + cos(t))"), "not sinusoidal"),
        (wave("A(t)*cos(x - t)"), "--modulation"),
        (wave("a*(z + "), "line 2, column 26"),
        (wave("a + * z"), "line 2, column 23"),
        (wave("2k*z"), r"write \*"),
        (wave("k(z+h)"), r"write k\*"),
        (wave("k*k(z)"), r"write k\*"),
        (wave("cos(ωt)"), r"\* between"),
        (wave("e^(k*z)"), r"write exp"),
        (wave("sinn(x)"), "Did you mean sin"),
        (wave("U(z)*U(x)"), "different names"),
        (wave("abs(z^2 - 1)*cos(t)"), "smooth"),
        (wave("sqrt(-1)*z"), "not real"),
        (wave("z/((a + 1)^2 - a^2 - 2*a - 1)"), "identically zero"),
        (wave("__import__('os').system('true')"), "line 2, column"),
        (wave("9^9^9^9"), "limit of 100"),
        (wave("((9^99)^99)^99"), "digits"),
        (wave("exp(10^50*log(9))"), "limit"),
        (wave("exp(exp(exp(exp(9))))*z"), "too large"),
        (wave("1e999999999*z"), "digits"),
        (wave("(a + b + c + d + x + z + 1)^100"), "terms"),
        (wave("(" * 500 + "z" + ")" * 500), "nested"),
        (wave("z", "potental"), "Did you mean 'potential'"),
        (wave("z").replace("order", "orders"), "Did you mean 'order'"),
        (wave("z").replace("1", "one"), "whole number"),
        (wave("z").replace("1", "1000000"), "limit"),
        (wave("z") + 'potential = "x"', "once"),
        (wave("z") + '[order.0]\nvelocity = ["z", 0, 1]', "sheared"),
        ('[order.1]\nvelocity = ["z", "0"]', "three components"),
        ("[order.1]\npotential = a*x", "line 2, column 13"),
        ("[order.1]\npotential = true", "in quotes"),
        ("[order]\n1 = 2", "must be a table"),
        ("", r"Add a table \[order.1\]"),
        ("format = 2\n" + wave("z"), "upgrade"),
        ('[definitions]\nx = "z"\n' + wave("z"), "taken"),
        ('[definitions]\np = "q"\nq = "p + 1"\n' + wave("p"), "circle"),
        (
            "[definitions]\nd0 = 'x'\n"
            + "".join(f"d{n + 1} = 'sin(d{n}) + cos(d{n})'\n" for n in range(60)),
            "parts",
        ),
        ("a = " + "[" * 5000, "nests"),
        ("#" * 4_000_000, "bytes"),
        (wave("cos(θ)").encode("cp1253"), "UTF-8"),
        (b"\x89PNG\0\0\0\xd8\0\0", "not a text file"),
    ],
    ids=lambda value: ascii(value)[-40:],
)
def test_a_bad_file_gets_a_message_with_the_cause(read, content, words):
    with pytest.raises(ss.InputError, match=words):
        read(content)


x, t = sp.symbols("x t")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"velocity": [x, 0, 0]}, "dictionary"),
        ({"velocity": {1: [x, 0]}}, "three components"),
        ({"velocity": {1: [0, sp.exp(sp.I * (x - t)), 0]}}, "real part"),
        ({"velocity": {1: [0, x, 0]}, "potential": {1: x}}, "keep one"),
        ({"velocity": {1: [0, x + sp.Symbol("x", positive=True), 0]}}, "both named x"),
        ({"velocity": {1.5: [0, x, 0]}}, "whole number"),
        ({"velocity": {1: [0, object(), 0]}}, "not object"),
        ({}, "no terms"),
    ],
)
def test_a_bad_flow_in_python_is_refused(arguments, words):
    with pytest.raises(ss.InputError, match=words):
        ss.Flow(**arguments)


def test_text_in_a_chart_is_read_in_its_coordinates():
    chart = ss.Chart.cylindrical()
    flow = ss.Flow({1: [0, "F(r)*cos(t)", 0]}, chart=chart)
    assert str(ss.derive(flow, "velocity", 1)[1][1]) == "F(r)*cos(t)"
    with pytest.raises(ss.InputError, match="dx"):
        ss.Flow(potential={1: "dx(r*z)*cos(t)"}, chart=chart)
