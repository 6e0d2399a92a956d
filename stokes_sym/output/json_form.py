"""Results as JSON, for other programs."""

import json
from collections.abc import Sequence

import sympy as sp

from stokes_sym.output.formula import Formula, Term
from stokes_sym.output.plain import PlainPrinter


def to_json(formulas: Sequence[Formula]) -> str:
    """Return every derived order of every formula, each written out in SymPy's `str` syntax."""
    show = PlainPrinter().doprint

    def written(term: Term) -> str | list[str]:
        return [show(part) for part in term] if isinstance(term, sp.MatrixBase) else str(show(term))

    meanings = {name: text for formula in formulas for name, text in formula.meanings.items()}
    definitions = {name: value for f in formulas for name, value in f.definitions.items()}
    names = [name for f in formulas for name in f.symbols]
    names += sorted({s.name for value in definitions.values() for s in value.free_symbols})
    notes = [note for formula in formulas for note in formula.notes]
    notes += [f"This holds where {show(each)} > 0." for f in formulas for each in f.positive]
    content = {
        "format": 1,
        "definitions": {name: show(value) for name, value in definitions.items()},
        "quantities": {
            formula.name: {str(n): written(formula.terms[n]) for n in sorted(formula.terms)}
            for formula in formulas
        },
        "conditions": list(dict.fromkeys(show(c) for f in formulas for c in f.conditions)),
        "symbols": {name: meanings.get(name, "") for name in names},
        "notes": list(dict.fromkeys(notes)),
    }
    return json.dumps(content, indent=1) + "\n"
