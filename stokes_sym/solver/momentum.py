"""The mean momentum of a solved problem."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.geometry import vectors
from stokes_sym.means.balance import Orders
from stokes_sym.means.explicit_forms import ExplicitCalculus
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.solver.frozen import Frozen
from stokes_sym.solver.problem import AXES


class SolvedCalculus(ExplicitCalculus):
    """The pressure is the problem's own, or Bernoulli's, unless it is given."""

    _flow: SolvedKinematics

    def pi(self, given: Mapping[int, sp.Expr] | None, known: Mapping[str, Orders]) -> Orders:
        flow, problem = self._flow, self._flow.expansion.problem
        if given is not None:
            p: Orders = LazySeries(lambda n: self._given(given.get(n, sp.S.Zero), n))
        elif problem.pressure is not None:
            p = flow.fields(problem.pressure)
        elif problem.potential is not None and not self._planetary:
            phi = flow.fields(problem.potential - flow.expansion.graph.at_rest(problem.potential))
            p = LazySeries(lambda n: -phi(n).diff("t") - self._kinetic(n))
        else:
            raise InputError(
                'the pressure is not known. Add pressure = "..." to the problem, as the pressure '
                "over density plus g z, or give it by order, as in pressure={1: p1, 2: p2}"
            )
        return LazySeries(
            lambda n: flow.ring.total(
                [p(n), -self._kinetic(n), -vectors.dot(self._planetary, self.u(n))]
            )
        )

    def _given(self, expression: sp.Expr, n: int) -> Any:
        series = self._flow.expansion.series(self._own(expression))
        return Frozen(self._flow.frozen, n, lambda j: series(n + j))

    def _own(self, expression: sp.Expr) -> sp.Expr:
        problem = self._flow.expansion.problem
        own = {
            s.name: s
            for s in (*AXES, *problem.parameters, *problem.amplitudes, *problem.dispersion)
        }
        return expression.xreplace({s: own.get(s.name, s) for s in expression.free_symbols})

    def _field(self, expression: sp.Expr) -> Any:
        problem, expression = self._flow.expansion.problem, self._own(expression)
        if expression.has(*problem.amplitudes, *problem.dispersion):
            raise InputError(f"the rotation must be made of parameters, which {expression} is not")
        return self._flow.frozen(expression)

    def _check_steady(self, fields: Iterable[Any]) -> None:
        """A horizontal current that depends on z alone carries each of these unchanged."""
