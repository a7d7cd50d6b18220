"""Table 1 as a fingerprint: eight rows of features, of recordings that the paper does not name."""

from collections.abc import Iterator
from importlib import resources

import numpy as np
import pandas as pd

from epilib._types import Floats, Ints, Strings
from epilib.datasets import Bonn
from epilib.evaluation import Result
from epilib.papers.abdulhay2017._features import feature_names

_SETS = {"Z": "A", "N": "C", "F": "D", "S": "E"}
_SHOWN = 10  # IMFs in the table
# What the search of ``table_1`` finds in the Bonn set, in the table's order.
RECORDINGS = ("Z030", "Z034", "S056", "S040", "N015", "N079", "F009", "F076")


def _printed() -> pd.DataFrame:
    """Table 1 as text, with the columns in the order of our features."""
    with (resources.files(__package__) / "published.csv").open("rb") as file:
        cells = pd.read_csv(file, dtype=str).query("table == 'Table 1'")
    table = cells.pivot(index="row", columns="metric", values="published")
    return table.loc[cells["row"].unique(), feature_names(_SHOWN)]


def published_rows() -> dict[str, Floats]:
    """Each row of Table 1 as an array of shape (10, 2): frequency and amplitude by IMF."""
    rows = _printed().astype(float).iterrows()
    return {str(row): values.to_numpy().reshape(_SHOWN, 2) for row, values in rows}


def table_1_recordings(data: Bonn) -> Ints:
    """Where the eight recordings of Table 1 are. One that is absent gets a stand-in of its set."""
    rows = []
    for name in RECORDINGS:
        same, kin = data.names == name, data.sets == _SETS[name[0]]
        rows.append(np.argmax(same if same.any() else kin))
    return np.array(rows)


def table_1_matches(features: Floats) -> int:
    """Count its recordings' features that are within one unit of Table 1's last printed digit."""
    printed = _printed()
    decimals = printed.map(lambda text: len(text.partition(".")[2])).to_numpy()
    errors = np.abs(np.asarray(features)[:, : 2 * _SHOWN] - printed.to_numpy(dtype=np.float64))
    return int((errors < 10.0**-decimals).sum())


def _errors(features: Floats, sets: Strings, row: str, published: Floats) -> Floats:
    """Relative errors of each recording's f1 … f10: 1 for an absent IMF, infinite in other sets."""
    errors = np.abs(np.nan_to_num(features[:, : 2 * _SHOWN : 2]) / published[:, 0] - 1)
    errors[sets != _SETS[row[0]]] = np.inf
    return errors


def fingerprint(features: Floats, sets: Strings) -> dict[str, float]:
    """Compare each row with the recording of its set that is nearest in frequency entropy.

    The frequency gap is the mean relative error in percent. The amplitude ratio is the median of
    ours over theirs, which has no part in the pairing.
    """
    gaps, ratios = [], []
    for row, published in published_rows().items():
        errors = _errors(features, sets, row, published).mean(axis=1)
        gaps.append(errors.min())
        ratios.append(features[errors.argmin(), 1 : 2 * _SHOWN : 2] / published[:, 1])
    return {"frequency gap": 100 * np.mean(gaps), "amplitude ratio": np.nanmedian(ratios)}


def table_1(features: Floats, sets: Strings, names: Strings) -> Iterator[Result]:
    """Answer each value from the recording nearest to the row's other frequency values.

    The value that is judged is left out of the search, or the search would meet it by design.
    """
    for row, published in published_rows().items():
        errors = _errors(features, sets, row, published)
        for k in range(_SHOWN):
            for column, letter in enumerate("fa"):
                others = np.delete(errors, k, axis=1) if letter == "f" else errors
                nearest = others.mean(axis=1).argmin()
                note = (
                    f"The paper names no recording; {names[nearest]} is the nearest in the row's "
                    "other frequency values"
                )
                value = features[nearest, 2 * k + column]
                if np.isnan(value):
                    note += ". It has no such IMF"
                yield Result("Table 1", row, f"{letter}{k + 1}", value, note)
