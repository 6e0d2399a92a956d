"""The engine's own results, typeset and read back."""

import functools
import json
import re

import pytest
import sympy as sp
from sample_formulas import POINT, number_at
from typesetting import compiled, equations, reads_back

import stokes_sym as ss

QUANTITIES = ["stokes_drift", "velocity", "potential", "elevation", "pressure", "frequency"]
QUANTITIES += ["generator", "displacement"]
wave = functools.cache(ss.stokes_wave)


def point_for(series):
    known = {symbol.name: value for symbol, value in POINT.items()} | {"g": 9, "rho": 7}
    return {symbol: sp.Rational(known[name]) for name, symbol in series.symbols.items()}


def shown_entries(series):
    terms = series.terms.values()
    return [e for term in terms for e in (term if series.is_vector else [term]) if e != 0]


@pytest.mark.parametrize("depth", ["inf", pytest.param("h", marks=pytest.mark.slow)])
@pytest.mark.parametrize("quantity", QUANTITIES)
def test_order_eight_fits_the_page_and_keeps_its_value(depth, quantity, tool, tmp_path):
    series = ss.derive(wave(depth=depth), quantity, order=8)
    point = point_for(series)
    at = {"x": 0, "t": 0, "h": 1} | {symbol.name: value for symbol, value in point.items()}
    named = {
        "S": sp.sech(2 * at["k"] * at["h"]),
        r"\theta": at["k"] * at["x"] - at.get("omega", 0) * at["t"],
    }
    for document in (True, False):
        text = ss.export(series, to="latex", document=document)
        pairs = zip(equations(text).values(), shown_entries(series), strict=True)
        assert all(reads_back(right, entry, point, named) for right, entry in pairs)
        compiled(tool("pdflatex"), text, tmp_path)


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_json_keeps_the_value(quantity):
    series = ss.derive(wave(depth="h"), quantity, order=4)
    point = point_for(series)
    for order, written in json.loads(ss.export(series, to="json"))["quantities"][quantity].items():
        read = sp.Matrix([sp.sympify(written, series.symbols)]).reshape(
            3 * series.is_vector or 1, 1
        )
        assert number_at(read - sp.Matrix([series[int(order)]]), point).norm() < 1e-40


def test_the_elevation_has_the_coefficients_of_fenton_1985():
    text = ss.export(ss.derive(wave(depth="h"), "elevation", order=2), to="latex")
    assert r"\frac{a^{2} k (1 + 2 S) \coth k h}{2 (1 - S)} \cos 2 \theta" in text


def test_deep_coefficients_and_the_frequency_are_in_their_usual_form():
    drift = ss.export(ss.derive(wave(depth="inf"), order=6))
    assert "a**6*k**5*omega*(27/4*exp(6*k*z) - 4*exp(4*k*z) - 4/3*exp(2*k*z))" in drift
    assert "omega_0 = sqrt(g*k*tanh(k*h))" in ss.export(ss.derive(wave(depth="h"), "frequency"))


def test_the_generic_mean_is_in_the_order_of_the_recursion(tool, tmp_path):
    mean = ss.lagrangian_mean(ss.generic_flow(), order=8)
    text = ss.export([mean.lagrangian_mean, mean.generator], to="latex")
    fourth = equations(text)[r"\boldsymbol{u}^{\mathrm{L}}_{4}"]
    letters = "".join(re.findall(r"[-+0-9Lu]", re.sub(r"\\[a-z]+", "", fourth)))
    assert letters == "u4+14L1u3+L2u2+L3u1-14L1L1uL2"
    compiled(tool("pdflatex"), text, tmp_path)
