"""A system of waves that has its values, solved on balls, and what that shows of its range."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from stokes_sym.flows.equations.numerics import EquationNumerics
from stokes_sym.means.fields import KINDS
from stokes_sym.numerics.pipeline import (
    Array,
    Values,
    evaluator,
)
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.solver.coefficients.poles import ShearedBalls
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.sampling import size_of
from stokes_sym.waves.surface.equations import (
    fluids,
    wave_problem,
    wavevectors,
)
from stokes_sym.waves.surface.quantities import layer_table
from stokes_sym.waves.surface.system import WaveSystem

_SAMPLES = 13  # phases of each wave, which give the mean square of harmonics up to the sixth


class Solution(EquationNumerics):
    """The methods other than `at_points` look at the solution that it left."""

    def __init__(self, system: WaveSystem) -> None:
        super().__init__(wave_problem(system), partial(layer_table, system))
        self.system = system

    @property
    def expansion(self) -> Expansion:
        """That of the last values."""
        flow = self._last and self._last[1].kinematics
        assert isinstance(flow, SolvedKinematics)
        return flow.expansion

    def critical_levels(self, z: Array) -> list[float]:
        """Return those in the layer that lie within 1/k of one of these heights."""
        domain, system = self.expansion.domain, self.system
        if not isinstance(domain, ShearedBalls):
            return []
        k = min(abs(float(kx)) for kx, _ in wavevectors(system, self.problem))
        wall = float(fluids(system)[system.is_upper].wall.xreplace(self.problem.values))
        levels = (float(level.real) for level in domain.levels)
        inside = (level for level in levels if min(0, wall) < level < max(0, wall))
        return [level for level in inside if np.any(k * np.abs(z - level) < 1)]

    def elevation_sizes(self, values: Mapping[str, sp.Expr], order: int) -> tuple[float, float]:
        """Return the root mean square of the first and the last order, as just solved."""
        heights = [float(values.get(a.name, 0)) for a in self.expansion.problem.amplitudes]
        eta = self.expansion.unknowns["eta"]
        return size_of(eta(1), heights), size_of(eta(order), heights)

    def worst_sizes(self, values: Values, order: int) -> tuple[float, float]:
        """Do `elevation_sizes` by formula, where the last order is relatively largest."""
        waves = self.system.waves
        phases = {w.phase.name: w.phase for w in waves}
        problem = wave_problem(self.system.with_values(phases))
        series = self.tabulate(problem, Expansion.exact).derive("elevation", order, KINDS[0])
        at = {**values, "x": 0, "y": 0, "t": 0} | {w.omega.name: 1 for w in waves}
        # Two waves are swept at order 2, where these angles keep their harmonics apart.
        angles = 2 * np.pi / _SAMPLES * np.outer(range(_SAMPLES), (1, 5)[: len(waves)])
        sizes = []
        for n in (1, order):
            eta = evaluator(replace(series, terms={n: series.terms[n]}))
            samples = (eta(at | dict(zip(phases, row, strict=True))) for row in angles)
            sizes.append(np.ravel(np.sqrt(sum(sample**2 for sample in samples))))
        with np.errstate(all="ignore"):
            worst = np.argmax(np.nan_to_num(sizes[1] / sizes[0]))
        return float(sizes[0][worst]), float(sizes[1][worst])
