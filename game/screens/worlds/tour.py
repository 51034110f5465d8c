"""The ending of a course: a tour of each world as the patient built it, and a picture to print."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image as Pillow

from bci.language import N_, _
from game.engine import theme
from game.engine.scene import SceneSetup
from game.engine.ui import (
    Action,
    Button,
    Card,
    Column,
    Image,
    Label,
    Page,
    Row,
    Spacer,
    Widget,
    enlarged,
)
from game.engine.ui.layout import Align
from game.records.levels import load_level
from game.records.progress.worlds import growths_of
from game.screens.clinic.saving import open_document, reports_folder, unused_name
from game.screens.parts import continue_button, facing, figure
from game.screens.play.hud.hung import Hung, is_flat
from game.screens.play.hud.parts import Part, pill, text
from game.screens.play.view import load_scene, preload_view, scene_setup
from game.screens.shell import AppScreen, Shell
from game.screens.worlds import keepsake
from game.screens.worlds.pictures import find_picture, own_world_picture
from game.therapy.level import Level
from game.therapy.worlds import Find, Growth, World, worlds

BUILT = N_("Look what you have built")
_LEVELS = {
    "hand": "hand-grasp",
    "duck_hunt": "marsh-close",
    "sit_stand": "sit-stand",
    "rover": "rover",
    "bar": "bar",
}
"""For each world of the tour, a level that shows it."""
_EDGES: dict[str | None, Align] = {"left": "start", None: "center", "right": "end"}
_EACH_S = 5.0
_FRAMES_TO_SETTLE = 3


def show_ending(app: Shell, on_done: Action) -> None:
    """Tour the chosen patient's worlds, offer their picture, close it all and call `on_done`."""
    growths, base = growths_of(app.store, app.chosen_patient.id), app.screen
    waiting = [(worlds()[game], growths[game]) for game in _LEVELS if game in growths]
    views: list[keepsake.View] = []

    def done() -> None:
        app.pop_to(base)
        on_done()

    def go_on() -> None:
        if not waiting:
            app.pop_to(base, then=KeepsakeScreen(app, views, done))
            return
        world, growth = waiting.pop(0)
        level = load_level(_LEVELS[world.game])
        setup = scene_setup(app, level, app.chosen_patient, calibration=False, growth=growth)

        def ready(_nothing: None) -> None:
            app.pop_to(base, then=TourScreen(app, level, setup, views, go_on))

        # The screen that the tour returns to must not be left, nor begin a second tour.
        busy = _("Getting ready") if app.screen is base else ""
        app.run_in_background(partial(preload_view, app, level, setup), ready, busy=busy)

    if waiting:
        go_on()
    else:
        on_done()


class TourScreen(AppScreen):
    """Shows one living world while its finds pass by, and adds its picture to `views`."""

    for_patient = True

    def __init__(
        self,
        app: Shell,
        level: Level,
        setup: SceneSetup,
        views: list[keepsake.View],
        on_done: Action,
    ) -> None:
        super().__init__(app)
        self._setup, self._views, self._on_done = setup, views, on_done
        self._world: World = worlds()[level.game]
        self._growth: Growth = setup.growth
        self._finds = self._world.found(setup.growth)
        self._level = level
        self._frames, self._time_s, self._left = 0, 0.0, False
        self._passing = Part(lambda: self._shown, self._cards)

    def on_enter(self) -> None:
        # Not before now, since closing the world before this one clears the stage.
        self._scene = load_scene(self.app, self._level, self._setup, None)
        hung = Part(lambda: self._shown, self._cards)
        board = Column(self._title(), hung, align="center")
        self._hung = Hung(self.app, self._scene.viewpoint, board, hung.sync)
        self.app.sounds.play_music(self._world.music, 1.0)
        self.app.sounds.say(_(BUILT), self._world.title)

    def on_close(self) -> None:
        self.app.sounds.play_music(None)
        self._hung.remove()
        self.app.stage.clear()

    def build(self) -> Widget:
        """Return the title and the finds, but nothing until the world has been photographed."""
        if self._frames < _FRAMES_TO_SETTLE or not is_flat(self.app):
            return Widget()
        self._passing.sync()
        onward = continue_button(self._leave)
        seeing = self.app.chosen_patient.seeing_side
        top = Row(
            *[self._title(), Spacer(), onward][:: -1 if seeing == "right" else 1], align="start"
        )
        finds = Row(self._passing, justify=_EDGES[seeing])
        return Column(top, Spacer(), finds, pad=16)

    def update(self, dt_s: float) -> None:
        self._frames, self._time_s = self._frames + 1, self._time_s + dt_s
        self._scene.update(dt_s)
        self._hung.update()
        if self._frames == _FRAMES_TO_SETTLE:
            self._views.append(keepsake.View(self._world, self._growth, self._photograph()))
            self.refresh()
        if self._shown:
            self._passing.sync()
        else:
            self._leave()

    def back(self) -> None:
        self._leave()

    @property
    def _shown(self) -> tuple[Find, ...]:
        at_once = 4 if self.app.chosen_patient.seeing_side else 6
        first = at_once * int(self._time_s / _EACH_S)
        return self._finds[first : first + at_once]

    def _leave(self) -> None:
        if not self._left and self._frames >= _FRAMES_TO_SETTLE:
            self._left = True
            self._on_done()

    def _title(self) -> Widget:
        lines = text(_(BUILT), theme.SMALL_STRONG), text(self._world.title, theme.TITLE)
        return enlarged(pill(Column(*lines, gap=0)), self.app.chosen_patient.text_size)

    def _cards(self) -> Widget:
        def card(find: Find) -> Widget:
            picture = Image(find_picture(self._world, find), aspect=4 / 3)
            name = Label(find.title, theme.SMALL, align="center", max_lines=2)
            return Card(picture, name, pad=6, gap=2).sized(176)

        return Row(*map(card, self._shown), gap=12, align="stretch")

    def _photograph(self) -> Pillow.Image:
        """Return the window's picture, or a stored one where it shows two eyes or no world."""
        if self.app.stage.eyes or self._setup.plain:
            return Pillow.fromarray(
                own_world_picture(self._world, self._growth, self.app.chosen_patient)
            )
        with TemporaryDirectory() as folder:
            self.app.save_picture(path := Path(folder) / "world.png")
            with Pillow.open(path) as saved:
                return saved.convert("RGB")


class KeepsakeScreen(AppScreen):
    """Shows the picture to print, beside what the course added up to."""

    for_patient = True

    def __init__(self, app: Shell, views: list[keepsake.View], on_done: Action) -> None:
        super().__init__(app)
        self._on_done, self._visits = on_done, app.store.visits.list(app.chosen_patient.id)
        self._views = views
        with app.to_patient():
            self._page = keepsake.page(views, app.store.database.clock().date())
        self._shown = np.asarray(self._page.reduce(2))

    def build(self) -> Widget:
        patient = self.app.chosen_patient
        totals = {
            _("Visits"): sum(bool(visit.repetitions) for visit in self._visits),
            _("Repetitions"): sum(visit.repetitions for visit in self._visits),
            _("Activities finished"): sum(len(view.growth.made) for view in self._views),
            _("Finds"): sum(len(view.world.found(view.growth)) for view in self._views),
        }
        figures = Card(*(figure(str(count), name) for name, count in totals.items() if count))
        picture = Image(self._shown, whole=self._page.width / self._page.height).sized(grow=1)
        actions = [
            Button(_("Print the picture"), self._save, icon="file"),
            continue_button(self._on_done),
        ]
        body = facing(patient, picture, figures.sized(300))
        return Page(_("You did all this"), body, actions=actions, text_size=patient.text_size)

    def back(self) -> None:
        self._on_done()

    def _save(self) -> None:
        """Write the picture among the reports, and open it in the program that can print it."""
        folder = reports_folder()

        def write() -> tuple[Path, bool]:
            path = keepsake.save(self._page, unused_name(self.app, folder, "worlds", ".pdf"))
            return path, open_document(path)

        def saved(result: tuple[Path, bool]) -> None:
            self.app.toast(_("Saved as {path}").format(path=result[0]))

        self.app.run_in_background(write, saved)
