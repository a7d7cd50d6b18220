"""Find a channel by any usual spelling, or derive it from the channels that are stored."""

import re
import unicodedata
from collections import Counter, deque
from collections.abc import Sequence
from numbers import Integral

# A channel as a sum of stored ones: (position, sign) pairs.
Recipe = list[tuple[int, int]]

# Four electrodes of the 10–20 system were renamed. Some CHB-MIT files spell O1 with a zero.
_SYNONYMS = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8", "01": "O1", "02": "O2"}
_REFERENCES = {"", "REF", "LE", "AR", "AV", "AVG", "AVE", "CAR"}
_ELECTRODE = r"[A-Z]{1,3}(?:\d{1,2}|Z)"
_PAIR = re.compile(rf"({_ELECTRODE})[ _:/]?({_ELECTRODE}|REF|LE|AVG)")
_SCALP = r"(?:FP|AF|FT|FC|TP|CP|PO|[FCTPOIN])(?:Z|10|[1-9])"
# What a maker puts before an electrode's name, as in RAW_TP9, EEG.AF3 and "Ch1 Fp1".
_PREFIX = re.compile(
    rf"^(?!(?:{_SCALP}|[AM][12])(?![A-Z\d])|E[CMOK]G)[A-Z\d]+[ _.:/-]+(?={_SCALP})"
)
# No electrode of a bipolar chain is subtracted from this many others; a reference is.
_SHARED_BY = 4
_LISTED = 40


def is_dummy(label: str) -> bool:
    """Tell whether a label marks a placeholder, such as ``-``, ``.`` or MNE's ``--0``."""
    return re.fullmatch(r"[-.\s]+|[-.]-\d+", label) is not None


def unique_names(labels: Sequence[str]) -> list[str]:
    """Number the repeats of a label: ``T8-P8``, ``T8-P8#2``."""
    names: dict[str, None] = {}
    seen: Counter[str] = Counter()
    for label in labels:
        name = label
        while name in names:
            seen[label] += 1
            name = f"{label}#{seen[label] + 1}"
        names[name] = None
    return list(names)


def is_scalp(electrode: str) -> bool:
    """Tell whether a name is that of an electrode of the 10–10 system, such as ``Fp1``."""
    return re.fullmatch(_SCALP, _SYNONYMS.get(electrode.upper(), electrode.upper())) is not None


def electrodes(label: str) -> tuple[str, str]:
    """Return the electrode and the one subtracted from it, which is empty if not stated."""
    text = unicodedata.normalize("NFKC", label).upper().strip()
    text = re.sub(r"\s*[-‐-―−]+\s*", "-", text)
    text = re.sub(rf"^(EEG|POL|RAW|EXG)([ _:.-]+(?=\w)|(?={_SCALP}))", "", text).rstrip(". ")
    text = re.sub(r"^([^-]+-[^-]+)-\d+$", r"\1", text)  # MNE's numbering of repeats
    pair = _PAIR.fullmatch(text)
    plus, minus = pair.groups() if pair else text.partition("-")[::2]
    return _SYNONYMS.get(plus, plus), _SYNONYMS.get(minus, minus)


def _derive(pairs: Sequence[tuple[str, str]], plus: str, minus: str) -> Recipe | None:
    """Find the shortest chain of channels from one electrode to another.

    Each channel is a difference of two potentials, so along a chain all but the ends cancel:
    (C3 - REF) - (P3 - REF) is C3 - P3, and so is -(P3 - C3).
    """
    recipes: dict[str, Recipe] = {plus: []}
    queue = deque([plus])
    while queue and minus not in recipes:
        here = queue.popleft()
        for sign in (1, -1):
            for position, pair in enumerate(pairs):
                start, end = pair[::sign]
                if start == here and end not in recipes:
                    recipes[end] = [*recipes[here], (position, sign)]
                    queue.append(end)
    return recipes.get(minus) or None


def _matching(wanted: str, names: Sequence[str]) -> tuple[list[int], Recipe | None]:
    """Return the channels that are the wanted one, and else a way to derive it."""
    pairs = [electrodes(name) for name in names]
    plus, minus = electrodes(wanted)
    matches = [i for i, pair in enumerate(pairs) if pair == (plus, minus)]
    if not matches and not minus:
        uses = Counter(reference for _, reference in pairs)
        matches = [
            i
            for i, (electrode, reference) in enumerate(pairs)
            if electrode == plus and (reference in _REFERENCES or uses[reference] >= _SHARED_BY)
        ]
    return matches, _derive(pairs, plus, minus) if minus and not matches else None


def _without_prefixes(names: Sequence[str]) -> list[str]:
    """Remove any prefix from each name, unless that makes two of them alike."""
    bare = [_PREFIX.sub("", name.upper().strip()) for name in names]
    uses = Counter(map(electrodes, bare))
    return [b if uses[electrodes(b)] == 1 else a for a, b in zip(names, bare, strict=True)]


def find_channel(wanted: str | int, names: Sequence[str], where: object) -> tuple[str, Recipe]:
    """Return the name of the wanted channel and how to make it from the stored ``names``."""
    if isinstance(wanted, Integral) and not isinstance(wanted, bool):
        if 0 <= int(wanted) < len(names):
            return names[int(wanted)], [(int(wanted), 1)]
        raise ValueError(
            f"a channel's position in {where} must be from 0 to {len(names) - 1}, got {wanted}"
        )
    if not isinstance(wanted, str):
        raise ValueError(f"a channel must be a name or a position, got {wanted!r}")
    if wanted in names:
        return wanted, [(names.index(wanted), 1)]

    for spellings in (names, _without_prefixes(names)):
        matches, recipe = _matching(wanted, spellings)
        if matches:
            return names[matches[0]], [(matches[0], 1)]
        if recipe:
            return wanted.strip(), recipe
    raise ValueError(
        f"{where} has no channel {wanted!r}, nor channels to derive it from. "
        f"It has {list_names(names)}"
    )


def list_names(names: Sequence[str]) -> str:
    """Join names for a message."""
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more
