"""Recognise the arguments of exp, cosh and cos as multiples of a few common ones.

2*k*(h + z) and 4*h*k + 4*k*z lie along one `Direction`, and are 1 and 2 times one `Angle`.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

import flint
import sympy as sp

from stokes_sym.output.code.survey import Holds, Survey, fraction
from stokes_sym.reading.expressions import COORDINATES

Key = TypeVar("Key", bound=Hashable)
Form = Mapping[sp.Expr, Fraction]  # monomials and their weights
_MAX_MONOMIALS = 64


@dataclass(eq=False, repr=False)
class Direction:
    """A sum of monomials, the first of weight 1. It is best computed as `scale` times `factors`.

    `sign` is 1 or -1 where the symbols' assumptions settle it, and otherwise 0.
    """

    form: Form
    scale: Fraction
    factors: tuple[sp.Expr, ...]
    sign: int
    at_point: bool
    index: int

    @property
    def written(self) -> Form:
        """The same value as `form`, with its brackets kept."""
        return combine([(addends(sp.Mul(*self.factors)), self.scale)])


class Angle(NamedTuple):
    """`unit` times `direction`, with a positive unit."""

    direction: Direction
    unit: Fraction


class Directions:
    """The directions met so far, numbered in order of appearance so that output is repeatable."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._rank: dict[sp.Expr, int] = {}
        self._known: dict[frozenset[tuple[sp.Expr, Fraction]], Direction] = {}
        self._forms: dict[sp.Expr, Form] = {}

    def form(self, argument: sp.Expr) -> Form:
        """Multiply out sums, but leave powers such as (x - x0)**2 as they are."""
        if argument not in self._forms:
            self._forms[argument] = self._expand(argument)
        return self._forms[argument]

    def along(self, form: Form, written: sp.Expr | None = None) -> tuple[Direction, Fraction]:
        """Return the direction of a form that is not zero, and the multiple of it."""
        for monomial in form:
            self._rank.setdefault(monomial, len(self._rank))
        monomials = sorted(form, key=lambda m: (not self._at_point(m), self._rank[m]))
        multiple = form[monomials[0]]
        unit_form = {monomial: form[monomial] / multiple for monomial in monomials}
        key = frozenset(unit_form.items())
        if key not in self._known:
            scale, factors = _factored(unit_form)
            if written is not None and self._loses_brackets(written, factors):
                scale, factors = 1 / multiple, (written,)
            sign = math.prod(map(_known_sign, factors)) * (1 if scale > 0 else -1)
            at_point = self._at_point(monomials[0])
            self._known[key] = Direction(
                unit_form, scale, factors, sign, at_point, len(self._known)
            )
        return self._known[key], multiple

    def origin(self, direction: Direction) -> Form:
        """Return what is left of a direction where the coordinates are zero."""
        return {m: weight for m, weight in direction.form.items() if not self._at_point(m)}

    def harmonics(
        self, calls: Iterable[sp.Expr], most_at_point: int, most: int
    ) -> dict[sp.Expr, tuple[Angle, int]]:
        """Write the argument of each call as a whole multiple of an angle, sharing the angles."""
        families: dict[Direction, dict[sp.Expr, Fraction]] = defaultdict(dict)
        for argument in (call.args[0] for call in calls):
            if form := self.form(argument):
                direction, multiple = self.along(form, argument)
                families[direction][argument] = multiple
        found = {}
        for direction, multiples in families.items():
            limit = most_at_point if direction.at_point else most
            units = common_units(map(abs, multiples.values()), limit)
            for argument, multiple in multiples.items():
                unit = units[abs(multiple)]
                found[argument] = Angle(direction, unit), int(multiple / unit)
        return found

    def _loses_brackets(self, written: sp.Expr, factors: tuple[sp.Expr, ...]) -> bool:
        """Tell whether the user bracketed a sum that is no factor, as in k*x - omega*(t - t0)."""
        kept = [self.form(factor).keys() for factor in factors]
        return any(self.form(each).keys() not in kept for each in bracketed_sums(written))

    def _at_point(self, monomial: sp.Expr) -> bool:
        return self._survey.has(monomial, Holds.POINT)

    def _expand(self, argument: sp.Expr) -> Form:
        if (number := fraction(argument)) is not None:
            return {sp.S.One: number} if number else {}
        if argument in self._survey.cuts or not (argument.is_Add or argument.is_Mul):
            return {argument: Fraction(1)}
        forms = [self.form(part) for part in argument.args]
        if argument.is_Add:
            return combine((form, 1) for form in forms)
        if math.prod(map(len, forms)) > _MAX_MONOMIALS:
            return {argument: Fraction(1)}
        result = forms[0]
        for form in forms[1:]:
            result = combine(
                ({left * right: weight for left, weight in result.items()}, factor)
                for right, factor in form.items()
            )
        return result


def combine(parts: Iterable[tuple[Mapping[Key, Fraction], Fraction | int]]) -> dict[Key, Fraction]:
    """Return a sum of weighted sums, each times its factor, without the zero weights."""
    total: dict[Key, Fraction] = {}
    for weights, factor in parts:
        for key, weight in weights.items():
            scaled = weight if factor == 1 else weight * factor
            total[key] = total[key] + scaled if key in total else scaled
    return {key: weight for key, weight in total.items() if weight}


def common_units(multiples: Iterable[Fraction], most: int) -> dict[Fraction, Fraction]:
    """Give each positive number a unit that divides it at most `most` times; few units in all."""
    numbers = sorted(set(multiples))
    divisor = Fraction(
        math.gcd(*(number.numerator for number in numbers)),
        math.lcm(*(number.denominator for number in numbers)),
    )
    # A unit far below a few numbers, as for 0.37 and 0.41, would only make more work.
    if numbers[-1] <= divisor * min(most, 8 + 8 * len(numbers)):
        return dict.fromkeys(numbers, divisor)
    units: dict[Fraction, Fraction] = {}
    for number in numbers:
        fitting = (unit for unit in numbers[:4] if number % unit == 0 and number <= most * unit)
        units[number] = next(fitting, number)
    return units


def _factored(form: Form) -> tuple[Fraction, tuple[sp.Expr, ...]]:
    """Factor a form: k*(h + z) is exact at the bed, where k*h + k*z is not."""
    if len(form) == 1:
        return Fraction(1), tuple(form)
    atoms = list(dict.fromkeys(a for m in form for a in sp.Mul.make_args(m) if a is not sp.S.One))
    if len(atoms) > _MAX_MONOMIALS:
        return Fraction(1), (sp.Add(*(sp.Rational(w) * m for m, w in form.items())),)
    ring = flint.fmpq_mpoly_ctx.get(("v", len(atoms)), "lex")
    powers = {
        tuple(int(atom in sp.Mul.make_args(m)) for atom in atoms): flint.fmpq(*w.as_integer_ratio())
        for m, w in form.items()
    }
    scale, factors = ring.from_dict(powers).factor()
    found = []
    for factor, _ in factors:  # no atom is squared, so no factor repeats
        if max(map(abs, factor.coeffs())) > 1000:  # from decimals: z + 12.345, not 200*z + 2469
            scale, factor = scale * factor.coeffs()[0], factor / factor.coeffs()[0]
        terms = (
            sp.Mul(sp.Rational(c), *(atom for atom, n in zip(atoms, ns, strict=True) if n))
            for ns, c in factor.terms()
        )
        found.append(sp.Add(*terms))
    return Fraction(int(scale.p), int(scale.q)), tuple(found)


def addends(argument: sp.Expr) -> Form:
    """Return the terms of a sum and their weights, with nothing multiplied out."""
    pairs = (term.as_coeff_Mul() for term in sp.Add.make_args(argument))
    return combine(
        ({rest: weight}, 1) if (weight := fraction(number)) else ({number * rest: Fraction(1)}, 1)
        for number, rest in pairs
        if number
    )


def bracketed_sums(argument: sp.Expr) -> list[sp.Expr]:
    """Return the sums that are factors of a term, as t - t0 in k*x - omega*(t - t0)."""
    products = (term for term in sp.Add.make_args(argument) if term.is_Mul)
    sums = [factor for product in products for factor in product.args if factor.is_Add]
    return sums + [inner for each in sums for inner in bracketed_sums(each)]


def _known_sign(factor: sp.Expr) -> int:
    if factor.is_Pow and factor.exp == sp.S.Half:
        return 1
    if factor.is_Add and not all(term.is_Symbol or term.is_Number for term in factor.args):
        return 0  # asking SymPy would be slow, and an unknown sign is always safe
    # People declare every symbol positive out of habit, and then give z < 0.
    coordinates = (s for s in factor.free_symbols if s.name in COORDINATES)
    factor = factor.xreplace({s: sp.Symbol(s.name, real=True) for s in coordinates})
    return 1 if factor.is_nonnegative else -1 if factor.is_nonpositive else 0
