"""Which columns get which roles, for each purpose that a table is read for."""

import pytest

from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.files.formats import read_tables
from phasegui.files.source import Source

SEXTRACTOR = """#   1 NUMBER                 Running object number
#   2 FLUX_APER              Flux vector within fixed circular aperture(s)              [count]
#   5 X_IMAGE                Object position along x                                    [pixel]
#   6 Y_IMAGE                Object position along y                                    [pixel]
#   7 ALPHA_J2000            Right ascension of barycenter (J2000)                      [deg]
#   8 DELTA_J2000            Declination of barycenter (J2000)                          [deg]
         1  101.5  202.5  303.5    512.2500    100.7500  10.1234567 +20.7654321
         2  111.5  212.5  313.5    600.0000    140.5000  10.2234567 +20.8654321
"""
ASTROIMAGEJ = (
    " \tLabel\tslice\tJ.D.-2400000\tJD_UTC\tHJD_UTC\tBJD_TDB\tAIRMASS\tALT_OBJ\tEXPTIME\tRAOBJ2K\tDECOBJ2K"
    "\tX(IJ)_T1\tY(IJ)_T1\tX(FITS)_T1\tY(FITS)_T1\tX-Width_T1\tY-Width_T1\n"
    "1\ta.fits\t1\t60375.381944\t2460375.381944\t2460375.385\t2460375.386\t1.2\t56.1\t0.5\t10.1\t20.2"
    "\t99.5\t824.5\t100.0\t200.0\t3.1\t3.2\n"
)
PLATE = "time_utc,ra,dec_deg,mag\n2024-03-05T21:10:00,10h20m,20.2,5\n"


def read(text, purpose=Purpose.DIRECTIONS, **choices):
    """The layout, and each role's text in the first row."""
    (table,) = read_tables(Source(text.encode(), "plate"))
    layout = infer_layout(table, Choices(**choices), purpose)
    cells = next(table.chunks()).cells
    return layout, {role: layout.text(cells, role)[0] for role in layout.columns}


@pytest.mark.parametrize(
    "header", ["x,y", "X_IMAGE,Y_IMAGE", "xcentroid,ycentroid", "x (mm),y (mm)", "centroidX,centroidY"]
)
def test_x_and_y_alone_are_a_table(header):
    assert read(f"{header}\n1,2\n", Purpose.X_AND_Y)[1] == {"x": "1", "y": "2"}


def test_sextractor_names_only_the_first_column_of_a_vector():
    layout, first = read(SEXTRACTOR, Purpose.REFERENCE_STARS)
    assert first == {"star": "1", "x": "512.2500", "y": "100.7500", "ra": "10.1234567", "dec": "+20.7654321"}
    assert (layout.units["ra"], layout.units["x"], layout.frame) == ("degrees", "pixel", "icrs")
    assert (layout.messages, layout.doubts) == ((), {})


def test_two_pairs_of_x_and_y_are_asked_about_and_the_answer_brings_its_y():
    with pytest.raises(Question) as question:
        read(ASTROIMAGEJ, Purpose.X_AND_Y)
    assert [remedy.value for remedy in question.value.finding.remedies] == ["x=X(FITS)_T1", "x=X(IJ)_T1"]
    layout, first = read(ASTROIMAGEJ, Purpose.X_AND_Y, columns={"x": "X(FITS)_T1"})
    assert first == {"time": "2460375.381944", "x": "100.0", "y": "200.0", "image": "a.fits"}
    assert layout.doubts == {}


def test_x_and_y_beside_a_direction_are_only_passed_on():
    text = "time,ra_deg,dec_deg,x,y\n2024-03-05T21:10:00,150.1,20.2,1,2"
    assert read(text, Purpose.ANY_DIRECTION)[1].keys() == {"time", "ra", "dec"}
    assert read(text, Purpose.X_AND_Y)[1].keys() == {"time", "x", "y"}


def test_a_flags_column_of_another_program_is_not_ours():
    assert "flags" not in read("time,ra_deg,dec_deg,FLAGS\n2024-03-05T21:10:00,150.1,20.2,3")[1]


def test_alpha_and_delta_lose_to_ra_and_dec():
    _, first = read("time,RA,Dec,delta,alpha\nUTC,,,au,deg\n2024-03-05T21:10:00,10:00:24,+20:12:00,1.52,21.5")
    assert (first["ra"], first["dec"]) == ("10:00:24", "+20:12:00")


@pytest.mark.parametrize("cells", ["49.1,-0.874", "249.1,0.874", "03:16:24,00:52:26"])
def test_alpha_and_delta_are_a_direction_where_their_values_show_it(cells):
    assert read(f"time,alpha,delta\n2024-03-05T21:10:00,{cells}")[1]["dec"] == cells.split(",")[1]


def test_alpha_and_delta_that_may_be_a_phase_angle_and_a_distance_are_asked_about():
    text = "time,alpha,delta\n2024-03-05T21:10:00,49.1,0.874"
    with pytest.raises(Question) as question:
        read(text)
    assert question.value.code == "maybe-phase-and-distance"
    assert read(text, columns={"dec": "delta"})[1]["dec"] == "0.874"


@pytest.mark.parametrize(
    ("choices", "code"),
    [
        ({"range_unit": "m"}, "unit-without-column"),
        ({"columns": {"x": "mag"}}, "chosen-column-unused"),
        ({"ra_unit": "hours"}, "ra-unit-unused"),
        ({"date_order": "dmy"}, "date-order-unused"),
        ({"time_format": "excel"}, "time-format-unused"),
    ],
)
def test_a_choice_that_plays_no_part_is_reported(choices, code):
    layout, _ = read(PLATE, **choices)
    assert [each.code for each in layout.messages] == [code]


@pytest.mark.parametrize(
    ("time", "choices"), [("05/03/2024 21:10", {"date_order": "dmy"}), ("45356.88", {"time_format": "excel"})]
)
def test_a_choice_that_is_used_is_not_reported(time, choices):
    assert read(PLATE.replace("2024-03-05T21:10:00", time), **choices)[0].messages == ()


def solved_astroimagej(*apertures):
    names, row = ASTROIMAGEJ.splitlines()
    names += "".join(f"\tRA_{each}\tDEC_{each}" for each in apertures)
    return names + "\n" + row + "".join(f"\t1{count}.5\t2{count}.5" for count in range(len(apertures)))


def test_the_direction_of_astroimagejs_target_is_read_in_hours(cli, write):
    plate = write(solved_astroimagej("C2", "T1"), "Measurements.xls")
    run = cli("correct", plate, "--radius-m=1", "--model=diffuse", "--range-km=5000")
    assert (run["ra_deg"][0], run["dec_deg"][0], run.text("status")) == (172.5, 21.5, ["ok"])


def test_two_targets_of_astroimagej_are_asked_about():
    with pytest.raises(Question, match="RA_T2") as question:
        read(solved_astroimagej("T1", "T2"))
    assert question.value.code == "which-column"
