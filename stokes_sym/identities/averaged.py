"""Counter-examples at one point, where mean(U) == U and mean(u) == 0 split mean flow from waves.

Such assumptions are not local, but two forms of them come down to a system that is.

- Reynolds's decomposition: the laws hold U + u. They are solved for the total v at each phase, and
  then U = mean(v) and u = v - mean(v).
- Linear waves: each law is homogeneous in the waves. A solution that is free of the phase stays
  one if the waves are multiplied by cos(phase).
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from flint import fmpq

from stokes_sym.identities.calculus import component_names
from stokes_sym.identities.completion import Completion, is_local
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.expression import Expression, numerator, tidy
from stokes_sym.identities.factors import FREE, Factor, Monomial, Terms
from stokes_sym.identities.jets import Jet
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.rational import divisors
from stokes_sym.identities.scalars import difference
from stokes_sym.identities.sides import Sides
from stokes_sym.identities.taylor import COSINE, taylor_trials
from stokes_sym.identities.trials import Parameters, Trial


class Averaged:
    """`steady` are the generators that equal their mean, and `waves` those whose mean is 0."""

    def __init__(
        self, sides: Sides, atoms: Atoms, given: Sequence[Poly], choices: Sequence[Parameters]
    ) -> None:
        self.sides, self.atoms, self.choices = sides, atoms, choices
        self.laws = list(filter(is_local, given))
        others = [relation for relation in given if not is_local(relation)]
        self.steady, self.waves = set[int](), set[int]()
        for generator in range(atoms.jets.first + 1, atoms.jets.last, 2):
            whole = atoms.jet(Jet(generator))
            for group, form in ((self.steady, whole - whole.mean()), (self.waves, whole.mean())):
                matches = [r for r in others if not (r - form and r + form)]
                others = [relation for relation in others if relation not in matches]
                group.update([generator] * len(matches))
        self.applies = not others and self.steady.isdisjoint(self.waves)

    def trials(self, priority: Sequence[int]) -> Iterator[Trial]:
        if not self.applies:
            return iter(())
        pairs = dict(self._pairs())
        return self._reynolds(pairs, priority) if pairs else self._linear_waves(priority)

    def _pairs(self) -> Iterator[tuple[str, str]]:
        """Yield the components U and u of each sum U + u in the assumptions."""
        problem, names = self.sides.problem, self.atoms.jets.names
        steady, waves = ({names[g] for g in group} for group in (self.steady, self.waves))
        nodes = (node for given in problem.assumptions for tree in given for node in tree.walk())
        for node in (node for node in nodes if node.kind == "sum"):
            terms = [c.text for c in node.children if c.kind == "name" and c.text in problem.kinds]
            parts = [component_names(name, problem.kinds[name]) for name in terms]
            for means, others in itertools.permutations(parts, 2):
                if steady.issuperset(means) and waves.issuperset(others):
                    yield from zip(means, others, strict=True)

    def _relations(self, leaf: Callable[[str], Poly]) -> list[Poly]:
        problem = self.sides.problem
        evaluator = problem.evaluator(leaf)
        relations = (a for a in problem.relations if a not in problem.on_functions)
        return [tidy(gap) for given in relations for gap in given.differences(evaluator)]

    def _reynolds(self, pairs: dict[str, str], priority: Sequence[int]) -> Iterator[Trial]:
        # Here the name of u stands for the total, so no sign that is known of u may be kept.
        atoms = Atoms(self.sides.problem.jets(self.atoms.budget), Expression)
        leaf = self.sides.problem.leaves(atoms)

        def split(name: str) -> Poly:
            total = leaf(pairs.get(name, name))
            if name in pairs:
                return total.mean()
            return total - total.mean() if name in pairs.values() else total

        totals = self._relations(lambda name: atoms.number(0) if name in pairs else leaf(name))
        laws = list(filter(is_local, totals))
        system = Completion(atoms, laws, divisors(atoms), priority)
        if any(numerator(system.reduced(relation)) for relation in self._relations(split)):
            return
        plain = [tidy(entry.gap) for entry in self.sides.entries(split)]
        gaps = list(map(system.reduced, plain))
        for trial in taylor_trials(system, gaps, [*plain, *laws], self.choices, phased=True):
            means = {name: trial(wave).mean() for name, wave in pairs.items()}
            waves = {wave: difference(trial(wave), means[name]) for name, wave in pairs.items()}
            trial.fields |= means | waves
            yield trial

    def _linear_waves(self, priority: Sequence[int]) -> Iterator[Trial]:
        if not self._find_waves():
            return
        system = Completion(self.atoms, self.laws, divisors(self.atoms), priority)
        leaf = self.sides.problem.leaves(self.atoms)
        plain = [tidy(entry.gap) for entry in self.sides.entries(leaf)]
        gaps = [system.reduced(gap.mapped(self._amplitudes)) for gap in plain]
        for trial in taylor_trials(system, gaps, [*plain, *self.laws], self.choices, phased=False):
            for name in (self.atoms.jets.names[generator] for generator in self.waves):
                trial.fields[name] = trial(name) * trial.one.times(ONE, COSINE)
            yield trial

    def _find_waves(self) -> bool:
        """Add the fields that the laws tie to waves, and say if each law is then homogeneous."""
        atoms, known = self.atoms, -1
        laws = [list(map(atoms.factors, numerator(law).terms)) for law in self.laws]

        def degree(term: Sequence[Factor]) -> int:
            return sum(factor.jet.generator in self.waves for factor in term)

        while known < (known := len(self.waves)):
            for term in (t for law in laws if any(map(degree, law)) for t in law):
                fields = {f.jet.generator for f in term if atoms.jets.is_field(f.jet.generator)}
                if not degree(term):
                    self.waves.update(sorted(fields - self.steady)[:1])
        composites = (atoms.composite(factor) for law in self.laws for factor in law.factors())
        inside = {j.generator for c in composites if c for a in c.arguments for j in a.jets()}
        return inside.isdisjoint(self.waves) and all(len({*map(degree, law)}) < 2 for law in laws)

    def _amplitudes(self, monomial: Monomial) -> Terms:
        """Take the means of the cosines. This only guides the choice of a counter-example."""
        jets, counts, factors = self.atoms.jets, Counter[int](), []
        for jet, level, phase in self.atoms.factors(monomial):
            whole = jets.whole(jet)
            if whole.generator in self.waves and whole != jet:
                return {}
            counts[phase] += whole.generator in self.waves and phase != FREE
            factors.append(Factor(whole, level))
        weight = math.prod(fmpq(math.comb(n, n // 2) * (1 - n % 2), 2**n) for n in counts.values())
        return self.atoms.poly(self.atoms.product([], factors)).scale(fmpq(weight)).terms
