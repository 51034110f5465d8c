"""Filters recordings and extracts their features once, so that any trials can then be fitted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bci.decoding import decoders, leaks
from bci.decoding.calibration.classes import check_counts, ordered_classes
from bci.decoding.calibration.montage import choose_electrodes
from bci.decoding.decoders.protocol import UNLABELLED, Decoder, Ints, Layout, Run, State
from bci.decoding.live.frontend import FeatureBatch, FrontEnd
from bci.decoding.live.playing import gap_edges
from bci.errors import CalibrationError
from bci.inputs.formats.machinery.bids import mixture_notes
from bci.inputs.formats.reading import read_all
from bci.language import _
from bci.signal.recording import Floats, Recording, RecordingLike
from bci.signal.trials import Trial, find_trials, length_warnings

EVIDENCE_FROM_S = 1.5
"""A trial's first window ends this long after its cue, when the evoked response is over."""


@dataclass(frozen=True, eq=False)
class Stream:
    """The features of one recording, as the live decoder would have extracted them."""

    described: FeatureBatch
    layout: Layout
    rate_hz: float

    def rows(self, start_s: float, end_s: float) -> Ints:
        """Return the indices of the steps whose windows end between two times."""
        limits = (start_s * self.rate_hz - 1e-3, end_s * self.rate_hz + 1e-3)
        first, last = np.searchsorted(self.described.ends, limits)
        return np.arange(first, last)


@dataclass(frozen=True, eq=False)
class Prepared:
    """The features and the trials of some recordings. Nothing in it was learned from a label.

    Parameters
    ----------
    decoder : str
        The name of the decoder whose features these are.
    streams : tuple of Stream
        The features of each recording.
    trials : tuple of Trial
        The trials of all the recordings, in order of time.
    left_out : int
        How many other trials were cued, but were cut short, marked bad or copies.
    notes : tuple of str
        Sentences on the electrodes and trials that were left out.
    given : Decoder or None
        The decoder itself, where it was given as an object and not by name.
    """

    decoder: str
    streams: tuple[Stream, ...]
    trials: tuple[Trial, ...]
    left_out: int
    notes: tuple[str, ...]
    given: Decoder | None = None

    @property
    def recipe(self) -> Decoder:
        """The decoder whose features these are."""
        return self.given or decoders.create(self.decoder)

    @property
    def layout(self) -> Layout:
        """The electrodes, classes and rate of the newest recording's features."""
        return self.streams[-1].layout

    @property
    def classes(self) -> tuple[str, ...]:
        """The names of the classes, with rest last."""
        return self.layout.classes

    def rows(self, trial: Trial) -> Ints:
        """Return the indices of the steps of its stream that a trial is trained and scored on."""
        start_s = min(EVIDENCE_FROM_S, trial.duration_s - 0.25)
        stream = self.streams[trial.recording]
        return stream.rows(trial.onset_s + start_s, trial.onset_s + trial.duration_s)

    def clean_rows(self, trial: Trial) -> Ints:
        """Return those of a trial's `rows` that have no artefact."""
        rows = self.rows(trial)
        return rows[~self.streams[trial.recording].described.spoiled[rows]]

    def unflagged(self) -> "Prepared":
        """Return a copy in which no window is flagged as an artefact."""
        streams = (
            replace(s, described=replace(s.described, spoiled=np.zeros_like(s.described.spoiled)))
            for s in self.streams
        )
        return replace(self, streams=tuple(streams))

    def fit(self, trials: Iterable[Trial]) -> State:
        """Train the decoder on some trials.

        Parameters
        ----------
        trials : iterable of Trial
            A recording with none of them is not seen at all.

        Returns
        -------
        mapping
            The fitted parameters, for `score` and `traces`.

        Raises
        ------
        CalibrationError
            If a class has no window without an artefact.
        """
        runs: dict[int, Run] = {}
        for trial in trials:
            if trial.recording not in runs:
                runs[trial.recording] = self._blank_run(trial.recording)
            rows = self.clean_rows(trial)
            runs[trial.recording].labels[rows] = self.classes.index(trial.name)
            runs[trial.recording].trials[rows] = trial.number
        for label, name in enumerate(self.classes):
            if not any((run.labels == label).any() for run in runs.values()):
                raise CalibrationError(
                    _("There is no clean trial of {name} to learn from. Record more.").format(
                        name=name
                    )
                )
        return self.recipe.fit(self.layout, [runs[i] for i in sorted(runs)])

    def score(self, state: State, trials: Sequence[Trial]) -> Floats:
        """Decode some trials.

        Parameters
        ----------
        state : mapping
            As `fit` returned it.
        trials : sequence of Trial

        Returns
        -------
        ndarray, shape (trials, classes)
            Each trial's probabilities, averaged over its windows.
        """
        traces = self.traces(state, [(trial.recording, self.rows(trial)) for trial in trials])
        return np.array([trace.mean(axis=0) for trace in traces])

    def traces(self, state: State, spans: Sequence[tuple[int, Ints]]) -> list[Floats]:
        """Decode every step of some spans.

        Parameters
        ----------
        state : mapping
            As `fit` returned it.
        spans : sequence of tuple
            Each is the index of a recording and the indices of steps in it.

        Returns
        -------
        list of ndarray, shape (steps, classes)
            The probabilities of each span.
        """
        decoder = self.recipe
        traces: list[Floats] = [np.empty(0)] * len(spans)
        for index in {recording for recording, _rows in spans}:
            stream = self.streams[index]
            mine = {i: rows for i, (recording, rows) in enumerate(spans) if recording == index}
            wanted = np.unique(np.concatenate(list(mine.values())))
            if decoder.remembers:
                wanted = np.arange(wanted[-1] + 1)
            scored = decoder.scorer(stream.layout, state)(stream.described.features[wanted])
            for i, rows in mine.items():
                traces[i] = scored[np.searchsorted(wanted, rows)]
        return traces

    def _blank_run(self, recording: int) -> Run:
        stream = self.streams[recording]
        blank = np.full(len(stream.described.ends), UNLABELLED)
        return Run(stream.described.features, blank, blank.copy(), stream.layout.step_s)


def prepare(
    recordings: RecordingLike | Iterable[RecordingLike],
    *,
    classes: Mapping[str, str],
    trial_s: float = 4.0,
    decoder: decoders.DecoderLike = decoders.DEFAULT,
    channels: Sequence[str] | None = None,
) -> Prepared:
    """Read recordings, find their trials, filter them causally and extract their features.

    Parameters
    ----------
    recordings, classes, trial_s, decoder, channels
        As for `bci.calibrate`.

    Returns
    -------
    Prepared

    Raises
    ------
    BciError
        As for `bci.calibrate`.
    """
    recipe = decoders.create(decoder)
    names = ordered_classes(classes)
    if not (loaded := read_all(recordings)):
        raise CalibrationError(_("There is no recording to calibrate from. Give at least one."))
    trials, left_out, cautions = usable_trials(loaded, classes, trial_s)
    used = [loaded[index] for index in sorted({trial.recording for trial in trials})]
    electrodes, notes = choose_electrodes(used, recipe, channels)
    notes += cautions
    streams = tuple(_features(recording, recipe, electrodes, names) for recording in loaded)
    given = None if isinstance(decoder, str) else recipe
    name = decoders.name_of(given or decoder)
    return Prepared(name, streams, tuple(trials), left_out, tuple(notes), given)


def usable_trials(
    recordings: Sequence[Recording], classes: Mapping[str, str], trial_s: float
) -> tuple[list[Trial], int, list[str]]:
    """Return the trials that pass the leak checks, how many others were cued, and any warnings."""
    found, left_out = find_trials(recordings, classes, trial_s)
    leaks.check_distinct(recordings)
    copies = set(leaks.repeated_trials(recordings, found))
    trials = [replace(t, number=i) for i, t in enumerate(t for t in found if t not in copies)]
    left_out += len(copies)
    check_counts(trials, ordered_classes(classes), left_out=left_out)
    notes = mixture_notes([recordings[i].path for i in sorted({t.recording for t in trials})])
    if copies:
        note = _("Trials left out because an earlier one has the same signal: {count}.")
        notes.append(note.format(count=len(copies)))
    note = _("{name} is cut short, so some of its trials may be missing.")
    notes += [note.format(name=r.path.name) for r in recordings if r.cut_short and r.path]
    return trials, left_out, notes + length_warnings(recordings, classes, trial_s)


def _features(
    recording: Recording, decoder: Decoder, electrodes: Sequence[str], classes: Sequence[str]
) -> Stream:
    """Run a recording through the front end, which starts afresh after each gap or join."""
    rate_hz = recording.rate_hz
    front = FrontEnd(
        decoder,
        electrodes=electrodes,
        classes=classes,
        channels=recording.channels,
        rate_hz=rate_hz,
    )
    batches: list[FeatureBatch] = []
    for piece in np.split(
        recording.samples_uv, [at for at in gap_edges(recording) if at > 0], axis=1
    ):
        batches += front.push(piece)
        front.skip_gap()
    described = FeatureBatch(
        np.concatenate([batch.ends for batch in batches] or [np.empty(0, np.int64)]),
        np.concatenate([batch.features for batch in batches] or [np.empty(0)]),
        np.concatenate([batch.spoiled for batch in batches] or [np.empty(0, np.bool_)]),
        np.concatenate([batch.excess for batch in batches] or [np.empty((0, 2))]),
    )
    return Stream(described, front.layout, rate_hz)
