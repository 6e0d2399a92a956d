"""The five ways of deciding a statement. Each imports its machinery only when it runs."""

from dataclasses import KW_ONLY, dataclass

from stokes_sym.identities.definitions import names_used, read_definitions
from stokes_sym.identities.fields import Fields
from stokes_sym.identities.notation import read_chain
from stokes_sym.ledger.statements import (
    AtPoints,
    Evidence,
    Explicit,
    Names,
    Real,
    Statement,
    varying_names,
)
from stokes_sym.reading.syntax import Node, parse

_VECTOR_DERIVATIVES = ("grad", "div", "curl", "laplacian", "advect", "lie", "d")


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
        return read_chain(self.text)[0] + ([parse(self.using)] if self.using else [])

    def decide(self) -> Evidence:
        from stokes_sym.identities.check import decide

        decision = decide(self.text, self.fields, order=self.order, using=self.using)
        if heading := self._differentiates_by_a_parameter():
            return Evidence(
                None,
                f"It is not decided, since {heading} has a coordinate as a parameter, and would "
                "take its derivative after the value went in. Define it with no parameter, and "
                "use at(f, level).",
            )
        return Evidence({"holds": True, "false": False}.get(decision.verdict), decision.evidence)

    def _differentiates_by_a_parameter(self) -> str | None:
        """Return the heading of a definition such as w(z) = dz(z^2), if one is given a value."""
        definitions = read_definitions(self.bindings)
        used = [definitions[n] for n in names_used(self.trees(), definitions) if n in definitions]
        texts = {entry.name: entry for entry in used if isinstance(entry.body, str)}
        trees = [*self.trees(), *(entry.tree for entry in texts.values())]
        varying = varying_names(self.fields)
        for call in (node for tree in trees for node in tree.walk() if node.text in texts):
            entry = texts[call.text]
            for name, argument in zip(entry.parameters, call.children, strict=False):
                if name in list("xyzt") and argument.text != name:
                    is_value = varying.isdisjoint(names_used([argument], definitions))
                    derivatives = {f"d{name}", *(_VECTOR_DERIVATIVES if is_value else ())}
                    if derivatives.intersection(names_used([entry.tree], definitions)):
                        return entry.heading
        return None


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

    tolerance: Real | None = None
    absolute: Real | None = None
    truncated: bool = False

    def decide(self) -> Evidence:
        from stokes_sym.ledger.measured import decide_number

        return decide_number(self, self.tolerance, self.absolute, self.truncated)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampled(AtPoints):
    """An equation or a chain of inequalities at sample points, of which one can refute it.

    An equation has a relative `tolerance` of 1e-9, unless another is given.
    """

    tolerance: Real | None = None
    absolute: Real = 0.0

    def decide(self) -> Evidence:
        from stokes_sym.ledger.measured import decide_sampled

        return decide_sampled(self, self.tolerance, self.absolute)


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorOrder(AtPoints):
    """LEFT == RIGHT up to an error of `order` in the symbol `small`, halved twice from `start`.

    The error is relative to the right side unless `relative` is false. With `at_least`, a higher
    order passes too.
    """

    small: str
    order: Real
    start: Real = 0.01
    relative: bool = True
    at_least: bool = False
    count: int = 3

    def decide(self) -> Evidence:
        from stokes_sym.ledger.orders import Order, decide_order

        order = Order(self.small, self.order, self.start, self.relative, self.at_least)
        return decide_order(self, order)
