"""`stokes-sym sea`, and component tables as people save them."""

import csv
import io
import math
import os
import subprocess
import sys

import numpy as np
import pytest

import stokes_sym as ss

ROWS = [[0.5, 0.11, 0.02, 0.3], [0.3, 0.17, -0.09, 1.1]]
CLEAN = "amplitude,kx,ky,phase\n0.5,0.11,0.02,0.3\n0.3,0.17,-0.09,1.1\n"
BODY = CLEAN.partition("\n")[2]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def table(tmp_path):
    def table(content=CLEAN):
        path = tmp_path / "waves.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return table


def columns(text):
    rows = list(csv.DictReader(io.StringIO(text)))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": ("Houle mesurée à Brest\n" + CLEAN).encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": SEMICOLONS,
    "Excel's hint": "sep=;\n" + SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "quoted decimal commas": "".join(f'"{s}"\n' for s in SEMICOLONS.split()).replace(";", '","'),
    "title": "Storm 3: amplitude, phase, and more,,,\n2024\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "fence and rule": "```\n" + CLEAN.replace("phase\n", "phase\n-,-,-,-\n") + "```\n",
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "case and units": "Amplitude (m), KX [rad/m], k_y (m⁻¹), PHASE in radians\n" + BODY,
    "units as suffixes": "amplitude_m,kx_rad_m,ky/m^-1,phase/rad\n" + BODY,
    "row of units": "amplitude,kx,ky,phase\n[m],rad/m,1/m,rad\n" + BODY,
    "other units": "a (cm),kx,ky,phase (°)\n"
    f"50,.11,.02,{math.degrees(0.3)}\n30,.17,-.09,{math.degrees(1.1)}",
    "numpy.savetxt": "# " + CLEAN.replace(",", " "),
    "aligned with units": "amplitude (m)   kx   ky   phase (rad)\n" + BODY.replace(",", "   "),
    "pandas index": ",phase,ky,kx,amplitude\n0,0.3,0.02,0.11,0.5\n1,1.1,-0.09,0.17,0.3\n",
    "typeset minus and exponents": CLEAN.replace("-0.09", "−9E−2").replace("0.5", "+5.0D-01"),
    "commented units": "# a kx ky phase\n# (cm) (1/m) (1/m) -\n50 .11 .02 .3\n30 .17 -.09 1.1",
    "units above the header": "mm,rad/m,rad/m,rads\na,kx,ky,phi\n500,.11,.02,.3\n300,.17,-.09,1.1",
    "old header in a comment": CLEAN.replace("phase\n", "phase\n# amplitude,ky,kx,phase,k\n"),
    "numpy.savetxt with commas in the header": "# amplitude, kx, ky, phase\n"
    + BODY.replace(",", " "),
    "tabs that line up": "amplitude\tkx\tky\tphase\n0.5\t\t.11\t.02\t.3\n0.3\t\t.17\t-.09\t1.1",
    "comments after values": CLEAN.replace("3\n", "3  # swell, from 2 storms\n"),
    "wrapped headings": '"Wave\namplitude\n(m)",kx,ky,"Phases\n(rad)"\n' + BODY,
    "Markdown": "|a|kx|ky|φ|\n|:-|-:|-|-|\n|.5|.11|.02|.3|\n|.3|.17|-.09|1.1|\n",
    "remark that agrees": "# amplitude in metres, phase in radians\n" + CLEAN,
    "comment and repeated header": CLEAN.replace("3\n", "3\n# swell\namplitude,kx,ky,phase\n"),
}


@pytest.mark.parametrize("form", SAVED)
def test_tables_as_people_save_them(form, table):
    np.testing.assert_allclose(ss.Sea.read(table(SAVED[form])).components, ROWS, rtol=1e-15)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (BODY, "no header was found"),
        (BODY + CLEAN, "above all the numbers"),
        ("", "no header was found"),
        (b"PK\x03\x04\x00\x00\xff\x00\x00", "not a text file"),
        ("amplitude,kx,ky,phase\n", "no rows"),
        (CLEAN.replace("phase", "phse"), "no column for phase.*'phse'"),
        ("amplitude,period,phase\n1,8,0\n", "no column for direction"),
        ("a,amplitude,kx,ky,phase\n1,1,1,1,1\n", "two columns for amplitude"),
        (CLEAN.replace("amplitude", "amplitude (fathom)"), "unknown unit of amplitude"),
        (CLEAN + "0,5,0,11,0,0\n", "line 4 has more values.*semicolons"),
        (CLEAN + "0.5,0.1,,0\n", "line 4: ky is empty"),
        (CLEAN + "0.5,0.1,nan,0\n", "line 4: ky is 'nan'"),
        (CLEAN + "0.5,0.1,1e999,0\n", "line 4: ky"),
        (CLEAN + "0.5,0,0,0\n", "line 4: the wavenumber is 0"),
        (SEMICOLONS + "1.234;0,1;0;0\n", "one mark may group thousands"),
        ("amplitude\twavelength\tangle\tphase\n1\t1,200\t0\t0\n", "decimals or thousands"),
        ("amplitude,period,angle,phase\n1,8,45,0\n", "angle .* looks like degrees"),
        ("amplitude;wavelength;angle;phase\n1;1.200;0;0\n", "decimals or thousands"),
        (CLEAN + "#N/A,0.1,0,0\n", "line 4: amplitude is '#N/A'"),
        (CLEAN + "#DIV/0!,0.1,0,0\n", "line 4: amplitude is '#DIV/0!'"),
        ("amplitude,period,angle,phase\n1,-8,0,0\n", "line 2: period must be positive"),
        ("amplitude,kx,ky,period,phase\n1,0.1,0,20,0\n", "period disagrees with kx and ky"),
        ("a (m),kx,ky,phase\ncm,1/m,1/m,rad\n" + BODY, "line 2 has amplitude in cm, and another"),
        ("# Phases are in degrees\n" + CLEAN, r"line 1 speaks of phase in deg.*'phase \(rad\)'"),
        ("# a kx ky phase\n# a ky kx phase\n" + BODY, "lines 1 and 2 name different columns"),
        ("a,period,direction (deg to),phase\n1,8,90,0\n", "cannot be marked 'to'"),
        ('"a\n(m)",kx,ky,phase\n1,0.1,,0\n', "line 3: ky is empty"),
        ("\ta\tkx\tky\tphase\n0\t1\t\t0.1\t2\n", "line 2: kx is empty"),
        pytest.param(CLEAN + BODY * 10_000, "more than 20,000 rows", id="too many"),
    ],
)
def test_a_faulty_or_ambiguous_table_gets_a_message(content, words, table):
    with pytest.raises(ss.InputError, match=words):
        ss.Sea.read(table(content), depth=10)


def test_phases_that_look_like_degrees_warn_unless_the_unit_is_given(table):
    with pytest.warns(ss.ValidityWarning, match=r"'phase \(deg\)'"):
        ss.Sea.read(table("amplitude,kx,ky,phase\n1,0.1,0,270\n"))
    assert ss.Sea.read(table("amplitude,kx,ky,phase (rad)\n1,0.1,0,270\n")).components[0, 3] == 270


@pytest.mark.parametrize(
    "header",
    [
        "Wave amplitude (m),Wave period (secs),Wave direction (deg N),Phase (degs)",
        'a,T [s],"Dir (deg, coming from)",phase°',
        "amplitudes,periods,direction_from,phases:deg",
    ],
)
def test_headings_as_people_write_them(header, table):
    rows = ss.Sea.read(table(header + "\n1,10,270,90\n")).components
    np.testing.assert_allclose(rows, [[1, 0.0402430, 0, math.pi / 2]], atol=1e-7)


def test_directions_that_look_like_radians_warn_unless_the_unit_is_given(table):
    with pytest.warns(ss.ValidityWarning, match=r"'direction \(rad\)'"):
        ss.Sea.read(table("amplitude,period,direction,phase\n1,10,4.71,0\n"))
    assert ss.Sea.read(table("a,period,direction (deg),phase\n1,10,4.71,0\n")).components[0, 2] < 0


@pytest.mark.parametrize("flag", ["-o", "--save-components"])
def test_the_table_is_never_written_over(flag, run, table):
    path = table()
    outcome = run("sea", path, "--depth", 10, flag, f"{path.parent}/./{path.name}")
    assert outcome.status == 2 and "also the input" in outcome.err and path.read_text() == CLEAN


def test_the_command_prints_the_grid_with_round_trip_digits(run, table):
    outcome = run("sea", table(), "--depth", 12, "--z", "-13:2:4", "--t=-1:1:3", "--y", "2")
    assert (outcome.status, outcome.err) == (0, "")
    printed = columns(outcome.out)
    assert list(printed) == ["x", "y", "z", "t", "eta", "u", "v", "w", "p"]
    fields = ss.Sea(ROWS, depth=12).kinematics(y=2, z=[[-13], [-8], [-3], [2]], t=[-1, 0, 1])
    for name, field in fields._asdict().items():
        np.testing.assert_array_equal(printed[name], field.ravel())
    assert np.isnan(printed["u"]).tolist() == [True] * 3 + [False] * 6 + [True] * 3


@pytest.mark.parametrize(
    ("given", "threads"),
    [({}, "1"), ({"OMP_NUM_THREADS": "2"}, "None"), ({"OPENBLAS_NUM_THREADS": "2"}, "2")],
)
def test_the_command_uses_one_blas_thread_unless_told(given, threads):
    script = (
        "import os; from stokes_sym.cli.main import main; "
        "main('sea --hs 1 --tp 9 --depth 30 --directions 1'.split()); "
        "print(os.environ.get('OPENBLAS_NUM_THREADS'))"
    )
    env = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name} | given
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=env, text=True).split()[-1]
        == threads
    )


def test_a_jonswap_sea_can_be_saved_and_read_again(run, tmp_path):
    points, saved = ("--depth", "inf", "--z", -2, "--t", "0:9:10"), tmp_path / "saved.csv"
    sea = ("--hs", 1, "--tp", 9, "--seed", 4, "--frequencies", 8, "--directions", 5)
    made = run("sea", *sea, *points, "--save-components", saved, "--plot", tmp_path / "sea.png")
    assert made.status == 0 and "repeat every 20.57 s" in made.err
    assert run("sea", saved, *points).out == made.out
    assert (tmp_path / "sea.png").stat().st_size > 5000


def test_assumptions_and_doubts_go_to_standard_error(run, table):
    path = table("amplitude,wavelength,direction,phase,note\n1,60,0,0,swell\n0.005,2,0,0,chop\n")
    outcome = run("sea", path, "--depth", 50)
    assert outcome.status == 0 and columns(outcome.out)["v"][0] < -0.5
    for words in (
        "note: direction is in degrees, and is where waves come from",
        "'note'",
        "warning: Short",
    ):
        assert words in outcome.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("TABLE", "--depth is missing"),
        ("--depth 10", "give the waves in one way"),
        ("--hs 2 --depth 10", "--hs and --tp"),
        ("TABLE --depth 10 --seed 0", "--seed does not apply"),
        ("TABLE --depth 10 --theory stokes", "unknown theory"),
        ("TABLE --depth 10 --z inf", "z must be finite"),
        ("TABLE --depth 10 --x 0:1:9999 --t 0:1:9999", "past the limit"),
        ("absent.csv --depth 10", "cannot read absent.csv"),
        ("ww3.nc --depth 10", "put --spectrum before it"),
        ("--spectrum ww3.nc --select time", "as in time=0"),
    ],
)
def test_bad_arguments(arguments, words, run, table):
    outcome = run("sea", *(table() if word == "TABLE" else word for word in arguments.split()))
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err


def test_the_command_starts_without_sympy(tmp_path):
    (table := tmp_path / "waves.csv").write_text("amplitude,period,direction,phase\n0.5,8,270,0\n")
    script = (
        "import sys; from stokes_sym.cli.main import main; "
        "assert main(sys.argv[1:]) == 0; assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, "sea", table, "--depth=20"], check=True)
