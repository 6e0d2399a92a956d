"""Check arrays of values against the equations that a flow was given."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.numerics.evaluators import evaluator
from stokes_sym.numerics.given import TOLERANCE, terms_of, unsatisfied
from stokes_sym.output.code.routine import prepare
from stokes_sym.output.formula import Formula


class Equalities:
    """Checks the equations that a derivation was given. One that lacks an argument is skipped."""

    def __init__(
        self, given: list[tuple[sp.Expr, sp.Expr]], names: Mapping[sp.Expr, str], digits: int | None
    ) -> None:
        self._checks = {}
        for sides in given:
            terms = [Formula(f"term{i}", {0: term}) for i, term in enumerate(terms_of(*sides))]
            self._checks[sides] = [(r, evaluator(r, digits)) for r in prepare(terms, known=names)]

    def check(self, arrays: Mapping[str, Any]) -> None:
        for sides, terms in self._checks.items():
            if all(routine.arguments.keys() <= arrays.keys() for routine, _ in terms):
                values = [np.asarray(evaluate(arrays)).astype(complex) for _, evaluate in terms]
                size = sum(map(np.abs, values)) if len(values) > 1 else 1
                with np.errstate(invalid="ignore"):
                    if np.any(np.abs(sum(values)) > TOLERANCE * size):
                        raise unsatisfied(*sides, "at these values")
