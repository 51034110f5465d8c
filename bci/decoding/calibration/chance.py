"""The accuracy that guessing seldom reaches."""

from collections.abc import Sequence

from scipy.special import bdtrc


def level_to_beat(counts: Sequence[int], *, p: float = 0.05) -> float:
    """Return the binomial chance level of balanced accuracy.

    Parameters
    ----------
    counts : sequence of int
        The number of trials of each class. Unequal classes count as fewer trials.
    p : float
        The significance level.

    Returns
    -------
    float
        The least accuracy that guessing reaches with a probability of at most `p`. It is above 1
        where there are too few trials for any score to be enough.

    Examples
    --------
    >>> level_to_beat([20, 20])
    0.65
    """
    trials = round(len(counts) ** 2 / sum(1 / count for count in counts))
    right = next(k for k in range(1, trials + 2) if bdtrc(k - 1, trials, 1 / len(counts)) <= p)
    return right / trials
