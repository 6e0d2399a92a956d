"""Formulas as source code: one preparation step (`routine.prepare`), then a printer per language.

Preparation runs rewriting, laurent, survey, angles, terms (with rational), lowering (with
growth, harmonics and functions), nesting and schedule, in that order.
"""

from collections.abc import Sequence

from stokes_sym.errors import unknown
from stokes_sym.output.code.c import CPrinter
from stokes_sym.output.code.fortran import FortranPrinter
from stokes_sym.output.code.julia import JuliaPrinter
from stokes_sym.output.code.matlab import MatlabPrinter
from stokes_sym.output.code.printer import Printer
from stokes_sym.output.code.python import PythonPrinter
from stokes_sym.output.code.routine import prepare
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas

PRINTERS: dict[str, type[Printer]] = {
    "python": PythonPrinter,
    "c": CPrinter,
    "fortran": FortranPrinter,
    "julia": JuliaPrinter,
    "matlab": MatlabPrinter,
}


def to_code(
    formulas: Sequence[Formula], language: str, *, stem: str | None = None, command: str = ""
) -> str:
    """Return a source file that stands alone, with one function for each formula.

    `stem` is the file's name without its suffix, which names a Fortran module or a MATLAB
    function. `command` is the command line to record in the header.
    """
    if language not in PRINTERS:
        raise unknown("language", language, PRINTERS)
    routines = prepare(as_formulas(list(formulas)))
    return PRINTERS[language](routines, stem).text(command)
