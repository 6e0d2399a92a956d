"""The general formulas, read by `check` and by plain SymPy."""

import pytest
import sympy as sp
from laws import AXES, POINT, t, x, y, z

import stokes_sym as ss
from derivations.mean_momentum import WAVES, prove, words

F = sp.Matrix([1, 2, 3])
U = {
    1: sp.Matrix([z * sp.cos(t) + y**2, x**2 * sp.sin(t), y * sp.cos(2 * t) + x * y * sp.sin(t)]),
    2: sp.Matrix([y * z * sp.sin(t), z**2 + x * sp.cos(2 * t), x * sp.cos(t)]),
}
P = {1: x * z * sp.cos(t) + y, 2: y**2 * sp.sin(t)}


def meaning(term, fields):
    """Work a general formula out. A 1-form is a row, and the mean samples a period."""
    name = type(term).__name__
    if term.is_Symbol:
        return fields[term.name]
    if term.is_Number:
        return term
    parts = [meaning(argument, fields) for argument in term.args]
    if term.is_Add:
        return sum(parts[1:], parts[0])
    if term.is_Mul:
        return sp.prod(parts)
    if name == "mean":
        values = sp.lambdify(t, parts[0].xreplace({s: POINT[s] for s in AXES}), "mpmath")
        return sum((sp.Matrix(values(n * sp.pi.n() / 5)) for n in range(10)), 0 * parts[0]) / 10
    if name == "coriolis":
        return F.cross(parts[0])
    if name == "form":
        return parts[0].T * parts[1].jacobian(AXES)
    if name == "advect":
        return parts[1].jacobian(AXES) * parts[0]
    if name == "taylor":
        value, steps = parts[0], [sp.Matrix(sp.symbols("s:3", cls=sp.Dummy)) for _ in parts[1:]]
        for step in steps:
            value = value.jacobian(AXES) * step
        pairs = (zip(s, part, strict=True) for s, part in zip(steps, parts[1:], strict=True))
        return value.xreplace({s: entry for pair in pairs for s, entry in pair})
    q, T = fields[f"q{parts[0]}"], parts[1]
    if T.shape == (1, 3):
        return (T.T.jacobian(AXES) * q).T + T * q.jacobian(AXES)
    return T.jacobian(AXES) * q - (q.jacobian(AXES) * T if T.rows == 3 else 0 * T)


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
def test_the_general_formulas_give_what_an_explicit_flow_gives(kind):
    flow, X, zero = ss.Flow(U), sp.Matrix(AXES), sp.zeros(3, 1)
    letter, wave = ("xi", "displacement") if kind == "classical" else ("q", "generator")
    fields = {"x": X}
    for n in (1, 2, 3):
        u = U.get(n, zero)
        kinetic = sum(U[m].dot(U[n - m]) for m in range(1, n)) / sp.S(2)
        fields[f"u{n}"], fields[f"{letter}{n}"] = u, ss.derive(flow, wave, n, kind)[n]
        fields[f"uL{n}"] = ss.derive(flow, "lagrangian_mean", n, kind)[n]
        fields[f"pi{n}"] = sp.Matrix([P.get(n, 0) - kinetic - F.cross(X).dot(u) / 2])
    explicit = ss.mean_momentum(flow, 3, kind, rotation=F, pressure=P)
    general = ss.mean_momentum(ss.generic_flow(first_order_mean=True), 3, kind, rotation="f")
    for name in ("momentum", "pseudomomentum", "effective_pressure"):
        for n in (2, 3):
            expected = sp.Matrix([getattr(explicit, name)[n]]).xreplace(POINT)
            found = meaning(getattr(general, name)[n], fields)
            assert list(map(float, found)) == pytest.approx(list(map(float, expected)), abs=1e-12)
            assert any(expected)


def test_second_order_is_equation_62():
    momentum = ss.mean_momentum(ss.generic_flow(), rotation="f").momentum
    printed = "mean(form(u2) + lie(q1, form(u1)) + lie(q1, lie(q1, form(cross(f, r))))/4)"
    prove(f"{words(momentum[0])} == form(cross(f, r))/2")
    prove(f"{words(momentum[2])} == {printed}")
    assert momentum[1] == 0


def test_the_craik_leibovich_momentum_does_need_its_fourth_order_term():
    momentum = ss.mean_momentum(ss.generic_flow(), 4).momentum
    with pytest.raises(AssertionError, match="false"):
        prove(f"d({words(momentum[4])}) == d(form(mean(u4)))", *WAVES)
