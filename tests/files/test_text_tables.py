"""Tables as people save them give the result of a clean one, or a question."""

import re

import pytest
from helpers import CLEAN, TYPED, assert_same_result

from phasegui.files import source

TEXT = CLEAN.read_text()
HEADER, *LINES = TEXT.splitlines()
BODY = "\n".join(LINES)
CELLS = [line.split(",") for line in LINES]
SEXAGESIMAL = [line.split(",") for line in (TYPED / "sexagesimal.csv").read_text().splitlines()[1:]]
QUESTIONS = {
    "hours-or-degrees.csv": "--ra-unit",
    "day-or-month.csv": "--date-order",
    "no-declination.csv": "declination",
}


def built(header, row, cells=CELLS):
    return "\n".join([header, *(row(*each) for each in cells)])


@pytest.mark.parametrize("path", sorted(TYPED.iterdir()), ids=lambda path: path.name)
def test_the_typed_plates(cli, clean_rows, path):
    got = cli("correct", path, "--satellite", "PAGEOS")
    if path.name in QUESTIONS:
        assert (got.code, got.out) == (2, "")
        assert QUESTIONS[path.name] in got.err
    else:
        assert got.text("status") == ["ok"] * 4
        assert_same_result(got.rows, clean_rows)


def test_options_settle_the_questions(cli, clean_rows):
    def run(name, *options):
        return cli("correct", TYPED / name, "--satellite", "PAGEOS", *options).rows

    assert_same_result(run("hours-or-degrees.csv", "--ra-unit", "hours"), clean_rows)
    assert [run("day-or-month.csv", "--date-order", order)[0]["time_utc"][:10] for order in ("dmy", "mdy")] == [
        "1967-04-03",
        "1967-03-04",
    ]


SAME = {
    "utf-16 without a mark": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "a title with our name": f"# phasegui workshop\n{TEXT}",
    "R": "\n".join(
        ['"time" "ra" "dec" "range km"', *(f'"{i}" "{t}" {a} {d} {r}' for i, (t, a, d, r) in enumerate(CELLS, 1))]
    ),
    "old mac": TEXT.replace("\n", "\r"),
    "markdown": built(
        "| time | RA (deg) | Dec | range km |\n|---|---|---|---|", lambda *c: "| " + " | ".join(c) + " |"
    ),
    "commented header": f"# a plate, with RA, Dec and time\n#{TEXT}",
    "repeated header": f"{HEADER}\n{LINES[0]}\n\n# second night\n{HEADER}\n" + "\n".join(LINES[1:]),
    "units row": f"time,ra,dec,range\nUTC,deg,deg,km\n{BODY}",
    "totals": f"{TEXT}Total,1,2,3",
    "quoted": built('Time,"RA, deg","Dec, deg","Range, km"', lambda *c: ", ".join(f'"{x}"' for x in c)),
    "metres": built(
        "epoch,R.A. [°],Declination,Slant range (m)", lambda t, a, d, r: f'{t},{a},{d},"{float(r) * 1000:,}"'
    ),
    "radians": built(
        "t,ra_rad,dec_rad,range_km",
        lambda t, a, d, r: f"{t},{float(a) / 57.29577951308232},{float(d) / 57.29577951308232},{r}",
    ),
    "zone in the header": built("Time (UTC+2),ra,dec,range_km", lambda t, *c: ",".join([t.replace("T02", "T04"), *c])),
    "six time columns": built(
        "Year,Month,Day,Hour,Min,Sec,ra,dec,range_km",
        lambda t, *c: ",".join(["1967,3,14", t[11:].replace(":", ","), *c]),
    ),
    "day of year": built("year,doy,UT,ra,dec,range_km", lambda t, *c: ",".join(["1967,73", t[11:], *c])),
    "seconds of day": built(
        "mjd,sod,ra,dec,range_km", lambda t, *c: ",".join([f"39563,{7200 + int(t[14:16]) * 60 + float(t[17:])}", *c])
    ),
    "look-alikes": built("frame,Ra_std,range_rate," + HEADER, lambda t, *c: ",".join([t[17:19], "1", "2", t, *c])),
    "aligned triples": built(
        "Date Time RA Dec Range(km)",
        lambda t, *c: " ".join([t.replace("T", " "), *(x.replace(":", " ") for x in c)]),
        SEXAGESIMAL,
    ),
    "aligned, time in two words": built("UTC RA Dec Range (km)", lambda t, *c: " ".join([t.replace("T", " "), *c])),
    "aligned, names of two words": built("Time UTC   Right Ascension   Dec deg   Range km", lambda *c: "   ".join(c)),
    "sign column": built(
        "time,RAh,RAm,RAs,sign,DEd,DEm,DEs,range_km",
        lambda t, a, d, r: f"{t},{a.replace(':', ',')},{d[0]},{d[1:].replace(':', ',')},{r}",
        SEXAGESIMAL,
    ),
    "catalogue sign": built(
        "time,RAh,RAm,RAs,DE-,DEd,DEm,DEs,range_km",
        lambda t, a, d, r: ",".join([t, *a.split(":"), d[0], *d[1:].split(":"), r]),
        SEXAGESIMAL,
    ),
    "hemisphere": built(
        "time,ra,dec,N/S,range_km", lambda t, a, d, r: f"{t},{a},{d[1:]},{'NS'[d[0] == '-']},{r}", SEXAGESIMAL
    ),
    "merged header": built(
        "time,RA,,,Dec,,,range\n,h,m,s,d,m,s,km",
        lambda t, *c: ",".join([t, *c]).replace(":", ",").replace(",", ":", 2),
        SEXAGESIMAL,
    ),
    "bare part names": built(
        "range_km,RA (h),min,sec,Dec (deg),arcmin,arcsec,time",
        lambda t, a, d, r: f"{r},{a},{d},".replace(":", ",") + t,
        SEXAGESIMAL,
    ),
    "seconds apart": built("date,time,sec,ra,dec,range_km", lambda t, *c: ",".join([t[:10], t[11:16], t[17:], *c])),
    "am and pm": built(
        "date,time,AM/PM,timezone,ra,dec,range_km", lambda t, *c: ",".join([t[:10], t[11:], "PM", "+12:00", *c])
    ),
    "day fraction": built(
        "mjd,mjd_frac,ra,dec,range_km",
        lambda t, *c: ",".join([f"39563,{(130 + int(t[15]) + float(t[17:]) / 60) / 1440}", *c]),
    ),
    "decimal hours": built(
        "date,UT (h),ra,dec,range_km",
        lambda t, *c: ",".join([t[:10], f"{(130 + int(t[15]) + float(t[17:]) / 60) / 60}", *c]),
    ),
    "zone in a title": f"# Time zone: UTC+2\ntime,ra,dec,range_km\n{BODY.replace('T02', 'T04')}",
    "pandas": "\n".join(["   time ra dec range_km", *(f"{i} {' '.join(c)}" for i, c in enumerate(CELLS))]),
    "trailing comments": built(HEADER, lambda *c: ",".join(c) + " # cloud"),
    "aligned, trailing comments": built(HEADER.replace(",", " "), lambda *c: " ".join(c) + " # thin cloud"),
    "a run of NULs": TEXT.replace("\n", "\n" + "\0" * 400, 1),
    "miles": built("time,ra,dec,range (mi)", lambda t, a, d, r: f"{t},{a},{d},{float(r) / 1.609344}"),
    "packed": built(
        "time,RA (hhmmss),Dec (ddmmss),range_km",
        lambda t, *c: ",".join([t, *(x.replace(":", "") for x in c)]),
        SEXAGESIMAL,
    ),
    "a cell of two lines": built(HEADER + ",remark", lambda *c: ",".join([*c, '"thin\ncloud, ""some"""'])),
}


@pytest.mark.parametrize("name", SAME)
def test_same_as_clean(correct, clean_rows, name):
    got = correct(SAME[name])
    assert got.text("status") == ["ok"] * 4, got.err
    assert_same_result(got.rows, clean_rows)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (built("time,ra,dec,range", lambda *c: ",".join(c) + "e3"), "--range-unit"),
        (built(HEADER, lambda *c: ",".join(c), SEXAGESIMAL), "--ra-unit"),
        (BODY, "it has no header"),
        (HEADER, "no observations"),
        ("time,ra,dec\n" + "1967-03-14 02:10,15.31,1\n" * 50 + "1967-03-14 02:10,153.1,1", "--ra-unit"),
        ("time,RA (hh.mmss),Dec (dd.mmss)\n1967-03-14 02:10,15.1824,12.3", "with colons"),
        (f"Time (EST),ra,dec,range_km\n{BODY}", '"EST" is not understood'),
        (f"# Equinox: B1950\n{TEXT}# Equinox: J2000\n{TEXT}", "line 7: this line gives another frame"),
        (TEXT + "time_utc,dec_deg,ra_deg,range_km\n" + BODY, "line 6: this is a second header"),
        (f"time,ra,ra,dec\n{BODY}", "two columns"),
        (f"{HEADER}\n13/04/1967 01:00,1,2,3000\n04/13/1967 01:00,1,2,3000", "--date-order"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "phasegui reads"),
        ('{"time": 1}', "phasegui reads"),
        ("Dear all,\nthe plates are in the post.", "phasegui reads"),
        ("", "empty"),
        (HEADER + ",x" * 1000 + f"\n{BODY}", "1,004 columns"),
        (TEXT + "x" * 200_000, "line 6: the line has at least 200,000 bytes"),
    ],
    ids=range(17),
)
def test_questions_and_refusals(correct, text, words):
    got = correct(text)
    assert (got.code, got.out) == (2, "")
    assert words in got.err


def test_a_file_without_a_header_is_mapped_by_number(correct, clean_rows):
    columns = [f"--column={role}={number}" for number, role in enumerate(("time", "ra", "dec", "range"), 1)]
    assert_same_result(correct(BODY, "--satellite=pageos", *columns).rows, clean_rows)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1967-03-14T02:10:10,abc,1,4000", 'RA "abc" is not an angle'),
        ("1967-03-14T02:10:10,10,91,4000", "outside -90° to 90°"),
        ("1967-03-14T02:10:10,400,1,4000", "outside 0° to 360°"),
        ("1967-03-14T02:10:10,10,,4000", "Dec is missing"),
        ("1967-03-14T02:10:10,10,1,-4", "above 0"),
        ("1967-03-14T02:10:10,10,1,0.001", "not smaller than the range"),
        ("1967-03-14T02:10:10,10,1,inf", "not a length"),
        ("1967-03-14T02:10:10,10,1,", "no range"),
        ("1967-03-14T23:59:60.5,10,1,4000", "no leap second"),
        ("1867-03-14T02:10:10,10,1,4000", "1957 to 2100"),
        ("1967-03-14T02:10:10,10,5,1,4000", "4 columns"),
        ('1967-03-14T02:10:10,"10,1,4000', "RA"),
        ("#N/A,10,1,4000", "Time is missing"),
        ("03/04/1967 02:10,10,1,4000", "write the year first"),
        ("clouds came", "not a real date"),
        ("1967-03-14,10,1,4000", "no time of day"),
        ("1967-03-14 02:10:10 EST,10,1,4000", "zone or scale"),
    ],
)
def test_a_bad_row_is_kept_and_the_others_are_corrected(correct, clean_rows, line, words):
    got = correct("\n".join([HEADER, LINES[0], line, *LINES[1:]]))
    rows = got.rows
    bad = rows.pop(1)
    assert (got.code, bad["status"], bad["ra_corrected_deg"]) == (1, "error", "")
    assert bad["note"].startswith("line 3: ")
    assert words in bad["note"]
    assert_same_result(rows, clean_rows)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Höhenpeißenberg", "cp1252"), ("Звенигородская обсерватория", "cp1251"), ("東京天文台の堂平観測所", "cp932")],
)
def test_code_pages_are_detected_and_named(correct, name, encoding):
    got = correct(built(HEADER + ",place", lambda *c: ",".join([*c, name])).encode(encoding))
    assert got.text("place") == [name] * 4
    assert encoding in got.err


@pytest.mark.parametrize(
    ("header", "frame"),
    [
        ("time,RA (B1950),Dec (B1950),range_km", "fk4"),
        (f"# Equinox: B1950.0\n{HEADER}", "fk4"),
        ("time,RAJ2000,DEJ2000,range_km", "icrs"),
        ("time,RA_TOD,DEC_TOD,range_km", "date"),
        (f"# Frame: true of date\n{HEADER}", "date"),
    ],
)
def test_a_stated_frame_is_used_and_a_contradiction_reported(correct, header, frame):
    assert correct(f"{header}\n{BODY}").text("frame") == [frame] * 4
    other = "icrs" if frame == "date" else "date"
    overruled = correct(f"{header}\n{BODY}", "--satellite=pageos", f"--frame={other}")
    assert overruled.text("frame") == [other] * 4
    assert f"the file says {frame}" in overruled.err


def test_skipped_lines_are_counted_and_listed(correct):
    text = f"Plate 7\n{TEXT}# the end"
    assert "no observation: 2" in correct(text).err
    assert "line 7 skipped (comment): # the end" in correct(text, "--satellite=pageos", "--list-skipped").err


def test_block_boundaries_change_nothing(correct, monkeypatch):
    early = ['1967-03-04 02:10:00,10.5,1,4000,"a\r\nb"'] * 400
    text = "\r\n".join(["time,ra,dec,range_km,remark", *early, *["1967-03-14 02:10:00,155,1,4000,é"] * 50, "bad"])
    whole = correct(text)
    monkeypatch.setattr(source, "BLOCK_BYTES", 5003)
    assert correct(text).out == whole.out
    assert whole["ra_deg"][0] == 10.5
    assert whole.rows[-1]["note"].startswith("line 852:")


@pytest.mark.parametrize("title", ["# Frame: ecliptic", "# timezone = EST", "Time scale: MET", "All in local time"])
def test_a_statement_that_is_not_understood_is_reported(correct, title):
    got = correct(f"{title}\ntime,ra,dec,range_km\n{BODY}")
    assert "above the table is not understood" in got.err
    assert got.text("status") == ["warning"] * 4


def test_a_chosen_column_does_not_lose_its_qualifier_in_silence(correct):
    text = f"Time (EST),RA (1975.0),Dec (1975.0),range (leagues)\n{BODY}"
    assert "--range-unit" in correct(text, "--column=time=1", "--column=range=4").err
    got = correct(text, "--satellite=pageos", "--column=time=1", "--range-km=4000")
    assert '"EST" in "Time (EST)" is not understood' in got.err
    assert '"range (leagues)" is not used' in got.err
    assert "equinox B1975" in got.rows[0]["note"]


def test_year_first_and_packed_angles_by_option(correct):
    got = correct(
        "time,ra,dec\n24-03-14 09:14,103045,-003045",
        "--radius-m=1",
        "--range-km=900",
        "--date-order=ymd",
        "--ra-unit=hhmmss",
    )
    assert (got.text("time_utc"), got["ra_deg"], got["dec_deg"]) == (["2024-03-14T09:14:00.000"], 157.6875, -0.5125)


ROW = "1967-03-14T02:10:00,155.1,-1.5,4821"


@pytest.mark.parametrize("first", ["average", "Total", "#3 of the night", "!", "% cloud 5", '"# good"', "//x"])
def test_a_whole_observation_is_a_row_whatever_its_other_cells_say(correct, first):
    got = correct(f"remark,{HEADER}\ngood,{ROW}\n{first},{ROW}\npoor,{ROW}\naverage,,155.1,-1.5,4821")
    assert got.text("ra_deg") == ["155.100000000"] * 3


@pytest.mark.parametrize(
    "text", [f"{HEADER}\n{ROW}\n#{ROW}", f"% {ROW}\n{HEADER}\n{ROW}", f"sky,{HEADER}\nfair,{ROW}\n# good,{ROW}"]
)
@pytest.mark.parametrize("separator", [",", ";", "  "])
def test_commented_observations_are_counted(correct, text, separator):
    got = correct(text.replace(",", separator))
    assert (len(got.rows), "so left out: 1." in got.err) == (1, True)


def test_a_stray_quote_does_not_swallow_the_next_row(correct):
    assert len(correct(f'{HEADER},remark\n{ROW},"about\n{ROW},5"\n{ROW},x').rows) == 3


@pytest.mark.parametrize(
    "pair", ["10:20:30 -00:30:00", "155.125 -0.5", "10 20 30 -00 30 00", '"155.125, -0.5"', "10h20m30s-0d30m"]
)
def test_ra_and_dec_in_one_column(correct, pair):
    got = correct(f"time,RA Dec (B1950),range_km\n1967-03-14T02:10:00,{pair},4821")
    assert (got["ra_deg"][0], got["dec_deg"][0], got.text("frame")) == (155.125, -0.5, ["fk4"])


def test_zenith_distance_and_a_scale_after_the_time(correct):
    got = correct(
        "time,az,zenith distance (deg),range_km\n1967-03-14 09:14:40 TAI,186,40,4821",
        "--radius-m=1",
        "--station=39,-77,0",
    )
    assert (got["elevation_deg"][0], got.text("time_utc")[0][:19]) == (pytest.approx(50), "1967-03-14T09:14:34")


def test_a_reduced_jd_is_not_taken_for_an_mjd(correct):
    assert "half a day" in correct("JD,ra_deg,dec_deg,range_km\n39563.59,155.1,-1.5,4821").err


@pytest.mark.parametrize(
    ("time", "dec", "words"),
    [
        ("1967-13-14 02:10", "1", "month"),
        ("1967-02-30 02:10", "1", "month is shorter"),
        ("1967-03-14 25:10", "1", "hour"),
        ("1967-03-14 02:71:00", "1", "minutes"),
        ("1967-03-14 02:10", "1:75:00", "minutes"),
        ("1967-03-14 02:10", "1 10 61.5", "seconds"),
    ],
)
def test_a_message_names_the_part_that_is_wrong(correct, time, dec, words):
    assert words in correct(f"{HEADER}\n{time},155.1,{dec},4821").rows[0]["note"]


@pytest.mark.parametrize(
    ("name", "cell", "status", "hour"),
    [
        *(("frame", each, "warning", "09") for each in ("ITRF2014", "EME50")),
        *(("time_scale", each, "warning", "09") for each in ("UT2", "A.1", "UT0")),
        *(("frame", each, "ok", "09") for each in ("12", "img001", "m_17.fits")),
        ("zone", "CET", "error", ""),
        ("zone", "+02:00", "ok", "07"),
        ("zone", "UTC+2", "ok", "07"),
        *(("zone", each, "ok", "09") for each in ("33U", "7", "+23")),
    ],
)
def test_a_column_that_may_give_the_frame_or_the_time_is_not_passed_over(correct, name, cell, status, hour):
    (row,) = correct(f"time,ra_deg,dec_deg,range_km,{name}\n1967-03-14 09:14:40,229.6,-0.4,4865,{cell}\n").rows
    assert (row["status"], row["time_utc"][11:13]) == (status, hour)


@pytest.mark.parametrize("gap", ["             ", " "])
def test_a_blank_cell_of_aligned_text_is_not_filled_from_the_next(correct, gap):
    header, start = "date       time      ra_deg      dec_deg    mag\n", "1967-03-14 09:14:40  229.601279"
    whole = f"{start}  -0.388417  2.1\n"
    text = f"{header}{whole}{start}{gap}2.2\n{whole}"
    got = correct(text if len(gap) > 1 else re.sub(" +", " ", text), "--satellite=PAGEOS", "--range-km=4865")
    assert got.text("status") == ["ok", "error" if len(gap) > 1 else "warning", "ok"]


@pytest.mark.parametrize(
    "names",
    [
        "RA_hr,RA_mn,RA_sc,Dec_deg,Dec_mn,Dec_sc",
        "RA h,RA m,RA s,Dec °,Dec ',Dec ''",
        "ra_h,ra_m,ra_s,dec_d,dec_am,dec_as",
        "ra_h,ra_m,ra_s,dec_deg,dec_amin,dec_asec",
        "ra_h,ra_m,ra_sc,dec_deg,dec_min,dec_as",
    ],
)
def test_angles_in_three_columns_keep_their_minutes(correct, names):
    got = correct(f"time,{names},range_km\n1967-03-14T09:14:40,15,18,24.3,-10,23,18,4865.5\n")
    assert (*got["ra_deg"], *got["dec_deg"]) == pytest.approx((229.60125, -10.388333))


@pytest.mark.parametrize(
    ("names", "cells", "status"),
    [
        ("time,ra_deg,dec_deg,dec_part", "229,-10,23", "warning"),
        ("time,ra_deg,dec_deg,dec_err", "229,-10,0.5", "ok"),
        ("time,ms,ra_deg,dec_deg", "500,229,-10", "warning"),
    ],
)
def test_a_column_that_may_hold_the_rest_of_a_value_is_warned_of(correct, names, cells, status):
    assert correct(f"{names},range_km\n1967-03-14T09:14:40,{cells},4865\n").text("status") == [status]


@pytest.mark.parametrize(
    ("title", "want"),
    [
        ("Time: UTC+2", ("ok", "07:14:40", "icrs")),
        ("UTC offset: -5", ("ok", "14:14:40", "icrs")),
        ("Time (TAI)", ("ok", "09:14:34", "icrs")),
        ("Positions are referred to the equator and equinox of 1950.0", ("ok", "09:14:40", "fk4")),
        *((each, ("ok", "09:14:40", "date")) for each in ("RA/Dec: apparent", "Apparent RA and Dec", "Coords: JNow")),
        *(
            (each, ("warning", "09:14:40", "icrs"))
            for each in ("GPS time", "Clock: GPS", "Beijing time", "Time: CET", "Zeit: MESZ", "Coordinates: galactic")
        ),
        *(
            (each, ("ok", "09:14:40", "icrs"))
            for each in ("Exposure time: 2 s", "Positions of 1967", "Apparent magnitude 2", "Ranges in km")
        ),
    ],
)
def test_a_title_is_honoured_or_warned_of(correct, title, want):
    (row,) = correct(f"# {title}\ntime,ra_deg,dec_deg,range_km\n1967-03-14T09:14:40,229.6,-0.4,4865\n").rows
    assert (row["status"], row["time_utc"][11:19], row["frame"]) == want


def test_what_is_said_of_the_range_or_the_azimuth_apart_from_its_name_counts(correct):
    start = "time,ra_deg,dec_deg,range"
    assert "--range-unit" in correct(f"# ranges in miles\n{start}\n1967-03-14T09:14:40,229,0,3023.3\n").err
    got = correct(f"{start},range_unit,coord_sys\n1967-03-14T09:14:40,229,0,3023.3,mi,B1950\n")
    assert (*got["range_km"], *got.text("frame")) == (pytest.approx(4865.53, abs=0.01), "fk4")
    text = "# Azimuth measured from south\ntime,az,alt,range_km\n1967-03-14T09:14:40,0,50,4865\n"
    assert "from south" in correct(text, "--satellite=PAGEOS", "--station=39,-77,0").text("note")[0]


@pytest.mark.parametrize(
    ("names", "cells", "want"),
    [
        ("range_km,radius_mm", "4865,1075", (4865, 1.075)),
        ("range_km,Diameter (mm)", "4865,2150", (4865, 1.075)),
        ("range_m (m),radius_m [m]", "4865000,1.075", (4865, 1.075)),
        ("range_mm,radius_m", "4865000000,1075 mm", (4865, 1.075)),
        ("range_km,radius_m", "4.865D+03,1.075d+00", (4865, 1.075)),
    ],
)
def test_lengths_keep_their_unit(correct, names, cells, want):
    got = correct(f"time,ra_deg,dec_deg,{names}\n1967-03-14T09:14:40,229,0,{cells}\n", "--model=diffuse")
    assert (*got["range_km"], *got["radius_m"]) == pytest.approx(want)


@pytest.mark.parametrize("name", ["range_mkm", "Range (Mkm)", "Range (Mm)"])
def test_a_unit_with_a_prefix_is_not_the_plain_unit(correct, name):
    got = correct(f"time,ra_deg,dec_deg,{name}\n1967-03-14T09:14:40,229,0,486\n", "--radius-m=1", "--model=diffuse")
    assert got.code in (1, 2)


@pytest.mark.parametrize(
    ("names", "cells", "options"),
    [
        ("jd,fr", "2460384.5,0.375", ()),
        ("jd,jd_frac", "2460384,0.875", ()),
        ("jd1,jd2", "2460385.0,-0.125", ("--column=time=jd1+jd2",)),
        ("day,fraction", "60384,0.375", ("--column=time=1+2",)),
        ("JD-2400000.5,n", "60384.375,1", ("--column=time=1",)),
        ("mjd,n", "6.0384375D+04,1", ()),
    ],
)
def test_a_day_and_its_fraction_are_added(correct, names, cells, options):
    got = correct(f"{names},ra_deg,dec_deg,range_km\n{cells},229,0,2000\n", "--satellite=Ajisai", *options)
    assert got.text("time_utc") == ["2024-03-15T09:00:00.000"]


def test_a_whole_day_before_an_unused_fraction_is_warned_of(correct):
    got = correct("jd,part,ra_deg,dec_deg,range_km\n2460384.5,0.375,229,0,2000\n", "--satellite=Ajisai")
    assert '"part" may hold the rest of "jd"' in got.text("note")[0]


def test_a_shortened_jd_is_not_offered_as_an_mjd(correct):
    text = "JD-2400000,ra_deg,dec_deg,range_km\n60384.875,229,0,2000\n"
    got = correct(text, "--satellite=Ajisai", "--column=time=1", "--time-format=mjd")
    assert (got.code, "Add 2400000 " in got.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "status"),
    [
        *((each, "warning") for each in ("time_cest", "localTime", "BJD_TDB", "t_helio")),
        *((each, "ok") for each in ("shutter_opened", "best_time", "Local time (UTC+2)")),
    ],
)
def test_a_chosen_columns_name_is_still_heeded(correct, name, status):
    text = f"{name},ra_deg,dec_deg,range_km\n2024-03-15T09:00:00,229,0,2000\n"
    assert correct(text, "--satellite=Ajisai", "--column=time=1").text("status") == [status]


def test_a_chosen_range_in_another_unit_is_asked_about(correct):
    text = "time,ra_deg,dec_deg,range_nmi\n2024-03-15T09:00:00,229,0,2000\n"
    assert "--range-unit" in correct(text, "--satellite=Ajisai", "--column=range=4").err


def test_an_azimuth_from_the_south_is_not_in_seconds(correct):
    text = "time,Azimuth (from S),alt,range_km\n1967-03-14T09:14:40,0,50,4865\n"
    got = correct(text, "--satellite=PAGEOS", "--station=39,-77,0", "--column=azimuth=2")
    assert '"from S"' in got.text("note")[0]


PLAIN = "time,ra_deg,dec_deg,range_km\n"
ONE = "1967-03-14T09:14:40,229,0,4865\n"


@pytest.mark.parametrize(
    "below", [PLAIN + "TT,deg,deg,km", PLAIN + "UTC,h,deg,km", "UTC,deg,deg,m", "Time scale: TT", "Equinox: 1950.0,,,"]
)
def test_a_later_statement_that_differs_is_refused(correct, below):
    got = correct(f"{PLAIN}{ONE}{below}\n{ONE}")
    assert (got.code, "own file" in got.err) == (2, True)


@pytest.mark.parametrize("below", [PLAIN + "UTC,deg,deg,km", "Time scale: UTC", "no image,m,,"])
def test_a_later_statement_that_agrees_stops_nothing(correct, below):
    assert correct(f"{PLAIN}{ONE}{below}\n{ONE}").text("status").count("ok") == 2


def test_a_frame_that_was_left_behind_is_not_taken(correct):
    (row,) = correct(f"# Precessed from B1950 to J2000\n{PLAIN}{ONE}").rows
    assert (row["status"], row["frame"]) == ("ok", "icrs")
    assert correct(f"# Converted from B1950\n{PLAIN}{ONE}").text("status") == ["warning"]


def test_a_unit_in_a_title_is_not_passed_over(correct):
    assert "--range-unit" in correct(f"# Range unit: m\n{PLAIN.replace('_km', '')}{ONE}").err
    assert correct(f"# Range unit: m\n{PLAIN}{ONE}").text("status") == ["ok"]
    text = "# Angles in radians\ntime,az,el,range_km\n1967-03-14T09:14:40,3.1,0.9,4865\n"
    assert "in radians" in correct(text, "--satellite=PAGEOS", "--station=39,-77,0").text("note")[0]
    assert "in feet" in correct(f"# Radius in feet\nradius,{PLAIN}50,{ONE}", "--model=diffuse").text("note")[0]


def test_a_quoted_remark_may_hold_a_line_with_commas_and_numbers(correct):
    remark = "seen with\nplates 12, 1967-03-14, 13.5, 14.5, 15.5\nend"
    got = correct(
        f'{HEADER},remark\n1967-03-14T09:10:00,229.01,-1.5,4820,"{remark}"\n1967-03-14T09:11,229.1,-1.5,4821,x'
    )
    assert got.text("remark") == [remark, "x"]


def test_a_row_between_two_stray_quotes_stays_a_row(correct):
    rows = [f"1967-03-14T09:1{minute}:00,229.01,-1.5,4820,{remark}" for minute, remark in enumerate(['"a', "b", 'c"'])]
    assert len(correct("\n".join([f"{HEADER},remark", *rows])).rows) == 3
