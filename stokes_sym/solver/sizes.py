"""Refuse an order that is out of reach, before the work or early in it."""

import math

from stokes_sym.errors import LimitError
from stokes_sym.limits import MAX_EXACT_HARMONIC_TERMS, MAX_HARMONIC_TERMS, MAX_SOLVED_TERMS

_WORTH_A_FORECAST = 3_000


def check_terms(phases: int, order: int, is_exact: bool) -> None:
    """An order has a term for each product of that many amplitudes and their conjugates."""
    terms = math.comb(2 * phases + order - 1, order)
    if terms > (most := MAX_EXACT_HARMONIC_TERMS if is_exact else MAX_HARMONIC_TERMS):
        raise LimitError(
            f"order {order} of {phases} phases has {terms:,} terms, past the limit of {most:,}. "
            "Lower the order" + ", or ask eval for numbers" * is_exact
        )


def check_growth(sizes: dict[int, int], planned: int) -> None:
    """Forecast the size of the formulas as a power of the order, from the orders so far."""
    n = max(sizes, default=0)
    if planned > n > 2 and sizes[n] > _WORTH_A_FORECAST and sizes[n - 2]:
        power = math.log(sizes[n] / sizes[n - 2]) / math.log(n / (n - 2))
        reach = n * (MAX_SOLVED_TERMS / sizes[n]) ** (1 / max(power, 1))
        if planned > reach:
            raise LimitError(
                f"order {n} has {sizes[n]:,} terms, so order {planned} would pass the limit of "
                f"{MAX_SOLVED_TERMS:,}. Ask for order {max(n, int(reach))} or less, give some "
                "parameters values, or ask eval for numbers"
            )
