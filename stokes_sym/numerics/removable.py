"""The limit of a formula at a point where it is 0/0, from nearby points at high precision."""

import itertools
import random
from collections.abc import Collection, Mapping
from typing import Any

import sympy as sp

from stokes_sym.numerics.evaluators import PreciseEvaluator, to_working
from stokes_sym.output.arguments import entries_of, whole_numbers
from stokes_sym.output.code.rewriting import rewritten
from stokes_sym.output.code.routine import Routine
from stokes_sym.output.code.survey import Holds, Survey
from stokes_sym.output.inputs import distinct_parts
from stokes_sym.precision import Number, context, ordinary, working
from stokes_sym.reading.expressions import COORDINATES

_APPROACHES = 4
_MAX_CANCELLED = 10  # the highest power of the distance that may cancel


def depths_in_phases(routine: Routine) -> list[str]:
    """Return the depths at whose infinity a phase is lost, though the formula may have a limit."""
    names = {part: name for name, part in routine.arguments.items()}
    survey = Survey(map(rewritten, entries_of(routine.formula)), names, routine.complex_arguments)
    calls = filter(survey.oscillates_with_depth, list(survey.holds))
    symbols = set().union(*(call.free_symbols for call in calls)) & names.keys()
    return sorted(names[s] for s in symbols if survey.has(s, Holds.BARE_DEPTH))


class Limits:
    """Approaches a point from several directions, each nearer than the last.

    Every argument moves, so a limit that depends on the path, as that of x/z does, is not found.
    Any of `depths` that is infinite is approached too, through ever larger values.
    """

    def __init__(self, routine: Routine, digits: int, depths: Collection[str]) -> None:
        self._routine = routine
        self._depths = depths
        self._digits = digits
        self._evaluator = PreciseEvaluator(routine, digits)
        entries = list(map(rewritten, entries_of(routine.formula)))
        powers = (part.exp.free_symbols for part in distinct_parts(entries) if part.is_Pow)
        self._exponents = set().union(*powers)  # z**n has a value at z < 0 only for whole n
        self._whole = whole_numbers(entries)

    def at(self, point: Mapping[str, Any], vanishing: sp.Expr) -> list[Number] | None:
        """Return each component's limit at exact values: NaN if it has none, None if none has."""
        held = self._whole | (self._exponents - vanishing.free_symbols)
        places = [2 * self._digits + 6 + 5 * n for n in range(_APPROACHES)]
        with working(places[-1] * _MAX_CANCELLED + self._digits) as mp:
            rows = [
                self._evaluator.at(self._moved(point, held, n, mp.mpf(10) ** -place), {})
                for n, place in enumerate(places)
            ]
        with working(self._digits + 5) as mp:
            limits = [self._limit(values) for values in zip(*rows, strict=True)]
            return None if all(map(mp.isnan, limits)) else [ordinary(+each) for each in limits]

    def _moved(
        self, point: Mapping[str, Any], held: set[sp.Expr], approach: int, distance: Number
    ) -> dict[str, Number]:
        """Two approaches are from above and one from below; the last mixes the sides."""
        mp, generator, moved = context(), random.Random(approach), {}
        for position, (name, part) in enumerate(self._routine.arguments.items()):
            value = moved[name] = to_working(point[name])
            if name in self._depths and value == mp.inf:
                moved[name] = generator.uniform(0.5, 1.5) / distance
                continue
            if part in held or part.is_integer or not mp.isfinite(value):
                continue
            step = distance * (abs(value) or 1) * generator.uniform(0.5, 1.5)
            one_sided = name == "r" or (part.is_nonnegative and name not in COORDINATES)
            if name in self._routine.complex_arguments:
                step *= mp.expj(generator.uniform(0, 6))
            elif not (one_sided and not value):
                step *= (1, 1, -1, (-1) ** position)[approach]
            moved[name] = value + step
        return moved

    def _limit(self, values: tuple[Number, ...]) -> Number:
        mp = context()
        inside = [value for value in values if not mp.isnan(value)]  # x*log(x) has one side only
        pairs = list(itertools.pairwise(inside))
        if not pairs or not all(map(mp.isfinite, inside)):
            return mp.nan
        if all(abs(near - far) <= abs(near) * mp.mpf(10) ** -self._digits for far, near in pairs):
            return inside[-1]
        return mp.zero if all(10 * abs(near) <= abs(far) for far, near in pairs) else mp.nan
