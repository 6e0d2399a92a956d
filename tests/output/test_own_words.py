"""Results in the user's own words: their names, their decimals, and mathematics in notes."""

import random

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.ring import collected
from stokes_sym.output.abbreviations import abbreviated, as_definitions
from stokes_sym.output.decimals import in_decimals
from stokes_sym.output.formula import Formula
from stokes_sym.output.plain import ReadablePrinter
from stokes_sym.reading.expressions import read_expression as read


def shown(text, **definitions):
    named = as_definitions({name: read(value) for name, value in definitions.items()})
    return ReadablePrinter().doprint(abbreviated(collected(read(text)), named))


@pytest.mark.parametrize(
    ("text", "definitions", "expected"),
    [
        ("exp(-2*f*y/sqrt(g*H))", {"c": "sqrt(g*H)"}, "exp(-2*f*y/c)"),
        ("a*sqrt(g*H)^3", {"c": "sqrt(g*H)"}, "a*c**3"),
        ("exp(-2*z/sqrt(2*nu/w))", {"d": "sqrt(2*nu/w)"}, "exp(-2*z/d)"),
        ("a/sqrt(g*k*tanh(k*h))", {"w": "sqrt(g*k*tanh(k*h))"}, "a/w"),
        ("exp(2*z*sqrt(k^2 + l^2))*(k^2 + l^2)", {"K": "sqrt(k^2 + l^2)"}, "K**2*exp(2*K*z)"),
        ("a/(2*k*U - 2*w)^3", {"s": "w - k*U"}, "-a/(8*s**3)"),
        ("a*(1 - f^2/w^2)", {"m": "1 - f^2/w^2"}, "a*m"),
        ("exp(-y^2*b/c)", {"Y": "y*sqrt(b/c)"}, "exp(-Y**2)"),
        ("cos(2*k*(x - c*t))", {"theta": "k*(x - c*t)"}, "cos(2*theta)"),
        ("a^2*k*w", {"eps": "a*k", "c": "w/k"}, "a**2*k*w"),
    ],
)
def test_a_name_is_used_where_it_is_shorter(text, definitions, expected):
    assert shown(text, **definitions) == expected


@pytest.mark.parametrize("seed", range(10))
def test_names_and_decimals_keep_the_value(seed):
    rng = random.Random(seed)
    values = "sqrt(g*H) w-k*U 3*a/k exp(k*z) sqrt(g*k*tanh(k*H)) sqrt(2*g/w) 9.81*k-w^2 sqrt(0.3)"
    values = [read(value) for value in values.split()]
    terms = (sp.Mul(*(v ** rng.randint(-3, 3) for v in rng.sample(values, 3))) for _ in range(2))
    expression = sp.Add(*map(collected, terms))
    named = as_definitions({f"n{i}": value for i, value in enumerate(rng.sample(values, 5))})
    point = {
        s: sp.Rational(rng.randint(1, 99), 47)
        for s in sorted(sp.Add(*values).free_symbols, key=str)
    }
    short = in_decimals(abbreviated(expression, named)).xreplace(dict(named))
    assert float(short.xreplace(point)) == pytest.approx(float(expression.xreplace(point)), 1e-11)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.3^2*0.1*sqrt(9.81*0.1)*exp(0.2*z)", "0.00891408997037836*exp(0.2*z)"),
        ("0.5*a^2*sqrt(k)*(exp(0.4*z) - 0.25*exp(2*z))", None),
        ("a/(9.81*k - w^2)", "-a/(w**2 - 9.81*k)"),
        ("0.1*pi*cos(pi*x/10)", "0.1*pi*cos(0.1*pi*x)"),
        ("(cosh(400) - sinh(400))*exp(400.5)*a", "1.64872127070013*a"),
    ],
)
def test_decimals(text, expected):
    found = ReadablePrinter().doprint(in_decimals(collected(read(text))))
    assert found == expected if expected else "/" not in found and "sqrt(k)" in found


def test_notes_in_latex_hold_no_code():
    notes = (
        "With omega = sqrt(g*k*tanh(h*k)), lam = 2*pi/L_0, q = 0.25*exp(-x**2).",
        "The surface is A cos(k x - omega t).",
        "The chart is (r, theta, z), with (x, y, z) = (r*cos(theta), (R + r)*sin(theta), z).",
    )
    latex = ss.export([Formula("f", {0: sp.Symbol("a")}, notes=notes)], to="latex")
    assert r"\omega = \sqrt{g k \tanh" in latex
    assert "0.25" in latex
    assert not any(code in latex.replace("align*", "") for code in ("*", "sqrt(", " cos(", "exp("))
