"""What a claim is about: its fields, assumptions and abbreviations."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from stokes_sym.errors import InputError

Several: TypeAlias = str | Iterable[str]
GROUPS = ("vectors", "scalars", "forms", "constants", "tensors", "functions")


class ShapeError(InputError):
    """The statement has no meaning, as when it adds a vector to a scalar."""


def several(texts: Several, what: str) -> tuple[str, ...]:
    """Return one text, or any number of them, as a tuple."""
    items = tuple(texts) if isinstance(texts, Iterable) and not isinstance(texts, str) else (texts,)
    for item in items:
        if not isinstance(item, str):
            raise InputError(f"{what} must be text or a list of texts, not {type(item).__name__}")
    return items


def _names(texts: Several, what: str) -> list[str]:
    return " ".join(several(texts, what)).replace(",", " ").split()


@dataclass(frozen=True, eq=False)
class Fields:
    """Unspecified fields of x, y, z and t. Names may be listed in one text, as "xi u".

    A name in `constants` is a constant scalar, or a constant vector if it is in `vectors` too.
    `functions` are unspecified smooth functions of scalars, as P in P(rho).
    `define` maps a name, or a heading such as "Dt(v)", to text or to a Python function of the
    arguments, which are `calculus.Value`s.
    """

    vectors: Several = ()
    scalars: Several = ()
    forms: Several = ()
    constants: Several = ()
    given: Several = ()
    define: Mapping[str, Any] = field(default_factory=dict)
    tensors: Several = ()
    functions: Several = ()

    def __post_init__(self) -> None:
        for group in (*GROUPS, "given"):  # may be iterators
            object.__setattr__(self, group, several(getattr(self, group), group))

    def names(self, group: str) -> list[str]:
        """Return the names in one of the groups, as they were written."""
        return _names(getattr(self, group), group)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return several(self.given, "given")

    def having(self, **more: Any) -> "Fields":
        """Return these fields with more names, assumptions or definitions."""
        extra = Fields(**more)
        return Fields(
            **{group: self.names(group) + extra.names(group) for group in GROUPS},
            given=self.assumptions + extra.assumptions,
            define={**self.define, **extra.define},
        )
