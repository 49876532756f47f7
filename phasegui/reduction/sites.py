"""What the stations of a chunk's rows could see, on Earth-fixed axes."""

import numpy as np

from phasegui.core.findings.rows import BELOW_HORIZON, DAYLIGHT, IN_SHADOW
from phasegui.core.findings.triangulation import EARTH_ORIENTATION_UNKNOWN
from phasegui.core.frames import ICRS, EarthRotation, from_icrs, to_icrs
from phasegui.core.orientation import is_measured
from phasegui.core.station import Horizon, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.vectors import Floats, Mask, length, spherical_deg, unit_vector
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.reduction.directions import Observed
from phasegui.reduction.notes import Notes


class Sites:
    """The horizon and the line of sight of each row. Rows that lack a station or a time hold NaN.

    Making one fills in the RA and Dec of the rows of `observed` that are given by azimuth and elevation.
    """

    def __init__(self, place: Floats, observed: Observed, notes: Notes) -> None:
        self._observed = observed
        self._notes = notes
        self.place = place
        """Rows of latitude, longitude and height."""
        self.known: Mask = ~np.isnan(place).any(axis=0) & observed.timed
        self.horizon = Horizon(*np.where(self.known, place, np.nan))
        self.rotation = EarthRotation(observed.utc)
        self._fill_in_ra_and_dec(observed.horizontal & self.known)
        in_own_frame = unit_vector(observed.ra_deg, observed.dec_deg)
        self.direction = self.rotation.from_icrs(to_icrs(in_own_frame, observed.frame, observed.utc))
        """The unit vector towards the satellite."""

    def _fill_in_ra_and_dec(self, rows: Mask) -> None:
        if not rows.any():
            return
        observed = self._observed
        earth_fixed = self.horizon.direction(observed.azimuth_deg, observed.elevation_deg)
        ra, dec = spherical_deg(from_icrs(self.rotation.to_icrs(earth_fixed), observed.frame, observed.utc))
        observed.ra_deg[rows] = ra[rows]
        observed.dec_deg[rows] = dec[rows]
        self._notes.warn(rows & ~is_measured(observed.utc), EARTH_ORIENTATION_UNKNOWN)

    def circumstances(self, range_km: Floats) -> dict[str, Floats]:
        """Result columns, by name. Each row that could not have been observed gets a doubt."""
        observed = self._observed
        sun_direction, sun_distance_km = apparent_sun(observed.utc, np.full(len(range_km), ICRS))
        sun_km = self.rotation.from_icrs(sun_direction * sun_distance_km)
        satellite_km = self.horizon.position_km + self.direction * range_km
        azimuth, elevation = self.horizon.azimuth_elevation_deg(self.direction)
        sun_azimuth, sun_elevation = self.horizon.azimuth_elevation_deg(sun_km - self.horizon.position_km)
        sunlit = sunlit_fraction(satellite_km, sun_km)

        self._notes.checked(self.known, BELOW_HORIZON, IN_SHADOW, DAYLIGHT)
        self._notes.warn(elevation < 0, BELOW_HORIZON)
        self._notes.warn(sunlit == 0, IN_SHADOW)
        self._notes.warn(sun_elevation > 0, DAYLIGHT)
        return {
            "azimuth_deg": np.where(np.isnan(azimuth), observed.azimuth_deg, azimuth),
            "elevation_deg": np.where(np.isnan(elevation), observed.elevation_deg, elevation),
            "sun_azimuth_deg": sun_azimuth,
            "sun_elevation_deg": sun_elevation,
            "sunlit_fraction": sunlit,
            "k": length(satellite_km) / EARTH_RADIUS_KM,
        }
