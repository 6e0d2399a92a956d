"""The recursions give the same fields by harmonic as on whole fields, from fewer products."""

import pytest

import stokes_sym as ss
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.flows.flow import table_of
from stokes_sym.geometry.harmonics import HarmonicSpace
from stokes_sym.geometry.spaces import StreamSpace, VectorSpace
from stokes_sym.means.recursions import classical, solenoidal

PSI = {1: "exp(z)*cos(x - t + p) + z*sin(2*x)*cos(w*t)", 2: "U(z) + sin(x - 2*t)/(1 + p)"}


@pytest.mark.parametrize("recursion", [solenoidal, classical])
def test_each_field_is_the_same(recursion):
    flow = table_of(ss.Flow(streamfunction=PSI)).kinematics
    inner = VectorSpace(flow.averager, flow.axes)
    space = HarmonicSpace(inner)
    found, expected = (
        recursion(space, flow.velocity.map(space.split)),
        recursion(inner, flow.velocity),
    )
    for by_harmonic, whole in zip(found, expected, strict=True):
        assert all(map(flow.ring.is_zero, space.whole(by_harmonic(3)) - whole(3)))
    assert expected.wave(3)


def test_a_mean_forms_only_the_products_that_reach_it():
    flow, products = table_of(ss.Flow(streamfunction={1: PSI[1]})).kinematics, []

    class Counting(StreamSpace):
        def lie(self, a, b):
            products.append((a, b))
            return super().lie(a, b)

    space = HarmonicSpace(Counting(flow.averager))
    solenoidal(space, LazySeries(lambda n: space.split(flow.streamfunction(n)))).uS(2)
    assert len(products) == 4  # of the 16 pairs of two frequencies and their negatives
