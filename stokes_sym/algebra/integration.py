"""Integrals along one coordinate: of polynomials times exponentials, and of exact derivatives."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.antiderivative import antiderivative
from stokes_sym.algebra.atoms import IMAGINARY, Atom
from stokes_sym.algebra.field import BaseRing, Field, add_all
from stokes_sym.algebra.jets import Jet
from stokes_sym.errors import InputError


def primitive(field: Field, name: str) -> Field | None:
    """Return a field with this derivative by the coordinate, or None if it is of another kind."""
    ring = field.ring
    field = ring.cancel(field)
    varying = [atom for atom in field.atoms() if name in atom.depends]
    waves = [atom for atom in varying if atom.kind != "power"]
    if any(ring.rate(atom, name).diff(name) for atom in waves):
        return None
    for atom in set(varying) - set(waves):
        if not (atom.base.is_Symbol and atom.unit == 1 and min(field.by_power(atom)) >= 0):
            return None
    pieces = []
    for exponents, polynomial in field.collect(waves).items():
        rate = ring.total(ring.rate(a, name) * n for a, n in zip(waves, exponents, strict=True))
        pieces.append(_by_parts(polynomial, rate, name).shifted(waves, exponents))
    return ring.total(pieces)


def depth_integral(field: Field, depth: sp.Expr) -> Field:
    """Return the integral over z from -depth to 0. The depth may be infinite."""
    return integral_between(field, -depth, sp.S.Zero)


def integral_between(field: Field, bottom: sp.Expr, top: sp.Expr) -> Field:
    """Return the integral over z between two levels. The bottom may be at minus infinity."""
    ring, integral = field.ring, primitive(field, "z")
    if integral is None and _has_no_pole(field := ring.cancel(field)):
        integral = antiderivative(field, "z")
    if integral is None:
        raise InputError(
            "cannot integrate the drift over depth in closed form, since it is neither made of "
            "polynomials, exponentials and sinusoids in z nor an exact derivative. Export it and "
            "integrate numerically"
        )
    upper = ring.substitute(integral, "z", top)
    if bottom != -sp.oo:
        return ring.total([upper, -ring.substitute(integral, "z", bottom)])
    varying = [atom for atom in integral.atoms() if "z" in atom.depends]
    if all(atom.base.is_Symbol or _is_exponential(atom, ring) for atom in varying):
        rising = [atom for atom in varying if atom.kind == "exp"]
        for exponents, part in integral.collect(rising).items():
            if not ring.is_zero(part):
                rates = (ring.rate(a, "z") * n for a, n in zip(rising, exponents, strict=True))
                _require_decay(ring.express(ring.total(rates)))
        return ring.tidy(upper)
    return ring.total([upper, -_deep_limit(integral)])


def _is_exponential(atom: Atom, ring: BaseRing) -> bool:
    return atom.kind != "power" and not ring.rate(atom, "z").diff("z")


def _has_no_pole(field: Field) -> bool:
    """Whether all that the field divides by is an unspecified function, or cannot vanish."""
    shift = field.stripped().parts()[1]
    below = (a for a in field.atoms() if "z" in a.depends and a.kind == "power")
    return all(
        isinstance(atom.base, AppliedUndef) or atom.base.is_nonzero
        for atom in below
        if shift[atom.index] < 0
    )


def _deep_limit(integral: Field) -> Field:
    """Return the limit far down. An unspecified profile is taken to level off there."""
    ring, z = integral.ring, integral.ring.symbol("z")
    varying = [atom for atom in integral.atoms() if "z" in atom.depends]
    profiles = [atom for atom in varying if atom.base.has(AppliedUndef, Jet)]
    explicit = [atom for atom in varying if atom not in profiles]
    limits = []
    for powers, part in integral.collect(profiles).items():
        is_slope = any(
            n > 0 and a.base.is_Derivative for a, n in zip(profiles, powers, strict=True)
        )
        for exponents, coefficient in part.collect(explicit).items():
            shape = sp.Mul(*(a.expression(n) for a, n in zip(explicit, exponents, strict=True)))
            try:
                limit = sp.limit(_as_positive(shape), z, -sp.oo)
            except (NotImplementedError, ValueError, sp.PoleError):
                limit = sp.nan
            if limit == 0 or (limit.is_Rational and is_slope):
                continue
            if not limit.is_Rational or any(powers):
                term = ring.express(ring.one.shifted([*profiles, *explicit], powers + exponents))
                raise InputError(
                    f"the integral of the drift has a term in {term}, whose limit at depth is not "
                    "known, so it has no transport in deep water. Give the flow a finite depth, "
                    "as in --depth h"
                )
            limits.append(coefficient * ring(limit))
    return ring.total(limits)


def _as_positive(expression: sp.Expr) -> sp.Expr:
    """Take the parameters that have no sign as positive."""
    unsigned = [s for s in expression.free_symbols if not (s.is_positive or s.is_negative)]
    return expression.xreplace({s: sp.Dummy(positive=True) for s in unsigned if s.name != "z"})


def _by_parts(polynomial: Field, rate: Field, name: str) -> Field:
    """Return P such that P exp(rate s) has the derivative polynomial * exp(rate s)."""
    ring = polynomial.ring
    flat, weight, s = ring.is_zero(rate), ring.one, ring.symbol(name)
    step = ring(ring.outward.get(s, s)) if flat else _reciprocal(rate)
    terms: list[Field] = []
    while polynomial:
        weight = weight * step / (len(terms) + 1 if flat else 1)
        terms.append(polynomial * weight)
        polynomial = -polynomial.diff(name)
    return add_all(ring, terms)


def _reciprocal(rate: Field) -> Field:
    """Return 1/rate over a real denominator, so that a real integral comes back without i."""
    ring = rate.ring
    parts = ring.tidy(rate).by_power(ring.atoms[IMAGINARY])
    if len(parts) == 1:
        return ring.inverse(rate)
    real, imaginary = parts[0], parts[1]
    return (real - ring.i * imaginary) / ring.total([real**2, imaginary**2])


def _require_decay(growth: sp.Expr) -> None:
    """Refuse unless exp(growth z) decays downward, taking unsigned parameters as positive."""
    if not _as_positive(growth).is_positive:
        raise InputError(
            f"the drift has a term in exp({sp.Symbol('z') * growth}), which need not decay with "
            "depth, so it has no transport in deep water. Give the flow a finite depth, "
            "as in --depth h"
        )
