"""Works out what is to be scored, from names, estimators and learners."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias, cast

from bci.decoding import decoders
from bci.decoding.decoders import DecoderLike
from bci.decoding.focus import FOCUSES, Focus, Side, usable_focus
from bci.decoding.learning import Learner
from bci.errors import BciError
from bci.language import _
from bci.signal.recording import Recording

ALL = "all"
LEARNER = "learner"

Contestant: TypeAlias = DecoderLike | Learner
Given: TypeAlias = Contestant | Sequence[Contestant] | Mapping[str, Contestant]


class Field:
    """The contestants of one evaluation, each under its own name."""

    def __init__(
        self, classes: Sequence[str], recordings: Sequence[Recording], *, luck: float, side: Side
    ) -> None:
        self.entered: dict[str, Contestant] = {}
        self.warnings: list[str] = []
        self._classes, self._recordings, self._luck, self._side = classes, recordings, luck, side

    def enter(self, given: Given, focus: str | Sequence[str] | None) -> None:
        """Add what `evaluate` was given. An unknown name is refused before any work is done."""
        for title, each in _itemised(given):
            if isinstance(each, Learner):
                if set(each.classes) != set(self._classes):
                    text = _("The learner has other classes than these: {names}. Give it the same.")
                    raise BciError(text.format(names=", ".join(self._classes)))
                self._add(title or f"{LEARNER}:{each.focus}", each)
            elif not isinstance(each, str):
                self._add(title or decoders.name_of(each), decoders.create(each))
            elif each.partition(":")[0] == LEARNER:
                self._enter_learners(title or each, each.partition(":")[2] or focus)
            elif each == ALL:
                self._enter_all()
            else:
                self._enter_name(title or each, each)
        if focus and not any(isinstance(each, Learner) for each in self.entered.values()):
            self._enter_learners(LEARNER, focus)

    def _enter_name(self, title: str, name: str) -> None:
        if not decoders.REGISTRY.find(name):
            raise decoders.unknown(name, also=[LEARNER])
        decoders.create(name)
        self.entered[title] = name

    def _enter_all(self) -> None:
        for name in decoders.names():
            if trouble := decoders.trouble(name):
                self.warnings.append(trouble)
            else:
                self.entered[name] = name

    def _enter_learners(self, title: str, focus: str | Sequence[str] | None) -> None:
        only_muscles = all(run.muscles == run.channels for run in self._recordings)
        words = _words([focus] if isinstance(focus, str) else focus or ())
        if unknown := [word for word in words if word not in (*FOCUSES, ALL)]:
            text = _("There is no focus {name}. Choose among: {names}.")
            raise BciError(text.format(name=repr(unknown[0]), names=", ".join((*FOCUSES, ALL))))
        focuses = cast(list[Focus], words or ["muscle" if only_muscles else "any"])
        if ALL in words:
            focuses = ["muscle"] if only_muscles else list(filter(self._allows, FOCUSES))
        for each in dict.fromkeys(focuses):
            for run in self._recordings:
                usable_focus(each, run.channels)
            name = title if len(words) < 2 and ALL not in words else f"{LEARNER}:{each}"
            self.entered[name] = Learner(
                self._classes, luck=self._luck, focus=each, side=self._side
            )

    def _allows(self, focus: Focus) -> bool:
        try:
            return all(usable_focus(focus, run.channels) == focus for run in self._recordings)
        except BciError:
            return False

    def _add(self, name: str, contestant: Contestant) -> None:
        if name in self.entered:
            name = f"{name} #{len(self.entered) + 1}"
        self.entered[name] = contestant


def _itemised(given: Given) -> Iterator[tuple[str, Contestant]]:
    """Yield each contestant with the title that it was given, if any."""
    if isinstance(given, Mapping):
        yield from ((str(title), each) for title, each in given.items())
        return
    several = isinstance(given, list | tuple | set)
    for each in cast(Sequence[Contestant], given if several else [given]) or [""]:
        for one in (_words([each]) or [""]) if isinstance(each, str) else [each]:
            yield "", one


def _words(texts: Sequence[str]) -> list[str]:
    return [word.strip().lower() for text in texts for word in text.split(",") if word.strip()]
