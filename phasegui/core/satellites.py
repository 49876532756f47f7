"""The catalogue of spherical satellites."""

import csv
import difflib
import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache
from typing import Any

import numpy as np

from phasegui.core.shipped import RESOURCES
from phasegui.core.timescales import UNIX_MJD
from phasegui.core.vectors import Floats, Ints, Mask

_ALPHA_5 = "abcdefghjklmnpqrstuvwxyz"
_COSPAR = re.compile(r"(?:19|20)?(\d\d)[- ]?(\d{3}) *([a-z]{1,3})")


@dataclass(frozen=True)
class Satellite:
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
    orbit: str
    """It is "steady"; or for a balloon, "swung" by sunlight's pressure, or swung and then "decayed" in the air."""
    albedo: float
    albedo_assumed: bool
    albedo_reason: str

    @property
    def height_km(self) -> float:
        return (self.perigee_km + self.apogee_km) / 2

    def height_share(self, day: Ints) -> Floats:
        """The relative uncertainty of a correction whose range comes from `height_km`.

        A balloon's listed orbit is an early one. We allow that it swung down to half its mean height, and that the
        air then drew it down to 200 km, ever faster. The share is half of what the correction would then gain.
        """
        share = np.full(day.shape, self.apogee_km / self.height_km - 1)
        if self.orbit == "steady":
            return share
        lowest_km = np.full(day.shape, min(self.perigee_km, self.height_km / 2))
        if self.orbit == "decayed":
            first, last = (np.datetime64(each, "D").astype(int) + UNIX_MJD for each in (self.launched, self.ended))
            lowest_km = np.maximum(lowest_km * (1 - np.clip((day - first) / (last - first), 0, 1) ** 4), 200)
        return np.maximum(share, (self.height_km / lowest_km - 1) / 2)

    def caveat(self, model_used: bool, radius_used: bool) -> str:
        """What a user of the catalogue's values must be told, if anything."""
        parts = [f"The {self.model} model for {self.name} is our assumption: {self.reason}."] * (
            self.assumed and model_used
        )
        parts += [f"The size and surface of {self.name} are not confirmed."] * (
            not self.confirmed and (model_used or radius_used)
        )
        return " ".join(parts)

    @property
    def life_warning(self) -> str:
        life = f"{self.launched} to {self.ended}" if self.ended else f"launched {self.launched}"
        return f"the date is outside the life of {self.name} ({life}): check the date and the satellite"

    def outside_life(self, day: Ints) -> Mask:
        # An end known only to the month runs to that month's last day.
        last = np.datetime64(self.ended or date.max)
        unit: Any = np.datetime_data(last.dtype)
        end = last + np.timedelta64(1, unit)
        dates = (day - UNIX_MJD).astype("datetime64[D]")
        return (dates < np.datetime64(self.launched)) | (dates >= end)


@lru_cache(maxsize=65536)
def object_key(text: str) -> str:
    """One spelling for all the ways to write a name, a NORAD number or a COSPAR id."""
    text = unicodedata.normalize("NFKC", text).strip().lower()
    text = re.sub(r"^(norad|cospar)\W*", "", re.sub("[‐-―−]", "-", text))
    if match := _COSPAR.fullmatch(text):
        return "{}-{}{}".format(*match.groups())
    if match := re.fullmatch(r"0*(\d+)(?:\.0*|u)?", text):
        return match[1]
    if match := re.fullmatch(rf"([{_ALPHA_5}])(\d{{4}})", text):  # a number above 99999, as a TLE writes it
        return f"{10 + _ALPHA_5.index(match[1])}{match[2]}"
    text = re.sub(r"(?<=[\W_])(ii|i)$", lambda roman: str(len(roman[1])), text)
    return re.sub(r"[\W_]+", "", text)


@cache
def _index() -> dict[str, Satellite]:
    index = {}
    with (RESOURCES / "satellites.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            satellite = Satellite(
                **{
                    key: row[key]
                    for key in (
                        "name",
                        "norad",
                        "cospar",
                        "model",
                        "reason",
                        "launched",
                        "ended",
                        "orbit",
                        "albedo_reason",
                    )
                },
                radius_m=float(row["diameter_m"]) / 2,
                assumed=row["assumed"] == "yes",
                confirmed=row["confirmed"] == "yes",
                specular_fraction=float(row["specular_fraction"]) if row["specular_fraction"] else None,
                albedo=float(row["albedo"]),
                albedo_assumed=row["albedo_assumed"] == "yes",
                perigee_km=float(row["perigee_km"]),
                apogee_km=float(row["apogee_km"]),
            )
            for alias in (satellite.name, satellite.norad, satellite.cospar, *row["also"].split(";")):
                if alias:
                    index[object_key(alias)] = satellite
    return index


@cache
def catalogue() -> tuple[Satellite, ...]:
    return tuple(dict.fromkeys(_index().values()))


def find_satellite(text: str) -> Satellite | None:
    """By name, NORAD number or COSPAR id. "AJISAI (EGS)", as orbit lists write it, is found too."""
    return _index().get(object_key(text)) or _index().get(object_key(re.sub(r"\(.*\)\s*$", "", text)))


def suggestion(text: str) -> str:
    """A question to add to a message about an unknown name, or nothing."""
    names = {object_key(satellite.name): satellite.name for satellite in catalogue()}
    close = difflib.get_close_matches(object_key(text), names, n=2, cutoff=0.7)
    return f" Did you mean {' or '.join(sorted(names[key] for key in close))}?" if close else ""
