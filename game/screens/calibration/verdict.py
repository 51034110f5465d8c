"""The wait while a calibration is learned, and its verdict: the hits and luck to expect."""

from collections.abc import Callable, Mapping
from typing import Any

from bci.language import _
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import (
    Action,
    Button,
    Caption,
    Card,
    Column,
    Divider,
    Hint,
    Icon,
    Label,
    Notice,
    Page,
    ProgressBar,
    Row,
    Spacer,
    Widget,
)
from game.records import StoredModel
from game.records.decoders import forecast
from game.records.decoders.learners import LearnerKey
from game.records.decoders.training import newest_model
from game.records.progress.formatting import out_of
from game.screens import words
from game.screens.learning.forecast import TONES, banner, shares
from game.screens.parts import mark_legend, origin_badge
from game.screens.shell import AppScreen, Shell


def headline(model: StoredModel) -> tuple[str, Tone]:
    """Return the headline of a calibration's verdict.

    Only the learner's forecast of hits and luck can promise control. Accuracy cannot.
    """
    if expected := _forecast(model):
        return forecast.headline(expected), TONES[expected["grade"]]
    if model.verdict.get("suspect"):
        return _("Something other than imagery may explain this"), "warn"
    if not model.verdict["above_chance"]:
        return _("No reliable control yet"), "warn"
    return _("The trials were told apart"), "accent"


def _forecast(model: StoredModel) -> Mapping[str, Any] | None:
    """Return the forecast. Published decoders, suspect runs and runs with no rest have none."""
    return None if model.verdict.get("suspect") else model.verdict.get("forecast")


class TrainingScreen(AppScreen):
    """Runs `train` off the main thread. By default a refusal closes the screen and is shown."""

    def __init__(
        self,
        app: Shell,
        train: Callable[[], StoredModel],
        on_done: Callable[[StoredModel], object],
        *,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        super().__init__(app)
        app.run_in_background(train, on_done, on_error=on_error or self._refused)

    def back(self) -> None:
        """Training cannot be cut short, and takes seconds."""

    def build(self) -> Widget:
        card = Card(
            Icon("signal", 72, color=theme.ACCENT),
            Label(_("Learning from the recording"), theme.TITLE, align="center"),
            Label(_("This takes a few seconds. You can relax."), theme.LEAD, align="center"),
            ProgressBar(None).sized(420),
            pad=56,
            gap=22,
            align="center",
        )
        return Column(card.sized(760), align="center", justify="center")

    def _refused(self, error: Exception) -> None:
        self.app.pop()
        self.app.show_error(error)


class VerdictScreen(AppScreen):
    """Shows a calibration's verdict. A poor one warns, but never blocks `on_done`."""

    def __init__(
        self, app: Shell, model: StoredModel, on_done: Action, *, on_again: Action | None = None
    ) -> None:
        # Not at the top: calibration is slow to import, and training has loaded it by now.
        from bci.decoding.calibration.verdict import Verdict

        super().__init__(app)
        self._model, self._on_done, self._on_again = model, on_done, on_again
        self._verdict = Verdict.from_json(model.verdict)

    def back(self) -> None:
        self._on_done()

    def build(self) -> Widget:
        title, tone = headline(self._model)
        good = tone != "warn"
        again = self._on_again and Button(_("Calibrate again"), self._on_again, icon="refresh")
        text = _("Continue") if good else _("Continue anyway")
        done = Button(text, self._on_done, kind="primary", icon="next").autofocus()
        body = Row(
            self._plainly(title, tone).sized(grow=3),
            self._figures().sized(grow=2),
            align="stretch",
            gap=24,
        )
        source = origin_badge(self._model.origin)
        return Page(_("Calibration result"), body, actions=[again, done], corner=source)

    def _plainly(self, title: str, tone: Tone) -> Widget:
        verdict, expected = self._verdict, _forecast(self._model)
        unknown = _("Only play can show how many attempts will be hits.")
        advice = forecast.advice(expected) if expected else verdict.advice
        return Card(
            banner(title, tone),
            Label(forecast.expectation(expected) if expected else unknown, theme.LEAD),
            Column(
                Caption(_("What to do next")),
                Label(advice or _("Go on to a game, and do the same there.")),
                gap=2,
            ),
            Spacer(),
            self._kept_apart(),
            *(Notice(warning, tone="warn") for warning in verdict.warnings),
            gap=14,
        )

    def _kept_apart(self) -> Widget | None:
        """Say so where play with the chosen input will not use this calibration."""
        model, source = self._model, self.app.source
        origin = source.info.origin if source else model.origin
        used = newest_model(self.app.store, LearnerKey(model.patient, model.classes, origin))
        if used and used.id == model.id:
            return None
        moved = _("This was learned from real movement.")
        other = _("This was not recorded with the chosen input.")
        apart = _("Games use it only if you switch it on, under the decoder's Details.")
        return Notice(f"{moved if model.executed else other} {apart}")

    def _figures(self) -> Widget:
        verdict, expected = self._verdict, _forecast(self._model)
        detail = _("{trials} trials · kappa {kappa} · decoder {decoder}").format(
            trials=verdict.trials,
            kappa=words.decimal(verdict.kappa, 2),
            decoder=self._model.decoder,
        )
        if expected and (bars := shares(expected)):
            summary = Label(verdict.summary(), theme.SMALL)
            parts = [bars, Spacer(), Divider(), summary, *self._classes()]
        else:
            parts = [*self._accuracy(), Spacer()]
        return Card(*parts, Hint(detail), gap=12)

    def _accuracy(self) -> list[Widget]:
        verdict = self._verdict
        beat = _("the level to beat is {chance:.0%}").format(chance=verdict.chance)
        return [
            Row(
                Label(f"{verdict.accuracy:.0%}", theme.DISPLAY), Label(_("told apart"), theme.LEAD)
            ),
            ProgressBar(verdict.accuracy, mark=verdict.chance).sized(height=22),
            mark_legend(beat),
            *self._classes(),
        ]

    def _classes(self) -> list[Widget]:
        return [self._recognised(name, dict(row)) for name, row in self._verdict.confusion.items()]

    def _recognised(self, name: str, decoded: dict[str, int]) -> Widget:
        right, trials = decoded.get(name, 0), sum(decoded.values())
        count = Label(out_of(right, trials))
        return Column(
            Row(Label(words.class_title(name), theme.STRONG), Spacer(), count),
            ProgressBar(right / max(1, trials)),
            gap=6,
        )
