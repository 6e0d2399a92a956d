"""The shipped problems, and ways to read numbers out of their expansions."""

import json
import re
import tomllib
from pathlib import Path

import sympy as sp

import stokes_sym
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.reading import problem_of

EXAMPLES = Path(stokes_sym.__file__).parent / "examples"
REFERENCE = json.loads((Path(__file__).parent / "solver" / "equations.json").read_text())


def example(name, *changes, **values):
    """Return a shipped problem, with (old, new) changes to its text and with some values."""
    text = (EXAMPLES / f"{name}.toml").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return posed(text, **values)


def posed(text, **values):
    problem = problem_of(**tomllib.loads(text))
    amplitudes = {a.name for a in problem.amplitudes}
    return problem.with_values({k: exact(v) for k, v in values.items() if k not in amplitudes})


def number(expression, problem, values):
    """Return the value of a result, in which omega_0 is the linear frequency."""
    linear = {f"{omega}_0": value for omega, value in problem.dispersion.items()}
    for rules in (linear, {name: exact(value) for name, value in values.items()}):
        expression = expression.xreplace(
            {s: rules[s.name] for s in expression.free_symbols if s.name in rules}
        )
    return float(sp.N(expression, 30))


def parsed(key):
    """Split a reference's name, such as 'eta_2 cos 2theta', into what, order, function and m."""
    what, order, rest = re.fullmatch(r"(.*)_(\d+)(.*)", key).groups()
    multiples = re.findall(r"(-?)(\d?)theta", rest)
    m = tuple(int(sign + (n or "1")) for sign, n in multiples)
    return what, int(order), rest.strip()[:3], m


def flow_of_text(text, folder):
    path = folder / "problem.toml"
    path.write_text(text, encoding="utf-8")
    return stokes_sym.Flow.read(path)


def value(series, order, **values):
    """Return one order of a series as a number, or a list of three."""
    term = series[order]
    for rules in (series.definitions, {name: exact(v).n(40) for name, v in values.items()}):
        term = term.xreplace({s: rules[s.name] for s in term.free_symbols if s.name in rules})
    return [float(part.n(30)) for part in term] if series.is_vector else float(term.n(30))
