"""What other packages add through entry points: decoders, sources, file formats and games.

Each kind has a `Registry`. An entry is a name and a ``module:attribute`` text, whether it is built
in or comes from a package, and nothing is imported until that entry is used.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from traceback import walk_tb
from typing import Any, Generic, TypeVar

from bci.errors import BciError
from bci.language import _

_Made = TypeVar("_Made")

_GROUPS = "intenta."


class PluginError(BciError):
    """A plug-in cannot be loaded, or failed while it ran."""


@dataclass(frozen=True)
class Entry:
    """A name, and where the thing of that name is.

    Parameters
    ----------
    name : str
        In lower case.
    target : str
        ``module:attribute``, or a module alone.
    package : str
        The name and version of the package that adds it. It is empty for a built-in one.
    """

    name: str
    target: str
    package: str = ""

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn a failure of a plug-in's code into a refusal that names the plug-in."""
        try:
            yield
        except (Exception, SystemExit) as error:
            if not self.package or isinstance(error, BciError):
                raise
            raise self.refusal(_cause(error)) from error

    def refusal(self, cause: str) -> PluginError:
        """Return the error that says why this plug-in cannot be used."""
        text = _(
            "The plug-in {name} of {package} does not work ({cause}). "
            "Update or remove that package."
        )
        return PluginError(text.format(name=self.name, package=self.package, cause=cause))


@dataclass(frozen=True)
class Registry(Generic[_Made]):
    """The built-in and the installed entries of one kind.

    Parameters
    ----------
    kind : str
        Packages list theirs in the entry-point group ``intenta.<kind>``.
    built_in : mapping of str to str
        The target of each built-in name. No plug-in can take one of these names.
    make : callable
        Takes an entry and the object at its target, and returns the thing to use. It raises
        TypeError for an object of the wrong sort.
    """

    kind: str
    built_in: Mapping[str, str]
    make: Callable[[Entry, Any], _Made]

    def find(self, name: str) -> Entry | None:
        """Return the entry of a name, if there is one. A built-in name costs no search."""
        if name in self.built_in:
            return Entry(name, self.built_in[name])
        return self.plugins().get(name)

    def names(self) -> list[str]:
        """List the built-in names, and then those of plug-ins."""
        return [*self.built_in, *self.plugins()]

    def plugins(self) -> dict[str, Entry]:
        """Map each name that a package adds to its entry. Of two packages, the first counts."""
        found: dict[str, Entry] = {}
        for entry in self.installed():
            if entry.name not in self.built_in:
                found.setdefault(entry.name, entry)
        return found

    def installed(self) -> list[Entry]:
        """List every entry that a package declares, also those whose name is taken."""
        return _installed().get(_GROUPS + self.kind, [])

    def load(self, entry: Entry) -> _Made:
        """Import an entry's target, and make the thing to use of it.

        Raises
        ------
        PluginError
            If a plug-in cannot be imported, is of the wrong sort, or its name is taken.
        """
        if self.find(entry.name) != entry:
            raise entry.refusal(_("its name is taken"))
        with entry.blamed():
            return self.make(entry, resolve_name(entry.target))

    def trouble(self, entry: Entry) -> str | None:
        """Try to load an entry, and return the sentence that says why it fails, if it does."""
        try:
            self.load(entry)
        except BciError as refusal:
            return str(refusal)
        return None


def blame(error: BaseException) -> str | None:
    """Return the sentence that names the plug-in in whose code an error arose, if it did in one."""
    running = {
        frame.f_globals.get("__name__", "").partition(".")[0]
        for frame, _line in walk_tb(error.__traceback__)
    } - {"bci", "game"}
    for entry in (entry for group in _installed().values() for entry in group):
        if re.split(r"[.:]", entry.target)[0] in running:
            text = _("The plug-in package {package} failed ({cause}). Update or remove it.")
            return text.format(package=entry.package, cause=_cause(error))
    return None


def _cause(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:200]


@cache
def _installed() -> dict[str, list[Entry]]:
    """Read each package's entry points apart, so that one with damaged metadata hides no other."""
    from importlib.metadata import distributions

    groups: dict[str, dict[tuple[str, str], Entry]] = {}
    for package in distributions():
        with suppress(Exception):
            if f"[{_GROUPS}" not in (package.read_text("entry_points.txt") or ""):
                continue
            for point in package.entry_points:
                target = point.value.partition("[")[0].replace(" ", "")
                entry = Entry(point.name.lower(), target, f"{package.name} {package.version}")
                # A package that lies on the path twice counts where Python finds it first.
                groups.setdefault(point.group, {}).setdefault((entry.name, package.name), entry)
    return {group: [found[key] for key in sorted(found)] for group, found in groups.items()}
