"""generated/ holds exactly what the scripts in derivations/ write today."""

import functools
import importlib
from pathlib import Path

import pytest
from typesetting import compiled

from derivations import NAMES

GENERATED = Path(__file__).parent.parent / "generated"
COSTLY = {"group_tables", "packet", "sea_comparisons"}


def files_in(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path for path in sorted(paths) if path.is_file()}


@pytest.fixture(scope="module")
def regenerated(tmp_path_factory):
    @functools.cache
    def regenerated(name):
        folder = tmp_path_factory.mktemp(name)
        importlib.import_module(f"derivations.{name}").main(folder)
        return files_in(folder)

    return regenerated


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in COSTLY)) for name in NAMES]
)
def test_no_file_is_stale(name, regenerated):
    fresh, kept = regenerated(name), files_in(GENERATED)
    assert fresh, "the script wrote nothing"
    stale = [
        file
        for file, path in fresh.items()
        if file not in kept or kept[file].read_text("utf-8") != path.read_text("utf-8")
    ]
    assert not stale, f"run `python -m derivations {name}` and review the change"


# Run in parallel, this repeats the work of every script.
@pytest.mark.slow
def test_each_file_comes_from_one_script(regenerated):
    written = sorted(file for name in NAMES for file in regenerated(name))
    assert sorted(files_in(GENERATED)) == written


@pytest.mark.parametrize("file", [file for file in files_in(GENERATED) if file.endswith(".tex")])
def test_latex_compiles_with_no_overfull_line(file, tool, tmp_path):
    compiled(tool("pdflatex"), (GENERATED / file).read_text("utf-8"), tmp_path)
