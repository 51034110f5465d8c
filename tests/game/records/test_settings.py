import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.errors import BciError
from game.records.settings import Settings

TYPED = '{\r\n"language": "es", "volume": 0.25, "last_source": "lsl:Señal"\r\n}'


def test_settings_are_kept(store):
    assert store.settings.load() == Settings()
    store.settings.update(language="es", placements={"Cyton": ["C3", ""]})
    assert store.settings.update(volume=0.1) == store.settings.load()
    assert store.settings.load().placements == {"Cyton": ["C3", ""]}
    with pytest.raises(BciError, match="volume"):
        store.settings.update(volume=7)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_of_notepads_encodings_is_read(store, encoding):
    store.settings.path.write_bytes(TYPED.encode(encoding))
    assert store.settings.load() == Settings(language="es", volume=0.25, last_source="lsl:Señal")
    assert store.settings.problems == []


def test_a_hand_edited_file_is_understood_and_its_comments_are_kept(store, home):
    typed = '{\n// Room 2\n"Language": " ES", /* x */ "last-source": "replay://a#b,]",\n}'
    store.settings.path.write_text(typed)
    assert store.settings.load() == Settings(language="es", last_source="replay://a#b,]")
    store.settings.update(volume=0.1)
    store.settings.update(volume=0.2)
    assert [path.read_text() for path in home.glob("settings-kept-*.json")] == [typed]


def test_a_bad_value_costs_only_itself_and_unknown_keys_are_written_back(store):
    store.settings.path.write_text('{"language": "es", "volume": "loud", "invented": [1]}')
    assert (store.settings.load().language, store.settings.load().volume) == ("es", 0.8)
    assert "volume" in store.settings.problems[0]
    store.settings.update(reduced_motion=True)
    assert json.loads(store.settings.path.read_text())["invented"] == [1]


@pytest.mark.parametrize(
    "data", [b"", b'{"language": "e', b"[1]", b"\xff\x00\x81", b"[" * 9999, b'{"volume": NaN}']
)
def test_a_damaged_file_stops_nothing_and_is_kept(store, home, data):
    store.settings.path.write_bytes(data)
    assert store.settings.load() == Settings()
    assert store.settings.problems
    assert store.settings.path.read_bytes() == data
    store.settings.update(language="es")
    assert [path.read_bytes() for path in home.glob("settings-kept-*.json")] == [data]


VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(st.characters()),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=4,
)


@given(
    st.dictionaries(st.sampled_from([*Settings.model_fields, "other", "copy", "\ud800"]), VALUES)
)
def test_no_values_stop_loading_or_saving(store, values):
    store.settings.path.write_text(json.dumps(values))
    store.settings.update(volume=0.3)
    assert store.settings.load().volume == 0.3


def test_settings_cut_anywhere_keep_their_whole_values_and_warn_once(store, caplog):
    values = {"luck": 0.03, "therapist": "Begoña", "outputs": ["lsl", "keys"], "serial_baud": 96000}
    data = json.dumps(values, ensure_ascii=False).encode()
    for length in range(len(data)):
        store.settings.path.write_bytes(data[:length])
        kept = store.settings.load().model_dump(exclude_unset=True)
        assert store.settings.problems
        assert all(values[name] == value for name, value in kept.items())
        assert ("luck" in kept) == (length > len('{"luck": 0.03'))
    assert caplog.text.count("is cut short") == 1


@pytest.mark.parametrize(
    "typed",
    [
        '{"serial_longest_on_s": "1 s"}',
        '{"serial_longest_on_s": 1,5}',
        '{"serial_longest_on": 1}',
        '{"volume": 0.5\n  "serial_longest_on_s": 1}',
        "{“serial_longest_on_s”: 1}",
        '{"serial_longest_on_s": 1, "volume": 0.5, "serial_longest_on_s": 3.0}',
    ],
)
def test_a_devices_limit_that_was_not_read_stays_a_problem_until_it_is_given(store, home, typed):
    store.settings.path.write_text(typed, encoding="utf-8")
    for source in ("lsl", "sim"):
        store.settings.update(last_source=source)
        store.settings.load()
        [problem] = store.settings.problems
        assert "serial_longest_on_s" in problem
    assert [path.read_text("utf-8") for path in home.glob("settings-kept-*.json")] == [typed]
    store.settings.update(serial_longest_on_s=1)
    assert (store.settings.load().serial_longest_on_s, store.settings.problems) == (1, [])


def test_a_devices_limit_that_was_read_or_only_mentioned_is_no_problem(store):
    typed = '{"serial_baud": 300, // serial_off: x\n"last_source": "a,serial_baud=1", "volume": 7}'
    store.settings.path.write_text(typed)
    store.settings.update(volume=0.1)
    assert (store.settings.load().serial_baud, store.settings.problems) == (300, [])
