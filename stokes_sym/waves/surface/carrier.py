"""One gravity wave along x, in k, omega and h: the carrier of a packet or a group."""

from functools import cache

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.solver.expansion import Expansion, linear_symbol
from stokes_sym.solver.problem import X, mean
from stokes_sym.waves.surface.equations import BERNOULLI, ETA, wave_problem, without_gravity
from stokes_sym.waves.surface.system import WaveSystem

k, omega, h = sp.symbols("k omega h", positive=True)


class Carrier:
    """The wave η = cos θ + …, with ω the linear frequency. Its dispersion relation removes g."""

    def __init__(self, deep: bool) -> None:
        system = WaveSystem(1, sp.oo if deep else h, values={"kx1": k, "ky1": sp.S.Zero})
        problem, (self._wave,) = wave_problem(system), system.waves
        self._phi, self._theta = problem.potential, self._wave.theta.xreplace(problem.values)
        self._expansion = Expansion.exact(without_gravity(system, problem))

    def potential(self) -> sp.Expr:
        """Return F in φ = F sin θ, at first order."""
        return self._term(self._phi, 1) / sp.sin(self._theta)

    def volume_flux(self) -> sp.Expr:
        """Return the mean of ηu at z = 0, at second order."""
        return self._term(mean(ETA * sp.diff(self._phi, X)), 2, level=sp.S.Zero)

    def bernoulli_constant(self) -> sp.Expr:
        """Return the mean of φₜ + ½|u|² on the surface, at second order."""
        return self._term(BERNOULLI, 2)

    def _term(self, expression: sp.Expr, n: int, level: sp.Expr | None = None) -> sp.Expr:
        with DERIVING:
            term = self._expansion.express(self._expansion.series(expression, level)(n))
        return term.xreplace({self._wave.a: sp.S.One, linear_symbol(self._wave.omega): omega})


carrier = cache(Carrier)
