"""Detectors on the excerpt of CHB-MIT and on its quiet hour."""

from epilib.studies.alarm._curves import STEPS as STEPS
from epilib.studies.alarm._curves import THRESHOLDS as THRESHOLDS
from epilib.studies.alarm._curves import stored_curves as stored_curves
from epilib.studies.alarm._curves import threshold_curves as threshold_curves
from epilib.studies.alarm._papers import alarm_when_low_passed as alarm_when_low_passed
from epilib.studies.alarm._papers import features_compared, papers_on_the_hour
from epilib.studies.alarm._papers import papers_table as papers_table
from epilib.studies.alarm._trial import Trial, by_patient, within_patients
from epilib.studies.alarm._trial import trials_table as trials_table

__all__ = ["Trial", "by_patient", "features_compared", "papers_on_the_hour", "within_patients"]
