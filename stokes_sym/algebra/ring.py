"""A differential ring that grows a generator for each new thing that it meets."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

import flint
import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra import polys, relations, special
from stokes_sym.algebra.atoms import Atom, Kind, Layout
from stokes_sym.algebra.building import derivative
from stokes_sym.algebra.complex_parts import ComplexParts, is_declared_complex, may_be_complex
from stokes_sym.algebra.differential import DifferentialRules
from stokes_sym.algebra.elimination import Equations
from stokes_sym.algebra.field import BaseRing, Field, Number, Relation, add_all
from stokes_sym.algebra.from_sympy import Converter
from stokes_sym.algebra.jets import with_jets, without_jets
from stokes_sym.algebra.to_sympy import monomials, to_sympy
from stokes_sym.errors import InputError, LimitError, ResonanceError
from stokes_sym.limits import MAX_GENERATORS

_WORD = 8  # FLINT packs this many small exponents into a machine word


class Ring(BaseRing):
    """Exact functions of the named coordinates. Any other symbol is a parameter.

    `ring(expression)` converts from SymPy and `ring.express(field)` converts back, to the very
    symbols that came in. A symbol is real unless it is declared complex.

    With `modulation`, the unspecified functions named in `slow` vary slowly: `tidy`
    drops every term with more than that many derivatives of them in all.

    >>> x, k = sp.symbols("x k")
    >>> ring = Ring()
    >>> ring.express((ring(sp.cos(k * x)) ** 2).diff("x"))
    -k*sin(2*k*x)
    """

    def __init__(
        self,
        coordinates: Sequence[str] = ("x", "y", "z", "t"),
        modulation: int | None = None,
        slow: Iterable[str] = (),
    ) -> None:
        self.coordinates = tuple(coordinates)
        self.modulation, self.slow = modulation, frozenset(() if modulation is None else slow)
        self.atoms = []
        self.layout = Layout(_WORD, [])
        self.relations, self.eager, self.hidden = {}, {}, {}
        self.phases = []
        self._rates: dict[tuple[Atom, str], tuple[Fraction, Field]] = {}
        self._by_base: dict[tuple[Kind, sp.Expr], Atom] = {}
        self._symbols: dict[str, sp.Symbol] = {}
        self.outward = {}
        self._convert = Converter(self)
        self.parts = ComplexParts(lambda split: self._express_real(self._from_real(split)))
        self.equations = Equations()
        self.zero, self.one = self.number(0), self.number(1)
        self.i = self.generator("power", sp.S.NegativeOne, Fraction(1, 2))
        self.slow_counter = None
        if modulation is not None:
            (self.slow_counter,) = self.generator("power", sp.Dummy("mu"), Fraction(1)).atoms()

    def __call__(self, expression: sp.Expr | int) -> Field:
        """Convert a SymPy expression."""
        return self._from_real(self.parts.split(sp.sympify(expression, strict=True)))

    def _from_real(self, expression: sp.Expr) -> Field:
        return self._convert(self._inward(with_jets(expression)))

    def _inward(self, expression: sp.Expr) -> sp.Expr:
        real = {symbol: self.admit(symbol) for symbol in sorted(expression.free_symbols, key=_name)}
        changed = {symbol: inner for symbol, inner in real.items() if symbol != inner}
        return expression.xreplace(changed) if changed else expression

    def express(self, field: Field) -> sp.Expr:
        """Return a field as a collected, factored SymPy expression, in sin, cos, sinh and cosh."""
        return self.parts.joined(self._express_real(field)) if field else sp.S.Zero

    def _express_real(self, field: Field) -> sp.Expr:
        field = special.shortened(self.tidy(field), self._convert)
        expression = to_sympy(field, self.equations.shortened if self.equations else None)
        expression = expression.xreplace(self.outward) if self.outward else expression
        return without_jets(expression) if self._convert.has_jets else expression

    def impose(self, equations: Iterable[tuple[sp.Expr, sp.Expr]]) -> None:
        """Take these equations, each given as its two sides, as true. Call it on a new ring.

        They may relate parameters, or unspecified functions and their derivatives.
        """
        differential, algebraic = [], []
        for left, right in self.parts.real_equations(equations):
            functions = with_jets(left - right).atoms(AppliedUndef)
            if any(s.name in self.coordinates for f in functions for s in f.free_symbols):
                differential.append((self._inward(left), self._inward(right)))
            else:
                algebraic.append(left - right)
        if differential:
            scratch = Ring(self.coordinates)
            scratch.impose((self._inward(with_jets(zero)), sp.S.Zero) for zero in algebraic)
            self._convert.rules = DifferentialRules(
                differential, self.coordinates, lambda e: scratch.express(scratch(e))
            )
        zeros = [self(zero) for zero in algebraic]
        self.equations = Equations(zero for zero in zeros if not varies(zero))
        for zero in filter(varies, zeros):
            if not self.is_zero(zero):
                raise InputError(
                    f"a given equation needs {self.express(zero)} to vanish at every point. Give "
                    "equations between parameters, or for unspecified functions"
                )
        if nonlinear := [self._convert(with_jets(zero)) for zero in self._convert.rules.nonlinear]:
            self.equations = Equations([*zeros, *nonlinear])
        if self.equations:
            self._convert.normal = self.equations.normal

    def number(self, value: Number) -> Field:
        constant = self.layout.context.constant(flint.fmpq(*value.as_integer_ratio()))
        return Field(self, constant, self.layout.no_shift)

    def total(self, fields: Iterable[Field]) -> Field:
        """Return the tidied sum. Use it for whatever a recursion stores."""
        return relations.tidied(add_all(self, fields))

    def tidy(self, field: Field) -> Field:
        """Return the field with the cheap relations applied."""
        return relations.tidied(field)

    def cancel(self, field: Field) -> Field:
        """Return the field over one denominator, without common factors."""
        return relations.cancelled(field)

    def is_zero(self, field: Field) -> bool:
        """Whether the field vanishes identically. True is a proof."""
        return self.equations.imply_zero(field) if self.equations else relations.is_zero(field)

    def symbol(self, name: str) -> sp.Symbol:
        """Return the real symbol that stands for this name inside the ring."""
        if name not in self._symbols:
            self._symbols[name] = sp.Symbol(name, real=True)
        symbol = self._symbols[name]
        return symbol if symbol.is_real else sp.Symbol(name, real=True)

    def admit(self, symbol: sp.Symbol) -> sp.Symbol:
        """Record a user's symbol, and return the real one that stands for it."""
        if not isinstance(symbol, sp.Symbol) or symbol.is_imaginary:
            raise InputError(f"{symbol} is not a real symbol or a complex one; make it either")
        if self._symbols.setdefault(symbol.name, symbol) != symbol:
            raise InputError(
                f"two different symbols are both named {symbol.name} (their assumptions differ); "
                "make it once and use that one everywhere"
            )
        if is_declared_complex(symbol):  # its parts stand for it
            return symbol
        real = self.symbol(symbol.name)
        if real != symbol:
            self.outward[real] = symbol
        return real

    def generator(
        self,
        kind: Kind,
        base: sp.Expr,
        multiple: Fraction,
        relation: Relation | None = None,
        hidden: Relation | None = None,
    ) -> Field:
        """Return base**multiple, exp(multiple*base) or exp(i*multiple*base), by kind."""
        atom = self._by_base.get((kind, base))
        if atom is None:
            unit = Fraction(1, multiple.denominator) if kind == "power" else abs(multiple)
            atom = self._add(kind, base, unit, relation, hidden)
            self._by_base[kind, base] = atom
        elif multiple % atom.unit:
            denominator = math.lcm(multiple.denominator, atom.unit.denominator)
            numerator = math.gcd(int(multiple * denominator), int(atom.unit * denominator))
            atom.unit = Fraction(numerator, denominator)
            self.layout = Layout(self.layout.size, [a.unit for a in self.atoms])
        return self.one.shifted([atom], [int(multiple / atom.unit)])

    def _add(
        self,
        kind: Kind,
        base: sp.Expr,
        unit: Fraction,
        relation: Relation | None,
        hidden: Relation | None = None,
    ) -> Atom:
        index = len(self.atoms)
        if index >= MAX_GENERATORS:
            raise LimitError(
                f"over {MAX_GENERATORS} different symbols, functions and denominators have come "
                "up. Lower the order, or put numbers in place of some parameters"
            )
        if index == self.layout.size:
            self.layout = Layout(index + _WORD * (1 + index // 32), list(self.layout.units))
        depends = frozenset(s.name for s in base.free_symbols if s.name in self.coordinates)
        atom = Atom(index, kind, base, unit, depends)
        self.layout.units.append(unit)
        self.atoms.append(atom)
        if hidden:
            self.hidden[atom] = hidden
        if relation:
            self.relations[atom] = relation
            # Multiplying out a root, or a sum in one generator, adds few terms and removes many.
            if relation.degree > 1 or unit < 1 or len(relation.value.atoms()) < 2:
                self.eager[atom] = relation
        return atom

    def rate(self, atom: Atom, name: str) -> Field:
        """Return (dg/dname)/g for a generator g."""
        unit, rate = self._rates.get((atom, name), (None, self.zero))
        if unit is not atom.unit:
            rate = self._rate_of_base(atom, name) * atom.unit
            self._rates[atom, name] = atom.unit, rate
        return rate

    def _rate_of_base(self, atom: Atom, name: str) -> Field:
        slope = self._convert(derivative(atom.base, self.symbol(name)))
        if atom.kind != "power":
            return slope * self.i if atom.kind == "wave" else slope
        rate = slope.shifted([atom], [-int(1 / atom.unit)])
        if counted := self._convert.slow_derivatives(atom.base):
            # A term with A_x holds one counter already, and the slope A_xx brings two, not one.
            assert self.slow_counter is not None
            rate = rate.shifted([self.slow_counter], [-counted])
        return rate

    def inverse(self, field: Field) -> Field:
        """Return 1/field. Each irreducible factor becomes a generator with a negative power."""
        if len(field) != 1 or self.equations:
            if self.is_zero(field):
                raise ResonanceError("a denominator is identically zero; check the expression")
            field = self.cancel(field)
        poly, shift = field.stripped().parts()
        if self.slow_counter and self.slow_counter in field.atoms():
            raise InputError("cannot divide by the derivative of a slowly varying function")
        if poly.is_constant():
            return Field(self, poly**0 / poly, tuple(-s for s in shift))
        result = Field(self, poly**0, tuple(-s for s in shift))
        numerator = Field(self, poly, self.layout.no_shift)
        if numerator.is_complex():  # it has no real factors to show, so it stays whole
            whole = Relation(1, field)
            return self.generator("power", to_sympy(self.tidy(field)), Fraction(-1), hidden=whole)
        number, factors = polys.factors(poly)
        divisors = [(Field(self, f, self.layout.no_shift), n) for f, n in factors]
        for divisor, n in divisors:
            atom = self._divisor(divisor)
            result = result.shifted([atom], [-n])
        return result * Fraction(int(number.q), int(number.p))

    def _divisor(self, value: Field) -> Atom:
        for atom, relation in self.relations.items():
            if atom.is_divisor and len(relation.value) == len(value) and not relation.value - value:
                return atom
        base = sp.Add(*(number * monomial for number, monomial in monomials(value)))
        atom = self._add("power", base, Fraction(1), Relation(1, value))
        atom.is_divisor = True
        return atom

    def substitute(self, field: Field, name: str, value: sp.Expr | int) -> Field:
        """Return the field where one coordinate has this value, which is free of coordinates."""
        value = sp.sympify(value, strict=True)
        value = value.xreplace({symbol: self.admit(symbol) for symbol in value.free_symbols})
        field = field.stripped()
        for atom in field.atoms():
            if name in atom.depends:
                field = self._replace(
                    field, atom, with_jets(atom.base.subs(self.symbol(name), value))
                )
        return field

    def _replace(self, field: Field, atom: Atom, base: sp.Expr) -> Field:
        if atom.kind != "power" and base == 0:
            (poly, shift), i = field.parts(), atom.index
            return Field(self, poly.subs({i: 1}), (*shift[:i], 0, *shift[i + 1 :]))
        moved = Atom(atom.index, atom.kind, base, atom.unit, atom.depends)
        powers = field.by_power(atom).items()
        return add_all(self, [part * self._convert(moved.expression(n)) for n, part in powers])


def _name(symbol: sp.Basic) -> str:
    return getattr(symbol, "name", "")


def varies(field: Field) -> bool:
    return any(atom.depends for atom in field.atoms())


def is_zero(expression: sp.Expr) -> bool:
    """Whether an expression vanishes identically. True is a proof; False is not."""
    ring = Ring()
    return ring.is_zero(ring(expression))


def is_real(expression: sp.Expr) -> bool:
    """Whether an expression is real, given that every undeclared symbol is."""
    return not may_be_complex(expression) or is_zero(sp.im(expression, evaluate=False))


def collected(expression: sp.Expr, coordinates: Sequence[str] = ("x", "y", "z", "t")) -> sp.Expr:
    """Return an expression collected and factored, as the engine's own results are."""
    ring = Ring(coordinates)
    return ring.express(ring(expression))
