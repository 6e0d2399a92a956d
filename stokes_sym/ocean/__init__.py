"""The numerical applications: wave groups, random seas and spectra."""
