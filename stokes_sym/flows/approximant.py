"""The Padé approximant of a series, as a formula. `numerics/pade.py` gives the same as numbers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import LimitError, unknown
from stokes_sym.numerics.pade import spaced_orders
from stokes_sym.output.formula import written_out
from stokes_sym.series import Series

_MOST_DEGREE = 8
_MOST_TERMS = 200_000  # in all the terms of a determinant's row, multiplied out


def is_pade(resum: object) -> bool:
    """Check the name of a resummation, of which there is one."""
    if resum is not None and not (isinstance(resum, str) and resum.lower() in ("pade", "padé")):
        raise unknown("resummation", resum, ["pade"])
    return resum is not None


def approximant(series: Series) -> Series:
    """Return the series as one term, with its denominators among the conditions."""
    held = [n for n, term in series.terms.items() if (any(term) if series.is_vector else term != 0)]
    if not (orders := spaced_orders(held, series.order)):
        note = "The series has one term or has ended, so it is its own Pade approximant."
        return replace(series, notes=(*series.notes, note))
    if len(orders) // 2 > _MOST_DEGREE:
        raise LimitError(
            f"the formula of a Pade approximant is limited to {2 * _MOST_DEGREE + 1} terms; ask "
            f"for order {orders[2 * _MOST_DEGREE]} or less, or ask eval for its numbers"
        )
    parts, denominators = [], []
    for i in range(3 if series.is_vector else 1):
        zeroth, *terms = (series[n][i] if series.is_vector else series[n] for n in (0, *orders))
        with DERIVING:
            above, below = _quotient(terms, (*series.axes, "t"))
        parts.append(zeroth + above / below)
        denominators += [below] if below != 1 else []
    denominators = list(dict.fromkeys(denominators))
    count, rest = len(orders), " after order 0" * (0 in held)
    form = (
        f"This is the [{count - 1 - count // 2}/{count // 2}] Pade approximant of the terms{rest}, "
        f"from order {orders[0]} to {orders[-1]} in steps of {orders.step}."
    )
    poles = [
        _poles(written_out(replace(series, terms={0: below})).terms[0], (*series.axes, "t"))
        for below in denominators
    ]
    return replace(
        series,
        terms={0: sp.ImmutableMatrix(parts) if series.is_vector else parts[0]},
        conditions=(*series.conditions, *(d for d in denominators if not d.is_number)),
        notes=(*series.notes, form, *dict.fromkeys(filter(None, poles))),
    )


def _quotient(terms: Sequence[sp.Expr], coordinates: Sequence[str]) -> tuple[sp.Expr, sp.Expr]:
    """Return Jacobi's two determinants. Where they vanish, a lower degree gives the same."""
    ring = Ring(coordinates)
    c = [ring.tidy(ring(term)) for term in terms]
    top = len(c) - 1 - len(c) // 2
    if all(map(ring.is_zero, c)):
        return sp.S.Zero, sp.S.One
    for bottom in range(len(c) // 2, -1, -1):
        rows = [
            [c[n - j] if n - j >= 0 else ring.zero for j in range(bottom + 1)]
            for n in range(top + 1, top + bottom + 1)
        ]
        q = _null_vector(ring, rows)
        if not all(map(ring.is_zero, q)):
            break
    # A denominator that starts with 1 reads best, where that puts no zero under it.
    first = next(part for part in q if not ring.is_zero(part))
    if any(atom.depends for atom in first.stripped().atoms()):
        factors = sp.Mul.make_args(sp.factor_terms(ring.express(first)))
        first = ring(sp.Mul(*(f for f in factors if f.is_nonzero and not f.has(sp.Add))))
    q = [ring.cancel(part / first) for part in q]
    p = [ring.total(q[j] * c[n - j] for j in range(min(n, bottom) + 1)) for n in range(top + 1)]
    above, below = (sp.Add(*(ring.express(ring.cancel(f)) for f in each)) for each in (p, q))
    return above, below


def _null_vector(ring: Ring, rows: Sequence[Sequence[Field]]) -> list[Field]:
    """Return the signed minors of a matrix that has one column more than it has rows."""

    @cache
    def minor(columns: tuple[int, ...]) -> Field:
        if not columns:
            return ring.one
        row = rows[len(columns) - 1]
        pairs = [(row[j], minor(columns[:i] + columns[i + 1 :])) for i, j in enumerate(columns)]
        if sum(len(a.parts()[0]) * len(b.parts()[0]) for a, b in pairs) > _MOST_TERMS:
            raise LimitError(
                "the formula of this Pade approximant is too long; lower the order, give the "
                "symbols values with --set, or ask eval for its numbers"
            )
        return ring.tidy(ring.total(a * b * (-1) ** i for i, (a, b) in enumerate(pairs)))

    every = tuple(range(len(rows) + 1))
    return [minor(every[:j] + every[j + 1 :]) * (-1) ** j for j in every]


def _poles(denominator: sp.Expr, coordinates: Sequence[str]) -> str:
    """Say where it vanishes, with numbers if it is a polynomial in one product of the symbols."""
    if denominator.is_number:
        return ""
    general = "It has poles where its denominator vanishes, and is poor near them."
    held = sorted((s for s in denominator.free_symbols if s.name in coordinates), key=str)
    variable, polynomial = _in_one_product(denominator.xreplace(dict.fromkeys(held, sp.S.Zero)))
    if polynomial is None:
        return general
    roots = [float(root) for root in polynomial.sqf_part().nroots(maxsteps=200) if root.is_real]
    roots = [root for root in roots if root > 0 or (root and not variable.is_positive)]
    found = f"has poles at {variable} = {', '.join(f'{root:.6g}' for root in roots)}"
    found = (
        found
        if roots
        else f"has no pole at any {'positive' if variable.is_positive else 'real'} {variable}"
    )
    return f"{general} At {' = '.join(map(str, held))} = 0 it {found}." if held else f"It {found}."


def _in_one_product(expression: sp.Expr) -> tuple[sp.Expr, sp.Poly | None]:
    """Write 1 − a²k² as a polynomial in ak, if that can be done."""
    symbols = sorted(expression.free_symbols, key=str)
    numerator = sp.numer(sp.together(expression))
    if not symbols or not numerator.is_polynomial(*symbols):
        return sp.S.One, None
    terms = sp.Poly(numerator.evalf(30), *symbols).terms()
    lowest = terms[-1][0]
    steps = [[n - m for n, m in zip(powers, lowest, strict=True)] for powers, _ in terms]
    if len(terms) < 2:
        return sp.S.One, None
    unit = [n // math.gcd(*steps[0]) for n in steps[0]]
    degrees = [math.gcd(*step) for step in steps]
    if any(step != [d * n for n in unit] for step, d in zip(steps, degrees, strict=True)):
        return sp.S.One, None
    rational = {(d,): sp.Rational(c) for d, (_, c) in zip(degrees, terms, strict=True)}
    product = sp.Mul(*(symbol**n for symbol, n in zip(symbols, unit, strict=True)))
    return product, sp.Poly.from_dict(rational, sp.Dummy())
