"""Table 1 as a fingerprint: eight rows of features, of recordings that the paper does not name."""

from collections.abc import Iterator
from importlib import resources

import numpy as np
import pandas as pd

from epilib._types import Floats, Strings
from epilib.evaluation import Result

_SETS = {"Z": "A", "N": "C", "F": "D", "S": "E"}
_SHOWN = 10  # IMFs in the table


def published_rows() -> dict[str, Floats]:
    """Each row of Table 1 as an array of shape (10, 2): frequency and amplitude by IMF."""
    with (resources.files(__package__) / "published.csv").open("rb") as file:
        table = pd.read_csv(file).query("table == 'Table 1'")
    return {
        str(row): values["published"].to_numpy().reshape(2, _SHOWN).T
        for row, values in table.groupby("row", sort=False)
    }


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
                    f"The paper names no recording; {names[nearest]} is inferred, as the nearest "
                    "in the row's other frequency values"
                )
                value = features[nearest, 2 * k + column]
                if np.isnan(value):
                    note += ". It has no such IMF"
                yield Result("Table 1", row, f"{letter}{k + 1}", value, note)
