"""`phasegui.locate`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from phasegui.api.calling import checks_its_keywords, table_of
from phasegui.api.types import Amount, Columns, Instant, Paths, Station

if TYPE_CHECKING:
    from astropy.table import Table

Length: TypeAlias = "tuple[str, str, Amount] | str"


@checks_its_keywords
def locate(
    path: Paths,
    *,
    output: Paths | None = None,
    fix: str | int | Sequence[str | int] | None = None,
    length: "Length | Sequence[Length] | None" = None,
    fit_clocks: bool | None = None,
    clock_sigma_s: "Amount | None" = None,
    station_sigma_m: "Amount | None" = None,
    satellite: str | int | None = None,
    radius_m: "Amount | None" = None,
    model: str | None = None,
    specular_fraction: float | None = None,
    station: "Station | None" = None,
    stations: Paths | None = None,
    orbit: Paths | None = None,
    tle: Paths | None = None,
    range_km: "Amount | None" = None,
    height_km: "Amount | None" = None,
    radius_sigma_m: "Amount | None" = None,
    range_sigma_km: "Amount | None" = None,
    wcs: Paths | None = None,
    reference_stars: Paths | None = None,
    mount: str | None = None,
    stars_time: "Instant | None" = None,
    plate_order: int | None = None,
    leave_out_star: int | list[int] | None = None,
    pixel_origin: int | None = None,
    header_time: str | None = None,
    directions: str | None = None,
    frame: str | None = None,
    time_scale: str | None = None,
    ra_unit: str | None = None,
    range_unit: str | None = None,
    date_order: str | None = None,
    time_format: str | None = None,
    column: Columns | None = None,
    encoding: str | None = None,
    list_skipped: bool | None = None,
) -> "Table":
    """Adjust the stations' places from the events that they share, as `phasegui locate` does.

    Parameters
    ----------
    path : path or list of paths
        Plates, in any format that phasegui reads, or a work file.
    output : path, optional
        Also write the table to this file, in the format that its ending names.
    fix : str or list of str, optional
        The stations to hold at their given places. By default the first is held.
    length : (str, str, float) or a list of such, optional
        Two stations and the straight distance between them, in metres. If nothing else sets the network's size, the
        given distance from the held station to the farthest one is kept.
    fit_clocks : bool, optional
        Fit an offset to each station's clock. The first station's is held.
    clock_sigma_s : float or Quantity, optional
        The error of each clock that is not fitted, in seconds. It goes into the sigmas.
    station_sigma_m : float or Quantity, optional
        The error of each given place that is not fitted, in metres on each axis. It goes into the sigmas.
    satellite : str or int, optional
        A name, NORAD number or COSPAR id. It gives the radius and the model, and picks the orbit.
    radius_m : float or Quantity, optional
        The sphere's radius, in metres.
    model : str, optional
        One of `MODELS`.
    specular_fraction : float, optional
        The mirror-like part of the reflectance, from 0 to 1, for the mixed model.
    station : str, three numbers or EarthLocation, optional
        The station of every row: its name, or its latitude and east longitude in degrees and height in metres.
    stations : path or list of paths, optional
        Lists that give the places of the stations that the rows name.
    orbit : path or list of paths, optional
        As in `correct_file`. It plays no part here, and a warning says so.
    tle : path or list of paths, optional
        Another name for `orbit`.
    range_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    height_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    radius_sigma_m : float or Quantity, optional
        As in `correct_file` (metres). It plays no part here, and a warning says so.
    range_sigma_km : float or Quantity, optional
        As in `correct_file` (km). It plays no part here, and a warning says so.
    wcs : path or list of paths, optional
        Solved images or their headers. The directions then come from the plate's x and y.
    reference_stars : path, optional
        A table of the plate's stars, with x, y, RA and Dec. The directions then come from the plate's x and y.
    mount : {"tracking", "fixed"}, optional
        Whether the camera followed the stars or stood still.
    stars_time : str, datetime or Time, optional
        One time for all the stars, in UTC unless it states its scale.
    plate_order : int, optional
        The order of the fit to the stars, from 1 to 7. By default it is the one that predicts left-out stars best.
    leave_out_star : int or list of int, optional
        The lines of reference stars that are not to be used.
    pixel_origin : {0, 1}, optional
        The number of the first pixel. By default it is that of the program that wrote the table, and else 1.
    header_time : {"start", "middle", "end"}, optional
        Which instant of the exposure a header's time is.
    directions : {"stars", "geometric"}, optional
        Whether the directions were measured against the stars, which is the default, or are geometric.
    frame : {"icrs", "fk4", "date"}, optional
        The frame of the directions, in place of the file's.
    time_scale : {"utc", "ut1", "tt", "tai", "gps"}, optional
        The scale of the times, in place of the file's.
    ra_unit : {"degrees", "hours", "radians", "hhmmss"}, optional
        The unit of an RA that is a bare number.
    range_unit : {"km", "m", "au"}, optional
        As in `correct_file`. It plays no part here, and a warning says so.
    date_order : str, optional
        The order in dates such as 03/04/1967, for instance "dmy" or "mdy".
    time_format : str, optional
        What times that are bare numbers count, for instance "mjd" or "unix".
    column : dict, optional
        The column for a role, such as ``{"dec": "DE"}``.
    encoding : str, optional
        The encoding of a text file, such as "cp1251".
    list_skipped : bool, optional
        Warn of each line that holds no observation.

    Returns
    -------
    astropy.table.Table
        A row for each station, with units. `status`, `note` and `flags` say how far to trust it.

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
    >>> stations = phasegui.locate("resources/examples/PAGEOS world network (simulated).csv")
    >>> print(f"{stations['station'][2]} moves {stations['shift_east_m'][2]:.0f} m east")
    Socorro moves 168 m east
    """
    return table_of("locate", locals())
