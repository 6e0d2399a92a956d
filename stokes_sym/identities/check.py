"""Decide an identity: a proof by normal form, a counter-example, or neither."""

import html
import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.definitions import names_used
from stokes_sym.identities.examples import Leaves, Search
from stokes_sym.identities.explicit import Function
from stokes_sym.identities.fields import Fields, Several
from stokes_sym.identities.nonlinear import follows
from stokes_sym.identities.normal import Poly
from stokes_sym.identities.parts import by_parts
from stokes_sym.identities.problem import Problem
from stokes_sym.identities.scalars import OutOfReachError, difference
from stokes_sym.identities.sides import Entry, Sides, quotient_text, shown
from stokes_sym.identities.wording import poly_text
from stokes_sym.limits import checked_order
from stokes_sym.reading.syntax import parse

MAX_SERIES_ORDER = 8
_NONLINEAR = (
    "An assumption is not linear with constant coefficients, so both searches are partial.\n"
    "If a coefficient is a constant, declare it as one, with --constant."
)


@dataclass(frozen=True, repr=False)
class Decision:
    """The outcome of `check`. It is true only if the claim holds.

    Attributes
    ----------
    verdict
        "holds", "false" or "undecided".
    residual
        Left minus right, reduced by the assumptions, as text that `check` can read.
    factor
        The number c other than 1, if there is one, for which left == c*right holds.
    evidence
        The proof or the counter-example, in words.
    """

    verdict: str
    evidence: str
    residual: str = "0"
    factor: Fraction | None = None
    _example: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def counter_example(self) -> dict[str, Any]:
        """Fields that meet the assumptions and break the claim, as SymPy expressions and matrices.

        They depend on x, y, z, t and, if a mean is taken, on the phase that it averages over.
        """
        import sympy as sp

        from stokes_sym.reading.expressions import read_expression

        values = {name: list(map(read_expression, texts)) for name, texts in self._example.items()}
        return {name: sp.Matrix(parts) if parts[1:] else parts[0] for name, parts in values.items()}

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __str__(self) -> str:
        return f"{self.verdict}\n{self.evidence}"

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(str(self))}</pre>'


def check(
    claim: str,
    *,
    vectors: Several = (),
    scalars: Several = (),
    forms: Several = (),
    constants: Several = (),
    given: Several = (),
) -> Decision:
    """Prove or refute LEFT == RIGHT for all smooth fields of x, y, z and t.

    Parameters
    ----------
    claim
        Text such as "div(cross(a, b)) == dot(b, curl(a)) - dot(a, curl(b))". advect(a, b) is a·∇b,
        lie(a, b) is a·∇b − b·∇a for vectors, mean averages over a phase, surface is the value at
        z = 0, and depth_integral runs from z = −∞ to 0 over fields that decay.
    vectors, scalars, forms, constants
        The names of the fields, as a list or as one text, "xi u". Forms are 1-forms. A constant is
        a scalar, unless it is listed among the vectors too.
    given
        Assumptions, each LEFT == RIGHT. Any but a linear relation with constant coefficients, or
        NAME == EXPRESSION, may leave the claim undecided.
    """
    if not isinstance(claim, str):
        raise InputError(f"a claim is text, as 'div(curl(u)) == 0', not {type(claim).__name__}")
    return decide(claim, Fields(vectors, scalars, forms, constants, given))


def decide(claim: str, fields: Fields, *, order: int | None = None, using: str = "") -> Decision:
    """As `check`. `order` and `using` are those of a ledger's Identity."""
    if order is not None:
        checked_order(order, MAX_SERIES_ORDER, least=0)
    try:
        return _decide(Sides(claim, Problem(fields), order, using))
    except OutOfReachError as error:
        return Decision("undecided", f"The claim has no normal form, since {error}.", "")
    except RecursionError:
        raise LimitError("this is nested too deeply; split the claim or its definitions") from None


def _decide(sides: Sides) -> Decision:
    atoms, assumed = sides.problem.atoms(sides.size.derivatives + 1, "integral" in sides.size.uses)
    entries = sides.entries(sides.problem.leaves(atoms))
    plain = [entry.gap for entry in entries]
    divisors = [divisor for entry in entries for divisor in entry.divisors]
    if divisors and not all(by_parts(divisors, assumed)):
        raise InputError("a denominator vanishes; check it and the assumptions")
    gaps = by_parts(plain, assumed) if any(plain) else plain
    given = sides.problem.vanishing(atoms)
    if not any(gaps) or (given and follows(plain, given, assumed, sides.size)):
        return Decision("holds", _proof(sides, any(plain) and "integral" in sides.size.uses))

    gaps = [min(pair, key=lambda gap: len(gap.terms)) for pair in zip(gaps, plain, strict=True)]
    residual, lines = sides.written(entries, gaps, poly_text)
    lines.insert(0, f"L{sides.gap_name[1:]} is")
    wanted = _components([*plain, *divisors, *(p for q in given for p in (q.top, *q.divisors))])
    search = Search(atoms.jets, sides.problem, sides.size.uses, wanted, partial(_breaks, sides))
    leaves = search.run()
    if leaves is None:
        lines.append("That did not reduce to zero, but no counter-example was found.")
        lines += [_NONLINEAR] * bool(given)
        return Decision("undecided", "\n".join(lines), residual)

    factor = None if sides.using else _ratio(entries, assumed)
    if factor is not None:
        fault = "sign" if factor == -1 else "factor"
        lines.insert(0, f"The left side is {factor} times the right side: a wrong {fault}.")
    example, account = _example(sides, leaves)
    return Decision("false", "\n".join(lines + account), residual, factor, example)


def _proof(sides: Sides, integrated: bool) -> str:
    means = ["the assumptions"] * bool(sides.problem.assumptions)
    means += ["integration by parts of fields that decay with depth"] * integrated
    return (
        f"Left minus right reduces exactly to {sides.using or 0}"
        + (f" through eps^{sides.order}" if sides.order else "")
        + (f", by {' and '.join(means)}" if means else "")
        + (", wherever no denominator vanishes." if sides.quotients else ".")
        + (" That is given to vanish." if sides.using else "")
    )


def _components(polys: Iterable[Any]) -> set[str]:
    """Return the components of fields that the polynomials hold."""
    names = set()
    for poly in polys:
        jets, atoms = poly.atoms.jets, {atom for monomial in poly.terms for atom in monomial}
        generators = {factor.jet.generator for atom in atoms for factor in poly.atoms.atoms[atom]}
        names |= {jets.names[generator] for generator in generators if generator >= jets.first}
    return names


def _breaks(sides: Sides, leaves: Leaves) -> bool:
    """Substitute explicit fields into the claim, and then into every assumption."""
    if not any(entry.gap for entry in sides.entries(leaves)):
        return False
    evaluator = sides.problem.evaluator(leaves, quotients=True)
    return not any(any(given.differences(evaluator)) for given in sides.problem.assumptions)


def _example(sides: Sides, leaves: Leaves) -> tuple[dict[str, list[str]], list[str]]:
    """Return the fields of a counter-example as text, and the lines that show it."""
    problem = sides.problem
    given = [tree for a in problem.assumptions for tree in (a.left, a.right)]
    used = names_used([sides.left, sides.right, *given], problem.definitions)
    phase = next(name for n in itertools.count() if (name := f"alpha{n or ''}") not in used)
    write = partial(Function.text, phase=phase)
    evaluator, example, lines = problem.evaluator(leaves, quotients=True), {}, []
    for name in (name for name in problem.declared if name in used):
        value = evaluator.value(parse(name), {})
        example[name] = [quotient_text(part, write) for part in value.parts]
        lines += shown(name, value.kind, example[name])
    if not example:
        return {}, []
    entries = sides.entries(leaves)
    averaged = f", where mean averages over {phase}" if "mean" in sides.size.uses else ""
    meets = "meets the assumptions, and " if problem.assumptions else ""
    return example, [
        f"Counter-example{averaged}:",
        *lines,
        f"By substitution this {meets}makes {sides.gap_name}",
        *sides.written(entries, [entry.gap for entry in entries], write)[1],
    ]


def _ratio(entries: Sequence[Entry], assumed: Sequence[Poly]) -> Fraction | None:
    """Return c if the left side is c times the right side."""
    both = by_parts([side for entry in entries for side in (entry.left, entry.right)], assumed)
    pairs = list(zip(both[::2], both[1::2], strict=True))
    left, right = next((pair for pair in pairs if pair[1]), pairs[0])
    monomial = next(iter(right.terms), None)
    if monomial is None or monomial not in left.terms:
        return None
    ratio = left.terms[monomial] / right.terms[monomial]
    if any(difference(a, b.scale(ratio)) for a, b in pairs):
        return None
    return Fraction(int(ratio.p), int(ratio.q))
