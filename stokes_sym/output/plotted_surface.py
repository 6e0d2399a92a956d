"""The free surface on a map, as a smooth line and not the staircase of the grid's dry cells."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Array = NDArray[Any]
Surface = Callable[[dict[str, Any]], ArrayLike]
_POINTS = 801


class Air:
    """The part of a map that is above the surface. Its arrays have a row for each value of `up`."""

    def __init__(self, surface: Surface, axes: Mapping[str, Array], across: str, up: str) -> None:
        def height(x: Array, y: Array) -> Array:
            at = {name: axis[0] for name, axis in axes.items()} | {across: x, up: y[:, None]}
            z = at.pop("z")
            return np.broadcast_to(z - np.asarray(surface(at), float), (y.size, x.size))

        self._x, self._y = np.sort(axes[across]), np.sort(axes[up])
        self._height = height(self._x, self._y)
        self._is_dry, self._is_section = self._height > 0, up == "z"
        if self._is_section:  # the surface is then a function of one axis, and cheap to refine
            self._x = np.linspace(self._x[0], self._x[-1], max(_POINTS, self._x.size))
            self._height = height(self._x, self._y)

    def filled(self, values: Array) -> Array:
        """Continue the values into the air, so that the cells cut by the surface have a colour."""
        from scipy.ndimage import distance_transform_edt

        is_missing, filled = np.isnan(values), values.copy()
        if self._is_section:
            for row in range(2, len(values)):
                gaps = is_missing[row] & self._is_dry[row]
                filled[row, gaps] = 2 * filled[row - 1, gaps] - filled[row - 2, gaps]
        _, nearest = distance_transform_edt(np.isnan(filled), return_indices=True)
        return np.where(is_missing & self._is_dry, filled[tuple(nearest)], values)

    def draw(self, panel: "Axes") -> None:
        """Paint the air white, and draw the surface."""
        if (highest := np.nanmax(self._height, initial=0)) > 0:
            panel.contourf(self._x, self._y, self._height, [0, 2 * highest], colors="white")
            panel.contour(self._x, self._y, self._height, [0], colors="black", linewidths=1)
