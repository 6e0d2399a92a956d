"""The Stokes drift of the Stokes wave, in deep water and at any depth, for both means.

The wave is derived from the free-surface conditions. With c = omega/k and E = exp(2kz), in deep
water the two means part at fourth order:

    solenoidal uS/c = (ka)^2 E + (ka)^4 (2E^2 - 2E) + ...
    classical  uS/c = (ka)^2 E + (ka)^4 (E^2 - 2E) + ...
"""

from pathlib import Path

import stokes_sym as ss

COMMAND = "python -m derivations stokes_drift"


def main(folder: Path) -> None:
    for water, wave, order in (
        ("deep", ss.stokes_wave(), 8),
        ("finite_depth", ss.stokes_wave(depth="h"), 6),
    ):
        drifts = {}
        for kind in ("solenoidal", "classical"):
            drift = ss.lagrangian_mean(wave, order=order, kind=kind).stokes_drift
            drifts[f"stokes_drift_{kind}"] = drift
            page = folder / f"stokes_drift_{water}_{kind}.tex"
            ss.export(drift, page, document=True, command=COMMAND)
        for suffix in (".py", ".f90"):
            ss.export(drifts, folder / f"stokes_drift_{water}{suffix}", command=COMMAND)
