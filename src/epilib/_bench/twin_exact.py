"""TwinSVC with the exact kernel, whose time grows with the cube of the number of windows."""

from collections.abc import Iterator

from epilib._bench import Measurement
from epilib._bench.twin import compare
from epilib.classifiers import TwinSVC
from epilib.datasets import Bonn

DEFAULT = False


def run(data: Bonn) -> Iterator[Measurement]:
    """Measure it as the suite ``twin`` measures the reduced kernel, but once and with no target."""
    yield from compare(data, "exact kernel", TwinSVC(), repeats=1, judged=False)
