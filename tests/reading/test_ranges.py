"""A RANGE as a list."""

import math

import pytest
import sympy as sp

import stokes_sym as ss
from stokes_sym.reading.ranges import read_range


@pytest.mark.parametrize("text", ["[0,-1,-5.5]", " [ 0, -1.0, -11/2, ] ", "[0,1 - 2,-55e-1]"])
def test_a_list_keeps_its_order_and_is_exact(text):
    values = read_range(text, "--z")
    assert (values.count, values.floats().tolist()) == (3, [0, -1, -5.5])
    assert values.exact_values() == [0, -1, sp.Rational(-11, 2)]


def test_a_list_holds_any_constant():
    assert read_range("[pi/2,inf]", "--set h").floats().tolist() == [math.pi / 2, math.inf]


@pytest.mark.parametrize("text", ["[]", "[0,,1]", "[0,1", "[0 -1 -5]", "[0;1]", "[0:1:3]", "0,5"])
def test_what_is_not_a_list_is_refused(text):
    with pytest.raises(ss.InputError, match="brackets"):
        read_range(text, "--z")


@pytest.mark.parametrize(
    "command",
    [
        "sea --hs 1 --tp 8 --depth 30 --frequencies 3 --directions 1 --z=",
        "eval stokes --set a=1 --set k=0.1 --set z=",
    ],
)
def test_a_list_prints_the_rows_of_the_same_range(command, run):
    listed = run(*f"{command}[-4,-3,-2]".split())
    assert listed.status == 0 and listed == run(*f"{command}-4:-2:3".split())
