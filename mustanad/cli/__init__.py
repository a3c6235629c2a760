"""The `mustanad` command. Each module in `commands` adds its own with a `typer.Typer` named `commands`."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from mustanad.cli import commands
from mustanad.errors import CommandError
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.garbage_collection import collect_less_often


def _show_version(asked: bool) -> None:
    if asked:
        print(f"mustanad {version('mustanad')}")
        raise typer.Exit


def _options(
    _: Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show it.")] = False,
) -> None:
    """The authority service of an Arabic and Persian union catalogue."""


def build() -> typer.Typer:
    """Assemble the command from the modules in `commands`."""
    app = typer.Typer(callback=_options, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    for module in pkgutil.iter_modules(commands.__path__):
        app.add_typer(importlib.import_module(f"{commands.__name__}.{module.name}").commands)
    return app


def main() -> None:
    """Run the command, and turn each expected failure into a message and an exit status."""
    collect_less_often()
    atexit.register(gc.freeze)  # Or the last collection walks every cache, while the user waits.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        build()(prog_name="mustanad")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains as it flushes at exit.
        sys.exit(1)
    except (CommandError, SetupError, UnavailableError) as error:
        sys.exit("mustanad: " + " ".join(str(error).split()))
    except UnicodeEncodeError as error:
        if error.reason != "surrogates not allowed":
            raise
        sys.exit("mustanad: an argument is not valid UTF-8: set the terminal to UTF-8 and type it again")
    except OSError as error:
        sys.exit(f"mustanad: {error.filename}: {error.strerror}" if error.filename else f"mustanad: {error}")
