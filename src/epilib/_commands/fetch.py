"""``epilib fetch``: get the data sets that the book uses."""

import argparse
import sys

from epilib._commands._shared import plain_warnings

HELP = "download Bonn, cases of CHB-MIT, or the book's excerpt of CHB-MIT"

_CHBMIT_CREDIT = (
    "CHB-MIT Scalp EEG Database 1.0.0 (Shoeb 2009; PhysioNet, doi:10.13026/C2K01R), "
    "under the ODC-By 1.0 licence."
)
_BONN_CREDIT = (
    "Andrzejak et al. (2001), Phys. Rev. E 64, 061907; doi:10.34810/data490. "
    "Listed as CC BY 4.0, and restricted to research and education."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare a subcommand for each data set."""
    sets = parser.add_subparsers(dest="dataset", required=True, title="data sets")
    sets.add_parser("bonn", help="the 500 Bonn recordings")

    chbmit = sets.add_parser("chbmit", help="whole cases of CHB-MIT; run it again to resume")
    chbmit.add_argument(
        "--patients",
        nargs="+",
        required=True,
        metavar="CASE",
        help="cases from 1 to 24, such as 1 5 chb12, or all",
    )
    chbmit.add_argument("--to", metavar="FOLDER", help="default: chbmit in EPILIB_DATA")

    excerpt = sets.add_parser(
        "excerpt", help="the book's 67 clips and quiet hour, cut from CHB-MIT"
    )
    excerpt.add_argument(
        "--from",
        dest="source",
        metavar="FOLDER",
        help="your copy of CHB-MIT; without it, the parts needed are downloaded (about 0.2 GB)",
    )
    excerpt.add_argument(
        "--to",
        metavar="FOLDER",
        help="default: chbmit-excerpt in EPILIB_DATA; chbmit-hour goes beside it",
    )
    for command in (chbmit, excerpt):
        command.add_argument("--url", help="a mirror to use in place of PhysioNet")


@plain_warnings
def run(args: argparse.Namespace) -> int:
    """Fetch the data set, and say what is there and whom to credit."""
    from epilib.datasets import HOUR, fetch_chbmit, fetch_excerpt, load_bonn

    if args.dataset == "bonn":
        print(f"The {len(load_bonn().signals)} Bonn recordings are ready.\n{_BONN_CREDIT}")
        return 0
    progress = sys.stderr.isatty()
    if args.dataset == "chbmit":
        patients = " ".join(args.patients).replace(",", " ").split()
        corpus = fetch_chbmit(patients, args.to, url=args.url, progress=progress)
    else:
        corpus = fetch_excerpt(args.source, args.to, url=args.url, progress=progress)
        if (hour := corpus.folder.absolute().parent / HOUR).exists():
            print(f"{hour} is ready: one channel, for an hour without a seizure.")
    seizures = sum(len(record.events) for record in corpus)
    print(
        f"{corpus.folder} is ready. Recordings: {len(corpus)}; patients: {len(corpus.patients)}; "
        f"seizures: {seizures}.\n{_CHBMIT_CREDIT}"
    )
    return 0
