"""Integration by parts: reduce depth integrals by each law I(dz P) == [P] that bears on them."""

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.echelon import ONE, Echelon, accumulate
from stokes_sym.identities.elementary import Applied
from stokes_sym.identities.expression import decays, tidy
from stokes_sym.identities.factors import Atom, Factor, Monomial, Terms, levels
from stokes_sym.identities.jets import Jet, Z, counts_of_order
from stokes_sym.identities.levels import HEIGHT, At, limit_of, moved
from stokes_sym.identities.normal import Atoms, Chained, Poly
from stokes_sym.identities.rational import Inverse, inverse, over_one_denominator, product

# Assumptions of mixed order can make the family of laws endless.
_SPARE_DERIVATIVES = 2
_MOST_INTEGRALS = 3000


def simplified(polys: Sequence[Poly], assumed: Sequence[Poly] = ()) -> list[Poly]:
    """Return each polynomial as a numerator in normal form, times its reciprocals."""
    atoms = polys[0].atoms
    if not (atoms.composites or atoms.finite):
        return by_parts(polys, assumed) if any(polys) else list(polys)
    tops, bottoms = list(polys), [list[Poly]() for _ in polys]
    for last in (False, False, True):  # end terms may bring new denominators
        for i, top in enumerate(tops):
            (top,), more = over_one_denominator([tidy(top)])
            tops[i], bottoms[i] = tidy(top) if more else top, bottoms[i] + more
        before, tops = tops, tops if last else by_parts(tops, assumed)
        if all(a.terms == b.terms for a, b in zip(before, tops, strict=True)):
            break
    return [top * product(atoms, map(inverse, b)) for top, b in zip(tops, bottoms, strict=True)]


def by_parts(polys: Sequence[Poly], assumed: Sequence[Poly] = ()) -> list[Poly]:
    """Return the polynomials in one normal form, in which those `assumed` vanish too."""
    laws = _Laws(polys[0].atoms)
    met = [atom for poly in (*polys, *assumed) for monomial in poly.terms for atom in monomial]
    laws.gather(met)
    for poly in assumed:
        laws.echelon.add(poly.terms)
    return rewritten(polys, laws.echelon.rules)


class _Laws:
    def __init__(self, atoms: Atoms) -> None:
        self.atoms, self.jets = atoms, atoms.jets
        self.echelon: Echelon[Monomial] = Echelon(cache(self._rank))
        self.sources: dict[Jet, list[Jet]] = {}
        self.searched = -1

    def _rank(self, monomial: Monomial) -> tuple[object, ...]:
        """An order that products keep, so rewriting ends. Integrals are the first to go."""
        atoms = [self.atoms.atoms[atom] for atom in monomial]
        vertical = sum(f.jet.counts[Z] for atom in atoms for f in atom)
        inside = sum(f.level > 0 for atom in atoms for f in atom)
        integrals = sum(len(levels(atom)) for atom in atoms)
        return integrals, inside, len(atoms), vertical, monomial[::-1]

    def _order(self, atom: Atom) -> int:
        """Return a size that only finitely many integrals stay under."""
        names = [c.name for c in map(self.atoms.composite, atom) if isinstance(c, Chained)]
        extra = len(atom) + "".join(names).count("'") if names else 0
        return sum(sum(factor.jet.counts) for factor in atom) + extra

    def gather(self, met: Sequence[int]) -> None:
        """Take in the laws that hold these integrals, then those of the integrals they bring."""
        table = self.atoms.atoms
        pending = [atom for atom in dict.fromkeys(met) if levels(table[atom])]
        highest = max((self._order(table[a]) for a in pending), default=0) + _SPARE_DERIVATIVES
        seen, used, most = set(pending), set(), len(pending) + _MOST_INTEGRALS
        for atom in pending:
            for primitive, level in self._primitives(table[atom]):
                key = level, tuple(sorted(primitive))
                if key in used:
                    continue
                used.add(key)
                law = self._law(primitive, level)
                self.echelon.add(law)
                for other in sorted({other for monomial in law for other in monomial} - seen):
                    seen.add(other)
                    if levels(table[other]) and self._order(table[other]) <= highest:
                        pending.extend([other] * (len(pending) < most))

    def _law(self, primitive: Atom, level: int) -> Terms:
        atoms = self.atoms
        finite = limit_of(atoms, primitive, level)
        if not (finite or decays(atoms, (f for f in primitive if f.level == level))):
            return {}
        try:
            law = atoms.derivative(primitive, Z, level)
            if not finite:
                accumulate(law, moved(primitive, level, atoms.number(0)).items(), -ONE)
            return tidy(atoms.poly(law)).terms
        except LimitError:
            raise
        except InputError:  # the primitive is singular at an end
            return {}

    def _primitives(self, atom: Atom) -> Iterator[tuple[Atom, int]]:
        """Yield products whose derivative at a bound level may hold this atom."""
        for i, factor in enumerate(atom):
            if factor.level <= 0:
                continue
            rest = (*atom[:i], *atom[i + 1 :])
            for jet in self._sources(factor.jet):
                yield (*rest, factor._replace(jet=jet)), factor.level
            composite, height = self.atoms.composite(factor), Factor(HEIGHT, factor.level)
            explicit = (
                isinstance(composite, Applied | Inverse)
                and composite.arguments[0].diff(Z).free_of_z
            )
            if explicit or (factor.jet.counts[Z] and self.atoms.composites):
                chained = self._by_chain_rule(atom if explicit else rest, factor.level)
                yield from ((primitive, factor.level) for primitive in chained)
            if explicit or isinstance(composite, At):
                yield (*atom, height), factor.level

    def _by_chain_rule(self, factors: Atom, level: int) -> Iterator[Atom]:
        """Yield the product with F'(f) replaced by F(f), for each function in it."""
        atoms = self.atoms
        for i, factor in enumerate(factors):
            composite = atoms.composite(factor) if factor.level == level else None
            options = composite.primitives() if isinstance(composite, Applied) else []
            if isinstance(composite, Inverse):
                options = [atoms.number(1), Applied("log", *composite.arguments).poly]
            for option in options:
                for _, placed in atoms.placed(option, level, factor.phase):
                    yield (*factors[:i], *placed, *factors[i + 1 :])

    def _sources(self, jet: Jet) -> list[Jet]:
        """Return the independent jets whose derivative in z holds this one."""
        while self.searched <= sum(jet.counts):
            self.searched += 1
            orders = counts_of_order(self.searched)
            for generator, counts in itertools.product(self.jets.rules, orders):
                self._note_source(Jet(generator, counts))
        plain = [jet.shifted(Z, -1)] if jet.counts[Z] else []
        return plain + self.sources.get(jet, [])

    def _note_source(self, source: Jet) -> None:
        raised, fluctuates = source.shifted(Z), self.jets.fluctuates
        if (source, ()) in self.jets.normal(source):
            for jet, _ in self.jets.normal(raised):
                if jet != raised and fluctuates(jet.generator) == fluctuates(source.generator):
                    self.sources.setdefault(jet, []).append(source)


def rewritten(polys: Sequence[Poly], rules: Mapping[Monomial, Terms]) -> list[Poly]:
    """Replace every product that has a rule, until none is left."""
    leads: dict[int, list[Monomial]] = {}
    for lead in filter(None, rules):
        leads.setdefault(lead[-1], []).append(lead)
    return [_rewritten(poly, rules, leads) if leads else poly for poly in polys]


def _rewritten(
    poly: Poly, rules: Mapping[Monomial, Terms], leads: Mapping[int, list[Monomial]]
) -> Poly:
    terms = poly.terms
    done: Terms = {}
    while terms:
        later: Terms = {}
        for monomial, scale in terms.items():
            candidates = (lead for atom in monomial for lead in leads.get(atom, ()))
            lead = next((m for m in candidates if Counter(m) <= Counter(monomial)), None)
            if lead is None:
                accumulate(done, [(monomial, scale)])
                continue
            rest = tuple((Counter(monomial) - Counter(lead)).elements())
            rule = rules[lead]
            poly.atoms.budget.spend(5 + len(rule))
            accumulate(later, ((tuple(sorted(m + rest)), c) for m, c in rule.items()), scale)
        terms = later
    return poly.atoms.poly(done)
