"""`intenta levels`: what there is to play."""

from game.cli import options
from game.cli.printing import print_json, warn


def levels(as_json: options.JsonFlag = False) -> None:
    """List the levels, and check those in the data folder."""
    from game.bundle import LEVELS
    from game.records import find_home
    from game.records.levels import level_mistakes, list_levels

    folder = find_home() / "levels"
    found = list_levels(folder)
    for mistake in level_mistakes(folder):
        warn(mistake)
    if as_json:
        print_json([level.model_dump(mode="json") for level in found])
        return
    for level in found:
        print(f"{level.id:<20} {', '.join(level.classes):<12} {level.title}")
    print(f"\nTo make your own, copy a file from {LEVELS}\ninto {folder} and edit it.")
