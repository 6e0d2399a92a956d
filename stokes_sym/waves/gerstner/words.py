"""The period, amplitude and height of the equatorially trapped wave, in place of k and r0."""

from functools import cache

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.numerics.pipeline import Array, Values, as_floats
from stokes_sym.vocabulary import WORDS, Word, check_only_one
from stokes_sym.waves.gerstner.theory import c, k, theory

NAMES = ("period", "amplitude", "height")
_PERIOD, _AMPLITUDE, _HEIGHT = sp.symbols(NAMES, positive=True)
_NO_WAVE = {
    "k": "no wave of this period travels against the current c0; give a longer period",
    "r0": "the height must be below wavelength/pi, and the amplitude below half of that: there "
    "the crests are cusps",
}


@cache
def _formulas() -> dict[str, tuple[str, sp.Expr]]:
    """The period is that at a fixed point, and the size that on the equator."""
    slope, offset = sp.Poly(k * theory().pattern_speed - 2 * sp.pi / _PERIOD, c).all_coeffs()
    speed = -offset / slope
    relation = sp.Poly(theory().dispersion, c).monic().as_expr().subs(c, speed)
    A, B, C = sp.Poly(sp.expand(relation * k**2), k).all_coeffs()
    # Of the two roots, this is the one that stays finite as the current vanishes.
    wavenumber = 2 * C / (-B + sp.sqrt(sp.expand(B**2 - 4 * A * C)))
    label = sp.log(k * _AMPLITUDE) / k  # an orbit has the radius exp(k r)/k
    return {
        "period": ("k", wavenumber),
        "amplitude": ("r0", label),
        "height": ("r0", label.subs(_AMPLITUDE, _HEIGHT / 2)),
    }


@cache
def own_words() -> tuple[Word, ...]:
    own = (Word(name, symbol, str(formula)) for name, (symbol, formula) in _formulas().items())
    return (WORDS["wavelength"], *own)


def in_symbols(given: Values, is_exact: bool) -> dict[str, Array]:
    """Return the values with k and r0 in place of these words."""
    values = dict(given)
    check_only_one(values, "wavelength", "period")
    check_only_one(values, "amplitude", "height")
    for name in (name for name in NAMES if name in values):
        symbol, formula = _formulas()[name]
        check_only_one(values, symbol, name)
        if symbol == "r0" and "k" not in values:
            raise InputError("a value is missing; set period, wavelength or k")
        arguments = sorted(formula.free_symbols, key=str)
        needed = {argument.name: values[argument.name] for argument in arguments}
        with np.errstate(all="ignore"):
            result = sp.lambdify(arguments, formula, "numpy")(*as_floats(needed).values())
        if not np.all(result > 0 if symbol == "k" else result < 0):
            raise InputError(_NO_WAVE[symbol])
        if is_exact:
            result = np.vectorize(sp.Lambda(tuple(arguments), formula), [object])(*needed.values())
        del values[name]
        values[symbol] = result
    return values
