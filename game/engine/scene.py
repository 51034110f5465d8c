"""The interface of a scene. Lengths are metres, with X to the right, Y forward and Z up."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

from panda3d.core import NodePath

from bci.events import Event
from game.therapy.worlds import Find, Growth

Quality = Literal["low", "medium", "high"]


@dataclass(frozen=True)
class SceneSetup:
    classes: tuple[str, ...]
    """The level's commands, without rest."""
    options: Mapping[str, str] = field(default_factory=dict)
    """The level's `[look]` table."""
    calibration: bool = False
    """In a calibration, only the central sign differs between the classes."""
    affected_side: Literal["left", "right"] = "right"
    skin_tone: int = 2
    """0 (lightest) to 5 (darkest)."""
    reduced_motion: bool = False
    quality: Quality = "medium"
    immersive: bool = False
    """Seen in a headset: life-size, first person, and the head may turn."""
    seed: int = 0
    avatar: int = 0
    """Which of the people on offer stands for the patient."""
    plain: bool = False
    """A plain, high-contrast backdrop takes the place of the scenery."""
    growth: Growth = field(default_factory=Growth)
    """How far the patient's lasting world in this game has come."""
    made: tuple[str, ...] = ()
    """Of each activity that was finished in this world, oldest first, its goal or its last step."""


@dataclass(frozen=True)
class Viewpoint:
    """Where the patient's eyes are. It stays the same for the scene's whole life."""

    eye: tuple[float, float, float]
    look_at: tuple[float, float, float]
    vertical_fov_deg: float = 45.0
    """The field of view in a 16:9 window. A narrower window keeps the same width in view."""
    background: tuple[float, float, float] = (0.0, 0.0, 0.0)


class Animated(Protocol):
    """A part of a scene that moves with time."""

    def update(self, dt_s: float) -> None: ...


def update_all(dt_s: float, *parts: Animated | None) -> None:
    """Advance each of the parts that a scene has."""
    for part in parts:
        if part is not None:
            part.update(dt_s)


class Scene(ABC):
    """Draws events under `root` and decides nothing. Time reaches it through `update` alone."""

    viewpoint: Viewpoint

    def __init__(self, root: NodePath, setup: SceneSetup) -> None:
        self.root = root
        self.setup = setup

    def build(self) -> Iterator[None]:
        """Make what `__init__` has not, and yield after each slow part so that a frame is drawn."""
        yield from ()

    @abstractmethod
    def show(self, event: Event) -> None:
        """React to one event, and ignore those of no concern."""

    @abstractmethod
    def update(self, dt_s: float) -> None:
        """Advance by one frame. It is not called during a pause."""

    @property
    def backdrop_is_steady(self) -> bool:
        """Say whether it has a backdrop that at most sways just now. See `view.backdrop`."""
        return False

    def tidy(self) -> None:
        """Put any work away at once, for a picture or a tour of the whole world."""
        return

    def close_up(self, find: Find) -> Viewpoint:
        """Return the view for the album's picture of a find that the scene holds.

        The scene may rearrange itself for it, since it is not played afterwards.
        """
        return self.viewpoint

    def destroy(self) -> None:
        # A plug-in's lights would hold the root that they hang from, which holds them in turn.
        self.root.clear_light()
        self.root.node().remove_all_children()
        self.root.remove_node()


Building = Generator[None, None, Scene]
"""A scene being built, in steps that are each short enough to fit between two frames."""
Builder = Callable[[NodePath], Building]
"""Builds a scene under a node."""


def finish(building: Building) -> Scene:
    """Take all the steps of a building at once."""
    while True:
        try:
            next(building)
        except StopIteration as end:
            scene: Scene = end.value
            return scene
