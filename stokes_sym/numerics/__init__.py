"""From formulas to numbers: kernels, dispersion and warnings."""
