"""Convert SymPy expressions into fields: one short rule per kind of node."""

import math
from collections.abc import Callable
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.special.bessel import BesselBase

from stokes_sym.algebra.atoms import Kind
from stokes_sym.algebra.building import product
from stokes_sym.algebra.differential import DifferentialRules
from stokes_sym.algebra.exponents import as_combination
from stokes_sym.algebra.field import BaseRing, Field, Relation, add_all
from stokes_sym.algebra.jets import Jet, with_jets
from stokes_sym.algebra.special import in_lowest_orders
from stokes_sym.algebra.to_sympy import monomials
from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_GENERATORS

ONE = Fraction(1)
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.sec: (None, sp.cos),
    sp.csc: (None, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
    sp.sech: (None, sp.cosh),
    sp.csch: (None, sp.sinh),
}
_SMOOTH = (sp.log, sp.erf, sp.atan, sp.atan2, sp.asin, sp.acos, sp.asinh, sp.acosh, sp.atanh)
_AIRY = (sp.airyai, sp.airyaiprime, sp.airybi, sp.airybiprime)
_SMOOTH_SPECIAL = (*_AIRY, sp.LambertW, BesselBase, sp.hermite)


class Converter:
    """Converts expressions in a ring's own real symbols, and remembers each node."""

    def __init__(self, ring: BaseRing) -> None:
        self.ring = ring
        self.rules = DifferentialRules()
        self.normal: Callable[[Field], Field] | None = None  # applies the given algebraic equations
        self.has_jets = False
        self._known: dict[sp.Expr, Field] = {}

    def __call__(self, node: sp.Expr) -> Field:
        if node not in self._known:
            self._known[node] = self._convert(node)
        return self._known[node]

    def _convert(self, node: sp.Expr) -> Field:
        ring = self.ring
        if node.is_Function and not self.has_jets:
            self.has_jets = node.has(Jet)
        if node.is_Rational:
            return ring.number(_fraction(node))
        if node.is_Float:
            return ring.number(Fraction(str(node)))
        if node is sp.I:
            return ring.i
        if node is sp.E:
            return self._exponential(sp.S.One)
        if node.is_Symbol or node.is_NumberSymbol:
            return ring.generator("power", node, ONE)
        if node.is_Add:
            return add_all(ring, [self(term) for term in node.args])
        if node.is_Mul:
            return math.prod((self(factor) for factor in node.args), start=ring.one)
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, AppliedUndef | sp.Derivative | Jet):
            return self._unspecified(node)
        if node.is_Function:
            return self._function(node)
        raise _unsupported(node)

    def _varies(self, node: sp.Expr) -> bool:
        return any(symbol.name in self.ring.coordinates for symbol in node.free_symbols)

    def _unspecified(self, node: sp.Expr) -> Field:
        if isinstance(node, sp.Derivative):
            done = node.expr.diff(*node.variable_count)  # also puts the variables in one order
            if done != node:
                return self(done)
        if (value := self.rules.value_of(node)) is not None:
            return self(with_jets(value))
        field = self.ring.generator("power", node, ONE)
        counter = self.ring.slow_counter
        return field.shifted([counter], [self.slow_derivatives(node)]) if counter else field

    def slow_derivatives(self, node: sp.Expr) -> int:
        """Return how many times this node differentiates a slowly varying function."""
        if isinstance(node, sp.Derivative) and getattr(node.expr, "name", "") in self.ring.slow:
            return int(node.derivative_count)
        if isinstance(node, Jet) and node.function.name in self.ring.slow:
            return sum(node.orders)
        return 0

    def _function(self, node: sp.Expr) -> Field:
        function, argument = node.func, node.args[-1]
        if function is sp.exp:
            return self._exponential(argument)
        if function in (sp.sinh, sp.cosh):
            up, down = self._both_ways(argument, sp.S.One)
            return (up + down if function is sp.cosh else up - down) / 2
        if function in (sp.sin, sp.cos):
            return self._sinusoid(function, argument)
        if function in _QUOTIENTS:
            above, below = _QUOTIENTS[function]
            inverse = self._power(below(argument), sp.S.NegativeOne)
            return inverse * self(above(argument)) if above else inverse
        if function is sp.erfc:
            return 1 - self(sp.erf(argument))
        if isinstance(node, _SMOOTH + _SMOOTH_SPECIAL):
            if isinstance(node, BesselBase | sp.hermite) and self._varies(node.args[0]):
                raise InputError(f"the order of {node} must be a constant")
            simpler = in_lowest_orders(node, self)
            hidden = None if simpler is None else Relation(1, simpler)
            return self.ring.generator("power", node, ONE, hidden=hidden)
        if function is sp.sign and self._varies(node):  # refused if it is ever differentiated
            return self.ring.generator("power", node, ONE, Relation(2, self.ring.one))
        if self._varies(node):
            raise _unsupported(node)
        if function is sp.sign:
            return self(sp.Abs(argument) / argument)
        square = Relation(2, self(argument) ** 2) if function is sp.Abs else None
        return self.ring.generator("power", node, ONE, square)

    def _sinusoid(self, function: sp.FunctionClass, angle: sp.Expr) -> Field:
        ring = self.ring
        up, down = self._both_ways(angle, sp.I)
        value = (up + down) / 2 if function is sp.cos else (down - up) * ring.i / 2
        waves = {atom.index for atom in up.atoms() if atom.kind == "wave"}
        if self._varies(angle) or not waves:
            ring.phases.append(waves)
            return value
        # A constant such as cos(alpha) stays a real factor, and does not join the phases.
        square = Relation(2, 1 - self(sp.cos(angle)) ** 2) if function is sp.sin else None
        return ring.generator("power", function(angle), ONE, square, Relation(1, value))

    def _both_ways(self, argument: sp.Expr, unit: sp.Expr) -> tuple[Field, Field]:
        """Return exp(unit*argument) and its reciprocal."""
        up = self._exponential(argument, unit)
        return up, up**-1 if len(up) == 1 else self._exponential(-argument, unit)

    def _exponential(self, argument: sp.Expr, unit: sp.Expr = sp.S.One) -> Field:
        """Return exp(unit*argument), with one generator for each monomial of the argument."""
        result = self.ring.one
        for term in sp.Add.make_args(_multiplied_out(argument)):
            field = self(term)
            if any(atom.kind != "power" for atom in field.atoms()):
                pieces = [term.as_coeff_Mul(rational=True)]
            else:
                pieces = monomials(self.ring.cancel(field))
            for number, monomial in pieces:
                factors = sp.Mul.make_args(monomial)
                turns = factors.count(sp.I) + (unit is sp.I)
                real = product(sp.S.One, [factor for factor in factors if factor is not sp.I])
                sign, real = real.as_coeff_Mul(rational=True)
                number *= -sign if turns == 2 else sign
                result *= self._one_exponential(number, real, is_wave=turns == 1)
        return result

    def _one_exponential(self, number: sp.Rational, monomial: sp.Expr, is_wave: bool) -> Field:
        if is_wave and monomial is sp.pi and (12 * number).is_Integer:
            return self(sp.cos(number * sp.pi)) + self.ring.i * self(sp.sin(number * sp.pi))
        if not is_wave and isinstance(monomial, sp.log):
            return self._power(monomial.args[0], number)
        kind: Kind = "wave" if is_wave else "exp"
        known = [atom.base for atom in self.ring.atoms if atom.kind == kind]
        parts = as_combination(monomial, known, self, self.normal).items()
        factors = (self.ring.generator(kind, base, _fraction(number * n)) for base, n in parts)
        return math.prod(factors, start=self.ring.one)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Field:
        if not exponent.is_integer and base.is_negative:
            raise InputError(f"({base})**({exponent}) is not real; check the sign under the root")
        if not exponent.is_Rational and base.is_negative:
            return self._sign_power(exponent) * self((-base) ** exponent)
        if not exponent.is_Rational:
            return self._exponential(exponent * sp.log(base))
        if not exponent.is_Integer:
            factors = sp.Mul.make_args(sp.factor_terms(base) ** exponent)
            return math.prod(map(self._root, factors), start=self.ring.one)
        return self(base) ** int(exponent)

    def _sign_power(self, whole: sp.Expr) -> Field:
        """Return (-1)**whole."""
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand(whole))]
        if not all(number.is_Integer and rest.is_integer for number, rest in terms):
            terms = [(sp.S.One, whole)]
        result, square = self.ring.one, Relation(2, self.ring.one)
        for sign in (sp.S.NegativeOne**rest for number, rest in terms if number % 2):
            result *= -1 if sign == -1 else self.ring.generator("power", sign, ONE, square)
        return result

    def _root(self, node: sp.Expr) -> Field:
        ring = self.ring
        if not (node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer):
            return self(node)
        base, exponent = node.base, _fraction(node.exp)
        if base.is_negative:
            raise InputError(f"{node} is not real; check the sign under the root")
        if base.is_Integer:  # by primes, so that sqrt(2)*sqrt(3) meets sqrt(6)
            roots = (
                ring.generator("power", sp.Integer(p), exponent * n, Relation(1, ring.number(p)))
                for p, n in sp.factorint(int(base), limit=1000).items()
            )
            return math.prod(roots, start=ring.one)
        value = self(base)
        if any(atom.base == base and not atom.is_divisor for atom in value.atoms()):
            return ring.generator("power", base, exponent)
        if any(atom.kind == "wave" for atom in value.atoms()):
            return ring.generator("power", base, exponent, hidden=Relation(1, value))
        for atom, known in ring.relations.items():  # the same radicand, written another way
            if known.degree == 1 and atom.unit < 1 and ring.is_zero(known.value - value):
                base = atom.base
        return ring.generator("power", base, exponent, Relation(1, ring.tidy(value)))


def _multiplied_out(node: sp.Expr) -> sp.Expr:
    """Expand products of sums, but neither denominators nor the arguments of functions."""
    if node.is_Add:
        terms = tuple(map(_multiplied_out, node.args))
        return node if terms == node.args else sp.Add(*terms)
    if node.is_Pow and node.base.is_Add and node.exp.is_Integer and node.exp > 1:
        factors = [node.base] * int(node.exp)
    elif node.is_Mul:
        factors = node.args
    else:
        return node
    if not any(factor.as_base_exp()[0].is_Add for factor in factors):
        return node
    result = sp.S.One
    for factor in map(_multiplied_out, factors):
        left, right = sp.Add.make_args(result), sp.Add.make_args(factor)
        if len(left) * len(right) > MAX_GENERATORS:
            raise LimitError(f"a phase or exponent has over {MAX_GENERATORS} terms; simplify it")
        result = sp.Add(*(a * b for a in left for b in right))
    return result


def _fraction(number: sp.Rational) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _unsupported(node: sp.Expr) -> InputError:
    if node.is_number:
        return InputError(
            f"an expression is infinite or undefined ({node}); check its denominators"
        )
    return InputError(
        f"cannot work exactly with {type(node).__name__} in {str(node)[:80]}. Use smooth "
        "functions, or an unspecified one such as U(z)"
    )
