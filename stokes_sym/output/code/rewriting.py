"""Equal forms of an expression that code can evaluate, or can evaluate at more points."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.output.arguments import function_of
from stokes_sym.output.code.survey import HANKEL, Holds, Survey
from stokes_sym.output.inputs import distinct_parts

_MAX_COMPLEX_PARTS = 2000


def rewritten(expression: sp.Expr) -> sp.Expr:
    """Carry out derivatives as far as the unspecified functions, and write z**n as a power."""
    changes = {}
    for part in distinct_parts([expression], lambda part: function_of(part) is not None):
        if isinstance(part, sp.Derivative | sp.Subs) and function_of(part) is None:
            if part.has(AppliedUndef):
                changes[part] = _carried_out(part)
        elif isinstance(part, sp.exp) and (power := _as_power(part)) is not None:
            changes[part] = power
    return expression.xreplace(changes) if changes else expression


def _carried_out(part: sp.Expr) -> sp.Expr:
    inner = part.expr
    if isinstance(part, sp.Derivative) and isinstance(inner, sp.re | sp.im | sp.conjugate):
        slope = rewritten(sp.diff(inner.args[0], *part.variable_count))
        return inner.func(slope, evaluate=False)
    done = part.doit()
    return part if done.has(part) else rewritten(done)


def _as_power(call: sp.Expr) -> sp.Expr | None:
    """Return exp(n*log(z)) in a form that has a value for z <= 0 when n is whole."""
    terms, powers = sp.Add.make_args(call.args[0]), []
    for term in terms:
        logs = [factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.log)]
        if len(logs) == 1 and not logs[0].is_number:
            powers.append((logs[0].args[0], term / logs[0], term))
    if not powers:
        return None
    if len(terms) == 1:
        return sp.Pow(*powers[0][:2])
    if call.has(sp.I) or any(s.is_complex and not s.is_real for s in call.free_symbols):
        return None
    # Taken out of the exponent, x**n could overflow where exp(n*log(x) - x) does not.
    sizes = (n * sp.log(sp.Abs(base, evaluate=False)) - term for base, n, term in powers)
    signs = (sp.Pow(sp.sign(base, evaluate=False), n, evaluate=False) for base, n, _ in powers)
    return sp.Mul(sp.exp(sp.Add(*terms, *sizes), evaluate=False), *signs)


def in_real_functions(survey: Survey) -> dict[sp.Expr, sp.Expr]:
    """Write each complex sinh and cosh by its real part, whose growth can then cancel."""
    found = {}
    for call in list(survey.holds):
        if isinstance(call, sp.sinh | sp.cosh) and survey.has(call, Holds.COMPLEX):
            a, b = _real_and_imaginary(call.args[0], survey)
            other = sp.cosh if isinstance(call, sp.sinh) else sp.sinh
            found[call] = call.func(a) * sp.cos(b) + sp.I * other(a) * sp.sin(b)
    return found


def _real_and_imaginary(value: sp.Expr, survey: Survey) -> tuple[sp.Expr, sp.Expr]:
    """Unlike SymPy's own, this keeps the real factors, such as z + h, whole."""
    if not survey.has(value, Holds.COMPLEX):
        return value, sp.S.Zero
    if value is sp.I:
        return sp.S.Zero, sp.S.One
    if not (value.is_Add or value.is_Mul):
        return sp.re(value, evaluate=False), sp.im(value, evaluate=False)
    (a, b), *others = (_real_and_imaginary(part, survey) for part in value.args)
    for c, d in others:
        a, b = (a + c, b + d) if value.is_Add else (a * c - b * d, a * d + b * c)
    return a, b


def is_real(expression: sp.Expr, survey: Survey) -> bool:
    """Tell whether an expression is plainly its own conjugate, as R*conjugate(R) is."""
    names: dict[sp.Basic, sp.Expr] = {}

    def is_leaf(part: sp.Basic) -> bool:
        return part in survey.arguments or not survey.has(part, Holds.COMPLEX)

    for count, part in enumerate(distinct_parts([expression], is_leaf)):
        if count > _MAX_COMPLEX_PARTS or (isinstance(part, sp.Piecewise) and not is_leaf(part)):
            return False
        if isinstance(part, HANKEL) and not any(survey.has(a, Holds.COMPLEX) for a in part.args):
            first = names.setdefault(sp.hankel1(*part.args), sp.Dummy(complex=True))
            names[sp.hankel2(*part.args)] = sp.conjugate(first)
        elif is_leaf(part) and isinstance(part, sp.Expr) and not part.is_Number:
            is_complex = survey.has(part, Holds.COMPLEX)
            if is_complex or part.is_Symbol:
                names[part] = sp.Dummy(complex=True) if is_complex else sp.Dummy(real=True)
            elif not (part.is_Add or part.is_Mul):
                names[part] = sp.Dummy(real=True)
            else:
                names |= {s: sp.Dummy(real=True) for s in part.free_symbols - names.keys()}
    short = expression.xreplace(names)
    return bool(sp.expand_mul(short - sp.conjugate(short)) == 0)
