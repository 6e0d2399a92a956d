"""Numbers for a system of waves. Each set of values is solved on balls."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial, reduce

import numpy as np
import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.equations.numerics import EquationNumerics
from stokes_sym.numerics import validity
from stokes_sym.numerics.pipeline import (
    DEFAULT_ORDER,
    WATER,
    Array,
    Inputs,
    Numerics,
    Request,
    Values,
    values_of,
)
from stokes_sym.numerics.waves import ROUNDING, parameters
from stokes_sym.output.formula import Formula
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.problem import T
from stokes_sym.waves.surface import single, sizes
from stokes_sym.waves.surface import validity as several
from stokes_sym.waves.surface.equations import (
    fluids,
    general_problem,
    linear_frequency,
)
from stokes_sym.waves.surface.quantities import layer_table
from stokes_sym.waves.surface.solution import Solution
from stokes_sym.waves.surface.standing import is_deep_standing
from stokes_sym.waves.surface.system import Wave, WaveSystem, tidied
from stokes_sym.waves.surface.validity import Train

UPPER = "_upper"
_OPTION_OF = {"h": "depth", "T": "tension", "S": "shear", "r": "upper-density", "H": "upper-depth"}
_HIGHEST = 3  # no crest is this many times the sum of the amplitudes, where the series holds
# By the number of waves, the order up to which one formula beats a long sweep on balls.
_CHEAP_ORDER = {1: 6, 2: 2}


class WavesNumerics(EquationNumerics):
    """One layer. Phases, ky, x, y and t are 0 unless they are given."""

    def __init__(self, system: WaveSystem) -> None:
        problem = general_problem(system, system.settings)
        super().__init__(problem, partial(layer_table, system))
        self.system = system
        self._solved: tuple[object, Solution] | None = None
        # What the solutions of the last call showed, for its warnings.
        self._sizes: list[tuple[float, float]] = []
        self._critical: list[float] = []
        self._is_standing = False

    def evaluate(self, request: Request) -> Array:
        is_mean = request.place == "mean" or request.quantity in ("transport", "pumping")
        sizes.check_numbers(self.system.count, request.order or DEFAULT_ORDER, is_mean)
        with DERIVING:  # the last solution and its sizes are kept
            if words := request.values.keys() & single.WORDS.keys() - self.names:
                self._check_single(request, max(words))
                request = single.in_own_symbols(
                    request, self.evaluate, self._linear, self.system.settings
                )
            return super().evaluate(request)

    def named(self, request: Request) -> Inputs:
        for name in sorted(request.values.keys() - self.names):
            raise self._unknown(name)
        return self._with_defaults(request.values)

    def _with_defaults(self, given: Values) -> Inputs:
        waves = self.system.waves
        zero = (*(s.name for wave in waves for s in (wave.ky, wave.phase)), *"xyt")
        defaults = {**WATER, **dict.fromkeys(zero, 0)}
        values = {n: v for n, v in defaults.items() if n in self.names} | dict(given)
        if missing := [n for n in (*self.amplitudes, *self.parameters) if n not in values]:
            shown = ", ".join(missing[:6]) + ", ..." * (len(missing) > 6)
            raise InputError(f"the waves need a value for {shown}; give it as {missing[0]}=...")
        inputs = Inputs(values)
        for name in self.amplitudes:
            if np.any((inputs.floats[name] < 0) | np.isinf(inputs.floats[name])):
                raise InputError(f"{name} must be finite and not negative; add pi to its phase")
        for symbol in self.problem.parameters:
            value = inputs.floats.get(symbol.name, np.nan)
            if symbol.is_nonnegative and np.any(value <= 0 if symbol.is_positive else value < 0):
                raise InputError(_out_of_range(symbol))
        return inputs

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        self._sizes, self._critical, self._is_standing = [], [], False
        return super().computed(request, series, inputs)

    def at_points(self, request: Request, values: Mapping[str, sp.Expr], points: Values) -> Array:
        known = {name: values[name] for name in self.parameters}
        if self._solved is None or self._solved[0] != known:
            self._solved = known, Solution(tidied(self.system.with_values(known)))
        solution = self._solved[1]
        free = {a: values[a.name] for a in solution.problem.amplitudes if a.name in values}
        tied = {a: a.xreplace(solution.problem.values) for a in solution.problem.amplitudes}
        values = {a.name: size.xreplace(free) for a, size in tied.items()}
        result = solution.at_points(request, values, points)
        if request.quantity == "potential" and self.system.potential_holds_t:
            constant = replace(request, quantity="bernoulli_constant")
            result = _less(
                result, solution.at_points(constant, values, points), points["t"], request
            )
        if (order := request.order or DEFAULT_ORDER) > 1 and not request.is_quiet:
            self._sizes.append(solution.elevation_sizes(values, order))
        if request.place == "mean":
            self._critical += solution.critical_levels(np.asarray(points.get("z", np.nan), float))
        self._is_standing |= is_deep_standing(solution.system, solution.problem)
        return result

    def swept(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        """Use one formula if that is short, and if it holds at all of the values."""
        if (request.order or DEFAULT_ORDER) <= _CHEAP_ORDER.get(self.system.count, 0):
            fixed = {
                name: exact(np.asarray(value).item()) if np.size(value) == 1 else sp.Symbol(name)
                for name, value in inputs.values.items()
                if name in self.parameters
            }
            try:
                solution = Solution(self.system.with_values(fixed))
                result = solution.by_formula(request, solution.problem, inputs.values)
                if not request.is_quiet:
                    self._examine_sweep(request, solution, inputs.floats)
                return result
            except InputError:
                pass
        self.most_solutions = math.inf
        try:
            return self.computed(request, series, inputs)
        finally:
            del self.most_solutions

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        system, order = self.system, request.order or DEFAULT_ORDER
        at = partial(self._value, values=parameters(inputs.floats))
        trains = [Train(at(wave.a), at(wave.kx), at(wave.ky)) for wave in system.waves]
        if not (system.tension or system.is_layered):
            depth = at(system.options["depth"])
            found = (validity.steepness_doubts(train.a, train.k, depth) for train in trains)
            yield from next(filter(None, found), ())
        if self._sizes:
            first, last = np.transpose(self._sizes)
            for doubt in validity.last_term_doubts("the elevation", order, first, last):
                yield f"{doubt} If the waves are low, a harmonic is near resonance."
        yield from several.displacement_doubts(trains)
        too_close = several.separation_doubts(trains) if order > 1 else []
        yield from too_close
        if order > 2 and not (too_close or self._is_standing):
            free = partial(self._free_frequency, parameters(inputs.floats))
            yield from several.detuning_doubts(trains, order, free)
        if request.place == "mean" and not system.shear:
            yield from several.beat_doubts(trains, ROUNDING)
        for level in self._critical[:1]:
            yield (
                f"The current keeps pace with a wave or a harmonic at z = {level:.4g}. Near that "
                "critical level particles are trapped, and the mean does not hold."
            )

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        values, options = inputs.floats, self.system.options
        if "z" not in values or request.place not in ("point", "mean"):
            return None
        at = partial(self._value, values=parameters(values))
        z, height = values["z"], sum(at(wave.a) for wave in self.system.waves)
        slack, surface = ROUNDING * height, np.zeros(())
        if request.place == "point" and np.any(np.abs(z) < _HIGHEST * height):
            column = Inputs({name: v for name, v in inputs.values.items() if name != "z"})
            asked = replace(request, quantity="elevation", place="column", is_quiet=True)
            surface = np.asarray(self.computed(asked, series, column), dtype=float)
        wall = options["upper_depth" if self.system.is_upper else "depth"]
        thickness = at(wall) * (1 + ROUNDING)
        if self.system.is_upper:
            return ~((surface - slack <= z) & (z <= thickness))
        return ~((-thickness <= z) & (z <= surface + slack))

    def _examine_sweep(self, request: Request, solution: Solution, values: Values) -> None:
        """Find from formulas what solutions on balls would have shown."""
        system, wave = self.system, parameters(values)
        if (order := request.order or DEFAULT_ORDER) > 1:
            self._sizes.append(solution.worst_sizes(wave, order))
        if system.shear and request.place == "mean" and "z" in values:
            at, z = partial(self._value, values=wave), values["z"]
            wall = at(fluids(system)[system.is_upper].wall)
            k = reduce(np.minimum, (np.abs(at(w.kx)) for w in system.waves))
            for w in system.waves:
                with np.errstate(all="ignore"):
                    level = at(linear_frequency(system, w)) / at(w.kx) / at(system.options["shear"])
                is_near = (level * wall > 0) & (abs(level) < abs(wall)) & (k * abs(z - level) < 1)
                self._critical += np.broadcast_to(level, np.shape(is_near))[is_near][:1].tolist()

    def _check_single(self, request: Request, word: str) -> None:
        if self.system.count > 1:
            raise InputError(f"{word} is for a single wave; set a1, kx1, ky1, a2 and so on")
        for name in {single.WORDS.get(name) for name in request.values} & {*self.system.settings}:
            raise self._unknown(str(name))
        for name in sorted(request.values.keys() - self.names - single.WORDS.keys()):
            raise self._unknown(name)
        ky: Array = self.system.settings.get("ky1", request.values.get("ky1", 0))
        if word != "amplitude" and np.any(np.not_equal(ky, 0)):
            raise InputError(f"a wave that is given by its {word} travels along x; leave ky1 out")

    def _linear(self, values: Values) -> tuple[Array, ...]:
        """Return the linear frequency, the phase and kx of a single wave."""
        (wave,), at = self.system.waves, self._with_defaults(values).floats
        parts = linear_frequency(self.system, wave), wave.phase, wave.kx
        return tuple(self._value(part, at) for part in parts)

    def _free_frequency(self, values: Values, kx: Array, ky: Array) -> Array:
        probe = Wave.numbered(0)
        wavevector = {probe.kx.name: kx, probe.ky.name: ky}
        return self._value(linear_frequency(self.system, probe), {**values, **wavevector})

    def _value(self, expression: sp.Expr, values: Values) -> Array:
        expression = expression.xreplace(self.problem.values)
        if expression.is_number:
            return float(expression)
        if expression.is_Symbol:
            return values[expression.name]
        return values_of(expression, values)

    def _unknown(self, name: str) -> InputError:
        if name in map(str, self.problem.dispersion):
            return InputError(f"{name} follows from the wavevector and the water; leave it out")
        if name in self.system.settings:
            return InputError(f"{name} was given a value when the waves were made; leave it out")
        if option := _OPTION_OF.get(name):
            return InputError(
                f"these waves have no symbol {name}; give --{option} a number, or give it {name} "
                f"and set that (in Python, {option.replace('-', '_')}=)"
            )
        return unknown("name", name, sorted(self.names))


class LayersNumerics(Numerics):
    """Two layers. Unless its name says which, a quantity is that of the layer the point is in."""

    def __init__(self, system: WaveSystem) -> None:
        self._lower = WavesNumerics(system)
        self._upper = WavesNumerics(replace(system, is_upper=True))
        super().__init__(self._lower.names)

    def evaluate(self, request: Request) -> Array:
        if request.quantity.endswith(UPPER):
            name = request.quantity.removesuffix(UPPER)
            return self._upper.evaluate(replace(request, quantity=name))
        lower = self._lower.evaluate(request)
        is_above = np.isnan(np.asarray(lower, dtype=float))
        if request.place not in ("point", "mean") or not is_above.any():
            return lower
        is_quiet = request.is_quiet or not self._upper.system.shear
        return np.where(is_above, self._upper.evaluate(replace(request, is_quiet=is_quiet)), lower)


def _less(potential: Array, R: Array, t: Array, request: Request) -> Array:
    """Return potential − R t."""
    if request.digits is None:
        return potential - R * t
    phi, rate = sp.symbols("phi R", real=True)
    return values_of(phi - rate * T, {"phi": potential, "R": R, "t": t}, request.digits)


def _out_of_range(symbol: sp.Symbol) -> str:
    if not symbol.is_positive:
        return f"{symbol} must not be negative"
    way_out = {"g": ", unless there is a tension", "rho": ""}
    return f"{symbol} must be positive{way_out.get(symbol.name, '; for a deep layer give inf')}"
