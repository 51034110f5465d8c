"""Beamformers that pass places on the motor strip and suppress the back of the head.

They are minimum-variance (LCMV) filters, with the visual and the parietal cortex added to the
noise that they suppress. The more beams a cap is asked for, the more of the back of the head
they let through together. So a cap gets only those that the head model shows to be safe on it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bci.errors import CalibrationError
from bci.language import _
from bci.signal.channels import canonical, position
from bci.signal.head import direction, lead_fields, twin_of
from bci.signal.recording import Floats

_MOTOR_DEPTH, _BACK_DEPTH = 0.72, 0.68
_BACK = (
    "PO3",
    "PO4",
    "POz",
    "PO7",
    "PO8",
    "O1",
    "Oz",
    "O2",
    "P5",
    "P6",
    "P7",
    "P8",
    "PPO3",
    "PPO4",
)
_BACK_TILT = 0.3  # the share of the back's power that comes from dipoles in any direction
_NULLINGS = (3.0, 9.0, 27.0)  # the back's power, as a multiple of the signal's
_LOADING = 0.1  # of an electrode's mean power: it forgives a cap that sits a little askew
_MOST_LEAK = 0.045
_MOST_LEAK_AT_HANDS = 0.15
_LEAST_HEARD = 0.2
_FEWEST_ELECTRODES, _MOST_ELECTRODES = 4, 64
_FOREHEAD = re.compile(r"(N|NFp|Fp|AFp|AF)(z|\d+h?)")

SHRINKAGE = 0.03
"""The share of the beams' mean power that is added to each, as neighbours hear much the same."""


@dataclass(frozen=True)
class Site:
    """A patch of cortex that a beam is aimed at."""

    under: str
    """The electrode place that it lies under."""
    in_sulcus: bool = False
    """It is the wall of the central sulcus, whose dipole points to the nose, and not a crown."""

    @property
    def name(self) -> str:
        return self.under + " sulcus" * self.in_sulcus

    @property
    def twin(self) -> "Site":
        """The same patch in the other hemisphere."""
        return replace(self, under=twin_of(self.under))

    @property
    def side(self) -> int:
        """Its hemisphere: -1 for the left, 1 for the right and 0 for the midline."""
        return int(np.sign(round(direction(self.under)[0], 6)))


# In the order in which a cap is given them. The first group is the hands' and feet's cortex.
_GROUPS = (
    (Site("C3"), Site("C4"), Site("Cz")),
    (Site("C3", in_sulcus=True), Site("C4", in_sulcus=True)),
    (Site("FC3"), Site("FC4")),
    (Site("C1"), Site("C2")),
    (Site("CP3"), Site("CP4")),
)
SITES = {site.name: site for group in _GROUPS for site in group}


class Beams:
    """The beams that one cap can form on the sensorimotor cortex.

    Parameters
    ----------
    channels : sequence of str
        The signal's labels, in any spelling. Those that name no 10-05 electrode are not used.

    Attributes
    ----------
    electrodes : tuple of str
        The electrodes in use, by their 10-05 names.
    rows : tuple of int
        Where each of those is in `channels`.
    names : tuple of str
        The beams, each named for the place that it is aimed under. The first two are C3 and C4.
    leak : float
        In the head model, the largest share of the beams' power that a strong rhythm at the back
        of the head makes up.
    heard : float
        In the head model, the share of the worse hand's beam that its own rhythm makes up.

    Raises
    ------
    CalibrationError
        If fewer than two channels name an electrode.
    """

    def __init__(self, channels: Sequence[str]) -> None:
        found: dict[str, int] = {}
        for row, label in enumerate(channels):
            if name := canonical(label):
                found.setdefault(name, row)
        if len(found) < 2:
            raise CalibrationError(
                _(
                    "Listening to the motor cortex needs the electrodes' places. "
                    "Name the electrodes, as in C3 and C4, or choose the focus any."
                )
            )
        self.electrodes = _choose(list(found))
        self.rows = tuple(found[name] for name in self.electrodes)
        self._design = _design(self.electrodes)
        self.names, self.leak, self.heard = (
            self._design.names,
            self._design.leak,
            self._design.heard,
        )

    @property
    def cancel(self) -> bool:
        """Whether there are electrodes enough to cancel with. With fewer, each beam is just one."""
        return len(self.electrodes) >= _FEWEST_ELECTRODES

    @property
    def tell_motor_cortex(self) -> bool:
        """Whether these beams hear both hands' cortex, and little from the back of the head."""
        return self.cancel and self.leak <= _MOST_LEAK_AT_HANDS and self.heard >= _LEAST_HEARD

    @property
    def expected(self) -> Floats:
        """The head model's own covariance, with a trace of 1: shape (electrodes, electrodes)."""
        return np.asarray(self._design.background / np.trace(self._design.background))

    def filters(self, covariances: Floats, *, deaf_to: int | None = None) -> Floats:
        """Work out the spatial filters for a signal.

        Parameters
        ----------
        covariances : ndarray, shape (..., electrodes, electrodes)
            The signal's usual covariance, in any unit and against any reference.
        deaf_to : {-1, 1}, optional
            The left or the right hemisphere, whose motor cortex is then suppressed too.

        Returns
        -------
        ndarray, shape (..., beams, electrodes)
            Each passes its own site with a gain of 1.
        """
        if not self.cancel:
            places = np.array([position(name) for name in self.electrodes])
            nearest = [np.argmax(places @ direction(SITES[name].under)) for name in self.names]
            picks = np.eye(len(places))[nearest]
            return np.broadcast_to(picks, (*covariances.shape[:-2], *picks.shape))
        fields, nulls = self._design.fields, self._design.nulls
        if deaf_to:
            others = fields[:, [SITES[name].side == deaf_to for name in self.names]]
            nulls = nulls + _NULLINGS[-1] * others @ others.T / np.sum(others**2)
        return _filters(covariances, fields, nulls)


@dataclass(frozen=True, eq=False)
class _Design:
    names: tuple[str, ...]
    fields: Floats
    nulls: Floats
    background: Floats
    leak: float
    heard: float


def _choose(names: Sequence[str]) -> tuple[str, ...]:
    """Leave out the forehead, where blinks are, and on a dense cap what lies far from any site."""
    behind = [name for name in names if not _FOREHEAD.fullmatch(name)]
    kept = behind if len(behind) >= 2 * _FEWEST_ELECTRODES else list(names)
    aims = np.array([direction(name) for name in (*_BACK, *(s.under for s in SITES.values()))])
    nearest = sorted(kept, key=lambda name: -(aims @ direction(name)).max())[:_MOST_ELECTRODES]
    return tuple(name for name in kept if name in nearest)


def _filters(covariances: Floats, fields: Floats, nulls: Floats) -> Floats:
    size = len(fields)
    centred = covariances - covariances.mean(axis=-1, keepdims=True)
    centred -= centred.mean(axis=-2, keepdims=True)
    shapes = centred / (np.einsum("...ii->...", centred)[..., None, None] + 1e-30)
    noise = shapes + nulls + _LOADING / size * np.eye(size)
    solved = np.linalg.solve(noise, np.broadcast_to(fields, (*noise.shape[:-2], *fields.shape)))
    return np.asarray((solved / (solved * fields).sum(axis=-2, keepdims=True)).swapaxes(-1, -2))


@lru_cache(maxsize=16)
def _design(electrodes: tuple[str, ...]) -> _Design:
    """Choose the beams, and the weakest nulls that allow as many of them."""
    fields = np.column_stack([_field(electrodes, site) for site in SITES.values()])
    back = np.array([direction(name) for name in _BACK])
    any_way = lead_fields(electrodes, back, _BACK_DEPTH)
    radial = np.einsum("esk,sk->es", any_way, back)
    nulls = (1 - _BACK_TILT) * radial @ radial.T + _BACK_TILT * _gram(any_way)
    nulls /= np.trace(nulls)
    background, intruders = _background(electrodes), _intruders(electrodes)
    mixed = background + intruders[:, :, None] * intruders[:, None]
    sizes = np.cumsum([0, *map(len, _GROUPS)])
    options = []
    for nulling in _NULLINGS:
        filters = _filters(mixed, fields, nulling * nulls)
        kept = list(range(sizes[1]))
        for first, last in pairwise(sizes[1:]):
            if _leak(filters[:, [*kept, *range(first, last)]], mixed, intruders) <= _MOST_LEAK:
                kept += range(first, last)
        hands = _filters(background, fields[:, :2], nulling * nulls)
        heard = 1 / (1 + np.einsum("be,ef,bf->b", hands, background, hands).max())
        names = tuple(list(SITES)[index] for index in kept)
        leak = _leak(filters[:, kept], mixed, intruders)
        options.append(_Design(names, fields[:, kept], nulling * nulls, background, leak, heard))
    return min(
        options, key=lambda o: (o.heard < _LEAST_HEARD, max(o.leak, _MOST_LEAK), -len(o.names))
    )


def _leak(filters: Floats, mixed: Floats, intruders: Floats) -> float:
    """Return the mean share that an intruder has in the mix of beams which hears it best."""
    filters = filters / np.sqrt(((filters @ mixed) * filters).sum(axis=-1, keepdims=True))
    beams = filters @ mixed @ filters.swapaxes(1, 2) + SHRINKAGE * np.eye(filters.shape[1])
    through = filters @ intruders[..., None]
    return float((through * np.linalg.solve(beams, through)).sum(axis=1).mean())


def _field(electrodes: Sequence[str], site: Site) -> Floats:
    """Return the site's lead field, shape (electrodes,). A radial source would peak at 1."""
    place = direction(site.under)
    forward = np.array([0.0, 1.0, 0.0]) - place[1] * place
    dipole = forward / np.linalg.norm(forward) if site.in_sulcus else place
    field = lead_fields(electrodes, place[None], _MOTOR_DEPTH)[:, 0] @ dipole
    return np.asarray(field / _peak(_MOTOR_DEPTH))


def _peak(depth: float) -> float:
    """Return what a radial dipole gives right above it, against the far side of the head."""
    return float(np.ptp(lead_fields(("Cz", "T9"), direction("Cz")[None], depth)[:, 0, 2]))


def _gram(fields: Floats) -> Floats:
    return np.asarray(np.einsum("esk,fsk->ef", fields, fields))


def _background(electrodes: Sequence[str]) -> Floats:
    """Return the covariance that the whole cortex gives, with a power near 1 at each electrode."""
    turns = np.arange(150)
    heights = 1 - (turns + 0.5) / len(turns) * 1.1
    angles, radii = turns * np.pi * (3 - np.sqrt(5)), np.sqrt(1 - heights**2)
    places = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
    across = ("F3", "F4", "T7", "C3", "Cz", "C4", "T8", "P3", "P4", "Oz")
    power = np.trace(_gram(lead_fields(across, places, _MOTOR_DEPTH))) / len(across)
    own = 0.02 * (np.eye(len(electrodes)) - 1 / len(electrodes))
    return np.asarray(_gram(lead_fields(electrodes, places, _MOTOR_DEPTH)) / power + own)


def _intruders(electrodes: Sequence[str]) -> Floats:
    """Return rhythms at the back, tilted every way and twice the background: (sources, electrodes).

    They lie between the places that are nulled, and nearer to the motor strip than most of those.
    """
    pairs = (("P4", "PO4"), ("P6", "PO4"), ("P4", "P8"), ("P3", "PO3"), ("P5", "PO3"), ("P3", "P7"))
    places = np.array([direction(*pair) for pair in pairs])
    dipoles = places[:, None] + 0.6 * np.vstack([np.eye(3), -np.eye(3)])
    dipoles /= np.linalg.norm(dipoles, axis=-1, keepdims=True)
    fields = np.einsum("esk,sdk->sde", lead_fields(electrodes, places, _BACK_DEPTH), dipoles)
    return np.asarray(2 * fields.reshape(-1, len(electrodes)) / _peak(_BACK_DEPTH))
