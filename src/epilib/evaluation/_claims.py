"""What a paper asserts, and how it fared."""

from dataclasses import dataclass

from epilib._validation import check_choice

OUTCOMES = ("holds", "holds in part", "does not hold here", "not tested")


@dataclass(frozen=True)
class Claim:
    """An assertion of a paper's abstract or conclusion, and its test.

    Attributes
    ----------
    claim : str
        The assertion, in our words.
    test : str
        What was run, and what counts as holding.
    finding : str
        What it gave.
    outcome : str
        One of ``OUTCOMES``.
    """

    claim: str
    test: str
    finding: str
    outcome: str

    def __post_init__(self) -> None:
        check_choice("outcome", self.outcome, OUTCOMES)


@dataclass(frozen=True)
class Headline:
    """A paper's best-known accuracy beside ours.

    Attributes
    ----------
    task : str
        What is told from what.
    claimed, as_written, sound : float
        The published percentage, ours under the paper's protocol, and ours under a sound one.
    protocol : str
        The sound protocol, in a few words.
    why : str
        Why the three differ.
    """

    task: str
    claimed: float
    as_written: float
    sound: float
    protocol: str
    why: str
