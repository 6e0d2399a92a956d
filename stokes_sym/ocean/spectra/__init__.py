"""Mean profiles from directional wave spectra."""

from stokes_sym.ocean.spectra.drift import spectral_drift

__all__ = ["spectral_drift"]
