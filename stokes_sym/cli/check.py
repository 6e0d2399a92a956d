"""stokes-sym check: prove or refute an identity."""

import click

from stokes_sym.cli.common import emit, output_option
from stokes_sym.output.files import output_format

_STATUS = {"holds": 0, "false": 1, "undecided": 3}


class _Check(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Move a claim that begins with a minus sign behind "--", so that it is no option."""
        options = {name for parameter in self.get_params(ctx) for name in parameter.opts}
        kept: list[str] = []
        claims: list[str] = []
        words = iter(args)
        for word in words:
            name = word.partition("=")[0]
            if word == "--":
                claims += words
            elif word in options:
                kept += [word, *([value] if (value := next(words, None)) is not None else [])]
            elif word.startswith("--") and (name in options or "==" not in word):
                kept.append(word)
            else:
                claims.append(word)
        return super().parse_args(ctx, [*kept, "--", *claims] if claims else kept)


@click.command("check", cls=_Check, short_help="Prove or refute an identity.")
@click.argument("claim", metavar="'LEFT == RIGHT'")
@click.option("--vector", "vectors", multiple=True, metavar="NAME", help="A vector field.")
@click.option("--scalar", "scalars", multiple=True, metavar="NAME", help="A scalar field.")
@click.option("--tensor", "tensors", multiple=True, metavar="NAME", help="A tensor of rank 2.")
@click.option("--form", "forms", multiple=True, metavar="NAME", help="A 1-form.")
@click.option(
    "--constant",
    "constants",
    multiple=True,
    metavar="NAME",
    help="A constant: a scalar, unless it is declared with --vector or --tensor too.",
)
@click.option(
    "--function",
    "functions",
    multiple=True,
    metavar="NAME",
    help="An unspecified function of scalars, as P in P(rho). P'(rho) is its derivative.",
)
@click.option(
    "--given",
    multiple=True,
    metavar="'LEFT == RIGHT'",
    help="An assumption: an equation, or a sign such as 'rho > 0'.",
)
@output_option
def command(claim: str, output: str | None, **fields: tuple[str, ...]) -> int:
    """Decide whether LEFT == RIGHT for all fields of x, y, z and t that meet the assumptions.

    The status is 0 if it holds, 1 if there is a counter-example, and 3 if it is undecided.
    A chain A == B == C gets a verdict for each link.

    \b
    Vectors:  grad div curl laplacian dot cross advect lie abs dt dx dy dz
    Tensors:  outer transpose trace det ddot identity
    Forms:    form vector d wedge interior star
    Scalars:  exp log sqrt sin cos tan sinh cosh tanh coth sech
    Means:    mean surface at(f, level) depth_integral(f[, bottom, top])
    advect(a, b) is a.grad b, and lie(a, b) is advect(a, b) - advect(b, a).
    grad(u).xy is dx(u.y), div(T) acts on the first index, and [0, 0, 1] is a vector.

    \b
      stokes-sym check 'curl(cross(u, v)) == lie(v, u)' --vector u --vector v \\
          --given 'div(u) == 0' --given 'div(v) == 0'
    """
    from stokes_sym.identities.check import check

    output_format(output, ["text"])
    decision = check(claim, **fields)
    emit(f"{decision}\n", output)
    return _STATUS[decision.verdict]
