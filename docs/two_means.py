"""Draw the picture on the page of theory: `python -m docs.two_means`."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import stokes_sym as ss

ORDER = 16
STEEP = {"a": 0.35, "k": 1, "omega": 1}

wave = ss.stokes_wave()
drift = ss.kernel(ss.derive(wave, "stokes_drift", ORDER))(z=0, **STEEP)[0]
displacement = ss.kernel(ss.derive(wave, "displacement", ORDER))
period = 2 * np.pi / (1 - drift)  # as the particle sees it


def position(start, t):
    """Return x and z of the surface particle whose mean position is `start` at t = 0."""
    mean = start + drift * t
    xi = displacement(x=mean, z=0, t=t, **STEEP)
    return mean + xi[0], xi[2]


figure, (path, level) = plt.subplots(2, 1, figsize=(7.5, 4.8), layout="constrained")

t = np.linspace(0, 3.14 * period, 600)
x, z = position(0, t)
mean = drift * t[-1]
path.plot(x, z, "C0", lw=1.2)
path.annotate("", (mean, 0), (0, 0), arrowprops={"arrowstyle": "->", "color": "C3", "lw": 2})
path.annotate("", (x[-1], z[-1]), (mean, 0), arrowprops={"arrowstyle": "->"})
path.plot(x[-1], z[-1], "C0o")
path.plot(mean, 0, "C3o")
path.text(x[-1] + 0.06, z[-1], r"particle, at $x + \xi$", color="C0")
path.text(mean + 0.06, -0.06, "mean position $x$,\nmoving at $u^L$", color="C3", va="top")
path.text(mean + 0.2, 0.08, r"$\xi$")
path.set(title="A particle and its mean position", xlim=(-0.2, 4.1), ylim=(-0.45, 0.55))
path.set(aspect="equal", xlabel="kx", ylabel="kz")

x, z = position(np.linspace(-2 * np.pi, 2 * np.pi, 401), 0)
dots = position(np.linspace(-2 * np.pi, 2 * np.pi, 41), 0)
classical = dots[1][:-1].mean()
level.fill_between(x, z, color="C0", alpha=0.15)
level.plot(x, z, "C0", lw=1.2)
level.plot(*dots, "C0o", ms=4)
level.axhline(classical, color="C1", ls="--", label="classical: the mean height of the dots")
level.axhline(0, color="C3", label="solenoidal: equal areas above and below")
level.legend(loc="upper center", ncols=2, frameon=False, fontsize=9)
level.set(title="Two mean heights of one streamline", xlabel="kx", ylabel="kz")
level.set(xlim=(x[0], x[-1]), ylim=(-0.35, 0.65))

figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
