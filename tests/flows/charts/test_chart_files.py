import json

import pytest

import stokes_sym as ss

SPINNING = """
[chart]
name = "Cylindrical"

[definitions]
phase = "2*theta - omega*t"

[order.1]
potential = "a*r^2*cos(phase)"
"""
LEVELS = """
[chart]
coordinates = ["x", "y", "s"]
position = ["x", "y", "s"]

[chart.order.1]
position = [0, 0, "a*exp(k*s)*cos(theta)"]

[definitions]
theta = "k*x - omega*t"

[order.1]
streamfunction = "a*omega/k*exp(k*s)*cos(theta)"
"""


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        (tmp_path / "flow.toml").write_text(text)
        return tmp_path / "flow.toml"

    return saved


def test_a_named_chart_reaches_every_command(run, saved):
    path = saved(SPINNING)
    drift = json.loads(run("derive", path, "--to", "json").out)["quantities"]["stokes_drift"]
    assert drift["2"] == ["0", "4*a**2*r/omega", "0"]
    table = run("eval", path, "--set", "a=1", "--set", "omega=2", "--set", "r=1:2:2").out.split()
    assert table[0] == "a,omega,r,stokes_drift_r,stokes_drift_theta,stokes_drift_z"
    assert [float(cell) for cell in table[2].split(",")] == [1, 2, 2, 0, 4, 0]
    for to in ("latex", "c", "fortran"):
        assert "theta" in run("derive", path, "--to", to).out


def test_particles_keep_to_levels_that_are_streamlines_at_every_order(saved):
    mean = ss.lagrangian_mean(ss.Flow.read(saved(LEVELS)), 5, "classical")
    assert mean.displacement.total[2] == 0 == mean.lagrangian_mean.total[2]
    assert str(mean.stokes_drift[2][0]) == "a**2*k*omega*exp(2*k*s)"


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (SPINNING, "Cylindrical", "cylindric", "Did you mean 'cylindrical'"),
        (SPINNING, 'name = "Cylindrical"', "", "give a name"),
        (SPINNING, "name =", "kind =", "unknown key"),
        (SPINNING, "[definitions]", "position = [0, 0, 0]\n[definitions]", "not both"),
        (SPINNING, "phase =", "theta =", "cannot define 'theta'"),
        (SPINNING, "r^2", "x^2", "line 9, [order.1]: x is not a coordinate"),
        (SPINNING, "r^2", "dx(r^3)", "'dx' is not a known function"),
        (LEVELS, 'coordinates = ["x", "y", "s"]', 'coordinates = "xys"', "line 3, [chart]: the co"),
        (LEVELS, 'position = ["x", "y", "s"]', 'position = ["x", "x", "s"]', "Jacobian is zero"),
        (LEVELS, "chart.order.1", "chart.order.first", "whole number"),
        (LEVELS, "chart.order.1", "chart.order.0", "whole number from 1"),
        (LEVELS, "position = [0, 0, ", "position = [0, ", "three components"),
    ],
)
def test_a_bad_table_gets_one_message(run, saved, text, old, new, message):
    status, out, err = run("derive", saved(text.replace(old, new)))
    assert (status, out) == (2, "")
    assert message in err
