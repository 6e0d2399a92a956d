"""The linear problem of one harmonic: its vertical structure, boundary conditions and solvability.

Each unknown with a profile is tried as Σ c zᵖ exp(λz), over the free and the forcing exponents.
The coefficients, the other unknowns and a frequency correction then solve one rectangular system.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.solver import elimination, exponents
from stokes_sym.solver.coefficients.domain import Coefficient, Terms
from stokes_sym.solver.elimination import Row
from stokes_sym.solver.exponents import Polynomial
from stokes_sym.solver.harmonics import Basis, Harmonic, unpack
from stokes_sym.solver.layers import Layer, layers
from stokes_sym.solver.nodes import Operator, Selection
from stokes_sym.solver.problem import AXES, Problem, T, name_of

# The index of an equation or of an unknown, then that of an exponent, then a power of z.
Slot: TypeAlias = tuple[int, int, int]
# One harmonic of the equations' residuals, by the powers of the amplitudes.
Forcing: TypeAlias = Mapping[Slot, Terms]
FREQUENCY: Slot = (-1, 0, 0)


class Linearised(NamedTuple):
    """An equation's linear part, and its place: a finite `level`, an infinite `end`, or neither."""

    operator: Operator
    level: int | None
    end: int


class _Term(NamedTuple):
    """c λ**degree, times the rate along each of `axes`, in all harmonics or `only` some."""

    degree: int
    c: Coefficient
    axes: list[int]
    only: Selection | None


class Outcome(NamedTuple):
    solution: elimination.Solution[Slot]
    arbitrary: list[int]  # unknowns that hold an arbitrary function of z
    radiates: bool  # an exponent was left out because it oscillates out to infinity
    grows: bool  # the forcing grows towards infinity


class Vertical:
    def __init__(self, problem: Problem, basis: Basis, equations: Sequence[Linearised]) -> None:
        self.problem, self.basis, self.domain = problem, basis, basis.domain
        self.equations = equations
        self._general: list[int] = []
        self._special: dict[Harmonic, list[int]] = defaultdict(list)
        for e, equation in enumerate(equations):
            wanted = {None if jet.only is None else jet.only.m for jet in equation.operator}
            for m in [None] if None in wanted or basis.may_coincide else wanted:
                (self._general if m is None else self._special[m]).append(e)
        self._profiled = [problem.has_profile(u) for u in problem.unknowns]
        self._terms = [self._by_unknown(equation.operator) for equation in equations]
        self._absent = [
            [axis.name for axis in AXES if axis not in u.args and axis.name in basis.slopes]
            for u in problem.unknowns
        ]
        self._free_phases = {
            i for i, phase in enumerate(problem.phases.values()) if phase.has(*problem.dispersion)
        }
        self._constants = {i for i, u in enumerate(problem.unknowns) if not u.args}
        self._signs: dict[int, int] = {0: 0}
        self._real_parts: dict[int, float] = {}
        self._layers = [(layer, layer.ends, self._heights(layer)) for layer in layers(problem)]

    def _heights(self, layer: Layer) -> set[float]:
        pairs = zip(self.problem.equations, self.equations, strict=True)
        own = (q.level for e, q in pairs if q.level is not None and e.level in layer.levels)
        return set(map(self._real_part, own))

    def _real_part(self, index: int) -> float:
        if index not in self._real_parts:
            self._real_parts[index] = self.domain.approximate(self.basis.exponents[index]).real
        return self._real_parts[index]

    def _sign(self, index: int) -> int:
        if index not in self._signs:
            self._signs[index] = self.domain.decay_sign(self.basis.exponents[index])
        return self._signs[index]

    def _takes(self, u: int, m: Harmonic) -> bool:
        """Whether an unknown can hold this harmonic, given the coordinates that it lacks."""
        if not (self._absent[u] or u in self._constants) or self.basis.is_constant(m):
            return True
        if u in self._constants:
            return False
        if T.name in self._absent[u] and any(i in self._free_phases for i, _ in unpack(m)):
            return False
        return all(self.domain.vanishes(self.basis.rate(name, m)) for name in self._absent[u])

    def missing_axes(self, m: Harmonic) -> dict[str, list[str]]:
        """Return the coordinates for want of which an unknown field cannot hold this harmonic."""
        return {
            name_of(u): self._absent[i]
            for i, u in enumerate(self.problem.unknowns)
            if u.args and not self._takes(i, m)
        }

    def _symbols(self, m: Harmonic, present: set[int]) -> dict[int, dict[int, Polynomial]]:
        """Return what each equation makes of each unknown's exp(λz + i m·θ), in powers of λ."""
        basis, domain, zero = self.basis, self.domain, self.domain.zero
        rates = [basis.rate(name, m) if name in basis.slopes else zero for name in COORDINATES]
        symbols: dict[int, dict[int, Polynomial]] = {}
        for e in (*self._general, *self._special.get(m, ())):
            row = symbols[e] = {}
            for u, terms in self._terms[e].items():
                if u in present:
                    p = [zero] * (terms[-1].degree + 1)
                    for degree, c, axes, only in terms:
                        if only is None or only.holds(basis, m):
                            for axis in axes:
                                c = c * rates[axis]
                            p[degree] = c if p[degree] is zero else p[degree] + c
                    if p := exponents.trimmed(domain, p):
                        row[u] = p
        return symbols

    def _by_unknown(self, operator: Operator) -> dict[int, list[_Term]]:
        found = defaultdict(list)
        for (u, counts, only), c in operator.items():
            degree = counts[2] if self._profiled[u] else 0
            axes = [a for a, n in enumerate(counts) if not (a == 2 and degree) for _ in range(n)]
            found[u].append(_Term(degree, c, axes, only))
        return {u: sorted(terms, key=lambda term: term.degree) for u, terms in found.items()}

    def solve(self, m: Harmonic, forcing: Forcing, slope: Mapping[Slot, Coefficient]) -> Outcome:
        """Solve harmonic m. `slope` is what multiplies the frequency correction, if any."""
        domain = self.domain
        present = {u for u in range(len(self._profiled)) if self._takes(u, m)}
        symbols = self._symbols(m, present)
        columns = [(u, 0, 0) for u in sorted(present) if not self._profiled[u]]
        scales: dict[Slot, float] = defaultdict(float)
        arbitrary: list[int] = []
        leading, radiates, grows = [], False, False
        for layer, ends, heights in self._layers:
            unknowns = [u for u in layer.unknowns if u in present]
            rows = [symbols[e] for e in symbols if e in layer.equations]
            matrix = [[row.get(u, []) for u in unknowns] for row in rows]
            diagonal = exponents.diagonal(domain, matrix, len(unknowns))
            if not all(diagonal):
                arbitrary += [u for u, p in zip(unknowns, diagonal, strict=True) if not p]
                continue
            leading += [p[-1] for p in diagonal]
            free = Counter(
                self.basis.exponent(r) for p in diagonal for r in exponents.roots(domain, p)
            )
            forced = {0: 1} if any(not self._profiled[u] for row in rows for u in row) else {}
            for e, index, power in (*forcing, *slope):
                if e in layer.equations:
                    forced[index] = max(forced.get(index, 0), power + 1)
            for index in {**free, **forced}:
                if ends and index:
                    if self._sign(index) in ends:
                        grows |= index in forced
                        continue
                    if not self._sign(index) and index not in forced:
                        radiates = True
                        continue
                scale = max((self._real_part(index) * z for z in heights), default=0.0)
                for power in range(free[index] + forced.get(index, 0)):
                    for u in unknowns:
                        columns.append((u, index, power))
                        scales[u, index, power] = scale
        if arbitrary:
            return Outcome(elimination.Solution({}, [], [], []), arbitrary, radiates, grows)
        system = self._rows(symbols, columns, forcing, slope)
        columns += [FREQUENCY] if slope else []
        solution = elimination.solve(domain, system, columns, scales.__getitem__)
        solution.pivots.extend(leading)
        return Outcome(solution, [], radiates, grows)

    def _rows(
        self,
        symbols: Mapping[int, Mapping[int, Polynomial]],
        columns: Sequence[Slot],
        forcing: Forcing,
        slope: Mapping[Slot, Coefficient],
    ) -> list[Row[Slot]]:
        basis, domain = self.basis, self.domain
        entries: dict[Slot, dict[Slot, Coefficient]] = defaultdict(dict)
        for e, symbol in symbols.items():
            level = self.equations[e].level
            for column in columns:
                u, index, power = column
                if u not in symbol:
                    continue
                # P(∂z) zᵖ exp(λz) = Σ p!/(p − q)! Pq(λ) zᵖ⁻ᵠ exp(λz), in Taylor coefficients Pq
                p = symbol[u]
                for q in range(min(power + 1, len(p))):
                    if len(p) == 1:
                        c = p[0]
                    elif domain.vanishes(
                        c := exponents.taylor(domain, p, basis.exponents[index], q)
                    ):
                        continue
                    c = c * math.perm(power, q) if q else c
                    if level is None:
                        entries[e, index, power - q][column] = c
                    else:
                        row = entries[e, 0, 0]
                        if power > q or (index and level):
                            c = c * basis.weight(index, power - q, level)
                        row[column] = row[column] + c if column in row else c
                        if power and domain.vanishes(row[column]):
                            del row[column]
        for slot, c in slope.items():
            entries[slot][FREQUENCY] = c
        # A condition at infinity says nothing of the terms that decay there.
        return [
            Row(entries[slot], dict(forcing.get(slot, {})))
            for slot in {**entries, **forcing}
            if not (end := self.equations[slot[0]].end) or self._sign(slot[1]) != -end
        ]
