"""The result of `verify`, as text and JSON."""

import html
import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from stokes_sym.ledger.claims import VERDICTS, Claim, Paper
from stokes_sym.ledger.statements import Statement

FORMAT = 1
AS_READ = "A corrected claim fails as it reads in the text we checked, and holds once corrected."
DAMAGE = "This may be damage from the extraction of the text."
_WIDTH = 100


@dataclass(frozen=True)
class Finding:
    """One claim with its computed verdict. The fields are the keys of the JSON form."""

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
        lines = [f"{self.paper}:{title(self)}", _hang("  ", self.says)]
        return "\n".join(lines + [_hang(f"  {head:<13}", text) for head, text in account(self)])


def judged(paper: str, claim: Claim) -> Finding:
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


def _label(claim: Finding) -> str:
    return f"{claim.equation} ({claim.part})" if claim.part else claim.equation


def title(claim: Finding) -> str:
    also = f" (also {', '.join(claim.aliases)})" if claim.aliases else ""
    record = "" if claim.agrees else f", but recorded as {claim.recorded}"
    return f"{_label(claim)}{also}: {claim.verdict}{record}"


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


def _hang(head: str, text: str) -> str:
    """Wrap text beside a heading. An indented line is a formula, which is already broken."""
    lines = []
    for line in text.splitlines():
        room = max(_WIDTH - len(head), 40)
        wrapped = textwrap.wrap(line, room, break_long_words=False, break_on_hyphens=False)
        lines += [line] if line.startswith(" ") else wrapped
    return head + ("\n" + " " * len(head)).join(lines)


@dataclass(frozen=True, repr=False)
class Report:
    """The computed verdicts. True if each one is the verdict on record."""

    papers: Mapping[str, Paper]
    claims: tuple[Finding, ...]
    _view: str

    def __bool__(self) -> bool:
        return all(claim.agrees for claim in self.claims)

    def __str__(self) -> str:
        if self._view == "detail":
            blocks = [str(claim) for claim in self.claims]
        else:
            blocks = list(self._summary() if self._view == "summary" else self._listing())
            blocks += [str(claim) for claim in self.claims if not claim.agrees]
        if any(claim.verdict == "corrected" for claim in self.claims):
            marked = self._view != "detail" and any(claim.damage for claim in self.claims)
            blocks.append(AS_READ + "\n* may be damage from the extraction of the text." * marked)
        if differing := sum(not claim.agrees for claim in self.claims):
            blocks.append(f"Verdicts that differ from the record: {differing}.")
        return "\n\n".join(blocks)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def _of(self, paper: str) -> list[Finding]:
        return [claim for claim in self.claims if claim.paper == paper]

    def _summary(self) -> Iterator[str]:
        width = max(map(len, self.papers))
        lines = ["paper".ljust(width) + "".join(f"  {verdict}" for verdict in VERDICTS)]
        for name in self.papers:
            counts = Counter(claim.verdict for claim in self._of(name))
            lines.append(name.ljust(width) + "".join(f"{counts[v]:{len(v) + 2}}" for v in VERDICTS))
        yield "\n".join(lines)
        for name in self.papers:
            if found := [claim for claim in self._of(name) if claim.verdict == "corrected"]:
                yield f"Corrected in {name}:\n" + _table(found, verdicts=False)
        yield "For a statement, its evidence and its correction: stokes-sym verify PAPER:EQUATION"

    def _listing(self) -> Iterator[str]:
        for name, paper in self.papers.items():
            counts = Counter(claim.verdict for claim in self._of(name))
            yield _hang("", f"{paper.citation}\n{paper.note}")
            yield _table(self._of(name), verdicts=True)
            yield ", ".join(f"{verdict}: {count}" for verdict, count in counts.most_common())

    def to_json(self) -> str:
        """Return {"format": 1, "claims": [...], "papers": {...}} as text."""
        content: dict[str, Any] = {
            "format": FORMAT,
            "claims": [asdict(claim) for claim in self.claims],
            "papers": {name: asdict(paper) for name, paper in self.papers.items()},
        }
        return json.dumps(content, indent=2) + "\n"

    def to_latex(self) -> str:
        """Return a whole LaTeX document with every claim, its evidence and its correction."""
        from stokes_sym.ledger.typeset import document

        return document(self.papers, self.claims)


def _table(claims: Sequence[Finding], verdicts: bool) -> str:
    labels = [_label(claim) + "*" * claim.damage for claim in claims]
    width = min(max(map(len, labels), default=0), 28)
    return "\n".join(
        _hang(f"  {label:<{width}}  " + f"{claim.verdict:<13}" * verdicts, claim.says or " ")
        for label, claim in zip(labels, claims, strict=True)
    )
