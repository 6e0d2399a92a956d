"""Warn of names that are legal parameters, but far more likely a mistake that changes the flow."""

import re
from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.complex_parts import OPERATORS, is_declared_complex
from stokes_sym.errors import warn
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.reading.expressions import COORDINATES

_RUN_TOGETHER = re.compile("((?:[A-Za-z]|omega|Omega|sigma|kappa|lambda|mu)_?[0-9]*)([xyzt])")
_SHAPES = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


def warn_of_misspellings(flow: WrittenFlow, axes: Sequence[str]) -> None:
    """Look for exp(kz) in place of exp(k*z), and for T in place of t."""
    expressions = flow.expressions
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
    _warn_of_real(flow, axes)
    streams = [term.expressions[0] for term in flow.terms.values() if term.form == "streamfunction"]
    held = {symbol.name for psi in streams for symbol in psi.free_symbols}
    if tuple(axes) == COORDINATES[:3] and "y" in held and "z" not in held:
        warn(
            "the streamfunction depends on y and not on z, but it describes flow in the x-z plane: "
            "u = (dz(psi), 0, -dx(psi)). For a horizontal flow, u = (-dy(psi), dx(psi), 0), give "
            "it as horizontal_streamfunction."
        )


def _warn_of_real(flow: WrittenFlow, axes: Sequence[str]) -> None:
    """Look for a symbol that was meant to be complex, and is not."""
    whole = sp.Tuple(*flow.expressions)
    held = {part.name for part in whole.atoms(sp.Symbol, AppliedUndef)}
    for name in sorted(flow.declared.keys() - held):
        if is_declared_complex(flow.declared[name]):
            warn(f"{name} is declared complex, but the flow does not hold it; check its spelling.")
    under = {s for node in whole.atoms(*OPERATORS, sp.Abs) for s in node.free_symbols}
    undeclared = {s.name for s in under if not (s.is_real or is_declared_complex(s))}
    # Abs alone is how layers are written, and says nothing of complex numbers.
    if whole.has(sp.I, *OPERATORS) and (plain := sorted(undeclared - {*axes, "t"})):
        stand, are = ("stand", "are") if plain[1:] else ("stands", "is")
        warn(
            f"{', '.join(plain)} {stand} under re, im, conjugate or Abs, but {are} taken as real. "
            f"Declare each as Symbol('{plain[0]}', complex=True), or with real=True."
        )


def warn_of_parameter(name: str, meant: str) -> None:
    warn(
        f"{name} is read as one constant parameter. If you meant {meant}, write that; "
        "if not, another name will end this warning."
    )
