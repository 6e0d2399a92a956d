import subprocess
import sys

import pytest

U = ("--vector", "u")


@pytest.mark.parametrize(
    ("arguments", "status", "start"),
    [
        (("div(curl(u)) == 0", *U), 0, "holds"),
        (("div(u) == 0", *U), 1, "false"),
        (("div(u) == 0", *U, "--given", "-dx(u.x) == dy(u.y) + dz(u.z)"), 0, "holds"),
        (("div(u) == 0", "--vector=u", "--given=-div(u) == 0"), 0, "holds"),
        (("-h*cross(u, u) == 0", *U, "--scalar", "h"), 0, "holds"),
        ((*U, "-u==u"), 1, "false"),
        ((*U, "--u == u"), 0, "holds"),
        ((*U, "--", "-u == -u"), 0, "holds"),
        (("dx(u) == 0", *U, "--constant", "u"), 0, "holds"),
        (("trace(S) == trace(transpose(S))", "--tensor", "S"), 0, "holds"),
        (("dx(F(x)) == F'(x) == F(x)", "--function", "F"), 1, "false"),
        (("d(d(p)) == 0", "--form", "p"), 0, "holds"),
        (("depth_integral(1/f) == 0", "--scalar", "f"), 3, "undecided"),
    ],
)
def test_status(run, arguments, status, start):
    outcome = run("check", *arguments)
    assert (outcome.status, outcome.out.split()[0], outcome.err) == (status, start, "")


def test_an_error_points_at_the_place(run):
    status, out, err = run("check", "u + div(u) == 0", *U)
    assert (status, out) == (2, "")
    assert err.splitlines()[-2:] == ["    u + div(u) == 0", "        ^"]


@pytest.mark.parametrize(
    "arguments", [(), ("u == u", "--vectro", "u"), ("u", "==", "u"), ("1 == 1", "--given")]
)
def test_bad_usage(run, arguments):
    assert run("check", *arguments).status == 2


def test_help_and_output(run, tmp_path):
    assert "depth_integral" in run("check", "-h").out
    assert run("check", "-o", tmp_path / "proof.txt", "-1 == -1") == (0, "", "")
    assert (tmp_path / "proof.txt").read_text().startswith("holds")


def test_a_check_does_not_import_sympy():
    code = (
        "import sys, stokes_sym as s; s.check('f == 0', scalars='f'); print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
