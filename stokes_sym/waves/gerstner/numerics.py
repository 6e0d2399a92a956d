"""Numbers for the equatorially trapped wave: exact, or from its series."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from types import MappingProxyType

import numpy as np
import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import ConvergenceError, InputError, unknown
from stokes_sym.numerics.convergence import ROUNDING_ERROR, Convergence
from stokes_sym.numerics.pipeline import Array, Inputs, Request, Values
from stokes_sym.numerics.waves import WaveNumerics
from stokes_sym.output.formula import Formula
from stokes_sym.precision import Number, context, ordinary, working
from stokes_sym.reading.ranges import common_shape
from stokes_sym.vocabulary import Word, check_only_one
from stokes_sym.waves.gerstner.arithmetic import Digits, Doubles
from stokes_sym.waves.gerstner.exact import EXACT, check_under_trough, dry
from stokes_sym.waves.gerstner.state import Wave, working_digits
from stokes_sym.waves.gerstner.theory import on_surface, theory
from stokes_sym.waves.gerstner.words import NAMES, in_symbols, own_words

_GUARD_DIGITS = (10, 25, 100, 400)
_WIDEST_LATITUDE = np.radians(30)


@dataclass(frozen=True)
class _WaveInputs(Inputs):
    wave: Wave  # in doubles
    above_trough: Array | None = None  # where a mean was moved down, to be masked


class GerstnerNumerics(WaveNumerics):
    """Values are exact. Those named in `series` have one too, which an order selects."""

    defaults = MappingProxyType(
        {**WaveNumerics.defaults, "c0": 0, "q": 0, "Omega": sp.Rational("7.3e-5"), "R": 6378000}
    )
    aliases = MappingProxyType({"wavelength": "k"})
    positive = ("wavelength", *NAMES)

    def __init__(self, series: Collection[str]) -> None:
        super().__init__({*self.defaults, *NAMES, "k", "r0", "r_lower", "z", "r", "s"}, sp.oo)
        self._series = series

    @property
    def words(self) -> tuple[Word, ...]:
        return own_words()

    def evaluate(self, request: Request) -> Array:
        # Far from the equator or deep down the wave underflows to zero, which is right.
        with DERIVING, np.errstate(all="ignore"):
            return super().evaluate(request)

    def converged(self, request: Request, tolerance: float) -> tuple[Array, Convergence]:
        if request.quantity in EXACT:
            return self.evaluate(request), Convergence(None, ROUNDING_ERROR)
        return super().converged(request, tolerance)

    def series(self, request: Request) -> Formula:
        if self._is_series(request):
            return super().series(request)
        if request.quantity not in EXACT:
            raise InputError(f"the {request.quantity} is known only as a series; give an order")
        return Formula(request.quantity, {0: sp.S.Zero})  # `computed` has no need of one

    def unknown(self, name: str) -> InputError:
        return unknown("name", name, sorted(self.names))

    def named(self, request: Request) -> Inputs:
        check_only_one(request.values, "y", "s")
        inputs = super().named(request)
        for name, value in inputs.floats.items():
            if not np.isfinite(value).all():
                raise InputError(f"{name} must be finite")
        given = in_symbols(inputs.values, is_exact=request.digits is not None)
        values = {name: np.asarray(v) for name, v in given.items() if name != "wavelength"}
        values["y"] = values.pop("s", values["y"])
        floats = {name: value.astype(float) for name, value in values.items()}
        wave = _wave(floats, Doubles())
        if not (request.masks_dry and request.place == "mean" and "z" in values):
            return _WaveInputs(values, wave)
        trough = wave(on_surface(theory().height(-1)))
        shape = common_shape(request.values)
        above = np.broadcast_to(wave.is_above("z", trough), shape or (1,)).reshape(shape)
        lower = int(np.min(trough)) - 2
        values["z"], floats["z"] = (np.where(above, lower, v["z"]) for v in (values, floats))
        return _WaveInputs(values, _wave(floats, Doubles()), above)

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        wave, shape = _doubles(inputs), common_shape(request.values)
        if self._is_series(request):
            if request.place == "mean":
                check_under_trough(wave)
            return super().computed(request, series, inputs)
        exact = EXACT[request.quantity]
        if request.digits is None:
            parts = [part + 0.0 for part in exact(wave)]  # so that -0.0 is not printed
        else:
            parts = _settled(partial(_at_precision, exact, inputs.values), wave, request.digits)
        result = np.stack([np.broadcast_to(part, shape or (1,)).reshape(shape) for part in parts])
        return result if len(parts) > 1 else result.reshape(shape)

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        wave = _doubles(inputs)
        rotating, bound = wave["Omega"] > 0, theory().fastest_trapped_current
        if fast := wave.first(rotating & (wave["c0"] >= wave(bound))):
            yield (
                f"c0 = {fast.shown('c0')} m/s is not below sqrt(g/k) = {fast.shown(bound)} m/s, so "
                "the wave is swept westward, and does not decay away from the equator"
            )
        if far := wave.first(rotating & (abs(wave["s"]) > _WIDEST_LATITUDE * wave["R"])):
            yield f"y = {far.shown('s')} m is past 30 degrees, far off the equatorial beta-plane"

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        if not (self._is_series(request) and request.place == "point"):
            assert isinstance(inputs, _WaveInputs)
            return inputs.above_trough
        shape = common_shape(request.values)
        return np.broadcast_to(dry(_doubles(inputs)), shape or (1,)).reshape(shape)

    def _is_series(self, request: Request) -> bool:
        return request.order is not None and request.quantity in self._series


def _doubles(inputs: Inputs) -> Wave:
    assert isinstance(inputs, _WaveInputs)
    return inputs.wave


def _wave(values: Values, numbers: Doubles) -> Wave:
    """The theory calls the latitude s."""
    wave = Wave({"s" if n == "y" else n: np.atleast_1d(v) for n, v in values.items()}, numbers)
    wave.check()
    return wave


def _at_precision(quantity: Callable[[Wave], list[Array]], given: Values) -> Array:
    mp = context()
    number = np.frompyfunc(lambda value: mp.mpf(sp.N(value, mp.dps + 5)), 1, 1)
    wave = _wave({name: number(np.atleast_1d(value)) for name, value in given.items()}, Digits())
    return np.stack(np.broadcast_arrays(*quantity(wave)))


def _settled(compute: Callable[[], Array], wave: Wave, digits: int) -> list[Array]:
    """Raise the precision until two results agree to the digits asked for."""

    mp = context()

    def judged(old: Number, new: Number) -> Number:
        if not mp.isfinite(new) or abs(new - old) <= abs(new) * mp.mpf(10) ** -(digits + 3):
            return new
        # A value that shrinks as fast as the precision grows is a rounded zero, such as sin(pi).
        return mp.mpf(0) if is_late and abs(new) < abs(old) * mp.mpf(10) ** -50 else None

    least = working_digits(digits, wave["k"], wave.values.get("r0", 1 / wave["k"]))
    before = None
    for guard in _GUARD_DIGITS:
        with working(least + guard):
            now, is_late = compute(), guard > 50
            result = None if before is None else np.frompyfunc(judged, 2, 1)(before, now)
        if result is not None and all(value is not None for value in result.flat):
            with working(digits + 5):
                return list(np.frompyfunc(lambda value: ordinary(+mp.convert(value)), 1, 1)(result))
        before = now
    raise ConvergenceError(f"the value did not settle with {guard} extra digits; move the point")
