"""An exact function of space and time: a Laurent polynomial in a ring's generators."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from operator import add, sub
from typing import Any, NamedTuple, TypeAlias

import flint
import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.algebra.atoms import IMAGINARY, Atom, Exponents, Kind, Layout, Poly
from stokes_sym.algebra.memory import check_memory
from stokes_sym.limits import MAX_TERMS
from stokes_sym.work import spend

Number: TypeAlias = int | Fraction
_WORK_OF_A_TERM, _WORK_OF_A_FIELD = 4, 100  # with that of the products that made them
_TERMS_BETWEEN_CHECKS = 20_000
_WORTH_SORTING = 300


class Relation(NamedTuple):
    """base**degree == value, where the value holds older generators only."""

    degree: int
    value: "Field"

    def period(self, atom: Atom) -> int:
        """Return the power of the generator that equals the value."""
        return self.degree * atom.unit.denominator // atom.unit.numerator


class BaseRing(ABC):
    """What fields, and the functions of them in this package, use of their `Ring`."""

    coordinates: tuple[str, ...]
    atoms: list[Atom]
    layout: Layout
    zero: "Field"
    one: "Field"
    i: "Field"
    relations: dict[Atom, Relation]  # applied whenever a result is simplified
    eager: dict[Atom, Relation]  # those of them that are cheap enough to apply at every step
    hidden: dict[Atom, Relation]  # for the test of zero alone: J2 reads better than 2 J1/x - J0
    phases: list[set[int]]  # for each sine or cosine that was read, the generators of its angle
    outward: dict[sp.Symbol, sp.Symbol]  # from the ring's real symbols to the user's own
    modulation: int | None
    slow: frozenset[str]
    slow_counter: Atom | None  # its power in a term is the number of slow derivatives there
    unchecked_terms = 0  # how many were stored since memory was last checked

    @abstractmethod
    def __call__(self, expression: sp.Expr | int) -> "Field": ...
    @abstractmethod
    def express(self, field: "Field") -> sp.Expr: ...
    @abstractmethod
    def number(self, value: Number) -> "Field": ...
    @abstractmethod
    def symbol(self, name: str) -> sp.Symbol: ...
    @abstractmethod
    def total(self, fields: Iterable["Field"]) -> "Field": ...
    @abstractmethod
    def tidy(self, field: "Field") -> "Field": ...
    @abstractmethod
    def cancel(self, field: "Field") -> "Field": ...
    @abstractmethod
    def is_zero(self, field: "Field") -> bool: ...
    @abstractmethod
    def rate(self, atom: Atom, name: str) -> "Field": ...
    @abstractmethod
    def inverse(self, field: "Field") -> "Field": ...
    @abstractmethod
    def substitute(self, field: "Field", name: str, value: sp.Expr | int) -> "Field": ...
    @abstractmethod
    def generator(
        self,
        kind: Kind,
        base: sp.Expr,
        multiple: Fraction,
        relation: Relation | None = None,
        hidden: Relation | None = None,
    ) -> "Field": ...


class Field:
    """poly times the monomial with exponents `shift`, which may be negative.

    Arithmetic applies no relation between generators, so it is fast, and `bool` is only a quick
    test: a true field may still be zero. `ring.is_zero` decides. Amplitudes, denominators and i
    mostly sit in the shift, where they cost nothing.
    """

    __slots__ = ("_atoms", "_layout", "_poly", "_shift", "memo", "ring")

    def __init__(self, ring: BaseRing, poly: Poly, shift: Exponents) -> None:
        if not 0 <= shift[IMAGINARY] <= 1:
            halves, parity = divmod(shift[IMAGINARY], 2)
            poly, shift = -poly if halves % 2 else poly, (parity, *shift[1:])
        self.ring = ring
        self._layout, self._poly, self._shift = ring.layout, poly, shift
        self._atoms: list[Atom] | None = None
        self.memo: dict[Any, Any] = {}

    def parts(self) -> tuple[Poly, Exponents]:
        """Return the polynomial and the shift, in the ring's present layout."""
        layout = self.ring.layout
        if len(self._poly) > polys.LARGE:  # every step on a field starts here
            polys.check_room(self._poly)
        if self._layout is not layout:
            poly, shift = layout.adopt(self._layout, self._poly, self._shift)
            self._layout, self._poly, self._shift = layout, poly, shift
        return self._poly, self._shift

    def __len__(self) -> int:
        return len(self._poly)

    def __repr__(self) -> str:
        return f"Field({self.ring.express(self)})"

    def __neg__(self) -> "Field":
        poly, shift = self.parts()
        return Field(self.ring, -poly, shift)

    def __add__(self, other: "Field | Number") -> "Field":
        other = other if isinstance(other, Field) else self.ring.number(other)
        return add_all(self.ring, (self, other))

    __radd__ = __add__

    def __sub__(self, other: "Field | Number") -> "Field":
        if isinstance(other, Field) and other.ring is self.ring:
            (poly, shift), (other_poly, other_shift) = self.parts(), other.parts()
            if shift == other_shift and len(poly) + len(other_poly) < polys.LARGE:
                return Field(self.ring, poly - other_poly, shift)
        return self + -other

    def __rsub__(self, other: Number) -> "Field":
        return -self + other

    def __mul__(self, other: "Field | Number") -> "Field":
        ring = self.ring
        if not isinstance(other, Field):
            poly, shift = self.parts()
            return Field(ring, poly * flint.fmpq(other.numerator, other.denominator), shift)
        if other.ring is not ring:
            raise TypeError("fields of different rings cannot be combined")
        work = len(self._poly) * len(other._poly)
        if not work:
            return ring.zero
        if work < polys.LARGE and self._layout is other._layout is ring.layout:  # the usual case
            return Field(ring, self._poly * other._poly, tuple(map(add, self._shift, other._shift)))
        (poly, shift), (other_poly, other_shift) = self.parts(), other.parts()
        return Field(ring, polys.product(poly, other_poly), tuple(map(add, shift, other_shift)))

    __rmul__ = __mul__

    def __truediv__(self, other: "Field | Number") -> "Field":
        if isinstance(other, Field):
            return self * self.ring.inverse(other)
        poly, shift = self.parts()
        return Field(self.ring, poly / flint.fmpq(other.numerator, other.denominator), shift)

    def __pow__(self, n: int) -> "Field":
        if n < 0:
            return self.ring.inverse(self) ** -n
        poly, shift = self.parts()
        return Field(self.ring, polys.power(poly, n), tuple(s * n for s in shift))

    def atoms(self) -> list[Atom]:
        """Return the generators that may occur, oldest first."""
        if self._atoms is None:
            poly, shift = self.parts()
            present = zip(self.ring.atoms, poly.degrees(), shift, strict=False) if poly else ()
            self._atoms = [atom for atom, degree, offset in present if offset or degree]
        return self._atoms[:]

    def is_complex(self) -> bool:
        """Whether i or an oscillating exponential occurs."""
        return any(atom.kind == "wave" or atom.index == IMAGINARY for atom in self.atoms())

    def diff(self, name: str) -> "Field":
        """Return the derivative by the coordinate of this name. It is remembered."""
        if name not in self.memo:
            self.memo[name] = self._derivative(name)
        derivative: Field = self.memo[name]
        return derivative

    def _derivative(self, name: str) -> "Field":
        # The chain rule as the sum of (g df/dg) (dg/dname)/g, which suits negative powers too.
        ring, terms = self.ring, []
        for atom in self.atoms():
            if name in atom.depends:
                rate = ring.rate(atom, name)
                (poly, shift), i = self.parts(), atom.index
                euler = poly.derivative(i) * ring.layout.context.gen(i)
                if shift[i]:
                    euler += poly * shift[i]
                terms.append(Field(ring, euler, shift) * rate)
        return add_all(ring, terms)

    def stripped(self) -> "Field":
        """Return the same field with the polynomial's common monomial moved into the shift."""
        poly, shift = self.parts()
        if poly.is_zero():
            return self.ring.zero
        content = poly.term_content()
        if content.is_one():
            return self
        return Field(self.ring, poly / content, tuple(map(add, shift, map(int, content.degrees()))))

    def by_power(self, atom: Atom) -> dict[int, "Field"]:
        """Return the coefficient of each power of a generator, lowest first."""
        (poly, shift), i = self.parts(), atom.index
        rest = (*shift[:i], 0, *shift[i + 1 :])
        return {n + shift[i]: Field(self.ring, part, rest) for n, part in polys.by_power(poly, i)}

    def collect(self, atoms: Sequence[Atom]) -> dict[Exponents, "Field"]:
        """Return the coefficient of each monomial in these generators."""
        groups: dict[Exponents, Field] = {(): self} if self else {}
        for atom in atoms:
            groups = {
                (*exponents, n): part
                for exponents, group in groups.items()
                for n, part in group.by_power(atom).items()
            }
        return groups

    def shifted(self, atoms: Sequence[Atom], exponents: Sequence[int]) -> "Field":
        """Return this field times a monomial in these generators."""
        poly, shift = self.parts()
        moved = list(shift)
        for atom, n in zip(atoms, exponents, strict=True):
            moved[atom.index] += n
        return Field(self.ring, poly, tuple(moved))


def add_all(ring: BaseRing, fields: Iterable[Field]) -> Field:
    """Return the sum, bringing the terms to a common shift only once."""
    by_shift: dict[Exponents, Poly] = {}
    terms = [field for field in fields if field._poly]
    count = 0
    for term in terms:
        if term.ring is not ring:
            raise TypeError("fields of different rings cannot be combined")
        count += len(term._poly)
    if len(terms) < 2:
        return terms[0] if terms else ring.zero
    spend(_WORK_OF_A_TERM * count + _WORK_OF_A_FIELD * len(terms))
    if count > polys.LARGE:
        check_memory(3 * count * polys.term_bytes(max(terms, key=len).parts()[0]))
    for term in terms:
        poly, shift = term.parts()
        by_shift[shift] = by_shift[shift] + poly if shift in by_shift else poly
    parts = list(by_shift.items())
    if len(parts) > 2 and count > _WORTH_SORTING and ring.eager:
        # Terms with like denominators are added first, so that few are multiplied by many.
        parts.sort(key=lambda part: [part[0][atom.index] for atom in ring.eager][::-1])
        while len(parts) > 2:
            parts = [_aligned_sum(ring, parts[i : i + 2]) for i in range(0, len(parts), 2)]
    lowest, result = _aligned_sum(ring, parts)
    if len(result) > MAX_TERMS:
        raise polys.too_large()
    ring.unchecked_terms += len(result)
    if ring.unchecked_terms > _TERMS_BETWEEN_CHECKS:
        ring.unchecked_terms = 0
        check_memory()
    return Field(ring, result, lowest)


def _aligned_sum(ring: BaseRing, parts: list[tuple[Exponents, Poly]]) -> tuple[Exponents, Poly]:
    if len(parts) == 1:
        return parts[0]
    lowest = tuple(map(min, *(shift for shift, _ in parts)))
    aligned = (_raised(ring, poly, tuple(map(sub, shift, lowest))) for shift, poly in parts)
    result = next(aligned)
    for poly in aligned:
        if len(result) > polys.LARGE:
            polys.check_room(result)
        result += poly
    return lowest, result


def _raised(ring: BaseRing, poly: Poly, exponents: Exponents) -> Poly:
    """Return poly times a monomial, with the denominators in one generator multiplied out."""
    if not any(exponents):
        return poly
    multipliers = ring.layout.multipliers
    if exponents not in multipliers:
        if min(exponents) < 0:  # FLINT would silently drop the sign
            raise AssertionError(f"negative exponent in {exponents}")
        kept, values = list(exponents), []
        for atom, relation in ring.eager.items():
            if atom.is_divisor and kept[atom.index]:
                values.append(polys.power(relation.value.parts()[0], kept[atom.index]))
                kept[atom.index] = 0
        monomial = ring.layout.context.term(exp_vec=kept)
        multipliers[exponents] = reduce(polys.product, values, monomial)
    return polys.product(poly, multipliers[exponents])
