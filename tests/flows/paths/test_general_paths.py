"""Paths on a shear, with growth and with divergence. Their mean motion is known beforehand."""

import pytest
import sympy as sp

import stokes_sym as ss

x, z = sp.symbols("x z", real=True)


@pytest.mark.parametrize("speed", ["S*r", "U(r)"])
@pytest.mark.parametrize("growth", ["1", "exp(gamma*t)"])
def test_the_classical_mean_gives_back_the_paths(speed, growth):
    wave = f"a*{growth}*exp(r)*{{}}(q + ({speed} - c)*t)".format
    position = [f"2*(q + {speed}*t) - {wave('sin')}", "s", f"r + {wave('cos')}"]
    mean = ss.lagrangian_mean(ss.ParticlePaths(position, divergent=True), 3, "classical")
    assert str(mean.lagrangian_mean.total.T) == f"Matrix([[2*{speed.replace('r', 'z')}, 0, 0]])"
    assert mean.displacement[2].is_zero_matrix and mean.displacement[3].is_zero_matrix


def test_a_sound_wave_in_a_file(tmp_path):
    path = tmp_path / "sound.toml"
    path.write_text(text := '[paths]\nposition = ["q + a*sin(k*q - omega*t)", "s", "r"]')
    with pytest.raises(ss.InputError, match="divergent = true"):
        ss.derive(ss.Flow.read(path))
    path.write_text(f"divergent = true\n{text}")
    assert str(ss.derive(ss.Flow.read(path), mean="classical")[2][0]) == "a**2*k*omega/2"


def test_displaced_streamlines_keep_their_volume_on_a_shear():
    paths = ss.ParticlePaths(["q + r*t", "s", "r + a*cos(q + r*t)"])
    a = paths.position.free_symbols - {*paths.labels} - {sp.Symbol("t", real=True)}
    wave = sp.Mul(*a) * sp.Matrix([-sp.cos(x), 0, -z * sp.sin(x)])
    assert ss.derive(paths, "velocity", 1)[1] == wave
    assert ss.derive(paths, "lagrangian_mean", 4).total == sp.Matrix([z, 0, 0])


def test_growth_without_a_frequency_is_refused():
    paths = ss.ParticlePaths(["q", "s", "r + a*exp(t)*cos(q)"], amplitude="a")
    with pytest.raises(ss.InputError, match=r"\[phases\]"):
        ss.derive(paths)
