"""How a game went. The patient sees what they did, and the therapist can open the figures.

Those put the hits beside what luck would give. One game claims no control.
"""

from bci.events import DECODED_ORIGINS
from bci.language import N_, _
from game.engine import theme
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Card,
    Column,
    Divider,
    Hint,
    Label,
    Notice,
    Page,
    ProgressBar,
    Row,
    Spacer,
    Stars,
    Widget,
    enlarged,
)
from game.records import Patient, Performance, SessionSummary
from game.records.levels import list_levels
from game.records.progress import Control, control_of
from game.records.progress.formatting import out_of
from game.screens import words
from game.screens.parts import (
    continue_button,
    facing,
    figure,
    level_picture,
    mark_legend,
    origin_badge,
)
from game.screens.shell import AppScreen, Shell
from game.screens.worlds import deeds_panel
from game.therapy.level import Level

_NOT_OWN = {
    "sim": N_("Played by the simulated patient, not by a person."),
    "replay": N_("Played from a recording, not live."),
}


class ResultsScreen(AppScreen):
    for_patient = True

    def __init__(
        self,
        app: Shell,
        summary: SessionSummary,
        level: Level,
        on_done: Action,
        *,
        on_again: Action | None = None,
    ) -> None:
        super().__init__(app)
        self._summary, self._level = summary, level
        self._on_done, self._on_again = on_done, on_again
        self._decoded = next((o for o in summary.origins if o in DECODED_ORIGINS), None)
        self._control = control_of(summary) if self._decoded else None
        # A poor day's hits beside chance are for the therapist, and would dishearten the patient.
        self._figures_open = not self._decoded and bool(summary.hits or level.self_paced)

    def back(self) -> None:
        self._on_done()

    def build(self) -> Widget:
        patient = self.app.store.patients.get(self._summary.patient)
        again = self._on_again and Button(_("Play again"), self._on_again, icon="refresh")
        done = continue_button(self._on_done)
        prize = enlarged(self._prize(patient), patient.text_size).sized(grow=1)
        with self.app.to_therapist():
            details = self._details() if self._figures_open else self._folded()
        stopped = self._summary.status != "complete"
        return Page(
            f"{_('Results')} · {_(self._level.title)}",
            facing(
                patient, prize, Card(*details, gap=12).sized(600 if self._figures_open else 400)
            ),
            corner=Badge(_("Stopped early, and kept"), icon="info") if stopped else None,
            actions=[again, done],
            text_size=patient.text_size,
        )

    def _prize(self, patient: Patient) -> Widget:
        """Return the patient's card. Hits that the eyes or the jaw may have made get no praise."""
        summary, picture = self._summary, level_picture(self._level, patient).sized(grow=1)
        if self._level.self_paced:
            return Card(picture, Row(figure(words.clock(summary.minutes * 60), _("Time played"))))
        repetitions = figure(str(summary.trials), _("Repetitions"))
        if self._control and self._control.suspect:
            advice = _("Next time, keep the eyes still and let the jaw hang loose.")
            return Card(picture, Label(advice, theme.STRONG, align="center"), Row(repetitions))
        width = 530 if self._figures_open else 730
        deeds = deeds_panel([summary], width=width, text_size=patient.text_size)
        best = max(summary.tally.round_stars, default=0)
        praise = (_("Good practice"), _("Good effort"), _("Well done!"), _("Excellent!"))[best]
        return Card(
            Column(deeds, justify="center").sized(grow=1) if deeds else picture,
            Row(
                Stars(best, size=44) if best else None,
                Label(praise, theme.HEADING),
                justify="center",
            ),
            Row(repetitions, figure(str(summary.score), _("Score")) if summary.score else None),
            gap=8,
            pad=16,
        )

    def _folded(self) -> list[Widget | None]:
        """Return what the therapist must not miss, and the way to the figures."""

        def unfold() -> None:
            self._figures_open = True
            self.refresh()

        origins = self._summary.origins
        figures = Button(_("Show the figures"), unfold, icon="chart")
        return [
            Row(*map(origin_badge, origins[:2])),
            *self._warnings(),
            Spacer(),
            self._unlocked(),
            None if self.app.at_home else figures,
        ]

    def _warnings(self) -> list[Widget]:
        not_own = _NOT_OWN.get(self._decoded or "")
        doubts = (self._control and self._control.doubt, not_own and _(not_own))
        return [Notice(text, tone="warn") for text in doubts if text]

    def _details(self) -> list[Widget | None]:
        summary = self._summary
        by_hand = [origin for origin in summary.origins if origin not in DECODED_ORIGINS]
        if self._level.self_paced:
            text = _("This level has no cues, so nothing is scored.")
            return [_heading(_("Free play"), *summary.origins), Label(text)]
        parts: list[Widget | None] = []
        if self._control and self._decoded:
            parts += self._by_eeg(self._control, self._decoded)
        if by_hand:
            played = Performance.total(summary.by_origin.get(o, Performance()) for o in by_hand)
            counts, text = played.counts, _("Played by hand. This does not show brain control.")
            parts += [Divider() if parts else None, _hits(counts.hits, counts.judged, *by_hand)]
            parts.append(Notice(text, tone="warn"))
        return [*parts, Spacer(), self._completed(), self._unlocked()]

    def _by_eeg(self, control: Control, origin: str) -> list[Widget | None]:
        warnings = self._warnings()
        if not control.trials:
            text = _("Intenta was learning this patient's signal, so no trial could be a hit yet.")
            return [_heading(_("Warm-up"), origin), Label(text), *warnings]
        played = control.performance
        names = [name for name in self._level.classes if name in played.by_class]
        held = out_of(played.held, played.rest_trials)
        figures = Row(
            figure(held, _("Rests held")) if played.rest_trials else None,
            figure(f"{words.decimal(control.delay_s)} s", _("Time to a hit"))
            if control.delay_s is not None
            else None,
        )
        bars = (_bar(control, name) for name in names)
        return [_hits(control.hits, control.trials, origin), *bars, figures, *warnings]

    def _completed(self) -> Widget | None:
        counts = self._summary.counts
        text = _("Completed by the game, and never counted as hits: {count}.")
        if counts.warm_up:
            text += " " + _("Of those, the warm-up: {warm_up}.")
        said = text.format(count=counts.assisted, warm_up=counts.warm_up)
        return Hint(said) if counts.assisted else None

    def _unlocked(self) -> Widget | None:
        """Only free play has locks. In a visit the plan opens the levels."""
        store, summary = self.app.store, self._summary
        if summary.visit_id is not None or not summary.stars:
            return None
        now = store.sessions.total_stars(summary.patient)
        levels = list_levels(store.home / "levels")
        opened = [level for level in levels if now - summary.stars < level.stars_to_unlock <= now]
        text = _("Levels unlocked: {count}").format(count=len(opened))
        return Notice(text, tone="good", icon="star") if opened else None


def _heading(title: str, *origins: str) -> Widget:
    return Row(Label(title, theme.HEADING), Spacer(), *map(origin_badge, origins[:2]), gap=8)


def _hits(hits: int, trials: int, *origins: str) -> Widget:
    return _heading(_("Hits: {hits} of {trials}").format(hits=hits, trials=trials), *origins)


def _bar(control: Control, name: str) -> Widget:
    counts, chance = control.performance.by_class[name], control.chance_rate(name)
    text = out_of(counts.hits, counts.judged)
    luck = _("chance would give {hits}").format(hits=words.decimal((chance or 0) * counts.judged))
    return Column(
        Row(
            Label(words.class_title(name), theme.STRONG),
            Label(text),
            Spacer(),
            None if chance is None else mark_legend(luck),
            gap=10,
        ),
        ProgressBar(counts.hit_rate or 0.0, mark=chance).sized(height=18),
        gap=8,
    )
