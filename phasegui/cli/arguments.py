"""The command line's arguments. Nothing slow is imported before it is known to be needed."""

import argparse
import difflib
import os
import re
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from phasegui import __version__
from phasegui.cli.terminal import say
from phasegui.core.errors import InputError

_EXIT_CODES = "Exit code 0: every row corrected. 1: output written, some rows are errors. 2: nothing done."


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "phasegui",
        usage="phasegui [FILE ...]\n       phasegui correct FILE ... [options]\n       phasegui limits [options]",
        description="Phase correction for sunlit spherical satellites. Without a command, the window opens.",
        epilog="`correct` corrects files and `limits` tabulates visibility limits. Each has its own --help.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="plates or a work file to open")
    parser.add_argument("--version", action="version", version=f"phasegui {__version__}")
    return parser


def _correct_parser() -> argparse.ArgumentParser:
    from phasegui.reduction.options import WORDS

    parser = argparse.ArgumentParser(
        "phasegui correct",
        usage="phasegui correct FILE ... [-o OUT] [options]",
        description="Move each observed direction to the centre of the sphere. "
        "An option wins over the file, and the file over the catalogue.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="plates, in any format that we read, or a work file")
    add("-o", "--output", type=Path, metavar="OUT", help=".csv .xlsx .ecsv .fits .vot or .tdm (default: CSV on stdout)")
    add("--list-skipped", action="store_true", help="list the lines that hold no observation")

    add = parser.add_argument_group("the sphere").add_argument
    add("--satellite", metavar="NAME", help="catalogue name, NORAD number or COSPAR id; gives radius and model")
    add("--radius-m", metavar="M")
    add("--model", type=str.lower, choices=WORDS["model"])
    add("--specular-fraction", metavar="SHARE", help="for the mixed model, 0 to 1")

    add = parser.add_argument_group("station, and range where the file has none").add_argument
    add("--station", metavar="LAT,LON,HEIGHT_M", help="with east longitude; or a station's name")
    add("--stations", type=Path, action="append", default=[], metavar="FILE", help="a sites.txt list")
    add("--tle", type=Path, action="append", default=[], metavar="FILE", help="TLE or OMM; needs a station")
    add("--range-km", metavar="KM", help="one range for every row")
    add("--height-km", metavar="KM", help="the orbit's height, for an estimate; needs a station")

    add = parser.add_argument_group("uncertainties, for sigma_arcsec").add_argument
    add("--radius-sigma-m", metavar="M")
    add("--range-sigma-km", metavar="KM")

    add = parser.add_argument_group("what a file leaves open").add_argument
    add("--frame", type=str.lower, choices=WORDS["frame"], help="default: the file's, else icrs")
    add("--time-scale", type=str.lower, choices=WORDS["time_scale"], help="default: the file's, else utc")
    add("--ra-unit", type=str.lower, choices=WORDS["ra_unit"])
    add("--range-unit", type=str.lower, choices=WORDS["range_unit"])
    add("--date-order", type=str.lower, choices=WORDS["date_order"])
    add("--time-format", type=str.lower, choices=WORDS["time_format"], help="of times that are bare numbers")
    add("--column", action="append", default=[], metavar="ROLE=NAME", help="as in dec=DE, dec=3 or ra=H+M+S")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1251")
    return parser


def _limits_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "phasegui limits",
        description="The least and greatest phase angle at which an orbit can be seen, as CSV.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--depression", nargs="+", type=float, default=[10.0, 18.0], metavar="DEG", help="of the Sun (default: 10 18)")
    add(
        "--k", nargs="+", type=float, default=[k / 10 for k in range(11, 21)], help="in Earth radii (default: 1.1 to 2)"
    )
    return parser


def _joined_station(arguments: Sequence[str]) -> list[str]:
    """argparse would take the -33.9,18.5,10 of a southern station for an option."""
    result: list[str] = []
    for word in arguments:
        if result[-1:] == ["--station"] and re.match(r"-[\d.]", word):
            result[-1] += f"={word}"
        else:
            result.append(word)
    return result


def _run(arguments: list[str]) -> int:
    command, rest = arguments[:1], arguments[1:]
    if command == ["correct"]:
        options = _correct_parser().parse_intermixed_args(_joined_station(rest))
        from phasegui.cli.commands import carry_out
        from phasegui.work.runs import run_correct

        return carry_out(run_correct, vars(options))
    if command == ["limits"]:
        options = _limits_parser().parse_args(rest)
        from phasegui.cli.commands import print_limits

        return print_limits(options.depression, options.k)
    files = _window_parser().parse_args(arguments).files
    if (
        files
        and not files[0].exists()
        and (meant := difflib.get_close_matches(str(files[0]), ("correct", "limits"), 1, 0.8))
    ):
        raise InputError(f"There is no file or command {files[0]}. Did you mean `phasegui {meant[0]}`?")
    from phasegui.gui.shell.launch import launch

    return launch(files, say)


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it too leaves no partial file
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # we multiply no large matrices; its threads slow the start
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        say(str(error))
        return 2
    except MemoryError:
        say("There is not enough memory. Nothing was saved. Split the file, or read and write CSV.")
        return 2
    except KeyboardInterrupt:
        say("Interrupted. No file was written.")
        return 130
