"""The option for points out of the water, which every command that takes points has."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from stokes_sym.vocabulary import DRY

F = TypeVar("F", bound=Callable[..., Any])


def dry_option(default: str) -> Callable[[F], F]:
    """`default` says in words what the command does without the option."""
    return click.option(
        "--dry",
        type=click.Choice(DRY, case_sensitive=False),
        help=f"What a point out of the water gives.  [default: {default}]",
    )
