"""Make the table of a flow from its velocity: the means follow from that alone."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.flows.accelerations import accelerations
from stokes_sym.flows.quantities import (
    DIVERGENCE,
    MEAN_QUANTITIES,
    MEANINGS,
    Notation,
    Quantity,
    field_quantity,
)
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.means.balance import Balance, Calculus, Orders
from stokes_sym.means.explicit_forms import ExplicitCalculus
from stokes_sym.means.fields import KINDS, MeanFields
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.means.scalars import pulled_density, pulled_scalar
from stokes_sym.numerics.pipeline import Numerics
from stokes_sym.output.notes import Note

MakeCalculus: TypeAlias = Callable[[MeanFields, tuple[sp.Expr, ...]], Calculus]

_NO_ROTATION = (sp.S.Zero,) * 3
# Order n of these needs order n of the velocity. That of any other needs only lower orders.
_OF_THE_SAME_ORDER = ("lagrangian_mean", "eulerian_mean", "generator", "displacement")
_REMARKS = {
    "stokes_drift": "The Stokes drift is uL - uE, at the mean position of a particle.",
    "pseudomomentum": "The pseudomomentum is uL less the mean momentum, with no rotation.",
    "momentum": "The momentum per unit mass is the mean pull-back of u, with no rotation. That of "
    "irrotational waves is in the pseudomomentum, and not here.",
    "transport": "The transport is the horizontal Stokes drift, integrated up to z = 0.",
    "pumping": "The pumping is the horizontal convergence of the Stokes transport.",
}
_SCALAR_REMARKS = {
    "scalar": "The Lagrangian mean of a scalar is its mean at the displaced position.",
    "density": "The Lagrangian mean density is the mean of J rho at the displaced position, where "
    "J is the Jacobian of the displacement.",
}
_ABSOLUTE = r"\boldsymbol{u} + \tfrac12 \boldsymbol{f} \times \boldsymbol{x}"
_MOMENTUM = {
    "momentum": (
        Notation("Mean momentum", "nuL", r"\nu^{\mathrm{L}}", "m/s", "mean"),
        Note(
            "The momentum per unit mass is the mean pull-back of u + cross(f, x)/2.",
            f"The momentum per unit mass is the mean pull-back of ${_ABSOLUTE}$.",
        ),
    ),
    "pseudomomentum": (
        MEAN_QUANTITIES["pseudomomentum"],
        "The pseudomomentum is uL less the mean momentum relative to the rotation.",
    ),
    "effective_pressure": (
        Notation("Effective pressure", "piL", r"\pi^{\mathrm{L}}", "m^2/s^2", "mean"),
        Note(
            "The effective pressure is the mean, at the displaced position, of "
            "pi = p - dot(u, u + cross(f, x))/2, where p is the pressure over density plus g z.",
            r"The effective pressure is the mean, at the displaced position, of $\pi = p - "
            r"\tfrac12 \boldsymbol{u} \cdot (\boldsymbol{u} + \boldsymbol{f} \times "
            r"\boldsymbol{x})$, where $p$ is the pressure over density plus $g z$.",
        ),
    ),
    "residual": (
        Notation("Residual of the mean momentum equation", "R", r"\boldsymbol{R}", "m/s^2", "mean"),
        "The residual is the mean force per unit mass that the flow needs.",
    ),
}


def tabulate(
    kinematics: Kinematics,
    own: Quantities | None = None,
    *,
    means: Collection[str] = tuple(MEAN_QUANTITIES),
    depth: sp.Expr = sp.oo,
    names: Iterable[str] = (),
    functions: Collection[AppliedUndef] = (),
    numerics: Numerics | None = None,
    calculus: MakeCalculus = ExplicitCalculus,
    mean_fields: type[MeanFields] = MeanFields,
    has_accelerations: bool = True,
    **conventions: Any,
) -> FlowTable:
    """Return a table with the velocity, the flow's `own` quantities, and `means` of both kinds.

    `names` are its parameters, beyond those in the depth and the meanings, and `functions` its
    unspecified ones. The conventions are attributes of `FlowTable`.
    """
    flow, meanings = kinematics, conventions.get("meanings", MEANINGS)
    known = frozenset({*flow.axes, "t", *names, *meanings, *(s.name for s in depth.free_symbols)})
    velocity = field_quantity(flow, "velocity", lambda n: flow.velocity(n) if n else flow.current)
    own = {"velocity": velocity, **(own or {})}
    if has_accelerations:
        rates = accelerations(
            flow,
            lambda order: taken_as_zero("the velocity", flow.given_orders, range(1, order + 1)),
        )
        own |= {name: quantity for name, quantity in rates.items() if name not in own}
    by_kind = {kind: _Means(mean_fields(flow, kind, depth), own, calculus) for kind in KINDS}
    return FlowTable(
        flow,
        own,
        {kind: each.quantities(means) for kind, each in by_kind.items()},
        lambda kind, rotation, pressure: by_kind[kind].momentum(rotation, pressure),
        known,
        numerics or Numerics(known, functions),
        axes=flow.axes,
        depth=depth,
        **conventions,
    )


def taken_as_zero(what: str, given: Collection[int] | None, orders: range) -> tuple[str, ...]:
    """Return a note, if a result needs orders that were not given."""
    missing = [] if given is None else [str(n) for n in orders if n not in given]
    if len(missing) < 2:
        return tuple(f"Order {n} of {what} was not given, and is taken as zero." for n in missing)
    listed = f"{', '.join(missing[:-1])} and {missing[-1]}"
    return (f"Orders {listed} of {what} were not given, and are taken as zero.",)


class _Means:
    """Makes the quantities of one kind of mean."""

    def __init__(self, fields: MeanFields, own: Quantities, calculus: MakeCalculus) -> None:
        self.fields, self.flow, self.own, self.calculus = fields, fields.kinematics, own, calculus

    def quantities(self, names: Collection[str]) -> dict[str, Quantity]:
        table = {name: self._of_velocity(name) for name in names}
        if "pseudomomentum" in names:
            table["momentum"] = self._momentum_without_rotation()
        for name, scalar in self.own.items():
            table |= self._of_scalar(name, scalar) if scalar.averaged_as else {}
        return table

    def momentum(
        self, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        calculus = self.calculus(self.fields, rotation)
        balance = Balance(calculus)
        # A user's scalar has no unit, so one that is named pressure is not taken for a wave's.
        known = {name: q.fields for name, q in self.own.items() if q.fields and q.notation.unit}
        piL = cache(lambda: balance.pressure(calculus.pi(pressure, known)))
        rules: dict[str, Orders] = {
            "momentum": lambda n: calculus.sharp(balance.momentum(n)),
            "pseudomomentum": lambda n: calculus.sharp(balance.pseudomomentum(n)),
            "effective_pressure": lambda n: piL()(n),
            "residual": lambda n: calculus.sharp(calculus.residual(balance.momentum, piL(), n)),
        }
        return {
            name: self._quantity(
                notation,
                rules[name],
                (remark, *calculus.notes),
                lowest=int(name == "pseudomomentum"),
                averaged=balance.unaveraged,
            )
            for name, (notation, remark) in _MOMENTUM.items()
        }

    def _momentum_without_rotation(self) -> Quantity:
        balance = cache(lambda: Balance(self.calculus(self.fields, _NO_ROTATION)))
        return self._quantity(
            _MOMENTUM["momentum"][0],
            lambda n: balance().calculus.sharp(balance().momentum(n)),
            (_REMARKS["momentum"],),
            lowest=0,
            averaged=lambda n: balance().unaveraged(n),
        )

    def _of_velocity(self, name: str) -> Quantity:
        fields, flow = self.fields, self.flow
        balance = cache(lambda: Balance(self.calculus(fields, _NO_ROTATION)))

        def rule(n: int) -> Any:
            if n == 0:
                return flow.current
            if name == "pseudomomentum":
                return balance().calculus.sharp(balance().pseudomomentum(n))
            return getattr(fields, name)(n)

        quantity = self._quantity(
            MEAN_QUANTITIES.get(name, DIVERGENCE),
            rule,
            (_REMARKS[name],) if name in _REMARKS else (),
            lowest=int(name not in ("lagrangian_mean", "eulerian_mean")),
            lag=int(name not in _OF_THE_SAME_ORDER),
        )
        if name == "eulerian_mean":
            return replace(
                quantity,
                conditions=lambda order: flow.conditions(map(flow.velocity, range(1, order + 1))),
                notes=partial(self._missing, lag=0),
            )
        if name in ("transport", "pumping") and fields.depth == sp.oo:
            decay = "This holds for values at which the drift decays with depth."
            return replace(
                quantity, notes=lambda order: (*quantity.notes(order), decay), positive=self._rates
            )
        return quantity

    def _of_scalar(self, name: str, scalar: Quantity) -> dict[str, Quantity]:
        flow, chi, (title, label, latex, unit, _) = self.flow, scalar.fields, scalar.notation
        assert chi is not None and scalar.averaged_as is not None
        pull_back = pulled_density if scalar.averaged_as == "density" else pulled_scalar
        pulled = cache(lambda: pull_back(self.fields, chi))
        mean = LazySeries(lambda n: flow.averager.mean(pulled()(n)))

        def correction(n: int) -> Field:
            return flow.ring.total([mean(n), -flow.averager.mean(chi(n))])

        def quantity(words: str, mark: str, rule: Orders, lag: int) -> Quantity:
            shown = rf"{{{latex or sp.latex(sp.Symbol(label))}}}^{{\mathrm{{{mark}}}}}"
            heading = f"{words} of the {title[0].lower()}{title[1:]}"
            made = self._quantity(
                Notation(heading, label + mark, shown, unit, "mean"),
                rule,
                (_SCALAR_REMARKS[str(scalar.averaged_as)],),
                lowest=lag,
                lag=1,
                averaged=lambda n: pulled()(n),
            )
            return replace(made, notes=lambda n: (*made.notes(n), *scalar.notes(n - lag)))

        return {
            f"{name}_lagrangian_mean": quantity("Lagrangian mean", "L", mean, 0),
            f"{name}_stokes_correction": quantity("Stokes correction", "S", correction, 1),
        }

    def _quantity(
        self,
        notation: Notation,
        rule: Orders,
        remarks: tuple[str, ...],
        lowest: int,
        lag: int = 0,
        averaged: Orders | None = None,
    ) -> Quantity:
        """`averaged` is a series whose mean is taken, besides those of the recursion."""

        def forcings(order: int) -> Iterator[Any]:
            yield from self.fields.forcings(order)
            for series in (self.flow.velocity, averaged):
                yield from map(series, range(1, order + 1)) if series else ()

        return field_quantity(
            self.flow,
            notation,
            rule,
            lowest=lowest,
            conditions=lambda order: self.flow.conditions(forcings(order)),
            notes=lambda order: (self._definition(), *remarks, *self._missing(order, lag)),
        )

    def _definition(self) -> str:
        if self.fields.kind == "classical":
            return "Classical (GLM) mean: the displacement xi has zero mean."
        if self.flow.is_divergent:
            return "The glm mean: the generator q has zero mean. The flow diverges, and so may uL."
        return "Solenoidal (glm) mean: the generator q has zero mean, and div uL = 0."

    def _missing(self, order: int, lag: int) -> tuple[str, ...]:
        return taken_as_zero("the velocity", self.flow.given_orders, range(1, order + 1 - lag))

    def _rates(self, order: int) -> tuple[sp.Expr, ...]:
        """Return the rates of decay with depth that some values could make negative."""
        rates = {rate for n in range(1, order + 1) for rate in self.fields.decay_rates(n)}
        doubtful = {rate.primitive()[1] for rate in rates if not rate.is_positive}
        return tuple(sorted(doubtful, key=str))
