"""Settings for Sphinx. `make docs` builds the site in build/html."""

import re
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

from stokes_sym import __version__

DOCS = Path(__file__).parent

project = html_title = "stokes-sym"
release = __version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",  # copies MathJax into the site, so that it needs no network
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn the -- of a flag into a dash
default_role = "code"
highlight_language = "text"

autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_param = False  # keeps together the parameters that share a description
napoleon_use_rtype = False
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_show_copyright = False
html_copy_source = False
html_show_search_summary = False  # a browser may not fetch one local page from another


def home_page() -> str:
    """Return the README, with a sidebar that follows its table of pages."""
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    groups = {
        caption: list(dict.fromkeys(re.findall(r"\(docs/([^)#]+)\.md", row)))
        for caption, row in re.findall(r"^\| ([^|]+) \|(.*\(docs/.*)$", readme, re.M)
    }
    pages = {path.relative_to(DOCS).with_suffix("").as_posix() for path in DOCS.rglob("*.md")}
    groups["More"] = sorted(pages.difference({"index"}, *groups.values()))
    trees = (
        "\n".join(["```{toctree}", f":caption: {caption}", ":hidden:", *names, "```\n"])
        for caption, names in groups.items()
        if names
    )
    # A link to a file outside docs/ becomes a download, and one to a folder plain text.
    readme = re.sub(r"\[([^\]]+)\]\(\w+/\)", r"`\1`", readme)
    readme = re.sub(r"\]\((?!https?:|#)", "](../", readme).replace("](../docs/", "](")
    return "\n".join([readme, *trees])


def fill_home_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "index":
        source[0] = home_page()


def keep_bars(app: Sphinx, what: str, name: str, _: object, __: object, lines: list[str]) -> None:
    """In a docstring, |R| is an absolute value, not a substitution of reStructuredText."""
    is_example = False
    for n, line in enumerate(lines):
        is_example = line.lstrip().startswith(">>>") or (is_example and bool(line))
        if not is_example:
            lines[n] = re.sub(r"(`[^`]*`)|\|", lambda match: match[1] or r"\|", line)


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.connect("autodoc-process-docstring", keep_bars)
    app.connect("source-read", fill_home_page)
