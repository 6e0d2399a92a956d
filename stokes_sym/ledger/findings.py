"""One claim with its computed verdict, and the full account of it in words."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.ledger.claims import Claim
from stokes_sym.ledger.statements import Statement

AS_READ = "A corrected claim fails as it reads in the text we checked, and holds once corrected."
DAMAGE = "This may be damage from the extraction of the text."
_WIDTH = 100


@dataclass(frozen=True)
class Finding:
    """One claim with its computed verdict. The fields are the keys of the JSON form.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> report = ss.verify("vanneste-young-2022:25")
    >>> report.claims[0].equation, report.claims[0].agrees
    ('25', True)
    """

    paper: str
    equation: str
    verdict: str
    recorded: str
    part: str
    aliases: tuple[str, ...]
    says: str
    statement: tuple[str, ...]
    given: tuple[str, ...]
    where: Mapping[str, str]
    evidence: tuple[str, ...]
    correction: tuple[str, ...]
    correction_evidence: tuple[str, ...]
    reason: str
    note: str
    damage: bool

    @property
    def agrees(self) -> bool:
        return self.verdict == self.recorded

    def __str__(self) -> str:
        lines = [f"{self.paper}:{title(self)}", hanging("  ", self.says)]
        return "\n".join(lines + [hanging(f"  {head:<13}", text) for head, text in account(self)])


def judged(paper: str, claim: Claim) -> Finding:
    with DERIVING:  # another thread may have raised the precision of balls
        verdict, printed, mended = claim.judge()
    statements = claim.statements + claim.corrections
    return Finding(
        paper=paper,
        equation=claim.equation,
        verdict=verdict,
        recorded=claim.recorded,
        part=claim.part,
        aliases=claim.other_numbers,
        says=claim.says,
        statement=(claim.formula,) if claim.formula else _texts(claim.statements),
        given=tuple(dict.fromkeys(text for s in statements for text in s.assumptions)),
        where=_glossary(statements),
        evidence=tuple(evidence.text for evidence in printed),
        correction=_texts(claim.corrections),
        correction_evidence=tuple(evidence.text for evidence in mended),
        reason=claim.reason,
        note=claim.note,
        damage=claim.damage,
    )


def is_cell(claim: Claim | Finding) -> bool:
    return claim.equation.startswith("Table ") and bool(claim.part)


def label(claim: Finding) -> str:
    return f"{claim.equation} ({claim.part})" if claim.part else claim.equation


def title(claim: Finding) -> str:
    also = f" (also {', '.join(claim.aliases)})" if claim.aliases else ""
    record = "" if claim.agrees else f", but recorded as {claim.recorded}"
    return f"{label(claim)}{also}: {claim.verdict}{record}"


def account(claim: Finding) -> list[tuple[str, str]]:
    """Return the headings and texts of the full account."""
    table = {
        "as it reads" if claim.correction else "statement": claim.statement,
        "given": ["; ".join(claim.given)],
        "where": [f"{name} = {meaning}" for name, meaning in claim.where.items()],
        "evidence": list(dict.fromkeys(claim.evidence)),
        "correction": claim.correction,
        "which gives": list(dict.fromkeys(claim.correction_evidence)),
        "reason": [claim.reason],
        "note": [claim.note, DAMAGE * claim.damage],
    }
    return [
        ("" if i else heading, text)
        for heading, texts in table.items()
        for i, text in enumerate(filter(None, texts))
    ]


def _texts(statements: Sequence[Statement]) -> tuple[str, ...]:
    return tuple(" ".join(statement.text.split()) for statement in statements)


def _glossary(statements: Sequence[Statement]) -> dict[str, str]:
    """Merge the glossaries. A name that means two things is listed with both."""
    meanings: dict[str, dict[str, None]] = {}
    for statement in statements:
        for name, meaning in statement.glossary().items():
            meanings.setdefault(name, {})[meaning] = None
    return {name: "; then ".join(texts) for name, texts in meanings.items()}


def hanging(head: str, text: str) -> str:
    """Wrap text beside a heading. An indented line is a formula, which is already broken."""
    lines = []
    for line in text.splitlines():
        room = max(_WIDTH - len(head), 40)
        wrapped = textwrap.wrap(line, room, break_long_words=False, break_on_hyphens=False)
        lines += [line] if line.startswith(" ") else wrapped
    return head + ("\n" + " " * len(head)).join(lines)
