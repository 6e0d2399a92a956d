"""The optional libraries that spectra need."""

import importlib.util

from stokes_sym.errors import require


def check_installed() -> None:
    """Say what to install, before any module that imports xarray is loaded."""
    require("xarray", "spectra")
    require("dask.array", "spectra")
    if importlib.util.find_spec("wavespectra") is None:  # importing it is slow, and seldom needed
        require("wavespectra", "spectra")
