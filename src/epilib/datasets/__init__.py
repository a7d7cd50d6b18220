"""Collections of labelled EEG: Bonn, CHB-MIT, TUSZ, BIDS folders and simulations."""

from epilib._paths import DataNotFoundError
from epilib.datasets._bonn import Bonn, load_bonn
from epilib.datasets._chbmit import CHBMIT_FILE as CHBMIT_FILE
from epilib.datasets._chbmit import SAME_PERSON as SAME_PERSON
from epilib.datasets._chbmit import chbmit_records as chbmit_records
from epilib.datasets._corpus import Corpus, Record
from epilib.datasets._excerpt import HOUR as HOUR
from epilib.datasets._excerpt import fetch_excerpt, open_excerpt, open_hour
from epilib.datasets._fetch_chbmit import fetch_chbmit
from epilib.datasets._layouts import annotation_files as annotation_files
from epilib.datasets._layouts import find_events as find_events
from epilib.datasets._layouts import open_corpus
from epilib.datasets._layouts import patient_in as patient_in
from epilib.datasets._load_windows import iter_windows, load_windows
from epilib.datasets._simulate import simulate_bonn
from epilib.datasets._timeline import BACKGROUND as BACKGROUND
from epilib.datasets._timeline import SEIZURE as SEIZURE
from epilib.datasets._tusz_simulation import simulate_tusz
from epilib.datasets._windows import Cutter as Cutter
from epilib.datasets._windows import Select as Select
from epilib.datasets._windows import Windows

__all__ = [
    "Bonn",
    "Corpus",
    "DataNotFoundError",
    "Record",
    "Windows",
    "fetch_chbmit",
    "fetch_excerpt",
    "iter_windows",
    "load_bonn",
    "load_windows",
    "open_corpus",
    "open_excerpt",
    "open_hour",
    "simulate_bonn",
    "simulate_tusz",
]
