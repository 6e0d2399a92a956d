"""No files import each other, not even inside a function or for their types."""

import ast
import graphlib
from pathlib import Path

import pytest

import stokes_sym

PACKAGE = Path(stokes_sym.__file__).parent


def imports(package):
    """Return, for each module of a package, the others that it imports."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}

    def targets(path):
        folder = path.parent.relative_to(package.parent).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                above = folder[: len(folder) + 1 - node.level] if node.level else ()
                module = ".".join([*above, *filter(None, [node.module])])
                members = (f"{module}.{alias.name}" for alias in node.names)
                yield from (member if member in paths else module for member in members)

    return {name: set(targets(path)) & paths.keys() for name, path in paths.items()}


def test_no_imports_go_in_a_circle():
    graphlib.TopologicalSorter(imports(PACKAGE)).prepare()


def test_a_circle_inside_a_function_is_found(tmp_path):
    (package := tmp_path / "p").mkdir()
    (package / "a.py").write_text("import p.b")
    (package / "b.py").write_text("def f():\n    from . import a")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(imports(package)).prepare()
