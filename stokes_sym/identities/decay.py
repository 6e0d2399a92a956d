"""Find the fields that the assumptions keep from decaying with depth.

If a field obeys P(dz) f == 0, it is a sum of terms exp(rate*z) over the roots of P, and decays only
if a root has a positive real part. Constants and varying coefficients are given sample values,
since a field need decay only for some of them. A nonlinear assumption is linearised, since decaying
fields are small at depth. Signs must be met by some decaying exponentials.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import acb, fmpq, fmpq_poly

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import ONE, Echelon, accumulate
from stokes_sym.identities.elementary import known_sign
from stokes_sym.identities.expression import decays, vertical_rate
from stokes_sym.identities.factors import FREE, SURFACE, Factor, Monomial
from stokes_sym.identities.jets import Jet, Jets, Relation, Z
from stokes_sym.identities.levels import Limit
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.samples import samples, signs_allow_decay
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sizes import MAX_DERIVATIVES

_SAMPLES = 40
_HIGHEST_ORDER = 8


class Term(NamedTuple):
    """A number times some coefficients times one derivative of a field."""

    number: fmpq
    coefficients: tuple[Jet, ...]
    factor: Factor


Equation: TypeAlias = list[Term]


def restrict_decay(
    atoms: Atoms, linear: Sequence[Poly], nonlinear: Sequence[Poly], positive: Sequence[Poly]
) -> None:
    """Record in the jets what cannot decay, if these relations vanish and these are positive."""
    jets = atoms.jets
    _by_rates(atoms, linear, nonlinear, positive)
    certain, known, pressures = set(jets.nondecaying), -1, set[int]()
    while known < (known := len(jets.nondecaying)):
        for relation in nonlinear:
            pressures |= _by_source(relation, _source(relation))
        for gap in positive:
            if (source := _source(gap)) and known_sign(source) < 0:
                pressures |= _by_source(gap, source)
    jets.nondecaying |= jets.tied(pressures)
    if not signs_allow_decay(atoms, positive):
        jets.nondecaying |= jets.tied({jet.generator for gap in positive for jet in gap.jets()})
    jets.doubtful = {g for g in jets.nondecaying - certain if jets.is_field(g)}


def _source(relation: Poly) -> Poly:
    """Return the terms that do not decay."""
    atoms = relation.atoms

    def small(monomial: Monomial) -> bool:
        factors = list(filter(atoms.varies_in_z, atoms.factors(monomial)))
        rate = vertical_rate(atoms, factors)
        return decays(atoms, factors) and not (rate and known_sign(rate) < 0)

    return atoms.poly({m: c for m, c in relation.terms.items() if not small(m)})


def _by_source(relation: Poly, source: Poly) -> set[int]:
    """Decaying fields cannot balance a source, as in f*g == 1, so any of them may grow.

    But a term dz(p) balances a polynomial by itself, as pressure does gravity. Return such a p.
    """
    if not source:
        return set()
    atoms, jets = relation.atoms, relation.atoms.jets
    varying = [factor for factor in relation.factors() if atoms.varies_in_z(factor)]
    met = {
        jet
        for f in varying
        if not isinstance(atoms.composite(f), Limit)
        for jet in atoms.jet(f.jet).jets()
    }
    fields = {jet.generator for jet in met if jets.is_field(jet.generator)}
    terms = ([f for f in atoms.factors(m) if atoms.varies_in_z(f)] for m in relation.terms)
    gradients = {
        term[0].jet.generator for term in terms if len(term) == 1 and term[0].jet.counts[Z]
    }
    polynomial = all(f.jet.generator < jets.first for f in source.factors())
    if polynomial and len(gradients) == 1 and len(fields) > 1:
        return gradients
    if fields - jets.nondecaying:
        jets.growing |= jets.tied(fields - jets.nondecaying) - set(range(jets.first))
        jets.nondecaying |= jets.growing
    return set()


def _by_rates(
    atoms: Atoms, linear: Sequence[Poly], nonlinear: Sequence[Poly], positive: Sequence[Poly]
) -> None:
    jets = atoms.jets
    equations = [e for relation in (*linear, *nonlinear) for e in _linearised(jets, relation)]
    if not any(term.factor.jet.counts[Z] for equation in equations for term in equation):
        return
    growing: list[set[int]] = []
    met = {jet for equation in equations for term in equation for jet in term.coefficients}
    for values in itertools.islice(samples(atoms, met, nonlinear, positive), _SAMPLES):
        try:
            bounded, unbounded = _not_decaying(jets, equations, values)
        except InputError:  # the budget is spent, so nothing is known to decay
            bounded, unbounded = set(), set(range(jets.first, jets.last))
        jets.exclusions.append(bounded | unbounded)
        growing.append(unbounded)
        if not unbounded and bounded <= jets.nondecaying:
            break
    if not growing:
        raise OutOfReachError("no constants were found that meet the assumptions and allow decay")
    jets.nondecaying |= jets.tied(set.intersection(*jets.exclusions))
    jets.growing |= jets.tied(set.intersection(*growing)) - set(range(jets.first))


def _linearised(jets: Jets, relation: Poly) -> Iterator[Equation]:
    linear: Equation = []
    small: list[list[Factor]] = []
    for monomial, number in relation.terms.items():
        factors = relation.atoms.factors(monomial)
        fields = [
            f for f in factors if jets.is_field(f.jet.generator) and not jets.free_of_z(f.jet)
        ]
        fields = [f for f in fields if f.jet.generator not in jets.nondecaying] or fields
        fields = [f for f in fields if f.level == FREE] or fields
        if fields[1:]:
            small.append(fields)
        elif fields:
            others = tuple(f.jet for f in factors if f is not fields[0])
            linear.append(Term(number, others, fields[0]))
    own = {term.factor.jet.generator for term in linear}
    bulk = [factor for factor in relation.factors() if factor.level == FREE]
    # A root or exponential that is free of z may take any positive value. Others, as sin(z), not.
    composites = filter(None, map(relation.atoms.composite, relation.factors()))
    functions = any(c.name != "exp" or not c.free_of_z for c in composites)
    if bulk and (functions or not linear):
        # So an equation in z alone that has one, or has no linear part, may mean any growth.
        met = [jet for jet in relation.jets() if jets.is_field(jet.generator)]
        if all(sum(jet.counts) == jet.counts[Z] for jet in met):
            for jet in (jet for jet in met if jet.counts[Z]):
                yield [Term(ONE, (), Factor(j)) for j in (jet, Jet(jet.generator))]
    elif linear and not functions and all(own & {f.jet.generator for f in fs} for fs in small):
        yield linear


def _not_decaying(
    like: Jets, equations: Sequence[Equation], values: Mapping[Jet, fmpq]
) -> tuple[set[int], set[int]]:
    """Return the fields that cannot decay: those that grow as a power at most, and the others."""
    jets = like.unrestricted()
    bulk: list[Relation] = []
    edges: list[Equation] = []
    for equation in equations:
        terms = [Term(n * math.prod(values[c] for c in cs), (), f) for n, cs, f in equation]
        relation: Relation = {}
        inside = [term for term in terms if term.factor.level == FREE]
        accumulate(relation, ((jets.term(t.factor.jet, ()), t.number) for t in inside))
        if len(inside) == len(terms):
            bulk.append(relation)
        elif inside:
            bulk.append(jets.multiple(relation, jets.term(Jet(0).shifted(Z), ())[1]))
        else:
            edges.append(terms)
    jets.assume(bulk)
    bounded: set[int] = set()
    unbounded: set[int] = set()
    for fields, rates in _vertical_equations(jets, bulk):
        roots = [root for root, count in rates.complex_roots() for _ in range(count)]
        rising = [root for root in roots if root.real > 0]
        if rising and not (len(rising) == 1 and _excluded(fields, rising[0], edges)):
            continue
        (unbounded if any(root.real < 0 for root in roots) else bounded).update(fields)
    return bounded, unbounded


def _vertical_equations(
    jets: Jets, relations: Sequence[Relation]
) -> Iterator[tuple[set[int], fmpq_poly]]:
    """Yield fields, and a P for which P(dz) gives 0 on one of them or on a combination."""
    for generator in range(jets.first, jets.last):
        if jets.rules and (rates := _minimal_polynomial(jets, generator)).degree() > 0:
            yield {generator}, rates
    completed = [
        {(generator, lead): -ONE, **tail}
        for generator, rules in jets.rules.items()
        for lead, tail in rules
    ]
    for relation in filter(None, (*relations, *completed)):
        parts: dict[tuple[int, ...], fmpq_poly] = {}
        for (generator, (x, y, z, t, *_)), number in relation.items():
            key = generator, x, y, t
            parts[key] = parts.get(key, 0) + fmpq_poly([0] * z + [number])
        common = reduce(fmpq_poly.gcd, parts.values())
        # dz(f) == dz(g) only ties two fields that may both decay.
        if sum(map(bool, common.coeffs())) > 1:
            yield {key[0] for key in parts}, common


def _minimal_polynomial(jets: Jets, generator: int) -> fmpq_poly:
    """Return the least P with P(dz) f == 0, or 0 if none is found."""
    # Keys from 0 to MAX_DERIVATIVES record the powers of dz, and the jets' keys lead them.
    echelon: Echelon[int] = Echelon(int)
    keys: dict[object, int] = {}
    for n in range(_HIGHEST_ORDER + 1):
        terms = jets.normal(Jet(generator).shifted(Z, n)).items()
        row = {MAX_DERIVATIVES + keys.setdefault(key, len(keys)): value for key, value in terms}
        if echelon.add(row | {n: ONE}) == n:
            return fmpq_poly([-echelon.rules[n].get(m, 0) for m in range(n)] + [1])
    return fmpq_poly()


def _excluded(fields: set[int], rate: acb, edges: Sequence[Equation]) -> bool:
    """Whether a condition at the surface, or on an integral, rules out exp(rate*z)."""
    for edge in edges:
        own = all(
            {f.jet.generator} == fields and sum(f.jet.counts) == f.jet.counts[Z] for *_, f in edge
        )
        value = sum(n * rate ** (f.jet.counts[Z] - (f.level != SURFACE)) for n, _, f in edge)
        if own and abs(value) > 0:
            return True
    return False
