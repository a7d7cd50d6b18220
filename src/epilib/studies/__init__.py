"""Experiments that span the papers: how scores mislead, and the methods side by side."""
