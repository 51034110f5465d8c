"""The limits, which readers check before they take memory, and the refusals that they share."""

from bci.errors import FormatError
from bci.language import _

MAX_FILE_BYTES = 4 * 1024**3
MAX_CHANNELS = 512
MAX_COLUMNS = 4096
"""Signals of any kind: EmotivPRO writes about ten beside each electrode."""
MAX_VALUES = MAX_FILE_BYTES // 8
MAX_MARKERS = 1_000_000
MIN_RATE_HZ = 1.0
MAX_RATE_HZ = 100_000.0


def check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise FormatError(_("It is larger than the limit of 4 GB. Split it into shorter runs."))


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise FormatError(
            _(
                "It has {count} columns or signals, and the limit is {limit}. "
                "Save only the EEG; in a table, give each sample a row."
            ).format(count=count, limit=MAX_COLUMNS)
        )


def check_shape(channels: int, samples: int = 0) -> None:
    if channels == 0:
        raise no_eeg()
    if channels > MAX_CHANNELS:
        raise FormatError(
            _("It has {count} EEG channels, and the limit is {limit}. Save fewer.").format(
                count=channels, limit=MAX_CHANNELS
            )
        )
    if channels * samples > MAX_VALUES:
        raise FormatError(
            _("Its samples would take more than 4 GB of memory. Split it into shorter runs.")
        )


def check_markers(count: int) -> None:
    if count > MAX_MARKERS:
        raise FormatError(
            _("It has more than a million markers. Save it without the marker channel.")
        )


def check_rate(rate_hz: float) -> None:
    if not MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
        raise FormatError(
            _(
                "A rate of {rate:g} Hz is outside 1 to 100,000 Hz. Check the rate, "
                "or export the file again."
            ).format(rate=rate_hz)
        )


def no_eeg() -> FormatError:
    text = _(
        "It has no EEG channels. If it is a companion file (motion, quality or markers), "
        "choose the EEG file saved beside it."
    )
    return FormatError(text)


def samples_missing(name: str) -> FormatError:
    return FormatError(
        _("Its samples are in {name}, which is missing. Put it in the same folder.").format(
            name=name
        )
    )


def damaged(detail: str) -> FormatError:
    return FormatError(
        _("It is damaged or incomplete ({detail}). Copy or export it again.").format(
            detail=" ".join(detail.split())[:120]
        )
    )
