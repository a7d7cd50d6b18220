"""The measurements behind ``epilib bench``.

A suite is a module of this package whose name does not start with an underscore. It has a function
``run(data)`` that takes the Bonn set and yields :class:`Measurement` objects, or a dict ``PARTS``
of such functions, which can then be run singly. A suite that takes minutes sets
``DEFAULT = False``, and then runs only when it is named.
"""

from epilib._bench._measurement import Measurement
from epilib._bench._meters import peak_memory, sample, side_by_side
from epilib._bench._runner import COLUMNS as COLUMNS
from epilib._bench._runner import check_name as check_name
from epilib._bench._runner import default_suites as default_suites
from epilib._bench._runner import describe_machine as describe_machine
from epilib._bench._runner import list_parts as list_parts
from epilib._bench._runner import list_suites as list_suites
from epilib._bench._runner import merge_rows as merge_rows
from epilib._bench._runner import read_rows as read_rows
from epilib._bench._runner import run_suite as run_suite
from epilib._bench._runner import summary as summary
from epilib._bench._runner import write_rows as write_rows

__all__ = ["Measurement", "peak_memory", "sample", "side_by_side"]
