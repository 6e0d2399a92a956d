"""Each solution, put back into its untruncated equations with mpmath, leaves the next power."""

import itertools
from functools import cache

import mpmath
import pytest
import sympy as sp
from problems import EXAMPLES, example
from sympy.core.function import AppliedUndef

import stokes_sym as ss
from stokes_sym.solver.problem import AXES, harmonic, mean

VALUES = {
    "c": "0.4",
    "alpha": "1.7",
    "beta": "0.8",
    "k": "0.9",
    "g": "1.2",
    "T": "0.15",
    "h": "1.4",
}
VALUES |= {"f": "0.6", "H": "1.3", "N": "1.1", "omega": "0.7", "delta": "0.8", "r": "0.3"}
VALUES |= {"k1": "1", "l1": "0.3", "k2": "0.6", "l2": "1.4", "F": "0.5"}
FAR = 400
mp = mpmath.MPContext()
mp.dps = 60


def residuals(name, order, size):
    problem = example(name)
    values = {s: sp.Rational(VALUES[s.name]) for s in problem.parameters}
    values |= dict.fromkeys(problem.amplitudes, size)
    flow = ss.Flow.read(EXAMPLES / f"{name}.toml", values=values)

    def solved(quantity):
        series = ss.derive(flow, quantity.name, order)
        linear = {sp.Symbol(n, real=True): e for n, e in series.definitions.items()}
        return series.total.xreplace(linear)

    values |= {omega: solved(omega).n(70) for omega in problem.dispersion}
    fields = {u: sp.expand_mul(solved(u).xreplace(values), deep=False) for u in problem.unknowns}
    phases = [phase.xreplace(values) for phase in problem.phases.values()]
    shifts = sp.Matrix([[p.diff(axis).n(70) for axis in AXES] for p in phases]).pinv("RD")
    count = 12 if len(phases) == 1 else order + 2

    @cache
    def derivative(jet):
        """Term by term and one axis at a time, which spares SymPy's tidying."""
        if jet in fields:
            return fields[jet]
        *inner, last = jet.variables
        found = derivative(jet.expr.diff(*inner) if inner else jet.expr)
        return sp.Add(*(term.diff(last) for term in sp.Add.make_args(found)))

    @cache
    def constant(e):
        return mp.mpf(values.get(e, e).n(70))

    def at(e, point, level):
        """Derivatives first, then the level, then the mean."""
        if isinstance(e, mean | harmonic):
            total = 0
            for steps in itertools.product(range(count), repeat=len(phases)):
                turn = [2 * mp.pi * n / count for n in steps]
                moved = [p + mp.fdot(map(mp.mpf, shifts[i, :]), turn) for i, p in enumerate(point)]
                weight = 1
                if isinstance(e, harmonic):
                    weight = 2 * mp.cos(at(e.args[1], moved, None) - at(e.args[1], point, None))
                total += weight * at(e.args[0], moved, level)
            return total / count ** len(phases)
        if e in fields or isinstance(e, AppliedUndef | sp.Derivative):
            return at(derivative(e), point, level)
        if e == AXES[2] and level is not None:
            return FAR * int(sp.sign(level)) if level.is_infinite else at(level, point, None)
        if e in AXES:
            return point[AXES.index(e)]
        if e.is_Atom:
            return constant(e)
        parts = [at(part, point, level) for part in e.args]
        if e.is_Add or e.is_Mul:
            return mp.fsum(parts) if e.is_Add else mp.fprod(parts)
        return parts[0] ** parts[1] if e.is_Pow else getattr(mp, e.func.__name__)(*parts)

    point = [mp.mpf(text) for text in ("0.37", "0.81", "0.23", "0.59")]
    return [abs(at(e.residual, point, e.level)) for e in problem.equations]


def cases():
    for path in sorted(EXAMPLES.glob("*.toml")):
        order = {"rossby-pair": 3, "streaming": 3, "standing-streaming": 2}.get(path.stem, 4)
        quick = path.stem == "kdv"
        yield pytest.param(path.stem, order, marks=() if quick else pytest.mark.slow)


@pytest.mark.parametrize(("name", "order"), list(cases()))
def test_the_residual_falls_as_the_next_power(name, order):
    large, small = (residuals(name, order, sp.Rational(1, 10**n)) for n in (4, 5))
    assert mp.log10(max(large) / max(small)) == pytest.approx(order + 1, abs=0.01)
    for first, second in zip(large, small, strict=True):
        assert second < 1e-50 or first / second > 0.99 * 10 ** (order + 1)


def test_kdv_sums_to_the_cnoidal_wave():
    """u = 2 κ² (dn²(κ(x − ct)) − E/K), with κ = K/π, has wavenumber 1 and no mean."""
    q, x, t = mp.mpf("0.03"), mp.mpf("0.7"), mp.mpf("0.4")
    m = mp.mfrom(q=q)
    K, E = mp.ellipk(m), mp.ellipe(m)
    c = (K / mp.pi) ** 2 * (4 * (2 - m) - 12 * E / K)
    u = 2 * (K / mp.pi) ** 2 * (mp.ellipfun("dn", K / mp.pi * (x - c * t), m=m) ** 2 - E / K)
    flow = ss.Flow.read(EXAMPLES / "kdv.toml")
    values = {"c": 0, "alpha": 6, "beta": 1, "k": 1, "a": "1200/9991", "x": "0.7", "t": "0.4"}
    values = {name: sp.Rational(value) for name, value in values.items()}  # a = 4 q/(1 − q²)
    for quantity, expected in (("omega", c), ("u", u)):
        found = ss.evaluate(flow, quantity, 30, digits=40, **values).item()
        assert abs(mp.convert(found) - expected) < 1e-28
