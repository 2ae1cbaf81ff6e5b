"""The command line. Each command has a file of its own."""

import importlib.metadata
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

from panelsim.cli.bench import bench
from panelsim.cli.check import NOT_COMPARABLE, check
from panelsim.cli.doctor import doctor
from panelsim.cli.drive import drive
from panelsim.cli.measure import measure
from panelsim.cli.presets import presets
from panelsim.cli.render import render
from panelsim.cli.table import table
from panelsim.cli.view import view
from panelsim.errors import PanelsimError, log, suggest

COMMANDS = (view, render, drive, check, measure, table, presets, doctor, bench)

app = typer.Typer(
    help="See and measure how an LCD is driven. With no command, opens the window.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # the boxed help breaks words apart at 80 columns
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in COMMANDS:
    app.command()(command)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"panelsim {importlib.metadata.version('panelsim')}")
        raise typer.Exit


@app.callback()
def _options_without_a_command(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    pass


class _WarningLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # sys.stderr is looked up each time, because a progress bar redirects it.
        print(f"panelsim: warning: {record.getMessage()}", file=sys.stderr)


def run(arguments: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""
    failure = NOT_COMPARABLE if arguments and arguments[0] == "check" else 1
    warnings = _WarningLines()
    log.addHandler(warnings)
    try:
        return app(_with_command(list(arguments)), prog_name="panelsim", standalone_mode=False) or 0
    except PanelsimError as error:
        return _fail(str(error), failure)
    except typer.TyperException as error:
        return _fail(f"{error.format_message().rstrip('.')}; see --help", 2)
    except MemoryError:
        return _fail("out of memory; try a smaller --size or fewer panels", failure)
    except (typer.Abort, KeyboardInterrupt):
        return 130
    finally:
        log.removeHandler(warnings)


def main() -> NoReturn:
    # As Ctrl-C does, so that half-written outputs are cleared away.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console's encoding may lack a letter of a file's name
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))


def _with_command(arguments: list[str]) -> list[str]:
    names = [command.__name__ for command in COMMANDS]
    first = arguments[0] if arguments else ""
    if first in (*names, "-h", "--help", "--version"):
        return arguments
    is_a_bare_word = first.isalpha() and first not in ("demo", "camera") and not os.path.lexists(first)
    if is_a_bare_word and (hint := suggest(first, [*names, "demo", "camera"])).endswith("?"):
        raise PanelsimError(f"{first!r} is neither a command nor a file; {hint}")
    return ["view", *arguments]


def _fail(message: str, status: int) -> int:
    print(f"panelsim: {' '.join(message.splitlines())}", file=sys.stderr)
    return status
