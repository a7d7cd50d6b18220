"""One row of the benchmark."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class Measurement:
    """A measured value and its target.

    Attributes
    ----------
    name : str
        What was measured.
    value : float or None
        None when it could not be measured; ``detail`` then says why.
    unit : str
        Such as "×", "s", "MB" or "%".
    at_least, at_most : float, optional
        The target, if there is one.
    detail : str
        The times behind a ratio, and the evidence that both sides did the same work.
    """

    name: str
    value: float | None
    unit: str = ""
    _: KW_ONLY
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def target(self) -> str:
        """The target in words, or nothing."""
        bounds = ("at least", self.at_least), ("at most", self.at_most)
        return " and ".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None)

    @property
    def met(self) -> bool | None:
        """Whether the value meets the target; None without a value or a target."""
        if self.value is None or not self.target:
            return None
        return bool(
            (self.at_least is None or self.value >= self.at_least)
            and (self.at_most is None or self.value <= self.at_most)
        )
