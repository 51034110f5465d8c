"""Telling lost samples from bad timestamps, over more time than a real stream allows a test."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.inputs.sources.live.continuity import Continuity
from bci.inputs.sources.live.layout import Description, lay_out
from bci.inputs.sources.live.pace import RateMeter
from bci.signal.bridging import LONGEST_S, spans


def deliver(stamping, *, burst, true_hz=250.0, lost=(), jitter_s=0.0, hiccups=0.0, counter=None):
    """Half a minute through `Continuity`. Returns each loss as (first sample after it, seconds)."""
    rng, continuity = np.random.default_rng(1), Continuity(250.0)
    pieces, sent, arrival_s = [], [], 0.0
    for start in range(0, 7500, burst):
        if not len(index := np.array([i for i in range(start, start + burst) if i not in lost])):
            continue
        # A delay in the last second could not be made up before the end.
        delay_s = rng.uniform(0, jitter_s) + 0.4 * (rng.random() < hiccups and start < 7250)
        arrival_s = max(arrival_s + 1e-4, (start + burst) / true_hz + delay_s)
        stamps = {
            "device": index / true_hz,
            "arrival": np.full(len(index), arrival_s),
            "backdated": arrival_s - np.arange(len(index))[::-1] / 250,
            "frozen": np.full(len(index), 5.0),
        }[stamping]
        counts = counter(index).astype(float) if counter else None
        pieces += continuity.push(index[None].astype(float), stamps + 1000, counts, arrival_s)
        sent.append(index)
    pieces += continuity.release()
    given = np.hstack([piece.samples_uv[0] for piece in pieces])
    np.testing.assert_array_equal(given[~np.isnan(given)], np.hstack(sent))
    holes = [(int(given[at + count]), count / 250) for at, count in spans(np.isnan(given))]
    gaps = [(int(piece.samples_uv[0, 0]), piece.gap_s) for piece in pieces if piece.gap_s]
    assert all(length_s <= LONGEST_S for _at, length_s in holes)
    assert all(length_s > LONGEST_S for _at, length_s in gaps)
    return sorted(holes + gaps)


@pytest.mark.parametrize("stamping", ["device", "arrival", "backdated", "frozen"])
@pytest.mark.parametrize("burst", [10, 125])
@pytest.mark.parametrize("true_hz", [240.0, 250.0, 262.0])
def test_bursts_jitter_and_a_wrong_rate_are_no_gaps(stamping, burst, true_hz):
    assert deliver(stamping, burst=burst, true_hz=true_hz, jitter_s=0.03) == []


@pytest.mark.parametrize("stamping", ["arrival", "backdated"])
def test_a_busy_sender_that_catches_up_is_no_gap(stamping):
    assert deliver(stamping, burst=10, jitter_s=0.01, hiccups=0.02) == []


@pytest.mark.parametrize("stamping", ["device", "arrival", "backdated"])
@pytest.mark.parametrize("burst", [5, 125])
def test_half_a_second_lost_is_one_gap_in_its_place(stamping, burst):
    gaps = deliver(stamping, burst=burst, lost=range(5000, 5125), jitter_s=0.03)
    assert gaps == [(5125, pytest.approx(0.5, abs=0.05))]


@pytest.mark.parametrize("rate_hz", [960.0, 1000.0, 1024.0])
def test_stamps_rounded_to_milliseconds_neither_add_samples_nor_drop_any(rate_hz):
    continuity, index = Continuity(rate_hz), np.arange(3000.0)
    stamps = np.round(index / rate_hz + np.random.default_rng(0).normal(0, 2.5e-4, 3000), 3)
    chunks = np.split(index.astype(int), 30)
    pieces = [p for at in chunks for p in continuity.push(index[None, at], stamps[at], None, 0.0)]
    np.testing.assert_array_equal(np.hstack([piece.samples_uv[0] for piece in pieces]), index)


def test_an_even_clock_shows_a_single_lost_sample():
    assert deliver("device", burst=10, lost=[5003]) == [(5004, pytest.approx(0.004))]


@pytest.mark.parametrize(
    "counter",
    [lambda i: i % 256, lambda i: (2 * i + 1) % 256, lambda i: i + 1, lambda i: i % 129],
    ids=["cyton", "daisy", "unicorn", "epoc"],
)
def test_a_counter_shows_each_loss_even_across_its_wrap(counter):
    gaps = deliver("arrival", burst=25, lost=[3003, *range(5118, 5124)], counter=counter)
    assert gaps == [(3004, pytest.approx(0.004)), (5124, pytest.approx(0.024))]


@pytest.mark.parametrize(("size", "wrap"), [(12, 65_536), (2, 100)], ids=["muse", "ganglion"])
def test_a_counter_of_packets_shows_every_sample_of_a_lost_one(size, wrap):
    lost = range(3000, 3000 + size)
    gaps = deliver("arrival", burst=24, lost=lost, counter=lambda i: i // size % wrap)
    assert gaps == [(3000 + size, pytest.approx(size / 250))]


@pytest.mark.parametrize("label", ["SampleCounter", "Sample Index", "packet_count", "CNT"])
def test_a_counter_is_found_in_any_spelling_and_is_no_electrode(label):
    found = lay_out(Description("amp", "lsl:amp", ("C3", "Cz", "C4", label), 250))
    assert (found.info.channels, found.counter) == (("C3", "Cz", "C4"), 3)


def test_a_whole_turn_of_the_counter_is_caught_by_the_clock():
    gaps = deliver("arrival", burst=8, lost=range(4096, 4352), counter=lambda i: i % 256)
    assert gaps == [(4352, pytest.approx(1.024, abs=0.05))]


@pytest.mark.parametrize("counter", [lambda i: i * 0, lambda i: i // 2 % 100, lambda i: i * i % 97])
def test_a_column_that_does_not_count_samples_is_ignored(counter):
    assert deliver("device", burst=25, counter=counter) == []


def muddled(order, stamping, counter, rows=3):
    """Packets of 5 samples through `Continuity`. Returns what came, and what counted it."""
    continuity, pieces = Continuity(250.0), []
    signal = np.vstack([np.arange(3000.0), np.random.default_rng(0).normal(0, 15, (2, 3000))])
    for turn, packet in enumerate(order):
        index = 5 * packet + np.arange(5)
        stamps = index / 250 if stamping == "device" else np.full(5, turn * 12 / len(order))
        counts = (index % 256).astype(float) if counter else None
        pieces += continuity.push(signal[:rows, index], stamps + 1000, counts, turn / 50)
    pieces += continuity.release()
    assert not any(piece.gap_s for piece in pieces)
    return np.hstack([piece.samples_uv[0] for piece in pieces]), continuity.order


WAYS_TO_TELL = [("device", True), ("device", False), ("arrival", True)]


@pytest.mark.parametrize(("stamping", "counter"), WAYS_TO_TELL)
@pytest.mark.parametrize("every", [1, 7])
def test_packets_that_come_twice_are_given_once_and_counted(stamping, counter, every):
    order = [packet for packet in range(600) for _ in range(1 + (packet % every == 0))]
    given, sequencer = muddled(order, stamping, counter)
    np.testing.assert_array_equal(given, np.arange(3000))
    assert sequencer.repeated == len(order) - 600


@pytest.mark.parametrize(("stamping", "counter"), WAYS_TO_TELL)
def test_a_single_channels_packets_are_given_once_too(stamping, counter):
    order = [packet for packet in range(600) for _ in range(1 + (packet % 40 == 39))]
    np.testing.assert_array_equal(muddled(order, stamping, counter, rows=1)[0], np.arange(3000))


@pytest.mark.parametrize(("stamping", "counter"), WAYS_TO_TELL)
def test_packets_out_of_turn_are_put_back_once_the_first_has_been_bridged(stamping, counter):
    order = list(range(600))
    for at in (swaps := range(70, 590, 8)):
        order[at : at + 2] = at + 1, at
    given, sequencer = muddled(order, stamping, counter)
    expected = np.arange(3000.0)
    expected[350:355] = np.nan
    np.testing.assert_array_equal(given, expected)
    assert sequencer.overdue == len(swaps)


@given(st.lists(st.lists(st.floats(-1e12, 1e12) | st.just(np.nan), min_size=1, max_size=30)))
def test_no_timestamps_or_counters_can_lose_or_reorder_samples(pulls):
    continuity, pieces, sent = Continuity(128.0), [], 0
    for number, values in enumerate(map(np.array, pulls)):
        samples = sent + np.arange(len(values), dtype=float)[None]
        pieces += continuity.push(samples, values, values[::-1], number / 10)
        sent += len(values)
    pieces += continuity.release()
    assert [x for piece in pieces for x in piece.samples_uv[0] if x >= 0] == list(range(sent))
    assert all(0 <= piece.gap_s < np.inf for piece in pieces)


@pytest.mark.parametrize("true_hz", [128.0, 129.5, 124.0])
def test_the_rate_is_measured_within_half_a_percent_through_bursts(true_hz):
    meter, rng = RateMeter(), np.random.default_rng(0)
    for burst in range(1, 40):
        meter.add(64, burst * 64 / true_hz + rng.uniform(0, 0.05) + (burst == 20))
    assert meter.rate_hz == pytest.approx(true_hz, rel=0.005)


@pytest.mark.parametrize(
    "labels",
    [
        ("", "", ""),
        ("1", "2", "3"),
        ("Channel 1", "Channel 2"),
        ("AUX1", "AUX2", "AUX3"),
        ("EEG", "EEG", "EEG"),
        ("C3", "C3", "C4"),
        ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2"),
    ],
)
def test_missing_numbered_repeated_and_default_labels_ask_for_placement(labels):
    info = lay_out(Description("board", "lsl:board", labels, 250)).info
    assert info.needs_placement
    assert len(set(info.channels)) == len(labels)
