"""Derivatives of the fields, reduced by linear assumptions and by all that follows from them.

The assumptions generate a module over the polynomials in dx, dy, dz, dt and the constants. Its
Gröbner basis rewrites each derivative as one combination of independent ones.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from operator import add, ge, sub
from typing import NamedTuple, TypeAlias

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import ONE, accumulate
from stokes_sym.identities.sizes import MAX_DERIVATIVES, Budget

AXES = "xyzt"
Z = 2
UNIT = 0
"""The generator that is the number 1. Then come x, y, z, t, the constants, and the fields."""
NONE = (0, 0, 0, 0)


class Jet(NamedTuple):
    """A generator with its numbers of derivatives in x, y, z and t."""

    generator: int
    counts: tuple[int, ...] = NONE

    def shifted(self, axis: int, by: int = 1) -> "Jet":
        counts = list(self.counts)
        counts[axis] += by
        return Jet(self.generator, tuple(counts))


Term: TypeAlias = tuple[int, tuple[int, ...]]
"""A generator, and the powers of dx, dy, dz, dt and then of each constant."""
Relation: TypeAlias = dict[Term, fmpq]
Combination: TypeAlias = dict[tuple[Jet, tuple[int, ...]], fmpq]
"""Jets, each times a product of constants, which are listed by their generators."""


def counts_of_order(order: int) -> Iterator[tuple[int, ...]]:
    for axes in itertools.combinations_with_replacement(range(4), order):
        yield tuple(map(axes.count, range(4)))


class Jets:
    """Each component of a field is two generators: its mean, and then the whole of it."""

    def __init__(
        self, constants: Sequence[str], components: Sequence[str], budget: Budget, pi: bool
    ) -> None:
        self.names = ["1", *AXES, *constants, *(name for name in components for _ in range(2))]
        self.constants = range(5, 5 + len(constants))
        self.first = self.constants.stop
        self.last = len(self.names)
        """Generators from here up are composites, such as exp(f), added as they are met."""
        self.pi = self.names.index("pi") if pi else None
        self.budget = budget
        self.rules: dict[int, list[tuple[tuple[int, ...], Relation]]] = {}
        self.nondecaying = set(range(self.first))
        """Generators that are not taken to decay. The `growing` may even grow exponentially."""
        self.growing: set[int] = set()
        self.doubtful: set[int] = set()
        """Those of them that a nonlinear assumption may keep from decaying, but need not."""
        self.exclusions: list[set[int]] = []
        """For each sample of the constants, the generators that then cannot decay."""
        self._normal: dict[Jet, Combination] = {}
        self._fluctuating = set(range(self.first + 1, self.last, 2))
        self._free_of_z: set[int] = set()

    def unrestricted(self) -> "Jets":
        """Return the same generators, under no assumptions."""
        fields = self.names[self.first : self.last : 2]
        return Jets(self.names[5 : self.first], fields, Budget(), self.pi is not None)

    def add(self, fluctuates: bool, free_of_z: bool) -> int:
        """Return a new generator for a composite."""
        generator = len(self.names)
        self.names.append("")
        self.nondecaying.add(generator)
        if fluctuates:
            self._fluctuating.add(generator)
        if free_of_z:
            self._free_of_z.add(generator)
        return generator

    def is_field(self, generator: int) -> bool:
        return self.first <= generator < self.last

    def fluctuates(self, generator: int) -> bool:
        """Whether a generator depends on the phase."""
        return generator in self._fluctuating

    def averaged(self, generator: int) -> int:
        return generator - self.fluctuates(generator)

    def whole(self, jet: Jet) -> Jet:
        """Return the jet of which this is the mean, or else itself."""
        averaged = self.is_field(jet.generator) and not self.fluctuates(jet.generator)
        return Jet(jet.generator + averaged, jet.counts)

    def term(self, jet: Jet, constants: Sequence[int]) -> Term:
        return jet.generator, jet.counts + tuple(map(constants.count, self.constants))

    def _rank(self, term: Term) -> tuple[object, ...]:
        # Whole fields lead, so that a mean is never rewritten with them. Then time derivatives
        # do, since an equation of motion gives those.
        generator, (x, y, z, t, *powers) = term
        return (
            self.fluctuates(generator),
            generator >= self.first,
            t,
            x + y + z,
            z,
            y,
            generator,
            powers,
        )

    def multiple(self, relation: Relation, powers: Sequence[int]) -> Relation:
        """Return a relation differentiated, and multiplied by constants."""
        self.budget.spend(sum(10 + c.height_bits() // 8 for c in relation.values()))
        result: Relation = {}
        for (generator, own), coefficient in relation.items():
            total = tuple(map(add, own, powers))
            if generator >= self.first or total[:4] == NONE:
                result[generator, total] = coefficient
            elif generator != UNIT and total[generator - 1] == sum(total[:4]) == 1:
                accumulate(result, [((UNIT, NONE + total[4:]), coefficient)])
        return result

    def _rewritten(self, term: Term) -> Relation | None:
        for lead, tail in self.rules.get(term[0], ()):
            if all(map(ge, term[1], lead)):
                return self.multiple(tail, tuple(map(sub, term[1], lead)))
        return None

    def _reduced(self, relation: Relation) -> Relation:
        pending, done = dict(relation), {}
        while pending:
            self.budget.spend(len(pending))
            term = max(pending, key=self._rank)
            coefficient, tail = pending.pop(term), self._rewritten(term)
            if tail is None:
                done[term] = coefficient
            else:
                accumulate(pending, tail.items(), coefficient)
        return done

    def assume(self, relations: Iterable[Relation]) -> None:
        """Complete the relations and their means by Buchberger's algorithm."""
        pending = list(relations)
        for relation in list(pending):
            pending.append({})
            accumulate(pending[-1], (((self.averaged(g), p), c) for (g, p), c in relation.items()))
        while pending:
            pending.sort(key=lambda r: max((sum(powers) for _, powers in r), default=0))
            if relation := self._reduced(pending.pop(0)):
                pending.extend(self._add_rule(relation))
        for rules in self.rules.values():
            rules[:] = [(lead, self._reduced(tail)) for lead, tail in rules]
        self._find_nondecaying()

    def _add_rule(self, relation: Relation) -> Iterator[Relation]:
        """Solve a relation for its leading term, and yield its conditions of integrability."""
        generator, lead = max(relation, key=self._rank)
        if generator < self.first:
            raise InputError(
                "the assumptions contradict each other, or restrict a constant or a coordinate; "
                "remove one"
            )
        scale = -relation.pop((generator, lead))
        tail = {term: coefficient / scale for term, coefficient in relation.items()}
        rules = self.rules.setdefault(generator, [])
        for other, other_tail in rules:
            common = tuple(map(max, lead, other))
            difference = self.multiple(tail, tuple(map(sub, common, lead)))
            second = self.multiple(other_tail, tuple(map(sub, common, other)))
            accumulate(difference, second.items(), -ONE)
            yield difference
        rules[:] = [rule for rule in rules if not all(map(ge, rule[0], lead))] + [(lead, tail)]

    def _find_nondecaying(self) -> None:
        """Find the fields that are not taken to decay.

        They have a derivative that is constant in z but not zero, or are tied to such a field.
        """
        deep = (0, 0, MAX_DERIVATIVES // 2, 0)
        for generator, rules in self.rules.items():
            polynomial = self.normal(Jet(generator)) and not self.normal(Jet(generator, deep))
            if polynomial or any(lead[Z] and not tail for lead, tail in rules):
                self.nondecaying.add(generator)
        self.nondecaying = self.tied(self.nondecaying)

    def tied(self, generators: set[int]) -> set[int]:
        """Return these generators, and all that the assumptions link to them."""
        groups = [
            {generator, *(g for g, _ in tail)}
            for generator, rules in self.rules.items()
            for _, tail in rules
        ]
        groups += [{g, g + 1} for g in range(self.first, self.last, 2)]
        while more := [g for g in groups if g & generators and not g <= generators]:
            generators = generators.union(*more)
        return generators

    def normal(self, jet: Jet) -> Combination:
        """Return a jet in terms of independent ones."""
        if jet not in self._normal:
            self._normal[jet] = self._normalised(jet)
        return self._normal[jet]

    def _normalised(self, jet: Jet) -> Combination:
        generator, counts = jet
        if generator < self.first and counts != NONE:
            is_one = 1 <= generator <= 4 and counts[generator - 1] == sum(counts) == 1
            return {(Jet(UNIT), ()): ONE} if is_one else {}
        tail = self._rewritten(self.term(jet, ()))
        if tail is None:
            return {(jet, ()): ONE}
        result: Combination = {}
        for (other, powers), coefficient in tail.items():
            constants = [
                g for g, n in zip(self.constants, powers[4:], strict=True) for _ in range(n)
            ]
            terms = self.normal(Jet(other, powers[:4])).items()
            self.budget.spend(len(terms))
            products = (((j, tuple(sorted([*more, *constants]))), c) for (j, more), c in terms)
            accumulate(result, products, coefficient)
        return result

    def free_of_z(self, jet: Jet) -> bool:
        """Whether a jet is known not to depend on z."""
        if jet.generator >= self.last:
            return jet.generator in self._free_of_z
        return jet.generator in self.nondecaying and not self.normal(jet.shifted(Z))

    def polynomial(self, jet: Jet) -> bool:
        """Whether a derivative of a field is known to be a polynomial in z."""
        nondecaying = self.is_field(jet.generator) and jet.generator in self.nondecaying
        return nondecaying and not self.normal(jet.shifted(Z, MAX_DERIVATIVES // 2))
