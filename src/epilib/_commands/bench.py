"""``epilib bench``."""

import argparse
from pathlib import Path

from epilib._commands._output import check_writable

HELP = "Measure speed and memory, side by side with other libraries."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help="the suites to run (default: the quick ones)"
    )
    parser.add_argument("--list", action="store_true", help="describe the suites and run none")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE.csv",
        help="also write the rows here; rows of other suites in the file are kept",
    )
    parser.add_argument(
        "--simulated", action="store_true", help="use a small simulated set, which gets no verdict"
    )


def _line(row: dict[str, str]) -> str:
    value = f"{float(row['value']):.4g} {row['unit']}" if row["value"] else "not measured"
    verdict = {"yes": ": met", "no": ": MISSED", "": ""}[row["met"]]
    line = f"  {row['measurement']:<50} {value:>12}  {row['target']}{verdict}".rstrip()
    return f"{line}\n      {row['detail']}" if row["detail"] else line


def run(args: argparse.Namespace) -> int:
    from epilib._bench import _runner as runner
    from epilib._validation import check_choice
    from epilib.datasets import load_bonn, simulate_bonn

    if args.list:
        quick = runner.default_suites()
        for name in runner.list_suites():
            print(f"{name:<11}{runner.summary(name)}{'' if name in quick else ' Only when named.'}")
        return 0
    names = [check_choice("SUITE", name, runner.list_suites()) for name in args.suites]
    check_writable(args.out)
    stored = runner.read_rows(args.out) if args.out else []
    data = simulate_bonn(20) if args.simulated else load_bonn()

    print(runner.describe_machine())
    verdicts = []
    for name in dict.fromkeys(names or runner.default_suites()):
        print(f"\n{name}: {runner.summary(name)}", flush=True)
        stored = [row for row in stored if row["suite"] != name]
        for row in runner.run_suite(name, data):
            print(_line(row), flush=True)
            stored.append(row)
            verdicts.append(row["met"])
        if args.out:  # after each suite, so that an interrupt loses little
            runner.write_rows(args.out, stored)
    if data.simulated:
        print("\nThese results are from simulated EEG, which gets no verdict.")
    else:
        print(f"\nTargets met: {verdicts.count('yes')}; missed: {verdicts.count('no')}.")
    return 0
