"""The `overhaul` command: lists the subcommands, and turns errors into messages and exit statuses."""

import importlib
import os
import pkgutil
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from overhaul.cli import commands
from overhaul.cli.arguments import Language
from overhaul.cli.printing import print_notice
from overhaul.cli.saving import SavedElsewhereError, describe
from overhaul.cli.streams import discard_output, is_closed_pipe, set_encodings
from overhaul.errors import InfeasibleError, InputError, OverhaulError
from overhaul.translation import in_language, tr
from overhaul.version import __version__

FAILED, BAD_INPUT, INFEASIBLE = 1, 2, 3

# As `--help` lists them.
_COMMANDS = {
    "State a problem": ("new", "example", "fit", "import", "check"),
    "Plan": ("optimize", "pick", "serve"),
    "Test a plan": ("evaluate", "simulate", "life-cycle", "sweep", "cascade"),
    "Other questions": ("study",),
}


class _GroupedCommands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for group, names in _COMMANDS.items():
            with formatter.section(group):
                formatter.write_dl([(name.ljust(10), self.commands[name].help) for name in names])

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except EOFError as error:  # typer takes it for Ctrl-D at a prompt, and would say only "Aborted!".
            raise RuntimeError(f"a file or a connection ended too soon: {error}") from error


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"overhaul {__version__}")
        raise typer.Exit


def overhaul(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
    language: Language = None,
) -> None:
    """Plan preventive maintenance: when to bring equipment in, and what to repair each time."""


def _with_language(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(language: str | None, **arguments: Any) -> None:
        command(**arguments)

    own, flag = signature(command), Parameter("language", Parameter.KEYWORD_ONLY, default=None, annotation=Language)
    run.__signature__ = own.replace(parameters=[*own.parameters.values(), flag])  # type: ignore[attr-defined]
    return run


def build_app(wanted: str = "") -> typer.Typer:
    """With only the `wanted` command, if there is one of that name. Preparing the others would delay it."""
    app = typer.Typer(
        cls=_GroupedCommands,
        callback=overhaul,
        rich_markup_mode=None,  # Its rich help labels flags with Python's types, and takes longer to appear.
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        epilog="\b\nTo try it:\n  overhaul example de1 --out de1.xlsx\n  overhaul optimize de1.xlsx --out plan",
    )
    modules = {each.name.strip("_").replace("_", "-"): each.name for each in pkgutil.iter_modules(commands.__path__)}
    for name in [wanted] if wanted in modules else modules:
        command = getattr(importlib.import_module(f"{commands.__name__}.{modules[name]}"), modules[name])
        # The service's page has a switch of its own.
        app.command(name)(command if name == "serve" else _with_language(command))
    return app


def main(arguments: list[str] | None = None) -> int:
    set_encodings()
    with in_language(None):
        return _run_and_report(arguments)


def _run_and_report(arguments: list[str] | None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print_notice(tr("Warning: {message}", message=message))
            return _run(arguments)
    except InputError as error:
        return _report(BAD_INPUT, *error.faults)
    except InfeasibleError as error:
        return _report(INFEASIBLE, *str(error).splitlines())
    except (OverhaulError, OSError) as error:
        if isinstance(error, OSError) and is_closed_pipe(error):
            discard_output()
            return FAILED
        return _report(FAILED, *(error.lines if isinstance(error, SavedElsewhereError) else [describe(error)]))
    except MemoryError:
        return _report(FAILED, tr("there is not enough memory."))
    except Exception as error:
        if os.environ.get("OVERHAUL_DEBUG"):
            raise
        return _report(FAILED, f"a fault in Overhaul itself: {error!r}. Set OVERHAUL_DEBUG=1 to see where.")


def _run(arguments: list[str] | None) -> int:
    app = build_app(*(sys.argv[1:] if arguments is None else arguments)[:1])
    try:
        app(arguments, prog_name="overhaul")
    except SystemExit as ending:
        sys.stdout.flush()
        return int(ending.code or 0)
    return 0


def _report(status: int, *messages: object) -> int:
    for message in messages:
        print_notice(tr("Error: {message}", message=message))
    return status
