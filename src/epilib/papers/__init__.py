"""The papers: each one's pipeline, experiments and published values.

Every public package in this folder is a paper, and is found without being listed.
"""

from epilib.papers._replicate import get_paper, list_papers, replicate

__all__ = ["get_paper", "list_papers", "replicate"]
