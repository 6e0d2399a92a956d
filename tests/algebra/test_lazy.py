import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from stokes_sym.algebra.lazy import LazySeries, product, products
from stokes_sym.errors import InputError


def test_a_term_is_computed_once():
    asked = []
    series = LazySeries(lambda n: asked.append(n) or n * n)
    assert [series(3), series.map(str)(3), series(3)] == [9, "9", 9]
    assert asked == [3]


def test_the_square_of_the_exponential():
    exp = LazySeries(lambda n: Fraction(1, math.factorial(n)))
    square = product(sum, exp, exp, lowest=(0, 0))
    assert [square(n) for n in range(6)] == [2**n * exp(n) for n in range(6)]


def test_a_circular_definition_is_reported():
    a = LazySeries(lambda n: b(n), "a")
    b = LazySeries(lambda n: a(n) + 1)
    with pytest.raises(InputError, match="order 2 of a needs itself"):
        a(2)


def test_an_unknown_term_times_zero_is_not_circular():
    f = LazySeries(lambda n: n if n < 2 else sum(products(f, f, n, lowest=(0, 0))))
    assert f(5) == 14


def test_an_interrupted_term_can_be_asked_for_again():
    failures = [KeyboardInterrupt()]

    @LazySeries
    def series(n):
        if failures:
            raise failures.pop()
        return n

    with pytest.raises(KeyboardInterrupt):
        series(1)
    assert series(1) == 1


def test_two_threads_inside_one_term_get_one_result():
    both_inside = threading.Barrier(2, timeout=30)
    series = LazySeries(lambda n: [both_inside.wait()])
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(series, [1, 1])
    assert first is second


def test_a_series_is_pickled_as_its_rule():
    assert pickle.loads(pickle.dumps(LazySeries(math.factorial)))(5) == 120
