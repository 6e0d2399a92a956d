"""Complete local assumptions to a passive system, in the sense of Riquier and Janet.

Each assumption is solved for its highest derivative, in a ranking that puts total order first.
Where two rules give the same derivative, their difference is a new assumption. If that ends, no
hidden condition is left, and Riquier's theorem applies: the derivatives without a rule may be given
any analytic values about a point where no denominator vanishes, and an analytic solution has them.
"""

import copy
import itertools
from collections.abc import Collection, Iterator, Sequence
from operator import ge

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.elementary import applied, known_sign, merged
from stokes_sym.identities.expression import irreducibles, numerator
from stokes_sym.identities.factors import FREE, SURFACE, Factor, Monomial, Terms
from stokes_sym.identities.jets import Jet
from stokes_sym.identities.normal import Atoms, Poly, changed
from stokes_sym.identities.rational import alone, inverse, product
from stokes_sym.identities.scalars import OutOfReachError

PRIORITIES = ((3, 2, 1, 0), (2, 1, 0, 3), (0, 1, 2, 3))
"""Orders of the axes, for ranking derivatives of the same total order."""
_MOST_RULES = 120
_MOST_CASES = 3


def is_local(poly: Poly, means: bool = False) -> bool:
    """Whether a polynomial holds fields at one point only and, without `means`, at one phase."""
    atoms, jets = poly.atoms, poly.atoms.jets

    def local(factor: Factor) -> bool:
        generator, composite = factor.jet.generator, atoms.composite(factor)
        if factor.level > 0 or (factor.phase != FREE and not means):
            return False
        if composite:
            return composite.name != "at" and all(is_local(a, means) for a in composite.arguments)
        on_phase = means or jets.fluctuates(generator)
        return not jets.is_field(generator) or (factor.level != SURFACE and on_phase)

    return all(map(local, poly.factors()))


class Completion:
    """`rules` gives leading derivatives in terms of lower ones.

    `denominators` are known not to vanish. `provisos` are other polynomials that were taken not to,
    and `roots` those of which one square root was chosen. Without either, the rules follow from
    the assumptions.
    """

    def __init__(
        self,
        atoms: Atoms,
        relations: Sequence[Poly],
        denominators: Sequence[Poly],
        priority: Sequence[int],
    ) -> None:
        self.atoms, self.relations = atoms, relations
        self.denominators, self.priority = denominators, priority
        self.rules: dict[Jet, Poly] = {}
        self.provisos: list[Poly] = []
        self.roots: list[Poly] = []
        self._values: dict[Jet, Poly] = {}
        self._atoms: dict[int, Poly | None] = {}
        self._arguments = {jet.generator for r in relations for jet in _in_functions(r)}
        pending, added = list(relations), 0
        while pending:
            pending.sort(key=lambda r: max(map(self._rank, r.jets()), default=()))
            if relation := numerator(self.reduced(pending.pop(0))):
                if (added := added + 1) > _MOST_RULES:
                    raise OutOfReachError("the conditions of integrability do not end")
                pending += self._add_rule(relation)
            if not pending:  # the proof of passivity: it does not rest on the bookkeeping above
                pairs = itertools.combinations(self.rules, 2)
                everything = [*relations, *(c for pair in pairs for c in self._conditions(*pair))]
                pending = [r for r in everything if numerator(self.reduced(r))]
        if not all(numerator(self.reduced(d)) for d in self.denominators):
            raise OutOfReachError("a denominator vanishes")

    def _rank(self, jet: Jet) -> tuple[object, ...]:
        jets, (generator, counts) = self.atoms.jets, jet
        constant = generator in jets.constants and generator != jets.pi
        kind = 2 if jets.is_field(generator) else int(constant)
        axes = [counts[axis] for axis in self.priority]
        return kind, sum(counts), axes, generator not in self._arguments, generator

    def _add_rule(self, relation: Poly) -> list[Poly]:
        """Solve a relation for its leader, and return the new relations that this brings."""
        lead = max(relation.jets(), key=self._rank, default=Jet(0))
        jets = self.atoms.jets
        fixed = any(jet.generator < jets.constants.start for jet in relation.jets())
        if not self._rank(lead)[0] or (fixed and not jets.is_field(lead.generator)):
            raise OutOfReachError("the assumptions restrict a coordinate, or contradict each other")
        distinct = irreducibles([relation]).values()
        own = min((f for f in distinct if lead in f.jets()), key=lambda f: len(f.terms))
        self._divide_by([factor for factor in distinct if factor is not own])
        value = self._solved(own, lead)
        retired = [other for other in self.rules if _derives(other, lead)]
        more = [self.atoms.jet(other) - self.rules.pop(other) for other in retired]
        self.rules[lead] = value
        self._values.clear()
        self._atoms.clear()
        return more + [c for o in self.rules if o != lead for c in self._conditions(lead, o)]

    def _solved(self, relation: Poly, lead: Jet) -> Poly:
        ((atom,),) = self.atoms.jet(lead).terms
        parts: dict[int, Terms] = {}
        for monomial, scale in relation.terms.items():
            rest = tuple(a for a in monomial if a != atom)
            parts.setdefault(monomial.count(atom), {})[rest] = scale
        c, b, a = (self.atoms.poly(parts.get(n, {})) for n in range(3))
        if max(parts) > 2 or any(lead in part.jets() for part in (a, b, c)):
            raise OutOfReachError("an assumption cannot be solved for its highest derivative")
        self._divide_by([a or b])
        if not a:
            return merged(c * inverse(b)).scale(-ONE)
        self.roots.append(b * b - (a * c).scale(fmpq(4)))
        root = applied("exp", [applied("log", self.roots[-1:]).scale(fmpq(1, 2))])
        return merged((root.scale(known_sign(a) or ONE) - b) * inverse(a.scale(fmpq(2))))

    def _conditions(self, a: Jet, b: Jet) -> Iterator[Poly]:
        if a.generator == b.generator:
            common = Jet(a.generator, tuple(map(max, a.counts, b.counts)))
            yield self._prolonged(a, common) - self._prolonged(b, common)

    def _prolonged(self, lead: Jet, jet: Jet) -> Poly:
        value = self.rules[lead]
        for axis, (own, wanted) in enumerate(zip(lead.counts, jet.counts, strict=True)):
            for _ in range(wanted - own):
                value = value.diff(axis)
        return value

    def rule(self, jet: Jet) -> Poly | None:
        """Return a derivative in terms of lower ones, or None if it is free."""
        lead = next((lead for lead in self.rules if _derives(jet, lead)), None)
        return None if lead is None else self._prolonged(lead, jet)

    def reduced(self, poly: Poly) -> Poly:
        """Return a polynomial in the free derivatives alone."""
        return merged(poly.mapped(self._monomial))

    def _monomial(self, monomial: Monomial) -> Terms:
        for atom in monomial:
            if atom not in self._atoms:
                self._atoms[atom] = self._atom(self.atoms.atoms[atom])
        values = [value for atom in monomial if (value := self._atoms[atom]) is not None]
        kept = {tuple(atom for atom in monomial if self._atoms[atom] is None): ONE}
        return product(self.atoms, [self.atoms.poly(kept), *values]).terms if values else kept

    def _atom(self, factors: Sequence[Factor]) -> Poly | None:
        atoms, values = self.atoms, [self._value(factor.jet) for factor in factors]
        pairs = list(zip(factors, values, strict=True))
        kept = [factor for factor, value in pairs if value is None]
        if len(kept) == len(factors):
            return None
        if not factors[1:] and factors[0].phase == FREE:
            return values[0]
        sums = [atoms.placed(v, f.level, f.phase) for f, v in pairs if v is not None]
        return atoms.poly(atoms.times(kept, sums))

    def _value(self, jet: Jet) -> Poly | None:
        if composite := self.atoms.composites.get(jet.generator):
            return changed(composite, self.reduced)
        if (whole := self.atoms.jets.whole(jet)) != jet:
            value = self._value(whole)
            return None if value is None else value.mean()
        if jet not in self._values:
            if (rule := self.rule(jet)) is None:
                return None
            self._values[jet] = self.reduced(rule)
        return self._values[jet]

    def _divide_by(self, polys: Sequence[Poly]) -> None:
        """Note each factor that may vanish. Only the rules found so far may show that it cannot."""
        known = None
        for key, factor in irreducibles(polys).items():
            inner = alone(factor)
            if (inner and inner.name in ("exp", "sign")) or _is_pi(factor):
                continue
            known = known or irreducibles([*map(self.reduced, self.denominators), *self.provisos])
            self.provisos += [factor] * (key not in known)

    def proves(self, gaps: Sequence[Poly], cases: int = _MOST_CASES) -> bool:
        """Whether the gaps vanish, also where a proviso does.

        It is enough to try each proviso as one more assumption: the points near which it vanishes
        everywhere or nowhere are dense, and the gaps are continuous.
        """
        if self.roots or len(self.provisos) > cases:
            return False
        if not all(map(is_local, gaps)) and any(proviso.fluctuates for proviso in self.provisos):
            return False
        try:
            return not any(numerator(self.reduced(gap)) for gap in gaps) and all(
                Completion(
                    self.atoms, [*self.relations, proviso], self.denominators, self.priority
                ).proves(gaps, cases - len(self.provisos))
                for proviso in self.provisos
            )
        except InputError:
            return False

    def conditions(self, gaps: Sequence[Poly], constants: Collection[Jet]) -> list[Jet] | None:
        """Return the constants that a proof needs to be nonzero, or None if there is no proof."""
        budget, left = self.atoms.budget, self.atoms.budget.left
        if self.proves(gaps):
            return []
        budget.left = left
        nonzero = [
            p for p in self.provisos if any(p.terms == self.atoms.jet(c).terms for c in constants)
        ]
        general = copy.copy(self)
        general.denominators = [*self.denominators, *nonzero]
        general.provisos = [proviso for proviso in self.provisos if proviso not in nonzero]
        proved = nonzero and general.proves(gaps)
        return [jet for proviso in nonzero for jet in proviso.jets()] if proved else None


def _is_pi(poly: Poly) -> bool:
    return {factor.jet.generator for factor in poly.factors()} == {poly.atoms.jets.pi}


def _derives(jet: Jet, lead: Jet) -> bool:
    return jet.generator == lead.generator and all(map(ge, jet.counts, lead.counts))


def _in_functions(poly: Poly) -> set[Jet]:
    composites = filter(None, map(poly.atoms.composite, poly.factors()))
    return {jet for c in composites if c.name != "1/" for a in c.arguments for jet in a.jets()}
