"""Where the numbers of a solved problem fail: beyond its boundaries, or if its series grows."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial, reduce

import numpy as np
import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.flows.equations.numerics import EquationNumerics
from stokes_sym.flows.equations.quantities import Row, own_rows, solved_table
from stokes_sym.flows.quantities import FLOW_QUANTITIES
from stokes_sym.numerics.pipeline import DEFAULT_ORDER, Array, Inputs, Request, Values, values_of
from stokes_sym.numerics.waves import ROUNDING
from stokes_sym.output.formula import Formula
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.solver.layers import levels_around
from stokes_sym.solver.problem import name_of
from stokes_sym.solver.sampling import size_of

_MEANS_OF_A_SCALAR = ("_lagrangian_mean", "_stokes_correction")


class CheckedNumerics(EquationNumerics):
    _grown: set[str]  # the unknowns whose last order is larger than their first

    def evaluate(self, request: Request) -> Array:
        with DERIVING:
            self._grown = set()
            return super().evaluate(request)

    def at_points(self, request: Request, values: Mapping[str, sp.Expr], points: Values) -> Array:
        result, problem = super().at_points(request, values, points), self.problem
        assert self._last is not None
        flow, order = self._last[1].kinematics, request.order or DEFAULT_ORDER
        assert isinstance(flow, SolvedKinematics)
        sizes = [values.get(a.name, a).xreplace(flow.problem.values) for a in problem.amplitudes]
        # The coefficients of a profile may cancel, so they do not show its size.
        for name in (name_of(u) for u in problem.unknowns if not problem.has_profile(u)):
            orders = map(flow.expansion.unknowns[name], (1, order))
            first, last = (size_of(field, list(map(float, sizes))) for field in orders)
            if last > first > 0 and not request.resum:
                self._grown.add(name)
        return result

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        if self._grown:
            yield (
                f"Order {request.order or DEFAULT_ORDER} of {min(self._grown)} is larger than "
                "order 1, so the sum is no approximation. Lower the amplitude; if it is low, a "
                "harmonic is near resonance."
            )

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        """The series is solved between the levels at rest, so a point there is never dry."""
        if "z" not in inputs.values or request.place not in ("point", "mean"):
            return None
        levels = levels_around(self.problem, *self._expressions(request.quantity))
        if not levels:
            return None
        z, heights = inputs.floats["z"], [self._at_rest(level, inputs) for level in levels]
        if request.place == "point" and np.any(_is_outside(z, heights)):
            shifts = (self._shift(level, request, series, inputs) for level in levels)
            heights += [height + shift for height, shift in zip(heights, shifts, strict=True)]
        return _is_outside(z, heights)

    def _expressions(self, quantity: str) -> tuple[sp.Expr, ...]:
        rows = own_rows(self.problem)
        for name in (quantity, *map(quantity.removesuffix, _MEANS_OF_A_SCALAR)):
            if name in rows:
                return (rows[name].expression,)
        return self.problem.velocity or ()

    def _at_rest(self, level: sp.Expr, inputs: Inputs) -> Array:
        height = self.problem.without_waves(level).xreplace(self.problem.values)
        if height.is_number:
            return float(height)
        sign, rest = height.as_coeff_Mul()
        if rest.is_Symbol:  # which may be infinite
            return float(sign) * inputs.floats[rest.name]
        return values_of(height, {s.name: inputs.floats[s.name] for s in height.free_symbols})

    def _shift(self, level: sp.Expr, request: Request, series: Formula, inputs: Inputs) -> Array:
        """Return how far a level has moved from rest."""
        if level == (rest := self.problem.without_waves(level)):
            return 0.0
        rows = {"shift": Row(FLOW_QUANTITIES["elevation"], level - rest)}
        numerics = EquationNumerics(self.problem, partial(solved_table, rows=rows))
        column = Inputs({name: v for name, v in inputs.values.items() if name != "z"})
        asked = replace(request, quantity="shift", place="column")
        return np.asarray(numerics.computed(asked, series, column), dtype=float)


def _is_outside(z: Array, heights: list[Array]) -> Array:
    slack = ROUNDING * np.where(np.isinf(z), 0, np.abs(z))
    return (z + slack < reduce(np.minimum, heights)) | (z - slack > reduce(np.maximum, heights))
