"""Symbols' names as LaTeX. A name is matched against patterns, and never taken as markup."""

import re
from collections import Counter
from collections.abc import Iterable

from stokes_sym.output.latex.escaping import escape_in_math
from stokes_sym.output.ordering import GREEK
from stokes_sym.reading.tokens import ascii_name

_LETTER = f"{'|'.join(GREEK)}|ell|[A-Za-z]"
_INDEXED = re.compile(rf"({_LETTER})(?:_?([0-9]+)|_([A-Za-z0-9]+)|_\{{([A-Za-z0-9]+)\}})?")
_WAVENUMBER = re.compile("k([xyz][0-9]*|[0-9]+[xyz])")


def name_latex(name: str) -> str:
    """Return omega1 as \\omega_{1} and kx as k_{x}; any other word stays upright, as it is."""
    spelled = ascii_name(name) or name
    if re.match(rf"\\({'|'.join(GREEK)})(_|$)", spelled):
        spelled = spelled[1:]
    if wavenumber := _WAVENUMBER.fullmatch(spelled):
        return f"k_{{{wavenumber[1]}}}"
    if two := re.fullmatch(rf"((?:{_LETTER})[0-9]+)_([0-9]+)", spelled):  # as omega1_0
        return with_subscript(name_latex(two[1]), two[2])
    match = _INDEXED.fullmatch(spelled)
    if not match or spelled == "pi":  # a symbol must not pass for the number
        return escape_in_math(name)
    letter, index = match[1], match[2] or match[3] or match[4]
    head = letter if len(letter) == 1 else f"\\{letter}"
    if index is None:
        return head
    if index in GREEK:
        return f"{head}_{{\\{index}}}"
    return f"{head}_{{{escape_in_math(index) if re.search('[A-Za-z]{3}', index) else index}}}"


def distinct_names(names: Iterable[str]) -> dict[str, str]:
    """Return each name's LaTeX. Names that would look alike, as a1 and a_1, are spelled out."""
    table = {name: name_latex(name) for name in names}
    uses = Counter(table.values())
    return {name: tex if uses[tex] == 1 else escape_in_math(name) for name, tex in table.items()}


def with_subscript(tex: str, subscript: str) -> str:
    """Add a subscript, after a comma if the name already ends in one."""
    if not subscript:
        return tex
    if re.search(r"(?<!\\)_\{[^{}]*\}$", tex):
        return f"{tex[:-1]},{subscript}}}"
    last_word = tex.rpartition(" ")[2]
    return (f"{{{tex}}}" if re.search(r"(?<!\\)_", last_word) else tex) + f"_{{{subscript}}}"
