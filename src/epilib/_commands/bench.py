"""``epilib bench``."""

import argparse
from pathlib import Path

from epilib._commands import _files

HELP = "Measure speed and memory, side by side with other libraries."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "suites",
        nargs="*",
        metavar="SUITE",
        help="the suites to run, or parts of them as SUITE:PART (default: the quick suites)",
    )
    parser.add_argument("--list", action="store_true", help="describe the suites and run none")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE.csv",
        help="also write the rows here; the file's rows of other suites and parts are kept",
    )
    _files.add_force(parser)
    parser.add_argument(
        "--simulated", action="store_true", help="use a small simulated set, which gets no verdict"
    )


def _line(row: dict[str, str]) -> str:
    value = f"{float(row['value']):.4g} {row['unit']}" if row["value"] else "not measured"
    verdict = {"yes": ": met", "no": ": MISSED", "": ""}[row["met"]]
    line = f"  {row['measurement']:<50} {value:>12}  {row['target']}{verdict}".rstrip()
    return f"{line}\n      {row['detail']}" if row["detail"] else line


def run(args: argparse.Namespace) -> int:
    from epilib import _bench as runner
    from epilib.datasets import load_bonn, simulate_bonn

    if args.list:
        quick = runner.default_suites()
        for name in runner.list_suites():
            print(f"{name:<11}{runner.summary(name)}{'' if name in quick else ' Only when named.'}")
            if parts := runner.list_parts(name):
                print(f"{'':<11}Parts: {', '.join(parts)}.")
        return 0
    names = [runner.check_name(name) for name in args.suites or runner.default_suites()]
    out = args.out and _files.check_output(
        args.out, "--out", force=args.force, own_tables=[runner.COLUMNS]
    )
    stored = runner.read_rows(out) if out else []
    data = simulate_bonn(20) if args.simulated else load_bonn()

    print(runner.describe_machine())
    verdicts = []
    for suite, part in dict.fromkeys(names):
        print(f"\n{suite}: {runner.summary(suite)}", flush=True)
        rows = []
        for row in runner.run_suite(suite, data, part):
            print(_line(row), flush=True)
            rows.append(row)
        verdicts += [row["met"] for row in rows]
        stored = runner.merge_rows([row for row in stored if part or row["suite"] != suite], rows)
        if out:  # after each, so that an interrupt loses little
            runner.write_rows(out, stored)
    if data.simulated:
        print("\nThese results are from simulated EEG, which gets no verdict.")
    else:
        print(f"\nTargets met: {verdicts.count('yes')}; missed: {verdicts.count('no')}.")
    return 0
