"""Solve the linear assumptions exactly, in ever richer finite spaces of functions."""

import itertools
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import fmpq

from stokes_sym.identities.echelon import ONE, Echelon, accumulate
from stokes_sym.identities.explicit import POLYNOMIALS, Function, Mode, Rates
from stokes_sym.identities.factors import FREE, SURFACE, Factor
from stokes_sym.identities.jets import NONE, Jets, Z
from stokes_sym.identities.linear import LinearTerm
from stokes_sym.identities.sides import Sides
from stokes_sym.identities.sizes import Budget

_MOST_MODES = 80
# (kx, ky, kz) of exp(kz z) cos(kx x + ky y). The first five are harmonic.
_WAVES = ((1, 0, 1), (0, 1, 1), (2, 0, 2), (3, 4, 5), (4, -3, 5), (1, 0, 2), (1, 1, 1), (1, 1, 2))


class Basis(NamedTuple):
    mode: Mode = Mode()
    powers: tuple[int, ...] = NONE


Solution: TypeAlias = dict[tuple[str, Basis], fmpq]


def _space(modes: Sequence[Mode], degree: int) -> list[Basis]:
    powers = sorted(itertools.product(range(degree + 1), repeat=4), key=lambda p: (sum(p), p[::-1]))
    both = [m._replace(sine=s) for m in modes for s in (False, True) if any(m.waves) or not s]
    return [Basis(mode, power) for power in powers if sum(power) <= degree for mode in both]


def changed(rates: Rates, axis: int, value: int | Fraction) -> Rates:
    return (*rates[:axis], value, *rates[axis + 1 :])


class LinearSystem:
    """`wanted` are the components that matter, and `constants` the values of the constants."""

    def __init__(
        self,
        jets: Jets,
        sides: Sides,
        wanted: set[str],
        constants: Mapping[str, fmpq],
        draw: random.Random,
        budget: Budget,
    ) -> None:
        self.jets, self.relations = jets, sides.problem.linear
        self.constants, self.random, self.budget = {"pi": fmpq(3), **constants}, draw, budget
        self.means, self.decay = "mean" in sides.size.uses, "integral" in sides.size.uses
        related = (term.factor.jet.generator for terms in self.relations for term in terms)
        self.components = sorted(wanted | {jets.names[g] for g in related if g >= jets.first})
        self.nondecaying = {jets.names[generator] for generator in jets.nondecaying}
        self._images: dict[tuple[Basis, tuple[int, ...], int], Function] = {}

    def spaces(self) -> Iterator[list[Basis]]:
        """Yield ever richer spaces of functions."""
        plain = [Mode(), Mode((0, 0, 1, 0))] if self.decay else [Mode()]
        for degree in (1, 2, 3):
            yield _space(plain, degree)
            if degree == 1 and self.decay:
                yield _space([Mode()], 1) + _space(self._waves(_WAVES[:3], (0, 1)), 0)
        waves = self._waves(_WAVES, (0, 1, 2))
        waves += [Mode(NONE, mode.waves) for mode in waves[:12]]
        base = _space([*plain, Mode((0, 0, 2, 0))], 2)
        yield base + _space(waves, 0)
        special = self._special_modes()
        yield base + _space(waves + special, 0)
        yield _space(plain, 5)
        yield base + _space(waves[:9] + special, 2)

    def plane_waves(self) -> list[Basis]:
        """Return constants, and waves of one frequency, whose mean products are steady."""
        modes = self._waves(_WAVES[:2], [1])
        if not self.decay:
            modes += [Mode(NONE, (*k, 1, 0)) for k in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
        return _space([Mode(), *modes], 0)

    def _waves(self, vectors: Sequence[tuple[int, int, int]], omegas: Sequence[int]) -> list[Mode]:
        return [Mode((0, 0, kz, 0), (kx, ky, 0, w, 0)) for kx, ky, kz in vectors for w in omegas]

    def _special_modes(self) -> list[Mode]:
        """Return modes that solve a dispersion relation, found by varying one rate at a time."""
        sizes = {Fraction(n) for n in (0, 1, 2, 3)}
        for terms in self.relations:
            for a, b in itertools.permutations({abs(self._coefficient(term)) for term in terms}, 2):
                p, q = int((a / b).p), int((a / b).q)
                sizes |= {Fraction(p, q), Fraction(math.isqrt(p), math.isqrt(q))}
        values = [sign * size for size in sorted(sizes)[:12] for sign in (1, -1)]
        starts = [Mode((0, 0, 1, 0)), *self._waves([(1, 0, 1), (0, 1, 1), (3, 4, 5)], [1])]
        starts += [Mode(), *self._waves([(1, 0, 0), (0, 1, 0), (1, 1, 0)], [0])]
        found: list[Mode] = []
        for start, axis in itertools.product(starts, range(4)):
            rates, waves = changed(start.rates, axis, 0), changed(start.waves, axis, 0)
            line = [Mode(changed(rates, axis, v), waves) for v in values]
            line += [Mode(rates, changed(waves, axis, v)) for v in values]
            counts = {}
            for mode in line:
                space = _space([mode], 0)
                counts[mode] = len(self.solve(space, mean=not self.means)[0]) / len(space)
            found += [mode for mode, count in counts.items() if count > min(counts.values())]
        found = list(dict.fromkeys(found))
        return found if len(found) <= _MOST_MODES else self.random.sample(found, _MOST_MODES)

    def _coefficient(self, term: LinearTerm) -> fmpq:
        return term.coefficient * math.prod(
            self.constants[self.jets.names[g]] for g in term.constants
        )

    def _image(self, basis: Basis, factor: Factor) -> Function:
        key = basis, factor.jet.counts, factor.level
        if key not in self._images:
            image = Function(self.budget, [(basis.mode, POLYNOMIALS.term(1, (*basis.powers, 0)))])
            for axis, count in enumerate(factor.jet.counts):
                for _ in range(count):
                    image = image.diff(axis)
            if factor.level != FREE:
                image = image.surface() if factor.level == SURFACE else image.integral()
            self._images[key] = image
        return self._images[key]

    def _allowed(self, component: str, basis: Basis) -> bool:
        if not self.decay:
            return True
        rate = basis.mode.rates[Z]
        return not basis.mode.waves[Z] and (
            rate >= 0 if component in self.nondecaying else rate > 0
        )

    def solve(self, space: Sequence[Basis], mean: bool) -> tuple[list[Solution], Solution | None]:
        """Solve for the mean or the fluctuating part: the free solutions, and a particular one."""
        names, fluctuates = self.jets.names, self.jets.fluctuates
        terms: dict[str, list[tuple[int, fmpq, Factor]]] = {}
        for i, relation in enumerate(self.relations):
            for term in relation:
                if mean or fluctuates(term.factor.jet.generator):
                    entry = i, self._coefficient(term), term.factor
                    terms.setdefault(names[term.factor.jet.generator], []).append(entry)
        unknowns = [(c, b) for b in space for c in self.components if self._allowed(c, b)]
        forcing = [
            (name, Basis(Mode(), tuple(int(name == v) for v in "xyzt"))) for name in names[:5]
        ]
        # Keys from 0 up record which unknowns a row was made of; the equations' keys lead them.
        echelon: Echelon[int] = Echelon(int)
        equations: dict[object, int] = {}
        solutions, last = [], None
        for n, sources in enumerate([*([unknown] for unknown in unknowns), forcing]):
            row = {n: ONE}
            for name, basis in sources:
                for i, coefficient, factor in terms.get(name, ()):
                    for mode, poly in self._image(basis, factor).terms.items():
                        for powers, value in poly.terms():
                            key = equations.setdefault((i, mode, powers), len(equations))
                            accumulate(row, [(len(unknowns) + 1 + key, value)], coefficient)
            self.budget.spend(5 * len(row))
            last = None
            if echelon.add(row) == n:
                last = {unknowns[j]: -value for j, value in echelon.rules.pop(n).items()}
                if n < len(unknowns):
                    solutions.append(_whole_numbers(last | {unknowns[n]: ONE}))
        return solutions, last


def _whole_numbers(solution: Solution) -> Solution:
    scale = math.lcm(*(int(value.q) for value in solution.values()))
    return {key: value * scale for key, value in solution.items()}
