"""The papers: each one's pipeline, experiments and published values.

Every public package in this folder is a paper, and is found without being listed.
"""

from epilib.papers._replicate import about as about
from epilib.papers._replicate import claims, get_paper, list_papers, replicate
from epilib.papers._replicate import headline as headline
from epilib.papers._replicate import in_book_order as in_book_order
from epilib.papers._replicate import option_defaults as option_defaults
from epilib.papers._replicate import read_published as read_published

__all__ = ["claims", "get_paper", "list_papers", "replicate"]
