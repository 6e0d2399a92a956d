"""Decide a statement under each reading that its definitions allow.

With M(a) = integral(a*x, x, 0, 1), the x of M(x) is not the variable of integration. Yet with
moment(f) = integral(z*f, z, -h, 0), the z of moment(exp(z)) is. The text is of one form, so both
readings are decided, and a verdict that they do not share needs a sign of which is meant.
"""

from collections.abc import Callable, Collection

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.definitions import names_used
from stokes_sym.identities.notation import read_equation
from stokes_sym.ledger.scopes import Clash
from stokes_sym.ledger.statements import Evidence, Explicit, UndecidedError
from stokes_sym.ledger.symbolic import Builder
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.reading.syntax import Node


def decided(
    statement: Explicit,
    judge: Callable[[Builder], Evidence],
    free: Collection[str] = (),
    positive: Collection[str] = (),
) -> Evidence:
    """Return what `judge` finds. `positive` adds to the names that the statement lists."""
    positive = {*positive, *statement.positive_names}
    builder = Builder(statement, free, positive, captures=False)
    apart = _attempt(judge, builder)
    if builder.clashes:
        inside = _attempt(judge, Builder(statement, free, positive, captures=True))
        apart = _chosen(apart, inside, builder, statement)
    if isinstance(apart, InputError):
        raise apart
    return apart if apart.true else _qualified(apart, builder, statement)


def _attempt(judge: Callable[[Builder], Evidence], builder: Builder) -> Evidence | InputError:
    try:
        return judge(builder)
    except UndecidedError as error:
        return Evidence(None, f"It is not decided, since {error}.")
    except RecursionError:
        return LimitError("this is nested too deeply; split the statement or its definitions")
    except InputError as error:
        return error


def _chosen(
    apart: Evidence | InputError,
    inside: Evidence | InputError,
    builder: Builder,
    statement: Explicit,
) -> Evidence | InputError:
    verdicts = [found.true if isinstance(found, Evidence) else None for found in (apart, inside)]
    if verdicts[0] == verdicts[1]:
        return apart
    clashes, sides = builder.clashes, statement.trees()
    name, definition = clashes[0].name, clashes[0].definition
    used = [
        c.is_outer_variable or any(_stands_outside(c.name, side, builder) for side in sides)
        for c in clashes
    ]
    as_value = all(u or (c.has_value and _is_linear(c)) for u, c in zip(used, clashes, strict=True))
    as_field = not any(used) and not any(c.has_value or _is_linear(c) for c in clashes)
    if all(c.value == c.variable for c in clashes) or (as_value and verdicts[0]):
        return apart
    if isinstance(inside, Evidence) and as_field:
        reading = f"The {name} in the argument of {definition} is read as its own variable."
        return Evidence(inside.true, f"{inside.text} {reading}")
    return Evidence(
        None,
        f"The verdict depends on whether the {name} in the argument of {definition} is its own "
        f"variable. If it is not, rename that variable; if it is, write {definition} out.",
    )


def _is_linear(clash: Clash) -> bool:
    return not clash.value.diff(clash.variable).has(clash.variable)


def _stands_outside(name: str, node: Node, builder: Builder) -> bool:
    """Whether a side uses a name other than in the arguments of definitions."""
    if node.kind == "name":
        return builder.texts.mentions(name, node)
    if node.kind == "call" and node.text in builder.definitions:
        return False
    children = node.children[2:] if builder.texts.variable(node) == name else node.children
    return any(_stands_outside(name, child, builder) for child in children)


def _qualified(found: Evidence, builder: Builder, statement: Explicit) -> Evidence:
    """Say what a statement that does not hold may have been relying on."""
    for text in statement.declared.assumptions if found.true is False else ():
        used = names_used(read_equation(text), builder.definitions)
        if shared := sorted(builder.symbols.intersection(used).difference(COORDINATES)):
            return Evidence(
                None,
                f"{found.text} But this method does not use what is given of {shared[0]} under "
                "[fields]; define that name, or use the method identity.",
            )
    definitions, texts = builder.definitions, builder.texts
    for entry in (definitions.get(name) for name in names_used(statement.trees(), definitions)):
        if entry and isinstance(entry.body, str) and statement.is_all_text:
            for name in (p for p in entry.parameters if not texts.varies(p, entry.tree)):
                if texts.mentions(name, entry.tree, entry.parameters):
                    remark = (
                        f"The parameter {name} of {entry.name} does not reach other definitions"
                    )
                    return found._replace(text=f"{found.text} {remark}; subs would.")
    return found
