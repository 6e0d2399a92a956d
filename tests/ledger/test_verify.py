"""`verify`: the ledger of Vanneste & Young, selections, formats, and a user's own file."""

import json
import random
import re
import subprocess
import sys

import pytest

import stokes_sym as ss
from stokes_sym.ledger.claims import VERDICTS
from stokes_sym.papers import Claim

PAPER = "vanneste-young-2022"
EXPECTED = {
    "corrected": "17 25 43 47 70",
    "approximate": "32 33 64",
    "definition": "1 4 5 6a 6b 7 8 12 14a 16 21 22a 24 26 27 34 35 36 37 38 39 40 42 45 54 55 60 "
    "61 75 77",
}
HEAD = 'format = 1\n[fields]\nvectors = "u"\nscalars = ["f"]\n[[claim]]\nequation = "1"\n'
TRUE = 'statement = "div(curl(u)) == 0"\n'


@pytest.fixture(scope="module")
def report():
    return ss.verify(PAPER)


@pytest.fixture
def ledger(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_text(text, encoding=encoding)
        return tmp_path / "mine.toml"

    return write


def test_all_eighty_equations_have_their_verdicts(report):
    content = json.loads(report.to_json())
    assert (content["format"], {claim["paper"] for claim in content["claims"]}) == (1, {PAPER})
    numbered = [c for c in content["claims"] if re.fullmatch(r"\d+[ab]?", c["equation"])]
    numbers = [int(claim["equation"].rstrip("ab")) for claim in numbered]
    assert (numbers, set(numbers)) == (sorted(numbers), set(range(1, 81)))
    verdicts = {number: verdict for verdict, text in EXPECTED.items() for number in text.split()}
    for claim in numbered:
        assert claim["verdict"] == verdicts.get(claim["equation"], "holds"), claim["equation"]
        assert bool(claim["evidence"]) == (claim["verdict"] in VERDICTS[:3])


def test_the_journals_numbers_run_on_in_each_section(report):
    for claim in report.claims:
        if match := re.fullmatch(r"(\d+)([ab]?)", claim.equation):
            n = int(match[1])
            section, start = [(s, a) for s, a in enumerate((0, 3, 20, 33), 1) if a < n][-1]
            assert claim.aliases == ((f"{section}.{n - start}{match[2]}",) if n < 70 else ())


def test_nothing_is_called_an_erratum(report):
    assert "errat" not in report.to_json().lower() + str(report).lower()
    assert "as it reads in the text we checked" in str(report)


@pytest.mark.parametrize(
    ("selection", "equations"),
    [
        (f"{PAPER}:25", ["25"]),
        (f"{PAPER}:3.5", ["25"]),
        (f"{PAPER}:(25)", ["25"]),
        (f"{PAPER}:9", ["9a", "9b"]),
        (f"{PAPER}:2.6", ["9a", "9b"]),
        (f"{PAPER}:1", ["1"]),
        ("Vanneste:9B", ["9b"]),
        (f"{PAPER}:after-16", ["after 16"]),
    ],
)
def test_selects(selection, equations):
    assert [claim.equation for claim in ss.verify(selection).claims] == equations


@pytest.mark.parametrize("selection", ["", "nobody", f"{PAPER}:81", f"{PAPER}:", "missing.toml"])
def test_refuses_a_selection(run, selection):
    status, out, err = run("verify", selection)
    assert (status, out, err[:7]) == (2, "", "error: ")


def test_one_equation_shows_statement_evidence_and_correction(run):
    status, out, _ = run("verify", f"{PAPER}:25")
    assert status == 0
    for words in ("corrected", "as it reads", "-1 times", "Counter-example", "pumping == -dx("):
        assert words in out
    assert "extraction of the text." not in out
    assert "may be damage" in run("verify", f"{PAPER}:17").out


def test_one_equation_does_no_other_work():
    code = (
        f"import sys, stokes_sym as ss; assert ss.verify('{PAPER}:25');"
        "print({m.split('.')[2] for m in sys.modules if m.count('.') > 2 and '.papers.' in m},"
        " 'sympy' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert output == "{'vanneste_young_2022'} False\n"


def test_the_summary_counts_each_paper_and_lists_the_findings(monkeypatch):
    monkeypatch.setattr(Claim, "judge", lambda claim: (claim.recorded, [], []))
    out = str(ss.verify())
    assert re.search(rf"^{PAPER}( +\d+){{5}}$", out, re.M)
    assert re.search(r"^  and its table cells +324 +0 +11 +0 +1$", out, re.M)
    assert re.search(r"^  17\* .*\n(.*\n)*  25 ", out, re.M)


@pytest.mark.parametrize(
    ("claim", "status", "verdict"),
    [
        (TRUE, 0, "holds"),
        ('statement = "div(u) == 0"', 1, "false"),
        ('statement = "div(u) == 0"\ngiven = "u == curl(v)"\nvectors = "v"', 0, "holds"),
        ('statement = "div(u) == u"\ncorrection = "u == u"', 0, "corrected"),
        (TRUE + 'correction = "u == u"', 1, "holds"),
        ('statement = "u == 0"\ncorrection = "u == -u"', 1, "false"),
        ('statement = "taylor(1/s, s, 0) == 0"\nmethod = "exact"', 3, "undecided"),
        ('statement = "(f + eps)^2 == f^2 + 2*eps*f"\norder = 1', 0, "holds"),
        ('statement = "(f + eps)^2 == f^2 + 2*eps*f"\norder = 2', 1, "false"),
        ('statement = "dt(f) == -f^2"\nusing = "dt(f) + f*f"', 0, "holds"),
        ('statement = "3*c == 0.3"\nmethod = "exact"\ndefine = {c = 0.1}', 0, "holds"),
        ('statement = "s < 1"\nmethod = "sampled"\nat = [{s = 0.5}, {s = 1.5}]', 1, "false"),
        ('statement = "trace(T) == trace(transpose(T))"\ntensors = "T"', 0, "holds"),
        ('statement = "div(T) == div(transpose(T))"\ntensors = "T"', 1, "false"),
        ('statement = "div(u) == trace(grad(u)) == ddot(identity(3), grad(u))"', 0, "holds"),
        ('statement = "div(u) == trace(grad(u)) == 0"', 1, "false"),
        ('statement = "grad(P(f)) == P\'(f)*grad(f)"\nfunctions = "P"', 0, "holds"),
        ('statement = "depth_integral(dz(f), -1, 0) == at(f, 0) - at(f, -1)"', 0, "holds"),
        ('statement = "dt(f^2) == -f^3"\ngiven = "dt(f) == -f^2"', 1, "false"),
        ('statement = "dz(U(z)^2) == 2*U(z)*U\'(z)"\nmethod = "exact"', 0, "holds"),
        ('statement = "W\'\'(2) == 12"\nmethod = "number"\ndefine = {"W(z)" = "z^3"}', 0, "holds"),
        ('verdict = "unchecked"\nreason = "It is a figure."', 0, "unchecked"),
    ],
)
def test_a_users_ledger(run, ledger, claim, status, verdict):
    outcome = run("verify", ledger(HEAD + claim), "--to", "json")
    assert (outcome.status, json.loads(outcome.out)["claims"][0]["verdict"]) == (status, verdict)
    assert bool(ss.verify(ledger(HEAD + claim))) == (status == 0)


def test_a_differing_verdict_is_shown_in_full(run, ledger):
    out = run("verify", ledger(HEAD + 'statement = "div(u) == 0"')).out
    assert "false, but recorded as holds" in out
    assert "Counter-example" in out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_ledger_as_people_save_it(ledger, encoding):
    text = HEAD.replace("equation", "Equation") + "Statement = “−f² == −f·f”\r\n"
    assert ss.verify(f"{ledger(text, encoding)}:1").claims[0].verdict == "holds"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[claim]]", "format = 1"),
        ("format = 2", "format = 1"),
        ("format = 1", "no claims"),
        ("format = ", "not valid TOML"),
        (HEAD, "nothing to check"),
        (HEAD + 'statment = "u == u"', "Did you mean 'statement'"),
        (HEAD + "statement = 3", "text in quotes"),
        (HEAD.replace('"1"', "3.10") + TRUE, '"3.10"'),
        (HEAD + 'verdict = "unchecked"', "reason"),
        (HEAD + TRUE + 'verdict = "corrected"', "give the correction"),
        (HEAD + TRUE + 'verdict = "approximate"', "small parameter"),
        (HEAD + TRUE + "tolerance = 0.1", "unknown key 'tolerance'"),
        (HEAD + TRUE + "order = 1.5", "whole number"),
        (HEAD + TRUE + "order = nan", "0 or more"),
        (HEAD + TRUE + '[[claim]]\nequation = "1"\n' + TRUE, "give each a part"),
        (HEAD + 'statement = "u + f == 0"', "mine, claim 1: .*cannot add"),
        (HEAD + 'statement = "a == 0"\ndefine = {a = "b", b = "a"}', "circular"),
        (HEAD + "statement = \"__import__('os').system('true') == 0\"", "no meaning here"),
    ],
)
def test_refuses_a_ledger(ledger, text, message):
    with pytest.raises(ss.InputError, match=message):
        ss.verify(ledger(text))


@pytest.mark.slow
def test_any_settings_give_a_verdict_or_the_packages_error(run, ledger):
    draw, statuses = random.Random(0), set()
    keys = "order count start tolerance absolute at over where small positive using given define"
    keys += " part aliases damage truncated relative correction verdict reason vectors"
    values = """0 1 2.5 -1 1e-320 1e299 inf true "" "s" "s<0" "f==1" [] ["s"] [1] {} {s=1} {s="s"}
        {s=[0,1]} {s=[1,1]} {"s("=1} [{}] [{s=1}] [{s=1},{r=2}] 1979-05-27""".split()
    for _ in range(600):
        method = draw.choice(["identity", "exact", "number", "sampled", "order"])
        settings = {"method": f'"{method}"', "statement": '"s^2 + s == s"'}
        settings |= {"small": '"s"', "order": "1"} if method == "order" else {}
        settings |= {
            key: draw.choice(values) for key in draw.sample(keys.split(), draw.randint(0, 2))
        }
        lines = "\n".join(f"{key} = {value}" for key, value in settings.items())
        statuses.add(run("verify", ledger(HEAD + lines)).status)
    assert {0, 1, 2} <= statuses <= {0, 1, 2, 3}


def test_latex_compiles_and_words_stay_words(run, report, ledger, tool, tmp_path):
    mine = ledger(HEAD + TRUE + r"says = '\input{/nowhere} 50% of $x_1 & <b>'" + "\npart = '}]#'")
    assert "&lt;b&gt;" in ss.verify(mine)._repr_html_()
    assert run("verify", mine, "-o", tmp_path / "mine.tex").status == 0
    (tmp_path / "paper.tex").write_text(report.to_latex())
    for name in ("mine.tex", "paper.tex"):
        command = [tool("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        assert "Overfull" not in log.stdout
