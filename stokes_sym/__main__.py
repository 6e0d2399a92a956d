"""Run the command line as `python -m stokes_sym`."""

from stokes_sym.cli.main import program

raise SystemExit(program())
