"""The briefing's lines on the decoder. They read no recording, so they are quick."""

from bci.decoding.focus import Focus, usable_focus
from bci.errors import BciError
from bci.language import N_, _
from game.engine.ui import Action, Badge, Button, Column, Hint, Notice, Row, Widget
from game.records.decoders import forecast
from game.records.decoders.basis import basis
from game.records.decoders.learning import learning_of, unread_warning
from game.records.decoders.training import fixed_model
from game.screens.learning.forecast import TONES
from game.screens.learning.screen import LearningScreen, first_game_words, learner_key
from game.screens.parts import captioned
from game.screens.shell import Shell
from game.therapy.level import Level

_LISTENING: dict[Focus, str] = {
    "any": N_("Listens to the whole head"),
    "motor": N_("Listens to the motor cortex"),
    "muscle": N_("Listens to the muscles"),
    "both": N_("Needs brain and muscle"),
}


def basis_card(app: Shell, level: Level, on_calibrate: Action) -> Widget:
    """Return what the decoder listens to, rests on and has learned, with the way to its screen."""
    key = learner_key(app, level)
    learning, model = learning_of(app.store, key), fixed_model(app.store, key)
    focus: Focus = "any" if model else key.focus
    details = Button(_("Details"), lambda: app.push(LearningScreen(app, level, on_calibrate)))
    sessions, badges, note = learning.sessions, [], ""
    if model:
        sessions = tuple(app.store.sessions.get(id) for id in model.session_ids)
        note = _("The calibration of {day} plays as it is, with the decoder {decoder}.").format(
            day=model.created_at.date(), decoder=model.decoder
        )
    elif learning.summary:
        expected = learning.summary["forecast"]
        badges.append(Badge(forecast.headline(expected), tone=TONES[expected["grade"]]))
        note = forecast.expectation(expected)
    elif not (sessions or level.self_paced or learning.frozen):
        note = first_game_words(focus)
    if learning.frozen:
        badges.append(Badge(_("Frozen"), icon="lock"))
    unknown = _what_is_not_known(app, focus, calibrated=bool(model)) or unread_warning(learning)
    return Column(
        captioned(
            "target", _(_LISTENING[focus]), basis(sessions), None if app.at_home else details
        ),
        Row(*badges, gap=8) if badges else None,
        Notice(unknown, tone="warn") if unknown else None,
        Hint(note) if note and not unknown else None,
        gap=8,
    )


def why_not_playable(app: Shell, level: Level) -> str:
    """Return why the level cannot start with the chosen input, or "" if it can."""
    if app.source is None:
        return ""
    try:
        usable_focus(app.chosen_patient.focus, app.source.info.channels)
    except BciError as refusal:
        return str(refusal)
    if not level.self_paced or learning_of(app.store, learner_key(app, level)).sessions:
        return ""
    return _("This level has no cues to learn from. First play a cued one with these movements.")


def _what_is_not_known(app: Shell, focus: Focus, *, calibrated: bool) -> str:
    if focus != "any" or calibrated or app.chosen_patient.focus != "motor":
        return ""
    return _(
        "This cap cannot tell the motor cortex from the back of the head, so it is not known "
        "whether hits come from imagery or from attention."
    )
