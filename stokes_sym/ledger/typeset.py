"""A report as a LaTeX document. Statements are set as text, exactly as they were checked."""

from collections.abc import Mapping, Sequence

from stokes_sym.ledger.claims import Paper
from stokes_sym.ledger.findings import AS_READ, Finding, account, title
from stokes_sym.output.latex import escape, whole_document

_FORMULAS = ("statement", "as it reads", "given", "where", "correction")


def document(papers: Mapping[str, Paper], claims: Sequence[Finding]) -> str:
    blocks = [escape(AS_READ)]
    for name, paper in papers.items():
        blocks += [rf"\subsection*{{{escape(name)}}}", escape(paper.citation), escape(paper.note)]
        blocks += [_claim(claim) for claim in claims if claim.paper == name]
    return whole_document("\n\n".join(filter(None, blocks)), "Ledger of claims")


def _claim(claim: Finding) -> str:
    heading = escape(f"{title(claim)}.")
    lines, head = [rf"\paragraph{{{heading}}} \mbox{{}}{escape(claim.says)}"], ""
    for heading, text in account(claim):
        head = heading or head
        for i, line in enumerate(text.splitlines()):
            font = r"\ttfamily " if head in _FORMULAS or line.startswith(" ") else ""
            label = "" if i else escape(heading)
            lines.append(
                r"{\small\hangindent=7em\noindent"
                rf"\makebox[7em][l]{{\itshape {label}}}{{{font}{escape(line)}}}\par}}"
            )
    return "\n\n".join(lines)
