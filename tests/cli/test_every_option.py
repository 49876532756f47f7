"""No option is ignored in silence: given to any command, it changes the table or gets a message of its own."""

import pytest
from helpers import CLEAN, DATA, ROOT

from phasegui.work.commands import command_named
from phasegui.work.options.option import flag

EXAMPLES = ROOT / "resources" / "examples"
NIGHT = EXAMPLES / "Ajisai with its orbit (simulated)"
THREE_STATIONS = DATA / "reference" / "three-stations.csv"
PLAIN_RUNS = {
    "correct": [CLEAN, "--satellite=PAGEOS"],
    "triangulate": [THREE_STATIONS],
    "locate": [THREE_STATIONS, "--radius-m=15.24", "--model=specular", "--fix=East"],
    "residuals": [f"{NIGHT}.csv", f"--orbit={NIGHT}.cpf"],
    "passes": [
        f"--orbit={ROOT / 'resources' / 'simulated-orbits.tle'}",
        "--station=39.03,-76.83,45",
        "--start=1967-03-14",
        "--days=1",
    ],
}
UNUSUAL_VALUES = {
    "satellite": "Echo 1", "radius_m": 3, "model": "lambert", "specular_fraction": 0.3, "albedo": 0.2,
    "station": "40,-70,10", "stations": "stations.csv", "orbit": DATA / "precise-orbits" / "ball.tle",
    "range_km": 4000, "height_km": 3000, "radius_sigma_m": 1, "range_sigma_km": 300,
    "wcs": "image.hdr", "reference_stars": EXAMPLES / "fixed-camera" / "Reference stars (simulated).csv",
    "mount": "fixed", "stars_time": "1967-03-14", "plate_order": 2, "leave_out_star": 3, "pixel_origin": 0,
    "header_time": "end", "directions": "geometric", "frame": "date", "time_scale": "tt", "ra_unit": "hours",
    "range_unit": "m", "date_order": "mdy", "time_format": "unix", "column": "precision=nothing", "encoding": "utf-16",
    "clock_sigma_s": 0.01, "station_sigma_m": 50, "fix": "West", "length": "East,West,3000000",
    "start": "1967-03-15", "days": 2, "min_elevation": 30, "depression": 20, "step": 60, "max_magnitude": 1,
    "hours": "1-3", "timezone": "Europe/Rome", "triangulate": None, "fit_clocks": None, "together": None,
}  # fmt: skip
HEADER = {"CTYPE1": "'RA---TAN'", "CTYPE2": "'DEC--TAN'", "CRVAL1": 10, "CRVAL2": 20, "CRPIX1": 1, "CRPIX2": 1}
HEADER |= {"CDELT1": -0.001, "CDELT2": 0.001}


@pytest.mark.parametrize("command", PLAIN_RUNS)
def test_each_option_has_an_effect_or_is_reported(cli, write, monkeypatch, tmp_path, command):
    write("station,latitude_deg,longitude_deg,height_m\nElsewhere,10,20,30\n", "stations.csv")
    write("".join(f"{key:<8}= {value}\n" for key, value in HEADER.items()), "image.hdr")
    monkeypatch.chdir(tmp_path)
    plain = cli(command, *PLAIN_RUNS[command])
    assert plain.rows

    ignored = []
    for option in command_named(command).options:
        if option.name in ("files", "list_skipped"):  # with no line to skip, there is nothing to list
            continue
        value = UNUSUAL_VALUES[option.name]
        word = flag(option.name) if value is None else f"{flag(option.name)}={value}"
        others = [each for each in PLAIN_RUNS[command] if not str(each).startswith(f"{flag(option.name)}=")]
        if cli(command, *others, word) == plain:
            ignored.append(option.name)
    assert ignored == []


def test_a_list_that_places_a_station_is_not_called_unused(cli, write):
    stations = write("station,latitude_deg,longitude_deg,height_m\nEast,39.03,-76.83,45\n", "stations.csv")
    for run in (
        ["correct", CLEAN, "--satellite=PAGEOS", "--station=East"],
        ["correct", THREE_STATIONS, "--radius-m=15.24", "--range-km=4500"],
        ["triangulate", THREE_STATIONS],
    ):
        assert "not used" not in cli(*run, "--stations", stations).err
