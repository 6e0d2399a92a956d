"""A paper's claims, and how each one's verdict follows from its evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict, Unpack

from stokes_sym.errors import InputError
from stokes_sym.identities.fields import Several, ShapeError, several
from stokes_sym.ledger.methods import ErrorOrder
from stokes_sym.ledger.statements import Evidence, Statement

VERDICTS = ("holds", "approximate", "corrected", "definition", "unchecked")


@dataclass(frozen=True)
class Paper:
    """The reference of a paper, and a note on the copy that was checked."""

    citation: str
    note: str = ""


class Remarks(TypedDict, total=False):
    part: str
    aliases: Several
    note: str
    damage: bool


@dataclass(frozen=True, eq=False)
class Claim:
    """One equation, number or sentence of a paper, with the verdict on record.

    `part` tells apart claims on one equation. `aliases` are its numbers in other editions.
    `damage` marks a fault that may come from the extraction of the text and not from the paper.
    """

    equation: str
    says: str
    recorded: str
    statements: tuple[Statement, ...] = ()
    corrections: tuple[Statement, ...] = ()
    formula: str = ""
    reason: str = ""
    part: str = ""
    aliases: Several = ()
    note: str = ""
    damage: bool = False

    def __post_init__(self) -> None:
        orders = [isinstance(statement, ErrorOrder) for statement in self.statements]
        if self.recorded == "unchecked" and not self.reason.strip():
            raise InputError(f"claim {self.label} is unchecked; give the reason")
        if self.recorded in VERDICTS[:3] and not self.statements:
            raise InputError(f"claim {self.label} has nothing to check; give a statement")
        if self.recorded == "corrected" and not self.corrections:
            raise InputError(f"claim {self.label} is corrected; give the correction")
        if self.recorded == "approximate" and not any(orders):
            raise InputError(f"claim {self.label} is approximate; give the order of its error")

    @property
    def label(self) -> str:
        return f"{self.equation} ({self.part})" if self.part else self.equation

    @property
    def other_numbers(self) -> tuple[str, ...]:
        return several(self.aliases, "aliases")

    def judge(self) -> tuple[str, list[Evidence], list[Evidence]]:
        """Compute the verdict, with the evidence on the statements and on the corrections."""
        if not self.statements:
            return self.recorded, [], []
        printed = [self._as_printed(statement) for statement in self.statements]
        mended = [correction.decide() for correction in self.corrections]
        truths = [evidence.true for evidence in printed]
        if all(truths):
            return "approximate" if self.recorded == "approximate" else "holds", printed, mended
        if False not in truths:
            return "undecided", printed, mended
        mends = [evidence.true for evidence in mended]
        if not mends or False in mends:
            return "false", printed, mended
        return "corrected" if all(mends) else "undecided", printed, mended

    def _as_printed(self, statement: Statement) -> Evidence:
        try:
            return statement.decide()
        except ShapeError as error:
            if not self.corrections:
                raise
            return Evidence(False, f"The shapes do not fit, at {str(error).splitlines()[0]}.")


def holds(equation: str, says: str, *statements: Statement, **remarks: Unpack[Remarks]) -> Claim:
    """A claim whose statements are all true."""
    return Claim(equation, says, "holds", statements, **remarks)


def approximate(
    equation: str, says: str, *statements: Statement, **remarks: Unpack[Remarks]
) -> Claim:
    """A claim that is true up to an error. At least one statement is an `ErrorOrder`."""
    return Claim(equation, says, "approximate", statements, **remarks)


def corrected(
    equation: str,
    says: str,
    printed: Statement,
    correction: str | Statement | Sequence[str | Statement],
    **remarks: Unpack[Remarks],
) -> Claim:
    """A claim that fails as it reads. A correction given as text is decided as `printed` is."""
    forms = [correction] if isinstance(correction, str | Statement) else correction
    corrections = tuple(replace(printed, text=f) if isinstance(f, str) else f for f in forms)
    return Claim(equation, says, "corrected", (printed,), corrections, **remarks)


def definition(equation: str, says: str, formula: str = "", **remarks: Unpack[Remarks]) -> Claim:
    """A definition, an assumption or a model equation. The formula is shown and not read."""
    return Claim(equation, says, "definition", formula=formula, **remarks)


def unchecked(equation: str, says: str, *, reason: str, **remarks: Unpack[Remarks]) -> Claim:
    """A claim that is listed but not computed."""
    return Claim(equation, says, "unchecked", reason=reason, **remarks)
