"""What an activity is: a few tasks of a scene, in an order that comes to an end."""

from dataclasses import dataclass
from itertools import cycle

from bci.language import _


@dataclass(frozen=True)
class Part:
    """One task of an activity."""

    task: str
    """Its name in the `[steps]` table of the scene's scene.toml."""
    name: str
    """What the patient is told, in English and marked with `N_`."""
    most: int = 3
    """The most movements that it can be spread over."""


@dataclass(frozen=True)
class Activity:
    """Something with an end, which a patient does one movement at a time."""

    id: str
    """Unique over all worlds. It is stored, and names the activity's picture."""
    name: str
    """In English, marked with `N_`. Show `title`."""
    game: str
    parts: tuple[Part, ...]
    movement: str | None = None
    """`close`, `open` or `wrist`, where its tasks suit only one of them."""
    goal: str = ""
    """The find that it grows, picks or rows to."""
    needs: str = ""
    """The find that opens it. Without one it is open from the first visit."""

    @property
    def title(self) -> str:
        """Return its name in the current language."""
        return _(self.name)

    @property
    def result(self) -> str:
        """Return what stays in the world once it is finished."""
        return self.goal or self.parts[-1].task

    def steps(self, movements: int) -> tuple[Part, ...]:
        """Return the part of each movement, for a length as near to `movements` as it can have."""
        counts = [1] * len(self.parts)
        wanted = min(movements, sum(part.most for part in self.parts))
        turns = cycle(range(len(counts)))
        while sum(counts) < wanted:
            index = next(turns)
            counts[index] += counts[index] < self.parts[index].most
        return tuple(part for part, n in zip(self.parts, counts, strict=True) for _step in range(n))
