"""Scores of instruments given on paper. The totals are typed in; the questions stay on paper."""

from bci.language import _
from game.engine.ui import Card, Field, ListView, Row, Select, TextField, Widget
from game.records.clinic.scores import INSTRUMENTS, MIQ_R, Score
from game.records.clinic.validation import NOTE_LENGTH, typed_day
from game.records.progress.formatting import short_day
from game.records.progress.labels import score_text
from game.screens.clinic.forms import FormScreen, typed_number
from game.screens.parts import side_by_side, titled
from game.screens.shell import Shell

_OTHER = ""


class ScoresScreen(FormScreen):
    """Lists the scores and takes new ones. Given an `instrument`, it closes after that score."""

    def __init__(self, app: Shell, instrument: str | None = None) -> None:
        super().__init__(app)
        self._asked = instrument
        self._day = TextField(app.store.database.clock().date().isoformat())
        self._choose(instrument or MIQ_R)

    @property
    def changed(self) -> bool:
        return any(field.text for field in (*self._parts.values(), self._note))

    def build(self) -> Widget:
        known = INSTRUMENTS.get(self._instrument, {})
        titles = {name: f"{_(p.title)} ({p.low}–{p.high})" for name, p in known.items()}
        parts = [Field(titles.get(n, _("Score")), field) for n, field in self._parts.items()]
        if not known:
            parts.insert(0, Field(_("Name"), self._name))
        names = {name: name for name in INSTRUMENTS} | {_OTHER: _("Another")}
        which = Select(_("Instrument"), names, self._instrument, self._choose_and_show)
        form = Card(
            Row(
                Field(_("Instrument"), which).sized(grow=1),
                Field(_("Date"), self._day).sized(grow=1),
            ),
            Row(*(part.sized(grow=1) for part in parts)),
            Field(_("Note"), self._note),
        )
        given = self.app.store.scores.list(self.app.chosen_patient.id)[::-1]
        listed = ListView(given, _row, self._ask_remove, row_height=76, empty=_("No scores yet."))
        body = side_by_side(form, Card(listed))
        return self.page(_("Scores"), body)

    def store(self) -> None:
        typed = {name: typed_number(f.text, what=_("Score")) for name, f in self._parts.items()}
        self.app.store.scores.add(
            self.app.chosen_patient.id,
            self._instrument or self._name.text,
            {name: value for name, value in typed.items() if value is not None},
            day=typed_day(self._day.text),
            note=self._note.text,
        )
        if self._asked:
            self.app.pop()
            self.app.toast(_("The score is stored."))
            return
        self._problem = ""
        self._choose_and_show(self._instrument)

    def _choose(self, instrument: str) -> None:
        self._instrument = instrument
        self._name, self._note = TextField(), TextField(max_length=NOTE_LENGTH)
        names = INSTRUMENTS.get(instrument, ["total"])
        self._parts = {name: TextField(max_length=12, on_submit=self.save) for name in names}
        next(iter(self._parts.values())).autofocus(self._asked is not None)

    def _choose_and_show(self, instrument: str) -> None:
        self._choose(instrument)
        self.refresh()

    def _ask_remove(self, score: Score) -> None:
        def remove() -> None:
            self.app.store.scores.remove(score.id)
            self.refresh()

        text = f"{score.instrument} · {short_day(score.day)} · {score_text(score)}"
        self.app.confirm(_("Remove this score?"), text, _("Remove"), remove, danger=True)


def _row(score: Score) -> Widget:
    return titled(f"{score.instrument} · {short_day(score.day)}", score_text(score), max_lines=1)
