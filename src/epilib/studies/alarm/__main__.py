"""Print curves.csv afresh: python -m epilib.studies.alarm > curves.csv."""

from epilib.studies.alarm import STEPS, by_patient, threshold_curves

if __name__ == "__main__":
    trials = {name: by_patient(method, channel) for name, (method, channel) in STEPS.items()}
    print(threshold_curves(trials).to_csv(index=False, lineterminator="\n"), end="")
