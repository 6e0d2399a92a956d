"""Past the axis of a polar chart a component would be reversed, so it is refused."""

import math

import pytest

import stokes_sym as ss


@pytest.mark.parametrize("digits", [None, 20])
def test_a_negative_radius_is_refused(digits):
    flow = ss.Flow(potential={1: "r^2*cos(2*theta - t)"}, chart=ss.Chart.cylindrical())
    drift = ss.evaluate(flow, "stokes_drift", order=2, digits=digits, r=[0, 1])
    assert list(map(float, drift[1])) == [0, 4]
    with pytest.raises(ss.InputError, match="r = -2 is past its axis"):
        ss.evaluate(flow, "stokes_drift", order=2, digits=digits, r=[1, -2])


def test_a_colatitude_past_the_pole_is_refused():
    flow = ss.Flow(potential={1: "r*sin(theta)*cos(phi - t)"}, chart=ss.Chart.spherical())
    at = {"order": 1, "r": 1, "phi": 1, "t": 0}
    assert ss.evaluate(flow, "velocity", theta=math.pi, **at)[2] == pytest.approx(-math.sin(1))
    with pytest.raises(ss.InputError, match=r"sin\(theta\) is not negative"):
        ss.evaluate(flow, "velocity", theta=4, **at)
