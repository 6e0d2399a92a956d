"""The vertical profiles zᵖ exp(λz): a table of the exponents, and their values at levels."""

import math

from stokes_sym.solver.coefficients.domain import Coefficient, Domain


class Profiles:
    """Gives each distinct exponent an index, so that terms can be collected by it."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.exponents: list[Coefficient] = []
        self._by_value: dict[complex, list[int]] = {}
        self._sums: dict[tuple[int, int], int] = {}
        self._summands: dict[int, tuple[int, int]] = {}
        self._conjugates: dict[int, int] = {}
        self._exponentials: dict[tuple[int, int], Coefficient] = {}
        self._weights: dict[tuple[int, int, int, int], Coefficient] = {}
        self.exponent(domain.zero)

    def exponent(self, value: Coefficient) -> int:
        """Return the index of a vertical exponent. Zero has index 0."""
        alike = self._by_value.setdefault(self.domain.approximate(value), [])
        for index in alike:
            if self.domain.vanishes(self.exponents[index] - value):
                return index
        alike.append(len(self.exponents))
        self.exponents.append(value)
        return alike[-1]

    def exponent_sum(self, a: int, b: int) -> int:
        if not (a and b):
            return a or b
        if (a, b) not in self._sums:
            count, index = len(self.exponents), self.exponent(self.exponents[a] + self.exponents[b])
            self._sums[a, b] = self._sums[b, a] = index
            if index == count:
                self._summands[index] = a, b
        return self._sums[a, b]

    def conjugate_exponent(self, index: int) -> int:
        if index not in self._conjugates:
            self._conjugates[index] = self.exponent(self.domain.conjugate(self.exponents[index]))
        return self._conjugates[index]

    def exponential(self, index: int, level: int) -> Coefficient:
        """Return exp(λz) at a level, which is held among the exponents to give it an index."""
        if (index, level) not in self._exponentials:
            if not (index and level):
                value = self.domain.one
            elif index in self._summands:  # so that no unrelated generator stands for a product
                a, b = self._summands[index]
                value = self.exponential(a, level) * self.exponential(b, level)
            else:
                value = self.domain.exp(self.exponents[index] * self.exponents[level])
            self._exponentials[index, level] = value
        return self._exponentials[index, level]

    def weight(self, index: int, power: int, level: int, j: int = 0) -> Coefficient:
        """Return Taylor coefficient j of z**power * exp(λz) about a level."""
        if not (power or j):
            return self.exponential(index, level)
        key = index, power, level, j
        if key not in self._weights:
            rate, z = self.exponents[index], self.exponents[level]
            terms = [
                z ** (power - q) * rate ** (j - q) * math.comb(power, q) / math.factorial(j - q)
                for q in range(min(power, j) + 1)
            ]
            self._weights[key] = self.domain.total(terms) * self.exponential(index, level)
        return self._weights[key]
