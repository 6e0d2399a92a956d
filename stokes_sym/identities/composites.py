"""What the normal form asks of a generator that is built from other scalars, such as exp(f)."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, Protocol, TypeVar

from stokes_sym.identities.factors import Factor, Terms


class Argument(Protocol):
    @property
    def free_of_z(self) -> bool: ...
    @property
    def fluctuates(self) -> bool: ...


P = TypeVar("P", bound=Argument)


class Composite(ABC, Generic[P]):
    """A function of scalars, a value at a level, or the upper limit of an integral.

    The normal form treats it as a new field, with its own rule for derivatives.
    """

    follows_z = False
    """Whether this is the limit of an integral, and depends on z."""

    def __init__(self, name: str, *arguments: P) -> None:
        self.name, self.arguments = name, arguments

    @property
    def fluctuates(self) -> bool:
        return any(argument.fluctuates for argument in self.arguments)

    @property
    def free_of_z(self) -> bool:
        return all(argument.free_of_z for argument in self.arguments)

    @abstractmethod
    def derivative(self, rest: list[Factor], factor: Factor, axis: int, level: int) -> Terms:
        """Return the rest of a product times the derivative of this factor of it."""

    @abstractmethod
    def rebuilt(self, arguments: Sequence[P]) -> P:
        """Return the same function of other arguments."""

    def averaged(self) -> P | None:
        """Return the mean, if it has a simpler form."""
        return None

    def reciprocal(self) -> P | None:
        """Return 1 over this, if that needs no denominator."""
        return None

    def enclosed(self, factors: list[Factor], limit: Factor) -> list[Factor]:
        """Return a product with the integral that has this limit made one factor."""
        return factors
