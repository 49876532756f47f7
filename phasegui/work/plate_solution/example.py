"""The simulated plate of a fixed camera that ships with the program."""

from phasegui.columns.choices import Choices
from phasegui.core.shipped import EXAMPLES
from phasegui.files.source import Source
from phasegui.work.plate import Plate, load_plates
from phasegui.work.plate_solution.given import stars_of, with_solution

TRAIL = EXAMPLES / "fixed-camera" / "PAGEOS in x and y (simulated).csv"
STARS = EXAMPLES / "fixed-camera" / "Reference stars (simulated).csv"


def example_plate() -> Plate:
    (trail,) = load_plates(Source(TRAIL), TRAIL)
    (stars,) = load_plates(Source(STARS), STARS)
    return with_solution(trail.with_settings(mount="fixed"), stars_of(stars, Choices()))
