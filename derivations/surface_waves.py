"""The Stokes drift at order 4 of three waves in deep water, for both means.

The short-crested wave is two waves of one amplitude, with the wavevectors (k, l) and (k, -l). They
have one frequency, so its drift has steady streaks across y. The others are the capillary-gravity
wave, and the wave on the current (S z, 0, 0).
"""

from pathlib import Path

import stokes_sym as ss

COMMAND = "python -m derivations surface_waves"


def main(folder: Path) -> None:
    flows = {
        "short_crested": ss.surface_waves(2, kx1="k", kx2="k", ky1="l", ky2="-l", a2="a1"),
        "capillary_gravity": ss.surface_waves(tension="T", kx1="k", ky1=0),
        "shear": ss.surface_waves(shear="S", kx1="k"),
    }
    for name, flow in flows.items():
        for kind in ("solenoidal", "classical"):
            drift = ss.derive(flow, "stokes_drift", order=4, mean=kind)
            if name == "short_crested":
                drift = drift.subs(omega2="omega1")
            ss.export(drift, folder / f"{name}_drift_{kind}.tex", document=True, command=COMMAND)
