"""The ``epilib`` command."""

import argparse
import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence

from epilib import __version__, _commands

__all__ = ["main"]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="epilib",
        description="Replicate papers on seizure detection in EEG, and run their methods.",
        epilog="For teaching and research, not for clinical use.",
    )
    parser.add_argument("--version", action="version", version=f"epilib {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(_commands.__path__):
        if not found.name.startswith("_"):
            module = importlib.import_module(f"{_commands.__name__}.{found.name}")
            command = commands.add_parser(
                found.name, help=module.HELP, description=module.HELP, allow_abbrev=False
            )
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status: 2 for bad input, 130 if interrupted."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy code page has no Greek letters
    args = _parser().parse_args(argv)
    try:
        return args.run(args)
    except BrokenPipeError:
        return 1
    except (ValueError, OSError) as error:
        print(f"epilib {args.command}: {error}", file=sys.stderr)
        return 2
    except MemoryError as error:
        reason = str(error) or "there is not enough memory"
        advice = "Choose fewer channels or a shorter recording"
        print(f"epilib {args.command}: {reason}. {advice}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"epilib {args.command}: interrupted", file=sys.stderr)
        return 130
