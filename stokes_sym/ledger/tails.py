"""Enclose the integral of a function from a large X to infinity.

Each step of the integrand is enclosed, for all x >= X >= 1, in the form C x^p exp(B x). Here C, p
and B are balls, within which C and B may vary with x.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import acb, arb

from stokes_sym.ledger.programs import UNKNOWN, Ball, Program, RealBall, Step, apply

_ZERO, _EITHER_SIGN = arb(0), arb(0, 1)
_RECIPROCALS = {"sech": "cosh", "csch": "sinh", "coth": "tanh", "csc": "sin", "cot": "tan"}
_BOUNDS = {"sin": 1, "cos": 1, "besselj": 1, "tanh": 1, "erf": 1, "erfc": 2, "atan": 2, "sign": 1}
# The derivatives of functions that vanish at 0, near which f(u) is u times a mean of f'.
_SLOPES: dict[str, Callable[[Ball], Ball]] = {
    "sin": acb.cos,
    "sinh": acb.cosh,
    "tan": lambda u: u.sec() ** 2,
    "tanh": lambda u: u.sech() ** 2,
    "atan": lambda u: 1 / (1 + u * u),
    "erf": lambda u: 2 * (-u * u).exp() / acb.pi().sqrt(),
}


class Growth(NamedTuple):
    C: Ball
    p: RealBall = _ZERO
    B: RealBall = _ZERO

    def times(self, other: "Growth") -> "Growth":
        return Growth(self.C * other.C, self.p + other.p, self.B + other.B)

    def to_the(self, n: int) -> "Growth":
        return Growth(self.C**n, self.p * n, self.B * n)

    def values(self, X: RealBall) -> Ball:
        """Return a ball that holds every value from X on."""
        if self.B.is_zero() and self.p.is_zero():
            return self.C
        p, B = self.p.upper(), self.B.upper()
        if B <= 0 and p + B * X <= 0:  # so x^p exp(B x) falls
            return self.C * _ZERO.union(X**p * (B * X).exp())
        return UNKNOWN


def tail(integrand: Program, constants: Sequence[Ball], X: RealBall, analytic: bool) -> Ball:
    """Return a ball that holds the integral beyond X. It is finite only if that converges."""
    known = [Growth(acb(1), arb(1)), *map(Growth, constants)]
    for step in integrand.steps:
        known.append(_growth(step, [known[i] for i in step.operands], X, analytic))
        if not all(part.is_finite() for part in known[-1]):
            return UNKNOWN
    C, p, B = known[integrand.outputs[0]]
    if B.is_zero() and p < -1:
        return C * X ** (p + 1) / (-p - 1)
    decay = -B.upper() - p.upper().max(0) / X
    if decay > 0:
        return C * _ZERO.union(X ** p.upper() * (B.upper() * X).exp() / decay)
    return UNKNOWN


def _growth(step: Step, parts: list[Growth], X: RealBall, analytic: bool) -> Growth:
    name, u = step.operation, parts[-1]
    if name == "sum":
        return _sum(parts, X)
    if name == "product":
        for part in parts[:-1]:
            u = u.times(part)
        return u
    if name == "whole power":
        return u.to_the(step.detail)
    if name in ("sqrt", "real Abs"):
        n = 0.5 if name == "sqrt" else 1
        return Growth(apply(step, [u.C], analytic), u.p * n, u.B * n)
    if name == "power" and u.p.is_zero() and u.B.is_zero() and u.C.imag.is_zero():
        C, p, B = parts[0]
        if u.C.rad() < 1e-9:  # an exponent that varies is left to the general rule
            return Growth(apply(step, [C, u.C], analytic), p * u.C.real, B * u.C.real)
    if name in _RECIPROCALS:
        return _growth(Step(_RECIPROCALS[name]), parts, X, analytic).to_the(-1)
    if name == "integral":
        return Growth(UNKNOWN)
    values = [part.values(X) for part in parts]
    if name in _SLOPES and abs(values[0]) < 0.5:
        return u.times(Growth(_SLOPES[name](values[0].union(acb(0)))))
    if (value := apply(step, values, analytic)).is_finite():
        return Growth(value)
    return _of_large(step, u, X, analytic)


def _of_large(step: Step, u: Growth, X: RealBall, analytic: bool) -> Growth:
    """Return the growth of a function whose argument is not bounded, or is near a singularity."""
    name = step.operation
    if name == "exp":
        return _exponential(u, X)
    if name in ("cosh", "sinh"):
        up, down = _exponential(u, X), _exponential(u._replace(C=-u.C), X)
        halves = Growth(acb(0.5)), Growth(acb(0.5 if name == "cosh" else -0.5))
        return _sum([up.times(halves[0]), down.times(halves[1])], X)
    if name == "log":  # 0 <= log x <= 6 x^(1/16)
        slow = Growth(acb(u.p * arb(3, 3)), arb(1) / 16)
        linear = [] if u.B.is_zero() else [Growth(acb(u.B), arb(1))]
        return _sum([Growth(u.C.log(analytic=analytic)), slow, *linear], X)
    if name == "asinh" and u.C.imag.is_zero():  # it is between 0 and its argument
        return u.times(Growth(acb(arb(0.5, 0.5))))
    if name not in _BOUNDS or not u.C.imag.is_zero():
        return Growth(UNKNOWN)
    if name in ("tanh", "erf", "atan") and u.B.is_zero() and u.p > 0 and abs(u.C.real) > 0:
        least = acb(abs(u.C.real).lower() * X ** u.p.lower())  # these rise to a limit
        limit = arb.pi() / 2 if name == "atan" else arb(1)
        return Growth(acb(apply(step, [least], False).real.union(limit) * u.C.real.sgn()))
    return Growth(acb(_EITHER_SIGN * _BOUNDS[name]))


def _exponential(u: Growth, X: RealBall) -> Growth:
    if u.C.real.is_zero():
        return Growth(_within(arb(1), real=False))
    real = u.C.imag.is_zero()
    if u.B.is_zero() and u.p == 1:
        return Growth(acb(1) if real else _within(arb(1), real), _ZERO, u.C.real)
    if u.B >= 0 and u.p >= 1 and u.C.real < 0:
        return Growth(_within(arb(1), real), _ZERO, (u.C.real * X ** (u.p - 1)).upper())
    return Growth(UNKNOWN)


def _sum(terms: list[Growth], X: RealBall) -> Growth:
    """Take out the term that grows fastest. If none is clearly so, bound the size alone."""
    *others, first = sorted(terms, key=lambda term: (term.B.upper(), term.p.upper()))
    ratios = (Growth(term.C, term.p - first.p, term.B - first.B).values(X) for term in others)
    C = sum(ratios, start=first.C)
    if C.is_finite():
        return first._replace(C=C)
    size = _within(sum(abs(term.C) for term in terms), all(t.C.imag.is_zero() for t in terms))
    return Growth(size, max(term.p.upper() for term in terms), first.B.upper())


def _within(size: RealBall, real: bool) -> Ball:
    return acb(_EITHER_SIGN * size, 0 if real else _EITHER_SIGN * size)
