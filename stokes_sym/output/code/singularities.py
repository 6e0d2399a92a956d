"""Where a formula divides by zero in space or time, and its limit there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from stokes_sym.output.code.laurent import AZIMUTH, expanded, limit_at_zero
from stokes_sym.output.inputs import distinct_parts

_DISTANCE = sp.Dummy("distance", real=True)
_RADIUS = sp.Dummy("radius", positive=True)
_MOST_FACTORS = 8  # a formula with more is a sum over many poles


class Singularity(NamedTuple):
    """`limit` is the value where `factor` is zero, or None. It may be singular itself."""

    factor: sp.Expr
    limit: sp.Expr | None
    within: tuple["Singularity", ...] = ()

    def values(self) -> Iterator[sp.Expr]:
        """Yield the expressions that code needs for this limit."""
        if self.limit is not None:
            yield from (self.factor, self.limit)
            for inner in self.within:
                yield from inner.values()


def denominator(part: sp.Basic) -> sp.Expr:
    """Return what a power or a function divides by, or 1."""
    if part.is_Pow and part.exp.is_Number and part.exp < 0:
        return part.base
    if isinstance(part, sp.cot | sp.csc):
        return sp.sin(part.args[0])
    return part.args[0] if isinstance(part, sp.coth | sp.csch) else sp.S.One


def singularities(
    terms: Sequence[sp.Expr], coordinates: Sequence[sp.Symbol]
) -> tuple[Singularity, ...]:
    """Return those of a sum at a coordinate's zero, on a plane such as x = a, and on an axis."""
    below = {d: d.free_symbols for d in map(denominator, distinct_parts(terms))}
    at_zero = [
        s
        for s in coordinates
        if any(s in symbols and d.xreplace({s: sp.S.Zero}) == 0 for d, symbols in below.items())
    ]
    moving = [d for d, symbols in below.items() if symbols.intersection(coordinates)]
    if not moving:
        return ()
    total = sp.Add(*terms)
    limits = {s: limit_at_zero(total, s) for s in at_zero}
    sums = {part for part in distinct_parts(moving) if part.is_Add}
    for factor in sorted(sums, key=sp.default_sort_key) if len(sums) <= _MOST_FACTORS else ():
        own = [s for s in coordinates if factor.has_free(s)]
        if not factor.is_polynomial(*own):
            continue
        limit = _on_plane(total, factor, own, moving)
        limit = _on_axis(total, factor, own, moving) if limit is None else limit
        if limit is not None:
            limits[factor] = limit
    return tuple(
        Singularity(factor, limit, () if limit is None else singularities([limit], coordinates))
        for factor, limit in limits.items()
    )


def _on_plane(
    total: sp.Expr, factor: sp.Expr, coordinates: list[sp.Symbol], below: list[sp.Expr]
) -> sp.Expr | None:
    """Return the limit where a factor that is linear in a coordinate makes a denominator zero."""
    for s in coordinates:
        if (slope := factor.diff(s)).has_free(*coordinates) or slope == 0:
            continue
        root = -factor.xreplace({s: sp.S.Zero}) / slope
        if all(d.xreplace({factor: sp.S.Zero}) != 0 for d in below):
            return None
        return limit_at_zero(total.xreplace({s: root + _DISTANCE}), _DISTANCE)
    return None


def _on_axis(
    total: sp.Expr, factor: sp.Expr, coordinates: list[sp.Symbol], below: list[sp.Expr]
) -> sp.Expr | None:
    """Return the limit where (x - a)² + (y - b)² is zero, if it is the same at every azimuth."""
    if len(coordinates) != 2:
        return None
    x, y = coordinates
    size = factor.diff(x, 2) / 2
    if not (size.is_Number and size > 0 and factor.diff(y, 2) == 2 * size) or factor.diff(x, y):
        return None
    centre = {s: sp.expand(s - factor.diff(s) / (2 * size)) for s in coordinates}
    if sp.expand(factor.xreplace(centre)) != 0:
        return None
    polar = {
        factor: size * _RADIUS**2,
        sp.atan2(y - centre[y], x - centre[x]): AZIMUTH,
        x: centre[x] + _RADIUS * sp.cos(AZIMUTH),
        y: centre[y] + _RADIUS * sp.sin(AZIMUTH),
    }
    # With other poles up to the axis, as in (x² + y²)/x, the limits along rays prove nothing.
    others = (d.xreplace(polar) for d in below)
    nearest = (limit_at_zero(d, _RADIUS) for d in others if d.has(AZIMUTH))
    if any(d is None or d == 0 or d.has(AZIMUTH) for d in nearest):
        return None
    if (limit := limit_at_zero(total.xreplace(polar), _RADIUS)) is None:
        return None
    limit = expanded(limit) if limit.has(AZIMUTH) else limit
    return None if limit.has(AZIMUTH) else limit
