"""The package's exceptions and its warning."""

import difflib
import importlib
import inspect
import warnings
from collections.abc import Iterable
from types import ModuleType

# The package, and the libraries that call back into it.
_OWN_FRAMES = ("stokes_sym", "functools", "contextlib", "numpy", "scipy", "xarray", "dask")


class StokesSymError(Exception):
    """Base of every error that the package raises on purpose. The command exits with status 2.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> try:
    ...     ss.stokes_wave(depth=-1)
    ... except ss.StokesSymError as error:
    ...     print(error)
    the depth must be a positive constant, not -1; for deep water give inf
    """


class InputError(StokesSymError, ValueError):
    """The input is malformed or outside the theory. The message names the cause and a way out.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.stokes_wave(), "stokes_drif")
    Traceback (most recent call last):
    stokes_sym.errors.InputError: unknown quantity 'stokes_drif'. Did you mean 'stokes_drift'? ...
    """


class LimitError(InputError):
    """The input is past one of the stated limits on size.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.derive(ss.stokes_wave(), order=1000)
    Traceback (most recent call last):
    stokes_sym.errors.LimitError: ...
    """


class ResonanceError(InputError):
    """A value makes a frequency or a denominator vanish.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> flow = ss.Flow(potential={1: "exp(z)*sin(x - omega*t)"})
    >>> ss.derive(flow).subs(omega=0)
    Traceback (most recent call last):
    stokes_sym.errors.ResonanceError: resonance: omega vanishes at omega = 0, ...
    """


class ConvergenceError(StokesSymError, ArithmeticError):
    """A quadrature or a root search did not reach its tolerance.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.evaluate(ss.stokes_wave(depth=5), order=6, height=5, period=10, z=0)
    Traceback (most recent call last):
    stokes_sym.errors.ConvergenceError: the dispersion relation of order ...
    """


class MissingExtraError(StokesSymError, ImportError):
    """An optional library is not installed.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> issubclass(ss.MissingExtraError, ImportError)
    True
    """


class ValidityWarning(UserWarning):
    """The numbers were computed, but the theory is doubtful at these values.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=ss.ValidityWarning):
    ...     ss.evaluate(ss.stokes_wave(), height=20, wavelength=100, z=0)
    Traceback (most recent call last):
    stokes_sym.errors.ValidityWarning: ...
    """


def warn(message: str, category: type[Warning] = ValidityWarning) -> None:
    """Give a warning that points at the user's line, however deep the call is."""
    frame, level = inspect.currentframe(), 1
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] in _OWN_FRAMES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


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
