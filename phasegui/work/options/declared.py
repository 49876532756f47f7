"""The options that several commands share. One that belongs to a single command is declared with it."""

from typing import Any

from phasegui.columns.choices import RANGE_UNITS
from phasegui.core.frames import FRAMES
from phasegui.core.plate_solution.constants import HIGHEST_ORDER
from phasegui.core.reflectance import MODELS
from phasegui.core.timescales import SCALES
from phasegui.text.angles import RA_UNITS
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import (
    ColumnChoice,
    Encoding,
    File,
    Number,
    Place,
    Switch,
    Text,
    Time,
    WholeNumber,
    Word,
)

Options = tuple[Option[Any], ...]

FILES = Option("files", File(), "plates or a work file; - is standard input", "FILE", repeats=True)
LIST_SKIPPED = Option("list_skipped", Switch(), "list the lines that hold no observation")

SATELLITE = Option("satellite", Text(), "catalogue name, NORAD number or COSPAR id; gives radius and model", "NAME")
RADIUS_M = Option(
    "radius_m", Number("m", "15.24", may_be_least=False), "in place of the file's or the catalogue's", "M"
)
MODEL = Option("model", Word(MODELS), "diffuse and uniform follow the lit outline, the others its brightness")
SPECULAR_FRACTION = Option(
    "specular_fraction", Number("", "0.9", greatest=1), "for the mixed model, 0 to 1", "FRACTION"
)
SURFACE: Options = (RADIUS_M, MODEL, SPECULAR_FRACTION)

STATION = Option("station", Place(), "with east longitude; or a station's name or MPC code", "LAT,LON,HEIGHT_M")
STATIONS = Option("stations", File(), "a list of stations", "FILE", repeats=True)
ORBIT = Option("orbit", File(), "orbits, as TLE, OMM, CPF or SP3", "FILE", repeats=True, older_name="tle")
RANGE_KM = Option("range_km", Number("km", "4500", may_be_least=False), "one range for every row", "KM")
HEIGHT_KM = Option(
    "height_km", Number("km", "1500", may_be_least=False), "the orbit's height, for an estimate; needs a station", "KM"
)

RADIUS_SIGMA_M = Option("radius_sigma_m", Number("m", "0.3"), "default: 2 per cent of the radius", "M")
RANGE_SIGMA_KM = Option("range_sigma_km", Number("km", "50"), "default: by where the range comes from", "KM")

DIRECTIONS = Option("directions", Word(("stars", "geometric")), "measured against stars (default), or geometric")
FRAME = Option("frame", Word(FRAMES), "default: the file's, else icrs")
TIME_SCALE = Option("time_scale", Word(SCALES), "default: the file's, else utc")
RA_UNIT = Option("ra_unit", Word(RA_UNITS), "of an RA that is a bare number")
RANGE_UNIT = Option("range_unit", Word(RANGE_UNITS), "of a range that is a bare number")
DATE_ORDER = Option("date_order", Word(DATE_ORDERS), "of dates such as 03/04/1967")
TIME_FORMAT = Option("time_format", Word(NUMBER_FORMATS), "of times that are bare numbers")
COLUMN = Option("column", ColumnChoice(), "as in dec=DE, dec=3 or ra=H+M+S", "ROLE=NAME", repeats=True)
ENCODING = Option("encoding", Encoding(), "of a text file, such as cp1251", "NAME")

WCS = Option("wcs", File(), "solved images, or their headers", "FILE", repeats=True, takes_many=True)
REFERENCE_STARS = Option("reference_stars", File(), "a table of the plate's stars, with x, y, RA and Dec", "FILE")
MOUNT = Option("mount", Word(("tracking", "fixed")), "the camera followed the stars, or stood still")
STARS_TIME = Option("stars_time", Time(), "one time for all the stars, in UTC", "TIME")
PLATE_ORDER = Option("plate_order", WholeNumber(1, HIGHEST_ORDER), "default: the one that predicts stars best", "N")
LEAVE_OUT_STAR = Option("leave_out_star", WholeNumber(1, 10**9), "by its line in the table", "LINE", repeats=True)
PIXEL_ORIGIN = Option("pixel_origin", WholeNumber(0, 1), "the first pixel; default: the file's, else 1", "0|1")
HEADER_TIME = Option("header_time", Word(("start", "middle", "end")), "which instant of the exposure a header gives")
PLATE_SOLUTION: Options = (
    WCS, REFERENCE_STARS, MOUNT, STARS_TIME, PLATE_ORDER, LEAVE_OUT_STAR, PIXEL_ORIGIN, HEADER_TIME,
)  # fmt: skip

PLATE_OPTIONS: dict[str, Options] = {
    "plates": (FILES, LIST_SKIPPED),
    "the sphere": (SATELLITE, *SURFACE),
    "station, and range where the file has none": (STATION, STATIONS, ORBIT, RANGE_KM, HEIGHT_KM),
    "uncertainties, for sigma_arcsec": (RADIUS_SIGMA_M, RANGE_SIGMA_KM),
    "plates measured in x and y": PLATE_SOLUTION,
    "what a file leaves open": (
        DIRECTIONS, FRAME, TIME_SCALE, RA_UNIT, RANGE_UNIT, DATE_ORDER, TIME_FORMAT, COLUMN, ENCODING,
    ),
}  # fmt: skip
"""Those of every command that reads plates, under their headings in its help."""

PLATE_OPTION_NAMED = {option.name: option for group in PLATE_OPTIONS.values() for option in group}
