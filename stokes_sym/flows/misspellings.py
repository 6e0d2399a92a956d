"""Warn of names that are legal parameters, but far more likely a slip that changes the flow."""

import re
import warnings
from collections.abc import Iterable, Sequence

import sympy as sp

from stokes_sym.errors import ValidityWarning
from stokes_sym.reading.expressions import COORDINATES

_RUN_TOGETHER = re.compile("((?:[A-Za-z]|omega|Omega|sigma|kappa|lambda|mu)_?[0-9]*)([xyzt])")
_SHAPES = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


def warn_of_slips(expressions: Sequence[sp.Expr], axes: Iterable[str]) -> None:
    """Look for exp(kz) in place of exp(k*z), and for T in place of t."""
    coordinates = {*axes, "t"} & {*COORDINATES}
    names = {symbol.name for e in expressions for symbol in e.free_symbols}
    meant = {c.upper(): c for c in coordinates if c.upper() in names and c not in names}
    for argument in {f.args[0] for e in expressions for f in e.atoms(*_SHAPES)}:
        absent = coordinates - {symbol.name for symbol in argument.free_symbols}
        for term in sp.Add.make_args(argument):
            bare = term.as_coeff_Mul()[1]
            match = bare.is_Symbol and _RUN_TOGETHER.fullmatch(bare.name)
            if match and match[2] in absent:
                meant[bare.name] = f"{match[1]}*{match[2]}"
    for name in sorted(meant.keys() - set(axes)):
        warn_of_parameter(name, meant[name])


def warn_of_parameter(name: str, meant: str) -> None:
    warnings.warn(
        f"{name} is read as one constant parameter. If you meant {meant}, write that; "
        "if not, another name will end this warning.",
        ValidityWarning,
        stacklevel=3,
    )
