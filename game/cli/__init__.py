"""The `intenta` command. Start at `main`; `build_app` lists the functions of `commands`."""

import io
import logging
import os
import sys
from collections.abc import Callable
from typing import Annotated, NoReturn

import typer

import game
from bci.errors import BciError
from game.cli import options
from game.cli.commands import patients
from game.cli.commands.backup import backup, repair, restore
from game.cli.commands.calibrate import calibrate
from game.cli.commands.demo import demo
from game.cli.commands.doctor import doctor
from game.cli.commands.evaluate import evaluate
from game.cli.commands.export import export
from game.cli.commands.inspect import inspect
from game.cli.commands.learner import learner
from game.cli.commands.levels import levels
from game.cli.commands.play import play
from game.cli.commands.plugins import plugins
from game.cli.commands.report import report
from game.cli.commands.screening import screening
from game.cli.commands.sessions import sessions
from game.cli.commands.stream import stream
from game.cli.printing import warn

_COMMANDS: tuple[Callable[..., None], ...] = (
    backup, restore, repair, calibrate, demo, doctor, evaluate, export, inspect, learner, levels,
    play, plugins, report, screening, sessions, stream,
)  # fmt: skip


def build_app() -> typer.Typer:
    """Gather the commands. Each imports slow libraries only when it runs, so --help is quick."""
    app = typer.Typer(
        help="A rehabilitation game driven by motor imagery. With no command, opens the app.",
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback(invoke_without_command=True)(_open_app)
    for command in _COMMANDS:
        # An option takes one value, so the files after the first of --from are extra arguments.
        app.command(context_settings={"allow_extra_args": command is calibrate})(command)
    app.add_typer(patients.build_group(), name="patients")
    return app


def _open_app(
    context: typer.Context,
    display: options.Display = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        print(game.__version__)
        raise typer.Exit
    if context.invoked_subcommand is None:
        from game.records import Store
        from game.screens.launch import open_app

        with Store.open() as store:
            open_app(store, display=display)


def main() -> None:
    # A console in a legacy code page must not fail on a name that it cannot show.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    debugging = bool(os.environ.get("INTENTA_DEBUG"))
    if logging.lastResort and not debugging:
        # A fault on another thread is logged there, and then told below in one line.
        logging.lastResort.addFilter(lambda record: not record.exc_info)
    try:
        sys.exit(build_app()(prog_name="intenta", standalone_mode=False))
    except BciError as refusal:
        _refuse(str(refusal))
    except typer.TyperException as misuse:
        _refuse(_usage_text(misuse), status=2)
    except (typer.Abort, KeyboardInterrupt):
        _refuse("Stopped.", status=130)
    except Exception as error:
        if debugging:
            raise
        from bci.computer.installation import blocked_advice
        from bci.computer.plugins import blame

        if known := blocked_advice(error) or blame(error):
            _refuse(known)
        _refuse(
            f"Intenta failed unexpectedly: {type(error).__name__}: {' '.join(str(error).split())}\n"
            "Stored records are safe. For details to report, set INTENTA_DEBUG=1 and run it again."
        )


def _usage_text(misuse: Exception) -> str:
    message = getattr(misuse, "format_message", misuse.__str__)()
    command = getattr(getattr(misuse, "ctx", None), "command_path", "intenta")
    return f"{' '.join(message.split())}\nSee `{command} --help`."


def _refuse(text: str, *, status: int = 1) -> NoReturn:
    warn(text)
    sys.exit(status)
