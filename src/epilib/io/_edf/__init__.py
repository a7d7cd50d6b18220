"""EDF, EDF+ and BDF files, decoded by edfio a few data records at a time.

edfio maps a whole EDF file into memory and loads a whole BDF file, so its footprint grows with
the recording. Here it is handed the header and only the data records wanted, as a small file.
"""

from epilib.io._edf._annotations import edf_annotations as edf_annotations
from epilib.io._edf._signals import open_edf as open_edf

EDF_SUFFIXES = (".edf", ".bdf", ".rec")
