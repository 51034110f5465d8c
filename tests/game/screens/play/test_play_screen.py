"""What the patient and the therapist see and hear during play."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from PIL import Image

import bci
from bci.bus import Bus
from bci.events import Cue, Evidence, Outcome, Paused, SessionStarted
from bci.inputs.sources import SimulatedPatient
from bci.signal.quality import Electrode
from game.engine.awake import AwakeDisplay
from game.engine.ui import Icon, Label, ProgressBar
from game.engine.ui import Image as Picture
from game.records.levels import list_levels, load_level
from game.records.progress import Scoreboard
from game.screens import flow
from game.screens.learning import why_not_playable
from game.screens.play import SessionScreen, SessionView, start_session
from game.screens.play.hud.strip import Strip
from game.screens.play.instructions import instructions_of
from game.screens.play.pauses import BreakDialog, PauseActions, pause_dialog
from game.screens.play.pictures import StillScreen
from game.screens.play.results import ResultsScreen
from game.screens.play.state import PlayState
from game.screens.worlds import tour
from game.session import Session, SessionPlan
from game.therapy.activities.events import ActivityStarted
from game.therapy.events import (
    BreakStarted,
    ControlPassed,
    Demonstration,
    GetReady,
    LearnerChanged,
    RoundEnded,
    RoundStarted,
)
from game.therapy.worlds import world_of
from game.translation import speaking
from tests.game.records.making import play
from tests.game.session.playing import run, simulate

_NUMBERS = count()
STARTED = SessionStarted(0, "play", ("left", "right"), "eeg", learning=True)


def viewing(d, level="bar", *, calibration=False, **details):
    patient = d.app.store.patients.add(f"P{next(_NUMBERS)}", **details)
    view = SessionView(d.app, load_level(level), patient, calibration=calibration)
    d.app.replace(StillScreen(d.app, view))
    return view


def show(d, view, *events):
    for event in events:
        view.show(event)
    view.update(0.0)
    d.step()


def hud_of(d):
    return [
        (type(w), w.rect, w.words(), getattr(w, "icon", ""), getattr(w, "picture", ""))
        for w in d.app.screen.layer.walk()
    ]


@pytest.mark.parametrize(
    ("cue", "calibration", "alike"),
    [
        (Cue(1, 1, "", 4, teaches=True), False, True),
        (Cue(1, 1, "", 4, teaches=True, warm_up=True), False, True),
        (Cue(1, 1, "", 4), False, True),
        (Cue(1, 1, "", 4), True, True),
        (Cue(1, 1, "", 4, placement=0.8), False, False),
    ],
)
def test_a_central_trial_has_one_hud_and_one_sound(d, monkeypatch, cue, calibration, alike):
    heard, seen = [], []
    monkeypatch.setattr(d.app.sounds, "play", lambda *names, pan=0: heard.append((names, pan)))
    view = viewing(d, calibration=calibration)
    show(d, view, replace(STARTED, kind="calibration" if calibration else "play"))
    for name in ("left", "right", "rest"):
        show(d, view, GetReady(0, 1), replace(cue, name=name, movement=name))
        seen.append((hud_of(d), heard[-1]))
    for part in (0, 1):
        assert (seen[0][part] == seen[1][part] == seen[2][part]) == alike


def test_nothing_in_the_hud_changes_with_a_teaching_cue(d):
    view = viewing(d)
    show(
        d,
        view,
        STARTED,
        LearnerChanged(0, warming_up=True),
        RoundStarted(0, 1, 1, 10),
        GetReady(4, 1, True),
    )
    before = hud_of(d)
    show(d, view, Cue(5, 1, "left", 4, teaches=True, warm_up=True))
    assert hud_of(d) == before


def test_the_world_the_demonstration_the_warm_up_and_the_passing_of_control(d):
    view = viewing(d, "duck-hunt")
    show(d, view, STARTED, RoundStarted(0, 1, 1, 10))
    assert d.sees("New today")
    assert not d.sees("Score")
    show(d, view, Demonstration(4, "left", "left", 5))
    assert {"Watch, and then imagine it", "Imagine closing your left hand"} <= set(d.texts())
    show(d, view, GetReady(9, 1), Cue(10, 1, "left", 4, teaches=True, warm_up=True))
    assert d.sees("Warm-up")
    show(d, view, Outcome(14, 1, "left", "assisted", "eeg", warm_up=True))
    assert d.sees("The game moves for you")
    show(d, view, ControlPassed(17))
    assert d.sees("Now you move it")
    show(d, view, GetReady(21, 1))
    assert d.sees("Score")
    assert not d.sees("Now you move it")


@pytest.mark.parametrize("result", ["hit", "wrong", "miss", "assisted", "held", "moved"])
def test_each_outcome_has_a_picture_and_follows_the_text_size(d, result):
    sizes = []
    for text_size in (1.0, 1.5):
        view = viewing(d, text_size=text_size)
        show(d, view, STARTED, Cue(0, 1, "left", 4), Outcome(1, 1, "left", result, "eeg"))
        label = next(w for w in d.app.screen.layer.walk() if w.words() == view.state.message)
        picture = next(w for w in label.parent.children if isinstance(w, Icon | Picture))
        sizes.append((label.style.size, picture.rect.height))
    assert np.divide(sizes[1], sizes[0]) == pytest.approx(1.5)


@pytest.mark.parametrize("side", ["left", "right"])
def test_the_picture_and_the_patient_s_words_move_to_the_seeing_side(d, side, tmp_path):
    view = viewing(d, "duck-hunt", seeing_side=side, text_size=1.5)
    show(d, view, STARTED, RoundStarted(0, 1, 2, 10), GetReady(0, 1))
    pixels = np.asarray(Image.open(d.screenshot(tmp_path / "side.png")))[200:560]
    blind, seen = (
        (pixels[:, :500], pixels[:, 520:])
        if side == "right"
        else (pixels[:, 780:], pixels[:, :760])
    )
    assert len(np.unique(blind.reshape(-1, 3), axis=0)) == 1
    assert len(np.unique(seen[::8, ::8].reshape(-1, 3), axis=0)) > 50
    for words in ("Follow the sign", "Score", "Round 1 of 2"):
        label = next(w for w in d.app.screen.layer.walk() if w.words() == words)
        assert label.rect.x > 512 if side == "right" else label.rect.right < 768


def test_the_scene_gets_the_patient_s_avatar_backdrop_and_world(d):
    viewing(d, avatar=3, plain_backdrop=True)
    setup = d.app.stage.scene.setup
    assert (setup.avatar, setup.plain, setup.growth.visits) == (3, True, 1)


def test_the_cue_says_whether_to_imagine_or_to_try_and_the_hud_follows_the_steps(d):
    view = viewing(d, "hand-grasp", plain_backdrop=True)
    for attempt, words in ((False, "Imagine closing your hand"), (True, "Try to close your hand")):
        started = SessionStarted(0, "play", ("close",), "eeg", focus="both", attempt=attempt)
        tea = ActivityStarted(1, "tea", ("teapot", "cup", "milk", "serve"))
        show(d, view, started, RoundStarted(0, 1, 1, 10), tea, Cue(2, 1, "close", 5, "close"))
        assert {words, "Fill the teapot", "Brain", "Muscle"} <= set(d.texts())
    show(d, view, Evidence(3, {}, {"close": 0.2}, parts={"motor": 1.0, "muscle": 0.25}))
    bars = [w.value for w in d.app.screen.layer.walk() if isinstance(w, ProgressBar)]
    assert bars == [1.0, 0.25]
    show(d, view, Outcome(4, 1, "close", "miss", "eeg"))
    assert d.sees("Fill the teapot")
    show(d, view, Outcome(9, 2, "close", "hit", "eeg"))
    assert d.sees("Pour the tea")
    show(d, view, RoundEnded(10, 1, 0, 10, 0), BreakStarted(10, 20))
    assert not d.sees("0 of 10")


@pytest.mark.parametrize("text_size", [1.0, 1.5])
def test_a_long_cue_keeps_clear_of_the_activity_s_panel(d, text_size):
    view = viewing(d, "two-hands", plain_backdrop=True, text_size=text_size)
    started = SessionStarted(0, "play", ("left", "right"), "eeg", focus="motor")
    tea = ActivityStarted(1, "tea", ("teapot", "cup", "milk", "serve"))
    with speaking("es"):
        show(d, view, started, RoundStarted(0, 1, 2, 10), tea, Cue(2, 1, "left", 5, "left"))
    cue, step = (
        next(a for a in label.ancestors() if getattr(a, "fill", None))
        for words in (view.state.message, "tetera")
        for label in d.app.screen.layer.walk()
        if words in label.words()
    )
    assert cue.rect.right <= step.rect.x
    assert not d.overflows()


def test_a_text_that_says_imagine_is_kept_from_a_patient_who_tries():
    own = load_level("hand-grasp").model_copy(update={"instructions": "Imagine a fist."})
    assert [instructions_of(own, attempt=way) for way in (False, True)] == ["Imagine a fist.", ""]
    assert all(instructions_of(level, attempt=True) for level in list_levels())


@pytest.mark.parametrize("way", ["pointer", "switch", "number"])
def test_a_picture_is_chosen_by_pointing_by_one_switch_or_by_its_number(d, store, way):
    store.patients.add("P1", plain_backdrop=True)
    now_s, plan = [0.0], SessionPlan("play", "P1", load_level("hand-grasp"), choosing=True)
    session = Session(plan, store, None, Bus(), clock=lambda: now_s[0])
    d.open(screen := SessionScreen(d.app, session, print))
    doing = screen.view.state.doing
    d.wait_until(lambda: screen.view.state.round)
    now_s[0] = 10.0 if way == "switch" else 5.0
    d.wait_until(lambda: doing.offer and (doing.offer.lit == 1 or way != "switch"))
    second = doing.offer.options[1]
    if way == "pointer":
        d.click_at(next(w for w in screen.layer.walk() if w.name == f"choose {second}").rect.center)
    else:
        d.press("space" if way == "switch" else "2")
    d.wait_until(lambda: doing.chosen)
    assert doing.chosen == second


def test_the_results_keep_a_poor_day_s_figures_for_the_therapist(d, store):
    store.patients.add("P1")
    session = simulate(store, "hand-grasp", profile="none", trials=3)[0]
    d.open(ResultsScreen(d.app, store.sessions.get(session.id), session.plan.level, print))
    assert d.sees("Repetitions")
    assert not any(d.sees(words) for words in ("of 3", "chance"))
    d.click("Show the figures")
    assert d.sees("of 3")


def test_the_briefing_says_what_a_cap_cannot_know_and_refuses_muscle_with_none(d, store):
    level, epoc = (
        load_level("hand-grasp"),
        ["F3", "FC5", "T7", "P7", "O1", "O2", "P8", "T8", "FC6", "F4"],
    )
    d.app.choose_patient(store.patients.add("P1"))
    for channels, told in ((epoc, True), (None, False)):
        d.app.use_source("sim", SimulatedPatient(**({"channels": channels} if channels else {})))
        flow.brief(d.app, level)
        assert d.sees("cannot tell the motor cortex") == told != d.sees("Listens to the motor")
    d.app.change_patient(focus="muscle")
    assert "no muscle channel" in why_not_playable(d.app, level)


def test_a_pause_names_each_electrode_s_trouble_or_a_cap_that_is_off():
    def words(*off):
        electrodes = [Electrode(n, "off", "flat") if n in off else Electrode(n) for n in names]
        actions, pause = PauseActions(*[print] * 5), Paused(0, "electrode", ", ".join(off))
        dialog = pause_dialog(pause, actions, instructions="", electrodes=electrodes)
        return " ".join(widget.words() for widget in dialog.walk())

    names = ("C3", "Cz", "C4", "Pz")
    assert "C3: " in words("C3")
    assert Electrode("C3", "off", "flat").remedy in words("C3")
    assert "Go on without them" in words("C3")
    assert "The cap seems to be off" in words(*names)
    assert "It is on already" in words(*names)
    assert "Go on without them" not in words(*names)


def test_a_break_leaves_the_middle_of_the_picture_as_it_was(d, tmp_path):
    view = viewing(d, "duck-hunt", text_size=1.5)
    show(d, view, STARTED, RoundEnded(0, 1, 7, 10, 3))
    before = np.asarray(Image.open(d.screenshot(tmp_path / "before.png")))
    show(d, view, BreakStarted(0, 20))
    d.app.show(BreakDialog(skip=print, stop=print, pause=print))
    after = np.asarray(Image.open(d.screenshot(tmp_path / "after.png")))
    assert d.sees("7 of 10")
    assert np.array_equal(before[160:520], after[160:520])


def test_the_on_screen_button_is_in_the_corner_and_points_as_the_cue_does(d, store):
    store.patients.add("P1")
    plan = SessionPlan("play", "P1", load_level("sit-stand"))
    d.open(screen := SessionScreen(d.app, Session(plan, store, None, Bus(), clock=float), print))
    for movement, arrow in (("stand", "up"), ("sit", "down")):
        screen.view.show(Cue(0, 1, "feet", 5, movement))
        d.step()
        button = next(w for w in screen.layer.walk() if w.name == "feet")
        assert [w.icon for w in button.walk() if isinstance(w, Icon)] == [arrow]
        assert button.rect.x > 1280 * 2 / 3


def test_the_display_is_held_awake_for_as_long_as_the_session_s_screen(d, store, monkeypatch):
    calls = []
    for name in ("hold", "release"):
        monkeypatch.setattr(AwakeDisplay, name, lambda _self, name=name: calls.append(name))
    monkeypatch.setattr(d.app.window, "offscreen", False)
    store.patients.add("P1")
    plan = SessionPlan("play", "P1", load_level("bar"))
    d.open(SessionScreen(d.app, Session(plan, store, None, Bus(), clock=float), print))
    d.press("escape")
    assert calls == ["hold"]
    d.app.pop()
    assert calls == ["hold", "release"]


def test_f2_hides_and_shows_the_strip_and_the_game_goes_on(d, store):
    store.patients.add("P1")
    plan, paused = SessionPlan("play", "P1", load_level("bar"), seed=1), []
    source = SimulatedPatient(seed=1, speed=4)
    start_session(d.app, lambda bus: Session(plan, store, source, bus), print)
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    d.app.screen.session.bus.subscribe(Paused, paused.append)
    d.wait_for("Electrodes")
    d.press("f2")
    assert not d.sees("Electrodes")
    assert not store.settings.load().strip
    d.press("f2")
    assert d.sees("Hits 0 of 0")
    assert paused == []


def test_the_strip_names_faults_but_stands_still_in_a_trial():
    state, electrodes = PlayState(), [Electrode("C3"), Electrode("C4")]
    strip = Strip(state, Scoreboard(("left", "right")), lambda: electrodes, "F2")

    def after(*events):
        for event in events:
            state.hear(event)
            strip.hear(event)
        strip.update(1.0)
        return " | ".join(w.text for w in strip.walk() if isinstance(w, Label))

    before = after(STARTED, LearnerChanged(0, trials=30, grade="some"))
    assert "Electrodes 2 of 2" in before
    assert "Learned 30: some control" in before
    electrodes[1] = Electrode("C4", "poor", "muscle")
    noise = [Evidence(11, {}, {}, spoiled=True)] * 40
    assert after(GetReady(10, 1), Cue(11, 1, "left", 4, teaches=True), *noise) == before
    told = after(Outcome(13, 1, "left", "hit", "eeg", "left", 2), LearnerChanged(13, suspect=True))
    assert all(part in told for part in ("Check C4", "Artefacts", "Hits 1 of 1", "Eyes or jaw"))
    assert "control" not in told


def test_the_strip_does_not_blame_the_patient_while_the_beams_settle():
    patient, strip = SimulatedPatient(seed=1), Strip(PlayState(), Scoreboard(("left",)), list, "F2")
    live = bci.Learner(("left", "rest"), focus="motor").start(
        patient.info.channels, patient.info.rate_hz
    )
    steps = live.push(patient.take(round(10 * patient.info.rate_hz)))
    assert sum(step.spoiled for step in steps) > len(steps) / 4
    for step in steps:
        strip.hear(Evidence(step.time_s, {}, {}, step.spoiled))
    strip.update(1.0)
    assert "Signal good" in [w.text for w in strip.walk() if isinstance(w, Label)]


def test_the_practice_goes_from_feeling_to_imagining_and_stores_nothing(d, store):
    d.app.choose_patient(store.patients.add("P1", affected_side="left", plain_backdrop=True))
    d.app.use_source("sim", SimulatedPatient(seed=1, speed=10))
    flow.brief(d.app, load_level("hand-grasp"))
    d.click("Practise")
    d.wait_for("your good hand")
    d.wait_until(lambda: d.app.screen.trace)
    for words in ("Watch the hand", "imagine that same feeling", "bring to the game"):
        d.click("Next step")
        assert d.sees(words)
    d.click("Done")
    assert d.sees("Start")
    assert store.sessions.list("P1") == []


def test_the_ending_tours_a_world_and_writes_a_sheet_of_a4(d, store, tmp_path, monkeypatch):
    d.app.choose_patient(store.patients.add("P1", plain_backdrop=True))
    run(store, "hand-grasp", None, assisted=True)
    opened, ended = [], []
    monkeypatch.setattr(tour, "reports_folder", lambda: tmp_path / "new")
    monkeypatch.setattr(tour, "open_document", opened.append)
    tour.show_ending(d.app, lambda: ended.append(True))
    d.wait_for("Fresh orange juice")
    d.click("Continue")
    d.click("Print the picture")
    d.wait_for("Saved as")
    assert b"/MediaBox [ 0 0 842.04 595.44 ]" in opened[0].read_bytes()
    d.click("Continue")
    assert ended


@pytest.mark.parametrize("game", ["rover", "bar"])
def test_the_ending_tours_the_small_worlds_too_and_holds_the_screen_meanwhile(d, store, game):
    d.app.choose_patient(store.patients.add("P1", plain_backdrop=True))
    play(store, level=game)
    tour.show_ending(d.app, print)
    assert d.sees("Getting ready")
    d.wait_for(world_of(game).title)
