"""Tell from its words whether a label marks a seizure, its start, its end, or something else.

Every word must be known, so that "sz free", "pre-ictal" and "seizure button" are none of them.
"""

import re
import unicodedata
from typing import Literal, NamedTuple

Part = Literal["whole", "start", "end"]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SEIZURE = _words(
    "sz szr seiz seizure seizures ictal fnsz gnsz spsz cpsz absz tnsz cnsz tcsz atsz mysz nesz "
    "gtcs fbtcs anfall crise crisi crisis aanval"
)
_START = _words(
    "onset start starts started starting begin begins beginning began on beginn anfang debut "
    "inizio inicio"
)
_END = _words(
    "offset end ends ended ending stop stops stopped off over termination terminates cessation "
    "finish finished ende fin fine einde"
)
# What a seizure was seen in. "EEG onset" speaks of one without naming it.
_SEEN_IN = _words("eeg clinical clin electrographic electrical electroclinical electro subclinical")
_TYPES = _words(
    "focal partial simple complex generalised generalized general gen foc secondary secondarily "
    "tonic clonic tonicclonic gtc myoclonic atonic absence typical atypical motor nonmotor aware "
    "impaired awareness convulsive nonconvulsive nonspecific epileptic febrile neonatal left "
    "right bilateral temporal frontal parietal occipital central mesial unequivocal definite"
)
_FILLERS = _words("of the to with de la della event activity period episode time type marker nr")
# SzCORE's types are "sz_" and a suffix. Any suffix is one, unless it has a word that denies it.
_DENIALS = _words(
    "free like none no not non pre post inter artifact artefact button alarm zone false test "
    "negative absent medication risk warning"
)
_BACKGROUND = _words("bckg background")
_GLUED = re.compile(
    f"({'|'.join(_SEIZURE)})s?({'|'.join(_START | _END)})|"
    f"({'|'.join(_START | _END)})({'|'.join(_SEIZURE)})"
)


class Meaning(NamedTuple):
    """What a label marks. One that is not ``named`` counts only beside a matching marker."""

    part: Part
    label: str
    named: bool = True


# Phrases whose words would mislead one by one.
_PHRASES = {
    r"\bnon (?=motor|convulsive|specific)": "non",
    r"\b(focal|generali[sz]ed) onset\b(?=.*(sz|seiz))": r"\1",
    r"\babsence (of|de)\b": "no",
    r"\bno\.? ?(?=\d+$|\d+ (onset|start|offset|end))": "",
}


def _split(text: str) -> list[str]:
    """Return the words of a label, in lower case and without accents or numbers."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    plain = re.sub(r"[-_\s]+|(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", plain).lower()
    for phrase, plainer in _PHRASES.items():
        plain = re.sub(phrase, plainer, plain)
    words: list[str] = []
    for word in re.findall(r"[^\W\d_]+|\?", plain):
        glued = _GLUED.fullmatch(word)
        words += filter(None, glued.groups()) if glued else [word]
    return words


def tidy(text: str) -> str:
    """Return a label in lower case, without the kind of marker that BrainVision puts first."""
    return re.sub(r"^(comment|note|annotation|stimulus|response)/", "", text.strip(" .").lower())


def meaning(text: str) -> Meaning | None:
    """Return what a label marks, or None if it is not known to concern a seizure."""
    label = tidy(text)
    words = _split(text.strip(" .")[-len(label) :])
    found = set(words)
    starts, ends = found & _START, found & _END
    if (starts and ends) or found & _DENIALS:
        return None
    part: Part = "start" if starts else "end" if ends else "whole"
    rest = found - starts - ends
    if not rest & _SEIZURE:
        # "EEG start" and a bare "end" are more often those of the recording.
        implied = found & {"onset", "offset"} or (part != "whole" and rest - {"eeg"})
        known = implied and rest <= _SEEN_IN and found != {"onset"}
        return Meaning(part, "sz", named=False) if known else None
    if not (rest <= _SEIZURE | _SEEN_IN | _TYPES | _FILLERS or label.startswith("sz_")):
        return None
    if part != "whole":
        label = next(word for word in words if word in _SEIZURE)
    return Meaning(part, label)


def is_seizure(label: str) -> bool:
    """Tell whether a label, or the name of a class, says "seizure"."""
    meant = meaning(label)
    return meant is not None and meant.part == "whole"


def is_background(label: str) -> bool:
    """Tell whether a label says that there is nothing to note."""
    return tidy(label) in _BACKGROUND
