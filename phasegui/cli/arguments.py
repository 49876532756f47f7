"""The arguments of each command. Nothing slow is imported before it is known to be needed."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from phasegui import __version__

_EXIT_CODES = "Exit code 0: every row is good. 1: output written, some rows are errors. 2: nothing done."
Add = Callable[..., Any]


def _words(name: str) -> dict[str, Any]:
    from phasegui.reduction.options import WORDS

    return {"type": str.lower, "choices": WORDS[name]}


def _table_command(name: str, usage: str, description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        f"phasegui {name}", f"phasegui {name} {usage}", description, _EXIT_CODES, allow_abbrev=False
    )
    endings = ".csv .xlsx .ecsv .fits .vot" + " or .tdm" * (name == "correct")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=f"{endings} (default: CSV on stdout)")
    return parser


def _add_sphere(add: Add) -> None:
    add("--radius-m", metavar="M")
    add("--model", **_words("model"), help="diffuse and uniform follow the lit outline, the others its brightness")
    add("--specular-fraction", metavar="SHARE", help="for the mixed model, 0 to 1")


def _add_lists(add: Add) -> None:
    add("--stations", type=Path, action="append", default=[], metavar="FILE", help="a list of stations")
    add("--tle", type=Path, action="append", default=[], metavar="FILE", help="orbits, as TLE or OMM")


def _plate_command(name: str, description: str) -> argparse.ArgumentParser:
    parser = _table_command(name, "FILE ... [-o OUT] [options]", description)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="plates or a work file; - is standard input")
    add("--list-skipped", action="store_true", help="list the lines that hold no observation")

    add = parser.add_argument_group("the sphere").add_argument
    add("--satellite", metavar="NAME", help="catalogue name, NORAD number or COSPAR id; gives radius and model")
    _add_sphere(add)

    add = parser.add_argument_group("station, and range where the file has none").add_argument
    add("--station", metavar="LAT,LON,HEIGHT_M", help="with east longitude; or a station's name or MPC code")
    _add_lists(add)
    add("--range-km", metavar="KM", help="one range for every row")
    add("--height-km", metavar="KM", help="the orbit's height, for an estimate; needs a station")
    if name == "correct":
        add("--triangulate", action="store_true", help="from the rows of other stations at the same time")
    add(
        "--directions", **_words("directions"), help="for triangulation: measured against stars (default), or geometric"
    )

    add = parser.add_argument_group("uncertainties, for sigma_arcsec").add_argument
    add("--radius-sigma-m", metavar="M")
    add("--range-sigma-km", metavar="KM")

    add = parser.add_argument_group("what a file leaves open").add_argument
    add("--frame", **_words("frame"), help="default: the file's, else icrs")
    add("--time-scale", **_words("time_scale"), help="default: the file's, else utc")
    add("--ra-unit", **_words("ra_unit"))
    add("--range-unit", **_words("range_unit"))
    add("--date-order", **_words("date_order"))
    add("--time-format", **_words("time_format"), help="of times that are bare numbers")
    add("--column", action="append", default=[], metavar="ROLE=NAME", help="as in dec=DE, dec=3 or ra=H+M+S")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1251")
    return parser


def _correct() -> argparse.ArgumentParser:
    return _plate_command(
        "correct",
        "Move each observed direction to the centre of the sphere. An option wins over the file, "
        "and the file over the catalogue.",
    )


def _triangulate() -> argparse.ArgumentParser:
    return _plate_command(
        "triangulate",
        "Find the satellite's centre where the rays of two or more stations meet. It needs no range and no orbit.",
    )


def _passes() -> argparse.ArgumentParser:
    usage = "--tle FILE --station=LAT,LON,HEIGHT_M [-o OUT] [options]"
    parser = _table_command("passes", usage, "List the times at which a satellite is up, sunlit and in a dark sky.")
    add = parser.add_argument
    _add_lists(add)
    add("--station", action="append", metavar="LAT,LON,HEIGHT_M", help="or a name or MPC code; may be repeated")
    add("--together", action="store_true", help="only the spans that all the stations share")
    add("--satellite", action="extend", nargs="+", metavar="NAME", help="default: the catalogue's spheres, or else all")
    add("--start", metavar="TIME", help="in UTC (default: now)")
    add("--days", metavar="DAYS", help="default: 7")
    add("--min-elevation", metavar="DEG", help="default: 10")
    add("--depression", metavar="DEG", help="of the Sun below the horizon, at least (default: 10)")
    add("--step", metavar="SECONDS", help="write a predicted plate instead, with an image this often")
    add = parser.add_argument_group("the sphere, in place of the catalogue's").add_argument
    _add_sphere(add)
    add("--albedo", metavar="SHARE", help="for the magnitude, above 0 and up to 1")
    return parser


def _limits() -> argparse.ArgumentParser:
    description = "The least and greatest phase angle at which an orbit can be seen, as CSV."
    parser = argparse.ArgumentParser("phasegui limits", description=description, allow_abbrev=False)
    add = parser.add_argument
    add("--depression", nargs="+", type=float, default=[10.0, 18.0], metavar="DEG", help="of the Sun (default: 10 18)")
    add(
        "--k", nargs="+", type=float, default=[k / 10 for k in range(11, 21)], help="in Earth radii (default: 1.1 to 2)"
    )
    return parser


COMMANDS = {"correct": _correct, "limits": _limits, "passes": _passes, "triangulate": _triangulate}


def window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "phasegui",
        usage=f"phasegui [FILE ...]\n       phasegui {{{','.join(COMMANDS)}}} [options]",
        description="Phase correction for sunlit spherical satellites. Without a command, the window opens.",
        epilog="`correct` corrects files, `limits` tabulates the visibility limits, `passes` says when a satellite can "
        "be seen, and `triangulate` finds where it was. Each has its own --help.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="plates, orbits, stations or a work file")
    parser.add_argument("--version", action="version", version=f"phasegui {__version__}")
    return parser
