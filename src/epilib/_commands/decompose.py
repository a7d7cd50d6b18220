"""``epilib decompose``: draw the modes of a stretch of one channel."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from epilib._commands import _channels, _files, _shared
from epilib._commands._shared import MOST_SAMPLES
from epilib._options import read_options

if TYPE_CHECKING:
    from epilib._types import Floats

HELP = "Split a stretch of a recording into modes, and draw them."

_MODE_NAMES = {
    "itd": "PRC",
    "emd": "IMF",
    "eemd": "IMF",
    "ceemdan": "IMF",
    "vmd": "mode",
    "ewt": "mode",
    "tqwt": "sub-band",
}
_USUAL_SECONDS = 30
_MOST_MODES = 40


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="EDF, BDF, text, .npy or .mat")
    parser.add_argument(
        "--method", type=str.lower, choices=list(_MODE_NAMES), default="emd", help="default: emd"
    )
    parser.add_argument("--modes", type=int, help="how many (default: the method's own)")
    _shared.add_option(parser, "alpha=500")
    _shared.add_reading(parser)
    parser.add_argument("--start", type=float, default=0.0, metavar="SECONDS", help="default: 0")
    parser.add_argument(
        "--stop", type=float, metavar="SECONDS", help=f"default: {_USUAL_SECONDS} s after the start"
    )
    parser.add_argument(
        "--out", type=Path, metavar="PICTURE", help=".png, .svg or .pdf (default: NAME_METHOD.png)"
    )
    _files.add_force(parser)


def _print_table(names: list[str], rows: "Floats", fs: float, unit: str) -> None:
    import numpy as np

    power = np.abs(np.fft.rfft(rows - rows.mean(1, keepdims=True))) ** 2
    peaks = np.fft.rfftfreq(rows.shape[1], 1 / fs)[power.argmax(1)]
    print(f"{'':<12}{f'SD ({unit})' if unit else 'SD':>10}{'peak (Hz)':>12}")
    for name, spread, peak in zip(names, rows.std(1), peaks, strict=True):
        print(f"{name:<12}{spread:>10.4g}{peak:>12.2f}")


@_shared.plain_warnings
def run(args: argparse.Namespace) -> int:
    import numpy as np

    from epilib import decompose
    from epilib._validation import check_int
    from epilib.datasets import Record
    from epilib.viz import picture, plot_signals

    file, method = args.file.expanduser(), getattr(decompose, args.method)
    (options,) = read_options(args.option, [method], reserved=("n_modes", "n_jobs", "boundaries"))
    if args.modes is not None:
        options["n_modes"] = check_int("--modes", args.modes, 1, _MOST_MODES)
    if args.out:
        out = _files.check_output(
            args.out, "--out", _files.PICTURES, inputs=[file], force=args.force
        )
    else:
        out = _files.free_name(Path(), f"{file.stem}_{args.method}", ".png", "--out")

    reader = _channels.open_channel(Record(file, "", fs=args.fs), args.channel)
    fs, unit, stop = reader.fs, reader.units[0], args.stop
    if stop is None:
        stop = args.start + min(_USUAL_SECONDS, (MOST_SAMPLES - 1) / fs)
    stop = min(stop, reader.duration)
    if (stop - args.start) * fs > MOST_SAMPLES and args.start >= 0:
        raise ValueError(
            f"one picture takes at most {MOST_SAMPLES:,} samples, which is "
            f"{MOST_SAMPLES / fs:g} s of this file, got {stop - args.start:g} s"
        )
    signal = reader.read(args.start, stop).signals[0]
    result = method(signal, **options)

    found = int(result.n_found)
    names = ["signal", *(f"{_MODE_NAMES[args.method]} {k + 1}" for k in range(found)), "residual"]
    rows = np.vstack([signal, result.modes[:found], result.residual])
    what = f"{args.method.upper()} of {reader.channels[0]}"
    colours = ["signal", *["accent"] * found, "muted"]
    with picture(out, f"{what} in {file.name}", (10, 1.1 + 0.6 * len(rows))) as ax:
        plot_signals(
            rows,
            fs,
            labels=names,
            colours=colours,
            same_scale=False,
            unit=unit,
            start=args.start,
            ax=ax,
        )
    print(f"{what}, from {args.start:g} to {stop:g} s of {reader.duration:g} s at {fs:g} Hz")
    _print_table(names, rows, fs, unit)
    print(f"Wrote {out}")
    return 0
