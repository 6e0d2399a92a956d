import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath

from stokes_sym.precision import context, ordinary, working


def test_the_global_precision_is_untouched_and_results_keep_their_digits():
    before = mpmath.mp.prec
    with working(50) as mp:
        assert mpmath.mp.prec == before
        root, unit = ordinary(mp.sqrt(2)), ordinary(mp.expj(1))
    assert type(root) is mpmath.mpf and type(unit) is mpmath.mpc
    digits = mpmath.nstr(pickle.loads(pickle.dumps(root)), 40)
    assert digits == "1.41421356237309504880168872420969807857"


def test_each_thread_has_its_own_precision():
    with working(80), ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: context().dps).result() == 15
        assert context().dps == 80
