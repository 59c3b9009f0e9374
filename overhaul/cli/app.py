"""The `overhaul` command: finds the subcommands, and turns errors into messages and exit statuses."""

import importlib
import os
import pkgutil
import sys
import warnings
from typing import Annotated

import typer

from overhaul.cli import commands
from overhaul.errors import InfeasibleError, InputError, OverhaulError
from overhaul.version import __version__

FAILED, BAD_INPUT, INFEASIBLE = 1, 2, 3

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"overhaul {__version__}")
        raise typer.Exit


@app.callback()
def overhaul(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Plan preventive maintenance: when to bring equipment in, and what to repair each time."""


for _module in pkgutil.iter_modules(commands.__path__):
    app.command()(getattr(importlib.import_module(f"{commands.__name__}.{_module.name}"), _module.name))


def main(arguments: list[str] | None = None) -> int:
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
        try:
            app(arguments, prog_name="overhaul")
        except SystemExit as ending:
            return int(ending.code or 0)
        except InputError as error:
            return _report(BAD_INPUT, *error.faults)
        except InfeasibleError as error:
            return _report(INFEASIBLE, error)
        except (OverhaulError, OSError, MemoryError) as error:
            return _report(FAILED, str(error) or "there is not enough memory.")
        except Exception as error:
            if os.environ.get("OVERHAUL_DEBUG"):
                raise
            return _report(FAILED, f"a fault in Overhaul itself: {error!r}. Set OVERHAUL_DEBUG=1 to see where.")
    return 0


def _report(status: int, *messages: object) -> int:
    for message in messages:
        print(f"Error: {message}", file=sys.stderr)
    return status
