"""The size of the cache as it stands, to be read after the whole book has filled an empty one."""

from collections.abc import Iterator

from epilib._bench._measurement import Measurement
from epilib._paths import cache_folder
from epilib.datasets import Bonn

DEFAULT = False


def run(data: Bonn) -> Iterator[Measurement]:
    sizes = [path.stat().st_size for path in cache_folder().rglob("*") if path.is_file()]
    megabytes = sum(sizes) / 1e6 if sizes else None
    yield Measurement("The cache", megabytes, "MB", at_most=400, detail=f"{len(sizes):,} files.")
