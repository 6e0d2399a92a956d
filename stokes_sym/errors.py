"""The package's exceptions and its warning."""

import difflib
import importlib
import inspect
import warnings
from collections.abc import Iterable
from types import ModuleType

_OWN_FRAMES = ("stokes_sym", "functools", "contextlib", "xarray")


class StokesSymError(Exception):
    """Base of every error that the package raises on purpose. The command exits with status 2."""


class InputError(StokesSymError, ValueError):
    """The input is malformed or outside the theory. The message names the cause and a way out."""


class LimitError(InputError):
    """The input is past one of the stated limits on size."""


class ResonanceError(InputError):
    """A value makes a frequency or a denominator vanish."""


class ConvergenceError(StokesSymError, ArithmeticError):
    """A quadrature or a root search did not reach its tolerance."""


class MissingExtraError(StokesSymError, ImportError):
    """An optional library is not installed."""


class ValidityWarning(UserWarning):
    """The numbers were computed, but the theory is doubtful at these values."""


def warn(message: str) -> None:
    """Give a `ValidityWarning` that points at the user's line, however deep the call is."""
    frame, level = inspect.currentframe(), 1
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] in _OWN_FRAMES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ValidityWarning, stacklevel=level)


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Return the error for an unknown name, with the nearest known one and the whole list."""
    choices = list(known)
    by_lower = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(str(name).lower(), by_lower, n=1)
    hint = f" Did you mean '{by_lower[nearest[0]]}'?" if nearest else ""
    listing = f" Choose from: {', '.join(choices)}." if choices else " There are none to choose."
    return InputError(f"unknown {kind} {str(name)[:80]!r}.{hint}{listing}")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional library, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, which is not installed. Install the "
            f"'{extra}' extra: in the stokes-sym checkout, run pip install \".[{extra}]\""
        ) from error
