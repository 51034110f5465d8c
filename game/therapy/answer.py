"""A trial's first command, which the rules and the records both take from here."""

from bci.events import Command, Cue, Guess, Outcome


class Answer:
    """Follows the commands that come after one cue."""

    def __init__(self, cue: Cue) -> None:
        self.cue = cue
        self.first: Command | Guess | None = None
        """The first command after the reaction time, whatever the rules made of it."""

    def hear(self, command: Command | Guess) -> bool:
        """Note a command. Return False if it came so soon that it was formed before the cue."""
        if self.cue.reaction_s and command.time_s - self.cue.time_s <= self.cue.reaction_s:
            return False
        self.first = self.first or command
        return True

    def name_at(self, outcome: Outcome) -> str | None:
        """Return the first command of a stored trial. An outcome of format 1 does not name it."""
        return outcome.first_command or (self.first.name if self.first else outcome.command)
