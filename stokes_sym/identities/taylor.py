"""Counter-examples at one point: the Taylor polynomials of solutions of a passive system."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.completion import Completion
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.explicit import Mode
from stokes_sym.identities.expression import numerator
from stokes_sym.identities.formulas import Formula
from stokes_sym.identities.jets import AXES, NONE, Jet, counts_of_order
from stokes_sym.identities.normal import Poly
from stokes_sym.identities.rational import divisors
from stokes_sym.identities.scalars import total
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.trials import Parameters, Trial

_ATTEMPTS = 30
_STEPS = 300_000
_SIZES = ((1,), (1, 2), (fmpq(1, 2), fmpq(1, 3), fmpq(2, 3)), (1, 2, 3, 5), (1, 2, 3, -1, -2))
COSINE, _HARMONIC = (Mode(NONE, (*NONE, n)) for n in (1, 2))


def taylor_trials(
    system: Completion,
    gaps: Sequence[Poly],
    written: Sequence[Poly],
    choices: Sequence[Parameters],
    phased: bool,
) -> Iterator[Trial]:
    """Yield solutions for which one term of the reduced `gaps` does not vanish, and few others.

    `written` are the claim and the assumptions, before they were reduced.
    """
    atoms, jets, draw = system.atoms, system.atoms.jets, random.Random(0)
    nonzero = [top for d in divisors(atoms) if (top := numerator(system.reduced(d))).factors()]
    terms = sorted({m for gap in gaps for m in numerator(gap).terms}, key=lambda m: (len(m), m))
    met = {jet for poly in (*written, *divisors(atoms)) for jet in poly.jets()}
    met = {jets.whole(jet) for jet in (*met, *system.rules)}
    degree = max((sum(jet.counts) for jet in met), default=0)
    fields = sorted({jet.generator for jet in met if jets.is_field(jet.generator)})
    for attempt in range(_ATTEMPTS if choices and terms else 0):
        monomials = [draw.choice(terms[: 1 + attempt**2]) for _ in range(1 + attempt // 12)]
        monomials += [draw.choice(sorted(poly.terms)) for poly in nonzero]
        chosen = {jets.whole(j) for m in monomials for j in atoms.poly({m: ONE}).jets()}
        trial = Trial(choices[attempt % len(choices)], Budget(_STEPS))
        sizes = _SIZES[attempt % len(_SIZES)]
        data: dict[Jet, Formula] = {}
        for jet in sorted(chosen):
            if jet.generator < jets.constants.start or jets.is_field(jet.generator):
                data[jet] = trial.one.times(draw.choice(sizes))
            if phased and jets.is_field(jet.generator) and draw.random() < 0.7:
                data[jet] += trial.one.times(fmpq(1, 4), COSINE)
                if attempt % 3 == 2:  # a mean of three cosines is 0
                    data[jet] += trial.one.times(fmpq(1, 8), _HARMONIC)
        try:
            _Solution(system, trial, data).expand(fields, degree)
        except InputError:  # a denominator vanishes, or the budget is spent
            continue
        yield trial


class _Solution:
    """The derivatives at a point. Those that are free and not in `data` are 0."""

    def __init__(self, system: Completion, trial: Trial, data: dict[Jet, Formula]) -> None:
        self.system, self.trial, self.data = system, trial, data
        self.jets = system.atoms.jets

    def expand(self, fields: Sequence[int], degree: int) -> None:
        """Give the trial its Taylor polynomials, and the constants that were solved for."""
        trial, names = self.trial, self.jets.names
        centre = [self._jet(Jet(1 + axis)) for axis in range(4)]
        steps = [trial(name) + c.scale(-ONE) for name, c in zip(AXES, centre, strict=True)]
        for root in self.system.roots:
            self._poly(root).apply("log")  # so that the trial checks its sign
        values = {names[g]: self._jet(Jet(g)) for g in self.jets.constants}
        orders = list(itertools.chain(*map(counts_of_order, range(degree + 1))))
        for generator in fields:
            terms = []
            for counts in orders:
                value = self._jet(Jet(generator, counts))
                factors = [step for step, n in zip(steps, counts, strict=True) for _ in range(n)]
                scale = fmpq(1, math.prod(map(math.factorial, counts)))
                terms.append(reduce(mul, factors, value.scale(scale)) if value else value)
            values[names[generator]] = total(terms)
        trial.fields |= values
        trial.place, trial.degree = (*(c.number() for c in centre), ONE), degree

    def _jet(self, jet: Jet) -> Formula:
        if jet not in self.data:
            if composite := self.system.atoms.composites.get(jet.generator):
                value = _applied(composite.name, *map(self._poly, composite.arguments))
            elif (rule := self.system.rule(jet)) is not None:
                value = self._poly(rule)
            elif jet.generator in self.jets.constants:
                value = self.trial(self.jets.names[jet.generator])
            else:
                value = self.trial.one.times(0)
            self.data[jet] = value
        return self.data[jet]

    def _poly(self, poly: Poly) -> Formula:
        one = self.trial.one
        terms: list[Formula] = [one.times(0)]
        for monomial, scale in poly.terms.items():
            factors = [self._jet(factor.jet) for factor in poly.atoms.factors(monomial)]
            if all(factors):
                terms.append(reduce(mul, factors, one.times(scale)))
        return total(terms)


def _applied(name: str, first: Formula, *others: Formula) -> Formula:
    """Return the value of a composite. In the normal form, log is that of the magnitude."""
    if name == "1/":
        return first.inverse()
    if name not in ("log", "sign"):
        return first.apply(name, *others)
    if number := first.number():
        sign = first.one.times(1 if number > 0 else -1)
        return sign if name == "sign" else (sign * first).apply("log")
    log = (first * first).apply("log").scale(fmpq(1, 2))
    return log if name == "log" else log.apply("exp") * first.inverse()
