"""The scale factors of a chart: the lengths of its tangent vectors.

A length is the root of a square, so it holds |f| for each factor f whose sign is not known. Where
f varies, |f| is written f sign(f), which is smooth wherever the chart is regular.
"""

from collections.abc import Collection, Iterator, Sequence

import sympy as sp

from stokes_sym.algebra.ring import is_zero


def scale_factor(
    tangent: Sequence[sp.Expr],
    square: sp.Expr,
    variables: Collection[sp.Symbol],
    positive: Collection[sp.Expr],
) -> sp.Expr:
    """Return the length of a tangent vector, given its square and what is known to be positive."""

    def modulus(f: sp.Expr) -> sp.Expr:
        if f.is_Pow and f.exp.is_odd:
            return without_squared_signs(modulus(f.base) ** f.exp)
        if sign := _known_sign(f, positive):
            return sign * f
        f = -f if f.could_extract_minus_sign() else f
        return f * sp.sign(f) if f.has(*variables) else sp.Abs(f)

    if len(entries := [entry for entry in tangent if entry != 0]) == 1:
        return sp.Mul(*map(modulus, _factors(entries[0])))
    outside, inside = sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(sp.factor_terms(square)):
        base, exponent = factor.as_base_exp()
        if factor.func is sp.exp or exponent.is_even:
            outside *= sp.Mul(*map(modulus, _factors(base ** (exponent / 2))))
        else:
            inside *= factor
    return outside * sp.sqrt(inside)


def radii(position: sp.ImmutableMatrix, coordinates: Sequence[sp.Symbol]) -> Iterator[sp.Expr]:
    """Yield factors such as r and sin θ, which are positive by the convention of polar coordinates.

    If (−r, φ + π) is the point (r, φ), the chart covers space twice, and the half r > 0 is meant.
    """
    for angle in coordinates:
        waves = {f for f in position.atoms(sp.sin, sp.cos) if f.has(angle)}
        if len({f.args for f in waves}) != 1 or sum(e.has(*waves) for e in position) < 2:
            continue
        opposite = position.xreplace({f: -f for f in waves})
        for c in (c for c in coordinates if c != angle):
            for image, odd in ((-c, sp.sin(c)), (sp.pi - c, sp.cos(c))):
                if all(map(is_zero, opposite.xreplace({c: image}) - position)):
                    yield from [odd] if position.has(odd) else [c, sp.sinh(c)]


def without_squared_signs(expression: sp.Expr) -> sp.Expr:
    """Use sign(f)² = 1, which holds wherever the chart is regular."""
    return expression.replace(
        lambda node: node.is_Pow and isinstance(node.base, sp.sign) and node.exp.is_Integer,
        lambda node: node.base ** (node.exp % 2),
    )


def _factors(f: sp.Expr) -> tuple[sp.Expr, ...]:
    return tuple(sp.Mul.make_args(sp.factor(f) if f.is_rational_function() else sp.factor_terms(f)))


def _known_sign(f: sp.Expr, positive: Collection[sp.Expr]) -> int:
    """Return 1 or −1 if f has that sign everywhere, and otherwise 0."""
    # Each function of bounded range becomes a rational function of a positive symbol.
    ranges = {}
    for node in f.atoms(sp.sin, sp.cos, sp.tanh, sp.cosh, sp.sech, sp.exp, sp.Pow):
        p = sp.Dummy(positive=True)
        if isinstance(node, sp.sin | sp.cos | sp.tanh):
            ranges[node] = (p - 1) / (p + 1)
        elif isinstance(node, sp.cosh | sp.sech):
            ranges[node] = 1 + p if isinstance(node, sp.cosh) else 1 / (1 + p)
        elif (node.exp.is_Rational and not node.exp.is_odd) or isinstance(node, sp.exp):
            ranges[node] = p
    bounded = f.xreplace(ranges)
    for form in (f, bounded, sp.factor(bounded)):
        if form.is_nonnegative or form.is_nonpositive:
            return 1 if form.is_nonnegative else -1
    for known in positive:
        if (ratio := sp.cancel(f / known)).is_positive or ratio.is_negative:
            return int(sp.sign(ratio))
    return 0
