"""Limits on a claim, and a cheap pass that finds its size before anything is expanded."""

from dataclasses import dataclass, replace

from flint import fmpq

from stokes_sym.errors import LimitError

MAX_CHARACTERS = 20_000
MAX_FIELDS = 40
MAX_ASSUMPTIONS = 40
MAX_DEGREE = 16
MAX_DERIVATIVES = 12
MAX_ESTIMATED_TERMS = 10**9
MAX_STEPS = 2_000_000
MAX_BITS = 10_000


class Budget:
    """Counts operations on terms, each batch before it is done."""

    def __init__(self, steps: int = MAX_STEPS) -> None:
        self.left = steps

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise LimitError(
                f"expanding this takes over {MAX_STEPS:,} operations on terms; "
                "split the claim, or use fewer assumptions"
            )


@dataclass(frozen=True)
class Size:
    """Upper bounds on a scalar, which pass through the same operations as the scalar would."""

    terms: int = 1
    degree: int = 0
    derivatives: int = 0
    bits: int = 0
    uses: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        for value, most, what in (
            (self.degree, MAX_DEGREE, "factors in one product"),
            (self.derivatives, MAX_DERIVATIVES, "derivatives in one term"),
            (self.terms, MAX_ESTIMATED_TERMS, "terms before any are collected"),
            (self.bits, MAX_BITS, "bits in one number"),
        ):
            if value > most:
                raise LimitError(f"this has over {most:,} {what}; split or simplify the claim")

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Size") -> "Size":
        return Size(
            self.terms + other.terms,
            max(self.degree, other.degree),
            max(self.derivatives, other.derivatives),
            max(self.bits, other.bits),
            self.uses | other.uses,
        )

    def __mul__(self, other: "Size") -> "Size":
        return Size(
            self.terms * other.terms,
            self.degree + other.degree,
            self.derivatives + other.derivatives,
            self.bits + other.bits,
            self.uses | other.uses,
        )

    def scale(self, factor: fmpq) -> "Size":
        bits = self.bits + factor.height_bits() - 1
        return Size(self.terms if factor else 0, self.degree, self.derivatives, bits, self.uses)

    def diff(self, axis: int) -> "Size":
        terms = self.terms * max(self.degree, 1)
        return Size(terms, self.degree, self.derivatives + 1, self.bits, self.uses)

    def _using(self, operation: str) -> "Size":
        return replace(self, uses=self.uses | {operation})

    def mean(self) -> "Size":
        return self._using("mean")

    def surface(self) -> "Size":
        return self._using("surface")

    def integral(self) -> "Size":
        return self._using("integral")

    def inverse(self) -> "Size":
        return self._using("inverse")

    def apply(self, name: str, *others: "Size") -> "Size":
        size = sum(others, self)._using("log" if name == "log" else "function")
        # The length of grad(f) has the derivatives of grad(f), and not of its square.
        return replace(size, terms=1, degree=1, derivatives=(size.derivatives + 1) // 2)

    def at(self, height: "Size") -> "Size":
        return (self + height)._using("level")

    def between(self, bottom: "Size", top: "Size") -> "Size":
        return self.at(bottom + top)._using("between")
