"""stokes-sym verify: the ledger of the papers' equations."""

import click

from stokes_sym.cli.common import emit, output_option
from stokes_sym.cli.inputs import check_kept
from stokes_sym.output.files import output_format

_FORMATS = ("text", "json", "latex")


@click.command("verify", short_help="Check a paper's equations, one by one.")
@click.argument("selection", metavar="[PAPER[:EQUATION]]", required=False)
@click.option(
    "--to",
    type=click.Choice(_FORMATS),
    help="The format: text, unless the suffix of -o says otherwise.",
)
@output_option
def command(selection: str | None, to: str | None, output: str | None) -> int:
    """Compute the verdict of each claim in a paper, and compare it with the one on record.

    With no argument, summarise every paper in the package. PAPER may be a ledger file of your
    own. The status is 1 if a verdict differs from the record, or 3 if some are only undecided.

    \b
      stokes-sym verify vanneste-young-2022:25
      stokes-sym verify my-paper.toml
    """
    from stokes_sym.ledger.parallel import verify_all
    from stokes_sym.ledger.verify import verify

    check_kept(selection, output)
    to = output_format(output, _FORMATS, to)
    report = verify_all() if selection is None else verify(selection)
    writers = {"text": lambda: f"{report}\n", "json": report.to_json, "latex": report.to_latex}
    emit(writers[to](), output)
    differing = {claim.verdict for claim in report.claims if not claim.agrees}
    return 0 if not differing else 3 if differing == {"undecided"} else 1
