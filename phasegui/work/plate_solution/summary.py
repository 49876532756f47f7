"""A plate's solution as the window shows it: in a few words, and as places on the plate."""

from dataclasses import dataclass
from pathlib import PurePath

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.vectors import Floats, Ints
from phasegui.reduction.fields import Fields
from phasegui.reduction.plate_solution.by_header import fits_pixels
from phasegui.reduction.plate_solution.by_stars import fit_request, places_among_stars
from phasegui.reduction.plate_solution.image_rows import ImageRows
from phasegui.reduction.plate_solution.images import match_images
from phasegui.reduction.plate_solution.pixels import read_places
from phasegui.reduction.plate_solution.star_solution import StarSolution, solve
from phasegui.reduction.plate_solution.stars import ReferenceStars
from phasegui.work.plate import Plate


@dataclass(frozen=True, eq=False)
class PlatePicture:
    """One image of a plate, in the x and y of its solution."""

    rows: Ints
    places: Floats
    """Of those rows."""
    unit: str
    size: tuple[float, float] | None = None
    """The width and height that a header gives."""
    stars: ReferenceStars | None = None
    solution: StarSolution | None = None
    """None while there is no fit to the stars."""


def _fitted(plate: Plate, stars: ReferenceStars, results: pl.DataFrame) -> StarSolution | None:
    """The fit that the results were made with. It is kept, so this takes no time."""
    mjd = results["mjd"].filter(results["ra_deg"].is_not_nan()).to_numpy()
    if not len(mjd):
        return None
    solution = solve(fit_request(stars, plate.settings, float(np.median(mjd))))
    return None if isinstance(solution, Finding) else solution


def plate_picture(plate: Plate, results: pl.DataFrame, rows: Ints, selected: int) -> PlatePicture:
    """The selected row's image, with those of `rows` that are on it. `results` has all the plate's rows."""
    settings = plate.settings
    rows = np.append(selected, rows[rows != selected])
    fields = Fields(plate.cells[rows], plate.layout)
    places = read_places(fields)
    by_image = settings.reference_stars.by_image if settings.reference_stars else {}
    names = [header.image_names for header in settings.wcs] or [(name,) for name in by_image]
    match = match_images(fields, names) if names else None
    images = match.image if match else np.full(len(rows), -1)
    image = images[0]
    is_drawn = (images == image) & ~np.isnan(places[0])
    rows = rows[is_drawn]
    on_image = ImageRows(plate.layout, places[:, is_drawn], None, np.zeros(len(rows), dtype=bool))
    unit = plate.layout.units.get("x", "")
    try:
        if settings.wcs and image >= 0:
            header = settings.wcs[image]
            return PlatePicture(rows, fits_pixels(on_image, header, settings), "pixel", header.size)
        if settings.reference_stars:
            stars = list(by_image.values())[image] if image >= 0 else settings.reference_stars
            among_stars = places_among_stars(on_image, stars, settings)
            return PlatePicture(
                rows, among_stars, unit or stars.unit, None, stars, _fitted(plate, stars, results[rows])
            )
    except InputError:
        pass  # the rows have this refusal, and are drawn as they were measured
    return PlatePicture(rows, on_image.places, unit)


def fit_words(solution: StarSolution) -> str:
    return f"{solution.kept.sum():,} stars, order {solution.fit.constants.order}, rms {solution.fit.rms_arcsec:.2f}″"


def source_words(plate: Plate) -> str:
    """What the solution comes from, or "" if there is none."""
    settings = plate.settings
    if stars := settings.reference_stars:
        return f"{len(stars):,} stars from {PurePath(stars.name).name}"
    if len(settings.wcs) > 1:
        return f"{len(settings.wcs):,} headers"
    return PurePath(settings.wcs[0].name).name if settings.wcs else ""


def solution_words(plate: Plate, results: pl.DataFrame) -> str:
    """For the checklist."""
    stars = plate.settings.reference_stars
    solution = _fitted(plate, stars, results) if stars and len(stars.by_image) == 1 else None
    return fit_words(solution) if solution else source_words(plate)
