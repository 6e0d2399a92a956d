"""Coefficients as Arb balls, for a problem in which every parameter is a number."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeVar

import flint
import sympy as sp
from flint import acb, acb_poly, arb

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.solver.coefficients.domain import Coefficient, Domain, Terms

T = TypeVar("T")

_GUARD_BITS = 80
_MAX_BITS = 8192


class PrecisionError(ConvergenceError):
    """The balls have grown too wide to tell a small number from zero."""


def with_enough_precision(work: Callable[[], T], bits: int = 192) -> T:
    """Return work(), which makes its own `Balls`. It is run again with more bits if need be.

    python-flint has one precision for the whole process, so one thread works at a time, and the
    precision is put back afterwards.
    """
    while True:
        with DERIVING, flint.ctx.workprec(bits):
            try:
                return work()
            except PrecisionError:
                if bits >= _MAX_BITS:
                    raise
        bits *= 2


class _Dense(NamedTuple):
    lowest: int
    step: int
    poly: acb_poly
    terms: Terms  # kept, so that no other dictionary gets its id


class Balls(Domain):
    """Complex balls. Use them, and all that is made of them, inside `with_enough_precision`.

    A ball that holds zero counts as zero. That is safe while the other balls are narrow, which
    `check` sees to at every order.
    """

    def __init__(self, values: Mapping[sp.Symbol, sp.Expr]) -> None:
        super().__init__(values)
        self.zero, self.one, self.i = acb(0), acb(1), acb(0, 1)
        self._polynomials: dict[int, _Dense] = {}

    def number(self, numerator: int, denominator: int = 1) -> Coefficient:
        return acb(numerator) / denominator

    def opaque(self, node: sp.Expr) -> Coefficient:
        if node.free_symbols:
            name = min(symbol.name for symbol in node.free_symbols)
            raise InputError(f"the problem needs a value for {name}; give it as {name}=...")
        if node is sp.pi:
            return acb.pi()
        if node.is_Pow:
            value = self(node.base) ** self(node.exp)
        elif node.func in (sp.log, sp.erf, sp.erfc, sp.atan, sp.asinh):
            value = getattr(self(node.args[0]), node.func.__name__)()
        else:
            digits = int(flint.ctx.dps)
            number = node.evalf(digits + 5)
            if not number.is_Float:
                raise InputError(f"{node} is not a real number; check its arguments")
            value = acb(str(number)) * arb(1, f"1e-{digits}")
        if not (value.is_finite() and self.is_real(value)):
            raise InputError(f"{node} is not a real number; check its arguments")
        return value

    def conjugate(self, x: Coefficient) -> Coefficient:
        return x.conjugate()

    def is_zero(self, x: Coefficient) -> bool:
        return self.zero in x

    vanishes = is_zero

    def sqrt(self, x: Coefficient) -> Coefficient:
        # A ball across the branch cut would give both roots at once.
        return (-x).sqrt() * self.i if x.real < 0 else x.sqrt()

    def exp(self, x: Coefficient) -> Coefficient:
        return x.exp()

    def real_sign(self, x: Coefficient) -> int:
        real = x.real
        return 1 if real > 0 else -1 if real < 0 else 0

    def approximate(self, x: Coefficient) -> complex:
        real, imag = x.real, x.imag
        return complex(real if real != 0 else 0, imag if imag != 0 else 0)

    def pivot_cost(self, x: Coefficient, log_scale: float) -> float:
        size = abs(complex(x))
        return log_scale - (math.log(size) if 0 < size < math.inf else float(abs(x).log()))

    def split(self, polynomial: Sequence[Coefficient]) -> list[list[Coefficient]]:
        try:
            roots = acb_poly(list(polynomial)).roots(tol=arb(2) ** (-flint.ctx.prec * 3 // 4))
        except ValueError:
            raise PrecisionError("the vertical exponents could not be told apart") from None
        return [[-root, self.one] for root in roots]

    def convolve(self, pairs: Iterable[tuple[Terms, Terms]], least: int | None) -> Terms:
        sums: Terms = {}
        dense: dict[tuple[int, int], list[tuple[int, acb_poly]]] = defaultdict(list)
        for a, b in pairs:
            if len(a) > len(b):
                a, b = b, a
            if len(a) > 1 and (p := self._dense(a)) and (q := self._dense(b)) and p.step == q.step:
                first, offset = divmod(p.lowest + q.lowest, p.step)
                dense[p.step, offset].append((first, p.poly * q.poly))
                continue
            if len(b) == 1:
                ((first, x),), ((second, y),) = a.items(), b.items()
                if least is None or first + second >= least:
                    key = first + second
                    sums[key] = sums[key] + x * y if key in sums else x * y
                continue
            keys = sorted(b)
            items = [(key, b[key]) for key in keys]
            for first, x in a.items():
                start = 0 if least is None else bisect_left(keys, least - first)
                for second, y in items[start:]:
                    key = first + second
                    sums[key] = sums[key] + x * y if key in sums else x * y
        for (step, offset), products in dense.items():
            first = min(start for start, _ in products)
            total = sum((poly.left_shift(start - first) for start, poly in products), acb_poly())
            for key, x in zip(count(first * step + offset, step), total.coeffs()):
                if least is None or key >= least:
                    sums[key] = sums[key] + x if key in sums else x
        zero = self.zero
        return {key: x for key, x in sums.items() if x != zero}

    def _dense(self, terms: Terms) -> "_Dense | None":
        """Return the terms as a polynomial if their keys are evenly spaced, as one phase's are."""
        if id(terms) not in self._polynomials:
            lowest = min(terms)
            step = math.gcd(*(key - lowest for key in terms))
            if max(terms) - lowest > 2 * len(terms) * step:
                return None
            poly = acb_poly([terms.get(key, 0) for key in range(lowest, max(terms) + 1, step)])
            self._polynomials[id(terms)] = _Dense(lowest, step, poly, terms)
        return self._polynomials[id(terms)]

    def settled(self, x: Coefficient) -> Coefficient:
        return x

    def check(self, results: Iterable[Coefficient]) -> None:
        balls = list(results)
        if balls:
            widest, largest = max(x.rad() for x in balls), max(abs(x).mid() for x in balls)
            if not widest * 2**_GUARD_BITS < largest:
                raise PrecisionError(
                    f"rounding has swamped the expansion at {flint.ctx.prec} bits; it may be very "
                    "near a resonance. Lower the order, or choose other values"
                )

    def check_scaled(self, results: Iterable[tuple[Coefficient, float]]) -> None:
        scaled = [x * arb(log_scale).exp() for x, log_scale in results]
        self.check(scaled if any(x != 0 for x in scaled) else [])

    def express(self, x: Coefficient) -> sp.Expr:
        value = self.approximate(x)
        return sp.Float(value.real, 15) + (sp.I * sp.Float(value.imag, 15) if value.imag else 0)
