"""The three celestial frames, and the way from them to the turning Earth."""

import erfa
import numpy as np

from phasegui.core.daily import DailyTable
from phasegui.core.orientation import pole_rad, ut1_minus_utc_s
from phasegui.core.timescales import DAY_S, MJD_ZERO, Instants, tt_mjd
from phasegui.core.vectors import Floats, Ints, dot, rotate, rotate_back, runs_of, spherical_deg, turn_axes, unit_vector

FRAME_TITLES = {"icrs": "ICRS (J2000)", "fk4": "FK4 B1950", "date": "true equator of date"}
FRAMES = tuple(FRAME_TITLES)
ICRS, FK4, DATE = range(3)

# FK4 B1950 to J2000 (Murray 1989), without FK4's slow spin, which moves no correction. See `measured_to_icrs`.
_FK4_TO_ICRS = np.array(
    [
        [0.9999256794956877, -0.0111814832204662, -0.0048590038153592],
        [0.0111814832391717, 0.9999374848933135, -0.0000271625947142],
        [0.0048590037723143, -0.0000271702937440, 0.9999881946023742],
    ]
)


_E_TERMS_RAD = np.array([[-1.62557e-6], [-0.31919e-6], [-0.13843e-6]])
"""The elliptic part of aberration, which FK4 places include (Explanatory Supplement 1992, section 3.591)."""


def _e_terms_at(direction: Floats) -> Floats:
    """Their part that lies across a direction, and so displaces it."""
    return _E_TERMS_RAD - dot(_E_TERMS_RAD, direction) * direction


def _precession_nodes(mjd: Floats) -> Floats:
    """IAU 2006/2000A: the ICRS-to-date matrix in nine rows, then the equation of the origins."""
    matrix = erfa.pnm06a(MJD_ZERO, mjd)
    origins = erfa.eors(matrix, erfa.s06(MJD_ZERO, mjd, *erfa.bpn2xy(matrix)))
    return np.vstack([matrix.reshape(-1, 9).T, origins])


_precession = DailyTable(_precession_nodes, 10)


def _to_date(utc: Instants) -> Floats:
    """The matrix from ICRS to the true equator and equinox of date."""
    return _precession(tt_mjd(utc))[:9].reshape(3, 3, -1)


def from_icrs(direction: Floats, frame: Ints, utc: Instants) -> Floats:
    """Unit vectors into the frames that `frame` indexes in FRAMES, row by row."""
    result = direction.copy()
    if (rows := frame == FK4).any():
        turned = rotate_back(_FK4_TO_ICRS, direction[:, rows])
        result[:, rows] = turned + _e_terms_at(turned)
    if (rows := frame == DATE).any():
        result[:, rows] = rotate(_to_date(utc[rows]), direction[:, rows])
    return result


def to_icrs(direction: Floats, frame: Ints, utc: Instants) -> Floats:
    """The reverse of `from_icrs`."""
    result = direction.copy()
    if (rows := frame == FK4).any():
        result[:, rows] = rotate(_FK4_TO_ICRS, direction[:, rows] - _e_terms_at(direction[:, rows]))
    if (rows := frame == DATE).any():
        result[:, rows] = rotate_back(_to_date(utc[rows]), direction[:, rows])
    return result


def measured_to_icrs(ra_deg: Floats, dec_deg: Floats, frame: Ints, utc: Instants) -> Floats:
    """Unit vectors of measured directions. Unlike `to_icrs`, it allows for FK4's spin of 0.5″ a century.

    That is nothing to the Sun's place, but in a residual or a ray it is more than the correction for phase.
    """
    direction = to_icrs(unit_vector(ra_deg, dec_deg), frame, utc)
    if (rows := (frame == FK4) & ~np.isnan(ra_deg + dec_deg + utc.seconds)).any():
        in_icrs = equinox_to_icrs(ra_deg[rows], dec_deg[rows], "B", np.array([1950.0]), utc[rows])
        direction[:, rows] = unit_vector(*in_icrs)
    return direction


def equinox_to_icrs(ra_deg: Floats, dec_deg: Floats, kind: str, year: Floats, utc: Instants) -> tuple[Floats, Floats]:
    """From the mean equinox of a year, of the kind "B" (FK4, with its E-terms and spin) or "J" (FK5).

    The kinds "mod" and "teme" are the mean equinox of date, on the mean and on the true equator. They need no year.
    """
    if kind in ("mod", "teme"):
        direction = unit_vector(ra_deg, dec_deg)
        if kind == "teme":
            rotation = EarthRotation(utc)
            return spherical_deg(rotation.to_icrs(rotation.from_teme(direction)))
        to_mean_of_date = erfa.pmat06(MJD_ZERO, tt_mjd(utc)).transpose(1, 2, 0)
        return spherical_deg(rotate_back(to_mean_of_date, direction))
    if kind == "B" and np.ptp(year):  # astropy takes one FK4 equinox at a time
        result = np.empty((2, len(year)))
        for rows in runs_of(np.unique(year, return_inverse=True)[1]):
            result[:, rows] = equinox_to_icrs(ra_deg[rows], dec_deg[rows], kind, year[rows], utc[rows])
        return result[0], result[1]
    from astropy import coordinates, time, units  # slow to import, and few files need it

    place = (ra_deg * units.deg, dec_deg * units.deg)
    epoch = time.Time(year if np.ptp(year) else year[0], format=f"{kind.lower()}year", scale="tt")
    if kind == "B":
        source = coordinates.FK4(*place, equinox=epoch, obstime=time.Time(tt_mjd(utc), format="mjd", scale="tt"))
    else:
        source = coordinates.FK5(*place, equinox=epoch)
    icrs = source.transform_to(coordinates.ICRS())
    return icrs.ra.deg, icrs.dec.deg


class EarthRotation:
    """Turns vectors to and from Earth-fixed axes at some instants. It applies no aberration.

    The steps are precession and nutation, apparent sidereal time, and polar motion (IERS Conventions 2010, chapter 5).
    """

    def __init__(self, utc: Instants) -> None:
        nodes = _precession(tt_mjd(utc))
        self._to_date = nodes[:9].reshape(3, 3, -1)
        self._ut1 = (MJD_ZERO + utc.day, (utc.seconds + ut1_minus_utc_s(utc)) / DAY_S)
        equation_of_origins = nodes[9]
        self._sidereal = erfa.ufunc.era00(*self._ut1) - equation_of_origins
        self._pole = pole_rad(utc)

    def _wobble(self, vector: Floats, sign: int) -> Floats:
        """Applies polar motion, or with a sign of −1 undoes it. Its angles are under 1″, so first order is exact."""
        x, y, z = vector
        pole_x, pole_y = (sign * angle for angle in self._pole)
        return np.array([x + pole_x * z, y - pole_y * z, z - pole_x * x + pole_y * y])

    def from_icrs(self, vector: Floats) -> Floats:
        return self._wobble(turn_axes(rotate(self._to_date, vector), self._sidereal), 1)

    def to_icrs(self, vector: Floats) -> Floats:
        return rotate_back(self._to_date, turn_axes(self._wobble(vector, -1), -self._sidereal))

    def from_teme(self, vector: Floats) -> Floats:
        """From the axes in which SGP4 answers."""
        return self._wobble(turn_axes(vector, self.teme_angle), 1)

    @property
    def teme_angle(self) -> Floats:
        """Mean sidereal time by the formula of 1982, which defines SGP4's axes (Vallado and others, 2006)."""
        return erfa.ufunc.gmst82(*self._ut1)
