"""Refuse at once an order that is out of reach for a system of waves."""

import math

from stokes_sym.errors import LimitError
from stokes_sym.limits import (
    MAX_HARMONIC_TERMS,
    MAX_ORDER,
    MAX_WAVE_FORMULA_ORDERS,
    MAX_WAVE_MEAN_WORK,
    MAX_WAVE_PRODUCTS,
)
from stokes_sym.waves.surface.system import WaveSystem


def check_numbers(count: int, order: int, is_mean: bool) -> None:
    def fits(n: int) -> bool:
        terms, products = (math.comb(j * count + n - 1, n) for j in (2, 4))
        is_solved = terms <= MAX_HARMONIC_TERMS and products <= MAX_WAVE_PRODUCTS
        return is_solved and (not is_mean or products * n**4 <= MAX_WAVE_MEAN_WORK)

    if not fits(order):
        most = max(filter(fits, range(1, MAX_ORDER)))
        what = "the means of " * is_mean + _waves(count)
        raise LimitError(
            f"order {order} is past the limit for {what}; ask for order {most} or less"
        )


def check_formulas(system: WaveSystem, order: int) -> None:
    """The solver may still refuse an order within these, once it sees how the formulas grow."""
    parts = (
        system.defaults.get(s.name, system.values.get(s.name, s))
        for w in system.waves
        for s in (w.kx, w.ky)
    )
    symbols = {s.name for part in parts for s in part.free_symbols} & system.parameters
    general, special = next(v for n, v in MAX_WAVE_FORMULA_ORDERS.items() if system.count <= n)
    most = special if len(symbols) <= 2 else general
    if order > most:
        raise LimitError(
            f"order {order} is past the limit of {most} for formulas of {_waves(system.count)}. "
            f"Lower it, {'set the wavevectors, ' * (order <= special)}or ask eval for numbers"
        )


def _waves(count: int) -> str:
    return "one wave" if count == 1 else f"{count} waves"
