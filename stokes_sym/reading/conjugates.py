"""The functions that text may use once the imaginary unit has a name."""

from collections.abc import Callable

import sympy as sp
from sympy.core.function import AppliedUndef

_WHOLE = (AppliedUndef, sp.Derivative, sp.Subs, sp.Piecewise, sp.conjugate, sp.im, sp.arg)
_OTHER_KIND = {sp.hankel1: sp.hankel2, sp.hankel2: sp.hankel1}


def conjugate(node: sp.Expr) -> sp.Expr:
    """Return the conjugate in the same form. SymPy's own would rewrite roots and powers."""
    if node.is_Atom or isinstance(node, _WHOLE):
        return sp.conjugate(node)
    if isinstance(node, sp.re | sp.Abs):
        return node
    return _OTHER_KIND.get(node.func, node.func)(*map(conjugate, node.args))


COMPLEX_FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **dict.fromkeys(("Re", "re"), lambda w: (w + conjugate(w)) / 2),
    **dict.fromkeys(("Im", "im"), lambda w: (conjugate(w) - w) * sp.I / 2),
    **dict.fromkeys(("conj", "conjugate"), conjugate),
    **{name: getattr(sp, name) for name in ("arg", "hankel1", "hankel2")},
}
