"""The catalogue of spherical satellites, which is resources/satellites.csv, and finding one by any of its names."""

import csv
import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.rows import MODEL_ASSUMED, OUTSIDE_LIFE, SPHERE_UNCONFIRMED
from phasegui.core.shipped import RESOURCES
from phasegui.core.timescales import UNIX_MJD
from phasegui.core.vectors import Floats, Ints, Mask

_ALPHA_5 = "abcdefghjklmnpqrstuvwxyz"
"""In a TLE these letters stand for the leading 10 to 33 of a six-digit catalogue number."""
_COSPAR = re.compile(r"(?:19|20)?(\d\d)[- ]?(\d{3}) *([a-z]{1,3})")
_STAND_IN_NUMBERS = range(70_000, 100_000)
"""Analysts and amateurs use these for objects whose number they do not know."""
_LOWEST_ORBIT_KM = 200
"""Below this height the air brings a satellite down within days."""
_HEIGHT_MARGIN_KM = 120
_HEIGHT_MARGIN = 0.05
"""A steady orbit may pass its listed heights by the larger of these. It covers the Earth's flattening, and the 100 km
that the light calibration spheres have lost since their launch."""


@dataclass(frozen=True)
class Satellite:
    """One sphere of the catalogue."""

    name: str
    norad: str
    cospar: str
    radius_m: float
    model: str
    reason: str
    """Why that model."""
    assumed: bool
    """The model is our assumption, not a source's statement."""
    confirmed: bool
    """Size and surface were confirmed in a source."""
    specular_fraction: float | None
    perigee_km: float
    apogee_km: float
    launched: str
    ended: str
    """An ISO date or month, or empty if it is still in orbit."""
    orbit: str
    """It is "steady"; or for a balloon, "swung" by sunlight's pressure, or swung and then "decayed" in the air."""
    albedo: float
    albedo_assumed: bool
    albedo_reason: str

    @property
    def is_balloon(self) -> bool:
        return self.orbit != "steady"

    @property
    def height_km(self) -> float:
        """The mean of perigee and apogee."""
        return (self.perigee_km + self.apogee_km) / 2

    @property
    def height_limits_km(self) -> tuple[float, float]:
        """The least and greatest height that it can ever have had.

        Sunlight's pressure changes the shape of a balloon's orbit but not its size, and the air only shrinks it. So
        its apogee rose by no more than its perigee can have fallen.
        """
        if self.is_balloon:
            return _LOWEST_ORBIT_KM, 2 * self.height_km
        margin_km = max(_HEIGHT_MARGIN_KM, _HEIGHT_MARGIN * self.apogee_km)
        return self.perigee_km - margin_km, self.apogee_km + margin_km

    @property
    def heights(self) -> str:
        """The heights at which it flies, in words."""
        if self.is_balloon:
            return f"at most {self.height_limits_km[1]:,.0f} km"
        return f"{self.perigee_km:,.0f} to {self.apogee_km:,.0f} km"

    def height_relative_sigma(self, day: Ints) -> Floats:
        """The relative uncertainty, on each MJD, of a correction whose range comes from `height_km`.

        A balloon's listed orbit is an early one. We allow that it swung down to half its mean height, and that the
        air then drew it down to 200 km, ever faster. The uncertainty is half of what the correction would then gain.
        """
        from_eccentricity = np.full(day.shape, self.apogee_km / self.height_km - 1)
        if not self.is_balloon:
            return from_eccentricity
        lowest_km = np.full(day.shape, min(self.perigee_km, self.height_km / 2))
        if self.orbit == "decayed":
            launch_day = _mjd(np.datetime64(self.launched))
            life_used = np.clip((day - launch_day) / (_mjd(np.datetime64(self.ended)) - launch_day), 0, 1)
            lowest_km = np.maximum(lowest_km * (1 - life_used**4), _LOWEST_ORBIT_KM)
        return np.maximum(from_eccentricity, (self.height_km / lowest_km - 1) / 2)

    def caveats(self, model_used: bool, radius_used: bool) -> list[Finding]:
        """What a user of the catalogue's values must be told."""
        caveats = []
        if self.assumed and model_used:
            caveats.append(MODEL_ASSUMED(model=self.model, name=self.name, reason=self.reason))
        if not self.confirmed and (model_used or radius_used):
            caveats.append(SPHERE_UNCONFIRMED(name=self.name))
        return caveats

    @property
    def life_warning(self) -> Finding:
        life = f"{self.launched} to {self.ended}" if self.ended else f"launched {self.launched}"
        return OUTSIDE_LIFE(name=self.name, life=life)

    def outside_life(self, day: Ints) -> Mask:
        """Which MJDs lie before its launch or after its end. An end known only to the month lasts all that month."""
        too_early = day < _mjd(np.datetime64(self.launched))
        if not self.ended:
            return too_early
        is_a_month = self.ended.count("-") == 1
        after_the_end = np.datetime64(self.ended) + (np.timedelta64(1, "M") if is_a_month else np.timedelta64(1, "D"))
        return too_early | (day >= _mjd(after_the_end))

    def is_contradicted_by(self, identifier: str) -> bool:
        """Whether that is the NORAD number or COSPAR id of some other object, such as a fragment."""
        key = object_key(identifier)
        if key.isdecimal() and len(key) < 10:
            return key != self.norad and int(key) not in _STAND_IN_NUMBERS and int(key) > 0
        return bool(_COSPAR.fullmatch(key)) and key != object_key(self.cospar)


def _mjd(date: np.datetime64) -> int:
    return int(date.astype("datetime64[D]").astype(np.int64)) + UNIX_MJD


@lru_cache(maxsize=65536)
def object_key(text: str) -> str:
    """One spelling for all the ways to write a name, a NORAD number or a COSPAR id."""
    text = unicodedata.normalize("NFKC", text).strip().lower()
    text = re.sub("[‐-―−]", "-", text)  # every kind of dash
    text = re.sub(r"^(norad|cospar)\W*", "", text)
    if cospar := _COSPAR.fullmatch(text):
        year, launch, piece = cospar.groups()
        return f"{year}-{launch}{piece}"
    if number := re.fullmatch(r"0*(\d+)(?:\.0*|u)?", text):  # a spreadsheet adds .0, and a TLE adds U
        return number[1]
    if large_number := re.fullmatch(rf"([{_ALPHA_5}])(\d{{4}})", text):
        return f"{10 + _ALPHA_5.index(large_number[1])}{large_number[2]}"
    text = re.sub(r"(?<=[\W_])(ii|i)$", lambda roman: str(len(roman[1])), text)
    return re.sub(r"[\W_]+", "", text)


def _satellite_of(row: dict[str, str]) -> Satellite:
    return Satellite(
        name=row["name"],
        norad=row["norad"],
        cospar=row["cospar"],
        radius_m=float(row["diameter_m"]) / 2,
        model=row["model"],
        reason=row["reason"],
        assumed=row["assumed"] == "yes",
        confirmed=row["confirmed"] == "yes",
        specular_fraction=float(row["specular_fraction"]) if row["specular_fraction"] else None,
        perigee_km=float(row["perigee_km"]),
        apogee_km=float(row["apogee_km"]),
        launched=row["launched"],
        ended=row["ended"],
        orbit=row["orbit"],
        albedo=float(row["albedo"]),
        albedo_assumed=row["albedo_assumed"] == "yes",
        albedo_reason=row["albedo_reason"],
    )


@cache
def _by_key() -> dict[str, Satellite]:
    by_key: dict[str, Satellite] = {}
    with (RESOURCES / "satellites.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            satellite = _satellite_of(row)
            aliases = (satellite.name, satellite.norad, satellite.cospar, *row["also"].split(";"))
            by_key |= {object_key(alias): satellite for alias in aliases if alias}
    return by_key


@cache
def catalogue() -> tuple[Satellite, ...]:
    return tuple(dict.fromkeys(_by_key().values()))


def find_satellite(text: str) -> Satellite | None:
    """By name, NORAD number or COSPAR id.

    Lists of orbits put a second name in brackets, as in "AJISAI (EGS)". Both must be names of the same sphere, as
    brackets also mark a fragment, as in "PAGEOS (H)".
    """
    if satellite := _by_key().get(object_key(text)):
        return satellite
    two_names = re.fullmatch(r"(.*?)[(\[](.*)[)\]]\s*", text)
    if not two_names:
        return None
    first, second = (_by_key().get(object_key(name)) for name in two_names.groups())
    return first if first is second else None


def suggestion(text: str) -> str:
    """A question to add to a message about an unknown name, or nothing."""
    names = {object_key(satellite.name): satellite.name for satellite in catalogue()}
    close = difflib.get_close_matches(object_key(text), names, n=2, cutoff=0.7)
    return f" Did you mean {' or '.join(sorted(names[key] for key in close))}?" if close else ""
