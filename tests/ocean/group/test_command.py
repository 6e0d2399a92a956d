import csv
import inspect
import io
import json
import math

import numpy as np
import pytest

import stokes_sym as ss

WAVES = {"period": 8, "amplitude": 1.2, "length": 150}
GROUP = ["group", *(f"--{name}={value}" for name, value in WAVES.items())]


def test_json_has_an_object_for_each_point(run):
    status, out, err = run(*GROUP, "--depth", 35, "--x", "0:60:2", "--z", "-10:0:3", "--to", "json")
    points = json.loads(out)
    assert (status, err) == (0, "")
    assert [(p["x"], p["y"], p["z"]) for p in points][2:4] == [(0, 0, 0), (60, 0, -10)]
    point, group = points[3], ss.WaveGroup(**WAVES, depth=35)
    assert point["return_flow"][:2] == pytest.approx([-0.016568300915, 0], rel=1e-10)
    assert point["stokes_drift"] == pytest.approx(group.stokes_drift(60, 0, -10), rel=1e-14)
    assert point["set_down"] == pytest.approx(-0.0124274262202, rel=1e-10)
    assert point["stokes_displacement"] == pytest.approx(0.814631508237, rel=1e-10)
    assert point["return_displacement"] == pytest.approx(-0.761654620333, rel=1e-10)
    assert (point["transition_depth"], point["note"]) == (group.transition_depth(), None)


def test_every_format_says_why_there_is_no_transition(run):
    (point,) = json.loads(run(*GROUP, "--to", "json").out)
    assert (point["return_displacement"], point["transition_depth"]) == (0, None)
    assert "infinitely deep" in point["note"]
    assert "infinitely deep" in " ".join(run(*GROUP).out.split())
    assert "infinitely deep" in run(*GROUP, "--to", "csv").err


def test_csv_reads_back_exactly(run, tmp_path):
    options = ["--width", 100, "--window", 6, "--theory", "rigid-lid", "--y", "0:500:3", "--z", -5]
    assert run(*GROUP, *options, "-o", tmp_path / "a.csv").out == ""
    rows = list(csv.DictReader(io.StringIO((tmp_path / "a.csv").read_text())))
    group = ss.WaveGroup(**WAVES, width=100, window=6, theory="rigid-lid")
    expected = group.return_displacement([0, 250, 500], -5)
    assert [float(row["return_displacement"]) for row in rows] == list(expected)
    assert [math.isnan(float(row["transition_depth"])) for row in rows] == [False, False, True]


@pytest.mark.parametrize("options", [["--depth", 35], ["--width", 99, "--y", "-300:300:2"]])
def test_it_draws_a_figure(run, tmp_path, options):
    image = pytest.importorskip("matplotlib.image")
    assert run(*GROUP, *options, "--plot", tmp_path / "a.png").status == 0
    red, _, blue, _ = image.imread(tmp_path / "a.png").T
    assert np.mean(red - blue > 0.3) > 0.002
    assert np.mean(blue - red > 0.3) > 0.002


def test_the_formulas_are_exported_as_code_that_runs(run, tmp_path):
    assert run(*GROUP, "--depth", 35, "--formulas", tmp_path / "group.py").status == 0
    code = {}
    exec((tmp_path / "group.py").read_text(), code)
    carrier = {"h": 35, "k": 0.06429188194988, "omega": math.pi / 4}
    assert code["group_velocity"](**carrier) == pytest.approx(6.718627007188, rel=1e-11)
    ratio = code["forcing_coefficient"](g=9.81, **carrier) / code["transport_coefficient"](
        **carrier
    )
    assert ratio - 1 == pytest.approx(0.01194736920997, rel=1e-10)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (["--length", 30], "bandwidth 1/(k length)"),
        (["--width", 20], "bandwidth 1/(k width)"),
        (["--depth", 4], "Ursell"),
        (["--amplitude", 9], "breaking"),
        (["--length", 25, "--depth", 10], "free wave"),
    ],
)
def test_a_group_outside_the_theory_gets_a_warning_and_numbers(run, options, named):
    status, out, err = run(*GROUP, *options, "--to", "json")
    assert status == 0
    assert named in err
    assert json.loads(out)[0]["return_flow"][0] < 0


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (["--depth", 35, "--z", -36], "below the bed"),
        (["--z", 1], "above"),
        *(([f"--{name}", 0], name) for name in (*WAVES, "width", "depth", "window")),
        (["--length", -1], "positive"),
        (["--period", "inf"], "finite"),
        (["--period", "1e-200"], "must be from"),
        (["--x", "inf"], "real numbers"),
        (["--depth", "h"], "number"),
        (["--theory", "rigid"], "rigid-lid"),
        (["--width", 100, "--window", "1e9"], "converge"),
        (["-o", "a.dat"], "--to"),
        (["--plot", "a.gif"], ".png"),
    ],
)
def test_bad_input_is_refused(run, options, named):
    status, out, err = run(*GROUP, *options)
    assert (status, out) == (2, "")
    assert named in err


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"wavelength": 100}, "either"),
        ({"length": None}, "give the amplitude and the length"),
        ({"envelope": "exp(-x^2)"}, "leave those out"),
        ({"shallow": True}, "finite depth"),
        ({"period": [8, 9]}, "one real number"),
        ({"depth": math.nan}, "positive"),
    ],
)
def test_bad_arguments_are_refused_in_python(options, named):
    with pytest.raises(ss.InputError, match=named):
        ss.WaveGroup(**WAVES | options)


@pytest.mark.parametrize("point", [([1, 2], [1, 2, 3]), ("a",), (1j,), (math.nan,), (None,)])
def test_bad_points_are_refused(point):
    with pytest.raises(ss.InputError):
        ss.WaveGroup(**WAVES).return_flow(*point)


def test_a_note_that_holds_only_in_places_says_where(run):
    waves = ["--period", 10, "--amplitude", 2, "--length", 200, "--width", 150, "--window", 10]
    out = run("group", *waves, "--y", "0:600:3").out
    assert "At 1 of the 3 values of y, such as 600 m, there is no transition depth" in out


def test_every_argument_of_a_group_has_a_flag(run):
    flags = run("group", "--help").out
    assert all(f"--{name} " in flags for name in inspect.signature(ss.WaveGroup).parameters)
    words = "--wavelength 90 --height 2 --length 200 --depth 20 --shallow --mean GLM --x 50"
    (point,) = json.loads(run("group", *words.split(), "--to", "json").out)
    group = ss.WaveGroup(wavelength=90, amplitude=1, length=200, depth=20, shallow=True)
    assert point["return_flow"] == group.return_flow(50).tolist()
    assert point["stokes_drift"] == group.stokes_drift(50, mean="classical").tolist()
    assert point["stokes_drift"] != group.stokes_drift(50).tolist()


def test_an_envelope_is_an_expression_or_a_table(run, tmp_path):
    def flow(*words):
        out = run("group", "--period", 8, "--depth", 35, "--y", 30, "--to", "json", *words).out
        return json.loads(out)[0]["return_flow"]

    path, axis = tmp_path / "envelope.csv", range(900, -901, -50)
    rows = [f"{math.exp(-(x * x / 4 + y * y) / 2e4)},{y},{x}\n" for y in axis for x in axis]
    path.write_text("A (m),y,x\n" + "".join(rows))
    expected = flow("--amplitude", 1, "--length", 200, "--width", 100)
    assert flow("--envelope", path) == pytest.approx(expected, rel=1e-4, abs=1e-9)
    assert flow("--envelope", "exp(-(x^2/4 + y^2)/20000)") == pytest.approx(expected, abs=1e-9)
    path.write_text("A (m),y,x\n" + "".join(rows[1:]))
    assert "one row for each point" in run("group", "--period", 8, "--envelope", path).err
