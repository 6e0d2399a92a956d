"""Read an equation, and say how to write the symbols of a printed one."""

import re

from stokes_sym.reading.syntax import Node, parse_relation
from stokes_sym.reading.tokens import Source

# These are not translated, since print leaves unsaid how far an operator reaches.
_SPELLINGS = {
    r"∇\s*(²|\^2)|∆": "laplacian(f)",
    r"∇\s*[·⋅∙•.]": "div(u)",
    r"∇\s*[×∧]": "curl(u)",
    r"[·⋅∙•.]\s*∇(?!\s*[·⋅∙•.×∧²^])": "advect(u, f)",
    "∇": "grad(f)",
    "∂": "dt(f), dx(f), dy(f) or dz(f)",
    "[⟨\u2329\u3008]": "mean(f)",
    "∫": "depth_integral(f)",
    "∧": "wedge(p, q) or cross(u, v)",
    "[∙•]": "dot(u, v)",
    "⊗": "outer(u, v)",
    ":": "ddot(S, T)",
    "[⋆★]": "star(p)",
    "∞": "inf",
    "!=|≠": "an inequality, as in rho > 0",
    "[¼-¾⅐-⅞]": "a quotient, such as 1/2",
    "≡": "==",
}


def read_chain(text: str, origin: str = "") -> tuple[list[Node], list[str]]:
    """Parse A == B == C into its sides and the signs between them."""
    source = Source(re.sub(r"(?<=\bidentity)\(3?\)", lambda m: " " * len(m[0]), text), origin)
    found = [(m, spelling) for sign, spelling in _SPELLINGS.items() if (m := re.search(sign, text))]
    if found:
        match, spelling = min(found, key=lambda pair: pair[0].start())
        raise source.error(match.start(), f"{match[0][:9]!r} is not read; write it as {spelling}")
    return parse_relation(source)


def read_equation(text: str) -> list[Node]:
    """Return the sides of an assumption, which may be a chain or an inequality."""
    return read_chain(text)[0]
