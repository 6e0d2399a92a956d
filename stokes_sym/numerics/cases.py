"""A grid of values, split into the sets of parameters that are each solved on their own."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from stokes_sym.numerics.pade import Array
from stokes_sym.reading.expressions import exact
from stokes_sym.reading.ranges import common_shape


class Case(NamedTuple):
    """One set of exact values, and the points of a grid that have it."""

    values: dict[str, sp.Expr]
    where: Any  # a mask, or ... for the whole grid

    def of(self, array: Array) -> Array:
        """Return the part of an array that belongs to these points, in a shape that broadcasts."""
        if self.where is ...:
            return np.asarray(array)
        return np.broadcast_to(array, self.where.shape)[self.where]


class Cases:
    """The distinct values of the named parameters. A set that holds NaN is left out."""

    def __init__(self, values: Mapping[str, Array], names: Sequence[str]) -> None:
        self._names, self.shape = names, common_shape(values)
        self._given = np.broadcast_arrays(0.0, *(np.asarray(values[name]) for name in names))
        table = np.stack([np.ravel(column).astype(float) for column in self._given], axis=1)
        _, firsts, self._labels = np.unique(table, axis=0, return_index=True, return_inverse=True)
        self._is_single = len(firsts) == 1
        self._firsts = [] if 0 in self.shape else firsts[~np.isnan(table[firsts]).any(axis=1)]

    def __len__(self) -> int:
        return len(self._firsts)

    def __iter__(self) -> Iterator[Case]:
        labels = self._labels.reshape(self._given[0].shape)
        for first in self._firsts:
            values = {
                name: exact(column.item(first), f"the value of {name}")
                for name, column in zip(self._names, self._given[1:], strict=True)
            }
            where = np.broadcast_to(labels == labels.flat[first], self.shape)
            yield Case(values, ... if self._is_single else where)

    def blank(self, *components: int, dtype: type = float) -> Array:
        """Return NaN on the whole grid, for `fill`."""
        return np.full((*components, *self.shape), np.nan, dtype)

    def fill(self, result: Array, case: Case, parts: Sequence[Array]) -> None:
        """Put one case's components into a result whose first axis is the component."""
        for i, part in enumerate(parts):
            result[i, case.where] = part
