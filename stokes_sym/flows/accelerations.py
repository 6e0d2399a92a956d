"""The two accelerations, as quantities of any flow."""

from collections.abc import Callable

from stokes_sym.flows.quantities import Notation, Quantity, field_quantity
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.accelerations import local_acceleration, particle_acceleration
from stokes_sym.means.kinematics import Kinematics

ACCELERATIONS = {
    "local_acceleration": Notation(
        "Local acceleration", "du_dt", r"\boldsymbol{a}^{\mathrm{loc}}", "m/s^2"
    ),
    "particle_acceleration": Notation("Particle acceleration", "Du_Dt", r"\boldsymbol{a}", "m/s^2"),
}
_REMARKS = (
    "The local acceleration is the rate of change of the velocity at a fixed point.",
    "The particle acceleration is the local one plus dot(u, grad) u, for the water at a point.",
)


def accelerations(
    flow: Kinematics, missing: Callable[[int], tuple[str, ...]]
) -> dict[str, Quantity]:
    """`missing` gives the notes on the orders of the velocity that were taken as zero."""

    def quantity(notation: Notation, fields: Callable[[int], Vector], remark: str) -> Quantity:
        return field_quantity(flow, notation, fields, notes=lambda order: (remark, *missing(order)))

    fields = local_acceleration(flow), particle_acceleration(flow)
    rows = map(quantity, ACCELERATIONS.values(), fields, _REMARKS)
    return dict(zip(ACCELERATIONS, rows, strict=True))
