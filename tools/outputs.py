"""Compare a cell's new text with its stored text, within the tolerance that its tags state.

``tolerance:0.5`` lets each number move by 0.5, and ``tolerance:1%`` by one percent. ``timing`` lets
numbers be anything. Words must always agree, except a verdict beside a number that has moved.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

# Digits inside a name, such as Z001 or f1, are part of the name.
_NUMBER = re.compile(r"(?<![\w.])(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_VERDICT = re.compile(r"[✓≈✗]? ?\b(?:not[ -]reproduced|reproduced|near)\b")
_TIMED = re.compile(r"time[ _]ratio")
# A mean over repeats that agree has no range, and gains one when a single repeat moves.
_RANGE = re.compile(r"<td>(?:-?[\d.,e+-]+ to -?[\d.,e+-]+)?</td>(?=<td><span class=\"verdict)")


@dataclass(frozen=True)
class Tolerance:
    absolute: float = 0.0
    relative: float = 0.0

    @classmethod
    def from_tags(cls, tags: Iterable[str]) -> "Tolerance":
        absolute = relative = 0.0
        for tag in tags:
            kind, _, amount = tag.partition(":")
            if kind == "timing":
                absolute = math.inf
            elif kind == "tolerance" and amount.endswith("%"):
                relative = float(amount[:-1]) / 100
            elif kind == "tolerance":
                absolute = float(amount)
        return cls(absolute, relative)

    def allows(self, stored: str, new: str) -> bool:
        a, b = float(stored), float(new)
        return math.isclose(a, b, abs_tol=self.absolute * (1 + 1e-9), rel_tol=self.relative)


def _same_line(stored: str, new: str, tolerance: Tolerance) -> bool:
    if stored.startswith('<span class="counts">'):
        return True  # they count the verdicts of the rows below, which are compared
    if _TIMED.search(stored):
        tolerance = Tolerance(math.inf)
    if tolerance == Tolerance():
        return stored == new
    if _NUMBER.findall(stored) != _NUMBER.findall(new):
        # The table's CSV, which is compared too, holds the ends of each range.
        stored, new = (_VERDICT.sub("", _RANGE.sub("", line)) for line in (stored, new))
    old_parts, new_parts = _NUMBER.split(stored), _NUMBER.split(new)
    words = ["".join("|".join(parts[::2]).split()) for parts in (old_parts, new_parts)]
    return words[0] == words[1] and all(map(tolerance.allows, old_parts[1::2], new_parts[1::2]))


def agrees(stored: str, new: str, tolerance: Tolerance) -> bool:
    """Say whether two outputs are the same within a tolerance."""
    old_lines, new_lines = stored.splitlines(), new.splitlines()
    return len(old_lines) == len(new_lines) and all(
        a == b or _same_line(a, b, tolerance) for a, b in zip(old_lines, new_lines, strict=True)
    )
