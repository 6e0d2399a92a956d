"""The one way out for a formula: choose a format, print, and write."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from stokes_sym.errors import InputError
from stokes_sym.output.files import check_writable, output_format, write_text
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas

FORMATS = ("text", "latex", "json", "python", "c", "fortran", "julia", "matlab")


def export(
    result: object,
    path: str | os.PathLike[str] | None = None,
    *,
    to: str | None = None,
    name: str | None = None,
    derivatives: str | Sequence[str] = "",
    document: bool = False,
    title: str | None = None,
    command: str = "",
) -> str:
    """Return a result as text, LaTeX, JSON or code and, given a path, write it there.

    Parameters
    ----------
    result
        A series, a SymPy expression or vector, or several of them.
    path
        The file to write. An existing one is replaced only once the new one is whole.
    to
        text, latex, json, python, c, fortran, julia or matlab. By default the suffix of `path`
        decides (.txt .tex .json .py .c .f90 .jl .m); with no path it is text.
    name
        The name of the quantity, and so of the exported function.
    derivatives
        The variables whose first derivatives are exported too, such as "xyzt".
    document
        For LaTeX: a whole document, in place of a fragment that needs only amsmath.
    title
        A heading in plain text, in place of the result's own.
    command
        The command that made the result, to be recorded in a comment of LaTeX or code.

    Returns
    -------
    str
        The text, whether or not it was also written.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> print(ss.export(ss.derive(ss.stokes_wave()), to="fortran"))
    !...
    ...subroutine stokes_drift(...
    """
    if path is not None and not isinstance(path, str | os.PathLike):
        raise InputError("the second argument is a path; put several results in one list")
    form = output_format(path, FORMATS, to, strict=True)
    if path is not None:
        check_writable(path)
    if document and form != "latex":
        raise InputError(f"a whole document is for LaTeX, not {form}; choose latex or a .tex file")
    formulas = as_formulas(result, name)
    if title is not None:
        formulas = [_titled(formula, title, alone=len(formulas) == 1) for formula in formulas]
    if derivatives:
        from stokes_sym.output.derivatives import with_derivatives

        formulas = with_derivatives(formulas, derivatives)
    text = _printed(formulas, form, None if path is None else Path(path).stem, document, command)
    if path is not None:
        write_text(path, text)
    return text


def _titled(formula: Formula, title: str, alone: bool) -> Formula:
    return replace(formula, title=title if alone else f"{title}: {formula.title or formula.name}")


def _printed(
    formulas: Sequence[Formula], form: str, stem: str | None, document: bool, command: str
) -> str:
    # Each printer is imported on use: a short derivation takes less time than loading them all.
    if form == "text":
        from stokes_sym.output.text import to_text

        return to_text(formulas)
    if form == "json":
        from stokes_sym.output.json_form import to_json

        return to_json(formulas)
    if form == "latex":
        from stokes_sym.output.latex import to_latex

        return to_latex(formulas, document=document, command=command)
    from stokes_sym.output.code import to_code

    return to_code(formulas, form, stem=stem, command=command)
