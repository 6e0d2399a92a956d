"""Names that the package's own ledgers bind to Python functions. Each call is made only once."""

import inspect
from collections.abc import Callable
from functools import cache

import sympy as sp

from stokes_sym.ledger.numeric import Computed


@cache
def computed(function: Callable[..., float], name: str) -> sp.FunctionClass:
    return type(name, (Computed,), {"compute": staticmethod(cache(function))})


@cache
def called(function: Callable[[], object]) -> object:
    return function()


@cache
def required(function: Callable[..., object]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.default is p.empty]
