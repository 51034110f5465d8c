"""A decoder: any scikit-learn classifier of (windows, channels, samples)."""

from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

pipeline = make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression())
