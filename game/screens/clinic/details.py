"""A patient's details: who they are, what is affected, and what suits them on screen."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import cast

from bci.language import N_, _
from game.engine import theme
from game.engine.scene import SceneSetup
from game.engine.ui import (
    Action,
    Card,
    Choice,
    Field,
    Painter,
    Pressable,
    Row,
    Select,
    TextField,
    Toggle,
    Widget,
)
from game.records import Patient
from game.records.clinic.patients import (
    AVATARS,
    GOALS_LENGTH,
    ID_LENGTH,
    TEXT_SIZES,
    Details,
    Limb,
    SeeingSide,
    Side,
)
from game.records.clinic.validation import NOTE_LENGTH, typed_day
from game.records.progress.labels import SIDES
from game.scenes.parts.avatars import portrait
from game.scenes.parts.skin_tones import SKIN_TONES
from game.screens.clinic.forms import FormScreen, typed_number
from game.screens.shell import Shell
from game.translation import LANGUAGES

_LIMBS = {"arm": N_("Arm and hand"), "leg": N_("Legs"), "both": N_("Arm and legs")}
_SEEING_SIDES = {
    "": N_("The whole screen"),
    "left": N_("The left half"),
    "right": N_("The right half"),
}


class DetailsScreen(FormScreen):
    """The form of a new or a known patient. It calls `on_done` with the patient as stored."""

    def __init__(
        self, app: Shell, patient: Patient | None, on_done: Callable[[Patient], object]
    ) -> None:
        super().__init__(app)
        self._patient, self._on_done = patient, on_done
        was = patient or Patient("", "", app.store.database.clock())
        self._id = TextField(
            was.id, placeholder=_("A code, such as P1"), max_length=ID_LENGTH, on_submit=self.save
        )
        self._name, self._condition = TextField(was.name), TextField(was.condition)
        self._notes = TextField(was.notes, lines=3, max_length=NOTE_LENGTH)
        self._goals = TextField(was.goals, lines=3, max_length=GOALS_LENGTH)
        self._born = TextField(str(was.born or ""), placeholder=_("d/m/yyyy"))
        self._onset = TextField(str(was.onset or ""), placeholder=_("d/m/yyyy"))
        self._mmse = TextField("" if was.mmse is None else str(was.mmse), max_length=5)
        unknown = {"": N_("Not given")}
        self._side = _select(_("Affected side"), unknown | SIDES, was.affected_side)
        self._limb = _select(_("Limb to train"), unknown | _LIMBS, was.limb)
        self._neglect = Toggle(_("Neglect"), was.neglect)
        self._aphasia = Toggle(_("Aphasia"), was.aphasia)
        languages = {"": _("As the app"), **LANGUAGES}
        self._language = Select(_("Language of their visits"), languages, was.language or "")
        self._skin_tone, self._avatar = was.skin_tone, was.avatar
        sizes = {size: f"{size:.0%}" for size in TEXT_SIZES}
        self._text_size = Choice(sizes, was.text_size, equal=True)
        self._seeing_side = _select(_("They see best"), _SEEING_SIDES, was.seeing_side)
        self._plain = Toggle(_("Plain backdrop"), was.plain_backdrop)
        self._at_first = self._typed()

    @property
    def changed(self) -> bool:
        return self._typed() != self._at_first

    def build(self) -> Widget:
        who = _card(
            Field(_("ID (all else is optional)"), self._id),
            Field(_("Name"), self._name),
            Field(_("Goals, in their own words"), self._goals),
            Field(_("Notes"), self._notes),
        )
        affected = _card(
            Field(_("Condition"), self._condition),
            Row(
                Field(_("Date of birth"), self._born).sized(grow=1),
                Field(_("Date of onset"), self._onset).sized(grow=1),
                gap=8,
            ),
            Row(
                Field(self._side.name, self._side).sized(grow=1),
                Field("MMSE", self._mmse.named(_("MMSE score"))).sized(112),
                gap=8,
            ),
            Field(self._limb.name, self._limb),
            self._neglect,
            Row(self._aphasia, self._plain, gap=8),
        )
        on_screen = _card(
            Field(_("Who they are on screen"), self._avatars()),
            self._skin_tones(),
            Field(_("Text size"), self._text_size),
            Field(self._seeing_side.name, self._seeing_side),
            Field(self._language.name, self._language),
        )
        cards = who.sized(grow=1), affected.sized(440), on_screen.sized(432)
        body = Row(*cards, align="stretch", gap=12)
        return self.page(_("Edit the details") if self._patient else _("New patient"), body)

    def store(self) -> None:
        details = Details(
            name=self._name.text,
            condition=self._condition.text,
            notes=self._notes.text,
            affected_side=cast("Side | None", self._side.value or None),
            limb=cast("Limb | None", self._limb.value or None),
            goals=self._goals.text,
            born=typed_day(self._born.text) if self._born.text.strip() else None,
            onset=typed_day(self._onset.text) if self._onset.text.strip() else None,
            # The store refuses a score that is not whole.
            mmse=cast("int | None", typed_number(self._mmse.text, what=_("MMSE score"))),
            language=self._language.value or None,
            neglect=self._neglect.value,
            aphasia=self._aphasia.value,
            skin_tone=self._skin_tone,
            avatar=self._avatar,
            text_size=self._text_size.value or 1.0,
            seeing_side=cast("SeeingSide | None", self._seeing_side.value or None),
            plain_backdrop=self._plain.value,
        )
        patients = self.app.store.patients
        if self._patient:
            patient = patients.update(self._patient.id, new_id=self._id.text, **details)
        else:
            patient = patients.add(self._id.text, **details)
        self._on_done(patient)

    @property
    def _tone(self) -> int:
        return SceneSetup.skin_tone if self._skin_tone is None else self._skin_tone

    def _avatars(self) -> Widget:
        swatches = (
            _Swatch(portrait(n, self._tone), n == self._avatar, partial(self._choose_avatar, n))
            for n in range(AVATARS)
        )
        return Row(*(each.named(f"avatar-{n}") for n, each in enumerate(swatches)), gap=8)

    def _skin_tones(self) -> Widget:
        swatches = (
            _Swatch(theme.rgb(color), n == self._tone, partial(self._choose_tone, n))
            for n, color in enumerate(SKIN_TONES)
        )
        return Row(*(each.named(f"skin-{n}") for n, each in enumerate(swatches)), gap=8)

    def _typed(self) -> tuple[object, ...]:
        fields = (self._id, self._name, self._condition, self._onset, self._mmse, self._notes)
        selects = (self._side, self._limb, self._language, self._seeing_side)
        toggles = (self._neglect, self._aphasia, self._plain)
        return (
            [field.text for field in (*fields, self._born, self._goals)],
            [select.value for select in selects],
            [toggle.value for toggle in toggles],
            (self._skin_tone, self._avatar, self._text_size.value),
        )

    def _choose_avatar(self, avatar: int) -> None:
        self._avatar = avatar
        self.refresh()

    def _choose_tone(self, tone: int) -> None:
        self._skin_tone = tone
        self.refresh()


def _card(*children: Widget) -> Widget:
    return Card(*children, gap=8, pad=16)


def _select(title: str, options: dict[str, str], value: str | None) -> Select[str]:
    return Select(title, {name: _(text) for name, text in options.items()}, value or "")


class _Swatch(Pressable):
    """A picture or a colour to choose."""

    width = height = 60.0

    def __init__(self, look: Path | theme.Color, chosen: bool, action: Action) -> None:
        self._look, self._chosen, self.action = look, chosen, action

    def paint(self, painter: Painter) -> None:
        if isinstance(self._look, Path):
            painter.image(self._look, self.rect, radius=self.radius)
        else:
            painter.box(self.rect, self._look, radius=self.radius)
        color, width = (theme.ACCENT, 4.0) if self._chosen else (theme.EDGE, 1.5)
        painter.frame(self.rect, color, radius=self.radius, width=width)
        if self._chosen:
            corner = self.rect.right - 8, self.rect.bottom - 8
            painter.circle(corner, 12, theme.ACCENT)
            painter.icon("check", corner, 16, theme.CARD)
