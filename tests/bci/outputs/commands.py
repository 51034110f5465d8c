"""Runs an `intenta` command in this process, which spares the start-up."""

from game.cli import build_app


def command(words, source=None):
    more = ["--source", source] if source else []
    build_app()([*words.split(), *more], standalone_mode=False)
