"""A pytest plugin: nbval with stated tolerances, a run without data, and a ban on skipping."""

import os
from collections import Counter

import pytest
from nbval.plugin import IPyNbCell

from epilib.datasets import DataNotFoundError, load_bonn
from tools.notebooks import missing_excerpt
from tools.outputs import Tolerance, agrees

_UNCOMPARED = pytest.StashKey[Counter]()


def _bonn_is_missing() -> bool:
    try:
        load_bonn()
    except DataNotFoundError:
        return True
    return False


def _allow(item: IPyNbCell, tolerance: Tolerance) -> None:
    """Let new text that agrees with the stored text stand as that text, then leave it to nbval."""
    compare = item.compare_outputs

    def compare_within(new, stored, skip_compare=None):
        # A final semicolon hides a cell's value only if IPython keeps a history, unlike nbval.
        if item.cell.source.rstrip().endswith(";"):
            new = [output for output in new if output.output_type != "execute_result"]
        for ours, theirs in zip(new, stored, strict=False):
            texts, references = ours.get("data", ours), theirs.get("data", theirs)
            for key in texts.keys() & references.keys():
                if "text" in key and agrees(references[key], texts[key], tolerance):
                    texts[key] = references[key]
        return compare(new, stored, skip_compare)

    item.compare_outputs = compare_within


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    # scikit-learn skips this check unless SciPy is put in a mode that no user of epilib is in.
    items[:] = [item for item in items if "check_array_api" not in item.name]
    cells = [item for item in items if isinstance(item, IPyNbCell)]
    uncompared = config.stash[_UNCOMPARED] = Counter()
    if not cells:
        return
    simulate = bool(os.environ.get("EPILIB_SIMULATE")) or _bonn_is_missing()
    if simulate:
        os.environ["EPILIB_SIMULATE"] = "1"  # for the kernels
    no_excerpt = missing_excerpt()
    for item in cells:
        tags = item.cell.metadata.get("tags", [])
        if simulate or (no_excerpt and "needs-excerpt" in tags):
            item.options["check"] = False
            reason = "they ran on simulated EEG" if simulate else "the CHB-MIT excerpt is absent"
            uncompared[item.path.name, reason] += 1
        else:
            _allow(item, Tolerance.from_tags(tags))


def pytest_terminal_summary(terminalreporter, config: pytest.Config) -> None:
    if uncompared := config.stash.get(_UNCOMPARED, None):
        terminalreporter.section("executed, but not compared with the stored outputs")
        for (notebook, reason), count in uncompared.items():
            terminalreporter.line(f"{notebook}: {count} cells, because {reason}")


def pytest_sessionfinish(session: pytest.Session) -> None:
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if not os.environ.get("EPILIB_NO_SKIPS") or reporter is None:
        return
    if reporter.stats.get("skipped") or session.config.stash.get(_UNCOMPARED, None):
        reporter.line("\nEPILIB_NO_SKIPS is set, so a check that was left out fails the run.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
