"""The screen of one world: its picture, what comes next, and the album of all that was found."""

from bci.language import _
from game.engine import theme
from game.engine.ui import Column, Grid, Image, Label, Page, Row, Widget, enlarged
from game.records.progress.worlds import growth_of
from game.screens.shell import AppScreen, Shell
from game.screens.worlds.pictures import own_world_picture
from game.screens.worlds.widgets import coming_panel, find_card
from game.therapy.worlds import World


class AlbumScreen(AppScreen):
    """Shows the chosen patient's world."""

    for_patient = True

    def __init__(self, app: Shell, world: World) -> None:
        super().__init__(app)
        self._world = world

    def build(self) -> Widget:
        world, patient = self._world, self.app.chosen_patient
        growth = growth_of(self.app.store, patient.id, world.game)
        view = Image(own_world_picture(world, growth, patient), aspect=16 / 9).sized(520)
        found = [find_card(world, find) for find in reversed(world.found(growth))]
        body = Column(
            Row(view, coming_panel(world, growth).sized(grow=1), gap=24),
            Label(_("Album"), theme.HEADING) if found else None,
            Grid(*found, columns=round(6 / patient.text_size)),
        )
        return Page(world.title, enlarged(body, patient.text_size), on_back=self.back)
