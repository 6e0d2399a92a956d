"""Put a value into an expression. At infinity, or at a singularity, that means a limit."""

import random
from decimal import Decimal

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError, LimitError
from stokes_sym.ledger.effort import bounded
from stokes_sym.ledger.numeric import Enclosures, Integral, Point
from stokes_sym.ledger.statements import UndecidedError
from stokes_sym.ledger.subexpressions import substitute, symbols_of
from stokes_sym.ledger.zeros import BRANCHED, integrated, is_identically_zero

INFINITE = (sp.oo, -sp.oo)
NO_VALUE = (sp.nan, sp.zoo, sp.AccumBounds)
_SINGULAR_AT_ZERO = (sp.log, sp.sign, sp.DiracDelta, sp.cot, sp.csc, sp.coth, sp.csch)
# SymPy's series and limits give up with errors of many kinds.
_GIVING_UP = (sp.PoleError, NotImplementedError, ValueError, TypeError, ArithmeticError)
_MOST_OPERATIONS = 600
_DISTANCE = sp.Symbol("the distance", positive=True)  # no name in a ledger has a space
_DISTANCES = (Decimal("1e-10"), Decimal("1e-20"), Decimal("1e-40"))


def value_at(f: sp.Expr, x: sp.Symbol, point: sp.Expr, careful: bool = True) -> sp.Expr:
    """Return f at x = point. Unless `careful`, only a singularity that SymPy sees is noticed."""
    if f.is_Matrix:
        return f.applyfunc(lambda component: value_at(component, x, point, careful))
    if point == x or x not in symbols_of(f):
        return f
    if point not in INFINITE:
        value = substitute(f, {x: point})
        if not (_is_undefined(value) or (careful and is_singular(f, x, point))):
            return value
    return limit(f, x, point)


def _is_undefined(value: sp.Expr) -> bool:
    return value in INFINITE or bool(value.has(*NO_VALUE))


def is_singular(f: sp.Expr, x: sp.Symbol, point: sp.Expr) -> bool:
    """Whether a denominator or the like vanishes there. SymPy would take 0 over it for 0."""
    bases = [power.base for power in f.atoms(sp.Pow) if not power.exp.is_nonnegative]
    bases += [function.args[0] for function in f.atoms(*_SINGULAR_AT_ZERO)]
    bases += [sp.cos(function.args[0]) for function in f.atoms(sp.tan, sp.sec)]
    # Over an infinite range, an integrand may tend to zero although its integral does not.
    bases += [part.function for part in f.atoms(sp.Integral) if part.has(*INFINITE)]
    return any(vanishes(substitute(base, {x: point})) for base in bases if base.has(x)) or any(
        _hides_a_pole(integral, x, point) for integral in f.atoms(sp.Integral) if integral.has(x)
    )


def _hides_a_pole(integral: sp.Integral, x: sp.Symbol, point: sp.Expr) -> bool:
    """At a = 0, a/(a^2 + s^2) is 0, yet its integral across s = 0 tends to pi."""
    for product in integral.function.atoms(sp.Mul):
        if substitute(product, {x: point}) != 0:
            continue
        for power in product.atoms(sp.Pow):
            if power.base.has(x) and not power.exp.is_nonnegative:
                base = substitute(power.base, {x: point})
                if base.has(*integral.variables) and not (base.is_positive or base.is_negative):
                    test = substitute(Integral(base**-2, *integral.limits), {x: point})
                    if test.has(AppliedUndef) or not is_finite_at(test, any_point(test)):
                        return True
    return False


def is_finite_at(f: sp.Expr, point: Point) -> bool:
    return bool(Enclosures([f]).at([point])[0][0].is_finite())


def may_jump(f: sp.Expr, x: sp.Symbol, point: sp.Expr) -> bool:
    """Whether x may there carry a complex argument across a branch cut, as in sqrt(-1 + i*x)."""
    arguments = [power.base for power in f.atoms(sp.Pow) if not power.exp.is_integer]
    arguments += [function.args[-1] for function in f.atoms(*BRANCHED)]
    arguments += [sp.I * function.args[0] for function in f.atoms(sp.atan, sp.asinh)]
    arguments += [function.args[0] for function in f.atoms(sp.arg)]  # from im(log(...))
    arguments += [function.args[1] + sp.I * function.args[0] for function in f.atoms(sp.atan2)]
    # The cuts of all these lie along the real axis.
    there = (substitute(a, {x: point}) for a in arguments if a.has(x) and a.has(sp.I))
    only_negative = not f.has(*BRANCHED[1:], sp.atan, sp.asinh)
    return any(not (value.has(sp.I) or (only_negative and value.is_positive)) for value in there)


def vanishes(value: sp.Expr) -> bool:
    """Whether an expression is shown to be zero, or to have no value."""
    if value == 0 or value.has(*NO_VALUE):
        return True
    if not value.has(sp.Add) or value.has(sp.Integral):
        return False
    try:
        if not value.has(AppliedUndef):
            ((ball,),) = Enclosures([value]).at([any_point(value)])
            if not ball.contains(0):
                return False
        return is_identically_zero(value)
    except (InputError, UndecidedError):
        return False


def any_point(*expressions: sp.Expr) -> dict[str, Decimal]:
    draw = random.Random(0)
    names = sorted({symbol.name for e in expressions for symbol in e.free_symbols})
    return {name: Decimal(draw.randint(500, 1500)) / 1000 for name in names}


def taylor(f: sp.Expr, x: sp.Symbol, n: int) -> sp.Expr:
    """Return the coefficient of x^n at a singularity, if it is removable up to that order."""
    f, s = _closed(f, x), _DISTANCE
    found = []
    for side in (1,) if x.is_positive else (1, -1):
        rest = substitute(f, {x: side * s})
        terms = _series(rest, s, n, x)
        coefficient = terms.pop(n)
        lower = sp.Add(*(c * s**j for j, c in enumerate(terms)))
        _confirm((rest - lower) / s**n, s, coefficient, x)
        found.append([c * side**j for j, c in enumerate([*terms, coefficient])])
    if not all(a == b or vanishes(a - b) for a, b in zip(found[0], found[-1], strict=True)):
        raise UndecidedError(
            f"the series in {x} differs on the two sides of 0; list {x} as positive"
        )
    return found[0][n]


def _series(f: sp.Expr, s: sp.Symbol, n: int, x: sp.Symbol) -> list[sp.Expr]:
    try:
        polynomial = bounded(
            lambda: sp.expand_mul(f.series(s, 0, n + 1).removeO()), f"the series in {x}"
        )
    except _GIVING_UP:
        raise UndecidedError(f"no series in {x} was found") from None
    terms = [sp.S.Zero] * (n + 1)
    for term in sp.Add.make_args(polynomial):
        coefficient, power = term.as_coeff_exponent(s)
        if power.is_Rational and power > n and not coefficient.has(s):
            continue
        if coefficient.has(s) or not (power.is_Integer and power >= 0):
            raise UndecidedError(f"there is no Taylor series in {x} as far as {x}^{n}")
        terms[int(power)] += coefficient
    return terms


def limit(f: sp.Expr, x: sp.Symbol, point: sp.Expr) -> sp.Expr:
    """Return the finite limit of f. It is from both sides, unless x is positive and tends to 0."""
    if f.is_Matrix:
        return f.applyfunc(lambda component: limit(component, x, point))
    f = _closed(f, x, point)
    if not f.has(x):
        return f
    s = _DISTANCE
    paths = [sp.sign(point) / s] if point in INFINITE else [point + s, point - s]
    found = [
        _along(f, x, path, s) for path in (paths[:1] if x.is_positive and point == 0 else paths)
    ]
    if found[0] != found[-1] and not vanishes(found[0] - found[-1]):
        raise UndecidedError(f"the limits from the two sides of {x} = {point} differ")
    return found[0]


def _along(f: sp.Expr, x: sp.Symbol, path: sp.Expr, s: sp.Symbol) -> sp.Expr:
    along = substitute(f, {x: path})
    if path.is_Add:  # terms that cancel at the point must be seen to
        along = along.replace(lambda e: e.is_Add and e.is_polynomial(s), sp.expand)
    # SymPy's general algorithm is sure of exponentials, where its shortcuts for the rest are not.
    rewritten = along.rewrite([sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch], sp.exp)
    try:
        value = bounded(lambda: sp.limit(rewritten.subs(s, 1 / s), s, sp.oo), f"the limit in {x}")
    except _GIVING_UP:
        value = sp.nan
    if value.has(*NO_VALUE, *INFINITE, sp.Limit, s):
        unsigned = sorted(symbol.name for symbol in f.free_symbols - {x} if not symbol.is_positive)
        hint = f"; if it hangs on a sign, list which of {', '.join(unsigned)} are positive"
        raise UndecidedError(f"no finite limit in {x} was found{hint * bool(unsigned)}")
    _confirm(along, s, value, x)
    return value


def _closed(f: sp.Expr, x: sp.Symbol, point: sp.Expr = sp.S.Zero) -> sp.Expr:
    """Do the integrals that hold x, since a limit need not pass under the integral sign."""

    def closed(integral: sp.Integral) -> sp.Expr:
        ends = {end for _, *pair in integral.limits for end in pair if end.has(x)}
        if point in INFINITE and ends <= {x, -x} and not integral.function.has(x) and alone:
            return integral.xreplace({x: point})  # which is what an infinite range means
        try:
            return integrated(integral)
        except InputError:
            raise UndecidedError(f"a limit in {x} needs its integral in closed form") from None

    alone = isinstance(f.as_independent(x, as_Add=False)[1], sp.Integral)
    f = f.replace(lambda e: isinstance(e, sp.Integral) and e.has(x), closed)
    if f.has(x) and sp.count_ops(f) > _MOST_OPERATIONS:
        raise LimitError(f"this is too large to take a limit in {x}; take it of each part")
    return f


def _confirm(f: sp.Expr, s: sp.Symbol, value: sp.Expr, x: sp.Symbol) -> None:
    """Check SymPy's limit as s falls to 0 against enclosures, with parameters of either sign."""
    unspecified = sorted(f.atoms(AppliedUndef) | value.atoms(AppliedUndef), key=str)
    constants = {g: sp.Symbol(f"value {n}", real=True) for n, g in enumerate(unspecified)}
    f, value = f.xreplace(constants), value.xreplace(constants)
    if any(g.has(s) for g in unspecified):
        raise UndecidedError(f"a limit in {x} of an unspecified function is not known")
    gap, first = Enclosures([f - value, value]), any_point(f, value)
    signed = sorted(symbol.name for symbol in f.free_symbols if not symbol.is_positive)
    others = [first | {name: -first[name]} for name in signed] + [
        {n: 1 / v for n, v in first.items()}
    ]
    points = [point | {s.name: d} for point in [first, *others] for d in _DISTANCES]
    rows = gap.at(points, gap.precisions[-1])
    for start in range(0, len(rows), len(_DISTANCES)):
        (far, size), (middle, _), (near, _) = rows[start : start + len(_DISTANCES)]
        if start and not (size.is_finite() and size.imag.is_zero() and near.imag.is_zero()):
            continue  # outside the domain
        falls = abs(near) < 0.6 * abs(middle) and abs(middle) < 0.6 * abs(far)
        if not (falls or abs(near) < 1e-100 * (1 + abs(size))):
            raise UndecidedError(f"the limit in {x} that was found is not borne out by numbers")
