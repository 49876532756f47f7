import datetime

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from phasegui.text.angles import format_degrees, format_hours, parse_angles, split_pair
from phasegui.text.numbers import parse_lengths
from phasegui.text.times import TimeStyle, format_times, parse_times


def degrees(text, compass="NS", sexagesimal="degrees"):
    return parse_angles(pl.Series([text]), compass).degrees("degrees", sexagesimal).item()


def iso(text, **style):
    return format_times(parse_times(pl.Series([text]), TimeStyle(**style)))[0]


@pytest.mark.parametrize(
    "text",
    [
        *("-0.5125", "-0,5125", "−0.5125°", "-5.125e-1", "-00:30:45", "-0 30 45.0", "–00°30′45″", "-0d30m45s"),
        *(
            "-00° 30' 45\"",
            "-0°30'45''.0",
            "- 0 30.75",
            "0 30 45 S",
            "S0°30'45\"",
            "0 -30 45",
            "-00_30_45",
            "－０.５１２５",
        ),
        *("-0.5125 deg", "-00D30M45S", "-0º30’45”", "'-00:30:45", "-00:30:45,0", "-0.00894481241647 rad"),
    ],
)
def test_spellings_of_an_angle(text):
    assert degrees(text) == pytest.approx(-0.5125, abs=1e-11)


@pytest.mark.parametrize(
    "text", ["10h20m30.5s", "10ʰ20ᵐ30ˢ.5", "10 20 30.5", "10H 20M 30.5S", "10.3418055556h", "155°07′37.5″"]
)
def test_spellings_of_right_ascension(text):
    assert degrees(text, "", "hours") == pytest.approx(155.127083333, abs=1e-8)


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "10:", "10:60:00", "10:20:61", "10.5:20", "1:2:3:4", "ca. 12", "10:-5:3", "-5 S", "1.2.3"],
)
def test_what_is_no_angle(text):
    assert np.isnan(degrees(text))


@given(st.floats(-90, 90), st.floats(0, 359.999), st.sampled_from([None, ":", " "]))
def test_angles_survive_writing_and_reading(dec, ra, separator):
    marks = str.maketrans(dict.fromkeys("hm°′", separator) | dict.fromkeys(" s″")) if separator else {}
    assert degrees(format_degrees(dec).translate(marks)) == pytest.approx(dec, abs=2e-8)
    assert degrees(format_hours(ra).translate(marks), "", "hours") == pytest.approx(ra, abs=3e-8)


def test_rounding_carries():
    assert (format_hours(359.99999999999), format_degrees(-0.99999999999)) == ("00h 00m 00.00000s", "-01° 00′ 00.0000″")


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        ("10:20:30.1 -01:30:30", ("10:20:30.1", "-01:30:30")),
        ("10 20 30.1 01 30 30", ("10 20 30.1", "01 30 30")),
        ("155.1, 1.5", ("155.1", "1.5")),
        ("155.1,1.5", ("155.1", "1.5")),
        ("155,1\t-1,5", ("155,1", "-1,5")),
        ("RA: 10h 20m 30s, Dec: +1° 30′ 30″", ("10h 20m 30s", "+1° 30′ 30″")),
        ("10h20m30s 1d30m", ("10h20m30s", "1d30m")),
        *((single, None) for single in ("10 20 30.1", "10 20.5", "155,1", "-1.5", "10h 20m", "1.5e-3", "155° 07′")),
        *((single, None) for single in ("+23 41", "-0 23.5", "−23 41 10", "23° 41", "23d 41'")),
        *((single, None) for single in ("23 41 N", "23 41S", "23 41,5")),
    ],
)
def test_pasted_pairs(text, pair):
    assert split_pair(text) == pair


@pytest.mark.parametrize(
    "text",
    [
        *("1967-03-14T02:10:30", "1967-03-14 2:10:30Z", "1967/3/14 02:10:30 UTC", "1967-03-14T03:10:30+01:00"),
        *("1967-03-13T21:10:30-0500", "1967-03-14 04:10:30 GMT+2", "14.03.1967 02:10:30,0", "3/14/1967 2:10:30 AM"),
        *("14 Mar 1967 02:10:30", "March 14th, 1967 02:10:30", "14-MAR-67 02:10:30", "1967 Mar 14 02 10 30"),
        *("14. März 1967 02:10:30", "Tue, 14 Mar 1967 02:10:30 +0000", "Tue Mar 14 02:10:30 1967", "1967-073T02:10:30"),
        *("1967:073:02:10:30", "19670314T021030Z", "19670314021030", "19670314 021030.0", "1967-03-14 02h10m30s"),
        *(
            "39563.090625",
            "MJD 39563.090625",
            "JD2439563.590625",
            "2439563,590625",
            "3.9563090625e4",
            "1967 03 14.090625",
        ),
        *(
            "1967年3月14日 02:10:30",
            "1967-03-14 02:10.5",
            "1967-03-14_02-10-30",
            "14 de marzo de 1967 02:10:30",
            "1967-073.090625",
        ),
    ],
)
def test_spellings_of_a_time(text):
    assert iso(text) == "1967-03-14T02:10:30.000"


@pytest.mark.parametrize(
    "text",
    [
        *(
            "1967-03-14",
            "02:10:30",
            "1967-02-29T00:00:00",
            "1967-13-01T00:00:00",
            "1967-03-00T00:00:00",
            "1967-366T00:00:00",
        ),
        *("1967-03-14T24:00:01", "1967-03-14T02:60:00", "1967-03-14T02:10:60.1", "03/04/1967 02:10", "19/05/01 02:10"),
        *("1967-03-14 02:10 CET", "1967-03-14 13:10 pm", "1967-03-14T02:10:30+25:00", "1967-03-14 2", "12", "nan"),
    ],
)
def test_what_is_no_time(text):
    assert iso(text) is None


def test_leap_seconds_midnights_and_microseconds():
    assert iso("2017-01-01T00:59:60.5+01:00") == "2016-12-31T23:59:60.500"
    assert iso("1999-12-31T24:00:00") == iso("1/1/2000 12:00 am") == "2000-01-01T00:00:00.000"
    assert iso("2020-09-17T04:20:04.192001Z") == "2020-09-17T04:20:04.192001"
    assert iso("2020-09-17T23:59:59.9999999") == "2020-09-18T00:00:00.000"
    assert iso("2439563.5902806713") == iso("24545.09028067129", number_format="excel") == "1967-03-14T02:10:00.250"
    assert iso("1600000000.5", number_format="unix") == "2020-09-13T12:26:40.500"


PICTURES = [
    "%Y-%m-%dT%H:%M:%S.%f",
    "%Y-%jT%H:%M:%S.%fZ",
    "%d.%m.%Y %H:%M:%S,%f",
    "%b %d, %Y %I:%M:%S.%f %p",
    "%Y%m%d%H%M%S.%f",
]


@given(st.datetimes(datetime.datetime(1957, 1, 2), datetime.datetime(2100, 12, 30)), st.sampled_from(PICTURES))
def test_times_survive_writing_and_reading(time, picture):
    assert datetime.datetime.fromisoformat(iso(time.strftime(picture), date_order="dmy")) == time


@given(st.lists(st.text("0123456789:-+., TZhmsd°/e", max_size=24) | st.text(max_size=8), min_size=1, max_size=30))
def test_a_cell_reads_alike_whatever_its_neighbours(texts):
    cells = pl.Series(texts, dtype=pl.String)
    np.testing.assert_array_equal(parse_angles(cells, "NS").degrees(), [degrees(text) for text in texts])
    assert format_times(parse_times(cells, TimeStyle())).to_list() == [iso(text) for text in texts]


@pytest.mark.parametrize(
    ("text", "mark", "km"),
    [
        *(
            (text, "", 4821.375)
            for text in ("4,821.375", "4.821,375", "4\u00a0821,375", "4'821.375", "4821,375", "4821375 m")
        ),
        *(
            ("4,821", ".", 4821),
            ("4,821", ",", 4.821),
            ("4.821", ",", 4821),
            ("4.821", "", 4.821),
            ("4,821", "", np.nan),
        ),
        *(("1,234,567", "", 1234567), ("12 miles", "", np.nan), ("4,82,1", "", np.nan)),
    ],
)
def test_lengths(text, mark, km):
    assert parse_lengths(pl.Series([text]), mark, "km", "km").item() == pytest.approx(km, nan_ok=True)


@given(st.lists(st.tuples(st.datetimes(), st.integers(0, 28), st.sampled_from("0369 T:-x")), min_size=2, max_size=6))
def test_times_of_one_width_read_as_they_do_singly(changes):
    texts = [each.isoformat(timespec="milliseconds") for each, _, _ in changes]
    texts = [
        text[:at] + new + text[at + 1 :] if at < 23 else text for text, (_, at, new) in zip(texts, changes, strict=True)
    ]
    together, apart = (parse_times(pl.Series(each), TimeStyle()) for each in (texts, [*texts, None]))
    np.testing.assert_array_equal([together.day, together.seconds], [apart.day[:-1], apart.seconds[:-1]])


def test_seconds_that_were_rounded_up_to_sixty_are_carried():
    assert iso("2024-03-05T21:59:60.0") == iso("5 March 2024 21:59:60") == "2024-03-05T22:00:00.000"
    assert degrees("-04:59:60.0") == pytest.approx(-5)
    assert np.isnan(degrees("-04:59:60.1"))
