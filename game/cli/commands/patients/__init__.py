"""`intenta patients`: their `details`, the `entries` in their records, and their `travel`."""

import typer

from game.cli.commands.patients import details, entries, travel
from game.cli.options import JsonFlag


def build_group() -> typer.Typer:
    group = typer.Typer(
        help="Add, list, edit, send, receive, archive and erase patients.",
        rich_markup_mode=None,
        invoke_without_command=True,
    )
    group.callback()(_list_by_default)
    group.command("list")(details.list_patients)
    for command in (
        *(details.add, details.show, details.edit),
        *(entries.plan, entries.score, entries.event, entries.decide),
        *(travel.send, travel.receive),
        *(details.archive, details.unarchive, details.erase, details.take_back),
    ):
        group.command()(command)
    return group


def _list_by_default(context: typer.Context, as_json: JsonFlag = False) -> None:
    if context.invoked_subcommand is None:
        details.list_patients(as_json=as_json)
    elif as_json:
        # As in `patients --json list`, which means `patients list --json`.
        context.default_map = {context.invoked_subcommand: {"as_json": True}}
