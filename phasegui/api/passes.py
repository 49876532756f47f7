"""`phasegui.passes`."""

from collections.abc import Sequence
from datetime import tzinfo
from typing import TYPE_CHECKING

from phasegui.api.calling import checks_its_keywords, table_of
from phasegui.api.types import Amount, Duration, Instant, Paths, Station

if TYPE_CHECKING:
    from astropy.table import Table


@checks_its_keywords
def passes(
    tle: Paths | None = None,
    station: "Station | Sequence[Station] | None" = None,
    *,
    orbit: Paths | None = None,
    output: Paths | None = None,
    stations: Paths | None = None,
    together: bool | None = None,
    satellite: str | int | Sequence[str | int] | None = None,
    start: "Instant | None" = None,
    days: "Duration | None" = None,
    min_elevation: "Amount | None" = None,
    depression: "Amount | None" = None,
    step: "Duration | None" = None,
    radius_m: "Amount | None" = None,
    model: str | None = None,
    specular_fraction: float | None = None,
    albedo: float | None = None,
    max_magnitude: float | None = None,
    hours: str | tuple[float, float] | None = None,
    timezone: str | tzinfo | None = None,
) -> "Table":
    """List the times at which a satellite is up, sunlit and in a dark sky, as `phasegui passes` does.

    Parameters
    ----------
    tle : path or list of paths
        Orbits, as TLE, OMM, CPF or SP3.
    station : str, three numbers, EarthLocation, or a list of those
        A station's name, or its latitude and east longitude in degrees and height in metres.
    orbit : path or list of paths, optional
        Another name for `tle`.
    output : path, optional
        Also write the table to this file, in the format that its ending names. With .ics it is a calendar.
    stations : path or list of paths, optional
        Lists of stations. Without `station`, all of them count.
    together : bool, optional
        Give only the spans that all the stations share.
    satellite : str, int or list, optional
        Names, numbers or "all". The default is the catalogue's spheres, or else every object.
    start : str, float, datetime, datetime64 or Time, optional
        When the search starts, in UTC. The default is now.
    days : float, timedelta or Quantity, optional
        How long to search, in days. The default is 7.
    min_elevation : float or Quantity, optional
        The satellite's least elevation, in degrees. The default is 10.
    depression : float or Quantity, optional
        The Sun's least depression below the horizon, in degrees. The default is 10.
    step : float, timedelta or Quantity, optional
        Give a predicted plate instead, with an image this often, in seconds.
    radius_m : float or Quantity, optional
        The sphere's radius, in metres.
    model : str, optional
        One of `MODELS`.
    specular_fraction : float, optional
        The mirror-like part of the reflectance, from 0 to 1, for the mixed model.
    albedo : float, optional
        The sphere's reflectance, above 0 and up to 1, for the magnitude.
    max_magnitude : float, optional
        Leave out the passes that stay fainter than this.
    hours : str or pair of numbers, optional
        Keep only the passes that reach into these hours of the day, such as "18-23" or (21.5, 2).
    timezone : str or tzinfo, optional
        The zone of `hours`, such as "Europe/Rome", "UTC+2" or "local". It adds the column `start_local`. The
        default is UTC.

    Returns
    -------
    astropy.table.Table
        A row for each pass, or with `step` for each image, with units.

    Raises
    ------
    InputError
        If the input cannot be used, or leaves something open that a keyword must settle.

    Warns
    -----
    PhaseguiWarning
        Of what was assumed, of what is doubtful, and of rows that failed.

    Examples
    --------
    >>> import phasegui
    >>> found = phasegui.passes("resources/simulated-orbits.tle", (39.03, -76.83, 45), start="1967-03-14", days=1)
    >>> brightest = found[found["magnitude"].argmin()]
    >>> print(brightest["satellite"], brightest["start_utc"][:16], round(brightest["magnitude"], 1))
    Echo 2 1967-03-14T09:38 -1.1
    """
    return table_of("passes", locals())
