"""Writes the simulated night of Ajisai and its CPF in resources. The orbit is made up, at Ajisai's real height."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.ephemeris import Ephemeris
from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.measurement import Spheres, predicted_plate
from phasegui.core.orbits import GM_KM3_S2, ElementSet
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import Satellite, find_satellite
from phasegui.core.shipped import EXAMPLES
from phasegui.core.station import Horizon, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.timescales import Instants, tai_minus_utc_s
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, spherical_deg
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.files.element_sets.tle import as_tle
from phasegui.files.precise_orbits.cpf import as_cpf
from phasegui.text.times import format_times

PLACE = (47.0, 8.0, 900.0)
"""Latitude and east longitude in degrees, and height in metres."""
DAY = 60383
"""The MJD of 2024 March 14. The night begins that evening."""
NIGHT_S = (17 * 3600.0, 30 * 3600.0)
LOWEST_DEG = 25.0
DEPRESSION_DEG = 12.0
_ORBIT_STEP_S = 120.0
_MARGIN_S = 1200.0
_HEADER = (
    "time_utc,ra_deg,dec_deg,satellite,station,station_latitude,station_longitude,station_height_m,precision_arcsec"
)


@dataclass(frozen=True)
class Night:
    """One satellite's night over the station."""

    satellite: Satellite
    orbit: PreciseOrbit
    tle: str
    """The element set that the orbit was computed from."""

    @classmethod
    def of(cls, name: str, inclination_deg: float, node_deg: float) -> "Night":
        """On a nearly circular orbit of the catalogue's height."""
        satellite = find_satellite(name)
        assert satellite
        elements = ElementSet(
            name=satellite.name,
            norad=satellite.norad,
            cospar=satellite.cospar,
            epoch_mjd=DAY,
            bstar=0,
            eccentricity=0.001,
            perigee_rad=0,
            inclination_rad=np.radians(inclination_deg),
            anomaly_rad=0,
            motion_rad_per_min=60 * np.sqrt(GM_KM3_S2 / (EARTH_RADIUS_KM + satellite.height_km) ** 3),
            node_rad=np.radians(node_deg),
        )
        seconds = np.arange(NIGHT_S[0] - _MARGIN_S, NIGHT_S[1] + _MARGIN_S, _ORBIT_STEP_S)
        utc = Instants.after(DAY, seconds)
        km = Ephemeris([elements]).at(utc).km
        tai_s = seconds + tai_minus_utc_s(utc)
        orbit = PreciseOrbit(satellite.name, satellite.norad, satellite.cospar, True, DAY, tai_s, km)
        return cls(satellite, orbit, as_tle(elements))

    def _km(self, seconds: Floats) -> Floats:
        return Ephemeris([self.orbit]).at(Instants.after(DAY, seconds)).km

    def visible_s(self, step_s: float) -> Floats:
        """The times of the images, in seconds since the midnight that begins DAY."""
        seconds = np.arange(*NIGHT_S, step_s)
        utc = Instants.after(DAY, seconds)
        horizon = Horizon(*np.tile(PLACE, (len(seconds), 1)).T)
        sun, sun_distance_km = apparent_sun(utc, np.full(len(seconds), ICRS))
        sun_km = EarthRotation(utc).from_icrs(sun * sun_distance_km)
        km = self._km(seconds)
        _, elevation_deg = horizon.azimuth_elevation_deg(km - horizon.position_km)
        _, sun_elevation_deg = horizon.azimuth_elevation_deg(sun_km)
        is_lit = sunlit_fraction(km, sun_km) > 0.999
        return seconds[(elevation_deg > LOWEST_DEG) & (sun_elevation_deg < -DEPRESSION_DEG) & is_lit]

    def plate(self, seconds: Floats, noise_arcsec: float, seed: int, late_s: float = 0.0, jitter_s: float = 0.0) -> str:
        """As CSV. `noise_arcsec` is on each axis. The written times are `late_s` too great, give or take `jitter_s`."""
        count = len(seconds)
        random = np.random.default_rng(seed)
        true_s = seconds - random.normal(late_s, jitter_s, count)
        model = np.full(count, MODELS.index(self.satellite.model))
        spheres = Spheres(np.full(count, self.satellite.radius_m), model, np.full(count, np.nan))
        place = np.tile(PLACE, (count, 1)).T
        direction, _ = predicted_plate(
            lambda later_s: self._km(true_s + later_s), Instants.after(DAY, true_s), place, spheres
        )
        ras, decs = spherical_deg(direction + random.normal(0, noise_arcsec / ARCSEC_PER_RADIAN, direction.shape))
        same = f"{self.satellite.name},Example station,{','.join(f'{each:g}' for each in PLACE)},{noise_arcsec:g}"
        lines = [_HEADER]
        for time, ra, dec in zip(format_times(Instants.after(DAY, seconds)), ras, decs, strict=True):
            lines.append(f"{time},{ra:.7f},{dec:.7f},{same}")
        return "\n".join([*lines, ""])


def best_night(name: str, inclination_deg: float) -> Night:
    """Of 18 orbital planes, the one in which the satellite can be seen for longest."""
    nights = [Night.of(name, inclination_deg, node_deg) for node_deg in range(0, 360, 20)]
    return max(nights, key=lambda night: len(night.visible_s(30)))


if __name__ == "__main__":
    ajisai = best_night("Ajisai", 50.0)
    remark = "Simulated: Ajisai on a made-up orbit of its real height."
    plate = ajisai.plate(ajisai.visible_s(10), noise_arcsec=0.02, seed=1)
    heading = (
        f"# {remark} Nobody observed this night.\n"
        "# Its errors of 0.02 arcsec are small on purpose, so that the bias can be seen by eye.\n"
    )
    (EXAMPLES / "Ajisai with its orbit (simulated).csv").write_text(heading + plate, encoding="utf-8")
    cpf = as_cpf(ajisai.orbit).replace("H9\n", f"00 {remark}\nH9\n")
    (EXAMPLES / "Ajisai with its orbit (simulated).cpf").write_text(cpf, encoding="utf-8")
