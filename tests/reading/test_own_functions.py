"""A name that is known in one form stays free for a user's function of another form."""

import pytest
import sympy as sp

import stokes_sym as ss


@pytest.mark.parametrize("call", ["hermite(z)", "piecewise(z)", "Piecewise(y, z)", "sgn(y, z)"])
def test_in_a_flow_it_is_an_unspecified_function(call):
    flow = ss.Flow({1: [0, "cos(t)", 0], 2: [call, 0, 0]})
    current = ss.derive(flow, "eulerian_mean")[2][0]
    assert isinstance(current, sp.core.function.AppliedUndef) and str(current) == call


def test_a_ledger_may_define_it(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text(
        'format = 1\ncitation = "Notes"\n'
        '[define]\n"piecewise(s)" = "3*s"\n[[claim]]\nequation = "1"\n'
        'says = "It is linear"\nmethod = "exact"\nstatement = "piecewise(q + 1) == 3*q + 3"\n'
    )
    assert [claim.verdict for claim in ss.verify(path).claims] == ["holds"]


@pytest.mark.parametrize("text", ["Piecewise(1, z > 0)", "Piecewise((1, z > 0), 2)"])
def test_branches_without_brackets_are_explained(text):
    with pytest.raises(ss.InputError, match="write each branch"):
        ss.Flow({1: [f"{text}*cos(t)", 0, 0]})
