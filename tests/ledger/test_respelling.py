"""One problem has one verdict, however a ledger spells it. The values come from mpmath."""

import random

import mpmath
import pytest

import stokes_sym as ss

PROFILES = {
    "sinh(k*({0} + h))": lambda k, h, z: mpmath.sinh(k * (z + h)),
    "exp(k*{0})*({0} + h)": lambda k, h, z: mpmath.exp(k * z) * (z + h),
    "cos(h + k*{0})^2": lambda k, h, z: mpmath.cos(h + k * z) ** 2,
    "{0}^3 - k*h*{0}": lambda k, h, z: z**3 - k * h * z,
}


def slopes(f, at):
    """The derivative of f at z = at, as a left side with its definitions."""
    yield f"subs(diff({f('z')}, z), z, {at})", {}
    yield f"dz({f('z')})", {"z": at}
    yield "diff(phi, z)", {"phi": f("z"), "z": "z0", "z0": at}
    yield f"w({at})", {"w(z)": f"dz({f('z')})", "z": "7"}
    yield f"w({at})", {"w(z)": "diff(phi, z)", "phi": f("z")}
    yield f"w({at})", {"w(s)": "D(F(s), s)", "F(z)": f("z"), "D(f, v)": "diff(f, v)"}
    yield "D(phi)", {"D(f)": "dz(f)", "phi": f("z"), "z": at}
    yield f"taylor(F({at} + z), z, 1)", {"F(z)": f("z"), "z": "5"}


def integrals(f, at):
    """The integral of f from -h to at."""
    yield f"integral({f('z')}, z, -h, {at})", {}
    yield f"-integral({f('x')}, x, z, -h)", {"z": at, "x": "3"}
    yield f"Q({at})", {"Q(z)": f"integral({f('z')}, z, -h, z)"}
    yield "column(phi)", {"column(f)": f"integral(f, z, -h, {at})", "phi": f("z"), "z": "1"}
    yield "Q(z)/z", {"Q(a)": f"integral(a*({f('z')}), z, -h, {at})", "z": "2"}
    yield f"integral(F(z - h), z, 0, h + {at})", {"F(z)": f("z")}


def verdicts(path, claims):
    lines = ["format = 1"]
    for number, (method, statement, names, more) in enumerate(claims):
        table = ", ".join(f'"{name}" = "{body}"' for name, body in names.items())
        lines += ["[[claim]]", f"equation = {number}", f'method = "{method}"', more]
        lines += [f'statement = "{statement}"', f"define = {{ {table} }}"]
    path.write_text("\n".join(lines))
    return [claim.verdict for claim in ss.verify(path).claims]


@pytest.mark.parametrize("spellings", [slopes, integrals])
@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_every_spelling_has_the_same_verdict(tmp_path, spellings, seed):
    draw = random.Random(seed)
    text, function = list(PROFILES.items())[seed]
    k, h, z = draw.randint(2, 9) / 10, draw.randint(11, 30) / 10, -draw.randint(0, 9) / 10
    forms = list(spellings(lambda name: text.format(name), f"({z})"))
    if spellings is slopes:
        value = mpmath.diff(lambda s: function(k, h, s), z)
    else:
        value = mpmath.quad(lambda s: function(k, h, s), [-h, z])
    claims, wanted = [], []
    for left, names in forms:
        right, verdict = draw.choice([(value, "holds"), (value * 1.001, "false")])
        statement, values = f"{left} == {float(right):.11e}", {"k": k, "h": h}
        claims.append(("number", statement, names | values, "tolerance = 1e-9"))
        claims.append(("sampled", statement, names, f"at = [{{ k = {k}, h = {h} }}]"))
        claims.append(("exact", f"{left} == {forms[0][0]}", names | draw.choice([{}, values]), ""))
        wanted += [verdict, verdict, "holds"]
    assert verdicts(tmp_path / "mine.toml", claims) == wanted
