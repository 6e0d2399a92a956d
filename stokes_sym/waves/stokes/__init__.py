"""The Stokes wave."""
