"""Feedback on the book's exercises."""

from epilib.exercises._check import check

__all__ = ["check"]
