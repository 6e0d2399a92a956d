"""Split an expression into terms, and add up exactly those that could cancel."""

import functools
import operator
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from stokes_sym.output.code.angles import Angle, Directions, Form, addends, combine
from stokes_sym.output.code.rational import Ratio, in_powers_of_sinh, safe_sum
from stokes_sym.output.code.survey import HYPERBOLIC, Holds, Survey, fraction

_MAX_DEGREE = 4000
_MAX_FUNCTION_POWER = 128
_MAX_PARTIAL_SUMS = 8
MAX_SUM_POWER = 8  # a higher power of a sum may leave the range of a double on the way
_MAX_HARMONIC_AT_POINT = 48
_MAX_HARMONIC = 1000
_ONE = Ratio.number(Fraction(1))


class Profile(NamedTuple):
    """(2 sinh(angle))**sines * (2 cosh(angle))**cosines, of an angle that varies with the point."""

    angle: Angle
    sines: int
    cosines: int


@dataclass(frozen=True)
class Term:
    """number * atoms**powers * exp(exponent) * ratios * profiles.

    `distributed` marks a term of a sum that was multiplied by exponentials from outside it.
    """

    number: Fraction = Fraction(1)
    atoms: Mapping[sp.Expr, int] = field(default_factory=dict)
    exponent: Form = field(default_factory=dict)
    ratios: Mapping[Angle, Ratio] = field(default_factory=dict)
    profiles: tuple[Profile, ...] = ()
    distributed: bool = False

    def __mul__(self, other: "Term") -> "Term":
        atoms, ratios = dict(self.atoms), dict(self.ratios)
        for atom, power in other.atoms.items():
            atoms[atom] = atoms.get(atom, 0) + power
        for angle, ratio in other.ratios.items():
            ratios[angle] = ratios[angle] * ratio if angle in ratios else ratio
        exponent = self.exponent or other.exponent
        if self.exponent and other.exponent:
            exponent = combine([(self.exponent, 1), (other.exponent, 1)])
        number = self.number if other.number == 1 else self.number * other.number
        atoms = {atom: power for atom, power in atoms.items() if power}
        profiles, distributed = self.profiles + other.profiles, self.distributed | other.distributed
        return Term(number, atoms, exponent, ratios, profiles, distributed)

    def likeness(self, apart_from: Angle | None) -> Hashable:
        """What two terms must share to be added in the ratio of one angle."""
        ratios = frozenset((a, r.key) for a, r in self.ratios.items() if a != apart_from)
        exponent = frozenset(self.exponent.items())
        return frozenset(self.atoms.items()), exponent, ratios, frozenset(self.profiles)

    def with_ratio(self, angle: Angle, ratio: Ratio | None, number: Fraction) -> "Term":
        others = {a: r for a, r in self.ratios.items() if a != angle}
        ratios = others if ratio is None else {**others, angle: ratio}
        return replace(self, number=number, ratios=ratios)


class Splitter:
    """Turns expressions into terms. Whatever it has no rule for stays an atom."""

    def __init__(self, survey: Survey, directions: Directions) -> None:
        self._survey = survey
        self._directions = directions
        calls = survey.real_calls((*HYPERBOLIC, sp.exp))
        self._harmonics = directions.harmonics(calls, _MAX_HARMONIC_AT_POINT, _MAX_HARMONIC)
        self._ratio = functools.cache(self._find_ratio)
        self._factor = functools.cache(self._as_factor)
        self.closed: set[sp.Expr] = set()  # atoms, whatever they hold

    def terms(self, expressions: Iterable[sp.Expr]) -> list[Term]:
        """Return the terms of the sum of the expressions."""
        terms = [term for expression in expressions for term in self._split(expression)]
        terms = self._with_profiles(_merged(terms, at_point=True))
        return _merged(terms, at_point=False)

    def knows(self, call: sp.Expr) -> bool:
        """Tell whether this is an exponential or hyperbolic call that `terms` takes apart."""
        return isinstance(call, (*HYPERBOLIC, sp.exp)) and call.args[0] in self._harmonics

    def _split(self, expression: sp.Expr) -> list[Term]:
        if expression in self.closed:
            return [Term(atoms={expression: 1})]
        if expression.is_Add:
            return [term for part in expression.args for term in self._split(part)]
        # One sum at most is multiplied out: (A - B)*(C - D) keeps more digits as it is.
        common, opened = Term(), list[Term]()
        factors = sp.Mul.make_args(expression)
        for factor in sorted(factors, key=lambda f: not self._survey.has(f, Holds.POINT)):
            if not opened and (opened := self._opened(factor)):
                continue
            term = self._factor(factor)
            if all(ratio.has_one_sign for ratio in term.ratios.values()):
                common *= term
            elif opened:
                common *= Term(atoms={factor: 1})
            else:
                opened = [term]
        if not common.number:
            return []
        if common.exponent or common.ratios:
            opened = [replace(term, distributed=True) if term.atoms else term for term in opened]
        return [common * term for term in opened] or [common]

    def _opened(self, factor: sp.Expr) -> list[Term]:
        """Return the terms of a factor that is worth multiplying out, or none."""
        if not factor.is_Add or not self._survey.has(factor, Holds.EXPONENTIAL | Holds.WAVE):
            return []
        if (found := self._ratio(factor)) and not self._is_deep_profile(factor, found[0]):
            return []
        terms = self._split(factor)
        if self._survey.has(factor, Holds.POINT):
            return terms
        angles = {angle for term in terms for angle in term.ratios}
        # Left whole, cosh(k*h) + cosh(m*h) would need the difference of two infinite exponents.
        grows = any(call.args[0].free_symbols for call in factor.atoms(sp.cosh, sp.sinh))
        return terms if len(angles) == 1 or (angles and grows) else []

    def _is_deep_profile(self, factor: sp.Expr, angle: Angle) -> bool:
        """A polynomial in exp(k*z) is nested with the other orders; exp(k*z) - 1 is not."""
        direction = angle.direction
        if not direction.at_point or self._directions.origin(direction) or factor.has(*HYPERBOLIC):
            return False
        return len(factor.args) > 2 or not factor.args[0].is_Number

    def _as_factor(self, factor: sp.Expr) -> Term:
        if (number := fraction(factor)) is not None:
            return Term(number)
        if factor in self.closed:
            return Term(atoms={factor: 1})
        if isinstance(factor, sp.exp) and self._survey.has(factor, Holds.POINT):
            if not self._survey.has(factor, Holds.COMPLEX):
                return Term(exponent=addends(factor.args[0]))
        elif found := self._ratio(factor):
            return Term(ratios={found[0]: found[1]}) if found[1] else Term(Fraction(0))
        if factor.is_Pow and (power := fraction(factor.exp)) and power.denominator == 1:
            return Term(atoms={factor.base: int(power)})
        return Term(atoms={factor: 1})

    def _find_ratio(self, part: sp.Expr) -> tuple[Angle, Ratio] | None:
        """Return `part` as a symmetric ratio in one exponential, if that loses no digits."""
        if part in self.closed or not self._survey.has(part, Holds.EXPONENTIAL):
            return None
        if self.knows(part):
            angle, multiple = self._harmonics[part.args[0]]
            return angle, Ratio.of(type(part).__name__, multiple)
        if part.is_Pow and part.exp.is_Integer and (base := self._ratio(part.base)):
            (angle, ratio), n = base, int(part.exp)
            most = MAX_SUM_POWER if ratio.polynomials else _MAX_FUNCTION_POWER
            fits = ratio and abs(n) <= most and ratio.size * abs(n) <= _MAX_DEGREE
            return (angle, ratio**n) if fits and ratio.has_one_sign else None
        if not (part.is_Add or part.is_Mul):
            return None
        angles, ratios = set(), []
        for child in part.args:
            if (number := fraction(child)) is not None:
                ratios.append(Ratio.number(number))
            elif found := self._ratio(child):
                angles.add(found[0])
                ratios.append(found[1])
            else:
                return None
        if len(angles) != 1:
            return None
        if part.is_Add:
            total = safe_sum(ratios)
            return (angles.pop(), total) if total is not None and total.is_symmetric else None
        if sum(not ratio.has_one_sign for ratio in ratios) > 1:
            return None
        return angles.pop(), functools.reduce(operator.mul, ratios)

    def _with_profiles(self, terms: list[Term]) -> list[Term]:
        """Write each cosh(n*k*(h + z)) in powers of one sinh, so that its terms can be merged."""
        halved = self._mixed_parities(terms)
        result = []
        for term in terms:
            pieces = [term]
            for angle, ratio in term.ratios.items():
                if not angle.direction.at_point:
                    continue
                factors = ratio.factors(halve=angle in halved)
                if (powers := in_powers_of_sinh(factors)) is not None:
                    beta = Angle(angle.direction, angle.unit * factors.step / 2)
                    pieces = [
                        piece.with_ratio(angle, None, piece.number)
                        * Term(number, profiles=(Profile(beta, m, e),) if m + e else ())
                        for piece in pieces
                        for number, m, e in powers
                    ]
            result += pieces
        return result

    def _mixed_parities(self, terms: list[Term]) -> set[Angle]:
        """Return the angles b for which cosh(b) can cancel 1 or cosh(2b): those need sinh(b/2)."""
        groups = defaultdict(list)
        for term in terms:
            late = (item for item in term.atoms.items() if self._survey.has(item[0], Holds.POINT))
            groups[frozenset(late)].append(term)
        mixed = set()
        for group in groups.values():
            parities = defaultdict(list)
            for term in group:
                for angle, ratio in term.ratios.items():
                    if angle.direction.at_point:
                        parities[angle].append(ratio.parity)
            for angle, found in parities.items():
                if len({*found, *([0] if len(found) < len(group) else [])}) > 1:
                    mixed.add(angle)
        return mixed


def _merged(terms: list[Term], at_point: bool) -> list[Term]:
    """Add up the terms that differ only in the ratio of one angle, or in having none."""
    groups: dict[Hashable, dict[Angle | None, list[Term]]] = defaultdict(lambda: defaultdict(list))
    for term in terms:
        angles = (angle for angle in term.ratios if angle.direction.at_point == at_point)
        angle = min(angles, key=lambda angle: (angle.direction.index, angle.unit), default=None)
        groups[term.likeness(angle)][angle].append(term)
    result = []
    for by_angle in groups.values():
        if len(by_angle) > 1 and None in by_angle:
            plain = by_angle.pop(None)
            next(iter(by_angle.values())).extend(plain)
        for angle, group in by_angle.items():
            result += group if len(group) == 1 else _added(group, angle)
    return result


def _added(group: list[Term], angle: Angle | None) -> list[Term]:
    if angle is None:
        number = sum((term.number for term in group), Fraction(0))
        return [replace(group[0], number=number)] if number else []
    ratios = [Ratio.number(term.number) for term in group]
    ratios = [r * t.ratios.get(angle, _ONE) for r, t in zip(ratios, group, strict=True)]
    totals = _partial_sums(ratios) if (total := safe_sum(ratios)) is None else [total]
    return [group[0].with_ratio(angle, total, Fraction(1)) for total in totals if total]


def _partial_sums(ratios: list[Ratio]) -> list[Ratio]:
    """Add those that can be added safely, as 1 and -tanh(b) in 1 - tanh(b) + exp(-3*b)."""
    totals: list[Ratio] = []
    for ratio in ratios:
        for position, earlier in enumerate(totals[:_MAX_PARTIAL_SUMS]):
            total = safe_sum([earlier, ratio])
            if total is not None and total.is_symmetric:
                totals[position] = total
                break
        else:
            totals.append(ratio)
    return totals
