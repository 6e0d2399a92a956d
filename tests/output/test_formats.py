import pytest
from sample_formulas import a, formula, x

import stokes_sym as ss
from stokes_sym.output.files import SUFFIXES, output_format
from stokes_sym.output.formats import FORMATS


@pytest.mark.parametrize(("suffix", "form"), [p for p in SUFFIXES.items() if p[1] in FORMATS])
def test_the_suffix_implies_the_format(tmp_path, suffix, form):
    path = tmp_path / f"drift{suffix}"
    text = ss.export(a * x, path, name="drift")
    assert path.read_text() == text == ss.export(a * x, path, name="drift", to=form)
    assert output_format(path.name.upper(), FORMATS) == form


def test_a_named_format_wins_and_text_is_the_default():
    assert output_format("drift.out", FORMATS, "LaTeX") == "latex"
    assert output_format(None, FORMATS) == "text"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"to": "latx"}, "Did you mean 'latex'"),
        ({"to": "json", "document": True}, "for LaTeX"),
        ({"derivatives": "q"}, "unknown variable"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, arguments, message):
    path = tmp_path / "old.txt"
    path.write_text("old")
    with pytest.raises(ss.InputError, match=message):
        ss.export(a * x, path, **arguments)
    assert path.read_text() == "old"


def test_bad_paths_name_the_way_out(tmp_path):
    with pytest.raises(ss.InputError, match=r"\.tex \(latex\).*--to"):
        ss.export(a, tmp_path / "drift.out")
    with pytest.raises(ss.InputError, match="cannot write"):
        ss.export(a, tmp_path / "missing" / "drift.tex")
    with pytest.raises(ss.InputError, match="in one list"):
        ss.export(a, x)


def test_titles_and_documents():
    assert ss.export(a, title="Mine").startswith("Mine\n")
    assert "Mine: Drift" in ss.export([formula(a, title="Drift"), formula(x, "v")], title="Mine")
    assert r"\documentclass" in ss.export(a, to="latex", document=True)
    assert r"\documentclass" not in ss.export(a, to="latex")
