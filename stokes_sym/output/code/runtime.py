"""How NumPy code is run. Everything below the imports is copied into each exported Python file."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np


def _evaluate(
    stages: tuple[Callable[..., Any], Callable[..., Any]],
    parameters: Sequence[Any],
    points: Sequence[Any],
    components: int,
    block: int,
    dtype: type = float,
    complex_at: Sequence[int] = (),
) -> Any:
    """Broadcast the arguments and work in blocks that fit the cache. NaN in gives NaN out."""
    prepare, finish = stages
    arrays = [_as_array(value, n in complex_at) for n, value in enumerate((*parameters, *points))]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    result: Any = np.empty((components, *shape), dtype)
    count = len(parameters)
    once = math.prod(np.broadcast_shapes(*(array.shape for array in arrays[:count]))) <= block
    with np.errstate(all="ignore"):
        early = prepare(*(_part(array, ()) for array in arrays[:count])) if once else ()
        uniform = not any(np.ndim(value) for value in early)
        for index in _blocks(shape, block):
            values = [_part(array, index) for array in arrays]
            if not once:
                ready = prepare(*values[:count])
            else:
                ready = early if uniform else [_part(value, index) for value in early]
            target = result[(slice(None), *index)]
            for component, value in enumerate(finish(ready, *values[count:])):
                target[component] = value
            for value in values:
                if np.isnan(value).any() if value.ndim else value != value:
                    np.copyto(target, np.nan, where=np.isnan(value))
    return result if components > 1 else result[0]


def _unmasked(value: Any) -> Any:
    """NumPy drops the masks of arrays in a list, so put NaN in their places first."""
    if not isinstance(value, (list, tuple)):
        return value
    return [
        np.where(np.ma.getmaskarray(item), np.nan, item.data)[()]
        if isinstance(item, np.ma.MaskedArray)
        else _unmasked(item)
        for item in value
    ]


def _as_array(value: Any, is_complex: bool) -> Any:
    array = value if isinstance(value, np.ma.MaskedArray) else np.asarray(_unmasked(value))
    if is_complex and value is not None and array.dtype.kind in "biufcO":
        return array.astype(complex, copy=False)
    if value is None or array.dtype.kind not in "biufO":
        raise TypeError(f"arguments must be real numbers, not {array.dtype}")
    return array


def _part(array: Any, index: tuple[slice, ...]) -> Any:
    """Return a block in double precision, without stretching axes of length 1."""
    if index and array.ndim:
        own = zip(index[-array.ndim :], array.shape, strict=True)
        array = array[tuple(part if length > 1 else slice(None) for part, length in own)]
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    return array.filled(np.nan)[()] if isinstance(array, np.ma.MaskedArray) else array[()]


def _blocks(shape: tuple[int, ...], size: int) -> Iterator[tuple[slice, ...]]:
    if math.prod(shape) <= size:
        yield (slice(None),) * len(shape)
        return
    rows = max(1, size // math.prod(shape[1:]))
    for start in range(0, shape[0], rows):
        for rest in _blocks(shape[1:], size):
            yield (slice(start, start + rows), *rest)
