"""scikit-learn estimators that scikit-learn lacks."""

from epilib.classifiers._feedforward import FeedforwardClassifier
from epilib.classifiers._lssvc import LSSVC
from epilib.classifiers._twin import TwinSVC

__all__ = ["LSSVC", "FeedforwardClassifier", "TwinSVC"]
