"""Use the assumptions that are not linear with constant coefficients, such as Euler's equation.

They and their derivatives become rewriting rules. Each step subtracts a multiple of something
that is given to vanish, so reaching zero is a proof. Not reaching it shows nothing.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.echelon import ONE, Echelon
from stokes_sym.identities.elementary import merged
from stokes_sym.identities.expression import check_decay, numerator, tidy
from stokes_sym.identities.factors import FREE, SURFACE, Factor, Monomial, Terms
from stokes_sym.identities.jets import UNIT, Jet
from stokes_sym.identities.levels import At, Limit, at
from stokes_sym.identities.normal import Atoms, Poly, changed
from stokes_sym.identities.parts import rewritten, simplified
from stokes_sym.identities.rational import divisors, inverse
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sizes import Size

_PASSES = 3


class _Rules:
    """Each relation is solved for its highest derivative, with time derivatives first.

    With `toward_z`, horizontal derivatives come next, so that what is left can be integrated in z.
    Otherwise values at a level come before all else, so that boundary conditions give those.
    """

    def __init__(self, atoms: Atoms, relations: Iterable[Poly], toward_z: bool) -> None:
        self.atoms, self.toward_z = atoms, toward_z
        self.atom_rank = cache(self._atom_rank)
        self.echelon: Echelon[Monomial] = Echelon(cache(self._rank), atoms.budget.spend)
        self._composites: dict[int, Poly | None] = {}
        for relation in relations:
            if self.echelon.add(relation.terms) == ():
                raise InputError("the assumptions contradict each other; remove one")

    def _atom_rank(self, atom: int) -> tuple[object, ...]:
        return tuple(sorted(map(self._factor_rank, self.atoms.atoms[atom]), reverse=True))

    def _factor_rank(self, factor: Factor) -> tuple[object, ...]:
        composite = self.atoms.composite(factor)
        inside = composite.arguments[0].jets() if composite else {factor.jet}
        at_a_level = isinstance(composite, At) and not self.toward_z
        return at_a_level, *max(map(self._jet_rank, inside or {Jet(UNIT)})), factor

    def _jet_rank(self, jet: Jet) -> tuple[int, ...]:
        x, y, z, t = jet.counts
        is_field = self.atoms.jets.is_field(jet.generator)
        return is_field, t, (x + y) * self.toward_z, x + y + z, jet.generator, z

    def _rank(self, monomial: Monomial) -> list[tuple[object, ...]]:
        return sorted(map(self.atom_rank, monomial), reverse=True)

    def lead(self, relation: Poly) -> Monomial:
        return max(relation.terms, key=self._rank)

    def monic(self, relation: Poly, nonzero: Sequence[Poly]) -> Poly:
        """Divide a relation by those factors of its leading term that cannot vanish."""
        for atom in sorted(self.lead(relation), key=self.atom_rank)[:-1]:
            factor = self.atoms.poly({(atom,): ONE})
            if any(factor.terms == divisor.terms for divisor in nonzero):
                relation = merged(relation * inverse(factor))
        return relation

    def outside(self, poly: Poly) -> Poly:
        """Rewrite the products that stand outside every mean, function and integral."""
        return rewritten([poly], self.echelon.rules)[0]

    def everywhere(self, poly: Poly) -> Poly:
        """Rewrite inside them too, since a relation holds at each level and phase."""
        while self.echelon.rules:
            before, poly = poly, tidy(self.outside(poly).rewritten(self._inside))
            if poly.terms == before.terms:
                break
        return poly

    def _inside(self, factors: list[Factor]) -> Terms | None:
        """Rewrite one argument, or else the factors at one level and phase."""
        atoms, jets = self.atoms, self.atoms.jets
        ordinary = [f for f in factors if not isinstance(atoms.composite(f), Limit)]
        for factor in filter(atoms.composite, ordinary):
            if (value := self._composite(factor.jet.generator)) is not None:
                rest = list(factors)
                rest.remove(factor)
                return atoms.times(rest, [atoms.placed(value, factor.level, factor.phase)])
        places = {(f.level, f.phase) for f in ordinary if not jets.free_of_z(f.jet)}
        places |= {(FREE, factor.phase) for factor in ordinary}
        for level, phase in sorted(places - {(FREE, FREE)}):
            here = [
                f
                for f in ordinary
                if (
                    f.level == level or jets.free_of_z(f.jet) or (f.level, level) == (SURFACE, FREE)
                )
                and (f.phase == phase or not jets.fluctuates(f.jet.generator))
            ]
            before = atoms.lifted(here, level, phase)
            if (after := self.outside(before)).terms != before.terms:
                after = at(after, atoms.number(0)) if level == SURFACE else after
                rest = [factor for factor in factors if factor not in here]
                return atoms.times(rest, [atoms.placed(after, level, phase)])
        return None

    def _composite(self, generator: int) -> Poly | None:
        if generator not in self._composites:
            composite = self.atoms.composites[generator]
            self._composites[generator] = None  # a rule may bring back the composite itself
            self._composites[generator] = changed(composite, self.everywhere)
        return self._composites[generator]


def follows(
    gaps: Sequence[Poly],
    given: Sequence[Poly],
    assumed: Sequence[Poly],
    size: Size,
    orders: range,
    constants: Sequence[Jet] = (),
) -> bool:
    """Whether the gaps vanish because those `given` do, with these numbers of their derivatives.

    `assumed` are the linear assumptions on depth integrals, and `size` is that of the claim.
    The `constants` are taken not to vanish.
    """
    atoms = gaps[0].atoms
    left, nonzero = atoms.budget.left, [d for d in divisors(atoms) if d.factors()]
    nonzero += map(atoms.jet, constants)
    rankings = (False, True) if size.uses & {"integral", "level"} else (False,)
    try:
        ranked = _Rules(atoms, [], False)
        relations = [ranked.monic(top, nonzero) for top in filter(None, map(numerator, given))]
        for known in itertools.islice(_differentiated(relations), orders.start, orders.stop):
            if any(_vanish(gaps, known, nonzero, assumed, size, way) for way in rankings):
                return True
    except LimitError:  # no proof is within reach, but a counter-example may be
        pass
    finally:
        atoms.budget.left = left
    return False


def leading_constants(relations: Sequence[Poly]) -> set[Jet]:
    """Return the constants that multiply the highest derivative of some relation."""
    found: set[Jet] = set()
    for top in filter(None, map(numerator, relations)):
        lead = top.atoms.factors(_Rules(top.atoms, [], False).lead(top))
        found |= {factor.jet for factor in lead if factor.jet.generator in top.atoms.jets.constants}
    return found


def _vanish(
    gaps: Sequence[Poly],
    known: Sequence[Poly],
    nonzero: Sequence[Poly],
    assumed: Sequence[Poly],
    size: Size,
    toward_z: bool,
) -> bool:
    atoms, uses = gaps[0].atoms, size.uses
    bulk = list(filter(_in_the_bulk, known))
    for relation in known if "integral" in uses else ():
        _check_decay(relation)
    local = _Rules(atoms, bulk, toward_z)
    others = [relation for relation in known if not _in_the_bulk(relation)]
    others += [at(r, atoms.number(0)) for r in known if uses & {"surface", "integral"}]
    # At a level each factor is an atom of its own, so a rule for a product must be taken there.
    heights = {frozenset(h.terms.items()): h for h in _heights(gaps)}.values()
    for lead, tail in local.echelon.rules.items():
        rule = atoms.poly({lead: ONE}) - atoms.poly(tail)
        others += [at(rule, height) for height in heights if lead[1:]]
    others += [relation.mean() for relation in (*known, *others) if "mean" in uses]
    both = simplified([local.everywhere(poly) for poly in (*gaps, *others)], assumed)
    tops = filter(None, map(numerator, both[len(gaps) :]))
    rules = _Rules(atoms, [local.monic(top, nonzero) for top in tops], toward_z)

    def reduced(poly: Poly) -> Poly:
        for _ in range(_PASSES):
            before, poly = poly, rules.everywhere(local.everywhere(poly))
            if poly.terms == before.terms:
                break
            poly = simplified([poly], assumed)[0]
        return numerator(poly)

    if not all(map(reduced, nonzero)):
        raise InputError("a denominator vanishes; check it and the assumptions")
    sums = [d for d in nonzero if len(d.terms) > 1 and any(d.jets() <= r.jets() for r in known)]
    for gap in map(reduced, both[: len(gaps)]):
        # A rule may need a factor that was its denominator, and so does not vanish.
        for factor in [atoms.number(1)] * bool(nonzero) + sums * (size.derivatives + 1):
            gap = reduced(gap * factor)
        if gap:
            return False
    return True


def _differentiated(relations: Sequence[Poly]) -> Iterator[list[Poly]]:
    """Yield the relations with ever more of their derivatives."""
    known: dict[tuple[int, ...], Sequence[Poly]] = {(): relations}
    for n in itertools.count():
        for axes in itertools.combinations_with_replacement(range(4), n) if n else ():
            known[axes] = [tidy(relation.diff(axes[-1])) for relation in known[axes[:-1]]]
        yield [relation for group in known.values() for relation in group if relation]


def _heights(polys: Iterable[Poly]) -> Iterator[Poly]:
    for poly in polys:
        composites = map(poly.atoms.composite, sorted(poly.factors()))
        yield from (c.arguments[-1] for c in composites if isinstance(c, At | Limit))


def _in_the_bulk(relation: Poly) -> bool:
    """Whether a relation ties fields at one point and one phase."""
    atoms = relation.atoms
    return all(
        factor.phase == FREE
        and (factor.level == FREE or atoms.jets.free_of_z(factor.jet))
        and not isinstance(atoms.composite(factor), At)
        for factor in relation.factors()
    )


def _check_decay(relation: Poly) -> None:
    """A relation that holds at every depth must be one between terms that decay."""
    atoms, top = relation.atoms, numerator(relation)
    try:
        for monomial in () if top.free_of_z else top.terms:
            check_decay(atoms, list(filter(atoms.varies_in_z, atoms.factors(monomial))))
    except LimitError:
        raise
    except InputError:
        raise OutOfReachError(
            "an assumption that is not linear may keep a field from decaying"
        ) from None
