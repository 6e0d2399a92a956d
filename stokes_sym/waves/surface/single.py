"""One wave from what people know of it: a wavelength or a period, and a height."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.numerics.cases import Cases
from stokes_sym.numerics.pipeline import Array, Request, as_floats
from stokes_sym.numerics.waves import exact_values
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.vocabulary import check_only_one

WORDS = {"wavelength": "kx1", "period": "kx1", "height": "a1", "amplitude": "a1"}
_WAVENUMBERS = np.logspace(-12, 12, 97)
_FARTHEST = np.log(3)  # from the linear wave
_SETTLED, _MISMATCH = 2e-15, 1e-12

Evaluate = Callable[[Request], Array]
# The linear frequency, the phase at the origin and kx1, from the values.
Linear = Callable[[Mapping[str, Array]], tuple[Array, ...]]


def in_own_symbols(
    request: Request, evaluate: Evaluate, linear: Linear, fixed: Collection[str]
) -> Request:
    """Return the request with a1 and kx1, which hold at its order.

    `fixed` names what was given a value when the wave was made.
    """
    values = dict(request.values)
    check_only_one(values, "wavelength", "period")
    check_only_one(values, "height", "amplitude")
    for word, value in as_floats({word: values[word] for word in WORDS if word in values}).items():
        check_only_one(values, WORDS[word], word)
        if np.any((value < 0 if WORDS[word] == "a1" else value <= 0) | np.isinf(value)):
            raise InputError(f"{word} must be positive and finite")
    if "amplitude" in values:
        values["a1"] = values.pop("amplitude")
    if "wavelength" in values:
        length = values.pop("wavelength")
        is_exact = request.digits is not None
        values["kx1"] = (
            2 * sp.pi / exact_values(length)
            if is_exact
            else 2 * np.pi / as_floats({"wavelength": length})["wavelength"]
        )
    if not values.keys() & {"period", "height"}:
        return replace(request, values=values)
    if request.digits is not None:
        raise InputError(
            "a period or a height is solved for in doubles; for digits, set a1 and kx1"
        )
    if not {*values, *fixed} & {"height", "a1"}:
        raise InputError("the size of the wave is missing; set height, or the amplitude a1")
    if not {*values, *fixed} & {"period", "kx1"}:
        raise InputError("the scale of the wave is missing; set period, wavelength or kx1")
    wave = as_floats({name: v for name, v in values.items() if name not in COORDINATES})
    cases = Cases(wave, list(wave))
    names = [WORDS[word] for word in ("height", "period") if word in values]
    found = cases.blank(len(names))
    for case in cases:
        given = {name: float(value) for name, value in case.values.items()}
        solved = _solved(request, given, evaluate, linear)
        cases.fill(found, case, [solved[name] for name in names])
    values = {name: value for name, value in values.items() if name not in WORDS}
    return replace(request, values=values | dict(zip(names, found, strict=True)))


def _solved(
    request: Request, given: dict[str, float], evaluate: Evaluate, linear: Linear
) -> dict[str, float]:
    from scipy.optimize import root

    height, period = given.pop("height", None), given.pop("period", None)
    if height is not None:
        given["a1"] = height / 2
    if period:
        given["kx1"] = _linear_wavenumber(period, given, linear)
    free = ["a1"] * bool(height) + ["kx1"] * bool(period)

    def wave(logs: Array) -> dict[str, float]:
        if np.abs(logs).max(initial=0) > _FARTHEST:
            raise _no_wave()
        return given | {name: given[name] * np.exp(u) for name, u in zip(free, logs, strict=True)}

    def mismatch(shifted: Array) -> list[float]:
        at, found = wave(shifted - 1), []
        asked = replace(request, place="column", is_quiet=True, values=at)
        if height:
            _, phase, kx = linear(at)
            x = (np.array([0, np.pi]) - phase) / kx
            crest, trough = evaluate(replace(asked, quantity="elevation", values=at | {"x": x}))
            found.append((crest - trough) / height - 1)
        if period:
            omega = evaluate(replace(asked, quantity="omega1", place="constant"))
            found.append(float(omega) * period / (2 * np.pi) - 1)
        # Exact zeros end the search, which would else spend solutions on rounding error.
        return found if np.abs(found).max() > _SETTLED else [0.0] * len(found)

    if not free:
        return given
    # The unknowns start at 1, since the method's steps and its tolerance are relative to them.
    result = root(mismatch, np.ones(len(free)), tol=1e-13, options={"factor": 0.3})
    if not np.abs(result.fun).max() <= _MISMATCH:
        raise _no_wave()
    return wave(result.x - 1)


def _linear_wavenumber(period: float, given: Mapping[str, float], linear: Linear) -> float:
    """Return that of the longest linear wave with this period."""
    from scipy.optimize import brentq

    def excess(k: Array) -> Array:
        return linear({**given, "kx1": k})[0] * period - 2 * np.pi

    with np.errstate(all="ignore"):
        excesses = excess(_WAVENUMBERS)
    for i in np.flatnonzero((excesses[:-1] < 0) & (excesses[1:] >= 0)):
        return float(brentq(excess, *_WAVENUMBERS[i : i + 2], xtol=1e-300))
    raise InputError(f"no wave along x has a period of {period:g} s on this water; set kx1")


def _no_wave() -> ConvergenceError:
    return ConvergenceError(
        "no wave near the linear one has this height and period or length at this order. Lower "
        "the height or the order, or set a1 and kx1"
    )
