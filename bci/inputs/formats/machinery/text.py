"""Reads text in whatever encoding it was saved."""

import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from itertools import takewhile
from pathlib import Path

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.language import _

_OPEN_CELL = re.compile(r'(?:^|[,;\t| ])"(?:[^"]|"")*+$')
_CLOSES_CELL = re.compile(r'(?:[^"]|"")*+"(?:$|[,;\t| ])')
_SAMPLES = re.compile(r'(?:[^",;\t|]*[,;\t|])?(?:[ "]*-?\d[\d.eE+-]*+"?[,;\t| ]){2}')
_MOST_BREAKS = 20
_BLOCK_CHARS = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WORKBOOKS_AND_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf")

_WESTERN = "cp1252"
_CODE_PAGES = (
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp874", "cp866"),
    *("koi8-r", "cp932", "euc_jis_2004", "gb18030", "big5hkscs", "cp949"),
)
_LATIN = ("cp1250", "cp1254")
_CLEARLY_LIKELIER = 1.3
_CELL = re.compile(rb'[^\0-\x1f,;"]{1,200}')
# The degree and micro signs, the no-break space, and a typeset apostrophe or dash.
_ONLY_SYMBOLS = re.compile(rb"(?:[\0-\x7f]|[\xb0\xb5\xa0\x92\x96](?![\x80-\xff]))*")
_ENOUGH_CELLS = 200


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Decode the bytes that are not UTF-8 as Windows-1252, so that a file may mix the two."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error("bci.western", _as_western)


def decode(data: bytes, encoding: str = "utf-8") -> str:
    """Decode without failing. In UTF-8, stray bytes are taken as Windows-1252."""
    return data.decode(encoding, _errors(encoding))


class Encodings:
    """Finds the encoding of each text of one recording, and notes where it had to guess.

    Parameters
    ----------
    given : str or None
        The user's choice, which holds for all text without a byte-order mark.
    """

    def __init__(self, given: str | None = None) -> None:
        self.notes: list[str] = []
        self._given = given
        try:
            readable = not given or b"a,1\n".decode(given, "replace") != ""
        except (LookupError, ValueError):
            readable = False
        if not readable:
            text = _("There is no encoding {name}. Choose one such as cp1251, gbk or utf-8.")
            raise FormatError(text.format(name=repr(given)))

    def of(self, texts: Iterable[bytes]) -> str:
        """Return the encoding of some labels or lines, which are judged together."""
        if self._given:
            return self._given
        cells: dict[bytes, None] = {}
        for text in texts:
            cells |= dict.fromkeys(_foreign_cells(text))
            if len(cells) >= _ENOUGH_CELLS:
                break
        if not cells:
            return "utf-8"
        encoding = _detect(b"\n".join(list(cells)[:_ENOUGH_CELLS]) + b"\n")
        note = _(
            "Its text states no encoding and was read as {encoding}, as in “{example}”. "
            "If that looks wrong, give another with --encoding."
        ).format(encoding=encoding, example=decode(next(iter(cells)), encoding).strip()[:40])
        self.notes += [] if note in self.notes else [note]
        return "utf-8" if encoding == _WESTERN else encoding

    def of_file(self, path: Path) -> str:
        """Return the encoding of a text file, and refuse one that is not text."""
        with path.open("rb") as file:
            if wide := _unicode_form(file.read(512)):
                return wide
            file.seek(0)
            return self.of(iter(lambda: file.read(_BLOCK_CHARS) + file.readline(4096), b""))

    def lines(self, path: Path) -> list[str]:
        """Return the lines of a small file, such as one of markers."""
        lines: list[str] = []
        for block in line_blocks(path, self.of_file(path)):
            lines += block
            limits.check_markers(len(lines))
        return lines


def line_blocks(path: Path, encoding: str) -> Generator[list[str], None, None]:
    """Yield the lines, without their ends, about a megabyte at a time.

    A line break inside a quoted cell becomes a space, and an empty line keeps the lines' count.
    """
    held: list[str] = []
    for block in _split_blocks(path, encoding):
        lines = held + block
        whole = _join_quoted(lines)
        held = lines[whole:]
        if whole:
            yield lines[:whole]
    if held:
        yield held


def _join_quoted(lines: list[str]) -> int:
    """Join the lines of each broken cell in place, and return how many lines are settled."""
    for at in [at for at, line in enumerate(lines) if line.count('"') % 2]:
        end = at
        while lines[at].count('"') % 2 and _OPEN_CELL.search(lines[at]):
            following = lines[end + 1 : end + 1 + _MOST_BREAKS]
            # A stray quote must not swallow the samples up to the next one.
            inside = list(takewhile(lambda line: not _SAMPLES.match(line), following))
            closing = next((i for i, line in enumerate(inside) if _CLOSES_CELL.match(line)), None)
            if closing is None:
                if end + 1 + len(inside) == len(lines) and len(inside) < _MOST_BREAKS:
                    return at  # the rest of the cell may be in the next block
                break
            lines[at] = " ".join([lines[at], *filter(None, inside[: closing + 1])])
            lines[end + 1 : end + closing + 2] = [""] * (closing + 1)
            end += closing + 1
    return len(lines)


def _split_blocks(path: Path, encoding: str) -> Iterator[list[str]]:
    rest = ""
    with path.open(encoding=encoding, errors=_errors(encoding)) as file:
        while text := file.read(_BLOCK_CHARS):
            *lines, rest = (rest + text.replace("\0", "").replace("\x1a", "")).split("\n")
            if len(rest) > _BLOCK_CHARS:
                raise FormatError(_("A line is longer than 1 MB. Give each sample a row."))
            if lines:
                yield lines
    if rest:
        yield [rest]


def not_a_recording() -> FormatError:
    """Make the refusal of a file in which no table of samples was found."""
    return FormatError(
        _("No EEG samples were found in it. Export it as EDF, or as a CSV table of samples.")
    )


def _errors(encoding: str) -> str:
    return "bci.western" if encoding.startswith("utf-8") else "replace"


def _unicode_form(start: bytes) -> str | None:
    """Return the encoding that a byte-order mark or a pattern of zero bytes shows, if any."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start.startswith(_WORKBOOKS_AND_ARCHIVES):
        raise FormatError(_("It is a workbook or an archive. Save it as CSV, or unpack it."))
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) * 0.4 and min(even, odd) < len(start) * 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    if sum(byte < 9 for byte in start) > len(start) * 0.02 + 1:
        raise not_a_recording()
    return None


def _foreign_cells(text: bytes) -> Iterator[bytes]:
    """Yield the cells whose letters are not UTF-8."""
    if _is_utf8(text):
        return
    for line in text.splitlines():
        if not line.isascii():
            cells = _CELL.findall(line)
            yield from (x for x in cells if not _is_utf8(x) and not _ONLY_SYMBOLS.fullmatch(x))


def _is_utf8(text: bytes) -> bool:
    try:
        text.decode()
    except UnicodeDecodeError:
        return False
    return True


def _detect(text: bytes) -> str:
    import chardet

    found = chardet.detect_all(
        text,
        ignore_threshold=True,
        include_encodings=_CODE_PAGES,
        no_match_encoding=_WESTERN,
        empty_input_encoding=_WESTERN,
    )
    odds = {codecs.lookup(x["encoding"]).name: x["confidence"] for x in found if x["encoding"]}
    best = max(odds, key=odds.__getitem__, default=_WESTERN)
    # A few accented letters say little, and most files that have them are Western.
    if best in _LATIN:
        return best if odds[best] > _CLEARLY_LIKELIER * odds.get(_WESTERN, 0.0) else _WESTERN
    if not re.search(rb"[\x80-\xbf]|[\xc0-\xff]{2}", text):
        return _WESTERN
    return best
