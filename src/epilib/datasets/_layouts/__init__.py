"""Tell how a folder of recordings is laid out, and list its records."""

from epilib.datasets._layouts._beside import annotation_files as annotation_files
from epilib.datasets._layouts._beside import find_events as find_events
from epilib.datasets._layouts._beside import patient_in as patient_in
from epilib.datasets._layouts._open import open_corpus as open_corpus
from epilib.datasets._layouts._open import report_failures as report_failures
from epilib.datasets._layouts._tusz import SIMULATED_MARKER as SIMULATED_MARKER
