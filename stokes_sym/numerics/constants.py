"""Default values, as text so that they are exact at any precision."""

G = "9.81"
RHO = "1025"
