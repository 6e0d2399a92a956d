"""Text files, laid out as each program or buoy writes them. Each holds the wave W."""

import codecs
import gzip
import json
import math

import numpy as np
import pytest
from sample_spectra import W_DRIFT, drift, times_w
from scipy.io import savemat

import stokes_sym as ss

FREQUENCIES = "AFREQ  absolute\n3\n0.09\n0.10\n0.11\n"
BLOCK = "FACTOR\n{:.9e}\n0 0 0 0\n0 0 0 1000\n0 0 0 0\n"
PER_DEGREE = 0.5 / 0.01 / 90 / 1000


def swan(body=None, *, places="LONLAT\n1\n1 2", time="", angles="NDIR", quantity=None):
    quantity = quantity or "VaDens\nm2/Hz/degr\n-0.9900E+02"
    return (
        f"SWAN   1    Swan standard spectral file\n$ a remark\n{time}{places}\n{FREQUENCIES}"
        f"{angles}\n4\n0\n90\n180\n270\nQUANT\n1\n{quantity}\n{body or BLOCK.format(PER_DEGREE)}"
    )


def swan_1d(rows, angles="NDIR", spread="DSPRDEGR", places="1\n1 2"):
    quantities = f"VaDens\nm2/Hz\n-99\n{angles}\ndegr\n-999\n{spread}\ndegr\n-9"
    return f"SWAN 1\nLONLAT\n{places}\n{FREQUENCIES}QUANT\n3\n{quantities}\n{rows}"


def wavewatch(*times):
    """Each time is a list of points, and a point its line and the direction that it goes to."""
    text = (
        f"'WAVEWATCH III SPECTRA'  3  4  {len(times[0])} 'grid'\n 0.900E-01 0.100E+00 0.110E+00\n"
    )
    text += "  0.157E+01  0.000E+00  0.471E+01  0.314E+01\n"
    for hour, points in enumerate(times):
        text += f"20200101 0{hour}0000\n"
        for line, heading in points:
            values = ["0.100-101"] * 12
            values[3 * [90, 0, 270, 180].index(heading) + 1] = "0.3183099E+02"
            text += f"{line}   1.00 270.0   0.00   0.0\n"
            text += f" {' '.join(values[:7])}\n {' '.join(values[7:])}\n"
    return text


def spotter_csv():
    bands = {"f": (0.09, 0.1, 0.2), "df": (0.01, 0.02, 0.18), "a1": (0, 0, 0), "b1": (0.8,) * 3}
    bands["varianceDensity"] = (0, 25, 0)
    header = [f"{name}_{n} " for name in bands for n in range(3)]
    row = ",".join(str(value) for values in bands.values() for value in values)
    return (
        f"Power (W) ,Epoch Time ,Latitude (deg) ,Longitude (deg) ,{','.join(header)},Wind (m/s)\n"
        f"-0.3 ,1577840400 ,36.5 ,-121.5 ,{row},-\n"
    )


SPREAD = math.degrees(math.sqrt(0.4))  # for r1 = 0.8
AWAC = """$PNORS,010120,000000,00,30,14.6,1513.0,291.1,2.0,0.3,16.365,17.07,0,0*6E
$PNORW,010120,000101,3,4,2.83,0,0,0,0,0,0,0,0,0,0,16.39,0,0,0,0,0000*00
$PNORE,010120,000101,3,0.09,0.01,4,0,{},0,0*00
$PNORF,A1,010120,000101,3,0.09,0.01,3,0,-0.48,-9.0000*00
$PNORF,B1,010120,000101,3,0.09,0.01,3,0,-0.64,-9.0000*00
"""
OCTOPUS = """Forecast\nnfreqs,3\nndir,4\nnrecs,1\nLatitude,{}\nLongitude,2\nDepth,{}\n
CCYYMM,DDHHmm,LPoint,WD,WS\n202001,'010000,p,0,0\nfreq,0.09,0.10,0.11,anspec
0,0,0,0,0,\n90,0,0,0,0,\n180,0,0,0,0,\n270,0,0.5,0,0.5,\nfSpec,0,0.5,0,\nden,0,50,0,\n\n"""
TRIAXYS = """TRIAXYS BUOY DATA REPORT - TAS00001 - TAB00001 - 4830.0000S16615.0000W
VERSION = WV\nTYPE\t= DIRECTIONAL SPECTRUM\nDATE    = 2020-01-01 21:00(UTC)
NUMBER OF FREQUENCIES   =  3\nINITIAL FREQUENCY (Hz) = 0.090\nFREQUENCY SPACING (Hz) = 0.010
NUMBER OF DIRECTIONS = 5\nDIRECTION SPACING (DEG) = 90\nCOLUMNS = 0.00 TO 360.00 DEG
ROWS\t= 0.09 TO 0.11 Hz\n 0 0 0 0 0\n 5.555556E-01 0 0 0 5.555556E-01\n 0 0 0 0 0\n"""
DATAWELL = "1\n283\n10\n5.0E+1\n25\n19\n7\n0\n0\n0\n213\n68\n" + "".join(
    f"{f},{share},180.0,{SPREAD},0,2\n" for f, share in ((0.09, 0), (0.1, 1), (0.11, 0))
)
CDIP = """File Name: sp00101202001011200     Analyzed(UTC): 2020 01/02 0103 hrs
Station Name: TEST\nLocation:   35 15.00 N  120 30.00 W  Sensor Type: Spherical Drctnl Buoy
Water Depth(m):  4000 MLLW    Sensor Depth(m): N/A      Sensor Elev(m):   23.0
Hs(m):  2.83   Tp(s): 10.00   Dp(deg): 233   Ta(s): 10.00\n
 freq   Band      energy   Dmean     a1       b1       a2       b2    Check
  Hz    width     m*m/Hz    deg                                       factor
0.0900  0.0100     0.0000     .        .        .        .        .     .
0.1000  0.0200    25.0000   233   -0.4800  -0.6400  -0.1000   0.4000    1.00
"""
FILES = {
    "variance.sp2": (swan(), 1),
    "cartesian.sp2": (swan(angles="CDIR"), -1j),
    "energy.sp2": (
        swan(BLOCK.format(PER_DEGREE * 1025 * 9.81), quantity="EnDens\nJ/m2/Hz/degr\n-99"),
        1,
    ),
    "action.hot": (
        swan(BLOCK.format(PER_DEGREE / (0.2 * math.pi)), quantity="AcDens\nm2s/Hz/deg\n0."),
        1,
    ),
    "spread.sp1": (swan_1d(f"LOCATION 1\n0 0 0\n50 270 {SPREAD}\n0 0 0\n"), 0.8),
    "power.sp1": (
        swan_1d("LOCATION 1\n0 0 0\n50 90 2\n0 0 0\n", "CDIR", "DSPRP"),
        8j / 3 / math.pi,
    ),
    "ww3.spec": (wavewatch([("'P 1       '  35.00-125.00    4000.0", 90)]), 1),
    "spotter.csv": (spotter_csv(), 0.8j),
    "metres.nmea": (AWAC.format(50), 0.64 + 0.48j),
    "centimetres.nmea": (AWAC.format(500000), 0.64 + 0.48j),
    "site.oct": (OCTOPUS.format(1, -99999), 1),
    "sp00101202001011200": (CDIP, 0.64 + 0.48j),
    "buoy}2020-01-01T01h15Z.spt": (DATAWELL, 0.8j),
    "maker.txt": ("2 2 - NumFreq NumDir\n10 - Tp\n0.1 - Freq\n0.2\n0 - Dire\n90\n0 0\n1 0\n", 1j),
    "new.txt": ("3 - NumFreq\n10\n0.1\n0.1\n0.3\n0\n90\n7\n1\n1\n0\n", 1 + 1j),
    "bins.csv": ("freq,dir,efth\n.1,270,.5\n.1,260,0\n.2,260,0\n.2,270,0\n", 1),
    "radians.csv": (
        "Frequency (Hz);Direction (rad);Density (cm²/Hz/rad)\n"
        "0,1;0;100000\n0,1;0,5;0\n0,2;0;0\n0,2;0,5;0\n",
        -1j,
    ),
    "matrix.csv": ("a title\nfreq\\dir,260,270,\n0.1,0,0.5,\n0.2,0,0,\n", 1),
    "bands.tsv": (f"f\tdf\tS(f) [m^2/Hz]\tdir\tspread\n0.1\t0.02\t25\t90\t{SPREAD}\n", -0.8),
    "omega.csv": (
        f"omega,density (m2 s/rad),direction,r1\n"
        f"{0.2 * math.pi},5,270,0.5\n{0.2 * math.pi + 0.1},0,,\n",
        0.5,
    ),
}


OF_OCTOPUS = pytest.mark.filterwarnings("ignore:The Octopus format")


@pytest.fixture
def saved(tmp_path):
    def saved(text, name="spectrum.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


@OF_OCTOPUS
@pytest.mark.parametrize("name", FILES)
def test_each_format_is_told_from_the_file_and_gives_its_drift(name, saved):
    text, share = FILES[name]
    path = saved(text, name)
    assert drift(path) == times_w(share)
    sea = ss.Sea.from_spectrum(path, select={"time": 0})
    assert [complex(*sea.mean()[:2])] == times_w(share)
    path.write_bytes(gzip.compress(codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode()))
    assert drift(path) == times_w(share)


def test_octopus_is_read_with_a_warning(saved):
    with pytest.warns(UserWarning, match="Octopus format could not be confirmed"):
        drift(saved(FILES["site.oct"][0]))


@OF_OCTOPUS
@pytest.mark.parametrize("name", ["variance.sp2", "spread.sp1", "ww3.spec", "site.oct"])
def test_a_file_that_is_cut_short_is_refused(name, saved):
    lines = FILES[name][0].strip().split("\n")
    with pytest.raises(ss.InputError, match="ends early"):
        drift(saved("\n".join(lines[: -3 if name == "site.oct" else -1]), name))


def test_a_stationary_run_in_metres_has_no_time_and_no_latitude(run, saved):
    out = run("drift", saved(swan(places="LOCATIONS\n1\n30000 400000"))).out
    assert out.startswith("y,x,z,stokes_drift_x,stokes_drift_y\n400000.0,30000.0,0.0,0.02528")


@pytest.mark.parametrize("count", [6, 5], ids=["grid", "scattered"])
@pytest.mark.parametrize("seed", range(2))
def test_each_spectrum_stays_with_its_point_in_any_order(count, seed, saved):
    points = np.random.default_rng(seed).permutation([(x, y) for x in (1, 2, 3) for y in (5, 6)])
    places = f"LONLAT\n{count}\n" + "\n".join(f"{x} {y}" for x, y in points[:count])
    body = "".join(BLOCK.format(PER_DEGREE * x / y) for x, y in points[:count])
    means = ss.spectral_drift(saved(swan(body, places=places)))
    assert means.stokes_drift_x.dims == (("lat", "lon") if count == 6 else ("site",))
    np.testing.assert_allclose(means.stokes_drift_x * means.lat / means.lon, W_DRIFT, rtol=4e-6)


def test_swans_marks_for_calm_and_missing(saved):
    body = "ZERO\nNODATA\n" + BLOCK.format(1).replace("1000", "-99")
    assert np.isnan(drift(saved(swan(body, places="LONLAT\n3\n1 1\n2 1\n3 1")))).tolist() == [
        0,
        1,
        1,
    ]
    rows = "NODATA\nLOCATION 2\n-99 -999 -9\n50 270 0\n0 0 0\n"
    dry, wet = drift(saved(swan_1d(rows, places="2\n1 1\n2 1")))
    assert np.isnan(dry) and [wet] == times_w(1)
    with pytest.warns(ss.ValidityWarning, match="taken as empty"):
        drift(saved(swan_1d("LOCATION 1\n1 0 0\n-99 -999 -9\n1 0 0\n")))


def test_a_pattern_of_text_files_is_joined_by_time_with_depths_from_swans_table(saved, tmp_path):
    for name, coding, stamp in (("a", 1, "20200102.000000"), ("b", 3, "01/01/20.06:00:00")):
        saved(
            swan(f"{stamp}  date\n{BLOCK.format(PER_DEGREE)}", time=f"TIME\n{coding}\n"),
            f"{name}.sp2",
        )
    saved("%\n%  Time   Hsig  dep\n%  [ ]  [m]  [m]\n20200102.000000 2.8 10\n", "a.tab")
    saved("% Time Depth\n20200101.060000 4000\n", "b.tab")
    means = ss.spectral_drift(tmp_path / "*.sp2").squeeze()
    assert means.time.dt.hour.values.tolist() == [6, 0]
    assert means.stokes_drift_x.values == pytest.approx([W_DRIFT, 0.0824153], rel=4e-6)


def test_files_that_overlap_lose_nothing(saved, tmp_path):
    for n, share in enumerate((1, 1, 0.5)):
        saved(
            swan(f"20200101.000000\n{BLOCK.format(share * PER_DEGREE)}", time="TIME\n1\n"),
            f"{n}.sp2",
        )
    with pytest.warns(ss.ValidityWarning, match="same time and place"):
        assert drift(tmp_path / "*.sp2") == times_w(1, 0.5)


def test_wavewatch_with_several_points_one_of_them_moving(saved):
    buoy, ship = "'buoy      ' -35.00-125.00    4000.0", "'a ship    '  10.00  {:.2f}    5000.0"
    text = wavewatch([(buoy, 0), (ship.format(20), 90)], [(buoy, 180), (ship.format(21), 270)])
    means = ss.spectral_drift(saved(text))
    assert drift(saved(text)) == times_w(1j, 1, -1j, -1)
    assert means.lon.values.tolist() == [[-125, 20], [-125, 21]]
    assert means.station_name.values.tolist() == ["buoy", "a ship"]


def test_positions_times_and_depths_that_buoys_state(saved):
    def read(name):
        return ss.spectral_drift(saved(FILES[name][0], name)).squeeze()

    cdip, datawell = read("sp00101202001011200"), read("buoy}2020-01-01T01h15Z.spt")
    assert (cdip.lat, cdip.lon, cdip.time.dt.hour, cdip.depth) == (35.25, -120.5, 12, 4000)
    assert datawell.time == np.datetime64("2020-01-01T01:15")
    assert "time" not in ss.spectral_drift(saved(DATAWELL, "undated.spt")).coords
    assert "pressure says 16.4 m" in read("metres.nmea").depth_source
    two_sites = saved(OCTOPUS.format(1, 10) + OCTOPUS.format(2, 4000))
    with pytest.warns(UserWarning, match="Octopus"):
        assert drift(two_sites) == times_w(0.0824153 / W_DRIFT, 1)


def test_a_spotter_has_its_own_widths_and_times_and_may_change_its_bands(saved):
    first = {"timestamp": "2020-01-01T00:00:00.000Z", "frequency": [0.07, 0.1], "df": [0.01, 0.05]}
    first |= {"varianceDensity": [0, 10], "a1": [None, 0.6], "b1": [None, -0.3]}
    second = first | {"timestamp": "2020-01-01T04:00:00+01:00", "frequency": [0.1, 0.2]}
    second |= {"varianceDensity": [50, 0], "a1": [1, 1], "b1": [0, 0]}
    waves = [{"timestamp": "2020-01-01T09:00:00Z", "latitude": n, "longitude": 2} for n in (1, 3)]
    path = saved(json.dumps({"data": {"waves": waves, "frequencyData": [first, second]}}), "s.json")
    with pytest.warns(ss.ValidityWarning, match="different frequencies"):
        means = ss.spectral_drift(path)
    assert means.time.dt.hour.values.tolist() == [0, 3] and means.lat.values.tolist() == [1, 3]
    assert list(means.stokes_drift_x.values + 1j * means.stokes_drift_y.values) == times_w(
        0.6 - 0.3j, 1
    )


def test_a_band_with_no_frequency_is_refused(saved):
    with pytest.raises(ss.InputError, match="frequencies must be finite"):
        drift(saved(spotter_csv().replace(",0.09,", ",,")))


def test_cdips_text_files_may_be_joined_and_their_stated_height_is_checked(saved):
    later = CDIP.replace("011200", "011230").replace("-0.4800", " 0.4800")
    assert drift(saved(CDIP + later)) == times_w(0.64 + 0.48j, 0.64 - 0.48j)
    with pytest.warns(ss.ValidityWarning, match="states a wave height of 3.83 m"):
        drift(saved(CDIP.replace("2.83", "3.83")))


def test_triaxys_is_read_with_a_warning(saved):
    header = TRIAXYS.partition("NUMBER OF DIR")[0].replace("DIRECTIONAL SPECTRUM", "MEAN DIRECTION")
    means = f"{header}COLUMN 1 = FREQUENCY (Hz)\n0.09 0 0 0\n0.10 50 90 {SPREAD}\n0.11 0 0 0\n"
    for text, share in [(TRIAXYS, -1j), (means, -0.8)]:
        with pytest.warns(ss.ValidityWarning, match="TRIAXYS.* could not be confirmed"):
            assert drift(saved(text)) == times_w(share)
            result = ss.spectral_drift(saved(text))
            with pytest.raises(ss.InputError, match="ends early"):
                drift(saved(text.strip().rpartition("\n")[0]))
        assert (result.lat, result.lon, result.time.dt.hour) == (-48.5, -166.25, 21)


def test_xwaves_is_read_with_a_warning(tmp_path):
    density = np.zeros((1, 3, 4))
    density[0, 1, 3] = 50 / (math.pi / 2)
    axes = {"td": [[2020, 1, 1, 0, 0, 0]], "fd": [0.09, 0.1, 0.11], "thetad": [0, 90, 180, 270]}
    savemat(tmp_path / "waves.mat", axes | {"spec2d": density})
    with pytest.warns(ss.ValidityWarning, match="xwaves.* could not be confirmed"):
        assert drift(tmp_path / "waves.mat") == times_w(1)


def test_obscape_is_read_with_a_warning_however_it_is_quoted(saved):
    head = "# Timestamp = 1577836800\n# Latitude [deg] = 12.5\n# Columns [deg] = 0,90,... 270\n"
    text = head + '# Rows [Hz] = 0.1,0.11\n"0","0","0","31.83099"\n0,0,0,0\n'
    with pytest.warns(ss.ValidityWarning, match="could not be confirmed"):
        assert drift(saved(text)) == times_w(1)


def test_ndbcs_yearly_files_are_matched_by_time_and_r1_is_in_hundredths(saved, tmp_path):
    header = "YY MM DD hh .0900 .1000 .1100\n"
    density = saved(
        header + "96 01 01 00 0 50 0\n96 01 01 01 0 25 0\n96 01 01 02 999.00 1 1\n",
        "41001w1996.txt",
    )
    with pytest.raises(ss.InputError, match="no directions"):
        drift(density)
    assert drift(density, direction=0)[:2] == times_w(-1j, -0.5j)
    saved(header + "96 01 01 01 999 180 999\n96 01 01 00 270 270 270\n", "41001d1996.txt")
    with pytest.warns(ss.ValidityWarning, match="long-crested"):
        assert drift(density)[:2] == times_w(1, 0.5j)
    r1 = header + "96 01 01 00 80 80 80\n96 01 01 01 1 1 1\n"
    (tmp_path / "41001j1996.txt.gz").write_bytes(gzip.compress(r1.encode()))
    for path in (density, tmp_path / "41001?1996*", tmp_path / "41001d1996.txt"):
        *whole, missing = drift(path)
        assert whole == times_w(0.8, 0.005j) and np.isnan(missing)
    assert ss.spectral_drift(density).time.dt.year[0] == 1996


def test_ndbcs_real_time_files_mark_a_missing_direction_by_999(saved, tmp_path):
    rows = {"data_spec": "9.999 0.0 {} 50.0 {} 0.1 {}", "swdir": "999.0 {} 270.0 {} 999.0 {}"}
    for suffix, row in (rows | {"swr1": "999.00 {} 0.80 {} 999.00 {}", "spec": "2.8 MM"}).items():
        row = row.format("(0.090)", "(0.100)", "(0.110)")
        saved(f"#YY  MM DD hh mm v_1 (freq_1) ... >\n2020 01 01 00 40 {row}\n", f"41001.{suffix}")
    with pytest.warns(
        ss.ValidityWarning, match=r"2020-01-01T00:40:00 .* 1 of its bands, with 0.2%"
    ):
        assert drift(tmp_path / "41001.*") == times_w(0.8)


def test_a_table_of_density_alone_takes_a_direction_in_both_commands(run, saved):
    path = saved("frequency,density\n0.09,0\n0.10,50\n0.11,0\n", "alone.csv")
    assert "--direction 270" in run("drift", path).err
    assert drift(path, direction=180, spreading=2) == times_w(8j / 3 / math.pi)
    assert ss.Sea.from_spectrum(path, direction=180).mean()[1] == pytest.approx(W_DRIFT, 4e-6)
    assert run("sea", "--spectrum", path, "--direction", 180, "--spreading", 2).status == 0


@pytest.mark.parametrize("date", ["2020-01-1{}", "1{}/01/2020", "1/1{}/2020", "1{} Jan 2020"])
def test_a_table_of_several_times(date, saved):
    rows = [
        f"{date.format(2 * day)} 06:00,10,{f},{d}"
        for day in (2, 1)
        for f, d in ((0.1, 5 / day), (0.2, 0))
    ]
    means = ss.spectral_drift(saved("time,depth,freq,efth\n" + "\n".join(rows)), direction=270)
    assert means.stokes_drift_x.values == pytest.approx([0.0824153, 0.0824153 / 2], rel=4e-6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("freq,dir,efth\n.1,0,1\n.1,90,1\n.2,0,1\n", "give every bin"),
        ("freq,efth\n.1,1\n.1,2\n", "line 3 repeats a bin"),
        ("freq,dir\n.1,1\n.2,2\n", "needs the columns"),
        ("omega,density\n.6,1\n.7,2\n", "per rad/s"),
        ("f,dir (rad),density\n.1,0,1\n.1,1,1\n.2,0,1\n.2,1,1\n", "what angle"),
        ("f,dir (deg to),density\n.1,0,1\n.2,0,1\n", "cannot be marked 'to'"),
        ("time,f,density\n01/02/2020,.1,1\n01/02/2020,.2,1\n", "year first"),
    ],
)
def test_a_table_that_leaves_doubt_is_refused(text, words, saved):
    with pytest.raises(ss.InputError, match=words):
        drift(saved(text))
