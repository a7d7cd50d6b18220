"""The papers: each one's pipeline, experiments and published values.

Every public package in this folder is a paper, and is found without being listed.
"""

from epilib.papers._replicate import get_paper, list_papers, replicate
from epilib.papers._replicate import option_defaults as option_defaults
from epilib.papers._replicate import read_published as read_published

__all__ = ["get_paper", "list_papers", "replicate"]
