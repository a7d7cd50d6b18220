"""Features: plain functions over the last axis, in a module a topic.

:class:`ModeFeatures` joins them to a decomposition as a scikit-learn transformer.
"""

from epilib.features._transformer import ModeFeatures

__all__ = ["ModeFeatures"]
