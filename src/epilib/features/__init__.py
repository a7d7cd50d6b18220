"""Features: plain functions over the last axis, in a module a topic.

:class:`ModeFeatures` joins them to a decomposition as a scikit-learn transformer.
"""

from epilib.features._step import FeaturePipeline as FeaturePipeline
from epilib.features._step import FeatureStep as FeatureStep
from epilib.features._transformer import ModeFeatures
from epilib.features._transformer import in_blocks as in_blocks
from epilib.features._transformer import mode_features as mode_features

__all__ = ["ModeFeatures"]
