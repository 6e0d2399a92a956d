"""What users' programs may rely on. `python tests/test_public_surface.py` prints today's list."""

import ast
import dataclasses
import inspect
import re
import subprocess
import sys
from pathlib import Path

import click
import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.cli.main import _stokes_sym

RECORD = Path(__file__).with_name("public_surface.txt")
# Users get these back, and do not make them.
RESULTS = {"Series", "LagrangianMean", "MeanMomentum", "Convergence", "Kernel", "Kinematics"}
RESULTS |= {"Decision", "Report", "Finding"}


def call_lines(name, function):
    """One line per parameter, so that adding one changes no old line."""
    yield f"{name}()"
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(parameters):
        place = "keyword" if p.kind is p.KEYWORD_ONLY else f"position {position}"
        place = "any keyword" if p.kind is p.VAR_KEYWORD else place
        default = "" if p.default is p.empty else f" = {p.default!r}"
        yield f"{name}({p.name}{default}), {place}"


def member_lines(name, cls):
    members = dict(inspect.getmembers_static(cls))
    if dataclasses.is_dataclass(cls):
        members |= dict.fromkeys(field.name for field in dataclasses.fields(cls))
    for member, value in sorted(members.items()):
        if member.startswith("_") or hasattr(tuple, member):
            continue
        if inspect.isfunction(value) or isinstance(value, staticmethod | classmethod):
            yield from call_lines(f"{name}.{member}", getattr(cls, member))
        else:
            yield f"{name}.{member}"


def surface():
    for name in ss.__all__:
        thing = getattr(ss, name)
        if inspect.isclass(thing) and issubclass(thing, Exception):
            yield from (f"{name} is a {base.__name__}" for base in thing.__bases__)
            continue
        yield from [f"{name} is a type"] if name in RESULTS else call_lines(name, thing)
        if name in ("Series", "Convergence", "Kinematics") or name not in RESULTS:  # or see below
            yield from member_lines(name, thing) if inspect.isclass(thing) else ()
    wave, report = ss.stokes_wave(), ss.verify("vanneste-young-2022:25")
    results = {
        "lagrangian_mean()": ss.lagrangian_mean(wave),
        "mean_momentum()": ss.mean_momentum(wave, 2),
        "check()": ss.check("x == x"),
        "verify()": report,
        "verify().claims[]": report.claims[0],
        "kernel()": ss.kernel(sp.Symbol("x")),
    }
    for name, result in results.items():
        assert type(result) is getattr(ss, type(result).__name__)
        yield from member_lines(name, type(result))
        yield from (f"{name}.{a}" for a in getattr(result, "__dict__", ()) if a[0] != "_")
    flows = {
        "stokes_wave()": wave,
        "generic_flow()": ss.generic_flow(),
        "wave_packet()": ss.wave_packet(),
        "wave_pair()": ss.wave_pair(),
        "surface_waves()": ss.surface_waves(upper_density="r"),
        "gerstner_wave()": ss.gerstner_wave(),
        "in_s_coordinates()": ss.in_s_coordinates(wave),
    }
    for name, flow in flows.items():
        yield from (f"{name} has {quantity}" for quantity in flow.quantities)
    context = click.Context(_stokes_sym)
    for name in _stokes_sym.list_commands(context):
        for parameter in _stokes_sym.get_command(context, name).params:
            yield from (f"stokes-sym {name} {flag}" for flag in parameter.opts)


def test_the_public_surface_is_the_recorded_one():
    recorded, found = set(RECORD.read_text(encoding="utf-8").splitlines()), set(surface())
    assert not recorded - found, "this breaks users' programs"
    assert not found - recorded, f"add these to {RECORD.name}, or make them private"


def test_type_checkers_see_every_public_name():
    tree = ast.parse(Path(ss.__file__).read_text(encoding="utf-8"))
    (block,) = (node for node in tree.body if isinstance(node, ast.If))
    assert {alias.asname for line in block.body for alias in line.names} == set(ss.__all__)


@pytest.mark.parametrize("name", ss.__all__)
def test_every_public_name_is_documented(name):
    assert getattr(ss, name).__doc__
    assert f"`{name}" in (RECORD.parent.parent / "docs/reference.md").read_text(encoding="utf-8")


def documented():
    for name in ss.__all__:
        thing = getattr(ss, name)
        yield name, thing
        for member, value in vars(thing).items() if inspect.isclass(thing) else ():
            is_method = inspect.isfunction(value) or isinstance(value, staticmethod | classmethod)
            if is_method and not member.startswith("_"):
                yield f"{name}.{member}", getattr(thing, member)


@pytest.mark.parametrize(("name", "thing"), list(documented()), ids=dict(documented()))
def test_every_docstring_has_its_parameters_its_result_and_an_example(name, thing):
    """tests/test_docs.py runs the examples."""
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.cleandoc(thing.__doc__), flags=re.M)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert ">>> " in sections.get("Examples", "")
    assert inspect.isclass(thing) or sections.get("Returns", "").strip()
    if name in RESULTS or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return
    heads = re.findall(r"^\S[^:\n]*", sections.get("Parameters", ""), flags=re.M)
    described = {word for head in heads for word in re.findall(r"\w+", head)}
    assert described == inspect.signature(thing).parameters.keys() - {"self"}


def test_using_the_package_changes_no_global_state():
    script = """
import sys, warnings, mpmath, numpy, sympy
state = lambda: (mpmath.mp.prec, numpy.geterr(), sys.getrecursionlimit(),
                 sys.get_int_max_str_digits(), sys.displayhook)
before = state()
import stokes_sym as ss
[getattr(ss, name) for name in ss.__all__]
ss.evaluate(ss.stokes_wave(), digits=30, a=1, period=9, z=0)
repr(ss.derive(ss.stokes_wave()))
assert state() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)


if __name__ == "__main__":
    print(*dict.fromkeys(surface()), sep="\n")
