"""Values laid out over the head."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bci.errors import BciError
from bci.language import _
from bci.signal.channels import canonical, flat_position, position
from bci.signal.recording import Floats

# On the unit sphere. It takes in FC5, F3 and P3, and leaves out the forehead and the occiput.
_MOTOR_REACH = 0.75
# In head radii. Further from every electrode than this, a colour would be invented.
_MAP_REACH = 0.5


def motor_pair(channels: Sequence[str]) -> tuple[str, str] | None:
    """Return the left and right electrode of the mirrored pair nearest to C3 and C4, if any."""
    places = {name: np.array(position(name)) for name in channels if canonical(name)}
    distances = {name: np.linalg.norm(place - position("C3")) for name, place in places.items()}
    for left in sorted(places, key=lambda name: float(distances[name])):
        if distances[left] > _MOTOR_REACH:
            break
        mirrored = places[left] * (-1, 1, 1)
        for right, place in places.items():
            if right != left and np.linalg.norm(place - mirrored) < 0.08:
                return left, right
    return None


def scalp_map(channels: Sequence[str], values: ArrayLike, *, size: int = 96) -> Floats:
    """Interpolate one value for each electrode into an image of the head from above.

    Parameters
    ----------
    channels : sequence of str
        Those without a 10-05 name are ignored.
    values : array-like, shape (channels,)
    size : int
        The pixels along each side.

    Returns
    -------
    ndarray, shape (size, size)
        It spans -1 to 1 in the coordinates of `bci.signal.channels.flat_position`, with the nose
        toward row 0. It is NaN outside the head and where no electrode is near.

    Raises
    ------
    BciError
        If no electrode has a known place.
    """
    from scipy.interpolate import RBFInterpolator

    known = {
        name: value
        for label, value in zip(channels, np.asarray(values, dtype=float), strict=True)
        if (name := canonical(label)) and np.isfinite(value)
    }
    if not known:
        raise BciError(_("No electrode has a known place on the head. Name them, as in C3 and C4."))
    places = np.array([flat_position(name) for name in known])
    axis = np.linspace(-1, 1, size)
    points = np.stack(np.meshgrid(axis, axis[::-1]), axis=-1).reshape(-1, 2)
    # This copes with one electrode, with three in a row, and with two names for one place.
    surface = RBFInterpolator(
        places, list(known.values()), kernel="multiquadric", epsilon=12, smoothing=1e-6
    )
    image = np.clip(surface(points), min(known.values()), max(known.values()))
    nearest = np.linalg.norm(points[:, None] - places, axis=-1).min(axis=1)
    image[(np.linalg.norm(points, axis=1) > 1) | (nearest > _MAP_REACH)] = np.nan
    return np.asarray(image).reshape(size, size)
