"""The limits on the list, local time, the next pass, calendars, precise orbits, and the doubts of predicted plates."""

from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import icalendar
import numpy as np
import pytest
from helpers import DATA

import phasegui
from phasegui.core.errors import InputError
from phasegui.core.passes.local_time import Hours, LocalTime
from phasegui.core.passes.spans import SHORTEST_SPAN_S, Cause, Spans, find_spans
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.reduction.passes.prediction import PredictedPlate
from phasegui.work.commands.passes import HOURS, TIMEZONE

TLE = DATA / "reference" / "invented.tle"
SEARCH = ("passes", "--tle", TLE, "--start=2024-03-14", "--days=2")
HOME = "--station=39.03,-76.83,45"
AMSTERDAM = ZoneInfo("Europe/Amsterdam")


def in_utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def test_faint_passes_are_left_out_and_counted(cli):
    every = cli(*SEARCH, HOME, "--radius-m=1")
    limit = round(float(np.median(every["magnitude"])), 2)
    got = cli(*SEARCH, HOME, "--radius-m=1", f"--max-magnitude={limit}")
    assert got.rows == [row for row in every.rows if float(row["magnitude"]) <= limit]
    assert f"fainter than magnitude {limit:g}: {len(every.rows) - len(got.rows)}." in got.err


def test_an_unknown_magnitude_is_not_taken_for_faint(cli):
    got = cli(*SEARCH, HOME, "--max-magnitude=-1")
    assert got.rows == cli(*SEARCH, HOME).rows
    assert "may be too faint" in got.err


@pytest.mark.parametrize(("start", "hours"), [("2024-03-29", (2, 4)), ("2024-10-25", (2, 3)), ("2024-10-25", (22, 1))])
def test_hours_and_local_starts_through_a_change_of_the_clocks(cli, start, hours):
    search = ("passes", "--tle", TLE, "--station=52,5,0", f"--start={start}", "--days=4", "--timezone=Europe/Amsterdam")
    every = cli(*search).rows
    first, last = hours

    def reaches_into_hours(row):
        begins = in_utc(row["start_utc"])
        duration = in_utc(row["end_utc"]) - begins
        times = (begins + duration * part for part in np.linspace(0, 0.99999, 500))
        return any((each.astimezone(AMSTERDAM).hour - first) % 24 < (last - first) % 24 for each in times)

    got = cli(*search, f"--hours={first}-{last}")
    assert got.rows == list(filter(reaches_into_hours, every))
    assert 0 < len(got.rows) < len(every)
    assert f"(Europe/Amsterdam): {len(every) - len(got.rows)}." in got.err
    want = [in_utc(row["start_utc"]).astimezone(AMSTERDAM).isoformat(timespec="milliseconds") for row in every]
    assert [row["start_local"] for row in every] == want
    assert {each[-6:] for each in want} == {"+01:00", "+02:00"}
    assert list(every[0])[-3:] == ["note", "start_local", "flags"]


def test_an_hour_that_comes_twice_counts_twice_and_one_that_is_skipped_never():
    starts_s = np.array([-0.5, 0.5, 1.5, 2.5]) * 3600
    autumn, spring = (
        LocalTime(day, AMSTERDAM).reaches_into(Hours(120, 180), starts_s, starts_s + 60) for day in (60610, 60400)
    )
    assert (autumn.tolist(), spring.any()) == ([False, True, True, False], False)


@pytest.mark.parametrize(
    ("given", "want"),
    [
        ("18-23", "18:00-23:00"),
        ("21:30 – 02:00", "21:30-02:00"),
        ("9pm to 12am", "21:00-00:00"),
        ("2130-24", "21:30-24:00"),
        ((21.5, 2), "21:30-02:00"),
        ((18.25, 23), "18:15-23:00"),
    ],
)
def test_ways_to_write_hours(given, want):
    assert str(HOURS.read(given)) == want


@pytest.mark.parametrize("given", ["18", "18-25", "20-20", "6-11pm", "18:61-20", "18.30-20", "", "1-2-3", 5])
def test_hours_that_are_refused(given):
    with pytest.raises(InputError) as raised:
        HOURS.read(given)
    assert raised.value.code == "bad-hours"


@pytest.mark.parametrize(
    ("given", "hours_ahead"),
    [
        ("new york", -5),
        ("ASIA/KATHMANDU", 5.75),
        ("UTC+2", 2),
        ("-03:30", -3.5),
        (AMSTERDAM, 1),
        (timezone(timedelta(hours=9), "x"), 9),
    ],
)
def test_ways_to_name_a_zone(given, hours_ahead):
    zone = TIMEZONE.read(given)
    for each in (zone, TIMEZONE.read(str(zone))):
        assert each.utcoffset(datetime(2024, 1, 1)) == timedelta(hours=hours_ahead)


def test_a_misspelt_zone_gets_the_nearest(cli):
    got = cli(*SEARCH, HOME, "--timezone=Europe/Amsterdm")
    assert (got.code, "Europe/Amsterdam" in got.err) == (2, True)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_script_has_the_same_limits(cli):
    got = phasegui.passes(
        TLE, (52, 5, 0), start="2024-03-14", days=2, radius_m=1, max_magnitude=9, hours=(18, 23), timezone=AMSTERDAM
    )
    options = ("--radius-m=1", "--max-magnitude=9", "--hours=18-23", "--timezone=amsterdam")
    assert list(got["start_local"]) == cli(*SEARCH, "--station=52,5,0", *options).text("start_local") != []


@pytest.mark.parametrize(
    ("station", "start", "is_rough"),
    [(HOME, "2024-03-14T12:00", False), ("--station=69.66,18.94,100", "2024-06-01", True)],
)
def test_the_next_pass_is_the_first_of_a_longer_search(cli, station, start, is_rough):
    search = ("passes", "--tle", TLE, "--satellite=99001", station, f"--start={start}")
    got = cli(*search, "--days=0.1")
    first = in_utc(cli(*search, "--days=200").rows[0]["start_utc"]) + timedelta(seconds=0.5)
    assert (got.code, got.rows) == (0, [])
    assert f"{first:%Y-%m-%d %H:%M} UTC" in got.err
    assert ("days from then" in got.err) == is_rough


def test_no_pass_within_a_year_is_said(cli):
    assert "Nor is there one in the year after" in cli(*SEARCH, HOME, "--satellite=99006").err
    assert "in the days searched or in the year after" in cli(*SEARCH, HOME, "--radius-m=1", "--max-magnitude=-9").err


def test_a_calendar_has_the_passes_and_keeps_text_as_text(cli, write, tmp_path):
    name = "Zoë's roof, east; a\\b: " + "é星" * 40
    stations = write(f'name,latitude,longitude,height_m\n"{name}",39.03,-76.83,45\n', "stations.csv")
    search = ("passes", "--tle", TLE, "--stations", stations, "--start=2024-04-14", "--days=1", "--radius-m=1")
    want = cli(*search).rows
    assert cli(*search, "-o", tmp_path / "a.ics").code == 0
    data = (tmp_path / "a.ics").read_bytes()
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in data.split(b"\r\n"))
    events = icalendar.Calendar.from_ical(data).walk("VEVENT")
    assert len({event["UID"] for event in events}) == len(want) > 3
    for event, row in zip(events, want, strict=True):
        assert abs(event.decoded("DTSTART") - in_utc(row["start_utc"])) <= timedelta(seconds=0.5)
        assert abs(event.decoded("DTEND") - in_utc(row["end_utc"])) <= timedelta(seconds=0.5)
        assert (event["LOCATION"], row["note"] in event["DESCRIPTION"]) == (name, True)


def test_a_calendar_may_be_empty_but_holds_no_plate(cli, tmp_path):
    assert cli(*SEARCH, HOME, "--satellite=99006", "-o", tmp_path / "a.ics").code == 0
    components = icalendar.Calendar.from_ical((tmp_path / "a.ics").read_bytes()).subcomponents
    assert [each.name for each in components] == ["VTIMEZONE"]
    got = cli(*SEARCH, HOME, "--step=60", "-o", tmp_path / "b.ics")
    assert (got.code, "only a list of passes" in got.err, (tmp_path / "b.ics").exists()) == (2, True, False)


@pytest.mark.parametrize("ending", ["xlsx", "fits", "vot", "ecsv"])
def test_a_plate_that_cannot_be_written_is_refused_before_any_image(cli, tmp_path, monkeypatch, ending):
    monkeypatch.delattr(PredictedPlate, "_images")
    got = cli(*SEARCH, HOME, "--satellite=99001", "--step=0.001", "--days=7", "-o", tmp_path / f"a.{ending}")
    assert (got.code, "rows" in got.err, "--step" in got.err) == (2, True, True)


def test_a_predicted_plate_keeps_its_origin_and_its_orbits_age(cli, write):
    plate = cli(*SEARCH, HOME, "--satellite=99001", "--start=2024-09-14", "--step=600", "--radius-m=1")
    corrected = cli("correct", write(plate.out))
    for table in (plate, corrected):
        assert {row["status"] for row in table.rows} == {"warning"}
        assert all({"predicted", "old-orbit"} <= set(each.split()) for each in table.text("flags"))
        assert 180 < table["tle_age_days"].min() < 190


def test_other_objects_are_counted_and_all_can_be_chosen(cli):
    search = ("passes", "--tle", EXAMPLE_ORBITS, "--tle", TLE, HOME, "--start=2024-03-14", "--days=1")
    assert "leaves out 6 of the 9 objects" in cli(*search).err
    assert "99001" in cli(*search, "--satellite=ALL").text("satellite")


@pytest.mark.parametrize(
    "options", [["--together"], ["--albedo=0.3"], ["--model=specular"], ["--step=600", "--timezone=UTC+1"]]
)
def test_an_option_that_plays_no_part_is_reported(cli, options):
    assert options[-1].partition("=")[0] + ": " in cli(*SEARCH, HOME, "--satellite=99001", *options).err


@pytest.mark.parametrize("seed", range(5))
def test_no_span_of_20_seconds_is_missed(seed):
    pick = np.random.default_rng(seed)
    middles_s = pick.uniform(100, 86000, 300)
    half_s = pick.uniform(SHORTEST_SPAN_S, 40, 300) / 2
    slopes = pick.uniform(0.01, 1, 300)

    def margins(owner, times_s):
        return {Cause.ELEVATION: slopes[owner] * (half_s[owner] - np.abs(times_s - middles_s[owner]))}

    found = find_spans(margins, Spans.window(0, 86400).for_each(np.arange(300)))
    assert found.owner.tolist() == list(range(300))
    np.testing.assert_allclose([found.start_s, found.end_s], [middles_s - half_s, middles_s + half_s], atol=1, rtol=0)
