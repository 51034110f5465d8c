"""Which LSL streams are there, and which one is meant."""

import re
import time
from dataclasses import dataclass, field, replace
from typing import Any

from bci.errors import SourceError
from bci.inputs.lsl_channels import EMG_TYPES
from bci.inputs.sources.lsl.library import load_lsl
from bci.language import _

_SEARCH_S = 4.0
_OTHER_KINDS = re.compile(
    r"marker|event|stim|motion|mocap|acc|gyr|ppg|ecg|emg|gaze|audio|video|quality|metric|power|fft"
    r"|aux|imped",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class FoundStream:
    """An LSL stream that is on offer, as its sender describes it."""

    name: str
    kind: str
    host: str
    source_id: str
    uid: str
    channel_count: int
    rate_hz: float
    numeric: bool
    spec: str = ""
    """What opens this one and no other."""
    handle: Any = field(default=None, compare=False, repr=False)

    @property
    def may_be_eeg(self) -> bool:
        return self.numeric and self.rate_hz >= 60

    @property
    def looks_like_eeg(self) -> bool:
        return self.may_be_eeg and not _OTHER_KINDS.search(self.kind)

    @property
    def is_emg(self) -> bool:
        """Whether its sender says that it is all muscle."""
        return self.may_be_eeg and self.kind.strip().upper() in EMG_TYPES

    def answers_to(self, wanted: str) -> bool:
        """Return whether `wanted` is its NAME, NAME@HOST, NAME@SOURCE_ID or NAME@UID."""
        marks = (self.host, self.source_id, self.uid[:8])
        names = (self.name, *(f"{self.name}@{mark}" for mark in marks))
        return wanted.casefold() in (name.strip().casefold() for name in names)


def find_streams(wait_s: float = 1.0) -> list[FoundStream]:
    """List the LSL streams on the network.

    Parameters
    ----------
    wait_s : float
        How long to wait for answers, in seconds.

    Returns
    -------
    list of FoundStream
        Streams of every kind, markers included.

    Raises
    ------
    SourceError
        If the LSL library cannot be loaded.
    """
    pylsl = load_lsl()
    streams = {
        info.uid(): FoundStream(
            name=info.name(),
            kind=info.type(),
            host=info.hostname(),
            source_id=info.source_id(),
            uid=info.uid(),
            channel_count=info.channel_count(),
            rate_hz=info.nominal_srate(),
            numeric=info.channel_format() != pylsl.cf_string,
            handle=info,
        )
        for info in pylsl.resolve_streams(wait_s)
        if _is_readable(info)
    }.values()
    named = [replace(stream, spec=_spec(stream, list(streams))) for stream in streams]
    return sorted(named, key=lambda stream: (not stream.looks_like_eeg, stream.spec))


def pick_stream(wanted: str, *, muscles: bool = False) -> tuple[FoundStream, list[FoundStream]]:
    """Return the stream called `wanted`, and the others that were seen.

    With no name it is the only stream of EEG or, if `muscles` are sought, of EMG.
    """

    def fits(stream: FoundStream) -> bool:
        return stream.is_emg if muscles else stream.looks_like_eeg

    deadline_s = time.monotonic() + _SEARCH_S
    while True:
        streams = find_streams()
        matches = [s for s in streams if (s.answers_to(wanted) if wanted else fits(s))]
        if matches or time.monotonic() > deadline_s:
            break
    # A program may give its markers or its motion sensors the name of its EEG.
    matches = list(filter(fits, matches)) or [s for s in matches if s.is_emg] or matches
    if not matches:
        raise SourceError(_nothing_found(wanted, streams, muscles=muscles))
    if len(matches) > 1:
        raise SourceError(
            _("Several LSL streams fit. Stop all but one, or choose: {choices}.").format(
                choices=_listed(matches)
            )
        )
    if not matches[0].numeric:
        raise SourceError(
            _("{name} carries text, not EEG. Choose the headset's EEG stream.").format(name=wanted)
        )
    return matches[0], [stream for stream in streams if stream != matches[0]]


def _is_readable(info: Any) -> bool:
    """Return whether a stream's description can be decoded.

    One stranger's stream with a name in an old code page must not hide the rest.
    """
    try:
        info.name(), info.type(), info.hostname(), info.source_id()
    except UnicodeDecodeError:
        return False
    return True


def _spec(stream: FoundStream, streams: list[FoundStream]) -> str:
    rivals = [
        s for s in streams if s.uid != stream.uid and s.looks_like_eeg >= stream.looks_like_eeg
    ]
    marks = filter(None, (stream.host, stream.source_id, stream.uid[:8]))
    names = [stream.name, *(f"{stream.name}@{mark}" for mark in marks)]
    free = (name for name in names if not any(rival.answers_to(name) for rival in rivals))
    return "lsl:" + next(free, names[-1])


def _nothing_found(wanted: str, streams: list[FoundStream], *, muscles: bool) -> str:
    if wanted:
        cause = _("No LSL stream is called {name}.").format(name=wanted)
    elif muscles:
        cause = _("No LSL stream of EMG was found.")
    else:
        cause = _("No LSL stream of EEG was found.")
    advice = _("Start the stream in the headset's program, and let it through the firewall.")
    if usable := [stream for stream in streams if stream.may_be_eeg]:
        advice += " " + _("Found: {choices}.").format(choices=_listed(usable))
    return f"{cause}\n{advice}"


def _listed(streams: list[FoundStream]) -> str:
    return ", ".join(" ".join(stream.spec.split()) for stream in streams[:6])
