"""The names that a claim declares, checked."""

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.calculus import FUNCTIONS, RESERVED, SCALAR, TENSOR, VECTOR
from stokes_sym.identities.fields import Fields
from stokes_sym.identities.jets import AXES
from stokes_sym.identities.sizes import MAX_FIELDS
from stokes_sym.reading.tokens import ascii_name

_GROUPS = {"vectors": VECTOR, "scalars": SCALAR, "forms": "1-form", "tensors": TENSOR}
_OF_THE_NORMAL_FORM = ("sign", "to")


def declarations(fields: Fields) -> tuple[dict[str, str], list[str], list[str]]:
    """Return the kind of each field, the names that are constant, and the functions."""
    kinds: dict[str, str] = {}
    for group, kind in _GROUPS.items():
        for name in map(_checked_name, fields.names(group)):
            if kinds.setdefault(name, kind) != kind:
                raise InputError(f"{name} is declared as a {kinds[name]} and a {kind}; keep one")
    constants = list(dict.fromkeys(map(_checked_name, fields.names("constants"))))
    kinds |= {name: SCALAR for name in constants if name not in kinds}
    functions = list(dict.fromkeys(map(_checked_name, fields.names("functions"))))
    for name in functions:
        if name in kinds:
            raise InputError(
                f"{name} is declared as a {kinds[name]} and a function; give the function its own "
                "name, as in p == P(rho)"
            )
        if name in (*FUNCTIONS, *_OF_THE_NORMAL_FORM, "pi") and name != "d":
            raise InputError(f"the name {name} is taken; name the function otherwise")
    if len(kinds) + len(functions) > MAX_FIELDS:
        raise LimitError(f"there are over {MAX_FIELDS} fields; declare fewer")
    return kinds | dict.fromkeys(AXES, SCALAR), constants, functions


def _checked_name(written: str) -> str:
    name = ascii_name(written)
    if name is None:
        raise InputError(
            f"cannot declare {written[:40]!r}: use Latin letters and digits, or a Greek letter"
        )
    if name in list(AXES) or name in RESERVED:
        role = "function" if name in RESERVED else "coordinate"
        raise InputError(f"{name} is a {role} and needs no declaration; name the field otherwise")
    return name
