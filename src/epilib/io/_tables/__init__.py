"""Samples in text and CSV files: a recording in columns or rows, or a table of segments."""

from epilib.io._tables._open import open_delimited as open_delimited
from epilib.io._tables._segments import Segments as Segments
from epilib.io._tables._segments import holds_segments as holds_segments
from epilib.io._tables._segments import read_segments as read_segments
from epilib.io._tables._times import even_rate as even_rate

TEXT_SUFFIXES = (".txt", ".csv", ".tsv", ".dat", ".asc")
