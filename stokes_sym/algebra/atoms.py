"""The generators of a ring, and the FLINT context that holds them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias

import flint
import sympy as sp

from stokes_sym.algebra.building import power

Poly: TypeAlias = Any  # flint.fmpq_mpoly, which has no type annotations
Exponents: TypeAlias = tuple[int, ...]
Kind: TypeAlias = Literal["power", "exp", "wave"]

IMAGINARY = 0  # the index of the generator i


@dataclass(eq=False)
class Atom:
    """One generator: base**unit, exp(unit*base) or exp(i*unit*base), by kind.

    The unit shrinks when a finer power turns up, so exp(x/5) and exp(x) share a generator.
    `depends` names the coordinates in the base. A divisor stands for an irreducible denominator.
    """

    index: int
    kind: Kind
    base: sp.Expr
    unit: Fraction
    depends: frozenset[str]
    is_divisor: bool = False

    @cached_property
    def is_real(self) -> bool:
        """Whether the base is free of i. Every symbol and every root in a ring is real."""
        return not self.base.has(sp.I)

    def scaled(self, exponent: int | Fraction) -> sp.Rational:
        """Return the multiple (or power) of the base in this power of the generator."""
        return sp.Rational(*(self.unit * exponent).as_integer_ratio())

    def expression(self, exponent: int = 1) -> sp.Expr:
        if self.kind == "power":
            return power(self.base, self.scaled(exponent))
        return sp.exp((sp.I if self.kind == "wave" else 1) * self.scaled(exponent) * self.base)


class Layout:
    """A FLINT context with room to spare, and the unit that each generator has in it.

    A ring moves to a new layout when it outgrows one or refines a unit. A field is rewritten in
    the new one when it is next used.
    """

    def __init__(self, size: int, units: list[Fraction]) -> None:
        self.size = size
        self.units = units
        self.context = flint.fmpq_mpoly_ctx.get(("g", size), "lex")
        self.no_shift: Exponents = (0,) * size
        self.multipliers: dict[Exponents, Poly] = {}
        self._strides: dict[Layout, list[int]] = {}

    def adopt(self, old: "Layout", poly: Poly, shift: Exponents) -> tuple[Poly, Exponents]:
        """Rewrite a polynomial and its shift from an earlier layout."""
        if old.size != self.size:
            poly = poly.project_to_context(self.context)
            shift += (0,) * (self.size - old.size)
        if old not in self._strides:
            pairs = zip(old.units, self.units, strict=False)
            strides = [1 if before is now else int(before / now) for before, now in pairs]
            self._strides[old] = strides + [1] * (self.size - len(strides))
        if max(strides := self._strides[old]) > 1:
            poly = poly.inflate(strides)
            shift = tuple(s * stride for s, stride in zip(shift, strides, strict=True))
        return poly, shift
