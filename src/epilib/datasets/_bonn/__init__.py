"""The Bonn EEG set: find it, verify it, and download what is missing."""

from epilib.datasets._bonn._files import N_SAMPLES, names_of
from epilib.datasets._bonn._load import FS, Bonn, load_bonn

__all__ = ["FS", "N_SAMPLES", "Bonn", "load_bonn", "names_of"]
