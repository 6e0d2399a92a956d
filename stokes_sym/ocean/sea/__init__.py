"""Random seas to second order, up to the moving surface."""

from stokes_sym.ocean.sea.sea import Sea

__all__ = ["Sea"]
