"""Read an equation, and say how to write the symbols of a printed one."""

import re

from stokes_sym.errors import LimitError
from stokes_sym.identities.sizes import MAX_CHARACTERS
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
    "[¼-¾⅐-⅞]": "a quotient, such as 1/2",
    "≡": "==",
}


def read_chain(text: str, origin: str = "") -> tuple[list[Node], list[str]]:
    """Parse A == B == C into its sides and the signs between them."""
    if len(text) > MAX_CHARACTERS:
        message = f"the expression is over {MAX_CHARACTERS:,} characters; shorten it"
        raise Source(text, origin).error(0, message, LimitError)
    source = Source(re.sub(r"(?<=\bidentity)\(3?\)", lambda m: " " * len(m[0]), text), origin)
    found = [(m, spelling) for sign, spelling in _SPELLINGS.items() if (m := re.search(sign, text))]
    if found:
        match, spelling = min(found, key=lambda pair: pair[0].start())
        raise source.error(match.start(), f"{match[0][:9]!r} is not read; write it as {spelling}")
    if unequal := re.search("!=|≠", source.text):
        text = source.text.replace(unequal[0], "<".ljust(len(unequal[0])), 1)
        trees, signs = parse_relation(Source(text, origin))
        if signs[1:]:
            raise source.error(unequal.start(), f"{unequal[0]} cannot stand in a chain; split it")
        return trees, ["!="]
    return parse_relation(source)


def read_equation(text: str) -> list[Node]:
    """Return the sides of an assumption, which may be a chain or an inequality."""
    return read_chain(text)[0]
