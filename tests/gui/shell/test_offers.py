import shutil

import pytest
from helpers import DATA

OLD = DATA / "release-1"


@pytest.fixture
def lay_out(tmp_path):
    """Copies the plate, its orbit and its stations to those places, and gives the plate's."""

    def copy(*places):
        for name, place in zip(("night.iod", "ball.tle", "sites.txt"), places, strict=True):
            (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(OLD / name, tmp_path / place)
        return tmp_path / places[0]

    return copy


@pytest.mark.parametrize(
    "places",
    [("n/night.iod", "n/ball.tle", "n/sites.txt"), ("n/iod/night.iod", "n/orbits/x.txt", "n/stations.txt")],
)
def test_a_plate_with_its_orbit_stations_and_radius_takes_five_actions(app, lay_out, places):
    app.do("open", lay_out(*places))  # two actions: the button, and the file
    assert not app.session.lists.orbits
    app.window.offer.use.click()
    app.settle().enter(app["Plates"].checklist.radius, "1\r")
    assert set(app.settle().column("range_source")) == {"tle"}
    assert "error" not in app.column("status")
    assert not app.window.offer.isVisible()


def test_what_is_remembered_is_not_offered_again(start, lay_out):
    plate = lay_out("n/night.iod", "n/ball.tle", "n/sites.txt")
    first = start(plate)
    first.window.offer.use.click()
    first.settle().quit("Discard")
    assert not start(plate).window.offer.isVisible()


def test_other_objects_other_stations_and_other_folders_are_not_offered(start, lay_out, write):
    plate = lay_out("n/iod/night.iod", "n/private/ball.tle", "n/letters.txt")
    write((OLD / "ball.tle").read_text().replace("08820", "08821").replace("76039A", "76039B"), "n/iod/other.tle")
    write("name,latitude,longitude\n1234,10,20\n", "n/stations.csv")
    write(b"\x00\xff" * 99, "n/iod/damaged.tle")
    assert not start(plate).window.offer.isVisible()


def test_an_offer_can_be_declined(start, lay_out):
    app = start(lay_out("n/night.iod", "n/ball.tle", "n/sites.txt"))
    assert "ball.tle" in app.window.offer.text.text()
    assert not app.do("Limits").window.offer.isVisible()
    app.do("Plates").window.offer.decline.click()
    app.enter(app["Plates"].checklist.radius, "1\r")
    assert not app.settle().window.offer.isVisible()
    assert not app.session.lists.orbits
