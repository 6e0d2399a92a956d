"""An expression as a list of steps, and what each step does to Arb's balls.

A ball is a midpoint with a radius, and holds the true value. One that is not finite says nothing.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import acb, arb, fmpq

Ball: TypeAlias = Any  # flint.acb
RealBall: TypeAlias = Any  # flint.arb

UNKNOWN = acb(arb.nan(), arb.nan())
COMPUTED_ERROR = 1e-13  # the relative rounding allowed to a floating-point number from the package


class Step(NamedTuple):
    """An operation on earlier values, which are numbered: the inputs first, then the steps."""

    operation: str
    operands: tuple[int, ...] = ()
    detail: Any = None  # a fraction, an exponent, a Python function, or the parts of an integral


class Program(NamedTuple):
    steps: tuple[Step, ...]
    outputs: tuple[int, ...]


def _cut_on_real_axis(function: Callable[..., Ball], clear: Callable[[RealBall], bool]) -> Any:
    def checked(analytic: bool, *values: Ball) -> Ball:
        z = values[-1]
        on_cut = analytic and z.imag.contains(0) and not clear(z.real)
        return UNKNOWN if on_cut else function(*values[::-1])

    return checked


def _cut_on_imaginary_axis(function: Callable[[Ball], Ball]) -> Any:
    return lambda analytic, z: (
        UNKNOWN if analytic and z.real.contains(0) and not abs(z.imag) < 1 else function(z)
    )


def _of_reals(function: Callable[..., Ball]) -> Any:
    """Wrap a function of real numbers. Off the axis only its continuation may be asked for."""
    return lambda analytic, *values: (
        function(analytic, *values)
        if analytic or all(value.imag.is_zero() for value in values)
        else UNKNOWN
    )


def _meromorphic(function: Callable[..., Ball]) -> Any:
    return lambda analytic, *values: function(*values[::-1])


def _sign(analytic: bool, z: Ball) -> Ball:
    """Only a derivative brings one in, and at a corner there is no derivative."""
    return UNKNOWN if z.is_zero() else z.real_sgn(analytic=analytic)


_PLAIN = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch erf erfc"
# Each takes a flag and then its arguments. With the flag set, the result must be UNKNOWN unless the
# function is analytic on the whole ball, which is what Arb's integrator bounds its error by.
FUNCTIONS: dict[str, Callable[..., Ball]] = {
    **{name: _meromorphic(getattr(acb, name)) for name in _PLAIN.split()},
    **{n: _cut_on_imaginary_axis(getattr(acb, n)) for n in ("atan", "asinh")},
    **{
        name: _cut_on_real_axis(getattr(acb, name), lambda x: abs(x) < 1)
        for name in ("asin", "acos", "atanh")
    },
    "acosh": _cut_on_real_axis(acb.acosh, lambda x: x > 1),
    "LambertW": _cut_on_real_axis(acb.lambertw, lambda x: x > -arb(-1).exp()),
    "besselj": _meromorphic(acb.bessel_j),
    "besseli": _meromorphic(acb.bessel_i),
    "bessely": _cut_on_real_axis(acb.bessel_y, lambda x: x > 0),
    "besselk": _cut_on_real_axis(acb.bessel_k, lambda x: x > 0),
    "log": lambda analytic, z: z.log(analytic=analytic),
    "sqrt": lambda analytic, z: z.sqrt(analytic=analytic),
    "power": lambda analytic, z, n: z.pow(n, analytic=analytic),
    "Abs": lambda _, z: acb(abs(z)),
    "re": lambda _, z: acb(z.real),
    "im": lambda _, z: acb(z.imag),
    "real Abs": _of_reals(lambda analytic, z: z.real_abs(analytic=analytic)),
    "real re": _of_reals(lambda _, z: z),
    "real im": _of_reals(lambda _, z: acb(0)),
    "sign": _of_reals(_sign),
}
CONSTANTS: dict[str, Callable[[], Ball]] = {
    "pi": acb.pi,
    "E": lambda: acb(1).exp(),
    "I": lambda: acb(0, 1),
    "oo": lambda: acb(arb.pos_inf()),
    "-oo": lambda: acb(arb.neg_inf()),
}


def apply(step: Step, values: Sequence[Ball], analytic: bool) -> Ball:
    """Return the result of any step but an integral."""
    match step.operation:
        case "product":
            return math.prod(values[1:], start=values[0])
        case "sum":
            return sum(values[1:], start=values[0])
        case "number":
            return acb(fmpq(*step.detail))
        case "constant":
            return CONSTANTS[step.detail]()
        case "computed":
            return _computed(step.detail, values)
    if not all(value.is_finite() for value in values):
        return UNKNOWN  # or a bounded function would hide that its argument has no value
    if step.operation == "whole power":
        return values[0] ** step.detail
    return FUNCTIONS[step.operation](analytic, *values)


def _computed(function: Callable[..., float], values: Sequence[Ball]) -> Ball:
    if not all(v.imag.is_zero() and v.rad() < 1e-9 * (1 + abs(v.real.mid())) for v in values):
        return UNKNOWN
    # Rounding gives back the decimals that went in, so that z = -d is not below the bed.
    number = float(function(*(float(f"{float(value.real):.15g}") for value in values)))
    return acb(arb(number, abs(number) * COMPUTED_ERROR)) if math.isfinite(number) else UNKNOWN
