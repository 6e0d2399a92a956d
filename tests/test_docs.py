"""Run every example in the README, the manual and the docstrings.

A page's blocks run in order, in an empty folder. `python` blocks share a namespace. A `console`
block holds commands and their output, in which a line `...` skips any lines. A block after
`<!-- file: NAME -->` is written to that file. The gallery is run by docs/refresh.py.
"""

import doctest
import importlib
import re
import shlex
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from PIL import Image
from typesetting import compiled

import stokes_sym as ss
from docs import refresh

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GALLERY = refresh.PAGES
BLOCK = re.compile(r"(?:^<!-- file: (\S+) -->\n+)?^```(\w*)\n(.*?)^```$", re.M | re.S)
NUMBER = re.compile(r"(-?\d+\.\d{9,}(?:e[-+]?\d+)?|-?\d\.\d+e-[1-9]\d+)")


def same_line(shown, printed):
    """Compare two lines. The last digits of a long decimal depend on the machine."""
    expected, found = NUMBER.split(shown.rstrip()), NUMBER.split(printed.rstrip())
    return expected[::2] == found[::2] and [float(n) for n in found[1::2]] == pytest.approx(
        [float(n) for n in expected[1::2]], rel=1e-9, abs=1e-15
    )


def matches(shown, printed):
    if not shown:
        return not printed
    if shown[0].strip() == "...":
        return any(matches(shown[1:], printed[n:]) for n in range(len(printed) + 1))
    return bool(printed) and same_line(shown[0], printed[0]) and matches(shown[1:], printed[1:])


def check_console(block, run):
    for session in re.split(r"^\$ ", block.replace(" \\\n", " "), flags=re.M)[1:]:
        command, *shown = session.rstrip().split("\n")
        program, *arguments = shlex.split(command, comments=True)
        assert program == "stokes-sym"
        status, out, err = run(*arguments)
        stated = re.search(r"# status (\d)$", command)
        is_error = bool(shown) and shown[0].startswith("error:")
        assert status == (int(stated[1]) if stated else 2 * is_error), f"{command}\n{err}"
        orders = ((err + out).rstrip().splitlines(), (out + err).rstrip().splitlines())
        assert any(matches(shown, lines) for lines in orders), f"{command}\n{err}{out}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, run, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "example"}
    for name, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        elif language == "console":
            check_console(block, run)
        elif language == "python":
            exec(compile(block, page.name, "exec"), namespace)
            capsys.readouterr()


def prose_of(page):
    return re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.S)


@pytest.mark.slow
@pytest.mark.parametrize("page", GALLERY, ids=lambda page: page.name)
def test_the_gallery_shows_what_its_code_gives(page):
    fresh, advice = refresh.rendered(page), f"run `python -m docs.refresh {page.stem}`"
    assert fresh.page == page.read_text(encoding="utf-8"), advice
    assert "<!-- output -->\n\n$$" in fresh.page and fresh.figures
    for name, figure in fresh.figures.items():
        with Image.open(page.with_name(name)) as picture:
            kept = picture.info["Comment"].split()
        code, *sizes = refresh.fingerprint(figure).split()
        assert code == kept[0], advice
        assert list(map(float, sizes)) == pytest.approx(list(map(float, kept[1:]))), advice


@pytest.mark.parametrize("page", GALLERY, ids=lambda page: page.name)
def test_each_notebook_is_its_page(page):
    text, notebook = page.read_text(encoding="utf-8"), page.with_suffix(".ipynb")
    kept = notebook.read_text(encoding="utf-8")
    assert kept == refresh.notebook(refresh.OUTPUT.sub("", text)), "run `make gallery`"
    assert f"]({notebook.name})" in text
    nbformat.validate(nbformat.reads(kept, 4))


@pytest.mark.slow
def test_a_notebook_shows_its_formula_and_figure_in_jupyter(tmp_path, monkeypatch):
    for folder in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(folder, str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / "docs/gallery/streaming.ipynb", 4)
    cells = NotebookClient(notebook, timeout=300).execute().cells
    kinds = {kind for c in cells for out in c.get("outputs", []) for kind in out.get("data", [])}
    assert {"text/latex", "image/png"} <= kinds


def test_the_readme_shows_the_derived_drift():
    shown = re.search(r"\$\$\n.*? = (.*) \+ \\cdots", PAGES[0].read_text(encoding="utf-8"))[1]
    derived = ss.export(ss.derive(ss.stokes_wave(), order=6), to="latex")
    assert shown == " + ".join(re.findall(r",x} &= (.*?)(?: \\\\)?$", derived, re.M))


@pytest.mark.slow
def test_the_mathematics_compiles(tool, tmp_path):
    """The site typesets in the browser, so its build would not see a mistake."""
    found = [m[0] for p in PAGES + GALLERY for m in re.finditer(r"(\$\$?)[^$]+\1", prose_of(p))]
    assert len(found) > 20
    head = r"\documentclass{article}\usepackage{amsmath}\hfuzz=\maxdimen\begin{document}"
    compiled(tool("pdflatex"), "\n\n".join([head, *found, r"\end{document}"]), tmp_path)


@pytest.mark.parametrize("page", PAGES + GALLERY, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(
        r"\]\((?!https?:|#)([^)#]+)", re.sub(r"\$\$[^$]+\$\$", "", prose_of(page))
    ):
        assert (page.parent / target).exists(), target
    name = page.relative_to(ROOT).as_posix()
    assert name in ("README.md", "docs/index.md") or name in PAGES[0].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "module",
    [
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in sorted((ROOT / "stokes_sym").rglob("*.py"))
        if ">>> " in path.read_text(encoding="utf-8")
    ],
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(
        importlib.import_module(module), optionflags=doctest.ELLIPSIS
    )
    assert attempted
    assert not failed
