"""The forcing of one order by harmonic, and its solution as it is gathered."""

from collections import defaultdict
from collections.abc import Iterable

from stokes_sym.solver.coefficients.domain import Coefficient, Terms
from stokes_sym.solver.harmonics import Harmonic, Harmonics, Shape
from stokes_sym.solver.vertical import Slot


class Stage:
    """The work of one order. The free waves' own harmonics come first, and give ωₙ₋₁."""

    def __init__(self, residuals: Iterable[Harmonics]) -> None:
        self.forcing: dict[Harmonic, dict[Slot, Terms]] = defaultdict(dict)
        self.solved: set[Harmonic] = set()
        self.shapes: dict[int, dict[Shape, Terms]] = defaultdict(lambda: defaultdict(dict))
        self.pivots: dict[Harmonic, list[Coefficient]] = {}
        self.corrections: dict[int, Harmonics] = {}
        self.add(residuals)

    def add(self, residuals: Iterable[Harmonics]) -> None:
        for e, residual in enumerate(residuals):
            basis = residual.ring
            for shape, key, c in residual:
                m = basis.harmonic(key)
                terms = self.forcing[m].setdefault((e, shape.exponent, shape.power), {})
                powers = key - (m << basis.shift)
                terms[powers] = terms[powers] + c if powers in terms else c
