import sys

import numpy as np
import pytest

import stokes_sym as ss
from stokes_sym.output.plots import check_plot, draw, plot

X, Z = np.linspace(0, 50, 6), np.linspace(-9, 0, 4)


def test_a_profile_has_z_upward_and_a_panel_for_each_quantity():
    values = {"u": np.exp(Z)[None, :], "w": 0.0}
    drawing = draw({"x": [2.5], "z": Z}, values, "Drift", {"u": "drift (m/s)"})
    assert [(p.get_xlabel(), p.get_ylabel()) for p in drawing.axes] == [
        ("drift (m/s)", "z (m)"),
        ("w", "z (m)"),
    ]
    np.testing.assert_array_equal(drawing.axes[0].lines[0].get_xydata(), np.c_[np.exp(Z), Z])
    assert drawing.get_suptitle() == "Drift\nx = 2.5 m"


def test_a_time_series_leaves_missing_values_blank():
    (panel,) = draw({"t": [0, 1, 2, 3]}, {"u": [1, np.nan, np.inf, 4]}, "", {}).axes
    assert panel.get_xlabel() == "t (s)"
    np.testing.assert_array_equal(panel.lines[0].get_ydata(), [1, np.nan, np.nan, 4])


@pytest.mark.parametrize("z_first", [False, True])
def test_a_map_has_z_upward_whatever_the_order_of_the_axes(z_first):
    grid = X + 100 * Z[:, None]
    grid[0, 1] = np.nan
    axes, values = ({"z": Z[::-1], "x": X}, grid[::-1]) if z_first else ({"x": X, "z": Z}, grid.T)
    panel, bar = draw(axes, {"u": values}, "", {}).axes
    assert (panel.get_xlabel(), panel.get_ylabel(), bar.get_ylabel()) == ("x (m)", "z (m)", "u")
    np.testing.assert_array_equal(panel.collections[0].get_array().filled(np.nan), grid)


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF"), ("svg", b"<?xml")]
)
def test_files_are_written_with_users_text_as_text(tmp_path, suffix, start):
    import matplotlib

    before = dict(dict.items(matplotlib.rcParams))
    path, words = tmp_path / f"figure.{suffix}", r"$\nosuch{$"
    plot(path, {words: X, "z": Z}, {words: np.full((6, 4), np.nan)}, title=words)
    assert path.read_bytes().startswith(start)
    assert dict(dict.items(matplotlib.rcParams)) == before


def test_dates_and_names_make_an_axis(tmp_path):
    plot(tmp_path / "line.png", {"site": [r"$\nosuch$", "b"]}, {"u": [1, 2]})
    times = np.arange("2020-01-01", "2020-01-04", dtype="datetime64[h]")
    plot(tmp_path / "line.png", {"time": times}, {"u": np.arange(72)})
    plot(tmp_path / "map.png", {"time": times, "z": Z}, {"u": np.ones((72, 4))})
    assert sorted(path.name for path in tmp_path.iterdir()) == ["line.png", "map.png"]


@pytest.mark.parametrize(
    ("name", "axes", "message"),
    [
        ("a.png", {"z": [0.0]}, "give a range"),
        ("a.png", {"x": X, "y": X, "z": Z}, "x, y, z all vary"),
        ("a.docx", {"z": Z}, r"\.png.*\.pdf.*\.svg"),
        ("missing/a.png", {"z": Z}, "no such folder"),
    ],
)
def test_what_cannot_be_drawn_is_refused_first(tmp_path, name, axes, message):
    with pytest.raises(ss.InputError, match=message):
        check_plot(tmp_path / name, axes)


def test_values_off_the_grid_leave_the_old_file(tmp_path):
    path = tmp_path / "a.png"
    path.write_text("old")
    with pytest.raises(ss.InputError, match="one value per point"):
        plot(path, {"z": Z}, {"u": X})
    assert path.read_text() == "old"


def test_missing_matplotlib_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ss.MissingExtraError, match="'plot' extra"):
        check_plot(tmp_path / "a.png", {"z": Z})


def test_a_surface_is_a_smooth_line_with_colour_right_up_to_it():
    x, z = np.linspace(0, 6, 7), np.linspace(-3, 2, 6)
    u = np.where(z <= np.cos(x)[:, None], z + x[:, None], np.nan)
    panel, _ = draw({"x": x, "z": z}, {"u": u}, "", {}, lambda at: np.cos(at["x"])).axes
    mesh, _, line = panel.collections
    points = line.get_paths()[0].vertices
    assert len(points) > 500
    np.testing.assert_allclose(points[:, 1], np.cos(points[:, 0]), atol=1e-4)
    np.testing.assert_allclose(mesh.get_array().filled(np.nan), x + z[:, None])
