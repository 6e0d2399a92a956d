"""Check a claim, or each link of a chain."""

import itertools
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.decision import Decision
from stokes_sym.identities.fields import Fields, Several
from stokes_sym.identities.notation import read_chain
from stokes_sym.identities.problem import Problem
from stokes_sym.identities.procedure import decided, out_of_reach
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sides import Sides
from stokes_sym.limits import checked_order

MAX_SERIES_ORDER = 8
MAX_LINKS = 20


def check(
    claim: str,
    *,
    vectors: Several = (),
    scalars: Several = (),
    forms: Several = (),
    constants: Several = (),
    given: Several = (),
    tensors: Several = (),
    functions: Several = (),
) -> Decision:
    """Prove or refute LEFT == RIGHT for all smooth fields of x, y, z and t.

    Parameters
    ----------
    claim
        Text such as "div(cross(a, b)) == dot(b, curl(a)) - dot(a, curl(b))", or a chain
        A == B == C. advect(a, b) is a·∇b, and lie(a, b) is a·∇b − b·∇a for vectors. grad(u)ᵢⱼ is
        ∂ᵢuⱼ and div(T)ⱼ is ∂ᵢTᵢⱼ. mean averages over a phase. at(f, level) is the value at a level,
        and surface(f) that at z = 0. depth_integral(f, bottom, top) runs between two levels, and
        depth_integral(f) from z = −∞ to 0 over fields that decay.
    vectors, scalars, forms, tensors, constants
        The names of the fields, as a list or as one text, "xi u". Forms are 1-forms, and tensors
        have rank 2. A constant is a scalar, unless it is listed among the vectors or tensors too.
    given
        Assumptions, each LEFT == RIGHT or LEFT > RIGHT. Any but a linear relation with constant
        coefficients, or NAME == EXPRESSION, may leave the claim undecided.
    functions
        The names of unspecified smooth functions of scalars, as P in P(rho). P'(rho) is the
        derivative.

    Returns
    -------
    Decision
        Its `verdict` is "holds", "false" or "undecided", and it is true only for "holds".

    Examples
    --------
    >>> import stokes_sym as ss
    >>> torque = "cross(grad(rho), grad(P(rho))) == 0"
    >>> ss.check(torque, scalars="rho", functions="P").verdict
    'holds'
    >>> ss.check("div(outer(u, u)) == advect(u, u)", vectors="u").verdict
    'false'
    """
    if not isinstance(claim, str):
        raise InputError(f"a claim is text, as 'div(curl(u)) == 0', not {type(claim).__name__}")
    return decide(claim, Fields(vectors, scalars, forms, constants, given, {}, tensors, functions))


def decide(claim: str, fields: Fields, *, order: int | None = None, using: str = "") -> Decision:
    """As `check`. `order` and `using` are those of a ledger's Identity."""
    if order is not None:
        checked_order(order, MAX_SERIES_ORDER, least=0)
    try:
        problem = Problem(fields)
        trees, signs = read_chain(claim)
        for tree, sign in zip(trees[1:], signs, strict=True):
            if sign != "==":
                raise tree.error(f"a claim is an equation, so write '==' in place of '{sign}'")
        if len(signs) > MAX_LINKS:
            raise LimitError(f"this chain has over {MAX_LINKS} links; split it")
        links = [Sides(*pair, problem, order, using) for pair in itertools.pairwise(trees)]
        with DERIVING:  # another thread may have raised the precision of balls
            decisions = list(map(decided, links))
    except OutOfReachError as error:
        return out_of_reach(error)
    except RecursionError:
        raise LimitError("this is nested too deeply; split the claim or its definitions") from None
    return _chain(decisions) if decisions[1:] else decisions[0]


def _chain(links: Sequence[Decision]) -> Decision:
    worst = min(links, key=lambda link: ("false", "undecided", "holds").index(link.verdict))
    parts = []
    for n, link in enumerate(links, 1):
        parts.append(f"Link {n}, side {n} == side {n + 1}: {link.verdict}")
        parts.append(textwrap.indent(link.evidence, "  "))
    return replace(worst, evidence="\n".join(parts), links=tuple(links))
