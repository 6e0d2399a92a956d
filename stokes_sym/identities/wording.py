"""Write a normal form in the grammar of claims, so that it can be read back."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from flint import fmpq

from stokes_sym.identities.calculus import SCALAR, TENSOR, VECTOR
from stokes_sym.identities.composites import Composite
from stokes_sym.identities.elementary import known_sign, merged
from stokes_sym.identities.factors import FREE, SURFACE, Factor, connected, levels, phases
from stokes_sym.identities.jets import AXES
from stokes_sym.identities.levels import limit_of
from stokes_sym.identities.normal import Atoms, Poly
from stokes_sym.identities.rational import alone, over_one_denominator

_WRAPPERS = {
    SCALAR: "{0}",
    VECTOR: "[{0}, {1}, {2}]",
    TENSOR: "[[{0}, {1}, {2}], [{3}, {4}, {5}], [{6}, {7}, {8}]]",
    "1-form": "form([{0}, {1}, {2}])",
    "2-form": "interior([{0}, {1}, {2}], wedge(d(x), wedge(d(y), d(z))))",
    "3-form": "({0})*wedge(d(x), wedge(d(y), d(z)))",
}


def shaped(kind: str, components: Sequence[str]) -> str:
    return _WRAPPERS[kind].format(*components)


def product(factors: Iterable[str]) -> str:
    return "*".join(f if n == 1 else f"{f}^{n}" for f, n in Counter(factors).items())


def joined(terms: Iterable[tuple[fmpq, Sequence[str]]]) -> str:
    """Write a sum of rational multiples of products."""
    text = ""
    for coefficient, factors in terms:
        top, bottom = abs(coefficient.p), coefficient.q
        body = product([str(top), *factors] if top != 1 or not factors else factors)
        text += (" - " if coefficient < 0 else " + ") + body + (f"/{bottom}" if bottom != 1 else "")
    return (text[3:] if text.startswith(" +") else "-" + text[3:]) if text else "0"


def fraction(top: str, bottoms: Iterable[str]) -> str:
    factors = list(map(bracketed, bottoms))
    if top == "0" or not factors:
        return top
    bottom = f"({product(factors)})" if len(set(factors)) > 1 else product(factors)
    return f"{bracketed(top)}/{bottom}"


def bracketed(text: str) -> str:
    return text if text.isalnum() else f"({text})"


def function_call(name: str, arguments: Iterable[str]) -> str:
    return re.sub("'(?=[1-9])", "_", name) + f"({', '.join(arguments)})"


def poly_text(poly: Poly) -> str:
    (top,), bottoms = over_one_denominator([poly])
    atoms = poly.atoms
    terms = [
        (coefficient, sorted(_atom(atoms, atoms.atoms[atom]) for atom in monomial))
        for monomial, coefficient in (merged(top) if bottoms else top).terms.items()
    ]
    return fraction(joined(sorted(terms, key=lambda term: term[1])), map(poly_text, bottoms))


def _atom(atoms: Atoms, factors: Sequence[Factor]) -> str:
    if factors[1:] and all(f.level == SURFACE and not atoms.jets.free_of_z(f.jet) for f in factors):
        return f"surface({_atom(atoms, [factor._replace(level=FREE) for factor in factors])})"
    # A mean of two integrals, taken at a level that depends on the phase, has no such spelling.
    return _nested(atoms, factors, FREE, FREE) or "(...)"


def _nested(atoms: Atoms, factors: Sequence[Factor], level: int, phase: int) -> str | None:
    """Write a product inside the integral over `level` and the mean over `phase`, if it can be."""
    texts = [_group(atoms, group, level, phase) for group in connected(factors, level, phase)]
    return None if None in texts else product(sorted(filter(None, texts))) or "1"


def _group(atoms: Atoms, group: Sequence[Factor], level: int, phase: int) -> str | None:
    inner_levels, inner_phases = levels(group) - {level}, phases(group) - {phase}
    if not (inner_levels or inner_phases):
        return _factor(atoms, group[0])
    # An integral hides the level outside it, and a mean the phase outside it.
    if not any(factor.level == level for factor in group):
        for inner in sorted(inner_levels):
            limit, ends = limit_of(atoms, group, inner), ""
            if limit:
                top = atoms.composites[limit.jet.generator].arguments[0]
                if (top.fluctuates and limit.phase != phase) or not (
                    top.free_of_z or level == FREE
                ):
                    continue
                ends = f", 0, {poly_text(top)}"
            if text := _nested(atoms, [f for f in group if f != limit], inner, phase):
                return f"depth_integral({text}{ends})"
    if not any(f.phase == phase and atoms.jets.fluctuates(f.jet.generator) for f in group):
        for inner in sorted(inner_phases):
            if text := _nested(atoms, group, level, inner):
                return f"mean({text})"
    return None


def _factor(atoms: Atoms, factor: Factor) -> str:
    if composite := atoms.composite(factor):
        return _composite(composite)
    jets, (generator, counts) = atoms.jets, factor.jet
    text = jets.names[generator]
    for axis, count in zip(AXES[::-1], counts[::-1], strict=True):
        text = f"d{axis}(" * count + text + ")" * count
    if generator >= jets.first and not jets.fluctuates(generator):
        text = f"mean({text})"
    return (
        f"surface({text})" if factor.level == SURFACE and not jets.free_of_z(factor.jet) else text
    )


def _composite(composite: Composite[Poly]) -> str:
    first, name = composite.arguments[0], composite.name
    if name == "exp" and (inner := alone(first)) and inner.name == "log":
        base, (power,) = _magnitude(inner.arguments[0]), first.terms.values()
        return f"sqrt({base})" if 2 * power == 1 else f"({bracketed(base)}^({power}))"
    if name == "log":
        return f"log({_magnitude(first)})"
    texts = list(map(poly_text, composite.arguments))
    if name in ("1/", "sign"):
        return f"({'1' if name == '1/' else f'abs({texts[0]})'}/{bracketed(texts[0])})"
    return function_call(name, texts)


def _magnitude(poly: Poly) -> str:
    sign = known_sign(poly)
    return poly_text(poly.scale(sign)) if sign else f"abs({poly_text(poly)})"
