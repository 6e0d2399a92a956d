"""The package as a new user gets it: a wheel, with no extras, outside the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("user")
    source, scripts = (
        folder / "source",
        folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin"),
    )
    shutil.copytree(ROOT / "stokes_sym", source / "stokes_sym")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
    subprocess.run([scripts / "python", "-m", "pip", "install", "--quiet", source], check=True)
    shutil.rmtree(source)
    (folder / "waves.csv").write_text("amplitude,kx,ky,phase\n0.5,0.1,0,0\n")

    def installed(command):
        arguments = [scripts / "stokes-sym", *command.split()]
        return subprocess.run(arguments, cwd=folder, capture_output=True, text=True)

    return installed


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("derive stokes --order 4 --depth h --to c", "void stokes_drift("),
        ("eval stokes --set height=2 --set period=8 --set z=-5", "stokes_drift_x"),
        ("check div(curl(u))==0 --vector u", "holds"),
        ("example kdv", "unknowns"),
        ("verify vanneste-young-2022:25", "corrected"),
        ("group --period 8 --amplitude 1 --length 150 --z -5 --to json", "return_flow"),
        ("sea waves.csv --depth 20 --z=-5:-1:3", "x,y,z,t,eta,u,v,w,p"),
    ],
)
def test_each_command_works(installed, command, words):
    result = installed(command)
    assert (result.returncode, result.stderr) == (0, "")
    assert words in result.stdout


@pytest.mark.parametrize(
    ("command", "extra"),
    [
        ("drift waves.csv", "spectra"),
        ("eval stokes --set a=1 --set k=0.1 --set z=-5:0:6 --plot drift.png", "plot"),
    ],
)
def test_a_missing_extra_is_named(installed, command, extra):
    result = installed(command)
    assert result.returncode == 2
    assert f'pip install ".[{extra}]"' in result.stderr
