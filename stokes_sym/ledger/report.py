"""The result of `verify`, as text and JSON."""

import html
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from stokes_sym.ledger.claims import VERDICTS, Paper
from stokes_sym.ledger.findings import AS_READ, Finding, hanging, is_cell, label

FORMAT = 1


@dataclass(frozen=True, repr=False)
class Report:
    """The computed verdicts. True if each one is the verdict on record.

    Attributes
    ----------
    papers
        By name, the `citation` of each paper and a `note` on the copy that was checked.
    claims
        A `Finding` for each claim.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> report = ss.verify("vanneste-young-2022:25")
    >>> bool(report), list(report.papers)
    (True, ['vanneste-young-2022'])
    """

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
        rows = []
        for name in self.papers:
            cells = Counter(c.verdict for c in self._of(name) if is_cell(c))
            rows.append((name, Counter(c.verdict for c in self._of(name)) - cells))
            rows += [("  and its table cells", cells)] * bool(cells)
        width = max(len(name) for name, _ in rows)
        lines = ["paper".ljust(width) + "".join(f"  {verdict}" for verdict in VERDICTS)]
        for name, counts in rows:
            lines.append(name.ljust(width) + "".join(f"{counts[v]:{len(v) + 2}}" for v in VERDICTS))
        yield "\n".join(lines)
        n = sum(map(is_cell, self.claims))
        yield f"{len(self.claims) - n} equations and other claims, and {n} table cells."
        for name in self.papers:
            if found := [claim for claim in self._of(name) if claim.verdict == "corrected"]:
                yield f"Corrected in {name}:\n" + _table(found, verdicts=False)
        yield "For a statement, its evidence and its correction: stokes-sym verify PAPER:EQUATION"

    def _listing(self) -> Iterator[str]:
        for name, paper in self.papers.items():
            counts = Counter(claim.verdict for claim in self._of(name))
            yield hanging("", f"{paper.citation}\n{paper.note}")
            yield _table(self._of(name), verdicts=True)
            yield ", ".join(f"{verdict}: {count}" for verdict, count in counts.most_common())

    def to_json(self) -> str:
        """Return {"format": 1, "claims": [...], "papers": {...}} as text.

        Returns
        -------
        str

        Examples
        --------
        >>> import json
        >>> import stokes_sym as ss
        >>> report = ss.verify("vanneste-young-2022:25")
        >>> json.loads(report.to_json())["claims"][0]["equation"]
        '25'
        """
        content: dict[str, Any] = {
            "format": FORMAT,
            "claims": [asdict(claim) for claim in self.claims],
            "papers": {name: asdict(paper) for name, paper in self.papers.items()},
        }
        return json.dumps(content, indent=2) + "\n"

    def to_latex(self) -> str:
        """Return a whole LaTeX document with every claim, its evidence and its correction.

        Returns
        -------
        str

        Examples
        --------
        >>> import stokes_sym as ss
        >>> report = ss.verify("vanneste-young-2022:25")
        >>> report.to_latex().splitlines()[-1]
        '\\\\end{document}'
        """
        from stokes_sym.ledger.typeset import document

        return document(self.papers, self.claims)


def _table(claims: Sequence[Finding], verdicts: bool) -> str:
    labels = [label(claim) + "*" * claim.damage for claim in claims]
    width = min(max(map(len, labels), default=0), 28)
    return "\n".join(
        hanging(f"  {name:<{width}}  " + f"{claim.verdict:<13}" * verdicts, claim.says or " ")
        for name, claim in zip(labels, claims, strict=True)
    )
