"""What is said when a file leaves something open."""

from stokes_sym.errors import warn

LONG_CRESTED = (
    "The file gives a mean direction for each frequency but no spread, so the waves are taken as "
    "long-crested, which overstates the drift."
)
AS_SOFAR = (
    "The convention of a1 and b1",
    "They are taken as Sofar's: going to, anticlockwise from east",
)


def unconfirmed(what: str, assumed: str) -> None:
    warn(
        f"{what} could not be confirmed. {assumed}. Compare a record with the wave height and "
        "direction that its source reports."
    )
