"""A header's map from pixels to the sky, through astropy.wcs.

astropy makes a map from any header, and puts a default in the place of whatever is missing or unreadable. So it is
given only the cards of the solution, after they have been checked here.
Reference: Calabretta and Greisen, Representations of celestial coordinates in FITS (2002).
"""

import re
import threading
from collections.abc import Sequence

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.vectors import Floats
from phasegui.files.astro.quiet import quietly
from phasegui.reduction.plate_solution.cards import HeaderCard

_NUMBERS = re.compile(
    r"(?:CRVAL|CRPIX|CDELT|CROTA)[12]|(?:CD|PC)[12]_[12]|(?:CD|PC)00[12]00[12]|PV[12]_\d+|PROJP\d|L(?:ON|AT)POLE"
    r"|[AB]_(?:ORDER|\d+_\d+)"
)
_TEXTS = re.compile(r"(?:CTYPE|CUNIT)[12]")
_OTHER_DISTORTIONS = re.compile(r"(?:CPDIS|CQDIS|D2IMDIS)[12]|D2IMFILE|AMDX1")
_CELESTIAL_PAIRS = ({"RA--", "DEC-"}, {"GLON", "GLAT"})
_HIGHEST_SIP_ORDER = 20


def has_celestial_axes(cards: Sequence[HeaderCard]) -> bool:
    axes = {card.keyword: card.value.upper()[:4] for card in cards if card.keyword in ("CTYPE1", "CTYPE2")}
    return set(axes.values()) in _CELESTIAL_PAIRS


def solution_cards(cards: Sequence[HeaderCard]) -> tuple[HeaderCard, ...]:
    return tuple(card for card in cards if _NUMBERS.fullmatch(card.keyword) or _TEXTS.fullmatch(card.keyword))


class WorldCoordinates:
    """Raises InputError for a header that does not fix the map."""

    def __init__(self, cards: Sequence[HeaderCard]) -> None:
        self.doubts: list[Finding] = []
        self._values: dict[str, float | str] = {}
        if not has_celestial_axes(cards):
            raise InputError(found.NO_CELESTIAL_AXES())
        for card in cards:
            self._take(card)
        self._check_is_whole()
        self._check_one_matrix()
        self._declare_sip()
        self._lock = threading.Lock()  # wcslib writes into its own structure as it works
        self._build()

    @property
    def is_galactic(self) -> bool:
        return str(self._values["CTYPE1"]).startswith("GL")

    @property
    def reference_latitude_deg(self) -> float:
        return float(self._wcs.wcs.crval[1 - self._longitude_axis])

    def sky_deg(self, pixels: Floats) -> tuple[Floats, Floats]:
        """Longitude and latitude in the header's own frame. The centre of the first pixel is 1."""
        with self._lock:
            world = self._wcs.all_pix2world(pixels.T, 1).T  # wcs_pix2world would leave SIP out
        return world[self._longitude_axis], world[1 - self._longitude_axis]

    def _take(self, card: HeaderCard) -> None:
        value: float | str
        if _NUMBERS.fullmatch(card.keyword):
            if card.number is None:
                raise InputError(found.HEADER_INCOMPLETE(keyword=card.keyword))
            value = card.number
        elif _TEXTS.fullmatch(card.keyword):
            value = card.value.upper() if card.keyword.startswith("CTYPE") else card.value
        elif _OTHER_DISTORTIONS.fullmatch(card.keyword) and card.value != "N/A":
            raise InputError(found.HEADER_UNUSABLE(reason=f"we do not read the distortion in {card.keyword}"))
        else:
            return
        if self._values.get(card.keyword, value) != value and not self.doubts:
            self.doubts.append(found.HEADER_CONTRADICTS(keywords=card.keyword))
        self._values[card.keyword] = value

    def _has(self, pattern: str) -> bool:
        return any(re.fullmatch(pattern, keyword) for keyword in self._values)

    def _check_is_whole(self) -> None:
        projection = str(self._values["CTYPE1"])[5:]
        needed = ["CRVAL1", "CRVAL2", "CRPIX1", "CRPIX2"]
        if self._has(r"CD\d_\d"):
            is_turned = self._values.get("CD1_2") or self._values.get("CD2_1")
            is_quarter_turn = not self._has("CD1_1|CD2_2")
            needed += ["CD1_2", "CD2_1"] if is_turned else []
            needed += [] if is_turned and is_quarter_turn else ["CD1_1", "CD2_2"]
        elif not self._has(r"PC.+|CD00.+") or self._has(r"CDELT\d"):
            needed += ["CDELT1", "CDELT2"]
        if projection.endswith("-SIP"):
            needed += ["A_ORDER", "B_ORDER"]
        if projection == "TPV":
            needed += ["PV1_1", "PV2_1"]
        for keyword in needed:
            if keyword not in self._values:
                raise InputError(found.HEADER_INCOMPLETE(keyword=keyword))
        if projection in ("", "TNX", "ZPX", "TAB"):
            raise InputError(found.HEADER_UNUSABLE(reason=f'we do not read the projection "{projection}"'))

    def _check_one_matrix(self) -> None:
        """With both CD and PC, wcslib takes PC. One of them is often left over from an earlier solution."""
        if not (self._has(r"CD\d_\d") and self._has(r"PC\d_\d")):
            return
        cells = [(row, column) for row in (1, 2) for column in (1, 2)]
        by_cd = np.array([self._values.get(f"CD{row}_{column}", 0) for row, column in cells])
        by_pc = np.array([self._values.get(f"PC{row}_{column}", row == column) for row, column in cells], dtype=float)
        by_pc *= np.array([self._values.get(f"CDELT{row}", 1) for row, _ in cells])
        if np.abs(by_cd - by_pc).max() > 1e-6 * np.abs(by_cd).max():
            self.doubts.append(found.HEADER_CONTRADICTS(keywords="CD and PC"))

    def _declare_sip(self) -> None:
        """astropy applies undeclared SIP terms too, but prints a page about it among our results."""
        for keyword in self._values.keys() & {"A_ORDER", "B_ORDER"}:
            self._values[keyword] = min(int(self._values[keyword]), _HIGHEST_SIP_ORDER)
        axis_type = str(self._values["CTYPE1"])
        if "A_ORDER" not in self._values or axis_type.endswith("-SIP"):
            return
        if axis_type.endswith("-TPV") or self._has(r"PV\d_(?:[5-9]|\d\d)"):  # the same distortion, given both ways
            self._values = {key: value for key, value in self._values.items() if not key.startswith(("A_", "B_"))}
            return
        self.doubts.append(found.SIP_NOT_DECLARED())
        for keyword in ("CTYPE1", "CTYPE2"):
            self._values[keyword] = f"{self._values[keyword]}-SIP"

    def _build(self) -> None:
        from astropy.io.fits import Header
        from astropy.wcs import WCS  # slow to import

        try:
            with quietly():
                self._wcs = WCS(Header(list(self._values.items())))
                matrix_deg = self._wcs.pixel_scale_matrix
        except (ValueError, KeyError, MemoryError) as error:  # wcslib reports some faults of a header as MemoryError
            raise InputError(found.HEADER_UNUSABLE(reason=str(error).strip().splitlines()[-1].rstrip("."))) from None
        self._longitude_axis: int = self._wcs.wcs.lng
        self.scale_arcsec = float(np.sqrt(abs(np.linalg.det(matrix_deg))) * 3600)
        """Of one pixel."""
        if not self.scale_arcsec > 0:
            raise InputError(found.HEADER_UNUSABLE(reason="its matrix is singular"))
