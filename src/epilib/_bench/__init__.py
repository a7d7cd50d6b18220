"""The measurements behind ``epilib bench``.

A suite is a module of this package whose name does not start with an underscore. It has a function
``run(data)`` that takes the Bonn set and yields :class:`Measurement` objects. A suite that takes
minutes sets ``DEFAULT = False``, and then runs only when it is named.
"""

from epilib._bench._measurement import Measurement
from epilib._bench._meters import peak_memory, sample, side_by_side

__all__ = ["Measurement", "peak_memory", "sample", "side_by_side"]
