"""One option says what a point out of the water gives, in every function and command."""

import json

import numpy as np
import pytest

import stokes_sym as ss

HEIGHTS = np.array([-25.0, -20.0, -5.0, 3.0])
IS_DRY = [True, False, False, True]
SEA = ss.Sea([[0.5, 0.1, 0, 0]], depth=20)
GROUP = ss.WaveGroup(period=8, amplitude=0.5, length=200, width=300, depth=20, window=2)


def spectrum(**given):
    pytest.importorskip("wavespectra")
    return ss.spectral_drift({"hs": 2, "tp": 8}, depth=20, **given).stokes_drift_x.values


# Each with what it gives by default below the bed, and above the water.
CALLS = {
    "kinematics": (lambda **given: SEA.kinematics(**given).p, "nan", "nan"),
    "local_acceleration": (SEA.local_acceleration, "nan", "nan"),
    "particle_acceleration": (SEA.particle_acceleration, "nan", "nan"),
    "mean": (SEA.mean, "nan", "error"),
    "spectral_drift": (spectrum, "nan", "error"),
    "stokes_drift": (GROUP.stokes_drift, "error", "error"),
    "return_flow": (GROUP.return_flow, "error", "error"),
    "stokes_displacement": (GROUP.stokes_displacement, "error", "error"),
    "return_displacement": (GROUP.return_displacement, "error", "error"),
}


@pytest.mark.parametrize(("call", "below", "above"), CALLS.values(), ids=CALLS)
def test_every_function_takes_the_option(call, below, above):
    values = call(z=HEIGHTS, dry="nan")
    assert (np.isnan(values) == IS_DRY).all()
    np.testing.assert_allclose(values[..., 1:3], call(z=HEIGHTS[1:3], dry="error"), atol=1e-12)
    for z, default in ((-25, below), (3, above)):
        with pytest.raises(ss.InputError, match="z"):
            call(z=z, dry="error")
        if default == "nan":
            assert np.isnan(call(z=z)).all()
        else:
            with pytest.raises(ss.InputError, match="z"):
                call(z=z)
    with pytest.raises(ss.InputError, match="nan, error"):
        call(z=-5, dry="zero")


def test_the_commands_take_it(run):
    group = ("group", "--period", 8, "--height", 1, "--length", 200, "--depth", 20)
    assert "--dry nan" in run(*group, "--z", 1).err
    assert "none" in run(*group, "--z", 1, "--dry", "nan").out
    wet, dry = json.loads(run(*group, "--z", "[0,1]", "--dry", "nan", "--to", "json").out)
    assert wet["stokes_drift"][0] > 0 and dry["stokes_drift"] == [None] * 3
    sea = ("sea", "--hs", 1, "--tp", 9, "--depth", 30, "--frequencies", 3, "--directions", 1)
    assert "nan" in run(*sea, "--z", 4).out.lower()
    assert "z = 4 is out of the water" in run(*sea, "--z", 4, "--dry", "error").err
