"""Element sets give the same orbits in every form in which people save them. All of them are invented."""

import csv
import io
import json
import random
import zipfile
from dataclasses import astuple, replace

import pytest
import xlsxwriter
from sgp4.io import fix_checksum

from phasegui import InputError
from phasegui.files.element_sets.omm import as_omm
from phasegui.files.element_sets.tle import as_tle
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source
from phasegui.work.file_contents import content_of

TLES = [
    (
        "MARBLE A",
        fix_checksum("1 90001U          24065.50000000  .00000123  00000-0  12000-4 0  999"),
        fix_checksum("2 90001  63.2000  75.0000 0012000  20.0000  40.0000  7.91000000    1"),
    ),
    (
        "MARBLE B",
        fix_checksum("1 90002U          24073.25000000  .00000000  00000-0  00000-0 0  999"),
        fix_checksum("2 90002  98.4000 110.0000 0021000 150.0000 260.0000  8.43000000    1"),
    ),
]
PLAIN = "".join(f"{name}\n{first}\n{second}\n" for name, first, second in TLES)
KEYWORDS = [
    *("OBJECT_NAME", "EPOCH", "MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE"),
    *("ARG_OF_PERICENTER", "MEAN_ANOMALY", "NORAD_CAT_ID", "BSTAR", "MEAN_MOTION_DOT"),
]
ROWS = [
    ["MARBLE A", "2024-03-05T12:00:00", 7.91, 0.0012, 63.2, 75.0, 20.0, 40.0, 90001, 1.2e-5, 1.23e-6],
    ["MARBLE B", "2024-03-13T06:00:00", 8.43, 0.0021, 98.4, 110.0, 150.0, 260.0, 90002, 0, 0],
]
RECORDS = [dict(zip(KEYWORDS, row, strict=True)) for row in ROWS]


def table(rows=(KEYWORDS, *ROWS), separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def workbook(rows):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return data.getvalue()


def zipped(text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("orbits.txt", text)
    return data.getvalue()


def each_tle(template):
    return "".join(template.format(*lines) for lines in TLES)


def each_record(around, member):
    return "".join(around.format("".join(member.format(*pair) for pair in each.items())) for each in RECORDS)


def source(content):
    return Source(content if isinstance(content, bytes) else content.encode(), "orbits")


FORMS = {
    "table": table(),
    "title": "Orbits for the March run\n\n" + table(),
    "decimal commas": table(separator=";")
    .replace(".", ",")
    .lower()
    .replace("marble a", "MARBLE A")
    .replace("marble b", "MARBLE B"),
    "day first": table().replace("2024-03-05T", "05/03/2024 ").replace("2024-03-13T", "13/03/2024 "),
    "plain words": table().replace("RA_OF_ASC_NODE", "RAAN (deg)").replace("MEAN_MOTION,", "Mean motion [rev/day],"),
    "UTF-16": table(separator="\t").encode("utf-16"),
    "workbook": workbook([["Orbits"], [], KEYWORDS, *ROWS]),
    "zip": zipped(table()),
    "JSON": json.dumps(RECORDS),
    "JSON in an object": json.dumps({"count": 2, "data": RECORDS}, indent=1),
    "JSON lines": "\n".join(map(json.dumps, RECORDS)),
    "JSON with a stray comma": json.dumps(RECORDS).replace("}", ",}"),
    "JSON by column": json.dumps({key: [each[key] for each in RECORDS] for key in KEYWORDS}),
    "KVN": each_record("CCSDS_OMM_VERS = 2.0\n{}", "{} = {}\n").replace("63.2", "63.2 [deg]"),
    "XML": f"<ndm>{each_record('<omm>{}</omm>', '<{0}>{1}</{0}>')}</ndm>",
    "TLE in JSON": json.dumps([{"line2": b, "line1": a, "name": name} for name, a, b in TLES]),
    "TLE in JSON by name": json.dumps({name: [a, b] for name, a, b in TLES}),
    "TLE in one JSON text": json.dumps([{"info": {"satname": name}, "tle": f"{a}\r\n{b}"} for name, a, b in TLES]),
    "Gpredict": each_tle("[Satellite]\nVERSION=1.1\nNAME={0}\nNICKNAME=Mine\nTLE1={1}\nTLE2={2}\nSTATUS=0\n\n"),
    "TLE in a table": table([("name", "line1", "line2"), *TLES]),
    "TLE in a workbook": workbook([[line] for line in PLAIN.splitlines()]),
    "quoted mail": each_tle("> {}\n> {}\n> {}\n"),
    "double spacing": PLAIN.replace("\n", "\n\n"),
    "web page": f"<html><body><pre>{PLAIN}</pre></body></html>",
    "TLE in a zip": zipped(PLAIN),
}


def assert_same(got, want):
    for one, other in zip(got, want, strict=True):
        assert astuple(one)[:3] == astuple(other)[:3]  # the name and the two identifiers
        assert astuple(one)[3:] == pytest.approx(astuple(other)[3:], rel=1e-12, abs=1e-15)


@pytest.fixture(scope="module")
def plain():
    orbits, _ = read_orbits(source(PLAIN))
    assert [(each.name, each.norad, each.epoch_mjd) for each in orbits] == [
        ("MARBLE A", "90001", 60374.5),
        ("MARBLE B", "90002", 60382.25),
    ]
    return orbits


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_orbits_without_a_word(plain, form):
    orbits, findings = read_orbits(source(FORMS[form]))
    assert_same(orbits, plain)
    assert findings == []


@pytest.mark.parametrize("form", [form for form in FORMS if form != "TLE in a workbook"])
def test_a_file_that_is_dropped_on_the_window_is_known_as_orbits(plain, form):
    assert_same(content_of(source(FORMS[form]), None).orbits, plain)


def test_a_whole_catalogue_on_one_line_of_json():
    orbits, _ = read_orbits(source(json.dumps(RECORDS * 1500)))
    assert len(orbits) == 3000


@pytest.mark.parametrize(
    ("written", "norad"), [("100123", "100123"), ("799501234", "799501234"), ("A0123", "100123"), ("11", "11")]
)
def test_a_number_of_any_length(plain, written, norad):
    first, second = (line[:-1].replace("90001", written) for line in TLES[0][1:])
    orbits, findings = read_orbits(source(f"MARBLE A\n{first}\n{second}"))
    assert_same(orbits, [replace(plain[0], norad=norad)])
    assert findings == []


def test_a_day_of_the_year_that_is_padded_with_blanks():
    (orbit,), _ = read_orbits(source("\n".join(TLES[0]).replace("24065.5", "24  5.5")))
    assert orbit.epoch_mjd == 60314.5


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (PLAIN.replace(TLES[0][2], ""), "half-a-tle", "line 2: the TLE of 90001 has no second line"),
        (PLAIN.replace(TLES[0][1], ""), "half-a-tle", "line 3: the TLE of 90001 has no first line"),
        (PLAIN.replace(TLES[0][1], " ".join(TLES[0][1].split())), "damaged-tle", "90001"),
        (PLAIN.replace("12000-4 0", "12000-4 4"), "element-set-left-out", "SGP4-XP"),
        (table().replace("63.2", "632"), "element-set-left-out", "line 2: the element set of MARBLE A"),
        (table().replace("63.2", ""), "element-set-left-out", "no INCLINATION"),
        (table().replace("63.2", "63,2"), "element-set-left-out", "columns"),
        (table().replace("2024-03-05T", "05/03/2024 "), "element-set-left-out", "year first"),
        (table().replace("2024-03-05T12:00:00", "45356.5"), "element-set-left-out", "EPOCH"),
        (json.dumps(RECORDS[::-1])[:-30], "elements-cut-short", "cut short"),
    ],
    ids=range(10),
)
def test_a_set_that_cannot_be_used_is_reported_and_the_other_is_kept(plain, text, code, words):
    orbits, (finding,) = read_orbits(source(text))
    assert_same(orbits, plain[1:])
    assert finding.code == code
    assert words in finding.message()


@pytest.mark.parametrize(
    "text", [table().replace("INCLINATION", "INCLINATION (rad)"), table([KEYWORDS, ["", "", "", "", "rad"], *ROWS])]
)
def test_an_angle_in_radians_is_not_taken_for_degrees(text):
    with pytest.raises(InputError, match="no INCLINATION"):
        read_orbits(source(text))


def test_no_set_vanishes_without_a_word_when_a_character_is_lost():
    rng = random.Random(18)
    for _ in range(300):
        place = rng.randrange(len(PLAIN))
        text = PLAIN[:place] + rng.choice(["", " ", "x", "  "]) + PLAIN[place + 1 :]
        try:
            orbits, findings = read_orbits(source(text))
        except InputError:
            continue
        assert len(orbits) == 2 or findings, text


def test_what_we_write_reads_back(plain):
    sets = [replace(plain[0], ephemeris_type=2), replace(plain[1], name='#1, "the ball"')]
    assert_same(read_orbits(source(as_omm(sets)))[0], sets)
    assert_same(read_orbits(source("\n".join(map(as_tle, plain))))[0], plain)


def test_orbits_given_as_observations_are_named_as_such(correct):
    for form in ("table", "workbook", "Gpredict", "TLE in JSON"):
        assert "holds orbits, not observations" in correct(FORMS[form]).err
