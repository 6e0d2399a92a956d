"""The standing wave in deep water, whose harmonics 3θ₁ − θ₂ and 3θ₂ − θ₁ are free waves.

Order 4 does not force them, and only order 6 fixes their size. Each gets an amplitude of its own,
and a result is given only if it turns out to hold neither.
"""

from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import ResonanceError
from stokes_sym.flows.quantities import Quantity
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.output.formula import Term
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.solver.harmonics import Harmonics, unpack
from stokes_sym.solver.problem import Equation, Problem, harmonic
from stokes_sym.waves.surface.equations import ETA, wavevectors
from stokes_sym.waves.surface.system import WaveSystem


def is_deep_standing(system: WaveSystem, problem: Problem) -> bool:
    others = (system.options[name].xreplace(problem.values) for name in ("tension", "shear"))
    if system.count != 2 or system.depth != sp.oo or system.is_layered or any(others):
        return False
    return all(sp.expand(p + q) == 0 for p, q in zip(*wavevectors(system, problem), strict=True))


def with_free_harmonics(system: WaveSystem, problem: Problem) -> Problem:
    sizes = sp.symbols("_b1 _b2", real=True)
    equations = []
    for b, one, other in zip(sizes, system.waves, system.waves[::-1], strict=True):
        angle = 3 * one.theta - other.theta
        free = b * one.a**2 * other.a * sp.cos(angle)
        equations.append(Equation(harmonic(ETA, angle) - free, ETA))
    return replace(
        problem,
        amplitudes=(*problem.amplitudes, *sizes),
        equations=(*problem.equations, *equations),
        values={**problem.values, **dict.fromkeys(sizes, sp.S.Zero)},
    )


def if_determined(flow: Kinematics, quantity: Quantity) -> Quantity:
    """Return the quantity, refused from the first order that holds a free harmonic's size."""
    given = quantity.fields
    assert given is not None and isinstance(flow, SolvedKinematics)

    def checked(field: Any) -> Any:
        return field.map(checked if isinstance(field, Vector) else _determined)

    fields = LazySeries(lambda n: checked(given(n)))

    def term(n: int) -> Term:
        flow.thawed(fields, n)
        return quantity.terms(n)

    return replace(quantity, fields=fields, terms=term)


def _determined(field: Harmonics) -> Harmonics:
    basis = field.ring
    for _, key, c in field:
        powers = unpack(key - (basis.harmonic(key) << basis.shift))
        if any(index > 1 for index, _ in powers) and not basis.domain.vanishes(c):
            raise ResonanceError(
                "order 4, harmonics (3, -1) and (1, -3): resonant in a deep standing wave, and "
                "nothing fixes their size before order 6. Ask for order 3, for the frequencies or "
                "the means, which do not hold them, or for a finite depth"
            )
    return field
