"""The claims of the papers: a subpackage per paper, a claim per equation."""

from stokes_sym.identities.fields import Fields
from stokes_sym.ledger.claims import (
    Claim,
    Paper,
    approximate,
    corrected,
    definition,
    holds,
    unchecked,
)
from stokes_sym.ledger.methods import ErrorOrder, Exact, Identity, Number, Sampled
from stokes_sym.ledger.statements import Names, Operator

__all__ = [
    "Claim",
    "ErrorOrder",
    "Exact",
    "Fields",
    "Identity",
    "Names",
    "Number",
    "Operator",
    "Paper",
    "Sampled",
    "approximate",
    "corrected",
    "definition",
    "holds",
    "unchecked",
]
