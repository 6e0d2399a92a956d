"""The outcome of checking a claim."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import sympy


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
    point
        Where the counter-example breaks the claim, if that was seen at one point. Otherwise empty.
    local
        Whether the counter-example is only the Taylor polynomial of a solution, at `point`.
    links
        For a chain A == B == C, the decision on each link. The other attributes are then those of
        the first false link, or else of the first undecided one.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> decision = ss.check("dx(x^2) == x")
    >>> decision.verdict, decision.factor
    ('false', Fraction(2, 1))
    """

    verdict: str
    evidence: str
    residual: str = "0"
    factor: Fraction | None = None
    _example: Mapping[str, Sequence[str]] = field(default_factory=dict)
    _functions: Mapping[str, tuple[Sequence[str], str]] = field(default_factory=dict)
    point: Mapping[str, Fraction] = field(default_factory=dict)
    local: bool = False
    links: "tuple[Decision, ...]" = ()

    @property
    def counter_example(self) -> "dict[str, sympy.Basic | sympy.Matrix]":
        """Fields that meet the assumptions and break the claim, as SymPy expressions and matrices.

        They depend on x, y, z, t and, if a mean is taken, on the phase that it averages over.
        An unspecified function is a SymPy Lambda.
        """
        import sympy as sp

        from stokes_sym.reading.expressions import read_expression

        values = {}
        for name, texts in self._example.items():
            parts = list(map(read_expression, texts))
            values[name] = sp.Matrix(3, len(parts) // 3, parts) if parts[1:] else parts[0]
        for name, (arguments, text) in self._functions.items():
            values[name] = sp.Lambda(tuple(map(read_expression, arguments)), read_expression(text))
        return values

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __str__(self) -> str:
        return f"{self.verdict}\n{self.evidence}"

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(str(self))}</pre>'
