"""The general formulas, with a concrete flow put into them."""

import random
import re
from functools import cache

import pytest
import sympy as sp
from laws import random_flow

import stokes_sym as ss
from stokes_sym.flows.flow import table_of
from stokes_sym.geometry import vectors
from stokes_sym.means.fields import MeanFields


def interpreter(fields):
    """Return a function that works out a generic expression on the fields of a concrete flow."""
    ring, averager = fields.kinematics.ring, fields.kinematics.averager
    known = {
        "u": fields.kinematics.velocity,
        "uL": fields.lagrangian_mean,
        "q": fields.generator,
        "xi": fields.displacement,
    }

    def taylor(f, steps):
        if not steps:
            return f
        return ring.total(
            s * taylor(f.diff(n), steps[1:]) for s, n in zip(steps[0], "xyz", strict=True)
        )

    @cache
    def value(node):
        if node.is_Symbol:
            letters, order = re.fullmatch(r"(\D+)(\d+)", node.name).groups()
            return known[letters](int(order))
        if node.is_Add or node == 0:
            return vectors.total(ring, map(value, node.args))
        if node.is_Mul:
            return value(node.args[1]) * ring(node.args[0])
        if node.func.__name__ == "Lie":
            return vectors.lie(fields.generator(int(node.args[0])), value(node.args[1]))
        first, *rest = map(value, node.args)
        if node.func.__name__ == "mean":
            return first.map(averager.mean)
        return (
            vectors.advect(first, *rest)
            if node.func.__name__ == "advect"
            else first.map(lambda f: taylor(f, rest))
        )

    return value


@pytest.mark.parametrize("kind", ["solenoidal", "classical"])
@pytest.mark.parametrize("first_order_mean", [False, True])
def test_generic_with_a_flow_substituted_equals_the_direct_result(kind, first_order_mean):
    u = random_flow(random.Random(3), waves=1)
    steady = u[1].applyfunc(lambda f: f.as_independent(sp.Symbol("t", real=True), as_Add=True)[0])
    u[1] += sp.Matrix([sp.Symbol("z", real=True) * int(first_order_mean), 0, 0]) - steady
    fields = MeanFields(table_of(ss.Flow(u)).kinematics, kind)
    value, model = interpreter(fields), fields.kinematics
    generic = ss.lagrangian_mean(ss.generic_flow(first_order_mean), 5, kind)
    gauge = "generator" if kind == "solenoidal" else "displacement"
    for n in range(1, 6):
        pairs = [
            (generic.lagrangian_mean[n], fields.lagrangian_mean(n)),
            (generic.stokes_drift[n], fields.stokes_drift(n)),
            (getattr(generic, gauge)[n], getattr(fields, gauge)(n).map(model.averager.dt)),
        ]
        if kind == "solenoidal":
            pairs.append((generic.displacement[n], fields.displacement(n)))
        for formula, direct in pairs:
            assert all(map(model.ring.is_zero, value(formula) - direct))
    assert fields.lagrangian_mean(4)


def test_the_low_orders_are_the_known_ones():
    uL = ss.derive(ss.generic_flow(), "lagrangian_mean", 4)
    assert [str(uL[n]) for n in (1, 2, 3, 4)] == [
        "0",
        "mean(u2) + mean(L1(u1))/2",
        "mean(u3) + mean(L1(u2) + L2(u1))/3",
        "mean(u4) + mean(L1(u3) + L2(u2) + L3(u1))/4 - mean(L1(L1(uL2)))/4",
    ]


def test_the_displacement_has_the_half_that_equation_43_lacks():
    assert str(ss.derive(ss.generic_flow(), "displacement")[2]) == "q2/2 + advect(q1, q1)/2"
