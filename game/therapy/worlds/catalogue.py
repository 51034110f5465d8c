"""What a world can hold, and which of it a patient has found at a given growth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from bci.language import _
from game.therapy.worlds.growth import Growth

Kind = Literal["species", "plant", "season", "weather", "place", "object", "task"]
_SURPRISE_EVERY = 3


@dataclass(frozen=True)
class Variety:
    """Another way for a find to look, such as a colour or a kind of weather."""

    id: str
    name: str
    """In English, marked with `N_`. It follows the find's name and a comma: "in the snow"."""


@dataclass(frozen=True)
class Find:
    """One thing that a world gains."""

    id: str
    name: str
    """In English, marked with `N_`. Show `title`."""
    kind: Kind
    variety: Variety | None = None

    @property
    def key(self) -> str:
        """Return the name that is unique in its world, which its picture has too."""
        return f"{self.id}.{self.variety.id}" if self.variety else self.id

    @property
    def title(self) -> str:
        """Return its name in the current language."""
        return f"{_(self.name)}, {_(self.variety.name)}" if self.variety else _(self.name)


def in_varieties(finds: Sequence[Find], varieties: Sequence[Variety]) -> tuple[Find, ...]:
    """Return every find in every variety once, in an order in which both keep changing."""
    return tuple(
        replace(find, variety=varieties[(lap + place) % len(varieties)])
        for lap in range(len(varieties))
        for place, find in enumerate(finds)
    )


@dataclass(frozen=True)
class World:
    """The catalogue of one game's lasting world."""

    game: str
    """The name of its scene."""
    name: str
    """In English, marked with `N_`. Show `title`."""
    by_effort: tuple[Find, ...]
    """One for each visit of a course, in order."""
    by_hits: tuple[tuple[int, Find], ...] = ()
    """Those that only earned hits bring, each after the count that it takes, in rising order."""
    later: tuple[Find, ...] = ()
    """One for each visit after those of `by_effort`, usually made by `in_varieties`."""
    music: str | None = None
    """The name of its piece in assets/sounds/music."""

    @property
    def title(self) -> str:
        """Return its name in the current language."""
        return _(self.name)

    @property
    def finds(self) -> tuple[Find, ...]:
        """Return all that it can hold."""
        return (*self.by_effort, *(find for _hits, find in self.by_hits), *self.later)

    def of_visit(self, visit: int) -> Find:
        """Return what a visit brings to a patient who never chooses, counted from 1.

        The later finds come round again at last.
        """
        if visit <= len(self.by_effort):
            return self.by_effort[max(visit, 1) - 1]
        later = self.later or self.by_effort
        return later[(visit - len(self.by_effort) - 1) % len(later)]

    def found_by_effort(self, growth: Growth) -> tuple[Find, ...]:
        """Return what the visits have brought, oldest first."""
        waiting, found = list(self.by_effort), []
        for wish in ("", *growth.wishes, *[""] * growth.visits)[: min(growth.visits, len(waiting))]:
            found.append(next((find for find in waiting if find.id == wish), waiting[0]))
            waiting.remove(found[-1])
        return (*found, *self.later)[: growth.visits]

    def newest(self, growth: Growth) -> Find:
        """Return what the latest visit brought."""
        if 0 < growth.visits <= len(self.by_effort):
            return self.found_by_effort(growth)[-1]
        return self.of_visit(growth.visits)

    def to_wish_for(self, growth: Growth) -> tuple[Find, ...]:
        """Return the finds that the patient may choose from for the next visit.

        The one that comes by itself is not among them, since it is the surprise. Every third
        visit brings a surprise with no choice.
        """
        found = self.found_by_effort(growth)
        waiting = [find for find in self.by_effort if find not in found]
        return () if (growth.visits + 1) % _SURPRISE_EVERY == 0 else tuple(waiting[1:3])

    def wished_for(self, growth: Growth) -> Find | None:
        """Return the find that the patient chose for the next visit, or None for a surprise."""
        wishes = growth.wishes[growth.visits - 1 : growth.visits]
        return next((find for find in self.to_wish_for(growth) if find.id in wishes), None)

    def found_by_hits(self, growth: Growth) -> tuple[Find, ...]:
        """Return what earned hits have brought, oldest first."""
        return tuple(find for hits, find in self.by_hits if hits <= growth.hits)

    def found(self, growth: Growth) -> tuple[Find, ...]:
        """Return all that the world holds."""
        return self.found_by_effort(growth) + self.found_by_hits(growth)

    def holds(self, growth: Growth) -> frozenset[str]:
        """Return the keys of all that the world holds, for a scene to draw."""
        return frozenset(find.key for find in self.found(growth))

    def next_by_hits(self, growth: Growth) -> tuple[int, Find] | None:
        """Return the earned hits that are still needed for the next such find, and that find."""
        ahead = ((hits - growth.hits, find) for hits, find in self.by_hits if hits > growth.hits)
        return next(ahead, None)

    def growth_at(self, find: Find) -> Growth:
        """Return the least growth that holds a find. One that takes hits gets a whole course."""
        for hits, each in self.by_hits:
            if each == find:
                return Growth(len(self.by_effort), hits)
        return Growth((self.by_effort + self.later).index(find) + 1)


@dataclass(frozen=True)
class Gain:
    """What one visit did to one world."""

    world: World
    before: Growth
    after: Growth

    @property
    def by_effort(self) -> tuple[Find, ...]:
        """Return what playing at all added."""
        visits = range(self.before.visits + 1, self.after.visits + 1)
        return tuple(self.world.newest(replace(self.after, visits=visit)) for visit in visits)

    @property
    def by_hits(self) -> tuple[Find, ...]:
        """Return what earned hits added."""
        return self.world.found_by_hits(self.after)[len(self.world.found_by_hits(self.before)) :]
