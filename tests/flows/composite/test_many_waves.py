"""A flow of many waves is derived a few waves at a time. One ring for them all is the reference."""

import pickle
import random

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.algebra.sampling import Sample
from stokes_sym.flows import explicit
from stokes_sym.flows.composite import waves
from stokes_sym.flows.composite.constraints import in_sequence, sample_of
from stokes_sym.flows.written import Given


def wave(i, omega=None, ky=None):
    ky, omega = ky or f"l{i}", omega or f"w{i}"
    return f"a{i}*exp(sqrt(k{i}^2 + {ky}^2)*z)*sin(k{i}*x + {ky}*y - ({omega})*t + p{i})"


def planar(i, omega):
    return f"a{i}*exp({i}*z)*cos({i}*x - ({omega})*t)"


def joined(terms):
    return " + ".join(terms)


def three(frequencies):
    return joined(planar(i, omega) for i, omega in enumerate(frequencies, 1))


FLOWS = {
    "unrelated": ({"potential": {1: joined(wave(i) for i in (1, 2, 3))}}, 2),
    "one frequency": ({"potential": {1: joined(wave(i, "w") for i in (1, 2, 3))}}, 2),
    "given": (
        {
            "potential": {1: joined(f"exp(K{i}*z)*sin(k{i}*x + l*y - w{i}*t)" for i in (1, 2, 3))},
            "given": [*(f"k{i}^2 + l^2 == K{i}^2" for i in (1, 2, 3)), "w1 == c*l", "w3 == l*c"],
        },
        2,
    ),
    "a triad": ({"streamfunction": {1: three(["u", "v", "u + v"])}}, 3),
    "commensurate": ({"streamfunction": {1: three([2, 3, 4])}}, 4),
    "roots": ({"streamfunction": {1: three(["sqrt(2)", "sqrt(8)", "sqrt(3)"])}}, 3),
    "a common factor": ({"streamfunction": {1: f"b*(1 + z)*({three([1, 1, 'w'])})"}}, 2),
    "on a current": (
        {"velocity": {0: ["U", 0, 0]}, "streamfunction": {1: three(["U + 1", "2*U + 1", "3*U"])}},
        2,
    ),
    "standing and finite depth": (
        {
            "potential": {
                1: "a*cosh(z + h)*cos(x)*sin(t) + b*cosh(2*(z + h))*sin(2*y - t)"
                "+ c*cosh(3*(z + h))*(sin(3*x)*cos(w*t) - cos(3*x)*sin(w*t))"
            },
            "depth": "h",
        },
        2,
    ),
    "velocity": (
        {
            "velocity": {
                1: [
                    joined(f"exp({i}*z)*cos({i}*(x - c{i % 2}*t))" for i in (1, 2, 3)),
                    "V(z)*sin(x - c1*t)",
                    joined(f"exp({i}*z)*cos({i}*x - {i}*c{i % 2}*t - pi/2)" for i in (1, 2, 3)),
                ]
            }
        },
        2,
    ),
    "bound waves and a current of order 2": (
        {
            "streamfunction": {
                1: three([1, 3, 7]),
                2: "a1*a2*exp(z)*cos(x - 2*t) + a1^2*z*cos(2*x - 2*t) + b*cos(5*x - 4*t) + U*z^2",
            }
        },
        4,
    ),
}


def both_routes(monkeypatch, arguments):
    monkeypatch.setattr(waves, "FEW", 1)
    monkeypatch.setattr(waves, "SEVERAL", 0)
    monkeypatch.setattr(explicit, "table_of_waves", lambda *_: None)
    whole = ss.Flow(**arguments)
    monkeypatch.setattr(explicit, "table_of_waves", lambda *a: waves.table_of_waves(*a) or 1 / 0)
    return ss.Flow(**arguments), whole


def assert_same(found, expected):
    sample = sample_of(in_sequence(Given("==", sides, "") for sides in expected.given))
    assert found.terms.keys() == expected.terms.keys()
    assert found.notes == expected.notes
    for n, term in expected.terms.items():
        for a, b in zip(sp.Matrix([found[n]]), sp.Matrix([term]), strict=True):
            assert abs(sample(a) - sample(b)) <= 1e-40 * (1 + abs(sample(b)))
    # Every condition of the reference is there, up to a constant factor.
    other = Sample({s: sample(s) ** 2 for c in found.conditions for s in c.free_symbols})
    shapes = [sample(c) / other(c) for c in found.conditions]
    for c in expected.conditions:
        assert any(abs(sample(c) / other(c) - shape) < 1e-30 for shape in shapes), c


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (FLOWS[n][1] > 2)) for n in FLOWS]
)
@pytest.mark.parametrize("mean", ["solenoidal", pytest.param("classical", marks=pytest.mark.slow)])
def test_the_mean_is_that_of_one_ring(monkeypatch, name, mean):
    arguments, order = FLOWS[name]
    flows = both_routes(monkeypatch, arguments)
    assert_same(*(ss.derive(flow, "lagrangian_mean", order, mean) for flow in flows))


@pytest.mark.slow
def test_every_quantity_is_that_of_one_ring(monkeypatch):
    flows = both_routes(monkeypatch, FLOWS["standing and finite depth"][0])
    assert flows[0].quantities == flows[1].quantities
    for quantity in flows[0].quantities:
        assert_same(*(ss.derive(flow, quantity) for flow in flows))
    for term in ("momentum", "effective_pressure"):
        assert_same(*(getattr(ss.mean_momentum(flow), term) for flow in flows))
    chart = ss.Chart(["x", "y", "Z"], ["x", "y", "Z - d"])
    assert_same(*(ss.derive(flow.in_chart(chart)) for flow in flows))


def test_the_work_is_one_flow_a_wave_and_the_answer_the_textbook_sum(monkeypatch):
    made, count = [], 12
    table = explicit._table
    monkeypatch.setattr(explicit, "_table", lambda *a, **k: made.append(1) or table(*a, **k))
    drift = ss.derive(ss.Flow(potential={1: joined(map(wave, range(count)))}))
    s = drift.symbols
    squares = [s[f"k{i}"] ** 2 + s[f"l{i}"] ** 2 for i in range(count)]
    assert drift[2][1] == sum(
        s[f"a{i}"] ** 2 * s[f"l{i}"] * K2 * sp.exp(2 * s["z"] * sp.sqrt(K2)) / s[f"w{i}"]
        for i, K2 in enumerate(squares)
    )
    assert len(made) == count + 1
    assert len(drift.conditions) == count**2
    with pytest.raises(ss.ResonanceError, match="w3 - w7"):
        drift.subs(w3="w7")


def test_many_waves_are_checked_and_pickled():
    terms = [planar(i, f"w{i}") for i in range(1, 6)]
    flow = ss.Flow(streamfunction={1: joined(terms)})
    assert ss.derive(pickle.loads(pickle.dumps(flow))) == ss.derive(flow)
    with pytest.raises(ss.InputError, match="divergence-free"):
        ss.Flow(potential={1: joined([*terms, "exp(z)*sin(2*x - t)"])})
    rounded = [planar(6, 0.1 + 0.2), planar(7, 0.3)]
    with pytest.raises(ss.ResonanceError, match="rounding"):
        ss.derive(ss.Flow(streamfunction={1: joined(terms + rounded)}))


@pytest.mark.slow
def test_a_file_of_a_thousand_waves_is_within_the_limits(tmp_path, monkeypatch):
    rng, terms = random.Random(0), []
    for _ in range(1000):
        K, angle = rng.random(), rng.random()
        phase = f"{K}*cos({angle})*x + {K}*sin({angle})*y - sqrt(9.81*{K})*t + {rng.random()}"
        terms.append(f"{rng.random()}*sqrt(9.81/{K})*exp({K}*z)*sin({phase})")
    (path := tmp_path / "sea.toml").write_text(f"[order.1]\npotential = '{joined(terms)}'")

    class FoundError(Exception):
        pass

    def count(written, pieces, *_):
        raise FoundError(len(pieces))

    monkeypatch.setattr(waves, "_Waves", count)
    with pytest.raises(FoundError, match="1000"):
        ss.Flow.read(path)
