"""`intenta plugins`: what other packages add, and whether each addition loads."""

from typing import Any

from game.cli.options import JsonFlag
from game.cli.printing import print_json


def plugins(as_json: JsonFlag = False) -> None:
    """List the decoders, sources, formats and games of other packages, and try to load each."""
    from bci.computer.plugins import Registry
    from bci.decoding import decoders
    from bci.inputs.formats import families
    from bci.inputs.sources import opening
    from game import games

    registries: list[Registry[Any]] = [m.REGISTRY for m in (decoders, opening, families, games)]
    rows = [
        {
            "kind": registry.kind.removesuffix("s"),
            "name": entry.name,
            "package": entry.package,
            "trouble": registry.trouble(entry)
            or (games.game_mistakes().get(entry.name) if registry is games.REGISTRY else None),
        }
        for registry in registries
        for entry in registry.installed()
    ]
    if as_json:
        print_json(rows)
        return
    for row in rows:
        print(f"{row['kind']:<9}{row['name']:<19} {row['package']:<27} {row['trouble'] or 'ok'}")
    if not rows:
        print("No plug-in is installed.")
