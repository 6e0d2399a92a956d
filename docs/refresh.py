"""Rerun the gallery: `python -m docs.refresh [NAME...]`.

A page in docs/gallery/ is its own source. Its `python` blocks run in order, as the cells of a
notebook do. What a block prints, the formula that it ends with, and the figure that it draws are
written after it, between two comments. The notebook and the picture beside the page are rewritten
too. tests/test_docs.py fails if any of these is stale.
"""

import ast
import contextlib
import hashlib
import io
import json
import re
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parent
PAGES = sorted((DOCS / "gallery").glob("*.md"))
CELL = re.compile(r"^```python\n(.*?)^```\n", re.M | re.S)
OUTPUT = re.compile(r"\n<!-- output -->\n.*?<!-- end -->\n", re.S)
NOTEBOOK_LINK = re.compile(r"^\[Download.*\.ipynb\).*\n", re.M)


class Rendering(NamedTuple):
    page: str
    notebook: str
    figures: dict[str, Figure]  # by the name of the file


def rendered(path: Path) -> Rendering:
    """Run a page in an empty folder."""
    source = OUTPUT.sub("", path.read_text(encoding="utf-8"))
    namespace: dict[str, Any] = {"__name__": "example"}
    figures: dict[str, Figure] = {}

    def with_output(cell: re.Match[str]) -> str:
        parts = run_cell(cell[1], path.name, namespace)
        for figure in map(plt.figure, plt.get_fignums()):
            plt.close(figure)
            name = f"{path.stem}{f'-{len(figures) + 1}' if figures else ''}.png"
            figure.set_gid(hashlib.sha256(cell[1].encode()).hexdigest()[:12])
            figures[name] = figure
            parts.append(f"![{figure.get_suptitle()}]({name})")
        output = "\n\n".join(["\n<!-- output -->", *parts, "<!-- end -->\n"])
        return cell[0] + output * bool(parts)

    plt.switch_backend("agg")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return Rendering(CELL.sub(with_output, source), notebook(source), figures)


def run_cell(code: str, name: str, namespace: dict[str, Any]) -> list[str]:
    """Return, in Markdown, what the code prints and the formula that it ends with."""
    module, value = ast.parse(code), None
    last = module.body.pop() if isinstance(module.body[-1], ast.Expr) else None
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(module, name, "exec"), namespace)
        if last:
            value = eval(compile(ast.Expression(last.value), name, "eval"), namespace)
    parts = [f"```text\n{printed.getvalue()}```"] if printed.getvalue() else []
    if hasattr(value, "_repr_latex_"):
        formula = value._repr_latex_().strip("$").removeprefix(r"\displaystyle ")
        parts.append(f"$$\n{formula}\n$$")
    return parts


def notebook(source: str) -> str:
    """Return the page as a Jupyter notebook, without outputs or links to other pages."""
    text = re.sub(r"\[([^\]]+)\]\([\w./-]+\.md[^)]*\)", r"\1", NOTEBOOK_LINK.sub("", source))
    code = {"cell_type": "code", "execution_count": None, "outputs": []}
    cells = [
        (code if n % 2 else {"cell_type": "markdown"})
        | {"id": f"cell-{n}", "metadata": {}, "source": part.strip()}
        for n, part in enumerate(CELL.split(text))
        if part.strip()
    ]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    content = {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4}
    return json.dumps(content | {"nbformat_minor": 5}, indent=1, ensure_ascii=False) + "\n"


def fingerprint(figure: Figure) -> str:
    """Identify a figure by its code and the size of its data, since pixels vary with fonts."""
    data = [line.get_xydata() for panel in figure.axes for line in panel.lines]
    data += [c.get_array() for panel in figure.axes for c in panel.collections]
    sizes = [np.nansum(np.abs(np.ma.filled(d, 0))) for d in data if d is not None]
    return " ".join([figure.get_gid(), *(f"{size:.12e}" for size in sizes)])


def refresh(path: Path) -> None:
    fresh = rendered(path)
    path.write_text(fresh.page, encoding="utf-8", newline="\n")
    path.with_suffix(".ipynb").write_text(fresh.notebook, encoding="utf-8", newline="\n")
    for name, figure in fresh.figures.items():
        figure.savefig(path.with_name(name), dpi=110, metadata={"Comment": fingerprint(figure)})


if __name__ == "__main__":
    by_name = {page.stem: page for page in PAGES}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"no page {min(unknown)!r}; choose from {', '.join(by_name)}")
    for name in sys.argv[1:] or by_name:
        print(name, flush=True)
        refresh(by_name[name])
