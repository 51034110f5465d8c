"""BrainFlow's EEG boards, and how each is attached."""

import difflib
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from bci.computer.installation import install_advice
from bci.errors import SourceError
from bci.language import _

Attachment = Literal["serial", "network", "broadcast", "bluetooth", "none"]

# BrainFlow describes a board's rows but not what it needs to connect; that is in its manual.
_ATTACHMENTS: dict[Attachment, str] = {
    "serial": r"cyton|cyton-daisy|ganglion|.*-bled|freeeeg.*|ironbci.*|neuropawn.*",
    "network": r".*-wifi|galea|biolistener",
    "none": r"synthetic|ant-neuro.*|pieeg",
    "broadcast": r"notion.*|crown",
}
_SPELLINGS = {
    "ant": "ANT", "ee": "EE", "eeg": "EEG", "bled": "(BLED112 dongle)", "wifi": "Wi-Fi",
    "imu": "IMU", "ntl": "NTL", "brainbit": "BrainBit", "pieeg": "PiEEG", "ironbci": "IronBCI",
    "freeeeg32": "FreeEEG32", "freeeeg128": "FreeEEG128", "ob3000": "OB3000", "ob5000": "OB5000",
    "chan": "channels", "channels": "channels", "native": "(Bluetooth)",
}  # fmt: skip
_COMMON = ("cyton", "cyton-daisy", "ganglion", "ganglion-native", "unicorn", "crown")


@dataclass(frozen=True)
class Board:
    """One kind of board that BrainFlow drives."""

    name: str
    """As written in `brainflow:NAME`."""
    board_id: int
    channel_count: int
    rate_hz: float

    @property
    def title(self) -> str:
        words = " ".join(_SPELLINGS.get(word, word.title()) for word in self.name.split("-"))
        return f"OpenBCI {words}" if self.name.startswith(("cyton", "ganglion")) else words

    @property
    def attachment(self) -> Attachment:
        kinds = (kind for kind, names in _ATTACHMENTS.items() if re.fullmatch(names, self.name))
        return next(kinds, "bluetooth")


def load_brainflow() -> Any:
    """Import BrainFlow and touch its native library, which is when a broken install shows."""
    try:
        with warnings.catch_warnings():
            # Below Python 3.12 it imports pkg_resources, which warns of its own retirement.
            warnings.simplefilter("ignore")
            import brainflow

            brainflow.BoardShim.disable_board_logger()
    except (ImportError, OSError) as error:
        if getattr(error, "name", None) == "pkg_resources":
            advice = install_advice("setuptools<81")
        else:
            advice = install_advice("brainflow", again=True)
        sentences = [_("BrainFlow cannot be loaded."), advice, _("The keyboard still works.")]
        raise SourceError(" ".join(sentences)) from error
    return brainflow


def board_descriptions() -> Iterator[tuple[Any, dict[str, Any]]]:
    """Yield each member of BrainFlow's BoardIds, with what BrainFlow says of that board's rows."""
    brainflow = load_brainflow()
    for member in brainflow.BoardIds:
        with suppress(brainflow.BrainFlowError):  # some, such as the playback board, have no rows
            yield member, brainflow.BoardShim.get_board_descr(member.value)


def list_boards(*, muscles: bool = False) -> list[Board]:
    """List the boards that the installed BrainFlow drives.

    Parameters
    ----------
    muscles : bool
        Also list those that record nothing but EMG.

    Returns
    -------
    list of Board
        Those with EEG channels, the common ones first.

    Raises
    ------
    SourceError
        If BrainFlow cannot be loaded.
    """
    boards = []
    for member, rows in board_descriptions():
        if signal := rows.get("eeg_channels") or (muscles and rows.get("emg_channels")):
            name = member.name.lower().replace("_board", "").replace("_", "-")
            boards.append(Board(name, member.value, len(signal), rows["sampling_rate"]))
    return sorted(boards, key=lambda board: (board.name not in _COMMON, board.title))


def find_board(wanted: str) -> Board:
    """Find a board by its number, or by its name in BrainFlow's spelling or Intenta's."""
    boards = {board.name: board for board in list_boards(muscles=True)}
    for board in boards.values():
        if _squeezed(wanted) == _squeezed(board.name) or wanted.strip() == str(board.board_id):
            return board
    if re.search("emotiv|epoc|insight", wanted, re.IGNORECASE):
        raise SourceError(
            _("BrainFlow has no Emotiv board. Start the LSL outlet in EmotivPRO and use lsl.")
        )
    near = difflib.get_close_matches(wanted.lower()[:40], boards) or [*_COMMON, "synthetic"]
    raise SourceError(
        _("BrainFlow has no EEG board {name}. Try {choices}; intenta doctor lists all.").format(
            name=repr(wanted), choices=", ".join(near)
        )
    )


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]|board", "", name.lower())
