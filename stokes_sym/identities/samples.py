"""Sample values that meet the assumptions on constants and signs, for judging decay with depth."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flint import fmpq, fmpq_poly

from stokes_sym.identities.elementary import known_sign
from stokes_sym.identities.jets import Jet, Z
from stokes_sym.identities.normal import Atoms, Poly

_DRAWS = 400
_DEEP = fmpq(-1009)
_SMALL = fmpq(1, 10**12)
_SIZES = (fmpq(1, 101), fmpq(2, 7), fmpq(7, 5), fmpq(11, 3), fmpq(103))


def samples(
    atoms: Atoms, coefficients: Iterable[Jet], zero: Sequence[Poly], positive: Sequence[Poly]
) -> Iterator[dict[Jet, fmpq]]:
    """Yield values at great depth, which meet those conditions that are free of z.

    An exponential or root is sampled as a positive number of its own.
    """
    jets, draw = atoms.jets, random.Random(0)

    def on_coefficients(poly: Poly) -> bool:
        composites = filter(None, map(atoms.composite, poly.factors()))
        return all(map(jets.free_of_z, poly.jets())) and all(c.name == "exp" for c in composites)

    zero, positive = list(filter(on_coefficients, zero)), list(filter(on_coefficients, positive))
    fixed = {Jet(1 + Z): _DEEP} | ({Jet(jets.pi): fmpq(355, 113)} if jets.pi else {})
    free = sorted(set(coefficients).union(*map(_variables, (*zero, *positive))) - set(fixed))
    signs = {jet: known_sign(atoms.jet(jet)) for jet in free if jet.generator in jets.constants}
    given = {*fixed, *(jet for jet in free if jet.generator >= jets.last)}
    for attempt in range(_DRAWS if free else 1):
        values = dict(fixed)
        for n, jet in enumerate(free):
            size = draw.choice(_SIZES) * fmpq(n + 20, 19) if attempt else fmpq(2 * n + 3, 2)
            either = attempt and jet.generator < jets.last
            values[jet] = size * (signs.get(jet) or (draw.choice((1, -1)) if either else 1))
        if _solve(zero, values, set(given), draw) and all(_value(p, values) > 0 for p in positive):
            yield values


def signs_allow_decay(atoms: Atoms, positive: Sequence[Poly]) -> bool:
    """Whether fields of the form a*exp(rate*z) were found that meet the inequalities at depth."""
    jets, draw = atoms.jets, random.Random(0)
    # Values at the surface are not small, so a sign that holds one is left alone.
    positive = [
        poly
        for poly in positive
        if not poly.free_of_z
        and all(atoms.varies_in_z(f) or jets.free_of_z(f.jet) for f in poly.factors())
    ]
    if any(atoms.composite(factor) for poly in positive for factor in poly.factors()):
        return False
    met = sorted(set().union(*(poly.jets() for poly in positive)))
    for _ in range(_DRAWS):
        rates = {jet.generator: draw.choice(_SIZES) for jet in met}
        values: dict[Jet, fmpq] = {Jet(1 + Z): _DEEP}
        for jet in met:
            base = jet.shifted(Z, -jet.counts[Z])
            size = draw.choice(_SIZES) * draw.choice((1, -1))
            if jet.generator in jets.nondecaying:
                values.setdefault(jet, size)
            else:
                amplitude = values.setdefault(base, size * _SMALL)
                values[jet] = amplitude * rates[jet.generator] ** jet.counts[Z]
        if all(_value(poly, values) > 0 for poly in positive):
            return True
    return False


def _variables(poly: Poly) -> set[Jet]:
    return {factor.jet for factor in poly.factors()}


def _value(poly: Poly, values: Mapping[Jet, fmpq | fmpq_poly]) -> fmpq | fmpq_poly:
    return sum(
        scale * math.prod(values[factor.jet] for factor in poly.atoms.factors(monomial))
        for monomial, scale in poly.terms.items()
    )


def _solve(
    zero: Sequence[Poly], values: dict[Jet, fmpq], fixed: set[Jet], draw: random.Random
) -> bool:
    """Meet each relation by changing one constant that no earlier one holds, if possible."""
    for relation in draw.sample(zero, len(zero)):
        if not _value(relation, values):
            fixed |= _variables(relation)
            continue
        if not (free := sorted(_variables(relation) - fixed)):
            return False
        unknown = draw.choice(free)
        polynomial = fmpq_poly(_value(relation, {**values, unknown: fmpq_poly([0, 1])}))
        roots = [root for root, _ in polynomial.roots()] or [
            fmpq(*float(root.real).as_integer_ratio())
            for root, _ in polynomial.complex_roots()
            if root.imag == 0
        ]
        if not roots:
            return False
        values[unknown] = draw.choice(roots)
        fixed |= _variables(relation)
    return True
