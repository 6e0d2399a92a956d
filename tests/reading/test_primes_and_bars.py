import pytest

import stokes_sym as ss
from stokes_sym.reading.expressions import read_expression
from stokes_sym.reading.syntax import parse


@pytest.mark.parametrize("text", ["F''(f)", "F″(f)", "F′’ (f)"])
def test_primes_belong_to_the_name_of_a_function(text):
    assert (parse(text).kind, parse(text).text) == ("call", "F''")


@pytest.mark.parametrize("text", ["U'(z)", "u'*w'", "|a", "|a|b"])
def test_a_formula_refuses_primes_and_stray_bars(text):
    with pytest.raises(ss.InputError):
        read_expression(text)


def test_bars_are_the_absolute_value():
    assert read_expression("|a - |b||^3*‖c‖") == read_expression("abs(a - abs(b))^3*abs(c)")
