"""The `stokes-sym` command: dispatch, and how warnings and notes are shown."""

import gc
import importlib
import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence

import click

from stokes_sym.cli.failures import library_exits_caught, reported
from stokes_sym.errors import ValidityWarning, unknown
from stokes_sym.version import __version__

_OBJECTS_PER_COLLECTION = 100_000
_MODULES = {
    "derive": "derive",
    "eval": "evaluate",
    "check": "check",
    "verify": "verify",
    "group": "group",
    "sea": "sea",
    "drift": "drift",
    "example": "example",
    "list": "listing",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _MODULES:
            raise unknown("command", cmd_name, _MODULES)
        module = importlib.import_module(f"stokes_sym.cli.{_MODULES[cmd_name]}")
        command: click.Command = module.command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, words = super().resolve_command(ctx, args)
        for note in _overridden(command, words) if command else ():
            click.echo(f"note: {note}", err=True)
        return name, command, words


def _overridden(command: click.Command, arguments: Sequence[str]) -> Iterator[str]:
    """Yield a note for each option that takes one value and was given several."""
    takes_value = [p for p in command.params if isinstance(p, click.Option) and not p.is_flag]
    options = {flag: option for option in takes_value for flag in option.opts}
    given: dict[click.Option, list[str]] = {}
    words = iter(arguments)
    while (word := next(words, "--")) != "--":
        flag, equals, value = word.partition("=")
        if flag in options:
            given.setdefault(options[flag], []).append(value if equals else next(words, ""))
        elif word[:2] in options and "==" not in word:  # -oFILE, but not the claim -omega == ...
            given.setdefault(options[word[:2]], []).append(word[2:])
    for option, (*earlier, last) in given.items():
        if not option.multiple and (lost := [value for value in earlier if value != last]):
            flag = option.opts[-1]
            yield f"{flag} is given more than once; {last} overrides {' and '.join(lost)}"


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="stokes-sym")
def _stokes_sym() -> None:
    """Derive, verify and export Stokes drift and Lagrangian means.

    Exit status: 0 done, 1 a claim is false, 2 bad input, 3 undecided, 4 the system failed (as with
    a full disk), 5 a bug in stokes-sym. STOKES_SYM_TRACEBACK=1 shows an error's traceback.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("default", ValidityWarning)
        warnings.showwarning = _show_warning
        try:
            with library_exits_caught():
                return _run(arguments)
        except BaseException as error:  # left to Python, any of them would end with status 1
            return reported(error)


def program() -> int:
    """Do `main`, in a process that ends with it."""
    # Most of what a command makes is still in use at its end, so looking for garbage among it,
    # by default after every 700 objects and again on exit, would take a third of a short run.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    status = main()
    gc.freeze()
    return status


def _run(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe gets the bytes that -o would write, and no terminal may choke on a title.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    if os.environ.get("_STOKES_SYM_COMPLETE"):  # a shell asks click to complete a word
        _stokes_sym.main(arguments, "stokes-sym")
    # Not through click's own main, which ends a closed pipe or Ctrl-C with status 1.
    try:
        with _stokes_sym.make_context("stokes-sym", list(arguments), obj=arguments) as context:
            status = _stokes_sym.invoke(context)
    except click.exceptions.Exit as stop:
        status = stop.exit_code
    if sys.stdout is not None:
        sys.stdout.flush()
    return int(status or 0)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    click.echo(f"warning: {message}", err=True)
