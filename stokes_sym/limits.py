"""Limits on input, set above real use. FLINT aborts when memory runs out, so we refuse first."""

import numbers

from stokes_sym.errors import InputError, LimitError

MAX_ORDER = 100
MAX_MODULATION = 12
MAX_WAVES = 100
MAX_FILE_BYTES = 3_000_000
MAX_EXPRESSION_CHARACTERS = 1_000_000
MAX_NESTING = 40
MAX_EXPONENT = 100
MAX_DIGITS = 400
MAX_NODES = 20_000
MAX_SUM_NODES = 400_000  # in all the terms of a long sum, such as a flow of many waves
MAX_TERMS = 3_000_000
MAX_GENERATORS = 1_000
MAX_COMBINATIONS = 100_000  # sets of waves that meet in one order
# The terms of one order of an expansion: products of that many amplitudes and their conjugates.
MAX_HARMONIC_TERMS = 200_000
MAX_EXACT_HARMONIC_TERMS = 1_000
MAX_SOLVED_TERMS = 200_000  # in the formulas of one order
MAX_SOLVED_MEAN_ORDER = 24  # for the formula of a mean of a solved flow with vertical structure
# Numbers for a mean of a solved flow: the products of two terms in one order, times order⁴, or
# order³ without vertical structure.
MAX_SOLVED_MEAN_WORK = 1_000_000_000
# The search for a tolerance ends after an order that counts more than this, as `work.py` counts.
MAX_SEARCH_WORK = 100_000_000
# Numbers for waves: the products of two terms in one order, and for a mean that times order⁴.
MAX_WAVE_PRODUCTS = 2_000_000
MAX_WAVE_MEAN_WORK = 150_000_000
# Formulas for up to so many waves: the highest order with symbols for the wavevectors, and with
# wavevectors that hold two symbols at most.
MAX_WAVE_FORMULA_ORDERS = {
    1: (40, 40),
    2: (4, 12),
    3: (2, 5),
    5: (2, 3),
    10: (2, 2),
    20: (1, 2),
    MAX_WAVES: (1, 1),
}
MAX_GRID_POINTS = 20_000_000


def checked_order(order: object, most: int = MAX_ORDER, what: str = "order", least: int = 1) -> int:
    """Return `order` if it is a whole number from `least` to `most`."""
    if isinstance(order, bool) or not isinstance(order, numbers.Integral) or int(order) < least:
        raise InputError(f"the {what} must be a whole number from {least} up, not {order!r}")
    if int(order) > most:
        raise LimitError(f"{what} {order} is past the limit of {most} here; ask for {most} or less")
    return int(order)
