"""No claim is vacuous: a true statement fails once a sign or a factor is changed."""

from dataclasses import replace

import pytest

from stokes_sym.identities.fields import ShapeError
from stokes_sym.ledger.catalogue import load, paper_names
from stokes_sym.papers import Exact, Identity, Number
from stokes_sym.reading.syntax import parse_relation

CLAIMS = {
    f"{name}:{claim.label}": claim
    for name in paper_names()
    for claim in load(name).claims
    if claim.statements
}
QUICK = [label for label in CLAIMS if label.startswith("vanneste")]
TURNED = {"<": ">", "<=": ">", ">": "<", ">=": "<"}


def written(node, scaled=None, by=""):
    """Return a tree as text, with the node `scaled` multiplied."""
    parts = [written(child, scaled, by) for child in node.children]
    text = {
        "call": lambda: f"{node.text}({', '.join(parts)})",
        "list": lambda: f"[{', '.join(parts)}]",
        "component": lambda: f"{parts[0]}.{node.text}",
        "sum": lambda: f"({' + '.join(parts)})",
        "product": lambda: f"({'*'.join(parts)})",
        "negative": lambda: f"(-{parts[0]})",
        "inverse": lambda: f"(1/{parts[0]})",
        "power": lambda: f"({parts[0]}^{parts[1]})",
    }.get(node.kind, lambda: node.text)()
    return f"({by}*{text})" if node is scaled else text


def is_zero(node):
    if node.kind in ("list", "negative"):
        return all(map(is_zero, node.children))
    return node.kind == "number" and node.value == 0


def terms(node):
    return [term for part in node.walk() if part.kind == "sum" for term in part.children]


def mutants(statement):
    """Yield groups of changed texts. In each group, at least one must fail."""
    sides, signs = parse_relation(statement.text)
    # A number with one printed digit may still round to it when doubled.
    factor = "4" if isinstance(statement, Number) else "2"
    for left, sign, right in zip(sides, signs, sides[1:], strict=False):
        if is_zero(left):
            left, sign, right = right, sign.translate(str.maketrans("<>", "><")), left
        if sign != "==":
            yield [f"{written(left)} {TURNED[sign]} {written(right)}"]
        elif not is_zero(right):
            yield from ([f"{written(left, left, by)} == {written(right)}"] for by in ("-1", factor))
        elif left.kind == "sum":
            yield [f"{written(left, term, factor)} == 0" for term in left.children]
        else:  # no sign or factor can be changed, so the zero is
            yield [f"{written(left)} == {one}" for one in ("1", "[1, 1, 1]", "[1, 1]", "d(x)")]


def fails(statement, text):
    return replace(statement, text=text).decide().true is False


def some_fail(statement, texts):
    for text in texts:
        try:
            if fails(statement, text):
                return True
        except ShapeError:
            continue
    return False


def true_statements(claim):
    return claim.corrections or claim.statements


@pytest.mark.parametrize(
    "label",
    [pytest.param(label, marks=[] if label in QUICK else pytest.mark.slow) for label in CLAIMS],
)
def test_the_verdict_is_the_recorded_one_and_a_mutant_fails(label):
    claim = CLAIMS[label]
    assert claim.judge()[0] == claim.recorded
    for statement in true_statements(claim):
        for texts in mutants(statement):
            assert some_fail(statement, texts), texts


@pytest.mark.slow
@pytest.mark.parametrize("label", QUICK)
def test_every_term_of_an_identity_counts(label):
    for statement in true_statements(CLAIMS[label]):
        if isinstance(statement, Identity):
            sides = parse_relation(statement.text)[0]
            assert not fails(statement, " == ".join(map(written, sides)))
            for term in terms(sides[0]) + terms(sides[1]):
                text = " == ".join(written(side, term, "2") for side in sides)
                assert fails(statement, text), text


def test_a_vacuous_statement_is_caught():
    vacuous = Exact("x - x == y - y")
    assert not any(some_fail(vacuous, texts) for texts in mutants(vacuous))
