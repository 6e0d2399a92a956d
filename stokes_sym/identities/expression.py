"""The normal form with every operation of the language, and the integrals that can be done."""

from collections.abc import Iterable
from functools import partial

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities import elementary, levels, rational
from stokes_sym.identities.composites import Composite
from stokes_sym.identities.elementary import Applied, NotPositiveError, merged
from stokes_sym.identities.factors import FREE, Factor, Terms
from stokes_sym.identities.jets import Z
from stokes_sym.identities.levels import HEIGHT, limit_of
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.scalars import OutOfReachError

_DIVERGES = (
    "this integral may diverge: a term cannot decay with depth under the assumptions. "
    "Each needs a factor that can decay, and none that grows exponentially"
)


class Expression(Poly):
    __slots__ = ()

    def inverse(self) -> Poly:
        return rational.inverse(elementary.shortest(self))

    def apply(self, name: str, *others: Poly) -> Poly:
        return elementary.applied(name, [self, *others])

    def surface(self) -> Poly:
        return levels.at(self, self.atoms.number(0))

    def at(self, height: Poly) -> Poly:
        return levels.at(self, tidy(height))

    def between(self, bottom: Poly, top: Poly) -> Poly:
        ends, integrand = (tidy(top), tidy(bottom)), merged(self)
        for composite in map(self.atoms.composite, integrand.factors()):
            if composite and composite.name in ("1/", "log") and not composite.free_of_z:
                _check_ends(composite.arguments[0], *ends)
        to_top, to_bottom = (levels.integral_to(integrand, end) for end in ends)
        return tidy(to_top - to_bottom)

    def integral(self) -> Poly:
        atoms, integrand = self.atoms, merged(self)
        for monomial in integrand.terms:
            check_decay(atoms, [f for f in atoms.factors(monomial) if atoms.varies_in_z(f)])
        return tidy(atoms.poly(atoms.times([], [atoms.placed(integrand, 1, FREE)])))


def decays(atoms: Atoms, factors: Iterable[Factor]) -> bool:
    """Whether a product of factors at one level is taken to decay with depth."""
    generators = {factor.jet.generator for factor in factors}
    composites = [atoms.composites[g] for g in generators if g in atoms.composites]
    return (
        generators.isdisjoint(atoms.jets.growing)
        and all(_rate(c) or _bounded(c) for c in composites)
        and (not generators <= atoms.jets.nondecaying or any(map(_rate, composites)))
    )


def _check_ends(divisor: Poly, top: Poly, bottom: Poly) -> None:
    product = levels.at(divisor, top) * levels.at(divisor, bottom)
    if not numerator(product) or elementary.known_sign(product) < 0:
        raise OutOfReachError("it integrates over a level where a denominator or a root vanishes")


def check_decay(atoms: Atoms, factors: list[Factor]) -> None:
    """Refuse a product that cannot be integrated to infinite depth, and note what that assumes."""
    jets, composites = atoms.jets, list(filter(None, map(atoms.composite, factors)))
    if not all(_rate(c) or _bounded(c) for c in composites):
        raise OutOfReachError("it integrates to infinite depth a factor that may not be bounded")
    if not decays(atoms, factors):
        if any(factor.jet.generator in jets.doubtful for factor in factors):
            raise OutOfReachError("an assumption that is not linear may keep a field from decaying")
        raise InputError(_DIVERGES)
    if any(map(_rate, composites)):
        rate = vertical_rate(atoms, factors)
        try:
            elementary.assume_positive(rate)
        except (NotPositiveError, OutOfReachError):
            raise InputError(_DIVERGES) from None
        atoms.rates += [rate] * bool(rate.factors())
    if jets.exclusions:
        decaying = {factor.jet.generator for factor in factors} - jets.nondecaying
        jets.exclusions = [e for e in jets.exclusions if e.isdisjoint(decaying)]
        if not jets.exclusions:
            raise InputError(
                "this integral may diverge: no values of the constants let all the integrated "
                "fields decay with depth. Check the signs in the assumptions"
            )


def vertical_rate(atoms: Atoms, factors: Iterable[Factor]) -> Poly:
    """Return k if the explicit exponentials of z in a product come to exp(k*z)."""
    composites = filter(None, map(atoms.composite, factors))
    return sum(filter(None, map(_rate, composites)), atoms.number(0))


def _rate(composite: Composite[Poly], names: tuple[str, ...] = ("exp",)) -> Poly | None:
    """Return k if this is exp(k*z), or another of the named functions of k*z."""
    rate = composite.arguments[0].diff(Z) if composite.name in names else None
    return rate if rate and rate.free_of_z else None


def _bounded(composite: Composite[Poly]) -> bool:
    """Whether this is a smooth function of fields that decay, or a sine or cosine of k*z."""
    atoms = composite.arguments[0].atoms
    if not isinstance(composite, Applied) or composite.name in ("log", "sign"):
        return False
    return bool(_rate(composite, ("sin", "cos"))) or all(
        _bounded(inner)
        if (inner := atoms.composite(f))
        else f.jet.generator not in atoms.jets.nondecaying
        for argument in composite.arguments
        for f in argument.factors()
        if atoms.varies_in_z(f)
    )


def tidy(poly: Poly) -> Poly:
    """Combine the functions in each term, and do the integrals of explicit functions of z."""
    atoms = poly.atoms
    if atoms.finite and atoms.jets.rules:
        poly = poly.rewritten(partial(_expanded, atoms))
    if not atoms.composites:
        return poly
    poly = merged(poly)
    if not any(factor.level > 0 for factor in poly.factors()):
        return poly
    done = poly.rewritten(partial(_integrated, atoms))
    return poly if done.terms == poly.terms else merged(done)


def numerator(poly: Poly) -> Poly:
    """Return a polynomial without reciprocals that vanishes only where this one does."""
    (top,), bottoms = rational.over_one_denominator([tidy(poly)])
    return tidy(top) if bottoms else top


def irreducibles(polys: Iterable[Poly]) -> dict[object, Poly]:
    """Return the distinct factors of the numerators, under keys that can be compared."""
    tops = filter(None, map(numerator, polys))
    parts = (factor for top in tops for factor in rational.factored(top)[1])
    return {frozenset(part.terms.items()): part for part in parts}


def without_root(relation: Poly) -> Poly:
    """Return p - b^2 for sqrt(p) - b, if only p holds the highest derivative, as in |n| == 1."""
    atoms = relation.atoms

    def order(poly: Poly) -> int:
        fields = (jet for jet in poly.jets() if atoms.jets.is_field(jet.generator))
        return max((sum(jet.counts) for jet in fields), default=-1)

    for monomial, scale in relation.terms.items():
        root = atoms.poly({monomial: scale})
        rest, exp = relation - root, rational.alone(root)
        halved = exp and exp.name == "exp" and list(exp.arguments[0].terms.values()) == [fmpq(1, 2)]
        if halved and order(root) > order(rest):
            return tidy(root * root - rest * rest)
    return relation


def _expanded(atoms: Atoms, factors: list[Factor]) -> Terms | None:
    """Write out a field that is a polynomial in z."""
    for i, (jet, level, phase) in enumerate(factors):
        if level >= FREE and atoms.jets.polynomial(jet):
            series = atoms.placed(levels.taylor_in_z(jet, atoms.jet(HEIGHT)), level, phase)
            return atoms.times(factors[:i] + factors[i + 1 :], [series])
    return None


def _integrated(atoms: Atoms, factors: list[Factor]) -> Terms | None:
    """Do an integral of a power of z, times exponentials, times one sine or cosine."""
    for level in sorted({factor.level for factor in factors if factor.level > 0}):
        here = [factor for factor in factors if factor.level == level]
        limit = limit_of(atoms, here, level)
        waves = [factor for factor in here if factor != limit and factor.jet != HEIGHT]
        composites = list(filter(None, map(atoms.composite, waves)))
        rates = list(filter(None, map(_rate, composites)))
        turns = list(filter(None, (_rate(c, ("sin", "cos")) for c in composites)))
        met = {factor.phase for factor in here if atoms.jets.fluctuates(factor.jet.generator)}
        if len(rates) + len(turns[:1]) != len(waves) or len(met) > 1 or not (limit or rates):
            continue
        phase, zero = max(met, default=FREE), atoms.number(0)
        power = len(here) - len(waves) - bool(limit)
        wave = atoms.lifted(waves, level, phase)
        primitive = _primitive(power, wave, sum(rates, zero), sum(turns, zero))
        value = levels.at(primitive, zero)
        if limit:
            value = levels.at(primitive, atoms.composites[limit.jet.generator].arguments[0]) - value
        rest = [factor for factor in factors if factor.level != level]
        return atoms.times(rest, [atoms.placed(value, FREE, phase)])
    return None


def _primitive(n: int, wave: Poly, a: Poly, b: Poly) -> Poly:
    """Return an integral of z^n*G, where G is exp(a*z) times a sine or cosine of b*z."""
    atoms = wave.atoms
    power = rational.product(atoms, [atoms.jet(HEIGHT)] * n)
    if not (a or b):
        return (power * wave * atoms.jet(HEIGHT)).scale(fmpq(1, n + 1))
    result, scale = atoms.number(0), rational.inverse(a * a + b * b)
    while power:
        wave = (a * wave.scale(fmpq(2)) - wave.diff(Z)) * scale  # as G'' = 2aG' - (a^2 + b^2)G
        result += power * wave
        power = power.diff(Z).scale(fmpq(-1))
    return result
