"""One trial of a counter-example: explicit fields, constants and functions, and where they work."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import mul
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from stokes_sym.identities.explicit import POLYNOMIALS, VARIABLES, Point
from stokes_sym.identities.formulas import Exact, Formula, One, round_the_phase
from stokes_sym.identities.scalars import total
from stokes_sym.identities.sizes import Budget

Place: TypeAlias = tuple[fmpq, ...]
"""Values of x, y, z, t and the phase."""
Polynomial: TypeAlias = Mapping[tuple[int, ...], fmpq | fmpq_mpoly]
"""The coefficient of each product of powers of a function's arguments."""

EVERYWHERE: Place = ()
PLACES: list[Place] = [
    tuple(fmpq(n, 2) for n in doubled)
    for doubled in (
        (2, 4, -2, 1, 2),
        (1, 2, 3, 4, 1),
        (-2, -1, -3, 3, 5),
        (-3, 2, 1, -1, 8),
        (6, -4, -1, -2, 2),
        (0, 0, 0, 0, 1),
    )
]


def ball(place: Place) -> Point:
    return tuple(map(arb, place))


@dataclass(frozen=True)
class Parameters:
    """Values of the constants, and a polynomial for each unspecified function.

    They are `fitted` if they were solved from the assumptions on them.
    """

    constants: Mapping[str, fmpq | fmpq_mpoly]
    functions: Mapping[str, Polynomial] = field(default_factory=dict)
    fitted: bool = False


class Trial:
    """It is called with a name, as an evaluator's `leaf`. A field that is not in `fields` is 0.

    Variables of `ring` beyond x, y, z, t and pi are coefficients that are yet to be found.
    """

    def __init__(
        self, parameters: Parameters, budget: Budget, ring: fmpq_mpoly_ctx = POLYNOMIALS
    ) -> None:
        self.parameters = parameters
        self.one = One(budget, self._unspecified, ring.constant(1))
        values = {"1": 1, **dict(zip(VARIABLES, ring.gens(), strict=False)), **parameters.constants}
        self.fields: dict[str, Formula] = {name: self.one.times(v) for name, v in values.items()}
        self.place: Place | None = None
        """The point of expansion, if the fields are only the Taylor polynomials of a solution."""
        self.degree = 0

    def __call__(self, name: str) -> Formula:
        return self.fields[name] if name in self.fields else self.one.times(0)

    def _unspecified(self, name: str, arguments: Sequence[Formula]) -> Formula:
        stem, _, indices = name.partition("'")
        counts = [indices.count(str(i)) for i in range(1, len(arguments) + 1)]
        counts = counts if arguments[1:] else [name.count("'")]
        terms: list[Formula] = [self.one.times(0)]
        for powers, coefficient in self.parameters.functions[stem].items():
            if scale := math.prod(map(math.perm, powers, counts)):
                parts = zip(arguments, powers, counts, strict=True)
                factors = [argument for argument, n, m in parts for _ in range(n - m)]
                terms.append(reduce(mul, factors, self.one.times(coefficient * scale)))
        return total(terms)

    def breaks_at(self, gaps: Sequence[Formula], phased: bool, local: bool) -> Place | None:
        """Return a place at which some gap is certainly not zero, and all that was met is defined.

        With `phased`, the fields depend on the phase, and all must be defined at every phase.
        With `local`, only the point of expansion will do.
        """
        exact = all(isinstance(gap, Exact) for gap in gaps)
        if not any(gaps) or (exact and not local and not self.one.restricted):
            return EVERYWHERE if any(gaps) else None
        for place in [self.place] if self.place else PLACES:
            point = ball(place)
            if self._defined([point]):
                values = [gap.value(point) for gap in gaps]
                differs = any(abs(v) > 0 for v in values) and all(v.is_finite() for v in values)
                if differs and (not phased or self._defined(round_the_phase(point))):
                    return place
        return None

    def _defined(self, points: Iterable[Point]) -> bool:
        return all(
            all(formula.value(point).is_finite() for formula in self.one.restricted)
            and all(abs(divisor.value(point)) > 0 for divisor in self.one.quotient.divisors)
            for point in points
        )
