"""What only a real process shows."""

import os
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "stokes_sym"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs a terminal and signals")


@pytest.mark.parametrize(
    "command", ["", "derive", "eval", "check", "verify", "group", "sea", "drift"]
)
def test_help_imports_nothing_heavy(command):
    arguments = [sys.executable, "-X", "importtime", *COMMAND[1:], *command.split(), "--help"]
    result = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "Usage:" in result.stdout
    assert "click" in imported
    assert not imported & {"sympy", "numpy", "flint", "scipy", "mpmath"}


@posix
def test_a_closed_pipe_prints_no_traceback():
    arguments = "eval stokes --set a=1 --set k=0.1 --set z=-9:0:100000".split()
    with subprocess.Popen([*COMMAND, *arguments], stdout=-1, stderr=-1) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@posix
def test_a_terminal_shows_progress_and_ctrl_c_ends_the_work(tmp_path):
    import pty
    import termios

    output = tmp_path / "drift.txt"
    output.write_text("precious")
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    arguments = [*COMMAND, *"derive stokes --depth h --order 20 -o".split(), output]
    with subprocess.Popen(
        arguments, stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        os.close(terminal)
        shown = b""
        while b"/20" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(screen)
    assert output.read_text() == "precious"


def test_output_is_the_same_on_every_run(tmp_path):
    path = tmp_path / "flow.toml"
    path.write_text(
        '[order.1]\npotential = "a*exp(k*z)*sin(k*x - w*t) + b*exp(m*z)*cos(m*y - v*t)"'
    )
    outputs = {
        subprocess.check_output(
            [*COMMAND, "derive", path, "--order", "4"], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


def test_output_is_utf8_in_any_locale(tmp_path):
    path = tmp_path / "paper.toml"
    narrow = os.environ | {"PYTHONIOENCODING": "ascii"}
    claim = 'format = 1\ncitation = "Волна"\n[[claim]]\nequation = "1"\n'
    claim += 'verdict = "holds"\nsays = "True"\nstatement = "x == x"'
    path.write_text(claim, encoding="utf-8")
    assert "Волна" in subprocess.check_output([*COMMAND, "verify", path], env=narrow).decode()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("words", [["--help"], ["check", "1 == 2", "-o", "/dev/full"]])
def test_a_full_disk_gets_one_message(words):
    with open("/dev/full", "w") as full:
        result = subprocess.run([*COMMAND, *words], stdout=full, stderr=-1, text=True)
    assert result.returncode == 4
    assert result.stderr.count("\n") == 1 and "No space left" in result.stderr


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a full device and a limit on size")
def test_netcdf_that_finds_no_room_gets_one_message(tmp_path):
    import resource

    def limited():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192))

    (tmp_path / "full.nc").symlink_to("/dev/full")
    (tmp_path / "kept.nc").write_text("old")
    words = [*COMMAND, *"drift --hs 2 --tp 8 --z -9:0:2000 -o".split()]
    for name, setup, reason in [("full.nc", None, "No space"), ("kept.nc", limited, "too large")]:
        done = subprocess.run([*words, tmp_path / name], preexec_fn=setup, stderr=-1, text=True)
        assert done.returncode == 4 and reason in done.stderr.splitlines()[-1]
    assert (tmp_path / "kept.nc").read_text() == "old"


@posix
@pytest.mark.parametrize(("word", "status"), [("--help", 141), ("--wrong", 2)])
def test_closed_pipes_never_give_status_1(word, status):
    reader, writer = os.pipe()
    os.close(reader)
    assert subprocess.run([*COMMAND, word], stdout=writer, stderr=writer).returncode == status
    os.close(writer)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on data")
@pytest.mark.parametrize(("megabytes", "status"), [(40, 4), (4000, 0)])
def test_too_little_memory_for_numpy_is_no_false_claim(megabytes, status):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)

    words = "sea --hs 1 --tp 9 --depth 30 --t 0:90:500".split()
    assert subprocess.run([*COMMAND, *words], stdout=-1, preexec_fn=limit).returncode == status
