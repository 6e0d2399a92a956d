"""The five ways of deciding a statement. Each imports its machinery only when it runs."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from stokes_sym.identities.fields import Fields, Several
from stokes_sym.ledger.statements import Evidence, Names, Statement
from stokes_sym.reading.syntax import Node, parse


@dataclass(frozen=True, eq=False)
class Identity(Statement):
    """An identity between unspecified fields, decided as `check` does.

    With `order`, the name eps is a small parameter and the sides are compared through that power.
    `using` is an expression that vanishes by another equation: left - right must equal it.
    """

    fields: Fields
    _: KW_ONLY
    order: int | None = None
    using: str = ""

    @property
    def bindings(self) -> Names:
        return self.fields.define

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.fields.assumptions + ((f"{self.using} == 0",) if self.using else ())

    def trees(self) -> list[Node]:
        return super().trees() + ([parse(self.using)] if self.using else [])

    def decide(self) -> Evidence:
        from stokes_sym.identities.check import decide

        decision = decide(self.text, self.fields, order=self.order, using=self.using)
        return Evidence({"holds": True, "false": False}.get(decision.verdict), decision.evidence)


@dataclass(frozen=True, eq=False)
class Explicit(Statement):
    """A statement about explicit expressions. Symbols are real, or positive if listed so."""

    names: Names = field(default_factory=dict)
    _: KW_ONLY
    positive: Several = ()

    @property
    def bindings(self) -> Names:
        return self.names


@dataclass(frozen=True, eq=False)
class Exact(Explicit):
    """An equation that is true for all values of its free symbols, by an exact test for zero."""

    def decide(self) -> Evidence:
        from stokes_sym.ledger.exact import decide_exact

        return decide_exact(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class Number(Explicit):
    """VALUE == NUMBER to the digits written, or within a relative `tolerance` or an `absolute` one.

    With `truncated` the digits were cut off and not rounded. An inequality is taken as it is.
    """

    tolerance: float | None = None
    absolute: float | None = None
    truncated: bool = False

    def decide(self) -> Evidence:
        from stokes_sym.ledger.measured import decide_number

        return decide_number(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class AtPoints(Explicit):
    """A statement evaluated at the points `at`, and at `count` seeded ones in the ranges `over`.

    Only points that meet every inequality in `where` are drawn.
    """

    at: Sequence[Mapping[str, float]] = ()
    over: Mapping[str, Sequence[float]] = field(default_factory=dict)
    where: Several = ()
    count: int = 20

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (self.where,) if isinstance(self.where, str) else tuple(self.where)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampled(AtPoints):
    """An equation or a chain of inequalities at sample points, of which one can refute it."""

    tolerance: float = 1e-9
    absolute: float = 0.0

    def decide(self) -> Evidence:
        from stokes_sym.ledger.measured import decide_sampled

        return decide_sampled(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorOrder(AtPoints):
    """LEFT == RIGHT up to an error of `order` in the symbol `small`, halved twice from `start`.

    The error is relative to the right side unless `relative` is false. With `at_least`, a higher
    order passes too.
    """

    small: str
    order: float
    start: float = 0.01
    relative: bool = True
    at_least: bool = False
    count: int = 3

    def decide(self) -> Evidence:
        from stokes_sym.ledger.measured import decide_order

        return decide_order(self)
